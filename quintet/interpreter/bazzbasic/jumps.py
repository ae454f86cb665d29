"""Emits a whole scope, with the jumps that `subroutines` and `structuring` have left.

Code is cut into numbered pieces wherever control can land: at a label that is jumped to, and after a GOSUB. One loop
runs the piece whose number is due. A block that holds no landing place stays a Python block inside its piece, and a
scope without jumps is just its statements.

    while True:
        if due < 1: <piece 0>; due = 1; continue
        else: <piece 1>; return
"""

import ast
from collections.abc import Callable
from typing import NoReturn

from quintet.builtins.bazzbasic.values import Value, to_text
from quintet.errors import RunError, did_you_mean
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.context import Context
from quintet.interpreter.bazzbasic.lexer import label_key
from quintet.interpreter.bazzbasic.statements import Code, Statements
from quintet.interpreter.codegen.pyast import At

MAX_GOSUB_DEPTH = 1_000_000
_DUE, _RETURNS, _SAVED, _LABELS = "due", "returns", "saved", "labels"
_NO_JUMP = -1


class ScopeEmitter:
    def __init__(self, context: Context, write: Callable[[str], object]) -> None:
        self.context = context
        self.scope = context.scope
        self.statements = Statements(context, write, self)
        self._pieces: list[Code] = [[]]
        self._code = self._pieces[0]
        self._numbers = {label: self._new_piece() for label in self.scope.labels.values() if label.is_target}
        self._sections: dict[tree.Section, tuple[int, int]] = {}  # the first piece of each that is cut, and the next
        self._open_loops: list[ast.Name] = []  # the limits and steps of the FOR loops that are cut around the statement
        self._prologue: Code = []

    def emit(self) -> Code:
        scope, at, exits = self.scope, At(*self.scope.source.line_and_column(self.scope.offset)), self.statements.exits
        if not scope.jumps:
            self._cut_all(at)
            return [*exits.prologue(at), *self._code]

        def dispatching() -> ast.stmt:
            self._cut_all(at)
            return at.while_(at.constant(True), self._dispatch(at, 0, len(self._pieces)))

        loop = exits.loop(at, self, dispatching)
        self._prologue += [at.assign(at.name(_DUE), at.constant(0)), at.assign(at.name(_RETURNS), at.list_of([]))]
        if any(jump.target not in scope.labels for jump in scope.jumps):
            self._prologue += self._label_tables(at)
        return [*exits.prologue(at), *self._prologue, *loop]

    def _cut_all(self, at: At) -> None:
        self._cut(self.scope.body)
        if not (self._code and isinstance(self._code[-1], ast.Return)):
            self._code.append(self.statements.finish(at))

    def _label_tables(self, at: At) -> Code:
        numbers = [(name, self._numbers.get(label, _NO_JUMP)) for name, label in self.scope.labels.items()]
        table = at.dict_of([at.constant(name) for name, _ in numbers], [at.constant(number) for _, number in numbers])
        return [at.assign(at.name(_LABELS), table)]

    def _dispatch(self, at: At, first: int, end: int) -> Code:
        if end - first == 1:
            return self._pieces[first]
        middle = (first + end) // 2
        is_earlier = at.compare(at.name(_DUE), "<", at.constant(middle))
        return [at.if_(is_earlier, self._dispatch(at, first, middle), self._dispatch(at, middle, end))]

    def _new_piece(self) -> int:
        self._pieces.append([])
        return len(self._pieces) - 1

    def _begin(self, at: At, piece: int, *, after: int | None = None) -> None:
        """End the current piece, going on to `after` or else to `piece`, and start filling `piece`."""
        self._code += self._go(at, at.constant(piece if after is None else after))
        self._code = self._pieces[piece]

    def _go(self, at: At, piece: ast.expr) -> Code:
        return [at.assign(at.name(_DUE), piece), *self.statements.exits.jump(at, self, repeats=True)]

    def _go_if(self, at: At, test: ast.expr, piece: int) -> None:
        self._code.append(at.if_(test, self._go(at, at.constant(piece))))

    def _cut(self, body: list[tree.Statement]) -> None:
        for node in body:
            match node:
                case tree.Label(is_target=True):
                    self._begin(self.context.at(node), self._numbers[node])
                case tree.Jump(returns=True):
                    self._gosub(self.context.at(node), node)
                case tree.If(is_open=True):
                    self._cut_if(self.context.at(node), node)
                case tree.While(is_open=True):
                    self._cut_while(self.context.at(node), node)
                case tree.For(is_open=True):
                    self._cut_for(self.context.at(node), node)
                case tree.Section(is_open=True):
                    self._cut_section(self.context.at(node), node)
                case _:
                    self._code += self.statements.statement(node)

    def _cut_section(self, at: At, node: tree.Section) -> None:
        head, end = self._sections[node] = self._new_piece(), self._new_piece()
        self._begin(at, head)
        self._cut(node.body)
        self._begin(at, end)

    def _cut_if(self, at: At, node: tree.If) -> None:
        end = self._new_piece()
        for condition, body in node.branches:
            following = self._new_piece()
            self._go_if(at, at.unary("not", self.statements.expressions.test(condition)), following)
            self._cut(body)
            self._begin(at, following, after=end)
        self._cut(node.otherwise)
        self._begin(at, end)

    def _cut_while(self, at: At, node: tree.While) -> None:
        head, end = self._new_piece(), self._new_piece()
        self._begin(at, head)
        self._go_if(at, at.unary("not", self.statements.expressions.test(node.condition)), end)
        self._cut(node.body)
        self._begin(at, end, after=head)

    def _cut_for(self, at: At, node: tree.For) -> None:
        head, end = self._new_piece(), self._new_piece()
        limit, step = self.statements.new_loop_names(at)
        idle = [at.assign(name, at.constant(None)) for name in (limit, step)]
        self._prologue += idle
        setup, enters = self.statements.begin_for(at, node, limit, step)
        self._code += [setup, at.if_(at.unary("not", enters), [idle[0], *self._go(at, at.constant(end))])]
        self._begin(at, head)
        self._open_loops += limit, step
        self._cut(node.body)
        del self._open_loops[-2:]
        at = At(*self.scope.source.line_and_column(node.closing))
        advance, continues, move = self.statements.next_turn(at, node, limit, step)
        self._code += [
            at.if_(at.compare(limit, "is", at.constant(None)), [self._fail(at, "NEXT without FOR")]),
            advance,
            at.if_(continues, [move, *self._go(at, at.constant(head))]),
            idle[0],
        ]
        self._begin(at, end)

    def _fail(self, at: At, message: str) -> ast.stmt:
        return at.discard(self.context.apply(at, _fail, at.constant(message)))

    def _gosub(self, at: At, node: tree.Jump) -> None:
        """The subroutine may run these same loops again, so their limits and steps are saved with the way back."""
        back, returns, saved = self._new_piece(), at.name(_RETURNS), self._open_loops
        is_too_deep = at.compare(self.context.apply(at, len, returns), ">", at.constant(MAX_GOSUB_DEPTH))
        self._code += [
            at.if_(is_too_deep, [at.discard(self.context.apply(at, _overflow))]),
            at.discard(at.method(returns, "append", at.tuple_of([at.constant(back), *saved]))),
            *self.jump(node),
        ]
        self._code = self._pieces[back]
        if saved:
            self._code.append(at.assign(at.tuple_of([at.name(_DUE), *saved]), at.name(_SAVED)))

    def return_from_gosub(self, node: tree.Return) -> Code:
        at = self.context.at(node)
        failure = self._fail(at, "RETURN without GOSUB")
        if not self.scope.jumps:
            return [failure]
        return [
            at.if_(at.unary("not", at.name(_RETURNS)), [failure]),
            at.assign(at.name(_SAVED), at.method(at.name(_RETURNS), "pop")),
            *self._go(at, at.subscript(at.name(_SAVED), at.constant(0))),
        ]

    def jump(self, node: tree.Jump) -> Code:
        at, target = self.context.at(node), node.target
        if isinstance(target, str) and target in self.scope.labels:
            return self._go(at, at.constant(self._numbers[self.scope.labels[target]]))
        wanted = at.constant(target) if isinstance(target, str) else self.statements.expressions.value(target)
        return self._go(
            at, self.context.apply(at, _find_label, at.name(_LABELS), wanted, at.constant(self.scope.spelling))
        )

    def exit(self, node: tree.Exit) -> Code:
        at = self.context.at(node)
        if node.section not in self._sections:
            return self.statements.exits.jump(at, node.section, repeats=node.repeats)
        head, end = self._sections[node.section]
        return self._go(at, at.constant(head if node.repeats else end))


def _find_label(labels: dict[str, int], wanted: Value, function: str) -> int:
    name = label_key(to_text(wanted))
    if name in labels:
        return labels[name]
    hint = did_you_mean(f"[{name}]", [f"[{label.lower()}]" for label in labels])
    if function:
        raise RunError(
            f"label [{name[:60].lower()}] not found in {function}", hint=hint or "no jump can leave a function"
        )
    raise RunError(
        f"label [{name[:60].lower()}] not found",
        hint=hint or "a jump reaches the labels of its own program or entry, outside any function",
    )


def _fail(message: str) -> NoReturn:
    raise RunError(message)


def _overflow() -> NoReturn:
    raise RunError("stack overflow", hint="look for a GOSUB that never reaches its RETURN")
