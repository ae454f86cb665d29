"""Reads and writes of variables, each of which is a Python local, a Var that is known, or a name to look up."""

import ast
from collections.abc import Callable, Collection, Sequence
from typing import NamedTuple

from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Frame, Namespace
from quintet.builtins.tcl.runtime.values import Value, learn_numerals
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.codegen.ownership import is_unshared
from quintet.interpreter.tcl.compiler.code import ANY, DICT, LIST, STR, UNSET, Code
from quintet.interpreter.tcl.compiler.emitter import Case, Emitter
from quintet.interpreter.tcl.compiler.findings import LoopUses, Survey
from quintet.interpreter.tcl.compiler.kinds import Kinds

_IN_PLACE: dict[object, int] = {
    changes.lappend: LIST, changes.lset: LIST, changes.pop: LIST, changes.dict_set: DICT, changes.dict_incr: DICT,
    changes.dict_lappend: DICT, changes.dict_unset: DICT,
}  # fmt: skip
_NO_ELEMENTS: dict[str, Var] = {}
UNMADE = Var()  # stands for a Var that a call has not needed yet; it fails every fast path's test


class Place(NamedTuple):
    """A variable whose name is known, with the text of the key if an element of it is meant."""

    name: str
    key: Code | None = None


class Slot(NamedTuple):
    """Where a fast path finds a value."""

    probe: ast.expr  # gives None while the place is unset, traced or an array
    holder: ast.expr  # may be read and assigned to once the probe has given a value


