"""BigInteger, an integer of any size."""

import math
from typing import Any

from quintet.builtins.common.numbers import wrap
from quintet.builtins.dwscript import maths
from quintet.builtins.dwscript.conversions import from_base
from quintet.builtins.dwscript.operators import MAX_BITS, big_product, big_quotient, big_remainder, big_to_float
from quintet.builtins.dwscript.text import sign_of
from quintet.builtins.dwscript.text_numbers import check_base, integer_text
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import check_size

big = Topic("Big integers", setup="var b := BigInteger(12);")
TOPICS = (big,)


@big(
    "StringToBigInteger(s: String, base?: Integer) -> BigInteger",
    "Reads a big integer.",
    "'ff'.ToBigInteger(16)",
    "255",
)
def parse(text: str, base: int = 10) -> int:
    check_base(base, "string to integer")
    value = from_base(text.strip(), base) if text.strip("- ") else 0
    if value is None:
        raise RunError(f'"{text}" is not a valid big integer')
    return value


big("BigIntegerToString(b: BigInteger, base?: Integer) -> String", "Its digits.", "b.ToString(2)", "'1100'")(
    integer_text
)
big("HexToBigInteger(s: String) -> BigInteger", "Reads hexadecimal digits.", "HexToBigInteger('10')", "16")(
    lambda text: parse(text, 16)
)
big("BigIntegerToHex(b: BigInteger) -> String", "In hexadecimal.", "b.ToHex", "'c'")(lambda value: f"{value:x}")
big("BigIntegerToInteger(b: BigInteger) -> Integer", "The low 64 bits.", "b.ToInteger", "12")(wrap)
big("BigIntegerToFloat(b: BigInteger) -> Float", "The nearest float.", "b.ToFloat", "12.0")(big_to_float)


