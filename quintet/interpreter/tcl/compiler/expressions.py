"""Compiles expressions: Python's own operators where the kinds are known, and a guard first where they are not."""

import ast
import math
from collections.abc import Callable, Sequence
from contextlib import suppress

from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.natives import Native
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, maybe_number, text, texts, truth
from quintet.interpreter.tcl.compiler.code import ANY, BOOL, FLOAT, GIVES, INT, NAN, NUMBER, QUIET_NAN, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Block, join
from quintet.interpreter.tcl.compiler.unit import Unit, inline, literal, require
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.syntax import Expanded, Function, Joined, Literal, Operation, Script, Term, Word

_ANY_NAN = NAN | QUIET_NAN
_NUMERIC = NUMBER | _ANY_NAN
_PYTHON_FUNCTIONS: dict[str, Callable[..., object]] = {"abs": abs, "min": min, "max": max}


@inline("expr")
def _expr(unit: Unit, words: Sequence[Word], want: bool) -> Code:
    require(all(isinstance(word, Literal) for word in words))
    whole = literal(words[0]) if len(words) == 1 else Literal(" ".join(literal(word).text for word in words))
    return result(unit, expression_in(whole).root)


def result(unit: Unit, root: Term) -> Code:
    """The value of a whole expression."""
    code = _numeric_constant(unit, _term(unit, root))
    if code.kind & _ANY_NAN:
        code = code._replace(kind=code.kind & ~QUIET_NAN | NAN)
    code = _value(unit, code)
    if code.within(NUMBER) or code.constant is not None:
        return code
    return Code(unit.converted(code, INT, operators.result), code.kind | NUMBER)


def operand(unit: Unit, term: Term) -> Code:
    return _value(unit, _term(unit, term))


def condition(unit: Unit, root: Term) -> ast.expr:
    return _truth(unit, _term(unit, root), _truth_of_result)


def _truth_of_result(value: Value) -> bool:
    return truth(operators.result(value))


def _truth(unit: Unit, code: Code, convert: Callable[[Value], bool] = truth) -> ast.expr:
    """Something that Python takes for true or false, though not always a bool."""
    if code.kind == BOOL:
        return code.node
    code = _value(unit, code)
    return code.node if code.within(NUMBER) else unit.converted(code, INT, convert)


def _value(unit: Unit, code: Code) -> Code:
    """A proper Tcl value."""
    at = unit.at
    if code.kind == BOOL:
        return Code(at.choose(code.node, at.constant(1), at.constant(0)), INT)
    if code.kind & NAN:
        test, passed, _ = unit.uses(code._replace(probe=None))
        checked = at.choose(at.compare(test, "==", passed), passed, unit.helper(operators.domain_error))
        return Code(checked, code.kind & ANY)
    return code


def _term(unit: Unit, term: Term) -> Code:
    if not isinstance(term, Operation):
        return unit.word(term)
    with unit.placed(term):
        operator = term.operator
        if isinstance(term, Function):
            return _function(unit, term)
        if operator == "?":
            return _conditional(unit, *term.operands)
        if operator in ("&&", "||"):
            return _logical(unit, operator, *term.operands)
        if len(term.operands) == 1:
            return _unary(unit, operator, _term(unit, term.operands[0]))
        effects = unit.effects
        left, right = unit.in_order(term.operands, lambda side: _side(unit, side), consumed=True)
        if operator in operators.TESTS:
            return Code(_test(unit, operator, _value(unit, left), _value(unit, right)), BOOL)
        is_arithmetic = operator in ("+", "-", "*", "/", "**")
        if unit.effects != effects and not (right.settled or left.within(_NUMERIC if is_arithmetic else INT)):
            # The right side takes effect even if the left one then turns out to be of the wrong type.
            left, right = unit.spill(left), unit.spill(right)
        if is_arithmetic:
            return _arithmetic(unit, operator, _number(unit, left, operator), _number(unit, right, operator))
        return _integral(unit, operator, _integer(unit, left, operator), _integer(unit, right, operator))


def _side(unit: Unit, term: Term) -> Code:
    unit.consumed = term.commands[0] if isinstance(term, Script) and len(term.commands) == 1 else None
    return _unless_bool(unit, _term(unit, term))


def _unless_bool(unit: Unit, code: Code) -> Code:
    return _value(unit, code) if code.kind == BOOL else code


