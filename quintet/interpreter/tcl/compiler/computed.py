"""Compiles calls whose command is only known when they run: `$command`, `{*}$prefix` and `apply $lambda`."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.natives import Native
from quintet.interpreter.tcl.compiler import sends
from quintet.interpreter.tcl.compiler.code import LIST, STR, Code
from quintet.interpreter.tcl.compiler.naming import require
from quintet.interpreter.tcl.compiler.unit import COMPUTED, Unit, inline
from quintet.interpreter.tcl.dispatch import ComputedCall
from quintet.interpreter.tcl.syntax import Expanded, Variable, Word


@inline(COMPUTED)
def _spread(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(any(isinstance(word, Expanded) for word in words[1:]))
    arguments = unit.arguments(words)
    unit.doubt()
    return unit.spread_call(arguments, unit.plan.provisional)


inline(COMPUTED)(sends.to_computed)


@inline(COMPUTED)
def _computed(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    return _call(unit, words[0], words[1:])


@inline("apply")
def _apply(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    target = unit.resolve("::apply", ())[0]
    require(isinstance(target, Native) and target.declaration.name == "apply")
    return _call(unit, words[0], words[1:], ["::apply"])


def _call(unit: Unit, head: Word, words: Sequence[Word], before: Sequence[str] = ()) -> Code:
    """`(site.call if head is site.head else site.find(head))(<words>)`, or for a text `known.get(head) or …`."""
    out, at = unit.out, unit.out.at
    effects, expands = out.effects, isinstance(head, Expanded)
    head = head.word if isinstance(head, Expanded) else head
    name = head.name if isinstance(head, Variable) and head.key is None else ""
    value, *arguments = unit.words([head, *words])
    site = ComputedCall(
        unit.shop.bindings, unit.namespace, len(words), before=before, expands=expands, wary=unit.plan.provisional
    )
    linked = out.linked(site)
    if name in unit.plan.callbacks:
        unit.entry_tests.append(at.method(linked, "is_closed", unit.storage.local(name)))
        unit.storage.note_effect()
        unit.may_jump()
    else:
        if out.effects != effects or unit.shop.interp.variables_traced:
            # The command is looked up last, since working out the words may change it.
            value = out.spill(Code(out.as_list(value), LIST) if expands else value)
            arguments = [out.spill(code) for code in arguments]
        unit.survey.heads.add(name)
        unit.doubt()
    test, _, missed = out.uses(out.probed(value))
    found = at.method(linked, "find", missed)
    if value.kind == STR:
        function = at.any_of(at.method(out.linked(site.known, "known"), "get", test), found)
    else:
        function = at.choose(at.compare(test, "is", at.attribute(linked, "head")), at.attribute(linked, "call"), found)
    return Code(at.call(function, *(code.node for code in arguments)))


def _delegating(name: str, ensemble: str) -> None:
    @inline(name)
    def compile_call(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """All that it does is to call the ensemble, whose subcommands can do less than anything."""
        require(isinstance(unit.resolve(ensemble, words)[0], Native))
        return unit.call(ensemble, words, want)


_delegating("info object", "::oo::InfoObject")
_delegating("info class", "::oo::InfoClass")


@inline("yield")
def _yield(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """Whatever runs meanwhile cannot see these variables, except by `coroprobe`, which asks for the frames."""
    from quintet.builtins.tcl.commands.coroutines import yield_

    arguments = unit.arguments(words)
    unit.doubt()
    return Code(unit.out.helper(yield_, unit.out.interp, *arguments))
