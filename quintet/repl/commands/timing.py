"""Commands that time code."""

from time import perf_counter

from quintet.repl.commands.registry import command
from quintet.repl.workspace import Workspace

_BUDGET = 1.0  # seconds
_FEWEST_RUNS, _MOST_RUNS = 3, 1_000
_IN_MACHINE_CODE = ", with native code"


@command(":time CODE", "Run the code and say how long it took.")
def _time(workspace: Workspace, code: str) -> None:
    source = workspace.entry(code)
    hooks = workspace.engine.linker.hooks
    turns, started = hooks.turns, perf_counter()
    value = workspace.execute(source)
    seconds = perf_counter() - started
    workspace.show(value)
    time = f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.2f} ms"
    workspace.console.notice(time + _IN_MACHINE_CODE * (hooks.turns > turns))


@command(":timeit CODE", "Run the code for about a second, and give the spread of its times.", is_newcomer=True)
def _timeit(workspace: Workspace, code: str) -> None:
    from statistics import mean, stdev

    source, times = workspace.entry(code), list[float]()
    engine, deadline = workspace.engine, perf_counter() + _BUDGET
    turns = engine.linker.hooks.turns

    def measure() -> None:
        while len(times) < _FEWEST_RUNS or (len(times) < _MOST_RUNS and perf_counter() < deadline):
            # Compiled code may rely on the definitions as they were, so each run gets its own.
            program = engine.compile(source, final=False)
            started = perf_counter()
            program.run()
            times.append(perf_counter() - started)

    with workspace.console.showing_progress():
        engine.guarded(measure, source)
    spread = f"{_duration(mean(times))} ± {_duration(stdev(times))} per run"
    runs = f"{len(times)} runs, from {_duration(min(times))} to {_duration(max(times))}"
    workspace.console.notice(f"{spread} ({runs})" + _IN_MACHINE_CODE * (engine.linker.hooks.turns > turns))


def _duration(seconds: float) -> str:
    for unit, size in (("s", 1), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.2f} {unit}"
    return f"{seconds * 1e9:.0f} ns"
