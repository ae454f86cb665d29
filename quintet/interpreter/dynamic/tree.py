"""The syntax tree that a dynamic language's parser builds. Later stages fill in the fields outside the constructor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import NamedTuple

from quintet.interpreter.codegen.linker import FunctionInfo
from quintet.interpreter.dynamic.facts import ANY, Fact
from quintet.interpreter.dynamic.summaries import Summary
from quintet.records import Record, field

COMPARISONS = ("<", "<=", ">", ">=")
EQUALITIES = ("==", "!=")


class Variable(Record):
    name: str
    python_name: str
    owner: Function
    in_loop: bool = False
    is_global: bool = False  # declared at the top level of an entry
    is_open: bool = False  # other entries can read and assign it
    initial: Fact | None = None  # what an earlier entry left in it
    captured: bool = False  # a function other than its owner uses it
    volatile: bool = False  # a function other than its owner assigns it
    stores: int = 0
    outlives_block: bool = False  # used after the block that declares it, as some languages allow
    is_counter: bool = False  # of a loop whose closures each keep the value that it had on their turn
    function: Function | None = None  # the last function literal assigned to it
    loop_depth: int | None = None  # of its declaration, for a local
    last_use: Name | None = None  # the last in the text, unless a loop could repeat that without declaring it anew
    first_argument_of: set[object] = field(factory=set, init=False)  # these builtins
    summary: Summary = field(factory=Summary, init=False)

    @property
    def only_function(self) -> Function | None:
        """The function that the variable holds for good, if there is one."""
        return self.function if self.stores == 1 and not self.is_open else None

    @property
    def calls_may_assign(self) -> bool:
        """A function that uses an open global may one day call a later entry's function that assigns it."""
        return self.volatile or (self.is_open and self.captured)

    @property
    def is_fresh(self) -> bool:
        """Each turn of a loop makes a new one, and closures must not share it as Python's would."""
        return self.captured and not self.is_global and (self.in_loop or self.owner.loops_on_itself)

    @property
    def is_boxed(self) -> bool:
        """Closures get a copy of a fresh variable, so one that changes lives in a one-element list."""
        changes = self.volatile if self.is_counter else self.stores > 1 or self.function is not None
        return self.is_fresh and changes


class Node(Record):
    offset: int


class Expression(Node):
    fact: Fact = field(default=ANY, init=False)


class Constant(Expression):
    value: object


class Name(Expression):
    """Once resolved it has a variable, or else it stands for `builtin`."""

    name: str
    variable: Variable | None = field(default=None, init=False)
    builtin: object = field(default=None, init=False)


class Unary(Expression):
    """`!`, `-`, `+`, or `~` for the bitwise complement."""

    operator: str
    operand: Expression


class Binary(Expression):
    operator: str
    left: Expression
    right: Expression


class Logical(Expression):
    """`&&` or `||`, whose value is the operand that decided it."""

    operator: str
    left: Expression
    right: Expression


class Conditional(Expression):
    test: Expression
    then: Expression
    otherwise: Expression


class ArrayLiteral(Expression):
    items: list[Expression]


class MapLiteral(Expression):
    keys: list[Expression]
    values: list[Expression]


class Index(Expression):
    container: Expression
    key: Expression


class Call(Expression):
    callee: Expression
    arguments: list[Expression]
    spread: bool = False  # the last argument is an array of further arguments
    is_self_tail_call: bool = field(default=False, init=False)


class Primitive(Expression):
    """An operation that only the language knows, done by a Python function."""

    function: Callable[..., object]
    arguments: list[Expression]
    result: Fact = ANY
    passes_on: bool = False  # it only gives its argument, or a marker in its place


class Import(Expression):
    """The language fills in `value` between parsing and resolving."""

    name: str
    value: Expression | None = field(default=None, init=False)


