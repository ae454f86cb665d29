"""The string functions. Positions count from 1."""

from quintet.builtins.bazzbasic.arrays import Array, refill
from quintet.builtins.bazzbasic.values import (
    Value,
    from_units,
    from_utf8,
    number_text,
    to_integer,
    to_number,
    to_text,
    to_units,
    to_utf8,
)
from quintet.builtins.common import letters
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import MAX_ITEMS, check_size

_ALPHANUMERIC = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789"

topic = Topic("Strings")

topic(
    "LEN(text: string) -> integer",
    "The length of a string; LEN(array$()) is the number of elements.",
    'LEN("piano")',
    "5",
    concept="length",
)(len)
topic("UCASE(text: string) -> string", "In upper case.", 'UCASE("Forte")', '"FORTE"', concept="upper")(letters.upper)
topic("LCASE(text: string) -> string", "In lower case.", 'LCASE("Forte")', '"forte"', concept="lower")(letters.lower)
topic("TRIM(text: string) -> string", "Without blanks at either end.", 'TRIM(" a ")', '"a"', concept="trim")(str.strip)
topic("LTRIM(text: string) -> string", "Without leading blanks.", 'LTRIM(" a ")', '"a "', concept="trim_left")(
    str.lstrip
)
topic("RTRIM(text: string) -> string", "Without trailing blanks.", 'RTRIM(" a ")', '" a"', concept="trim_right")(
    str.rstrip
)
topic("STR(n: number) -> string", "A number as a string.", "STR(1 / 4)", '"0.25"', concept="to_string")(number_text)
topic(
    "VAL(text) -> number",
    "The number that the whole string spells, or 0.",
    'VAL("1,200.5") + VAL("7 dwarfs")',
    "1200.5",
    concept="to_float",
)(to_number)


@topic("LEFT(text: string, count: integer) -> string", "The first characters.", 'LEFT("quintet", 4)', '"quin"')
def left(text: str, count: int) -> str:
    return text[:count] if count > 0 else ""


@topic("RIGHT(text: string, count: integer) -> string", "The last characters.", 'RIGHT("quintet", 3)', '"tet"')
def right(text: str, count: int) -> str:
    return text[-count:] if count > 0 else ""


@topic(
    "MID(text: string, start: integer, count?: integer) -> string",
    "The characters from a position on; empty if that lies outside the string.",
    'MID("quintet", 3, 3)',
    '"int"',
    concept="substring",
)
def middle(text: str, start: int, count: int | None = None) -> str:
    if count is not None and count < 0:
        raise RunError(f"MID cannot take a negative number of characters: {count}")
    return text[start - 1 : None if count is None else start - 1 + count] if start > 0 else ""


@topic(
    "INSTR(text, wanted, match_case?) -> integer",
    "The position of a substring, or 0. INSTR(start, text, wanted) searches from a position.",
    'PRINT INSTR("banana", "an"); INSTR(3, "banana", "an"); INSTR("banana", "NA", FALSE)',
    "243",
    concept="find",
)
def position_of(first: Value, second: Value, third: Value = 1.0) -> int:
    if isinstance(third, str):
        return to_text(second).find(third, max(to_integer(first) - 1, 0)) + 1
    if third:
        return to_text(first).find(to_text(second)) + 1
    return letters.upper(to_text(first)).find(letters.upper(to_text(second))) + 1


@topic(
    "REPLACE(text: string, old: string, new: string) -> string",
    "With every occurrence replaced. Case matters.",
    'REPLACE("do re do", "do", "mi")',
    '"mi re mi"',
    concept="replace",
)
def replace(text: str, old: str, new: str) -> str:
    if not old:
        raise RunError("REPLACE cannot look for an empty string")
    return letters.replace(text, old, new)


@topic(
    "SPLIT(var pieces: array, text: string, separator: string) -> integer",
    "Replaces a declared array's elements with the pieces, from index 0, and gives their number.",
    'DIM note$ : PRINT SPLIT(note$, "do,re,mi", ","); " "; note$(2)',
    "3 mi",
    concept="split",
)
def split(pieces: Array | list[Value], text: str, separator: str) -> int:
    if len(text) > MAX_ITEMS and separator:
        check_size(text.count(separator), "the result of SPLIT", MAX_ITEMS)
    found = text.split(separator) if separator else [text]
    if isinstance(pieces, list):
        pieces[:] = found
    else:
        refill(pieces, enumerate(found))
    return len(found)


@topic(
    "REPEAT(text: string, count: integer) -> string",
    "The string several times over.",
    'REPEAT("la", 3)',
    '"lalala"',
    concept="repeat",
)
def repeat(text: str, count: int) -> str:
    check_size(len(text) * count, "the result of REPEAT")
    return text * count


@topic("INVERT(text: string) -> string", "The string backwards.", 'INVERT("drum")', '"murd"', concept="reverse")
def invert(text: str) -> str:
    return to_units(from_units(text)[::-1])


@topic(
    "ASC(text: string) -> integer",
    "The code of the first character; 0 for an empty string.",
    'ASC("A")',
    "65",
    concept="char_code",
)
def code_of(text: str) -> int:
    return ord(text[0]) if text else 0


@topic("CHR(code: integer) -> string", "The character with this code.", "CHR(66)", '"B"', concept="from_char_code")
def character(code: int) -> str:
    if 0 <= code <= 0xFFFF:
        return chr(code)
    if not 0 <= code <= 0x10FFFF:
        raise RunError(f"CHR needs a code from 0 to 1114111, not {code}")
    return to_units(chr(code))


@topic("SRAND(length: integer) -> string", "Random letters and digits.", "LEN(SRAND(8))", "8")
def random_text(length: int) -> str:
    from random import choices

    if length < 0:
        raise RunError(f"SRAND cannot make a negative number of characters: {length}")
    check_size(length, "the result of SRAND", MAX_ITEMS)
    return "".join(choices(_ALPHANUMERIC, k=length))


@topic(
    "SHA256(text: string) -> string",
    "The SHA-256 hash of the UTF-8 text, as 64 hexadecimal digits.",
    'LEFT(SHA256(""), 8)',
    '"e3b0c442"',
    concept="sha256",
)
def sha256(text: str) -> str:
    import hashlib

    return hashlib.sha256(to_utf8(text)).hexdigest()


@topic(
    "BASE64ENCODE(text: string) -> string",
    "The UTF-8 text in Base64.",
    'BASE64ENCODE("tuba")',
    '"dHViYQ=="',
    concept="base64_encode",
)
def base64_encode(text: str) -> str:
    from base64 import b64encode

    return b64encode(to_utf8(text)).decode()


@topic(
    "BASE64DECODE(encoded: string) -> string",
    "The text that Base64 stands for. Blanks are ignored.",
    'BASE64DECODE("dHViYQ==")',
    '"tuba"',
    concept="base64_decode",
)
def base64_decode(encoded: str) -> str:
    from base64 import b64decode

    try:
        return from_utf8(b64decode("".join(encoded.split()), validate=True))
    except ValueError:
        raise RunError("BASE64DECODE was given text that is not valid Base64") from None
