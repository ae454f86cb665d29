DIM parts$, code$, stack$, cells$
LET size$ = SPLIT(parts$, "1,1,0,31,4,1,0,3,0,1000003,5,2,1,1,0,0,1,3,2,0,1,0,0,220000,6,7,0,8", ",")
FOR i$ = 0 TO size$ - 1
    code$(i$) = VAL(parts$(i$))
NEXT
cells$(0) = 0 : cells$(1) = 7
LET pc$ = 0, top$ = 0, op$ = 0, v$ = 0, a$ = 0, b$ = 0

[fetch]
    op$ = code$(pc$)
    pc$ = pc$ + 1
    IF op$ = 0 THEN
        v$ = code$(pc$) : pc$ = pc$ + 1
        GOSUB [push]
    ELSEIF op$ = 1 THEN
        v$ = cells$(code$(pc$)) : pc$ = pc$ + 1
        GOSUB [push]
    ELSEIF op$ = 2 THEN
        GOSUB [pop]
        cells$(code$(pc$)) = v$ : pc$ = pc$ + 1
    ELSEIF op$ = 7 THEN
        GOSUB [pop]
        IF v$ THEN pc$ = code$(pc$) ELSE pc$ = pc$ + 1
    ELSEIF op$ = 8 THEN
        GOTO [done]
    ELSE
        GOSUB [pop] : b$ = v$
        GOSUB [pop] : a$ = v$
        IF op$ = 3 THEN v$ = a$ + b$
        IF op$ = 4 THEN v$ = a$ * b$
        IF op$ = 5 THEN v$ = MOD(a$, b$)
        IF op$ = 6 THEN v$ = a$ < b$
        GOSUB [push]
    END IF
GOTO [fetch]

[done]
PRINT cells$(1)
END

[push]
    stack$(top$) = v$
    top$ = top$ + 1
RETURN

[pop]
    top$ = top$ - 1
    v$ = stack$(top$)
RETURN
