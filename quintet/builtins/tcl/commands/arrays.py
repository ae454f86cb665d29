"""The `array` command."""

from quintet.builtins.tcl.commands.control import run_body, switch_matches
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.declaring import FIRST, Commands
from quintet.builtins.tcl.runtime.globbing import escaped, matching
from quintet.builtins.tcl.runtime.hashing import in_tclsh_order
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, choose, text, texts
from quintet.builtins.tcl.runtime.variables import Var

ARRAY = Commands("Arrays", prefix="array ", summary="Works on array variables.")
PRINTING = Commands("Arrays")
command = ARRAY.command
_MODES = ("-exact", "-glob", "-regexp")


def _array(interp: Interp, name: Value) -> Var:
    variable = interp.existing_cell(text(name))
    if variable.traces:
        variables.fire(variable, "array", text(name), None)
    return variable


def keys_of(variable: Var) -> list[str]:
    cells = variable.cells
    if not cells or not [cell for cell in cells.values() if cell.value is None is cell.watched]:
        return list(variable.elements or ())
    return list(variables.contents(variable))


def keys_matching(variable: Var, pattern: Value | None) -> list[str]:
    keys = matching(variable.elements or {}, pattern)
    if cells := variable.cells:
        return [key for key in keys if key not in cells or cells[key].exists]
    return keys


def size_of(variable: Var) -> int:
    return len(variables.contents(variable) if variable.cells else variable.elements or ())


def fill(variable: Var, name: str, value: Value) -> None:
    """Set the elements in a list of keys and values."""
    if value.__class__ is not dict and len(as_list(value)) % 2:
        raise TclError("list must have an even number of elements", "TCL ARGUMENT FORMAT")
    if variable.traces:
        variables.fire(variable, "array", name, None)
    if variable.elements is None and not variable.exists and variable.__class__ is Var:
        variable.elements = {}
    if variable.elements is not None and not (variable.cells or variable.traces):
        variable.elements.update(as_dict(value))
        return
    items = as_list(value)
    if not items and variable.elements is None:
        raise variables.refusal("array set", name, None, "variable isn't array")
    for key, item in zip(texts(items[::2]), items[1::2], strict=True):
        variables.write_element(variable, name, key, item)


def clear(variable: Var, name: str, pattern: Value | None = None) -> None:
    if variable.elements is not None:
        for key in [None] if pattern is None else keys_matching(variable, pattern):
            variables.unset(variable, name, key, complain=False)


def _required(interp: Interp, name: Value) -> Var:
    variable = _array(interp, name)
    if variable.elements is None:
        raise TclError(f'"{text(name)}" isn\'t an array', ["TCL", "LOOKUP", "ARRAY", name])
    return variable


@command(
    "exists arrayName", "Whether a variable is an array.", "set a(x) 1; array exists a", "1", names=FIRST, gives="int"
)
def exists(interp: Interp, name: Value) -> int:
    return int(_array(interp, name).elements is not None)


@command(
    "for {keyVarName valueVarName} arrayName script",
    "Loops over the elements.",
    "array set a {x 1 y 2}; array for {k v} a {append s $k$v}; set s",
    "x1y2",
    needs="anything",
)
def for_(interp: Interp, names: Value, name: Value, body: Value) -> str:
    if len(as_list(names)) != 2:
        raise TclError("must have two variable names", "TCL SYNTAX array for")
    variable = _required(interp, name)
    for key in keys_of(variable):
        value = variables.peek(variable, text(name), key)
        if value is not None:
            interp.set(as_list(names)[0], key)
            interp.set(as_list(names)[1], value)
            if not run_body(interp, body):
                break
    return ""


@command("get arrayName ?pattern?", "The keys and values as a list.", "set a(x) 1; array get a", "x 1", names=FIRST)
def get(interp: Interp, name: Value, pattern: Value | None = None) -> dict[str, Value]:
    variable, name = _array(interp, name), text(name)
    if pattern is None and not (variable.traces or variable.cells or interp.frame.namespace.of_package):
        return variables.contents(variable)
    keys = _listed(interp, variable, keys_matching(variable, pattern))
    found = ((key, variables.peek(variable, name, key)) for key in keys)
    return {key: value for key, value in found if value is not None}


@command(
    "names arrayName ?mode? ?pattern?",
    "The keys, in the order they were made.",
    "array set a {x 1 y 2}; array names a",
    "x y",
    names=FIRST,
    gives="list",
    options=_MODES,
)
def names_(interp: Interp, name: Value, *words: Value) -> list[str]:
    variable, pattern = _array(interp, name), words[-1] if words else None
    mode = choose(words[0], _MODES) if len(words) == 2 else "-glob"
    if mode == "-glob":
        return _listed(interp, variable, keys_matching(variable, pattern))
    if mode == "-exact":
        return keys_matching(variable, escaped(text(words[-1])))
    keys = [key for key in keys_of(variable) if switch_matches(mode, False, text(words[-1]), key)]
    return _listed(interp, variable, keys)


