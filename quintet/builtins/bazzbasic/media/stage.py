"""One session's screen, shapes and sounds."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.media.colours import BLACK, WHITE
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import ProgramExit, RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.sdl.canvas import Canvas
    from quintet.builtins.bazzbasic.sdl.cells import TextGrid
    from quintet.builtins.bazzbasic.sdl.display import Display
    from quintet.builtins.bazzbasic.sdl.fonts import Typeface
    from quintet.builtins.bazzbasic.sdl.mixer import Mixer
    from quintet.builtins.bazzbasic.sdl.pads import Pads
    from quintet.builtins.bazzbasic.sdl.sprites import Sprite

LONGEST_SIDE = 8192  # of a screen, in pixels
_POLL_INTERVAL = 0.03  # seconds


class StageTopic(Topic):
    """Its contextual builtins get the `Stage` in place of the host, which spares each pixel a look-up."""


class Stage:
    grid: "TextGrid"  # from the first SCREEN on

    def __init__(self, host: Host) -> None:
        self.host = host
        self.display: Display | None = None  # while a screen is open
        self.canvas: Canvas | None = None  # it outlasts the screen, as the picture
        self.uses_windows = False
        self.set_pixel: Callable[[tuple[int, int], int], None] = _nowhere
        self.pen, self.paper = WHITE, BLACK
        self.is_locked = False
        self.typeface: Typeface | None = None
        self.sprites: dict[str, Sprite] = {}
        self.sprites_made = 0
        self.mixer: Mixer | None = None
        self.pads: Pads | None = None

    def open(self, size: tuple[int, int], title: str) -> None:
        from quintet.builtins.bazzbasic.sdl.canvas import Canvas
        from quintet.builtins.bazzbasic.sdl.cells import TextGrid
        from quintet.builtins.bazzbasic.sdl.display import Display

        canvas = Canvas(size)
        canvas.clear(self.paper)
        if self.display:
            self.display.change(canvas.surface, title)
            self.grid = TextGrid(canvas.surface, self.grid.row, self.grid.column)
        else:
            self.display = Display(canvas.surface, title, on_close=self._end_program)
            self.grid = TextGrid(canvas.surface)
            self.uses_windows = self.display.is_visible
        self.canvas, self.set_pixel, self.is_locked = canvas, canvas.surface.set_at, False

    def screen(self, keyword: str) -> "Display":
        """The open screen, for a keyword that cannot do without."""
        if self.display is None:
            raise RunError(f"{keyword} needs a graphics screen", hint="open one first, as with SCREEN 12")
        return self.display

    def canvas_for(self, keyword: str) -> "Canvas":
        self.screen(keyword)
        assert self.canvas
        return self.canvas

    def drew(self) -> None:
        if self.display and not self.is_locked:
            self.display.note_drawing()

    def clear(self) -> None:
        """In an animation that never locks the screen, this is where one frame ends and the next begins."""
        if not self.is_locked:
            self.screen("CLS").show_frame()
        self.canvas_for("CLS").clear(self.paper)
        self.grid.move(1, 1)
        self.drew()

    def write(self, text: str) -> None:
        self.grid.write(text, self.pen, self.paper)
        self.drew()

    def end_entry(self) -> None:
        """Show all that was drawn, even if the entry stopped in the middle of a frame."""
        self.is_locked = False
        if self.display:
            self.display.show()

    def poll(self) -> float | None:
        """Keep the window answering while no program runs. Returns the seconds until it next needs that."""
        if not (self.display and self.display.is_visible):
            return None
        try:
            self.display.catch_up().take_key()  # a key that no program was waiting for
        except ProgramExit:
            return None
        return _POLL_INTERVAL

    def close(self) -> None:
        if self.mixer:
            self.mixer.stop_all()
        if self.display:
            self.display.close()
        self.display, self.set_pixel = None, _nowhere

    def _end_program(self) -> None:
        self.close()
        raise ProgramExit


def _nowhere(place: tuple[int, int], pixel: int) -> None:
    """With no screen, a pixel is not drawn."""


class _Attached:
    stage: Stage | None = None


def stage_of(host: Host) -> Stage:
    attached = host.state(_Attached)
    if attached.stage is None:
        attached.stage = Stage(host)
    return attached.stage
