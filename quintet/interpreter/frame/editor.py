"""What the prompt needs to know about a language while someone types. Nothing here runs the user's code."""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from enum import Enum, auto
from functools import cached_property
from itertools import islice
from typing import ClassVar, NamedTuple

from pygments.lexer import Lexer
from pygments.token import Comment, Name, String, _TokenType

from quintet.builtins.console.pretty import Shape, one_line
from quintet.builtins.registry.arguments import checks_of
from quintet.builtins.registry.declarations import Builtin, Topic, by_name
from quintet.errors import CompileError, QuintetError, UnfinishedInput
from quintet.interpreter.frame.engine import Engine
from quintet.interpreter.frame.source import Source
from quintet.stack import deep_recursion

Lexeme = tuple[int, _TokenType, str]  # offset, type and text, as Pygments gives them
LOOK_BACK = 300  # characters before the cursor in which a name, key or path can start
MAX_COMPLETIONS = 200
_MAX_KEYS = 100_000
_PREVIEW_WIDTH = 40
_LONGEST_CALLEE = 200
_LONGEST_CLUSTER = 40


class Fit(Enum):
    """How well some text suits a language."""

    NOT_AT_ALL = auto()
    UNFINISHED = auto()
    PARSES = auto()
    COMPILES = auto()


class Candidate(NamedTuple):
    """A completion. It is offered when the typed text starts `text` or one of the other `spellings`."""

    text: str
    label: str = ""  # shown in the menu instead of `text`
    summary: str = ""
    spellings: tuple[str, ...] = ()


class Completions(NamedTuple):
    typed: str = ""  # the text before the cursor that a candidate replaces
    candidates: Iterable[Candidate] = ()


class OpenKey(NamedTuple):
    """The start of a key between brackets, and what those brackets index."""

    typed: str
    entries: Mapping[str, object]


class OpenPath(NamedTuple):
    """Text before the cursor that may be the start of a file's path."""

    written: str
    escape: Callable[[str], str]  # how a file's name is written there


class Signature(NamedTuple):
    """Reads as `opening`, the parameters between separators, and `closing`."""

    opening: str
    parameters: Sequence[str]
    closing: str = ")"
    separator: str = ", "
    variadic: bool = False  # the last parameter takes all further arguments
    summary: str = ""

    def __str__(self) -> str:
        return self.opening + self.separator.join(self.parameters) + self.closing


def is_kind(kind: _TokenType, *families: _TokenType) -> bool:
    """Whether a Pygments token type is one of `families` or a subtype of one."""
    return any(kind[: len(family)] == family for family in families)


