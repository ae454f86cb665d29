"""Helpers for comparing machine code with Python."""

import os
from contextlib import contextmanager
from unittest.mock import patch

import pytest

from quintet.interpreter.native import hooks, scheduling

needs_native = pytest.mark.skipif(bool(hooks.obstacle()), reason=f"no native tier: {hooks.obstacle()}")


def in_mode(mode):
    return patch.dict(os.environ, QUINTET_NATIVE=mode)


@contextmanager
def hurried(is_thorough):
    """The first wrong guess is corrected, and the second version of a region may be the thorough one."""
    fixed = property(lambda region: is_thorough, lambda region, value: None)
    with patch.object(scheduling, "WRONG_GUESSES", 1), patch.object(hooks.Region, "has_lasted", fixed, create=True):
        yield


def in_both_tiers(run):
    """What `run` gives in Python alone, and with all that can be in machine code."""
    with in_mode("off"):
        plain = run()
    with in_mode("always"):
        return plain, run()
