"""The constants that every program starts with."""

import math

from quintet.builtins.bazzbasic.values import Value
from quintet.builtins.registry.declarations import Topic

ROOT = "PRG_ROOT#"

general = Topic("Constants")
general.constant("TRUE", 1.0, "What a comparison gives when it holds.")
general.constant("FALSE", 0.0, "What a comparison gives when it does not hold.")
general.constant("ON", 1.0, "The same as TRUE.")
general.constant("OFF", 0.0, "The same as FALSE.")
general.constant("PI#", math.pi, "Half a turn, in radians.")
general.constant("HPI#", math.pi / 2, "A quarter of a turn.")
general.constant("QPI#", math.pi / 4, "An eighth of a turn.")
general.constant("TAU#", math.tau, "A whole turn.")
general.constant("EULER#", math.e, "The base of natural logarithms.")
general.constant("PI", 3.14159265358979, "The older, shorter PI#.")
general.constant("HPI", math.pi / 2, "The older spelling of HPI#.")
general.constant("QPI", 0.7853981633974475, "The older, less exact QPI#.")
general.constant("TAU", 6.28318530717958, "The older, shorter TAU#.")
general.constant("EULER", math.e, "The older spelling of EULER#.")
general.constant("BBVER#", "1.4c", "The version of BazzBasic that Quintet follows.")
general.constant(ROOT, "", "The program's folder, ending in a separator.", varies=True)

_TYPED = {
    "BACKSPACE": "\b", "TAB": "\t", "ENTER": "\r", "ESC": "\x1b", "SPACE": " ", "COMMA": ",", "DOT": ".", "MINUS": "-",
    "EQUALS": "=", "SLASH": "/", "BACKSLASH": "\\", "SEP": ";", "GRAVE": "`", "LBRACKET": "[", "RBRACKET": "]",
}  # fmt: skip
_NUMPAD = [*"0123456789", "_PLUS", "_MINUS", "_MUL", "_DIV", "_DOT"]
_SCAN_CODES = {
    "UP": 72, "DOWN": 80, "LEFT": 75, "RIGHT": 77, "INSERT": 82, "DELETE": 83, "HOME": 71, "END": 79, "PGUP": 73,
    "PGDN": 81, **{f"F{number}": 58 + number for number in range(1, 11)}, "F11": 133, "F12": 134,
    "LSHIFT": 42, "RSHIFT": 54, "LCTRL": 29, "RCTRL": 157, "LALT": 56, "RALT": 184, "LWIN": 91, "RWIN": 92,
}  # fmt: skip
KEY_CODES = (
    {name: ord(typed) for name, typed in _TYPED.items()}
    | {typed: ord(typed) for typed in "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"}
    | {f"NUMPAD{name}": code for code, name in enumerate(_NUMPAD, 256)}
    | {name: 256 + code for name, code in _SCAN_CODES.items()}
)

keys = Topic("Key codes")
for _name, _code in KEY_CODES.items():
    keys.constant(f"KEY_{_name}#", float(_code), "A key code, as INKEY and WAITKEY give it.")

CONSTANTS: dict[str, Value] = {
    name: value for name, value, *_ in (*general.constants, *keys.constants) if isinstance(value, Value)
}

MOUSE_BUTTONS = {"LEFT": 1, "RIGHT": 2, "MIDDLE": 4}
_PAD_BUTTONS = "A B X Y BACK GUIDE START LSTICK RSTICK LB RB UP DOWN LEFT RIGHT MISC".split()
_PAD_AXES = "LX LY RX RY LT RT".split()

later = Topic("Constants of other versions")
later.constant("AU#", 149597870700.0, "The astronomical unit, in metres.")
later.constant("BBBUILD#", "01-01-1970 00:00:00", "When BazzBasic was built. Quintet has no such time to give.")
for _name, _code in MOUSE_BUTTONS.items():
    later.constant(f"MOUSE_{_name}#", float(_code), "A button, as MOUSEB gives it.")
for _code, _name in (*enumerate(_PAD_BUTTONS), (20, "TOUCHPAD")):
    later.constant(f"PAD_{_name}#", float(_code), "A button for PADBUTTON, named as on an Xbox pad.")
for _code, _name in enumerate(_PAD_AXES):
    later.constant(f"PAD_{_name}#", float(_code), "A stick's direction or a trigger, for PADAXIS.")

# BazzBasic 1.4c leaves these names free, so a program's own constant comes first.
FALLBACK_CONSTANTS: dict[str, Value] = {name: value for name, value, *_ in later.constants if isinstance(value, Value)}
