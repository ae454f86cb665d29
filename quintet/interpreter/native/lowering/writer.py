"""The text of one function's IR, with what is known of its variables and the operands that are waiting."""

import ast
import struct

from quintet.interpreter.native.lowering.profile import Profile
from quintet.interpreter.native.lowering.values import (
    BORROWED,
    FLOAT,
    INT,
    OBJECT,
    OWNED,
    RESULT,
    TAGS,
    Value,
    of_kind,
)
from quintet.interpreter.native.messages import Exit, Job
from quintet.interpreter.native.simplifying import Simplified

Known = dict[str, tuple[int, int]]  # for each variable: the tags that it may have, and a guess
Recalled = dict[tuple[str, str], Value]  # by a variable and an attribute, or by a global and ""

# These run no Python code and free nothing, and nor do `peek_…` and LLVM's own.
_HARMLESS = {"PyUnicode_ReadChar", "class_of", "floor", "own", "real_remainder", "unbox"}


class Label:
    def __init__(self, name: str) -> None:
        self.name = name
        self.known: Known | None = None  # None until something jumps here
        self.recalled: Recalled = {}
        self.arrivals = 0
        self.exit: tuple[ast.AST, int, Label] | None = None  # if it stands for one: where, by which note, and else


class Writer:
    def __init__(self, job: Job, simplified: Simplified, variables: list[str]) -> None:
        self.job = job
        self.numbers = simplified.numbers
        self.profile = Profile(job, simplified)
        self.slots = {name: number for number, name in enumerate(variables)}
        self.lines: list[str] = []
        self.storage: list[str] = []  # goes at the start of the function
        self.cold: list[str] = []  # and at its end
        self.declared: dict[str, str] = {}
        self.known: Known = {}
        self.recalled: Recalled = {}  # what has been read since anything could change it
        self.is_reachable = True
        self.waiting: list[tuple[ast.AST, Value]] = []  # evaluated operands, which an exit hands to Python
        self.exits: list[Exit] = []
        self.needs: dict[tuple[str, str], tuple[str, object]] = {}
        self.unsupported: list[str] = []
        self.words = 2
        self.most_values = 0  # that the buffer must hold
        self.most_waiting = 0  # at an exit; they have slots after the variables'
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
        if function not in _HARMLESS and not function.startswith(("peek_", "llvm.")):
            self.expect_changes()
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
        return f"ptrtoint (ptr @{symbol} to i64)"

    def need(self, kind: str, what: object) -> str:
        """The address of something that the running program must supply."""
        key = kind, repr(what)
        if key not in self.needs:
            self.needs[key] = f"need{len(self.needs)}", what
        address = self.address(self.needs[key][0])
        if self.job.is_thorough:
            # LLVM would take two symbols to be two objects.
            return self.let(f'call i64 asm "", "=r,0"(i64 {address}) nounwind willreturn memory(none)')
        return address

    def scratch(self, words: int) -> str:
        """The address of memory that lasts from one run to the next."""
        self.words += words
        return self.let(f"add i64 {self.address('scratch')}, {8 * (self.words - words)}")

    def load(self, address: str, offset: int, type_: str = "i64") -> str:
        return self.let(f"load {type_}, ptr {self.pointer(address, offset)}")

    def pointer(self, address: str, offset: int = 0) -> str:
        base = self.let(f"inttoptr i64 {address} to ptr")
        return self.let(f"getelementptr i8, ptr {base}, i64 {offset}") if offset else base

    def note(self, place: int, bits: str) -> None:
        """Add to a byte of the profile, if this code makes one."""
        if self.profile.is_being_made:
            self.address("profile")
            byte = f"ptr getelementptr (i8, ptr @profile, i64 {place})"
            if not bits.isdigit():
                bits = self.let(f"or i8 {self.let(f'load i8, {byte}')}, {self.let(f'trunc i64 {bits} to i8')}")
            self.emit(f"store i8 {bits}, {byte}")

    def cell(self, type_: str = "i64") -> str:
        self._count += 1
        self.storage.append(f"%m{self._count} = alloca {type_}")
        return f"%m{self._count}"

    # Control

    def label(self) -> Label:
        self._count += 1
        return Label(f"l{self._count}")

    def _arrive(self, label: Label) -> None:
        label.arrivals += 1
        if label.known is None:
            label.known, label.recalled = dict(self.known), dict(self.recalled)
            return
        label.recalled = dict(label.recalled.items() & self.recalled.items())
        for name, (may, guess) in self.known.items() - label.known.items():
            before, guessed = label.known[name]
            label.known[name] = before | may, guess if guess == guessed else 0

    def jump(self, label: Label) -> None:
        if self.is_reachable and label.exit:
            self.branch("true", label, label.exit[2])
        elif self.is_reachable:
            self._arrive(label)
            self.emit(f"br label %{label.name}")
        self.is_reachable = False

    def branch(self, condition: str, then: Label, otherwise: Label) -> None:
        if leaving := then.exit or otherwise.exit:
            node, note, _ = leaving
            self.exit_unless(condition, node, is_negated=bool(then.exit), note=note)
            self.jump(otherwise if then.exit else then)
        elif condition in ("true", "false"):
            self.jump(then if condition == "true" else otherwise)
        else:
            self.secure()  # or the two ways could differ in what they own
            self._arrive(then)
            self._arrive(otherwise)
            self.emit(f"br i1 {condition}, label %{then.name}, label %{otherwise.name}")
            self.is_reachable = False

    def begin(self, label: Label, *, is_loop: bool = False) -> bool:
        """False if nothing leads there."""
        self.jump(label)
        if label.known is None:
            return False
        if label.arrivals == 1 and not is_loop and self.lines[-1] == f"br label %{label.name}":
            self.lines.pop()  # LLVM's quick way keeps nothing in registers from one block to the next
        else:
            self.emit(f"{label.name}:")
        self.known, self.recalled = dict(label.known), {} if is_loop else dict(label.recalled)
        self.is_reachable = True
        return True

    def split(self, condition: str, otherwise: str, *, is_negated: bool = False) -> None:
        """Go on only if the condition holds. `otherwise` is a block that never comes back."""
        self._count += 1
        ways = f"label %l{self._count}", f"label %{otherwise}"
        self.emit(f"br i1 {condition}, {ways[is_negated]}, {ways[not is_negated]}\nl{self._count}:")

    def exit_unless(
        self,
        condition: str,
        node: ast.AST,
        *,
        is_negated: bool = False,
        is_guess: bool = False,
        note: int | None = None,
        first: str = "",
    ) -> None:
        """Python evaluates `node` instead, or raises there the exception that is set."""
        if condition == ("false" if is_negated else "true"):
            return
        number, count = len(self.exits), len(self.waiting)
        evaluated = tuple(self.numbers[operand] for operand, _ in self.waiting)
        self.exits.append(Exit(self.numbers[node], evaluated, is_guess or note is not None, note))
        self.cold.append(f"x{number}:\n{first}")
        for place, (_, value) in enumerate(self.waiting, len(self.slots)):
            self.cold.append(f"store i64 {value.tag}, ptr %tag{place}\nstore i64 {value.bits}, ptr %bits{place}")
        self.most_waiting = max(self.most_waiting, count)
        self.cold.append(f"store i64 {number << 16 | len(self.slots) + count}, ptr %exit\nbr label %leave")
        self.split(condition, f"x{number}", is_negated=is_negated)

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

    def is_of_kind(self, value: Value, kind: int) -> str:
        """A condition. `kind` is INT, FLOAT or OBJECT."""
        if not value.may & ~kind or not value.may & kind:
            return "true" if value.may & kind else "false"
        return self.let(f"icmp uge i64 {value.tag}, 8" if kind == OBJECT else f"icmp eq i64 {value.tag}, {TAGS[kind]}")

    def result(self, node: ast.AST, function: str, *arguments: str) -> Value:
        """What a function of the runtime gives, which may fail."""
        value = self.unpacked(self.call("%V", function, *arguments))
        if isinstance(node, ast.expr):
            self.note(self.profile.place(node), value.tag)
            return self.as_noted(node, value, self.profile.place(node))
        self.exit_unless(self.let(f"icmp ne i64 {value.tag}, 0"), node)
        return value

    def read(self, node: ast.AST, operation: str, *arguments: str, note: int | None = None) -> Value:
        """Where the profile allows, by the operation's `peek_` form, which lends its result and runs no Python."""
        note = self.profile.place(node) if note is None else note
        if self.profile.was_only_read(note):
            value = self.unpacked(self.call("%V", f"peek_{operation}", *arguments), INT | FLOAT | BORROWED)
            kind = self.profile.kind(note) & value.may
            is_expected = self.let(f"icmp {'eq' if kind else 'ne'} i64 {value.tag}, {TAGS.get(kind, 0)}")
            self.exit_unless(is_expected, node, note=note)
            value = of_kind(kind, value.bits) if kind else value
            return value._replace(is_peeked=True, is_fragile=bool(value.may & BORROWED))
        value = self.unpacked(self.call("%V", operation, *arguments))
        self.note(note, value.tag)
        value = value._replace(tag=self.let(f"and i64 {value.tag}, 15"))
        if note == self.profile.place(node) and not isinstance(node, ast.Compare):
            return self.as_noted(node, value, note)
        self.exit_unless(self.let(f"icmp ne i64 {value.tag}, 0"), node)
        return value

    def as_noted(self, node: ast.AST, value: Value, note: int) -> Value:
        """Takes a result to be of the kind that it has always had. One of tag 0 counts as not evaluated."""
        kind = self.profile.kind(note) & value.may
        if not kind:
            self.exit_unless(self.let(f"icmp ne i64 {value.tag}, 0"), node)
            return value
        self.waiting.append((node, value))
        self.exit_unless(self.let(f"icmp eq i64 {value.tag}, {TAGS[kind]}"), node, note=note)
        self.waiting.pop()
        return of_kind(kind, value.bits)

    def new_object(self, node: ast.AST, function: str, *arguments: str) -> Value:
        made = self.call("i64", function, *arguments)
        self.exit_unless(self.let(f"icmp ne i64 {made}, 0"), node)
        return of_kind(OWNED, made)

    def owned(self, value: Value) -> Value:
        """In a form that may be kept."""
        if value.is_constant or not value.may & BORROWED:
            return value._replace(variable="")
        if value.may == BORROWED:
            count = self.pointer(value.bits)
            self.emit(f"store i64 {self.let('add i64 1, ' + self.let(f'load i64, ptr {count}'))}, ptr {count}")
            return of_kind(OWNED, value.bits)
        return Value(value.may & ~BORROWED | OWNED, self.call("i64", "own", value.pair), value.bits, value.guess)

    def secure(self) -> None:
        """Take a reference to each waiting operand that could vanish."""
        for position, (node, value) in enumerate(self.waiting):
            if value.is_fragile:
                self.waiting[position] = node, self.owned(value)._replace(is_fragile=False)

    def expect_changes(self) -> None:
        self.secure()
        self.recalled = {}

    def release(self, value: Value) -> None:
        if value.may & OWNED:
            self.expect_changes()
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
        depth = len(self.waiting) - count
        finished, self.waiting = self.waiting[depth:], self.waiting[:depth]
        for _, value in reversed(finished):
            self.release(value)

    def finish_with(self, value: Value, depth: int) -> Value:
        """Let go of all but `depth` operands, and keep the result that they gave."""
        if value.is_fragile and any(operand.may & OWNED for _, operand in self.waiting[depth:]):
            value = self.owned(value)
        self.finish(len(self.waiting) - depth)
        return value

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
            self.exit_unless(self.is_of_kind(value, kind), node, is_guess=True)
            self.waiting[position] = operand, of_kind(kind, value.bits)
            if value.variable:
                self.known[value.variable] = kind, kind
        return value.bits

    def has_class(self, value: Value, address: str) -> str:
        found = self.call("i64", "class_of", value.pair) if value.may & ~OBJECT else self.load(value.bits, 8)
        return self.let(f"icmp eq i64 {found}, {address}")


def _stored(value: Value, place: int, name: str) -> str:
    return (
        f"{name}t = getelementptr i64, ptr %buffer, i64 {2 * place}\nstore i64 {value.tag}, ptr {name}t\n"
        f"{name}b = getelementptr i64, ptr %buffer, i64 {2 * place + 1}\nstore i64 {value.bits}, ptr {name}b"
    )
