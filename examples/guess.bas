' Guess the number. An empty answer gives up.
LET secret$ = RND(100) + 1, tries$ = 0

COLOR 14
PRINT "I am thinking of a number from 1 to 100."
COLOR 7

[ask]
    INPUT "Your guess: ", guess$
    IF guess$ = "" THEN PRINT "Another time, then." : END
    tries$ += 1
    IF VAL(guess$) < secret$ THEN PRINT "Higher." : GOTO [ask]
    IF VAL(guess$) > secret$ THEN PRINT "Lower." : GOTO [ask]

PRINT FSTRING("Right: it was {{-secret$-}}, and you needed {{-tries$-}} tries.")
