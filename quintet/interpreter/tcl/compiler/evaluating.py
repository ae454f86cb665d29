"""Compiles the commands that evaluate what they are given, or look at the calls in progress."""

from collections.abc import Sequence

from quintet.builtins.tcl.commands import info
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.values import Value
from quintet.interpreter.tcl.compiler.code import Code
from quintet.interpreter.tcl.compiler.naming import literal, require, spelling
from quintet.interpreter.tcl.compiler.unit import Unit, inline
from quintet.interpreter.tcl.parser import parse_template
from quintet.interpreter.tcl.syntax import Word


@inline("uplevel")
def _uplevel(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`interp.evaluate_in(frame.caller, script)`"""
    require(unit.procedure and len(words) == 2 and spelling(words[0]) == "1")
    at, script = unit.out.at, unit.word(words[1])
    unit.opaque()
    return Code(unit.out.on_interp("evaluate_in", at.attribute(at.name("frame"), "caller"), script.node))


@inline("subst")
def _subst(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """A template of just text and variables is a word. In another, a command could end the substitution."""
    require(len(words) == 1)
    template = literal(words[0]).text
    require("[" not in template and "\\u" not in template.lower())
    return unit.out.concatenation([unit.word(parse_template(template, "$[\\"))])


def _level(interp: Interp, *number: Value) -> Value:
    return interp.with_frames(info.level_, interp, *number)


@inline("info level")
def _info_level(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """In a branch it tends to word a complaint or a trace that is never needed, so the frames can wait."""
    require(unit.branches and unit.may_doubt)
    arguments = unit.arguments(words)
    unit.doubt(shares_any=False)
    return Code(unit.out.helper(_level, unit.out.interp, *arguments))
