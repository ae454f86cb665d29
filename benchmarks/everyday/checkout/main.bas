DIM till$, line$
LET seed$ = 5, roll$ = 0, limit$ = 0, best$ = 0, at$ = 0, total$ = 0
FOR t$ = 1 TO 6
    till$(t$, "head") = 0 : till$(t$, "size") = 0 : till$(t$, "served") = 0 : till$(t$, "waited") = 0
NEXT
FOR now$ = 0 TO 249999
    limit$ = 10 : GOSUB [roll]
    IF roll$ < 8 THEN
        best$ = 1
        FOR t$ = 1 TO 6
            IF till$(t$, "size") < till$(best$, "size") THEN best$ = t$
        NEXT
        limit$ = 12 : GOSUB [roll]
        at$ = MOD(till$(best$, "head") + till$(best$, "size"), 100)
        line$(best$, at$, "came") = now$ : line$(best$, at$, "items") = 1 + roll$
        till$(best$, "size") = till$(best$, "size") + 1
    END IF
    FOR t$ = 1 TO 6
        IF till$(t$, "size") > 0 THEN
            at$ = till$(t$, "head")
            line$(t$, at$, "items") = line$(t$, at$, "items") - 1
            IF line$(t$, at$, "items") = 0 THEN
                till$(t$, "head") = MOD(at$ + 1, 100) : till$(t$, "size") = till$(t$, "size") - 1
                till$(t$, "served") = till$(t$, "served") + 1
                till$(t$, "waited") = till$(t$, "waited") + now$ - line$(t$, at$, "came")
            END IF
        END IF
    NEXT
NEXT
FOR t$ = 1 TO 6
    total$ += till$(t$, "served") + till$(t$, "waited")
NEXT
PRINT total$
END

[roll]
    seed$ = MOD(seed$ * 16807, 2147483647)
    roll$ = MOD(seed$, limit$)
RETURN
