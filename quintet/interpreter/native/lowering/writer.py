"""The text of one function's IR, with what is known of its variables and the operands that are waiting."""

import ast
import struct

from quintet.interpreter.native.lowering.values import (
    BORROWED,
    FLOAT,
    INT,
    OWNED,
    RESULT,
    TAGS,
    Value,
    of_kind,
)
from quintet.interpreter.native.messages import Exit, Job
from quintet.interpreter.native.simplifying import Simplified

Known = dict[str, tuple[int, int]]  # for each variable: the tags that it may have, and a guess


class Label:
    def __init__(self, name: str) -> None:
        self.name = name
        self.known: Known | None = None  # None until something jumps here


class Writer:
    def __init__(self, job: Job, simplified: Simplified, variables: list[str]) -> None:
        self.job = job
        self.numbers = simplified.numbers
        self.slots = {name: number for number, name in enumerate(variables)}
        self.lines: list[str] = []
        self.storage: list[str] = []  # goes at the start of the function
        self.cold: list[str] = []  # and at its end
        self.declared: dict[str, str] = {}
        self.known: Known = {}
        self.is_reachable = True
        self.waiting: list[tuple[ast.AST, Value]] = []  # evaluated operands, which an exit hands to Python
        self.exits: list[Exit] = []
        self.needs: dict[tuple[str, str], tuple[str, object]] = {}
        self.unsupported: list[str] = []
        self.words = 1
        self.most_values = 0  # that the buffer must hold
        self._count = 0

    # Text

    def emit(self, line: str) -> None:
        self.lines.append(line)

    def let(self, operation: str) -> str:
        self._count += 1
        self.lines.append(f"%r{self._count} = {operation}")
        return f"%r{self._count}"

    def call(self, result: str, function: str, *arguments: str) -> str:
        """Each argument is a type and an operand, or several. The runtime takes a pointer and an i64 alike."""
        listed = ", ".join(arguments)
        if function not in self.declared:
            types = ", ".join(argument.split(" ", 1)[0] for argument in listed.split(", ") if argument)
            self.declared[function] = f"declare {result} @{function}({types})"
        if result == "void":
            self.emit(f"call void @{function}({listed})")
            return ""
        return self.let(f"call {result} @{function}({listed})")

    def address(self, symbol: str) -> str:
        """As an i64."""
        self.declared.setdefault(symbol, f"@{symbol} = external global i8")
        return self.let(f"ptrtoint ptr @{symbol} to i64")

    def need(self, kind: str, what: object) -> str:
        """The address of something that the running program must supply."""
        key = kind, repr(what)
        if key not in self.needs:
            self.needs[key] = f"need{len(self.needs)}", what
        return self.address(self.needs[key][0])

    def scratch(self, words: int) -> str:
        """The address of memory that lasts from one run to the next."""
        self.words += words
        return self.let(f"add i64 {self.address('scratch')}, {8 * (self.words - words)}")

    def load(self, address: str, offset: int, type_: str = "i64") -> str:
        return self.let(f"load {type_}, ptr {self.pointer(address, offset)}")

    def pointer(self, address: str, offset: int = 0) -> str:
        base = self.let(f"inttoptr i64 {address} to ptr")
        return self.let(f"getelementptr i8, ptr {base}, i64 {offset}") if offset else base

    def cell(self, type_: str = "i64") -> str:
        self._count += 1
        self.storage.append(f"%m{self._count} = alloca {type_}")
        return f"%m{self._count}"

    # Control

    def label(self) -> Label:
        self._count += 1
        return Label(f"l{self._count}")

    def _arrive(self, label: Label) -> None:
        if label.known is None:
            label.known = dict(self.known)
            return
        for name, (may, guess) in self.known.items() - label.known.items():
            before, guessed = label.known[name]
            label.known[name] = before | may, guess if guess == guessed else 0

    def jump(self, label: Label) -> None:
        if self.is_reachable:
            self._arrive(label)
            self.emit(f"br label %{label.name}")
        self.is_reachable = False

    def branch(self, condition: str, then: Label, otherwise: Label) -> None:
        self._arrive(then)
        self._arrive(otherwise)
        self.emit(f"br i1 {condition}, label %{then.name}, label %{otherwise.name}")
        self.is_reachable = False

    def begin(self, label: Label) -> bool:
        """False if nothing leads there."""
        self.jump(label)
        if label.known is not None:
            self.emit(f"{label.name}:")
            self.known, self.is_reachable = dict(label.known), True
        return self.is_reachable

    def split(self, condition: str, otherwise: str) -> None:
        """Go on only if the condition holds. `otherwise` is a block that never comes back."""
        self._count += 1
        self.emit(f"br i1 {condition}, label %l{self._count}, label %{otherwise}\nl{self._count}:")

    def exit_unless(self, condition: str, node: ast.AST, *, is_guess: bool = False, first: str = "") -> None:
        """Python evaluates `node` instead, or raises there the exception that is set."""
        number, count = len(self.exits), len(self.slots)
        self.exits.append(
            Exit(self.numbers[node], tuple(self.numbers[operand] for operand, _ in self.waiting), is_guess)
        )
        self.cold.append(f"x{number}:\n{first}")
        for place, (_, value) in enumerate(self.waiting, count):
            self.cold.append(_stored(value, place, f"%x{number}v{place}"))
        count += len(self.waiting)
        self.most_values = max(self.most_values, count)
        self.cold.append(f"store i64 {number << 16 | count}, ptr %exit\nbr label %leave")
        self.split(condition, f"x{number}")

    def exit(self, node: ast.AST, construct: str) -> None:
        self.unsupported.append(construct)
        self.exit_unless("false", node)

    def trusts(self, node: ast.AST) -> bool:
        return self.numbers[node] not in self.job.distrusted

    # Values

    def constant(self, value: object) -> Value:
        if type(value) is int and -(1 << 63) <= value < 1 << 63:
            return of_kind(INT, str(value))
        if type(value) is float:
            return of_kind(FLOAT, str(struct.unpack("<q", struct.pack("<d", value))[0]))
        if value is None or isinstance(value, bool):
            return of_kind(BORROWED, self.address(f"_Py_{value}Struct"))._replace(is_constant=True)
        return of_kind(BORROWED, self.need("constant", value))._replace(is_constant=True)

    def boolean(self, condition: str) -> Value:
        true, false = self.constant(True), self.constant(False)
        return true._replace(bits=self.let(f"select i1 {condition}, i64 {true.bits}, i64 {false.bits}"))

    def unpacked(self, pair: str, may: int = RESULT) -> Value:
        return Value(may, self.let(f"extractvalue %V {pair}, 0"), self.let(f"extractvalue %V {pair}, 1"))

    def result(self, node: ast.AST, function: str, *arguments: str) -> Value:
        """What a function of the runtime gives, which may fail."""
        value = self.unpacked(self.call("%V", function, *arguments))
        self.exit_unless(self.let(f"icmp ne i64 {value.tag}, 0"), node)
        return value

    def new_object(self, node: ast.AST, function: str, *arguments: str) -> Value:
        made = self.call("i64", function, *arguments)
        self.exit_unless(self.let(f"icmp ne i64 {made}, 0"), node)
        return of_kind(OWNED, made)

    def owned(self, value: Value) -> Value:
        """In a form that may be kept."""
        if value.is_constant or not value.may & BORROWED:
            return value._replace(variable="")
        return Value(value.may & ~BORROWED | OWNED, self.call("i64", "own", value.pair), value.bits, value.guess)

    def release(self, value: Value) -> None:
        if value.may == OWNED:
            self.call("void", "drop", f"i64 {value.bits}")
        elif value.may & OWNED:
            self._count += 1
            owned, done = f"l{self._count}owned", f"l{self._count}"
            self.emit(f"br i1 {self.let(f'icmp eq i64 {value.tag}, 9')}, label %{owned}, label %{done}\n{owned}:")
            self.call("void", "drop", f"i64 {value.bits}")
            self.emit(f"br label %{done}\n{done}:")

    def finish(self, count: int) -> None:
        """Let go of the last operands."""
        for _ in range(count):
            self.release(self.waiting.pop()[1])

    def buffered(self, values: list[Value]) -> str:
        """The values in a row, as arguments for the runtime: where they are, and how many."""
        self.most_values = max(self.most_values, len(values))
        for place, value in enumerate(values):
            self._count += 1
            self.emit(_stored(value, place, f"%b{self._count}"))
        return f"ptr %buffer, i64 {len(values)}"

    def guard(self, position: int, kind: int, node: ast.AST) -> str:
        """The bits of a waiting operand, counted from the end, which is taken to be of that kind."""
        operand, value = self.waiting[position]
        if value.may != kind:
            self.exit_unless(self.let(f"icmp eq i64 {value.tag}, {TAGS[kind]}"), node, is_guess=True)
            self.waiting[position] = operand, of_kind(kind, value.bits)
            if value.variable:
                self.known[value.variable] = kind, kind
        return value.bits

    def has_class(self, value: Value, symbol: str) -> str:
        found = self.load(value.bits, 8) if value.may in (BORROWED, OWNED) else self.call("i64", "class_of", value.pair)
        return self.let(f"icmp eq i64 {found}, {self.address(symbol)}")


def _stored(value: Value, place: int, name: str) -> str:
    return (
        f"{name}t = getelementptr i64, ptr %buffer, i64 {2 * place}\nstore i64 {value.tag}, ptr {name}t\n"
        f"{name}b = getelementptr i64, ptr %buffer, i64 {2 * place + 1}\nstore i64 {value.bits}, ptr {name}b"
    )
