"""Compiles loops, `break` and `continue`."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count, takewhile

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.signals import Break, Continue
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, canonical, texts
from quintet.interpreter.tcl.compiler import expressions
from quintet.interpreter.tcl.compiler.branches import scalar
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, KINDS, LIST, STR, Code, LoopUses
from quintet.interpreter.tcl.compiler.emitter import Block, join
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Loop, Unit, inline, literal, require
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Function, Literal, Operation, Script, Term, Variable, Word

_ENDS = {"<": 0, "<=": 1, ">": 0, ">=": -1}  # what turns the bound of each comparison into a range's
_GIVING_TEXTS = ("dict keys", "array names", "split")


@inline("break")
def _break(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    loop = unit.loops[-1] if unit.loops else None
    require(loop and "break" in loop.takes)
    assert loop
    loop.breaks.append(unit.facts)
    unit.emit(unit.at.break_())
    unit.unreachable()
    return unit.constant("")


@inline("continue")
def _continue(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    loop = unit.loops[-1] if unit.loops else None
    require(loop and "continue" in loop.takes)
    assert loop
    loop.continues.append(unit.facts)
    unit.emit(unit.at.continue_())
    unit.unreachable()
    return unit.constant("")


@contextmanager
def _repeating(unit: Unit, body: Script) -> Iterator[Loop]:
    """Starts from what earlier passes learnt of the loop's head, and adds the facts that come back round to it."""
    key, loop = id(body), Loop()
    unit.may_be_stale = unit.unchecked = True
    unit.effects += 1
    unit.facts = join(unit.facts, unit.heads.get(key, unit.facts))
    head, outer = list(unit.facts), unit.owned
    if unit.plan.loops is not None:
        uses = unit.plan.loops[key]
        kept = [name for name in sorted(uses.grown - uses.released - set(outer)) if uses.forms[name] in (LIST, DICT)]
        # A Var may have other names, so it must be the only one that the loop uses.
        alone = uses.closed and len({*uses.forms, *uses.released} - set(unit.slots)) == 1
        flags = {name: unit.temporary(INT) for name in kept if alone or name in unit.slots}
        unit.emit(*(unit.at.assign(flag, unit.at.constant(False)) for flag in flags.values()))
        unit.owned = outer | flags
    unit.loop_uses.append(unit.survey.loops.setdefault(key, LoopUses()))
    yield loop
    unit.loop_uses.pop()
    unit.owned = outer
    again = join(head, unit.facts)
    if again != head:
        unit.heads[key], unit.learnt = again, True
    unit.facts = join(*loop.breaks)


def _turn(unit: Unit, loop: Loop, generate: Callable[[], object], *, stepping: bool = False) -> Block:
    """The loop's body or next script, which takes the jumps that arrive as exceptions too."""
    at, block = unit.at, Block()
    loop.catches, loop.takes = False, ("break",) if stepping else ("break", "continue")
    unit.loops.append(loop)
    with unit.into(block), unit.watching() as meanwhile:
        generate()
    unit.loops.pop()
    if loop.catches:
        handlers = [at.handler(unit.linked(Break), None, [at.break_()])]
        loop.breaks.append(meanwhile)
        if stepping:
            unit.may_jump()
        else:
            handlers.append(at.handler(unit.linked(Continue), None, [at.continue_()]))
            loop.continues.append(meanwhile)
        block = [at.try_(block, handlers)]
    if not stepping:
        unit.facts = join(unit.facts, *loop.continues)
    return block


def _body(unit: Unit, loop: Loop, body: Script, results: ast.expr | None = None) -> Block:
    def generate() -> None:
        code = unit.script(body, results is not None)
        if results is not None:
            unit.emit(unit.at.discard(unit.at.method(results, "append", code.node)))

    unit.writes.append(unit.survey.loops[id(body)].written)
    block = _turn(unit, loop, generate)
    unit.writes.pop()
    return block


def _tested_loop(unit: Unit, test: Term, body: Script, step: Script | None) -> None:
    at, testing = unit.at, Block()
    first = unit.temporary(INT)
    with _repeating(unit, body) as loop:
        unit.loops.append(loop)
        with unit.into(testing):
            truthy = expressions.condition(unit, test)
        unit.loops.pop()
        if loop.catches:
            unit.may_jump()  # a jump in the test is for the loop around this one
        loop.breaks.append(list(unit.facts))
        block = _body(unit, loop, body)
        stepping = _turn(unit, loop, lambda: unit.script(step, False), stepping=True) if step else []
    if stepping and loop.continues:
        # The next script moves to the top, where `continue` reaches it.
        unit.emit(at.assign(first, at.constant(True)))
        testing, stepping = [at.if_(first, [at.assign(first, at.constant(False))], stepping), *testing], []
    # CPython 3.11 specialises a running function only at an unconditional jump back.
    testing.append(at.if_(at.unary("not", truthy), [at.break_()]))
    unit.emit(at.while_(at.constant(True), [*testing, *block, *stepping]))


