"""What the engines of the dynamic languages have in common."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar

from quintet.builtins.registry.arguments import ArgumentRules, checks_of, with_checks
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.globals import Globals
from quintet.interpreter.dynamic.native_errors import translate_native
from quintet.interpreter.frame.engine import NO_VALUE, Engine, call_python
from quintet.interpreter.frame.source import Source

if TYPE_CHECKING:
    from quintet.builtins.common.interop import Converter

_PYTHON_FUNCTIONS = Topic("Python", prefix="python.")


class DynamicEngine(Engine):
    type_names: ClassVar[Mapping[type, str]]
    rules: ClassVar[ArgumentRules]
    builtins: Mapping[str, Callable[..., object]]

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self.optimise = True
        self.globals = Globals(self.linker)

    @abstractmethod
    def variable_name(self, name: str) -> str:
        """The name as programs spell it. Raises ValueError if they cannot."""

    @abstractmethod
    def converters(self) -> tuple[type["Converter"], type["Converter"]]:
        """The converters to Python and from Python."""

    def entry_result(self, offset: int, value: tree.Expression | None) -> tree.Statement:
        """The statement that ends an entry, given its last value if it has one."""
        return tree.Return(offset, self._worth_showing(value) if value else tree.Constant(offset, NO_VALUE))

    def echo_expressions(self, source: Source, body: list[tree.Statement]) -> None:
        """An entry that is only a list of expressions, one to a line, shows them all: manuals are written that way."""
        lines = {source.line_and_column(node.offset)[0] for node in body if isinstance(node, tree.Evaluate)}
        for node in body[:-1] if self.echo and len(lines) == len(body) else ():
            assert self.echo and isinstance(node, tree.Evaluate)
            node.value = tree.Primitive(node.offset, self.echo, [self._worth_showing(node.value)])

    def _worth_showing(self, value: tree.Expression) -> tree.Expression:
        """A call that returns nothing shows nothing, unless it is to a builtin whose null is an answer."""
        if not isinstance(value, tree.Call):
            return value
        name = value.callee.name if isinstance(value.callee, tree.Name) else ""
        checked = None if name in self.globals else checks_of(self.builtins.get(name))
        is_answer = checked and checked.builtin.returns and not checked.builtin.effect
        return value if is_answer else tree.Primitive(value.offset, _if_any, [value], passes_on=True)

    def translate(self, error: Exception) -> RunError | None:
        return translate_native(error, self.linker, self.type_names)

    def variables(self) -> Mapping[str, object]:
        return self.globals

    def remember(self, value: object) -> None:
        self.globals["_"] = value

    def define(self, name: str, value: object) -> None:
        self.globals[self.variable_name(name)] = self._from_python(value, name)

    def to_python(self, value: object) -> object:
        def wrap(function: Callable[..., object]) -> object:
            def call(*arguments: object) -> object:
                converted = [self._from_python(argument, "argument") for argument in arguments]
                return self.guarded(lambda: self.to_python(function(*converted)), Source(""))

            return call

        return self.converters()[0](wrap).convert(value)

    def _from_python(self, value: object, name: str) -> object:
        def wrap(function: Callable[..., object]) -> object:
            def call(*arguments: object) -> object:
                plain = [self.to_python(argument) for argument in arguments]
                return call_python(lambda *values: self._from_python(function(*values), name), name, plain)

            self.globals.may_be_reentered = True
            signature = f"{name}(...arguments) -> any"
            builtin = Builtin(name, signature, "A Python function.", "", "", call, _PYTHON_FUNCTIONS)
            return with_checks(builtin, call, self.rules)

        return self.converters()[1](wrap).convert(value)


def _if_any(value: object) -> object:
    return NO_VALUE if value is None else value
