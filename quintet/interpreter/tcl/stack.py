"""Reads the program's call stack out of Python's, so that calls need keep no record of their own."""

from collections.abc import Iterable, Iterator, Sequence
from types import FrameType, TracebackType
from typing import Any, NamedTuple

from quintet.builtins.tcl.commands import core
from quintet.builtins.tcl.runtime.interp import Interp, Step
from quintet.builtins.tcl.runtime.values import Value, text
from quintet.errors import Frame
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.outlining import PART_PREFIX
from quintet.interpreter.tcl.evaluator import Evaluator
from quintet.interpreter.tcl.procedures import Proc
from quintet.interpreter.tcl.syntax import Command, Computed, Placed
from quintet.interpreter.tcl.tiers import Tiers

_EVALUATING = frozenset(
    method.__code__ for method in (Evaluator.call_command, Evaluator.read, Evaluator.operate, Tiers.warm_up)
)

# As `errorInfo` has them.
_BODIES = {Tiers.evaluate_in.__code__: '"uplevel" body', core.eval_.__code__: '"eval" body'}
_TAKING_SCRIPTS = (Tiers.evaluate.__code__, Tiers.evaluate_in.__code__)
_NAMESPACE_EVAL = ("namespace", "eval")
_LONGEST_TERM = 60


class Generated(NamedTuple):
    """A generated function. Its line numbers index `places`, each a command and the part of it at work."""

    places: Sequence[tuple[Command | None, Placed | None]]
    frameless: Proc | None = None
    parameters: Sequence[str] = ()  # the Python names of a frameless procedure's parameters
    provisional: Any = None  # if it is, a `framing.Provisional`

    def is_testing_entry(self, frame: FrameType) -> bool:
        return self.frameless is not None and self.places[frame.f_lineno][1] is None


class Call:
    """The innermost work of one procedure call, or of the code outside any."""

    def __init__(self, procedure: Proc | None = None, frame: FrameType | None = None) -> None:
        self.procedure = procedure
        self.frame = frame
        self.body = ""  # for a script that `eval` or `uplevel` runs, what `errorInfo` calls it
        self.literal = procedure.literal if procedure else None
        self.spelling = ""  # of a command that was a list, and so has no node
        self.command: Command | None = None
        self.shown: Placed | None = None  # the innermost part that is in a source of the user's

    def move_to(self, command: Command | None, part: Placed | None) -> None:
        self.command = command or self.command
        if part and part.source.__class__ is not Computed:
            self.shown = part


class TclLinker(Linker):
    def __init__(self, parent: "TclLinker | None" = None) -> None:
        super().__init__()
        self.generated: dict[str, Generated] = {}
        if parent:  # an error may pass through both
            self.generated, self._numbers = parent.generated, parent._numbers

    def calls(self, frames: Iterable[tuple[FrameType, int]], *, with_scripts: bool = False) -> list[Call]:
        """Frames and the result both go from the outermost to the innermost."""
        calls = [Call()]
        seen: set[FrameType] = set()  # an error that is raised again lists its frame again
        for frame, line in frames:
            code = frame.f_code
            if generated := self.generated.get(code.co_filename):
                if generated.frameless and seen and frame not in seen and not code.co_name.startswith(PART_PREFIX):
                    calls.append(Call(generated.frameless, frame))
                calls[-1].move_to(*generated.places[line or 0])
            elif code in _EVALUATING or (code.co_name == "step" and code.co_qualname.startswith("Stepper.")):
                node = frame.f_locals["node"]
                calls[-1].move_to(node if node.__class__ is Command else None, node)
            elif code is Proc.run_in.__code__ and frame not in seen:
                calls.append(Call(frame.f_locals["self"], frame))
            elif with_scripts and frame not in seen:
                _note_script(calls, frame)
            seen.add(frame)
        return calls

    def stack(self, traceback: TracebackType | None) -> list[Frame]:
        calls = reversed(self.calls(_frames(traceback)))
        return [
            Frame(c.procedure.name if c.procedure else None, c.shown.source.locate(c.shown.start))
            for c in calls
            if c.shown
        ]

    def innermost(self, traceback: TracebackType | None) -> Placed | None:
        return self.calls(_frames(traceback))[-1].shown

    def trail(self, traceback: TracebackType | None, longest: int) -> list[Step]:
        calls = self.calls(_frames(traceback), with_scripts=True)[::-1][:longest]
        return [
            Step(
                call.command.text if call.command else call.spelling, _line(call), self._title(call), self._words(call)
            )
            for call in calls
            if call.command or call.spelling
        ]

    def _title(self, call: Call) -> str:
        if call.procedure is None or call.frame is None:
            return call.body
        if term := call.procedure.term:
            return f'lambda term "{term[:_LONGEST_TERM]}{"..." * (len(term) > _LONGEST_TERM)}"'
        if call.frame.f_code.co_filename in self.generated and call.procedure.presets is None:
            return f'procedure "{call.procedure.name}"'
        return str(call.frame.f_locals["frame"].title)

    def _words(self, call: Call) -> Sequence[Value] | None:
        """A frameless call gives the values that its parameters have now."""
        if call.procedure is None or call.frame is None:
            return None
        held, generated = call.frame.f_locals, self.generated.get(call.frame.f_code.co_filename)
        if generated is None:
            return list(held["frame"].words)
        values = ["" if held.get(name) is None else held[name] for name in generated.parameters]
        if call.procedure.variadic and isinstance(values[-1], list):
            values[-1:] = values[-1]
        if call.procedure.presets is None:
            return [call.procedure.name, *values]
        return [*held["frame"].words[: held["frame"].skipped], *values]


def _note_script(calls: list[Call], frame: FrameType) -> None:
    body = _BODIES.get(frame.f_code)
    if frame.f_code is Interp.in_frame.__code__ and (entered := frame.f_locals["frame"]).words[:2] == _NAMESPACE_EVAL:
        body = (
            f'in namespace eval "{entered.namespace.name}" script'
            if entered.caller is frame.f_locals["former"]
            else None
        )
    if body:
        calls.append(Call())
        calls[-1].body = body
    if frame.f_code in _TAKING_SCRIPTS and calls[-1].body and not (calls[-1].literal or calls[-1].spelling):
        held = frame.f_locals
        calls[-1].literal = held.get("literal")
        calls[-1].spelling = text(held["script"]) if isinstance(held["script"], list) else ""


def _frames(traceback: TracebackType | None) -> Iterator[tuple[FrameType, int]]:
    while traceback:
        yield traceback.tb_frame, traceback.tb_lineno
        traceback = traceback.tb_next


def _line(call: Call) -> int:
    """The command's line, counted from the start of the body that it is in."""
    if call.command is None or call.spelling:
        return 1
    source, body = call.command.source, call.literal
    first = source.line_and_column(body.start)[0] if body and body.source is source else 1
    return max(source.line_and_column(call.command.start)[0] - first + 1, 1)
