LET text$ = ""
FOR i$ = 0 TO 2499999
    text$ = text$ + STR(MOD(i$, 100)) + ","
NEXT
PRINT LEN(text$)
