"""The variables that outlive an entry."""

from collections.abc import Iterable, Iterator, MutableMapping

from quintet.interpreter.dynamic.tree import Variable
from quintet.interpreter.linker import Linker

_PREFIX = "u_"


def python_name(name: str) -> str:
    # Python keeps `__builtins__` and `__debug__` for itself, so no name may start with two underscores.
    return f"{_PREFIX}{name}_" if name.startswith(("_", _PREFIX)) else f"{name}_"


def source_name(name: str) -> str:
    """The program's own name for a global's or a local's Python name."""
    return name[:-1].removeprefix(_PREFIX) if name.endswith("_") else name.rpartition("_")[0]


class Globals(MutableMapping[str, object]):
    """A view of the linker's namespace. A name exists once it has a value, so none is ever half declared."""

    def __init__(self, linker: Linker) -> None:
        self._namespace = linker.namespace
        self.captured: set[str] = set()  # used by a function of some entry
        self.volatile: set[str] = set()  # assigned by one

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
        return (source_name(name) for name in list(self._namespace) if name[-1] == "_" != name[0])

    def __len__(self) -> int:
        return sum(1 for _ in self)