def _numeric_constant(unit: Unit, code: Code) -> Code:
    number = None if code.constant is None else maybe_number(code.constant)
    if number is None:
        return code
    return unit.constant(number) if number == number else Code(unit.helper(text, code.node), STR)


def _number(unit: Unit, code: Code, operator: str) -> Code:
    code, at = _numeric_constant(unit, code), unit.at
    if code.within(_NUMERIC):
        return code._replace(kind=code.kind & ~QUIET_NAN | NAN) if code.kind & QUIET_NAN else code
    test, passed, failed = unit.uses(code)
    is_number = at.any_of(unit.is_a(test, INT), unit.is_a(passed, FLOAT))
    return Code(at.choose(is_number, passed, unit.helper(operators.operand, failed, at.constant(operator))), NUMBER)


def _integer(unit: Unit, code: Code, operator: str) -> Code:
    code = _numeric_constant(unit, code)
    if code.kind == INT:
        return code
    return Code(unit.converted(code, INT, operators.integer_operand, unit.at.constant(operator)), INT)


def _unary(unit: Unit, operator: str, code: Code) -> Code:
    at = unit.at
    if operator == "!":
        return Code(at.unary("not", _truth(unit, code, operators.negatable)), BOOL)
    code = _unless_bool(unit, code)
    if operator == "~":
        return Code(at.unary("~", _integer(unit, code, "~").node), INT)
    code = _number(unit, code, operator)
    if operator == "+":
        return code
    if isinstance(code.constant, int | float):
        return unit.constant(-code.constant)
    return Code(at.unary("-", code.node), code.kind)


def _is_ordinary(code: Code) -> bool:
    """Whether it is a constant that cannot make a NaN."""
    return isinstance(code.constant, int | float) and 0 < abs(code.constant) < math.inf


def _arithmetic(unit: Unit, operator: str, left: Code, right: Code) -> Code:
    at = unit.at
    both = left.kind | right.kind
    kind = left.kind & right.kind & INT | both & (FLOAT | NAN)
    if operator == "**":
        if right.constant == 2 and both == INT:
            return Code(at.binary(left.node, "**", right.node), INT)
        return Code(unit.helper(operators.power, _value(unit, left).node, _value(unit, right).node), kind & NUMBER)
    if operator == "/":
        return _division(unit, left, right, kind)
    safe = _is_ordinary(left) or _is_ordinary(right) or (operator != "*" and INT in (left.kind, right.kind))
    return Code(at.binary(left.node, operator, right.node), kind | (NAN if kind & FLOAT and not safe else 0))


def _division(unit: Unit, left: Code, right: Code, kind: int) -> Code:
    at = unit.at
    if kind == INT:
        return Code(at.binary(left.node, "//", right.node), INT)
    if _is_ordinary(right) and not kind & INT:
        return Code(at.binary(left.node, "/", right.node), kind)
    if _is_ordinary(right):
        test, passed, _ = unit.uses(left._replace(probe=left.probe if left.settled else None))
        whole, fractional = (at.binary(passed, symbol, right.node) for symbol in ("//", "/"))
        return Code(at.choose(unit.is_a(test, INT), whole, fractional), kind)
    if right.settled and not kind & INT:
        test, passed, _ = unit.uses(left._replace(probe=None))
        general = unit.helper(operators.divide, passed, right.node)
        return Code(
            unit.either([unit.is_set(test), right.node], at.binary(passed, "/", right.node), general), kind | NAN
        )
    return Code(unit.helper(operators.divide, left.node, right.node), kind & NUMBER)


def _integral(unit: Unit, operator: str, left: Code, right: Code) -> Code:
    if operator in ("<<", ">>") and not (isinstance(right.constant, int) and 0 <= right.constant <= 1024):
        shift = operators.shift_left if operator == "<<" else operators.shift_right
        return Code(unit.helper(shift, left.node, right.node), INT)
    return Code(unit.at.binary(left.node, operator, right.node), INT)


def _is_word(code: Code) -> bool:
    return code.constant is not None and maybe_number(code.constant) is None


