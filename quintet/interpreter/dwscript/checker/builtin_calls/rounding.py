"""`Trunc(Ln(1000) / Ln(10))` is 3 in Free Pascal's Extended and 2 in doubles, and programs count on the 3.

Trunc(<the same in Extended>) if is_doubtful(x := <in doubles>) else Trunc(x)
"""

from collections.abc import Callable, Iterator

from quintet.builtins.dwscript.pascal import reals
from quintet.builtins.dwscript.types import BOOLEAN
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, operands, ordering
from quintet.interpreter.dwscript.nodes import effect, native

_LOGARITHMIC = {"ln", "exp", "log10", "log2", "logn"}
_POWERS = {"power", "intpower", "**"}


def _operations(node: s.Node) -> Iterator[str]:
    match node:
        case s.Binary():
            yield node.operator
            yield from _operations(node.left)
            yield from _operations(node.right)
        case s.Unary():
            yield from _operations(node.operand)
        case s.Call(callee=s.Name() as name):
            yield name.key
            for argument in node.arguments:
                yield from _operations(argument)


def precisely(c: Context, name: str, argument: s.Node, call: Callable[[s.Node], t.Expr]) -> t.Expr | None:
    """None where doubles will do."""
    used = set(_operations(argument))
    if not used & (_LOGARITHMIC | _POWERS):
        return None
    value, body = operands.operand(c, argument), t.Body()
    if value.type.kind != "float" or value.type.width < 10 or ordering.calls(value):
        return call(s.Checked(argument.at, value))
    value = c.held(value, body)
    plain = call(s.Checked(argument.at, value))
    c.dialect.is_wide = True
    try:
        wide = conversions.convert(c, call(argument), plain.type)
    finally:
        c.dialect.is_wide = False
    test = native(value.at, BOOLEAN, reals.is_doubtful, value, name == "Round", bool(used & _LOGARITHMIC))
    return effect(body, t.Choose(value.at, plain.type, test, wide, plain))
