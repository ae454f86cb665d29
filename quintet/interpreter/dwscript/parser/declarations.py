"""Parses records, classes, routines and other declarations."""

from quintet.builtins.dwscript.types import UNTYPED
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.parser.expressions import PRECEDENCE
from quintet.interpreter.dwscript.parser.types import CONVENTIONS, TypeParser
from quintet.interpreter.frame.scanning import END

ROUTINES = ("procedure", "function", "constructor", "destructor")
ASSIGNMENTS = (":=", "+=", "-=", "*=", "/=", "^=", "%=", "@=", "|=")
DIRECTIVES = frozenset(
    "overload virtual override abstract reintroduce static final default empty forward external export inline"
    " deprecated helper dynamic assembler nostackframe noreturn platform experimental".split()
).union(CONVENTIONS)
# Delphi's names for the operators of a record.
_OPERATOR_NAMES = {
    "add": "+", "subtract": "-", "multiply": "*", "divide": "/", "intdivide": "div", "modulus": "mod",
    "negative": "-", "positive": "+", "equal": "=", "notequal": "<>", "lessthan": "<", "lessthanorequal": "<=",
    "greaterthan": ">", "greaterthanorequal": ">=", "logicaland": "and", "logicalor": "or", "logicalxor": "xor",
    "logicalnot": "not", "bitwiseand": "and", "bitwiseor": "or", "bitwisexor": "xor", "leftshift": "shl",
    "rightshift": "shr", ":=": "implicit",
}  # fmt: skip
VISIBILITIES = ("private", "protected", "public", "published")
_CLASS_FLAGS = ("abstract", "sealed", "static", "partial", "external")
_NO_BODY = ("forward", "external", "abstract", "empty")
_MODES = {"lazy": "lazy", "out": "var", "constref": "const"}
_AFTER_FIELD = (":", ",", ":=", "=")


