"""Emits the built-in functions of expressions: Python's own, for numbers with which it agrees with Tcl."""

import ast
import math
from collections.abc import Callable, Sequence

from quintet.builtins.common.numbers import nearest_integer
from quintet.builtins.tcl.commands.maths import Generator
from quintet.builtins.tcl.runtime.natives import Native
from quintet.interpreter.tcl.compiler.code import ANY, FLOAT, GIVES, INT, NUMBER, QUIET_NAN, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter

_HUGE, _TINY = 1e300, 5e-324
# Each with the range of its arguments in which it neither fails nor gives a NaN.
_WITHIN_RANGES: dict[str, tuple[Callable[..., float], float, float]] = {
    "sqrt": (math.sqrt, 0.0, _HUGE), "exp": (math.exp, -700.0, 700.0), "double": (float, -_HUGE, _HUGE),
    "log": (math.log, _TINY, _HUGE), "log10": (math.log10, _TINY, _HUGE),
    "sin": (math.sin, -_HUGE, _HUGE), "cos": (math.cos, -_HUGE, _HUGE), "tan": (math.tan, -_HUGE, _HUGE),
    "atan": (math.atan, -_HUGE, _HUGE), "atan2": (math.atan2, -_HUGE, _HUGE), "hypot": (math.hypot, -_HUGE, _HUGE),
}  # fmt: skip
_ON_ANY_NUMBER: dict[str, Callable[..., object]] = {"abs": abs, "int": int, "round": nearest_integer}
_EXACT, _WIDE = 1 << 53, 1 << 63
_SMALL_BASE, _SMALL_POWER = 1e30, 10  # these cannot overflow
_MAX_CHAIN = 8


def call(out: Emitter, function: Native, codes: Sequence[Code]) -> Code:
    """`sqrt(x) if <x is a number> and 0 <= x < 1e300 else tcl_sqrt(x)`. Each argument has a probe."""
    name, arguments = function.declaration.full_name.removeprefix("tcl::mathfunc::"), [code.again for code in codes]
    if name == "rand":
        return out.typed(out.at.method(out.linked(function.interp.host.state(Generator), "generator"), "draw"), FLOAT)
    general = out.helper(function.function, *(code.node for code in codes))
    kind = _kind(name, codes) or GIVES[function.declaration.gives]
    if any(code.kind & QUIET_NAN for code in codes) and name not in _WITHIN_RANGES:
        return out.typed(general, kind)
    tests = [test for code in codes for test in out.guards(code._replace(kind=code.kind & ANY), NUMBER)]
    for code in codes:
        out.use_up(code)
    limits, direct = _direct(out, name, arguments)
    return out.typed(out.either([*tests, *limits], direct, general) if direct else general, kind)


def _direct(out: Emitter, name: str, numbers: Sequence[ast.expr]) -> tuple[list[ast.expr], ast.expr | None]:
    """Any tests of the numbers' range, and Python's own way if there is one."""
    if name in _WITHIN_RANGES:
        compute, low, high = _WITHIN_RANGES[name]
        return [out.is_between(low, number, out.at.constant(high)) for number in numbers], out.helper(compute, *numbers)
    at, first = out.at, numbers[0] if numbers else out.at.constant(0)
    if name in ("floor", "ceil"):
        floored = at.binary(first, "//", at.constant(1.0 if name == "floor" else -1.0))
        return [out.is_between(-_EXACT, first, at.constant(_EXACT))], floored if name == "floor" else at.unary(
            "-", floored
        )
    if name == "wide":
        return [out.is_a(first, INT), out.is_between(-_WIDE, first, at.constant(_WIDE))], first
    if name == "fmod":
        limits = [
            out.is_between(-_HUGE, first, at.constant(_HUGE)),
            out.is_between(_TINY, numbers[1], at.constant(_HUGE)),
        ]
        return limits, out.helper(math.fmod, *numbers)
    if name == "pow":
        is_whole = isinstance(numbers[1], ast.Constant) and numbers[1].value in range(_SMALL_POWER)
        bases = out.is_between(-_SMALL_BASE if is_whole else 1 / _SMALL_BASE, first, at.constant(_SMALL_BASE))
        exponents = [] if is_whole else [out.is_between(-_SMALL_POWER, numbers[1], at.constant(_SMALL_POWER))]
        return [bases, *exponents], out.helper(math.pow, *numbers)
    if name in _ON_ANY_NUMBER:
        return [], out.helper(_ON_ANY_NUMBER[name], *numbers)
    if name in ("min", "max") and len(numbers) <= _MAX_CHAIN:
        return [], _extreme(out, "<" if name == "min" else ">", numbers)
    return [], None


def _kind(name: str, codes: Sequence[Code]) -> int | None:
    """Where more is known than the declaration says."""
    if name == "sqrt":
        return FLOAT | QUIET_NAN
    if name not in ("abs", "min", "max"):
        return None
    kinds = {code.kind for code in codes}
    return kinds.pop() if kinds in ({INT}, {FLOAT}) else NUMBER


def _extreme(out: Emitter, better: str, arguments: Sequence[ast.expr]) -> ast.expr:
    """`c if c < (t := b if b < a else a) else t`, which takes a third of the time of a call of `min`."""
    best = again = arguments[0]
    for argument in arguments[1:]:
        if best is not again:
            again = out.temporary(NUMBER)
            best = out.at.bind(again.id, best)
        best = out.at.choose(out.at.compare(argument, better, best), argument, again)
    return best
