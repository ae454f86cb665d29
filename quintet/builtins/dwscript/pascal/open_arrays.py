"""`TVarRec`: the elements of an array of const, which are Variants with Pascal's names for what they hold."""

from functools import partial

from quintet.builtins.dwscript import cells, conversions, operators
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.types import LONG_INT
from quintet.builtins.dwscript.values import Instance
from quintet.builtins.registry.declarations import Topic

kinds = Topic("Kinds of TVarRec")
_KINDS = {
    "Integer": 0, "Boolean": 1, "Char": 2, "Extended": 3, "String": 4, "Pointer": 5, "PChar": 6, "Object": 7,
    "Class": 8,
    "WideChar": 9, "PWideChar": 10, "AnsiString": 11, "Currency": 12, "Variant": 13, "Interface": 14, "WideString": 15,
    "Int64": 16, "QWord": 17, "UnicodeString": 18,
}  # fmt: skip
for _name, _code in _KINDS.items():
    kinds.constant(f"vt{_name}", _code, "A `VType` of an element of an array of const.")


def _kind_of(value: object) -> int:
    match value:
        case bool():
            return _KINDS["Boolean"]
        case int():
            return _KINDS["Integer" if LONG_INT.low <= value <= LONG_INT.high else "Int64"]
        case str():
            return _KINDS["Char" if len(value) == 1 else "AnsiString"]
    return next(
        (
            _KINDS[name]
            for class_, name in ((float, "Extended"), (Instance, "Object"), (type, "Class"))
            if isinstance(value, class_)
        ),
        _KINDS["Pointer"],
    )


element = Class("TVarRec", object, setup="procedure Show(const a: array of const); begin WriteLn(a[0].VType) end;")
element("VType() -> Byte", "What an element of an array of const holds.", "Show([True])", "1")(_kind_of)
for _name, _gives, _literal, _read in (
    ("VInteger", "LongInt", "7", lambda value: operators.narrowed(conversions.to_integer(value), *LONG_INT.limits)),
    ("VBoolean", "Boolean", "TRUE", conversions.to_boolean),
    ("VChar", "Char", "7", lambda value: conversions.to_text(value)[:1] or "\0"),
    ("VAnsiString", "String", "7", conversions.to_text),
    ("VWideChar", "Char", "7", lambda value: conversions.to_text(value)[:1] or "\0"),
    ("VUnicodeString", "String", "7", conversions.to_text),
    ("VWideString", "String", "7", conversions.to_text),
    ("VPChar", "PChar", "7", conversions.to_text),
):
    element(f"{_name}() -> {_gives}", "Its value.", f"var v: Variant := 7; Write(v.{_name})", _literal)(_read)
for _name, _gives, _literal, _convert in (
    ("VExtended", "PExtended", " 7.0E+0000", conversions.to_float),
    ("VInt64", "PInt64", "         7", conversions.to_integer),
    ("VQWord", "PQWord", "         7", conversions.to_integer),
    ("VCurrency", "PCurrency", " 7.000E+00", conversions.to_float),
    ("VString", "PString", "         7", conversions.to_text),
):
    element(
        f"{_name}() -> {_gives}", "A pointer to its value.", f"var v: Variant := 7; Write(v.{_name}^:10)", _literal
    )(partial(lambda read, value: cells.Cell(read(value)), _convert))
element("VObject() -> TObject", "Its object.", "var v: Variant := TObject.Create; v.VObject.ClassName", "'TObject'")(
    lambda value: value if isinstance(value, Instance) else None
)
element("VClass() -> TClass", "Its class.", "var v: Variant := 7; v.VClass", "nil")(
    lambda value: value if isinstance(value, type) else None
)
element("VPointer() -> Pointer", "Its pointer.", "var v: Variant; v.VPointer = nil", "True")(
    lambda value: value if isinstance(value, cells.Cell) else None
)
TOPICS = (kinds, element)
