"""Evaluates constant expressions."""

from typing import Any

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript import operators
from quintet.builtins.dwscript.types import ORDINALS
from quintet.builtins.dwscript.values import is_mutable
from quintet.errors import RunError
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.nodes import subexpressions


class _NotConstant(Exception):
    pass


def is_constant(value: t.Expr, held: tuple[t.Variable, ...] = ()) -> bool:
    """`held` lists the temporaries that the expression around this one sets."""
    match value:
        case t.Read():
            return value.variable.constant is not None or value.variable in held
        case t.Code():
            return True
        case t.Call(function=t.Bound() | t.Code() | t.Read()) | t.Reference():
            return False
        case t.Call(function=t.Const(value=function)):
            # A bound method has the session's state, or an effect, behind it.
            if hasattr(function, "__func__") or (
                isinstance(function, type) and value.type.kind in ("class", "pointer")
            ):
                return False
        case t.Call(function=t.Attribute(base=base)) if base.type.kind in ("class", "meta", "interface", "void"):
            return False
        case t.Effect():
            places = [step.place for step in value.body if isinstance(step, t.Assign)]
            held += tuple(place.variable for place in places if isinstance(place, t.Read) and not place.variable.name)
    return all(is_constant(part, held) for part in subexpressions(value))


def folded(c: Context, value: t.Expr) -> t.Expr:
    """A constant expression: its value if that is a plain one, else the expression itself."""
    if not is_constant(value):
        raise c.error(value.at, "a constant is expected here")
    if is_mutable(value.type):
        return value
    try:
        return t.Const(value.at, value.type, _evaluate(value, {}))
    except _NotConstant:
        return value
    except ZeroDivisionError:
        raise c.error(value.at, "Division by zero") from None
    except RunError as error:
        raise c.error(value.at, error.message) from None


def known(value: t.Expr) -> Any:
    """The value of a plain constant expression; None for any other."""
    if isinstance(value, t.Const):
        return value.value
    try:
        return _evaluate(value, {}) if is_constant(value) else None
    except (_NotConstant, RunError, ZeroDivisionError):
        return None


def ordinal(c: Context, value: t.Expr) -> int:
    constant = folded(c, value)
    if value.type.kind == "string" and isinstance(constant, t.Const) and len(constant.value) == 1:
        return ord(constant.value)
    if value.type.kind not in ORDINALS or not isinstance(constant, t.Const):
        raise c.error(value.at, f"expected an ordinal constant, found {value.type}")
    return int(constant.value)


def _evaluate(value: t.Expr, held: dict[t.Variable, object]) -> Any:
    def of(inner: t.Expr) -> Any:
        return _evaluate(inner, held)

    match value:
        case t.Const():
            return value.value
        case t.Read(variable=variable) if variable.constant or variable in held:
            return of(variable.constant) if variable.constant else held[variable]
        case t.Binary() | t.Unary() | t.Narrow():
            return _operate(value, *map(of, subexpressions(value)))
        case t.Choose():
            return of(value.then if of(value.test) else value.otherwise)
        case t.Concat():
            return "".join(map(of, value.parts))
        case t.Formatted():
            return format(of(value.value), value.specification)
        case t.Items():
            return [of(item) for item in value.items]
        case t.Item() if 0 <= (position := of(value.index) - value.low) < len(items := of(value.base)):
            return items[position]
        case t.Effect():
            for step in value.body:
                if not (isinstance(step, t.Assign) and isinstance(step.place, t.Read)):
                    raise _NotConstant
                held[step.place.variable] = of(step.value)
            return of(value.value)
        case t.Attribute() if value.base.type.kind in ("string", "meta") and (base := of(value.base)) is not None:
            return getattr(base, value.name)
        case t.Call() if value.type.kind != "record":
            return of(value.function)(*map(of, value.arguments))
    raise _NotConstant


def _operate(node: t.Binary | t.Unary | t.Narrow, *operands: Any) -> Any:
    type_, first = node.type, operands[0]
    match node:
        case t.Binary() if type_.kind in ("integer", "enum") and node.operator in operators.INTEGER_OPERATORS:
            return wrap(operators.INTEGER_OPERATORS[node.operator](*operands))
        case t.Binary():
            return operators.OTHER_OPERATORS[node.operator](*operands)
        case t.Narrow() if node.failure and not type_.low <= first <= type_.high:
            return node.failure(first)
        case t.Narrow():
            return operators.narrowed(first, *type_.limits)
        case t.Unary(operator="-" | "~"):
            result = -first if node.operator == "-" else ~first
            return wrap(result) if type_.kind == "integer" else result
    return not first if node.operator == "not" else first
