"""One REPL for five scripting languages. The names in `__all__` are the whole public API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from quintet.errors import QuintetError
    from quintet.interpreter.frame.detection import detect_language
    from quintet.interpreter.frame.session import Session

__all__ = ["QuintetError", "Session", "detect_language"]
__version__ = "0.1.0"

# Loaded on first use, since Pygments and the native tier's worker import this package and need none of them.
_HOMES = {
    "QuintetError": "quintet.errors",
    "Session": "quintet.interpreter.frame.session",
    "detect_language": "quintet.interpreter.frame.detection",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'quintet' has no attribute '{name}'")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return [*globals(), *_HOMES]
