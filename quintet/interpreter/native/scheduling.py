"""Decides what is compiled and when, and what goes back to Python.

All the work is done on the main thread, from hooks. A second thread only waits, for time to pass or for the worker to
answer, and then sets the hooks of the waiting regions so that the next one to turn calls `_serve`.
"""

from __future__ import annotations

import os
import sys
import time
from _thread import RLock, get_native_id, start_new_thread
from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING, Any

from quintet.interpreter.native.hooks import HOT, Region, mode
from quintet.interpreter.native.worker import Worker, answer

if TYPE_CHECKING:
    from quintet.interpreter.native.loading import Loaded, Runtime
    from quintet.interpreter.native.messages import Job

_GRACE = 0.002  # seconds; a program that ends this soon after becoming hot starts no process
_SECOND_CHANCE = 0.1  # before code that was passed over for its successor asks again
_RETRY = 0.02
_PATIENCE = 3.0  # before an idle worker is stopped
_PROFILING = 0.001  # for which a first version takes notes
WRONG_GUESSES = 10  # at one place, before it is compiled without the guess
LASTING = 2_000_000  # turns; for a region of any size, they take about as long as compiling it thoroughly
_MOST_VERSIONS = 12
_EXITS_TO_JUDGE = 256
_TURNS_PER_EXIT = 40  # an exit costs about what this many turns gain


