"""Compiles expressions that are not in braces, such as `expr $a + $b` and `if [empty $stack]`.

Tcl substitutes first and parses what results. A number cannot change how that parses, so the expression is compiled
once with gaps for the values, and only if one is not a number is the text put together and evaluated.
"""

import ast
import re
from collections.abc import Sequence

from quintet.builtins.tcl.runtime.values import Value, canonical
from quintet.interpreter.tcl.compiler import expressions
from quintet.interpreter.tcl.compiler.code import NUMBER, Code
from quintet.interpreter.tcl.compiler.emitter import Case, Emitter
from quintet.interpreter.tcl.compiler.naming import require, spelling
from quintet.interpreter.tcl.compiler.unit import Done, Unit, inline
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.formulas import calculate
from quintet.interpreter.tcl.syntax import Joined, Literal, Operation, Term, Variable, Word

_SUBSTITUTING = frozenset('$["{}\\#')
_RUNS_TOGETHER = r"[\w.:)}]\$|}[\w.:(]"
_MOST_REMEMBERED = 1 << 14


def _parts(words: Sequence[Word]) -> list[Word]:
    parts: list[Word] = []
    for word in words:
        parts += [Literal(" ")] if parts else []
        parts += word.parts if isinstance(word, Joined) else [word]
    return parts


class Template:
    """Raises `Unsuitable` unless each substitution stands for a whole operand."""

    def __init__(self, words: Sequence[Word]) -> None:
        self.parts = _parts(words)
        pieces = [spelling(part) for part in self.parts]
        spelled = "".join(f"${{{place}}}" if piece is None else piece for place, piece in enumerate(pieces))
        require(_SUBSTITUTING.isdisjoint("".join(filter(None, pieces))) and not re.search(_RUNS_TOGETHER, spelled))
        self.root = expression_in(Literal(spelled)).root


def _filled(term: Term, values: Sequence[Code]) -> Term:
    if isinstance(term, Variable):
        return Done(values[int(term.name)])
    if isinstance(term, Operation):
        operands = [_filled(operand, values) for operand in term.operands]
        return term.__class__(term.operator, operands, term.source, term.start)
    return term


class _SpelledNumbers(dict[str, Value]):
    """Each short text as its number, if that is how the number is spelled."""

    def __missing__(self, word: str) -> Value:
        value = canonical(word)
        if len(self) < _MOST_REMEMBERED and value is not word:
            self[word] = value
        return value


_SPELLED_NUMBERS = _SpelledNumbers()


def _as_number(value: Value) -> Value:
    return _SPELLED_NUMBERS[value] if value.__class__ is str else value


def _calculation(unit: Unit, parts: Sequence[Code]) -> ast.expr:
    expression = unit.out.concatenation(parts).node
    unit.doubt(shares_any=False)  # a value may hold a command, which can reach every variable
    return unit.out.helper(calculate, unit.out.interp, expression)


def _becomes_number(out: Emitter, code: Code) -> ast.expr:
    """`t.__class__ is int or t.__class__ is float or <(t := as_number(t)) is a number>`"""
    assert isinstance(code.node, ast.Name)
    converted = out.at.bind(code.node.id, out.helper(_as_number, code.node))
    return out.at.any_of(out.is_number(code.node, code.node), out.is_number(converted, code.node))


def evaluate(unit: Unit, template: Template, values: Sequence[Code]) -> Code:
    """`values` are those of the template's parts, each constant or in a temporary.

    if <all are numbers>: t = a + b
    else: t = calculate(interp, f'{a} + {b}')
    """
    out, at = unit.out, unit.out.at
    gaps = [code for part, code in zip(template.parts, values, strict=True) if spelling(part) is None]
    doubtful = [code for code in gaps if not code.within(NUMBER)]
    numbers = [code if code.within(NUMBER) else code._replace(kind=NUMBER) for code in values]
    if not doubtful:
        return expressions.result(unit, _filled(template.root, numbers))
    result, cases = out.temporary(NUMBER), []
    if all(code.constant is None for code in doubtful):
        with out.aside() as block:
            out.assign(result, expressions.result(unit, _filled(template.root, numbers)).node)
        cases.append(Case([_becomes_number(out, code) for code in doubtful], block))
    general = at.assign(result, _calculation(unit, values))
    out.first_of([*cases, Case((), [general])])
    return out.result(result)


def substituted(unit: Unit, template: Template) -> list[Code]:
    return unit.out.in_order(template.parts, lambda part: unit.out.spill(unit.word(part)))


@inline("expr")
def _expr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    template = Template(words)
    return evaluate(unit, template, substituted(unit, template))


@inline("expr")
def _computed(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    """`calculate(interp, f'{a} {operator} {b}')`, where a substitution is not a whole operand."""
    require(any(spelling(word) is None for word in words))
    return Code(_calculation(unit, unit.words(_parts(words))))
