"""What each variable, parameter, result and array may ever hold, and how each array is best kept."""

from enum import Enum, auto
from typing import Any

from quintet.builtins.bazzbasic.arrays import Key, key_of
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.facts import ANYTHING, NOTHING, Fact
from quintet.interpreter.bazzbasic.resolver import Unit


class Layout(Enum):
    DICT = auto()  # the general form, with a tuple for several indices
    LIST = auto()  # starts as a list, and stays one for as long as its keys are added in order from 0
    NESTED = auto()  # a dict of dicts, which does not keep the order of its keys


class Slot:
    def __init__(self, fact: Fact) -> None:
        self.fact = fact
        self.users: dict[tree.Scope, None] = {}  # to analyse again when the fact grows
        # How an array is used:
        self.may_be_list = True
        self.is_seen_whole = False  # by a builtin, or with keys that are not single words and numbers
        self.is_indexed = self.is_deleted = False
        self.is_declared_first = False  # before any code could reach it
        self.table: dict[Key, Any] | None = None  # a nested array that exists before the program runs
        self.filler: tree.Element | None = None  # the first store whose index is the counter of its loop
        self.index_counts: set[int] = set()
        self.words_at: set[int] = set()  # the positions that have held a literal word


def _field_of(element: tree.Element) -> tuple[int, str] | None:
    """A literal word as the last or the first index, where no comma in another index can move it."""
    for position in (-1, 0) if element.indices else ():
        index = element.indices[position]
        if isinstance(index, tree.Literal) and isinstance(word := key_of(index.value), str):
            return position, word
    return None


class Slots:
    def __init__(self, unit: Unit, *, optimise: bool, whole_arrays: set[str]) -> None:
        """`whole_arrays` are known not to be used only by field."""
        self.unit = unit
        self.whole_arrays = whole_arrays
        self.field_places: dict[str, tuple[int, int]] = {}  # for the others: the position of the word, among how many
        self.optimise = optimise
        self._slots: dict[tuple[object, object], Slot] = {}
        self._has_open_templates = any("FSTRING" in scope.builtins for scope in unit.scopes)

    def variable(self, scope: tree.Scope, name: str) -> Slot:
        return self._slot(None if name.endswith("#") else scope, name)

    def parameter(self, function: str, position: int) -> Slot:
        return self._slot(function, position)

    def result(self, function: str) -> Slot:
        return self._slot(function, None)

    def elements(self, scope: tree.Scope, name: str) -> Slot:
        if name in scope.local_arrays:
            return self._slot(scope, name + "()")
        return self._slot("()", name, self.unit.memory.element_facts.get(name, NOTHING))

    def values(self, scope: tree.Scope, element: tree.Element) -> Slot:
        """The slot that says what an element holds. In a table such as `a$(i$, "age")`, each field has its own."""
        name, field = element.name, _field_of(element)
        if field and name not in self.whole_arrays and self._is_in_sight(name):
            position, word = field
            place = position, len(element.indices)
            if self.field_places.setdefault(name, place) == place:
                return self._slot(self.elements(scope, name), word)
        self.whole_arrays.add(name)
        return self.elements(scope, name)

    def _is_in_sight(self, name: str) -> bool:
        return self.optimise and self.unit.final and not self._is_reached_by_name(name)

    def always_exists(self, name: str) -> bool:
        """Of a shared array."""
        slot = self.elements(self.unit.main, name)
        return self.optimise and slot.is_declared_first and not slot.is_deleted

    def is_likely_there(self, scope: tree.Scope, element: tree.Element) -> bool:
        """Whether a store comes after a loop that fills its array once and for all."""
        slot = self.elements(scope, element.name)
        is_lasting = element.name not in scope.local_arrays and not slot.is_deleted
        return is_lasting and slot.filler is not None and slot.filler.offset < element.offset

    def layout(self, scope: tree.Scope, name: str) -> Layout:
        slot, is_local = self.elements(scope, name), name in scope.local_arrays
        is_reached_by_name = is_local and ("FSTRING" in scope.builtins or name in scope.variables)
        if not self.optimise or is_reached_by_name:
            return Layout.DICT
        if slot.may_be_list:
            return Layout.LIST
        is_private = is_local or (self.unit.final and not self._is_reached_by_name(name))
        has_several = len(slot.index_counts) == 1 and min(slot.index_counts) > 1
        return Layout.NESTED if is_private and has_several and not slot.is_seen_whole else Layout.DICT

    def _is_reached_by_name(self, name: str) -> bool:
        return self._has_open_templates or name in self.unit.main.variables or self.unit.memory.has_global_array(name)

    def shared_elements(self) -> dict[str, Fact]:
        return {str(name): slot.fact for (owner, name), slot in self._slots.items() if owner == "()"}

    def _slot(self, owner: object, name: object, initial: Fact = NOTHING) -> Slot:
        slot = self._slots.get((owner, name))
        if slot is None:
            slot = self._slots[owner, name] = Slot(initial if self.optimise else ANYTHING)
        return slot