class DeclarationParser(TypeParser):
    def body(self, routine: s.Routine) -> None:
        raise NotImplementedError

    def statements(self, closers: tuple[str, ...]) -> list[s.Node]:
        raise NotImplementedError

    def statement(self) -> s.Node:
        raise NotImplementedError

    def at_routine(self) -> bool:
        if self.at_word("generic") and self.peek().kind in (*ROUTINES, "class"):
            return True
        if self.classic and "operator" in (self.token.kind, self.token.kind == "class" and self.peek().kind):
            return True
        if self.token.kind == "class":
            return self.peek().kind in (*ROUTINES, END) or self.peek().value == "method"
        return self.token.kind in ROUTINES or (self.at_word("method") and self.peek().kind == "name")

    def structure(self) -> s.Node:
        node = s.Structure(self.token.offset, "")
        while word := self.accept_word("partial", "static", "strict"):
            node.flags.add(word)
        if self.token.kind in ("record", "class", "interface") or self.at_word("object"):
            node.kind = self.advance().value
        if self.at_word("helper") and (not node.kind or self.peek().kind in ("for", "(")):
            self._helper_heading(node)
        elif not node.kind:
            raise self.expected("'class' or 'helper'")
        elif node.kind != "record":
            self._class_heading(node)
            if self.token.kind == ";":
                node.flags.update([] if node.parents or node.flags else ["forward"])
                return node
        if node.kind == "interface" and self.accept("["):
            self.string()
            self.expect("]")
        self._members(node)
        if node.kind == "object":  # Turbo Pascal's: a record that can inherit
            node.kind = "record"
            node.flags.add("object")
        return node

    def _helper_heading(self, node: s.Structure) -> None:
        self.advance()
        if self.classic and self.accept("("):
            self.enclosed(self.type, ")")  # every helper applies, so its ancestor does anyway
        self.expect("for")
        node.flags.add(node.kind)
        node.kind, node.parents = "helper", [self.type()]

    def _class_heading(self, node: s.Structure) -> None:
        while self.at_word(*_CLASS_FLAGS) and self.peek().kind not in _AFTER_FIELD:
            node.flags.add(word := self.advance().value)
            if word == "external" and self.token.kind == "literal":
                self.string()
        if self.accept("("):
            node.parents = self.separated(self.type)
            self.expect(")")

    def _members(self, node: s.Structure) -> None:
        visibility, section = "default", ""
        while not self.accept("end"):
            if self.at_word("strict") and self.peek().value in VISIBILITIES:
                self.advance()
            if self.at_word(*VISIBILITIES):
                if self.token.value == "protected" and node.kind not in ("class", "object"):
                    raise self.source.error(self.token.offset, f"a {node.kind} has no protected members")
                visibility, section = self.advance().value, ""
                continue
            if self.classic and (opened := self._section()):
                section = opened
                continue
            member = self._section_member(section) if section and self.token.kind == "name" else self._member(node)
            section = "" if isinstance(member, s.Routine | s.Property) else section
            node.members.append((visibility, member))
            if self.token.kind != "end":
                self.expect(";")
            if isinstance(member, s.Variables):
                self._field_directives(member)

    def _section(self) -> str:
        """In classic Pascal, a word that applies to all the members that follow it."""
        if self.token.kind == "class" and self.peek().kind == "var":
            return f"{self.advance().kind} {self.advance().kind}"
        return self.advance().kind if self.token.kind in ("var", "const", "type") else ""

    def _section_member(self, section: str) -> s.Node:
        if self.at_routine():
            return self.routine(has_body=False)
        if section in ("const", "type"):
            return self.constant() if section == "const" else self.type_declaration()
        fields = self.variables(self.separated(self.name))
        fields.flags.update(["class"] * (section == "class var"))
        return fields

    def _field_directives(self, fields: s.Variables) -> None:
        words = ("static",) if self.classic else ("readonly", "external")
        while self.at_word(*words) and self.peek().kind not in _AFTER_FIELD:
            fields.flags.add(self.advance().value.replace("static", "class"))
            fields.external = self.string().value if self.token.kind == "literal" else fields.external
            self.expect(";")

    def _variant_part(self) -> s.Node:
        node = s.VariantPart(self.advance().offset, None, [])
        if self.peek().kind == ":":
            node.tag = self.variables([self.name()])
        else:
            self.type()
        self.expect("of")
        while self.token.kind not in ("end", ")"):
            self.separated(self.span)
            self.expect(":")
            self.expect("(")
            node.variants.append(fields := [])
            while not self.accept(")"):
                is_nested = self.token.kind == "case"
                fields.append(self._variant_part() if is_nested else self.variables(self.separated(self.name)))
                self.accept(";")
            self.accept(";")
        return node

    def _member(self, owner: s.Structure) -> s.Node:
        if self.at_routine():
            return self.routine(has_body=False, may_have_body=owner.kind != "interface")
        if self.token.kind == "case" and owner.kind == "record":
            return self._variant_part()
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
                node.clauses[word] = self.expression() if word in ("index", "default") else self.string()
        while self.token.kind == ";" and self.peek().value in ("default", "deprecated"):
            if self.peek(2).kind not in (";", "literal", "end"):
                break
            self.advance()
            node.flags.add(self.token.value)
            self.accept_word("default")
            self.deprecation()
        return node

    def _accessor(self, word: str) -> s.Node:
        """A member's name, or code in brackets."""
        if not self.accept("("):
            name = self.name()
            is_part = self.classic and self.token.kind in (".", "[")
            return s.Evaluate(name.at, self.selectors(name)) if is_part else name
        code = s.Evaluate(self.token.offset, self.expression()) if word == "read" else self.statement()
        self.expect(")")
        return code

    def variables(self, names: list[s.Name]) -> s.Variables:
        if self.accept_word("external") and self.token.kind == "literal":
            self.string()
        type_ = self.type() if self.accept(":") else None
        if type_ and self.accept_word("absolute"):
            if self.token.kind != "name":
                raise self.source.error(self.token.offset, "'absolute' needs a variable: addresses are not supported")
            return s.Variables(names[0].at, names, type_, self.selectors(self.name()), {"absolute"})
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
        self.deprecation()
        return node

    def type_declaration(self) -> s.Node:
        if self.at_word("generic") and self.peek().kind == "name":
            self.advance()
        name = self.name()
        generics = self._type_parameters(name)
        self.expect("=")
        if self.classic:
            self.accept("type")  # asks for a distinct type, or starts `type helper`
        node = s.TypeDeclaration(name.at, name, generics, self.type())
        self.deprecation()
        return node

    def _type_parameters(self, owner: s.Name) -> list[s.TypeParameter]:
        parameters: list[s.TypeParameter] = []
        if self.accept("<"):
            self.notation.generics.add(owner.key)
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
        self.notation.overloads_caret = self.notation.overloads_caret or self.token.kind in ("^", "^=")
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
        self.accept_word("generic")
        is_class = bool(self.accept("class"))
        kind = self.advance().value
        node = s.Routine(self.token.offset, kind, is_class=is_class)
        while not node.path or self.accept("."):
            if kind == "operator" and not (self.token.kind == "name" and self.peek().kind in (".", "<")):
                node.path.append(self._operator_name())
                break
            node.path.append(self.member_name() if node.path else self.name())
            node.generics = self._type_parameters(node.path[-1])
        node.generics = [] if kind == "operator" else node.generics
        if self.classic and is_class and kind in ("constructor", "destructor"):
            node.kind, node.path[-1] = "procedure", s.Name(node.path[-1].at, f"class {kind}")
        self.signature(node)
        self._directives(node)
        if any(word in node.directives for word in _NO_BODY):
            return node
        if has_body or (may_have_body and self.token.kind == ";" and self._body_follows()):
            if not (self.classic and node.directives and self.token.kind == "begin"):
                self.expect(";")
            self.body(node)
        return node

    def _operator_name(self) -> s.Name:
        """An operator with a body is a routine, under a name that no program can write."""
        token = self.advance()
        symbol = token.text.lower()
        return s.Name(token.offset, f"operator({_OPERATOR_NAMES.get(symbol, symbol)})")

    def _directives(self, node: s.Routine) -> None:
        while self._at_directive():
            self.accept(";")
            word = self.name()
            node.directives[word.key.replace("dynamic", "virtual")] = word
            if word.key == "helper" and self.token.kind == "name":
                node.directives[word.key] = self.name()
            elif word.key in ("external", "export", "deprecated") and self.token.kind == "literal":
                node.directives[word.key] = self.string()
            if word.key == "external" and self.classic:
                raise self.source.error(word.at, "external routines are not supported")

    def _at_directive(self) -> bool:
        if self.token.kind != ";":
            return self.classic and self.at_word(*DIRECTIVES)
        if not (self.peek().kind == "name" and self.peek().value in DIRECTIVES):
            return False
        return self.peek(2).kind in (";", "literal", "name", "end", END) or (
            self.classic and self.peek(2).kind == "begin"
        )

    def _body_follows(self) -> bool:
        """After a method's heading, `var` starts its body only if a `begin` comes before the next member."""
        distance = 1
        if self.peek().kind in ("var", "const"):
            while self.peek(distance).kind not in ("begin", "end", "class", "property", END, *ROUTINES):
                distance += 1
        return self.peek(distance).kind == "begin" or self.peek().value == "require"

    def signature(self, node: s.Routine) -> None:
        if self.accept("("):
            node.parameters = self._parameters(")", untyped=node.kind == "lambda")
        if node.kind == "operator" and self.token.kind == "name":
            node.result_name = self.name()
        if node.kind in ("function", "method", "lambda", "operator") and self.accept(":"):
            node.result = self.type()

    def _parameters(self, closing: str, *, untyped: bool = False) -> list[s.Parameter]:
        parameters: list[s.Parameter] = []
        while self.token.kind != closing or (parameters and self.tokens[self.position - 1].kind == ";"):
            if self.classic and self.token.kind in ("function", "procedure"):
                parameters.append(self._routine_parameter())
                self.accept(";")
                continue
            mode = word = ""
            if self.token.kind in ("var", "const") or (self.at_word(*_MODES) and self.peek().kind == "name"):
                word = self.advance().value
                mode = _MODES.get(word, word)
            names = self.separated(self.name)
            type_: s.Node | None = None
            default = None
            if self.classic and mode and self.token.kind in (";", ")"):
                mode, type_ = "const", s.Checked(names[0].at, UNTYPED)
            elif not untyped or self.token.kind == ":":
                self.expect(":")
                self.accept("type")
                type_ = self.type()
                default = self.expression() if self.accept("=") or self.accept(":=") else None
            parameters += [s.Parameter(name.at, name, mode, type_, default, word == "out") for name in names]
            if not (self.accept(";") or (untyped and self.accept(","))):
                break
        self.expect(closing)
        return parameters

    def _routine_parameter(self) -> s.Parameter:
        """Standard Pascal's `function f(x: Real): Real` among the parameters."""
        type_ = s.Routine(self.token.offset, self.advance().kind)
        name = self.name()
        self.signature(type_)
        return s.Parameter(name.at, name, "", type_)

    def anonymous_routine(self) -> s.Node:
        node = s.Routine(self.token.offset, self.advance().kind)
        self.signature(node)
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
