"""Held keys, the mouse and gamepads."""

from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.constants import MOUSE_BUTTONS
from quintet.builtins.bazzbasic.media.stage import Stage, StageTopic
from quintet.errors import RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.pads import Pads

_LAST_BUTTON, _LAST_AXIS = 20, 5

topic = StageTopic("Held keys and the mouse", setup="SCREEN 13")
gamepads = StageTopic("Gamepads")


@topic(
    "KEYDOWN(key: integer) -> boolean",
    "Whether a key is being held down in the window.",
    "KEYDOWN(KEY_LEFT#)",
    "0",
    contextual=True,
)
def is_key_down(stage: Stage, key: int) -> bool:
    return key in stage.screen("KEYDOWN").catch_up().held


@topic("MOUSEX() -> integer", "The pointer's column of pixels; 0 with no screen.", "MOUSEX < 320", "1", contextual=True)
def mouse_x(stage: Stage) -> int:
    return stage.display.pointer()[0] if stage.display else 0


@topic("MOUSEY() -> integer", "The pointer's row of pixels; 0 with no screen.", "MOUSEY < 200", "1", contextual=True)
def mouse_y(stage: Stage) -> int:
    return stage.display.pointer()[1] if stage.display else 0


@topic(
    "MOUSEB() -> integer",
    "The sum of the buttons that are down: MOUSE_LEFT#, MOUSE_RIGHT# and MOUSE_MIDDLE#.",
    "MOUSEB = MOUSE_LEFT#",
    "0",
    contextual=True,
)
def mouse_buttons(stage: Stage) -> int:
    return stage.display.catch_up().buttons if stage.display else 0


@topic("MOUSELEFT() -> boolean", "Whether the left button is down.", "MOUSELEFT", "0", contextual=True)
def is_left_down(stage: Stage) -> bool:
    return bool(mouse_buttons(stage) & MOUSE_BUTTONS["LEFT"])


@topic("MOUSERIGHT() -> boolean", "Whether the right button is down.", "MOUSERIGHT", "0", contextual=True)
def is_right_down(stage: Stage) -> bool:
    return bool(mouse_buttons(stage) & MOUSE_BUTTONS["RIGHT"])


@topic("MOUSEMIDDLE() -> boolean", "Whether the middle button is down.", "MOUSEMIDDLE", "0", contextual=True)
def is_middle_down(stage: Stage) -> bool:
    return bool(mouse_buttons(stage) & MOUSE_BUTTONS["MIDDLE"])


@topic("MOUSEHIDE()", "Hides the pointer while it is over the window.", "MOUSEHIDE", "", contextual=True)
def hide_pointer(stage: Stage) -> None:
    if stage.display:
        stage.display.show_pointer(False)


@topic("MOUSESHOW()", "Shows the pointer again.", "MOUSESHOW", "", contextual=True)
def show_pointer(stage: Stage) -> None:
    if stage.display:
        stage.display.show_pointer(True)


def _pads(stage: Stage) -> "Pads":
    if stage.pads is None:
        from quintet.builtins.bazzbasic.sdl.pads import Pads

        stage.pads = Pads()
    if stage.display:
        stage.display.catch_up()
    stage.pads.refresh()
    return stage.pads


@gamepads("GAMEPADS() -> integer", "How many gamepads are connected.", "GAMEPADS() <= 8", "1", contextual=True)
def count_pads(stage: Stage) -> int:
    return len(_pads(stage).connected)


@gamepads(
    "PADNAME(pad: integer) -> string",
    "The name of a pad, counted from 0; empty if it is not connected.",
    "PADNAME(7)",
    '""',
    contextual=True,
)
def pad_name(stage: Stage, pad: int) -> str:
    return _pads(stage).name(pad)


@gamepads(
    "PADBUTTON(pad: integer, button: integer) -> boolean",
    "Whether a pad's button is being held down.",
    "PADBUTTON(0, PAD_START#)",
    "0",
    contextual=True,
)
def is_pad_button_down(stage: Stage, pad: int, button: int) -> bool:
    if not 0 <= button <= _LAST_BUTTON:
        raise RunError(f"a pad's buttons are 0 to {_LAST_BUTTON}, not {button}")
    return _pads(stage).is_down(pad, button)


@gamepads(
    "PADAXIS(pad: integer, axis: integer) -> number",
    "A stick's position from -1 (left or up) to 1, or a trigger's from 0 to 1.",
    "PADAXIS(0, PAD_LX#)",
    "0",
    contextual=True,
)
def pad_axis(stage: Stage, pad: int, axis: int) -> float:
    if not 0 <= axis <= _LAST_AXIS:
        raise RunError(f"a pad's axes are 0 to {_LAST_AXIS}, not {axis}")
    return _pads(stage).position(pad, axis)


@gamepads(
    "PADRUMBLE(pad: integer, strength: number, milliseconds: integer)",
    "Shakes a pad, with a strength from 0 to 1, while the program goes on.",
    "PADRUMBLE 7, 0.5, 200",
    "",
    contextual=True,
)
def rumble(stage: Stage, pad: int, strength: float, milliseconds: int) -> None:
    _pads(stage).rumble(pad, strength, milliseconds)
