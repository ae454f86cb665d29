"""The syntax tree. A type's name parses as an expression does; the checker tells the two apart."""

from typing import Any

from quintet.records import Record, field


class Node(Record):
    at: int


class Name(Node):
    text: str

    @property
    def key(self) -> str:
        return self.text.lower()


class Literal(Node):
    value: Any
    text: str = ""  # as it was written


class Member(Node):
    base: Node
    name: Name


class Index(Node):
    base: Node
    indexes: list[Node]
    ends: list[int]  # the comma or bracket after each index, where a bounds error points


class Call(Node):
    callee: Node
    arguments: list[Node]


class Specialised(Node):
    generic: Node
    arguments: list[Node]


class Dereference(Node):
    pointer: Node


class Padded(Node):
    """`value:width:decimals`, in an argument of `Write` or `Str`."""

    value: Node
    width: Node
    decimals: Node | None


class Unary(Node):
    operator: str
    operand: Node


class Binary(Node):
    operator: str
    left: Node
    right: Node


class Span(Node):
    low: Node
    high: Node


class ArrayLiteral(Node):
    items: list[Node]


class RecordLiteral(Node):
    fields: list[tuple[Name, Node]]


class Conditional(Node):
    test: Node
    then: Node
    otherwise: Node | None


class New(Node):
    target: Node
    arguments: list[Node]
    is_array: bool = False


class Inherited(Node):
    name: Name | None


class Checked(Node):
    """Something that the checker has resolved already, put back into syntax."""

    meaning: Any


class Parameter(Node):
    name: Name
    mode: str
    type: Node | None
    default: Node | None = None
    is_out: bool = False


class Condition(Node):
    test: Node
    message: Node | None
    text: str


class TypeParameter(Node):
    name: Name
    constraints: list[Node]


class Routine(Node):
    """A routine, a lambda, or with no name and no body a function type."""

    kind: str
    path: list[Name] = field(factory=list)
    generics: list[TypeParameter] = field(factory=list)
    parameters: list[Parameter] | None = None
    result: Node | None = None
    is_class: bool = False
    directives: dict[str, Node] = field(factory=dict)
    body: list[Node] | None = None
    value: Node | None = None  # of `lambda => value`
    result_name: Name | None = None  # of an operator
    requires: list[Condition] = field(factory=list)
    ensures: list[Condition] = field(factory=list)


class ArrayType(Node):
    bounds: list[Node]
    element: Node | None  # None in `array of const`


class SetType(Node):
    element: Node


class PointerType(Node):
    target: Node


class ShortString(Node):
    capacity: Node


class FileType(Node):
    element: Node


class ClassOf(Node):
    target: Node


class EnumType(Node):
    style: str  # "", "enum" or "flags"
    elements: list[tuple[Name, Node | None]]


class Structure(Node):
    """A record, class, interface or helper."""

    kind: str
    flags: set[str] = field(factory=set)
    parents: list[Node] = field(factory=list)
    members: list[tuple[str, Node]] = field(factory=list)  # each with its visibility


class VariantPart(Node):
    """The `case` of a record. Each variant lists fields, and perhaps ends in a variant part of its own."""

    tag: "Variables | None"
    variants: list[list[Node]]


class Variables(Node):
    names: list[Name]
    type: Node | None
    value: Node | None
    flags: set[str] = field(factory=set)  # "class", "readonly", or "absolute" if the value is the place that they share
    external: str = ""


class Constant(Node):
    name: Name
    type: Node | None
    value: Node


class TypeDeclaration(Node):
    name: Name
    generics: list[TypeParameter]
    type: Node


class Property(Node):
    name: Name
    is_class: bool
    parameters: list[Parameter] = field(factory=list)
    type: Node | None = None
    clauses: dict[str, Node] = field(factory=dict)  # read, write, index, default, external
    flags: set[str] = field(factory=set)  # "default", "reintroduce"


class Operator(Node):
    symbol: str
    operands: list[Node]
    result: Node | None
    function: Node


class Uses(Node):
    names: list[Name]


class Section(Node):
    """`unit`, `interface`, `implementation`, `initialization` or `finalization`."""

    kind: str
    name: str = ""


class Block(Node):
    body: list[Node]


class Assign(Node):
    operator: str
    target: Node
    value: Node


class With(Node):
    subject: Node
    body: Node


class Labelled(Node):
    label: Name
    statement: Node


class Goto(Node):
    label: Name


class Evaluate(Node):
    value: Node


class If(Node):
    test: Node
    then: Node
    otherwise: Node | None


class Case(Node):
    subject: Node
    branches: list[tuple[list[Node], Node]]
    otherwise: Node | None


class While(Node):
    test: Node
    body: Node


class Repeat(Node):
    body: list[Node]
    test: Node


class For(Node):
    """`stop` is None in a for-in loop, whose collection is `start`."""

    variable: Name
    declares: bool
    type: Node | None
    start: Node
    stop: Node | None
    downward: bool
    step: Node | None
    body: Node


class Handler(Node):
    name: Name | None
    type: Node
    body: Node


class Except(Node):
    body: Node
    handlers: list[Handler]
    otherwise: Node | None


class Finally(Node):
    body: Node
    closing: Node


class Jump(Node):
    kind: str  # "break", "continue", "exit" or "raise"
    value: Node | None = None
    end: int = 0
