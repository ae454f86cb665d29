"""Compiles loops, `break` and `continue`."""

import ast
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import chain, count, takewhile
from typing import NamedTuple, cast

from quintet.builtins.tcl.commands import control
from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.signals import Break, Continue
from quintet.builtins.tcl.runtime.values import (
    Value,
    as_dict,
    as_list,
    canonical,
    maybe_number,
    quickest_form,
    texts,
    truth,
)
from quintet.interpreter.codegen.loops import COUNTING_COMPARISONS, approaches, counted_range, range_end, tested_loop
from quintet.interpreter.tcl.compiler import expressions
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, KINDS, LIST, STR, Block, Code
from quintet.interpreter.tcl.compiler.fallbacks import items_of
from quintet.interpreter.tcl.compiler.findings import LoopUses
from quintet.interpreter.tcl.compiler.kinds import join
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Loop, Unit, inline, scalar
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Function, Literal, Operation, Rest, Script, Term, Variable, Word

_Collecting = Callable[[Code], None]  # emits what is done with the result of each turn
_GIVING_TEXTS = ("dict keys", "array names")


def _loop_taking(unit: Unit, jump: str) -> Loop:
    loop = unit.loops[-1] if unit.loops else None
    require(loop and jump in loop.takes)
    assert loop
    return loop


