"""Compiles `global`, `variable`, `upvar` and their kin, which put another variable's Var into a Python local."""

import ast
from collections.abc import Sequence

from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.compiler.code import STR, Code
from quintet.interpreter.tcl.compiler.naming import literal, require
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.syntax import Literal, Variable, Word


def _link(unit: Unit, name: str, target: ast.expr, known: Var | None = None) -> None:
    """`x = <target>`, and where there is a frame, the same there."""
    out, at = unit.out, unit.out.at
    first = unit.nesting == 1 and name not in unit.survey.names and not unit.is_preset(name)
    if first:
        unit.survey.links.add(name)
    else:
        unit.survey.named.add(name)  # only the frame can tell whether the name is free
    if first and known:
        unit.survey.linked[name] = known
    else:
        unit.survey.cells.add(name)
    unit.storage.note_effect()
    if unit.plan.framed and first and not (unit.plan.guarded and unit.has_called):
        target = at.method(at.name("frame"), "link_afresh", at.constant(name), target)
    elif unit.plan.framed:
        target = out.on_interp("link", at.constant(name), target, at.constant(False))
    out.assign(unit.storage.local(name), target)


def _link_known(unit: Unit, name: str, variable: Var) -> None:
    unit.survey.shared.add(variable)
    if name not in unit.plan.copied:
        _link(unit, name, unit.out.linked(variable, name), variable)


@inline("global")
def _global(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    interp, names = unit.shop.interp, [scalar(literal(word).text).name for word in words]
    require(unit.procedure and all(interp.home(name, interp.root)[0] for name in names))
    for name in names:
        namespace, tail = interp.home(name, interp.root)
        assert namespace
        namespace.pinned = True
        _link_known(unit, tail, interp.cell(name, interp.top))
    return unit.out.constant("")


@inline("variable")
def _variable(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    out, at = unit.out, unit.out.at
    homes = [unit.shop.interp.home(scalar(literal(word).text).name, unit.namespace) for word in words[::2]]
    require(unit.procedure and all(namespace for namespace, _ in homes))
    values = [out.spill(code) for code in unit.words(words[1::2])]
    for position, (namespace, tail) in enumerate(homes):
        assert namespace
        namespace.pinned = True
        if namespace.stands_in:
            unit.survey.shares_any = True
            _link(unit, tail, at.method(at.attribute(at.name("frame"), "namespace"), "declare", at.constant(tail)))
        else:
            _link_known(unit, tail, namespace.declare(tail))
        if position < len(values):
            unit.storage.assign(Place(tail), values[position])
    return out.constant("")


@inline("namespace upvar")
def _namespace_upvar(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    is_current = unit.nested_builtin(words[0])[0] == "namespace current"
    path = unit.namespace.name if is_current else literal(words[0]).text
    names = [scalar(literal(word).text).name for word in words[1:]]
    require(unit.procedure and path.startswith("::") and not (is_current and unit.namespace.stands_in))
    namespace = unit.shop.interp.find_namespace(path)
    require(namespace and len(names) % 2 == 0 and not any("::" in name for name in names))
    assert namespace
    namespace.pinned = True
    for other, mine in zip(names[::2], names[1::2], strict=True):
        _link_known(unit, mine, namespace.variables.setdefault(other, Var()))
    return unit.out.constant("")


@inline("namespace current")
def _current_namespace(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    if unit.namespace.stands_in:
        at = unit.out.at
        return Code(at.attribute(at.attribute(at.name("frame"), "namespace"), "name"), STR)
    return unit.out.constant(unit.namespace.name)


def _reached(unit: Unit, word: Word) -> int | str | None:
    """The name that `upvar` is given, or the position of the argument that is sure to be that name."""
    if isinstance(word, Literal):
        return word.text
    assert unit.procedure
    survey, parameters = unit.survey, [name for name, _ in unit.procedure.fixed]
    if not isinstance(word, Variable) or word.key or word.name not in parameters or unit.nesting > 1:
        return None
    changed = unit.has_called or survey.exposed or word.name in survey.named or word.name in unit.storage.writes[0]
    return None if changed else parameters.index(word.name)


def _note_reach(unit: Unit, word: Word, level: str, *, is_simple: bool) -> None:
    reached = _reached(unit, word) if level == "1" and is_simple else None
    if reached is None:
        unit.survey.shares_any = True
        unit.survey.reaches_caller |= level == "1"
    else:
        unit.survey.reached[word] = reached


@inline("upvar")
def _upvar(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`x = reference0` if the caller hands the Var over, and otherwise `x = interp.link_target(name, <frame>)`."""
    out, at, leveled = unit.out, unit.out.at, len(words) % 2
    level = literal(words[0]).text if leveled else "1"
    names = [scalar(literal(word).text).name for word in words[leveled + 1 :: 2]]
    require(unit.procedure and level in ("1", "#0") and not any("::" in name for name in names))
    others = unit.words(words[leveled::2])
    others = [out.spill(code) for code in others] if len(others) > 1 else others
    for word in words[leveled::2]:
        _note_reach(unit, word, level, is_simple=all(isinstance(other, Literal | Variable) for other in words))
    # A procedure without a frame runs in its caller's.
    frame = at.attribute(out.interp, "frame" if level == "1" else "top")
    if level == "1" and unit.plan.framed:
        frame = at.attribute(frame, "caller")
    for name, word, other in zip(names, words[leveled::2], others, strict=True):
        if word in unit.plan.references:
            _link(unit, name, at.name(f"reference{unit.plan.references.index(word)}"))
        else:
            _link(unit, name, out.on_interp("link_target", other.node, frame))
    return out.constant("")


def link_own(unit: Unit, words: Sequence[Word]) -> Code:
    """`my variable x` is `x = frame.own_variable('x')`. A frame that is not entered serves many calls, and keeps it."""
    at, names = unit.out.at, [scalar(literal(word).text).name for word in words]
    require(not any("::" in name for name in names))
    unit.survey.shares_any = True
    frame = at.name("frame")
    kept = at.attribute(frame, "variables")
    for name in names:
        key = at.constant(name)
        own = at.method(frame, "own_variable", key)
        if not unit.plan.framed:
            own = at.any_of(at.method(kept, "get", key), at.method(kept, "setdefault", key, own))
        _link(unit, name, own)
    return unit.out.constant("")
