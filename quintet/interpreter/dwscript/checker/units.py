"""Reads the units that a program uses.

Every interface is checked before any implementation, so units may use each other from their implementations.
"""

import os
from collections.abc import Iterator

from quintet.builtins.dwscript import library
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import top_level
from quintet.interpreter.dwscript.checker.code import jumps, statements
from quintet.interpreter.dwscript.checker.names import signatures
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Scope, Unit
from quintet.interpreter.dwscript.lexer import Lexer
from quintet.interpreter.frame.source import load_included
from quintet.records import Record, field

_EXTENSIONS = (".pas", ".dws", ".pp")
_ALWAYS_BUILT_IN = ("system", "internal", "default", "sysutils", "math", "classes", "strutils")
_GRAPHICAL = frozenset(
    "forms controls dialogs graphics stdctrls extctrls comctrls menus buttons grids interfaces lcltype lclintf windows"
    " messages graph ptcgraph wingraph graphabc gl opengl sdl sdl2 gtk2 x xlib".split()
)


class _Unit(Record):
    name: str
    folder: str
    nodes: Iterator[s.Node]  # those not yet checked
    scope: Scope = field(factory=Scope)
    public: Scope | None = None  # None while its interface is being read
    uses: list["_Unit"] = field(factory=list)
    is_namespace: bool = False
    opening: t.Body = field(factory=list)
    closing: t.Body = field(factory=list)


class Units:
    def __init__(self, c: Context) -> None:
        self.c = c
        self.closing: t.Body = []  # the finalizations, in the order in which they run
        self._units: dict[str, _Unit] = {}
        self._unfinished: list[_Unit] = []

    def use(self, names: list[s.Name], folder: str) -> t.Body:
        """A program's own `uses`. Returns the code that starts the units that are new."""
        known = len(self._units)
        used = self._enter(names, folder)
        while self._unfinished:
            self._read(self._unfinished.pop())
        new = list(self._units.values())[known:]
        ordered = [unit for unit in self._starting_order(used) if unit in new]
        self.closing[:0] = [statement for unit in reversed(ordered) for statement in unit.closing]
        return [statement for unit in ordered for statement in unit.opening]

    def _starting_order(self, used: list[_Unit]) -> list[_Unit]:
        """A unit starts after those that it uses. DWScript starts the deepest first, and of equals the latest."""
        finished: list[_Unit] = []
        met: list[_Unit] = []

        def visit(unit: _Unit) -> None:
            if unit not in met:
                met.append(unit)
                for other in unit.uses:
                    visit(other)
                finished.append(unit)

        for unit in used:
            visit(unit)
        if self.c.dialect.classic:
            return finished
        depths = dict.fromkeys(finished, 0)
        for position, unit in reversed(list(enumerate(finished))):
            for other in set(unit.uses).intersection(finished[:position]):
                depths[other] = max(depths[other], depths[unit] + 1)
        return sorted(met, key=depths.__getitem__)[::-1]

    def _enter(self, names: list[s.Name], folder: str) -> list[_Unit]:
        """Make the interfaces of some units visible in the current scope."""
        c, used = self.c, []
        for name in names:
            unit = self._units.get(name.key) or self._open(name, folder)
            if not unit:
                continue
            if unit.public is None:
                raise c.error(name.at, f"unit '{name.text}' uses itself, directly or through another's interface")
            c.scope.units += [*unit.scope.units, unit.public] if unit.is_namespace else [unit.public]
            c.scope.symbols.setdefault(name.key, Unit(name.text, unit.public))
            used.append(unit)
        return used

    def _open(self, name: s.Name, folder: str) -> _Unit | None:
        """Check a unit's interface. None for a unit that is built in."""
        c = self.c
        sandboxed, short = c.session.host.sandbox, name.key.removeprefix("system.")
        path = None if sandboxed or name.key in _ALWAYS_BUILT_IN else _find(folder, name)
        if path and os.path.abspath(path) == os.path.abspath(c.source.path or "") and short in library.UNITS:
            path = None  # a program that is named after a unit which it uses
        if not path and short in library.UNITS:
            c.tables.built_in_units.append(short)
            if short == "ucomplex":
                _add_operators(c, short)
            return None
        if not path and name.key.rpartition(".")[2] in _GRAPHICAL:
            raise c.error(name.at, f"unit '{name.text}' is not supported: Quintet runs only console programs")
        if not (path or sandboxed):
            hint = f"there is no file {os.path.join(folder, name.text)}.pas or .dws"
            raise c.error(name.at, f"unit '{name.text}' not found", hint)
        path = path or os.path.join(folder, name.text + _EXTENSIONS[0])
        source = load_included(path, c.source, name.at, c.session.host)
        lexer = Lexer(source, c.source.append(source) - source.start, c.dialect)
        unit = self._units[name.key] = _Unit(name.text, source.folder, top_level.parsed(c, lexer))
        unit.scope.unit = unit
        self._read(unit)
        return unit

    def _read(self, unit: _Unit) -> None:
        """Check a unit up to its implementation, or from there to its end."""
        c, body = self.c, unit.opening
        with c.nested(unit.scope):
            for node in unit.nodes:
                match node:
                    case s.Section(kind="implementation"):
                        self._unfinished.append(unit)
                        break
                    case s.Section():
                        unit.is_namespace = unit.is_namespace or node.kind == "namespace"
                        body = unit.closing if node.kind == "finalization" else body
                    case s.Uses():
                        unit.uses += self._enter(node.names, unit.folder)
                    case _:
                        body += statements.statement(c, node)
        unit.opening = jumps.resolved(c, unit.opening)
        unit.public = unit.public or Scope(None, dict(unit.scope.symbols), unit=unit)


def _add_operators(c: Context, unit: str) -> None:
    for topic in (topic for module in library.UNITS[unit] for topic in library.topics(module)):
        for symbol, builtins in getattr(topic, "global_operators", {}).items():
            c.tables.operators[symbol] = (*c.tables.operators.get(symbol, ()), *map(signatures.routine_of, builtins))


def _find(folder: str, name: s.Name) -> str | None:
    """A unit's file. Names ignore case, so one that differs only in that will do."""
    try:
        present = sorted(os.listdir(folder or "."))
    except OSError:
        return None
    exact = [name.text + extension for extension in _EXTENSIONS if name.text + extension in present]
    alike = [file for extension in _EXTENSIONS for file in present if file.lower() == name.key + extension]
    return next((os.path.join(folder, file) for file in exact + alike), None)
