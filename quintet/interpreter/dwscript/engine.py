"""Runs DWScript entries."""

import re
import sys
from collections.abc import Callable, Mapping
from types import MethodType

from quintet.builtins.dwscript.conversions import to_text
from quintet.builtins.dwscript.types import SCALARS, VARIANT, VARIANTS, Parameter, Type, Typed, function_of, same
from quintet.builtins.registry.host import Host
from quintet.errors import CompileError, RunError
from quintet.interpreter.codegen.call_sites import InliningLinker
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import program
from quintet.interpreter.dwscript.checker.state.context import Context, Session
from quintet.interpreter.dwscript.checker.state.symbols import (
    ConstantName,
    Overloads,
    Routine,
    Scope,
    Symbol,
    Tables,
    VariableName,
)
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.statements import compile_entry
from quintet.interpreter.dwscript.dialect import Dialect, candidates, with_last_resort
from quintet.interpreter.dwscript.faults import Faults
from quintet.interpreter.dwscript.lexer import NAME, RESERVED
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.engine import Engine, Program, call_python
from quintet.interpreter.frame.source import JoinedSource, Source

_Completions = list[tuple[Type, dict[str, object]]]


def _progress(error: CompileError, source: Source) -> int:
    """How far a dialect got. The error of the one that got further is likelier to be the real mistake."""
    place = error.location
    return place.line if place and place.file == source.name else sys.maxsize


def _with_destructors(main: Callable[[], object]) -> object:
    from quintet.builtins.dwscript.finalising import keeping_stops

    with keeping_stops():
        return main()


