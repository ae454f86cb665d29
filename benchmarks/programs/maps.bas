DIM counts$
LET key$ = ""
FOR i$ = 0 TO 1499999
    key$ = "k" + MOD(i$ * 7919, 5003)
    IF HASKEY(counts$(key$)) THEN
        counts$(key$) = counts$(key$) + 1
    ELSE
        counts$(key$) = 1
    END IF
NEXT
PRINT LEN(counts$()) + counts$("k7")
