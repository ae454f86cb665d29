"""Parses expressions."""

from collections.abc import Callable, Iterator
from typing import TypeVar

from quintet.builtins.common.numbers import INT_MIN
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.dialect import Dialect
from quintet.interpreter.dwscript.lexer import RESERVED
from quintet.interpreter.frame.scanning import END, Token, TokenCursor
from quintet.interpreter.frame.source import JoinedSource
from quintet.records import Record, field

Item = TypeVar("Item")
PRECEDENCE = {
    **dict.fromkeys("= <> < <= > >= == != === in not is implements implies".split(), 1),
    **dict.fromkeys("+ - or xor".split(), 2),
    **dict.fromkeys("* / div mod and shl shr sar << >> ^ ?? as ><".split(), 3),
    "**": 4,
}
_SHIFTS = {"<<": "shl", ">>": "shr"}


class Notation(Record):
    """What earlier declarations have made of some symbols."""

    generics: set[str] = field(factory=set)  # the names after which `<` opens type arguments
    overloads_caret: bool = False  # `^` is a binary operator, and not what follows a pointer
    headings: set[str] = field(factory=set)  # the names of the program and the units, which qualify their own symbols

    def copy(self) -> "Notation":
        return Notation(set(self.generics), self.overloads_caret, set(self.headings))