class Storage:
    def __init__(
        self,
        out: Emitter,
        kinds: Kinds,
        survey: Survey,
        interp: Interp,
        namespace: Namespace,
        made_late: Collection[str],
    ) -> None:
        self._made_late = made_late
        self.out, self.kinds, self.survey = out, kinds, survey
        self._interp, self._namespace = interp, namespace
        self.python_names: dict[str, str] = {}
        self.writes: list[set[str]] = [set()]  # so far: in all, and in each body that is being compiled
        self.loop_uses: list[LoopUses] = []
        self.owned: dict[str, ast.Name] = {}  # flags that stay true once a list has been found unshared

    def local(self, name: str) -> ast.Name:
        """The Python local that holds the variable's value, or its Var."""
        if name not in self.python_names:
            plain = name.isascii() and name.isidentifier()
            self.python_names[name] = f"{name if plain else 'variable'}_{len(self.python_names)}"
            self.survey.names[name] = None
        return self.out.at.name(self.python_names[name])

    def is_local(self, place: Place) -> bool:
        return place.key is None and place.name in self.kinds.slots

    def release(self, name: str) -> None:
        for uses in self.loop_uses:
            uses.released.add(name)

    def note_effect(self) -> None:
        """Something other than this script's own reads and writes may get at variables."""
        self.out.effects += 1
        for uses in self.loop_uses:
            uses.closed = False

    def note_form(self, name: str, kind: int) -> None:
        self.survey.forms[name] = self.survey.forms.get(name, 0) | kind
        for uses in self.loop_uses:
            uses.forms[name] = uses.forms.get(name, 0) | kind

    def note_write(self, name: str, kind: int, *, in_place: bool = False) -> None:
        self.out.effects += 1
        for uses in self.loop_uses:
            (uses.grown if in_place else uses.released).add(name)
        for names in self.writes:
            names.add(name)
        self.kinds.set(name, kind)

    def _shared_cell(self, name: str) -> Var | None:
        """The variable of a qualified name, unless its namespace is yet to be made."""
        namespace, tail = self._interp.home(name, self._namespace)
        if namespace is None or (self._namespace.stands_in and not name.startswith("::")):
            return None
        namespace.pinned = True
        variable = namespace.variables.get(tail) or namespace.variables.setdefault(tail, Var())
        self.survey.shared.add(variable)
        return variable

    def cell(self, place: Place, *, writing: bool = False) -> ast.expr:
        """The variable's Var: `x`, or if that is made late `x if x is not UNMADE else (x := frame.cell('x'))`."""
        out, at, known = self.out, self.out.at, self._known_cell(place)
        if known is None:
            self.survey.expose()
            return out.on_interp("cell" if writing else "existing_cell", at.constant(place.name))
        if place.name not in self._made_late:
            return known
        made = at.bind(known.id, at.method(at.name("frame"), "cell", at.constant(place.name)))
        return at.choose(at.compare(known, "is not", out.linked(UNMADE, "unmade")), known, made)

    def _known_cell(self, place: Place) -> ast.Name | None:
        if "::" not in place.name:
            if place.key is not None:
                self.survey.cells.add(place.name)
            return self.local(place.name)
        variable = self._shared_cell(place.name)
        return self.out.linked(variable, place.name.rpartition(":")[2]) if variable else None

    def elements(self, place: Place) -> ast.expr:
        """`x.elements`, for a place with a slot."""
        return self._part(place, "elements")

    def _part(self, place: Place, name: str) -> ast.expr:
        cell = self._known_cell(place)
        assert cell
        return self.out.at.attribute(cell, name)

    def described(self, place: Place, *, writing: bool = False) -> list[ast.expr]:
        """The Var, name and key that the functions of `variables` take."""
        key = self.out.at.constant(None) if place.key is None else place.key.node
        return [self.cell(place, writing=writing), self.out.at.constant(place.name), key]

    def with_settled_key(self, place: Place) -> Place:
        if place.key is None:
            return place
        key = self.out.settle(place.key)
        self.out.use_up(key)
        return Place(place.name, key)

    def slot(self, place: Place) -> Slot | None:
        """`x`, `x.value`, or for a settled key `(x.elements or {}).get(key)` and `x.elements[key]`."""
        out, at = self.out, self.out.at
        if self.is_local(place):
            return Slot(self.local(place.name), self.local(place.name))
        cell = self._known_cell(place)
        if cell is None:
            return None
        if place.key is None:
            return Slot(at.attribute(cell, "value"), at.attribute(cell, "value"))
        if self._interp.variables_traced:
            return None
        elements = at.attribute(cell, "elements")
        probe = at.method(at.any_of(elements, out.linked(_NO_ELEMENTS, "empty")), "get", place.key.node)
        return Slot(probe, at.subscript(elements, place.key.node))

    def is_plain_array(self, place: Place) -> list[ast.expr]:
        """The tests that the array of a place with a slot is nothing but a table of values."""
        return [self.elements(place), self.out.is_unset(self._part(place, "cells"))]

    def holds(self, place: Place, slot: Slot, kind: int) -> list[ast.expr]:
        return [] if self.kinds.of(place.name) == kind else [self.out.is_a(slot.probe, kind)]

    def owns(self, place: Place, slot: Slot, kind: int) -> list[ast.expr]:
        """The tests that a list or dict may be changed in place. A local takes a copy rather than fail:

        x.__class__ is list and (getrefcount(x) <= 2 or (x := x.copy()) is not None)
        """
        at = self.out.at
        alone = is_unshared(at, slot.holder)
        if self.is_local(place):
            copy = at.bind(self.local(place.name).id, at.method(slot.holder, "copy"))
            alone = at.any_of(alone, self.out.is_set(copy))
        tests = [*self.holds(place, slot, kind), alone]
        flag = self.owned.get(place.name)
        return [at.any_of(flag, at.bind(flag.id, at.all_of(*tests)))] if flag else tests

    def read(self, place: Place, *, keeping: bool = True) -> Code:
        """`x.value if x.value is not None else read(x, 'x')`

        Without `keeping`, the caller promises that nothing will hold on to the value.
        """
        out = self.out
        if keeping:
            self.release(place.name)
        place = self.with_settled_key(place)
        slot, kind = self.slot(place), self.kinds.of(place.name)
        if slot is None:
            return Code(out.helper(variables.read, *self.described(place)))
        if place.key is not None:
            return self._read_element(place, slot)
        if not kind & UNSET:
            return Code(slot.probe, kind, slot.probe)
        if self.is_local(place):
            slow = out.helper(variables.missing, out.at.constant(place.name))
        else:
            slow = out.helper(variables.read, *self.described(place)[:2])
        return Code(out.at.choose(out.is_set(slot.probe), slot.holder, slow), kind & ANY or ANY, slot.probe)

    def _read_element(self, place: Place, slot: Slot) -> Code:
        """Emits:

        t = (x.elements or {}).get(key)
        if t is None: t = read(x, 'x', key)
        """
        out, at = self.out, self.out.at
        value = out.spill(Code(slot.probe))
        slow = at.assign(value.node, out.helper(variables.read, *self.described(place)))
        out.emit(at.if_(out.is_unset(value.node), [slow]))
        return value

    def write(self, place: Place, code: Code, want: bool = False) -> Code:
        """Emits:

        if x.value is not None: x.value = <code>
        else: write(x, 'x', <code>)
        """
        out, at = self.out, self.out.at
        place = self.with_settled_key(place)
        slot = self.slot(place)
        self.note_write(place.name, code.kind)
        if slot and self.is_local(place):
            out.assign(slot.holder, code.node)
            return code if code.constant is not None else Code(slot.holder, code.kind, slot.holder)
        described = self.described(place, writing=True)
        general = variables.write if place.key is None else variables.write_element
        described = described[:2] if place.key is None else described
        if slot is None or (want and self._interp.variables_traced):
            return Code(out.helper(general, *described, code.node))
        code = out.settle(code)
        tests = [out.is_set(slot.probe)] if place.key is None else self.is_plain_array(place)
        slow = at.discard(out.helper(general, *described, code.node))
        if place.key is None and place.name in self._made_late:
            slow = at.assign(self.local(place.name), out.helper(_assigned, at.name("frame"), described[1], code.node))
        out.emit(at.if_(at.all_of(*tests), [at.assign(slot.holder, code.node)], [slow]))
        return code

    def assign(self, place: Place, code: Code) -> None:
        self.out.discard(self.write(place, code))

    def change(
        self,
        place: Place,
        function: Callable[..., object],
        arguments: Sequence[Code],
        kind: int,
        want: bool,
        shortcuts: Sequence[Case] = (),
        before: Sequence[ast.stmt] = (),
        after: Sequence[ast.stmt] = (),
    ) -> Code:
        """Take the first shortcut whose tests pass, or else apply one of `changes` between `before` and `after`.

        The arguments must have no effects, and be `apart` from the place.
        """
        out, at = self.out, self.out.at
        self.note_form(place.name, _IN_PLACE.get(function, ANY))
        result = out.temporary(kind) if want and not self.is_local(place) else None
        if self.is_local(place):
            general = self._change_local(place, function, [code.node for code in arguments])
        else:
            nodes = [*self.described(place, writing=True), out.linked(function), *(code.node for code in arguments)]
            update = out.helper(variables.update, *nodes)
            general = [at.assign(result, update) if result else at.discard(update)]
        if result and shortcuts and (slot := self.slot(place)):
            shortcuts = [Case(tests, [*block, at.assign(result, slot.holder)]) for tests, block in shortcuts]
        disowning = [at.assign(self.owned[place.name], at.constant(False))] if place.name in self.owned else []
        out.first_of([*shortcuts, Case((), [*before, *disowning, *general, *after])])
        self.note_write(place.name, kind, in_place=not want and place.key is None and function in _IN_PLACE)
        if self.is_local(place):
            return out.result(self.local(place.name), kind)
        return out.result(result, ANY if self._interp.variables_traced else kind)

    def _change_local(self, place: Place, function: Callable[..., object], nodes: Sequence[ast.expr]) -> list[ast.stmt]:
        """The local lets go meanwhile, so that the value is not shared, and takes it back even after an error:

        box = Var(x); x = None
        try: box.value = function(box, <arguments>)
        finally: x = box.value; box = None
        """
        at, holder = self.out.at, self.local(place.name)
        box, nothing = at.name("box"), at.constant(None)
        content = at.attribute(box, "value")
        changing = [at.assign(content, self.out.helper(function, box, *nodes))]
        missing = self.out.helper(variables.missing, at.constant(place.name))
        needs_a_value = function in variables.NEED_A_VALUE
        return [
            *([at.if_(self.out.is_unset(holder), [at.discard(missing)])] if needs_a_value else []),
            at.assign(box, self.out.helper(Var, holder)),
            at.assign(holder, nothing),
            at.try_(changing, final=[at.assign(holder, content), at.assign(box, nothing)]),
        ]

    def apart(self, code: Code, place: Place) -> Code:
        """The value, settled somewhere other than in the variable that is about to change."""
        itself = isinstance(code.node, ast.Name) and code.node.id == self.python_names.get(place.name)
        return self.out.spill(code) if itself else self.out.settle(code)

    def key(self, codes: Sequence[Code]) -> Code:
        """The text of the parts of a key."""
        if any(code.constant is None and code.kind != STR for code in codes):
            learn_numerals()
        if len(codes) == 1 and codes[0].constant is None and codes[0].kind != STR:
            return Code(self.out.as_word(codes[0]), STR)
        return self.out.key_of_parts(codes)


def _assigned(frame: Frame, name: str, value: Value) -> Var:
    variable = frame.variables.get(name)
    if variable is None:
        variable = frame.variables[name] = Var(value)
    else:
        variables.write(variable, name, value)
    return variable
