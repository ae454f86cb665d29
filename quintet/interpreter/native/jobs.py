"""Describes a hot region for the compiler, with the meanings of the objects that it refers to."""

import math
import operator
import sys
from collections.abc import Iterable
from types import CodeType

from quintet.builtins.common import numbers
from quintet.interpreter.native.hooks import Region, mode
from quintet.interpreter.native.messages import HELPER, Job

UNBOUND = object()
_TURNS_PER_POLL = 256

# Functions are known by identity, since the linker's names for them vary.
_KNOWN: dict[str, object] = {
    **{function.__name__: function for function in (abs, float, int, len, locals, max, min, ord, range, math.sqrt)},
    **{
        name: getattr(numbers, name)
        for name in ("divide", "quotient", "remainder", "shift_left", "shift_right", "wrap")
    },
    "getrefcount": sys.getrefcount,
    "new": object.__new__,
}
_MEANINGS = {id(function): meaning for meaning, function in _KNOWN.items()}


def _unpack(items: Iterable[object], count: int) -> tuple[object, ...]:
    found = tuple(items)
    if len(found) != count:
        raise ValueError(f"expected {count} values to unpack, found {len(found)}")
    return found


# What `simplifying` and `lowering` call, each under its meaning.
HELPERS: dict[str, object] = {
    "delete": operator.delitem,
    "extended": operator.iconcat,
    "format": format,
    "iter": iter,
    "join": lambda *parts: "".join(map(format, parts)),
    "next": next,
    "slice": slice,
    "tuple": tuple,
    "unbound": UNBOUND,
    "unpack": _unpack,
    "wrap": numbers.wrap,
}


def job_for(region: Region) -> Job:
    code, namespace = region.code, region.owner.namespace
    assert code
    constant = {*region.owner.linked.values(), "_getrefcount"}
    linked = {name: _meaning(namespace[name]) for name in code.co_names if name in constant}
    linked |= {HELPER + name: name for name in (*HELPERS, "rethrow")}
    cells = frozenset((*code.co_cellvars, *code.co_freevars))
    frame, distrusted = frame_names(code), frozenset(region.distrusted)
    profile = bytes(region.profile) if region.is_profiled else None
    # Tests want even a short loop to reach its second version.
    turns_per_poll = 2 if mode() == "always" and profile is None else _TURNS_PER_POLL
    guidance = region.seen, distrusted, profile, turns_per_poll, profile is not None and region.has_lasted
    closures = {inner.co_name: inner.co_freevars for inner in code.co_consts if isinstance(inner, CodeType)}
    return Job(region.node, frame, cells, code.co_freevars, closures, region.depth, linked, *guidance)


def _meaning(value: object) -> str:
    if type(value) in (int, float):
        return "number"
    if isinstance(value, type) and id(value.__new__) == id(object.__new__):
        return "class"
    return _MEANINGS.get(id(value), "")


def frame_names(code: CodeType) -> list[str]:
    """A frame's variables, in the order in which it keeps them."""
    return list(dict.fromkeys((*code.co_varnames, *code.co_cellvars, *code.co_freevars)))
