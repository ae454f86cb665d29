"""What names stand for, and the scopes that hold them."""

from collections.abc import Iterator
from typing import Any

from quintet.builtins.dwscript.types import Type
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.parser.expressions import Notation
from quintet.interpreter.dwscript.tree import Expr, Function, Statement, Variable
from quintet.records import Record, field


class Symbol(Record):
    name: str
    owner: Type | None = field(default=None, init=False)  # of a member
    visibility: str = field(default="public", init=False)
    unit: object = field(default=None, init=False)  # everything in one unit sees its private members


class VariableName(Symbol):
    variable: Variable
    is_absolute: bool = False  # the variable points to what the name means


class ConstantName(Symbol):
    value: Expr


class TypeName(Symbol):
    type: Type


class Field(Symbol):
    type: Type
    python: str
    initial: Expr | None = None
    readonly: bool = False
    overlay: "tuple[Field, int] | None" = None  # the hidden field that holds it, and its variant there


class Routine(Symbol):
    type: Type
    at: int = 0
    python: str = ""
    kind: str = "procedure"  # or "constructor" or "destructor"
    receiver: str = ""  # its hidden first argument: "value", "class" or none
    slot: str = ""  # the attribute through which a virtual or interface method is called
    flags: set[str] = field(factory=set)  # its directives, "class" and "variadic"
    symbol: str = ""  # of an operator that has a body
    builtin: Builtin | None = None
    context: object = None  # for a contextual builtin
    native: Any = None
    defined: bool = False
    overridden: "Routine | None" = None
    home: "Scope | None" = None
    parent: Function | None = None  # of a nested routine
    slots: list[tuple[Type, str]] = field(factory=list)  # to be filled once it has a body
    contracts: list[tuple[str, s.Routine, list[str]]] = field(factory=list)  # its own and the inherited ones


class Overloads(Symbol):
    routines: list[Routine]


class Property(Symbol):
    type: Type
    parameters: list[Any]
    reader: Symbol | None = None
    writer: Symbol | None = None
    index: Expr | None = None
    flags: set[str] = field(factory=set)


class Generic(Symbol):
    """A generic type or routine, which is checked anew for each list of type arguments."""

    declaration: s.TypeDeclaration | s.Routine
    home: "Scope"


class Scope(Record):
    parent: "Scope | None" = None
    symbols: dict[str, Symbol] = field(factory=dict)
    structure: Type | None = None  # whose members are in scope
    opened: Type | None = None  # whose members a `with` has put in scope
    receiver: Variable | None = None  # `Self`, or the subject of the `with`
    result_name: str = ""  # the name that also stands for the result of `function`
    units: list["Scope"] = field(factory=list)
    function: Function | None = None  # whose outermost scope this is
    unit: object = None  # whose outermost scope this is
    within: str = ""  # "loop", "try", "except" or "finally"
    olds: list[Statement] | None = None  # in a postcondition: what to compute when the routine starts

    def chain(self) -> Iterator["Scope"]:
        scope: Scope | None = self
        while scope:
            yield scope
            scope = scope.parent


class Unit(Symbol):
    scope: Scope | None  # None for the builtins


class Tables(Record):
    """What applies to a whole session, whatever scope declared it."""

    helpers: list[Type] = field(factory=list)
    operators: dict[str, tuple[Routine, ...]] = field(factory=dict)
    instances: list[tuple[Generic, list[Type], Any]] = field(factory=list)
    generic_methods: list[tuple[Generic, s.Routine]] = field(factory=list)
    notation: Notation = field(factory=Notation)
    built_in_units: list[str] = field(factory=list)  # that `uses` has named
    open_pointers: list[tuple[str, Type]] = field(factory=list)  # whose targets may yet be declared
    defines: set[str] = field(factory=lambda: {"dwscript", "quintet"})
    has_destructors: bool = False
    calls_python: bool = False  # a function from `Session.define` may run an entry within an entry

    def copy(self) -> "Tables":
        copies: list[Any] = [value if isinstance(value, bool) else value.copy() for value in vars(self).values()]
        return Tables(*copies)


class Routines(Record):
    """A routine's name in an expression, before it is known whether it is called."""

    at: int
    routines: list[Routine]
    receiver: Expr | None = None
    inherited: bool = False


class Accessor(Record):
    """A property in an expression, before it is known whether it is read or written."""

    at: int
    property: Property
    receiver: Expr | Type | None  # None for a variable of the library
    indexes: list[Expr] | None = None


class Address(Record):
    """A function that is meant as a value, and so is never called implicitly."""

    value: Expr


Meaning = Expr | Type | Routines | Accessor | Address | Unit | Generic


Bodies = list[tuple[Routine, s.Routine]]  # checked once all members are known
