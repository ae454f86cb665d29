DIM weight$, value$, table$
LET total$ = 0, best$ = 0
FOR i$ = 0 TO 149
    weight$(i$) = 3 + MOD(i$ * 37, 29)
    value$(i$) = 5 + MOD(i$ * 91, 83)
NEXT
FOR capacity$ = 1000 TO 1012
    FOR room$ = 0 TO capacity$
        table$(0, room$) = 0
    NEXT
    FOR i$ = 1 TO 150
        FOR room$ = 0 TO capacity$
            best$ = table$(i$ - 1, room$)
            IF weight$(i$ - 1) <= room$ THEN best$ = MAX(best$, table$(i$ - 1, room$ - weight$(i$ - 1)) + value$(i$ - 1))
            table$(i$, room$) = best$
        NEXT
    NEXT
    total$ += table$(150, capacity$)
NEXT
PRINT total$
