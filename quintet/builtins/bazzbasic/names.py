"""The builtins that reach variables by name. They get the session's `Names` in place of the host."""

from typing import Protocol

from quintet.builtins.bazzbasic.arrays import Array, Key, indices_text, key_of, parts_of
from quintet.builtins.bazzbasic.templates import BadTemplate, Lookup, parse_template
from quintet.builtins.bazzbasic.values import Value, to_text
from quintet.builtins.registry.declarations import Topic
from quintet.errors import RunError
from quintet.limits import check_size

topic = Topic("Variables by name")


class Names(Protocol):
    """What the code that is running can see. A name that it cannot see raises the language's error."""

    def value(self, name: str) -> Value: ...
    def array(self, name: str) -> Array: ...
    def is_set(self, name: str) -> bool: ...
    def drop_array(self, name: str) -> None: ...


def missing_element(name: str, key: Key) -> RunError:
    hint = "give it a value first, or test for it with HASKEY"
    if any(isinstance(part, str) and part.startswith('"') for part in parts_of(key)):
        hint = "a key inside a placeholder has no quotes: {{-" + name + "(key)-}}"
    return RunError(f"array element {name}({indices_text(key)[:200]}) is not initialized", hint=hint)


@topic(
    "FSTRING(template: string) -> string",
    "Fills in each {{-name$-}}, {{-NAME#-}} or {{-array$(index)-}}. An index is a name, a number or an unquoted key.",
    'LET who$ = "Mia" : FSTRING("Hello, {{-who$-}}!")',
    '"Hello, Mia!"',
    concept="format",
    contextual=True,
)
def fill_template(names: Names, template: str) -> str:
    try:
        parts = parse_template(template)
    except BadTemplate as error:
        raise RunError(str(error), hint=error.hint) from None
    pieces = [part if isinstance(part, str) else to_text(_look_up(names, part.name, part.indices)) for part in parts]
    check_size(sum(map(len, pieces)), "the result of FSTRING")
    return "".join(pieces)


def _look_up(names: Names, name: str, indices: tuple[Value | Lookup, ...]) -> Value:
    if not indices:
        return names.value(name)
    array = names.array(name)
    key = key_of(*[names.value(index.name) if isinstance(index, Lookup) else index for index in indices])
    if key not in array:
        raise missing_element(name, key)
    return array[key]


@topic(
    "ISSET(name: name) -> boolean",
    "Whether the variable or constant has been declared. For an array's element it is 0; use HASKEY.",
    "LET here$ : PRINT ISSET(here$); ISSET(elsewhere$)",
    "10",
    contextual=True,
)
def is_set(names: Names, name: str) -> bool:
    return names.is_set(name)


@topic(
    "DELARRAY(array: array)",
    "Removes a whole array; DIM can declare it again.",
    "DIM old$ : old$(0) = 1 : DELARRAY old$ : LEN(old$())",
    "0",
    contextual=True,
)
def delete_array(names: Names, name: str) -> None:
    names.drop_array(name)
