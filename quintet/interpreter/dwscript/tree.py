"""The checked tree: what the checker hands the compiler. Every name is resolved and every conversion explicit."""

from collections.abc import Callable
from typing import Any

from quintet.builtins.dwscript.types import Type
from quintet.interpreter.codegen.ranges import Range
from quintet.records import Record, field

COPY = 1 << 40  # an offset's multiple of this numbers the inlined call that the node belongs to


class Function(Record):
    at: int
    name: str  # as call stacks show it
    python: str
    parent: "Function | None" = None  # None for the entry itself
    parameters: list["Variable"] = field(factory=list)
    result: "Variable | None" = None
    opening: list["Statement"] = field(factory=list)
    body: list["Statement"] = field(factory=list)
    closing: list["Statement"] = field(factory=list)  # runs after the body, even after `Exit`
    nested: list["Function"] = field(factory=list)
    exits_through_finally: bool = False
    infers_result: bool = False
    has_labels: bool = False
    disturbs: bool = False  # may change a record or an array that its caller holds


class Variable(Record):
    name: str
    type: Type
    python: str
    owner: Function | None = None  # None for a temporary, and for a variable at the top level
    mode: str = ""  # "var", "const" or "lazy" as for parameters, or "self"
    is_top: bool = False
    shared: bool = False  # used by a function other than its owner
    boxed: bool = False  # passed as a `var` argument
    changed: bool = False  # in part: a field or an element
    pinned: bool = False  # a record or static array that something refers into
    constant: "Expr | None" = None  # the value of a constant array or record


class Expr(Record):
    at: int
    type: Type
    range: Range | None = field(default=None, init=False)  # once analysed; a string's is that of its length


class Const(Expr):
    value: Any


class Read(Expr):
    variable: Variable


class Bound(Const):
    """A builtin that reaches outside the program, so that a call of it is never a constant."""


class Code(Expr):
    """A generated function."""

    python: str


class Attribute(Expr):
    base: Expr
    name: str
    readonly: bool = False


class Item(Expr):
    """An element of an array or a character of a string."""

    base: Expr
    index: Expr
    low: int = 0
    is_terminated: bool = False  # a classic string, with its length before its characters and #0 after them
    has_room: bool = False  # such a string is short, and can be read past its end
    is_before_end: bool | None = field(default=None, init=False)  # of such a string's index, once analysed


class Lookup(Expr):
    """An element of an associative array."""

    base: Expr
    key: Expr
    creates: bool = False


class Call(Expr):
    function: Expr
    arguments: list[Expr]


class Reference(Expr):
    """A `var` argument. It is passed as two values, a holder and a key, so that `holder[key]` is the place.

    A record or static array needs none: it is passed as it is, and assignments copy into it.
    """

    place: Expr


class Binary(Expr):
    """`operator` is Python's, or `>>>`. The operands have the same type, and arithmetic follows that type's rules."""

    operator: str
    left: Expr
    right: Expr


class Unary(Expr):
    operator: str
    operand: Expr


class Pointee(Unary):
    """The record or static array behind a pointer. Such a pointer is that very object."""


class Recast(Unary):
    """A cast of a place, which classic Pascal can assign to. `anew` casts another place so, and `back` undoes it."""

    original: Expr
    anew: Callable[[Expr], Expr]
    back: Callable[[Expr], Expr]


class Narrow(Expr):
    """An integer brought within the limits of its type: by wrapping around, or with `failure` if it is outside."""

    value: Expr
    failure: Callable[[int], object] | None = None


class Unshared(Expr):
    """Whether nothing but this place holds its dynamic array."""

    place: Expr


class Choose(Expr):
    test: Expr
    then: Expr
    otherwise: Expr


class Items(Expr):
    """A new array. A literal keeps its `parts` as written, so that it can still become another array or a set."""

    items: list[Expr]
    parts: list[Expr] | None = None


class Concat(Expr):
    parts: list[Expr]


class Formatted(Expr):
    """Text made by a Python format specification."""

    value: Expr
    specification: str = ""


class Effect(Expr):
    """Assignments and calls, then a value."""

    body: list["Statement"]
    value: Expr


class Statement(Record):
    at: int


class Assign(Statement):
    place: Expr
    value: Expr
    declares: bool = False  # it gives a variable or a field its first value


class Overwrite(Assign):
    """Assigns a record or static array, which the compiler copies: into the old one, if something refers into that."""


class Do(Statement):
    value: Expr


class If(Statement):
    test: Expr
    then: list[Statement]
    otherwise: list[Statement] = field(factory=list)


class While(Statement):
    test: Expr
    body: list[Statement]

    @property
    def is_endless(self) -> bool:
        return isinstance(self.test, Const) and self.test.value is True


class Repeat(Statement):
    body: list[Statement]
    test: Expr


class Count(Statement):
    variable: Variable
    start: Expr
    stop: Expr
    step: Expr | None
    downward: bool
    body: list[Statement]


class Each(Statement):
    variable: Variable
    items: Expr
    body: list[Statement]


class Except(Statement):
    body: list[Statement]
    handler: list[Statement]


class Finally(Statement):
    body: list[Statement]
    closing: list[Statement]


class Raise(Statement):
    exception: Expr | None = None  # a Python exception


class Jump(Statement):
    kind: str  # "break", "continue" or "exit"


class Label(Statement):
    """Labels and gotos last only until their routine is checked, and then become loops."""

    name: str


class Goto(Statement):
    name: str


Body = list[Statement]


class Entry(Record):
    """A whole checked entry."""

    main: Function
    final: bool  # no entry will follow
    variables: list[Variable] = field(factory=list)  # those that it declares at the top level
    lasting: set[Variable] = field(factory=set)  # those of them that later entries can name
    bindings: Body = field(factory=list)  # of methods to their classes; they run first
    statics: Body = field(factory=list)  # constants and class variables; they run next
    pinned: list[Type] = field(factory=list)  # records and static arrays that something refers into
    structures: list[Type] = field(factory=list)  # that it declares
    has_destructors: bool = False
    is_classic: bool = False
    repeats: bool = False  # it has a loop or a routine, so optimising it can pay
    is_whole: bool = False  # it is final, and no entry came before it
    treats_bytes: bool = False  # the library may make or change records as bytes
    has_views: bool = False  # a store may change a variable of any other type
