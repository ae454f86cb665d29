LET FLOORS# = 20
DIM car$, rider$, queue$, head$, tail$
LET seed$ = 11, served$ = 0, waited$ = 0, r$, f$, kept$, limit$
FOR f$ = 0 TO FLOORS# - 1 : head$(f$) = 0 : tail$(f$) = 0 : NEXT
FOR c$ = 0 TO 3
    car$(c$, "floor") = 5 * c$ : car$(c$, "heading") = 1 : car$(c$, "load") = 0
NEXT
FOR tick$ = 0 TO 199999
    limit$ = 10 : GOSUB [rand]
    IF r$ < 7 THEN
        limit$ = FLOORS# : GOSUB [rand] : f$ = r$
        GOSUB [rand]
        queue$(f$, tail$(f$), "target") = r$
        queue$(f$, tail$(f$), "since") = tick$
        tail$(f$) = tail$(f$) + 1
    END IF
    FOR c$ = 0 TO 3
        f$ = car$(c$, "floor")
        kept$ = 0
        FOR k$ = 1 TO car$(c$, "load")
            IF rider$(c$, k$, "target") = f$ THEN
                served$ += 1
                waited$ += tick$ - rider$(c$, k$, "since")
            ELSE
                kept$ += 1
                rider$(c$, kept$, "target") = rider$(c$, k$, "target")
                rider$(c$, kept$, "since") = rider$(c$, k$, "since")
            END IF
        NEXT
        WHILE head$(f$) < tail$(f$) AND kept$ < 8
            kept$ += 1
            rider$(c$, kept$, "target") = queue$(f$, head$(f$), "target")
            rider$(c$, kept$, "since") = queue$(f$, head$(f$), "since")
            head$(f$) = head$(f$) + 1
        WEND
        car$(c$, "load") = kept$
        IF NOT BETWEEN(f$ + car$(c$, "heading"), 0, FLOORS# - 1) THEN car$(c$, "heading") = -car$(c$, "heading")
        car$(c$, "floor") = f$ + car$(c$, "heading")
    NEXT
NEXT
PRINT served$; " "; waited$
END

[rand]
    seed$ = MOD(seed$ * 16807, 2147483647)
    r$ = MOD(seed$, limit$)
RETURN
