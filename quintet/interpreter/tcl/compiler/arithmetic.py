"""Emits the arithmetic and bitwise operators.

A NaN is an error in Tcl, but it survives further arithmetic, so one test at the end of a chain finds it.
"""

import ast
import math
from collections.abc import Callable

from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.values import NUMBERS, maybe_number, text
from quintet.interpreter.tcl.compiler.code import ANY, BOOL, FLOAT, INT, NAN, NUMBER, QUIET_NAN, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter

NUMERIC = NUMBER | NAN | QUIET_NAN
ON_NUMBERS = ("+", "-", "*", "/", "**")  # the others take integers
_SMALL_SHIFT = 1024
_SMALL_POWER, _SMALL_BASE = 10, 1e30  # these cannot overflow


def proper(out: Emitter, code: Code) -> Code:
    """A Tcl value: `1 if <test> else 0`, or `t if (t := <sum>) == t else domain_error()`."""
    if code.kind == BOOL:
        return out.flag(code.node)
    if not code.kind & NAN:
        return code
    test, passed, _ = out.uses(code if code.settled else code._replace(probe=None))
    checked = out.at.choose(out.at.compare(test, "==", passed), passed, out.helper(operators.domain_error))
    return Code(checked, code.kind & ANY)


def unless_bool(out: Emitter, code: Code) -> Code:
    return out.flag(code.node) if code.kind == BOOL else code


def numeric_constant(out: Emitter, code: Code) -> Code:
    """A constant such as `0x10` as its number."""
    number = None if code.constant is None else maybe_number(code.constant)
    if number is None:
        return code
    return out.constant(number) if number == number else Code(out.helper(text, code.node), STR)


def _number(out: Emitter, code: Code, operator: str, other: Code) -> Code:
    """`x if x.__class__ is int or x.__class__ is float else operand(x, '+')`"""
    code = numeric_constant(out, code)
    out.use_up(code)
    out.has_met_floats |= code.kind & ANY == FLOAT
    if code.within(NUMERIC):
        return code._replace(kind=code.kind & ~QUIET_NAN | NAN) if code.kind & QUIET_NAN else code
    if not code.kind & NUMBER:
        return Code(_parsed(out, code, operators.operand, operator), NUMBER)
    test, passed, failed = out.uses(code)
    is_number = out.is_number(test, passed, _likeliest(out, other))
    slow = out.helper(operators.operand, failed, out.at.constant(operator))
    return Code(out.at.choose(is_number, passed, slow), NUMBER)


def _likeliest(out: Emitter, other: Code) -> int:
    """The class to test for first: that of the other operand, or else the one that the procedure seems to work in."""
    if other.kind & ANY in (INT, FLOAT):
        return other.kind & ANY
    return FLOAT if out.expects_floats else INT


def _parsed(out: Emitter, code: Code, convert: Callable[..., object], operator: str) -> ast.expr:
    """For a text: `t if (t := NUMBERS[x]).__class__ is int else convert(x, '+')`"""
    at = out.at
    if code.kind != STR:
        return out.helper(convert, code.node, at.constant(operator))
    (first, word), number = _once(out, code), out.temporary(INT)
    is_whole = out.is_a(at.bind(number.id, at.subscript(out.linked(NUMBERS, "numbers"), first)), INT)
    return at.choose(is_whole, number, out.helper(convert, word, at.constant(operator)))


def _integer(out: Emitter, code: Code, operator: str) -> Code:
    code = numeric_constant(out, code)
    if code.kind == INT:
        return code
    if not code.kind & INT:
        return out.typed(_parsed(out, code, operators.integer_operand, operator), INT)
    return out.typed(out.converted(code, INT, operators.integer_operand, out.at.constant(operator)), INT)


def unary(out: Emitter, operator: str, code: Code) -> Code:
    code = unless_bool(out, code)
    if operator == "~":
        return Code(out.at.unary("~", _integer(out, code, "~").node), INT)
    code = _number(out, code, operator, code)
    if operator == "+":
        return code
    if isinstance(code.constant, int | float):
        return out.constant(-code.constant)
    return Code(out.at.unary("-", code.node), code.kind)


