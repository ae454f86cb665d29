"""The `array` command."""

from quintet.builtins.tcl.commands.control import run_body, switch_matches
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.declaring import FIRST, Commands
from quintet.builtins.tcl.runtime.globbing import matching
from quintet.builtins.tcl.runtime.hashing import in_tclsh_order
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, choose, text, texts
from quintet.builtins.tcl.runtime.variables import Defaulted, Var

ARRAY = Commands("Arrays", prefix="array ", summary="Works on array variables.")
PRINTING = Commands("Arrays")
command = ARRAY.command
_MODES = ("-exact", "-glob", "-regexp")


def _array(interp: Interp, name: Value) -> Var:
    variable = interp.existing_cell(text(name))
    if variable.traces:
        variables.fire(variable, "array", text(name), None)
    return variable


def _keys(variable: Var) -> list[str]:
    elements = (variable.elements or {}).items()
    return [key for key, element in elements if element.value is not None or element.watched is not None]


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
    for key in _keys(variable):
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
    found = ((key, variables.peek(variable, name, key)) for key in matching(_listed(interp, _keys(variable)), pattern))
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
    keys = _listed(interp, _keys(_array(interp, name)))
    mode = choose(words[0], _MODES) if len(words) == 2 else "-glob"
    return [key for key in keys if switch_matches(mode, False, text(words[-1]), key)] if words else keys


@command("set arrayName list", "Sets elements from a list of pairs.", "array set a {x 1}; set a(x)", "1", names=FIRST)
def set_(interp: Interp, name: Value, value: Value) -> str:
    name, items = text(name), as_list(value)
    if variables.split_name(name)[1] is not None:
        raise variables.refusal("set", name, None, "variable isn't array")
    if len(items) % 2:
        raise TclError("list must have an even number of elements", "TCL ARGUMENT FORMAT")
    variable = interp.cell(name)
    _array(interp, name)
    if not items and variable.elements is None:
        if variable.exists:
            raise variables.refusal("array set", name, None, "variable isn't array")
        variable.elements = {}
    for key, item in zip(texts(items[::2]), items[1::2], strict=True):
        variables.write_element(variable, name, key, item)
    return ""


@command(
    "size arrayName", "The number of elements.", "array set a {x 1 y 2}; array size a", "2", names=FIRST, gives="int"
)
def size(interp: Interp, name: Value) -> int:
    return len(_keys(_array(interp, name)))


@command(
    "unset arrayName ?pattern?",
    "Removes the matching elements, or the whole array.",
    "array set a {x 1 y 2}; array unset a x; array names a",
    "y",
    names=FIRST,
)
def unset(interp: Interp, name: Value, pattern: Value | None = None) -> str:
    variable = _array(interp, name)
    if variable.elements is not None:
        for key in [None] if pattern is None else matching(_keys(variable), pattern):
            variables.unset(variable, text(name), key, complain=False)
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
    elements = variable.elements
    if value is not None:
        variable.elements = elements = Defaulted(elements or {})
        elements.default = value
    elif action == "exists":
        return int(isinstance(elements, Defaulted))
    elif action == "get":
        if not isinstance(elements, Defaulted):
            raise TclError("array has no default value", "TCL READ ARRAY DEFAULT")
        return elements.default
    elif elements is not None:
        variable.elements = dict(elements)
    return ""


@command(
    "statistics arrayName",
    "A description of how the array is held.",
    "set a(x) 1; array statistics a",
    "1 entries in table",
    names=FIRST,
)
def statistics(interp: Interp, name: Value) -> str:
    return f"{len(_keys(_required(interp, name)))} entries in table"


def _listed(interp: Interp, keys: list[str]) -> list[str]:
    """A package gets the order that it gets in tclsh, so that its results come out the same."""
    return in_tclsh_order(keys) if interp.frame.namespace.of_package else keys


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
    searches[variable, search] = _keys(variable)[::-1]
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
