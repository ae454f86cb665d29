"""Parses Tengo into the syntax tree that the dynamic languages share."""

from typing import NamedTuple

from quintet.builtins.common.numbers import INT_MAX, INT_MIN
from quintet.builtins.tengo import operators
from quintet.builtins.tengo.values import ErrorValue
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import FAULT, Fact
from quintet.interpreter.dynamic.tree import Expression, Statement
from quintet.interpreter.frame.scanning import END, Token, TokenCursor
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tengo.lexer import KEYWORDS, tokenize

_LEVELS = ("||", "&&", "== != < <= > >=", "+ - | ^", "* / % << >> & &^")
_PRECEDENCE = {operator: level for level, operators_ in enumerate(_LEVELS, 1) for operator in operators_.split()}
_UPDATES = {f"{operator}=": operator for operator in " ".join(_LEVELS[3:]).split()}
_UNARY = {"-": "-", "+": "+", "!": "!", "^": "~"}
_CONSTANTS = {"true": True, "false": False, "undefined": None}
_HABITS = {
    "var": "declare a variable as x := 1",
    "let": "declare a variable as x := 1",
    "const": "declare a variable as x := 1",
    "while": "write a loop as for condition { … }",
    "package": "Tengo is not Go: a program is just its statements",
}


class Parsed(NamedTuple):
    body: list[Statement]
    imports: list[tree.Import]


def parse(source: Source, *, is_module: bool = False) -> Parsed:
    parser = _Parser(source, is_module)
    return Parsed(parser.statements(END), parser.imports)


