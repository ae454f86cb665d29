LET TOWNS# = 20000
DIM parent$, cable$, size$, state$
state$("seed") = 19

DEF FN Rand$(n$)
    state$("seed") = MOD(state$("seed") * 16807, 2147483647)
    RETURN MOD(state$("seed"), n$)
END DEF

DEF FN Root$(town$)
    WHILE parent$(town$) <> town$
        parent$(town$) = parent$(parent$(town$))
        town$ = parent$(town$)
    WEND
    RETURN town$
END DEF

LET total$ = 0, cost$, a$, b$
FOR round$ = 1 TO 5
    FOR i$ = 0 TO 99 : size$(i$) = 0 : NEXT
    FOR i$ = 1 TO 5 * TOWNS#
        cost$ = FN Rand$(100)
        size$(cost$) += 1
        cable$(cost$, size$(cost$), "start") = FN Rand$(TOWNS#)
        cable$(cost$, size$(cost$), "end") = FN Rand$(TOWNS#)
    NEXT
    FOR i$ = 0 TO TOWNS# - 1 : parent$(i$) = i$ : NEXT
    FOR cost$ = 0 TO 99
        FOR k$ = 1 TO size$(cost$)
            a$ = FN Root$(cable$(cost$, k$, "start"))
            b$ = FN Root$(cable$(cost$, k$, "end"))
            IF a$ <> b$ THEN parent$(a$) = b$ : total$ += cost$
        NEXT
    NEXT
NEXT
PRINT total$
