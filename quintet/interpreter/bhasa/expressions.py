"""The part of Bhasa's parser that reads expressions and types."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TypeVar

from quintet.builtins.bhasa import casts, classes, structures
from quintet.builtins.bhasa.names import fold
from quintet.builtins.bhasa.values import Compound, Member, Struct, StructType, as_key
from quintet.errors import CompileError, did_you_mean
from quintet.interpreter.bhasa.annotations import TYPE_KINDS
from quintet.interpreter.bhasa.branches import IfValue, as_expression, with_value
from quintet.interpreter.bhasa.lexer import tokenize
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import INT, OTHER, STR, Fact
from quintet.interpreter.dynamic.tree import Expression, Statement
from quintet.interpreter.frame.scanning import Token, TokenCursor
from quintet.interpreter.frame.source import Source

Item = TypeVar("Item")
THIS = fold("এই")
_LEVELS = ("||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %")
_PRECEDENCE = {operator: level for level, operators in enumerate(_LEVELS, 1) for operator in operators.split()}


class ExpressionParser(TokenCursor, ABC):
    def __init__(self, source: Source, start: int, known: Mapping[str, object]) -> None:
        super().__init__(source, tokenize(source, start))
        self.known = known  # the variables of earlier entries
        self.declared: dict[str, bool] = {}  # each name declared so far, and whether it is a type
        self.definition: classes.Definition | None = None  # the class being read
        self.has_parent = False
        self.if_values = 0

    @abstractmethod
    def block(self) -> tree.Block: ...

    @abstractmethod
    def if_statement(self) -> Statement: ...

    def at_word(self, english: str, distance: int = 0) -> bool:
        token = self.peek(distance)
        return token.kind == "name" and token.value == english

    def starts_line(self, distance: int = 0) -> bool:
        previous, token = self.peek(distance - 1), self.peek(distance)
        return "\n" in self.source.text[previous.offset + len(previous.text) : token.offset]

    def name(self, description: str = "a name") -> tree.Name:
        token = self.expect("name", description)
        return tree.Name(token.offset, token.text)

    def listed(self, item: Callable[[], Item], closer: str) -> list[Item]:
        """Items between commas, up to and past `closer`."""
        items = []
        while self.token.kind != closer:
            items.append(item())
            if not self.accept(","):
                break
        self.expect(closer, f"',' or '{closer}'")
        return items

    def type_(self) -> str:
        """Returns the type's name. Its arguments, as in `তালিকা<পাঠ্য>`, are only documentation."""
        name = self.advance().text if self.token.kind == "function" else self.expect("name", "a type").text
        depth = 0
        while depth or self.token.kind == "<":
            if self.token.kind not in ("<", ">", ">>", ",", "name"):
                raise self.expected("'>'")
            text = self.advance().text
            depth = max(depth + text.count("<") - text.count(">"), 0)
        return name

    def annotation(self) -> str | None:
        return self.type_() if self.accept(":") else None

    def expression(self, lowest: int = 1) -> Expression:
        self.enter()
        node = self.cast()
        while (level := _PRECEDENCE.get(self.token.kind, 0)) >= lowest:
            token = self.advance()
            right = self.expression(level + 1)
            if level > 2:
                node = tree.Binary(token.offset, token.kind, node, right)
            else:
                node = tree.Logical(token.offset, token.kind, _as_boolean(node), _as_boolean(right))
        self.leave()
        return node

    def cast(self) -> Expression:
        node = self.unary()
        while self.at_word("as") and not self.starts_line():
            offset = self.advance().offset
            word = self.expect("name", "a type")
            if word.text not in casts.CASTS:
                hint = did_you_mean(word.text, casts.CASTS) or f"the types are {', '.join(casts.CASTS)}"
                raise self.source.error(word.offset, f"cannot cast to '{word.text}'", hint)
            node = tree.Primitive(offset, casts.cast_to, [node, tree.Constant(offset, word.text)])
        return node

    def unary(self) -> Expression:
        if self.token.kind not in ("!", "-", "~"):
            return self.postfix()
        token = self.advance()
        self.enter()
        operand = self.unary()
        self.leave()
        return tree.Unary(token.offset, token.kind, operand)

    def postfix(self) -> Expression:
        """Semicolons are optional, so a bracket that starts a line starts a statement."""
        node = self.operand()
        while self.token.kind == "." or (self.token.kind in ("(", "[") and not self.starts_line()):
            token = self.advance()
            if token.kind == ".":
                member = self.member()
                node = tree.Index(member.offset, node, member)
            elif token.kind == "[":
                node = tree.Index(token.offset, node, self.expression())
                self.expect("]")
            elif self.token.kind == "name" and self.peek().kind == ":":
                node = tree.Primitive(node.offset, structures.call_with_labels, [node, self.fields(")")])
            else:
                node = tree.Call(node.offset, node, self.listed(self.expression, ")"))
        return node

    def member(self) -> tree.Constant:
        name = self.name("a member's name")
        return tree.Constant(name.offset, Member(name.name, self.definition))

    def operand(self) -> Expression:
        token = self.token
        match token.kind:
            case "name":
                return self.word()
            case "number" | "string":
                return tree.Constant(self.advance().offset, token.value)
            case "true" | "false":
                return tree.Constant(self.advance().offset, token.kind == "true")
            case "(":
                return self.parenthesised()
            case "[":
                return tree.ArrayLiteral(self.advance().offset, self.listed(self.expression, "]"))
            case "{":
                self.advance()
                pairs = self.listed(self.pair, "}")
                return tree.MapLiteral(token.offset, [key for key, _ in pairs], [value for _, value in pairs])
            case "function":
                return self.function(self.advance().offset)
            case "if":
                statement = self.if_statement()
                if simple := as_expression(statement, token.offset):
                    return simple
                self.if_values += 1
                return IfValue(token.offset, statement)
        raise self.expected("an expression")

    def parenthesised(self) -> Expression:
        self.expect("(")
        node = self.expression()
        self.expect(")")
        return node

    def pair(self) -> tuple[Expression, Expression]:
        key = self.expression()
        self.expect(":")
        if not (isinstance(key, tree.Constant) and type(key.value) in (str, int)):
            key = tree.Primitive(key.offset, as_key, [key], Fact(STR | INT | OTHER))
        return key, self.expression()

    def word(self) -> Expression:
        """A name, unless what follows makes it one of the contextual keywords."""
        following, on_this_line = self.peek(), not self.starts_line(1)
        if self.at_word("new") and following.kind == "name" and on_this_line and not self.at_word("as", 1):
            return self.instantiation()
        if self.at_word("super") and self.definition and following.kind in (".", "("):
            return self.inherited()
        token = self.advance()
        if following.kind == "{" and token.value == "struct":
            return self.struct(token)
        if following.kind == "{" and token.value == "enum":
            return self.enum(token)
        name = tree.Name(token.offset, token.text)
        may_be_fields = self.peek().kind == "}" or self.peek(2).kind == ":" or self.runs_out()
        if following.kind == "{" and on_this_line and may_be_fields:
            self.advance()
            return tree.Primitive(token.offset, structures.make_typed_struct, [name, self.fields("}")])
        return name

    def runs_out(self) -> bool:
        return self.position + 2 >= len(self.tokens) - 1

    def instantiation(self) -> Expression:
        offset = self.advance().offset
        arguments: list[Expression] = [self.name(), tree.Constant(offset, self.definition)]
        self.expect("(")
        return tree.Primitive(offset, classes.instantiate, arguments + self.listed(self.expression, ")"))

    def inherited(self) -> Expression:
        offset = self.advance().offset
        if not self.has_parent:
            raise self.source.error(offset, "উর্ধ্ব needs a class that has a parent")
        member = (
            self.member() if self.accept(".") else tree.Constant(offset, Member(classes.CONSTRUCTOR, self.definition))
        )
        arguments = self.listed(self.expression, ")") if self.accept("(") else None
        count = tree.Constant(offset, len(arguments or ()))
        found = tree.Primitive(offset, classes.inherited, [tree.Name(offset, THIS), member, count])
        return found if arguments is None else tree.Call(offset, found, arguments)

    def fields(self, closer: str) -> tree.MapLiteral:
        node = tree.MapLiteral(self.token.offset, [], [])

        def field() -> None:
            name = self.name("a field's name")
            self.expect(":")
            node.keys.append(tree.Constant(name.offset, name.name))
            node.values.append(self.expression())

        self.listed(field, closer)
        return node

    def typed_names(self, closer: str) -> list[tuple[tree.Name, str | None]]:
        return self.listed(lambda: (self.name(), self.annotation()), closer)

    def struct(self, keyword: Token) -> Expression:
        """`{x: পাঠ্য}` defines a type and `{x: 1}` is a value. Where a word could be either, a variable wins."""
        offset, start = keyword.offset, self.position + 1
        self.advance()
        try:
            typed = self.typed_names("}")
        except CompileError:
            typed = []
        meanings = [self.is_type(word) if word else False for _, word in typed]
        if True in meanings and False not in meanings:
            names = tree.Constant(offset, tuple(name.name for name, _ in typed))
            return tree.Primitive(offset, StructType, [tree.Constant(offset, ""), names], Fact(OTHER))
        self.position, self.token = start, self.tokens[start]
        fields = self.fields("}")
        in_order = dict.fromkeys(sorted(str(key.value) for key in fields.keys if isinstance(key, tree.Constant)))
        return tree.Primitive(offset, structures.make_struct, [tree.Constant(offset, in_order), fields])

    def is_type(self, word: str) -> bool | None:
        """None for a word that is not known yet."""
        if word in self.declared:
            return self.declared[word]
        if word in self.known:
            return isinstance(self.known[word], Compound) and not isinstance(
                self.known[word], Struct | classes.Instance
            )
        return True if word in TYPE_KINDS else None

    def enum(self, keyword: Token) -> Expression:
        variants: list[structures.Variant] = []

        def variant() -> None:
            name, number = self.name("a variant's name"), variants[-1].number + 1 if variants else 0
            fields = tuple(field.name for field, _ in self.typed_names(")")) if self.accept("(") else None
            if self.accept("="):
                sign = -1 if self.accept("-") else 1
                if type(self.token.value) is not int:
                    raise self.expected("an integer")
                number = sign * self.advance().value
            variants.append(structures.Variant(name.name, number, fields))

        self.advance()
        self.listed(variant, "}")
        arguments: list[Expression] = [
            tree.Constant(keyword.offset, ""),
            tree.Constant(keyword.offset, tuple(variants)),
        ]
        return tree.Primitive(keyword.offset, structures.make_enum, arguments, Fact(OTHER))

    def parameters(self) -> list[tree.Name]:
        """With the result's type after them."""
        self.expect("(")
        names = [name for name, _ in self.typed_names(")")]
        self.declared |= {name.name: False for name in names}
        self.annotation()
        return names

    def function(self, offset: int, receiver: tree.Name | None = None) -> tree.Function:
        return self.function_body(offset, self.parameters(), receiver)

    def function_body(self, offset: int, parameters: list[tree.Name], receiver: tree.Name | None) -> tree.Function:
        body = [with_value(self.block(), tree.Return)]
        return tree.Function(offset, [receiver, *parameters] if receiver else parameters, body, False, bool(receiver))


def _as_boolean(node: Expression) -> Expression:
    """`&&` and `||` give a boolean, where the shared tree's give an operand."""
    is_boolean = getattr(node, "operator", "") in ("&&", "||", "!", *tree.COMPARISONS, *tree.EQUALITIES)
    return node if is_boolean else tree.Unary(node.offset, "!", tree.Unary(node.offset, "!", node))
