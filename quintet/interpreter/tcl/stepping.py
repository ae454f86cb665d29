"""Turns a procedure's body, or a script that runs in one, into nested closures, when it runs again but is not yet hot.

Making them costs about as much as one direct run, and they run twice as fast. The variables stay in the frame, and
whatever is unusual is left to the evaluator. Each closure called `step` keeps its `node`, which call stacks show.
"""

from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.scopes import Command as Target
from quintet.builtins.tcl.runtime.scopes import Namespace
from quintet.builtins.tcl.runtime.signals import OK, Jump, TclError
from quintet.builtins.tcl.runtime.values import Value, text, truth
from quintet.builtins.tcl.runtime.variables import Var
from quintet.errors import CompileError
from quintet.interpreter.tcl.evaluator import Evaluator
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import (
    Command,
    Expanded,
    Function,
    Joined,
    Literal,
    Operation,
    Script,
    Term,
    Variable,
    Word,
)
from quintet.limits import check_size

_Held = dict[str, Var]  # the frame's variables
Step = Callable[[_Held], Value]


def _joining(parts: Sequence[Step]) -> Step:
    def join(held: _Held) -> Value:
        joined = ""
        for part in parts:
            piece = part(held)
            joined += piece if piece.__class__ is str else text(piece)
        check_size(len(joined), "the string")
        return joined

    return join


