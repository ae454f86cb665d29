"""Parses scripts into commands, and words into their substitutions."""

import re
from collections.abc import Callable
from functools import cache, lru_cache

from quintet.builtins.tcl.runtime.notation import ESCAPE, closing_brace, elements, unescape
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl.syntax import Command, Computed, Expanded, Joined, Literal, Script, Variable, Word
from quintet.limits import MAX_NESTING

VARIABLE_NAME = r"(?:[A-Za-z0-9_]|::+)+"
_BLANKS = re.compile(r"(?:[ \t\v\f\r]|\\\n)*+").match
_BETWEEN_COMMANDS = re.compile(r"(?s)(?:[ \t-\r;]|\\\n|#(?:[^\\\n]|\\.?)*+)*+").match
# The commonest words, each with the blanks after it: plain text, or a variable. Others take the general way.
_SIMPLE_WORD = re.compile(
    r'(?:([^$\[\]\\ \t-\r;{"][^$\[\]\\ \t-\r;]*+)|\$([A-Za-z0-9_]++))(?:[ \t]++|(?=[\n;\]])|\Z)'
).match
_WORD_END = " \t\n\v\f\r;"
_MAY_END_COMMAND = frozenset("\n\v\f\r;]\\")
# Each finds the next character that ends a run of plain text. They are compiled when first used.
_BARE, _BARE_NESTED, _QUOTED, _KEY = r"[$\[\\ \t-\r;]", r"[$\[\\ \t-\r;\]]", r'[$\[\\"]', r"[$\[\\)]"
compiled: Callable[[str], re.Pattern[str]] = cache(re.compile)


