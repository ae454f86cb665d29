"""Conditional compilation and includes, applied to the tokens on their way to the parser."""

import os
import re
from collections.abc import Callable, Iterator

from quintet.builtins.registry.host import Host
from quintet.interpreter.dwscript.lexer import NAME, Lexer
from quintet.interpreter.frame.scanning import END, Token
from quintet.interpreter.frame.source import JoinedSource, load_included

_CONDITIONS = ("if", "ifdef", "ifndef", "ifopt")
_BRANCHES = ("else", "elseif")
_ENDS = ("endif", "ifend")
_SWITCHES = ("hints", "warnings")
_IGNORED = ("region", "endregion", "r", "resource", "optimization", "codegen", "apptype", "mode")
_LONG_SWITCHES = {
    "rangechecks": "r",
    "overflowchecks": "q",
    "iochecks": "i",
    "booleval": "b",
    "assertions": "c",
    "scopedenums": "scoped",
}
_CLASSIC_DEFINES = "fpc ver3 ver3_2 ver3_2_2 unix linux cpu64 endian_little console fpc_has_type_extended".split()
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
        self._macros: dict[str, list[Token]] = {}

    def tokens(self, lexer: Lexer) -> Iterator[Token]:
        if lexer.dialect.classic:
            self.defines.update(_CLASSIC_DEFINES, [f"fpc_{lexer.dialect.mode}"])
        yield from self._expand(lexer)
        yield Token(END, "", lexer.base + len(lexer.source.text[: lexer.stop].rstrip()))

    def _expand(self, lexer: Lexer) -> Iterator[Token]:
        conditions: list[Token] = []  # the `{$IF}` or `{$ELSE}` of each open conditional
        for token in lexer:
            if token.kind == "name" and token.value in self._macros:
                yield from (part._replace(offset=token.offset) for part in self._macros[token.value])
                continue
            if token.kind != "directive":
                yield token
                continue
            name, argument = _parts(token)
            if name in _CONDITIONS:
                conditions.append(token)
                if not self._holds(name, argument, token, lexer):
                    self._skip(lexer, conditions)
            elif name in (*_BRANCHES, *_ENDS):
                self._close(token, conditions)
                if name in _BRANCHES:
                    self._skip(lexer, conditions, is_settled=True)
            else:
                yield from self._obey(name, argument, token, lexer)
        if conditions:
            raise self.entry.unfinished(conditions[-1].offset, "this conditional has no {$ENDIF}")

    def _close(self, token: Token, conditions: list[Token]) -> None:
        is_branch = _parts(token)[0] in _BRANCHES
        if not conditions or (is_branch and _parts(conditions[-1])[0] == "else"):
            raise self.entry.error(token.offset, f"{token.text} has no {{$IF}} before it")
        conditions[-1:] = [token] * is_branch

    def _skip(self, lexer: Lexer, conditions: list[Token], *, is_settled: bool = False) -> None:
        """Go on to the branch that applies, or to the end if one has been taken."""
        depth = 0
        while token := lexer.next_directive():
            name, argument = _parts(token)
            if depth or name not in (*_BRANCHES, *_ENDS):
                depth += (name in _CONDITIONS) - (name in _ENDS)
                continue
            self._close(token, conditions)
            if name in _ENDS or not (
                is_settled or (name == "elseif" and not self._holds(name, argument, token, lexer))
            ):
                return

    def _holds(self, name: str, argument: str, token: Token, lexer: Lexer) -> bool:
        if name == "ifopt":
            return lexer.dialect.is_on(argument[:1].lower(), token.offset) == argument.endswith("+")
        if name in ("ifdef", "ifndef"):
            return (self._symbol(argument, token) in self.defines) == (name == "ifdef")
        return self.evaluate(self.tokens(_inside(lexer, token, len(name) + 2)))

    def _symbol(self, argument: str, token: Token) -> str:
        if not (match := re.match(NAME, argument)):
            raise self.entry.error(token.offset, "expected a name in this directive")
        return match[0].lower()

    def _obey(self, name: str, argument: str, token: Token, lexer: Lexer) -> Iterator[Token]:
        if switches := _switches(name, argument):
            lexer.dialect.switches += [(token.offset, *switch) for switch in switches]
        elif name == "push" and lexer.dialect.classic:
            lexer.dialect.pushed.append(token.offset)
        elif name == "pop" and lexer.dialect.classic:
            lexer.dialect.restore_switches(token.offset)
        elif name == "define":
            self.defines.add(symbol := self._symbol(argument, token))
            if lexer.dialect.classic and ":=" in argument:
                self._macros[symbol] = list(self._expand(_inside(lexer, token, token.text.index(":=") + 2)))
        elif name == "undef":
            self.defines.discard(self._symbol(argument, token))
        elif name in ("i", "include") and argument.startswith("%"):
            yield from self._information(argument, token)
        elif name in ("i", "include", "include_once", "f", "filter") and argument:
            yield from self._include(_unquoted(argument) or argument, token, lexer, once=name == "include_once")
        elif not lexer.dialect.classic:
            self._check(name, argument, token)
        elif name in ("error", "fatal"):
            raise self.entry.error(token.offset, _unquoted(argument) or argument)

    def _check(self, name: str, argument: str, token: Token) -> None:
        """The directives that DWScript reads and Quintet has nothing to do for."""
        if name in ("hint", "warning", "error", "fatal"):
            if (message := _unquoted(argument)) is None:
                raise self.entry.error(token.offset, "expected a string in this directive")
            if name in ("error", "fatal"):
                raise self.entry.error(token.offset, message)
        elif name in _SWITCHES:
            if argument.lower() not in ("on", "off", "normal", "strict", "pedantic"):
                raise self.entry.error(token.offset, "expected ON or OFF in this directive")
        elif name not in _IGNORED:
            raise self.entry.error(token.offset, f"unknown or incomplete directive {token.text[:40]}")

    def _information(self, argument: str, token: Token) -> Iterator[Token]:
        if argument.lower() not in ("%function%", "%currentroutine%"):
            yield Token("literal", token.text, token.offset, self._fact(argument, token))
            return
        # Only the checker knows the routine, so this stands for an expression that asks for it.
        for word in ("CurrentSourceCodeLocation", ".", "Name"):
            yield Token("." if word == "." else "name", word, token.offset, word.lower())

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
            "%fpcversion%": "3.2.2",
            "%fpctargetcpu%": "x86_64",
            "%fpctargetos%": "Linux",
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
        yield from self._expand(Lexer(source, self.entry.append(source) - source.start, lexer.dialect))
        self._depth -= 1


def _parts(token: Token) -> tuple[str, str]:
    text = token.text[2:-1]
    length = len(text) - len(re.sub(r"^\w*", "", text))
    return text[:length].lower(), text[length:].strip()


def _inside(lexer: Lexer, directive: Token, skipped: int) -> Lexer:
    """A lexer for the rest of a directive's text."""
    start = directive.offset - lexer.base
    return Lexer(lexer.source, lexer.base, lexer.dialect, start + skipped, start + len(directive.text) - 1)


def _unquoted(argument: str) -> str | None:
    match = re.fullmatch(r"(['\"])(.*)\1", argument, re.DOTALL)
    return match[2] if match else None


def _switches(name: str, argument: str) -> list[tuple[str, bool]]:
    """What `{$R+,I-}` or `{$RANGECHECKS ON}` sets."""
    if name in _LONG_SWITCHES:
        return [(_LONG_SWITCHES[name], argument.lower() in ("on", "+"))]
    if not argument.startswith(("+", "-")):
        return []
    return [(letter, sign == "+") for letter, sign in re.findall(r"(\w+)([-+])", name + argument.lower())]
