"""Parses types."""

from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.parser.expressions import ExpressionParser

CONVENTIONS = ("safecall", "stdcall", "cdecl", "register", "pascal", "far", "near", "varargs", "winapi")
_IN_CONSTANTS = ("..", "+", "-", "*", "div", "mod", "shl", "shr", "(")


class TypeParser(ExpressionParser):
    def structure(self) -> s.Node:
        raise NotImplementedError

    def signature(self, node: s.Routine) -> None:
        raise NotImplementedError

    def type(self) -> s.Node:
        self.enter()
        if self.at_word("packed", "bitpacked") and self.peek().kind in ("array", "record", "class", "name"):
            self.advance()
            node = self._type()
            if isinstance(node, s.Structure):
                node.flags.add("packed")
        else:
            node = self._type()
        self.leave()
        return node

    def _type(self) -> s.Node:
        at, kind = self.token.offset, self.token.kind
        if self.accept("array"):
            return self._array(at)
        if kind in ("function", "procedure") or (self.at_word("reference") and self.peek().kind == "to"):
            return self._function(at)
        if (kind == "class" or self.at_word("set", "file")) and self.peek().kind == "of":
            word = self.advance().value
            self.advance()
            return {"class": s.ClassOf, "set": s.SetType, "file": s.FileType}[word](at, self.type())
        if self.accept("^"):
            return s.PointerType(at, self.type())
        if kind == "(" or (self.at_word("enum", "flags") and self.peek().kind == "("):
            return self._enumeration(at)
        if self._at_structure():
            return self.structure()
        if kind in ("literal", "-", "+") or (kind == "name" and self.peek().kind in _IN_CONSTANTS):
            low = self.expression(2)
            self.expect("..")
            return s.Span(at, low, self.expression(2))
        return self._named(at)

    def _at_structure(self) -> bool:
        if self.at_word("object", "partial", "static", "strict", "helper"):
            return self.peek().kind not in (";", ")", ",", ":=", "=")
        return self.token.kind in ("record", "class", "interface")

    def _named(self, at: int) -> s.Node:
        if self.token.kind != "name":
            raise self.expected("a type")
        if self.at_word("specialize") and self.peek().kind == "name":
            self.advance()
        name = self.name()
        if name.key == "string" and self.accept("["):
            capacity = self.expression()
            self.expect("]")
            return s.ShortString(at, capacity)
        node = self.specialised(name, name, always=True)
        while self.accept("."):
            name = self.name()
            node = self.specialised(s.Member(name.at, node, name), name, always=True)
        return s.Span(at, node, self.expression(2)) if self.accept("..") else node

    def _array(self, at: int) -> s.Node:
        bounds = self.separated(self._bound) if self.accept("[") else []
        if bounds:
            self.expect("]")
        self.expect("of")
        return s.ArrayType(at, bounds, None if self.accept("const") else self.type())

    def _bound(self) -> s.Node:
        is_enumeration = self.token.kind == "(" and self.peek(2).kind == ","
        return self.type() if is_enumeration or self.token.kind in ("array", "record", "class") else self.span()

    def _function(self, at: int) -> s.Node:
        if self.accept_word("reference"):
            self.advance()
        routine = s.Routine(at, self.advance().kind)
        self.signature(routine)
        if self.token.kind in ("of", "is") and self.peek().value in ("object", "nested"):
            self.advance(), self.advance()
        if self.classic and self.token.kind == ";" and self.peek().value in CONVENTIONS and self.peek(2).kind == ";":
            self.advance(), self.advance()
        return routine

    def _enumeration(self, at: int) -> s.Node:
        style = self.accept_word("enum", "flags")
        self.advance()
        elements = self.separated(self._enum_element)
        self.expect(")")
        return s.EnumType(at, style, elements)

    def _enum_element(self) -> tuple[s.Name, s.Node | None]:
        name = self.name()
        self.deprecation()
        is_given = self.accept("=") or (self.classic and self.accept(":="))
        return name, self.expression() if is_given else None

    def deprecation(self) -> None:
        if self.accept_word("deprecated") and self.token.kind == "literal":
            self.advance()

    def string(self) -> s.Literal:
        if not (self.token.kind == "literal" and isinstance(self.token.value, str)):
            raise self.expected("a string")
        return s.Literal(self.token.offset, self.advance().value)
