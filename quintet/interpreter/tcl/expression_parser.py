"""Parses the expressions of `expr`, `if`, `while` and `for`."""

import re

from quintet.builtins.tcl.runtime.values import BOOLEANS, INTEGER, REAL
from quintet.errors import CompileError
from quintet.interpreter.tcl.parser import Parser, compiled, range_of
from quintet.interpreter.tcl.syntax import Expression, Function, Literal, Operation, Term

_LEVELS = ("||", "&&", "|", "^", "&", "in ni", "eq ne", "== !=", "< > <= >= lt gt le ge", "<< >>", "+ -", "* / %", "**")
_PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators.split()}
_PRECEDENCE |= dict.fromkeys(("in", "ni", "eq", "ne"), _PRECEDENCE["=="])
WORD_OPERATOR = r"(?:eq|ne|in|ni|lt|gt|le|ge)(?![A-Za-z_])"
_SPACE = r"(?:[ \t-\r]|\\\n|#[^\n]*)*+"
_OPERATOR = rf"\*\*|<<|>>|[<>=!]=|&&|\|\||[-+*/%<>&|^]|{WORD_OPERATOR}"
_NUMBER = rf"(?:(?=0[xXoObBdD])(?:{INTEGER})|{REAL})(?:(?![\w.])|(?={WORD_OPERATOR}))"
_LONGEST_QUOTE = 200


class _ExpressionParser(Parser):
    def whole(self) -> Expression:
        self.start = self.position
        if not self.next_character():
            raise self.source.error(self.start, "empty expression")
        bare = self.peek().isalpha()
        root = self.conditional()
        if self.next_character():
            raise self.fault("unbalanced close paren") if self.peek() == ")" else self.unexpected("an operator")
        if bare and isinstance(root, Literal) and root.text.lower() in BOOLEANS:
            root = Literal(str(int(BOOLEANS[root.text.lower()])))
        return Expression(root, self.source, self.start)

    def match(self, pattern: str) -> re.Match[str] | None:
        return compiled(pattern).match(self.text, self.position, self.end)

    def next_character(self) -> str:
        self.skip(self.match(_SPACE))
        return self.peek()

    def fault(self, problem: str, hint: str | None = None) -> CompileError:
        spelled = self.text[self.start : min(self.end, self.start + _LONGEST_QUOTE)]
        more = "..." * (self.end - self.start > _LONGEST_QUOTE)
        return self.source.error(self.position, f'{problem} in expression "{spelled}{more}"', hint)

    def unexpected(self, wanted: str) -> CompileError:
        word = self.match(r"\w[\w.]*")
        if word and not self.match(rf"{_NUMBER}|{WORD_OPERATOR}|\w+\s*\(") and word[0].lower() not in BOOLEANS:
            hint = f'write ${word[0]} for a variable, or "{word[0]}" for a string' if word[0].isidentifier() else None
            return self.fault(f'invalid bareword "{word[0]}"', hint)
        return self.fault("syntax error", "compare with ==" if self.peek() == "=" else f"{wanted} is missing here")

    def conditional(self) -> Term:
        test = self.binary(0)
        if self.peek() != "?":
            return test
        start = self.position
        self.position += 1
        then = self.conditional()
        if self.peek() != ":":
            raise self.unexpected('the ":" that goes with "?"')
        self.position += 1
        return Operation("?", [test, then, self.conditional()], self.source, start)

    def binary(self, lowest: int) -> Term:
        left = self.unary()
        while self.next_character() and (match := self.match(_OPERATOR)) and _PRECEDENCE[match[0]] >= lowest:
            self.position = match.end()
            right = self.binary(_PRECEDENCE[match[0]] + (match[0] != "**"))
            left = Operation(match[0], [left, right], self.source, match.start())
        return left

    def unary(self) -> Term:
        first, start = self.next_character(), self.position
        if not first or first not in "-+~!(":
            return self.operand(first)
        self.enter(start)
        self.position += 1
        if first == "(":
            term = self.conditional()
            self.close_parenthesis()
        else:
            term = Operation(first, [self.unary()], self.source, start)
        self.depth -= 1
        return term

    def close_parenthesis(self) -> None:
        if self.next_character() != ")":
            raise self.unexpected("an operator") if self.peek() else self.fault("unbalanced parentheses")
        self.position += 1

    def operand(self, first: str) -> Term:
        if first == "{":
            return self.braced()
        if first == '"':
            return self.quoted()
        if first == "[":
            return self.bracketed()
        if first == "$" and (variable := self.variable()):
            return variable
        if call := self.match(rf"([A-Za-z_][\w:]*){_SPACE}\("):
            return self.call(call)
        word = self.match(_NUMBER)
        if not word and not ((word := self.match("[A-Za-z]+(?!\\w)")) and word[0].lower() in BOOLEANS):
            raise self.unexpected("an operand")
        self.position = word.end()
        return Literal(word[0])

    def call(self, opening: re.Match[str]) -> Term:
        self.enter(opening.start())
        self.position = opening.end()
        arguments = [] if self.next_character() == ")" else [self.conditional()]
        while self.peek() == ",":
            self.position += 1
            arguments.append(self.conditional())
        self.close_parenthesis()
        self.depth -= 1
        return Function(f"tcl::mathfunc::{opening[1]}", arguments, self.source, opening.start())


def expression_in(literal: Literal) -> Expression:
    if literal.expression is None:
        literal.expression = _ExpressionParser(*range_of(literal)).whole()
    return literal.expression
