"""The variables that outlive an entry."""

from collections.abc import Iterable, Iterator, MutableMapping
from typing import NamedTuple

from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.dynamic.tree import Function, Variable
from quintet.interpreter.frame.source import Source

_PREFIX = "u_"


def python_name(name: str) -> str:
    # Python keeps `__builtins__` and `__debug__` for itself, so no name may start with two underscores.
    return f"{_PREFIX}{name}_" if name.startswith(("_", _PREFIX)) else f"{name}_"


def source_name(name: str) -> str:
    """The program's own name for a global's or a local's Python name."""
    return name[:-1].removeprefix(_PREFIX) if name.endswith("_") else name.rpartition("_")[0]


class Original(NamedTuple):
    """A global function as it was written, for later entries to copy."""

    function: Function
    source: Source
    size: int


class Globals(MutableMapping[str, object]):
    """A view of the linker's namespace. A name exists once it has a value, so none is ever half declared."""

    def __init__(self, linker: Linker) -> None:
        self._namespace = linker.namespace
        self.captured: set[str] = set()  # used by a function of some entry
        self.volatile: set[str] = set()  # assigned by one
        self.may_be_reentered = False  # a Python function could run another entry in the middle of one
        self.originals: dict[str, Original] = {}

    def original(self, name: str) -> Original | None:
        """The source of the function that the variable holds now, if it has been kept."""
        kept = self.originals.get(name)
        return kept if kept and getattr(self.get(name), "__name__", None) == kept.function.python_name else None

    def note_uses(self, variables: Iterable[Variable]) -> None:
        for variable in variables:
            if variable.captured:
                self.captured.add(variable.name)
            if variable.volatile:
                self.volatile.add(variable.name)

    def __getitem__(self, name: str) -> object:
        return self._namespace[python_name(name)]

    def __setitem__(self, name: str, value: object) -> None:
        self._namespace[python_name(name)] = value

    def __delitem__(self, name: str) -> None:
        del self._namespace[python_name(name)]

    def __iter__(self) -> Iterator[str]:
        return iter([name[:-1].removeprefix(_PREFIX) for name in self._namespace if name[-1] == "_" != name[0]])

    def __len__(self) -> int:
        return sum(1 for _ in self)
