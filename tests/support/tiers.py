"""Helpers for comparing machine code with Python."""

import os
from unittest.mock import patch

import pytest

from quintet.interpreter.native import hooks

needs_native = pytest.mark.skipif(bool(hooks.obstacle()), reason=f"no native tier: {hooks.obstacle()}")


def in_mode(mode):
    return patch.dict(os.environ, QUINTET_NATIVE=mode)


def in_both_tiers(run):
    """What `run` gives in Python alone, and with all that can be in machine code."""
    with in_mode("off"):
        plain = run()
    with in_mode("always"):
        return plain, run()
