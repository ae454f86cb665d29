"""BazzBasic's syntax tree. Names are in upper case, with their suffix. Later stages fill in the `init=False` fields."""

from collections import Counter
from collections.abc import Callable, Iterator

from quintet.builtins.bazzbasic.values import Value
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.bazzbasic.facts import NOTHING, Fact
from quintet.interpreter.frame.source import Source
from quintet.records import Record, field

COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}  # with Python's spellings


class Expression(Record):
    offset: int
    fact: Fact = field(default=NOTHING, init=False)
    is_harmless: bool = field(default=False, init=False)  # it cannot fail and has no effect, so it may be skipped


class Literal(Expression):
    value: Value


class Variable(Expression):
    """A variable or a constant. It `is_harmless` where it certainly has a value."""

    name: str
    in_template: bool = False  # FSTRING also sees the main program's variables from inside a function


class ArrayName(Expression):
    """A whole array, as a builtin's argument. `or_variable`: a variable of the same name will do instead."""

    name: str
    or_variable: bool = False


class Element(Expression):
    """With no indices, the number of elements."""

    name: str
    indices: list[Expression]
    height: int = 0  # more than that of any element within its indices


class Held(Expression):
    """The old value of the element that an `Update` changes."""

    temporary: str = field(default="", init=False)


class Unary(Expression):
    operator: str
    operand: Expression


class Binary(Expression):
    """`/=` is an operator too: unlike `/`, it gives an infinity for a zero divisor."""

    operator: str
    left: Expression
    right: Expression


class Template(Expression):
    parts: list[Expression]


class Call(Expression):
    builtin: Builtin
    arguments: list[Expression]


class FunctionCall(Expression):
    name: str
    arguments: list[Expression]


class Statement(Record):
    offset: int


class Assign(Statement):
    target: Variable
    value: Expression
    declares: bool = False
    inherited: bool = False  # the value that an earlier entry left


class Store(Statement):
    target: Element
    value: Expression


class Update(Statement):
    """`target += ...` and its kin. The left side of `value` is `Held`."""

    target: Element
    value: Binary


class Dim(Statement):
    name: str
    contents: Expression | None


class Print(Statement):
    items: list[Expression]


class Input(Statement):
    prompt: Expression
    targets: list[Variable | Element]
    whole_line: bool


class Evaluate(Statement):
    value: Expression
    is_result: bool = field(default=False, init=False)


class Label(Statement):
    name: str
    is_target: bool = field(default=False, init=False)


class Jump(Statement):
    """GOTO, or with `returns` GOSUB. The target is a label's name, or computes one."""

    target: str | Expression
    returns: bool


class Return(Statement):
    value: Expression | None


class End(Statement):
    pass


class Block(Statement):
    assigned: set[str] = field(factory=set, init=False)
    is_open: bool = field(default=False, init=False)  # a jump or a RETURN can land inside it


Branch = tuple[Expression, list[Statement]]


class If(Block):
    branches: list[Branch]
    otherwise: list[Statement]


class While(Block):
    condition: Expression
    body: list[Statement]


class For(Block):
    counter: Variable
    start: Expression
    limit: Expression
    step: Expression
    body: list[Statement]
    closing: int  # the offset of its NEXT
    is_counted: bool = field(default=False, init=False)  # nothing but the loop itself moves the counter


class Section(Block):
    """Statements that an `Exit` within them can leave or start again. Jumps and subroutines are rewritten to these."""

    body: list[Statement]


class Exit(Statement):
    section: Section
    repeats: bool


class Scope(Record):
    """The main program or a function, with an index of what it mentions."""

    source: Source
    offset: int = 0
    name: str = ""
    spelling: str = ""
    parameters: list[str] = field(factory=list)
    body: list[Statement] = field(factory=list)
    variables: set[str] = field(factory=set)
    mentions: Counter[str] = field(factory=Counter)  # of each of those
    arrays: set[str] = field(factory=set)
    dimmed: set[str] = field(factory=set)
    local_arrays: set[str] = field(factory=set)
    calls: dict[str, int] = field(factory=dict)  # the most arguments that each function is given
    builtins: set[str] = field(factory=set)
    labels: dict[str, Label] = field(factory=dict)
    jumps: list[Jump] = field(factory=list)
    declared: dict[str, str] = field(factory=dict)  # how each name was spelled; an array's ends in `()`
    python_name: str = ""


class Define(Statement):
    function: Scope


class Parsed(Record):
    main: Scope
    functions: list[Scope]


def blocks(node: Statement) -> list[list[Statement]]:
    """The lists of statements directly inside `node`."""
    if isinstance(node, If):
        return [*(body for _, body in node.branches), node.otherwise]
    return [node.body] if isinstance(node, While | For | Section) else []


def walk(body: list[Statement]) -> Iterator[Statement]:
    """Every statement, at any depth."""
    waiting = body[::-1]
    while waiting:
        node = waiting.pop()
        yield node
        if isinstance(node, Block):
            waiting += [statement for block in blocks(node) for statement in block][::-1]


def rewritten(body: list[Statement], replace: Callable[[Statement], Statement]) -> list[Statement]:
    """`body` with each simple statement replaced, at any depth. Blocks are changed in place."""
    for node in body:
        for block in blocks(node):
            block[:] = rewritten(block, replace)
    return [node if isinstance(node, Block) else replace(node) for node in body]
