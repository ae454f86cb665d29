"""The whole module for a region: how it takes its variables, and how it gives them up."""

import ast
from collections.abc import Iterator, Sequence

from quintet.interpreter.native.lowering.statements import Statements, assigned_names
from quintet.interpreter.native.lowering.values import ANY, BORROWED, GUESSES, OWNED, RESULT, UNBOUND, Value, of_kind
from quintet.interpreter.native.lowering.writer import Writer
from quintet.interpreter.native.messages import Compiled, Job
from quintet.interpreter.native.simplifying import OWN, OWN_ITERATOR, Simplified, parts

_FEW_NODES = 60
_CLOSURE, _ITEMS = 72, 24  # offsets in a function and in a tuple


def lower(job: Job) -> tuple[str, Compiled]:
    """The IR, and everything about the result but its file."""
    return _Region(job).module()


class _Region:
    def __init__(self, job: Job) -> None:
        self.job = job
        self.simplified = simplified = Simplified(job)
        self.parameters = [p.arg for p in job.node.args.args] if isinstance(job.node, ast.FunctionDef) else None
        # Handlers run only in Python, but they need their variables too.
        handlers = [node.handlers for node in simplified.nodes if isinstance(node, ast.Try)]
        unseen = [part for found in handlers for handler in found for part in ast.walk(handler)]
        mentioned = {name for node in (*simplified.nodes, *unseen) for name in _names_in(node)}
        own = {name for name in mentioned if name.startswith(OWN)}
        self.names = sorted(mentioned & set(job.frame) | own | job.cells | set(self.parameters or ()))
        changed = assigned_names(simplified.body) | {name for node in unseen for name in _names_in(node, stored=True)}
        self.changed = (changed | set(self._counted())) - job.cells
        self.writer = Writer(job, simplified, self.names)
        self.statements = Statements(self.writer)
        self.variables = self.statements.variables
        self.returned = [n for n in self.names if n in self.changed and n in job.frame and self.parameters is None]

    def _counted(self) -> list[str]:
        """A variable whose references are counted must hold one of its own."""
        calls = (node for node in self.simplified.nodes if isinstance(node, ast.Call) and len(node.args) == 1)
        counting = (call for call in calls if self.job.linked.get(getattr(call.func, "id", "")) == "getrefcount")
        return [call.args[0].id for call in counting if isinstance(call.args[0], ast.Name)]

    def module(self) -> tuple[str, Compiled]:
        w = self.writer
        self._take_variables()
        if self.parameters is not None:
            self.statements.count_turn(self.simplified.body[0])
        self.statements.block(self.simplified.body)
        self._return()
        self._leave()
        slots = (f"%tag{number} = alloca i64\n%bits{number} = alloca i64" for number in self._slots())
        fixed = (f"%{name} = alloca i64" for name in ("exit", "state", "result_tag", "result_bits"))
        buffer = f"%buffer = alloca [{w.most_values + 3} x %V]"
        header = "define %V @body(ptr %given, i64 %function, i64 %is_part) nounwind {\nstart:"
        body = "\n".join([header, *slots, *fixed, buffer, *w.storage, *w.lines, *w.cold, "}"])
        text = "\n".join(["%V = type { i64, i64 }", *w.declared.values(), body, self._entry_point()])
        needs = [(kind, what) for (kind, _), (_, what) in w.needs.items()]
        unsupported = sorted(set(w.unsupported) - {""})
        return text, Compiled(
            b"", self.names, self.returned, w.exits, needs, w.words, w.profile.size, unsupported, self._is_trifle()
        )

    def _slots(self) -> range:
        return range(len(self.names) + self.writer.most_waiting)

    def _is_trifle(self) -> bool:
        nodes = self.simplified.nodes
        calls = [node.func for node in nodes if isinstance(node, ast.Call)]
        calls_program = any(isinstance(callee, ast.Name) and callee.id not in self.job.linked for callee in calls)
        loops = any(isinstance(node, ast.While) for node in nodes)
        return not loops and not calls_program and len(list(_usual_nodes(self.simplified.body))) < _FEW_NODES

    def _entry_point(self) -> str:
        parameters = self.parameters or []
        count = -1 if self.parameters is None else len(parameters)
        cells = sum(1 << position for position, name in enumerate(parameters) if name in self.job.cells)
        return f"""
@code = external global i8
declare ptr @enter_from_frame(ptr, ptr, i64, i64)
define ptr @enter(ptr %self, ptr %unused) nounwind {{
  %outcome = tail call ptr @enter_from_frame(ptr @code, ptr @body, i64 {count}, i64 {cells})
  ret ptr %outcome
}}"""

    def _given(self, number: int) -> str:
        return self.writer.let(f"getelementptr i64, ptr %given, i64 {number}")

    def _take_variables(self) -> None:
        for name in self.names:
            value = self._from_frame(name) if self.parameters is None else self._from_call(name, self.parameters)
            self.variables.set(name, value._replace(guess=GUESSES.get(self.job.seen.get(name), 0) & value.may))
        if self.parameters is not None:
            self._make_cells(self.parameters)

    def _from_frame(self, name: str) -> Value:
        """A variable that will change is moved out of the frame, so that its value has no holder too many."""
        w, job = self.writer, self.job
        if name == OWN_ITERATOR and isinstance(job.node, ast.For):
            return of_kind(BORROWED, w.let(f"load i64, ptr {self._given(len(job.frame) + job.depth)}"))
        if name not in job.frame:
            return of_kind(UNBOUND, "0")
        place = self._given(job.frame.index(name))
        found = w.let(f"load i64, ptr {place}")
        if name in job.cells:
            return of_kind(BORROWED, found)
        if name not in self.changed:
            return w.unpacked(w.call("%V", "unbox", f"i64 {found}", "i64 8"), ANY & ~OWNED | UNBOUND)
        w.emit(f"store i64 0, ptr {place}")
        return w.unpacked(w.call("%V", "adopt", f"i64 {found}"), RESULT | UNBOUND)

    def _from_call(self, name: str, parameters: list[str]) -> Value:
        w = self.writer
        if name in self.job.free:
            return of_kind(BORROWED, w.load(w.load("%function", _CLOSURE), _ITEMS + 8 * self.job.free.index(name)))
        if name not in parameters:
            return of_kind(UNBOUND, "0")
        tag, bits = (w.let(f"load i64, ptr {self._given(2 * parameters.index(name) + part)}") for part in (0, 1))
        lent = Value(ANY & ~OWNED, w.let(f"and i64 {tag}, -2"), bits)
        return w.owned(lent) if name in self.changed else lent

    def _make_cells(self, parameters: list[str]) -> None:
        w = self.writer
        for name in sorted(self.job.cells - set(self.job.free)):
            content = w.call("i64", "box", self.variables.held(name).pair) if name in parameters else "0"
            cell = w.call("i64", "PyCell_New", f"i64 {content}")
            w.call("void", "drop", f"i64 {content}")
            w.split(w.let(f"icmp ne i64 {cell}, 0"), "no_memory")
            self.variables.set(name, of_kind(OWNED, cell))
        w.cold.append("no_memory:\nret %V zeroinitializer")

    def _return(self) -> None:
        w = self.writer
        if not w.begin(self.statements.returning):
            return
        for name in self.names:
            if name in self.returned:
                w.call("void", "give", f"ptr {self._given(self.job.frame.index(name))}", self.variables.held(name).pair)
            elif w.known[name][0] & OWNED:
                w.release(self.variables.held(name))
        half = w.let(f"insertvalue %V poison, i64 {w.let('load i64, ptr %result_tag')}, 0")
        w.emit(f"ret %V {w.let(f'insertvalue %V {half}, i64 ' + w.let('load i64, ptr %result_bits') + ', 1')}")

    def _leave(self) -> None:
        """Where every exit ends up."""
        w = self.writer
        w.emit("leave:")
        loaded = ([w.let(f"load i64, ptr %{part}{slot}") for part in ("tag", "bits")] for slot in self._slots())
        w.buffered([Value(ANY | UNBOUND, tag, bits) for tag, bits in loaded])
        packed = w.let("load i64, ptr %exit")
        count, number = w.let(f"and i64 {packed}, 65535"), w.let(f"lshr i64 {packed}, 16")
        details = f"i64 {count}, i64 {number}, i64 %is_part, i64 {w.address('resume')}"
        outcome = w.call("%V", "leave", "ptr %buffer", details, "ptr %state")
        state = w.let("load i64, ptr %state")
        for name in self.returned:
            place = self._given(self.job.frame.index(name))
            w.call("void", "give_item", f"ptr {place}", f"i64 {state}, i64 {w.slots[name]}")
        w.call("void", "drop", f"i64 {state}")
        w.emit(f"ret %V {outcome}")


def _usual_nodes(nodes: Sequence[ast.AST]) -> Iterator[ast.AST]:
    """In a conditional expression, compilers put the unusual case last."""
    for node in nodes:
        yield node
        yield from _usual_nodes([node.test, node.body] if isinstance(node, ast.IfExp) else parts(node))


def _names_in(node: ast.AST, *, stored: bool = False) -> list[str]:
    if isinstance(node, ast.Name):
        return [] if stored and isinstance(node.ctx, ast.Load) else [node.id]
    return [node.name] if isinstance(node, ast.FunctionDef | ast.ExceptHandler) and node.name else []
