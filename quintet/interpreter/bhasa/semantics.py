"""Bhasa's side of the shared code generator: its general routines, and the fast paths that are its own."""

import ast
import math
from collections.abc import Callable, Mapping
from functools import partial
from itertools import product

from quintet.builtins.bhasa import casts, classes, collections, maths, operators, text, values
from quintet.builtins.bhasa.classes import Definition, Instance
from quintet.builtins.bhasa.names import fold
from quintet.builtins.bhasa.values import Member, Struct
from quintet.builtins.common.numbers import INT_MIN
from quintet.builtins.registry.arguments import Checked
from quintet.interpreter.bhasa.expressions import THIS
from quintet.interpreter.bhasa.meaning import BhasaMeaning
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import elements, shortcuts, tree
from quintet.interpreter.dynamic.expressions import Expressions
from quintet.interpreter.dynamic.facts import (
    BOOL,
    FAULT,
    INSTANCE,
    INT,
    LIST,
    NONE,
    STRUCT,
    UNKNOWN_SITE,
    fact_of,
)
from quintet.interpreter.dynamic.paths import FastPath, Held, hold
from quintet.interpreter.dynamic.purity import builtin_called
from quintet.interpreter.dynamic.semantics import Semantics
from quintet.interpreter.dynamic.unit import Unit

_DOUBLE = fold("দশমিক_দ্বিগুণ")


class BhasaSemantics(Semantics):
    def __init__(self) -> None:
        self.meaning = BhasaMeaning()
        self.binary, self.unary = operators.BINARY, {"-": operators.negate, "~": operators.complement}
        self.truthy, self.index, self.set_index = operators.truthy, operators.index, operators.set_index
        self.natively_truthy = NONE | BOOL | FAULT | INSTANCE | STRUCT

    def is_append(self, checked: Checked) -> bool:
        return checked.builtin.function is collections.push

    def is_length(self, checked: Checked) -> bool:
        return checked.builtin.function is len

    def map_keys(self, at: At) -> Mapping[type, Callable[[ast.expr], ast.expr]]:
        return dict.fromkeys((str, int), lambda key: key)

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        at = compiler.unit.at(value)
        if not value.fact.may_be(BOOL):
            return at.compare(code, "is not", at.constant(None))
        held = hold(compiler.unit, at, code, value.fact)
        is_not_false = at.compare(held.first, "is not", at.constant(False))
        return at.all_of(is_not_false, at.compare(held.again, "is not", at.constant(None)))

    def shortening(self, value: tree.Expression) -> tree.Shortening | None:
        checked = builtin_called(value)
        if not (checked and checked.builtin.function is collections.rest and isinstance(value, tree.Call)):
            return None
        one = tree.Constant(value.offset, 1)
        one.fact = fact_of(1)
        return tree.Shortening(value.arguments[0], one, drops_front=True) if len(value.arguments) == 1 else None

    def element_paths(self, compiler: Expressions, node: tree.Index, container: Held, key: Held) -> list[FastPath]:
        unit, at = compiler.unit, compiler.unit.at(node)
        if not (member := _member(node)):
            return [] if container.fact.may_be(LIST) else [elements.character(unit, node, key.fact)]
        in_hash = FastPath([dict, None], lambda pairs, _: at.method(pairs, "get", at.constant(member.name)), None, True)
        return [*_field_paths(unit, node, member, is_store=False), in_hash]

    def store_paths(self, compiler: Expressions, node: tree.Index, container: Held) -> list[FastPath]:
        unit, at = compiler.unit, compiler.unit.at(node)
        if not (member := _member(node)):
            return []
        in_hash = FastPath([dict, None], lambda pairs, _: at.subscript(pairs, at.constant(member.name)), None, True)
        return [*_field_paths(unit, node, member, is_store=True), in_hash]

    def method_call(self, compiler: Expressions, call: tree.Call) -> ast.expr | None:
        """`(f if x.__class__ is Instance and (f := x.of.methods.get('name')) else unbound(x, member))(x, …)`"""
        node = call.callee
        if not (isinstance(node, tree.Index) and (member := _member(node)) and node.container.fact.may_be(INSTANCE)):
            return None
        unit, at = compiler.unit, compiler.unit.at(node)
        receiver = hold(unit, at, compiler.value(node.container), node.container.fact, may_change=_may_change(node))
        method = at.name(unit.temporary())
        table = "all_methods" if _is_accessible(unit, node, member) else "open_methods"
        methods = at.attribute(at.attribute(receiver.again, "of"), table)
        if table == "all_methods" and _is_certain_method(unit, node, member):
            of_class = at.attribute(at.attribute(receiver.first, "of"), table)
            callee: ast.expr = at.subscript(of_class, at.constant(member.name))
            return unit.at(call).call(callee, receiver.again, *compiler.values(call.arguments))
        found = at.bind(method.id, at.method(methods, "get", at.constant(member.name)))
        is_instance = at.has_class(receiver.first, unit.linked(at, Instance))
        general = unit.call(node, operators.unbound_member, receiver.again, unit.linked(at, member))
        callee = at.choose(at.all_of(is_instance, found), method, general)
        return unit.at(call).call(callee, receiver.again, *compiler.values(call.arguments))

    def primitive_paths(self, compiler: Expressions, node: tree.Primitive, operands: list[Held]) -> list[FastPath]:
        if node.function is casts.cast_to and operands[1].fact.known == _DOUBLE:
            return [path._replace(classes=[*path.classes, None]) for path in _to_double(compiler.unit, node)]
        return [FastPath([class_], lambda key: key) for class_ in (str, int)] if node.function is values.as_key else []

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> list[FastPath]:
        shortcut = _SHORTCUTS.get(checked.builtin.function)
        return shortcut(compiler.unit, call) if shortcut else []


