"""Variables: scalars, arrays, links and their traces."""

from collections.abc import Callable
from typing import NamedTuple, NoReturn, cast

from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value
from quintet.errors import RunError

NEED_A_VALUE: set[Callable[..., Value]] = set()  # the changes for `update` that fail as a read would
ONLY_WRITE: set[Callable[..., Value]] = set()  # those that run no read traces


class Trace(NamedTuple):
    operations: tuple[str, ...]
    script: str
    call: Callable[..., object]  # runs the script with more words after it


class Var:
    """`value` is set only for a plain scalar, so that one test for None guards every fast path.

    A traced scalar keeps its value in `watched`. Unsetting keeps the object, because compiled code and links hold it.
    An array has its values in `elements`, in order, and None there for each element that has a Var among `cells`.
    """

    __slots__ = ("busy", "cells", "constant", "elements", "link", "traces", "value", "watched")

    def __init__(self, value: Value | None = None) -> None:
        self.value = value
        self.elements: dict[str, Value | None] | None = None
        self.cells: Cells | None = None
        self.traces: tuple[Trace, ...] = ()
        self.link: Var | None = None  # where the name went, for code that took this object before `upvar` ran
        self.watched: Value | None = None
        self.busy: tuple[str | None, ...] = ()  # the keys whose traces are running, and None for the whole
        self.constant = False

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


class Deferred(Var):
    """A scalar whose value may be worked out only when it is read."""

    __slots__ = ("_watched", "pending")
    pending: Callable[[], Value] | None

    @property
    def watched(self) -> Value | None:
        if self.pending and self.value is None:
            self.value = self.pending()
        if self.pending:
            self.pending = None
            return self.value
        return self._watched

    @watched.setter
    def watched(self, value: Value | None) -> None:
        self._watched = value
        self.pending = None

    def defer(self, work_out: Callable[[], Value]) -> bool:
        """False if something would notice."""
        if self.traces or self.constant or self.link or self.elements is not None:
            return False
        self.value, self.pending = None, work_out
        return True


class Cells(dict[str, Element]):
    """What makes an array more than a table of values: the elements that have a Var, and a value for missing ones."""

    default: Value | None = None


def split_name(name: str) -> tuple[str, str | None]:
    """`a(b)` as the array's name and the key."""
    if "(" in name and name[-1] == ")":
        array, _, key = name.partition("(")
        return array, key[:-1]
    return name, None


def refusal(verb: str, name: str, key: str | None, reason: str) -> TclError:
    shown = name if key is None else f"{name}({key})"
    return TclError(f'can\'t {verb} "{shown}": {reason}', ["TCL", "LOOKUP", "VARNAME", name])


def missing(name: str) -> NoReturn:
    raise refusal("read", name, None, "no such variable")


def fire(variable: Var, operation: str, name: str, key: str | None) -> None:
    """Run the traces, newest first. None runs again until they are done, except an array's for another element."""
    busy = variable.busy
    if key in busy or None in busy:
        return
    variable.busy = (*busy, None if variable.__class__ is Element else key)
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
        variable.busy = busy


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
    element = element_cell(variable, key)
    if element is None:
        return variable.elements.get(key) if variable.elements else None
    if element.traces:
        fire(element, "read", name, key)
    return element.content


def _stored(variable: Var, key: str | None) -> Value | None:
    """Like `peek`, but runs no traces."""
    if key is None:
        return variable.content
    element = element_cell(variable, key)
    return element.content if element else (variable.elements or {}).get(key)


def element_cell(array: Var, key: str) -> Var | None:
    return array.cells.get(key) if array.cells else None


def default_of(array: Var) -> Value | None:
    return None if array.cells is None else array.cells.default


def contents(array: Var) -> dict[str, Value]:
    """A new table of the elements that have a value. Runs no traces."""
    found = dict(array.elements or {})
    for key, element in (array.cells or {}).items():
        found[key] = element.content
        if element.content is None:
            del found[key]
    return cast(dict[str, Value], found)


def read(variable: Var, name: str, key: str | None = None) -> Value:
    value = peek(variable, name, key)
    if value is not None:
        return value
    variable = variable.target()
    if key is not None and (default := default_of(variable)) is not None:
        return default
    if key is None:
        reason = "no such variable" if variable.elements is None else "variable is array"
    elif variable.elements is None:
        reason = "variable isn't array" if variable.exists else "no such variable"
    else:
        reason = "no such element in array"
    raise refusal("read", name, key, reason)


