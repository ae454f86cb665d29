"""A process that compiles while the program goes on, and spares it the time and memory that LLVM takes to load."""

import os
import sys
from typing import Any

_HEADER = 8  # bytes, for a message's length
_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"


def answer(request: Any) -> Any:
    """A request is a Job, or None for the runtime. A failure comes back as its description."""
    from quintet.interpreter.native.compiling import compile_region, compile_runtime

    try:
        return compile_region(request) if request else compile_runtime()
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def serve() -> None:
    """Starts on the runtime unasked, and then answers requests in order until its input ends."""
    import gc
    from _queue import SimpleQueue
    from _thread import start_new_thread

    def read_requests() -> None:
        while (request := _receive(0)) is not None:
            requests.put(request)
        os._exit(0)

    sys.setrecursionlimit(10_000)
    gc.set_threshold(100_000)
    requests: SimpleQueue[object] = SimpleQueue()
    requests.put(None)
    start_new_thread(read_requests, ())
    while True:
        _send(1, answer(requests.get()))


class Worker:
    def __init__(self) -> None:
        (their_input, self._requests), (self.answers, their_output) = os.pipe(), os.pipe()
        streams = [
            (os.POSIX_SPAWN_DUP2, their_input, 0),
            (os.POSIX_SPAWN_DUP2, their_output, 1),
            (os.POSIX_SPAWN_OPEN, 2, os.devnull, os.O_WRONLY, 0),
        ]
        root = __file__.removesuffix(os.path.join(*__name__.split(".")) + ".py")
        paths = [root, *(path for path in sys.path if os.path.isabs(path))]
        command = [sys.executable, "-I", "-S", "-c", _START, *paths]
        try:
            # In a session of its own, it does not get the terminal's Ctrl-C.
            self._process = os.posix_spawn(sys.executable, command, os.environ, file_actions=streams, setsid=True)
        except OSError:
            self._close_pipes()
            raise
        finally:
            os.close(their_input)
            os.close(their_output)

    def send(self, request: object) -> None:
        """The worker reads all requests as they come, so this does not wait for it to finish earlier ones."""
        _send(self._requests, request)

    def receive(self) -> Any:
        """None if the process has ended."""
        return _receive(self.answers)

    def stop(self) -> None:
        self._close_pipes()
        try:
            os.kill(self._process, 9)
            os.waitpid(self._process, 0)
        except (ProcessLookupError, ChildProcessError):
            pass

    def _close_pipes(self) -> None:
        os.close(self._requests)
        os.close(self.answers)


def _send(descriptor: int, message: object) -> None:
    import pickle

    data = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    unsent = memoryview(len(data).to_bytes(_HEADER) + data)
    while unsent:
        unsent = unsent[os.write(descriptor, unsent) :]


def _receive(descriptor: int) -> Any:
    import pickle

    size = int.from_bytes(_read(descriptor, _HEADER))
    data = _read(descriptor, size)
    return pickle.loads(data) if size and len(data) == size else None


def _read(descriptor: int, size: int) -> bytes:
    data = b""
    while len(data) < size and (more := os.read(descriptor, size - len(data))):
        data += more
    return data
