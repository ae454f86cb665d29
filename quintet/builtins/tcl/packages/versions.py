"""Version numbers, and the requirements that they may meet."""

import re
from collections.abc import Sequence
from functools import lru_cache

from quintet.builtins.tcl.runtime.interp import PATCH_LEVEL, VERSION
from quintet.builtins.tcl.runtime.signals import TclError


@lru_cache(maxsize=1024)
def version_key(version: str) -> tuple[int, ...]:
    """Parts that compare rightly, with alpha and beta below zero."""
    if not re.fullmatch(r"[0-9]+(?:[.ab][0-9]+)*", version):
        raise TclError(f'expected version number but got "{version}"', "TCL VALUE VERSION")
    parts = [int(part) for part in version.replace("a", ".-2.").replace("b", ".-1.").split(".")]
    return (*parts, *[0] * (16 - len(parts)))


def _meets(version: str, requirement: str) -> bool:
    least, dash, most = requirement.partition("-")
    have, lowest = version_key(version), version_key(least)
    if most and version_key(most) == lowest:
        return have == lowest
    if have < version_key(f"{least}a0"):
        return False
    if not dash:
        return have[0] == lowest[0]
    return not most or have < version_key(f"{most}a0")


def satisfies(version: str, requirements: Sequence[str]) -> bool:
    """Quintet's own version also counts as 8.6, which libraries ask for out of habit.

    It is told by identity, so that the same digits from anywhere else mean just what they say.
    """
    meanings = [version, "8.6.99"] if version is PATCH_LEVEL or version is VERSION else [version]
    return not requirements or any(_meets(meaning, wanted) for meaning in meanings for wanted in requirements)
