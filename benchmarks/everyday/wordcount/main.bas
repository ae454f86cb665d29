DIM syllables$, counts$
LET n$ = SPLIT(syllables$, "ka,Lo,mi,ne,Su,ta", ",")
LET seed$ = 7, width$ = 0, r$ = 0
LET line$, word$, ch$, row$
FOR i$ = 1 TO 22000
    line$ = ""
    FOR w$ = 1 TO 8
        GOSUB [rand] : line$ = line$ + syllables$(r$)
        GOSUB [rand] : line$ = line$ + syllables$(r$) + " "
    NEXT
    line$ = LCASE(line$)
    word$ = ""
    FOR p$ = 1 TO LEN(line$)
        ch$ = MID(line$, p$, 1)
        IF ch$ >= "a" AND ch$ <= "z" THEN
            word$ = word$ + ch$
        ELSEIF word$ <> "" THEN
            IF HASKEY(counts$(word$)) THEN counts$(word$) = counts$(word$) + 1 ELSE counts$(word$) = 1
            row$ = word$ + ": " + STR(counts$(word$))
            IF LEN(row$) < 9 THEN row$ = row$ + REPEAT(".", 9 - LEN(row$))
            width$ = width$ + LEN(row$)
            word$ = ""
        END IF
    NEXT
NEXT
PRINT LEN(counts$())
PRINT counts$("kalo")
PRINT width$
END
[rand]
    seed$ = MOD(seed$ * 48271, 2147483647)
    r$ = MOD(seed$, 6)
RETURN
