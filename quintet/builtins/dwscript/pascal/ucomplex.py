"""The unit ucomplex."""

import cmath
import operator
from collections.abc import Callable
from functools import partial
from typing import Any

from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.pascal import classic, reals
from quintet.builtins.dwscript.values import PascalError


class Complex(PlainRecord):
    re: float
    im: float


unit = Members("ucomplex", setup="uses ucomplex; var z := CInit(3, 4);")
record = Class("Complex", Complex)
record.fields = {"re": "Float", "im": "Float"}
TOPICS = (unit, record)


def _applied(function: Callable[..., Any], *operands: Complex) -> Any:
    try:
        result = function(*(complex(z.re, z.im) for z in operands))
    except (ArithmeticError, ValueError):
        raise PascalError("EInvalidOp", "Invalid floating point operation") from None
    return Complex(result.real, result.imag) if isinstance(result, complex) else result


def _power(base: complex, exponent: complex) -> complex:
    return cmath.exp(exponent * cmath.log(base))


def _shown(call: str) -> str:
    return classic(f"CStr({call}, 0, 2)")


unit("CInit(re: Float, im: Float) -> Complex", "A complex number.", _shown("CInit(1, -2)"), "1.00-2.00i")(Complex)
unit("i() -> Complex", "The imaginary unit.", _shown("i * i"), "-1.00")(partial(Complex, 0.0, 1.0))
unit("_0() -> Complex", "Zero.", _shown("_0"), "0.00")(partial(Complex, 0.0, 0.0))
unit("CMod(z: Complex) -> Float", "The magnitude.", classic("CMod(z):0:1"), "5.0")(partial(_applied, abs))
unit("CArg(z: Complex) -> Float", "The angle.", classic("CArg(i):0:2"), "1.57")(partial(_applied, cmath.phase))
unit(
    "CSameValue(a: Complex, b: Complex) -> Boolean", "Whether they hardly differ.", classic("CSameValue(z, z)"), "TRUE"
)(partial(_applied, partial(cmath.isclose, rel_tol=1e-12, abs_tol=1e-12)))
for _name, _summary, _result, _function in (
    ("Cong", "conjugate", "3.00-4.00i", complex.conjugate),
    ("CInv", "inverse", "0.12-0.16i", lambda z: 1 / z),
    ("CSqr", "square", "-7.00+24.00i", lambda z: z * z),
    ("CSqrt", "square root", "2.00+1.00i", cmath.sqrt),
    ("CExp", "exponential", "-13.13-15.20i", cmath.exp),
    ("CLn", "logarithm", "1.61+0.93i", cmath.log),
    ("CSin", "sine", "3.85-27.02i", cmath.sin),
    ("CCos", "cosine", "-27.03-3.85i", cmath.cos),
    ("CTg", "tangent", "-0.00+1.00i", cmath.tan),
):
    unit(f"{_name}(z: Complex) -> Complex", f"The {_summary}.", _shown(f"{_name}(z)"), _result)(
        partial(_applied, _function)
    )


@unit(
    "CStr(z: Complex, width?: Integer, decimals?: Integer) -> String",
    "As text, with each part laid out as `Write` does.",
    _shown("z"),
    "3.00+4.00i",
)
def as_text(z: Complex, width: int | None = None, decimals: int | None = None) -> str:
    real, imaginary = (reals.real_text(part, reals.DOUBLE_STYLE, width, decimals) for part in (z.re, z.im))
    return f"{real}{'+' * (z.im > 0)}{imaginary.lstrip()}i" if z.im else real


# No program can name an operator, so these are in no list of topics.
_operators = Members("Operators of ucomplex")


def _declare_operator(symbol: str, heading: str, function: Callable[..., object]) -> None:
    _operators(f"operator{heading}", "", "", "")(function)
    unit.global_operators.setdefault(symbol, []).append(_operators.builtins[-1])


_declare_operator("implicit", "(x: Float) -> Complex", lambda x: Complex(x, 0.0))
_declare_operator("-", "(z: Complex) -> Complex", partial(_applied, operator.neg))
_declare_operator("=", "(a: Complex, b: Complex) -> Boolean", partial(_applied, operator.eq))
for _symbol, _operation in (
    ("+", operator.add),
    ("-", operator.sub),
    ("*", operator.mul),
    ("/", operator.truediv),
    ("**", _power),
):
    _declare_operator(_symbol, "(a: Complex, b: Complex) -> Complex", partial(_applied, _operation))
