"""The state of checking one entry, and constructors for the commonest checked expressions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import BOOLEAN, INTEGER, STRING, VALUES, VOID, Type
from quintet.builtins.registry.host import Host
from quintet.errors import CompileError
from quintet.interpreter.codegen.linker import FunctionInfo, Linker
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.symbols import Routine, Scope, Symbol, Tables, VariableName
from quintet.interpreter.dwscript.faults import Faults
from quintet.interpreter.dwscript.sources import Entry


class Context:
    def __init__(
        self, entry: Entry, host: Host, linker: Linker, faults: Faults, session: Scope, tables: Tables, *, final: bool
    ) -> None:
        self.entry = entry
        self.host = host
        self.linker = linker
        self.faults = faults
        self.session = session
        self.tables = tables
        self.final = final
        self.top = self.scope = Scope(session)
        self.main = self.function = t.Function(entry.base, "", "")
        self.routine: Routine | None = None
        self.unit: object = None
        self.units: dict[str, Scope | None] = {}  # None while one is being read
        self.exported: set[str] | None = None  # the names in the interface of the unit being read
        self.finalizations: list[list[t.Statement]] = []
        self.enclosing: list[str] = []  # "loop", "try", "except" and "finally", within this function
        self.olds: list[t.Statement] | None = None  # while checking postconditions
        self.statement_at = entry.base
        self.bindings: list[t.Statement] = []  # of methods to their classes; they run first
        self.statics: list[t.Statement] = []  # constants and class variables; they run next
        self.deferred: list[t.Statement] = []  # class variables that are set where their class is declared
        self.structures: list[Type] = []
        self.completed: list[Type] = []  # that were declared forward
        self.has_destructors = False
        self.awaited: list[tuple[int, Routine | Type]] = []  # declared, and to be completed later
        self.globals: list[t.Variable] = []
        self.depth = 0  # of generics within generics

    def error(self, at: int, message: str, hint: str | None = None) -> CompileError:
        return self.entry.error(at, message, hint)

    def declare(self, name: s.Name, symbol: Symbol) -> None:
        if name.key in self.scope.symbols:
            raise self.error(name.at, f"'{name.text}' is already declared")
        self.scope.symbols[name.key] = symbol

    def variable(self, name: str, type_: Type, mode: str = "") -> t.Variable:
        if self.function is self.main:
            return self.global_variable(name, type_, mode, shared=False)
        return t.Variable(name, type_, self.linker.unique(name), self.function, mode)

    def global_variable(self, name: str, type_: Type, mode: str = "", *, shared: bool = True) -> t.Variable:
        self.globals.append(t.Variable(name, type_, self.linker.unique(name), None, mode, True, shared))
        return self.globals[-1]

    def declare_variable(self, name: s.Name, type_: Type, mode: str = "") -> t.Variable:
        variable = self.variable(name.text, type_, mode)
        self.declare(name, VariableName(name.text, variable))
        return variable

    def read(self, at: int, variable: t.Variable) -> t.Read:
        if variable.is_top:
            variable.shared = variable.shared or self.function is not self.main
        elif variable.owner not in (None, self.function):
            function = self.function.parent
            while function and function is not variable.owner:
                function = function.parent
            if not function:
                raise self.error(at, f"a method cannot use the local variable '{variable.name}'")
            variable.shared = True
        return t.Read(at, variable.type, variable)

    def held(self, value: t.Expr, body: list[t.Statement]) -> t.Expr:
        """An expression that can be used many times, after `body` has computed it once."""
        if isinstance(value, t.Const):
            return value
        temporary = t.Variable("", value.type, self.linker.unique("held"))
        body.append(t.Assign(value.at, t.Read(value.at, value.type, temporary), value))
        return t.Read(value.at, value.type, temporary)

    def steady(self, value: t.Expr, body: list[t.Statement]) -> t.Expr:
        """Like `held`, where nothing can change a variable between the uses."""
        return value if isinstance(value, t.Read) and value.variable.mode != "lazy" else self.held(value, body)

    def new_function(self, at: int, name: str, python: str = "", *, parent: t.Function | None = None) -> t.Function:
        function = t.Function(at, name, python or self.linker.function_name(FunctionInfo(name)), parent or self.main)
        (parent or self.main).nested.append(function)
        return function

    @contextmanager
    def nested(self, scope: Scope | None = None, within: str = "") -> Iterator[Scope]:
        outer, self.scope = self.scope, scope or Scope(self.scope)
        self.enclosing.append(within)
        yield self.scope
        self.enclosing.pop()
        self.scope = outer

    @contextmanager
    def inside(self, function: t.Function, routine: Routine | None, scope: Scope) -> Iterator[None]:
        outer = self.function, self.routine, self.scope, self.enclosing, self.olds
        self.function, self.routine, self.scope = function, routine, scope
        scope.function = function
        self.enclosing, self.olds = [], None
        yield
        self.function, self.routine, self.scope, self.enclosing, self.olds = outer


def literal(at: int, value: bool | int | str) -> t.Const:
    return t.Const(at, BOOLEAN if isinstance(value, bool) else STRING if isinstance(value, str) else INTEGER, value)


def native(at: int, result: Type, function: Callable[..., object], *arguments: object) -> t.Call:
    """A call of a Python function. An argument that is no expression is passed as it is."""
    passed = [item if isinstance(item, t.Expr) else t.Const(at, VOID, item) for item in arguments]
    return t.Call(at, result, t.Const(at, VOID, function), passed)


def method(at: int, result: Type, base: t.Expr, name: str, *arguments: t.Expr) -> t.Call:
    return t.Call(at, result, t.Attribute(at, VOID, base, name), list(arguments))


def effect(body: list[t.Statement], value: t.Expr) -> t.Expr:
    return t.Effect(value.at, value.type, body, value) if body else value


def retyped(value: t.Expr, type_: Type) -> t.Expr:
    """The same value, seen as another type with the same representation."""
    if isinstance(value, t.Const):
        return t.Const(value.at, type_, value.value)
    return value if value.type is type_ else t.Unary(value.at, type_, "", value)


def negated(value: t.Expr) -> t.Expr:
    return t.Unary(value.at, BOOLEAN, "not", value)


def default(at: int, type_: Type) -> t.Expr:
    if type_.kind in ("dynamic", "open"):
        return t.Items(at, type_, [])
    if type_.kind == "static":
        return native(at, type_, values.filled, type_.size, type_.element)
    if values.is_mutable(type_):
        return native(at, type_, values.maker(type_))
    return t.Const(at, type_, values.plain_default(type_))


def owned(value: t.Expr) -> t.Expr:
    """A record or static array that nothing else holds."""
    type_ = value.type
    if type_.kind not in VALUES or isinstance(value, t.Call | t.Items):
        return value
    if type_.kind == "static" and type_.element.kind in VALUES:
        return native(value.at, type_, values.copy_items, value, type_.element)
    return method(value.at, type_, value, "copy")
