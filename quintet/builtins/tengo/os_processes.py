"""The `os` module's processes. A command is a program and its arguments; no shell reads it."""

import os
import shutil
import signal
import subprocess
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo.os_system import SETUP, TITLE, attempt
from quintet.builtins.tengo.quoting import quote
from quintet.builtins.tengo.rules import make_object
from quintet.builtins.tengo.values import ErrorValue
from quintet.records import Record

_SLEEPER = 'p := os.start_process(os.exec_look_path("sleep"), ["sleep", "0.01"], "", [])'
module = Topic(TITLE, prefix="os.", setup=SETUP)
command = Topic("os: Command", prefix="Command.", setup=f'{SETUP}\ncmd := os.exec("echo", "hi")')
process = Topic("os: Process", prefix="Process.", setup=f"{SETUP}\n{_SLEEPER}")
process_state = Topic("os: ProcessState", prefix="ProcessState.", setup=f"{SETUP}\n{_SLEEPER}\nstate := p.wait()")


class _Process(Record):
    host: Host
    pid: int
    child: "subprocess.Popen[bytes] | None" = None
    status: int = 0  # once it has ended; negative for a signal


class _Command(Record):
    host: Host
    path: str
    arguments: list[str]
    folder: str = ""
    environment: list[str] | None = None
    child: "subprocess.Popen[bytes] | None" = None


def _start(spec: _Command, output: int = subprocess.DEVNULL, errors: int = subprocess.DEVNULL) -> object:
    def start() -> None:
        pairs = spec.environment
        spec.child = subprocess.Popen(
            spec.arguments,
            executable=spec.path,
            cwd=spec.folder or None,
            env=None if pairs is None else dict(pair.partition("=")[::2] for pair in pairs),
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=errors,
        )

    if spec.child:
        return ErrorValue("exec: already started")
    if os.sep not in spec.path and isinstance(missing := look_path(spec.path), ErrorValue):
        return missing
    return attempt(f"fork/exec {spec.path}", start)


def _ending(status: int) -> str:
    return f"exit status {status}" if status >= 0 else f"signal: {(signal.strsignal(-status) or '').lower()}"


@module(
    "exec_look_path(name: string) -> string/error",
    "Finds a program in the folders of PATH.",
    'is_string(os.exec_look_path("echo"))',
    "true",
    effect="processes",
)
def look_path(name: str) -> str | ErrorValue:
    with suppress(ValueError):
        if path := shutil.which(name):
            return path
    return ErrorValue(f"exec: {quote(name)}: executable file not found in $PATH")


@module(
    "exec(name: string, ...arguments: string) -> Command",
    "Prepares a command, without starting it.",
    'os.exec("echo", "hi").output()',
    'bytes("hi\\n")',
    concept="run_command",
    effect="processes",
    contextual=True,
)
def new_command(host: Host, name: str, *arguments: str) -> object:
    return make_object(host, command, _Command(host, name, [name, *arguments]))


@module(
    "start_process(path: string, arguments: [string], folder: string, environment: [string]) -> Process/error",
    "Starts a program; the first of its arguments is its own name.",
    f"{_SLEEPER}; p.wait().success()",
    "true",
    effect="processes",
    contextual=True,
)
def start_process(host: Host, path: str, arguments: list[str], folder: str, environment: list[str]) -> object:
    spec = _Command(host, os.path.join(os.curdir, path), arguments or [path], folder, environment or None)
    started = _start(spec)
    return process_of(spec) if started is True else started


@module(
    "find_process(pid: int) -> Process",
    "Gives the process with an id.",
    "os.find_process(os.getpid()).release()",
    "true",
    effect="processes",
    contextual=True,
)
def find_process(host: Host, pid: int) -> object:
    return make_object(host, process, _Process(host, pid))


def _method(topic: Topic, signature: str, summary: str, example: str, result: str) -> Callable[[Any], Any]:
    return topic(signature, summary, example, result, effect="processes", contextual=True)


def _captured(spec: _Command, errors: int) -> object:
    started = _start(spec, subprocess.PIPE, errors)
    if started is not True or not spec.child:
        return started
    output = spec.child.communicate()[0]
    return ErrorValue(_ending(spec.child.returncode)) if spec.child.returncode else bytearray(output)