class ExpressionParser(TokenCursor):
    """Reads no further than it must, because a `{$IF}` may ask about the declaration just before it."""

    source: JoinedSource

    def __init__(self, entry: JoinedSource, tokens: Iterator[Token], notation: Notation, dialect: Dialect) -> None:
        super().__init__(entry, [next(tokens)])
        self._stream = tokens
        self.notation = notation
        self.classic = dialect.classic

    def advance(self) -> Token:
        token = self.token
        if token.kind != END:
            self.token = self.peek()
            self.position += 1
        return token

    def peek(self, distance: int = 1) -> Token:
        tokens, wanted = self.tokens, self.position + distance
        while len(tokens) <= wanted:
            tokens.append(next(self._stream, tokens[-1]))
        return tokens[wanted]

    def expected(self, description: str, hint: str | None = None) -> CompileError:
        if self.at_end():
            return self.source.unfinished(
                self.token.offset, f"expected {description}, found the end of the input", hint
            )
        return super().expected(description, hint)

    def at_word(self, *words: str) -> bool:
        return self.token.kind == "name" and self.token.value in words

    def accept_word(self, *words: str) -> str:
        return str(self.advance().value) if self.at_word(*words) else ""

    def name(self) -> s.Name:
        token = self.expect("name", "a name")
        return s.Name(token.offset, token.text)

    def member_name(self) -> s.Name:
        """After a dot, a reserved word is a name too."""
        if self.token.kind in RESERVED and self.token.kind != "end":
            return s.Name(self.token.offset, self.advance().text)
        return self.name()

    def separated(self, item: Callable[[], Item], separator: str = ",") -> list[Item]:
        items = [item()]
        while self.accept(separator):
            items.append(item())
        return items

    def enclosed(self, item: Callable[[], Item], closing: str) -> list[Item]:
        """A list whose opening bracket has been read."""
        items = [] if self.token.kind == closing else self.separated(item)
        self.expect(closing)
        return items

    def type(self) -> s.Node:
        raise NotImplementedError

    def anonymous_routine(self) -> s.Node:
        raise NotImplementedError

    def expression(self, least: int = 1) -> s.Node:
        left = self.term()
        while (precedence := PRECEDENCE.get(self.token.kind, 0)) >= least:
            if self.token.kind == "not" and self.peek().kind not in ("in", END):
                break
            token = self.advance()
            operator = _SHIFTS.get(token.kind, token.kind) if self.classic else token.kind
            if operator == "not":
                self.expect("in")
                operator = "not in"
            right = self.term() if operator == "as" else self.expression(precedence + 1)
            left = s.Binary(token.offset, operator, left, right)
        return left

    def span(self) -> s.Node:
        low = self.expression()
        return s.Span(low.at, low, self.expression()) if self.accept("..") else low

    def term(self) -> s.Node:
        token = self.token
        self.enter()
        node: s.Node
        if token.kind == "-" and self.peek().text == str(-INT_MIN):
            self.advance(), self.advance()
            node = s.Literal(token.offset, INT_MIN)  # without its sign it would be a float
        elif token.kind in ("-", "+", "not", "@") or self._at_old():
            self.advance()
            is_sign = self.classic and token.kind == "-"  # so `-x ** 2` is negative
            operand = self.expression(PRECEDENCE["**"]) if is_sign else self.term()
            node = s.Unary(token.offset, token.value or token.kind, operand)
        else:
            node = self.selectors(self._primary())
        self.leave()
        return node

    def _at_old(self) -> bool:
        return self.at_word("old") and self.peek().kind == "name" and not self.classic

    def _arguments(self) -> list[s.Node]:
        """In `TPoint(x: 1; y: 2)` they are a record's fields."""
        arguments = [] if self.token.kind == ")" else self.separated(self._argument)
        while arguments and isinstance(arguments[-1], s.Padded) and self._is_before_field():
            self.advance()
            arguments.append(self._argument())
        self.expect(")")
        return arguments

    def _is_before_field(self) -> bool:
        return self.token.kind == ";" and not self.classic and self.peek().kind == "name" and self.peek(2).kind == ":"

    def _argument(self) -> s.Node:
        value = self.expression()
        if not self.accept(":"):
            return value
        return s.Padded(value.at, value, self.expression(), self.expression() if self.accept(":") else None)

    def accept_prefix(self, symbol: str) -> bool:
        """Read a symbol that may be the first half of a token, as in `p^=q^` and `TList<T>=class`."""
        if self.token.kind == symbol:
            self.advance()
        elif self.token.kind in (symbol + "=", symbol + ">"):
            rest = self.token.kind[1]
            self.token = Token(rest, rest, self.token.offset + 1)
        else:
            return False
        return True

    def selectors(self, node: s.Node) -> s.Node:
        while True:
            if self.token.kind == "." and self.tokens[self.position - 1].kind != "end" and self.advance():
                name = self.member_name()
                node = self.specialised(s.Member(name.at, node, name), name)
            elif self.accept("("):
                node = s.Call(node.at, node, self._arguments())
            elif bracket := self.accept("["):
                node = index = s.Index(bracket.offset, node, [], [])
                while not index.ends or self.accept(","):
                    index.indexes.append(self.span() if self.classic else self.expression())
                    index.ends.append(self.token.offset)
                self.expect("]")
            elif not self.notation.overloads_caret and self.accept_prefix("^"):
                node = s.Dereference(node.at, node)
            else:
                return node

    def specialised(self, node: s.Node, name: s.Name, *, always: bool = False) -> s.Node:
        if self.token.kind != "<" or not (always or self._opens_arguments(name)):
            return node
        self.advance()
        arguments = self.separated(self.type)
        self.close_angle()
        return s.Specialised(node.at, node, arguments)

    def _opens_arguments(self, name: s.Name) -> bool:
        """A library's generics are not known here, but `<Name>.` makes no sense as a comparison."""
        if name.key in self.notation.generics:
            return True
        distance = 1
        while self.peek(distance).kind == "name" and self.peek(distance + 1).kind in (",", "<"):
            distance += 2
        if not (self.peek(distance).kind == "name" and self.peek(distance + 1).kind in (">", ">>")):
            return False
        is_method = self.tokens[self.position - 2].kind == "." and self.tokens[self.position - 3].value == "tarray"
        return is_method or self.peek(distance + 2).kind == "."

    def close_angle(self) -> None:
        if not self.accept_prefix(">"):
            self.expect(">")

    def _primary(self) -> s.Node:
        token = self.token
        at, kind = token.offset, token.kind
        if kind == "name":
            if token.value == "new" and self.peek().kind in ("name", "(", "literal") and not self.classic:
                return self._new()
            if token.value == "specialize" and self.peek().kind == "name":
                self.advance()
                self.notation.generics.add(self.token.value)
            if token.value in ("true", "false"):
                return s.Literal(at, self.advance().value == "true")
            name = self.name()
            return self.specialised(name, name)
        if kind in ("literal", "nil"):
            self.advance()
            literal = s.Literal(at, None if kind == "nil" else token.value, token.text)
            is_joined = self.classic and isinstance(token.value, str) and self.token.kind == "^"
            return s.Binary(at, "+", literal, self._primary()) if is_joined else literal
        if self.accept("("):
            return self._bracketed(at)
        if self.accept("["):
            return s.ArrayLiteral(at, self.enclosed(self.span, "]"))
        if self.accept("if"):
            test = self.expression()
            self.expect("then")
            then = self.expression()
            return s.Conditional(at, test, then, self.expression() if self.accept("else") else None)
        if self.accept("inherited"):
            return s.Inherited(at, self.name() if self.token.kind == "name" else None)
        if kind in ("lambda", "function", "procedure"):
            return self.anonymous_routine()
        if kind in ("record", "class"):
            return self.type()
        if kind == "^" and self.classic and len(self.peek().text) == 1:
            self.advance()
            control = s.Literal(at, chr(ord(self.advance().text.upper()[0]) ^ 64))
            is_joined = self.token.offset == at + 2 and self.token.kind in ("^", "literal")
            return s.Binary(at, "+", control, self._primary()) if is_joined else control
        raise self.expected("an expression")

    def _bracketed(self, at: int) -> s.Node:
        if self.token.kind in ("name", "literal") and self.peek().kind == ":":
            fields = []
            while self.token.kind != ")":
                name = self.field_name()
                self.expect(":")
                fields.append((name, self.expression()))
                if not (self.accept(";") or self.accept(",")):
                    break
            self.expect(")")
            return s.RecordLiteral(at, fields)
        if self.classic and self.accept(")"):
            return s.ArrayLiteral(at, [])
        items = self.separated(self.expression)
        self.expect(")")
        return items[0] if len(items) == 1 else s.ArrayLiteral(at, items)

    def field_name(self) -> s.Name:
        if self.token.kind == "literal" and isinstance(self.token.value, str):
            return s.Name(self.token.offset, self.advance().value)
        return self.name()

    def _new(self) -> s.Node:
        self.advance()
        target: s.Node
        if self.accept("("):
            target = self.expression()
            self.expect(")")
        else:
            name = self.name()
            target = self.specialised(name, name)
        if self.accept("["):
            sizes = self.separated(self.expression)
            self.expect("]")
            return s.New(target.at, target, sizes, is_array=True)
        return s.New(target.at, target, self.enclosed(self.expression, ")") if self.accept("(") else [])
