"""What the engines of the dynamic languages have in common."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar

from quintet.builtins.arguments import ArgumentRules, with_checks
from quintet.builtins.host import Host
from quintet.builtins.registry import Builtin, Topic
from quintet.errors import RunError
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.globals import Globals
from quintet.interpreter.dynamic.native_errors import translate_native
from quintet.interpreter.engine import NO_VALUE, Engine, call_python
from quintet.interpreter.source import Source

if TYPE_CHECKING:
    from quintet.builtins.interop import Converter

_PYTHON_FUNCTIONS = Topic("Python", prefix="python.")


class DynamicEngine(Engine):
    type_names: ClassVar[Mapping[type, str]]
    rules: ClassVar[ArgumentRules]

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

            signature = f"{name}(...arguments) -> any"
            builtin = Builtin(name, signature, "A Python function.", "", "", call, _PYTHON_FUNCTIONS)
            return with_checks(builtin, call, self.rules)

        return self.converters()[1](wrap).convert(value)


def entry_result(offset: int, value: tree.Expression | None) -> tree.Statement:
    """The statement that ends an entry. A call that returns nothing shows nothing; any other null is worth seeing."""
    if value is None:
        return tree.Return(offset, tree.Constant(offset, NO_VALUE))
    return tree.Return(offset, tree.Primitive(offset, _if_any, [value]) if isinstance(value, tree.Call) else value)


def _if_any(value: object) -> object:
    return NO_VALUE if value is None else value
