"""Free Pascal's order of evaluation, where a call could show that it is not from left to right."""

from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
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


def is_exposed(value: t.Expr) -> bool:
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


def with_late_operand(c: Context, value: t.Expr, before: t.Body) -> t.Expr:
    """In `x := total + F()`, the variable is read after the call."""
    match value:
        case t.Narrow(value=inner):
            return with_operands(value, [with_late_operand(c, inner, before)])
        case t.Binary(operator="and" | "or"):
            pass
        case t.Binary(left=left, right=right) | t.Concat(parts=[left, right]):
            is_place = isinstance(left, t.Read | t.Attribute | t.Item) and is_exposed(left)
            if is_place and calls(right) and not calls(left):
                return with_operands(value, [left, c.held(right, before)])
    return value
