"""`TComplex`"""

import math
from collections.abc import Callable

from quintet.builtins.common.numbers import divide
from quintet.builtins.dwscript.library_classes import Class, PlainRecord
from quintet.builtins.registry.declarations import Topic


class Complex(PlainRecord):
    re: float
    im: float


functions = Topic("Complex numbers", setup="var z := Complex(3, 4);")
record = Class("TComplex", Complex, setup=functions.setup)
record.fields = {"Re": "Float", "Im": "Float"}
record.operators = {"+": "Add", "-": "Sub", "*": "Mult", "/": "Div", "negative": "Negate"}
TOPICS = (functions, record)


def _text(z: Complex) -> str:
    return f"{z.re + 0.0:.2f}" + (f" {'-' if z.im < 0 else '+'} {abs(z.im):.2f}i" if z.im else "")


def _product(a: Complex, b: Complex) -> Complex:
    return Complex(a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re)


def _quotient(a: Complex, b: Complex) -> Complex:
    top, bottom = _product(a, Complex(b.re, -b.im)), b.re * b.re + b.im * b.im
    return Complex(divide(top.re, bottom), divide(top.im, bottom))


def _declare(
    function: str, method: str, summary: str, result: str, action: Callable[..., object], gives: str = "TComplex"
) -> None:
    is_binary = action.__code__.co_argcount == 2
    other, argument = ("b: TComplex", "z") if is_binary else ("", "")
    functions(
        f"{function}(a: TComplex{', ' * is_binary}{other}) -> {gives}",
        summary,
        f"{function}(z{', z' * is_binary})",
        result,
    )(action)
    record(f"{method}({other}) -> {gives}", summary, f"z.{method}({argument})", result)(action)


functions(
    "Complex(re: Float, im: Float) -> TComplex", "A complex number.", "Complex(1, 2) * z", "(Re: -5.0; Im: 10.0)"
)(Complex)
_declare("ComplexToStr", "ToString", "As text, with two decimals.", "'3.00 + 4.00i'", _text, "String")
_declare("Abs", "Abs", "The magnitude.", "5.0", lambda z: math.hypot(z.re, z.im), "Float")
_declare("ComplexNeg", "Negate", "The opposite.", "(Re: -3.0; Im: -4.0)", lambda z: Complex(-z.re, -z.im))
_declare("ComplexConjugate", "Conjugate", "The conjugate.", "(Re: 3.0; Im: -4.0)", lambda z: Complex(z.re, -z.im))
_declare("ComplexAdd", "Add", "The sum.", "(Re: 6.0; Im: 8.0)", lambda a, b: Complex(a.re + b.re, a.im + b.im))
_declare("ComplexSub", "Sub", "The difference.", "(Re: 0.0; Im: 0.0)", lambda a, b: Complex(a.re - b.re, a.im - b.im))
_declare("ComplexMult", "Mult", "The product.", "(Re: -7.0; Im: 24.0)", _product)
_declare("ComplexDiv", "Div", "The quotient.", "(Re: 1.0; Im: 0.0)", _quotient)
