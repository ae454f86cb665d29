DIM bird$
LET meetings$ = 0, near$, dx$, dy$
FOR n$ = 0 TO 59
    bird$(n$, "x") = MOD(n$ * 7, 40) + 0.5 : bird$(n$, "y") = MOD(n$ * 11, 30) + 0.25
    bird$(n$, "dx") = (MOD(n$, 5) - 2) / 4 : bird$(n$, "dy") = (MOD(n$, 3) - 1) / 2
NEXT
FOR turn$ = 1 TO 900
    FOR i$ = 0 TO 59
        near$ = 0 : dx$ = 0 : dy$ = 0
        FOR j$ = 0 TO 59
            IF DISTANCE(bird$(i$, "x"), bird$(i$, "y"), bird$(j$, "x"), bird$(j$, "y")) < 6 THEN
                near$ += 1 : dx$ += bird$(j$, "dx") : dy$ += bird$(j$, "dy")
            END IF
        NEXT
        meetings$ += near$
        bird$(i$, "dx") += (dx$ / near$ - bird$(i$, "dx")) / 64
        bird$(i$, "dy") += (dy$ / near$ - bird$(i$, "dy")) / 64
        bird$(i$, "x") += bird$(i$, "dx")
        bird$(i$, "y") += bird$(i$, "dy")
        IF NOT BETWEEN(bird$(i$, "x"), 0, 40) THEN bird$(i$, "dx") = -bird$(i$, "dx")
        IF NOT BETWEEN(bird$(i$, "y"), 0, 30) THEN bird$(i$, "dy") = -bird$(i$, "dy")
    NEXT
NEXT
PRINT meetings$
