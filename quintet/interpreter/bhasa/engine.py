"""Runs Bhasa entries."""

import os
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from quintet.builtins.bhasa import library
from quintet.builtins.bhasa.names import fold
from quintet.builtins.bhasa.rules import RULES
from quintet.builtins.bhasa.values import TYPE_NAMES, inspect
from quintet.builtins.registry.host import Host
from quintet.interpreter.bhasa.annotations import Annotated, mismatches
from quintet.interpreter.bhasa.branches import with_value
from quintet.interpreter.bhasa.lexer import NAME
from quintet.interpreter.bhasa.parser import Include, parse
from quintet.interpreter.bhasa.resolver import BhasaResolver
from quintet.interpreter.bhasa.semantics import BhasaSemantics
from quintet.interpreter.bhasa.words import NULL, RESERVED, bengali_for
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.compiler import compile_program
from quintet.interpreter.dynamic.engine import DynamicEngine
from quintet.interpreter.dynamic.resolver import Surroundings
from quintet.interpreter.frame.engine import Program
from quintet.interpreter.frame.source import JoinedSource, Source, load_included

if TYPE_CHECKING:
    from quintet.builtins.common.interop import Converter

_SEMANTICS = BhasaSemantics()


class BhasaEngine(DynamicEngine):
    type_names = TYPE_NAMES
    rules = RULES

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.builtins = library.functions(host)

    def compile(self, source: Source, *, final: bool) -> Program:
        reader = _Reader(self, source)
        statements = reader.read(source, source.start)
        self.echo_expressions(source, statements)
        body = with_value(tree.Block(0, statements), self.entry_result)
        surroundings = Surroundings({**self.builtins, NULL: None}, self.globals, final, bengali_for)
        resolver = BhasaResolver(reader.joined, self.linker, surroundings, tree.Function(0, [], [body]))
        program = compile_program(resolver, _SEMANTICS, optimise=self.optimise)

        def run() -> object:
            for warning in mismatches(reader.joined, reader.annotated):
                self.host.console.notice(warning)
            return program.run()

        return Program(program.python, run)

    def to_text(self, value: object) -> str:
        return "" if value is None else inspect(value)

    def variable_name(self, name: str) -> str:
        if not re.fullmatch(NAME, name) or fold(name) in RESERVED:
            raise ValueError(f"{name!r} is not a valid Bhasa name")
        return fold(name)

    def converters(self) -> tuple[type["Converter"], type["Converter"]]:
        from quintet.builtins.bhasa.interop import FromPython, ToPython

        return ToPython, FromPython


class _Reader:
    """Parses an entry with the files that it includes, whose statements stand where the অন্তর্ভুক্ত does."""

    def __init__(self, engine: BhasaEngine, main: Source) -> None:
        self.engine = engine
        self.joined = JoinedSource(main)
        self.annotated: list[Annotated] = []
        self.included = {os.path.realpath(main.path)} if main.path else set()

    def read(self, source: Source, start: int) -> list[tree.Statement]:
        parsed = parse(self.joined, start, self.engine.globals)
        self.annotated += parsed.annotated
        for include in parsed.includes:
            path = self.find(include, source)
            if (key := os.path.realpath(path)) not in self.included:
                self.included.add(key)
                module = load_included(path, self.joined, include.block.offset, self.engine.host)
                include.block.body = self.read(module, self.joined.append(module))
                if not include.at_top:
                    self.included.remove(key)  # its names went into one function only
        return parsed.body

    def find(self, include: Include, includer: Source) -> str:
        if self.engine.host.sandbox:
            return include.name  # for `load_included` to refuse, without a look at the disk
        homes = dict.fromkeys((includer.folder, self.joined.folder, ""))
        folders = [os.path.join(home, inner) for home in homes for inner in ("", "modules")]
        names = [include.name + extension for extension in (".ভাষা", ".bhasa", "")]
        for path in (
            match for folder in folders for name in names for match in _files_like(os.path.join(folder, name))
        ):
            return path
        hint = "looked beside the program and in modules/, for a .ভাষা or .bhasa file"
        raise self.joined.error(include.block.offset, f"module '{include.name}' not found", hint)


def _files_like(path: str) -> Iterator[str]:
    """The file, or one whose name looks the same."""
    folder, name = os.path.split(path)
    if os.path.isfile(path):
        yield path
    elif os.path.isdir(folder or ".") and os.access(folder or ".", os.R_OK):
        twins = (os.path.join(folder, entry) for entry in os.listdir(folder or ".") if fold(entry) == fold(name))
        yield from filter(os.path.isfile, twins)


ENGINE = BhasaEngine
