"""The builtins whose code depends on the types of their arguments."""

from collections.abc import Callable

from quintet.builtins.dwscript import arrays, core, short_strings, text, values
from quintet.builtins.dwscript.conversions import rounded, to_text
from quintet.builtins.dwscript.types import (
    ARRAYS,
    BOOLEAN,
    BYTE,
    CHAR,
    INTEGER,
    REFERENCES,
    STRING,
    VARIANT,
    VARIANTS,
    VOID,
    WORD,
    Type,
    same,
)
from quintet.builtins.dwscript.values import EXCEPTION
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.builtin_calls import inlining
from quintet.interpreter.dwscript.checker.names import members, natives, signatures
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, TypeName, Unit
from quintet.interpreter.dwscript.checker.values import (
    conversions,
    invocation,
    operands,
    operations,
    ordinals,
    places,
    pointers,
    sized,
)
from quintet.interpreter.dwscript.nodes import (
    concat,
    default,
    effect,
    literal,
    native,
    negated,
    nothing,
    owned,
    retyped,
)

_TEXT = ("write", "writeln", "read", "readln", "str", "val", "writestr", "readstr")


def expands(routine: Routine) -> bool:
    builtin = routine.builtin
    if not builtin or routine.receiver:
        return False
    takes_any_type = builtin.topic.title == "JSON" and builtin.parameters and builtin.parameters[0].type == "any"
    return (
        builtin.function is core.by_compiler or bool(takes_any_type) or builtin.name in ("Print", "PrintLn", "ReadLn")
    )


def expand(c: Context, at: int, routine: Routine, arguments: list[s.Node]) -> t.Expr:
    assert routine.builtin
    name = routine.builtin.name.lower()
    if routine.builtin.topic.title == "JSON":
        return _with_its_type(c, at, routine, arguments)
    if name in _EXPANSIONS:
        return _EXPANSIONS[name](c, at, name, arguments)
    if name in _TEXT:
        from quintet.interpreter.dwscript.checker.builtin_calls import input_output

        return input_output.expand(c, at, name, arguments)
    from quintet.interpreter.dwscript.checker.builtin_calls import allocation

    return allocation.EXPANSIONS[name](c, at, name, arguments)


def _with_its_type(c: Context, at: int, routine: Routine, arguments: list[s.Node]) -> t.Expr:
    value = operands.operand(c, arguments[0])
    pairs = zip(arguments[1:], routine.type.parameters[1:], strict=False)
    rest = [operands.converted(c, node, parameter.type) for node, parameter in pairs]
    return t.Call(
        at, routine.type.element, invocation.code(c, at, routine), [value, t.Const(at, VOID, value.type), *rest]
    )


