"""The `os` module's view of this process and its environment, and how the whole module reports failure."""

import os
import re
import sys
from collections.abc import Callable

from quintet.builtins.common.files import reason
from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.values import ErrorValue
from quintet.errors import ProgramExit

TITLE, SETUP = "os", 'os := import("os")'
module = Topic(TITLE, prefix="os.", setup=SETUP)


def attempt(operation: str, action: Callable[[], object]) -> object:
    """The action's result, true if it has none, or an error value that starts with `operation`."""
    try:
        result = action()
    except OSError as error:
        return ErrorValue(f"{operation}: {reason(error)}")
    except (ValueError, OverflowError):  # a NUL in a name, or a number too large for the system
        return ErrorValue(f"{operation}: invalid argument")
    return True if result is None else result


def unix_only(name: str) -> Callable[..., object]:
    """A function of Python's `os`, or where the system lacks it one that fails."""

    def unsupported(*arguments: object) -> object:
        raise OSError("not supported on this system")

    return getattr(os, name, unsupported)


def _architecture() -> str:
    import platform

    machine = platform.machine().lower()
    return {"x86_64": "amd64", "aarch64": "arm64", "i686": "386", "x86": "386"}.get(machine, machine)


module.constant(
    "platform", "windows" if sys.platform == "win32" else sys.platform, "The operating system.", varies=True
)
module.constant("arch", _architecture(), "The processor's architecture.", varies=True)


@module(
    "args() -> [string]",
    "Lists the interpreter's name, the program's, and then the program's arguments.",
    "len(os.args()) > 1",
    "true",
    concept="arguments",
    contextual=True,
)
def arguments(host: Host) -> list[str]:
    return ["quintet", *host.arguments]


@module(
    "exit(status: int)",
    "Ends the program. At the prompt it ends only the entry.",
    "if false { os.exit(1) }",
    "",
    concept="exit",
)
def exit_program(status: int) -> None:
    raise ProgramExit(status)


@module(
    "getenv(name: string) -> string",
    "Gives an environment variable, or an empty string.",
    'os.setenv("COLOUR", "red"); os.getenv("COLOUR")',
    '"red"',
    concept="environment",
    effect="environment",
)
def getenv(name: str) -> str:
    return os.environ.get(name, "")


@module(
    "lookup_env(name: string) -> string/bool",
    "Gives an environment variable, or false if it is not set.",
    'os.lookup_env("NOT_SET_HERE")',
    "false",
    effect="environment",
)
def lookup_env(name: str) -> str | bool:
    return os.environ.get(name, False)


@module(
    "setenv(name: string, value: string) -> bool/error",
    "Sets an environment variable.",
    'os.setenv("COLOUR", "red")',
    "true",
    effect="environment",
)
def setenv(name: str, value: str) -> object:
    return attempt("setenv", lambda: os.environ.update({name: value}))


@module(
    "unsetenv(name: string) -> bool",
    "Removes an environment variable.",
    'os.unsetenv("COLOUR")',
    "true",
    effect="environment",
)
def unsetenv(name: str) -> bool:
    os.environ.pop(name, None)
    return True


module("clearenv()", "Removes every environment variable.", "os.clearenv(); os.environ()", "[]", effect="environment")(
    os.environ.clear
)


@module(
    "environ() -> [string]",
    "Lists the environment as `NAME=value`.",
    "is_array(os.environ())",
    "true",
    effect="environment",
)
def environ() -> list[str]:
    return [f"{name}={value}" for name, value in os.environ.items()]


@module(
    "expand_env(s: string) -> string",
    "Replaces `$NAME` and `${NAME}` by environment variables.",
    'os.setenv("COLOUR", "red"); os.expand_env("${COLOUR}wood")',
    '"redwood"',
    effect="environment",
)
def expand_env(text: str) -> str:
    return re.sub(
        r"\$(?:\{([^}]*)\}|([-*#$@!?0-9]|[A-Za-z0-9_]+))", lambda match: getenv(match[1] or match[2] or ""), text
    )


def _identity(name: str, summary: str) -> None:
    module(f"{name}() -> int", f"Gives {summary}.", f"is_int(os.{name}())", "true", effect="environment")(
        getattr(os, name, lambda: -1)
    )


_identity("getuid", "the user's id")
_identity("geteuid", "the effective user id")
_identity("getgid", "the id of the user's group")
_identity("getegid", "the effective group id")
_identity("getpid", "the id of this process")
_identity("getppid", "the id of the parent process")
module(
    "getgroups() -> array/error",
    "Lists the ids of the user's groups.",
    "is_array(os.getgroups())",
    "true",
    effect="environment",
)(lambda: attempt("getgroups", unix_only("getgroups")))


@module("getpagesize() -> int", "Gives the size of a page of memory.", "os.getpagesize() % 1024", "0")
def page_size() -> int:
    import mmap

    return mmap.PAGESIZE


@module("hostname() -> string", "Names this machine.", "is_string(os.hostname())", "true", effect="environment")
def hostname() -> str:
    import platform

    return platform.node()


@module(
    "temp_dir() -> string",
    "Names the folder for temporary files.",
    "os.stat(os.temp_dir()).directory",
    "true",
    effect="environment",
)
def temp_dir() -> str:
    import tempfile

    return tempfile.gettempdir()
