"""Substitutes words and calls commands straight from the syntax tree.

Most commands outside procedures run once, and this costs a fiftieth of compiling them. It is also the plain meaning
of the language, which compiled code falls back on when a builtin is redefined or traced.
"""

import re
from collections.abc import Callable
from functools import lru_cache

from quintet.builtins.tcl.runtime import operators, variables
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.signals import BREAK, CONTINUE, ERROR, Jump, TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, text, texts, truth
from quintet.interpreter.tcl.parser import parse_template
from quintet.interpreter.tcl.syntax import (
    Command,
    Computed,
    Expanded,
    Function,
    Joined,
    Known,
    Literal,
    Operation,
    Script,
    Term,
    Variable,
    Word,
)
from quintet.limits import check_size


class Evaluator:
    """`run_loop` takes the commands that look like loops, and may compile them."""

    def __init__(self, interp: Interp, run_loop: Callable[[Command], Value]) -> None:
        self.interp = interp
        self._run_loop = run_loop
        self.literals: dict[int, Literal] = {}  # by the identity of their text
        self.computed = lru_cache(maxsize=1024)(Literal)

    def register(self, literal: Literal) -> None:
        """Let a script that is passed around as a value keep its place in the source."""
        if len(literal.text) > 1 and literal.source and literal.source.__class__ is not Computed:
            self.literals[id(literal.text)] = literal

    def share_literals(self, other: "Evaluator") -> None:
        """Know the places of the scripts that another interpreter hands over."""
        self.literals = other.literals

    def literal(self, script: str) -> Literal:
        return self.literals.get(id(script)) or self.computed(script)

    def run_script(self, script: Script) -> Value:
        result: Value = ""
        for command in script.commands:
            result = ""  # so that a list is not shared with the last command's result
            result = self._run_loop(command) if command.is_loop else self.call_command(command)
        return result

    def run_command(self, node: Command) -> Value:
        return self._run_loop(node) if node.is_loop else self.call_command(node)

    def call_command(self, node: Command) -> Value:
        words = (node.template or self._template(node)).copy()
        if node.gaps is None:
            words.clear()
            for word in node.words:
                words += as_list(self.value(word.word)) if isinstance(word, Expanded) else [self.value(word)]
            return self.interp.invoke(words)
        for position, word in node.gaps:
            words[position] = self.read(word) if word.__class__ is Variable else self.value(word)
        interp, known = self.interp, node.builtin
        if known is None or known.edition != interp.edition or known.namespace is not interp.frame.namespace:
            known = node.builtin = self._look_up(node)
        return known.function(*words[known.skipped :]) if known.function else interp.invoke(words)

    def _look_up(self, node: Command) -> Known:
        interp, namespace, (first, *rest) = self.interp, self.interp.frame.namespace, node.words
        command = None
        if isinstance(first, Literal) and not interp.traced_commands:
            command = interp.find_command(first.text, namespace)
        if isinstance(command, NativeEnsemble) and rest and isinstance(rest[0], Literal):
            command, rest = command.member(rest[0].text), rest[1:]
        function = command.function if isinstance(command, Native) and command.declaration.accepts(len(rest)) else None
        return Known(namespace, interp.edition, function, len(node.words) - len(rest))

    def _template(self, node: Command) -> list[Value]:
        gaps: list[tuple[int, Word]] = []
        node.template, expands = [], False
        for position, word in enumerate(node.words):
            if isinstance(word, Literal):
                self.register(word)
                node.template.append(word.value)
            else:
                gaps.append((position, word))
                node.template.append("")
                expands |= isinstance(word, Expanded)
        node.gaps = None if expands else gaps
        return node.template

    def value(self, term: Term) -> Value:
        if term.__class__ is Script:
            return self.run_script(term)
        if term.__class__ is Variable:
            return self.read(term)
        if term.__class__ is Literal:
            return term.value
        if isinstance(term, Joined):
            pieces = texts([self.value(part) for part in term.parts])
            check_size(sum(map(len, pieces)), "the string")
            return "".join(pieces)
        assert isinstance(term, Operation)
        return self.operate(term)

    def read(self, node: Variable) -> Value:
        if node.key is not None:
            key = text(self.value(node.key))
            array = self.interp.frame.variables.get(node.name)
            value = array.elements.get(key) if array and array.elements and not array.traces else None
            return self.interp.read(node.name, key) if value is None else value
        variable = self.interp.frame.variables.get(node.name)
        if variable is not None and variable.value is not None:
            return variable.value
        return variables.read(self.interp.cell_to_read(node.name), node.name)

    def operate(self, node: Operation) -> Value:
        operator, operands = node.operator, node.operands
        if node.__class__ is Function:
            return self.interp.invoke([operator, *[self.value(operand) for operand in operands]])
        first = self.value(operands[0])
        if len(operands) == 1:
            return operators.UNARY[operator](first)
        if operator == "?":
            return self.value(operands[1 if truth(first) else 2])
        if operator == "&&":
            return int(truth(first) and truth(self.value(operands[1])))
        if operator == "||":
            return int(truth(first) or truth(self.value(operands[1])))
        if operator in operators.TESTS:
            return int(operators.TESTS[operator](first, self.value(operands[1])))
        return operators.ARITHMETIC[operator](first, self.value(operands[1]))

    def substitute(self, template: str, kinds: str) -> Value:
        if "\\" in kinds and "\\" in template:
            _check_escapes(template)
        word, pieces = parse_template(template, kinds), []
        for part in word.parts if isinstance(word, Joined) else [word]:
            try:
                pieces.append(text(self.value(part)))
            except Jump as jump:
                if jump.code == BREAK and not jump.level:
                    break
                if jump.code == ERROR:
                    raise
                if jump.code != CONTINUE or jump.level:
                    pieces.append(text(jump.value))
        return "".join(pieces)


def _check_escapes(template: str) -> None:
    """Feather's `subst` insists on all the digits of a Unicode escape."""
    for letter in re.findall(r"(?s)\\(?:(u(?![0-9a-fA-F]{4})|U(?![0-9a-fA-F]{8}))|.)", template):
        if letter:
            raise TclError(f"missing hexadecimal digits for \\{letter} escape")
