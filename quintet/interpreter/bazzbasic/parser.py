"""Parses statements."""

import os
from collections.abc import Callable
from itertools import count

from quintet.builtins.bazzbasic.files import native_path
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.builtins.bazzbasic.media.drawing import START_WITH_A_POINT
from quintet.builtins.registry.host import Host
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.expression_parser import STARTS_EXPRESSION, ExpressionParser, usage
from quintet.interpreter.bazzbasic.lexer import tokenize
from quintet.interpreter.frame.scanning import END, Token
from quintet.interpreter.frame.source import JoinedSource, Source, load_included

_Statements = list[tree.Statement]
_COMPOUND = {"+=": "+", "-=": "-", "*=": "*", "/=": "/="}
_OPENERS = {"NEXT": "FOR", "WEND": "WHILE", "ELSE": "IF", "ELSEIF": "IF", "END DEF": "DEF FN"}
_ENDS_STATEMENT = frozenset(("\n", ":", END, "ELSE", "END IF"))
_MAX_INCLUDES = 1_000


def parse(source: Source, host: Host | None = None) -> tree.Parsed:
    """Without a host, INCLUDE reads nothing."""
    parser = _Parser(source, host)
    parser.scope.body = parser.block(END)
    for name in parser.unset_constants.values():
        raise parser.source.error(name.offset, f"constant {name.text} needs a value", f"write LET {name.text} = 1")
    return tree.Parsed(parser.scope, parser.functions)


def _paired(tokens: list[Token]) -> list[Token]:
    """END IF and END DEF as one token each."""
    result: list[Token] = []
    for token in tokens:
        if token.kind in ("IF", "DEF") and result and result[-1].kind == "END":
            result[-1] = Token(f"END {token.kind}", f"END {token.kind}", result[-1].offset)
        else:
            result.append(token._replace(kind="END IF") if token.kind == "ENDIF" else token)
    return result


