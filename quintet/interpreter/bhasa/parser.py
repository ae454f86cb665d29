"""Parses Bhasa into the syntax tree that the dynamic languages share."""

from collections.abc import Mapping
from itertools import count
from typing import NamedTuple

from quintet.builtins.bhasa import classes, structures
from quintet.builtins.bhasa.classes import Declared, Definition
from quintet.builtins.bhasa.values import StructType
from quintet.interpreter.bhasa.annotations import Annotated
from quintet.interpreter.bhasa.branches import HIDDEN, Hoister
from quintet.interpreter.bhasa.expressions import THIS, ExpressionParser
from quintet.interpreter.bhasa.words import bengali_for
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import OTHER, Fact
from quintet.interpreter.dynamic.tree import Expression, Statement
from quintet.interpreter.frame.scanning import END
from quintet.interpreter.frame.source import Source

_ACCESS: tuple[classes.Access, ...] = ("private", "protected", "public")
_MODIFIERS = (*_ACCESS, "static", "abstract", "final", "override")


class Include(NamedTuple):
    """An অন্তর্ভুক্ত, with the empty block that the file's statements go into."""

    name: str
    block: tree.Block
    at_top: bool


class Parsed(NamedTuple):
    body: list[Statement]
    includes: list[Include]
    annotated: list[Annotated]


def parse(source: Source, start: int, known: Mapping[str, object]) -> Parsed:
    """Parse from `start` to the end of the text. `known` holds the variables that exist already."""
    parser = _Parser(source, start, known)
    return Parsed(parser.statements(END), parser.includes, parser.annotated)


