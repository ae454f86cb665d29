"""What each variable, parameter, result and array may ever hold, and how each array is best kept."""

from enum import Enum, auto

from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.facts import ANYTHING, NOTHING, Fact
from quintet.interpreter.bazzbasic.resolver import Unit


class Layout(Enum):
    DICT = auto()  # the general form, with a tuple for several indices
    LIST = auto()  # starts as a list, and stays one for as long as its keys are added in order from 0
    NESTED = auto()  # a dict of dicts, which does not keep the order of its keys


class Slot:
    __slots__ = ("fact", "index_counts", "is_seen_whole", "may_be_list", "users", "words_at")

    def __init__(self, fact: Fact) -> None:
        self.fact = fact
        self.users: dict[tree.Scope, None] = {}  # to analyse again when the fact grows
        # How an array is used:
        self.may_be_list = True
        self.is_seen_whole = False  # by a builtin, or with keys that are not single words and numbers
        self.index_counts: set[int] = set()
        self.words_at: set[int] = set()  # the positions that have held a literal word


class Slots:
    def __init__(self, unit: Unit, *, optimise: bool) -> None:
        self.unit = unit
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
