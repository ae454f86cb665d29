"""Parses statements and whole programs."""

from collections.abc import Iterator

from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.parser.declarations import ASSIGNMENTS, DeclarationParser
from quintet.interpreter.frame.scanning import END

_SECTIONS = ("interface", "implementation", "initialization", "finalization")
_AFTER_STATEMENT = (";", "end", "else", "until", "except", "finally", ")", END)
_DECLARING = ("var", "const", "type", "resourcestring")


class Parser(DeclarationParser):
    _group = ""  # the `var`, `const` or `type` that the next declaration may leave out
    _in_interface = False
    awaits_end = False  # a `program` has had no main block, or a `unit` no `end.`

    def program(self) -> Iterator[s.Node]:
        """The top-level statements, each given before the text after it is read."""
        heading = ""
        if self.at_word("program", "unit", "library") and self.peek().kind == "name":
            at, heading = self.token.offset, self.advance().value
            name = self._dotted_name()
            if self.accept("("):
                self.enclosed(self.name, ")")
            self._deprecation()
            self.expect(";")
            if heading == "unit":
                yield s.Section(at, heading, name.text)
        declaring, sections = bool(heading), list(_SECTIONS) if heading == "unit" else []
        while not self.at_end():
            if self.accept(";"):
                continue
            if self.token.kind in sections:
                del sections[: sections.index(self.token.kind) + 1]
                self._group, self._in_interface = "", self.token.kind == "interface"
                declaring = self.token.kind in _SECTIONS[:2]
                yield s.Section(self.token.offset, self.advance().kind)
                continue
            if heading == "unit" and self.accept("end"):
                self.expect(".")
                return
            node = self._item(declaring=declaring)
            declaring = declaring and not isinstance(node, s.Block)
            yield node
            if isinstance(node, s.Block) and self.accept("."):
                return
            if not self.at_end() and not (heading == "unit" and self.token.kind in ("end", *sections)):
                self.expect(";")
        self.awaits_end = heading == "unit" or declaring

    def _dotted_name(self) -> s.Name:
        names = self.separated(self.name, ".")
        return s.Name(names[0].at, ".".join(name.text for name in names))

    def _item(self, *, declaring: bool = False) -> s.Node:
        """A declaration or a statement. While `declaring`, `x := 1` after `var` declares one more variable."""
        if self.token.kind in _DECLARING:
            group = self.advance().kind
        else:
            group = self._group if self._continues_group(declaring) else ""
        node: s.Node
        if group == "var":
            node = self.variables(self.separated(self.name))
        elif group:
            node = self.type_declaration() if group == "type" else self.constant()
        elif self.at_routine():
            node = self.routine(has_body=not self._in_interface, may_have_body=False)
        elif self.token.kind == "operator":
            node = self.operator()
        elif self.token.kind == "uses":
            node = s.Uses(self.advance().offset, self.separated(self._dotted_name))
        else:
            node = self.statement()
        self._group = group
        return node

    def _continues_group(self, declaring: bool) -> bool:
        if not self._group or self.token.kind != "name":
            return False
        following = self.peek().kind
        if self._group == "var":
            return following in (":", ",") or (declaring and following in (":=", "="))
        return following in ("=", "<" if self._group == "type" else ":")

    def statements(self, closers: tuple[str, ...]) -> list[s.Node]:
        """Stops at one of `closers` without reading it."""
        body: list[s.Node] = []
        self._group = ""
        while not self._at_closer(closers):
            if self.at_end():
                raise self.expected(f"'{closers[0]}'")
            if not self.accept(";"):
                body.append(self._item())
                if not self._at_closer(closers):
                    self.expect(";", f"';' or '{closers[0]}'")
        self._group = ""
        return body

    def _at_closer(self, closers: tuple[str, ...]) -> bool:
        return self.token.kind in closers or ("ensure" in closers and self.at_word("ensure"))

    def _block(self, *closers: str) -> s.Block:
        return s.Block(self.token.offset, self.statements(closers))

    def body(self, routine: s.Routine) -> None:
        self.enter()
        if self.accept_word("require"):
            routine.requires = self._conditions()
        routine.body, self._group = [], ""
        while not self.accept("begin"):
            if self.accept_word("require"):
                routine.requires = self._conditions()
            elif self.token.kind in _DECLARING or self._continues_group(True) or self.at_routine():
                routine.body.append(self._item(declaring=True))
                self.expect(";")
            else:
                raise self.expected("'begin'")
        routine.body += self.statements(("end", "ensure"))
        if self.accept_word("ensure"):
            routine.ensures = self._conditions()
        self.expect("end")
        self.leave()

    def _conditions(self) -> list[s.Condition]:
        conditions: list[s.Condition] = []
        while not conditions or self.token.kind not in ("begin", "end", *_DECLARING):
            start = self.token.offset
            test = self.expression()
            text = self.source.excerpt(start, self.token.offset).strip()
            conditions.append(s.Condition(start, test, self.expression() if self.accept(":") else None, text))
            if self.token.kind != "end":
                self.expect(";")
        return conditions

    def statement(self) -> s.Node:
        self.enter()
        node = self._statement()
        self.leave()
        return node

    def _inner(self) -> s.Node:
        """The body of a branch or loop, which may be empty."""
        if self.token.kind in _AFTER_STATEMENT and not self.at_end():
            return s.Block(self.token.offset, [])
        return self._item() if self.token.kind == "var" else self.statement()

    def _statement(self) -> s.Node:
        at, kind = self.token.offset, self.token.kind
        if self.accept("begin"):
            block = self._block("end")
            self.advance()
            return block
        if kind == "if":
            return self._if()
        if self.accept("while"):
            test = self.expression()
            self.expect("do")
            return s.While(at, test, self._inner())
        if self.accept("repeat"):
            body = self.statements(("until",))
            self.advance()
            return s.Repeat(at, body, self.expression())
        if kind in ("for", "case", "try"):
            self.advance()
            return {"for": self._for, "case": self._case, "try": self._try}[kind](at)
        if kind == "raise" or self.at_word("break", "continue", "exit"):
            word = self.advance().value
            has_value = word in ("raise", "exit") and self.token.kind not in _AFTER_STATEMENT
            value = self.expression() if has_value and not self.at_word("ensure") else None
            return s.Jump(at, word, value, self.token.offset)
        if self.at_word("with") and self.peek().kind == "name":
            self.advance()
            variables = self.separated(lambda: self.variables([self.name()]))
            self.expect("do")
            return s.Block(at, [*variables, self._inner()])
        target = self.expression()
        if self.token.kind in ASSIGNMENTS:
            token = self.advance()
            return s.Assign(token.offset, token.kind, target, self.expression())
        return s.Evaluate(at, target)

    def _if(self) -> s.Node:
        """An else-if chain does not count as nesting."""
        chain: list[s.If] = []
        while not chain or self.token.kind == "if":
            at = self.advance().offset
            test = self.expression()
            self.expect("then")
            chain.append(s.If(at, test, self._inner(), None))
            if len(chain) > 1:
                chain[-2].otherwise = chain[-1]
            if not self.accept("else"):
                return chain[0]
        chain[-1].otherwise = self._inner()
        return chain[0]

    def _for(self, at: int) -> s.Node:
        declares = bool(self.accept("var"))
        variable = self.name()
        type_ = self.type() if declares and self.accept(":") else None
        counts = self.accept(":=")
        if not counts:
            self.expect("in", "':=' or 'in'")
        start, stop, downward = self.expression(), None, False
        if counts:
            downward = (self.accept("downto") or self.expect("to", "'to' or 'downto'")).kind == "downto"
            stop = self.expression()
        step = self.expression() if self.accept_word("step") else None
        self.expect("do")
        return s.For(at, variable, declares, type_, start, stop, downward, step, self._inner())

    def _case(self, at: int) -> s.Node:
        node = s.Case(at, self.expression(), [], None)
        self.expect("of")
        while self.token.kind not in ("else", "end"):
            labels = self.separated(self.span)
            self.expect(":")
            node.branches.append((labels, self._inner()))
            if self.token.kind not in ("else", "end"):
                self.expect(";", "';' or 'end'")
        if self.accept("else"):
            node.otherwise = self._block("end")
        self.advance()
        return node

    def _try(self, at: int) -> s.Node:
        node: s.Node = self._block("except", "finally")
        if self.accept("except"):
            handlers = []
            while self.accept_word("on"):
                name = self.name() if self.peek().kind != "do" else None
                if name:
                    self.expect(":")
                type_ = self.type()
                self.expect("do")
                handlers.append(s.Handler(type_.at, name, type_, self._inner()))
                self.accept(";")
            otherwise = self._block("end", "finally") if not handlers or self.accept("else") else None
            node = s.Except(at, node, handlers, otherwise)
        if self.accept("finally"):
            node = s.Finally(at, node, self._block("end"))
        self.expect("end")
        return node
