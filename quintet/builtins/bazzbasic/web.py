"""The HTTP client and server behind the network builtins."""

import socket
import time
import urllib.request
from contextlib import suppress
from http.client import HTTPException, parse_headers
from io import BufferedReader
from urllib.error import URLError
from urllib.parse import quote, urlsplit

from quintet.builtins.bazzbasic.values import from_utf8, to_units
from quintet.builtins.common.files import reason
from quintet.errors import RunError
from quintet.limits import MAX_TEXT, check_size

_LOOPBACK = "127.0.0.1"
_SERVER_PATIENCE = 100  # seconds
_CLIENT_PATIENCE = 5
_POLL = 0.25  # Windows notices Ctrl-C only between waits
_LONGEST_LINE = 1 << 16
_RESPONSE = (
    b"HTTP/1.1 200 OK\r\n"
    b"Content-Type: text/plain; charset=utf-8\r\n"
    b"Access-Control-Allow-Origin: *\r\n"
    b"Access-Control-Allow-Methods: GET, POST, PUT, PATCH, DELETE, OPTIONS\r\n"
    b"Access-Control-Allow-Headers: *\r\n"
    b"Connection: close\r\n"
    b"Content-Length: %d\r\n\r\n%b"
)


class _AnyStatus(urllib.request.HTTPDefaultErrorHandler):
    def http_error_default(self, request, answer, *details):  # type: ignore[no-untyped-def]
        return answer


def fetch(url: str, body: bytes | None, headers: dict[str, str]) -> str:
    try:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise ValueError("an address starts with http:// or https:// and a host")
        defaults = {} if body is None else {"Content-Type": "application/json; charset=utf-8"}
        request = urllib.request.Request(quote(url, safe="%/:=&?~#+!$,;'@()*[]"), body, defaults | headers)
        with _opener(address.hostname).open(request, timeout=_SERVER_PATIENCE) as answer:
            data, charset = answer.read(MAX_TEXT + 1), answer.headers.get_content_charset("utf-8")
    except (OSError, ValueError, OverflowError, HTTPException) as error:
        cause = error.reason if isinstance(error, URLError) else error
        raise RunError(f"cannot fetch '{url}': {reason(cause) if isinstance(cause, OSError) else cause}") from None
    check_size(len(data), "the answer")
    try:
        return to_units(data.decode(charset, "replace"))
    except (LookupError, ValueError):
        return from_utf8(data)


def _opener(host: str) -> urllib.request.OpenerDirector:
    """One that speaks HTTP alone, so that no redirection leads to a file."""
    opener = urllib.request.OpenerDirector()
    for handler in (
        urllib.request.ProxyHandler({} if host in (_LOOPBACK, "localhost", "::1") else None),
        urllib.request.HTTPHandler(),
        urllib.request.HTTPSHandler(),
        urllib.request.UnknownHandler(),
        urllib.request.HTTPRedirectHandler(),
        urllib.request.HTTPErrorProcessor(),
        _AnyStatus(),
    ):
        opener.add_handler(handler)
    return opener


class Listener:
    """Takes one request at a time, and leaves it waiting until the program answers."""

    def __init__(self, port: int, patience: float | None) -> None:
        if not 0 < port < 1 << 16:
            raise RunError(f"a port is a number from 1 to 65535, not {port}")
        try:
            self._server = socket.create_server((_LOOPBACK, port))
        except OSError as error:
            raise RunError(f"cannot listen on port {port}: {reason(error).partition(' (')[0]}") from None
        self._patience = patience
        self._client: socket.socket | None = None

    def receive(self) -> bytes:
        self.answer(b"")
        deadline = time.monotonic() + (self._patience or float("inf"))
        while (left := deadline - time.monotonic()) > 0:
            self._server.settimeout(min(left, _POLL))
            try:
                self._client, _ = self._server.accept()
                method, content = _read_request(self._client)
            except (OSError, ValueError, HTTPException):
                self._hang_up()
                continue
            if method != b"OPTIONS":
                return content
            self.answer(b"")
        return b""

    def answer(self, body: bytes) -> None:
        if self._client:
            with suppress(OSError):  # the client has stopped waiting
                self._client.sendall(_RESPONSE % (len(body), body))
            self._hang_up()

    def close(self) -> None:
        self.answer(b"")
        self._server.close()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
            self._client = None


def _read_request(client: socket.socket) -> tuple[bytes, bytes]:
    """The method, and the body or else the query string. Raises ValueError for what is not HTTP."""
    client.settimeout(_CLIENT_PATIENCE)
    with client.makefile("rb") as stream:
        method, target, _ = stream.readline(_LONGEST_LINE).split()
        headers = parse_headers(stream)
        if headers.get("Expect", "").lower() == "100-continue":
            client.sendall(b"HTTP/1.1 100 Continue\r\n\r\n")
        if headers.get("Transfer-Encoding", "").lower() == "chunked":
            body = bytearray()
            while size := int(stream.readline(_LONGEST_LINE).partition(b";")[0], 16):
                body += _read_exactly(stream, size, MAX_TEXT - len(body))
                stream.readline(_LONGEST_LINE)
            parse_headers(stream)
        else:
            body = bytearray(_read_exactly(stream, int(headers.get("Content-Length", 0)), MAX_TEXT))
    return method, bytes(body) if method in (b"POST", b"PUT", b"PATCH") else target.partition(b"?")[2]


def _read_exactly(stream: BufferedReader, size: int, limit: int) -> bytes:
    if not 0 <= size <= limit or len(data := stream.read(size)) < size:
        raise ValueError("the body is not as long as it claims")
    return data
