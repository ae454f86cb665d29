"""Lifts Python's limit on the digits of an integer while Tcl runs, since compiled code spells integers inline.

The limit belongs to the whole process, so it comes back only when the last program in any thread has ended.
"""

import sys
from _thread import RLock
from collections.abc import Iterator
from contextlib import contextmanager

_lock = RLock()
_host_limits: list[int] = []  # the same one for each program that is running


@contextmanager
def unlimited_digits() -> Iterator[None]:
    with _lock:
        _host_limits.append(_host_limits[0] if _host_limits else sys.get_int_max_str_digits())
        sys.set_int_max_str_digits(0)
    try:
        yield
    finally:
        with _lock:
            limit = _host_limits.pop()
            if not _host_limits:
                sys.set_int_max_str_digits(limit)
