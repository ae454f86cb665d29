"""Compiles calls whose first argument picks a method or a subcommand, and aliases, `next` and `self`.

Which method a call reaches depends on the object, but it is one of those with that name. If they are all plain scripts,
they are surveyed like any other callees, and so the caller may need no frame.
"""

import ast
from collections.abc import Sequence
from typing import cast

from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.values import text
from quintet.interpreter.tcl.compiler import links
from quintet.interpreter.tcl.compiler.code import STR, Code
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.unit import OTHER, Unit, inline
from quintet.interpreter.tcl.dispatch import Send
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Expanded, Joined, Literal, Word


def _site(unit: Unit, words: Sequence[Word], *, wary: bool = False) -> Send:
    require(len(words) > 1 and not isinstance(words[0], Expanded) and isinstance(literal(words[1]).value, str))
    return unit.shop.send(unit.namespace, literal(words[1]).text, len(words) - 2, wary)


def _methods(unit: Unit, *names: str) -> list[Proc] | None:
    """All that a call of those methods may run, or None if that is not known."""
    return cast(list[Proc] | None, unit.shop.bindings.scripts_behind(*names))


def _note_methods(unit: Unit, methods: Sequence[Proc] | None) -> None:
    if methods is None:
        unit.opaque()
    unit.storage.note_effect()
    for method in methods or ():
        unit.note_call(method, [Expanded(Joined([]))])


def _operands(unit: Unit, words: Sequence[Word]) -> tuple[Code, list[ast.expr]]:
    """The head with a probe, and the arguments after the method's name."""
    out, effects = unit.out, unit.out.effects
    head, *arguments = unit.words([words[0], *words[2:]])
    if out.effects != effects or unit.shop.interp.variables_traced:
        # The command is looked up last, since working out the words may change it.
        head, *arguments = map(out.spill, [head, *arguments])
    return out.probed(head), [code.node for code in arguments]


def _send(unit: Unit, site: Send, head: Code, arguments: Sequence[ast.expr]) -> Code:
    """`(head.__class__ is str and known.get(head) or site.find(head))(<arguments>)`"""
    out, at = unit.out, unit.out.at
    known = at.all_of(*out.guards(head, STR), at.method(out.linked(site.known, "known"), "get", head.again))
    found = at.method(out.linked(site, "site"), "find", head.node)
    return Code(at.call(at.any_of(known, found), *arguments))


def to_computed(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    site = _site(unit, words, wary=unit.plan.provisional)
    is_method = unit.shop.bindings.rely_on_methods("<destructor>" if site.word == "destroy" else site.word)
    require(is_method or not unit.is_parameter(words[0]))  # which may be tested on entry as a callback
    head, arguments = _operands(unit, words)
    unit.survey.heads.add("")
    unit.doubt()
    return _send(unit, site, head, arguments)


@inline(OTHER)
def _to_self(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`(known.get(frame.namespace) or site.find_own(frame.namespace))(<arguments>)`"""
    require(spelling(words[0]) == "my" and unit.namespace.stands_in)
    out, at, site = unit.out, unit.out.at, _site(unit, words)
    is_original = len(unit.shop.bindings.rely_on_methods("variable")) == 1 and unit.shop.interp.plain_objects
    if site.word == "variable" and unit.is_method and is_original:
        return links.link_own(unit, words[2:])
    arguments, home = _operands(unit, words)[1], at.attribute(at.name("frame"), "namespace")
    _note_methods(unit, _methods(unit, site.word) if unit.is_method else None)
    known = at.method(out.linked(site.known, "known"), "get", home)
    found = at.method(out.linked(site, "site"), "find_own", home)
    return Code(at.call(at.any_of(known, found), *arguments))


@inline(OTHER)
def _to_alias(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """It is compiled as the call that it stands for."""
    bindings = unit.shop.bindings
    alias = bindings.rely_on(literal(words[0]).text, unit.namespace)
    require(isinstance(alias, Alias) and alias.target is unit.shop.interp)
    assert isinstance(alias, Alias)
    name, *first = (Literal(text(value)) for value in alias.prefix)
    require(unit.out.hides_forms or [word.value for word in first] == [*alias.prefix[1:]])
    target = bindings.rely_on(name.text, alias.target.root)
    require(target and not isinstance(target, Alias) and target is bindings.rely_on(name.text, unit.namespace))
    return unit.call(name.text, [*first, *words[1:]], want)


@inline(OTHER)
def _to_named(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """An ensemble's subcommand is called directly."""
    bindings, site = unit.shop.bindings, _site(unit, words)
    command = bindings.rely_on(literal(words[0]).text, unit.namespace)
    delegate = command and command.delegate(site.word, site.count)
    if delegate and bindings.rely_on(delegate, unit.namespace):
        return unit.call(delegate, words[2:], want)
    require(command and command.kind == "object")
    assert command
    bindings.rely_on_methods(site.word)
    head, arguments = _operands(unit, words)
    _note_methods(unit, _methods(unit, *command.methods_run_by(site.word)))
    return _send(unit, site, head, arguments)


@inline("oo::Helpers::next")
def _next(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Without a frame of its own: `(frame.onward.get(1) or onward(frame, 1))(x)`"""
    from quintet.builtins.tcl.objects.helpers import onward

    methods = _methods(unit, unit.procedure.name) if unit.procedure and unit.is_method else None
    require(methods)
    out, at, arguments = unit.out, unit.out.at, unit.arguments(words)
    _note_methods(unit, methods)
    if unit.plan.framed:
        return unit.general_call("::oo::Helpers::next", arguments)
    frame, count = at.name("frame"), at.constant(len(words))
    function = at.any_of(at.method(at.attribute(frame, "onward"), "get", count), out.helper(onward, frame, count))
    return Code(at.call(function, *arguments))


@inline("oo::Helpers::self")
def _self(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`frame.object.name`"""
    at = unit.out.at
    if words and "caller".startswith(spelling(words[0]) or ""):
        unit.opaque()  # so that the caller has a frame
    require(unit.is_method and not words)
    return Code(at.attribute(at.attribute(at.name("frame"), "object"), "name"), STR)
