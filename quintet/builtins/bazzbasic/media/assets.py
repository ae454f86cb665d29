"""Finds the images, sounds and fonts of programs that were written on Windows."""

import os

from quintet.builtins.bazzbasic.files import locate, native_path
from quintet.builtins.common.files import reason
from quintet.builtins.registry.host import Host
from quintet.errors import RunError
from quintet.limits import check_size


def find_asset(host: Host, path: str) -> str | None:
    """Beside the program, or else in the current folder; in any letter case."""
    if not path or "\0" in path:
        return None
    return _in_any_case(locate(host, path)) or _in_any_case(native_path("", path))


def read_asset(host: Host, path: str, kind: str) -> bytes:
    found = find_asset(host, path)
    if found is None:
        folder = os.path.abspath(locate(host, ""))
        raise unusable(kind, path, "no such file", hint=f"a relative path starts at {folder}")
    if not os.path.isfile(found):
        raise unusable(kind, path, "it is not a file")
    try:
        check_size(os.path.getsize(found), f"the {kind}")
        with open(found, "rb") as file:
            return file.read()
    except OSError as error:
        raise unusable(kind, path, reason(error)) from None


def unusable(kind: str, path: str, cause: str, hint: str | None = None) -> RunError:
    return RunError(f"cannot load the {kind} '{path}': {cause}", hint=hint)


def _in_any_case(path: str) -> str | None:
    from pathlib import PurePath

    found = ""
    for part in PurePath(path).parts:
        name = part if os.path.exists(os.path.join(found, part)) else _namesake(found, part)
        if name is None:
            return None
        found = os.path.join(found, name)
    return found


def _namesake(folder: str, name: str) -> str | None:
    try:
        return min((other for other in os.listdir(folder or ".") if other.lower() == name.lower()), default=None)
    except OSError:
        return None
