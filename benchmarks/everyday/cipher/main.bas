DEF FN Shifted$(text$, by$)
    LET out$ = "", code$ = 0
    FOR i$ = 1 TO LEN(text$)
        code$ = ASC(MID(text$, i$, 1))
        IF code$ >= 97 AND code$ <= 122 THEN code$ = 97 + MOD(code$ - 97 + by$, 26)
        out$ = out$ + CHR(code$)
    NEXT
    RETURN out$
END DEF

DEF FN Packed$(text$)
    LET out$ = "", start$ = 1, stop$ = 1
    WHILE start$ <= LEN(text$)
        stop$ = start$
        WHILE MID(text$, stop$, 1) = MID(text$, start$, 1)
            stop$ += 1
        WEND
        out$ = out$ + STR(stop$ - start$) + MID(text$, start$, 1)
        start$ = stop$
    WEND
    RETURN out$
END DEF

DIM counts$
LET line$ = "a bookkeeper sees all the little green apples fall off", size$ = 0, packed$, key$
FOR turn$ = 0 TO 13999
    packed$ = FN Packed$(FN Shifted$(line$, MOD(turn$, 26)))
    size$ += LEN(packed$)
    key$ = LEFT(packed$, 6)
    IF HASKEY(counts$(key$)) THEN counts$(key$) = counts$(key$) + 1 ELSE counts$(key$) = 1
NEXT
PRINT size$ + LEN(counts$())
