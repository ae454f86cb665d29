"""Works out expressions of nothing but numbers and operators, such as a program makes with `expr "$a $operator $b"`.

Each is new, but its shape seldom is. So the shape is parsed once, with gaps for the numbers.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.values import NUMBERS, Number, Value, truth
from quintet.errors import CompileError, QuintetError
from quintet.interpreter.tcl.expression_parser import expression_in
from quintet.interpreter.tcl.parser import compiled
from quintet.interpreter.tcl.syntax import Literal, Operation, Term, Variable

_LONGEST = 200  # characters
_MARKS = frozenset(" -+*/%()<>=!&|^~")
_NUMBER, _MAY_CALL = r"([0-9]+(?:\.[0-9]+)?)", r"[$\[]|[\w:]\s*\("
_Formula = Callable[[Sequence[Number]], Value]


def calculate(interp: Interp, expression: str) -> Value:
    """Any expression that compiled code has put together, which may be provisional."""
    value = work_out(expression)
    if value is not None:
        return value
    if compiled(_MAY_CALL).search(expression):
        return interp.with_frames(interp.calculate, expression)
    return interp.calculate(expression)


def work_out(expression: str) -> Value | None:
    """None for any other expression, or one that fails: the general way then words the error."""
    if len(expression) > _LONGEST:
        return _long_sum(expression)
    parts = compiled(_NUMBER).split(expression)
    formula = _of_shape(*parts[::2])
    if formula is None:
        return None
    try:
        return formula([float(digits) if "." in digits else int(digits) for digits in parts[1::2]])
    except (QuintetError, ArithmeticError):
        return None


def _long_sum(expression: str) -> Number | None:
    """What `expr [join $numbers +]` is given. Its terms are added in order, which decides the rounding."""
    total: Number = 0
    try:
        for position, term in enumerate(expression.split("+")):
            number = NUMBERS[term]
            if number is None:
                return None
            total = total + number if position else number
    except OverflowError:
        return None
    return total if total == total else None


@lru_cache(maxsize=1024)
def _of_shape(*between: str) -> _Formula | None:
    if not _MARKS.issuperset("".join(between)):
        return None
    spelled = between[0] + "".join(f"${{{place}}}{marks}" for place, marks in enumerate(between[1:]))
    try:
        return _formula(expression_in(Literal(spelled)).root)
    except CompileError:
        return None


def _formula(term: Term) -> _Formula:
    if isinstance(term, Variable):
        place = int(term.name)
        return lambda numbers: numbers[place]
    assert isinstance(term, Operation)
    operator, (first, *others) = term.operator, map(_formula, term.operands)
    if not others:
        unary = operators.UNARY[operator]
        return lambda numbers: unary(first(numbers))
    (second,) = others
    if operator in ("&&", "||"):
        decisive = operator == "||"
        return lambda numbers: int(decisive if truth(first(numbers)) == decisive else truth(second(numbers)))
    if operator in operators.TESTS:
        test = operators.TESTS[operator]
        return lambda numbers: int(test(first(numbers), second(numbers)))
    binary = operators.ARITHMETIC[operator]
    return lambda numbers: binary(first(numbers), second(numbers))
