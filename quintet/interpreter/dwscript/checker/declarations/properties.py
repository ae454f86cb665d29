"""Checks the declarations of properties."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.dwscript.types import INTEGER, VOID, Parameter, Published, Type, distance, function_of, same
from quintet.interpreter.codegen.linker import FunctionInfo
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.declarations import routines
from quintet.interpreter.dwscript.checker.names import members, natives
from quintet.interpreter.dwscript.checker.state import constants, inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Bodies,
    ConstantName,
    Field,
    Overloads,
    Property,
    Routine,
    Symbol,
    VariableName,
)
from quintet.interpreter.dwscript.checker.values import operands
from quintet.interpreter.dwscript.nodes import default


def declare(c: Context, owner: Type, visibility: str, node: s.Property, bodies: Bodies) -> None:
    name = node.name
    if node.type is None:
        old = owner.parent and inheritance.own_member(owner.parent, name.key)
        if not isinstance(old, Property):
            raise c.error(node.at, f"no ancestor has a property '{name.text}'")
        symbol = Property(name.text, old.type, old.parameters, old.reader, old.writer, old.index, old.flags)
    else:
        symbol = Property(name.text, operands.storable(c, node.type), routines.parameters(c, node.parameters))
        symbol.flags = node.flags
        if "index" in node.clauses:
            symbol.index = constants.folded(c, operands.operand(c, node.clauses["index"]))
        if "default" in node.clauses:
            constants.folded(c, operands.converted(c, node.clauses["default"], symbol.type))
        if "read" in node.clauses or "write" in node.clauses:
            symbol.reader, symbol.writer = (
                _accessor(c, owner, symbol, node, word, bodies) for word in ("read", "write")
            )
        else:
            symbol.reader = symbol.writer = _backing_field(c, owner, symbol, node)
    inheritance.add_member(c, owner, name.at, visibility, symbol)
    if "default" in node.flags:
        if not symbol.parameters or "default property" in owner.members:
            raise c.error(node.at, "one property, which has an index, can be the default")
        owner.members["default property"] = symbol
    if visibility in ("default", "published") and not symbol.parameters and (read := _reading(c, symbol)):
        external = node.clauses.get("external")
        owner.published.append(
            Published(external.value if isinstance(external, s.Literal) else name.text, symbol.type, read, name.text)
        )


def _reading(c: Context, symbol: Property) -> Callable[[Any], object] | None:
    reader, namespace = symbol.reader, c.session.linker.namespace
    if isinstance(reader, Field):
        return lambda value: getattr(value, reader.python)
    if not isinstance(reader, Overloads) or symbol.index or reader.routines[0].receiver != "value":
        return None
    slot, python = reader.routines[0].slot, reader.routines[0].python
    if slot:
        return lambda value: getattr(value, slot)()
    return lambda value: namespace[python](value) if python in namespace else None


def _backing_field(c: Context, owner: Type, symbol: Property, node: s.Property) -> Symbol:
    if symbol.parameters or (owner.kind not in ("class", "record") and not node.is_class):
        raise c.error(node.at, "this property needs 'read' or 'write'")
    if node.is_class:
        variable = c.global_variable(symbol.name, symbol.type)
        c.output.statics.append(t.Assign(node.at, c.read(node.at, variable), default(node.at, symbol.type)))
        return VariableName(symbol.name, variable)
    field = Field(symbol.name, symbol.type, c.unique(symbol.name))
    owner.fields.append(field)
    return field


def _accessor(c: Context, owner: Type, symbol: Property, node: s.Property, word: str, bodies: Bodies) -> Symbol | None:
    clause = node.clauses.get(word)
    if clause is None:
        return None
    reads = word == "read"
    index = [Parameter("Index", symbol.index.type)] if symbol.index else []
    parameters = [*symbol.parameters, *index, *([] if reads else [Parameter("Value", symbol.type)])]
    wanted = function_of(parameters, symbol.type if reads else VOID)
    if not isinstance(clause, s.Name):
        return _from_code(c, owner, node, clause, wanted, bodies)
    found = members.find_member(c, owner, clause.key)
    found = found or (members.find_member(c, owner.element, clause.key) if owner.kind == "helper" else None)
    if isinstance(found, Property):
        found = found.reader if reads else found.writer
    if not found or not members.is_visible(c, found):
        raise c.error(clause.at, f"{owner} has no visible field or method '{clause.text}'")
    if isinstance(found, Overloads):
        usable = [routine for routine in found.routines if not (node.is_class and routine.receiver == "value")]
        fitting = [routine for routine in usable if _fits(routine.type, wanted)]
        if not fitting and index and c.dialect.is_program and index[0].type is INTEGER:
            index[0].type = natives.integer_type(c.dialect)
            fitting = [routine for routine in usable if _fits(routine.type, wanted)]
        if not fitting:
            raise c.error(clause.at, f"expected a {'class ' * node.is_class}{wanted}")
        return Overloads(found.name, fitting[:1])
    type_ = _stored_type(found, reads=reads)
    if not type_ or symbol.parameters or (node.is_class and isinstance(found, Field)):
        raise c.error(clause.at, f"this property cannot {word} '{clause.text}'")
    if distance(*((type_, symbol.type) if reads else (symbol.type, type_))) is None:
        raise c.error(clause.at, f"expected {symbol.type}, but '{clause.text}' is {type_}")
    return found


def _stored_type(symbol: Symbol, *, reads: bool) -> Type | None:
    match symbol:
        case Field() if reads or not symbol.readonly:
            return symbol.type
        case VariableName() if reads or not symbol.variable.mode:
            return symbol.variable.type
        case ConstantName() if reads:
            return symbol.value.type
    return None


def _fits(actual: Type, wanted: Type) -> bool:
    if len(actual.parameters) != len(wanted.parameters) or distance(actual.element, wanted.element) is None:
        return False
    pairs = zip(actual.parameters, wanted.parameters, strict=True)
    return all(same(a.type, b.type) and a.mode.replace("const", "") == b.mode.replace("const", "") for a, b in pairs)


def _from_code(c: Context, owner: Type, node: s.Property, code: s.Node, signature: Type, bodies: Bodies) -> Symbol:
    """`read (expression)`, `write (place)` and `write (statement)` become hidden methods."""
    at = code.at
    if isinstance(code, s.Evaluate) and signature.element is not VOID:
        code = s.Assign(at, ":=", s.Name(at, "Result"), code.value)
    elif isinstance(code, s.Evaluate) and not isinstance(code.value, s.Call):
        code = s.Assign(at, ":=", code.value, s.Name(at, "Value"))
    python = c.session.linker.function_name(FunctionInfo(f"{owner}.{node.name.text}"))
    target = owner.element if owner.kind == "helper" else owner
    receiver = "class" * (target.kind == "class") if node.is_class else "value"
    routine = Routine(node.name.text, signature, at, python, receiver=receiver, home=c.scope)
    routine.owner = owner
    bodies.append((routine, s.Routine(at, "method", body=[code])))
    return Overloads(routine.name, [routine])
