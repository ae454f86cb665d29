LET TOWNS# = 2000
DIM road$, cost$, town$
LET seed$ = 17, total$ = 0, size$ = 0
LET c$, t$, i$, j$, swap$, here$, spent$

FOR n$ = 0 TO TOWNS# - 1
    FOR k$ = 1 TO 5
        seed$ = MOD(seed$ * 16807, 2147483647) : road$(n$, k$, "to") = MOD(seed$, TOWNS#)
        seed$ = MOD(seed$ * 16807, 2147483647) : road$(n$, k$, "length") = 1 + MOD(seed$, 50)
    NEXT
NEXT
FOR start$ = 0 TO 23
    DIM best$
    c$ = 0 : t$ = start$ : GOSUB [push]
    WHILE size$ > 0
        GOSUB [pop]
        IF HASKEY(best$(here$)) THEN GOTO [next]
        best$(here$) = spent$
        total$ += spent$
        FOR k$ = 1 TO 5
            t$ = road$(here$, k$, "to")
            IF NOT HASKEY(best$(t$)) THEN c$ = spent$ + road$(here$, k$, "length") : GOSUB [push]
        NEXT
        [next]
    WEND
    DELARRAY best$
NEXT
PRINT total$
END

[push]
    size$ += 1
    cost$(size$) = c$ : town$(size$) = t$
    i$ = size$
    WHILE i$ > 1
        j$ = INT(i$ / 2)
        IF cost$(j$) <= cost$(i$) THEN RETURN
        GOSUB [swap]
    WEND
RETURN

[pop]
    spent$ = cost$(1) : here$ = town$(1)
    cost$(1) = cost$(size$) : town$(1) = town$(size$)
    size$ -= 1
    i$ = 1
    WHILE 2 * i$ <= size$
        j$ = 2 * i$
        IF j$ < size$ THEN
            IF cost$(j$ + 1) < cost$(j$) THEN j$ += 1
        END IF
        IF cost$(i$) <= cost$(j$) THEN RETURN
        GOSUB [swap]
    WEND
RETURN

[swap]
    swap$ = cost$(i$) : cost$(i$) = cost$(j$) : cost$(j$) = swap$
    swap$ = town$(i$) : town$(i$) = town$(j$) : town$(j$) = swap$
    i$ = j$
RETURN