class Function(Expression):
    parameters: list[Name]
    body: list[Statement]
    variadic: bool = False
    has_receiver: bool = False  # a method, whose first parameter is the container that it was called through
    holder: Variable | None = field(default=None, init=False)  # the variable that the literal is assigned to
    label: str = field(default="", init=False)  # its name in call stacks
    python_name: str = field(default="", init=False)
    is_private: bool = field(default=False, init=False)  # a copy that only the current entry can call
    free: dict[Variable, None] = field(factory=dict, init=False)  # outer variables that it or its closures use
    assigned: dict[Variable, None] = field(factory=dict, init=False)
    is_always_defined: bool = field(default=False, init=False)  # declared outside any branch, loop or function
    has_loop: bool = field(default=False, init=False)
    returns_value: bool = field(default=False, init=False)
    loops_on_itself: bool = field(default=False, init=False)
    arguments: list[Summary] = field(factory=list, init=False)
    result: Summary = field(factory=Summary, init=False)

    @property
    def info(self) -> FunctionInfo:
        names = tuple(parameter.name for parameter in self.parameters[self.has_receiver :])
        return FunctionInfo(self.label or "func", names, self.variadic, self.has_receiver)


class Statement(Node):
    pass


class Evaluate(Statement):
    value: Expression


class Declare(Statement):
    target: Name
    value: Expression
    is_recursive: bool = False  # functions within the value may use the name, as a function literal always may
    repeats: bool = field(default=False, init=False)  # the variable exists already, so this only assigns it


class Assign(Statement):
    target: Name | Index
    value: Expression


class Block(Statement):
    """Statements with a scope of their own."""

    body: list[Statement]


class If(Statement):
    test: Expression
    then: Statement
    otherwise: Statement | None = None


class Loop(Statement):
    """Runs `body` and then `step` for as long as `test` holds. What `start` declares lives only in the loop."""

    start: Statement | None
    test: Expression | None
    step: Statement | None
    body: Statement
    assigned: set[Variable] = field(factory=set, init=False)  # by the body


class ForEach(Statement):
    key: Name | None
    value: Name | None
    items: Expression
    body: Statement


class Break(Statement):
    pass


class Continue(Statement):
    pass


class Return(Statement):
    value: Expression | None


class Shortening(NamedTuple):
    """An array from `position` on if it `drops_front`, and otherwise up to there."""

    array: Expression
    position: Expression
    drops_front: bool


def operands(node: Expression) -> list[Expression]:
    """The expressions directly inside `node`, in the order in which they are evaluated."""
    match node:
        case Binary() | Logical():
            return [node.left, node.right]
        case Index():
            return [node.container, node.key]
        case Call():
            return [node.callee, *node.arguments]
        case Unary():
            return [node.operand]
        case Conditional():
            return [node.test, node.then, node.otherwise]
        case ArrayLiteral():
            return node.items
        case MapLiteral():
            return [part for pair in zip(node.keys, node.values, strict=True) for part in pair]
        case Primitive():
            return node.arguments
        case Import() if node.value:
            return [node.value]
    return []


def top_level(statements: list[Statement]) -> Iterator[Statement]:
    """The statements outside any branch or loop."""
    for node in statements:
        yield from top_level(node.body) if isinstance(node, Block) else [node]


def walk(node: Expression) -> Iterator[Expression]:
    """`node` and every expression within it, leaving out the bodies of functions."""
    waiting = [node]
    while waiting:
        node = waiting.pop()
        yield node
        waiting += operands(node)


def is_same_place(first: Expression, second: Expression) -> bool:
    """Whether both read the same thing and do nothing else."""
    match first, second:
        case Name(), Name():
            return first.variable is not None and first.variable is second.variable
        case Constant(), Constant():
            return type(first.value) is type(second.value) and first.value == second.value
        case Binary(), Binary() if first.operator != second.operator:
            return False
        case (Index(), Index()) | (Binary(), Binary()):
            return all(map(is_same_place, operands(first), operands(second)))
    return False


def mentions(node: Expression, variable: Variable) -> int:
    return sum(isinstance(part, Name) and part.variable is variable for part in walk(node))


def is_finished_with(node: Expression, statement: Assign | Return) -> bool:
    """Whether `node`, within the statement's value, reads a variable whose value nothing can read again."""
    variable = node.variable if isinstance(node, Name) else None
    if not (variable and statement.value) or variable.captured or variable.is_open:
        return False
    if mentions(statement.value, variable) > 1:
        return False
    if isinstance(statement, Return) or is_same_place(statement.target, node):
        return True
    return variable.last_use is node and not variable.outlives_block and not mentions(statement.target, variable)
