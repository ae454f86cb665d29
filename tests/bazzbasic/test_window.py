"""The window's events, sounds and gamepads, and the picture at the prompt."""

import io
import wave
from pathlib import Path
from types import SimpleNamespace

import pygame
import pytest

from quintet import QuintetError
from quintet.builtins.bazzbasic.media.stage import stage_of
from quintet.builtins.console.pictures import half_blocks
from quintet.errors import ProgramExit

from support import entered, output, shown, workspace


def post(kind, **details):
    pygame.event.post(pygame.Event(kind, details))


def press(key, text="", scancode=0):
    post(pygame.KEYDOWN, key=key, unicode=text, scancode=scancode)


def pane(space):
    return stage_of(space.engine.host).display._window


@pytest.mark.parametrize(
    ("key", "name"),
    [(pygame.K_a, "A"), (pygame.K_UP, "UP"), (pygame.K_KP_ENTER, "ENTER"), (pygame.K_KP_3, "NUMPAD3"),
     (pygame.K_LSHIFT, "LSHIFT"), (pygame.K_F12, "F12"), (pygame.K_DELETE, "DELETE"), (pygame.K_SEMICOLON, "SEP")],
)  # fmt: skip
def test_a_key_is_read_once_and_held_until_it_is_let_go(window, key, name):
    press(key)
    assert shown(window, f"STR(INKEY = KEY_{name}#) + INKEY + KEYDOWN(KEY_{name}#)") == '"101"'
    post(pygame.KEYUP, key=key)
    assert shown(window, f"KEYDOWN(KEY_{name}#)") == "0"


def test_held_keys_go_by_place_and_pressed_keys_by_label(window):
    press(pygame.K_z, scancode=pygame.KSCAN_W)
    assert shown(window, "KEYDOWN(KEY_W#) + CHR(WAITKEY())") == '"1Z"'


def test_input_is_edited_in_the_window(window):
    for key, text in ((0, "x"), (pygame.K_ESCAPE, ""), (0, "M"), (0, "ä"), (0, "z"), (pygame.K_BACKSPACE, "")):
        press(key, text)
    press(pygame.K_RETURN)
    assert shown(window, 'INPUT "Who? ", a$ : a$ + INKEY + CURPOS("row")') == '"Mä02"'
    typed = window.engine.picture()
    shown(window, 'CLS : PRINT "Who? Mä"')
    assert window.engine.picture() == typed


def test_the_mouse_follows_a_stretched_window(window):
    pane(window).size = (640, 400)
    post(pygame.WINDOWSIZECHANGED)
    post(pygame.MOUSEBUTTONDOWN, pos=(100, 900), button=pygame.BUTTON_RIGHT)
    assert shown(window, 'MOUSEX + " " + MOUSEY + " " + MOUSELEFT + MOUSERIGHT + MOUSEB') == '"50 199 012"'
    post(pygame.MOUSEBUTTONUP, pos=(0, 0), button=pygame.BUTTON_RIGHT)
    assert shown(window, "MOUSEB") == "0"


def test_a_locked_frame_is_shown_whole(window):
    window.engine.define("seen", lambda: pane(window).get_surface().get_at((0, 0)).b)
    source = "SCREENLOCK ON : PSET (0, 0), 1 : SLEEP 20 : LET a$ = FN seen$() : SCREENLOCK OFF : a$ - FN seen$()"
    assert shown(window, source) == "-170"


@pytest.mark.parametrize("next_frame", ["SCREENLOCK ON", "CLS"])
def test_unlocked_drawing_is_shown_before_the_next_frame_begins(window, next_frame):
    window.engine.define("seen", lambda: pane(window).get_surface().get_at((0, 0)).b)
    source = f"FOR i$ = 1 TO 50 : PSET (0, 0), RGB(0, 0, i$) : NEXT : {next_frame} : FN seen$()"
    assert shown(window, source) == "50"


def test_unlocked_drawing_is_not_shown_statement_by_statement(window, monkeypatch):
    copies = []
    monkeypatch.setattr(stage_of(window.engine.host).display, "_copy", lambda: copies.append(1))
    shown(window, "FOR i$ = 1 TO 20000 : PSET (1, 1), i$ : NEXT")
    assert 0 < len(copies) < 1000


@pytest.mark.parametrize("loop", ["SLEEP 60000", "WAITKEY()", "INPUT a$", "WHILE 1 : PSET (0, 0) : WEND"])
def test_closing_the_window_ends_the_entry_and_keeps_the_session(window, loop):
    post(pygame.WINDOWCLOSE)
    with pytest.raises(ProgramExit):
        shown(window, f"LET kept$ = 7 : {loop}")
    assert shown(window, "PRINT kept$") == "7"
    assert shown(window, "SCREEN 12 : PRINT kept$") == ""


