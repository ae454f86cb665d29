"""Runs Tengo entries."""

import os
import re
from collections.abc import Callable, Mapping
from typing import Any

from quintet.builtins.arguments import with_checks
from quintet.builtins.host import Host
from quintet.builtins.registry import Builtin, Topic
from quintet.builtins.tengo import library
from quintet.builtins.tengo.conversions import to_string
from quintet.builtins.tengo.rules import CONVERTING
from quintet.builtins.tengo.values import TYPE_NAMES, ImmutableMap
from quintet.errors import RunError, did_you_mean
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.compiler import compile_program
from quintet.interpreter.dynamic.globals import Globals
from quintet.interpreter.dynamic.native_errors import translate_native
from quintet.interpreter.dynamic.resolver import Resolver, Surroundings
from quintet.interpreter.engine import NO_VALUE, Engine, Program, call_python
from quintet.interpreter.source import Source, load_included
from quintet.interpreter.tengo.lexer import KEYWORDS, NAME
from quintet.interpreter.tengo.parser import Parsed, parse
from quintet.interpreter.tengo.semantics import TengoSemantics

_SEMANTICS = TengoSemantics()
_PYTHON_FUNCTIONS = Topic("Python", prefix="python.")
_NOTHING = ("nil", "null", "None")

# The compiled modules of one entry by real path; None while a module is being compiled.
_FileModules = dict[str, Callable[[], object] | None]


class TengoEngine(Engine):
    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.optimise = True
        self.globals = Globals(self.linker)
        self.builtins = library.global_functions(host)
        self._modules: dict[str, ImmutableMap] = {}

    def compile(self, source: Source, *, final: bool) -> Program:
        parsed = parse(source)
        last = parsed.body[-1] if parsed.body else None
        if not isinstance(last, tree.Evaluate):
            parsed.body.append(tree.Return(len(source.text), tree.Constant(len(source.text), NO_VALUE)))
        else:
            # A call that returns nothing shows nothing, while any other undefined is worth seeing.
            is_call = isinstance(last.value, tree.Call)
            value = tree.Primitive(last.offset, _unless_undefined, [last.value]) if is_call else last.value
            parsed.body[-1] = tree.Return(last.offset, value)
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

    def translate(self, error: Exception) -> RunError | None:
        names = {class_.__name__: name for class_, name in TYPE_NAMES.items()}
        return translate_native(error, self.linker, lambda class_name: names.get(class_name, class_name))

    def variables(self) -> Mapping[str, object]:
        return self.globals

    def remember(self, value: object) -> None:
        self.globals["_"] = value

    def to_text(self, value: object) -> str:
        return to_string(value) or ""

    def define(self, name: str, value: object) -> None:
        if not re.fullmatch(NAME, name) or name in KEYWORDS:
            raise ValueError(f"{name!r} is not a valid Tengo name")
        self.globals[name] = self._from_python(value, name)

    def to_python(self, value: object) -> object:
        from quintet.builtins.tengo.interop import to_python

        def wrap(function: Callable[..., object]) -> object:
            def call(*arguments: object) -> object:
                converted = [self._from_python(argument, "argument") for argument in arguments]
                return self.guarded(lambda: self.to_python(function(*converted)), Source(""))

            return call

        return to_python(value, wrap)

    def _from_python(self, value: object, name: str) -> object:
        from quintet.builtins.tengo.interop import from_python

        def wrap(function: Callable[..., object]) -> object:
            def call(*arguments: Any) -> object:
                plain = [self.to_python(argument) for argument in arguments]
                return call_python(lambda *values: self._from_python(function(*values), name), name, plain)

            builtin = Builtin(
                name, f"{name}(...arguments) -> any", "A Python function.", "", "", call, _PYTHON_FUNCTIONS
            )
            return with_checks(builtin, call, CONVERTING)

        return from_python(value, wrap)


def _unless_undefined(value: object) -> object:
    return NO_VALUE if value is None else value


def _hint(name: str) -> str | None:
    if name in library.MODULES:
        return f'import it first: {name} := import("{name}")'
    return "Tengo calls it undefined" if name in _NOTHING else None


ENGINE = TengoEngine