def _elements_of(variable: Var, name: str, key: str, verb: str) -> dict[str, Value | None]:
    """The variable becomes an array if it does not exist."""
    if variable.elements is None:
        if variable.exists or variable.__class__ is Element:
            raise refusal(verb, name, key, "variable isn't array")
        variable.elements = {}
    return variable.elements


def cells_of(array: Var) -> Cells:
    if array.cells is None:
        array.cells = Cells()
    return array.cells


def lasting_element(variable: Var, name: str, key: str, verb: str) -> Var:
    """The element's own Var, which is made, and the array too, if need be."""
    if variable.cells and variable.elements is not None and key in variable.cells:
        return variable.cells[key]
    elements, cells = _elements_of(variable, name, key, verb), cells_of(variable)
    if key not in cells:
        cells[key] = Element(elements.get(key))
        elements[key] = None
    return cells[key]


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
    if variable.elements is not None and not (variable.cells or variable.traces):
        variable.elements[key] = value
        return value
    variable = variable.target()
    elements = _elements_of(variable, name, key, "set")
    element = element_cell(variable, key)
    if element is None:
        elements[key] = value
    else:
        element.store(value)
    fire(variable, "write", name, key)
    if element := element_cell(variable, key):
        fire(element, "write", name, key)
    stored = _stored(variable, key)
    return "" if stored is None else stored


def update(variable: Var, name: str, key: str | None, change: Callable[..., Value], *arguments: object) -> Value:
    """Replace the value by `change(holder, *arguments)`, where `holder.value` is the old value or None.

    The holder is the only reference that this makes to the value, so `change` can tell whether it is shared.
    """
    holder: Var | None = variable
    if key is not None:
        elements = None if variable.traces else variable.elements
        if elements and elements.get(key) is not None:
            return _update_element(elements, key, change, arguments)
        holder = element_cell(variable, key) if elements else None
    if holder is not None and holder.value is not None:
        holder.value = value = change(holder, *arguments)
        return value
    has_value = change in NEED_A_VALUE or default_of(variable.target()) is not None
    if change in ONLY_WRITE and arguments and not has_value:
        old = _stored(variable.target(), key)
    else:
        old = (read if has_value else peek)(variable, name, key)
    value = change(Var(old), *arguments)
    return write(variable, name, value) if key is None else write_element(variable, name, key, value)


def _update_element(
    elements: dict[str, Value | None], key: str, change: Callable[..., Value], arguments: tuple[object, ...]
) -> Value:
    holder = Var(elements[key])
    try:
        elements[key] = ""
        holder.value = value = change(holder, *arguments)
    finally:
        elements[key] = holder.value
    return value


def exists(variable: Var, name: str, key: str | None) -> int:
    if key is not None and variable.elements is not None and not (variable.cells or variable.traces):
        return 1 if key in variable.elements else 0
    try:
        found = peek(variable, name, key) is not None
    except TclError:
        found = False
    return 1 if found or (key is None and variable.target().exists) else 0


def unset(variable: Var, name: str, key: str | None, complain: bool = True) -> None:
    variable = variable.target()
    if key is not None:
        reason = _unset_element(variable, name, key)
    elif variable.constant:
        reason = "variable is a constant"
    else:
        reason = _unset_whole(variable, name)
    if reason and complain:
        raise refusal("unset", name, key, reason)


def _unset_whole(variable: Var, name: str) -> str:
    """Gives the reason for a complaint, if there is one."""
    existed, cells = variable.exists, variable.cells
    variable.value = variable.watched = variable.elements = variable.cells = None
    _drop_traces(variable, name, None)
    for key, element in (cells or {}).items():
        element.store(None)
        _drop_traces(element, name, key)
    return "" if existed else "no such variable"


def _unset_element(array: Var, name: str, key: str) -> str:
    """Gives the reason for a complaint, if there is one."""
    if array.elements is None:
        return "variable isn't array" if array.exists else "no such variable"
    if key not in array.elements:
        return "no such element in array"
    element = element_cell(array, key)
    existed = element is None or element.exists
    if element is None:
        del array.elements[key]
    else:
        element.store(None)
    if array.traces:
        fire(array, "unset", name, key)
    if element:
        _drop_traces(element, name, key)
    return "" if existed else "no such element in array"


def _drop_traces(variable: Var, name: str, key: str | None) -> None:
    """The traces go before they run, so that one of them can make the variable anew and trace it again."""
    if variable.traces:
        former = Var()
        former.traces, variable.traces = variable.traces, ()
        fire(former, "unset", name, key)