class Stepper:
    def __init__(self, evaluator: Evaluator, namespace: Namespace, script: Script, *, is_body: bool) -> None:
        self._evaluator, self._interp, self.namespace = evaluator, evaluator.interp, namespace
        self._meanings: dict[str, Target] = {}
        self.edition = self._interp.edition  # in which they were last seen to hold
        self.run = self._script(script, is_last=is_body)

    def still_holds(self) -> bool:
        """Whether each name means what it did. Ask only when the edition has changed."""
        find = self._interp.find_command
        if self._interp.traced_commands or any(
            find(name, self.namespace) is not was for name, was in self._meanings.items()
        ):
            return False
        self.edition = self._interp.edition
        return True

    def _meaning(self, name: str) -> Target | None:
        target = self._interp.find_command(name, self.namespace)
        if target is None or target.kind in ("coroutine", "object"):  # whose names are often given to new ones
            return None
        return self._meanings.setdefault(name, target)

    def _script(self, script: Script, *, is_last: bool = False) -> Step:
        """The procedure ends with one that `is_last`."""
        if not script.commands:
            return lambda held: ""
        *earlier, last = [self._command(node, is_last and node is script.commands[-1]) for node in script.commands]
        if not earlier:
            return last

        def in_turn(held: _Held) -> Value:
            for command in earlier:
                command(held)
            return last(held)

        return in_turn

    def _command(self, node: Command, is_last: bool) -> Step:
        first, *words = node.words
        is_plain = not (node.is_loop or any(isinstance(word, Expanded) for word in words))
        target = self._meaning(first.text) if is_plain and isinstance(first, Literal) else None
        if target is None:
            return lambda held: self._evaluator.run_command(node)
        builtin: Target | None = target
        if isinstance(target, NativeEnsemble) and words and isinstance(words[0], Literal):
            builtin, words = target.member(words[0].text), words[1:]
        if not (isinstance(builtin, Native) and builtin.declaration.accepts(len(words))):
            return self._call(node, target.invoke, 0)
        try:
            special = self._special(builtin.declaration.full_name, node, words, is_last)
        except (CompileError, TclError):
            special = None  # the command itself will say what is wrong
        return special or self._call(node, builtin.function, len(node.words) - len(words))

    def _special(self, name: str, node: Command, words: Sequence[Word], is_last: bool) -> Step | None:
        literals = [word for word in words if isinstance(word, Literal)]
        if name == "if" and len(literals) == len(words):
            return self._if(node, literals, is_last)
        if name == "expr" and len(literals) == len(words) == 1:
            return self._expr(node, literals[0])
        if name == "set" and len(words) == 2 and isinstance(words[0], Literal) and words[0].text.isidentifier():
            return self._set(node, words[0].text, self._term(words[1]))
        if name == "variable" and len(literals) == len(words) == 1 and literals[0].text.isidentifier():
            return self._link(node, literals[0].text)
        if name == "return" and len(words) <= 1:
            return self._return(node, self._term(words[0] if words else Literal("")), is_last)
        return None

    def _call(self, node: Command, function: Callable[..., Value], skipped: int) -> Step:
        """The function takes all but the first `skipped` words, or if none are skipped a list of them all."""
        interp, spelled = self._interp, [self._constant(word) for word in node.words]
        before, template = spelled[:skipped], spelled[skipped:]
        gaps = [
            (place, self._term(word))
            for place, word in enumerate(node.words[skipped:])
            if not isinstance(word, Literal)
        ]

        def step(held: _Held, node: Command = node) -> Value:
            words = template
            if gaps:
                words = template.copy()
                for place, gap in gaps:
                    words[place] = gap(held)
            if interp.edition == self.edition or self.still_holds():
                return function(*words) if skipped else function(words)
            return interp.invoke([*before, *words])

        return step

    def _constant(self, word: Word) -> Value:
        if not isinstance(word, Literal):
            return ""
        self._evaluator.register(word)
        return word.value

    def _set(self, node: Command, name: str, value_of: Step) -> Step:
        interp, command = self._interp, self._constant(node.words[0])

        def step(held: _Held, node: Command = node) -> Value:
            value = value_of(held)
            if interp.edition != self.edition and not self.still_holds():
                return interp.invoke([command, name, value])
            if name not in held:
                held[name] = Var(value)
            elif held[name].value is not None:
                held[name].value = value
            else:
                return interp.set(name, value)
            return value

        return step

    def _link(self, node: Command, name: str) -> Step:
        interp, declare = self._interp, self.namespace.declare

        def link(held: _Held) -> Value:
            if name in held or (interp.edition != self.edition and not self.still_holds()):
                return self._evaluator.call_command(node)
            interp.frame.link_afresh(name, declare(name))
            return ""

        return link

    def _return(self, node: Command, value_of: Step, is_last: bool) -> Step:
        interp, command = self._interp, self._constant(node.words[0])

        def step(held: _Held, node: Command = node) -> Value:
            value = value_of(held)
            if interp.edition != self.edition and not self.still_holds():
                return interp.invoke([command, value][: len(node.words)])
            if not is_last:
                raise Jump(OK, value, 1)
            interp.last_return = None
            return value

        return step

    def _if(self, node: Command, words: Sequence[Literal], is_last: bool) -> Step:
        interp, clauses = self._interp, control.if_clauses([word.text for word in words])
        tests = [None if test is None else self._term(expression_in(words[test]).root) for test, _ in clauses]
        bodies: list[Step | None] = [None] * len(clauses)  # made when first needed, as most never are
        numbered = [*enumerate(tests)]

        def step(held: _Held, node: Command = node) -> Value:
            if interp.edition != self.edition and not self.still_holds():
                return self._evaluator.call_command(node)
            for place, test in numbered:
                value = 1 if test is None else test(held)
                if value if value.__class__ is int else truth(operators.result(value)):
                    body = bodies[place]
                    if body is None:
                        body = bodies[place] = self._script(script_in(words[clauses[place][1]]), is_last=is_last)
                    return body(held)
            return ""

        return step

    def _expr(self, node: Command, expression: Literal) -> Step:
        interp, value_of = self._interp, self._term(expression_in(expression).root)

        def step(held: _Held, node: Command = node) -> Value:
            if interp.edition != self.edition and not self.still_holds():
                return self._evaluator.call_command(node)
            value = value_of(held)
            return value if value.__class__ is int else operators.result(value)

        return step

    def _term(self, term: Term) -> Step:
        if isinstance(term, Literal):
            constant = self._constant(term)
            return lambda held: constant
        if isinstance(term, Script):
            return self._script(term)
        if isinstance(term, Variable):
            return self._variable(term) if term.key is None else self._element(term, self._term(term.key))
        if isinstance(term, Joined):
            return _joining([*map(self._term, term.parts)])
        if isinstance(term, Operation) and not isinstance(term, Function) and term.operator != "?":
            return self._operation(term, *map(self._term, term.operands))
        return lambda held: self._evaluator.value(term)

    def _variable(self, node: Variable) -> Step:
        name, general = node.name, self._evaluator.read

        def read(held: _Held) -> Value:
            value = held[name].value if name in held else None
            return general(node) if value is None else value

        return read

    def _element(self, node: Variable, key_of: Step) -> Step:
        name, read = node.name, self._interp.read

        def step(held: _Held, node: Variable = node) -> Value:
            key = text(key_of(held))
            array = held.get(name)
            value = array.elements.get(key) if array and array.elements and not array.traces else None
            return read(name, key) if value is None else value

        return step

    def _operation(self, node: Operation, first: Step, second: Step | None = None) -> Step:
        operator = node.operator
        if second is None:
            unary = operators.UNARY[operator]

            def step(held: _Held, node: Operation = node) -> Value:
                return unary(first(held))

        elif operator in ("&&", "||"):
            decisive = operator == "||"

            def step(held: _Held, node: Operation = node) -> Value:
                return int(decisive if truth(first(held)) == decisive else truth(second(held)))

        else:
            binary = operators.TESTS.get(operator) or operators.ARITHMETIC[operator]

            def step(held: _Held, node: Operation = node) -> Value:
                value = binary(first(held), second(held))
                return int(value) if value.__class__ is bool else value

        return step
