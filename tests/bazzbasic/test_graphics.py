"""Drawing, shapes, images and fonts, read back from the pixels."""

import io
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pygame
import pytest
from hypothesis import given
from hypothesis import strategies as st

from quintet import QuintetError, Session

from support import failure, output, shown, workspace

RED, GREEN, BLUE, WHITE = 0xAA0000, 0x00AA00, 0x0000AA, 0xFFFFFF


def surface_of(space):
    return pygame.image.load(io.BytesIO(space.engine.picture().png()))


def lit(space):
    """The smallest rectangle around all that is not black."""
    surface = surface_of(space)
    surface.set_colorkey("black")
    return tuple(surface.get_bounding_rect())


def points(space, *places):
    return [int(shown(space, f"POINT({x}, {y})")) for x, y in places]


def save_image(path, *rows):
    surface = pygame.Surface((len(rows[0]), len(rows)), pygame.SRCALPHA)
    for y, row in enumerate(rows):
        for x, colour in enumerate(row):
            surface.set_at((x, y), colour)
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    pygame.image.save(surface, path)


@pytest.mark.parametrize(
    ("arguments", "size"),
    [
        ("", (640, 400)),
        ("7", (320, 200)),
        ("99", (640, 480)),
        ('13, "Title"', (320, 200)),
        ('500, "Title"', (500, 480)),
        ('300, 100, "2048"', (300, 100)),
        ('"300", "100"', (300, 100)),
        ("0, 300", (300, 480)),
        ('12, 30, 20, "Ti" + "tle"', (30, 20)),
    ],
)
def test_screen_sizes(screen, arguments, size):
    shown(screen, f"SCREEN {arguments}")
    assert screen.engine.picture().size == size


@pytest.mark.parametrize(
    ("source", "bounds"),
    [
        ("LINE (30, 40)-(10, 20), 1, BF", (10, 20, 20, 20)),
        ("line (-5, -5) - (4, 3), 1, b", (0, 0, 4, 3)),
        ("LINE (7, 2)-(7, 9), 1, BF", (7, 2, 1, 7)),
        ("LINE (-POW(10, 14), 5)-(POW(10, 14), 5), 1", (0, 5, 320, 1)),
        ("CIRCLE (50, 60), 10, 1", (40, 50, 21, 21)),
        ("CIRCLE (50, 60), 2, 1, TRUE", (48, 58, 5, 5)),
        ("CIRCLE (20 + 5) * 2, 60, 10, 1", (40, 50, 21, 21)),
        ("CIRCLE (0, 199), 3, 1, 1", (0, 196, 4, 4)),
        ("PSET 3, 4, 1", (3, 4, 1, 1)),
        ("CIRCLE (50, 60), 0", (50, 60, 1, 1)),
        ("CIRCLE (0, 0), POW(10, 12), 1, 1", (0, 0, 320, 200)),
        ("PSET (POW(2, 32) + 5, 5), 1 : PSET (1, 1)", (1, 1, 1, 1)),
        ('LET s$ = LOADSHAPE("rectangle", 8, 4, 1) : MOVESHAPE s$, 20, 20 : DRAWSHAPE s$', (16, 18, 8, 4)),
        ('LET s$ = LOADSHAPE("TRIANGLE", 8, 20, 1) : MOVESHAPE s$, 20, 20 : DRAWSHAPE s$', (16, 10, 9, 21)),
        ('LOCATE 3, 2 : COLOR 1, 1 : PRINT "ab"', (8, 16, 16, 8)),
        ('LOCATE 25, 1 : COLOR 1, 1 : PRINT "a"', (0, 192, 8, 8)),
        ('LOCATE 25, 2 : COLOR 1, 1 : PRINT "a" : COLOR 0 : PRINT "b"', (8, 184, 8, 8)),
        ('LOCATE 1, 40 : COLOR 1, 1 : PRINT "ä♥"', (0, 0, 320, 16)),
        ("COLOR 0, 1 : CLS", (0, 0, 320, 200)),
    ],
)
def test_what_is_covered(screen, source, bounds):
    shown(screen, source)
    assert lit(screen) == bounds


@pytest.mark.parametrize("optimise", [True, False])
def test_pset_and_rgb_agree_with_their_inlined_forms(screen, optimise):
    screen.engine.optimise = optimise
    shown(screen, 'LET c$ = RGB(257, -1, "3.9") : PSET (0, 0), c$ : PSET (1, 0) : PSET (2, 0), RGB(257, -1, 3)')
    shown(screen, 'PSET (3.9, 0), "4" : PSET (4, 0), 16 : PSET (-1, 0), 2 : PSET (5, 0)')
    assert points(screen, *((x, 0) for x in range(6))) == [0x01FF03] * 3 + [RED, WHITE, GREEN]


