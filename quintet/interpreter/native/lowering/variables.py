"""Reads and writes of local variables, variables in cells, and globals."""

import ast

from quintet.interpreter.native.lowering.values import BORROWED, OBJECT, OWNED, TAGS, UNBOUND, Value, of_kind
from quintet.interpreter.native.lowering.writer import Writer
from quintet.interpreter.native.simplifying import OWN_ITEM


class Variables:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.job = writer.job
        self.rebound: set[str] = set()  # by the statement at hand, so that a borrowed value could vanish

    def is_local(self, name: str) -> bool:
        return name in self.writer.slots and name not in self.job.cells

    def held(self, name: str) -> Value:
        """What the slot has, with its own reference."""
        w = self.writer
        (may, guess), slot = w.known[name], w.slots[name]
        tag = TAGS.get(may) or w.let(f"load i64, ptr %tag{slot}")
        return Value(may, tag, w.let(f"load i64, ptr %bits{slot}"), guess)

    def set(self, name: str, value: Value) -> None:
        """Overwrite the slot."""
        w = self.writer
        slot = w.slots[name]
        if value.may not in TAGS or w.known.get(name, (0, 0))[0] != value.may:
            w.emit(f"store i64 {value.tag}, ptr %tag{slot}")
        w.emit(f"store i64 {value.bits}, ptr %bits{slot}")
        w.known[name] = value.may, value.guess
        w.recalled = {key: v for key, v in w.recalled.items() if key[0] != name}
        w.waiting[:] = [(node, v._replace(variable="") if v.variable == name else v) for node, v in w.waiting]

    def read(self, node: ast.Name) -> Value:
        w, name = self.writer, node.id
        if self.is_local(name):
            return self._read_local(node)
        if name in self.job.linked:
            return self._linked(name)
        if known := w.recalled.get((name, "")):
            return known
        if name in w.slots:
            return self.recall(name, "", w.read(node, "cell", f"i64 {self.held(name).bits}"))
        return self.recall(name, "", w.read(node, "global", *self._namespace_entry(name)))

    def recall(self, name: str, attribute: str, value: Value) -> Value:
        """Only what was simply read will be the same again."""
        if value.is_peeked:
            self.writer.recalled[name, attribute] = value
        return value

    def _linked(self, name: str) -> Value:
        w = self.writer
        if self.job.linked[name] == "number":
            return w.unpacked(w.call("%V", "unbox", f"i64 {w.need('linked', name)}", "i64 9"))
        return of_kind(BORROWED, w.need("linked", name))

    def _read_local(self, node: ast.Name) -> Value:
        w, name = self.writer, node.id
        if name.startswith(OWN_ITEM) and "is_last_use" not in vars(node):
            return self.lend(name)  # it may be the mark of the end, which no exit could hand over
        note = w.profile.place(node)
        if kind := w.profile.kind(note):
            self.require(name, kind, node, note)
        value = self.held(name)
        if value.may & UNBOUND:
            w.exit_unless(w.let(f"icmp ne i64 {value.tag}, 0"), node)
            value = value._replace(may=value.may & ~UNBOUND or BORROWED)
            w.known[name] = value.may, value.guess
        if value.may not in TAGS and value.may != OBJECT:
            w.note(note, value.tag)
        if "is_last_use" in vars(node):
            self.set(name, w.constant(None))
            may = value.may & ~BORROWED or OWNED
            return value._replace(may=may, tag=TAGS.get(may, value.tag))
        value = self.lend(name, value)
        return value._replace(guess=0) if w.profile.has_varied(note) and value.may not in TAGS else value

    def lend(self, name: str, held: Value | None = None) -> Value:
        """The value of a local variable that is known to have one."""
        value = held or self.held(name)
        if value.may & OWNED:
            may = value.may & ~OWNED | BORROWED
            value = value._replace(may=may, tag=TAGS.get(may) or self.writer.let(f"and i64 {value.tag}, -2"))
        return value._replace(variable=name, is_fragile=name in self.rebound and bool(value.may & BORROWED))

    def require(self, name: str, kind: int, node: ast.AST, note: int) -> None:
        """Leave to Python at `node` unless the local variable is of that kind."""
        w = self.writer
        may, _ = w.known[name]
        if may & ~kind:
            w.exit_unless(w.is_of_kind(self.held(name), kind), node, note=note)
            w.known[name] = may & kind or kind, kind & ~OBJECT

    def write(self, name: str, node: ast.AST) -> None:
        """Store the last waiting operand."""
        w = self.writer
        if self.is_local(name):
            self.replace(name, w.owned(w.waiting.pop()[1]))
        else:
            self.share(name, node)
            w.finish(1)

    def share(self, name: str, node: ast.AST) -> None:
        """Store the last waiting operand in a cell or a global, and leave it waiting."""
        w, value = self.writer, self.writer.waiting[-1][1]
        if name in w.slots:
            place = w.let(f"add i64 {self.held(name).bits}, 16")
            w.exit_unless(w.call("i1", "put", f"i64 {place}", value.pair), node)
        else:
            w.exit_unless(w.call("i1", "set_field", *self._namespace_entry(name), value.pair), node)

    def replace(self, name: str, value: Value) -> None:
        old = self.held(name) if self.writer.known[name][0] & OWNED else None
        self.set(name, value)
        if old:
            self.writer.release(old)

    def _namespace_entry(self, name: str) -> list[str]:
        return [f"i64 8, i64 {self.writer.address('namespace')}", *self.key_cache(name)]

    def key_cache(self, key: str) -> list[str]:
        """The `known` and `hint` of the runtime's `entry`, for one place in the code."""
        w = self.writer
        hint = w.scratch(2)
        return [f"i64 {w.need('key', (key, w.words))}", f"i64 {hint}"]