def _member(node: tree.Index) -> Member | None:
    return node.key.value if isinstance(node.key, tree.Constant) and isinstance(node.key.value, Member) else None


def _may_change(node: tree.Index) -> bool:
    return isinstance(node.container, tree.Name) and bool(node.container.variable and node.container.variable.volatile)


def _field_paths(unit: Unit, node: tree.Index, member: Member, *, is_store: bool) -> list[FastPath]:
    """`x.fields['name']`, where the field exists and no access to it needs checking."""
    at = unit.at(node)
    name = at.constant(member.name)

    def field(value: ast.expr, _: ast.expr) -> ast.expr:
        return at.subscript(at.attribute(value, "fields"), name)

    def exists(value: ast.expr, _: ast.expr) -> list[ast.expr]:
        return [at.compare(name, "in", at.attribute(value, "fields"))]

    def is_open(value: ast.expr, _: ast.expr) -> list[ast.expr]:
        return [at.compare(name, "in", at.attribute(at.attribute(value, "of"), "open_fields"))]

    hopeful = partial(FastPath, build=field, is_strict=True, may_raise=True)
    of_struct = hopeful([Struct, None]) if unit.attempting and not is_store else FastPath([Struct, None], field, exists)
    declared = _declarations(unit, node, member)
    is_plain = all(d.arity is None and not d.is_static and not (is_store and d.is_final) for _, d in declared or ())
    if not (is_plain and _is_accessible(unit, node, member)):
        return [
            FastPath([Instance, None], field, exists if _is_own_field(node, member, is_store) else is_open),
            of_struct,
        ]
    if is_store:
        return [FastPath([Instance, None], field, is_strict=True), of_struct]
    return [hopeful([Instance, None]) if unit.attempting else FastPath([Instance, None], field, exists), of_struct]


def _declarations(unit: Unit, node: tree.Index, member: Member) -> list[tuple[Definition, classes.Declared]] | None:
    """Of the member, in every class that the container may belong to; None if those are not all known."""
    container = node.container.fact
    if container.origins & UNKNOWN_SITE:
        return None
    owners = [site.maker for site in unit.heap.sites(container) if isinstance(site.maker, Definition)]
    return [(owner, declared) for owner in owners for declared in owner.members if declared.name == member.name]


def _is_accessible(unit: Unit, node: tree.Index, member: Member) -> bool:
    declared = _declarations(unit, node, member)
    return declared is not None and all(d.access == "public" or owner is member.asker for owner, d in declared)


def _is_certain_method(unit: Unit, node: tree.Index, member: Member) -> bool:
    """Whether the container is an instance of one class, which has no parent and declares the method."""
    container, declared = node.container.fact, _declarations(unit, node, member)
    if not (container.only(INSTANCE) and declared and len(list(unit.heap.sites(container))) == 1):
        return False
    return all(d.arity is not None and not (d.is_static or owner.is_abstract) for owner, d in declared)


