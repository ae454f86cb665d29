"""Free Pascal's order of evaluation, where a call could show that it is not from left to right."""

from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import places
from quintet.interpreter.dwscript.nodes import with_operands, within

_OF_VALUES = ("string", "float", "record", "static", "dynamic")


def calls(value: t.Expr) -> bool:
    """Whether it runs the program's code, or a builtin that has a state."""
    for node in within([value]):
        match node:
            case t.Call(function=t.Bound()):
                return True
            case t.Call(function=t.Const(value=function)):
                if hasattr(function, "__func__"):
                    return True
            case t.Call(function=t.Attribute(base=base)) if base.type.kind in _OF_VALUES:
                pass
            case t.Call():
                return True
    return False


def _is_exposed(value: t.Expr) -> bool:
    """Whether a call could change it."""
    for node in within([value]):
        match node:
            case t.Reference(place=t.Read()):
                return False
            case t.Read(variable=variable) if variable.shared or variable.boxed or variable.mode == "var":
                return True
            case t.Item() | t.Attribute() | t.Pointee():
                return True
    return False


def arguments(c: Context, passed: list[t.Expr], before: t.Body) -> list[t.Expr]:
    """Those with calls are computed first, from right to left, in `before`."""
    values = [value for value in passed if not isinstance(value, t.Const)]
    calling = [value for value in values if calls(value)] if len(values) > 1 else []
    if not calling:
        return passed
    if len(calling) == 1 and not any(map(_is_exposed, values[: values.index(calling[0])])):
        return passed
    held = {value: _held(c, value, before) for value in reversed(calling)}
    return [held.get(value, value) for value in passed]


def _held(c: Context, value: t.Expr, before: t.Body) -> t.Expr:
    if not isinstance(value, t.Reference):
        return c.held(value, before)
    return with_operands(value, [places.steady_place(c, value.place, before)])


def with_early_place(c: Context, place: t.Expr, value: t.Expr, before: t.Body) -> t.Expr:
    """In `a[F()] := G()`, the index comes first."""
    is_early = isinstance(place, t.Item) and calls(place.index) and calls(value)
    return places.steady_place(c, place, before) if is_early else place


def with_late_operand(c: Context, value: t.Expr, before: t.Body) -> t.Expr:
    """In `x := total + F()`, the variable is read after the call."""
    match value:
        case t.Narrow(value=inner):
            return with_operands(value, [with_late_operand(c, inner, before)])
        case t.Binary(operator="and" | "or"):
            pass
        case t.Binary(left=left, right=right) | t.Concat(parts=[left, right]):
            is_place = isinstance(left, t.Read | t.Attribute | t.Item) and _is_exposed(left)
            if is_place and calls(right) and not calls(left):
                return with_operands(value, [left, c.held(right, before)])
    return value
