"""Parses expressions, and the arguments of builtins."""

import os
import re

from quintet.builtins.bazzbasic.constants import CONSTANTS, ROOT
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.builtins.bazzbasic.media.drawing import START_WITH_A_POINT
from quintet.builtins.bazzbasic.templates import OPENING, BadTemplate, Lookup, Placeholder, parse_template
from quintet.builtins.bazzbasic.values import to_units
from quintet.builtins.common.letters import upper
from quintet.builtins.registry.declarations import Builtin
from quintet.errors import CompileError
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.frame.scanning import Token, TokenCursor
from quintet.interpreter.frame.source import JoinedSource

_PRECEDENCE = {"OR": 1, "AND": 2, **dict.fromkeys(tree.COMPARISONS, 3), "+": 4, "-": 4, "*": 5, "/": 5, "%": 5}
STARTS_EXPRESSION = frozenset(("number", "string", "name", "constant", "builtin", "FN", "NOT", "-", "+", "("))


class ExpressionParser(TokenCursor):
    source: JoinedSource

    def __init__(self, source: JoinedSource, tokens: list[Token]) -> None:
        super().__init__(source, tokens)
        self.scope = tree.Scope(source)
        self._heights: list[tuple[int, int]] = []  # of the elements so far, with their offsets

    def expected(self, description: str, hint: str | None = None) -> CompileError:
        if self.at_end():
            before = self.tokens[max(self.position - 1, 0)]
            message = f"expected {description}, found the end of the input"
            return self.source.unfinished(before.offset + len(before.text.rstrip()), message, hint)
        if self.token.value == "MOD":
            hint = "write a % b or MOD(a, b)"
        return super().expected(description, hint)

    def refused(self, description: str, hint: str | None = None) -> CompileError:
        """Like `expected`, where a further line could not help."""
        error = self.expected(description, hint)
        return CompileError(error.message, error.location, hint=error.hint)

    def require(self, kind: str, description: str = "") -> Token:
        if self.token.kind != kind:
            raise self.refused(description or f"'{kind}'")
        return self.advance()

    def continuing(self, *kinds: str) -> Token | None:
        """Accept a token after which a statement may go on in the next line."""
        if self.token.kind not in kinds:
            return None
        token = self.advance()
        while self.accept("\n"):
            pass
        if self.at_end():
            raise self.expected(f"more after '{token.text}'")
        return token

    def expression(self, loosest: int = 1) -> tree.Expression:
        left = self.operand()
        while (precedence := _PRECEDENCE.get(self.token.kind, 0)) >= loosest:
            operator = self.token
            self.continuing(operator.kind)
            left = tree.Binary(operator.offset, operator.kind, left, self.expression(precedence + 1))
        return left

    def operand(self) -> tree.Expression:
        token = self.token
        if token.kind not in STARTS_EXPRESSION:
            raise self.expected("a value") if self._is_in_brackets() else self.refused("a value")
        if token.kind in ("number", "string"):
            return tree.Literal(token.offset, self.advance().value)
        if token.kind in ("name", "constant") and (constant := self._builtin_constant(token.offset, token.value)):
            self.advance()
            return constant
        self.enter()
        node = self._compound_operand(token)
        self.leave()
        return node

    def _is_in_brackets(self) -> bool:
        return self.at_end() and sum((token.kind == "(") - (token.kind == ")") for token in self.tokens) > 0

    def _compound_operand(self, token: Token) -> tree.Expression:
        if token.kind == "name":
            return self.place()
        if token.kind == "builtin":
            return self._call()
        self.advance()
        if token.kind == "FN":
            name = self.require("name", "a function's name")
            arguments = self.bracketed() if self.token.kind == "(" else []
            self.scope.calls[name.value] = max(self.scope.calls.get(name.value, 0), len(arguments))
            return tree.FunctionCall(name.offset, name.value, arguments)
        if token.kind == "(":
            inner = self.expression()
            self.expect(")")
            return inner
        operand = self.operand()
        if token.kind == "+":
            return operand
        if token.kind == "-" and isinstance(operand, tree.Literal) and not isinstance(operand.value, str):
            return tree.Literal(token.offset, -operand.value)
        return tree.Unary(token.offset, token.kind, operand)

    def _builtin_constant(self, offset: int, name: str) -> tree.Literal | None:
        if name == ROOT:
            return tree.Literal(offset, to_units(os.path.join(os.path.abspath(self.source.folder), "")))
        return tree.Literal(offset, CONSTANTS[name]) if name in CONSTANTS else None

    def place(self) -> tree.Variable | tree.Element:
        name = self.require("name", "a name that ends in $ or #")
        if self.token.kind == "(" and not name.value.endswith("#"):
            return self.element(name.offset, name.value, self.bracketed())
        return self.variable(name.offset, name.value)

    def variable(self, offset: int, name: str, in_template: bool = False) -> tree.Variable:
        self.scope.variables.add(name)
        self.scope.mentions[name] += 1
        return tree.Variable(offset, name, in_template)

    def element(self, offset: int, name: str, indices: list[tree.Expression]) -> tree.Element:
        self.scope.arrays.add(name)
        height = 0
        while self._heights and self._heights[-1][0] > offset:  # the elements within this one
            height = max(height, self._heights.pop()[1] + 1)
        self._heights.append((offset, height))
        return tree.Element(offset, name, indices, height)

    def bracketed(self) -> list[tree.Expression]:
        self.advance()
        items = [] if self.token.kind == ")" else self.listed()
        self.expect(")", "',' or ')'")
        return items

    def listed(self) -> list[tree.Expression]:
        items = [self.expression()]
        while self.continuing(","):
            items.append(self.expression())
        return items

    def _call(self) -> tree.Expression:
        builtin = BUILTINS[self.token.value]
        if not builtin.returns:
            raise self.source.error(self.token.offset, f"{builtin.name} is a statement, and gives no value")
        if builtin.required and self.peek().kind != "(":
            hint = "write a % b or MOD(a, b)" if builtin.name == "MOD" else f"write {usage(builtin)}"
            raise self.source.error(self.token.offset, f"{builtin.name} needs its arguments in brackets", hint)
        name = self.advance()
        literal = self.peek()
        arguments = self.bracketed() if self.token.kind == "(" else []
        if builtin.name == "FSTRING" and literal.kind == "string" and [type(a) for a in arguments] == [tree.Literal]:
            return self._template(name.offset, literal)
        return self.call(name.offset, builtin, arguments)

    def call(self, offset: int, builtin: Builtin, arguments: list[tree.Expression]) -> tree.Expression:
        """Check the arguments against the declaration, and mark those that are whole arrays."""
        match builtin.name, arguments:
            case "LEN", [tree.Element(indices=[]) as count]:
                return count
            case "HASKEY" | "DELKEY", [tree.Variable() as array, index, *indices]:
                arguments = [self.element(array.offset, array.name, [index, *indices])]
        if not builtin.accepts(len(arguments)):
            counts = " or ".join(map(str, range(builtin.required, len(builtin.parameters) + 1)))
            message = f"{builtin.name} takes {counts} argument{'s' * (counts != '1')}, not {len(arguments)}"
            raise self.source.error(offset, message, f"write {usage(builtin)}")
        self.scope.builtins.add(builtin.name)
        return tree.Call(offset, builtin, [self._argument(builtin, *numbered) for numbered in enumerate(arguments)])

    def _withdraw_variable(self, name: str) -> None:
        """The name has turned out to be an array's. One that is a variable's too cannot be laid out freely."""
        self.scope.mentions[name] -= 1
        if not self.scope.mentions[name]:
            self.scope.variables.discard(name)

    def _argument(self, builtin: Builtin, position: int, argument: tree.Expression) -> tree.Expression:
        match builtin.parameter_at(position).type, argument:
            case ("array" | "string or array") as wanted, tree.Variable() | tree.Element(indices=[]):
                if not argument.name.endswith("#"):
                    self.scope.arrays.add(argument.name)
                    or_variable = wanted != "array" and isinstance(argument, tree.Variable)
                    if isinstance(argument, tree.Variable) and not or_variable:
                        self._withdraw_variable(argument.name)
                    return tree.ArrayName(argument.offset, argument.name, or_variable)
            case "element", tree.Element(indices=[_, *_]):
                return argument
            case "name", tree.Variable():
                return tree.Literal(argument.offset, argument.name)
            case "name", tree.Element():
                return tree.Literal(argument.offset, argument.name + "()")  # which no variable is called
            case "name", tree.Literal() if (written := self.tokens[self.position - 2]).kind == "name":
                return tree.Literal(argument.offset, written.value)
        needs = {"array": "an array's name", "element": "an array's element", "name": "a variable or a constant"}
        if need := needs.get(builtin.parameter_at(position).type):
            raise self.source.error(argument.offset, f"{builtin.name} needs {need} here", f"write {usage(builtin)}")
        return argument

    def _template(self, offset: int, literal: Token) -> tree.Template:
        # No escape makes or breaks an opening mark, so the marks of the value and of the source pair up.
        marks = (re.finditer(re.escape(OPENING), text) for text in (literal.value, literal.text))
        places = {meant.start(): literal.offset + written.start() for meant, written in zip(*marks, strict=True)}
        try:
            parts = parse_template(literal.value)
        except BadTemplate as error:
            raise self.source.error(places[error.start], str(error), error.hint) from None
        nodes: list[tree.Expression] = []
        for part in parts:
            if isinstance(part, str):
                nodes.append(tree.Literal(offset, part))
            else:
                nodes.append(self._placeholder(part, literal, places[part.start]))
        return tree.Template(offset, nodes)

    def _placeholder(self, part: Placeholder, literal: Token, start: int) -> tree.Expression:
        def offset_of(name: str, after: int) -> int:
            return literal.offset + max(literal.text.find(name, after - literal.offset), 0)

        offset = offset_of(part.name, start)
        if not part.indices:
            return self.variable(offset, upper(part.name), in_template=True)
        indices: list[tree.Expression] = [
            self.variable(offset_of(index.name, offset + len(part.name)), upper(index.name), in_template=True)
            if isinstance(index, Lookup)
            else tree.Literal(offset, index)
            for index in part.indices
        ]
        return self.element(offset, upper(part.name), indices)


def notation(builtin: Builtin) -> tuple[str, list[str], str]:
    """How a builtin is written: what opens the call, the parameters, and what closes it."""
    shapes = {"array": "{}$()", "element": "array$(index)", "number": "{}", "integer": "{}", "any": "{}"}
    parameters = []
    for parameter in builtin.parameters:
        text = shapes.get(parameter.type, "{}$").format(parameter.name) + "..." * parameter.variadic
        parameters.append(f"[{text}]" if parameter.optional else text)
    if builtin.name == "LINE":
        parameters = ["(x1", "y1)-(x2", "y2)", "[color]", "[B or BF]"]
    elif builtin.name in START_WITH_A_POINT:
        parameters[:2] = "(x", "y)"
    if builtin.returns and parameters:
        return builtin.name + "(", parameters, ")"
    return builtin.name + " " * bool(parameters), parameters, ""


def usage(builtin: Builtin) -> str:
    opening, parameters, closing = notation(builtin)
    return opening + ", ".join(parameters) + closing