class Editor(ABC):
    """The defaults suit a language with C's braces and calls; override what differs."""

    lexer: ClassVar[Lexer]
    keywords: ClassVar[Mapping[str, str]]  # each with a one-line summary
    word: ClassVar[str] = r"[^\W\d]\w*"  # a regular expression for a name
    ignore_case: ClassVar[bool] = False
    openers: ClassVar[frozenset[str]] = frozenset("([{")  # tokens that indent the lines after them, in `fold`ed form
    closers: ClassVar[frozenset[str]] = frozenset(")]}")
    variable_suffix: ClassVar[str] = ""  # what a variable's name must end in
    leaving_words: ClassVar[tuple[str, ...]] = ("exit", "quit")  # entries that end the REPL
    quotes_text: ClassVar[bool] = True  # whether a string result is shown as a literal
    copy_of_last: ClassVar[str]  # an entry that gives `_` the further name NAME
    definitions: ClassVar[tuple[str, ...]]  # regular expressions for where a definition of NAME starts, best first

    def __init__(self, engine: Engine) -> None:
        self.engine = engine
        self._lexed: tuple[str, list[Lexeme]] = ("", [])

    @abstractmethod
    def parse(self, source: Source) -> object:
        """Parse and nothing more. Raises UnfinishedInput where more lines could complete the text."""

    @abstractmethod
    def topics(self) -> Sequence[Topic]:
        """All of the language's builtins, in the order of its reference page."""

    @abstractmethod
    def shape(self, value: object) -> Shape:
        """The outermost level of one of the language's values, in its own notation."""

    def is_error(self, value: object) -> bool:
        """Whether the prompt shows this result as a failure."""
        return False

    def advice(self, error: QuintetError) -> str | None:
        """A hint for a mistake that people make at this language's prompt."""
        return None

    def starts_process(self, code: str) -> bool:
        """Whether the code names a builtin that reaches other programs."""
        words = {self.fold(text) for _, _, text in self.code(code)}
        builtins = (builtin for topic in self.topics() for builtin in topic.builtins)
        return any(builtin.effect == "processes" and self.fold(builtin.name) in words for builtin in builtins)

    def named_values(self) -> Iterable[tuple[str, object]]:
        """All that the user has defined. A name comes twice if it means two things."""
        return self.engine.variables().items()

    def source_of(self, value: object) -> str | None:
        """The definition of a value that remembers its own."""
        return None

    def entry_for_value(self, written: str) -> str:
        """The entry that gives the value written after a command such as `:table`."""
        return written

    def rows_of(self, value: object) -> object:
        """A value as the Python lists and dicts that `:table` draws."""
        return self.engine.to_python(value)

    def is_unfinished(self, text: str) -> bool:
        try:
            with deep_recursion():
                self.parse(Source(text))
        except (CompileError, RecursionError) as error:
            return isinstance(error, UnfinishedInput)
        return False

    def fit(self, text: str) -> Fit:
        source = Source(text)
        best = Fit.NOT_AT_ALL
        try:
            self.engine.guarded(lambda: self.parse(source), source)
            best = Fit.PARSES
            self.engine.guarded(lambda: self.engine.compile(source, final=False), source)
        except QuintetError as error:
            return Fit.UNFINISHED if isinstance(error, UnfinishedInput) else best
        return Fit.COMPILES

    def continues(self, text: str, next_line: str) -> bool:
        """Whether a line that is already waiting belongs to `text`, which is finished without it."""
        return False

    def fold(self, name: str) -> str:
        """The form in which two spellings of one name are equal."""
        return name.casefold() if self.ignore_case else name

    def cursor_step(self, text: str, position: int, direction: int) -> int:
        """Where Left (-1) or Right (1) moves the cursor: over a whole cluster, such as a letter with its signs."""
        start = max(position - _LONGEST_CLUSTER, 0)
        nearby = text[start : position + _LONGEST_CLUSTER]
        if nearby.isascii():
            return position + direction
        import regex

        stops = [start, *(start + cluster.end() for cluster in regex.finditer(r"\X", nearby))]
        return next((stop for stop in stops[::direction] if (stop - position) * direction > 0), position)

    def lexemes(self, text: str) -> list[Lexeme]:
        if text != self._lexed[0]:
            self._lexed = text, list(self.lexer.get_tokens_unprocessed(text))
        return self._lexed[1]

    def code(self, text: str) -> Iterator[Lexeme]:
        """The lexemes outside strings, comments and white space."""
        return (item for item in self.lexemes(text) if item[2].strip() and not is_kind(item[1], String, Comment))

    def ends_in_text(self, text: str) -> bool:
        """Whether a letter typed after `text` would be part of a string or a comment."""
        return is_kind(self.lexemes(text + "x")[-1][1], String, Comment)

    def indentation(self, before: str, line: str) -> int | None:
        """The level for `line`, which follows the whole lines `before`. None means that its spaces are content."""
        if self.ends_in_text(before):
            return None
        opened: list[int] = []  # the line on which each open bracket or block began
        number = position = 0
        for offset, _, text in self.code(before):
            number, position = number + before.count("\n", position, offset), offset
            if self.fold(text) in self.openers:
                opened.append(number)
            elif self.fold(text) in self.closers and opened:
                opened.pop()
        first = next(self.code(line), None)
        return max(len(set(opened)) - bool(first and self.fold(first[2]) in self.closers), 0)

    def complete(self, before: str) -> Completions:
        """What could go at the cursor, given the entry's text before it."""
        if key := self.open_key(before):
            found = self.value_candidates(dict(islice(key.entries.items(), _MAX_KEYS)), key.typed)
            return Completions(key.typed, (Candidate(self.closed_key(c.text), c.text, c.summary) for c in found))
        return self.complete_text(before) if self.ends_in_text(before) else self.complete_code(before)

    def open_key(self, before: str) -> OpenKey | None:
        match = re.search(r'\["([^"\\\n]*)\Z', before[-LOOK_BACK:])
        entries = self.entries_at(before.removesuffix(match[0])) if match else None
        return OpenKey(match[1], entries) if match and entries else None

    def entries_at(self, before: str) -> Mapping[str, object] | None:
        """The string keys, with their values, of the map whose name ends `before`."""
        return None

    def closed_key(self, key: str) -> str:
        """A key as it is written after the opening quote, up to its closing bracket."""
        return self.escaped(key, '"') + '"]'

    def escaped(self, text: str, quote: str) -> str:
        """Text as it is written inside a string that `quote` opened."""
        if quote == "`":
            return text
        return re.sub(rf"[\\{quote}]", r"\\\g<0>", text).replace("\n", "\\n").replace("\r", "\\r")

    def open_path(self, before: str) -> OpenPath | None:
        """What has been typed of the string that the cursor is in."""
        literal = ""
        for _, kind, text in reversed(self.lexemes(before + "x")):
            if not is_kind(kind, String) or len(literal) > LOOK_BACK:
                break
            literal = text + literal
        if literal[:1] not in ('"', "'", "`"):
            return None
        return OpenPath(literal[1:-1], lambda name: self.escaped(name, literal[0]))

    def complete_text(self, before: str) -> Completions:
        """What could go inside a string or a comment, apart from keys and paths."""
        return Completions()

    def complete_code(self, before: str) -> Completions:
        typed = self.word_before(before)
        return Completions(typed, self.names(before.removesuffix(typed), typed))

    def word_before(self, before: str) -> str:
        match = re.search(rf"(?:{self.word})\Z", before[-_LONGEST_CALLEE:])
        return match[0] if match else ""

    def matcher(self, typed: str) -> Callable[[str], bool]:
        """A test of whether `typed` could be the start of a name."""
        fold, start = self.fold, self.fold(typed)
        return lambda name: fold(name).startswith(start)

    def inside_matcher(self, typed: str) -> Callable[[str], bool]:
        """A test of whether `typed` is somewhere in a name, in either case. One letter would be in too many."""
        fold, part = self.fold, self.fold(typed).casefold()
        return lambda name: len(part) > 1 and part in fold(name).casefold()

    def select(self, names: Iterable[str], typed: str) -> list[str]:
        """As many names as a menu can hold: those that `typed` starts, then those that have it inside."""
        starts, holds = self.matcher(typed), self.inside_matcher(typed)
        starting, holding = [], []
        for name in names:
            if starts(name):
                starting.append(name)
            elif len(starting) < MAX_COMPLETIONS and holds(name):
                holding.append(name)
        return (sorted(starting) + sorted(holding))[:MAX_COMPLETIONS]

    def names(self, earlier: str, typed: str) -> Iterator[Candidate]:
        """Variables, builtins, keywords, and the names in the `earlier` part of this entry."""
        yield from self.value_candidates(self.engine.variables(), typed)
        yield from self.vocabulary()
        yield from (Candidate(text) for _, kind, text in self.code(earlier) if is_kind(kind, Name))

    def vocabulary(self) -> Iterator[Candidate]:
        """The language's own words: builtins that need no qualifier, and keywords."""
        yield from (self.builtin_candidate(b) for topic in self.topics_in_scope() for b in topic.builtins)
        yield from (
            Candidate(word, "", summary, self.keyword_spellings(word)) for word, summary in self.keywords.items()
        )

    def keyword_spellings(self, word: str) -> tuple[str, ...]:
        """Other ways to type a keyword, for Tab and for `?`."""
        return ()

    def topics_in_scope(self) -> Iterable[Topic]:
        """The builtins that need no qualifier."""
        return [topic for topic in self.topics() if not topic.prefix]

    def value_candidates(self, values: Mapping[str, object], typed: str) -> Iterator[Candidate]:
        for name in self.select(values, typed):
            if signature := self.signature_of_value(name, values[name], brief=True):
                yield Candidate(name, str(signature), signature.summary)
            else:
                yield Candidate(name, summary=one_line(values[name], self.shape, _PREVIEW_WIDTH))

    def builtin_candidate(self, builtin: Builtin) -> Candidate:
        label = str(self.signature(builtin, brief=True)).removeprefix(builtin.topic.prefix)
        return Candidate(builtin.name, label, builtin.summary, builtin.aliases)

    def signature(self, builtin: Builtin, *, brief: bool = False) -> Signature:
        """A builtin's signature in the language's notation; `brief` leaves out the types."""
        parameters = [
            "var " * p.by_reference + "..." * p.variadic + p.name + "?" * p.optional
            + ("" if brief or p.type == "any" else f": {p.type}")
            for p in builtin.parameters
        ]  # fmt: skip
        closing = f") -> {builtin.returns}" if builtin.returns and not brief else ")"
        return Signature(builtin.full_name + "(", parameters, closing, ", ", builtin.variadic, builtin.summary)

    def signature_of_value(self, name: str, value: object, *, brief: bool = False) -> Signature | None:
        """The signature of a function that the user holds under `name`; None for any other value."""
        if checked := checks_of(value):
            signature = self.signature(checked.builtin, brief=brief)
            return signature._replace(opening=name + "(") if brief else signature
        info = self.engine.linker.functions.get(getattr(value, "__name__", ""))
        return Signature(name + "(", info.shown_parameters, variadic=info.variadic) if info else None

    def call_at(self, before: str) -> tuple[Signature, int] | None:
        """The innermost known call that the cursor is in, and which of its arguments."""
        calls: list[tuple[int | None, int]] = []  # for each open bracket: its offset if it is round, and the commas
        for offset, _, text in self.code(before):
            if text in ("(", "[", "{"):
                calls.append((offset if text == "(" else None, 0))
            elif calls and text in (")", "]", "}"):
                calls.pop()
            elif calls and text == ",":
                calls[-1] = calls[-1][0], calls[-1][1] + 1
        for start, commas in reversed(calls):
            if start is not None and (signature := self.callee(before[:start].rstrip(" "))):
                return signature, commas
        return None

    def callee(self, before: str) -> Signature | None:
        """The signature of the function whose name ends `before`."""
        name = self.word_before(before)
        variables = self.engine.variables()
        if name in variables:
            return self.signature_of_value(name, variables[name])
        builtin = self._builtins_in_scope.get(self.fold(name))
        return self.signature(builtin) if builtin else None

    @cached_property
    def _builtins_in_scope(self) -> dict[str, Builtin]:
        return {self.fold(name): builtin for name, builtin in by_name(self.topics_in_scope()).items()}

    def find_builtins(self, name: str) -> list[Builtin]:
        """What `?name` shows: builtins of that full name or alias, or else all of that unqualified name."""
        wanted = self.fold(name)
        everything = [builtin for topic in self.topics() for builtin in topic.builtins]
        exact = [b for b in everything if wanted in map(self.fold, (b.full_name, *b.aliases))]
        return exact or [builtin for builtin in everything if self.fold(builtin.name) == wanted]

    def with_concept(self, concept: str) -> list[Builtin]:
        return [builtin for topic in self.topics() for builtin in topic.builtins if builtin.concept == concept]
