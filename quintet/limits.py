"""Bounds that turn a runaway program into an error instead of a crash."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from quintet.errors import RunError

MAX_NESTING = 1_000  # brackets and blocks in source, levels in JSON
MAX_TEXT = 1 << 28  # characters or bytes that one operation may make
MAX_ITEMS = 1 << 25  # elements that one operation may make
MAX_FORMAT_WIDTH = 1_000_000

_FRAMES = 10_000
_FRAMES_ON_LARGE_STACK = 50_000
_LARGE_STACK = 96 << 20  # Linux keeps 128 MiB free below the main thread's stack

_running: list[None] = []  # one item for each `deep_recursion` in progress, on any thread
_python_frames = sys.getrecursionlimit()


def check_size(size: int, what: str, limit: int = MAX_TEXT) -> None:
    """Refuse to make something absurdly large, before any memory is taken."""
    if size > limit:
        raise RunError(f"{what} is too large: {size} is over the limit of {limit}")


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Let compilers and programs recurse further than Python normally allows."""
    global _python_frames
    if not _running:
        _python_frames = sys.getrecursionlimit()
        sys.setrecursionlimit(max(_python_frames, _FRAMES_ON_LARGE_STACK if _enlarge_stack() else _FRAMES))
    _running.append(None)
    try:
        yield
    finally:
        _running.pop()
        if not _running:
            sys.setrecursionlimit(_python_frames)


def _enlarge_stack() -> bool:
    """Calls that pass through C use the machine's stack, which only Linux's main thread can grow."""
    if sys.platform != "linux":
        return False
    import resource

    threading = sys.modules.get("threading")
    if threading and threading.current_thread() is not threading.main_thread():
        return False
    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    if soft != resource.RLIM_INFINITY and soft < _LARGE_STACK:
        try:
            resource.setrlimit(resource.RLIMIT_STACK, (_LARGE_STACK, hard))
        except (ValueError, OSError):
            return False
    return True
