"""TCP sockets as channels."""

import errno
import socket
from contextlib import suppress
from typing import Any

from quintet.builtins.tcl.channels.channel import BOTH
from quintet.builtins.tcl.channels.drivers import CHUNK, Driver
from quintet.builtins.tcl.channels.table import Table
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.events import READABLE, WRITABLE, Wish, event_loop, run_handler, wait_for
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import cause, failing_as, failure
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, integer, maybe_number, text, texts

SOCKETS = Commands("Input and output")
_USAGE = 'socket ?-myaddr addr? ?-myport myport? ?-async? host port" or "socket -server command ?-myaddr addr? port'
_OPTIONS = ("-async", "-backlog", "-myaddr", "-myport", "-reuseaddr", "-reuseport", "-server")
_PROMPT_REFUSAL = 0.02  # seconds within which a connection that fails lets the next address be tried


def _host_of(address: tuple[Any, ...]) -> str:
    return str(address[0]).removeprefix("::ffff:")


def _described(address: tuple[Any, ...]) -> list[Value]:
    host = name = _host_of(address)
    if host not in ("0.0.0.0", "::"):
        with suppress(OSError):
            name = socket.getnameinfo((host, 0), 0)[0]
    return [host, name, address[1]]


class _Socket(Driver):
    line_end = "crlf"

    def __init__(self, endpoint: socket.socket, refusal: int = 0) -> None:
        self.endpoint = endpoint
        self._refusal = refusal  # the number of the error with which connecting failed

    def __del__(self) -> None:
        self.endpoint.close()

    def descriptor(self, direction: int) -> int | None:
        return self.endpoint.fileno()

    def read(self, wanted: int) -> bytes | None:
        try:
            return self.endpoint.recv(CHUNK)
        except BlockingIOError:
            return None
        except ConnectionResetError:
            return b""

    def write(self, data: bytes) -> int:
        try:
            return self.endpoint.send(data)
        except BlockingIOError:
            return 0

    def set_blocking(self, blocking: bool) -> None:
        self.endpoint.setblocking(blocking)

    def close(self, directions: int) -> None:
        if directions == BOTH:
            self.endpoint.close()
        else:
            self.endpoint.shutdown(socket.SHUT_RD if directions == READABLE else socket.SHUT_WR)

    def options(self) -> dict[str, Value]:
        found: dict[str, Value] = {"-connecting": int(not wait_for({self.endpoint.fileno(): WRITABLE}, 0))}
        with suppress(OSError):
            found |= {"-connecting": 0, "-peername": _described(self.endpoint.getpeername())}
        return found | {"-sockname": _described(self.endpoint.getsockname())}

    def option(self, name: str) -> Value | None:
        if name != "-error":
            return super().option(name)
        number, self._refusal = self._refusal or self.endpoint.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR), 0
        return cause(failure(number)) if number else ""


class _Listener(_Socket):
    def __init__(self, interp: Interp, endpoint: socket.socket, command: Value) -> None:
        super().__init__(endpoint)
        self._interp, self._command = interp, command
        endpoint.setblocking(False)
        event_loop(interp).watched[self] = None

    def wishes(self) -> list[Wish]:
        return [Wish(self.endpoint.fileno(), READABLE, self._accept)]

    def _accept(self) -> None:
        try:
            endpoint, address = self.endpoint.accept()
        except OSError:
            return
        endpoint.setblocking(True)
        table = self._interp.state(Table)
        channel = table.open("sock", _Socket(endpoint), BOTH)
        script = f"{text(self._command)} {text([channel.name, _host_of(address), address[1]])}"
        if not run_handler(self._interp, script) and channel.holders:
            table.release(channel)

    def set_blocking(self, blocking: bool) -> None:
        pass

    def options(self) -> dict[str, Value]:
        return {"-sockname": _described(self.endpoint.getsockname())}

    def close(self, directions: int) -> None:
        event_loop(self._interp).watched.pop(self, None)
        self.endpoint.close()


def _port(value: Value) -> int:
    if maybe_number(value) is None:
        with suppress(OSError, ValueError):
            return socket.getservbyname(text(value), "tcp")
    if not 0 <= integer(value) <= 0xFFFF:
        raise TclError("couldn't open socket: port number too high")
    return integer(value)


def _listening(host: str, port: int) -> socket.socket:
    if not host and socket.has_dualstack_ipv6():
        return socket.create_server(("", port), family=socket.AF_INET6, dualstack_ipv6=True)
    return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)


def _connected(host: str, port: int, own: tuple[str, int] | None, *, waits: bool) -> _Socket:
    if waits:
        return _Socket(socket.create_connection((host, port), None, own))
    for family, kind, protocol, _, address in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM):
        endpoint = socket.socket(family, kind, protocol)
        endpoint.setblocking(False)
        if own:
            endpoint.bind(own)
        refusal = endpoint.connect_ex(address)
        if refusal in (errno.EINPROGRESS, errno.EWOULDBLOCK):
            wait_for({endpoint.fileno(): WRITABLE}, _PROMPT_REFUSAL)
            refusal = endpoint.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        endpoint.setblocking(True)
        driver = _Socket(endpoint, refusal)
        if not refusal:
            break
    return driver


@SOCKETS.command(
    "socket ?-option ...? ?host? port",
    "Connects to a TCP port, or with -server listens on one and calls a command with each new channel.",
    "set s [socket -server accept -myaddr 127.0.0.1 0]; set at [lindex [fconfigure $s -sockname] 0]; close $s; set at",
    "127.0.0.1",
    needs="interp",
    counts=(0, UNLIMITED),
    effect="network",
    options=_OPTIONS,
)
def socket_(interp: Interp, *arguments: Value) -> str:
    words, given = texts(arguments), dict[str, str]()
    while words and words[0].startswith("-"):
        option = choose(words.pop(0), _OPTIONS)
        if option != "-async" and not words:
            raise TclError(f"no argument given for {option} option")
        given[option] = "" if option == "-async" else words.pop(0)
    if len(words) != (1 if "-server" in given else 2):
        raise wrong_args(_USAGE)
    table, address, port = interp.state(Table), given.get("-myaddr", ""), _port(words[-1])
    with failing_as("couldn't open socket"):
        if "-server" in given:
            return table.open("sock", _Listener(interp, _listening(address, port), given["-server"]), 0).name
        own = (address, _port(given.get("-myport", 0))) if address or "-myport" in given else None
        return table.open("sock", _connected(words[0], port, own, waits="-async" not in given), BOTH).name
