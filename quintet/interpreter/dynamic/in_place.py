"""Keeps appending, and taking from either end, linear in a loop.

`a = append(a, x)`, `a = a[1:]` and `s = s + x` make a new value. When nothing else holds the old one, that one can
change instead:

    if a.__class__ is list and getrefcount(a) <= 2: a.append(x)
    else: a = append(a, x)

An array may also be on its way out of a container and back into it, which is then its one other holder.
"""

import ast
from collections.abc import Callable
from functools import partial

from quintet.interpreter.codegen.ownership import is_unshared
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.assignments import Assignments
from quintet.interpreter.dynamic.facts import INT, LIST, NUMBER, STR, Fact
from quintet.interpreter.dynamic.operators import is_short
from quintet.interpreter.dynamic.purity import builtin_called

Target = tree.Name | tree.Index


class InPlace:
    def __init__(self, assignments: Assignments) -> None:
        self.store = assignments.store
        self.attempts = assignments.attempts
        self.expressions = assignments.expressions
        self.unit = assignments.unit

    def assign(self, node: tree.Assign) -> bool:
        """False, with nothing emitted, if the value is not made from the target's old one."""
        unit, target, value = self.unit, node.target, node.value
        if not unit.optimise:
            return False
        first, *rest = _summands(value)
        if rest and tree.is_same_place(target, first):
            return self._add(node, first, rest)
        if append := self._as_append(value):
            return self._append(node, append)
        cut = unit.semantics.shortening(value) if unit.hot else None
        if cut and tree.is_same_place(target, cut.array) and cut.array.fact.may_be(LIST):
            return self._shorten(node, cut)
        return False

    def _add(self, node: tree.Assign, first: tree.Expression, rest: list[tree.Expression]) -> bool:
        unit, at = self.unit, self.unit.at(node.value)
        if unit.hot and _may_join_strings(first, rest):
            self._grow_string(node, first, rest)
            return True
        adds_arrays = first.fact.may_be(LIST) and unit.semantics.meaning.binary_kinds("+", LIST, LIST) == LIST
        if not (adds_arrays and len(rest) == 1 and isinstance(rest[0], tree.ArrayLiteral)):
            return False

        def joined(array: ast.expr, *added: ast.expr) -> ast.expr:
            return unit.call(node.value, unit.semantics.binary["+"], array, at.list_of(added))

        self._grow_array(node.target, first, rest[0].items, False, joined)
        return True

    def as_branches(self, node: tree.Assign) -> tree.If | None:
        """`a = c ? append(a, x) : [x]` as an `if`, so that the append is a whole assignment."""
        value = node.value
        if not (self.unit.hot and isinstance(value, tree.Conditional) and self.unit.purity.is_pure(node.target)):
            return None
        if not (self._as_append(value.then) or self._as_append(value.otherwise)):
            return None
        then, otherwise = (tree.Assign(node.offset, node.target, side) for side in (value.then, value.otherwise))
        return tree.If(node.offset, value.test, then, otherwise)

    def returned(self, node: tree.Return, value: tree.Call) -> ast.expr | None:
        """`return append(a, x)` as `a = append(a, x)`, which leaves `a` to be returned."""
        append = self._as_append(value) if self.unit.optimise else None
        array = value.arguments[0] if append else None
        if not (isinstance(array, tree.Name) and tree.is_finished_with(array, node)):
            return None
        self._grow_array(array, array, value.arguments[1:], value.spread, self._general_append(value))
        return self.expressions.value(array)

    def append_and_store(self, first: tree.Statement | None, second: tree.Statement | None = None) -> bool:
        """`a = append(a, x)` and then `m[k] = a`, where `m[k]` probably holds `a` already."""
        if not (self.unit.hot and isinstance(first, tree.Assign) and isinstance(second, tree.Assign)):
            return False
        name, place, append = first.target, second.target, self._as_append(first.value)
        if not (append and isinstance(name, tree.Name) and name.variable and _is_plain_local(name)):
            return False
        is_put_back = tree.is_same_place(name, append.arguments[0]) and tree.is_same_place(name, second.value)
        if not (is_put_back and self._can_be_asked(place)) or tree.mentions(place, name.variable):
            return False
        self._grow_and_put_back(place, self.expressions.value(append.arguments[0]), append)
        return True

    def _as_append(self, node: tree.Expression) -> tree.Call | None:
        checked = builtin_called(node)
        if not (checked and isinstance(node, tree.Call) and self.unit.semantics.is_append(checked)):
            return None
        return node if checked.builtin.accepts(len(node.arguments)) and node.arguments[0].fact.may_be(LIST) else None

    def _general_append(self, call: tree.Call) -> Callable[..., ast.expr]:
        at = self.unit.at(call)
        return partial(at.call, self.unit.linked(at, call.callee.fact.known, "append"))

    def _append(self, node: tree.Assign, call: tree.Call) -> bool:
        unit, target, source = self.unit, node.target, call.arguments[0]
        if tree.is_same_place(target, source):
            self._grow_array(target, source, call.arguments[1:], call.spread, self._general_append(call))
            return True
        may_be_target = any(tree.is_same_place(target, outcome) for outcome in _outcomes(source))
        if not (unit.hot and self._can_be_asked(target) and (may_be_target or tree.is_finished_with(source, node))):
            return False
        at = unit.at(target)
        array = (
            self.expressions.value(source) if _is_plain_local(source) else unit.held(at, self.attempts.value(source))
        )
        self._grow_and_put_back(target, array, call)
        unit.block.append(at.assign(array, at.constant(None)))
        return True

    def _can_be_asked(self, place: Target) -> bool:
        """Whether it is an element, and reading it does nothing else."""
        return isinstance(place, tree.Index) and self.unit.purity.is_pure(place)

    def _grow_and_put_back(self, place: Target, array: ast.expr, call: tree.Call) -> None:
        """try: is_there = <place> is array
        except Exception: is_there = False
        if array.__class__ is list and getrefcount(array) <= 2 + is_there: <place> = array; array.append(x)
        else: array = append(array, x); <place> = array
        """
        unit, at = self.unit, self.unit.at(place)
        added, growth = self._growth(at, array, call.arguments[1:], call.spread)
        is_there = at.name(unit.temporary())
        asking = at.assign(is_there, at.compare(self.expressions.value(place), "is", array))
        failed = at.handler(unit.linked(at, Exception), None, [at.assign(is_there, at.constant(False))])
        unit.block.append(at.try_([asking], [failed]))
        is_list = at.has_class(array, unit.linked(at, list))
        is_alone = at.choose(is_there, is_unshared(at, array, other_holders=1), is_unshared(at, array))
        with unit.repeating(False), unit.new_block() as copying:
            copying.append(at.assign(array, self._general_append(call)(array, *added)))
            self.store(place, array)
        unit.block.append(at.if_(at.all_of(is_list, is_alone), [*self._store_again(place, array), growth], copying))

    def _old_value(self, target: Target, current: tree.Expression) -> ast.expr:
        """The variable itself if it is a plain local, and otherwise a temporary."""
        if _is_plain_local(target):
            return self.expressions.value(current)
        at = self.unit.at(target)
        held = at.name(self.unit.temporary())

        def read() -> None:
            self.unit.block.append(at.assign(held, self.expressions.value(current)))

        if self.unit.hot:
            self.attempts.statement(current, read)
        else:
            read()
        return held

    def _grow_array(
        self,
        target: Target,
        current: tree.Expression,
        items: list[tree.Expression],
        spread: bool,
        general: Callable[..., ast.expr],
    ) -> None:
        unit, at = self.unit, self.unit.at(target)
        array = self._old_value(target, current)
        added, growth = self._growth(at, array, items, spread)
        tests = []
        if not _is_plain_local(target) and not all(map(unit.purity.is_pure, items)):
            tests.append(at.compare(self.expressions.value(current), "is", array))
        self._change(target, current, array, tests, [growth], lambda: general(array, *added))

    def _growth(
        self, at: At, array: ast.expr, items: list[tree.Expression], spread: bool
    ) -> tuple[list[ast.expr], ast.stmt]:
        """Evaluate the items. Gives them as arguments, and the statement that adds them in place."""
        unit, added = self.unit, []
        for item in items:
            code = self.attempts.value(item)
            # An item that is the array itself must be held, so that it counts as another reference.
            is_simple = isinstance(item, tree.Constant) or (_is_plain_local(item) and not item.fact.may_be(LIST))
            added.append(code if is_simple else unit.held(at, code))
        if spread:
            added[-1] = at.starred(unit.call(items[-1], unit.semantics.spread, added[-1]))
        if spread or len(added) != 1:
            return added, at.discard(at.method(array, "extend", at.tuple_of(added)))
        return added, at.discard(at.method(array, "append", *added))

    def _shorten(self, node: tree.Assign, cut: tree.Shortening) -> bool:
        """`del a[:n]` or `del a[n:]`, where 0 <= n <= len(a)."""
        unit, at = self.unit, self.unit.at(node.value)
        if not cut.position.fact.may_be(INT) or not unit.purity.is_pure(cut.position):
            return False
        array = self._old_value(node.target, cut.array)
        position = self.attempts.value(cut.position)
        position = position if isinstance(position, ast.Constant) else unit.held(at, position)
        size = unit.call(node, len, array)
        is_within = at.between(at.constant(0), "<=", position, size)
        dropped = at.slice(None, position) if cut.drops_front else at.slice(position, None)
        if cut.drops_front and isinstance(position, ast.Constant) and position.value == 1:
            is_within, dropped = at.compare(size, ">", at.constant(0)), at.constant(0)
        part = ast.Subscript(array, dropped, ast.Del(), **at.place)
        delete = ast.Delete([part], **at.place)
        general = partial(self.expressions.value_given, node.value, cut.array, array)
        is_int = [] if cut.position.fact.only(INT) else [at.has_class(position, unit.linked(at, int))]
        self._change(node.target, cut.array, array, [*is_int, is_within], [delete], general)
        return True

    def _change(
        self,
        target: Target,
        current: tree.Expression,
        array: ast.expr,
        tests: list[ast.expr],
        change: list[ast.stmt],
        general: Callable[[], ast.expr],
    ) -> None:
        unit, at, is_direct = self.unit, self.unit.at(target), _is_plain_local(target)
        is_list = [] if current.fact.only(LIST) else [at.has_class(array, unit.linked(at, list))]
        is_alone = is_unshared(at, array, other_holders=0 if is_direct else 1)
        with unit.new_block() as in_place:
            if isinstance(target, tree.Index):
                in_place += self._store_again(target, array)  # fails first if the container is immutable
        with unit.repeating(False), unit.new_block() as copying:
            self.store(target, general())
        unit.block.append(at.if_(at.all_of(*is_list, is_alone, *tests), [*in_place, *change], copying))
        if not is_direct:
            unit.block.append(at.assign(array, at.constant(None)))

    def _store_again(self, target: Target, value: ast.expr) -> list[ast.stmt]:
        with self.unit.new_block() as block:
            if self.unit.hot:
                self.attempts.statement(target, lambda: self.store(target, value))
            else:
                self.store(target, value)
        return block

    def _grow_string(self, node: tree.Assign, current: tree.Expression, pieces: list[tree.Expression]) -> None:
        unit, at, target = self.unit, self.unit.at(node.value), node.target
        text, short = self._old_value(target, current), all(map(is_short, pieces))
        with unit.new_block() as growing:
            tail = self.attempts.value(_as_one_string(pieces))
            if _is_plain_local(target):
                growing += unit.strings.append_to_local(at, text, tail, is_short=short)
            else:
                store = partial(self._store_again, target)
                growing += unit.strings.append_to_place(at, text, tail, store, is_short=short)
        if current.fact.only(STR):
            unit.block += growing
            return
        with unit.new_block() as otherwise:
            self.store(target, self.expressions.value_given(node.value, current, text))
        unit.block.append(at.if_(at.has_class(text, unit.linked(at, str)), growing, otherwise))


