DEF FN Letter$(mean$)
    IF mean$ >= 70 THEN RETURN "A"
    IF mean$ >= 55 THEN RETURN "B"
    IF mean$ >= 40 THEN RETURN "C"
    RETURN "F"
END DEF

DIM names$, marks$, counts$
LET n$ = SPLIT(names$, "Asha,Bilal,Chen,Dora,Emeka", ",")
LET seed$ = 23, width$ = 0, total$, best$, grade$, label$, bar$
counts$("A") = 0 : counts$("B") = 0 : counts$("C") = 0 : counts$("F") = 0
FOR number$ = 0 TO 149999
    FOR k$ = 1 TO 6
        seed$ = MOD(seed$ * 16807, 2147483647)
        marks$(k$) = MOD(seed$, 101)
    NEXT
    total$ = 0 : best$ = 0
    FOR k$ = 1 TO 6
        total$ += marks$(k$)
        best$ = MAX(best$, marks$(k$))
    NEXT
    grade$ = FN Letter$(total$ / 6)
    counts$(grade$) += 1
    label$ = LEFT(UCASE(names$(MOD(number$, 5)) + " " + STR(number$)) + REPEAT(" ", 14), 14)
    bar$ = REPEAT("#", INT(total$ / 60))
    width$ += LEN(FSTRING("{{-label$-}}|{{-bar$-}}| {{-grade$-}}, best {{-best$-}}"))
NEXT
PRINT width$; " "; counts$("A"); " "; counts$("F")
