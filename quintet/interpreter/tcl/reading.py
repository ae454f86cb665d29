"""Reads Tcl as it is being typed: never fails, and guesses from its command what each pair of braces holds."""

import re
from typing import Literal

from pygments.token import Comment, Keyword, Name, Number, Operator, Punctuation, String, Text, _TokenType

from quintet.builtins.tcl import library
from quintet.builtins.tcl.commands import maths
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.notation import ESCAPE
from quintet.builtins.tcl.runtime.values import BOOLEANS, INTEGER, REAL
from quintet.interpreter.tcl.expression_parser import WORD_OPERATOR
from quintet.interpreter.tcl.parser import VARIABLE_NAME

Content = Literal["script", "expression", "data", "scripts", "string"]  # "scripts" is a list with scripts in it

COMMANDS = {name: d for topic in library.topics() if not topic.prefix for name, d in topic.declarations.items()}
ENSEMBLES: dict[str, Commands] = {t.prefix.strip(): t for t in library.topics() if t.prefix.endswith(" ")}
_KEYWORDS = frozenset(
    "proc if for foreach lmap while switch break continue return catch try throw error set global variable upvar "
    "uplevel namespace apply tailcall coroutine yield yieldto "
    "method constructor destructor superclass my self next".split()
)
_PARAMETER_LISTS = (("proc", 2), ("method", 2), ("classmethod", 2), ("constructor", 1))
_CLAUSES = {"if": ("then", "elseif", "else"), "try": ("on", "trap", "finally")}
_NUMBER = re.compile(rf"[-+]?(?:{REAL}|{INTEGER})").fullmatch
_TOKEN = re.compile(
    rf"(?P<space>[ \t\v\f\r]+|\\\n)|(?P<end>[\n;])|(?P<variable>\$(?:{VARIABLE_NAME}|\{{[^{{}}\n]*\}}))"
    rf'|(?P<escape>{ESCAPE})|(?P<mark>\{{\*\}}(?=\S)|[][{{}}"])|(?P<plain>[^][{{}}"\\$; \t-\r]+|\$)'
).match
_COMMENT = re.compile(r"(?:[^\\\n{}]|\\(?s:.)?|\{[^{}\n]*\})*+").match
_REST_OF_LINE = re.compile(r"(?:[^\\\n]|\\(?s:.)?)*+").match
_TERMS = re.compile(rf"({WORD_OPERATOR}|[^\w.(),]+)|([0-9.][\w.]*)|([\w:]+)|.").finditer


class Level:
    """The inside of a pair of braces, brackets or quotes that is still open, or the top level."""

    def __init__(self, opener: str, content: Content) -> None:
        self.opener = opener
        self.content = content
        self.words: list[str] = []  # of the current command; nested parts stand as their opening character
        self.in_word = False
        self.braces = 0  # those that opened in the middle of a word

    def add(self, piece: str) -> None:
        if self.in_word:
            self.words[-1] += piece
        else:
            self.words.append(piece)
            self.in_word = True


def _braced_content(level: Level) -> Content:
    """What the braces that start the latest word hold."""
    if level.content != "script":
        return "script" if level.content == "scripts" else "data"
    name, position, previous = level.words[0].removeprefix("::"), len(level.words) - 1, level.words[-2:][0]
    if name == "expr" or (name, position) in (("if", 1), ("while", 1), ("for", 2)) or previous == "elseif":
        return "expression"
    if name in ("switch", "apply"):
        return "scripts"
    listing = name in ("foreach", "lmap") and (position < 3 or position % 2 == 0)
    if listing or (name, position) in _PARAMETER_LISTS or not position or previous in ("for", "map", "trap"):
        return "script" if (name, position) == ("for", 1) else "data"
    if name == "try" and {"on", "trap"} & set(level.words[-3:-2]):
        return "data"
    return "script" if _takes_scripts(name, level) else "data"


def _takes_scripts(name: str, level: Level) -> bool:
    declaration = COMMANDS.get(name)
    if name in ENSEMBLES:
        declaration = ENSEMBLES[name].declarations.get(level.words[1])
    later = name in ("after", "fileevent") or level.words[:2] == ["chan", "event"]
    defining = name.startswith("oo::")
    return declaration is None or declaration.needs == "anything" or later or defining


