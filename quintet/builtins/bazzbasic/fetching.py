"""The HTTP client behind HTTPGET and HTTPPOST."""

from collections.abc import Iterator
from contextlib import contextmanager
from urllib.parse import urlsplit

import requests

from quintet.builtins.bazzbasic.values import to_units
from quintet.builtins.common.files import marked_encoding, reason
from quintet.errors import RunError
from quintet.limits import check_size

_PATIENCE = 100  # seconds
_CHUNK = 1 << 16
_THIS_MACHINE = ("127.0.0.1", "localhost", "::1")


def fetch(url: str, body: bytes | None, headers: dict[str, str], *, must_succeed: bool = False) -> str:
    """The body of the answer; unless it `must_succeed`, whatever its status."""
    with _answer(url, body, headers, must_succeed=must_succeed) as answer:
        return _text_of(answer)


def download(url: str) -> bytes:
    with _answer(url, None, {}, must_succeed=True) as answer:
        return _body_of(answer)


@contextmanager
def _answer(
    url: str, body: bytes | None, headers: dict[str, str], *, must_succeed: bool
) -> Iterator[requests.Response]:
    """Redirections are followed, to HTTP addresses only."""
    try:
        address = urlsplit(url)
        if address.scheme not in ("http", "https") or not address.hostname:
            raise ValueError("an address starts with http:// or https:// and a host")
        with requests.Session() as session:
            session.trust_env = address.hostname not in _THIS_MACHINE  # which no proxy could reach
            if body is not None:
                session.headers["Content-Type"] = "application/json; charset=utf-8"
            answer = session.request(
                "GET" if body is None else "POST",
                url,
                data=body,
                headers=headers,
                auth=_as_given if address.username is None else None,
                timeout=_PATIENCE,
                stream=True,
            )
            with answer:
                if must_succeed and not answer.ok:
                    raise ValueError(f"the server answered {answer.status_code} {answer.reason}")
                yield answer
    except (OSError, ValueError, OverflowError) as error:
        raise RunError(f"cannot fetch '{url}': {_cause(error)}") from None


def _as_given(request: requests.PreparedRequest) -> requests.PreparedRequest:
    """Stands in the way of ~/.netrc, which would replace the program's own Authorization."""
    return request


def _body_of(answer: requests.Response) -> bytes:
    data = bytearray()
    for chunk in answer.iter_content(_CHUNK):
        data += chunk
        check_size(len(data), "the answer")
    return bytes(data)


def _text_of(answer: requests.Response) -> str:
    data = _body_of(answer)
    declared = answer.encoding if "charset" in answer.headers.get("Content-Type", "").lower() else None
    try:
        text = data.decode(marked_encoding(data[:4]) or declared or "utf-8", "replace")
    except (LookupError, ValueError):
        text = data.decode("utf-8", "replace")
    return to_units(text)


def _cause(error: BaseException) -> str:
    if isinstance(error, requests.exceptions.ChunkedEncodingError):
        return "the answer broke off before its end"
    if isinstance(error, requests.exceptions.InvalidSchema):
        return "it redirects to an address that is not HTTP"
    while underlying := error.__cause__ or error.__context__:
        error = underlying
    return reason(error) if isinstance(error, OSError) else str(error)
