"""Collects generated statements, keeps operands in their order, and tests and converts values."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple, TypeVar

from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.values import NUMERALS, Forms, text
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.pyast import At, expect
from quintet.interpreter.codegen.strings import Strings
from quintet.interpreter.native import hooks
from quintet.interpreter.tcl.compiler.code import ANY, CLASSES, FLOAT, INT, KINDS, LIST, NUMBER, STR, Block, Code
from quintet.interpreter.tcl.compiler.fallbacks import items_of, word_of
from quintet.interpreter.tcl.syntax import Command, Placed

_Item = TypeVar("_Item")


class Case(NamedTuple):
    """Statements that are right if all the tests pass."""

    tests: Sequence[ast.expr]
    block: Sequence[ast.stmt]


class _Aside:
    """This and the next are entered for every word, and `contextmanager` would take a tenth of the time to compile."""

    __slots__ = ("_out", "_outer")

    def __init__(self, out: "Emitter") -> None:
        self._out, self._outer = out, out.block

    def __enter__(self) -> Block:
        self._out.block = []
        return self._out.block

    def __exit__(self, *exception: object) -> None:
        self._out.block = self._outer


class _Placing:
    __slots__ = ("_at", "_command", "_out", "_part")

    def __init__(self, out: "Emitter", part: Placed) -> None:
        self._out, self._part, self._at, self._command = out, part, out.at, out.current

    def __enter__(self) -> None:
        out, part = self._out, self._part
        out.current = part if isinstance(part, Command) else out.current
        out.at = At(len(out.places), 0)
        out.places.append((out.current, part))

    def __exit__(self, *exception: object) -> None:
        self._out.at, self._out.current = self._at, self._command


class Emitter:
    """A temporary that holds a list, dict or string keeps it from being changed in place, so it is let go of."""

    def __init__(self, linker: Linker, interp: Interp, *, is_provisional: bool) -> None:
        self._linker, self._interp = linker, interp
        self.strings = Strings(linker, lambda: self.temporary(NUMBER).id)
        self.block: Block = []
        self.places: list[tuple[Command | None, Placed | None]] = [(None, None)] * 2
        self.at = At(1, 0)
        self._may_be_native = hooks.mode() != "off" and not is_provisional
        self.hides_forms = Forms.are_hidden
        self.effects = 0  # counts what has been generated that may change a variable or a command
        self.expects_floats = self.has_met_floats = False  # as operands or constants, by the survey and in this pass
        self.current: Command | None = None
        self._temporaries = 0
        self._most_temporaries = 0  # that a statement within the current operand has used
        self._holding: list[str] = []

    def emit(self, *statements: ast.stmt) -> None:
        self.block += statements

    def assign(self, place: ast.expr, value: ast.expr) -> None:
        self.block.append(self.at.assign(place, value))

    def aside(self) -> "_Aside":
        """Gives a block of its own to what is generated meanwhile."""
        return _Aside(self)

    def placed(self, part: Placed) -> "_Placing":
        """Errors in what is generated meanwhile are shown at `part`."""
        return _Placing(self, part)

    @property
    def command(self) -> Command:
        """The one that is being compiled."""
        assert self.current
        return self.current

    def linked(self, value: object, label: str = "") -> ast.Name:
        return self.at.name(self._linker.link(value, label))

    def helper(self, function: Callable[..., object], *arguments: ast.expr) -> ast.expr:
        return self.at.call(self.linked(function), *arguments)

    @property
    def interp(self) -> ast.expr:
        return self.linked(self._interp, "interp")

    def on_interp(self, method: str, *arguments: ast.expr) -> ast.expr:
        return self.at.method(self.interp, method, *arguments)

    def constant(self, value: str | int | float) -> Code:
        node = self.at.constant(value)
        self.has_met_floats |= value.__class__ is float
        return Code(node, KINDS[value.__class__], node)

    def flag(self, test: ast.expr) -> Code:
        """`1 if <test> else 0`"""
        return Code(self.at.choose(test, self.at.constant(1), self.at.constant(0)), INT)

    def temporary(self, kind: int = ANY) -> ast.Name:
        self._temporaries += 1
        name = f"t{self._temporaries}"
        if kind & ~NUMBER:
            self._holding.append(name)
        return self.at.name(name)

    def is_temporary(self, code: Code) -> bool:
        return isinstance(code.node, ast.Name) and code.node.id[0] == "t" and code.node.id[1:].isdigit()

    def use_up(self, code: Code) -> None:
        """The value is small, or is being gone through whole, so its temporary need not let go of it."""
        if isinstance(code.node, ast.Name) and code.node.id in self._holding:
            self._holding.remove(code.node.id)

    @contextmanager
    def letting_go(self) -> Iterator[Block]:
        """Gives the statements that clear the temporaries which were filled meanwhile, once that is over."""
        outer, self._holding, clearing = self._holding, [], Block()
        yield clearing
        clearing += [self.at.assign(self.at.name(name), self.at.constant(None)) for name in self._holding]
        self._holding = outer

    @contextmanager
    def statement(self) -> Iterator[None]:
        """No temporary outlives what is generated meanwhile."""
        temporaries = self._temporaries
        with self.letting_go() as clearing:
            yield
        if not (self.block and isinstance(self.block[-1], ast.Return | ast.Raise)):
            self.emit(*clearing)
        self._most_temporaries = max(self._most_temporaries, self._temporaries)
        self._temporaries = temporaries

    def spill(self, code: Code) -> Code:
        """Evaluate now, into a temporary."""
        if code.constant is not None or self.is_temporary(code):
            return Code(code.node, code.kind, code.node)
        name = self.temporary(code.kind)
        self.assign(name, code.node)
        return Code(name, code.kind, name)

    def settle(self, code: Code) -> Code:
        return code if code.settled else self.spill(code)

    def probed(self, code: Code) -> Code:
        return code if code.probe else self.spill(code)

    def discard(self, code: Code) -> None:
        if not code.settled:
            self.emit(self.at.discard(code.node))

    def deliver(self, code: Code, target: ast.expr | None) -> None:
        if target is None:
            self.discard(code)
        else:
            self.assign(target, code.node)

    def result(self, target: ast.expr | None, kind: int = ANY) -> Code:
        """What has been delivered to the target."""
        return Code(target, kind, target) if target else self.constant("")

    def replacing(self, whole: Code, part: Code) -> Code:
        """A part of `whole`, or a fact about it, which takes its place if that is in a temporary."""
        if not self.is_temporary(whole):
            return part
        self.assign(whole.node, part.node)
        if part.within(NUMBER):
            self.use_up(whole)
        return Code(whole.node, part.kind, whole.node)

    def in_order(self, items: Iterable[_Item], compile_item: Callable[[_Item], Code]) -> list[Code]:
        """Compile operands. Where one needs statements, those before it are evaluated first."""
        codes: list[Code] = []
        spilled = checked = effects = 0
        for item in items:
            most, self._most_temporaries = self._most_temporaries, 0
            with self.aside() as block:
                code = compile_item(item)
            # The earlier operands wait in temporaries that this one's statements must not use.
            self._temporaries = max(self._temporaries, self._most_temporaries)
            self._most_temporaries = max(self._most_temporaries, most)
            if block:
                if self.effects == effects and not self._interp.variables_traced:
                    codes[checked:] = map(self._checked, codes[checked:])
                else:
                    codes[spilled:], spilled = map(self.spill, codes[spilled:]), len(codes)
                checked = len(codes)
                self.emit(*block)
            codes.append(code)
            if len(codes) == spilled + 1:
                effects = self.effects  # any from here on may change a value that is still in its variable
        return codes

    def _checked(self, code: Code) -> Code:
        """Evaluate now, but leave in its variable a value that stays there, so that it does not become shared."""
        if code.probe is None:
            return self.spill(code)
        if not code.settled:
            self.emit(self.at.if_(self.is_unset(code.probe), [self.at.discard(code.node)]))
        return code

    def uses(self, code: Code) -> tuple[ast.expr, ast.expr, ast.expr]:
        """For a guard: what to test, what to use if the test passes, and what to use if it fails."""
        if code.probe is not None:
            return code.probe, code.probe, code.node
        name = self.temporary(NUMBER)
        return self.at.bind(name.id, code.node), name, name

    def deletion(self, items: ast.expr, index: ast.expr) -> ast.stmt:
        """`del items[index]`"""
        return ast.Delete([ast.Subscript(items, index, ast.Del(), **self.at.place)], **self.at.place)

    def is_set(self, value: ast.expr) -> ast.expr:
        return self.at.compare(value, "is not", self.at.constant(None))

    def is_unset(self, value: ast.expr) -> ast.expr:
        return self.at.compare(value, "is", self.at.constant(None))

    def is_a(self, value: ast.expr, kind: int) -> ast.expr:
        return self.at.has_class(value, self.linked(CLASSES[kind]))

    def is_number(self, value: ast.expr, again: ast.expr, likeliest: int = INT) -> ast.expr:
        return self.at.any_of(self.is_a(value, likeliest), self.is_a(again, NUMBER & ~likeliest))

    def is_between(self, low: float, value: ast.expr, beyond: ast.expr) -> ast.expr:
        """`low <= value < beyond`"""
        return ast.Compare(self.at.constant(low), [ast.LtE(), ast.Lt()], [value, beyond], **self.at.place)

    def guards(self, code: Code, kind: int) -> list[ast.expr]:
        """The test that a value with a probe is of this kind, unless that is known."""
        if code.settled and code.within(kind):
            return []
        return [self.is_number(code.again, code.again) if kind == NUMBER else self.is_a(code.again, kind)]

    def either(self, tests: Sequence[ast.expr], fast: ast.expr, slow: ast.expr) -> ast.expr:
        return self.at.choose(self.at.all_of(*tests), fast, slow) if tests else fast

    def first_of(self, cases: Sequence[Case]) -> None:
        """`if … elif … else`, which ends at the first case without tests."""
        chain = Block()
        for tests, block in reversed(cases):
            chain = [self.at.if_(self.at.all_of(*tests), block, chain)] if tests else list(block)
        self.emit(*chain)

    def converted(self, code: Code, kind: int, convert: Callable[..., object], *more: ast.expr) -> ast.expr:
        """`value if value.__class__ is <kind> else convert(value)`"""
        if code.kind == kind:
            return code.node
        if not code.kind & kind or (code.probe is None and kind != INT):
            return self.helper(convert, code.node, *more)
        if kind == INT:
            self.use_up(code)
        test, passed, failed = self.uses(code)
        return self.at.choose(self.is_a(test, kind), passed, self.helper(convert, failed, *more))

    def typed(self, node: ast.expr, kind: int) -> Code:
        """A call's result, with a hint to the native tier if it is a number of one class."""
        return Code(expect(node, CLASSES[kind]) if kind in (INT, FLOAT) else node, kind)

    def as_list(self, code: Code) -> ast.expr:
        return self.converted(code, LIST, items_of)

    def as_text(self, code: Code) -> ast.expr:
        if code.constant is not None:
            return self.at.constant(text(code.constant))
        return self._digits(code.node) if code.kind == INT else self.converted(code, STR, text)

    def as_word(self, code: Code) -> ast.expr:
        """The text of a value that is likely to be short, and may well be an integer:

        value if value.__class__ is str else f'{value}' if value.__class__ is int else word_of(value)
        """
        self.use_up(code)
        if code.constant is not None or code.kind == INT:
            return self._numeral(code.node) if code.settled and code.constant is None else self.as_text(code)
        if not code.kind & INT:
            return self.converted(code, STR, word_of)
        test, passed, failed = self.uses(code)
        if not code.kind & STR:
            return self.at.choose(self.is_a(test, INT), self._numeral(passed), self.helper(word_of, failed))
        other = self.at.choose(self.is_a(passed, INT), self._numeral(passed), self.helper(word_of, failed))
        return self.at.choose(self.is_a(test, STR), passed, other)

    def _digits(self, integer: ast.expr) -> ast.expr:
        return self.at.joined([self.at.formatted(integer)])

    def _numeral(self, integer: ast.expr) -> ast.expr:
        """`numerals.get(n) or f'{n}'`, which may repeat `n`. Machine code is quicker to spell the number itself."""
        if self._may_be_native:
            return self._digits(integer)
        return self.at.any_of(self.at.method(self.linked(NUMERALS, "numerals"), "get", integer), self._digits(integer))

    def key_of_parts(self, codes: Sequence[Code]) -> Code:
        """`f'{numerals.get(x, x)},{numerals.get(y, y)}'`, for those that are likely to be small integers."""
        if self._may_be_native or len(codes) == 1 or all(code.constant is not None for code in codes):
            return self.concatenation(codes, bounded=False)
        return Code(self.at.joined([self._key_piece(code) for code in codes]), STR)

    def _key_piece(self, code: Code) -> ast.expr:
        if code.constant is not None or not code.kind & INT:
            return self._piece(code)
        self.use_up(code)
        at, (test, passed, failed) = self.at, self.uses(code)
        numerals = self.linked(NUMERALS, "numerals")
        if code.kind == INT and (code.settled or code.probe is None):
            return at.formatted(at.method(numerals, "get", test, passed))
        other = at.choose(self.is_a(passed, STR), passed, self.helper(text, failed))
        return at.formatted(at.choose(self.is_a(test, INT), at.method(numerals, "get", passed, passed), other))

    def as_text_or_integer(self, code: Code) -> ast.expr:
        """`value if value.__class__ is int or value.__class__ is str else text(value)`"""
        self.use_up(code)
        if code.within(INT | STR):
            return code.node
        if not code.kind & INT:
            return self.as_text(code)
        test, passed, failed = self.uses(code)
        is_plain = self.is_a(test, INT)
        if code.kind & STR:
            is_plain = self.at.any_of(is_plain, self.is_a(passed, STR))
        return self.at.choose(is_plain, passed, self.helper(text, failed))

    def _piece(self, code: Code) -> ast.expr:
        return self.at.formatted(self.as_text_or_integer(code)) if code.constant is None else self.as_text(code)

    def concatenation(self, codes: Sequence[Code], *, bounded: bool = True) -> Code:
        """`f'{a},{b}'`. Two strings of any length could double on each turn of a loop, so their size is checked."""
        known = [text(code.constant) for code in codes if code.constant is not None]
        if len(known) == len(codes):
            return self.constant("".join(known))
        if len(codes) == 1:
            return codes[0] if codes[0].kind == STR else Code(self.as_text(codes[0]), STR)
        joined = self.at.joined([self._piece(code) for code in codes])
        long = [code for code in codes if code.constant is None and not code.within(NUMBER)]
        return Code(self.strings.bounded(self.at, joined) if bounded and len(long) > 1 else joined, STR)