@inline("while")
def _while(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    _tested_loop(unit, expression_in(literal(words[0])).root, script_in(literal(words[1])), None)
    return unit.constant("")


@inline("for")
def _for(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    start, step, body = (script_in(literal(words[position])) for position in (0, 2, 3))
    test = expression_in(literal(words[1])).root
    unit.script(start, False)
    if not _counted_loop(unit, test, step, body):
        _tested_loop(unit, test, body, step)
    return unit.constant("")


def _builtin_call(unit: Unit, script: Script) -> tuple[str, Sequence[Word]]:
    """The name and arguments of the one builtin that a script calls."""
    words = script.commands[0].words if len(script.commands) == 1 else []
    if not words or not isinstance(words[0], Literal):
        return "", ()
    target, rest = unit.resolve(words[0].text, words[1:])
    return target.declaration.full_name if isinstance(target, Native) else "", rest


def _is_invariant(unit: Unit, term: Term, written: set[str]) -> bool:
    if isinstance(term, Variable):
        return term.key is None and term.name in unit.slots and term.name not in written
    if isinstance(term, Operation):
        return not isinstance(term, Function) and all(_is_invariant(unit, part, written) for part in term.operands)
    if isinstance(term, Script):
        name, words = _builtin_call(unit, term)
        return name in ("llength", "string length") and all(_is_invariant(unit, word, written) for word in words)
    return isinstance(term, Literal)


def _approaches(step: int, operator: str) -> bool:
    return step > 0 if operator[0] == "<" else step < 0


def _counting(start: int, bound: Value, step: int, operator: str) -> Iterable[int]:
    if bound.__class__ is int and _approaches(step, operator):
        return range(start, bound + _ENDS[operator], step)
    return takewhile(lambda number: operators.TESTS[operator](number, bound), count(start, step))


def _counted_loop(unit: Unit, test: Term, step: Script, body: Script) -> bool:
    """Generate a Python `for` if only `incr` changes the counter, and the bound and the stride stay as they are."""
    name, words = _builtin_call(unit, step)
    if unit.plan.loops is None or name != "incr" or len(words) not in (1, 2) or not isinstance(words[0], Literal):
        return False
    counter, written = words[0].text, unit.plan.loops[id(body)].written
    amount = words[1] if words[1:] else Literal("1")
    if not (isinstance(test, Operation) and test.operator in _ENDS and isinstance(amount, Literal | Variable)):
        return False
    compared, limit = test.operands
    if not (isinstance(compared, Variable) and compared.name == counter and _is_invariant(unit, compared, written)):
        return False
    invariant = all(_is_invariant(unit, term, written | {counter}) for term in (limit, amount))
    if (
        not invariant
        or unit.kind_of(counter) != INT
        or not ((stride := unit.word(amount)).settled and stride.kind == INT)
    ):
        return False
    at, variable, bound = unit.at, unit.read(Place(counter)).node, expressions.operand(unit, limit)
    if bound.kind == INT and isinstance(stride.constant, int) and _approaches(stride.constant, test.operator):
        stop = at.binary(bound.node, "+", at.constant(_ENDS[test.operator])) if _ENDS[test.operator] else bound.node
        numbers = unit.helper(range, variable, stop, stride.node)
    else:
        numbers = unit.helper(_counting, variable, bound.node, stride.node, at.constant(test.operator))
    numbers = unit.spill(Code(numbers, INT)).node
    with _repeating(unit, body) as loop:
        loop.breaks.append(list(unit.facts))
        block = _body(unit, loop, body)
    # One stride back now and one on at the end leave the counter right whether or not the body ran.
    back, on = (at.assign(variable, at.binary(variable, sign, stride.node)) for sign in "-+")
    statement = at.for_(variable, numbers, block)
    assert isinstance(statement, ast.For)
    statement.orelse = [on]
    unit.emit(back, statement)
    return True


def _over(unit: Unit, items: ast.expr, targets: Sequence[tuple[Place, int]], body: Script, collect: bool) -> Code:
    """Loop over `items`, which are tuples unless there is just one target."""
    at, block = unit.at, Block()
    results = unit.spill(Code(at.list_of([]), LIST)) if collect else None
    with _repeating(unit, body) as loop:
        loop.breaks.append(list(unit.facts))
        direct = all(unit.is_local(place) for place, _ in targets)
        names = [at.name(unit.python_name(place.name)) if direct else unit.temporary() for place, _ in targets]
        with unit.into(block):
            for (place, kind), name in zip(targets, names, strict=True):
                if direct:
                    unit.note_write(place.name, kind)
                else:
                    unit.assign(place, Code(name, kind, name))
        block += _body(unit, loop, body, results and results.node)
    unit.emit(at.for_(names[0] if len(names) == 1 else at.tuple_of(names), items, block))
    return results or unit.constant("")


def _each(unit: Unit, words: Sequence[Word], collect: bool) -> Code:
    require(len(words) % 2)
    groups = [[scalar(name) for name in texts(as_list(literal(word).text))] for word in words[:-1:2]]
    require(all(groups))
    at, body, places = unit.at, script_in(literal(words[-1])), [place for group in groups for place in group]
    if len(places) == 1 and isinstance(words[1], Literal):
        constants = [canonical(item) for item in texts(as_list(words[1].text))]
        kind = sum({KINDS[item.__class__] for item in constants}) or ANY
        return _over(unit, at.tuple_of([at.constant(item) for item in constants]), [(places[0], kind)], body, collect)
    lists = unit.words(words[1:-1:2])
    widths = at.tuple_of([at.constant(len(group)) for group in groups])
    items = unit.as_list(lists[0]) if len(places) == 1 else unit.helper(control.turns, widths, *(c.node for c in lists))
    of_text = len(places) == 1 and isinstance(words[1], Script) and _builtin_call(unit, words[1])[0] in _GIVING_TEXTS
    of_text = of_text and not unit.plan.guarded
    return _over(unit, items, [(place, STR if of_text else ANY) for place in places], body, collect)


@inline("foreach")
def _foreach(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _each(unit, words, False)


@inline("lmap")
def _lmap(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _each(unit, words, True)


@inline("dict for")
def _dict_for(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    places, body = [scalar(name) for name in texts(as_list(literal(words[0]).text))], script_in(literal(words[2]))
    require(len(places) == 2)
    entries = unit.at.method(unit.converted(unit.word(words[1]), DICT, as_dict), "items")
    return _over(unit, entries, [(places[0], STR), (places[1], ANY)], body, False)