class Parser:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source, self.text = source, source.text
        self.position, self.end = start, end
        self.depth = 0

    def peek(self, ahead: int = 0) -> str:
        position = self.position + ahead
        return self.text[position] if position < self.end else ""

    def skip(self, match: re.Match[str] | None) -> None:
        self.position = match.end() if match else self.position

    def enter(self, start: int) -> None:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise self.source.error(start, f"nested too deeply: the limit is {MAX_NESTING} levels")

    def script(self, *, nested: bool = False) -> Script:
        commands, start = list[Command](), self.position
        while True:
            self.skip(_BETWEEN_COMMANDS(self.text, self.position, self.end))
            if self.position >= self.end or (nested and self.peek() == "]"):
                return Script(commands, self.source, start)
            commands.append(self._command(nested))

    def _command(self, nested: bool) -> Command:
        words, start = list[Word](), self.position
        enders = "\n;]" if nested else "\n;"
        text, source = self.text, self.source
        while True:
            position = self.position
            simple = _SIMPLE_WORD(text, position, self.end)
            end = simple.end(simple.lastindex or 0) if simple else position
            if simple and (nested or not text.startswith("]", end, self.end)):
                plain, name = simple.groups()
                words.append(Literal(plain, source, position, end) if plain else Variable(name, None, source, position))
                self.position = simple.end()
                if self.position < self.end and text[self.position] not in _MAY_END_COMMAND:
                    continue
            else:
                words.append(self._any_word(nested))
                end = self.position
            blanks = _BLANKS(text, self.position, self.end)
            position = self.position = blanks.end() if blanks else self.position
            if position >= self.end or text[position] in enders:
                return Command(words, source, start, end)

    def _any_word(self, nested: bool) -> Word:
        if self.text.startswith("{*}", self.position, self.end) and not self._word_ends(3, nested):
            self.position += 3
            return Expanded(self._word(nested))
        return self._word(nested)

    def _word_ends(self, ahead: int, nested: bool) -> bool:
        following = self.peek(ahead)
        return following in _WORD_END or (nested and following == "]") or following + self.peek(ahead + 1) == "\\\n"

    def _word(self, nested: bool) -> Word:
        first = self.text[self.position]
        if first not in '{"':
            return self.substitutions(_BARE_NESTED if nested else _BARE)
        word = self.braced() if first == "{" else self.quoted()
        if not self._word_ends(0, nested):
            message = f"extra characters after close-{'brace' if first == '{' else 'quote'}"
            raise self.source.error(self.position, message, "words need a space between them")
        return word

    def braced(self) -> Literal:
        start = self.position + 1
        end = closing_brace(self.text, start - 1, self.end)
        if end < 0:
            commented = re.search(r"(?m)^\s*#.*\{[^}\n]*$", self.text[start : self.end])
            hint = "a brace counts even inside a comment" if commented else None
            raise self.source.unfinished(start - 1, "missing close-brace", hint)
        self.position, content = end + 1, self.text[start:end]
        if "\\\n" in content:
            content = re.sub(r"(?s)\\\n[ \t]*|(\\.)", lambda match: match[1] or " ", content)
        return Literal(content, self.source, start, end)

    def quoted(self) -> Word:
        opening = self.position
        self.position += 1
        word = self.substitutions(_QUOTED)
        if self.position >= self.end:
            raise self.source.unfinished(opening, 'missing "')
        self.position += 1
        return word

    def substitutions(self, stops: str, kinds: str = "$[\\") -> Word:
        """Text and substitutions, up to a character that `stops` finds and that starts none of the `kinds`."""
        parts: list[Word] = []
        plain: list[str] = []
        start, search = self.position, compiled(stops).search
        while True:
            stop = search(self.text, self.position, self.end)
            plain.append(self.text[self.position : stop.start() if stop else self.end])
            self.position += len(plain[-1])
            if not stop or stop[0] not in kinds or (stops in (_BARE, _BARE_NESTED) and self._word_ends(0, False)):
                break
            if stop[0] == "\\":
                escape = compiled(ESCAPE).match(self.text, self.position, self.end)
                self.skip(escape)
                plain.append(unescape(escape[0]) if escape else "")
            elif part := self.variable() if stop[0] == "$" else self.bracketed():
                parts += [Literal("".join(plain)), part] if any(plain) else [part]
                plain = []
            else:
                self.position += 1
                plain.append("$")
        if not parts:
            return Literal(plain[0], self.source, start, self.position) if len(plain) == 1 else Literal("".join(plain))
        if any(plain):
            parts.append(Literal("".join(plain)))
        return parts[0] if len(parts) == 1 else Joined(parts)

    def bracketed(self) -> Script:
        opening = self.position
        self.enter(opening)
        self.position += 1
        script = self.script(nested=True)
        if self.position >= self.end:
            raise self.source.unfinished(opening, "missing close-bracket")
        self.position += 1
        self.depth -= 1
        return script

    def variable(self) -> Variable | None:
        """None where the dollar sign stands for itself."""
        start = self.position
        if self.peek(1) == "{":
            end = closing_brace(self.text, start + 1, self.end)
            if end < 0:
                raise self.source.unfinished(start, "missing close-brace for variable name")
            self.position = end + 1
            name, fixed_key = split_name(self.text[start + 2 : end])
            return Variable(name, None if fixed_key is None else Literal(fixed_key), self.source, start)
        match = compiled(VARIABLE_NAME).match(self.text, start + 1, self.end)
        if not match and self.peek(1) != "(":
            return None
        self.position, key = match.end() if match else start + 1, None
        if self.peek() == "(":
            self.enter(start)
            self.position += 1
            key = self.substitutions(_KEY)
            if self.position >= self.end:
                raise self.source.unfinished(start, "missing )")
            self.position += 1
            self.depth -= 1
        return Variable(match[0] if match else "", key, self.source, start)


def parse(source: Source) -> Script:
    return Parser(source, 0, len(source.text)).script()


def range_of(literal: Literal) -> tuple[Source, int, int]:
    if literal.source is None:
        return Computed(literal.text), 0, len(literal.text)
    return literal.source, literal.start, literal.end


def script_in(literal: Literal) -> Script:
    if literal.script is None:
        literal.script = Parser(*range_of(literal)).script()
    return literal.script


def items_in(literal: Literal) -> list[Literal]:
    """The literal as a list, each element of which keeps its place."""
    if literal.items is None:
        source, offset, end = range_of(literal)
        spelled = source.text[offset:end]
        items, places = list(elements(literal.text)), list(elements(spelled.replace("\\\n", "  ")))
        literal.items = []
        for (item, _, _), (_, start, end) in zip(items, places if len(places) == len(items) else items, strict=True):
            same = re.sub(r"\\\n[ \t]*", " ", spelled[start:end]) == item
            literal.items.append(Literal(item, source, offset + start, offset + end) if same else Literal(item))
    return literal.items


@lru_cache(maxsize=256)
def parse_template(template: str, kinds: str) -> Word:
    """What `subst` works on."""
    return Parser(Computed(template), 0, len(template)).substitutions(
        f"[{re.escape(kinds)}]" if kinds else "(?!)", kinds
    )