class _Parser(ExpressionParser):
    def __init__(self, source: Source, host: Host | None) -> None:
        super().__init__(JoinedSource(source), _paired(tokenize(source)))
        self.host = host
        self.functions: list[tree.Scope] = []
        self._including = [os.path.realpath(source.path) if source.path else ""]
        self._includes = 0
        self._loops: list[Token] = []  # the keywords of the open loops, outermost first
        self.unset_constants: dict[str, Token] = {}  # after LET NAME#, until NAME# = value
        self._by_keyword: dict[str, Callable[[Token], _Statements]] = {
            "DEF": self._define,
            "DIM": self._dim,
            "END": lambda keyword: [tree.End(keyword.offset)],
            "EXIT": self._exit,
            "FOR": self._for,
            "GOSUB": self._jump,
            "GOTO": self._jump,
            "IF": self._if,
            "INCLUDE": self._include,
            "INPUT": self._input,
            "LET": self._let,
            "LINE": self._line,
            "PRINT": self._print,
            "RETURN": self._return,
            "WHILE": self._while,
        }

    def block(self, *closers: str, opener: Token | None = None) -> _Statements:
        """Statements up to one of `closers`, which is left to the caller."""
        self.enter()
        body: _Statements = []
        while (kind := self.token.kind) not in closers:
            if kind in ("\n", ":", "END IF"):  # a stray END IF is harmless
                self.advance()
            elif opener and (kind == END or kind in _OPENERS):
                line = self.source.locate(opener.offset).line
                raise self.expected(f"{closers[0]} to close the {opener.kind} of line {line}")
            else:
                body += self._statement()
        self.leave()
        return body

    def _statement(self) -> _Statements:
        token = self.token
        if token.kind == "label":
            label = self.scope.labels[token.value] = tree.Label(self.advance().offset, token.value)
            return [label]
        if token.kind in _OPENERS:
            raise self.source.error(token.offset, f"{token.kind} without {_OPENERS[token.kind]}")
        if token.kind in self._by_keyword:
            statements = self._by_keyword[token.kind](self.advance())
        elif token.kind == "builtin" and token.value in START_WITH_A_POINT:
            statements = [self._drawing(self.advance())]
        elif token.kind == "builtin":
            statements = [self._command()]
        elif token.kind == "name" and self._is_assignment():
            statements = [self._assignment(self.place(), declares=False)]
            while self.continuing(","):
                statements.append(self._assignment(self.place(), declares=False))
        elif token.kind == "number" and self.peek().kind in self._by_keyword:
            raise self.source.error(token.offset, "lines have no numbers", "mark the places to jump to with [labels]")
        elif token.kind in STARTS_EXPRESSION:
            statements = [tree.Evaluate(token.offset, self.expression())]
        else:
            raise self.refused("a statement")
        while self.token.kind in (".", ";"):
            self.advance()
        if self.token.kind not in _ENDS_STATEMENT and self.token.kind not in _OPENERS:
            raise self.refused("the end of the statement")
        return statements

    def _after_brackets(self, distance: int) -> Token:
        """The token at `distance`, or the one after the brackets that open there."""
        depth = 0
        while (kind := self.peek(distance).kind) != END and (depth or kind == "("):
            depth, distance = depth + (kind == "(") - (kind == ")"), distance + 1
            if not depth:
                break
        return self.peek(distance)

    def _is_assignment(self) -> bool:
        following = self._after_brackets(1)
        return following.text == "=" or following.kind in _COMPOUND

    def _command(self) -> tree.Statement:
        """A builtin at the start of a statement may have its arguments without brackets."""
        token, builtin = self.token, BUILTINS[self.token.value]
        follows = self.peek().kind
        takes_array = builtin.parameters and builtin.parameters[0].by_reference
        if builtin.returns and not ((builtin.effect or takes_array) and follows in ("name", "string")):
            return tree.Evaluate(token.offset, self.expression())
        is_bracketed = follows == "(" and self._after_brackets(1).kind in (*_ENDS_STATEMENT, ";")
        self.advance()
        if is_bracketed:
            arguments = self.bracketed()
        elif self.token.kind in _ENDS_STATEMENT:
            arguments = []
        else:
            arguments = self.listed()
        return tree.Evaluate(token.offset, self.call(token.offset, builtin, arguments))

    def _line(self, keyword: Token) -> _Statements:
        if self.token.kind == "(":
            return [self._drawing(keyword)]
        if not self.accept("INPUT"):
            raise self.refused("INPUT, or a point in brackets", f"write {usage(BUILTINS['LINE'])}")
        return self._input(keyword)

    def _drawing(self, keyword: Token) -> tree.Statement:
        """A statement that begins with points: LINE (0, 0)-(9, 9), 15, BF. A single point needs no brackets."""
        builtin = BUILTINS[keyword.value]
        hint = f"write {usage(builtin)}"
        if builtin.name != "LINE" and (self.token.kind != "(" or self._has_one_argument(0)):
            return tree.Evaluate(keyword.offset, self.call(keyword.offset, builtin, self.listed()))
        arguments = self._point(hint)
        if builtin.name == "LINE":
            if not self.continuing("-"):
                raise self.refused("'-' and a second point", hint)
            arguments += self._point(hint)
        while self.continuing(","):
            if builtin.name != "LINE" or len(arguments) != len(builtin.parameters) - 1:
                arguments.append(self.expression())
            elif box := self.accept("box"):
                arguments.append(tree.Literal(box.offset, box.value))
            else:
                raise self.refused("B or BF", hint)
        return tree.Evaluate(keyword.offset, self.call(keyword.offset, builtin, arguments))

    def _point(self, hint: str) -> list[tree.Expression]:
        opening = self.token
        if opening.kind != "(":
            raise self.refused("a point in brackets", hint)
        coordinates = self.bracketed()
        if len(coordinates) != 2:
            raise self.source.error(opening.offset, f"a point has 2 coordinates, not {len(coordinates)}", hint)
        return coordinates

    def _declare(self, name: Token, suffix: str = "") -> None:
        self.scope.declared.setdefault(name.value + suffix, name.text + suffix)

    def _let(self, keyword: Token) -> _Statements:
        statements: _Statements = []
        while True:
            name, target = self.token, self.place()
            if isinstance(target, tree.Variable):
                self._declare(name)
            if self.token.kind == "=" or self.token.kind in _COMPOUND or isinstance(target, tree.Element):
                statements.append(self._assignment(target, declares=True))
            elif target.name.endswith("#"):
                self.unset_constants[target.name] = name
            else:
                statements.append(tree.Assign(name.offset, target, tree.Literal(name.offset, ""), declares=True))
            if not self.continuing(","):
                return statements

    def _assignment(self, target: tree.Variable | tree.Element, *, declares: bool) -> tree.Statement:
        operator = self.continuing("=", *_COMPOUND)
        if not operator:
            raise self.refused("'='")
        if self.unset_constants.pop(target.name, None):
            declares = True
        self._check_target(target, may_be_constant=declares and operator.kind == "=")
        if isinstance(target, tree.Element):
            return _element_assignment(target, operator, self.expression())
        if self.token.value == "ASARRAY" and self.peek().kind == "(" and self._has_one_argument(1):
            name = self.advance()
            return tree.Evaluate(
                target.offset, self.call(name.offset, BUILTINS["ASARRAY"], [target, *self.bracketed()])
            )
        value = self.expression()
        if operator.kind in _COMPOUND:
            old = self.variable(target.offset, target.name)
            value = tree.Binary(operator.offset, _COMPOUND[operator.kind], old, value)
        return tree.Assign(target.offset, target, value, declares)

    def _has_one_argument(self, opening: int) -> bool:
        """Whether the brackets that open `opening` tokens ahead have no comma of their own."""
        depth, distance = 1, opening + 1
        while depth and (kind := self.peek(distance).kind) != END and (kind != "," or depth > 1):
            depth, distance = depth + (kind == "(") - (kind == ")"), distance + 1
        return not depth

    def _check_target(self, target: tree.Variable | tree.Element, *, may_be_constant: bool = False) -> None:
        if isinstance(target, tree.Element) and not target.indices:
            raise self.source.error(target.offset, "an element needs an index")
        if target.name.endswith("#") and not may_be_constant:
            hint = "a constant gets its value from LET; a name that ends in $ can change"
            raise self.source.error(target.offset, f"cannot change constant {target.name}", hint)

    def _dim(self, keyword: Token) -> _Statements:
        statements: _Statements = []
        while not statements or self.continuing(","):
            name = self.require("name", "an array's name")
            if name.value.endswith("#"):
                raise self.source.error(name.offset, "an array's name ends in $", f"write DIM {name.text[:-1]}$")
            if self.token.kind == "(":
                self.bracketed()  # arrays grow by themselves, so a size means nothing
            self._declare(name, "()")
            self.scope.dimmed.add(name.value)
            statements.append(tree.Dim(name.offset, name.value, self.expression() if self.continuing("=") else None))
        return statements

    def _print(self, keyword: Token) -> _Statements:
        items: list[tree.Expression] = []
        ends_line = True
        while self.token.kind in STARTS_EXPRESSION or self.token.kind in (";", ","):
            ends_line = self.token.kind != ";"
            if comma := self.accept(","):
                items.append(tree.Literal(comma.offset, "\t"))
                self._continue_to_a_value()
            elif not self.accept(";"):
                items.append(self.expression())
        return [tree.Print(keyword.offset, [*items, tree.Literal(keyword.offset, "\n" * ends_line)])]

    def _continue_to_a_value(self) -> None:
        """PRINT may end in a comma, so its line goes on only if what comes next could be printed."""
        line_ends = next(distance for distance in count() if self.peek(distance).kind != "\n")
        if self.peek(line_ends).kind in STARTS_EXPRESSION:
            for _ in range(line_ends):
                self.advance()

    def _input(self, keyword: Token) -> _Statements:
        whole_line = keyword.kind == "LINE"
        prompt: tree.Expression = tree.Literal(keyword.offset, "" if whole_line else "? ")
        if self._has_prompt(whole_line):
            prompt = self.expression()
            self.continuing(",", ";")
        targets: list[tree.Variable | tree.Element] = []
        while not targets or (not whole_line and self.continuing(",")):
            name, target = self.token, self.place()
            self._check_target(target, may_be_constant=True)
            if isinstance(target, tree.Variable):
                self._declare(name)
            targets.append(target)
        return [tree.Input(keyword.offset, prompt, targets, whole_line)]

    def _has_prompt(self, whole_line: bool) -> bool:
        """A leading name is the first target, unless what follows shows that it cannot be."""
        if self.token.kind != "name":
            return True
        following = self._after_brackets(1).kind
        return following in ("+", ";") or (following == "," and (whole_line or self.token.value.endswith("#")))

    def _jump(self, keyword: Token) -> _Statements:
        target = self.token
        if target.kind not in ("label", *STARTS_EXPRESSION):
            raise self.refused("a [label], or a variable that holds one")
        jump = tree.Jump(
            target.offset,
            self.advance().value if target.kind == "label" else self.expression(),
            keyword.kind == "GOSUB",
        )
        self.scope.jumps.append(jump)
        return [jump]

    def _return(self, keyword: Token) -> _Statements:
        return [tree.Return(keyword.offset, self.expression() if self.token.kind in STARTS_EXPRESSION else None)]

    def _if(self, keyword: Token) -> _Statements:
        condition = self._condition()
        if self.token.kind not in ("\n", END):
            return [self._one_line_if(keyword, condition)]
        closers = ("END IF", "ELSEIF", "ELSE")
        branches = [(condition, self.block(*closers, opener=keyword))]
        while self.accept("ELSEIF"):
            branches.append((self._condition(), self.block(*closers, opener=keyword)))
        otherwise = self.block("END IF", opener=keyword) if self.accept("ELSE") else []
        self.advance()
        return [tree.If(keyword.offset, branches, otherwise)]

    def _condition(self) -> tree.Expression:
        condition = self.expression()
        if self.token.kind not in ("GOTO", "GOSUB"):
            self.require("THEN", "THEN")
        return condition

    def _one_line_if(self, keyword: Token, condition: tree.Expression) -> tree.If:
        branches = [(condition, self._rest_of_line(keyword))]
        while self.accept("ELSEIF"):
            branches.append((self._condition(), self._rest_of_line(keyword)))
        otherwise = self._rest_of_line(keyword) if self.accept("ELSE") else []
        self.accept("END IF")
        return tree.If(keyword.offset, branches, otherwise)

    def _rest_of_line(self, keyword: Token) -> _Statements:
        self.enter()
        body = self._jump(keyword) if self.token.kind == "label" else []
        while (kind := self.token.kind) not in ("\n", END, "ELSE", "ELSEIF", "END IF"):
            if kind in ("NEXT", "WEND"):
                if body:  # it closes a loop that began earlier on this line
                    break
                hint = f"jump to a [label] before the loop's own {kind}"
                raise self.source.error(self.token.offset, f"{kind} cannot depend on an IF", hint)
            if not self.accept(":"):
                body += self._statement()
        self.leave()
        return body

    def _while(self, keyword: Token) -> _Statements:
        loop = tree.While(keyword.offset, self.expression(), self._loop_body(keyword, "WEND"))
        self.advance()
        return [loop, *self._way_out(keyword)]

    def _loop_body(self, keyword: Token, closer: str) -> _Statements:
        self._loops.append(keyword)
        body = self.block(closer, opener=keyword)
        self._loops.pop()
        return body

    def _exit(self, keyword: Token) -> _Statements:
        """A jump to a label after the loop."""
        if self.token.kind not in ("FOR", "WHILE"):
            raise self.refused("FOR or WHILE", "leave a function with RETURN, and the program with END")
        kind = self.advance().kind
        loops = [loop for loop in self._loops if loop.kind == kind]
        if not loops:
            raise self.source.error(keyword.offset, f"EXIT {kind} is not inside a {kind} loop")
        label = _exit_label(loops[-1])
        self.scope.labels.setdefault(label, tree.Label(keyword.offset, label))
        self.scope.jumps.append(tree.Jump(keyword.offset, label, False))
        return [self.scope.jumps[-1]]

    def _way_out(self, loop: Token) -> _Statements:
        label = self.scope.labels.get(_exit_label(loop))
        return [label] if label else []

    def _for(self, keyword: Token) -> _Statements:
        name = self.require("name", "the loop's variable")
        counter = self.variable(name.offset, name.value)
        self._check_target(counter)
        self._declare(name)
        self.require("=")
        start = self.expression()
        self.require("TO", "TO")
        limit = self.expression()
        step = self.expression() if self.accept("STEP") else tree.Literal(keyword.offset, 1.0)
        body = self._loop_body(keyword, "NEXT")
        closing = self.advance()
        self.accept("name")
        return [tree.For(keyword.offset, counter, start, limit, step, body, closing.offset), *self._way_out(keyword)]

    def _define(self, keyword: Token) -> _Statements:
        if self.scope.name:
            hint = f"close {self.scope.spelling} with END DEF first"
            raise self.source.error(keyword.offset, "a function cannot be defined inside another", hint)
        self.require("FN", "FN")
        name = self.require("name", "the function's name")
        if not name.value.endswith("$"):
            raise self.source.error(name.offset, "a function's name ends in $", f"write DEF FN {name.text[:-1]}$")
        main, function = self.scope, tree.Scope(self.source, keyword.offset, name.value, name.text)
        self.scope = function
        outer_loops, self._loops = self._loops, []
        if self.accept("("):
            while self.token.kind != ")" and (not function.parameters or self.accept(",")):
                parameter = self.expect("name", "a parameter's name")
                if not parameter.value.endswith("$") or parameter.value in function.parameters:
                    raise self.source.error(parameter.offset, "each parameter needs a name of its own that ends in $")
                self._declare(parameter)
                function.parameters.append(parameter.value)
            self.expect(")", "',' or ')'")
        if self.token.kind == "=":
            raise self.refused("a new line", "give the value with RETURN, and close the function with END DEF")
        function.body = self.block("END DEF", opener=keyword)
        self.advance()
        self.scope, self._loops = main, outer_loops
        self.functions.append(function)
        return [tree.Define(keyword.offset, function)]

    def _include(self, keyword: Token) -> _Statements:
        name = self.require("string", "a file's name in quotes")
        if not self.host:
            return []
        path = os.path.normpath(native_path(self.source.folder, name.text[1:-1]))
        if path.lower().endswith(".bb"):
            raise self.source.error(name.offset, "compiled .bb libraries are not supported", "include the .bas source")
        included = load_included(path, self.source, name.offset, self.host)
        self._includes += 1
        if os.path.realpath(path) in self._including:
            raise self.source.error(name.offset, f"'{path}' includes itself")
        if self._includes > _MAX_INCLUDES:
            raise self.source.error(name.offset, f"too many files are included: the limit is {_MAX_INCLUDES}")
        outer = self.tokens, self.position, self.token
        self._including.append(os.path.realpath(path))
        self.tokens = _paired(tokenize(included, self.source.append(included) - included.start))
        self.position, self.token = 0, self.tokens[0]
        body = self.block(END)
        self._including.pop()
        self.tokens, self.position, self.token = outer
        return body


def _exit_label(loop: Token) -> str:
    """A program's own labels are in upper case."""
    return f"exit {loop.offset}"


def _element_assignment(target: tree.Element, operator: Token, value: tree.Expression) -> tree.Statement:
    if operator.kind in _COMPOUND:
        update = tree.Binary(operator.offset, _COMPOUND[operator.kind], tree.Held(target.offset), value)
        return tree.Update(target.offset, target, update)
    if isinstance(value, tree.Binary) and value.operator == "+" and _is_same(target, value.left):
        return tree.Update(target.offset, target, tree.Binary(value.offset, "+", tree.Held(target.offset), value.right))
    return tree.Store(target.offset, target, value)


def _is_same(first: tree.Expression, second: tree.Expression) -> bool:
    match first, second:
        case tree.Element(), tree.Element() if first.name == second.name and len(first.indices) == len(second.indices):
            return all(map(_is_same, first.indices, second.indices))
        case tree.Variable(), tree.Variable():
            return first.name == second.name
        case tree.Literal(), tree.Literal():
            return first.value == second.value
    return False