class DWScriptEngine(Engine):
    """Its values are `Typed`, because a value alone does not say whether it is an integer, an enumeration or a set."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.linker: InliningLinker = InliningLinker()
        self.optimise = True
        self.sources = JoinedSource(Source(""))  # entries use each other's generics, so they share one numbering
        self._running: list[dict[str, Symbol]] = []  # for each entry in progress, the names it has yet to publish
        self.faults = Faults(self.linker)
        self.scope = Scope()
        self.tables = Tables()

    def context(self, source: Source, dialect: Dialect, *, final: bool) -> Context:
        session = Session(self.host, self.linker, self.faults, self.scope)
        return Context(
            JoinedSource(source, self.sources), session, self.tables.copy(), program.PARTS, dialect, final=final
        )

    def check(self, c: Context, parser: type[Parser] = Parser) -> _Completions:
        """Returns what the entry made of classes that were declared forward, and puts those back as they were."""
        try:
            program.check(c, parser)
            return [(type_, dict(vars(type_))) for type_ in c.pending.completed]
        finally:
            for type_ in c.pending.completed:
                if type_ not in (awaited for _, awaited in c.pending.awaited):
                    blank = Type(type_.kind, type_.name, flags={"forward"}, runtime=type_.runtime)
                    vars(type_).update(vars(blank))

    def _checked(self, source: Source, *, final: bool) -> tuple[Context, _Completions]:
        """Check an entry in the dialect that suits it. What is valid without Pascal's `Write` is always DWScript."""
        errors: list[CompileError] = []
        fallback = None
        for dialect in with_last_resort(candidates(source.text)):
            try:
                checked = self._checked_in(dialect, source, final=final)
            except CompileError as error:
                errors.append(error)
                continue
            if dialect.has_written or not dialect.classic:
                return checked
            fallback = checked
        if fallback:
            return fallback
        raise max(errors, key=lambda error: _progress(error, source))

    def _checked_in(self, dialect: Dialect, source: Source, *, final: bool) -> tuple[Context, _Completions]:
        c = self.context(source, dialect, final=final)
        try:
            completed = self.check(c)
        except CompileError:
            if dialect.changes_self == dialect.passes_self or not dialect.adapt():
                raise
        else:
            if not dialect.adapt():
                return c, completed
        return self._checked_in(dialect, source, final=final)

    def compile(self, source: Source, *, final: bool) -> Program:
        c, completed = self._checked(source, final=final)
        python = compile_entry(Target(c.output, c.source, self.linker, self.faults, self.optimise))
        main = self.linker.load(python, c.source)

        def run() -> object:
            self.tables = c.tables
            self.scope.units += c.top.units
            for type_, state in completed:
                vars(type_).update(state)
            self._running.append(dict(c.top.symbols))
            try:
                return _with_destructors(main) if c.tables.has_destructors else main()
            finally:
                self._publish(self._running.pop())

        return Program(python, run)

    def _publish(self, waiting: dict[str, Symbol]) -> None:
        """Move an entry's names into the session. A variable exists once it has a value."""
        for key, symbol in list(waiting.items()):
            if not isinstance(symbol, VariableName) or symbol.variable.python in self.linker.namespace:
                self.scope.symbols[key] = waiting.pop(key)

    def translate(self, error: Exception) -> RunError | None:
        return self.faults.translate(error)

    def value_of(self, symbol: Symbol) -> Typed | None:
        match symbol:
            case VariableName(variable=variable):
                return Typed(self.linker.namespace.get(variable.python), variable.type)
            case ConstantName(value=t.Const() as constant):
                return Typed(constant.value, constant.type)
            case Overloads(routines=[routine, *_]):
                return Typed(routine.native or self.linker.namespace.get(routine.python), routine.type)
        return None

    def variables(self) -> Mapping[str, object]:
        return {symbol.name: value for symbol in self.scope.symbols.values() if (value := self.value_of(symbol))}

    def remember(self, value: object) -> None:
        assert isinstance(value, Typed)
        self._bind("_", value)

    def _bind(self, name: str, value: Typed) -> None:
        earlier = self.scope.symbols.get(name.lower())
        if isinstance(earlier, VariableName) and not earlier.variable.mode and same(earlier.variable.type, value.type):
            variable = earlier.variable
        else:
            if name == "_" and isinstance(earlier, VariableName) and not earlier.variable.shared:
                self.linker.namespace.pop(earlier.variable.python, None)
            variable = t.Variable(name, value.type, self.linker.unique(name), is_top=True)
        self.linker.namespace[variable.python] = value.value
        self.scope.symbols[name.lower()] = VariableName(name, variable)

    def to_text(self, value: object) -> str:
        assert isinstance(value, Typed)
        if value.type.kind in (*SCALARS, *VARIANTS, "enum", "big"):
            return to_text(value.value)
        from quintet.builtins.console.pretty import one_line
        from quintet.builtins.dwscript.notation import shape

        return one_line(value, shape, 100_000)

    def to_python(self, value: object) -> object:
        from quintet.builtins.dwscript.interop import to_python

        assert isinstance(value, Typed)
        return to_python(value, lambda action: self.guarded(action, Source("")))

    def define(self, name: str, value: object) -> None:
        from quintet.builtins.dwscript.interop import from_python

        if not re.fullmatch(NAME, name) or name.lower() in RESERVED:
            raise ValueError(f"{name!r} is not a valid DWScript name")
        if not callable(value):
            self._bind(name, from_python(value))
            return
        self.tables.calls_python = True
        signature = function_of([Parameter("arguments", VARIANT, optional=True)], VARIANT)
        routine = Routine(name, signature, flags={"python", "variadic"}, defined=True)
        routine.native = MethodType(DWScriptEngine._call, (self, name, value))
        self.scope.symbols[name.lower()] = Overloads(name, [routine])

    @staticmethod
    def _call(bound: tuple["DWScriptEngine", str, Callable[..., object]], *arguments: object) -> object:
        from quintet.builtins.dwscript.interop import to_variant

        engine, name, function = bound
        for waiting in engine._running:
            engine._publish(waiting)  # the function may run an entry of its own
        plain = [engine.to_python(item if isinstance(item, Typed) else Typed(item, VARIANT)) for item in arguments]
        return call_python(lambda *values: to_variant(function(*values)), name, plain)


ENGINE = DWScriptEngine