class _Parser(ExpressionParser):
    def __init__(self, source: Source, start: int, known: Mapping[str, object]) -> None:
        super().__init__(source, start, known)
        self.includes: list[Include] = []
        self.annotated: list[Annotated] = []
        self.hoister = Hoister(count(start))
        self.blocks = 0

    def statements(self, closer: str) -> list[Statement]:
        body = []
        while self.token.kind not in (closer, END):
            if not self.accept(";"):
                body.append(self.statement())
        return body

    def block(self) -> tree.Block:
        self.enter()
        self.blocks += 1
        block = tree.Block(self.expect("{").offset, self.statements("}"))
        self.expect("}")
        self.blocks -= 1
        self.leave()
        return block

    def hoisted(self, node: Statement) -> Statement:
        return self.hoister.statement(node) if self.if_values else node

    def statement(self) -> Statement:
        token = self.token
        match token.kind:
            case "if":
                return self.if_statement()
            case "while":
                self.advance()
                return self.hoisted(tree.Loop(token.offset, None, self.parenthesised(), None, self.block()))
            case "for":
                return self.for_statement()
            case "break" | "continue":
                return (tree.Break if self.advance().kind == "break" else tree.Continue)(token.offset)
            case "return":
                self.advance()
                value = None if self.token.kind in (";", "}", END) else self.expression()
                return self.hoisted(tree.Return(token.offset, value))
            case "import":
                self.advance()
                block = tree.Block(token.offset, [])
                self.includes.append(
                    Include(self.expect("string", "a file's name in quotes").value, block, not self.blocks)
                )
                return tree.Block(token.offset, [block, tree.Block(token.offset, [])])  # the second: it has no value
            case "function" if self.peek().kind == "name":
                self.advance()
                return self.declare(self.name(), self.function(token.offset))
            case "name" if self.at_word("interface") and self.peek().kind == "name" and not self.starts_line(1):
                return self.interface()
            case "name" if self.at_class():
                return self.class_()
        return self.simple_statement()

    def simple_statement(self) -> Statement:
        if self.token.kind == "let":
            return self.let()
        start = self.token
        target = self.expression()
        if self.token.kind == ":" and self.peek().kind == "=":
            raise self.source.error(self.token.offset, "Bhasa has no ':='", "declare a variable as ধরি x = ১")
        if isinstance(target, tree.Name) and self.token.kind in ("name", "string", "number") and not self.starts_line():
            raise self.expected("an operator or '('", bengali_for(target.name))
        if not self.accept("="):
            return self.hoisted(tree.Evaluate(start.offset, target))
        if not isinstance(target, tree.Name | tree.Index):
            raise self.source.error(start.offset, "only a variable, an element or a member can be assigned")
        return self.hoisted(tree.Assign(start.offset, target, self.expression()))

    def let(self) -> Statement:
        offset = self.advance().offset
        if self.accept("("):
            return self.struct_method(offset)
        name = self.name()
        if word := self.annotation():
            self.annotated.append(Annotated(name, word))
            if self.token.kind != "=":
                return self.declare(name, tree.Constant(offset, None))
        self.expect("=")
        return self.declare(name, self.expression())

    def declare(self, name: tree.Name, value: Expression) -> Statement:
        is_type = isinstance(value, tree.Primitive) and value.function in (StructType, structures.make_enum)
        if is_type and isinstance(value, tree.Primitive):
            value.arguments[0] = tree.Constant(name.offset, name.name)
        self.declared[name.name] = is_type
        return self.hoisted(tree.Declare(name.offset, name, value))

    def struct_method(self, offset: int) -> Statement:
        """`ধরি (p: Type) name = ফাংশন(…) {…}`"""
        receiver = self.name("the receiver's name")
        self.expect(":")
        struct_type = self.name("a struct type")
        self.expect(")")
        name = self.name("the method's name")
        self.expect("=")
        function = self.function(self.expect("function", "ফাংশন").offset, receiver)
        function.label = name.name
        return _silently(
            tree.Primitive(offset, structures.add_method, [struct_type, tree.Constant(offset, name.name), function])
        )

    def if_statement(self) -> Statement:
        node = tree.If(self.advance().offset, self.parenthesised(), self.block())
        if self.accept("else"):
            node.otherwise = self.if_statement() if self.token.kind == "if" else self.block()
        return self.hoisted(node)

    def for_statement(self) -> Statement:
        offset = self.advance().offset
        self.expect("(")
        start = None if self.token.kind == ";" else self.simple_statement()
        self.expect(";")
        test = None if self.token.kind == ";" else self.expression()
        self.expect(";")
        step = None if self.token.kind == ")" else self.simple_statement()
        self.expect(")")
        return self.hoisted(tree.Loop(offset, start, test, step, self.block()))

    def at_class(self) -> bool:
        distance = int(self.at_word("abstract") or self.at_word("final"))
        return (
            self.at_word("class", distance)
            and self.peek(distance + 1).kind == "name"
            and not self.starts_line(distance + 1)
        )

    def modifiers(self) -> set[str]:
        """A member may itself be called স্থির, so a modifier is one only if another word follows."""
        found = set()
        while self.token.kind == "name" and self.token.value in _MODIFIERS and self.peek().kind in ("name", END):
            found.add(self.advance().value)
        return found

    def class_(self) -> Statement:
        modifiers = self.modifiers()
        offset = self.advance().offset
        name = self.name()
        self.declared[name.name] = True
        parents: list[Expression] = [self.name("a class")] if self.at_word("extends") and self.advance() else []
        interfaces: list[Expression] = []
        while self.accept(",") if interfaces else self.at_word("implements") and self.advance():
            interfaces.append(self.name("an interface"))

        outer = self.definition, self.has_parent
        definition = self.definition = Definition(name.name, "abstract" in modifiers, "final" in modifiers)
        self.has_parent = bool(parents)
        code = self.members(definition)
        self.definition, self.has_parent = outer

        lists = (tree.ArrayLiteral(offset, items) for items in (parents, interfaces, code))
        made = tree.Primitive(name.offset, classes.make_class, [tree.Constant(offset, definition), *lists], Fact(OTHER))
        statics = tree.Primitive(name.offset, classes.start_statics, [tree.Name(name.offset, name.name)])
        return tree.Block(offset, [tree.Declare(offset, name, made, is_recursive=True), _silently(statics)])

    def members(self, definition: Definition, *, of_interface: bool = False) -> list[Expression]:
        """Adds the members to `definition`, and returns the code of each."""
        code: list[Expression] = []
        self.expect("{")
        while not self.accept("}"):
            if self.accept(";"):
                continue
            start = self.token
            declared, function = self.class_member(of_interface)
            twins = (m for m in definition.members if m.name == declared.name)
            if any(m.name != classes.CONSTRUCTOR or m.arity == declared.arity for m in twins):
                raise self.source.error(start.offset, f"'{declared.name}' is declared twice in {definition.name}")
            if function:
                function.label = f"{definition.name}.{declared.name}"
            definition.members.append(declared)
            code.append(function or tree.Constant(start.offset, None))
        return code

    def class_member(self, of_interface: bool) -> tuple[Declared, tree.Function | None]:
        modifiers = self.modifiers()
        if self.at_word("method") and self.peek().kind in ("name", END):
            self.advance()
        name = self.name("a member or '}'")
        offset, is_static, is_abstract = name.offset, "static" in modifiers, of_interface or "abstract" in modifiers
        arity, function = None, None
        if self.token.kind == "(" or is_abstract:
            parameters = self.parameters()
            arity = len(parameters)
            if not is_abstract:
                function = self.function_body(offset, parameters, None if is_static else tree.Name(offset, THIS))
        else:
            self.annotation()
            if self.accept("="):
                function = tree.Function(offset, [], [self.hoisted(tree.Return(offset, self.expression()))])
        if name.name == classes.CONSTRUCTOR and (arity is None or is_static or is_abstract):
            raise self.source.error(offset, "a constructor needs parameters and a body, and cannot be static")
        access: classes.Access = next((access for access in _ACCESS if access in modifiers), "public")
        return Declared(
            name.name, arity, access, is_static, is_abstract, "final" in modifiers, "override" in modifiers
        ), function

    def interface(self) -> Statement:
        offset = self.advance().offset
        name = self.name()
        definition = Definition(name.name)
        self.members(definition, of_interface=True)
        self.declared[name.name] = True
        return tree.Declare(
            offset, name, tree.Constant(offset, classes.Interface(name.name, tuple(definition.members)))
        )


def _silently(action: Expression) -> Statement:
    """A statement that does `action` and, being a declaration, has no value."""
    return tree.Declare(action.offset, tree.Name(action.offset, f"done{HIDDEN}"), action)
