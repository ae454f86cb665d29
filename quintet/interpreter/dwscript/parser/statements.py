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
    _has_labels = False
    awaits_end = False  # a `program` has had no main block, or a `unit` no `end.`

    def program(self) -> Iterator[s.Node]:
        """The top-level statements, each given before the text after it is read."""
        if self.at_word("program", "unit", "library") and self.peek().kind == "name":
            heading = self._heading()
            yield from self._unit(heading) if heading.kind in ("unit", "namespace") else self._main(declaring=True)
        else:
            yield from self._main(declaring=False)

    def _heading(self) -> s.Section:
        heading = s.Section(self.token.offset, self.advance().value)
        if heading.kind == "unit" and self.at_word("namespace") and self.peek().kind == "name":
            heading.kind = self.advance().value
        heading.name = self._dotted_name().text
        if heading.kind == "unit" or self.classic:
            self.notation.headings.add(heading.name.lower())
        if self.accept("("):
            self.enclosed(self.name, ")")
        self.deprecation()
        self.expect(";")
        return heading

    def _main(self, *, declaring: bool) -> Iterator[s.Node]:
        while not self.at_end():
            if self.accept(";") or self._skip_labels():
                continue
            node = self._item(declaring=declaring)
            declaring = declaring and not isinstance(node, s.Block)
            yield node
            if isinstance(node, s.Block) and self.token.kind == ".":
                return  # whatever follows is not read
            if not self.at_end():
                self.expect(";")
        self.awaits_end = declaring

    def _unit(self, heading: s.Section) -> Iterator[s.Node]:
        yield heading
        declaring, sections = True, list(_SECTIONS)
        while not self.at_end():
            if self.accept(";") or self._skip_labels():
                continue
            if self.token.kind in sections:
                del sections[: sections.index(self.token.kind) + 1]
                self._group, self._in_interface = "", self.token.kind == "interface"
                declaring = self.token.kind in _SECTIONS[:2]
                yield s.Section(self.token.offset, self.advance().kind)
                continue
            if self.accept("end"):
                self.expect(".")
                return
            node = self._item(declaring=declaring)
            declaring = declaring and not isinstance(node, s.Block)
            yield node
            if isinstance(node, s.Block) and self.token.kind == ".":
                return
            if self.token.kind not in ("end", END, *sections):
                self.expect(";")
        self.awaits_end = True

    def _skip_labels(self) -> bool:
        """A `label` section says nothing that the labels themselves do not."""
        if not (self.at_word("label") and self.peek().kind in ("name", "literal")):
            return False
        self.advance()
        self.separated(self._label)
        self.expect(";")
        self._has_labels, self._group = True, ""
        return True

    def _label(self) -> s.Name:
        if self.token.kind == "literal":
            return s.Name(self.token.offset, str(self.advance().value))
        return self.name()

    def _used_unit(self) -> s.Name:
        name = self._dotted_name()
        if self.accept("in"):
            self.string()
        return name

    def _dotted_name(self) -> s.Name:
        names = self.separated(self.name, ".")
        return s.Name(names[0].at, ".".join(name.text for name in names))

    def _item(self, *, declaring: bool = False) -> s.Node:
        """A declaration or a statement. While `declaring`, `x := 1` after `var` declares one more variable."""
        if self.token.kind in _DECLARING:
            group = self.advance().kind
        elif self.at_word("threadvar") and self.peek().kind == "name":
            self.advance()
            group = "var"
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
            node = s.Uses(self.advance().offset, self.separated(self._used_unit))
        else:
            node = self.statement()
        self._group = group
        return node

    def _continues_group(self, declaring: bool) -> bool:
        if not self._group or self.token.kind != "name":
            return False
        following = self.peek().kind
        if self.at_word("generic") and following == "name":
            return self._group == "type"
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
            elif self._skip_labels():
                continue
            elif self.token.kind in _DECLARING or self._continues_group(True) or self.at_routine():
                routine.body.append(self._item(declaring=True))
                self.expect(";")
            else:
                self._refuse_assembler()
                raise self.expected("'begin'")
        routine.body += self.statements(("end", "ensure"))
        if self.accept_word("ensure"):
            routine.ensures = self._conditions()
        self.expect("end")
        self.leave()

    def _refuse_assembler(self) -> None:
        if self.at_word("asm") and self.peek().kind not in (";", "(", ".", "[", *ASSIGNMENTS):
            raise self.source.error(self.token.offset, "assembler is not supported")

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
        if (self.token.kind in _AFTER_STATEMENT and not self.at_end()) or self._at_otherwise():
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
        if kind == "raise" or (self.at_word("break", "continue", "exit") and self.peek().kind != ":="):
            return self._jump(at)
        if self.at_word("with") and (self.classic or self.peek().kind == "name"):
            return self._with(at)
        if self.at_word("goto") and self.peek().kind in ("name", "literal"):
            self.advance()
            return s.Goto(at, self._label())
        if self._has_labels and kind in ("name", "literal") and self.peek().kind == ":":
            label = self._label()
            self.advance()
            return s.Labelled(at, label, self._inner())
        self._refuse_assembler()
        return self._simple(at)

    def _jump(self, at: int) -> s.Node:
        word = self.advance().value
        if self.classic and self.token.kind == "(" and self.peek().kind == ")":
            self.advance(), self.advance()
        has_value = word in ("raise", "exit") and self.token.kind not in _AFTER_STATEMENT
        value = self.expression() if has_value and not self.at_word("ensure") else None
        end = self.token.offset
        if value and word == "raise" and self.classic and self.accept_word("at"):
            self.separated(self.expression)  # the address that a debugger would show
        return s.Jump(at, word, value, end)

    def _with(self, at: int) -> s.Node:
        """DWScript's `with x := value do` declares variables, and Pascal's `with value do` opens a record."""
        self.advance()
        if self.peek().kind in (":=", ":", "="):
            variables = self.separated(lambda: self.variables([self.name()]))
            self.expect("do")
            return s.Block(at, [*variables, self._inner()])
        subjects = self.separated(self.expression)
        self.expect("do")
        node = self._inner()
        for subject in reversed(subjects):
            node = s.With(at, subject, node)
        return node

    def _simple(self, at: int) -> s.Node:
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
        while not self._ends_branches():
            labels = self.separated(self.span)
            self.expect(":")
            node.branches.append((labels, self._inner()))
            if not self._ends_branches():
                self.expect(";", "';' or 'end'")
        if self.accept("else") or self.accept_word("otherwise"):
            node.otherwise = self._block("end")
        self.advance()
        return node

    def _ends_branches(self) -> bool:
        return self.token.kind in ("else", "end") or self._at_otherwise()

    def _at_otherwise(self) -> bool:
        return self.classic and self.at_word("otherwise")

    def _try(self, at: int) -> s.Node:
        node: s.Node = self._block("except", "finally")
        if self.accept("except"):
            handlers = []
            while self.accept_word("on"):
                name = self.name() if self.peek().kind not in ("do", ".") else None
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
