DIM items$
DEF FN Sort$(low$, high$)
    IF low$ >= high$ THEN RETURN 0
    LET pivot$ = items$(INT((low$ + high$) / 2))
    LET i$ = low$
    LET j$ = high$
    LET kept$ = 0
    WHILE i$ <= j$
        WHILE items$(i$) < pivot$
            i$ = i$ + 1
        WEND
        WHILE items$(j$) > pivot$
            j$ = j$ - 1
        WEND
        IF i$ <= j$ THEN
            kept$ = items$(i$)
            items$(i$) = items$(j$)
            items$(j$) = kept$
            i$ = i$ + 1
            j$ = j$ - 1
        END IF
    WEND
    RETURN FN Sort$(low$, j$) + FN Sort$(i$, high$)
END DEF
LET seed$ = 1
FOR n$ = 0 TO 199999
    seed$ = MOD(seed$ * 16807, 2147483647)
    items$(n$) = MOD(seed$, 1000000)
NEXT
LET done$ = FN Sort$(0, 199999)
PRINT items$(100000)