def test_paint_crosses_other_colours_only_if_it_has_a_border(screen):
    shown(screen, "CIRCLE (50, 50), 30, 15 : LINE (21, 50)-(79, 50), 2 : PAINT (50, 40), 1")
    assert points(screen, (50, 25), (50, 50), (50, 60), (0, 0)) == [BLUE, GREEN, 0, 0]
    shown(screen, "PAINT (50, 40), 4, 15")
    assert points(screen, (50, 25), (50, 50), (50, 60), (50, 20), (0, 0)) == [RED, RED, RED, WHITE, 0]


@pytest.mark.parametrize("radius", range(1, 40))
def test_a_circle_holds_paint(screen, radius):
    shown(screen, f"CIRCLE (50, 50), {radius}, 15 : PAINT (50, 50), 4, 15")
    assert lit(screen) == (50 - radius, 50 - radius, 2 * radius + 1, 2 * radius + 1)


NUMBERS = st.sampled_from(["0", "-1", "7.5", "300", "40000", "-POW(2, 31)", "POW(2, 70)", "POW(9, 999)", "SQR(-1)"])
STATEMENTS = st.sampled_from(
    [
        "PSET ({}, {}), {}",
        "LINE ({}, {})-({}, {}), {}",
        "LINE ({}, {})-({}, {}), {}, B",
        "CIRCLE ({}, {}), {}, {}, {}",
        "PAINT ({}, {}), {}, {}",
        'DRAWSTRING "a" + CHR(0) + CHR(55296), {}, {}, {}',
        'LOCATE {}, {} : COLOR {}, {} : PRINT "a" + CHR(55296) + CHR(8203)',
        'LET s$ = LOADSHAPE("TRIANGLE", {}, {}, 1) : MOVESHAPE s$, {}, {} : ROTATESHAPE s$, {} : DRAWSHAPE s$',
        'LET s$ = LOADIMAGE("dot.png") : MOVESHAPE s$, {}, {} : SCALESHAPE s$, {} : ROTATESHAPE s$, {} : DRAWSHAPE s$',
    ]
)


@given(STATEMENTS, st.lists(NUMBERS, min_size=5, max_size=5))
def test_any_numbers_draw_or_are_refused(statement, numbers):
    save_image("dot.png", ["red"])
    try:
        output("bazzbasic", "SCREEN 13 : " + statement.format(*numbers))
    except QuintetError as error:
        assert "too large" in error.message or "limit" in error.message


def test_an_image_is_blended_scaled_and_turned_clockwise(screen):
    save_image("arrow.png", ["#aa0000", "#00000000"], ["#00aa00", "#0000aa"])
    shown(screen, 'COLOR 0, 15 : CLS : LET A# = LOADIMAGE("arrow.png") : MOVESHAPE A#, 10, 10 : SCALESHAPE A#, 5')
    corners = (10, 10), (19, 10), (10, 19), (19, 19)
    shown(screen, "DRAWSHAPE A#")
    assert points(screen, *corners) == [RED, WHITE, GREEN, BLUE]
    shown(screen, "CLS : ROTATESHAPE A#, 90 : DRAWSHAPE A#")
    assert points(screen, *corners) == [GREEN, RED, BLUE, WHITE]


def test_a_sheet_is_cut_row_by_row_and_found_by_a_windows_path(tmp_path):
    save_image("game/Art/Tiles.PNG", ["#000001", "#000002"], ["#000003", "#000004"])
    source = """SCREEN 13 : DIM t$ : LOADSHEET t$, 1, 1, "art\\\\tiles.png"
        FOR i$ = 0 TO ROWCOUNT(t$()) - 1 : MOVESHAPE t$(i$), 0, 99 : DRAWSHAPE t$(i$) : PRINT POINT(0, 99); : NEXT"""
    assert output("bazzbasic", source, path=tmp_path / "game" / "main.bas") == "1234"


