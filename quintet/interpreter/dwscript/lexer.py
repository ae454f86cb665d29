"""Turns one source into tokens, as they are asked for."""

import re
from collections.abc import Iterator

from quintet.builtins.common.numbers import INT_MAX, wrap
from quintet.interpreter.dwscript.dialect import Dialect
from quintet.interpreter.frame.scanning import Token, stray_character
from quintet.interpreter.frame.source import Source

# Other words of the language, such as `virtual` or `step`, are names wherever they have no special meaning.
RESERVED = frozenset(
    "and array as begin case class const constructor destructor div do downto else end except finalization finally for"
    " function if implementation implements implies in inherited initialization interface is lambda mod nil not of"
    " operator or procedure property raise record repeat resourcestring sar shl shr then to try type until uses var"
    " while xor".split()
)
NAME = r"[^\W\d]\w*"
NUMBER = r"(?:\$|0[xX])[0-9a-fA-F_]+|(?:%|0[bB])[01_]+|[0-9][0-9_]*(?:\.(?![.A-Za-z_])[0-9_]*)?(?:[eE][-+]?[0-9]+)?"
OPERATOR = r":=|[-+*/^%@|]=|===|==|!=|<>|<=|>=|<<|>>|=>|\?\?|\.\.|[-+*/=<>@^.:]"
_TOKEN = (
    rf"(?:\s+|//.*)*+"
    rf"(?:(?P<name>&?{NAME})|(?P<number>{NUMBER}|&[0-7]+)|(?P<directive>\{{\$[^}}]*\}})|(?P<comment>\{{|\(\*|/\*)"
    rf"|(?P<symbol>\*\*|><|{OPERATOR}|[;,()\[\]])|(?P<string>['\"#])|(?P<other>.)|\Z)"
)
_COMMENT_ENDS = {"{": "}", "(*": "*)", "/*": "*/"}
_CLASSIC_RESERVED = RESERVED - {"implements", "implies", "lambda", "sar"}
_FIRST_RESERVED = _CLASSIC_RESERVED - set("as class except finally is operator property raise try".split())
# Compiled on first use, as a script may have no string and no directive.
_PIECE = (
    r"""(?m)'''[ \t]*\n(?P<block>(?s:.*?))(?:^(?P<margin>[ \t]*)'''|\Z)|'(?P<single>(?:[^'\n]|'')*+)'"""
    r"""|"(?P<double>(?:[^"]|"")*+)"|\#'(?P<raw>(?:[^']|'')*+)'|\#"(?P<raw_double>(?:[^"]|"")*+)\""""
    r"""|\#\$(?P<hex>[0-9a-fA-F]+)|\#(?P<code>[0-9]+)"""
)
_DIRECTIVE = r"\{\$[^}]*\}"


