"""The state of checking one entry."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from quintet.builtins.dwscript.types import Type
from quintet.builtins.registry.host import Host
from quintet.errors import CompileError
from quintet.interpreter.codegen.linker import FunctionInfo, Linker
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.state.symbols import (
    Meaning,
    Routine,
    Routines,
    Scope,
    Symbol,
    Tables,
    VariableName,
)
from quintet.interpreter.dwscript.dialect import Dialect
from quintet.interpreter.dwscript.faults import Faults
from quintet.interpreter.frame.source import JoinedSource
from quintet.records import Record, field


class Session(NamedTuple):
    """What lasts from one entry to the next."""

    host: Host
    linker: Linker
    faults: Faults
    scope: Scope


class Parts(NamedTuple):
    """The ways back up the layers. Syntax nests, so a low layer has to ask a higher one about its pieces."""

    resolve: Callable[..., Meaning]  # (context, expression, wanted type)
    call: Callable[["Context", Routines, list[s.Node]], t.Expr]
    statement: Callable[["Context", s.Node], t.Body]
    type: Callable[["Context", s.Node], Type]
    declare: Callable[["Context", s.Node], None]
    inner_declaration: Callable[["Context", s.Node, Type | None], Meaning]


class Pending(Record):
    """What the entry has begun and must still finish."""

    structures: list[Type] = field(factory=list)  # whose constructors and copiers are made last
    completed: list[Type] = field(factory=list)  # that were declared forward
    awaited: list[tuple[int, Routine | Type]] = field(factory=list)  # declared, and to be completed later
    class_variables: t.Body = field(factory=list)  # that are set where their class is declared
    generics: int = 0  # specialisations in progress


class Context:
    """What the checker was given, where it stands, and what it has made."""

    def __init__(
        self, source: JoinedSource, session: Session, tables: Tables, parts: Parts, dialect: Dialect, *, final: bool
    ) -> None:
        self.dialect = dialect
        self.source = source
        self.session = session
        self.tables = tables
        self.parts = parts
        self.output = t.Entry(t.Function(source.base, "", ""), final)
        self.pending = Pending()
        self.top = self.scope = Scope(session.scope)
        self.function = self.output.main
        self.routine: Routine | None = None
        self.statement_at = source.base

    @property
    def at_top_level(self) -> bool:
        return self.function is self.output.main

    @property
    def unit(self) -> object:
        """The unit whose code this is, or None in a main program."""
        return next((scope.unit for scope in self.scope.chain() if scope.unit), None)

    def own_scopes(self) -> Iterator[Scope]:
        """The scopes of the current function, innermost first."""
        for scope in self.scope.chain():
            yield scope
            if scope.function:
                break

    def error(self, at: int, message: str, hint: str | None = None) -> CompileError:
        return self.source.error(at, message, hint)

    def unique(self, name: str) -> str:
        return self.session.linker.unique(name)

    @property
    def helpers(self) -> list[Type]:
        """All apply everywhere, but those of this unit come first, and then those of the units that it uses."""
        own, used = self.unit, [unit.unit for scope in self.scope.chain() for unit in scope.units]
        return sorted(self.tables.helpers, key=lambda helper: (helper.unit is not own, helper.unit not in used))

    def declare(self, name: s.Name, symbol: Symbol) -> None:
        if name.key in self.scope.symbols:
            raise self.error(name.at, f"'{name.text}' is already declared")
        self.scope.symbols[name.key] = symbol

    def variable(self, name: str, type_: Type, mode: str = "") -> t.Variable:
        if self.at_top_level:
            return self.global_variable(name, type_, mode, shared=False)
        return t.Variable(name, type_, self.unique(name), self.function, mode)

    def global_variable(self, name: str, type_: Type, mode: str = "", *, shared: bool = True) -> t.Variable:
        variable = t.Variable(name, type_, self.unique(name), mode=mode, is_top=True, shared=shared)
        self.output.variables.append(variable)
        return variable

    def declare_variable(self, name: s.Name, type_: Type, mode: str = "") -> t.Variable:
        variable = self.variable(name.text, type_, mode)
        self.declare(name, VariableName(name.text, variable))
        return variable

    def read(self, at: int, variable: t.Variable) -> t.Read:
        if variable.is_top:
            variable.shared = variable.shared or not self.at_top_level or self.tables.calls_python
        elif variable.owner not in (None, self.function):
            function = self.function.parent
            while function and function is not variable.owner:
                function = function.parent
            if not function:
                raise self.error(at, f"a method cannot use the local variable '{variable.name}'")
            variable.shared = True
        return t.Read(at, variable.type, variable)

    def temporary(self, at: int, type_: Type) -> t.Read:
        return t.Read(at, type_, t.Variable("", type_, self.unique("held")))

    def held(self, value: t.Expr, body: t.Body) -> t.Expr:
        """An expression that can be used many times, after `body` has computed it once."""
        if isinstance(value, t.Const):
            return value
        place = self.temporary(value.at, value.type)
        body.append(t.Assign(value.at, place, value))
        return t.Read(value.at, value.type, place.variable)

    def steady(self, value: t.Expr, body: t.Body) -> t.Expr:
        """Like `held`, where nothing can change a variable between the uses."""
        return value if isinstance(value, t.Read) and value.variable.mode != "lazy" else self.held(value, body)

    def new_function(self, at: int, name: str, python: str = "", *, parent: t.Function | None = None) -> t.Function:
        parent = parent or self.output.main
        function = t.Function(at, name, python or self.session.linker.function_name(FunctionInfo(name)), parent)
        parent.nested.append(function)
        return function

    @contextmanager
    def nested(self, scope: Scope | None = None, within: str = "") -> Iterator[Scope]:
        outer, self.scope = self.scope, scope or Scope(self.scope, within=within)
        yield self.scope
        self.scope = outer

    @contextmanager
    def inside(self, function: t.Function, routine: Routine | None, scope: Scope) -> Iterator[None]:
        outer = self.function, self.routine, self.scope
        self.function, self.routine, self.scope = function, routine, scope
        scope.function = function
        yield
        self.function, self.routine, self.scope = outer
