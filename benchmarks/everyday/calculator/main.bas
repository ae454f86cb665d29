DIM kind$, value$, state$

DEF FN Tokenize$(source$)
    LET count$ = 0, i$ = 1, c$, digits$
    WHILE i$ <= LEN(source$)
        c$ = MID(source$, i$, 1)
        IF c$ >= "0" AND c$ <= "9" THEN
            digits$ = ""
            WHILE BETWEEN(ASC(MID(source$, i$, 1)), 48, 57)
                digits$ += MID(source$, i$, 1)
                i$ += 1
            WEND
            kind$(count$) = "number" : value$(count$) = VAL(digits$) : count$ += 1
        ELSE
            IF c$ <> " " THEN kind$(count$) = c$ : count$ += 1
            i$ += 1
        END IF
    WEND
    kind$(count$) = "end"
    state$("at") = 0
    RETURN count$
END DEF

DEF FN Factor$()
    LET at$ = state$("at")
    state$("at") += 1
    IF kind$(at$) = "number" THEN RETURN value$(at$)
    LET v$ = FN Sum$()
    state$("at") += 1
    RETURN v$
END DEF

DEF FN Term$()
    LET v$ = FN Factor$()
    WHILE kind$(state$("at")) = "*"
        state$("at") += 1
        v$ = MOD(v$ * FN Factor$(), 10007)
    WEND
    RETURN v$
END DEF

DEF FN Sum$()
    LET v$ = FN Term$()
    WHILE kind$(state$("at")) = "+"
        state$("at") += 1
        v$ += FN Term$()
    WEND
    RETURN v$
END DEF

LET total$ = 0, size$
FOR n$ = 0 TO 23999
    size$ = FN Tokenize$("(" + n$ + " + 17) * (3 + " + MOD(n$, 97) + " * (12 + 250)) + 1000 * " + n$ + " * 7")
    total$ += FN Sum$()
NEXT
PRINT total$
