"""Code for statements."""

import ast
from typing import NamedTuple

from quintet.interpreter.native.lowering.expressions import Expressions, constant_text
from quintet.interpreter.native.lowering.profile import ARM
from quintet.interpreter.native.lowering.values import ANY, OBJECT, OWNED, UNBOUND, Value
from quintet.interpreter.native.lowering.writer import Label, Writer
from quintet.interpreter.native.simplifying import OWN_ITEM, parts, within


class _Loop(NamedTuple):
    again: Label
    end: Label
    finally_depth: int


class Statements:
    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.expressions = Expressions(writer)
        self.variables = self.expressions.variables
        self.returning = writer.label()
        self._loops: list[_Loop] = []
        self._finally_depth = 0

    def block(self, body: list[ast.stmt]) -> None:
        for node in body:
            if self.writer.is_reachable:
                own = [part for part in parts(node) if isinstance(part, ast.expr)]
                self.variables.rebound = {part.target.id for part in within(own) if isinstance(part, ast.NamedExpr)}
                self.statement(node)

    def statement(self, node: ast.stmt) -> None:
        w = self.writer
        match node:
            case ast.Assign(targets=[ast.Name() | ast.Subscript() | ast.Attribute() as target]):
                self._assign(target, node.value)
            case ast.If():
                self._if(node)
            case ast.Expr():
                w.release(self.expressions.value(node.value))
            case ast.While():
                self._loop(node)
            case ast.Try() if not node.orelse:
                self._finally_depth += bool(node.finalbody)
                self.block(node.body)
                self._finally_depth -= bool(node.finalbody)
                self.block(node.finalbody)
            case ast.Break() | ast.Continue() if self._loops[-1].finally_depth == self._finally_depth:
                w.jump(self._loops[-1].end if isinstance(node, ast.Break) else self._loops[-1].again)
            case ast.Return(value=ast.expr() as result) if not self._finally_depth:
                # Its caller cannot tell a constant from any other result.
                self._return(w.owned(self.expressions.value(result)._replace(is_constant=False)))
            case ast.FunctionDef() if not node.args.defaults and self.variables.is_local(node.name):
                self._define(node)
            case ast.Pass():
                pass
            case _:
                w.exit(node, "" if isinstance(node, ast.Raise) else f"this kind of {type(node).__name__.lower()}")
                w.emit("unreachable")
                w.is_reachable = False

    def _if(self, node: ast.If) -> None:
        w = self.writer
        then, otherwise, done = w.label(), w.label(), w.label()
        if idle := w.profile.idle_fallback(node):
            otherwise.exit = idle, w.profile.place(idle, ARM), then
        self.expressions.conditions.test(node.test, then, otherwise)
        for label, body in ((then, node.body), (otherwise, node.orelse)):
            if w.begin(label):
                if node.body and node.orelse:
                    w.note(w.profile.place(body[0], ARM), "1")
                self.block(body)
                w.jump(done)
        w.begin(done)

    def _loop(self, node: ast.While) -> None:
        """At its head, a variable that it assigns may be anything, unless it has always been of one kind there."""
        w, variables = self.writer, self.variables
        steady = {
            name: (kind, note)
            for name, (kind, note) in w.profile.steady_variables(node.body).items()
            if variables.is_local(name) and w.known[name][0] & kind
        }
        self._require(steady, node)
        for name in filter(variables.is_local, assigned_names(node.body)):
            may, guess = w.known[name]
            if name in steady:
                w.known[name] = steady[name][0], guess
            else:
                w.known[name] = (ANY & ~OWNED if name.startswith(OWN_ITEM) else ANY) | may & UNBOUND, guess
        head, loop = w.label(), _Loop(w.label(), w.label(), self._finally_depth)
        w.begin(head, is_loop=True)
        self._loops.append(loop)
        self.block(node.body)
        self._loops.pop()
        if w.begin(loop.again):
            self.count_turn(node)
            if not self._loops and not isinstance(w.job.node, ast.FunctionDef):
                self._make_way()
            self._require(steady, node)
            w.jump(head)
        w.begin(loop.end)

    def _require(self, steady: dict[str, tuple[int, int]], loop: ast.While) -> None:
        for name, (kind, note) in steady.items():
            self.variables.require(name, kind, loop.body[0], note)

    def _make_way(self) -> None:
        """The region's own loop goes back to its hook once that has other code."""
        w = self.writer
        leave, stay = w.label(), w.label()
        w.branch(w.let(f"icmp ne i64 {w.load(w.address('scratch'), 8)}, 0"), leave, stay)
        w.begin(leave)
        self._return(w.constant(True))
        w.begin(stay)

    def _return(self, value: Value) -> None:
        self.writer.emit(f"store i64 {value.tag}, ptr %result_tag\nstore i64 {value.bits}, ptr %result_bits")
        self.writer.jump(self.returning)

    def count_turn(self, node: ast.stmt) -> None:
        """Now and then a Python function is called, in which Ctrl-C and other threads have their chance."""
        w = self.writer
        counter = w.pointer(w.address("scratch"))
        turns = w.let(f"add i64 {w.let(f'load i64, ptr {counter}')}, 1")
        w.emit(f"store i64 {turns}, ptr {counter}")
        poll, done = w.label(), w.label()
        w.branch(w.let(f"icmp eq i64 {w.let(f'and i64 {turns}, {w.job.turns_per_poll - 1}')}, 0"), poll, done)
        w.begin(poll)
        w.release(w.result(node, "call", f"i64 8, i64 {w.address('poll')}", w.buffered([])))
        w.begin(done)

    def _assign(self, target: ast.Name | ast.Subscript | ast.Attribute, source: ast.expr) -> None:
        w, operands = self.writer, self.expressions.operands
        if isinstance(target, ast.Name):
            if not self._extend(target.id, source):
                operands([source])
                self.variables.write(target.id, target)
            return
        depth = len(w.waiting)
        value, container = operands([source, target.value])
        if isinstance(target, ast.Attribute):
            is_stored = w.call(
                "i1", "set_attribute", container.pair, f"i64 {w.need('constant', target.attr)}", value.pair
            )
        elif (name := constant_text(target.slice)) is not None:
            is_stored = w.call("i1", "set_field", container.pair, *self.variables.key_cache(name), value.pair)
        else:
            is_stored = w.call("i1", "set_item", container.pair, operands([target.slice])[0].pair, value.pair)
        w.exit_unless(is_stored, target)
        w.finish(len(w.waiting) - depth)

    def _extend(self, name: str, source: ast.expr) -> bool:
        """`text = text + tail`, which grows a string in place as CPython would."""
        w, variables = self.writer, self.variables
        match source:
            case ast.BinOp(left=ast.Name(id=read), op=ast.Add()) if read == name and variables.is_local(name):
                may, guess = w.known[name]
                may &= w.profile.kind(w.profile.place(source.left)) or ANY
                if guess or not may & OBJECT or name in variables.rebound or "expected" in vars(source.left):
                    return False
            case _:
                return False
        _, tail = self.expressions.operands([source.left, source.right])
        del w.waiting[-2]
        value = w.unpacked(w.call("%V", "extend", variables.held(name).pair, tail.pair))
        slot, number = f"%tag{w.slots[name]}", len(w.exits)
        forget_if_lost = (
            f"%x{number}old = load i64, ptr {slot}\n%x{number}lost = icmp ne i64 {value.bits}, 0\n"
            f"%x{number}new = select i1 %x{number}lost, i64 0, i64 %x{number}old\nstore i64 %x{number}new, ptr {slot}"
        )
        w.exit_unless(w.let(f"icmp ne i64 {value.tag}, 0"), source, first=forget_if_lost)
        variables.set(name, value)
        w.finish(1)
        return True

    def _define(self, node: ast.FunctionDef) -> None:
        w = self.writer
        cells = [self.variables.held(name) for name in w.job.closures.get(node.name, ())]
        lent: list[Value] = [cell._replace(tag="8") for cell in cells]
        code, namespace = w.need("definition", node.name), w.address("namespace")
        made = w.new_object(node, "closure", f"i64 {code}, i64 {namespace}", w.buffered(lent))
        self.variables.replace(node.name, made)


def assigned_names(body: list[ast.stmt]) -> set[str]:
    names = set()
    for node in within(body):
        if isinstance(node, ast.FunctionDef):
            names.add(node.name)
        elif isinstance(node, ast.Name) and not isinstance(node.ctx, ast.Load):
            names.add(node.id)
    return names
