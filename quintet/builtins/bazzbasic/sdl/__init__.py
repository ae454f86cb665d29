"""All that uses pygame. Importing any of it loads pygame quietly, or says how to install it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from quintet.errors import RunError

_STANDARD_ERROR = 2
_INSTALL = "in Quintet's clone, run: pip install '.[graphics]'"


@contextmanager
def setting(**variables: str) -> Iterator[None]:
    """SDL takes its options from the environment, where the programs that we start should not find them."""
    before = {name: os.environ.get(name) for name in variables}
    os.environ.update(variables)
    try:
        yield
    finally:
        for name, value in before.items():
            if value is None:
                del os.environ[name]
            else:
                os.environ[name] = value


@contextmanager
def drivers_silenced() -> Iterator[None]:
    """ALSA, Wayland and the decoders write their complaints straight to the process's standard error."""
    kept = os.dup(_STANDARD_ERROR)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), _STANDARD_ERROR)
        yield
    finally:
        os.dup2(kept, _STANDARD_ERROR)
        os.close(kept)


try:
    with setting(PYGAME_HIDE_SUPPORT_PROMPT="1"):
        import pygame
except ImportError:
    raise RunError("graphics, sound and gamepads need pygame-ce, which is not installed", hint=_INSTALL) from None
if not hasattr(pygame.draw, "flood_fill"):
    raise RunError("graphics, sound and gamepads need pygame-ce 2.5.6 or later, not this pygame", hint=_INSTALL)