@inline("break")
def _break(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    _loop_taking(unit, "break").breaks.append(unit.kinds.leave())
    unit.out.emit(unit.out.at.break_())
    return unit.out.constant("")


@inline("continue")
def _continue(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    _loop_taking(unit, "continue").continues.append(unit.kinds.leave())
    unit.out.emit(unit.out.at.continue_())
    return unit.out.constant("")


def _ownership_flags(unit: Unit, uses: LoopUses) -> dict[str, ast.Name]:
    """`t = False` for each list or dict that the loop changes but never shares, and so need test only once."""
    out, local = unit.out, set(unit.kinds.slots)
    kept = [name for name in sorted(uses.grown - uses.released) if uses.forms[name] in (LIST, DICT)]
    # A Var may have other names, so it must be the only one that the loop uses.
    alone = uses.closed and len({*uses.forms, *uses.released} - local) == 1
    flagged = [name for name in kept if (alone or name in local) and name not in unit.storage.owned]
    flags = {} if uses.unpacks else {name: out.temporary(INT) for name in flagged}
    for flag in flags.values():
        out.assign(flag, out.at.constant(False))
    return flags


@contextmanager
def _repeating(unit: Unit, body: Script, *, is_tested: bool = False) -> Iterator[Loop]:
    key, loop, storage = id(body), Loop(), unit.storage
    unit.has_called = True
    if unit.plan.survey and unit.guards.unsettles(unit.plan.survey.loops[key]):
        unit.guards.unsettle()
    were_due = unit.guards.are_due
    unit.out.effects += 1
    outer = storage.owned
    if unit.plan.survey:
        storage.owned = outer | _ownership_flags(unit, unit.plan.survey.loops[key])
    storage.loop_uses.append(unit.survey.loops.setdefault(key, LoopUses()))
    for uses in storage.loop_uses:
        uses.is_long |= is_tested or uses is not storage.loop_uses[-1]
    with unit.kinds.repeating(key):
        yield loop
    unit.guards.are_due |= were_due
    storage.loop_uses.pop()
    storage.owned = outer
    unit.kinds.now = join(*loop.breaks)


def _turn(unit: Unit, loop: Loop, generate: Callable[[], object], *, stepping: bool = False) -> Block:
    """The loop's body or next script. If a jump may arrive as an exception:

    try: <block>
    except Break: break
    except Continue: continue
    """
    out, at = unit.out, unit.out.at
    loop.catches, loop.takes = False, ("break",) if stepping else ("break", "continue")
    unit.loops.append(loop)
    with out.aside() as block, unit.kinds.watching() as meanwhile:
        generate()
    unit.loops.pop()
    if loop.catches:
        handlers = [at.handler(out.linked(Break), None, [at.break_()])]
        loop.breaks.append(meanwhile)
        if stepping:
            unit.may_jump()
        else:
            handlers.append(at.handler(out.linked(Continue), None, [at.continue_()]))
            loop.continues.append(meanwhile)
        block = [at.try_(block, handlers)]
    if not stepping:
        unit.kinds.merge(*loop.continues)
    return block


def _body(unit: Unit, loop: Loop, body: Script, collect: _Collecting | None = None) -> Block:
    def generate() -> None:
        code = unit.script(body, collect is not None)
        if collect:
            collect(code)

    unit.storage.writes.append(unit.survey.loops[id(body)].written)
    block = _turn(unit, loop, generate)
    unit.storage.writes.pop()
    return block


def _handing_over(unit: Unit, words: Sequence[Word], *, steps_first: bool) -> Block:
    """`if stale: finish_loop(<the loop>); break`, given its test, step and body. The rest is then compiled anew."""
    out, at, loop = unit.out, unit.out.at, unit.out.command
    if not unit.guards.are_due:
        return []
    if isinstance(loop, Rest):
        unit.guards.are_due = False
        return [at.if_(unit.guards.stale, [at.return_(at.constant(int(steps_first)))])]
    for word in words:
        unit.shop.evaluator.register(literal(word))
    rest = out.linked(Rest([Literal("for"), Literal(""), *words], loop.source, loop.start, loop.end), "rest")
    return unit.guards.leaving_loop(unit.shop.tiers.finish_loop, rest, at.constant(steps_first))


def _tested_loop(unit: Unit, words: Sequence[Word]) -> None:
    """Given the test, the step and the body, emits:

    while True:
        if not <test>: break
        <body>; <step>
    """
    out, at, first = unit.out, unit.out.at, unit.out.temporary(INT)
    test, step, body = expression_in(literal(words[0])).root, script_in(literal(words[1])), script_in(literal(words[2]))
    with _repeating(unit, body, is_tested=True) as loop:
        handing_over = _handing_over(unit, words, steps_first=False)
        unit.loops.append(loop)
        with out.aside() as testing, out.letting_go() as clearing:
            passes = expressions.condition(unit, test)
        unit.loops.pop()
        testing[:0] = handing_over
        if loop.catches:
            unit.may_jump()  # a jump in the test is for the loop around this one
        loop.breaks.append(list(unit.kinds.now))
        block = _body(unit, loop, body)
        if loop.continues and handing_over:
            unit.guards.unsettle()
        stepping = _turn(unit, loop, lambda: unit.script(step, False), stepping=True) if step.commands else []
    if stepping and loop.continues:
        # The next script moves to the top, where `continue` reaches it.
        out.assign(first, at.constant(True))
        testing, stepping = [at.if_(first, [at.assign(first, at.constant(False))], stepping), *testing], []
    out.emit(tested_loop(at, passes, [*clearing, *block, *stepping], testing), *clearing)


@inline("while")
def _while(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    expression_in(literal(words[0])), script_in(literal(words[1]))  # which may prove unsuitable
    _tested_loop(unit, [words[0], Literal(""), words[1]])
    return unit.out.constant("")


@inline("for")
def _for(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    start, step, body = (script_in(literal(words[position])) for position in (0, 2, 3))
    test = expression_in(literal(words[1])).root
    unit.script(start, False)
    if counting := _counting(unit, test, step, body):
        _counted_loop(unit, counting, words[1:])
    else:
        _tested_loop(unit, words[1:])
    return unit.out.constant("")


class _Counting(NamedTuple):
    counter: str
    comparison: str
    limit: Term
    stride: Code


def _is_invariant(unit: Unit, term: Term, written: set[str]) -> bool:
    if isinstance(term, Variable):
        return term.key is None and term.name in unit.kinds.slots and term.name not in written
    if isinstance(term, Operation):
        return not isinstance(term, Function) and all(_is_invariant(unit, part, written) for part in term.operands)
    if isinstance(term, Script):
        name, words = unit.builtin_call(term)
        return name in ("llength", "string length") and _is_invariant(unit, words[0], written)
    return isinstance(term, Literal)


def _counting(unit: Unit, test: Term, step: Script, body: Script) -> _Counting | None:
    """How the loop counts, if only `incr` changes its counter, and the limit and the stride stay as they are."""
    command, words = unit.builtin_call(step)
    if not unit.plan.survey or unit.guards.are_due or command != "incr" or not isinstance(test, Operation):
        return None
    counter, amount = spelling(words[0]), words[1] if words[1:] else Literal("1")
    uses, compared = unit.plan.survey.loops[id(body)], test.operands[0]
    if test.operator not in COUNTING_COMPARISONS or not isinstance(compared, Variable) or compared.name != counter:
        return None
    if uses.unpacks or not _is_invariant(unit, compared, uses.written) or unit.kinds.of(counter) != INT:
        return None
    limit, changing = test.operands[1], uses.written | {counter}
    if isinstance(amount, Script) or not all(_is_invariant(unit, term, changing) for term in (limit, amount)):
        return None
    stride = unit.word(amount)
    return _Counting(counter, test.operator, limit, stride) if stride.settled and stride.kind == INT else None


def _count(start: int, limit: Value, step: int, comparison: str) -> Iterable[int]:
    number = maybe_number(limit)
    if number.__class__ is int and approaches(step, comparison):
        return range(start, range_end(comparison, number), step)
    return takewhile(lambda counter: operators.TESTS[comparison](counter, limit), count(start, step))


def _counted_loop(unit: Unit, counting: _Counting, words: Sequence[Word]) -> None:
    """One stride back at the start and one on at the end leave the counter right whether or not the body ran:

    t = range(i, limit, stride); i = i - stride
    for i in t: <body>
    else: i = i + stride
    """
    out, at, (name, comparison, _, stride) = unit.out, unit.out.at, counting
    counter, limit = unit.storage.read(Place(name)).node, out.probed(expressions.operand(unit, counting.limit))
    numbers = out.helper(_count, counter, limit.node, stride.node, at.constant(comparison))
    if not isinstance(stride.constant, int) or approaches(stride.constant, comparison):
        is_towards = at.compare(stride.node, ">" if approaches(1, comparison) else "<", at.constant(0))
        tests = [*out.guards(limit, INT), *([] if isinstance(stride.constant, int) else [is_towards])]
        exact = counted_range(at, unit.shop.linker, counter, comparison, limit.again, stride.node)
        numbers = out.either(tests, exact, numbers)
    numbers = out.spill(Code(numbers, INT)).node
    back, on = (at.assign(counter, at.binary(counter, sign, stride.node)) for sign in "-+")
    body, target, ending = script_in(literal(words[2])), counter, [on]
    with _repeating(unit, body, is_tested=True) as loop:
        loop.breaks.append(list(unit.kinds.now))
        if block := _handing_over(unit, words, steps_first=True):
            # The counter keeps its value until then, and one more turn tests what the last one has done.
            target, ending = out.temporary(INT), []
            numbers = out.helper(chain, numbers, at.tuple_of([at.constant(None)]))
            block += [at.if_(out.is_unset(target), [on, at.break_()]), at.assign(counter, target)]
        block += _body(unit, loop, body)
    statement = at.for_(target, numbers, block)
    assert isinstance(statement, ast.For)
    statement.orelse = ending
    out.emit(back, statement)


def _over(
    unit: Unit,
    items: ast.expr,
    targets: Sequence[tuple[Place, int]],
    body: Script,
    collect: _Collecting | None,
    through: Sequence[ast.Name] = (),
) -> None:
    """`for a, b in <items>: <body>`. The items are tuples unless there is just one target.

    They stay in the temporaries that they go `through`, whatever the body does to the variables.
    """
    out, at, storage = unit.out, unit.out.at, unit.storage
    with _repeating(unit, body) as loop:
        loop.breaks.append(list(unit.kinds.now))
        direct = all(storage.is_local(place) for place, _ in targets) and not (through or unit.guards.may_have_moved)
        names = through or [storage.local(place.name) if direct else out.temporary() for place, _ in targets]
        with out.aside() as block:
            for (place, kind), name in zip(targets, names, strict=True):
                if direct:
                    storage.note_write(place.name, kind)
                else:
                    unit.assign(place, Code(name, kind, name))
        block += _body(unit, loop, body, collect)
    out.emit(at.for_(names[0] if len(names) == 1 else at.tuple_of(names), items, block))


def _groups(value: Value, width: int) -> Iterator[tuple[Value, ...]]:
    if width == 2 and value.__class__ is dict:
        return iter(value.items())
    items = value if value.__class__ is list else items_of(value)
    if len(items) % width:
        return control.turns((width,), items)
    return zip(*[iter(items)] * width)  # noqa: B905 (passing `strict` would double the time for a short list)


def _literal_items(unit: Unit, spelled: str, width: int) -> tuple[ast.expr, list[int]]:
    """`((1, 0), (0, 1))` for a literal list, and the kind of each variable."""
    at = unit.out.at
    form = quickest_form if unit.out.hides_forms else canonical
    turns = [[form(item) for item in texts(turn)] for turn in control.turns((width,), spelled)]
    kinds = [sum({KINDS[turn[column].__class__] for turn in turns}) or ANY for column in range(width)]
    if any(kind & LIST for kind in kinds):  # which is shared, and so is never changed in place
        return unit.out.linked([turn[0] if width == 1 else tuple(turn) for turn in turns], "items"), kinds
    rows = [[at.constant(cast(str, item)) for item in turn] for turn in turns]
    return at.tuple_of([row[0] if width == 1 else at.tuple_of(row) for row in rows]), kinds


def _items(unit: Unit, source: Word, width: int) -> tuple[ast.expr, list[int]]:
    """What to iterate over for one list, and the kind of each variable."""
    out = unit.out
    if isinstance(source, Literal):
        return _literal_items(unit, source.text, width)
    if width > 1:
        # Just one turn is common, as in `foreach {x y} $point break`.
        whole, size = out.probed(unit.word(source)), out.at.constant(width)
        is_one = [*out.guards(whole, LIST), out.at.compare(out.helper(len, whole.again), "==", size)]
        return out.either(is_one, out.at.tuple_of([whole.again]), out.helper(_groups, whole.node, size)), [ANY] * width
    command, words = unit.nested_builtin(source)
    if command == "split" and len(words) == 2 and spelling(words[1]) == "":
        return out.as_text(unit.word(words[0])), [STR]
    items, gives_texts = unit.word(source), command in _GIVING_TEXTS or (command == "split" and not out.hides_forms)
    return out.as_list(items if items.kind == LIST else out.probed(items)), [STR if gives_texts else ANY]


def _side_by_side(unit: Unit, lists: Sequence[Code]) -> ast.expr:
    """`zip(a, b) if <both are lists> and len(a) == len(b) else turns((1, 1), a, b)`"""
    out, at, nodes = unit.out, unit.out.at, [code.node for code in lists]
    tests = [test for code in lists for test in out.guards(code, LIST)]
    tests += [at.compare(out.helper(len, nodes[0]), "==", out.helper(len, node)) for node in nodes[1:]]
    widths = at.tuple_of([at.constant(1)] * len(lists))
    return out.either(tests, out.helper(zip, *nodes), out.helper(control.turns, widths, *nodes))


def _each(unit: Unit, words: Sequence[Word], collect: bool) -> Code:
    require(len(words) % 2)
    groups = [[scalar(name) for name in texts(as_list(literal(word).text))] for word in words[:-1:2]]
    require(all(groups))
    out, body, places = unit.out, script_in(literal(words[-1])), [place for group in groups for place in group]
    if len(groups) == 1:
        items, kinds = _items(unit, words[1], len(places))
    elif len(groups) == len(places):
        lists = out.in_order(words[1:-1:2], lambda word: out.spill(unit.word(word)))
        items, kinds = _side_by_side(unit, lists), [ANY] * len(places)
    else:
        widths = out.at.tuple_of([out.at.constant(len(group)) for group in groups])
        items, kinds = out.helper(control.turns, widths, *unit.arguments(words[1:-1:2])), [ANY] * len(places)
    targets = list(zip(places, kinds, strict=True))
    if not collect:
        _over(unit, items, targets, body, None)
        return out.constant("")
    results = out.spill(Code(out.at.list_of([]), LIST))
    _over(unit, items, targets, body, lambda code: out.discard(Code(out.at.method(results.node, "append", code.node))))
    return results


@inline("foreach")
def _foreach(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _each(unit, words, False)


@inline("lmap")
def _lmap(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _each(unit, words, True)


def _over_entries(unit: Unit, words: Sequence[Word], collect: _Collecting | None = None) -> None:
    """For the variables, the dictionary and the body."""
    places, body = _entry_variables(words[0]), script_in(literal(words[2]))
    entries = unit.out.at.method(unit.out.converted(unit.word(words[1]), DICT, as_dict), "items")
    _over(unit, entries, [(places[0], STR), (places[1], ANY)], body, collect)


def _entry_variables(word: Word) -> list[Place]:
    places = [scalar(name) for name in texts(as_list(literal(word).text))]
    require(len(places) == 2)
    return places


@inline("dict for")
def _dict_for(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    _over_entries(unit, words)
    return unit.out.constant("")


@inline("dict filter")
def _dict_filter(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`for t, u in d.items(): k = t; v = u; if <body>: kept[t] = u`"""
    require(len(words) == 4 and spelling(words[1]) == "script")
    out, at, places, body = unit.out, unit.out.at, _entry_variables(words[2]), script_in(literal(words[3]))
    kept, entry = out.spill(Code(at.dict_of([], []), DICT)), [out.temporary(), out.temporary()]

    def collect(verdict: Code) -> None:
        keeping = at.assign(at.subscript(kept.node, entry[0]), entry[1])
        out.emit(at.if_(out.converted(verdict, INT, truth), [keeping]))

    entries = at.method(out.converted(unit.word(words[0]), DICT, as_dict), "items")
    _over(unit, entries, [(places[0], STR), (places[1], ANY)], body, collect, through=entry)
    return kept


@inline("dict map")
def _dict_map(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Emits:

    t = {}
    for k, v in d.items(): t[k] = <body>
    else: result = t      # a break leaves it empty
    """
    out, at, key = unit.out, unit.out.at, _entry_variables(words[0])[0]
    script_in(literal(words[2]))
    mapped, result = (out.spill(Code(at.dict_of([], []), DICT)) for _ in range(2))

    def collect(value: Code) -> None:
        value = out.spill(value)
        out.assign(at.subscript(mapped.node, out.as_word(unit.read(key))), value.node)

    _over_entries(unit, words, collect)
    loop = out.block[-1]
    assert isinstance(loop, ast.For)
    loop.orelse = [at.assign(result.node, mapped.node)]
    return result