def _print(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    pieces = [_printed(c, node) for node in arguments] + [literal(at, "\n")] * (name == "println")
    return native(at, VOID, c.session.host.console.write, concat(at, pieces or [literal(at, "")]))


def _type_or_value(c: Context, node: s.Node) -> t.Expr | Type:
    meaning = c.parts.resolve(c, node)
    return meaning if isinstance(meaning, Type) else operands.called(c, meaning, node.at)


def _size_of(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    subject = _type_or_value(c, arguments[0])
    type_ = subject if isinstance(subject, Type) else subject.type
    if not (c.dialect.classic or type_.width != 8):
        return literal(at, values.cells(type_))
    from quintet.builtins.dwscript.pascal.layout import size_of

    if "open" in type_.flags:
        return t.Binary(at, INTEGER, "*", native(at, INTEGER, len, subject), literal(at, size_of(type_.element)))
    return literal(at, size_of(type_))


def _about_the_program(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    faults = c.session.faults
    if name == "currentstacktrace":
        return native(at, STRING, faults.calls)
    if name == "exceptobject":
        return native(at, EXCEPTION, faults.current_classic if c.dialect.is_program else faults.current)
    return native(at, signatures.LOCATION, faults.location, signatures.LOCATION.runtime, name.startswith("caller"))


def _about_a_name(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    node = arguments[0]
    is_bare = c.dialect.classic and isinstance(node, s.Name)
    wanted = node.text if is_bare and isinstance(node, s.Name) else constants.known(operands.converted(c, node, STRING))
    if wanted is None:
        raise c.error(node.at, "a constant is expected here")
    return literal(at, _is_declared(c, wanted) if name == "declared" else wanted.lower() in c.tables.defines)


def _printed(c: Context, node: s.Node) -> t.Expr:
    value = operands.operand(c, node)
    if value.type.kind in (*ARRAYS, "meta"):
        return native(node.at, STRING, to_text, value)
    return inlining.text_of(value) or native(node.at, STRING, to_text, conversions.convert(c, value, VARIANT))


def measure(c: Context, at: int, name: str, subject: t.Expr | Type) -> t.Expr:
    """`Length`, `Low` or `High`."""
    type_ = subject if isinstance(subject, Type) else subject.type
    if type_.kind == "static" and name == "length":
        return t.Const(at, signatures.TYPES["sizeint"] if c.dialect.classic else INTEGER, type_.size)
    if name != "length" and (type_.kind in ("static", "set") or type_.is_ordinal or "short" in type_.flags):
        bounded = type_.element if type_.kind == "set" else type_
        index = INTEGER if "short" in type_.flags else bounded.key or bounded
        return ordinals.from_number(literal(at, bounded.low if name == "low" else bounded.high), index)
    if isinstance(subject, t.Expr):
        if type_.kind in VARIANTS:
            subject, type_ = conversions.convert(c, subject, STRING), STRING
        if type_.kind in (*ARRAYS, "string") or (type_.kind, name) == ("map", "length"):
            if name == "low":
                return literal(at, int(type_.kind == "string"))
            length = native(at, INTEGER, len, subject)
            is_length = name == "length" or type_.kind == "string"
            return length if is_length else t.Binary(at, INTEGER, "-", length, literal(at, 1))
    raise c.error(at, f"{type_} has no {name.title()}")


def _step(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    body: t.Body = []
    subject = operands.expression(c, arguments[0])
    type_, changes = subject.type, name in ("inc", "dec")
    if type_.kind == "pointer" or pointers.is_to_characters(type_):
        raise pointers.arithmetic_refused(c, at)
    subject = places.steady_place(c, subject, body) if changes else subject
    if changes and type_.kind == "record" and (changed := operations.overloaded(c, at, name, [subject], 1)):
        return nothing(at, body + places.store(c, at, subject, changed))
    is_numbered = type_.is_ordinal or type_.kind == "string"
    whole = ordinals.number_of(subject) if is_numbered else conversions.convert(c, subject, INTEGER)
    step = operands.converted(c, arguments[1], INTEGER) if arguments[1:] else literal(at, 1)
    result = operations.built_in(c, at, "+" if name in ("inc", "succ") else "-", whole, step)
    assert result
    if is_numbered and type_.kind != "integer":
        result = ordinals.from_number(sized.wrapped(result, BYTE) if type_ is CHAR else result, type_)
    if not changes:
        return result
    body += places.store(c, at, subject, conversions.convert(c, result, type_))
    return t.Effect(at, type_, body, places.again(c, subject))


def _set_length(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    subject = operands.expression(c, arguments[0])
    counts = [operands.converted(c, node, INTEGER) for node in arguments[1:]]
    type_, body = subject.type, t.Body()
    inner = type_
    for count in counts:
        if inner.kind != "dynamic" and not (inner.kind == "string" and len(counts) == 1):
            raise c.error(
                subject.at if inner is type_ else count.at, f"expected a dynamic array or a string, found {inner}"
            )
        inner = inner.element
    if type_.kind == "string":
        subject = places.steady_place(c, subject, body)
        resize = short_strings.resized if c.dialect.has_room(type_) else text.resized
        resized = conversions.convert(c, native(at, STRING, resize, subject, *counts), type_)
        return nothing(at, body + places.store(c, at, subject, resized))
    places.mark_changed(c, subject)
    if c.dialect.classic and "open" not in type_.flags:
        # Free Pascal first gives the variable an array of its own.
        subject = places.steady_place(c, subject, body)
        copy = native(at, type_, values.copy_items, subject, type_.element)
        body += places.store(c, at, subject, t.Choose(at, type_, t.Unshared(at, BOOLEAN, subject), subject, copy))
    return effect(body, native(at, VOID, arrays.set_length, type_.element, subject, *counts))


def change_set(c: Context, at: int, name: str, place: t.Expr, item: s.Node) -> t.Expr:
    if place.type.kind != "set":
        raise c.error(place.at, f"expected a set, found {place.type}")
    body: list[t.Statement] = []
    place = places.steady_place(c, place, body)
    bit = ordinals.set_bit(operands.converted(c, item, place.type.element), place.type)
    operator, mask = ("|", bit) if name == "include" else ("&", t.Unary(at, place.type, "~", bit))
    body += places.store(c, at, place, t.Binary(at, place.type, operator, place, mask))
    return nothing(at, body)


def _change_set(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    return change_set(c, at, name, operands.expression(c, arguments[0]), arguments[1])


def _swap(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    if len(arguments) == 1:
        return _swapped_halves(c, at, operands.operand(c, arguments[0]))
    body: list[t.Statement] = []
    first, second = (places.steady_place(c, operands.expression(c, node), body, frozen=True) for node in arguments)
    if not same(first.type, second.type):
        raise c.error(second.at, f"expected {first.type}, found {second.type}")
    kept = c.held(owned(first), body)
    body += [*places.store(c, at, first, second), *places.store(c, at, second, kept)]
    return nothing(at, body)


def _swapped_halves(c: Context, at: int, value: t.Expr) -> t.Expr:
    if value.type.kind != "integer" or not c.dialect.classic:
        raise c.error(at, "too few arguments for Swap")
    type_ = WORD if value.type.width == 1 else value.type
    return sized.wrapped(native(at, INTEGER, core.swapped_halves, value, 4 * type_.width), type_)


def _assert(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    test = operands.converted(c, arguments[0], BOOLEAN)
    if c.dialect.is_program and not c.dialect.is_on("c", at):
        return nothing(at, [])
    detail: list[t.Expr] = [literal(at, "")]
    if arguments[1:]:
        detail = [literal(at, " : "), operands.converted(c, arguments[1], STRING)]
    failure = native(at, VOID, core.assertion_failed, "Assertion failed", concat(at, detail))
    return t.Choose(at, VOID, negated(test), failure, t.Const(at, VOID, None))


def _assigned(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    value = operands.expression(c, arguments[0])
    if value.type.kind in ("dynamic", "map"):
        return native(at, BOOLEAN, bool, value)
    if value.type.kind not in (*REFERENCES, "nil"):
        raise c.error(value.at, f"{value.type} is no reference")
    return t.Binary(at, BOOLEAN, "is not", value, t.Const(at, value.type, None))


def _ord(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    value = operands.operand(c, arguments[0])
    kind = value.type.kind
    if value.type.is_ordinal or (kind == "string" and isinstance(value, t.Item) and value.base.type.kind == "string"):
        number = ordinals.number_of(value)
        return retyped(number, INTEGER) if "subrange" in value.type.flags else number
    if kind not in ("string", "float", *VARIANTS):
        raise c.error(value.at, f"{value.type} has no ordinal value")
    return native(at, INTEGER, rounded if kind == "float" else core.ordinal, value)


def _is_declared(c: Context, path: str) -> bool:
    first, *rest = path.lower().split(".")
    found = members.find_symbol(c, first)
    symbol = found[0] if found else None
    for key in rest:
        if isinstance(symbol, Unit):
            symbol = symbol.scope.symbols.get(key) if symbol.scope else natives.find(c, key)
        else:
            symbol = members.find_member(c, symbol.type, key) if isinstance(symbol, TypeName) else None
    return symbol is not None


_EXPANSIONS: dict[str, Callable[[Context, int, str, list[s.Node]], t.Expr]] = {
    **dict.fromkeys(("print", "println"), _print),
    **dict.fromkeys(
        ("length", "low", "high"), lambda c, at, name, nodes: measure(c, at, name, _type_or_value(c, nodes[0]))
    ),
    **dict.fromkeys(("inc", "dec", "succ", "pred"), _step),
    **dict.fromkeys(("include", "exclude"), _change_set),
    **dict.fromkeys(("declared", "defined"), _about_a_name),
    **dict.fromkeys(("currentstacktrace", "exceptobject"), _about_the_program),
    **dict.fromkeys(("currentsourcecodelocation", "callersourcecodelocation"), _about_the_program),
    "default": lambda c, at, name, nodes: default(at, operands.named_type(c, nodes[0])),
    "sizeof": _size_of,
    "setlength": _set_length,
    "swap": _swap,
    "assert": _assert,
    "assigned": _assigned,
    "ord": _ord,
}