def binary(out: Emitter, operator: str, left: Code, right: Code) -> Code:
    if operator not in ON_NUMBERS:
        left, right = _integer(out, left, operator), _integer(out, right, operator)
        if operator in ("<<", ">>"):
            return Code(_shift(out, operator, left, right), INT)
        return Code(out.at.binary(left.node, operator, right.node), INT)
    left, right = _number(out, left, operator, right), _number(out, right, operator, left)
    kind = left.kind & right.kind & INT | (left.kind | right.kind) & (FLOAT | NAN)
    if operator == "**":
        return Code(_power(out, left, right), kind & NUMBER)
    if operator == "/":
        return _division(out, left, right, kind)
    is_safe = _is_ordinary(left) or _is_ordinary(right) or (operator != "*" and INT in (left.kind, right.kind))
    return Code(out.at.binary(left.node, operator, right.node), kind | NAN if kind & FLOAT and not is_safe else kind)


def _is_ordinary(code: Code) -> bool:
    """Whether it is a constant that cannot make a NaN."""
    return isinstance(code.constant, int | float) and 0 < abs(code.constant) < math.inf


def _once(out: Emitter, code: Code, later: Code | None = None) -> tuple[ast.expr, ast.expr]:
    """What evaluates the operand, and what gives its value again although a `later` one has been evaluated since."""
    stays = code.constant is not None or (code.settled and (later is None or later.settled))
    return out.uses(code if stays else code._replace(probe=None))[:2]


def _power(out: Emitter, left: Code, right: Code) -> ast.expr:
    """`x ** 2 if -1e30 <= x < 1e30 else power(x, 2)`"""
    if not (isinstance(right.constant, int) and 0 < right.constant <= _SMALL_POWER):
        return out.helper(operators.power, proper(out, left).node, proper(out, right).node)
    first, base = _once(out, left)
    is_small = out.is_between(-_SMALL_BASE, first, out.at.constant(_SMALL_BASE))
    return out.at.choose(is_small, out.at.binary(base, "**", right.node), out.helper(operators.power, base, right.node))


def _division(out: Emitter, left: Code, right: Code, kind: int) -> Code:
    """`a // b if a.__class__ is b.__class__ is int else a / b if b else divide(a, b)`, less what is known."""
    at = out.at
    if kind == INT:
        return Code(at.binary(left.node, "//", right.node), INT)
    if _is_ordinary(right) and not kind & INT:
        return Code(at.binary(left.node, "/", right.node), kind)
    (first, dividend), (second, divisor) = _once(out, left, right), _once(out, right)
    whole, fraction = at.binary(dividend, "//", divisor), at.binary(dividend, "/", divisor)
    if _is_ordinary(right):
        return Code(at.choose(out.is_a(first, INT), whole, fraction), kind)
    by_zero = out.helper(operators.divide, dividend, divisor)
    if not kind & INT:
        evaluated = [] if first is dividend else [out.is_set(first)]
        return Code(out.either([*evaluated, second], fraction, by_zero), kind | NAN)
    are_whole = at.all_of(at.has_class(first, at.attribute(second, "__class__")), out.is_a(divisor, INT))
    return Code(at.choose(are_whole, whole, at.choose(divisor, fraction, by_zero)), kind | NAN)


def _shift(out: Emitter, operator: str, left: Code, right: Code) -> ast.expr:
    """`a << b if 0 <= b < 1024 else shift_left(a, b)`"""
    if isinstance(right.constant, int) and 0 <= right.constant < _SMALL_SHIFT:
        return out.at.binary(left.node, operator, right.node)
    (first, value), (second, count) = _once(out, left, right), _once(out, right)
    tests = [] if first is value else [out.is_set(first)]
    tests.append(out.is_between(0, second, out.at.constant(_SMALL_SHIFT)))
    general = operators.shift_left if operator == "<<" else operators.shift_right
    return out.either(tests, out.at.binary(value, operator, count), out.helper(general, value, count))
