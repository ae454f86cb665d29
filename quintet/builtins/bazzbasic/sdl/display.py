"""Shows the canvas in a window, if there is a display for one, and listens to that window.

Copying to the window costs as much as thousands of pixels, so drawing is shown when the program waits or reads its
controls, and otherwise once it is a frame old.
"""

import time
from collections.abc import Callable

import pygame

from quintet.builtins.bazzbasic.sdl import setting, video
from quintet.builtins.bazzbasic.sdl.events import Controls
from quintet.errors import RunError

_FRAME = 1 / 60  # seconds
_WAIT_STEP = 0.01
# The first few statements are shown at once, since a long computation may follow a line such as "Please wait".
_SHOWN_AT_ONCE = 12


class Display:
    def __init__(self, surface: pygame.Surface, title: str, on_close: Callable[[], None]) -> None:
        self.controls = Controls()
        self._on_close = on_close
        self._window = _new_window(title, surface.size) if video.has_display() else None
        self.is_visible = self._window is not None
        self._is_full = False
        self._unshown_since: float | None = None
        self._next_frame = self._last_shown = 0.0
        self._is_held = False
        pygame.event.clear()  # what was meant for an earlier window
        self.change(surface, title)

    def change(self, surface: pygame.Surface, title: str) -> None:
        self._surface = surface
        self._area = surface.get_rect()  # of the window, that the canvas is stretched over
        self._at_once = _SHOWN_AT_ONCE
        self.is_paced = True
        if self._window:
            self._window.title = title
            if not self._is_full:
                self._window.size = surface.size
        self.show()

    def close(self) -> None:
        if self._window:
            self.show_pointer(True)
            self._window.destroy()
            self._window = None
            pygame.event.pump()  # some systems take a window away only then

    def fill_desktop(self, is_full: bool) -> None:
        if self._window and is_full != self._is_full:
            self._is_full = is_full
            if is_full:
                self._window.set_fullscreen(desktop=True)
            else:
                self._window.set_windowed()
            self._listen()
            self._copy()

    def show_pointer(self, is_shown: bool) -> None:
        pygame.mouse.set_visible(is_shown)

    def note_drawing(self) -> None:
        if self._at_once:
            self._at_once -= 1
            self.show()
        elif self._unshown_since is None:
            self._unshown_since = time.monotonic()
        elif time.monotonic() - self._unshown_since > _FRAME:
            self.show()
            self._listen()

    def hold(self) -> None:
        """A frame begins, no part of which may be seen before `show_frame`."""
        if self._unshown_since is not None:
            self.show()
        self._is_held = True

    def show_frame(self) -> None:
        now = time.monotonic()
        if self.is_paced and self._window:
            time.sleep(max(self._next_frame - now, 0))
            self._next_frame = max(self._next_frame, now) + _FRAME
        self.show()
        self._listen()

    def show(self) -> None:
        self._is_held, self._unshown_since = False, None
        self._copy()

    def _copy(self) -> None:
        if self._window:
            self._copy_to(self._window)
        self._last_shown = time.monotonic()

    def _copy_to(self, window: pygame.Window) -> None:
        target = window.get_surface()
        self._area = self._surface.get_rect().fit(target.get_rect())
        if target.size == self._surface.size:
            target.blit(self._surface)
        else:
            target.fill("black")
            target.blit(pygame.transform.scale(self._surface, self._area.size), self._area)
        window.flip()

    def catch_up(self) -> Controls:
        """Show what is due, and take in what the user has done."""
        if self._unshown_since is not None and time.monotonic() - self._last_shown > _FRAME:
            self.show()
        self._listen()
        return self.controls

    def _listen(self) -> None:
        needs_repair = False
        for event in pygame.event.get():
            if event.type in (pygame.QUIT, pygame.WINDOWCLOSE):
                self._on_close()
            needs_repair |= event.type in (pygame.WINDOWEXPOSED, pygame.WINDOWSIZECHANGED)
            self.controls.note(event)
        if needs_repair and not self._is_held:
            self._copy()

    def pointer(self) -> tuple[int, int]:
        """The nearest pixel of the canvas."""
        (x, y), area, (width, height) = self.catch_up().pointer, self._area, self._surface.size
        column = (x - area.x) * width // max(area.width, 1)
        row = (y - area.y) * height // max(area.height, 1)
        return min(max(int(column), 0), width - 1), min(max(int(row), 0), height - 1)

    def pause(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        if self._unshown_since is not None and seconds >= _WAIT_STEP:
            self.show()
        self.catch_up()
        while (left := end - time.monotonic()) > 0:
            time.sleep(min(left, _WAIT_STEP))
            self.catch_up()

    def wait_until(self, has_happened: Callable[[], object]) -> None:
        """Wait for the user, who needs to see the screen even if it is locked."""
        self._copy()
        self._at_once = _SHOWN_AT_ONCE
        self._listen()
        while not has_happened():
            self.pause(_WAIT_STEP)


def _new_window(title: str, size: tuple[int, int]) -> pygame.Window:
    # X11 takes plain pixels directly. Through OpenGL they are many times slower wherever that has no hardware.
    hints = {"SDL_FRAMEBUFFER_ACCELERATION": "0"} if pygame.display.get_driver() == "x11" else {}
    try:
        with setting(**hints):
            window = pygame.Window(title, size, resizable=True)
            window.get_surface()
    except pygame.error as error:
        raise RunError(f"cannot open a window: {error}") from None
    return window
