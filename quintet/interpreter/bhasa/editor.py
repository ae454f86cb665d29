"""Bhasa at the prompt, where Tab turns Latin spellings and English names into Bengali words."""

import re
from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from quintet.builtins.bhasa import library
from quintet.builtins.bhasa.names import fold, sound
from quintet.builtins.bhasa.values import Compound, Failure, Sized, from_key, inspect
from quintet.builtins.console.pretty import Group, Leaf, Shape, one_line, text_leaf
from quintet.builtins.registry.arguments import checks_of
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.interpreter.bhasa.highlighting import BhasaLexer
from quintet.interpreter.bhasa.lexer import NAME
from quintet.interpreter.bhasa.parser import parse
from quintet.interpreter.bhasa.words import WORDS
from quintet.interpreter.frame.editor import LOOK_BACK, Candidate, Completions, Editor, Signature
from quintet.interpreter.frame.source import Source

_PATH = re.compile(rf"{NAME}(?:\.{NAME})*\Z")
_KEY_WIDTH = 200
_ESCAPES = str.maketrans({"\\": "\\\\", '"': '\\"', "\n": "\\n", "\t": "\\t", "\r": "\\r"})


class BhasaEditor(Editor):
    lexer = BhasaLexer()
    keywords = {word: f"{entry.english}: {entry.summary}" for word, entry in WORDS.items()}  # noqa: RUF012
    word = NAME
    copy_of_last = "ধরি NAME = _"
    definitions = (r"(?:^|(?<=;))[ \t]*(?:(?:[\u0980-\u09ff]+ +)+NAME(?=[\s:={])|NAME *=(?!=))",)
    leaving_words = (*Editor.leaving_words, "প্রস্থান")

    def parse(self, source: Source) -> object:
        return parse(source, source.start, self.engine.variables())

    def topics(self) -> Sequence[Topic]:
        return library.TOPICS

    def is_error(self, value: object) -> bool:
        return isinstance(value, Failure)

    def continues(self, text: str, next_line: str) -> bool:
        return text.rstrip().endswith("}") and next_line.lstrip().startswith("নাহলে")

    def fold(self, name: str) -> str:
        return fold(name)

    def keyword_spellings(self, word: str) -> tuple[str, ...]:
        return WORDS[word][:2]

    def matcher(self, typed: str) -> Callable[[str], bool]:
        """Latin letters also find any Bengali name that sounds like them, the user's own included."""
        start, key = fold(typed), sound(typed) if typed.isascii() else ""
        return lambda name: (
            fold(name).startswith(start) or (key != "" and not name.isascii() and sound(name).startswith(key))
        )

    def complete_code(self, before: str) -> Completions:
        typed = self.word_before(before)
        head = before.removesuffix(typed)
        if head.endswith("."):
            return Completions(typed, self.value_candidates(_members(self._value_at(head[:-1])), typed))
        candidates = self.names(head, typed)
        # A whole spelling means that word, unless it also starts a name of the user's.
        exact = [candidate for candidate in self.vocabulary() if typed in candidate.spellings]
        own = (candidate for candidate in candidates if not candidate.spellings and candidate.text.startswith(typed))
        return Completions(typed, chain(exact, own) if exact else candidates)

    def entries_at(self, before: str) -> Mapping[str, object] | None:
        value = self._value_at(before)
        return _members(value) if isinstance(value, dict) else None

    def builtin_candidate(self, builtin: Builtin) -> Candidate:
        return super().builtin_candidate(builtin)._replace(summary=f"{builtin.aliases[1]}: {builtin.summary}")

    def _value_at(self, before: str) -> object:
        """The value of the dotted path that ends `before`, found by looking and never by running."""
        match = _PATH.search(before[-LOOK_BACK:])
        first, *rest = fold(match[0]).split(".") if match else [""]
        value = self.engine.variables().get(first)
        for name in rest:
            value = _members(value).get(name)
        return value

    def callee(self, before: str) -> Signature | None:
        return self.signature_of_value(self.word_before(before), self._value_at(before)) or super().callee(before)

    def shape(self, value: object) -> Shape:
        match value:
            case list():
                return Group("[", (("", item) for item in value), len(value), "]")
            case dict():
                pairs = ((one_line(from_key(key), self.shape, _KEY_WIDTH) + ": ", item) for key, item in value.items())
                return Group("{", pairs, len(value), "}")
            case Compound():
                opening, parts, closing = value.shape()
                if parts is None:
                    return Leaf("type", opening + closing)
                return Group(opening, ((f"{name}: ", item) for name, item in parts.items()), len(parts), closing)
            case str():
                return text_leaf(value, _quote)
            case Sized(kind="CHAR"):
                return Leaf("string", f"'{inspect(value)}'")
            case Sized():
                return self.shape(value.number)
            case None:
                return Leaf("constant", "null")
            case bool():
                return Leaf("constant", "সত্য" if value else "মিথ্যা")
            case int() | float():
                return Leaf("number", repr(value) if value - value == 0 else inspect(value))
            case Failure():
                return Leaf("error", inspect(value))
        checked = checks_of(value)
        return Leaf(
            "builtin",
            str(self.signature_of_value(checked.builtin.name if checked else "ফাংশন", value, brief=True) or "ফাংশন"),
        )


def _members(value: object) -> dict[str, object]:
    if isinstance(value, dict):
        return {key: item for key, item in value.items() if isinstance(key, str)}
    return value.visible() if isinstance(value, Compound) else {}


def _quote(text: str) -> str:
    return f'"{text.translate(_ESCAPES)}"'


EDITOR = BhasaEditor
