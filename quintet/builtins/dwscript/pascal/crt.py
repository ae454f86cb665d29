"""The console part of Crt. Where the output is no terminal, colours and places are left out."""

from functools import partial

from quintet.builtins.console.streams import is_terminal
from quintet.builtins.console.terminal import Screen
from quintet.builtins.dwscript import dates
from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.registry.host import Host

crt = Members("Crt", setup="uses Crt;")
TOPICS = (crt,)
_COLOURS = (
    "Black Blue Green Cyan Red Magenta Brown LightGray"
    " DarkGray LightBlue LightGreen LightCyan LightRed LightMagenta Yellow White"
)
_SCAN_CODES = {
    "UP": 72,
    "DOWN": 80,
    "LEFT": 75,
    "RIGHT": 77,
    "HOME": 71,
    "END": 79,
    **{f"F{n}": 58 + n for n in range(1, 11)},
}
_PLAIN = 7

for _number, _name in enumerate(_COLOURS.split()):
    crt.constant(_name, _number, "A colour.")
crt.constant("Blink", 128, "May be added to a colour, and has no effect.")


class _State:
    screen: Screen

    def __init__(self) -> None:
        self.attribute = _PLAIN
        self.waiting = ""  # keys that have been seen and not yet read


def _state(host: Host) -> _State:
    state = host.state(_State)
    if not hasattr(state, "screen"):
        state.screen = Screen(host.console)
    return state


def _set_attribute(host: Host, attribute: int) -> None:
    state = _state(host)
    changes_background = attribute >> 4 != state.attribute >> 4
    state.attribute = attribute & 0x7F
    state.screen.set_colours(attribute & 15, attribute >> 4 & 7 if changes_background else None)


def _next_key(host: Host, *, wait: bool) -> str:
    """A special key is #0 and then its scan code."""
    state = _state(host)
    if not state.waiting:
        key = state.screen.keyboard.read(wait=wait) or ""
        state.waiting = key if len(key) < 2 else "\0" + chr(_SCAN_CODES.get(key, 0))
    return state.waiting


def _where(host: Host) -> Screen:
    screen = _state(host).screen
    screen.find_cursor()
    return screen


@crt(
    "ReadKey() -> Char", "The next key, without echo; #26 when the input has ended.", "ReadKey", "#26", contextual=True
)
def read_key(host: Host) -> str:
    keys, state = _next_key(host, wait=True), _state(host)
    state.waiting = keys[1:]
    return keys[:1] or "\x1a"


@crt("KeyPressed() -> Boolean", "Whether a key is waiting, or no more can come.", "KeyPressed", "True", contextual=True)
def key_pressed(host: Host) -> bool:
    return bool(_next_key(host, wait=False)) or not is_terminal(host.console.stdin)


def _send(code: str, host: Host) -> None:
    if host.console.is_terminal:
        host.console.stdout.write(code)


crt("ClrScr()", "Clears the screen.", "ClrScr", "", contextual=True)(lambda host: _state(host).screen.clear())
crt(
    "GotoXY(x: Integer, y: Integer)",
    "Moves the cursor; the corner is 1, 1.",
    "GotoXY(3, 2); WhereX",
    "3",
    contextual=True,
)(lambda host, x, y: _state(host).screen.move(y, x))
crt("WhereX() -> Integer", "The cursor's column.", "WhereX", "1", contextual=True)(lambda host: _where(host).column)
crt("WhereY() -> Integer", "The cursor's row.", "WhereY", "1", contextual=True)(lambda host: _where(host).row)
crt("TextColor(colour: Integer)", "Sets the colour of the text.", "TextColor(Yellow); TextAttr", "14", contextual=True)(
    lambda host, colour: _set_attribute(host, _state(host).attribute & 0x70 | colour & 15)
)
crt(
    "TextBackground(colour: Integer)",
    "Sets the colour behind it.",
    "TextBackground(Blue); TextAttr",
    "23",
    contextual=True,
)(lambda host, colour: _set_attribute(host, _state(host).attribute & 15 | (colour & 7) << 4))
crt("NormVideo()", "Goes back to grey on black.", "NormVideo; TextAttr", "7", contextual=True)(
    lambda host: _set_attribute(host, _PLAIN)
)
crt("HighVideo()", "Makes the colour bright.", "HighVideo; TextAttr", "15", contextual=True)(
    lambda host: _set_attribute(host, _state(host).attribute | 8)
)
crt("LowVideo()", "Makes it dim.", "LowVideo; TextAttr", "7", contextual=True)(
    lambda host: _set_attribute(host, _state(host).attribute & ~8)
)
crt.property(
    ("TextAttr() -> Byte", "Both colours, as background * 16 + text.", "TextAttr := 30; TextAttr", "30"),
    lambda host: _state(host).attribute,
    _set_attribute,
)
crt("Delay(milliseconds: Integer)", "Waits.", "Delay(1)", "", contextual=True)(dates.sleep)
crt("Sound(frequency: Integer)", "Is accepted, and makes no sound.", "Sound(440)", "")(lambda frequency: None)
for _name, _summary, _code in (
    ("ClrEol", "Clears the rest of the line.", "\x1b[K"),
    ("InsLine", "Inserts a line.", "\x1b[L"),
    ("DelLine", "Deletes the line.", "\x1b[M"),
    ("CursorOn", "Is accepted; the cursor stays visible.", ""),
    ("CursorOff", "Is accepted; the cursor stays visible.", ""),
    ("NoSound", "Is accepted.", ""),
):
    crt(f"{_name}()", _summary, _name, "", contextual=True)(partial(_send, _code))
