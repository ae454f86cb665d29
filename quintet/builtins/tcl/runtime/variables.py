"""Variables: scalars, arrays, links and their traces."""

from collections.abc import Callable
from typing import NamedTuple, NoReturn

from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.errors import RunError

NEED_A_VALUE: set[Callable[..., Value]] = set()  # the changes for `update` that fail as a read would


class Trace(NamedTuple):
    operations: tuple[str, ...]
    script: str
    call: Callable[..., object]  # runs the script with more words after it


class Var:
    """`value` is set only for a plain scalar, so that one test for None guards every fast path.

    A traced scalar keeps its value in `watched`. Unsetting keeps the object, because compiled code and links hold it.
    """

    __slots__ = ("busy", "constant", "elements", "link", "traces", "value", "watched")

    def __init__(self, value: Value | None = None) -> None:
        self.value = value
        self.elements: dict[str, Var] | None = None
        self.traces: tuple[Trace, ...] = ()
        self.link: Var | None = None  # where the name went, for code that took this object before `upvar` ran
        self.watched: Value | None = None
        self.busy = self.constant = False

    @property
    def content(self) -> Value | None:
        """The scalar value or None, without running traces."""
        return self.watched if self.value is None else self.value

    @property
    def exists(self) -> bool:
        return self.value is not None or self.watched is not None or self.elements is not None

    def target(self) -> "Var":
        variable = self
        while variable.link:
            variable = variable.link
        return variable

    def store(self, value: Value | None) -> None:
        """Set the scalar value without running traces."""
        self.value, self.watched = (None, value) if self.traces or self.constant else (value, None)

    def set_traces(self, traces: tuple[Trace, ...]) -> None:
        value, self.traces = self.content, traces
        self.store(value)


class Element(Var):
    """An array's element that `upvar` or a trace refers to, so that it must outlive being unset."""

    __slots__ = ()


class Defaulted(dict[str, Var]):
    """The elements of an array that has a value for those that are missing."""

    default: Value


def split_name(name: str) -> tuple[str, str | None]:
    """`a(b)` as the array's name and the key."""
    if name.endswith(")") and "(" in name:
        array, _, key = name.partition("(")
        return array, key[:-1]
    return name, None


def refusal(verb: str, name: str, key: str | None, reason: str) -> TclError:
    shown = name if key is None else f"{name}({key})"
    return TclError(f'can\'t {verb} "{shown}": {reason}', ["TCL", "LOOKUP", "VARNAME", name])


def missing(name: str) -> NoReturn:
    raise refusal("read", name, None, "no such variable")


def fire(variable: Var, operation: str, name: str, key: str | None, guard: Var | None = None) -> None:
    """Run the traces, newest first. None runs again on the `guard` variable until they are done."""
    guard = guard or variable
    if guard.busy:
        return
    guard.busy = True
    try:
        for trace in variable.traces:
            if operation in trace.operations and trace in variable.traces:
                try:
                    trace.call(name, key or "", operation)
                except RunError as error:
                    if operation != "unset":
                        verb = {"write": "set", "array": "trace array"}.get(operation, operation)
                        raise refusal(verb, name, key, error.message) from None
    finally:
        guard.busy = False


def peek(variable: Var, name: str, key: str | None = None) -> Value | None:
    """The value after any read traces, or None if there is none."""
    if variable.link:
        variable = variable.target()
    if key is None:
        if variable.traces:
            fire(variable, "read", name, None)
        return variable.content
    if variable.traces and variable.elements is not None:
        fire(variable, "read", name, key)
    element = variable.elements.get(key) if variable.elements else None
    if element is None:
        return None
    if element.traces:
        fire(element, "read", name, key)
    return element.content


def read(variable: Var, name: str, key: str | None = None) -> Value:
    value = peek(variable, name, key)
    if value is not None:
        return value
    variable = variable.target()
    if key is not None and isinstance(variable.elements, Defaulted):
        return variable.elements.default
    if key is None:
        reason = "no such variable" if variable.elements is None else "variable is array"
    elif variable.elements is None:
        reason = "variable isn't array" if variable.exists else "no such variable"
    else:
        reason = "no such element in array"
    raise refusal("read", name, key, reason)


