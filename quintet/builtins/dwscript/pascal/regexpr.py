"""The unit RegExpr. Its patterns are Perl's, which Python reads nearly as they are."""

import re
import warnings
from collections.abc import Iterator
from functools import partial
from typing import Any

from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.values import Instance, PascalError
from quintet.limits import check_size

_MODIFIERS = {"I": re.IGNORECASE, "M": re.MULTILINE, "S": re.DOTALL, "X": re.VERBOSE}
_PIECE = r"(?s)\\x\{[0-9a-fA-F]{1,4}\}|\\.|\[\^?\]?(?:\\.|[^]\\])*\]|\$"
_IN_TEMPLATE = r"(?s)\$(?:(&|[0-9]{1,4})|\{([0-9]{1,4})\})|\\(.)"
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


def _translated(piece: re.Match[str], *, is_multiline: bool) -> str:
    if piece[0] == "$":
        return "$" if is_multiline else r"\Z"
    return re.sub(r"\\x\{([0-9a-fA-F]{1,4})\}", lambda code: f"\\u{code[1]:0>4}", piece[0])


class Expression(Instance):
    def __init__(self) -> None:
        self.pattern = self.subject = ""
        self.flags = re.DOTALL | re.ASCII
        self.found: re.Match[str] | None = None

    def start(self, pattern: str = "") -> "Expression":
        self.pattern = pattern
        return self

    def compiled(self) -> re.Pattern[str]:
        is_multiline = bool(self.flags & re.MULTILINE or re.search(r"\(\?[a-z]*m", self.pattern))
        try:
            with warnings.catch_warnings(action="ignore"):
                return re.compile(
                    re.sub(_PIECE, partial(_translated, is_multiline=is_multiline), self.pattern), self.flags
                )
        except (re.error, OverflowError) as error:
            raise PascalError("ERegExpr", f"TRegExpr compile: {error}") from None

    def modify(self, is_on: bool, *, flag: re.RegexFlag) -> None:
        self.flags = self.flags | flag if is_on else self.flags & ~flag

    def search_from(self, position: int = 1) -> bool:
        is_inside = 0 < position <= len(self.subject) + 1 and self.subject
        self.found = self.compiled().search(self.subject, position - 1) if is_inside else None
        return bool(self.found)

    def search(self, subject: str) -> bool:
        self.subject = subject
        return self.search_from()

    def search_on(self) -> bool:
        if not self.found:
            raise PascalError("ERegExpr", "TRegExpr exec: ExecNext without Exec(Pos)")
        return self.search_from(self.found.end() + 1 + (not self.found[0]))

    def span(self, group: int) -> tuple[int, int] | None:
        found = self.found
        return found.span(group) if found and 0 <= group <= found.re.groups and found[group] is not None else None

    def group(self, number: int) -> str:
        return self.subject[slice(*span)] if (span := self.span(number)) else ""

    def last_group(self) -> int:
        return max(n for n in range(self.found.re.groups + 1) if self.span(n)) if self.found else -1

    def substitute(self, template: str) -> str:
        def part(mark: re.Match[str]) -> str:
            if mark[3]:
                return _ESCAPES.get(mark[3], mark[3])
            return self.group(int((mark[1] or mark[2]).replace("&", "0")))

        check_size(len(template) * len(self.group(0)) // 2, "the string")
        return re.sub(_IN_TEMPLATE, part, template)

    def between(self, subject: str) -> Iterator[str]:
        """The text before each match while that is the current one, and then the rest."""
        position, is_found = 0, self.search(subject)
        while is_found and self.found:
            yield subject[position : self.found.start()]
            position, is_found = self.found.end(), self.search_on()
        yield subject[position:]

    def replace(self, subject: str, new: str, substitutes: bool = False) -> str:
        pieces, size = [], 0
        for before in self.between(subject):
            pieces.append(before + ("" if not self.found else self.substitute(new) if substitutes else new))
            check_size(size := size + len(pieces[-1]), "the string")
        return "".join(pieces)

    def split(self, subject: str, parts: Any) -> None:
        parts.add_all(list(self.between(subject)))


regex = Class("TRegExpr", Expression, setup=r"var r := TRegExpr.Create('(\w)(\d+)'); r.Exec('a1 b22');")
unit = Members("RegExpr")
TOPICS = (regex, unit)

regex("Create(pattern?: String)", "Makes one.", "TRegExpr.Create('a+').Expression", "'a+'")(Expression.start)
regex.attribute(("Expression() -> String", "The pattern.", "r.Expression := 'b'; r.Exec('a')", "False"), "pattern")
regex.attribute(("InputString() -> String", "The text that is searched.", "r.InputString", "'a1 b22'"), "subject")
for _letter, _flag in _MODIFIERS.items():
    regex.property(
        (f"Modifier{_letter}() -> Boolean", f"As `(?{_letter.lower()})`.", f"r.Modifier{_letter}", str(_letter == "S")),
        partial(lambda flag, own: bool(own.flags & flag), _flag),
        partial(Expression.modify, flag=_flag),
    )
regex("Exec(s: String) -> Boolean", "Finds the first match.", "r.Exec('x')", "False")(Expression.search)
regex(
    "ExecPos(position?: Integer) -> Boolean",
    "Finds one from a position on.",
    "r.ExecPos(2); r.Match[0]",
    "'b22'",
    aliases=("Exec",),
)(Expression.search_from)
regex("ExecNext() -> Boolean", "Finds the next.", "r.ExecNext; r.Match[2]", "'22'")(Expression.search_on)
regex.property(
    ("Match(group: Integer) -> String", "A group; 0 is the whole.", "r.Match[1]", "'a'"), Expression.group, None
)
regex.property(
    ("MatchPos(group: Integer) -> Integer", "Its position, or -1.", "r.MatchPos[2]", "2"),
    lambda own, group: span[0] + 1 if (span := own.span(group)) else -1,
    None,
)
regex.property(
    ("MatchLen(group: Integer) -> Integer", "Its length, or -1.", "r.MatchLen[0]", "2"),
    lambda own, group: span[1] - span[0] if (span := own.span(group)) else -1,
    None,
)
regex("SubExprMatchCount() -> Integer", "The last group that matched, or -1.", "r.SubExprMatchCount", "2")(
    Expression.last_group
)
regex("Substitute(template: String) -> String", "Fills in `$1` and `$&`.", "r.Substitute('$2$1')", "'1a'")(
    Expression.substitute
)
regex(
    "Replace(s: String, new: String, substitutes?: Boolean) -> String",
    "Replaces every match.",
    "r.Replace('a1 b2', '$1', True)",
    "'a b'",
)(Expression.replace)
regex(
    "Split(s: String, parts: TStrings)",
    "Adds the parts between matches to a list.",
    "var parts := TStringList.Create; r.Split('-a1+', parts); parts",
    "['-', '+']",
)(Expression.split)

unit(
    "ExecRegExpr(pattern: String, s: String) -> Boolean", "Whether there is a match.", "ExecRegExpr('^a', 'ab')", "True"
)(lambda pattern, s: Expression().start(pattern).search(s))
unit(
    "ReplaceRegExpr(pattern: String, s: String, new: String, substitutes?: Boolean) -> String",
    "Replaces every match.",
    "ReplaceRegExpr('a+', 'baa', '-')",
    "'b-'",
)(lambda pattern, *rest: Expression().start(pattern).replace(*rest))
unit(
    "SplitRegExpr(pattern: String, s: String, parts: TStrings)",
    "Adds the parts between matches to a list.",
    "var parts := TStringList.Create; SplitRegExpr(', *', 'a, b', parts); parts",
    "['a', 'b']",
)(lambda pattern, *rest: Expression().start(pattern).split(*rest))
unit(
    "QuoteRegExprMetaChars(s: String) -> String",
    "A pattern for just that text.",
    "QuoteRegExprMetaChars('a.')",
    r"'a\.'",
)(lambda s: re.sub(r"[][^$.()|?+*\\{}]", r"\\\g<0>", s))
