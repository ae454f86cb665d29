"""Pascal's `Write` and `Read` and their kin, each of whose arguments is written or read by its type."""

from quintet.builtins.dwscript import core
from quintet.builtins.dwscript.conversions import to_text
from quintet.builtins.dwscript.pascal import reals, text_io
from quintet.builtins.dwscript.types import CHAR, FLOAT, INTEGER, STRING, VOID, Type
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.values import conversions, operands, places
from quintet.interpreter.dwscript.nodes import concat, literal, method, native, nothing, subexpressions


def expand(c: Context, at: int, name: str, arguments: list[s.Node]) -> t.Expr:
    body: t.Body = []
    if name in ("str", "writestr"):
        target, items = (arguments[1], arguments[:1]) if name == "str" else (arguments[0], arguments[1:])
        place = operands.expression(c, target)
        joined = concat(at, [_text_of(c, node) for node in items] or [literal(at, "")])
        return nothing(at, places.store(c, at, place, conversions.convert(c, joined, place.type)))
    if name == "val":
        return _val(c, at, arguments)
    if name == "readstr":
        file = c.held(native(at, VOID, text_io.TextFile.over, operands.converted(c, arguments[0], STRING)), body)
        return nothing(at, body + _reads(c, file, arguments[1:]))
    c.dialect.has_written = c.dialect.has_written or name.startswith("write")
    file, arguments = _file_and_rest(c, at, name, arguments, body)
    if "file" in file.type.flags and file.type.element:
        return nothing(at, body + _records(c, at, name, file, arguments))
    if name.startswith("write"):
        return nothing(at, body + _writes(c, at, file, arguments, ends_line=name == "writeln"))
    body += _reads(c, file, arguments)
    if name == "read":
        return nothing(at, body)
    line = method(at, STRING, file, "read_line")
    return nothing(at, [*body, t.Do(at, line)]) if body or arguments else line


def _file_and_rest(
    c: Context, at: int, name: str, arguments: list[s.Node], body: t.Body
) -> tuple[t.Expr, list[s.Node]]:
    if arguments and not isinstance(arguments[0], s.Padded):
        first = c.parts.resolve(c, arguments[0])
        value = operands.value(c, first, None, arguments[0].at)
        if value.type.runtime and issubclass(value.type.runtime, text_io.FileVariable):
            return c.steady(value, body), arguments[1:]
        arguments = [s.Checked(arguments[0].at, first), *arguments[1:]]
    files = text_io.standard_files(c.session.host)
    return t.Const(at, VOID, files.output if name.startswith("write") else files.input), arguments


def _writes(c: Context, at: int, file: t.Expr, arguments: list[s.Node], *, ends_line: bool) -> t.Body:
    """Pascal writes each argument in turn, so what comes before one that may print or fail is written first."""
    groups: list[list[t.Expr]] = [[]]
    for node in arguments:
        piece = _text_of(c, node)
        if groups[-1] and not _is_quiet(piece):
            groups.append([])
        groups[-1].append(piece)
    groups[-1] += [literal(at, "\n")] * ends_line
    texts = [concat(at, group) for group in groups if group]
    if c.dialect.is_program and c.dialect.has_byte_codes:
        texts = [native(at, STRING, text_io.with_bytes_decoded, text) for text in texts]
    return [t.Do(at, method(at, VOID, file, "write", text)) for text in texts]


def _is_quiet(value: t.Expr) -> bool:
    match value:
        case t.Call(function=t.Const(value=function)) if function in (reals.real_text, len, ord, chr):
            pass
        case t.Call() | t.Effect() | t.Item() | t.Pointee():
            return False
        case t.Narrow() if value.failure:
            return False
        case t.Attribute() if value.base.type.kind != "record":
            return False
        case t.Binary(operator="/" | "%" | "/ or raise" | "//" | "floor %"):
            return False
    return all(map(_is_quiet, subexpressions(value)))


