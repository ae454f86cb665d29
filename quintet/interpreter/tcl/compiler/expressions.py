"""Compiles expressions: Python's own operators where the kinds are known, and a guard first where they are not."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.values import Value, truth
from quintet.interpreter.tcl.compiler import arithmetic, comparisons, fallbacks, functions
from quintet.interpreter.tcl.compiler.arithmetic import NUMERIC, numeric_constant, proper
from quintet.interpreter.tcl.compiler.code import BOOL, INT, NAN, NUMBER, QUIET_NAN, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.kinds import join
from quintet.interpreter.tcl.compiler.naming import literal, require
from quintet.interpreter.tcl.compiler.unit import Done, Unit, inline
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.syntax import Expanded, Function, Joined, Literal, Operation, Term, Word

_MOST_OPERANDS = 8


@inline("expr")
def _expr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(all(isinstance(word, Literal) for word in words))
    whole = literal(words[0]) if len(words) == 1 else Literal(" ".join(literal(word).text for word in words))
    return result(unit, expression_in(whole).root)


def _operator_command(symbol: str, identity: int | None, least: int, most: int) -> None:
    @inline(f"tcl::mathop::{symbol}")
    def compile_call(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """As the expression that puts the operator between the values."""
        require(least <= len(words) <= most)
        out = unit.out
        codes = out.in_order(words, lambda word: out.spill(unit.word(word)))
        for code in codes:
            out.use_up(code)
        term: Term = Done(codes.pop(0) if identity is None else out.constant(identity))
        for code in codes:
            term = Operation(symbol, [term, Done(code)], out.command.source, out.command.start)
        return result(unit, term)


_operator_command("+", 0, 1, _MOST_OPERANDS)
_operator_command("*", 1, 1, _MOST_OPERANDS)
for _symbol in ("-", "/", "%", "<<", ">>", *operators.TESTS):
    _operator_command(_symbol, None, 2, 2)


def result(unit: Unit, root: Term) -> Code:
    """The value of a whole expression, where a text that is a number becomes one."""
    out = unit.out
    if isinstance(root, Operation) and root.operator == "?":
        with out.placed(root):
            return _conditional(unit, root.operands, result)
    code = numeric_constant(out, _term(unit, root))
    if code.kind & QUIET_NAN:
        code = code._replace(kind=code.kind & ~QUIET_NAN | NAN)
    code = proper(out, code)
    if code.within(NUMBER) or code.constant is not None:
        return code
    return Code(out.converted(code, INT, operators.result), code.kind | NUMBER)


def operand(unit: Unit, term: Term) -> Code:
    return proper(unit.out, _term(unit, term))


def condition(unit: Unit, root: Term) -> ast.expr:
    return _truth(unit.out, _term(unit, root), fallbacks.truth_of_result)


def _truth(out: Emitter, code: Code, convert: Callable[[Value], bool] = truth) -> ast.expr:
    """Something that Python takes for true or false, though not always a bool."""
    if code.kind == BOOL:
        return code.node
    code = proper(out, code)
    match code.node:
        case ast.IfExp(test, ast.Constant(1), ast.Constant(0)):
            return test
    return code.node if code.within(NUMBER) else out.converted(code, INT, convert)


def _term(unit: Unit, term: Term) -> Code:
    if not isinstance(term, Operation):
        return unit.word(term)
    with unit.out.placed(term):
        if isinstance(term, Function):
            return _function(unit, term)
        if term.operator == "?":
            return _conditional(unit, term.operands, operand)
        if term.operator in ("&&", "||"):
            return _logical(unit, term.operator, *term.operands)
        if len(term.operands) == 2:
            return _binary(unit, term.operator, term.operands)
        code = _term(unit, term.operands[0])
        if term.operator == "!":
            return Code(unit.out.at.unary("not", _truth(unit.out, code, operators.negatable)), BOOL)
        return arithmetic.unary(unit.out, term.operator, code)


def _binary(unit: Unit, operator: str, sides: Sequence[Term]) -> Code:
    out, effects = unit.out, unit.out.effects
    left, right = out.in_order(sides, lambda side: arithmetic.unless_bool(out, _term(unit, side)))
    if operator in operators.TESTS:
        return Code(comparisons.test(out, operator, proper(out, left), proper(out, right)), BOOL)
    is_suitable = left.within(NUMERIC if operator in arithmetic.ON_NUMBERS else INT)
    if out.effects != effects and not (right.settled or is_suitable):
        # The right side takes effect even if the left one then turns out to be of the wrong type.
        left, right = out.spill(left), out.spill(right)
    return arithmetic.binary(out, operator, left, right)


def _logical(unit: Unit, operator: str, first: Term, second: Term) -> Code:
    """`a and b`, or where `b` needs statements:

    t = a
    if t: <statements>; t = b
    """
    out, at = unit.out, unit.out.at
    left = _truth(out, _term(unit, first))
    with out.aside() as block, unit.kinds.perhaps():
        right = _truth(out, _term(unit, second))
    if not block:
        return Code(at.all_of(left, right) if operator == "&&" else at.any_of(left, right), BOOL)
    outcome = out.temporary(INT)
    undecided = outcome if operator == "&&" else at.unary("not", outcome)
    out.emit(at.assign(outcome, left), at.if_(undecided, [*block, at.assign(outcome, right)]))
    return Code(outcome, BOOL)


def _conditional(unit: Unit, operands: Sequence[Term], compile_choice: Callable[[Unit, Term], Code]) -> Code:
    """`a if test else b`, or an `if` statement where a choice needs statements."""
    out, at = unit.out, unit.out.at
    test = _truth(out, _term(unit, operands[0]))
    before = list(unit.kinds.now)
    with out.aside() as first_block:
        first = compile_choice(unit, operands[1])
    after_first, unit.kinds.now = unit.kinds.now, before
    with out.aside() as second_block:
        second = compile_choice(unit, operands[2])
    unit.kinds.now, kind = join(after_first, unit.kinds.now), first.kind | second.kind
    if not (first_block or second_block):
        return Code(at.choose(test, first.node, second.node), kind)
    chosen = out.temporary(kind)
    out.emit(
        at.if_(test, [*first_block, at.assign(chosen, first.node)], [*second_block, at.assign(chosen, second.node)])
    )
    return out.result(chosen, kind)


def _function(unit: Unit, call: Operation) -> Code:
    out = unit.out
    codes = out.in_order(call.operands, lambda argument: out.probed(operand(unit, argument)))
    return unit.checked_call(call.operator, [*map(Done, codes)], lambda: _applied(unit, call.operator, codes), True)


def _applied(unit: Unit, name: str, codes: Sequence[Code]) -> Code:
    target = unit.resolve(name, ())[0]
    if not isinstance(target, Native) or not target.declaration.accepts(len(codes)) or target.declaration.names_from:
        unit.note_call(None if isinstance(target, Native) else target, [Expanded(Joined([]))])
        return unit.general_call(name, [code.node for code in codes])
    unit.note_builtin(target.declaration, ())
    return functions.call(unit.out, target, codes)