def element_of(variable: Var, name: str, key: str, verb: str = "set") -> Var:
    """The element, which is made, and the array too, if need be."""
    if variable.elements is None:
        if variable.exists or variable.__class__ is Element:
            raise refusal(verb, name, key, "variable isn't array")
        variable.elements = {}
    element = variable.elements.get(key)
    if element is None:
        element = variable.elements[key] = Var()
    return element


def lasting_element(variable: Var, name: str, key: str, verb: str) -> Var:
    element = element_of(variable, name, key, verb)
    element.__class__ = Element
    return element


def write(variable: Var, name: str, value: Value) -> Value:
    """Set a scalar, and give the value that it has after any traces."""
    if variable.link:
        variable = variable.target()
    if variable.elements is not None:
        raise refusal("set", name, None, "variable is array")
    if variable.constant:
        raise refusal("set", name, None, "variable is a constant")
    if not variable.traces:
        variable.value = value
        return value
    variable.watched = value
    fire(variable, "write", name, None)
    return "" if variable.content is None else variable.content


def write_element(variable: Var, name: str, key: str, value: Value) -> Value:
    elements = variable.elements
    if elements is not None and not variable.traces:
        element = elements.get(key)
        if element is None:
            elements[key] = Var(value)
            return value
        if element.value is not None:
            element.value = value
            return value
    variable = variable.target()
    element = element_of(variable, name, key)
    element.store(value)
    fire(variable, "write", name, key)
    fire(element, "write", name, key)
    return "" if element.content is None else element.content


def update(variable: Var, name: str, key: str | None, change: Callable[..., Value], *arguments: object) -> Value:
    """Replace the value by `change(holder, *arguments)`, where `holder.value` is the old value or None.

    The holder is the only reference that this makes to the value, so `change` can tell whether it is shared.
    """
    holder: Var | None = variable
    if key is not None:
        holder = variable.elements.get(key) if variable.elements and not variable.traces else None
    if holder is not None and holder.value is not None:
        holder.value = value = change(holder, *arguments)
        return value
    has_value = change in NEED_A_VALUE or isinstance(variable.target().elements, Defaulted)
    value = change(Var((read if has_value else peek)(variable, name, key)), *arguments)
    return write(variable, name, value) if key is None else write_element(variable, name, key, value)


def exists(variable: Var, name: str, key: str | None) -> int:
    elements = variable.elements
    if key is not None and elements is not None and not variable.traces:
        if key not in elements:
            return 0
        if elements[key].value is not None:
            return 1
    try:
        found = peek(variable, name, key) is not None
    except TclError:
        found = False
    return 1 if found or (key is None and variable.target().exists) else 0


def unset(variable: Var, name: str, key: str | None, complain: bool = True) -> None:
    array = variable = variable.target()
    if key is not None:
        if array.elements is None or key not in array.elements:
            if complain:
                reason = "variable isn't array" if array.exists else "no such variable"
                raise refusal("unset", name, key, reason if array.elements is None else "no such element in array")
            return
        variable = array.elements[key]
        if variable.__class__ is not Element:
            del array.elements[key]
    if variable.constant:
        if complain:
            raise refusal("unset", name, key, "variable is a constant")
        return
    existed, elements = variable.exists, variable.elements
    variable.value = variable.watched = variable.elements = None
    if key is not None and array.traces:
        fire(array, "unset", name, key)
    _drop_traces(variable, name, key)
    for element_key, element in (elements or {}).items():
        element.value = element.watched = None
        _drop_traces(element, name, element_key)
    if complain and not existed:
        raise refusal("unset", name, key, "no such variable" if key is None else "no such element in array")


def _drop_traces(variable: Var, name: str, key: str | None) -> None:
    """The traces go before they run, so that one of them can make the variable anew and trace it again."""
    if variable.traces:
        former = Var()
        former.traces, variable.traces = variable.traces, ()
        fire(former, "unset", name, key)
