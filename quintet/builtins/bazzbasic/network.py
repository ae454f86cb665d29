"""HTTP requests, and a listener. The libraries load on first use."""

from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.arrays import Array, key_text
from quintet.builtins.bazzbasic.running import Running
from quintet.builtins.bazzbasic.system import seconds
from quintet.builtins.bazzbasic.values import from_units, from_utf8, to_text, to_units, to_utf8
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.errors import RunError

if TYPE_CHECKING:
    from quintet.builtins.bazzbasic.listening import Listener

topic = Topic("Network")


class _Listening:
    def __init__(self) -> None:
        self.listener: Listener | None = None


def _listener(host: Host) -> "Listener":
    listener = host.state(_Listening).listener
    if listener is None:
        raise RunError("nothing is listening", hint="open a port with STARTLISTEN first")
    return listener


def _fetch(host: Host, url: str, body: bytes | None, headers: Array | None) -> str:
    from quintet.builtins.bazzbasic.fetching import fetch

    fields = {key_text(key): from_units(to_text(value)) for key, value in (headers or {}).items()}
    running = host.state(Running)
    running.request_failure = ""
    try:
        return fetch(from_units(url), body, fields, must_succeed=running.checks_requests)
    except RunError as error:
        running.request_failure = to_units(error.message)
        if not running.checks_requests:
            raise
    return ""


@topic(
    "HTTPGET(url: string, headers?: array) -> string",
    "The body of the answer to a GET request, whatever its status.",
    "IF ARGCOUNT > 0 THEN PRINT HTTPGET(ARGS(0))",
    "",
    effect="network",
    contextual=True,
)
def get(host: Host, url: str, headers: Array | None = None) -> str:
    return _fetch(host, url, None, headers)


@topic(
    "HTTPPOST(url: string, body: string, headers?: array) -> string",
    "The body of the answer to a POST request, which is sent as JSON unless the headers say otherwise.",
    'IF ARGCOUNT > 0 THEN PRINT HTTPPOST(ARGS(0), "[1, 2]")',
    "",
    effect="network",
    contextual=True,
)
def post(host: Host, url: str, body: str, headers: Array | None = None) -> str:
    return _fetch(host, url, to_utf8(body), headers)


@topic(
    "HTTPERROR() -> string",
    "Why the latest request failed; empty if it did not. In a program that uses this, a request that fails "
    "or gets a status from 400 up gives an empty string, and the program goes on.",
    'IF HTTPERROR <> "" THEN PRINT HTTPERROR',
    "",
    contextual=True,
)
def request_failure(host: Host) -> str:
    return host.state(Running).request_failure


@topic(
    "STARTLISTEN(port: integer, milliseconds?: integer, address?: string)",
    'Opens a port on 127.0.0.1, or on another address of this machine; "*" is all of them. '
    "GETREQUEST waits this long for a request, or else for ever.",
    "IF ARGCOUNT > 0 THEN STARTLISTEN ARGS(0), 2000",
    "",
    effect="network",
    contextual=True,
)
def start_listening(host: Host, port: int, milliseconds: int = 0, address: str = "") -> None:
    from quintet.builtins.bazzbasic.listening import Listener

    state = host.state(_Listening)
    if state.listener:
        raise RunError("a listener is open already", hint="close it with STOPLISTEN first")
    state.listener = Listener(port, seconds(milliseconds, "STARTLISTEN") or None, from_units(address))


@topic(
    "GETREQUEST() -> string",
    "Waits for a request, and gives its body or else its query string; empty if none came in time.",
    "IF ARGCOUNT > 0 THEN STARTLISTEN ARGS(0) : PRINT GETREQUEST()",
    "",
    effect="network",
    contextual=True,
)
def get_request(host: Host) -> str:
    host.console.flush()
    return from_utf8(_listener(host).receive())


@topic(
    "SENDRESPONSE(body: string)",
    "Answers the last request with 200 OK and this text.",
    "IF ARGCOUNT > 0 THEN STARTLISTEN ARGS(0) : SENDRESPONSE UCASE(GETREQUEST())",
    "",
    effect="network",
    contextual=True,
)
def send_response(host: Host, body: str) -> None:
    _listener(host).answer(to_utf8(body))


@topic("STOPLISTEN()", "Closes the port, if one is open.", "STOPLISTEN", "", effect="network", contextual=True)
def stop_listening(host: Host) -> None:
    state = host.state(_Listening)
    if state.listener:
        state.listener.close()
        state.listener = None
