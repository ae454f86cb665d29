LET SIDE# = 200
DIM land$, parent$
LET seed$ = 9, total$ = 0, cell$ = 0, other$ = 0, at$ = 0, top$ = 0
FOR round$ = 1 TO 16
    FOR i$ = 0 TO SIDE# * SIDE# - 1
        seed$ = MOD(seed$ * 16807, 2147483647)
        land$(i$) = MOD(seed$, 100) < 55
        parent$(i$) = i$
    NEXT
    FOR y$ = 0 TO SIDE# - 1
        FOR x$ = 0 TO SIDE# - 1
            cell$ = y$ * SIDE# + x$
            IF land$(cell$) THEN
                IF x$ > 0 THEN other$ = cell$ - 1 : GOSUB [join]
                IF y$ > 0 THEN other$ = cell$ - SIDE# : GOSUB [join]
            END IF
        NEXT
    NEXT
    FOR i$ = 0 TO SIDE# * SIDE# - 1
        IF land$(i$) AND parent$(i$) = i$ THEN total$ += 1
    NEXT
NEXT
PRINT total$
END

[join]
    IF NOT land$(other$) THEN RETURN
    at$ = other$ : GOSUB [root] : top$ = at$
    at$ = cell$ : GOSUB [root]
    parent$(at$) = top$
RETURN

[root]
    WHILE parent$(at$) <> at$
        parent$(at$) = parent$(parent$(at$))
        at$ = parent$(at$)
    WEND
RETURN