class Scheduler:
    def __init__(self) -> None:
        self.failure = ""  # why nothing can be compiled
        self._process = os.getpid()
        self._lock = RLock()
        self._waiting: dict[Region, None] = {}
        self._sent: dict[int, tuple[Region, Job]] = {}
        self._numbers = count(1)
        self._worker: Worker | None = None
        self._runtime: Runtime | None = None
        self._alarms = 0  # only the latest counts
        self._has_rung = False
        self._start_time = time.monotonic() + _GRACE

    def take(self, region: Region) -> Callable[[], object] | None:
        """A region has become hot. Gives its machine code if that is ready at once."""
        if region not in region.owner.hot:
            region.owner.hot.append(region)
        if get_native_id() != os.getpid():
            region.verdict = "it ran outside the main thread"
            return None
        if os.getpid() != self._process:
            self.__init__()  # type: ignore[misc]  # the worker and the alarm belong to the parent of this fork
        if self.failure or region.owner.prohibition:
            region.verdict = self.failure or region.owner.prohibition
        elif mode() == "always":
            return self._compile_now(region)
        elif time.monotonic() < self._start_time:
            region.count_down(HOT // 10)
        else:
            self._waiting[region] = None
            self._serve()
        return None

    def _compile_now(self, region: Region) -> Callable[[], object] | None:
        if not self._runtime:
            self._load_runtime(answer(None))
        if not self._runtime:
            region.verdict = self.failure
            return None
        from quintet.interpreter.native.jobs import job_for

        job = job_for(region)
        self._load(region, job, answer(job))
        return region.current.entry if region.current else None

    # The worker

    def _serve(self) -> None:
        """A hook: take the next step with the worker."""
        if get_native_id() == self._process:
            with self._lock:
                self._guarded_step()

    def _guarded_step(self) -> None:
        try:
            self._has_rung = False
            for region in self._awaited():
                region.use(region.current)
            self._step()
        except RecursionError:
            self._set_alarm(_RETRY)
        except OSError as error:
            self._fail(f"the compiler's process failed: {error}")
        except BaseException:
            self._stop_worker()  # Ctrl-C may have cut a message in two
            raise

    def _awaited(self) -> list[Region]:
        return [*self._waiting, *(region for region, _ in self._sent.values())]

    def _step(self) -> None:
        self._worker = self._worker or Worker()
        from select import select

        from quintet.interpreter.native.jobs import job_for

        while self._waiting:
            region, _ = self._waiting.popitem()
            if self._is_covered(region):
                self._pass_over(region)
                continue
            number, job = next(self._numbers), job_for(region)
            self._sent[number] = region, job
            self._worker.send(number, job)
            for number, (inner, _) in list(self._sent.items()):
                if self._is_covered(inner):
                    self._worker.send(number, None)
                    self._pass_over(self._sent.pop(number)[0])
        while self._worker and select([self._worker.answers], [], [], 0)[0]:
            self._accept(self._worker.receive())
        if self._worker:
            self._set_alarm(_PATIENCE, self._worker.answers)

    def _is_covered(self, region: Region) -> bool:
        """Whether it lies within another region that is compiled or on its way, and has not stayed hot despite that."""
        outer, awaited = region.outer, self._awaited()
        while outer and outer not in awaited and not outer.current:
            outer = outer.outer
        return outer is not None and not region.was_passed_over

    def _pass_over(self, region: Region) -> None:
        region.was_passed_over = True
        if region.current:
            region.is_profiled &= not region.current.takes_notes
            region.has_lasted, region.current.first_poll = False, time.monotonic() + _SECOND_CHANCE
        else:
            region.count_down(100 * HOT)

    def _accept(self, message: tuple[int, Any] | None) -> None:
        if message is None:
            return self._fail("the compiler's process ended")
        number, result = message
        if not number:
            self._load_runtime(result)
        elif number in self._sent:
            self._load(*self._sent.pop(number), result)
        return None

    def _fail(self, reason: str) -> None:
        self.failure = reason
        for region in self._awaited():
            region.retire(reason)
        self._waiting.clear()
        self._sent.clear()
        self._stop_worker()

    def _stop_worker(self) -> None:
        with self._lock:
            for region in self._awaited():
                region.use(None)
                region.count_down(HOT)
            worker, self._worker, self._sent, self._waiting = self._worker, None, {}, {}
            self._alarms += 1
            if worker:
                worker.stop()

    def _set_alarm(self, seconds: float, descriptor: int | None = None) -> None:
        self._alarms += 1
        start_new_thread(self._wait, (self._alarms, seconds, descriptor))

    def _wait(self, alarm: int, seconds: float, descriptor: int | None) -> None:
        try:
            if descriptor is None:
                time.sleep(seconds)
            else:
                sys.modules["select"].select([descriptor], [], [], seconds)
        except OSError:
            return  # the worker has been stopped
        with self._lock:
            if alarm != self._alarms:
                return
            awaited, self._has_rung = self._awaited(), True
            for region in awaited:
                region.set_hook(self._serve)
        time.sleep(_PATIENCE if awaited else 0)
        with self._lock:
            if alarm == self._alarms:
                self._stop_worker()

    # Machine code

    def _load_runtime(self, result: bytes | str) -> None:
        from quintet.interpreter.native import layout, loading

        if isinstance(result, str):
            return self._fail(f"LLVM failed: {result}")
        if not (self._runtime or layout.is_as_assumed()):
            return self._fail("this Python's objects are not laid out as expected")
        try:
            self._runtime = self._runtime or loading.Runtime(result)
        except (OSError, ValueError) as error:
            return self._fail(str(error))
        return None

    def _load(self, region: Region, job: Job, result: Any) -> None:
        from quintet.interpreter.native.loading import Loaded

        try:
            if isinstance(result, str) or self._runtime is None:
                raise ValueError(result)
            loaded = Loaded(region, job, result, self._runtime, self)
        except ValueError as error:
            region.retire(f"it could not be compiled: {error}")
            return
        region.versions.append(loaded)
        if not region.verdict:
            region.use(loaded)

    # What machine code reports

    def note_poll(self, loaded: Loaded) -> None:
        """Code asks for its successor, and lets that in, for it may never come back to a hook."""
        region = loaded.region
        if self._has_rung:
            self._serve()
        if loaded is not region.current:
            return
        if loaded.takes_notes and not region.is_profiled and _has_enough_notes(loaded):
            region.is_profiled = True
            self.take(region)
        elif not (loaded.takes_notes or region.has_lasted) and loaded.turns >= LASTING:
            region.has_lasted = True
            self.take(region)

    def note_exit(self, loaded: Loaded, number: int, *, is_wrong_guess: bool) -> None:
        region = loaded.region
        loaded.exits_taken += 1
        loaded.wrong_guesses[number] += is_wrong_guess
        if self._has_rung:
            self._serve()
        if loaded is not region.current or region in self._awaited():
            return
        if loaded.wrong_guesses[number] >= WRONG_GUESSES and len(region.versions) < _MOST_VERSIONS:
            self._correct(loaded)
        elif _is_futile(loaded) and mode() != "always":
            causes = ", ".join(loaded.compiled.unsupported) or "errors or unexpected values"
            region.retire(f"it kept handing over to Python, for {causes}")

    def _correct(self, loaded: Loaded) -> None:
        """Where one value has changed its kind others will have, so notes are taken again."""
        region = loaded.region
        for exit_ in (loaded.compiled.exits[number] for number in +loaded.wrong_guesses):
            if exit_.note is None:
                region.distrusted.add(exit_.node)
            else:
                region.profile[exit_.note] = 0xFF
        region.is_profiled = region.has_lasted = False
        if loaded.takes_notes:
            region.seen = {}
            region.use(None)
            region.count_down(0)
        else:
            region.use(next(version for version in reversed(region.versions) if version.takes_notes))


def _has_enough_notes(loaded: Loaded) -> bool:
    now = time.monotonic()
    loaded.first_poll = loaded.first_poll or now
    return now - loaded.first_poll >= _PROFILING or mode() == "always"


def _is_futile(loaded: Loaded) -> bool:
    return loaded.exits_taken >= _EXITS_TO_JUDGE and loaded.turns < loaded.exits_taken * _TURNS_PER_EXIT


scheduler = Scheduler()
