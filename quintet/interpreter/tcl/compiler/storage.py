"""Reads and writes of variables, each of which is a Python local, a Var that is known, or a name to look up."""

import ast
from collections.abc import Callable, Sequence
from typing import NamedTuple

from quintet.builtins.tcl.runtime import changes, variables
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.compiler.code import ANY, DICT, INT, LIST, STR, UNSET, Code, LoopUses
from quintet.interpreter.tcl.compiler.emitter import Emitter

_IN_PLACE: dict[object, int] = {
    changes.lappend: LIST, changes.lset: LIST, changes.dict_set: DICT, changes.dict_incr: DICT,
}  # fmt: skip
_NO_ELEMENTS: dict[str, Var] = {}
_NO_ELEMENT = Var()


class Place(NamedTuple):
    """A variable whose name is known, with the key if an element of it is meant."""

    name: str
    key: Code | None = None
    element: ast.expr | None = None  # the element's Var, once it has been looked up


class Storage(Emitter):
    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)  # type: ignore[arg-type]
        self.python_names: dict[str, str] = {}
        self.writes: list[set[str]] = [set()]  # so far: in all, and in each loop body that is being compiled
        self.loop_uses: list[LoopUses] = []
        self.owned: dict[str, ast.Name] = {}  # flags that stay true once a list has been found unshared

    def python_name(self, name: str) -> str:
        """The local that holds the variable's value, or its Var."""
        if name not in self.python_names:
            plain = name.isascii() and name.isidentifier()
            self.python_names[name] = f"{name if plain else 'variable'}_{len(self.python_names)}"
            self.survey.names[name] = None
        return self.python_names[name]

    def is_local(self, place: Place) -> bool:
        return place.key is None and place.name in self.slots

    def kind_of(self, name: str) -> int:
        return (self.facts[self.slots[name]] or ANY | UNSET) if name in self.slots else ANY | UNSET

    def release(self, name: str) -> None:
        for uses in self.loop_uses:
            uses.released.add(name)

    def note_effect(self) -> None:
        """Something other than this script's own reads and writes may get at variables."""
        self.effects += 1
        for uses in self.loop_uses:
            uses.closed = False

    def note_form(self, name: str, kind: int) -> None:
        for uses in self.loop_uses:
            uses.forms[name] = uses.forms.get(name, 0) | kind

    def note_write(self, name: str, kind: int, *, in_place: bool = False) -> None:
        self.effects += 1
        for uses in self.loop_uses:
            (uses.grown if in_place else uses.released).add(name)
        for names in self.writes:
            names.add(name)
        if name in self.slots:
            self.facts[self.slots[name]] = kind
            for watcher in self.watchers:
                watcher[self.slots[name]] |= kind

    def shared_cell(self, name: str) -> Var | None:
        """The variable of a qualified name, unless its namespace is yet to be made."""
        namespace, tail = self.shop.interp.home(name, self.namespace)
        if namespace is None or (self.namespace.stands_in and not name.startswith("::")):
            return None
        namespace.pinned = True
        variable = namespace.variables.get(tail) or namespace.variables.setdefault(tail, Var())
        self.survey.shared.add(variable)
        return variable

    def cell(self, place: Place, *, writing: bool = False) -> ast.expr:
        if "::" not in place.name:
            if place.key is not None:
                self.survey.cells.add(place.name)
            return self.at.name(self.python_name(place.name))
        if variable := self.shared_cell(place.name):
            return self.linked(variable, place.name.rpartition(":")[2])
        self.survey.exposed = self.survey.shares_any = True
        return self.on_interp("cell" if writing else "existing_cell", self.at.constant(place.name))

    def holder(self, place: Place) -> ast.expr | None:
        """What holds a scalar's value, or None while it is unset, traced or an array. Fast paths may assign to it."""
        if place.key is not None:
            return place.element and self.at.attribute(place.element, "value")
        if place.name in self.slots:
            return self.at.name(self.python_name(place.name))
        cell = self.cell(place)
        return self.at.attribute(cell, "value") if isinstance(cell, ast.Name) else None

    def _is_plain_array(self, place: Place) -> bool:
        """Whether an element is meant, and can be used without a look at the array's traces."""
        return (
            place.key is not None and not self.shop.interp.variables_traced and isinstance(self.cell(place), ast.Name)
        )

    def _element(self, place: Place, key: ast.expr) -> ast.expr:
        elements = self.at.any_of(self.at.attribute(self.cell(place), "elements"), self.linked(_NO_ELEMENTS, "empty"))
        return self.at.method(elements, "get", key, self.linked(_NO_ELEMENT, "absent"))

    def located(self, place: Place, codes: Sequence[Code]) -> tuple[Place, list[Code]]:
        """Settle an element's key and the operands, and look the element up so that it has a `holder`."""
        if place.key is None or not self._is_plain_array(place):
            return place, list(codes)
        key, *operands = map(self.settle, [self.concatenation([place.key]), *codes])
        element = self.temporary(INT)
        self.emit(self.at.assign(element, self._element(place, key.node)))
        return Place(place.name, key, element), operands

    def _read_element(self, place: Place) -> Code:
        assert place.key
        at, key, element = self.at, self.concatenation([place.key]), self.temporary(INT)
        first, again, _ = self.uses(key if key.settled else Code(key.node, STR))
        found = at.attribute(at.bind(element.id, self._element(place, first)), "value")
        slow = self.helper(variables.read, self.cell(place), at.constant(place.name), again)
        return Code(at.choose(self.is_set(found), at.attribute(element, "value"), slow))

    def described(self, place: Place, *, writing: bool = False) -> list[ast.expr]:
        """The Var, name and key that the functions of `variables` take."""
        key = self.at.constant(None) if place.key is None else self.as_text(place.key)
        return [self.cell(place, writing=writing), self.at.constant(place.name), key]

    def is_set(self, holder: ast.expr) -> ast.expr:
        return self.at.compare(holder, "is not", self.at.constant(None))

    def read(self, place: Place, *, keeping: bool = True) -> Code:
        """Without `keeping`, the caller promises that nothing will hold on to the value."""
        if keeping:
            self.release(place.name)
        if self._is_plain_array(place):
            return self._read_element(place)
        holder, kind = self.holder(place), self.kind_of(place.name)
        if holder is None:
            return Code(self.helper(variables.read, *self.described(place)))
        if not kind & UNSET:
            return Code(holder, kind, holder)
        if self.is_local(place):
            slow = self.helper(variables.missing, self.at.constant(place.name))
        else:
            slow = self.helper(variables.read, *self.described(place)[:2])
        return Code(self.at.choose(self.is_set(holder), holder, slow), kind & ANY or ANY, holder)

    def write(self, place: Place, code: Code, want: bool = False) -> Code:
        if not want:
            place, (code,) = self.located(place, [code])
        at, holder = self.at, self.holder(place)
        self.note_write(place.name, code.kind)
        if holder is not None and self.is_local(place):
            self.emit(at.assign(holder, code.node))
            return Code(holder, code.kind, holder)
        code = code if holder is None or want else self.settle(code)
        if place.key is None:
            slow = self.helper(variables.write, *self.described(place, writing=True)[:2], code.node)
        else:
            slow = self.helper(variables.write_element, *self.described(place, writing=True), code.node)
        if holder is None or want:
            return Code(slow)
        self.emit(at.if_(self.is_set(holder), [at.assign(holder, code.node)], [at.discard(slow)]))
        return code

    def assign(self, place: Place, code: Code) -> None:
        self.discard(self.write(place, code))

    def change(
        self,
        place: Place,
        function: Callable[..., object],
        arguments: Sequence[Code],
        kind: int,
        want: bool,
        fast: tuple[Sequence[ast.expr], Sequence[ast.stmt]] | None = None,
    ) -> Code:
        """Apply one of `changes`, or do what `fast` says if its tests pass. With `fast` the arguments are settled."""
        at, holder = self.at, self.holder(place)
        in_place = not want and place.key is None and function in _IN_PLACE
        self.note_form(place.name, _IN_PLACE.get(function, ANY))
        disowning = [at.assign(self.owned[place.name], at.constant(False))] if place.name in self.owned else []
        if not self.is_local(place):
            self.note_write(place.name, kind, in_place=in_place)
            described = self.described(place, writing=True)
            general = self.helper(variables.update, *described, self.linked(function), *(a.node for a in arguments))
            if fast is None or holder is None:
                self.emit(*disowning)
                return Code(general)
            if want:
                result = self.temporary()
                self.emit(
                    at.if_(
                        at.all_of(*fast[0]),
                        [*fast[1], at.assign(result, holder)],
                        [*disowning, at.assign(result, general)],
                    )
                )
                return Code(result, ANY, result)
            self.emit(at.if_(at.all_of(*fast[0]), fast[1], [*disowning, at.discard(general)]))
            return self.constant("")
        assert holder is not None
        if fast and not fast[0]:
            self.emit(*fast[1])
        else:
            nodes = [self.apart(argument, place).node for argument in arguments]
            # The local lets go meanwhile, so that the value is not shared, and takes it back even after an error.
            box = at.name("box")
            content, nothing = at.attribute(box, "value"), at.constant(None)
            slow = [
                at.assign(box, self.helper(Var, holder)),
                at.assign(holder, nothing),
                at.try_(
                    [at.assign(content, self.helper(function, box, *nodes))],
                    final=[at.assign(holder, content), at.assign(box, nothing)],
                ),
            ]
            slow[:0] = disowning
            self.emit(*([at.if_(at.all_of(*fast[0]), fast[1], slow)] if fast else slow))
        self.note_write(place.name, kind, in_place=in_place)
        return Code(holder, kind, holder)

    def apart(self, code: Code, place: Place) -> Code:
        """The value, settled somewhere other than in the variable that is about to change."""
        itself = isinstance(code.node, ast.Name) and code.node.id == self.python_names.get(place.name)
        return self.spill(code) if itself else self.settle(code)
