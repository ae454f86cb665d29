"""Substitutes words and calls commands straight from the syntax tree.

Most commands outside procedures run once, and this costs a fiftieth of compiling them. It is also the plain meaning
of the language, which compiled code falls back on when a builtin is redefined or traced.
"""

import re
from abc import abstractmethod

from quintet.builtins.tcl import operators, variables
from quintet.builtins.tcl.interp import Interp
from quintet.builtins.tcl.signals import BREAK, CONTINUE, ERROR, Jump, TclError
from quintet.builtins.tcl.values import Value, as_list, text, texts, truth
from quintet.interpreter.tcl.parser import parse_template
from quintet.interpreter.tcl.syntax import (
    Command,
    Computed,
    Expanded,
    Function,
    Joined,
    Literal,
    Operation,
    Script,
    Term,
    Variable,
)
from quintet.limits import check_size

_LOOPS = frozenset(("for", "foreach", "while", "lmap", "dict"))


class Evaluator(Interp):
    literals: dict[int, Literal]  # by the identity of their text, so that a script passed around keeps its place
    compiling: bool

    @abstractmethod
    def run_compiled(self, script: Script) -> Value: ...

    def register(self, literal: Literal) -> None:
        if len(literal.text) > 1 and literal.source and literal.source.__class__ is not Computed:
            self.literals[id(literal.text)] = literal

    def run_script(self, script: Script) -> Value:
        """No result is kept while the next command runs, so that a list is not shared with it."""
        if not script.commands:
            return ""
        for command in script.commands[:-1]:
            self.run_command(command)
        return self.run_command(script.commands[-1])

    def run_command(self, node: Command) -> Value:
        if self.compiling and is_loop(node):
            node.alone = node.alone or Script([node], node.source, node.start)
            return self.run_compiled(node.alone)
        return self.call_command(node)

    def call_command(self, node: Command) -> Value:
        words: list[Value] = []
        for word in node.words:
            if word.__class__ is Literal:
                self.register(word)
                words.append(word.value)
            elif word.__class__ is Expanded:
                words += as_list(self.value(word.word))
            else:
                words.append(self.value(word))
        return self.invoke(words)

    def value(self, term: Term) -> Value:
        if isinstance(term, Variable):
            return self.read(term)
        if isinstance(term, Literal):
            return term.value
        if isinstance(term, Script):
            return self.run_script(term)
        if isinstance(term, Joined):
            pieces = texts([self.value(part) for part in term.parts])
            check_size(sum(map(len, pieces)), "the string")
            return "".join(pieces)
        assert isinstance(term, Operation)
        return self.operate(term)

    def read(self, node: Variable) -> Value:
        key = None if node.key is None else text(self.value(node.key))
        return variables.read(self.existing_cell(node.name), node.name, key)

    def operate(self, node: Operation) -> Value:
        operator, operands = node.operator, node.operands
        if node.__class__ is Function:
            return self.invoke([operator, *[self.value(operand) for operand in operands]])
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


def is_loop(command: Command) -> bool:
    """Whether it looks like a loop that is worth compiling even if it runs once."""
    first, last = command.words[0], command.words[-1]
    if not (isinstance(first, Literal) and first.text in _LOOPS and isinstance(last, Literal)):
        return False
    second = command.words[1 % len(command.words)]
    looping = first.text != "dict" or (isinstance(second, Literal) and second.text == "for")
    return looping and command.source.__class__ is not Computed


def _check_escapes(template: str) -> None:
    """Feather's `subst` insists on all the digits of a Unicode escape."""
    for letter in re.findall(r"(?s)\\(?:(u(?![0-9a-fA-F]{4})|U(?![0-9a-fA-F]{8}))|.)", template):
        if letter:
            raise TclError(f"missing hexadecimal digits for \\{letter} escape")
