"""Lets compilers and programs recurse deeply, as far as the machine's stack can bear, and then puts the limits back."""

import sys
from _thread import RLock
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

_MOST_FRAMES = 50_000
_BYTES_PER_FRAME = 800  # the most that a call takes when it passes through C; a plain one takes none
_USUAL_STACK = 8 << 20
_LARGE_STACK = 96 << 20  # Linux keeps 128 MiB free below the main thread's stack


class _Limits:
    """Python has one limit for all threads, so it is the least that any running program can bear."""

    def __init__(self) -> None:
        self.lock = RLock()
        self.bearable: list[int] = []
        self.host_frames = 0

    def add(self, frames: int) -> None:
        with self.lock:
            if not self.bearable:
                self.host_frames = sys.getrecursionlimit()
            self.bearable.append(frames)
            self._apply()

    def remove(self, frames: int) -> None:
        with self.lock:
            self.bearable.remove(frames)
            self._apply()

    def _apply(self) -> None:
        with suppress(RecursionError):  # this thread is deeper than that already
            sys.setrecursionlimit(min(self.bearable, default=self.host_frames))


_limits = _Limits()


@contextmanager
def deep_recursion() -> Iterator[None]:
    with _largest_stack() as size:
        frames = min(size // _BYTES_PER_FRAME, _MOST_FRAMES)
        _limits.add(frames)
        try:
            yield
        finally:
            _limits.remove(frames)


def with_room(action: Callable[[], object]) -> object:
    """CPython keeps frames in chunks of 16 KB, and maps and unmaps one each time that recursion crosses an edge.

    This function's frame claims to be huge, so it gets a chunk that leaves as much again for the calls below it.
    """
    return action()


with_room.__code__ = with_room.__code__.replace(co_stacksize=(1 << 19) + 1_000)


def native_allowance() -> int:
    """How much of the main thread's stack machine code may use, so that Python's own calls still have theirs."""
    with _largest_stack() as size:
        return max(size - _MOST_FRAMES * _BYTES_PER_FRAME - _USUAL_STACK, size // 16)


@contextmanager
def _largest_stack() -> Iterator[int]:
    """Gives the size of this thread's stack, which only Linux's main thread can enlarge."""
    if sys.platform != "linux":
        yield _USUAL_STACK
        return
    threading = sys.modules.get("threading")
    if threading and threading.current_thread() is not threading.main_thread():
        yield _stack_of_thread()
        return
    import resource

    soft, hard = resource.getrlimit(resource.RLIMIT_STACK)
    if soft == resource.RLIM_INFINITY or soft >= _LARGE_STACK:
        yield _LARGE_STACK
        return
    size = _LARGE_STACK if hard == resource.RLIM_INFINITY else min(hard, _LARGE_STACK)
    try:
        resource.setrlimit(resource.RLIMIT_STACK, (size, hard))
    except (ValueError, OSError):
        size = soft
    try:
        yield size
    finally:
        if size != soft:
            resource.setrlimit(resource.RLIMIT_STACK, (soft, hard))


def _stack_of_thread() -> int:
    try:
        import ctypes

        libc = ctypes.CDLL(None)
        libc.pthread_self.restype = ctypes.c_void_p
        attributes, size = ctypes.create_string_buffer(256), ctypes.c_size_t()
        if libc.pthread_getattr_np(ctypes.c_void_p(libc.pthread_self()), attributes):
            return _USUAL_STACK
    except (ImportError, OSError, AttributeError):
        return _USUAL_STACK
    libc.pthread_attr_getstacksize(attributes, ctypes.byref(size))
    libc.pthread_attr_destroy(attributes)
    return size.value
