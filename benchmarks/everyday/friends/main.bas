DIM graph$, queue$
LET seed$ = 7, total$ = 0
LET node$, other$, head$, tail$
FOR i$ = 0 TO 2999
    FOR k$ = 0 TO 3
        seed$ = MOD(seed$ * 48271, 2147483647)
        graph$("n" + STR(i$), k$) = "n" + STR(MOD(seed$, 3000))
    NEXT
NEXT
FOR s$ = 0 TO 299
    DIM dist$
    queue$(0) = "n" + STR(s$)
    dist$(queue$(0)) = 0
    head$ = 0 : tail$ = 1
    WHILE head$ < tail$
        node$ = queue$(head$)
        head$ = head$ + 1
        total$ = total$ + dist$(node$)
        FOR k$ = 0 TO 3
            other$ = graph$(node$, k$)
            IF NOT HASKEY(dist$(other$)) THEN
                dist$(other$) = dist$(node$) + 1
                queue$(tail$) = other$
                tail$ = tail$ + 1
            END IF
        NEXT
    WEND
    DELARRAY dist$
NEXT
PRINT total$
