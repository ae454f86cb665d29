"""Parses types, routines and other declarations."""

from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.parser.expressions import PRECEDENCE, ExpressionParser
from quintet.interpreter.frame.scanning import END

ROUTINES = ("procedure", "function", "constructor", "destructor")
ASSIGNMENTS = (":=", "+=", "-=", "*=", "/=", "^=", "%=", "@=", "|=")
DIRECTIVES = frozenset(
    "overload virtual override abstract reintroduce static final default empty forward external export inline"
    " deprecated helper safecall stdcall cdecl register pascal".split()
)
VISIBILITIES = ("private", "protected", "public", "published")
_CLASS_FLAGS = ("abstract", "sealed", "static", "partial", "external")
_NO_BODY = ("forward", "external", "abstract", "empty")
_AFTER_FIELD = (":", ",", ":=", "=")


class DeclarationParser(ExpressionParser):
    def body(self, routine: s.Routine) -> None:
        raise NotImplementedError

    def statements(self, closers: tuple[str, ...]) -> list[s.Node]:
        raise NotImplementedError

    def statement(self) -> s.Node:
        raise NotImplementedError

    def at_routine(self) -> bool:
        if self.token.kind == "class":
            return self.peek().kind in (*ROUTINES, END) or self.peek().value == "method"
        return self.token.kind in ROUTINES or (self.at_word("method") and self.peek().kind == "name")

    def type(self) -> s.Node:
        self.enter()
        node = self._type()
        self.leave()
        return node

    def _type(self) -> s.Node:
        at, kind = self.token.offset, self.token.kind
        if self.accept("array"):
            bounds = self.separated(self._bound) if self.accept("[") else []
            if bounds:
                self.expect("]")
            self.expect("of")
            return s.ArrayType(at, bounds, None if self.accept("const") else self.type())
        if kind in ("function", "procedure") or (self.at_word("reference") and self.peek().kind == "to"):
            if self.accept_word("reference"):
                self.advance()
            routine = s.Routine(at, self.advance().kind)
            self._signature(routine)
            if self.token.kind == "of" and self.peek().value == "object":
                self.advance(), self.advance()
            return routine
        if (kind == "class" or self.at_word("set")) and self.peek().kind == "of":
            self.advance(), self.advance()
            return (s.ClassOf if kind == "class" else s.SetType)(at, self.type())
        if kind == "(" or (self.at_word("enum", "flags") and self.peek().kind == "("):
            style = self.accept_word("enum", "flags")
            self.advance()
            elements = self.separated(self._enum_element)
            self.expect(")")
            return s.EnumType(at, style, elements)
        if kind in ("record", "class", "interface") or self.at_word("partial", "static", "strict", "helper"):
            return self._structure()
        if kind in ("literal", "-") or (kind == "name" and self.peek().kind == ".."):
            low = self.expression(2)
            self.expect("..")
            return s.Span(at, low, self.expression(2))
        if kind != "name":
            raise self.expected("a type")
        name = self.name()
        node = self.specialised(name, name, always=True)
        while self.accept("."):
            name = self.name()
            node = self.specialised(s.Member(name.at, node, name), name, always=True)
        return node

    def _bound(self) -> s.Node:
        return self.type() if self.token.kind in ("array", "record", "class") else self.span()

    def _enum_element(self) -> tuple[s.Name, s.Node | None]:
        name = self.name()
        self._deprecation()
        return name, self.expression() if self.accept("=") else None

    def _deprecation(self) -> None:
        if self.accept_word("deprecated") and self.token.kind == "literal":
            self.advance()

    def _string(self) -> s.Literal:
        if not (self.token.kind == "literal" and isinstance(self.token.value, str)):
            raise self.expected("a string")
        return s.Literal(self.token.offset, self.advance().value)

    def _structure(self) -> s.Node:
        node = s.Structure(self.token.offset, "")
        while word := self.accept_word("partial", "static", "strict"):
            node.flags.add(word)
        if self.token.kind in ("record", "class", "interface"):
            node.kind = self.advance().kind
        if self.at_word("helper") and (not node.kind or self.peek().kind == "for"):
            self.advance()
            self.expect("for")
            node.flags.add(node.kind)
            node.kind, node.parents = "helper", [self.type()]
        elif not node.kind:
            raise self.expected("'class' or 'helper'")
        elif node.kind != "record":
            while self.at_word(*_CLASS_FLAGS) and self.peek().kind not in _AFTER_FIELD:
                node.flags.add(word := self.advance().value)
                if word == "external" and self.token.kind == "literal":
                    self._string()
            if self.accept("("):
                node.parents = self.separated(self.type)
                self.expect(")")
            if self.token.kind == ";":
                node.flags.update([] if node.parents or node.flags else ["forward"])
                return node
            if node.kind == "interface" and self.accept("["):
                self._string()
                self.expect("]")
        self._members(node)
        return node

    def _members(self, node: s.Structure) -> None:
        visibility = "default"
        while not self.accept("end"):
            if self.at_word("strict") and self.peek().value in VISIBILITIES:
                self.advance()
            if self.at_word(*VISIBILITIES):
                if self.token.value == "protected" and node.kind != "class":
                    raise self.source.error(self.token.offset, f"a {node.kind} has no protected members")
                visibility = self.advance().value
                continue
            member = self._member(node)
            node.members.append((visibility, member))
            if self.token.kind != "end":
                self.expect(";")
            while isinstance(member, s.Variables) and self.at_word("readonly", "external"):
                if self.peek().kind in _AFTER_FIELD:
                    break
                member.flags.add(self.advance().value)
                member.external = self._string().value if self.token.kind == "literal" else member.external
                self.expect(";")

    def _member(self, owner: s.Structure) -> s.Node:
        if self.at_routine():
            return self.routine(has_body=False, may_have_body=owner.kind != "interface")
        is_class = bool(self.accept("class"))
        if self.token.kind == "property":
            return self._property(is_class)
        if self.accept("const"):
            return self.constant()
        if is_class and self.token.kind == "operator":
            at = self.advance().offset
            symbol = self._operator_symbol()
            operand = self.type()
            self.expect("uses")
            return s.Operator(at, symbol, [operand], None, self.name())
        if not is_class and self.accept("type"):
            return self.type_declaration()
        if not self.accept("var") and is_class:
            raise self.expected("a method, 'var', 'const', 'property' or 'operator'")
        if self.token.kind not in ("name", "literal"):
            raise self.expected("a member or 'end'")
        fields = self.variables(self.separated(self.field_name))
        fields.flags.update(["class"] * is_class)
        return fields

    def _property(self, is_class: bool) -> s.Node:
        self.advance()
        name = self.name()
        node = s.Property(name.at, name, is_class)
        if self.accept("["):
            node.parameters = self._parameters("]")
        if self.token.kind == ";" and not node.parameters:
            return node
        self.expect(":")
        node.type = self.type()
        while word := self.accept_word("read", "write", "index", "external", "default", "description", "reintroduce"):
            if word in ("read", "write"):
                node.clauses[word] = self._accessor(word)
            elif word == "reintroduce":
                node.flags.add(word)
            else:
                node.clauses[word] = self.expression() if word in ("index", "default") else self._string()
        while self.token.kind == ";" and self.peek().value in ("default", "deprecated"):
            if self.peek(2).kind not in (";", "literal", "end"):
                break
            self.advance()
            node.flags.add(self.token.value)
            self.accept_word("default")
            self._deprecation()
        return node

    def _accessor(self, word: str) -> s.Node:
        """A member's name, or code in brackets."""
        if not self.accept("("):
            return self.name()
        code = s.Evaluate(self.token.offset, self.expression()) if word == "read" else self.statement()
        self.expect(")")
        return code

    def variables(self, names: list[s.Name]) -> s.Variables:
        if self.accept_word("external") and self.token.kind == "literal":
            self._string()
        type_ = self.type() if self.accept(":") else None
        if self.token.kind in (":=", "=") and (len(names) == 1 or type_):
            self.advance()
            return s.Variables(names[0].at, names, type_, self.expression())
        if not type_:
            raise self.expected("':' and a type" + ", or ':=' and a value" * (len(names) == 1))
        return s.Variables(names[0].at, names, type_, None)

    def constant(self) -> s.Constant:
        name = self.name()
        type_ = self.type() if self.accept(":") else None
        self.accept(":=") or self.expect("=")
        node = s.Constant(name.at, name, type_, self.expression())
        self._deprecation()
        return node

    def type_declaration(self) -> s.Node:
        name = self.name()
        generics = self._type_parameters(name)
        self.expect("=")
        node = s.TypeDeclaration(name.at, name, generics, self.type())
        self._deprecation()
        return node

    def _type_parameters(self, owner: s.Name) -> list[s.TypeParameter]:
        parameters: list[s.TypeParameter] = []
        if self.accept("<"):
            self.generics.add(owner.key)
            while not parameters or self.accept(",") or self.accept(";"):
                name = self.name()
                constraints = self.separated(self._constraint) if self.accept(":") else []
                parameters.append(s.TypeParameter(name.at, name, constraints))
            self.close_angle()
        return parameters

    def _constraint(self) -> s.Node:
        return self.member_name() if self.token.kind in ("record", "class", "constructor") else self.type()

    def _operator_symbol(self) -> str:
        if not (
            self.token.kind in PRECEDENCE or self.token.kind in ASSIGNMENTS or self.at_word("implicit", "explicit")
        ):
            raise self.expected("an operator")
        return self.advance().text.lower()

    def operator(self) -> s.Node:
        at = self.advance().offset
        symbol = self._operator_symbol()
        self.expect("(")
        operands = self.enclosed(self.type, ")")
        self.expect(":")
        result = self.type()
        self.expect("uses")
        return s.Operator(at, symbol, operands, result, self.selectors(self.name()))

    def routine(self, *, has_body: bool, may_have_body: bool = True) -> s.Routine:
        """Stops at the semicolon that ends the declaration."""
        is_class = bool(self.accept("class"))
        kind = self.advance().value
        node = s.Routine(self.token.offset, kind, is_class=is_class)
        while not node.path or self.accept("."):
            node.path.append(self.member_name() if node.path else self.name())
            node.generics = self._type_parameters(node.path[-1])
        self._signature(node)
        while self.token.kind == ";" and self.peek().kind == "name" and self.peek().value in DIRECTIVES:
            if self.peek(2).kind not in (";", "literal", "name", "end", END):
                break
            self.advance()
            word = self.name()
            node.directives[word.key] = word
            if word.key == "helper" and self.token.kind == "name":
                node.directives[word.key] = self.name()
            elif word.key in ("external", "export", "deprecated") and self.token.kind == "literal":
                node.directives[word.key] = self._string()
        if any(word in node.directives for word in _NO_BODY):
            return node
        if has_body or (may_have_body and self.token.kind == ";" and self._body_follows()):
            self.expect(";")
            self.body(node)
        return node

    def _body_follows(self) -> bool:
        """After a method's heading, `var` starts its body only if a `begin` comes before the next member."""
        distance = 1
        if self.peek().kind in ("var", "const"):
            while self.peek(distance).kind not in ("begin", "end", "class", "property", END, *ROUTINES):
                distance += 1
        return self.peek(distance).kind == "begin" or self.peek().value == "require"

    def _signature(self, node: s.Routine) -> None:
        if self.accept("("):
            node.parameters = self._parameters(")", untyped=node.kind == "lambda")
        if node.kind in ("function", "method", "lambda") and self.accept(":"):
            node.result = self.type()

    def _parameters(self, closing: str, *, untyped: bool = False) -> list[s.Parameter]:
        parameters: list[s.Parameter] = []
        while self.token.kind != closing or (parameters and self.tokens[self.position - 1].kind == ";"):
            mode = ""
            if self.token.kind in ("var", "const") or (self.at_word("lazy", "out") and self.peek().kind == "name"):
                mode = self.advance().value.replace("out", "var")
            names = self.separated(self.name)
            type_ = default = None
            if not untyped or self.token.kind == ":":
                self.expect(":")
                self.accept("type")
                type_ = self.type()
                default = self.expression() if self.accept("=") or self.accept(":=") else None
            parameters += [s.Parameter(name.at, name, mode, type_, default) for name in names]
            if not (self.accept(";") or (untyped and self.accept(","))):
                break
        self.expect(closing)
        return parameters

    def anonymous_routine(self) -> s.Node:
        node = s.Routine(self.token.offset, self.advance().kind)
        self._signature(node)
        if node.kind != "lambda":
            self.accept(";")
            self.body(node)
        elif self.accept("=>"):
            node.body, node.value = [], self.expression()
        elif self.accept("begin"):
            # DWScript closes this form with a second `end`, and go-dws with none.
            node.body = self.statements(("end",))
            self.advance()
            self.accept("end")
        else:
            node.body = self.statements(("end",))
            self.advance()
        return node