def _text_of(c: Context, node: s.Node) -> t.Expr:
    at, width, decimals = node.at, None, None
    if isinstance(node, s.Padded):
        width = operands.converted(c, node.width, INTEGER)
        decimals = operands.converted(c, node.decimals, INTEGER) if node.decimals else None
        node = node.value
    value = operands.operand(c, node)
    type_, is_standard = value.type, c.dialect.is_standard
    if decimals and type_.kind != "float":
        raise c.error(decimals.at, f"only a real number has decimals, and this is {type_}")
    if type_.kind == "float":
        c.dialect.shows_all_digits = c.dialect.shows_all_digits or _shows_all_digits(type_, width, decimals)
        text: t.Expr = native(at, STRING, reals.real_text, value, reals.style_of(type_), width, decimals)
        return method(at, STRING, text, "replace", literal(at, "E"), literal(at, "e")) if is_standard else text
    text = _plain_text(c, value)
    if is_standard and type_.kind != "enum":
        return native(at, STRING, text_io.in_standard_field, text, type_.kind, width)
    if not width:
        return text
    if isinstance(width, t.Const) and 0 < width.value < 1_000:
        inner = text.value if isinstance(text, t.Formatted) else text
        return t.Formatted(at, STRING, inner, f"{'<' if type_.kind == 'enum' else '>'}{width.value}")
    return native(at, STRING, text_io.padded, text, width, type_.kind == "enum")


def _shows_all_digits(type_: Type, width: t.Expr | None, decimals: t.Expr | None) -> bool:
    if type_.width < 8 or "currency" in type_.flags:
        return False
    if not decimals:
        return not width or (constants.known(width) or 0) > reals.REVEALING_DECIMALS + 7
    count = constants.known(decimals)
    return count is None or count >= reals.REVEALING_DECIMALS or (count == 0 and type_.width == 10)


def _plain_text(c: Context, value: t.Expr) -> t.Expr:
    at, type_ = value.at, value.type
    match type_.kind:
        case "integer":
            return t.Formatted(at, STRING, value)
        case "boolean":
            return t.Choose(at, STRING, value, literal(at, "TRUE"), literal(at, "FALSE"))
        case "enum":
            return native(at, STRING, core.enum_name, type_.names, value)
        case "big":
            return native(at, STRING, to_text, value)
    if found := conversions.conversion(c, value, STRING):
        return found.value
    raise c.error(at, f"{type_} cannot be written", "write its parts one by one")


def _reads(c: Context, file: t.Expr, arguments: list[s.Node]) -> t.Body:
    body: t.Body = []
    for node in arguments:
        place = operands.expression(c, node)
        at, type_ = node.at, place.type
        if type_.kind in ("integer", "float", "enum"):
            value = method(at, _widest(type_), file, "read_value", t.Const(at, VOID, type_))
        elif type_.is_character:
            value = method(at, CHAR, file, "read_character")
        elif type_.kind == "string" or (type_.kind == "static" and type_.element.is_character):
            most = type_.size - (type_.kind == "string") if type_.size > 0 else None
            value = method(at, STRING, file, "read_text", t.Const(at, VOID, most))
        else:
            raise c.error(at, f"{type_} cannot be read")
        body += places.store(c, at, place, conversions.convert(c, value, type_))
    return body


def _widest(type_: Type) -> Type:
    return type_ if type_.kind == "enum" else {"integer": INTEGER, "float": FLOAT}[type_.kind]


def _records(c: Context, at: int, name: str, file: t.Expr, arguments: list[s.Node]) -> t.Body:
    """Reading or writing a `file of T`."""
    if name.endswith("ln"):
        raise c.error(at, "only a text file has lines")
    c.output.treats_bytes = True
    element, body = file.type.element, t.Body()
    for node in arguments:
        if name == "write":
            body.append(t.Do(at, method(at, VOID, file, "write_record", operands.converted(c, node, element))))
        else:
            place = operands.expression(c, node)
            body += places.store(
                c, at, place, conversions.convert(c, method(at, element, file, "read_record"), place.type)
            )
    return body


def _val(c: Context, at: int, arguments: list[s.Node]) -> t.Expr:
    source, *targets = operands.converted(c, arguments[0], STRING), *(operands.expression(c, n) for n in arguments[1:])
    type_, body = targets[0].type, t.Body()
    if type_.kind not in ("integer", "float", "enum"):
        raise c.error(targets[0].at, f"Val cannot read {type_}")
    pair = c.held(native(at, VOID, text_io.value_and_fault, source, type_), body)
    for position, (place, read) in enumerate(zip(targets, (_widest(type_), INTEGER), strict=False)):
        body += places.store(
            c, at, place, conversions.convert(c, t.Item(at, read, pair, literal(at, position)), place.type)
        )
    return nothing(at, body)
