"""Compiles the commands that set, change or link variables."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import dicts
from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.scopes import Frame
from quintet.builtins.tcl.runtime.values import Value, as_list, integer
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.codegen.ownership import is_unshared
from quintet.interpreter.tcl.compiler.branches import scalar
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, STR, UNSET, Code
from quintet.interpreter.tcl.compiler.emitter import Block
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, element_name, inline, literal, require
from quintet.interpreter.tcl.parser import script_in
from quintet.interpreter.tcl.syntax import Literal, Script, Variable, Word

_SHORT_TEXT = 4096  # characters; adding so few needs no check on the size of the whole


def _operands(unit: Unit, words: Sequence[Word]) -> tuple[Place, ast.expr | None, list[Code]]:
    """The variable, what holds its value if there can be a fast path, and the other words, settled for that path."""
    place, codes = unit.located(*unit.target(words[0], words[1:]))
    holder = unit.holder(place)
    return place, holder, codes if holder is None else [unit.apart(code, place) for code in codes]


def _holds(unit: Unit, place: Place | None, holder: ast.expr, kind: int) -> list[ast.expr]:
    """No place means an element of a list or dict."""
    return [] if place and unit.kind_of(place.name) == kind else [unit.is_a(holder, kind)]


def _owns(unit: Unit, place: Place | None, holder: ast.expr, kind: int) -> list[ast.expr]:
    tests = [*_holds(unit, place, holder, kind), is_unshared(unit.at, holder)]
    flag = unit.owned.get(place.name) if place else None
    return [unit.at.any_of(flag, unit.at.bind(flag.id, unit.at.all_of(*tests)))] if flag else tests


def _storing(unit: Unit, words: Sequence[Word]) -> None:
    last = words[-1]
    if len(words) > 1 and isinstance(last, Script) and len(last.commands) == 1:
        unit.stored = last.commands[0]


@inline("set")
def _set(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    _storing(unit, words)
    place, codes = unit.target(words[0], words[1:])
    return unit.write(place, codes[0], want) if codes else unit.read(place)


@inline("incr")
def _incr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, (place, holder, codes) = unit.at, _operands(unit, words)
    amount, fast = codes[0] if codes else unit.constant(1), None
    if holder is not None:
        total = at.binary(holder, "+", unit.converted(amount, INT, integer))
        fast = _holds(unit, place, holder, INT), [at.assign(holder, total)]
    return unit.change(place, changes.increment, [amount], INT, want, fast)


@inline("append")
def _append(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, (place, codes) = unit.at, unit.target(words[0], words[1:])
    place, (added,) = unit.located(place, [unit.concatenation(codes)])
    holder, fast = unit.holder(place), None
    if holder is not None and not unit.is_local(place):
        added, held, nothing = unit.settle(added), unit.temporary(INT), at.constant(None)
        # CPython extends a string in place only if a local alone holds it.
        steps = [(held, holder), (holder, nothing), (held, at.binary(held, "+", added.node)), (holder, held)]
        short = at.compare(unit.helper(len, added.node), "<", at.constant(_SHORT_TEXT))
        fast = [unit.is_a(holder, STR), short], [at.assign(*step) for step in [*steps, (held, nothing)]]
    elif holder is not None:
        mentioned = any(isinstance(node, ast.Name) and node.id == holder.id for node in ast.walk(added.node))  # type: ignore[attr-defined]
        added = unit.apart(added, place)
        # A string that is added to itself doubles, so it takes the path that checks its size.
        if not mentioned:
            fast = _holds(unit, place, holder, STR), [at.assign(holder, at.binary(holder, "+", added.node))]
    return unit.change(place, changes.append, [added], STR, want, fast)


@inline("lappend")
def _lappend(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(len(words) > 1)
    at, (place, holder, codes) = unit.at, _operands(unit, words)
    appends = [at.discard(at.method(holder, "append", code.node)) for code in codes if holder]
    fast = (_owns(unit, place, holder, LIST), appends) if holder else None
    return unit.change(place, changes.lappend, codes, LIST, want, fast)


def in_bounds(unit: Unit, position: Code, items: ast.expr) -> list[ast.expr]:
    """The tests that a position with a probe is an integer index of `items`."""
    at, probe = unit.at, position.probe or position.node
    natural = isinstance(position.constant, int) and position.constant >= 0
    tests = [*unit.guards((position, INT)), *([] if natural else [at.compare(probe, ">=", at.constant(0))])]
    return [*tests, at.compare(probe, "<", unit.helper(len, items))]


@inline("lset")
def _lset(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, fast = unit.at, None
    name = literal(words[0]).text if isinstance(words[0], Literal) else element_name(words[0])[0]
    _storing(unit, words)
    place, holder, codes = _operands(unit, words)
    *path, value = codes
    if holder is not None and 1 <= len(path) <= 3 and all(step.kind & INT for step in path):
        tests, items = _owns(unit, place, holder, LIST), holder
        for depth, step in enumerate(path):
            tests += _owns(unit, None, items, LIST) if depth else []
            tests += in_bounds(unit, step, items)
            items = at.subscript(items, step.node)
        fast = tests, [at.assign(items, value.node)]
    kind = LIST if len(path) > 1 or (path and path[0].kind == INT) else ANY
    return unit.change(place, changes.lset, [unit.constant(name), *codes], kind, want, fast)


@inline("dict set")
def _dict_set(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, (place, holder, codes) = unit.at, _operands(unit, words)
    if holder is None or len(codes) > 4:
        return unit.change(place, changes.dict_set, codes, DICT, want)
    tests, entries, releases = _owns(unit, place, holder, DICT), holder, Block()
    for key in codes[:-2]:
        inner = unit.temporary(INT)
        found = at.bind(inner.id, at.method(entries, "get", unit.as_text(key)))
        tests += [unit.is_a(found, DICT), is_unshared(at, inner, other_holders=1)]
        entries = inner
        releases.append(at.assign(inner, at.constant(None)))
    store = at.assign(at.subscript(entries, unit.as_text(codes[-2])), codes[-1].node)
    result = unit.change(place, changes.dict_set, codes, DICT, want, (tests, [store]))
    unit.emit(*releases)
    return result


@inline("dict incr")
def _dict_incr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, (place, holder, codes), fast = unit.at, _operands(unit, words), None
    if holder is not None:
        key, amount = unit.settle(unit.concatenation(codes[:1])), codes[1] if codes[1:] else unit.constant(1)
        old = unit.converted(Code(at.method(holder, "get", key.node, at.constant(0))), INT, integer)
        total = at.binary(old, "+", unit.converted(amount, INT, integer))
        fast = _owns(unit, place, holder, DICT), [at.assign(at.subscript(holder, key.node), total)]
    return unit.change(place, changes.dict_incr, codes, DICT, want, fast)


def _changing(name: str, function: Callable[..., Value]) -> None:
    @inline(name)
    def compile_change(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        place, codes = unit.target(words[0], words[1:])
        return unit.change(place, function, codes, DICT, want)


_changing("dict append", changes.dict_append)
_changing("dict lappend", changes.dict_lappend)
_changing("dict unset", changes.dict_unset)


@inline("dict with")
def _dict_with(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, body, block = unit.at, script_in(literal(words[-1])), Block()
    name, *path = (unit.spill(code).node for code in unit.words(words[:-1]))
    unit.survey.exposed = unit.survey.shares_any = True
    unit.note_effect()
    where = unit.interp, name, at.tuple_of(path)
    keys, result = unit.spill(Code(unit.helper(dicts.unpack, *where), INT)).node, unit.temporary() if want else None
    with unit.into(block):
        unit.deliver(unit.script(body, want), result)
    unit.emit(at.try_(block, final=[at.discard(unit.helper(dicts.pack, *where, keys))]))
    return Code(result, ANY, result) if result else unit.constant("")


def _padded(value: Value, count: int) -> list[Value]:
    items = as_list(value)
    return items if len(items) >= count else items + [""] * (count - len(items))


@inline("lassign")
def _lassign(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, places = unit.at, [scalar(literal(word).text) for word in words[1:]]
    items = unit.spill(Code(unit.helper(_padded, unit.word(words[0]).node, at.constant(len(places))), LIST)).node
    for position, place in enumerate(places):
        unit.assign(place, Code(at.subscript(items, at.constant(position))))
    rest = at.subscript(items, ast.Slice(at.constant(len(places)), None, None, **at.place))
    return Code(rest, LIST) if want else unit.constant("")


@inline("info exists")
def _exists(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, (place, _) = unit.at, unit.target(words[0])
    if not unit.is_local(place):
        return Code(unit.helper(variables.exists, *unit.described(place)), INT)
    return Code(at.choose(unit.is_set(at.name(unit.python_name(place.name))), at.constant(1), at.constant(0)), INT)


def _unset_local(value: Value, name: str) -> None:
    if value is None:
        raise variables.refusal("unset", name, None, "no such variable")


@inline("unset")
def _unset(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, quiet = unit.at, bool(words) and isinstance(words[0], Literal) and words[0].text == "-nocomplain"
    names = words[quiet:]
    # Every key is worked out before anything is unset, so only a single one may be computed.
    require(len(names) == 1 or all(isinstance(name, Literal) for name in names))
    require(not any(isinstance(name, Literal) and name.text == "--" for name in names))
    for word in names:
        place, _ = unit.target(word)
        if unit.is_local(place):
            local = at.name(unit.python_name(place.name))
            check = at.constant(None) if quiet else unit.helper(_unset_local, local, at.constant(place.name))
            unit.emit(at.assign(local, check))
        else:
            unit.emit(at.discard(unit.helper(variables.unset, *unit.described(place), at.constant(not quiet))))
        unit.note_write(place.name, UNSET)
    return unit.constant("")


def _link_afresh(frame: Frame, name: str, target: Var) -> Var:
    frame.variables[name] = target
    frame.links.add(name)
    return target


def _link(unit: Unit, name: str, target: ast.expr) -> None:
    at, first = unit.at, unit.nesting == 1 and name not in unit.survey.names
    if first:
        unit.linked_first.add(name)
    else:
        unit.survey.named.add(name)  # only the frame can tell whether the name is free
    unit.survey.cells.add(name)
    unit.note_effect()
    if unit.plan.framed and first and not unit.plan.guarded:
        target = unit.helper(_link_afresh, at.name("frame"), at.constant(name), target)
    elif unit.plan.framed:
        target = unit.on_interp("link", at.constant(name), target, at.constant(False))
    unit.emit(at.assign(at.name(unit.python_name(name)), target))


def _link_known(unit: Unit, name: str, variable: Var) -> None:
    unit.survey.shared.add(variable)
    _link(unit, name, unit.linked(variable, name))


@inline("global")
def _global(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    names = [scalar(literal(word).text).name for word in words]
    require(unit.procedure and all(unit.shop.interp.home(name, unit.shop.interp.root)[0] for name in names))
    for name in names:
        namespace, tail = unit.shop.interp.home(name, unit.shop.interp.root)
        assert namespace
        namespace.pinned = True
        _link_known(unit, tail, unit.shop.interp.cell(name, unit.shop.interp.top))
    return unit.constant("")


@inline("variable")
def _variable(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    homes = [unit.shop.interp.home(scalar(literal(word).text).name, unit.namespace) for word in words[::2]]
    require(unit.procedure and all(namespace for namespace, _ in homes))
    values = [unit.spill(code) for code in unit.words(words[1::2])]
    for position, (namespace, tail) in enumerate(homes):
        assert namespace
        namespace.pinned = True
        if namespace.stands_in:
            unit.survey.shares_any = True
            own = unit.at.attribute(unit.at.name("frame"), "namespace")
            _link(unit, tail, unit.at.method(own, "declare", unit.at.constant(tail)))
        else:
            _link_known(unit, tail, namespace.declare(tail))
        if position < len(values):
            unit.assign(Place(tail), values[position])
    return unit.constant("")


def _reached(unit: Unit, word: Word) -> int | str | None:
    """The name that `upvar` is given, or the position of the argument that is sure to be that name."""
    if isinstance(word, Literal):
        return word.text
    assert unit.procedure
    survey, parameters = unit.survey, [name for name, _ in unit.procedure.fixed]
    if not isinstance(word, Variable) or word.key or word.name not in parameters or unit.nesting > 1:
        return None
    changed = survey.callees or survey.exposed or word.name in survey.named or word.name in unit.writes[0]
    return None if changed else parameters.index(word.name)


@inline("upvar")
def _upvar(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    at, leveled = unit.at, len(words) % 2
    level = literal(words[0]).text if leveled else "1"
    names = [scalar(literal(word).text).name for word in words[leveled + 1 :: 2]]
    require(unit.procedure and level in ("1", "#0") and not any("::" in name for name in names))
    others = unit.words(words[leveled::2])
    others = [unit.spill(code) for code in others] if len(others) > 1 else others
    for word in words[leveled::2]:
        reached = _reached(unit, word) if level == "1" else None
        unit.survey.reached |= {} if reached is None else {word: reached}
        unit.survey.shares_any |= reached is None
        unit.survey.reaches_caller |= reached is None and level == "1"
    # A procedure without a frame runs in its caller's.
    frame = at.attribute(unit.interp, "frame" if level == "1" else "top")
    if level == "1" and unit.plan.framed:
        frame = at.attribute(frame, "caller")
    for name, word, other in zip(names, words[leveled::2], others, strict=True):
        if word in unit.plan.references:
            _link(unit, name, at.name(f"reference{unit.plan.references.index(word)}"))
        else:
            _link(unit, name, unit.on_interp("link_target", other.node, frame))
    return unit.constant("")
