' Moon lander. Up fires the engine, Left and Right tilt the ship, and Esc leaves.
' Come down on the green pad, upright and slowly, before the fuel is gone.

LET WIDTH# = 640, HEIGHT# = 400, STRIDE# = 20
LET GRAVITY# = 0.012, THRUST# = 0.035, SAFE_SPEED# = 0.8, SAFE_TILT# = 12
LET SKY# = RGB(8, 10, 32), ROCK# = RGB(70, 68, 88), RIM# = RGB(190, 188, 210), GOOD# = RGB(90, 230, 120)

DIM ground$, stars$
LET landings$ = 0, pad$ = 0, verdict$ = ""
LET x$, y$, across$, down$, tilt$, fuel$, burning$

' The ground's height under any column.
DEF FN GroundAt$(x$)
    LET post$ = INT(x$ / STRIDE#)
    RETURN LERP(ground$(post$), ground$(post$ + 1), x$ / STRIDE# - post$)
END DEF

SCREEN 0, WIDTH#, HEIGHT#, "Moon lander"
LET SHIP# = LOADSHAPE("TRIANGLE", 16, 22, 15)
LET FLAME# = LOADSHAPE("TRIANGLE", 8, 14, RGB(255, 160, 40))

GOSUB [new_moon]
GOSUB [draw]
LOCATE 20, 21
COLOR 14, 0
PRINT "Arrows fly. Space starts, and Esc leaves."

WHILE WAITKEY(KEY_SPACE#, KEY_ESC#) = KEY_SPACE#
    IF verdict$ <> "" THEN GOSUB [new_moon]
    WHILE verdict$ = ""
        IF INKEY = KEY_ESC# THEN END
        GOSUB [fly]
        GOSUB [draw]
        SLEEP 10
    WEND
WEND
END

[new_moon]
    LET level$ = 320
    pad$ = 4 + RND(WIDTH# / STRIDE# - 10)
    FOR post$ = 0 TO WIDTH# / STRIDE#
        IF NOT BETWEEN(post$, pad$ + 1, pad$ + 3) THEN level$ = CLAMP(level$ + RND(51) - 25, 240, 380)
        ground$(post$) = level$
    NEXT
    FOR star$ = 0 TO 79
        stars$(star$, "x") = RND(WIDTH#)
        stars$(star$, "y") = RND(HEIGHT#)
    NEXT
    x$ = WIDTH# / 2 : y$ = 60 : across$ = 0 : down$ = 0 : tilt$ = 0
    fuel$ = MAX(600 - 50 * landings$, 250) : burning$ = FALSE : verdict$ = ""
RETURN

[fly]
    tilt$ = CLAMP(tilt$ + 2 * (KEYDOWN(KEY_RIGHT#) - KEYDOWN(KEY_LEFT#)), -90, 90)
    burning$ = KEYDOWN(KEY_UP#) AND fuel$ > 0
    IF burning$ THEN
        fuel$ -= 1
        across$ += THRUST# * SIN(RAD(tilt$))
        down$ -= THRUST# * COS(RAD(tilt$))
    END IF
    down$ += GRAVITY#
    x$ = (x$ + across$ + WIDTH#) % WIDTH#
    y$ += down$
    IF y$ + 11 < FN GroundAt$(x$) THEN RETURN

    burning$ = FALSE
    IF NOT BETWEEN(x$, pad$ * STRIDE#, (pad$ + 3) * STRIDE#) THEN
        verdict$ = "You missed the pad."
    ELSEIF DISTANCE(0, 0, across$, down$) > SAFE_SPEED# OR ABS(tilt$) > SAFE_TILT# THEN
        verdict$ = "That was a crash."
    ELSE
        verdict$ = "A perfect landing!"
        landings$ += 1
    END IF
RETURN

[draw]
    SCREENLOCK ON
    LINE (0, 0)-(WIDTH#, HEIGHT#), SKY#, BF
    FOR star$ = 0 TO 79
        PSET (stars$(star$, "x"), stars$(star$, "y")), 7 + 8 * (star$ % 2)
    NEXT
    CIRCLE (540, 90), 30, RGB(60, 120, 220), 1
    CIRCLE (552, 84), 27, SKY#, 1
    FOR column$ = 0 TO WIDTH# - 1
        LET top$ = FN GroundAt$(column$)
        LINE (column$, top$)-(column$, HEIGHT#), ROCK#
        LINE (column$, top$)-(column$, top$ + 1), RIM#
    NEXT
    LINE (pad$ * STRIDE#, ground$(pad$))-((pad$ + 3) * STRIDE#, ground$(pad$) + 5), GOOD#, BF

    IF burning$ THEN
        MOVESHAPE FLAME#, x$ - 18 * SIN(RAD(tilt$)), y$ + 18 * COS(RAD(tilt$))
        ROTATESHAPE FLAME#, tilt$ + 180
        SCALESHAPE FLAME#, 0.8 + RND(5) / 10
        DRAWSHAPE FLAME#
    END IF
    MOVESHAPE SHIP#, x$, y$
    ROTATESHAPE SHIP#, tilt$
    DRAWSHAPE SHIP#

    LET speed$ = DISTANCE(0, 0, across$, down$), dial$ = GOOD#
    IF speed$ > SAFE_SPEED# THEN dial$ = 12
    DRAWSTRING "Fuel", 10, 8, 15
    IF fuel$ > 0 THEN LINE (60, 11)-(60 + fuel$ / 4, 21), 14, BF
    DRAWSTRING "Speed " + ROUND(speed$ * 10), 10, 28, dial$
    DRAWSTRING "Landings " + landings$, 540, 8, 15
    IF verdict$ <> "" THEN DRAWSTRING verdict$ + " Space flies again.", 190, 150, 14
    SCREENLOCK OFF
RETURN
