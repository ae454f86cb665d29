"""Conditional compilation and includes, applied to the tokens on their way to the parser."""

import os
import re
from collections.abc import Callable, Iterator

from quintet.builtins.registry.host import Host
from quintet.interpreter.dwscript.lexer import NAME, Lexer
from quintet.interpreter.frame.scanning import END, Token
from quintet.interpreter.frame.source import JoinedSource, load_included

_CONDITIONS = ("if", "ifdef", "ifndef")
_SWITCHES = ("hints", "warnings")
_IGNORED = ("region", "endregion", "r", "resource", "optimization", "codegen", "apptype", "mode")
_MAX_INCLUDE_DEPTH = 50


class Preprocessor:
    """Without a `host` it only looks at the shape of the text: it opens no file, and takes every `{$IF}` as true."""

    def __init__(
        self,
        entry: JoinedSource,
        defines: set[str],
        host: Host | None = None,
        evaluate: Callable[[Iterator[Token]], bool] = lambda tokens: True,
    ) -> None:
        self.entry = entry
        self.defines = defines
        self.host = host
        self.evaluate = evaluate
        self._included: set[str] = set()
        self._depth = 0

    def tokens(self, lexer: Lexer) -> Iterator[Token]:
        yield from self._expand(lexer)
        yield Token(END, "", lexer.base + len(lexer.source.text[: lexer.stop].rstrip()))

    def _expand(self, lexer: Lexer) -> Iterator[Token]:
        conditions: list[Token] = []  # the `{$IF}` or `{$ELSE}` of each open conditional
        for token in lexer:
            if token.kind != "directive":
                yield token
                continue
            name, argument = _parts(token)
            if name in _CONDITIONS:
                conditions.append(token)
                if not self._holds(name, argument, token, lexer):
                    self._skip(lexer, conditions)
            elif name in ("else", "endif", "ifend"):
                self._close(token, conditions)
                if name == "else":
                    self._skip(lexer, conditions)
            else:
                yield from self._obey(name, argument, token, lexer)
        if conditions:
            raise self.entry.unfinished(conditions[-1].offset, "this conditional has no {$ENDIF}")

    def _close(self, token: Token, conditions: list[Token]) -> None:
        is_else = _parts(token)[0] == "else"
        if not conditions or (is_else and _parts(conditions[-1])[0] == "else"):
            raise self.entry.error(token.offset, f"{token.text} has no {{$IF}} before it")
        conditions[-1:] = [token] * is_else

    def _skip(self, lexer: Lexer, conditions: list[Token]) -> None:
        depth = 0
        while token := lexer.next_directive():
            name = _parts(token)[0]
            if not depth and name in ("else", "endif", "ifend"):
                self._close(token, conditions)
                return
            depth += (name in _CONDITIONS) - (name in ("endif", "ifend"))

    def _holds(self, name: str, argument: str, token: Token, lexer: Lexer) -> bool:
        if name != "if":
            return (self._symbol(argument, token) in self.defines) == (name == "ifdef")
        start = token.offset - lexer.base
        return self.evaluate(self.tokens(Lexer(lexer.source, lexer.base, start + 4, start + len(token.text) - 1)))

    def _symbol(self, argument: str, token: Token) -> str:
        if not (match := re.match(NAME, argument)):
            raise self.entry.error(token.offset, "expected a name in this directive")
        return match[0].lower()

    def _obey(self, name: str, argument: str, token: Token, lexer: Lexer) -> Iterator[Token]:
        quoted = re.fullmatch(r"(['\"])(.*)\1", argument, re.DOTALL)
        if name == "define":
            self.defines.add(self._symbol(argument, token))
        elif name == "undef":
            self.defines.discard(self._symbol(argument, token))
        elif name in ("i", "include") and argument.lower() == "%function%":
            # Only the checker knows the routine, so this stands for an expression that asks for it.
            for word in ("CurrentSourceCodeLocation", ".", "Name"):
                yield Token("." if word == "." else "name", word, token.offset, word.lower())
        elif name in ("i", "include") and argument.startswith("%"):
            yield Token("literal", token.text, token.offset, self._fact(argument, token))
        elif name in ("i", "include", "include_once", "f", "filter") and argument:
            yield from self._include(quoted[2] if quoted else argument, token, lexer, once=name == "include_once")
        elif name in ("hint", "warning", "error", "fatal"):
            if not quoted:
                raise self.entry.error(token.offset, "expected a string in this directive")
            if name in ("error", "fatal"):
                raise self.entry.error(token.offset, quoted[2])
        elif name in _SWITCHES:
            if argument.lower() not in ("on", "off", "normal", "strict", "pedantic"):
                raise self.entry.error(token.offset, "expected ON or OFF in this directive")
        elif name not in _IGNORED and argument not in ("+", "-"):
            raise self.entry.error(token.offset, f"unknown or incomplete directive {token.text[:40]}")

    def _fact(self, argument: str, token: Token) -> object:
        import time

        location = self.entry.locate(token.offset)
        facts = {
            "%file%": os.path.basename(location.file),
            "%mainfile%": os.path.basename(self.entry.name),
            "%line%": str(location.line),
            "%linenum%": location.line,
            "%date%": time.strftime("%Y-%m-%d"),
            "%time%": time.strftime("%H:%M:%S"),
            "%timestamp%": int(time.time()),
        }
        if argument.lower() not in facts:
            raise self.entry.error(token.offset, f"expected one of {', '.join(facts).upper()}")
        return facts[argument.lower()]

    def _include(self, name: str, token: Token, lexer: Lexer, *, once: bool) -> Iterator[Token]:
        path = os.path.normpath(os.path.join(lexer.source.folder, name))
        if not self.host or (once and path in self._included):
            return
        if self._depth >= _MAX_INCLUDE_DEPTH:
            raise self.entry.error(token.offset, f"'{name}' includes itself", "use {$INCLUDE_ONCE}")
        self._included.add(path)
        source = load_included(path, self.entry, token.offset, self.host)
        self._depth += 1
        yield from self._expand(Lexer(source, self.entry.append(source) - source.start))
        self._depth -= 1


def _parts(token: Token) -> tuple[str, str]:
    text = token.text[2:-1]
    length = len(text) - len(re.sub(r"^\w*", "", text))
    return text[:length].lower(), text[length:].strip()
