"""What `dict with` does, in a procedure without a frame, for keys such as `::x` and `a(b)`."""

from collections.abc import Mapping

from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var, split_name

_MOST_REMEMBERED = 4096
PLAIN_KEYS: set[str] = set()  # some keys that name neither an element nor a namespace's variable
Unpacked = list[tuple[str, Var, str, str | None]]  # each key, with its variable, name and element


def unpack(
    interp: Interp, namespace: Namespace, entries: dict[str, Value], held: Mapping[str, Var | Value | None]
) -> Unpacked:
    """Set the variables of the odd keys. `held` has the procedure's own, each as a Var or as its value."""
    unpacked: Unpacked = []
    own = {name: value if isinstance(value, Var) else Var(value) for name, value in held.items()}
    for key, value in entries.items():
        name, element = split_name(key)
        if "::" in name:
            variable = interp.cell(name, Frame(namespace, None, ()))
        elif element is not None:
            variable = own.setdefault(name, Var())
        else:
            own.setdefault(name, Var(value))
            if len(PLAIN_KEYS) < _MOST_REMEMBERED:
                PLAIN_KEYS.add(key)
            continue
        if element is None:
            variables.write(variable, name, value)
        else:
            variables.write_element(variable, name, element, value)
        unpacked.append((key, variable, name, element))
    return unpacked


def store_back(holder: Var, unpacked: Unpacked, *path: Value) -> Value | None:
    for key, *described in unpacked:
        holder.value = changes.dict_store(holder, variables.peek(*described), *path, key)  # type: ignore[arg-type]
    return holder.value