def _word_kind(level: Level, word: str) -> _TokenType:
    """Of a piece of plain text, which has been added to the level's words."""
    if level.words[-1] != word:
        return Text
    if level.content != "script":
        return Number if _NUMBER(word) else Text
    name, position = level.words[0].removeprefix("::"), len(level.words) - 1
    if not position:
        if name in _KEYWORDS:
            return Keyword
        return Name.Builtin if name in COMMANDS or name in ENSEMBLES else Name
    if position == 1 and name in ENSEMBLES and word in ENSEMBLES[name].declarations:
        return Name.Builtin
    if (name, position) in (("proc", 1), ("coroutine", 1)):
        return Name.Function
    if word in _CLAUSES.get(name, ()):
        return Keyword
    if _NUMBER(word):
        return Number
    return Name.Attribute if word[0] == "-" and word[1:2].isalpha() else Text


def _term_kind(term: re.Match[str]) -> _TokenType:
    if not term[3]:
        return {1: Operator, 2: Number}.get(term.lastindex or 0, Punctuation)
    if term[0] in BOOLEANS:
        return Keyword.Constant
    return Name.Builtin if term[0] in maths.FUNCTIONS.declarations else Name


class Reading:
    """The lexemes of a text, and the levels that are open at its end."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.lexemes: list[tuple[int, _TokenType, str]] = []
        self.levels = [Level("", "script")]
        self._braces = 0  # open levels that began with one
        self._position = 0
        while match := _TOKEN(text, self._position):
            self._token(match.lastgroup or "", match[0])

    def _take(self, kind: _TokenType, piece: str) -> None:
        self.lexemes.append((self._position, kind, piece))
        self._position += len(piece)

    def _token(self, group: str, piece: str) -> None:
        level = self.levels[-1]
        if group == "mark":
            self._mark(level, piece)
        elif group in ("variable", "escape"):
            level.add(piece)
            kind = Name.Variable if group == "variable" else String.Escape
            self._take(Text if level.content == "data" else kind, piece)
        elif level.content == "string":
            self._take(String.Double, piece)
        elif group != "plain":
            level.in_word, level.words = False, [] if group == "end" else level.words
            self._take(Punctuation if piece == ";" else Text.Whitespace, piece)
        elif piece[0] == "#" and (level.content == "expression" or (level.content == "script" and not level.words)):
            comment = (_COMMENT if self._braces else _REST_OF_LINE)(self.text, self._position)
            self._take(Comment.Single, comment[0] if comment else piece)
        elif level.content == "expression":
            for term in _TERMS(piece):
                self._take(_term_kind(term), term[0])
        else:
            level.add(piece)
            self._take(_word_kind(level, piece), piece)

    def _mark(self, level: Level, mark: str) -> None:
        starts_word = level.content != "string" and (not level.in_word or level.content == "expression")
        if mark == "{*}" and starts_word:
            self._take(Operator, mark)
        elif mark == "{" and starts_word:
            level.add(mark)
            self._open(Level(mark, _braced_content(level)), Punctuation)
        elif mark == "}" and self._braces and not level.braces:
            # Braces pair up before anything inside them is read.
            while self.levels.pop().opener != "{":
                pass
            self._braces -= 1
            self._take(Punctuation, mark)
        elif mark == "[" and level.content != "data":
            level.add(mark)
            self._open(Level(mark, "script"), Punctuation)
        elif mark == '"' and starts_word:
            level.add(mark)
            self._open(Level(mark, "string"), String.Double)
        elif level.opener + mark in ("[]", '""'):
            self.levels.pop()
            self._take(Punctuation if mark == "]" else String.Double, mark)
        else:
            level.add(mark)
            level.braces = max(level.braces + (mark == "{") - (mark == "}"), 0)
            self._take(String.Double if level.content == "string" else Text, mark)

    def _open(self, level: Level, kind: _TokenType) -> None:
        self.levels.append(level)
        self._braces += level.opener == "{"
        self._take(kind, level.opener)
