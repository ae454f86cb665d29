DIM body$
FOR i$ = 0 TO 99
    body$(i$, "x") = 0
    body$(i$, "speed") = i$ * 0.5
    body$(i$, "hits") = 0
NEXT
FOR turn$ = 1 TO 20000
    FOR i$ = 0 TO 99
        body$(i$, "x") = body$(i$, "x") + body$(i$, "speed")
        IF body$(i$, "x") > 100 THEN
            body$(i$, "x") = 0
            body$(i$, "hits") = body$(i$, "hits") + 1
        END IF
    NEXT
NEXT
LET total$ = 0
FOR i$ = 0 TO 99
    total$ = total$ + body$(i$, "hits")
NEXT
PRINT total$