def _test(unit: Unit, operator: str, left: Code, right: Code) -> ast.expr:
    at, general = unit.at, operators.TESTS[operator]
    if operator in ("in", "ni"):
        if right.constant is not None:
            with suppress(TclError):
                members = ast.Set([at.constant(item) for item in texts(as_list(right.constant))], **at.place)
                return at.compare(unit.as_text(left), "in" if operator == "in" else "not in", members)
        return unit.helper(general, left.node, right.node)
    if operator in operators.TEXT_ORDERS or _is_word(left) or _is_word(right):
        return at.compare(unit.as_text(left), operators.TEXT_ORDERS.get(operator, operator), unit.as_text(right))
    if left.within(_NUMERIC):
        right = _numeric_constant(unit, right)
    if right.within(_NUMERIC):
        left = _numeric_constant(unit, left)
    if left.within(_NUMERIC) and right.within(_NUMERIC):
        return at.compare(left.node, operator, right.node)
    if not (left.kind & NUMBER and right.kind & NUMBER):
        return unit.helper(general, left.node, right.node)
    if right.probe is None and not left.settled:
        left = left._replace(probe=None)  # the right side might change it
    (test_left, fast_left, slow_left), (test_right, fast_right, slow_right) = unit.uses(left), unit.uses(right)
    if left.settled and left.within(NUMBER):
        guard = unit.is_a(test_right, FLOAT if left.kind == FLOAT else INT)
    elif right.settled and right.within(NUMBER):
        guard = unit.is_a(test_left, FLOAT if right.kind == FLOAT else INT)
    else:
        alike = at.has_class(test_left, at.attribute(test_right, "__class__"))
        guard = at.all_of(alike, at.any_of(unit.is_a(fast_left, INT), unit.is_a(fast_left, FLOAT)))
    return at.choose(guard, at.compare(fast_left, operator, fast_right), unit.helper(general, slow_left, slow_right))


def _logical(unit: Unit, operator: str, first: Term, second: Term) -> Code:
    at = unit.at
    left, block, before = _truth(unit, _term(unit, first)), Block(), list(unit.facts)
    with unit.into(block):
        right = _truth(unit, _term(unit, second))
    if not block:
        return Code(at.all_of(left, right) if operator == "&&" else at.any_of(left, right), BOOL)
    outcome = unit.temporary(INT)
    undecided = outcome if operator == "&&" else at.unary("not", outcome)
    unit.emit(at.assign(outcome, left), at.if_(undecided, [*block, at.assign(outcome, right)]))
    unit.facts = join(before, unit.facts)
    return Code(outcome, BOOL)


def _conditional(unit: Unit, test: Term, *choices: Term) -> Code:
    at, truthy = unit.at, _truth(unit, _term(unit, test))
    before, blocks, codes, ends = unit.facts, [Block(), Block()], [], []
    for block, choice in zip(blocks, choices, strict=True):
        unit.facts = list(before)
        with unit.into(block):
            codes.append(operand(unit, choice))
        ends.append(unit.facts)
    unit.facts, kind = join(*ends), codes[0].kind | codes[1].kind
    if not any(blocks):
        return Code(at.choose(truthy, codes[0].node, codes[1].node), kind)
    chosen = unit.temporary(kind)
    unit.emit(
        at.if_(truthy, *([*block, at.assign(chosen, code.node)] for block, code in zip(blocks, codes, strict=True)))
    )
    return Code(chosen, kind, chosen)


def _function(unit: Unit, call: Operation) -> Code:
    codes = unit.in_order(call.operands, lambda argument: operand(unit, argument))
    target, nodes = unit.resolve(call.operator, ())[0], [code.node for code in codes]
    if unit.plan.guarded and unit.unchecked:
        target = None  # an earlier operand may have redefined it
    if not isinstance(target, Native) or not target.declaration.accepts(len(codes)) or target.declaration.names_from:
        unit.note_call(None if isinstance(target, Native) else target, [Expanded(Joined([]))])
        return unit.general_call(call.operator, nodes)
    declaration = target.declaration
    unit.note_builtin(declaration, ())
    name, kind = declaration.full_name.removeprefix("tcl::mathfunc::"), GIVES[declaration.gives]
    if name in _PYTHON_FUNCTIONS:
        if all(code.within(NUMBER) for code in codes) and (name == "abs" or len(codes) > 1):
            kinds = {code.kind for code in codes}
            return Code(
                unit.helper(_PYTHON_FUNCTIONS[name], *nodes),
                min(kinds) if len(kinds) == 1 else NUMBER,
            )
        kind = NUMBER
    if name == "int" and codes[0].within(NUMBER):
        return Code(unit.helper(int, *nodes), INT)
    if name == "double" and codes[0].kind == FLOAT:
        return codes[0]
    return Code(unit.at.call(unit.linked(target.function), *nodes), FLOAT | QUIET_NAN if name == "sqrt" else kind)
