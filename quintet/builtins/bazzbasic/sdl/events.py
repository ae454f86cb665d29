"""The state of the keyboard and the mouse, as the window's events tell it."""

from collections import deque

import pygame

from quintet.builtins.bazzbasic.constants import KEY_CODES, MOUSE_BUTTONS

_SDL_NAMES = {
    "ENTER": "RETURN", "ESC": "ESCAPE", "DOT": "PERIOD", "SEP": "SEMICOLON", "LBRACKET": "LEFTBRACKET",
    "RBRACKET": "RIGHTBRACKET", "PGUP": "PAGEUP", "PGDN": "PAGEDOWN", "LWIN": "LGUI", "RWIN": "RGUI",
    "NUMPAD_PLUS": "KP_PLUS", "NUMPAD_MINUS": "KP_MINUS", "NUMPAD_MUL": "KP_MULTIPLY", "NUMPAD_DIV": "KP_DIVIDE",
    "NUMPAD_DOT": "KP_PERIOD", **{f"NUMPAD{digit}": f"KP_{digit}" for digit in range(10)},
}  # fmt: skip
_CODES = {_SDL_NAMES.get(name, name): code for name, code in KEY_CODES.items()} | {"KP_ENTER": KEY_CODES["ENTER"]}
_BY_PLACE = {getattr(pygame, f"KSCAN_{name}"): code for name, code in _CODES.items()}
_BY_LABEL = {getattr(pygame, f"K_{name}"): code for name, code in _CODES.items() if code > 255 or name == "KP_ENTER"}
_BUTTONS = {getattr(pygame, f"BUTTON_{name}"): flag for name, flag in MOUSE_BUTTONS.items()}
_EDITING = {KEY_CODES[name]: chr(KEY_CODES[name]) for name in ("ENTER", "BACKSPACE", "ESC")}
_MAX_TYPED = 1000


class Controls:
    def __init__(self) -> None:
        self.held: set[int] = set()
        self.typed: deque[str] = deque(maxlen=_MAX_TYPED)  # for INPUT
        self.pointer = (0, 0)  # in the window's pixels
        self.buttons = 0
        self.latest = 0  # the key that was pressed last, until it is taken

    def take_key(self) -> int:
        key, self.latest = self.latest, 0
        self.typed.clear()
        return key

    def note(self, event: pygame.Event) -> None:
        match event.type:
            case pygame.KEYDOWN:
                self._press(event)
            case pygame.KEYUP:
                self.held.discard(_place(event))
            case pygame.MOUSEMOTION:
                self.pointer = event.pos
            case pygame.MOUSEBUTTONDOWN:
                self.pointer = event.pos
                self.buttons |= _BUTTONS.get(event.button, 0)
            case pygame.MOUSEBUTTONUP:
                self.buttons &= ~_BUTTONS.get(event.button, 0)

    def _press(self, event: pygame.Event) -> None:
        if code := _place(event):
            self.held.add(code)
        self.latest = _label(event) or self.latest
        text = _EDITING.get(_label(event)) or getattr(event, "unicode", "")
        if text in _EDITING.values() or (text and text.isprintable()):
            self.typed.append(text)


def _label(event: pygame.Event) -> int:
    """The code of what is written on the key; 0 for a key that the language does not know."""
    key: int = event.key
    if key in _BY_LABEL:
        return _BY_LABEL[key]
    if pygame.K_a <= key <= pygame.K_z:
        return ord(chr(key).upper())
    return key if 0 < key < 256 else 0


def _place(event: pygame.Event) -> int:
    """The code of the key in that place on a US keyboard, so that W, A, S and D are a cross on any."""
    return _BY_PLACE.get(getattr(event, "scancode", 0)) or _label(event)
