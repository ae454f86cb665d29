"""The HTTP server behind STARTLISTEN and GETREQUEST."""

import selectors
import socket
import time
from contextlib import suppress
from http.client import HTTPException, parse_headers
from io import BufferedIOBase, BufferedReader, RawIOBase
from typing import Any

from quintet.builtins.common.files import reason
from quintet.errors import RunError
from quintet.limits import MAX_TEXT

_LOOPBACK = "127.0.0.1"
_CLIENT_PATIENCE = 5  # seconds
_MAX_IDLE_CLIENTS = 64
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


class Listener:
    """Takes one request at a time, and leaves it waiting until the program answers."""

    def __init__(self, port: int, patience: float | None, address: str) -> None:
        if not 0 < port < 1 << 16:
            raise RunError(f"a port is a number from 1 to 65535, not {port}")
        if not (address.isascii() and address.isprintable()):
            raise RunError(f"cannot listen on '{address[:60]}': that is not an address")
        try:
            self._server = socket.create_server(("" if address == "*" else address or _LOOPBACK, port))
        except OSError as error:
            raise RunError(f"cannot listen on port {port}: {reason(error).partition(' (')[0]}") from None
        self._patience = patience
        self._client: socket.socket | None = None
        # Browsers open connections that they may never use, and those must not hold up the others.
        self._idle: list[socket.socket] = []

    def receive(self) -> bytes:
        self.answer(b"")
        deadline = time.monotonic() + (self._patience or float("inf"))
        while (left := deadline - time.monotonic()) > 0:
            try:
                self._client = self._client_with_data(min(left, _POLL))
                if self._client is None:
                    continue
                method, content = _read_request(self._client, deadline)
            except (OSError, ValueError, HTTPException):
                self._hang_up()
                continue
            if method != b"OPTIONS":
                return content
            self.answer(b"")
        return b""

    def _client_with_data(self, patience: float) -> socket.socket | None:
        with selectors.DefaultSelector() as selector:
            for connection in (self._server, *self._idle):
                selector.register(connection, selectors.EVENT_READ)
            ready = [key.fileobj for key, _ in selector.select(patience)]
        for client in self._idle:
            if client in ready:
                self._idle.remove(client)
                return client
        if self._server in ready:
            self._idle.append(self._server.accept()[0])
        if len(self._idle) > _MAX_IDLE_CLIENTS:
            self._idle.pop(0).close()
        return None

    def answer(self, body: bytes) -> None:
        if self._client:
            with suppress(OSError):  # the client has stopped waiting
                self._client.settimeout(_CLIENT_PATIENCE)
                self._client.sendall(_RESPONSE % (len(body), body))
            self._hang_up()

    def close(self) -> None:
        self.answer(b"")
        for connection in (self._server, *self._idle):
            connection.close()

    def _hang_up(self) -> None:
        if self._client:
            self._client.close()
            self._client = None


class _Incoming(RawIOBase):
    """What a client sends before a deadline, however slowly it sends it."""

    def __init__(self, client: socket.socket, deadline: float) -> None:
        self._client = client
        self._deadline = deadline

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        left = self._deadline - time.monotonic()
        self._client.settimeout(min(max(left, 0), _CLIENT_PATIENCE))
        return self._client.recv_into(buffer)


def _read_request(client: socket.socket, deadline: float) -> tuple[bytes, bytes]:
    """The method, and the body or else the query string. Raises ValueError for what is not HTTP."""
    with BufferedReader(_Incoming(client, deadline)) as stream:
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


def _read_exactly(stream: BufferedIOBase, size: int, limit: int) -> bytes:
    if not 0 <= size <= limit or len(data := stream.read(size)) < size:
        raise ValueError("the body is not as long as it claims")
    return data
