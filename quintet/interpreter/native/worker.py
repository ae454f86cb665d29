"""A process that compiles while the program goes on, and spares it the memory that LLVM takes."""

import gc
import os
import sys
from _pickle import dumps, loads
from _thread import allocate_lock, start_new_thread
from contextlib import suppress
from typing import Any, NoReturn

_HEADER = 8  # bytes, for a message's length
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_MOST_PAGES_TO_FORK = 16_384  # each one that the program then writes to costs it a fault

open_pipes: set[int] = set()  # which hold nothing that the end of the process could lose


def answer(request: Any) -> Any:
    """A request is a Job, or None for the runtime. A failure comes back as its description."""
    from quintet.interpreter.native.compiling import compile_region, compile_runtime

    try:
        return compile_region(request) if request else compile_runtime()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def serve() -> NoReturn:
    sys.setrecursionlimit(sys.getrecursionlimit() + 10_000)
    gc.set_threshold(100_000)
    _Server().run()


class _Server:
    """Starts on the runtime unasked, and then answers requests until its input ends.

    The newest comes first, since an older one's loop is more likely to be over. A job of None withdraws an earlier
    one. Thorough jobs have a thread of their own, so that they hold up no quick one.
    """

    def __init__(self) -> None:
        from _queue import SimpleQueue

        self._jobs: tuple[dict[int, object], ...] = {}, {}  # quick and thorough
        self._arrivals: tuple[SimpleQueue[None], ...] = SimpleQueue(), SimpleQueue()
        self._unsent: list[tuple[int, object]] = []
        self._is_busy = allocate_lock()  # with what must not be cut short

    def run(self) -> NoReturn:
        with self._is_busy:  # or short programs would never leave a runtime for the next
            start_new_thread(self._read_requests, ())
            self._unsent.append((0, answer(None)))  # until there is code for it, linking it would be time lost
        start_new_thread(self._work, (True,))
        self._work(is_thorough=False)

    def _read_requests(self) -> None:
        while (message := _receive(0)) is not None:
            number, job = message
            if job:
                self._jobs[job.is_thorough][number] = job
                self._arrivals[job.is_thorough].put(None)
            for jobs in () if job else self._jobs:
                jobs.pop(number, None)
        with self._is_busy:
            os._exit(0)

    def _work(self, is_thorough: bool) -> NoReturn:
        if is_thorough:
            os.nice(10)  # on Linux, of this thread alone
        try:
            while True:
                self._arrivals[is_thorough].get()
                with suppress(KeyError):  # it was withdrawn
                    number, job = self._jobs[is_thorough].popitem()
                    self._reply((number, answer(job)))
        finally:
            os._exit(1)

    def _reply(self, message: tuple[int, object]) -> None:
        with self._is_busy:
            for each in [*self._unsent, message]:
                _send(1, each)
            self._unsent = []


class Worker:
    def __init__(self) -> None:
        (their_input, self._requests), (self.answers, their_output) = os.pipe(), os.pipe()
        open_pipes.update((self._requests, self.answers))
        try:
            self._process = (_fork if _is_simple_process() else _spawn)(their_input, their_output)
        except OSError:
            self._close_pipes()
            raise
        finally:
            os.close(their_input)
            os.close(their_output)

    def send(self, number: int, job: object) -> None:
        """The worker reads all requests as they come, so this does not wait for it to finish earlier ones."""
        _send(self._requests, (number, job))

    def receive(self) -> Any:
        """A job's number, or 0 for the runtime, and its answer. None if the process has ended."""
        return _receive(self.answers)

    def stop(self) -> None:
        self._close_pipes()
        try:
            os.kill(self._process, 9)
            os.waitpid(self._process, 0)
        except (ProcessLookupError, ChildProcessError):
            pass

    def _close_pipes(self) -> None:
        open_pipes.difference_update((self._requests, self.answers))
        os.close(self._requests)
        os.close(self.answers)


def _is_simple_process() -> bool:
    """Small, with one thread, and with its standard streams open, so that the pipes have other numbers."""
    try:
        with open("/proc/self/statm", "rb", buffering=0) as sizes:
            resident = int(sizes.read().split()[1])
        for descriptor in range(3):
            os.fstat(descriptor)
        return os.stat("/proc/self/task").st_nlink == 3 and resident <= _MOST_PAGES_TO_FORK
    except OSError:
        return False


def _fork(requests: int, answers: int) -> int:
    """A copy has Python and half of the compiler loaded already. Nothing of the program may run in it."""
    import _signal  # type: ignore[import-not-found]

    parent, was_collecting = os.getpid(), gc.isenabled()
    blocked = _signal.pthread_sigmask(_signal.SIG_BLOCK, _signal.valid_signals())
    try:
        gc.disable()
        if child := os.fork():
            return child
        sys.settrace(None)
        sys.setprofile(None)
        gc.freeze()
        gc.enable()
        os.setsid()
        os.dup2(requests, 0)
        os.dup2(answers, 1)
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        os.closerange(3, max(map(int, os.listdir("/proc/self/fd"))) + 1)
        serve()
    finally:
        if os.getpid() != parent:
            os._exit(0)
        if was_collecting:
            gc.enable()
        _signal.pthread_sigmask(_signal.SIG_SETMASK, blocked)


def _spawn(requests: int, answers: int) -> int:
    streams = [
        (os.POSIX_SPAWN_DUP2, requests, 0),
        (os.POSIX_SPAWN_DUP2, answers, 1),
        (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
    ]
    root = __file__.removesuffix(os.path.join(*__name__.split(".")) + ".py")
    paths = [root, *(path for path in sys.path if os.path.isabs(path))]
    command = [sys.executable, "-I", "-S", "-c", _START, *paths]
    # In a session of its own, it does not get the terminal's Ctrl-C.
    return os.posix_spawn(sys.executable, command, os.environ, file_actions=streams, setsid=True)


def _send(descriptor: int, message: object) -> None:
    data = dumps(message, -1)
    unsent = memoryview(len(data).to_bytes(_HEADER) + data)
    while unsent:
        unsent = unsent[os.write(descriptor, unsent) :]


def _receive(descriptor: int) -> Any:
    size = int.from_bytes(_read(descriptor, _HEADER))
    data = _read(descriptor, size)
    return loads(data) if size and len(data) == size else None


def _read(descriptor: int, size: int) -> bytes:
    data = b""
    while len(data) < size and (more := os.read(descriptor, size - len(data))):
        data += more
    return data
