LET PUZZLE# = "530070000600195000098000060800060003400803001700020006060000280000419005000080079"
DIM grid$

DEF FN Fits$(row$, column$, digit$)
    FOR i$ = 0 TO 8
        IF grid$(row$, i$) = digit$ OR grid$(i$, column$) = digit$ THEN RETURN FALSE
        IF grid$(INT(row$ / 3) * 3 + INT(i$ / 3), INT(column$ / 3) * 3 + MOD(i$, 3)) = digit$ THEN RETURN FALSE
    NEXT
    RETURN TRUE
END DEF

DEF FN Solve$(cell$)
    IF cell$ = 81 THEN RETURN TRUE
    LET row$ = INT(cell$ / 9)
    LET column$ = MOD(cell$, 9)
    IF grid$(row$, column$) <> 0 THEN RETURN FN Solve$(cell$ + 1)
    FOR digit$ = 1 TO 9
        IF FN Fits$(row$, column$, digit$) THEN
            grid$(row$, column$) = digit$
            IF FN Solve$(cell$ + 1) THEN RETURN TRUE
        END IF
    NEXT
    grid$(row$, column$) = 0
    RETURN FALSE
END DEF

LET total$ = 0, solved$
FOR turn$ = 0 TO 11
    FOR cell$ = 0 TO 80
        grid$(INT(cell$ / 9), MOD(cell$, 9)) = VAL(MID(PUZZLE#, cell$ + 1, 1))
    NEXT
    solved$ = FN Solve$(0)
    total$ += grid$(MOD(turn$, 9), 2)
NEXT
PRINT total$
