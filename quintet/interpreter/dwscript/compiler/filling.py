"""When a value needs no defaults, a parameter no copy, and a record no lasting identity."""

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import Type, same
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.nodes import altered, default, is_copied, mentions, native


def blank(at: int, type_: Type) -> t.Call:
    """A record or an object without its fields."""
    return native(at, type_, object.__new__, type_.runtime)


def _sets_every_field(function: t.Function, variable: t.Variable, type_: Type) -> bool:
    """Whether a function starts by assigning each field of a variable, before anything could read one."""
    if function.opening or variable.shared or any("library" in ancestor.flags for ancestor in type_.lineage()):
        return False
    fields = [field for ancestor in type_.lineage() for field in ancestor.fields]
    unset = {field.python for field in fields}
    for node in function.body:
        match node:
            case t.Assign(place=t.Attribute(base=t.Read() as base, name=name)) if base.variable is variable:
                if isinstance(node, t.Overwrite) or mentions(node.value, variable):
                    break
                unset.discard(name)
            case t.Do(value=t.Call(function=t.Const(value=values.itself))):
                pass  # `inherited Create` of TObject
            case t.Assign(place=t.Read() as place) if place.variable is not variable:
                if mentions(node.value, variable):
                    break
            case _:
                break
    return not unset and not any(field.initial for field in fields)


def blank_receiver(function: t.Function, call: t.Call) -> t.Call:
    """A constructor that leaves nothing of a new object's defaults is given a blank one."""
    match call.arguments:
        case [t.Call(function=t.Const(value=class_), arguments=[]) as new, *rest] if class_ is new.type.runtime:
            if new.type.kind == "class" and _sets_every_field(function, function.parameters[0], new.type):
                return altered(call, arguments=[blank(new.at, new.type), *rest])
    return call


def first_result(function: t.Function) -> t.Body:
    """What gives `Result` its default, unless nothing could see that."""
    at, result = function.at, function.result
    assert result
    if _starts_by_assigning(function, result):
        return []
    is_filled = result.type.kind == "record" and _sets_every_field(function, result, result.type)
    return [t.Assign(at, t.Read(at, result.type, result), (blank if is_filled else default)(at, result.type))]


def _starts_by_assigning(function: t.Function, result: t.Variable) -> bool:
    for node in function.body:
        if not isinstance(node, t.Assign) or mentions(node.value, result):
            break
        if isinstance(node.place, t.Read) and node.place.variable is result:
            is_replaced = not (function.opening or result.shared or result.pinned)
            return node.declares or is_replaced
        if mentions(node.place, result):
            break
    return False


def needs_own_copy(function: t.Function, parameter: t.Variable) -> bool:
    may_differ = parameter.changed or parameter.shared or function.disturbs
    return is_copied(parameter.type) and not parameter.mode and may_differ


def keeps_identity(entry: t.Entry, place: t.Expr) -> bool:
    """Whether something may refer into a record or static array, so that an assignment must copy into it."""
    if isinstance(place, t.Pointee):
        return True
    if not isinstance(place, t.Read):
        return not entry.final or any(same(place.type, type_) for type_ in entry.pinned)
    variable = place.variable
    return variable.pinned or bool(variable.mode) or (variable.is_top and not entry.final)
