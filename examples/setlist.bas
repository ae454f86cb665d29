' Sorts a set list by length, and prints it with a running total.
DEF FN Clock$(seconds$)
    RETURN STR(INT(seconds$ / 60)) + ":" + RIGHT("0" + seconds$ % 60, 2)
END DEF

[setup]
    LET BAND# = "The Five"
    DIM songs$
    LET count$ = ASARRAY(songs$, "[[""Slow Train"", 312], [""Blink"", 95], [""Harbour"", 248]]") / 2
    LET total$ = 0

[main]
    GOSUB [sort]
    PRINT FSTRING("{{-BAND#-}} play {{-count$-}} songs")
    FOR i$ = 0 TO count$ - 1
        total$ += songs$(i$, 1)
        PRINT i$ + 1; ". "; LEFT(songs$(i$, 0) + REPEAT(" ", 12), 12); FN Clock$(songs$(i$, 1))
    NEXT
    PRINT "In all: "; FN Clock$(total$)
    END

[sort]
    FOR i$ = 1 TO count$ - 1
        FOR j$ = i$ TO 1 STEP -1
            IF songs$(j$ - 1, 1) <= songs$(j$, 1) THEN GOTO [placed]
            FOR field$ = 0 TO 1
                LET held$ = songs$(j$, field$)
                songs$(j$, field$) = songs$(j$ - 1, field$)
                songs$(j$ - 1, field$) = held$
            NEXT
        NEXT
        [placed]
    NEXT
    RETURN
