"""Finds what a name means: in the scopes, or after a dot."""

from collections.abc import Iterator

from quintet.builtins.dwscript import core, library
from quintet.builtins.dwscript.types import ARRAYS, INTEGER, SCALARS, STRING, Type, same
from quintet.builtins.registry.declarations import Builtin
from quintet.errors import CompileError, did_you_mean
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.names import containers, json_access, natives, signatures
from quintet.interpreter.dwscript.checker.state import inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Accessor,
    ConstantName,
    Field,
    Generic,
    Meaning,
    Overloads,
    Property,
    Routine,
    Routines,
    Scope,
    Symbol,
    TypeName,
    Unit,
    VariableName,
)
from quintet.interpreter.dwscript.nodes import class_value, literal, native, nothing, pointee, retyped

_HINTS = {"showmessage": "DWScript calls it PrintLn", "none": "DWScript calls it nil"}


def helpers_for(helpers: list[Type], type_: Type) -> Iterator[Type]:
    for ancestor in type_.lineage():
        for helper in helpers:
            if helper.element is type_ if "strict" in helper.flags else same(helper.element, ancestor):
                yield helper
    if type_.kind == "meta":
        yield from helpers_for(helpers, type_.element)


def find_member(c: Context, type_: Type, key: str) -> Symbol | None:
    """Helpers come first, except inside a helper, which could otherwise never reach what it wraps."""
    own = inheritance.own_member(type_.element if type_.kind == "meta" else type_, key)
    if not c.tables.helpers or (own and c.routine and c.routine.owner and c.routine.owner.kind == "helper"):
        return own
    return next((found for h in helpers_for(c.helpers, type_) if (found := inheritance.own_member(h, key))), own)


def is_visible(c: Context, symbol: Symbol) -> bool:
    if symbol.visibility not in ("private", "protected") or (symbol.unit and symbol.unit is c.unit):
        return True
    for scope in c.scope.chain():
        if inside := scope.structure:
            inside = inside.element if inside.kind == "helper" and inside is not symbol.owner else inside
            if inside is symbol.owner or (symbol.visibility == "protected" and symbol.owner in list(inside.lineage())):
                return True
    return False


def find_symbol(c: Context, key: str, *, is_unlikely: bool = False) -> tuple[Symbol, Scope | None] | None:
    """The symbol that a bare name finds, with the scope if it is a member there."""
    late = None  # what every object inherits from Pascal yields to any name of the program's own
    for scope in c.scope.chain():
        if key in scope.symbols:
            return scope.symbols[key], None
        if found := _member_in_scope(c, scope, key):
            if not (isinstance(found, Overloads) and "late" in found.routines[0].flags):
                return found, scope
            late = late or (found, scope)
        if found := _exported(scope.units, key):
            return found, None
    symbol = None if late else natives.find(c, key, is_unlikely=is_unlikely)
    return (symbol, None) if symbol else late


def _member_in_scope(c: Context, scope: Scope, key: str) -> Symbol | None:
    structure = scope.structure or scope.opened
    if not structure or structure.kind != "helper":
        return find_member(c, structure, key) if structure else None
    target = structure.element.element if structure.element.kind == "meta" else structure.element
    own = inheritance.own_member(target, key) or inheritance.own_member(structure, key)
    return own or find_member(c, structure.element, key)


def _exported(units: list[Scope], key: str) -> Symbol | None:
    """The last unit's symbol. Routines marked `overload` add to those of the units before it."""
    found = [unit.symbols[key] for unit in reversed(units) if key in unit.symbols]
    routines: list[Routine] = []
    for symbol in found:
        if not (isinstance(symbol, Overloads) and "overload" in symbol.routines[0].flags):
            break
        routines += [routine for routine in symbol.routines if routine not in routines]
    return Overloads(found[0].name, routines) if routines else next(iter(found), None)


def own_result(c: Context, name: s.Name) -> t.Read | None:
    """The result of an enclosing function, if this is that function's name."""
    for scope in c.scope.chain():
        if name.key in scope.symbols or (scope.opened and find_member(c, scope.opened, name.key)):
            break
        if scope.result_name == name.key and scope.function and scope.function.result:
            return c.read(name.at, scope.function.result)
    return None


def _own_unit(c: Context, key: str) -> Scope | None:
    """The scope of the program or unit whose code this is, if it has that name."""
    home = next((scope for scope in c.scope.chain() if scope.unit), None)
    if not home or key not in c.tables.notation.headings:
        return None
    return home if getattr(home.unit, "name", key).lower() == key else None