class Lexer:
    """A name's `value` is its lower-case form. Offsets are counted from `base`."""

    def __init__(
        self, source: Source, base: int, dialect: Dialect, start: int | None = None, stop: int | None = None
    ) -> None:
        self.dialect = dialect
        self.source = source
        self.base = base
        self.position = source.start if start is None else start
        self.stop = len(source.text) if stop is None else stop

    def __iter__(self) -> Iterator[Token]:
        source, base = self.source, self.base
        pattern, reserved = re.compile(_TOKEN), _CLASSIC_RESERVED if self.dialect.classic else RESERVED
        reserved = _FIRST_RESERVED if self.dialect.predates_objects else reserved
        while (match := pattern.match(source.text, self.position, self.stop)) and (kind := match.lastgroup):
            text, start, self.position = match[kind], match.start(kind), match.end()
            if kind == "name":
                key = text.lower()
                yield Token(key if key in reserved else kind, text.lstrip("&"), base + start, key.lstrip("&"))
            elif kind == "symbol":
                yield Token(text, text, base + start)
            elif kind == "number":
                yield Token("literal", text, base + start, self._number(text, start))
            elif kind == "string":
                value = self._string(start)
                yield Token("literal", source.text[start : self.position], base + start, value)
            elif kind == "directive":
                yield Token(kind, text, base + start)
            elif kind == "comment":
                self._skip_comment(text, start)
            else:
                raise stray_character(source, start)

    def _skip_comment(self, opening: str, start: int) -> None:
        text, closing = self.source.text, _COMMENT_ENDS[opening]
        end = text.find(closing, self.position, self.stop)
        if end < 0:
            raise self.source.unfinished(start, "this comment or directive never ends")
        may_nest = self.dialect.classic and self.dialect.mode not in ("delphi", "tp")
        if may_nest and opening in text[self.position : end]:
            # Free Pascal nests comments and its elders do not, so they nest here if that brings them to an end.
            depth = 0
            for mark in re.compile(f"{re.escape(opening)}|{re.escape(closing)}").finditer(text, start, self.stop):
                depth += 1 if mark[0] == opening else -1
                if not depth:
                    end = mark.start()
                    break
        self.position = end + len(closing)

    def next_directive(self) -> Token | None:
        """Skip text that conditional compilation leaves out."""
        match = re.compile(_DIRECTIVE).search(self.source.text, self.position)
        self.position = match.end() if match else self.stop
        return Token("directive", match[0], self.base + match.start()) if match else None

    def _number(self, text: str, start: int) -> int | float:
        digits = text.replace("_", "").lower()
        for prefix, base in (("$", 16), ("0x", 16), ("%", 2), ("0b", 2), ("&", 8)):
            if digits.startswith(prefix):
                if digits == prefix or (value := int(digits[len(prefix) :], base)).bit_length() > 64:
                    raise self.source.error(start, f"'{text[:40]}' is not a 64-bit integer")
                return wrap(value)
        whole = digits.lstrip("0") or "0"
        largest = 2 * INT_MAX + 1 if self.dialect.classic else INT_MAX
        return int(whole) if digits.isdigit() and len(whole) <= 20 and int(whole) <= largest else float(digits)

    def _string(self, start: int) -> str:
        """Quoted pieces and character codes that touch are one string."""
        source, pieces = self.source, []
        self.position = start
        while source.text.startswith(("'", '"', "#"), self.position, self.stop):
            match = re.compile(_PIECE).match(source.text, self.position, self.stop)
            if not match:
                if source.text.startswith(('"', "#'", '#"'), self.position):
                    raise source.unfinished(self.position, "this string never ends")
                if source.text[self.position] == "#":
                    raise source.error(self.position, "expected a character code after '#'")
                raise source.error(self.position, "this string does not end on its line")
            pieces.append(self._piece(match))
            self.position = match.end()
        text = "".join(pieces)
        return text if text.isascii() else text.encode("utf-16", "surrogatepass").decode("utf-16", "surrogatepass")

    def _piece(self, match: re.Match[str]) -> str:
        kind = match.lastgroup or ""
        text = match[kind]
        if kind == "block":
            raise self.source.unfinished(match.start(), "this string never ends")
        if kind == "margin":
            return "\n".join(line.removeprefix(text) for line in match["block"].split("\n")[:-1])
        if kind in ("hex", "code"):
            code = int(text.lstrip("0")[:9] or "0", 16 if kind == "hex" else 10)
            if code > 0x10FFFF:
                raise self.source.error(match.start(), f"no character has the code {match[0][:20]}")
            self.dialect.has_byte_codes |= 128 <= code < 256
            return chr(code)
        quote = match[0][-1]
        text = text.replace(quote * 2, quote)
        return _without_margin(text) if kind.startswith("raw") else text


def _without_margin(text: str) -> str:
    lines = text.split("\n")
    if len(lines) > 1 and not lines[0].strip():
        del lines[0]
    margin = min((len(line) - len(line.lstrip(" \t")) for line in lines if line.strip()), default=0)
    return "\n".join(line[margin:] for line in lines)
