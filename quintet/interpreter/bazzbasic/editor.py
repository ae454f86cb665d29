"""BazzBasic at the prompt: suffixes, placeholders, labels, block indentation, and how its values look."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from pygments.token import Name, String

from quintet.builtins.bazzbasic import library
from quintet.builtins.bazzbasic.arrays import indices_text, key_text, parts_of
from quintet.builtins.bazzbasic.constants import CONSTANTS
from quintet.builtins.bazzbasic.templates import CLOSING
from quintet.builtins.bazzbasic.values import NAME, from_units, number_text
from quintet.builtins.common.letters import upper
from quintet.builtins.console.pretty import Group, Leaf, Shape, text_leaf
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.interpreter.bazzbasic.engine import BazzBasicEngine
from quintet.interpreter.bazzbasic.expression_parser import notation
from quintet.interpreter.bazzbasic.highlighting import BazzBasicLexer
from quintet.interpreter.bazzbasic.lexer import KEYWORDS, WORD
from quintet.interpreter.bazzbasic.parser import parse
from quintet.interpreter.bazzbasic.tree import Scope
from quintet.interpreter.frame.editor import LOOK_BACK, Candidate, Completions, Editor, OpenKey, Signature, is_kind
from quintet.interpreter.frame.source import Source

_MAX_KEYS = 10_000
_PLACEHOLDER = re.compile(rf"\{{\{{-\s*(?:({NAME})\((?:[^()\n]*,)?\s*)?(\w*[$#]?)\Z")
_OPEN_KEY = re.compile(rf'({NAME})\("([^"\\\n]*)\Z')
_OPEN_LABEL = re.compile(r"(?i)\b(?:GOTO|GOSUB|THEN|ELSE)[ \t]*(\[[^\]\n]*)\Z|\bGO(?:TO|SUB)[ \t]+\Z")
_QUOTED = str.maketrans({'"': '\\"', "\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"})
_OPENS = frozenset(("FOR", "WHILE", "DEF", "("))
_CLOSES = frozenset(("NEXT", "WEND", "ENDIF", "END IF", "END DEF", ")"))


class BazzBasicEditor(Editor):
    lexer = BazzBasicLexer()
    keywords = KEYWORDS
    word = WORD
    ignore_case = True
    variable_suffix = "$"
    copy_of_last = "LET NAME = _"
    definitions = (r"^[ \t]*DEF[ \t]+FN[ \t]+NAME(?![\w$#])", r"^[ \t]*(?:(?:LET|DIM)[ \t]+NAME(?![\w$#])|NAME[ \t]*=)")
    engine: BazzBasicEngine

    def parse(self, source: Source) -> object:
        return parse(source)

    def topics(self) -> Sequence[Topic]:
        return library.TOPICS

    def continues(self, text: str, next_line: str) -> bool:
        """A jump reaches only the labels of its own entry, so pasted lines that use labels stay together."""
        code = list(self.code(text))
        has_labels = any(is_kind(kind, Name.Label) or word.upper() in ("GOTO", "GOSUB") for _, kind, word in code)
        return bool(next_line.strip()) and (has_labels or text.rstrip().endswith(","))

    def indentation(self, before: str, line: str) -> int | None:
        if self.ends_in_text(before):
            return None
        opened: list[int] = []  # the line on which each open block or bracket began
        for number, words in enumerate(self._lines(before)):
            for word in words:
                if word in _OPENS:
                    opened.append(number)
                elif word in _CLOSES and opened and (words[0] != "IF" or "IF" not in word):
                    opened.pop()
            if words[-1:] == ["THEN"] and words[0] != "ELSEIF":
                opened.append(number)
        first = next(iter(self._lines(line)[0]), "")
        return max(len(set(opened)) - (first in _CLOSES or first in ("ELSE", "ELSEIF")), 0)

    def _lines(self, text: str) -> list[list[str]]:
        """Each line's words in upper case, with END IF and END DEF as one."""
        lines: list[list[str]] = [[]]
        code = {offset for offset, _, _ in self.code(text)}
        for offset, kind, piece in self.lexemes(text):
            words, word = lines[-1], piece.upper()
            if offset not in code:
                lines += [[]] if "\n" in piece and not is_kind(kind, String) else []
                words += ['"'] * is_kind(kind, String)
            elif word in ("IF", "DEF") and words[-1:] == ["END"]:
                words[-1] = f"END {word}"
            elif words[-1:] == ["EXIT"]:
                words[-1] = f"EXIT {word}"
            else:
                words.append(word)
        return lines

    def open_key(self, before: str) -> OpenKey | None:
        match = _OPEN_KEY.search(before[-LOOK_BACK:])
        entries = self._entries(match[1]) if match else None
        return OpenKey(match[2], entries) if match and entries else None

    def closed_key(self, key: str) -> str:
        return key.translate(_QUOTED) + '")'

    def complete_code(self, before: str) -> Completions:
        if label := _OPEN_LABEL.search(before[-LOOK_BACK:]):
            labels = (text for _, kind, text in self.code(before) if is_kind(kind, Name.Label) and text.endswith("]"))
            return Completions(label[1] or "", map(Candidate, labels))
        typed = self.word_before(before)
        earlier = before.removesuffix(typed)
        if re.search(r"(?i)\bFN[ \t]+\Z", earlier[-LOOK_BACK:]):
            return Completions(typed, self._functions(earlier))
        return Completions(typed, self.names(earlier, typed))

    def names(self, earlier: str, typed: str) -> Iterator[Candidate]:
        for candidate in super().names(earlier, typed):
            if candidate.label.startswith("FN "):
                yield candidate._replace(text=f"FN {candidate.text}", spellings=(candidate.text,))
            elif not candidate.text.startswith("["):
                yield candidate
        yield from (Candidate(c.name, summary=c.summary) for topic in self.topics() for c in topic.constants)

    def _functions(self, earlier: str) -> Iterator[Candidate]:
        memory = self.engine.memory
        for name, function in memory.functions.items():
            spelling = memory.spelled(name, "(FN)")
            yield Candidate(spelling, str(self.signature_of_value(spelling, function)))
        yield from map(Candidate, re.findall(rf"(?i)\bDEF[ \t]+FN[ \t]+({NAME})", earlier))

    def complete_text(self, before: str) -> Completions:
        placeholder = _PLACEHOLDER.search(before[-LOOK_BACK:])
        if not (placeholder and is_kind(self.lexemes(before + "x")[-1][1], String)):
            return Completions()
        array, typed = placeholder.groups()
        return Completions(typed, self._placeholders(before, array, typed))

    def _placeholders(self, before: str, array: str | None, typed: str) -> Iterator[Candidate]:
        if array:
            yield from (Candidate(text + ")" + CLOSING, text) for text in self._entries(array))
        variables = self.engine.variables()
        candidates = [candidate for candidate in self.value_candidates(variables, typed) if not candidate.label]
        candidates += [Candidate(text) for _, _, text in self.code(before) if text.endswith(("$", "#"))]
        candidates += [Candidate(name) for name in CONSTANTS if typed and name.endswith("#")]
        for name, _, summary, _ in candidates:
            if not isinstance(variables.get(name), dict):
                yield Candidate(name if array else name + CLOSING, name, summary)
            elif not array:
                yield Candidate(name.removesuffix("()") + "(", name, summary)

    def _entries(self, name: str) -> dict[str, object]:
        pairs = islice((self.engine.memory.global_array(upper(name)) or {}).items(), _MAX_KEYS)
        return {from_units(key_text(key)): value for key, value in pairs if isinstance(parts_of(key)[0], str)}

    def signature(self, builtin: Builtin, *, brief: bool = False) -> Signature:
        opening, parameters, closing = notation(builtin)
        if builtin.returns and not brief:
            closing += " -> string" if builtin.returns == "string" else " -> number"
        return Signature(opening, parameters, closing, ", ", builtin.variadic, builtin.summary)

    def signature_of_value(self, name: str, value: object, *, brief: bool = False) -> Signature | None:
        if isinstance(value, Scope):
            return Signature(f"FN {value.spelling}(", [value.declared[parameter] for parameter in value.parameters])
        if callable(value):
            return Signature(f"FN {name}(", ["arguments..."], variadic=True, summary="A Python function.")
        return None

    def callee(self, before: str) -> Signature | None:
        name = self.word_before(before)
        if before.removesuffix(name).rstrip().upper().endswith("FN"):
            return self.signature_of_value(name, self.engine.memory.functions.get(upper(name)))
        return self.signature(library.BUILTINS[name.upper()]) if name.upper() in library.BUILTINS else None

    def call_at(self, before: str) -> tuple[Signature, int] | None:
        """A statement such as LOCATE has its arguments without brackets."""
        if call := super().call_at(before):
            return call
        commas = depth = 0
        for word in reversed(self._lines(before)[-1]):
            depth += (word == ")") - (word == "(")
            commas += word == "," and depth <= 0
            if word == ":" or word in ("THEN", "ELSE"):
                break
            if (builtin := library.BUILTINS.get(word)) and builtin.parameters and not builtin.returns:
                return self.signature(builtin), commas
        return None

    def find_builtins(self, name: str) -> list[Builtin]:
        return super().find_builtins(name.removesuffix("()"))

    def shape(self, value: object) -> Shape:
        match value:
            case dict():
                items = ((f"({from_units(indices_text(key))}) = ", item) for key, item in value.items())
                return Group("{", items, len(value), "}")
            case str():
                return text_leaf(value, lambda text: f'"{from_units(text).translate(_QUOTED)}"')
            case int() | float():
                return Leaf("number", number_text(value))
        return Leaf("builtin", str(self.signature_of_value("", value)))


EDITOR = BazzBasicEditor
