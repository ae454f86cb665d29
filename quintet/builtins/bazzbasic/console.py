"""Input, keys, colours and the cursor: on the graphics screen while one is open, and otherwise on the console."""

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.constants import KEY_CODES
from quintet.builtins.bazzbasic.media.answers import edit_line
from quintet.builtins.bazzbasic.media.colours import pixel_of
from quintet.builtins.bazzbasic.media.stage import stage_of
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.bazzbasic.values import from_units, to_units
from quintet.builtins.common.letters import upper
from quintet.builtins.console.streams import is_terminal
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.cells import TextGrid
    from quintet.builtins.console.terminal import Screen

# A program may pause for a key that never comes, but one that keeps asking would never end.
_MAX_KEYS_PAST_THE_END = 1000

topic = Topic("Console")


class _Attached:
    screen: "Screen | None" = None
    writer: Callable[[str], None] | None = None


def screen_of(host: Host) -> "Screen":
    attached = host.state(_Attached)
    if attached.screen is None:
        from quintet.builtins.console.terminal import Screen

        attached.screen = Screen(host.console)
    return attached.screen


def graphics_writer(host: Host) -> Callable[[str], None]:
    """What PRINT calls in a program that may have a graphics screen."""
    attached, stage, screen = host.state(_Attached), stage_of(host), screen_of(host)

    def write(text: str) -> None:
        if not (stage.display and stage.display.is_visible):
            screen.write(text)
        if stage.display:
            stage.write(text)

    attached.writer = attached.writer or write
    return attached.writer


def read_line(host: Host, prompt: str) -> str:
    stage, screen, prompt = stage_of(host), screen_of(host), from_units(prompt)
    if stage.display and stage.display.is_visible:
        return to_units(edit_line(stage, prompt))
    screen.keyboard.release()
    line = host.console.read_line(prompt)
    screen.note(f"{prompt}{line}\n" if line is not None and is_terminal(host.console.stdin) else prompt)
    if line is None:
        _note_the_end(host, allowed=1)
    if stage.display:
        stage.write(f"{prompt}{line or ''}\n")
    return to_units(line or "")


def read_words(host: Host, prompt: str, count: int) -> list[str]:
    return [*re.findall(r"[^\s,]+", read_line(host, prompt)), *[""] * count][:count]


def _note_the_end(host: Host, allowed: int) -> None:
    running = host.state(Running)
    running.reads_past_the_end += 1
    if running.reads_past_the_end > allowed:
        raise RunError("the program asks for more input, but the input has ended")


def _next_key(host: Host, *, wait: bool) -> int | None:
    """A screen that nobody can see leaves the keys to the console."""
    if display := stage_of(host).display:
        controls = display.catch_up()
        if wait and display.is_visible:
            display.wait_until(lambda: controls.latest)
        if controls.latest or display.is_visible:
            return controls.take_key()
    key = screen_of(host).keyboard.read(wait=wait)
    return KEY_CODES.get(key) or ord(upper(key[0])) if key else None


@topic("BEEB()", "Rings the terminal's bell.", "BEEB", "", aliases=("BEEP",), contextual=True)
def ring_bell(host: Host) -> None:
    if host.console.is_terminal:
        with host.console.borrowed():
            host.console.stdout.write("\a")
        host.console.flush()


@topic(
    "INKEY() -> integer",
    "The code of the next key that has been pressed, or 0. A letter gives its upper-case code.",
    "INKEY = KEY_ESC#",
    "0",
    contextual=True,
)
def pressed_key(host: Host) -> int:
    return _next_key(host, wait=False) or 0


@topic(
    "WAITKEY(...keys: integer) -> integer",
    "Waits for one of these keys, or for any, and gives its code; 0 if the input has ended.",
    "WAITKEY(KEY_Y#, KEY_N#) = KEY_Y#",
    "0",
    contextual=True,
)
def wait_for_key(host: Host, *keys: int) -> int:
    while (key := _next_key(host, wait=True)) is not None:
        if not keys or key in keys:
            return key
    _note_the_end(host, allowed=_MAX_KEYS_PAST_THE_END)
    return 0


@topic("CLS()", "Clears the screen.", 'CLS : CURPOS("row")', "1", contextual=True)
def clear(host: Host) -> None:
    stage = stage_of(host)
    if stage.display:
        stage.clear()
    else:
        screen_of(host).clear()


@topic(
    "COLOR(foreground: integer, background?: integer)",
    "Sets the text's colours, from 0 (black) to 15 (white), until the program ends.",
    'COLOR 14, 1 : PRINT "yellow on blue"',
    "yellow on blue",
    contextual=True,
)
def colour(host: Host, foreground: int, background: int | None = None) -> None:
    stage = stage_of(host)
    if stage.display:
        stage.pen, stage.paper = pixel_of(foreground), pixel_of(background or 0)
    else:
        screen_of(host).set_colours(foreground % 16, None if background is None else background % 16)


def _text_grid(host: Host) -> "Screen | TextGrid":
    stage = stage_of(host)
    return stage.grid if stage.display else screen_of(host)


@topic(
    "LOCATE(row: integer, column?: integer)",
    "Moves the cursor. The top left is 1, 1.",
    'LOCATE 3, 12 : CURPOS("col")',
    "12",
    contextual=True,
)
def locate(host: Host, row: int, column: int = 1) -> None:
    _text_grid(host).move(row, column)


@topic(
    "CURPOS(axis: string) -> integer",
    'Where the cursor is: its "row" or its "col".',
    'LOCATE 3, 12 : CURPOS("row")',
    "3",
    contextual=True,
)
def cursor_position(host: Host, axis: str) -> int:
    if axis.lower() not in ("row", "col"):
        raise RunError(f'CURPOS takes "row" or "col", not "{axis[:40]}"')
    grid = _text_grid(host)
    return grid.row if axis.lower() == "row" else grid.column


@topic(
    "GETCONSOLE(row: integer, column: integer, part: integer) -> integer",
    "What the program has put at a place: the character's code (part 0), its colour (1) or its background (2).",
    'CLS : PRINT "bass" : CHR(GETCONSOLE(1, 2, 0))',
    'bass\n"a"',
    contextual=True,
)
def read_cell(host: Host, row: int, column: int, part: int) -> int:
    if part not in (0, 1, 2):
        raise RunError(f"GETCONSOLE reads part 0, 1 or 2, not {part}")
    cell = screen_of(host).cell(row, column)
    return (ord(cell.character), cell.foreground, cell.background)[part]
