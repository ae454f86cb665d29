"""Bounds that turn a runaway program into an error instead of a crash."""

from quintet.errors import RunError

MAX_NESTING = 1_000  # brackets and blocks in source, levels in JSON
MAX_TEXT = 1 << 28  # characters or bytes that one operation may make
MAX_ITEMS = 1 << 25  # elements that one operation may make
MAX_FORMAT_WIDTH = 1_000_000


def check_size(size: int, what: str, limit: int = MAX_TEXT) -> None:
    """Refuse to make something absurdly large, before any memory is taken."""
    if size > limit:
        raise RunError(f"{what} is too large: {size} is over the limit of {limit}")