@command("set arrayName list", "Sets elements from a list of pairs.", "array set a {x 1}; set a(x)", "1", names=FIRST)
def set_(interp: Interp, name: Value, value: Value) -> str:
    name = text(name)
    if variables.split_name(name)[1] is not None:
        raise variables.refusal("set", name, None, "variable isn't array")
    fill(interp.cell(name), name, value)
    return ""


@command(
    "size arrayName", "The number of elements.", "array set a {x 1 y 2}; array size a", "2", names=FIRST, gives="int"
)
def size(interp: Interp, name: Value) -> int:
    return size_of(_array(interp, name))


@command(
    "unset arrayName ?pattern?",
    "Removes the matching elements, or the whole array.",
    "array set a {x 1 y 2}; array unset a x; array names a",
    "y",
    names=FIRST,
)
def unset(interp: Interp, name: Value, pattern: Value | None = None) -> str:
    clear(_array(interp, name), text(name), pattern)
    return ""


@command(
    "default subcommand arrayName ?value?",
    "Sets, gets, tests or unsets the value of missing elements.",
    "array default set a 0; set a(x)",
    "0",
    names=slice(1, 2),
    options=("exists", "get", "set", "unset"),
)
def default(interp: Interp, action: Value, name: Value, value: Value | None = None) -> Value:
    action = choose(action, ("exists", "get", "set", "unset"))
    if (action == "set") != (value is not None):
        raise wrong_args(f"array default {action} arrayName" + " value" * (action == "set"))
    if value is not None:
        set_(interp, name, "")
    variable = _required(interp, name) if action == "get" else _array(interp, name)
    present = variables.default_of(variable)
    if action == "exists":
        return int(present is not None)
    if action == "get":
        if present is None:
            raise TclError("array has no default value", "TCL READ ARRAY DEFAULT")
        return present
    if variable.elements is not None:
        variables.cells_of(variable).default = value
    return ""


@command(
    "statistics arrayName",
    "A description of how the array is held.",
    "set a(x) 1; array statistics a",
    "1 entries in table",
    names=FIRST,
)
def statistics(interp: Interp, name: Value) -> str:
    return f"{len(keys_of(_required(interp, name)))} entries in table"


def _listed(interp: Interp, variable: Var, keys: list[str]) -> list[str]:
    """A package gets some of the array's keys in the order that it gets in tclsh, so its results come out the same."""
    if len(keys) < 2 or not interp.frame.namespace.of_package:
        return keys
    return [*filter({*keys}.__contains__, in_tclsh_order(keys_of(variable)))]


class _Searches(dict[tuple[Var, str], list[str]]):
    """The keys that each search has yet to give, the next one last."""

    def __init__(self, interp: Interp) -> None:
        super().__init__()


def _search(interp: Interp, name: Value, search: Value) -> list[str]:
    remaining = interp.state(_Searches).get((_required(interp, name), text(search)))
    if remaining is None:
        raise TclError(f'couldn\'t find search "{text(search)}"', ["TCL", "LOOKUP", "ARRAYSEARCH", search])
    return remaining


_SEARCHING = "set a(x) 1; set s [array startsearch a]; "


@command(
    "startsearch arrayName", "Starts going through the keys one by one.", _SEARCHING + "set s", "s-1-a", names=FIRST
)
def startsearch(interp: Interp, name: Value) -> str:
    searches, variable = interp.state(_Searches), _required(interp, name)
    numbers = [int(search.split("-")[1]) for array, search in searches if array is variable]
    search = f"s-{max(numbers, default=0) + 1}-{text(name)}"
    searches[variable, search] = keys_of(variable)[::-1]
    return search


@command(
    "anymore arrayName searchId", "Whether a search has keys left.", _SEARCHING + "array anymore a $s", "1", names=FIRST
)
def anymore(interp: Interp, name: Value, search: Value) -> int:
    return int(bool(_search(interp, name, search)))


@command(
    "nextelement arrayName searchId",
    "A search's next key, or nothing.",
    _SEARCHING + "array nextelement a $s",
    "x",
    names=FIRST,
)
def nextelement(interp: Interp, name: Value, search: Value) -> str:
    remaining = _search(interp, name, search)
    return remaining.pop() if remaining else ""


@command("donesearch arrayName searchId", "Ends a search.", _SEARCHING + "array donesearch a $s", "", names=FIRST)
def donesearch(interp: Interp, name: Value, search: Value) -> str:
    _search(interp, name, search)
    del interp.state(_Searches)[_required(interp, name), text(search)]
    return ""


@PRINTING.command(
    "parray arrayName ?pattern?",
    "Prints an array's elements in order.",
    "set a(x) 1; parray a",
    "a(x) = 1",
    needs="anything",
)
def parray(interp: Interp, name: Value, pattern: Value | None = None) -> str:
    _required(interp, name)
    rows = [(f"{text(name)}({key})", text(value)) for key, value in sorted(get(interp, name, pattern).items())]
    width = max((len(label) for label, _ in rows), default=0)
    for label, value in rows:
        interp.invoke(["::puts", "stdout", f"{label:<{width}} = {value}"])
    return ""