@_method(command, "output() -> bytes/error", "Runs the command and gives its output.", "cmd.output()", 'bytes("hi\\n")')
def output(spec: _Command) -> object:
    return _captured(spec, subprocess.DEVNULL)


@_method(
    command,
    "combined_output() -> bytes/error",
    "Like `output`, with standard error mixed in.",
    "cmd.combined_output()",
    'bytes("hi\\n")',
)
def combined_output(spec: _Command) -> object:
    return _captured(spec, subprocess.STDOUT)


@_method(
    command,
    "start() -> bool/error",
    "Starts the command, discarding its output.",
    "[cmd.start(), cmd.wait()]",
    "[true, true]",
)
def start(spec: _Command) -> object:
    return _start(spec)


@_method(
    command, "wait() -> bool/error", "Waits for a started command to end.", "cmd.wait()", 'error("exec: not started")'
)
def wait_for_command(spec: _Command) -> object:
    if not spec.child:
        return ErrorValue("exec: not started")
    return ErrorValue(_ending(status)) if (status := spec.child.wait()) else True


@_method(command, "run() -> bool/error", "Starts the command and waits for it.", "cmd.run()", "true")
def run(spec: _Command) -> object:
    started = _start(spec)
    return wait_for_command(spec) if started is True else started


@_method(
    command,
    "set_path(path: string)",
    "Sets the program to run.",
    'cmd.set_path("false"); cmd.run()',
    'error("exit status 1")',
)
def set_path(spec: _Command, path: str) -> None:
    spec.path = path


@_method(command, "set_dir(folder: string)", "Sets the folder to run in.", 'cmd.set_dir("."); cmd.run()', "true")
def set_dir(spec: _Command, folder: str) -> None:
    spec.folder = folder


@_method(
    command,
    "set_env(environment: [string])",
    "Sets the whole environment, as `NAME=value` strings.",
    'cmd.set_env(["PATH=" + os.getenv("PATH")]); cmd.run()',
    "true",
)
def set_env(spec: _Command, environment: list[str]) -> None:
    spec.environment = environment


@_method(
    command,
    "process() -> Process/error",
    "Gives a started command's process.",
    "cmd.start(); cmd.process().wait().exited()",
    "true",
)
def process_of(spec: _Command) -> object:
    if not spec.child:
        return ErrorValue("exec: not started")
    return make_object(spec.host, process, _Process(spec.host, spec.child.pid, spec.child))


@_method(process, "wait() -> ProcessState/error", "Waits for the process to end.", "p.wait().success()", "true")
def wait(running: _Process) -> object:
    def finish() -> object:
        child = running.child
        running.status = child.wait() if child else os.waitstatus_to_exitcode(os.waitpid(running.pid, 0)[1])
        return make_object(running.host, process_state, running)

    return attempt("wait", finish) if running.pid > 0 else ErrorValue("wait: invalid argument")


@_method(
    process,
    "signal(number: int) -> bool/error",
    "Sends the process a signal.",
    "p.wait(); p.signal(15)",
    'error("os: process already finished")',
)
def send_signal(running: _Process, number: int) -> object:
    if running.child and running.child.returncode is not None:
        return ErrorValue("os: process already finished")
    if running.pid <= 0:  # these ids would reach whole groups of processes
        return ErrorValue("os: process not initialized")
    return attempt("signal", lambda: os.kill(running.pid, number))


@_method(process, "kill() -> bool/error", "Ends the process at once.", "killed := p.kill(); p.wait(); killed", "true")
def kill(running: _Process) -> object:
    return send_signal(running, getattr(signal, "SIGKILL", signal.SIGTERM))


@_method(
    process,
    "release() -> bool",
    "Gives the process up, so that it can no longer be signalled.",
    "p.wait(); p.release()",
    "true",
)
def release(running: _Process) -> bool:
    running.pid, running.child = 0, None
    return True


_method(process_state, "exited() -> bool", "Tells whether the process ended by itself.", "state.exited()", "true")(
    lambda ended: ended.status >= 0
)
_method(process_state, "success() -> bool", "Tells whether its exit status was 0.", "state.success()", "true")(
    lambda ended: ended.status == 0
)
_method(process_state, "pid() -> int", "Gives its id.", "state.pid() > 0", "true")(lambda ended: ended.pid)
_method(process_state, "string() -> string", "Says how it ended.", "state.string()", '"exit status 0"')(
    lambda ended: _ending(ended.status)
)
