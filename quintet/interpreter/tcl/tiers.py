"""Decides when a script, an expression or a loop has run often enough to be compiled.

Compiling costs as much as some hundreds of direct runs. A loop in the program itself is compiled at once, as it is
likely to be where the time goes; one in a library starts directly, and changes over between two turns.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import TYPE_CHECKING

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.signals import Break
from quintet.builtins.tcl.runtime.values import Value, text
from quintet.errors import CompileError
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl.bindings import Bindings
from quintet.interpreter.tcl.evaluator import Evaluator
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.formulas import work_out
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Command, Computed, Expression, Literal, Rest, Script, Sourced, Variable

if TYPE_CHECKING:
    from quintet.interpreter.tcl.stepping import Stepper

DIRECT_RUNS = 2  # after which a script that is not compiled is run by a `Stepper`
HOT = 500  # runs
EAGER_COMPILATIONS = 3  # of one piece of code, after which it must grow hot again whenever it is outdated
_UNKNOWN_TURNS = 5
_EXPR = ("expr", "::expr")
_TESTED_LOOPS = {"while": 3, "for": 5}  # with the number of their words
CompileRegion = Callable[[Script | Expression, Namespace], Callable[[Frame], Value]]


def is_eager(source: Source | None) -> bool:
    """Whether code from there is compiled without waiting for it to grow hot."""
    return source is not None and not isinstance(source, Computed | Sourced)


class Tiers:
    def __init__(self, interp: Interp, bindings: Bindings, compile_region: CompileRegion) -> None:
        self.interp = interp
        self.bindings = bindings
        self.evaluator = Evaluator(interp, self._run_loop)
        self._compile_region = compile_region
        self._expr_seen: tuple[int, Namespace] | None = None  # when and where `expr` was last found to be the builtin

    def evaluate(self, script: Value) -> Value:
        if isinstance(script, list):
            return self.interp.invoke(script)
        literal = self.evaluator.literals.get(id(script)) or self.evaluator.computed(text(script))
        parsed, frame = literal.script or script_in(literal), self.interp.frame
        if parsed.generation == self.bindings.generation and (frame.procedure or frame is self.interp.top):
            run: Callable[[Frame], Value] | None = parsed.compiled.get(frame.namespace.compiled_as)
            if run:
                return run(frame)
        parsed.runs += 1
        if parsed.runs > HOT and (run := self._compiled(parsed, literal.text)):
            return run(self.interp.frame)
        if parsed.runs > DIRECT_RUNS and frame.procedure:
            stepper = parsed.stepper = self.stepper(parsed, parsed.stepper, is_body=False)
            if stepper:
                return stepper.run(frame.variables)
        return self.evaluator.run_script(parsed)

    def evaluate_in(self, frame: Frame, script: Value) -> Value:
        """For `uplevel`, on which a control structure's every turn depends: it runs a body, or `expr` on a test."""
        interp, literal = self.interp, self.evaluator.literals.get(id(script))
        former, interp.frame = interp.frame, frame
        try:
            if script.__class__ is list:
                if len(script) == 2 and script[0] in _EXPR and self._means_expr(frame.namespace):
                    return self.calculate(script[1])
                return interp.invoke(script)
            parsed = literal and literal.script
            if parsed and parsed.generation == self.bindings.generation and (frame.procedure or frame is interp.top):
                run: Callable[[Frame], Value] | None = parsed.compiled.get(frame.namespace.compiled_as)
                if run:
                    return run(frame)
            return self.evaluate(script)
        finally:
            interp.frame = former

    def _means_expr(self, namespace: Namespace) -> bool:
        seen = self.interp.edition, namespace
        if seen != self._expr_seen:
            if not all(self._is_builtin("expr", spelling) for spelling in _EXPR):
                return False
            self._expr_seen = seen
        return True

    def stepper(self, script: Script, former: "Stepper | None", *, is_body: bool) -> "Stepper | None":
        """For the current procedure's frame. A method has none, since each object may give a name another meaning."""
        namespace = self.interp.frame.namespace
        if former and former.namespace is namespace and (former.edition == self.interp.edition or former.still_holds()):
            return former
        if not self.bindings.compiling or namespace.compiled_as is not namespace:
            return None
        from quintet.interpreter.tcl.stepping import Stepper

        return Stepper(self.evaluator, namespace, script, is_body=is_body)

    def run_stale(self, part: Script) -> Value:
        """Some commands of compiled code whose generation has ended."""
        part.runs += 1
        if part.runs > HOT and (run := self._compiled(part, " ".join(command.text for command in part.commands))):
            return run(self.interp.frame)
        return self.evaluator.run_script(part)

    def finish_loop(self, rest: Rest, steps_first: bool) -> None:
        test, step, body = (word.text for word in rest.words[2:] if isinstance(word, Literal))
        loop = rest.alone = rest.alone or Script([rest], rest.source, rest.start)
        while True:
            try:
                self.evaluate(step if steps_first else "")
            except Break:
                return
            is_due = loop.runs > HOT or (is_eager(rest.source) and loop.compilations < EAGER_COMPILATIONS)
            if is_due and self._is_builtin("for") and (run := self._compiled(loop, rest.text)):
                outcome = run(self.interp.frame)
                if outcome == "":
                    return
                steps_first = bool(outcome)
            elif control.run_turn(self.interp, test, body, step):
                loop.runs, steps_first = loop.runs + 1, False
            else:
                return

    def _is_builtin(self, name: str, spelling: str = "") -> bool:
        """Whether it has its first meaning, and nothing watches it."""
        command = self.interp.find_command(spelling or name, self.interp.frame.namespace)
        return isinstance(command, Native) and command.declaration.name == name and self.bindings.compiling

    def calculate(self, expression: Value) -> Value:
        if isinstance(expression, int):
            return expression
        literal = self.evaluator.literals.get(id(expression))
        if literal is None:
            spelling = text(expression)
            if "$" not in spelling and (worked_out := work_out(spelling)) is not None:
                return worked_out
            literal = self.evaluator.computed(spelling)
        parsed, frame = literal.expression or expression_in(literal), self.interp.frame
        if parsed.generation == self.bindings.generation and (frame.procedure or frame is self.interp.top):
            run: Callable[[Frame], Value] | None = parsed.compiled.get(frame.namespace.compiled_as)
            if run:
                return run(frame)
        parsed.runs += 1
        if parsed.runs > HOT and (run := self._compiled(parsed, literal.text)):
            return run(self.interp.frame)
        value = self.evaluator.value(parsed.root)
        return value if isinstance(value, int) else operators.result(value)

    def _compiled(self, code: Script | Expression, spelling: str) -> Callable[[Frame], Value] | None:
        """Its function for the current frame, or None if it is to be evaluated directly this time."""
        bindings, frame = self.bindings, self.interp.frame
        if not bindings.compiling:
            return None
        if code.generation != bindings.generation:
            code.compiled, code.generation = {}, bindings.generation
            code.compilations += 1
            if code.compilations > EAGER_COMPILATIONS:
                code.runs = 0
                return None
        if frame.procedure is None and frame.namespace.parent and self._borrows_a_global(frame, spelling):
            return None
        namespace = frame.namespace.compiled_as
        run = code.compiled.get(namespace)
        if run is None:
            run = code.compiled[namespace] = self._compile_region(code, namespace)
            if len(code.compiled) > EAGER_COMPILATIONS:
                code.runs = 0  # it may be filling one new namespace after another, so the next must wait too
        return run

    def _borrows_a_global(self, frame: Frame, spelling: str) -> bool:
        """Only direct evaluation looks for a variable of `namespace eval` among the globals too."""
        return any(self.interp.borrowed_global(name, frame) for name in _names_read(spelling))

    def _run_loop(self, node: Command) -> Value:
        loop = node.alone = node.alone or Script([node], node.source, node.start)
        if self._is_worth_compiling(node, loop) and (run := self._compiled(loop, node.text)):
            return run(self.interp.frame)
        words = [word for word in node.words if isinstance(word, Literal)]
        is_tested = len(words) == len(node.words) and _TESTED_LOOPS.get(words[0].text) == len(words)
        if is_tested and self._is_builtin(words[0].text):
            return self.warm_up(node, loop, words)
        loop.runs += self._expected_turns(node)
        if loop.runs > HOT and (run := self._compiled(loop, node.text)):
            return run(self.interp.frame)
        return self.evaluator.call_command(node)

    def _is_worth_compiling(self, node: Command, loop: Script) -> bool:
        is_current = loop.generation == self.bindings.generation
        if loop.runs > HOT or (is_current and self.interp.frame.namespace.compiled_as in loop.compiled):
            return True
        if not is_eager(node.source) or max(loop.compilations, len(loop.compiled)) > EAGER_COMPILATIONS:
            return False
        return loop.compilations > 0 or not self._feeds_a_library(node)

    def _feeds_a_library(self, node: Command) -> bool:
        """Whether its turns call a procedure that is still evaluated directly, as those over a table of tests do."""
        body = node.words[-1]
        if not isinstance(body, Literal):
            return False
        try:
            heads = [command.words[0] for command in script_in(body).commands]
        except CompileError:
            return False
        names = [head.text for head in heads if isinstance(head, Literal)]
        called = [self.interp.find_command(name, self.interp.frame.namespace) for name in names]
        return any(command and command.origin.is_cold() for command in called)

    def _expected_turns(self, node: Command) -> int:
        """Of a loop over a list, as far as can be seen without running anything."""
        items = node.words[-2]
        variable = self.interp.frame.variables.get(items.name) if isinstance(items, Variable) else None
        if variable and isinstance(variable.value, list | dict):
            return len(variable.value)
        return _UNKNOWN_TURNS

    def warm_up(self, node: Command, loop: Script, words: list[Literal]) -> Value:
        """Run a `while` or a `for` directly, and the rest of it as compiled code if it grows hot."""
        interp, nothing = self.interp, Literal("")
        start, test, step, body = words[1:] if len(words) > 3 else (nothing, words[1], nothing, words[2])
        for word in words:
            self.evaluator.register(word)
        self.evaluate(start.text)
        while loop.runs <= HOT:
            if not control.run_turn(interp, test.text, body.text, step.text):
                return ""
            loop.runs += 1
        rest = Command([words[0], nothing, *words[2:]], node.source, node.start, node.end) if words[3:] else node
        run = self._compiled(Script([rest], node.source, node.start) if words[3:] else loop, node.text)
        return run(interp.frame) if run else self.evaluator.call_command(rest)


@lru_cache(maxsize=256)
def _names_read(spelling: str) -> frozenset[str]:
    return frozenset(re.findall(r"\w+", spelling))