def lookup(c: Context, name: s.Name) -> Meaning:
    found = find_symbol(c, name.key)
    if not found and (home := _own_unit(c, name.key)):
        return Unit(name.text, home)
    if not found:
        raise unknown(c, name)
    symbol, scope = found
    receiver: t.Expr | Type | None = None
    if scope and scope.opened and scope.receiver:
        receiver = c.read(name.at, scope.receiver)
    elif scope and scope.structure:
        receiver = scope.structure.element if scope.structure.kind == "helper" else scope.structure
        if scope.receiver and isinstance(symbol, Field | Overloads | Property):
            receiver = c.read(name.at, scope.receiver)
    return meaning_of(c, name.at, symbol, receiver)


def unknown(c: Context, name: s.Name) -> CompileError:
    known = natives.names()
    for scope in c.scope.chain():
        known += [symbol.name for inner in (scope, *scope.units) for symbol in inner.symbols.values()]
        known += member_names(c.tables.helpers, scope.structure) if scope.structure else []
    hint = _HINTS.get(name.key) or did_you_mean(name.text, known)
    if library.index("pascal.crt").get(name.key):
        hint = "add: uses Crt;"
    return c.error(name.at, f"unknown name '{name.text}'", hint).about_unknown(name.text)


def meaning_of(c: Context, at: int, symbol: Symbol, receiver: t.Expr | Type | None) -> Meaning:
    if not is_visible(c, symbol):
        raise c.error(at, f"'{symbol.name}' is a {symbol.visibility} member of {symbol.owner}")
    match symbol:
        case VariableName(is_absolute=True):
            return pointee(at, c.read(at, symbol.variable))
        case VariableName():
            return c.read(at, symbol.variable)
        case ConstantName(value=t.Const() as constant):
            return t.Const(at, constant.type, constant.value)
        case ConstantName():
            return symbol.value
        case TypeName():
            return symbol.type
        case Field():
            if not isinstance(receiver, t.Expr) or receiver.type.kind == "meta":
                raise c.error(at, f"the field '{symbol.name}' needs an instance of {symbol.owner or 'the class'}")
            if symbol.overlay:
                hidden, number = symbol.overlay
                holder = t.Attribute(at, hidden.type, receiver, hidden.python)
                receiver = t.Attribute(at, hidden.type.fields[number].type, holder, f"view{number}")
            in_constructor = c.routine and c.routine.kind == "constructor" and c.routine.owner is symbol.owner
            return t.Attribute(at, symbol.type, receiver, symbol.python, symbol.readonly and not in_constructor)
        case Overloads():
            if isinstance(receiver, Type) and (own := _own_object(c, at, receiver)):
                return Routines(at, symbol.routines, own, inherited=True)
            if isinstance(receiver, Type):
                class_ = receiver.element if receiver.kind in ("meta", "helper") else receiver
                is_class = class_.kind == "class" and receiver.kind != "helper"
                receiver = class_value(at, class_) if is_class else None
            return Routines(at, symbol.routines, receiver)
        case Property():
            return Accessor(at, symbol, receiver)
    assert isinstance(symbol, Unit | Generic)
    return symbol


def _own_object(c: Context, at: int, ancestor: Type) -> t.Expr | None:
    """Turbo Pascal writes `TAncestor.Method` for `inherited Method`."""
    scope = next((scope for scope in c.scope.chain() if scope.structure), None)
    if "object" in ancestor.flags and scope and scope.receiver and ancestor in scope.receiver.type.lineage():
        return c.read(at, scope.receiver)
    return None


def member(c: Context, base: t.Expr | Type | Unit, name: s.Name) -> Meaning:
    if isinstance(base, Unit):
        symbol = base.scope.symbols.get(name.key) if base.scope else natives.find(c, name.key)
        if not symbol and not base.scope and name.key in library.UNITS:
            symbol = base  # as in System.SysUtils
        if not symbol:
            raise c.error(name.at, f"the unit has no '{name.text}'")
        return meaning_of(c, name.at, symbol, None)
    type_ = base if isinstance(base, Type) else base.type
    if "forward" in type_.flags and isinstance(base, Type):
        raise c.error(name.at, f"{type_} is not defined completely yet")
    symbol = find_member(c, type_, name.key)
    is_element = type_.kind == "enum" and symbol is (type_.parent or type_).members.get(name.key)
    if symbol and not (is_element and isinstance(base, t.Expr)):
        return meaning_of(c, name.at, symbol, base)
    return built_in_member(c, base, name)


