"""DWScript at the prompt: unfinished input, indentation, members by static type, and signatures."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from pygments.token import Name

from quintet.builtins.console.pretty import Shape
from quintet.builtins.dwscript import library, notation
from quintet.builtins.dwscript.types import VOID, Type, Typed, parameter_text
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.errors import CompileError, UnfinishedInput
from quintet.interpreter.dwscript import probing
from quintet.interpreter.dwscript.checker.names import natives
from quintet.interpreter.dwscript.checker.state.symbols import (
    ConstantName,
    Field,
    Overloads,
    Property,
    Routine,
    Symbol,
    TypeName,
    VariableName,
)
from quintet.interpreter.dwscript.dialect import Dialect, candidates
from quintet.interpreter.dwscript.directives import Preprocessor
from quintet.interpreter.dwscript.engine import DWScriptEngine
from quintet.interpreter.dwscript.highlighting import DWScriptLexer
from quintet.interpreter.dwscript.keywords import KEYWORDS
from quintet.interpreter.dwscript.lexer import NAME, Lexer
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.editor import LOOK_BACK, Candidate, Completions, Editor, OpenKey, Signature, is_kind
from quintet.interpreter.frame.source import JoinedSource, Source

_BLOCKS = ("(", "[", "begin", "case", "try", "repeat", "record")
_OUTDENTED = ("end", "until", ")", "]", "except", "finally", "private", "protected", "public", "published")
_HANGING = ("then", "do", "else", "var", "const", "type", ":")  # the next line belongs under these
_NO_BLOCK = re.compile(r"(?i)\s*(?:of\b|(?:\([^()]*\)\s*)?;)")


class DWScriptEditor(Editor):
    lexer = DWScriptLexer()
    keywords = KEYWORDS
    word = NAME
    ignore_case = True
    copy_of_last = "var NAME := _;"
    definitions = (
        r"(?:^|(?<=;))[ \t]*(?:function|procedure|type|var|const)\s+NAME(?![\w.])(?![^\n]*\bforward;)",
        r"^[ \t]*(?:\w+, *)*NAME(?:, *\w+)*[ \t]*[:=]",
    )
    engine: DWScriptEngine
    _last_callee: tuple[str, object, Signature | None] = ("", None, None)

    def parse(self, source: Source) -> object:
        errors = []
        for dialect in candidates(source.text):
            try:
                return self._parse(source, dialect)
            except CompileError as error:
                errors.append(error)
        raise next((error for error in errors if isinstance(error, UnfinishedInput)), errors[0])

    def _parse(self, source: Source, dialect: Dialect) -> object:
        entry, tables = JoinedSource(source), self.engine.tables
        tokens = Preprocessor(entry, set(tables.defines)).tokens(Lexer(source, entry.base, dialect))
        parser = Parser(entry, tokens, tables.notation.copy(), dialect)
        nodes = list(parser.program())
        if parser.awaits_end:
            raise source.unfinished(len(source.text), "expected the rest of the program")
        return nodes

    def continues(self, text: str, next_line: str) -> bool:
        """An `else`, a further declaration of a `var`, `const` or `type` section, or a method's directive."""
        if not re.match(r"(?i)\s*(?:else\b|\.\w|and\b|or\b|\w+(?:\s*,\s*\w+)*\s*(?::(?!=)|=))", next_line):
            return False
        is_declaration = re.match(r"\s*\w+\s*=", next_line)
        if is_declaration and not re.search(r"(?im)^\s*(?:const|type)\b", text):
            return False
        try:
            self.parse(Source(f"{text}\n{next_line}"))
        except (CompileError, RecursionError):
            return self.is_unfinished(f"{text}\n{next_line}")
        return True

    def topics(self) -> Sequence[Topic]:
        return library.all_topics()

    def shape(self, value: object) -> Shape:
        return notation.shape(value)

    def indentation(self, before: str, line: str) -> int | None:
        if self.ends_in_text(before):
            return None
        opened: list[tuple[int, int]] = []  # for each open block: its line, and the level of that line
        number = position = level = 0
        previous = ""
        for offset, kind, text in self.code(before):
            word = "" if is_kind(kind, Name.Attribute) else text.lower()
            if breaks := before.count("\n", position, offset):
                level = _level(opened, previous, word)
            number, position = number + breaks, offset
            declares = word in ("class", "interface", "helper") and previous in ("=", "partial", "static", "strict")
            is_lambda = word == "lambda" and not re.match(
                r"\s*(?:\([^()]*\))?[^\n;]*?(?:=>|begin)", before[offset + 6 :]
            )
            if word in _BLOCKS or is_lambda or (declares and not _NO_BLOCK.match(before, offset + len(text))):
                opened.append((number, level))
            elif word in _OUTDENTED[:4] and opened:
                opened.pop()
            previous = word
        ends_in_string = before.rstrip().endswith(("'", '"'))
        first = next(self.code(line), None)
        return _level(opened, "" if ends_in_string else previous, first[2].lower() if first else "")

    def open_key(self, before: str) -> OpenKey | None:
        match = re.search(rf"({NAME})\['([^'\n]*)\Z", before[-LOOK_BACK:])
        symbol = self.engine.scope.symbols.get(match[1].lower()) if match else None
        held = self.engine.value_of(symbol) if symbol else None
        if not (match and held and isinstance(held.value, dict)):
            return None
        pairs = held.value.items()
        return OpenKey(match[2], {key: Typed(item, held.type.element) for key, item in pairs if isinstance(key, str)})

    def closed_key(self, key: str) -> str:
        return notation.quote(key)[1:] + "]"

    def escaped(self, text: str, quote: str) -> str:
        return text.replace(quote, 2 * quote)

    def complete_code(self, before: str) -> Completions:
        typed = self.word_before(before)
        head = before.removesuffix(typed)
        if not head.endswith(".") or head.endswith(".."):
            return Completions(typed, self.names(head, typed))
        found = dict(reversed(list(probing.members_after(self.engine, head[:-1]))))  # the nearest of a name wins
        names = self.select(found, typed)
        return Completions(typed, (self._candidate(name, found[name], is_member=True) for name in names))

    def names(self, earlier: str, typed: str) -> Iterator[Candidate]:
        scope = self.engine.scope
        for holder in (scope, *scope.units):
            for key in self.select(holder.symbols, typed):
                yield self._candidate(holder.symbols[key].name, holder.symbols[key])
        yield from self._standard
        yield from (Candidate(text) for _, kind, text in self.code(earlier) if kind is Name)

    @cached_property
    def _standard(self) -> list[Candidate]:
        topics = list(self.topics_in_scope())
        found = [
            self.builtin_candidate(builtin)._replace(spellings=()) for topic in topics for builtin in topic.builtins
        ]
        found += [
            Candidate(alias, summary=b.summary) for topic in topics for b in topic.builtins for alias in b.aliases
        ]
        found += [
            Candidate(constant.name, summary=constant.summary) for topic in topics for constant in topic.constants
        ]
        found += [Candidate(word, summary=summary) for word, summary in KEYWORDS.items()]
        known = {candidate.text for candidate in found}
        return found + [
            Candidate(name, summary="A built-in type or object.") for name in natives.names() if name not in known
        ]

    def _candidate(self, name: str, symbol: Symbol, *, is_member: bool = False) -> Candidate:
        match symbol:
            case Overloads(routines=[routine, *_]):
                skipped = int(is_member and bool(routine.builtin and not routine.builtin.topic.prefix))
                signature = _signature(name, routine, skipped, brief=True)
                return Candidate(name, str(signature), signature.summary or str(routine.type))
            case Field() | Property():
                return Candidate(name, summary=str(symbol.type))
            case VariableName():
                return Candidate(name, summary=str(symbol.variable.type))
            case ConstantName():
                return Candidate(name, summary=str(symbol.value.type))
        return Candidate(name, summary=_described(symbol.type) if isinstance(symbol, TypeName) else "")

    def signature(self, builtin: Builtin, *, brief: bool = False) -> Signature:
        parameters = []
        for p in builtin.parameters:
            text = (
                "var " * p.by_reference
                + p.name
                + "..." * p.variadic
                + ("" if brief or p.type == "any" else f": {p.type}")
            )
            parameters.append(f"[{text}]" if p.optional else text)
        closing = f"): {builtin.returns}" if builtin.returns and not brief else ")"
        return Signature(
            builtin.full_name + "(", parameters, closing, ", " if brief else "; ", builtin.variadic, builtin.summary
        )

    def signature_of_value(self, name: str, value: object, *, brief: bool = False) -> Signature | None:
        type_ = getattr(value, "type", None)
        return _signature(name, Routine(name, type_), 0, brief=brief) if type_ and type_.kind == "function" else None

    def callee(self, before: str) -> Signature | None:
        name = self.word_before(before)
        if not name:
            return None
        if self._last_callee[:2] != (before, self.engine.tables):
            found, signature = probing.callee_before(self.engine, before), None
            if found and found[0].builtin and not found[1] and "collection" not in found[0].flags:
                signature = self.signature(found[0].builtin)
            elif found:
                signature = _signature(name, *found, brief=False)
            self._last_callee = before, self.engine.tables, signature
        return self._last_callee[2]

    def find_builtins(self, name: str) -> list[Builtin]:
        """Methods of strings and numbers are found as the functions behind them."""
        wanted = name.lower().rpartition(".")[2]
        functions = {
            f for methods in library.METHODS.values() for method, f in methods.items() if method.lower() == wanted
        }
        return super().find_builtins(name) or [b for f in sorted(functions) for b in Editor.find_builtins(self, f)]


def _level(opened: list[tuple[int, int]], previous: str, first: str) -> int:
    """The indentation of a line that starts with the word `first` after the word `previous`."""
    inside = opened[-1][1] + 1 if opened else 0
    if first in _OUTDENTED:
        return max(inside - 1, 0)
    return inside + (previous in _HANGING and first != "begin")


def _described(type_: Type) -> str:
    return type_.kind if type_.kind in ("class", "record", "interface", "helper") else "type"


def _signature(name: str, routine: Routine, skipped: int, *, brief: bool) -> Signature:
    parameters = [parameter_text(parameter, brief=brief) for parameter in routine.type.parameters[skipped:]]
    closing = ")" if brief or routine.type.element is VOID else f"): {routine.type.element}"
    summary = routine.builtin.summary if routine.builtin else ""
    return Signature(name + "(", parameters, closing, ", " if brief else "; ", "variadic" in routine.flags, summary)


EDITOR = DWScriptEditor