def _is_plain_local(node: tree.Expression) -> bool:
    return isinstance(node, tree.Name) and node.variable is not None and not node.variable.captured


def _outcomes(node: tree.Expression) -> list[tree.Expression]:
    """The operands of `a || b` or `c ? a : b` that may be its value."""
    return tree.operands(node)[-2:] if isinstance(node, tree.Logical | tree.Conditional) else []


def _summands(node: tree.Expression) -> list[tree.Expression]:
    """`a + b + c` as [a, b, c]."""
    reversed_parts = []
    while isinstance(node, tree.Binary) and node.operator == "+":
        reversed_parts.append(node.right)
        node = node.left
    return [node, *reversed(reversed_parts)]


def _may_join_strings(first: tree.Expression, pieces: list[tree.Expression]) -> bool:
    if first.fact.only(STR):
        return True
    # Where the type is in doubt the pieces are compiled twice, which a function literal cannot be.
    has_function = any(isinstance(part, tree.Function) for piece in pieces for part in tree.walk(piece))
    return first.fact.may_be(STR) and not has_function and not all(piece.fact.only(NUMBER | LIST) for piece in pieces)


def _as_one_string(pieces: list[tree.Expression]) -> tree.Expression:
    """`"" + a + b`: what adding the pieces to any string appends to it."""
    empty = tree.Constant(pieces[0].offset, "")
    empty.fact = Fact(STR, known="")
    text, *rest = pieces if pieces[0].fact.only(STR) else [empty, *pieces]
    for piece in rest:
        text = tree.Binary(piece.offset, "+", text, piece)
        text.fact = Fact(STR)
    return text
