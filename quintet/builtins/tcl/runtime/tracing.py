"""Running a command under execution traces."""

from collections.abc import Iterable, Sequence

from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Command
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Trace


def _fire(interp: Interp, traces: Iterable[tuple[Command, Trace]], operation: str, *words: Value) -> None:
    for owner, trace in list(traces):
        if operation in trace.operations and not owner.tracing and trace in owner.traces:
            steppers, interp.steppers, owner.tracing = interp.steppers, [], True
            try:
                trace.call(*words, operation)
            finally:
                interp.steppers, owner.tracing = steppers, False


def invoke_traced(interp: Interp, command: Command, words: Sequence[Value]) -> Value:
    outer = interp.steppers
    if not outer and not command.traces and not command.origin.traces:
        return command.invoke(words)
    own = [(owner, trace) for owner in dict.fromkeys((command, command.origin)) for trace in owner.traces]
    call = list(words)
    _fire(interp, outer, "enterstep", call)
    _fire(interp, own, "enter", call)
    stepping = [pair for pair in own if pair[1].operations[-1].endswith("step") and pair not in outer]
    interp.steppers = stepping + outer
    try:
        outcome = outcomes.Outcome(command.invoke(words))
    except Exception as exception:
        outcome = outcomes.caught(interp, exception, True)
    finally:
        interp.steppers = outer
    _fire(interp, reversed(own), "leave", call, outcome.code, outcome.value)
    _fire(interp, reversed(outer), "leavestep", call, outcome.code, outcome.value)
    return outcome.resume()