def test_the_window_is_watched_at_the_prompt_until_it_closes(window):
    press(pygame.K_a)
    assert window.engine.poll() > 0
    assert shown(window, "INKEY") == "0"
    post(pygame.QUIT)
    assert window.engine.poll() is None


def save_sound(seconds):
    with wave.open("Beep.wav", "wb") as file:
        file.setparams((1, 2, 8000, 0, "NONE", ""))
        file.writeframes(bytes(2 * int(8000 * seconds)))


def playing():
    return sum(pygame.mixer.Channel(number).get_busy() for number in range(pygame.mixer.get_num_channels()))


def test_sounds_overlap_restart_and_stop(screen):
    save_sound(30)
    shown(screen, 'LET A#, B# : A# = LOADSOUND("beep.wav") : B# = LOADSOUND("beep.wav")')
    counts = []
    for statement in ("SOUNDONCE(A#)", "SOUNDONCE(A#)", "SOUNDREPEAT(B#)", "SOUNDSTOP(A#)", "SOUNDSTOPALL"):
        shown(screen, statement)
        counts.append(playing())
    assert counts == [1, 1, 2, 1, 0]
    with pytest.raises(QuintetError, match="16 sounds are playing"):
        shown(screen, 'FOR i$ = 1 TO 17 : SOUNDONCE(LOADSOUND("beep.wav")) : NEXT')


def test_a_sound_is_awaited_or_ends_with_the_program(screen):
    save_sound(0.1)
    shown(screen, 'SOUNDONCEWAIT(LOADSOUND("beep.wav"))')
    assert playing() == 0
    output("bazzbasic", 'SOUNDREPEAT(LOADSOUND("beep.wav"))')
    assert playing() == 0


def test_a_pad_keeps_its_number_when_another_leaves(screen, monkeypatch):
    def pad(name):
        return SimpleNamespace(
            name=name,
            attached=lambda: name in plugged,
            as_joystick=lambda: SimpleNamespace(get_instance_id=lambda: name),
            get_button=lambda button: button == 6,
            get_axis=lambda axis: (-32768, 900)[axis],
        )

    plugged = ["one", "two"]
    driver = SimpleNamespace(
        init=lambda: None, get_count=plugged.__len__, is_controller=lambda n: True, Controller=lambda n: pad(plugged[n])
    )
    monkeypatch.setattr("quintet.builtins.bazzbasic.sdl.pads.controller", driver)
    monkeypatch.setattr("quintet.builtins.bazzbasic.sdl.pads._SEARCH_INTERVAL", 0)
    assert (
        shown(screen, "PRINT GAMEPADS; PADBUTTON(1, PAD_START#); PADAXIS(0, PAD_LX#); PADAXIS(0, PAD_LY#)") == "21-10"
    )
    del plugged[0]
    assert shown(screen, "PRINT GAMEPADS; PADNAME(0); PADNAME(1); PADBUTTON(0, PAD_START#)") == "1two0"


def test_the_engine_says_when_its_picture_has_changed(screen):
    assert workspace("tcl").engine.changed_picture() is None
    assert screen.engine.changed_picture().size == (320, 200)
    shown(screen, "PSET (3, 4), 0")
    assert screen.engine.changed_picture() is None
    shown(screen, "PSET (3, 4), 4")
    assert pygame.image.load(io.BytesIO(screen.engine.changed_picture().png())).get_at((3, 4)) == (170, 0, 0)


def test_half_blocks(screen):
    shown(screen, "SCREEN 0, 2, 3 : PSET (0, 0), 4 : PSET (1, 1), 1 : PSET (1, 2), 2")
    picture = screen.engine.picture()
    assert half_blocks(picture, 80, 24, in_colour=True)[0] == [("#aa0000 on #000000", "▀"), ("#000000 on #0000aa", "▀")]
    assert half_blocks(picture, 80, 24, in_colour=False) == [[("", "▀"), ("", "▄")], [("", " "), ("", "▀")]]


def test_picture_saves_and_asks_before_overwriting(screen):
    assert "nothing has been drawn" in entered(workspace("bazzbasic"), ":picture a.png")
    assert "sandbox" in entered(workspace("bazzbasic", sandbox=True), "SCREEN 13", ":picture a.png")
    assert entered(screen, ":lang tcl", ":picture a") == "Saved 320 by 200 pixels to a.png."
    assert pygame.image.load("a.png").size == (320, 200)
    Path("a.png").write_text("mine")
    assert entered(screen, ":picture a.png").endswith("Not saved.")
    assert Path("a.png").read_text() == "mine"


def test_with_no_display_the_prompt_draws_each_change(start):
    terminal = start("-l", "basic", COLORTERM="truecolor")
    terminal.run("SCREEN 0, 8, 2 : LINE (0, 0)-(8, 1), 4, BF")
    terminal.run("1 + 1")
    assert terminal.lines.count("▀" * 8) == 1
    assert (terminal.cell("▀").fg, terminal.cell("▀").bg) == ("aa0000", "000000")
