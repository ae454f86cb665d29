"""Starts SDL's video, which also brings its events, with a real display if there is one."""

import os
import sys
from contextlib import suppress

import pygame

from quintet.builtins.bazzbasic.sdl import drivers_silenced, setting

_UNSEEN_DRIVERS = ("dummy", "offscreen", "evdev")
_REPEAT_DELAY, _REPEAT_INTERVAL = 400, 33  # milliseconds


def _start() -> None:
    # Left to itself, SDL would take over the machine's own monitor from an ssh session.
    may_have_display = sys.platform in ("win32", "darwin") or any(
        map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "SDL_VIDEODRIVER"))
    )
    with setting(SDL_NO_SIGNAL_HANDLERS="1"):
        if may_have_display:
            with suppress(pygame.error), drivers_silenced():
                pygame.display.init()
        if not pygame.display.get_init():
            with setting(SDL_VIDEODRIVER="dummy"):
                pygame.display.init()
    pygame.key.set_repeat(_REPEAT_DELAY, _REPEAT_INTERVAL)


_start()


def has_display() -> bool:
    return pygame.display.get_driver() not in _UNSEEN_DRIVERS