def _is_own_field(node: tree.Index, member: Member, is_store: bool) -> bool:
    """Whether this is `এই.field` in the class that declares the field."""
    container = node.container
    variable = container.variable if isinstance(container, tree.Name) and container.name == THIS else None
    if not (variable and variable.owner.has_receiver and variable.stores == 1 and isinstance(member.asker, Definition)):
        return False
    fields = (m for m in member.asker.members if m.arity is None and not m.is_static and not (is_store and m.is_final))
    return any(field.name == member.name for field in fields)


def _hopefully(class_: type, build: Callable[..., ast.expr]) -> list[FastPath]:
    return [FastPath([class_], build, is_strict=True, may_raise=True)]


def _length(unit: Unit, call: tree.Call) -> list[FastPath]:
    return shortcuts.length(unit, call, FastPath([str], partial(unit.call, call, len), is_strict=True))


def _has_key(unit: Unit, call: tree.Call) -> list[FastPath]:
    def build(pairs: ast.expr, key: ast.expr) -> ast.expr:
        return unit.at(call).compare(key, "in", pairs)

    return [FastPath([dict, class_], build, repeats=True) for class_ in (str, int)]


def _split(unit: Unit, call: tree.Call) -> list[FastPath]:
    if call.arguments[1].fact.known == "" and isinstance(call.arguments[1], tree.Constant):
        return [FastPath([str, None], lambda whole, _: unit.call(call, list, whole))]
    return shortcuts.split(unit, call)


def _element_at(index: int) -> shortcuts.Shortcut:
    return lambda unit, call: _hopefully(
        list, lambda items: unit.at(call).subscript(items, unit.at(call).constant(index))
    )


def _code(unit: Unit, call: tree.Call) -> list[FastPath]:
    at = unit.at(call)
    return _hopefully(str, lambda whole: unit.call(call, ord, at.subscript(whole, at.constant(0))))


def _character_at(unit: Unit, call: tree.Call) -> list[FastPath]:
    return [elements.character(unit, call, call.arguments[1].fact)]


def _square_root(unit: Unit, call: tree.Call) -> list[FastPath]:
    return _hopefully(float, partial(unit.call, call, math.sqrt)) + _hopefully(
        int, partial(unit.call, call, math.isqrt)
    )


def _to_double(unit: Unit, node: tree.Expression) -> list[FastPath]:
    widened = FastPath([int], lambda number, *_: unit.call(node, float, number))
    return [widened, FastPath([float], lambda number, *_: number)]


def _of_plain_numbers(unit: Unit, call: tree.Call) -> list[FastPath]:
    """Only a sized number needs converting to a NUMBER."""
    checked = builtin_called(call)
    assert checked
    build = partial(unit.call, call, checked.unchecked)
    return [FastPath(classes, build) for classes in product((int, float), repeat=len(call.arguments))]


def _absolute(unit: Unit, call: tree.Call) -> list[FastPath]:
    given = call.arguments[0].fact
    never_wraps = not given.may_be(INT) or given.range.low > INT_MIN
    usable = (float, int) if never_wraps else (float,)
    return [FastPath([class_], partial(unit.call, call, abs), is_strict=True) for class_ in usable]


def _extreme(operator: str) -> shortcuts.Shortcut:
    """`b if b < a else a`, as Python's `min` chooses."""

    def paths(unit: Unit, call: tree.Call) -> list[FastPath]:
        at = unit.at(call)

        def build(first: ast.expr, second: ast.expr) -> ast.expr:
            return at.choose(at.compare(second, operator, first), second, first)

        return [FastPath([class_, class_], build, is_strict=True, repeats=True) for class_ in (int, float)]

    return paths


_SHORTCUTS: dict[Callable[..., object], shortcuts.Shortcut] = {
    **shortcuts.SHARED,
    len: _length,
    min: _extreme("<"),
    max: _extreme(">"),
    values.inspect: shortcuts.as_text,
    text.split: _split,
    text.code: _code,
    text.character_at: _character_at,
    collections.has_key: _has_key,
    collections.first: _element_at(0),
    collections.last: _element_at(-1),
    maths.square_root: _square_root,
    maths.absolute: _absolute,
    maths.nearest: _of_plain_numbers,
    maths.power: _of_plain_numbers,
    casts.CASTS[_DOUBLE]: _to_double,
}
