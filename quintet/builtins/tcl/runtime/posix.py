"""The system's failures as Tcl words them."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager

from quintet.builtins.common.files import reason
from quintet.builtins.tcl.runtime.signals import TclError

_WORDINGS = {
    errno.EEXIST: "file already exists", errno.EISDIR: "illegal operation on a directory", errno.EPERM: "not owner",
    errno.EADDRINUSE: "address already in use", errno.EBADF: "bad file number", errno.ESPIPE: "invalid argument",
    errno.ENOTCONN: "socket is not connected", errno.EHOSTUNREACH: "host is unreachable",
}  # fmt: skip


def cause(error: OSError) -> str:
    return _WORDINGS.get(error.errno or 0) or reason(error)


def os_error(action: str, error: OSError) -> TclError:
    return TclError(
        f"{action}: {cause(error)}", ["POSIX", errno.errorcode.get(error.errno or 0, "EINVAL"), cause(error)]
    )


def failure(number: int) -> OSError:
    return OSError(number, os.strerror(number))


@contextmanager
def failing_as(action: str) -> Iterator[None]:
    try:
        yield
    except (OSError, ValueError) as error:  # a name with a NUL in it is a ValueError
        raise os_error(action, error if isinstance(error, OSError) else OSError(str(error))) from None
