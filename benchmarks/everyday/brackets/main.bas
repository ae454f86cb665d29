DIM reader$

DEF FN Peek$()
    RETURN MID(reader$("text"), reader$("position"), 1)
END DEF

DEF FN Value$()
    LET total$ = 0
    IF FN Peek$() <> "[" THEN
        WHILE INSTR("0123456789", FN Peek$()) > 0
            total$ = 10 * total$ + VAL(FN Peek$())
            reader$("position") += 1
        WEND
        RETURN total$
    END IF
    WHILE FN Peek$() <> "]"
        reader$("position") += 1
        total$ += FN Value$()
    WEND
    reader$("position") += 1
    RETURN MOD(2 * total$, 100003)
END DEF

DEF FN Nested$(depth$, n$)
    IF depth$ = 0 THEN RETURN STR(MOD(n$ * 37, 1000))
    RETURN "[" + FN Nested$(depth$ - 1, n$ + 1) + "," + STR(n$) + "," + FN Nested$(depth$ - 1, 2 * n$) + "]"
END DEF

LET sum$ = 0
FOR n$ = 0 TO 899
    reader$("text") = FN Nested$(8, n$)
    reader$("position") = 1
    sum$ += FN Value$()
NEXT
PRINT sum$
