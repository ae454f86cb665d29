DIM columns$

DEF FN IsSafe$(row$, column$)
    FOR e$ = 0 TO row$ - 1
        IF columns$(e$) = column$ OR ABS(columns$(e$) - column$) = row$ - e$ THEN RETURN FALSE
    NEXT
    RETURN TRUE
END DEF

DEF FN Count$(row$, size$)
    IF row$ = size$ THEN RETURN 1
    LET found$ = 0
    FOR column$ = 0 TO size$ - 1
        IF FN IsSafe$(row$, column$) THEN
            columns$(row$) = column$
            found$ = found$ + FN Count$(row$ + 1, size$)
        END IF
    NEXT
    RETURN found$
END DEF

PRINT FN Count$(0, 9) + FN Count$(0, 9) + FN Count$(0, 10)
