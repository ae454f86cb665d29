DIM regions$, goods$, lines$, fields$
LET n$ = SPLIT(regions$, "north south east west", " ")
n$ = SPLIT(goods$, "tea rice salt jute silk fish", " ")
LET seed$ = 3, width$ = 0, r$ = 0
LET line$, key$

FOR i$ = 1 TO 40000
    GOSUB [random] : line$ = regions$(MOD(seed$, 4)) + ", "
    GOSUB [random] : line$ += goods$(MOD(seed$, 6)) + " ,"
    GOSUB [random] : line$ += STR(MOD(seed$, 40)) + ","
    GOSUB [random] : lines$(i$) = line$ + STR(MOD(seed$, 900))
NEXT
FOR round$ = 1 TO 5
    DELARRAY totals$
    DIM totals$
    FOR i$ = 1 TO 40000
        n$ = SPLIT(fields$, lines$(i$), ",")
        key$ = UCASE(fields$(0)) + "/" + TRIM(fields$(1))
        IF NOT HASKEY(totals$(key$, "sum")) THEN totals$(key$, "sum") = 0 : totals$(key$, "orders") = 0
        totals$(key$, "orders") += 1
        totals$(key$, "sum") += VAL(fields$(2)) * VAL(fields$(3))
        width$ += LEN(key$ + ": " + STR(totals$(key$, "sum")))
    NEXT
NEXT
PRINT width$; " "; totals$("EAST/tea", "orders")
END

[random]
    seed$ = MOD(seed$ * 16807, 2147483647)
RETURN