@big(
    "BigIntegerToBlobParameter(b: BigInteger) -> Variant",
    "Its bytes, highest first, after a byte 255 if negative.",
    "b.ToBlobParameter",
    "#12",
)
def to_blob(value: int) -> str:
    data = abs(value).to_bytes((value.bit_length() + 7) // 8).decode("latin-1")
    if value < 0:
        return "\xff" + data
    return "\0" + data if data.startswith("\xff") else data


@big("BlobFieldToBigInteger(bytes: String) -> BigInteger", "The reverse of that.", "BlobFieldToBigInteger(#1#0)", "256")
def from_blob(data: str) -> int:
    magnitude = int.from_bytes(data.removeprefix("\xff").encode("latin-1", "replace"))
    return -magnitude if data.startswith("\xff") else magnitude


big("Abs(b: BigInteger) -> BigInteger", "The magnitude.", "Abs(-b)", "12")(abs)
big("Sqr(b: BigInteger) -> BigInteger", "The square.", "Sqr(b)", "144")(lambda value: big_product(value, value))
big("Sign(b: BigInteger) -> Integer", "-1, 0 or 1.", "b.Sign", "1")(lambda value: sign_of(value, 0))
big("Odd(b: BigInteger) -> Boolean", "Whether it is odd.", "b.IsOdd", "False")(lambda value: value & 1 == 1)
big("Even(b: BigInteger) -> Boolean", "Whether it is even.", "b.IsEven", "True")(lambda value: value & 1 == 0)
big("Min(a: BigInteger, b: BigInteger) -> BigInteger", "The lesser.", "Min(b, 5)", "5")(min)
big("Max(a: BigInteger, b: BigInteger) -> BigInteger", "The greater.", "Max(b, 5)", "12")(max)
big("Gcd(a: BigInteger, b: BigInteger) -> BigInteger", "The greatest common divisor.", "Gcd(b, 18)", "6")(math.gcd)
big("Lcm(a: BigInteger, b: BigInteger) -> BigInteger", "The least common multiple.", "Lcm(b, 18)", "36")(math.lcm)
big(
    "IsPrime(b: BigInteger, rounds?: Integer) -> Boolean",
    "Whether it passes twelve Miller-Rabin rounds.",
    "b.IsPrime",
    "False",
)(lambda value, rounds=0: maths.is_prime(value))
big("BitLength(b: BigInteger) -> Integer", "The number of bits in its magnitude.", "b.BitLength", "4")(int.bit_length)
big("PopCount(b: BigInteger) -> Integer", "The number of set bits.", "b.PopCount", "2")(int.bit_count)
big("TestBit(b: BigInteger, bit: Integer) -> Boolean", "Whether a bit is set.", "b.TestBit(2)", "True")(
    lambda value, bit: bit >= 0 and value >> bit & 1 == 1
)


@big("SetBit(var b: BigInteger, bit: Integer, on?: Boolean)", "Sets or clears a bit.", "b.SetBit(0); b", "13")
def set_bit(holder: Any, key: object, bit: int, on: bool = True) -> None:
    if not 0 <= bit <= MAX_BITS:
        raise RunError(f"bit {bit} is outside 0..{MAX_BITS}")
    holder[key] = holder[key] | 1 << bit if on else holder[key] & ~(1 << bit)


big("ClearBit(var b: BigInteger, bit: Integer)", "Clears a bit.", "b.ClearBit(2); b", "8")(
    lambda holder, key, bit: set_bit(holder, key, bit, False)
)


@big("IntPower(b: BigInteger, exponent: Integer) -> BigInteger", "A power.", "b.Power(20)", "3833759992447475122176")
def power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise RunError("a big integer has no negative powers")
    check_size((abs(base) - 1).bit_length() * exponent * (base != 0), "the number of bits", MAX_BITS)
    return int(base**exponent)


@big(
    "DivMod(a: BigInteger, b: BigInteger, var quotient: BigInteger, var remainder: BigInteger)",
    "`div` and `mod` at once.",
    "var q, r: BigInteger; DivMod(b, 5, q, r); [q, r]",
    "[2, 2]",
)
def div_mod(left: int, right: int, *places: Any) -> None:
    maths.store(places, big_quotient(left, right), big_remainder(left, right))


@big(
    "ModPow(b: BigInteger, exponent: BigInteger, modulus: BigInteger) -> BigInteger",
    "A power modulo a number; 0 where a negative power has no answer.",
    "b.ModPow(2, 7)",
    "4",
)
def modular_power(base: int, exponent: int, modulus: int) -> int:
    if not modulus:
        raise RunError("Division by zero")
    return pow(base, exponent, abs(modulus)) if exponent >= 0 or math.gcd(base, modulus) == 1 else 0


big(
    "ModInv(b: BigInteger, modulus: BigInteger) -> BigInteger", "The inverse modulo a number, or 0.", "b.ModInv(7)", "3"
)(lambda value, modulus: modular_power(value, -1, modulus))


@big("BigFactorial(n: Integer) -> BigInteger", "The product of 1 to n.", "BigFactorial(21)", "51090942171709440000")
def factorial(n: int) -> int:
    check_size(n * n.bit_length(), "the number of bits", MAX_BITS // 4)
    return math.factorial(max(n, 0))


@big(
    "Jacobi(a: BigInteger, n: BigInteger) -> Integer", "The Jacobi symbol, for an odd positive n.", "Jacobi(b, 7)", "-1"
)
def jacobi(a: int, n: int) -> int:
    if n <= 0 or n % 2 == 0:
        raise RunError("the Jacobi symbol needs an odd positive number")
    a, result = a % n, 1
    while a:
        if a % 2 == 0:
            a, result = a // 2, -result if n % 8 in (3, 5) else result
        else:
            a, n, result = n % a, a, -result if a % 4 == n % 4 == 3 else result
    return result if n == 1 else 0


@big(
    "RandomBigInteger(limit: BigInteger) -> BigInteger",
    "A random number from 0 up to a limit.",
    "RandomBigInteger(1)",
    "0",
    contextual=True,
)
def random_below(host: Host, limit: int) -> int:
    words = [int(maths.random(host) * (1 << 32)).to_bytes(4) for _ in range(limit.bit_length() // 32 + 3)]
    return int.from_bytes(b"".join(words)) % limit if limit > 0 else 0
