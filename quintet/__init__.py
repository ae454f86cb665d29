"""One REPL for five scripting languages. The names in `__all__` are the whole public API."""

from quintet.errors import QuintetError
from quintet.interpreter.frame.detection import detect_language
from quintet.interpreter.frame.session import Session

__all__ = ["QuintetError", "Session", "detect_language"]
__version__ = "0.1.0"
