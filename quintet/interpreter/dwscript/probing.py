"""Asks the checker what the expression before the cursor means. Checking runs nothing."""

import re
from collections.abc import Iterator
from itertools import chain, repeat, takewhile

from quintet.builtins.dwscript.types import Type
from quintet.errors import CompileError
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.code import expressions
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state.symbols import Meaning, Routine, Routines, Symbol, Unit
from quintet.interpreter.dwscript.checker.values import operands
from quintet.interpreter.dwscript.dialect import Dialect, candidates
from quintet.interpreter.dwscript.engine import DWScriptEngine
from quintet.interpreter.dwscript.parser.expressions import Notation
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.scanning import END, Token
from quintet.interpreter.frame.source import JoinedSource, Source
from quintet.stack import deep_recursion

_PATH = re.compile(r"(?:[\w.]|\([^()\n]*\)|\[[^\[\]\n]*\]|'[^'\n]*')+\Z")
_LOOK_BACK = 200  # characters
_OPEN_BLOCKS = 100


class _ProbingParser(Parser):
    """Marks the end of the text with a member whose name is empty, and then closes whatever is open."""

    def __init__(self, entry: JoinedSource, tokens: Iterator[Token], notation: Notation, dialect: Dialect) -> None:
        at = entry.base + len(entry.main.text)
        mark = [Token(".", ".", at), Token("name", "", at, "")]
        closing = chain(repeat(Token("end", "", at), _OPEN_BLOCKS), [Token(END, "", at)])
        super().__init__(
            entry, chain(takewhile(lambda token: token.kind != END, tokens), mark, closing), notation, dialect
        )

    def _is_past_mark(self) -> bool:
        return self.token.kind == "end" and not self.token.text

    def expect(self, kind: str, description: str = "") -> Token:
        return self.token if self._is_past_mark() and kind != "end" else super().expect(kind, description)

    def _at_closer(self, closers: tuple[str, ...]) -> bool:
        return self._is_past_mark() or super()._at_closer(closers)

    def _primary(self) -> s.Node:
        return s.Literal(self.token.offset, 0) if self._is_past_mark() else super()._primary()


def _probe(engine: DWScriptEngine, text: str, *, for_members: bool) -> list[tuple[str, Symbol]] | Meaning | None:
    c = engine.context(Source(text), candidates(text)[-1], final=False)
    try:
        with deep_recursion():
            try:
                engine.check(c, _ProbingParser)
            except expressions.Probed as probed:
                meaning = probed.meaning
                if not for_members:
                    return meaning if isinstance(meaning, Routines | Type | Unit) else operands.value(c, meaning)
                if isinstance(meaning, Unit):
                    return [(symbol.name, symbol) for symbol in meaning.scope.symbols.values()] if meaning.scope else []
                type_ = meaning if isinstance(meaning, Type) else operands.called(c, meaning, c.source.base).type
                listed = members.member_symbols(c.tables.helpers, type_)
                return [(name, symbol) for name, symbol in listed if members.is_visible(c, symbol)]
    except (CompileError, RecursionError):
        pass
    return None


def _with_fallback(
    engine: DWScriptEngine, text: str, *, for_members: bool
) -> list[tuple[str, Symbol]] | Meaning | None:
    """A mistake earlier in the entry should not hide what earlier entries declared."""
    found = _probe(engine, text, for_members=for_members)
    path = _PATH.search(text[-_LOOK_BACK:]) if found is None else None
    return _probe(engine, path[0], for_members=for_members) if path and path[0] != text else found


def members_after(engine: DWScriptEngine, text: str) -> list[tuple[str, Symbol]]:
    found = _with_fallback(engine, text, for_members=True)
    return found if isinstance(found, list) else []


def callee_before(engine: DWScriptEngine, text: str) -> tuple[Routine, int] | None:
    """The routine that `text(` would call, and how many of its parameters the receiver fills."""
    found = _with_fallback(engine, text, for_members=False)
    if isinstance(found, Routines):
        routine = max(found.routines, key=lambda routine: len(routine.type.parameters))
        return routine, int(bool(found.receiver and routine.builtin and not routine.builtin.topic.prefix))
    type_ = getattr(found, "type", None)
    return (Routine("", type_), 0) if type_ and type_.kind == "function" else None
