"""Runs Tengo entries."""

import os
import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from quintet.builtins.registry.host import Host
from quintet.builtins.tengo import library
from quintet.builtins.tengo.conversions import to_string
from quintet.builtins.tengo.rules import CONVERTING
from quintet.builtins.tengo.values import TYPE_NAMES, ImmutableMap
from quintet.errors import did_you_mean
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.compiler import compile_program
from quintet.interpreter.dynamic.engine import DynamicEngine
from quintet.interpreter.dynamic.resolver import Resolver, Surroundings
from quintet.interpreter.frame.engine import Program
from quintet.interpreter.frame.source import Source, load_included
from quintet.interpreter.tengo.lexer import KEYWORDS, NAME
from quintet.interpreter.tengo.parser import Parsed, parse
from quintet.interpreter.tengo.semantics import TengoSemantics

if TYPE_CHECKING:
    from quintet.builtins.common.interop import Converter

_SEMANTICS = TengoSemantics()
_NOTHING = ("nil", "null", "None")

# The compiled modules of one entry by real path; None while a module is being compiled.
_FileModules = dict[str, Callable[[], object] | None]


class TengoEngine(DynamicEngine):
    type_names = TYPE_NAMES
    rules = CONVERTING

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.builtins = library.global_functions(host)
        self._modules: dict[str, ImmutableMap] = {}

    def compile(self, source: Source, *, final: bool) -> Program:
        parsed = parse(source)
        self.echo_expressions(source, parsed.body)
        if parsed.body and isinstance(last := parsed.body[-1], tree.Evaluate):
            parsed.body[-1] = self.entry_result(last.offset, last.value)
        else:
            parsed.body.append(self.entry_result(len(source.text), None))
        modules: _FileModules = {os.path.realpath(source.path): None} if source.path else {}
        return self._compile(source, parsed, Surroundings(self.builtins, self.globals, final, _hint), modules)

    def _compile(self, source: Source, parsed: Parsed, surroundings: Surroundings, modules: _FileModules) -> Program:
        for node in parsed.imports:
            if node.name in library.MODULES:
                node.value = tree.Constant(node.offset, self.standard_module(node.name))
            else:
                node.value = tree.Primitive(node.offset, self._file_module(node, source, modules), [])
        resolver = Resolver(source, self.linker, surroundings, tree.Function(0, [], parsed.body))
        return compile_program(resolver, _SEMANTICS, optimise=self.optimise)

    def standard_module(self, name: str) -> ImmutableMap:
        if name not in self._modules:
            self._modules[name] = library.load_module(self.host, name)
        return self._modules[name]

    def _file_module(self, node: tree.Import, importer: Source, modules: _FileModules) -> Callable[[], object]:
        name = node.name if node.name.lower().endswith(".tengo") else node.name + ".tengo"
        path = os.path.normpath(os.path.join(importer.folder, name))
        if not self.host.sandbox and not os.path.exists(path):
            hint = did_you_mean(node.name, library.MODULES) or f"it is no standard module, and there is no file {path}"
            raise importer.error(node.offset, f"module '{node.name}' not found", hint)
        source = load_included(path, importer, node.offset, self.host)
        key = os.path.realpath(path)
        if key not in modules:
            modules[key] = None
            surroundings = Surroundings(self.builtins, hint=_hint)
            modules[key] = self._compile(source, parse(source, is_module=True), surroundings, modules).run
        run = modules[key]
        if run is None:
            raise importer.error(node.offset, f"cyclic module import: {path}")
        return run

    def to_text(self, value: object) -> str:
        return to_string(value) or ""

    def variable_name(self, name: str) -> str:
        if not re.fullmatch(NAME, name) or name in KEYWORDS:
            raise ValueError(f"{name!r} is not a valid Tengo name")
        return name

    def converters(self) -> tuple[type["Converter"], type["Converter"]]:
        from quintet.builtins.tengo.interop import FromPython, ToPython

        return ToPython, FromPython


def _hint(name: str) -> str | None:
    if name in library.MODULES:
        return f'import it first: {name} := import("{name}")'
    return "Tengo calls it undefined" if name in _NOTHING else None


ENGINE = TengoEngine
