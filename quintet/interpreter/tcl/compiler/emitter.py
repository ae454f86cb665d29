"""Collects generated statements, and follows the kinds of local variables along the flow of control."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.values import as_list, text
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.tcl.compiler.code import ANY, CLASSES, INT, KINDS, LIST, NUMBER, STR, Code, Plan, Survey
from quintet.interpreter.tcl.compiler.workshop import Workshop
from quintet.interpreter.tcl.syntax import Command, Placed

Facts = list[int]  # the kind of each local variable; all zero where control cannot reach
Block = list[ast.stmt]
_Item = TypeVar("_Item")


def join(*states: Facts) -> Facts:
    joined = states[0]
    for state in states[1:]:
        joined = [old | new for old, new in zip(joined, state, strict=True)]
    return list(joined)


class Emitter:
    """One pass over a script. A survey is a pass too, whose code is thrown away."""

    def __init__(self, shop: Workshop, namespace: Namespace, plan: Plan, heads: dict[int, Facts]) -> None:
        self.shop = shop
        self.namespace = namespace
        namespace.pinned = True
        self.plan = plan
        self.survey = Survey()
        self.block: Block = []
        self.places: list[tuple[Command | None, Placed | None]] = [(None, None)] * 2
        self.command: Command | None = None
        self.at = At(1, 0)
        self.slots = {name: slot for slot, name in enumerate(plan.locals)}
        self.facts: Facts = list(plan.locals.values())
        self.heads = heads  # what earlier passes learnt of the start of each loop
        self.learnt = False  # whether this pass added to `heads`, so that its code cannot be trusted
        self.watchers: list[Facts] = []
        self.temporaries = 0
        self.holding: list[ast.expr] = []  # temporaries that would keep a value shared
        self.effects = 0  # counts what has been generated that may change a variable or a command
        self.container_waiting = False  # a statement now would put an earlier word's list or dict into a temporary

    def emit(self, *statements: ast.stmt) -> None:
        self.block += statements

    @contextmanager
    def into(self, block: Block) -> Iterator[None]:
        outer, self.block = self.block, block
        yield
        self.block = outer

    @contextmanager
    def placed(self, part: Placed) -> Iterator[None]:
        """Errors in what is generated meanwhile are shown at `part`."""
        outer = self.at, self.command
        self.command = part if isinstance(part, Command) else self.command
        self.at = At(len(self.places), 0)
        self.places.append((self.command, part))
        yield
        self.at, self.command = outer

    @contextmanager
    def watching(self) -> Iterator[Facts]:
        """Gives facts that hold at every moment of what is generated meanwhile, and so after an exception in it."""
        self.watchers.append(list(self.facts))
        yield self.watchers[-1]
        self.watchers.pop()

    def unreachable(self) -> None:
        self.facts = [0] * len(self.facts)

    def linked(self, value: object, label: str = "") -> ast.expr:
        return self.at.name(self.shop.linker.link(value, label))

    def helper(self, function: Callable[..., object], *arguments: ast.expr) -> ast.expr:
        return self.at.call(self.linked(function), *arguments)

    @property
    def interp(self) -> ast.expr:
        return self.linked(self.shop.interp, "interp")

    def on_interp(self, method: str, *arguments: ast.expr) -> ast.expr:
        return self.at.method(self.interp, method, *arguments)

    def constant(self, value: str | int | float) -> Code:
        node = self.at.constant(value)
        return Code(node, KINDS[value.__class__], node)

    def temporary(self, kind: int = ANY) -> ast.Name:
        self.temporaries += 1
        name = self.at.name(f"t{self.temporaries}")
        if kind & ~NUMBER:
            self.holding.append(name)
        return name

    def spill(self, code: Code) -> Code:
        """Evaluate now, into a temporary."""
        if code.constant is not None:
            return code
        name = self.temporary(code.kind)
        self.emit(self.at.assign(name, code.node))
        return Code(name, code.kind, name)

    def settle(self, code: Code) -> Code:
        return code if code.settled else self.spill(code)

    def discard(self, code: Code) -> None:
        if not code.settled:
            self.emit(self.at.discard(code.node))

    def in_order(
        self, items: Iterable[_Item], compile_item: Callable[[_Item], Code], *, consumed: bool = False
    ) -> list[Code]:
        """Compile operands. Where one needs statements, those before it are evaluated first.

        With `consumed` they are an operator's, which takes as long over a list as copying it would.
        """
        codes: list[Code] = []
        spilled = checked = effects = 0
        waiting = self.container_waiting
        for item in items:
            block = Block()
            with self.into(block):
                code = compile_item(item)
            if block:
                if self.effects == effects and not self.shop.interp.variables_traced:
                    codes[checked:] = [self._checked(earlier, consumed) for earlier in codes[checked:]]
                else:
                    codes[spilled:], spilled = map(self.spill, codes[spilled:]), len(codes)
                checked = len(codes)
                self.emit(*block)
            codes.append(code)
            if len(codes) == spilled + 1:
                effects = self.effects  # any from here on may change a value that is still in its variable
            self.container_waiting |= not consumed and code.probe is None and not code.within(NUMBER | STR)
        self.container_waiting = waiting
        return codes

    def _checked(self, code: Code, consumed: bool) -> Code:
        """Evaluate now, but leave in its variable a value that stays there, so that it does not become shared."""
        if code.probe is None:
            name = self.temporary(NUMBER if consumed else code.kind)
            self.emit(self.at.assign(name, code.node))
            return Code(name, code.kind, name)
        if not code.settled:
            unset = self.at.compare(code.probe, "is", self.at.constant(None))
            self.emit(self.at.if_(unset, [self.at.discard(code.node)]))
        return code

    def uses(self, code: Code) -> tuple[ast.expr, ast.expr, ast.expr]:
        """For a guard: what to test, what to use if the test passes, and what to use if it fails."""
        if code.probe is not None:
            return code.probe, code.probe, code.node
        name = self.temporary(NUMBER)
        return self.at.bind(name.id, code.node), name, name

    def is_a(self, value: ast.expr, kind: int) -> ast.expr:
        return self.at.has_class(value, self.linked(CLASSES[kind]))

    def guards(self, *wanted: tuple[Code, int]) -> list[ast.expr]:
        """The tests that values with probes are of these kinds, where that is not known."""
        return [
            self.is_a(code.probe or code.node, kind)
            for code, kind in wanted
            if not (code.settled and code.kind == kind)
        ]

    def either(self, tests: Sequence[ast.expr], fast: ast.expr, slow: ast.expr) -> ast.expr:
        return self.at.choose(self.at.all_of(*tests), fast, slow) if tests else fast

    def converted(self, code: Code, kind: int, convert: Callable[..., object], *more: ast.expr) -> ast.expr:
        """The value as it is if it has the kind, and otherwise by way of `convert`."""
        if code.kind == kind:
            return code.node
        if not code.kind & kind or (code.probe is None and kind != INT):
            return self.helper(convert, code.node, *more)
        test, passed, failed = self.uses(code)
        return self.at.choose(self.is_a(test, kind), passed, self.helper(convert, failed, *more))

    def as_text(self, code: Code) -> ast.expr:
        if code.constant is not None:
            return self.at.constant(text(code.constant))
        return self.at.joined([self.at.formatted(code.node)]) if code.kind == INT else self.converted(code, STR, text)

    def as_list(self, code: Code) -> ast.expr:
        return self.converted(code, LIST, as_list)

    def concatenation(self, codes: Sequence[Code]) -> Code:
        known = [text(code.constant) for code in codes if code.constant is not None]
        if len(known) == len(codes):
            return self.constant("".join(known))
        if len(codes) == 1:
            return Code(self.as_text(codes[0]), STR, codes[0].probe if codes[0].kind == STR else None)
        pieces = [code.node if code.kind == INT and code.constant is None else self.as_text(code) for code in codes]
        return Code(self.at.joined([p if isinstance(p, ast.Constant) else self.at.formatted(p) for p in pieces]), STR)
