DIM names$, balance$, parts$
LET count$ = SPLIT(names$, "ada bo cyd dev eli fay gus", " ")
LET overdrawn$ = 0, line$, amount$
FOR i$ = 0 TO count$ - 1
    balance$(names$(i$)) = 0
NEXT
FOR n$ = 0 TO 279999
    line$ = names$(MOD(n$, 7)) + "," + names$(MOD(n$ * 3, 5)) + "," + STR(MOD(n$ * 17, 500))
    count$ = SPLIT(parts$, line$, ",")
    amount$ = VAL(parts$(2))
    balance$(parts$(0)) = balance$(parts$(0)) - amount$
    balance$(parts$(1)) = balance$(parts$(1)) + amount$
    IF balance$(parts$(0)) < 0 AND LEFT(UCASE(parts$(0)), 1) <> "G" THEN overdrawn$ += 1
NEXT
PRINT overdrawn$ + balance$("ada")