def built_in_member(c: Context, base: t.Expr | Type, name: s.Name) -> Meaning:
    type_, at, key = base if isinstance(base, Type) else base.type, name.at, name.key
    found: Meaning | None = None
    if c.dialect.classic and (found := _pascal_helper(at, base, key)):
        return found
    if isinstance(base, Type):
        if key in ("low", "high") and type_.kind in ("enum", "static", "integer"):
            found = Routines(at, natives.function(key).routines, t.Const(at, type_, type_))
        elif key == "byname" and type_.kind == "enum":
            found = Routines(at, [containers.by_name(type_)])
    elif type_.kind == "json":
        found = json_access.member(at, base, name.text)
    elif type_.kind == "enum":
        found = _enum_member(at, base, key)
    elif type_.kind in (*ARRAYS, "map", "set"):
        # A dictionary's `Keys` and `Values` are arrays already.
        is_array = key == "toarray" and type_.kind == "dynamic" and isinstance(base, t.Call)
        found = base if is_array else containers.member(at, base, key)
    else:
        function = next((f for m, f in library.METHODS.get(type_.kind, {}).items() if m.lower() == key), None)
        if function:
            routines = natives.function(
                function, "big_integers" * (type_.kind == "big"), natives.search_order(c)
            ).routines
            found = Routines(at, routines, base)
    found = found or _pascal_helper(at, base, key)
    if found is None:
        hint = did_you_mean(name.text, member_names(c.tables.helpers, type_))
        if type_.kind == "static" and key in library.index("arrays", "array."):
            hint = f"a static array has a fixed size; declare the variable as array of {type_.element}"
        raise c.error(at, f"{type_} has no member '{name.text}'", hint)
    return found


def _pascal_helpers(type_: Type) -> dict[str, list[Builtin]]:
    """SysUtils gives plain types methods of its own."""
    if type_.kind == "variant":
        return library.index("pascal.open_arrays", "TVarRec.")
    prefixes = ["Char."] * type_.is_character + [f"{type_.kind.title()}."] if type_.kind in SCALARS else []
    listed = [library.index("pascal.string_helpers", prefix) for prefix in reversed(prefixes)]
    return {key: builtins for index in listed for key, builtins in index.items()}


def _helper_routine(builtin: Builtin) -> Routine:
    routine = signatures.routine_of(builtin)
    routine.receiver = "" if builtin.name in getattr(builtin.topic, "statics", ()) else "value"
    return routine


def _pascal_helper(at: int, base: t.Expr | Type, key: str) -> Meaning | None:
    type_ = base if isinstance(base, Type) else base.type
    if type_.kind == "integer" and key in ("minvalue", "maxvalue"):
        return t.Const(at, type_, type_.low if key == "minvalue" else type_.high)
    if not (builtins := _pascal_helpers(type_).get(key)):
        return None
    receiver = None if isinstance(base, Type) else base
    if found := signatures.property_of(builtins[0], _helper_routine):
        return Accessor(at, found, receiver)
    return Routines(at, [_helper_routine(builtin) for builtin in builtins], receiver)


def _enum_member(at: int, value: t.Expr, key: str) -> t.Expr | None:
    if key == "value":
        return retyped(value, INTEGER)
    name = native(at, STRING, core.enum_name, value.type.names, value)
    return {"name": name, "qualifiedname": t.Concat(at, STRING, [literal(at, f"{value.type}."), name])}.get(key)


def member_symbols(helpers: list[Type], type_: Type) -> Iterator[tuple[str, Symbol]]:
    """Every member that can follow a dot, nearest first."""
    owner = type_.element if type_.kind == "meta" else type_
    for holder in (*helpers_for(helpers, type_), *owner.lineage()):
        yield from ((symbol.name, symbol) for key, symbol in holder.members.items() if key == symbol.name.lower())
    for name, function in library.METHODS.get(type_.kind, {}).items():
        yield name, natives.function(function, "big_integers" * (type_.kind == "big"))
    for routine in json_access.methods() if type_.kind == "json" else containers.methods(type_):
        for name in (routine.name, *(routine.builtin.aliases if routine.builtin else ())):
            yield name, Overloads(name, [routine])
    for builtins in _pascal_helpers(type_).values():
        yield builtins[0].name, Overloads(builtins[0].name, [_helper_routine(builtins[0])])
    if type_.kind == "enum":
        yield from ((name, Field(name, STRING, "")) for name in ("Name", "QualifiedName"))
        yield "Value", Field("Value", INTEGER, "")


def member_names(helpers: list[Type], type_: Type) -> list[str]:
    return [name for name, _ in member_symbols(helpers, type_)]


def inherited(c: Context, node: s.Inherited) -> Meaning:
    scope = next((scope for scope in c.scope.chain() if scope.structure), None)
    if not (c.routine and scope and scope.structure):
        raise c.error(node.at, "'inherited' belongs in a method")
    name, owner = node.name or s.Name(node.at, c.routine.name), scope.structure
    ancestor = owner.element if owner.kind == "helper" else owner.parent
    receiver = c.read(node.at, scope.receiver) if scope.receiver else ancestor
    symbol = ancestor and inheritance.own_member(ancestor, name.key)
    if not symbol and owner.kind == "helper" and receiver:
        return built_in_member(c, receiver, name)
    if not symbol and c.dialect.classic and not node.name:
        return nothing(node.at, [])
    if not symbol:
        raise c.error(name.at, f"no ancestor has a member '{name.text}'")
    meaning = meaning_of(c, name.at, symbol, receiver)
    if isinstance(meaning, Routines):
        meaning.inherited = True
    return meaning