class _Parser(TokenCursor):
    def __init__(self, source: Source, is_module: bool) -> None:
        super().__init__(source, tokenize(source))
        self.is_module = is_module
        self.imports: list[tree.Import] = []
        self.function_depth = 0

    def at_end(self) -> bool:
        """The line break that ends the input does not make it any more finished."""
        return self.token.kind == END or (self.token.text == "\n" and self.peek().kind == END)

    def statements(self, closer: str) -> list[Statement]:
        body = []
        while self.token.kind not in (closer, END):
            if not self.accept(";"):
                first = self.token
                body.append(self.statement())
                if self.token.kind not in (";", closer, END):
                    raise self.expected("the end of the statement", _HABITS.get(first.text))
        return body

    def block(self) -> tree.Block:
        if self.token.text == "\n":
            raise self.source.error(self.token.offset, "expected '{' on this line")
        self.enter()
        block = tree.Block(self.expect("{").offset, self.statements("}"))
        self.expect("}")
        self.leave()
        return block

    def statement(self) -> Statement:
        token = self.token
        match token.kind:
            case "if":
                return self.if_statement()
            case "for":
                return self.for_statement()
            case "break" | "continue":
                return (tree.Break if self.advance().kind == "break" else tree.Continue)(token.offset)
            case "return":
                if not (self.function_depth or self.is_module):
                    raise self.source.error(token.offset, "return not allowed outside function")
                self.advance()
                return tree.Return(token.offset, None if self.token.kind in (";", "}", END) else self.expression())
            case "export":
                return self.export()
            case "else":
                raise self.source.error(token.offset, "'else' must be on the same line as the '}' before it")
            case "func" if self.peek().kind == "name":
                hint = f"write {self.peek().text} := func(…) {{ … }}"
                raise self.source.error(token.offset, "Tengo has no function declarations", hint)
        return self.simple_statement()

    def export(self) -> Statement:
        offset = self.advance().offset
        if self.function_depth:
            raise self.source.error(offset, "export not allowed inside function")
        imports = len(self.imports)
        value = self.expression()
        if self.is_module:
            return tree.Return(offset, tree.Primitive(offset, operators.immutable, [value]))
        del self.imports[imports:]  # the main program's export is ignored
        return tree.Block(offset, [])

    def simple_statement(self) -> Statement:
        start = self.token
        target = self.expression()
        token = self.token
        if token.kind == ",":
            raise self.source.error(token.offset, "tuple assignment not allowed", "assign one name at a time")
        if token.kind not in (":=", "=", "++", "--") and token.kind not in _UPDATES:
            return tree.Evaluate(start.offset, target)
        if not isinstance(target, tree.Name | tree.Index):
            raise self.source.error(start.offset, "unresolved reference: only a variable or an element can be assigned")
        if token.kind == ":=" and not isinstance(target, tree.Name):
            raise self.source.error(token.offset, "operator ':=' not allowed with selector", "use =")
        self.advance()
        if token.kind in ("++", "--"):
            return _update(target, token.kind[0], tree.Constant(token.offset, 1), token.offset)
        value = self.expression()
        if token.kind in _UPDATES:
            return _update(target, _UPDATES[token.kind], value, token.offset)
        if token.kind == ":=" and isinstance(target, tree.Name):
            return tree.Declare(start.offset, target, value)
        return tree.Assign(start.offset, target, value)

    def condition(self, statement: Statement) -> Expression:
        if not isinstance(statement, tree.Evaluate):
            raise self.source.error(statement.offset, "expected a condition, found an assignment", "compare with ==")
        return statement.value

    def if_statement(self) -> Statement:
        offset = self.advance().offset
        if self.token.kind == "{":
            raise self.source.error(self.token.offset, "missing condition in if statement")
        first = tree.Block(offset, []) if self.token.text == ";" else self.simple_statement()
        has_start = self.token.text == ";" and self.advance()
        node = tree.If(offset, self.condition(self.simple_statement() if has_start else first), self.block())
        if self.accept("else"):
            node.otherwise = self.if_statement() if self.token.kind == "if" else self.block()
        return tree.Block(offset, [first, node]) if has_start else node

    def for_statement(self) -> Statement:
        offset = self.advance().offset
        if self.token.kind == "{":
            return tree.Loop(offset, None, None, None, self.block())
        if self.token.kind == "name" and self.peek().kind in ("in", ","):
            names = [self.loop_name()]
            if self.accept(","):
                names.append(self.loop_name())
            self.expect("in")
            key, value = [None, *names][-2:]
            return tree.ForEach(offset, key, value, self.expression(), self.block())
        start = None if self.token.kind == ";" else self.simple_statement()
        if start and self.token.text != ";":
            return tree.Loop(offset, None, self.condition(start), None, self.block())
        self.expect(";")
        test = None if self.token.kind == ";" else self.condition(self.simple_statement())
        self.expect(";")
        step = None if self.token.kind == "{" else self.simple_statement()
        return tree.Loop(offset, start, test, step, self.block())

    def loop_name(self) -> tree.Name | None:
        name = self.name("a name")
        return None if name.name == "_" else name

    def name(self, description: str) -> tree.Name:
        token = self.expect("name", description)
        return tree.Name(token.offset, token.text)

    def expression(self) -> Expression:
        self.enter()
        node = self.binary(1)
        self.leave()
        if token := self.accept("?"):
            then = self.expression()
            self.expect(":")
            return tree.Conditional(token.offset, node, then, self.expression())
        return node

    def binary(self, lowest: int) -> Expression:
        node = self.unary()
        while (level := _PRECEDENCE.get(self.token.kind, 0)) >= lowest:
            token = self.advance()
            node = (tree.Logical if level <= 2 else tree.Binary)(token.offset, token.kind, node, self.binary(level + 1))
        return node

    def unary(self) -> Expression:
        if self.token.kind not in _UNARY:
            return self.postfix()
        token = self.advance()
        if token.kind == "-" and type(self.token.value) is int and self.token.value == -INT_MIN:
            return tree.Constant(self.advance().offset, INT_MIN)
        self.enter()
        operand = self.unary()
        self.leave()
        return tree.Unary(token.offset, _UNARY[token.kind], operand)

    def postfix(self) -> Expression:
        node = self.operand()
        while self.token.kind in (".", "[", "("):
            token = self.advance()
            if token.kind == "(":
                node = self.call(node)
            elif token.kind == "[":
                node = self.index_or_slice(node, token)
            else:
                key = self.key("a selector", 'write ["%s"]')
                node = tree.Index(key.offset, node, key)
        return node

    def key(self, description: str, keyword_hint: str) -> tree.Constant:
        if self.token.kind in KEYWORDS:
            raise self.expected(description, f"that is a keyword, so {keyword_hint % self.token.text}")
        token = self.expect("name", description)
        return tree.Constant(token.offset, token.text)

    def call(self, callee: Expression) -> Expression:
        node = tree.Call(callee.offset, callee, [])
        while self.token.kind != ")" and not node.spread:
            node.arguments.append(self.expression())
            node.spread = bool(self.accept("..."))
            if not self.more(")"):
                break
        self.expect(")")
        return node

    def more(self, closer: str) -> bool:
        """Whether a list goes on after an item. Its last item may be followed by a comma or a line break."""
        if self.accept(","):
            return True
        if self.token.text == "\n" and self.peek().kind == closer:
            self.advance()
        if self.token.kind != closer:
            raise self.expected(f"',' or '{closer}'")
        return False

    def index_or_slice(self, container: Expression, bracket: Token) -> Expression:
        missing = tree.Constant(bracket.offset, None)
        low = missing if self.token.kind == ":" else self.expression()
        if not self.accept(":"):
            self.expect("]")
            return tree.Index(bracket.offset, container, low)
        high = missing if self.token.kind == "]" else self.expression()
        self.expect("]")
        return tree.Primitive(bracket.offset, operators.slice_of, [container, low, high])

    def operand(self) -> Expression:
        token = self.token
        match token.kind:
            case "name":
                return self.name("a name")
            case "literal":
                if type(token.value) is int and token.value > INT_MAX:
                    raise self.source.error(token.offset, "number out of range")
                return tree.Constant(self.advance().offset, token.value)
            case "true" | "false" | "undefined":
                return tree.Constant(self.advance().offset, _CONSTANTS[token.kind])
            case "(":
                return self.parenthesised()
            case "[":
                return self.array()
            case "{":
                return self.map()
            case "func":
                return self.function()
            case "error":
                return tree.Primitive(self.advance().offset, ErrorValue, [self.keyword_argument()], Fact(FAULT))
            case "immutable":
                return tree.Primitive(self.advance().offset, operators.immutable, [self.keyword_argument()])
            case "import":
                return self.import_()
        raise self.expected("an expression")

    def parenthesised(self) -> Expression:
        self.expect("(")
        node = self.expression()
        self.expect(")")
        return node

    def keyword_argument(self) -> Expression:
        if self.token.kind != "(":
            keyword = self.tokens[self.position - 1]
            raise self.source.error(keyword.offset, f"expected '(' after '{keyword.text}'", KEYWORDS[keyword.text])
        return self.parenthesised()

    def import_(self) -> Expression:
        offset = self.advance().offset
        name = self.keyword_argument()
        if not (isinstance(name, tree.Constant) and isinstance(name.value, str)):
            raise self.source.error(name.offset, "expected a module name in quotes")
        self.imports.append(tree.Import(offset, name.value))
        return self.imports[-1]

    def array(self) -> Expression:
        node = tree.ArrayLiteral(self.advance().offset, [])
        while self.token.kind != "]":
            node.items.append(self.expression())
            if not self.more("]"):
                break
        self.advance()
        return node

    def map(self) -> Expression:
        node = tree.MapLiteral(self.advance().offset, [], [])
        while self.token.kind != "}":
            if isinstance(self.token.value, str):
                node.keys.append(tree.Constant(self.token.offset, self.advance().value))
            else:
                node.keys.append(self.key("a map key", 'write "%s"'))
            self.expect(":")
            node.values.append(self.expression())
            if not self.more("}"):
                break
        self.advance()
        return node

    def function(self) -> Expression:
        offset = self.advance().offset
        parameters, variadic = self.parameters()
        has_receiver = self.token.kind == "("
        if has_receiver:
            if len(parameters) != 1 or variadic:
                raise self.source.error(offset, "a method has exactly one receiver", "write func(self)(a, b) { … }")
            others, variadic = self.parameters()
            parameters += others
        self.function_depth += 1
        body = self.block().body
        self.function_depth -= 1
        return tree.Function(offset, parameters, body, variadic, has_receiver)

    def parameters(self) -> tuple[list[tree.Name], bool]:
        self.expect("(")
        names, variadic = [], False
        while self.token.kind != ")" and not variadic:
            variadic = bool(self.accept("..."))
            names.append(self.name("a parameter"))
            if not self.more(")"):
                break
        self.expect(")", "')' after the variadic parameter")
        return names, variadic


def _update(target: tree.Name | tree.Index, operator: str, value: Expression, offset: int) -> Statement:
    """`target = target operator value`, with each part of the target that does work evaluated only once."""
    setup: list[Statement] = []

    def twice(node: Expression) -> tuple[Expression, Expression]:
        match node:
            case tree.Constant():
                return node, node
            case tree.Name():
                return node, tree.Name(node.offset, node.name)
            case tree.Index():
                (container, container_again), (key, key_again) = twice(node.container), twice(node.key)
                return tree.Index(node.offset, container, key), tree.Index(node.offset, container_again, key_again)
        hidden = f"part·{len(setup)}"  # Python allows the dot in a name, and Tengo does not
        setup.append(tree.Declare(node.offset, tree.Name(node.offset, hidden), node))
        return twice(tree.Name(node.offset, hidden))

    written, read = twice(target)
    assert isinstance(written, tree.Name | tree.Index)
    assignment = tree.Assign(target.offset, written, tree.Binary(offset, operator, read, value))
    return tree.Block(target.offset, [*setup, assignment]) if setup else assignment