def test_fonts_come_from_files_and_stand_in_for_those_of_windows(screen):
    shutil.copy(Path(pygame.__file__).with_name(pygame.font.get_default_font()), "Own.ttf")
    heights = []
    for font in ("", '"own.TTF", 40', '"C:\\\\Windows\\\\Fonts\\\\impact.ttf", 80', ""):
        shown(screen, f'CLS : LOADFONT {font} : DRAWSTRING "H", 10, 10, 15')
        heights.append(lit(screen)[3])
    assert 8 < heights[0] == heights[3] < heights[1] < heights[2]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("SCREEN 0, 100000, 5", "a screen cannot be 100000 by 5 pixels"),
        ("SCREEN 0, 0, 0", "a screen cannot be 0 by 0 pixels"),
        ('LOADIMAGE("none.png")', "cannot load the image 'none.png': no such file"),
        ('LOADIMAGE("junk")', "cannot load the image 'junk': it is damaged"),
        ('LOADIMAGE("empty")', "cannot load the image 'empty': it is damaged"),
        ('LOADIMAGE(".")', "cannot load the image '.'"),
        ('LOADFONT "junk"', "cannot load the font 'junk': it is damaged"),
        ('LOADFONT "empty"', "cannot load the font 'empty': it is damaged"),
        ('LOADFONT "none.ttf"', "cannot load the font 'none.ttf': no such file"),
        ('LOADFONT "arial.ttf", 0', "a font's size is from 1"),
        ('LOADSHEET a$, 2, 1, "three.png"', "3 by 1 pixels do not divide into cells of 2 by 1"),
        ('LOADSOUND("junk")', "cannot load the sound 'junk': it is damaged"),
        ('LOADSOUND("none.wav")', "cannot load the sound 'none.wav': no such file"),
        ('SOUNDONCE("x")', "no sound has the id 'x'"),
        ('SAVESCREEN "a.gif"', "does not end in .png"),
        ('SAVESCREEN "no/a.png"', "cannot write 'no/a.png'"),
        ("PADRUMBLE 0, 1, PADAXIS(0, 6)", "axes are 0 to 5"),
    ],
)
def test_a_fault_is_named_and_placed(statement, message):
    Path("junk").write_bytes(b"junk" * 50)
    Path("empty").touch()
    save_image("three.png", ["red"] * 3)
    error = failure("bazzbasic", f"SCREEN 13 : DIM a$\n{statement}")
    assert message in error.message
    assert error.location.line == 2


def test_without_a_screen_drawing_does_nothing_and_reading_fails():
    assert (
        output("bazzbasic", "PSET (1, 1), 2 : LINE (0, 0)-(1, 1) : SCREENLOCK OFF : MOUSEHIDE : PRINT MOUSEX") == "0\n"
    )
    assert failure("bazzbasic", "POINT(0, 0)").message == "POINT needs a graphics screen"


def test_the_sandbox_lets_a_program_draw_but_not_load():
    session = Session("bazzbasic", sandbox=True)
    assert session.run("SCREEN 13 : PSET (0, 0), 1 : POINT(0, 0)") == BLUE
    with pytest.raises(QuintetError, match="sandbox"):
        session.run('LOADIMAGE("a.png")')


def test_with_no_display_the_console_has_the_text_and_the_keys():
    space = workspace("bazzbasic", stdin="Mia\nq")
    assert shown(space, 'SCREEN 13 : INPUT "Who? ", a$ : PRINT a$; WAITKEY()') == "Who? Mia81"
    assert shown(space, 'CURPOS("row")') == "3"


def python(code):
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "SDL" not in name}
    command = [sys.executable, "-c", f"import sys, quintet; run = quintet.Session('bazzbasic').run\n{code}"]
    done = subprocess.run(command, capture_output=True, text=True, env=environment)
    return done.stdout, done.stderr


def test_pygame_loads_late_and_quietly():
    code = "run('PRINT RGB(0, 0, 1)'); print('pygame' in sys.modules); run('SCREEN 13 : PRINT 2')"
    assert python(code) == ("16777217\nFalse\n2\n", "")


def test_without_pygame_the_error_says_how_to_get_it():
    code = "sys.modules['pygame'] = None\ntry: run('SCREEN 13')\nexcept quintet.QuintetError as e: print(e.hint)"
    assert "pip install '.[graphics]'" in python(code)[0]


def test_no_audio_device_is_one_warning():
    code = """import os; os.environ['SDL_AUDIODRIVER'] = 'none'
run('LET a$ = LOADSOUND("a.wav"), b$ = LOADSOUND("b.wav") : SOUNDONCEWAIT(a$) : PRINT b$')"""
    assert python(code) == ("no_audio\n", "There is no audio device, so sounds will not play.\n")
