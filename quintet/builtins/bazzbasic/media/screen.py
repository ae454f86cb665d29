"""Opening the graphics screen, and choosing when it is shown."""

from quintet.builtins.bazzbasic.files import locate
from quintet.builtins.bazzbasic.media.stage import LONGEST_SIDE, Stage, StageTopic
from quintet.builtins.bazzbasic.values import Value, from_units, parse_number, to_integer, to_text
from quintet.builtins.common.files import reason, replace_file
from quintet.errors import RunError

_MODES = {0: (640, 400), 1: (320, 200), 2: (640, 350), 7: (320, 200), 9: (640, 350), 13: (320, 200)}
_LAST_MODE = 13
_USUAL_WIDTH, _USUAL_HEIGHT = 640, 480

topic = StageTopic("The graphics screen", setup="SCREEN 13")


@topic(
    "SCREEN(mode?, width?, height?, title?: any)",
    "Opens a cleared window: 320×200 in modes 1, 7 and 13, 640×350 in 2 and 9, 640×400 in 0, otherwise 640×480. "
    "Before a width and a height, the mode may be left out.",
    'SCREEN 0, 800, 600, "Sketch" : PSET (799, 599), 1 : POINT(799, 599)',
    "170",
    contextual=True,
)
def open_screen(stage: Stage, *arguments: Value) -> None:
    numbers, title = _without_title(arguments or (0,))
    if len(numbers) == 1 and (title is None or numbers[0] <= _LAST_MODE):
        width, height = _MODES.get(numbers[0], (_USUAL_WIDTH, _USUAL_HEIGHT))
    else:
        has_mode = numbers[0] <= _LAST_MODE or len(numbers) == 3
        width, height, *_ = *numbers[has_mode:], _USUAL_HEIGHT
    if not (0 < width <= LONGEST_SIDE and 0 < height <= LONGEST_SIDE):
        raise RunError(f"a screen cannot be {width} by {height} pixels: each side is from 1 to {LONGEST_SIDE}")
    stage.open((width, height), from_units(title or "BazzBasic").replace("\0", ""))


def _without_title(arguments: tuple[Value, ...]) -> tuple[list[int], str | None]:
    """INPUT gives numbers as strings, so a string is the title only where it cannot be a size."""
    first, last = arguments[0], arguments[-1]
    most_numbers = 3 if to_integer(first) <= _LAST_MODE else 2
    is_text = isinstance(last, str) and (parse_number(last) is None or len(arguments) > most_numbers)
    if len(arguments) == 4 or (len(arguments) > 1 and is_text):
        return [to_integer(number) for number in arguments[:-1]], to_text(last)
    return [to_integer(number) for number in arguments], None


@topic(
    "SCREENLOCK(on?: number)",
    "ON holds drawing back, and OFF shows it all as one frame.",
    "SCREENLOCK ON : PSET (1, 1), 1 : SCREENLOCK OFF : POINT(1, 1)",
    "170",
    contextual=True,
)
def lock(stage: Stage, on: float = 1) -> None:
    stage.is_locked = bool(on)
    if stage.display and on:
        stage.display.hold()
    elif stage.display:
        stage.display.show_frame()


@topic("FLIP()", "Shows what has been drawn as one frame, as SCREENLOCK OFF does.", "FLIP", "", contextual=True)
def flip(stage: Stage) -> None:
    lock(stage, 0)


@topic(
    "VSYNC(on: number)",
    "Whether SCREENLOCK OFF keeps to 60 frames a second, as it does at first.",
    "VSYNC(FALSE)",
    "",
    contextual=True,
)
def synchronise(stage: Stage, on: float) -> None:
    stage.screen("VSYNC").is_paced = bool(on)


@topic(
    "FULLSCREEN(on: number)",
    "Stretches the screen over the whole desktop, or puts it back in its window.",
    "FULLSCREEN FALSE",
    "",
    contextual=True,
)
def fill_desktop(stage: Stage, on: float) -> None:
    stage.screen("FULLSCREEN").fill_desktop(bool(on))


@topic(
    "SAVESCREEN(path: string)",
    "Saves the screen as a PNG file.",
    'SAVESCREEN "shot.png" : FILEEXISTS("shot.png")',
    "1",
    effect="files",
    contextual=True,
)
def save(stage: Stage, path: str) -> None:
    canvas = stage.canvas_for("SAVESCREEN")
    if not path.lower().endswith(".png"):
        raise RunError(f"SAVESCREEN writes PNG files, and '{path}' does not end in .png")
    try:
        replace_file(locate(stage.host, path), canvas.snapshot().png())
    except OSError as error:
        raise RunError(f"cannot write '{path}': {reason(error)}") from None
