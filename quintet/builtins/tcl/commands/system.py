"""The process: its arguments, environment, children and exit, and the registers of packages and aliases."""

import os
import re
from collections.abc import Sequence

from quintet.builtins.common.files import append_file, read_text, replace_file
from quintet.builtins.tcl.commands.channels import encoded, failing_as
from quintet.builtins.tcl.runtime.aliases import Alias
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import PATCH_LEVEL, Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, integer, text, texts
from quintet.errors import ProgramExit

SYSTEM = Commands("The process")
PACKAGE = Commands("Packages and aliases", prefix="package ", summary="Keeps the register of packages.")
INTERP = Commands("Packages and aliases", prefix="interp ", summary="Makes aliases; there are no child interpreters.")
_EXEC_OPTIONS = ("-ignorestderr", "-keepnewline", "--")
_REDIRECTION = r"(?s)(<<|<|2>@|>@|2>>|2>|>>&|>&|>>|>)(.*)"
_ALIAS = "alias {} srcCmd ?{}? ?targetCmd? ?arg ...?"


@SYSTEM.command("exit ?returnCode?", "Ends the program.", "if {0} {exit 1}", "", concept="exit")
def exit_(status: Value = 0) -> None:
    raise ProgramExit(integer(status))


@SYSTEM.command("pid", "The process's identifier.", "string is integer [pid]", "1", effect="processes")
def pid() -> int:
    return os.getpid()


def _pipeline(words: Sequence[str]) -> tuple[list[list[str]], dict[str, str]]:
    """The commands, and each redirection with its target."""
    commands: list[list[str]] = [[]]
    redirections, remaining = {}, iter(words)
    for word in remaining:
        if word == "|":
            commands.append([])
        elif match := re.fullmatch(_REDIRECTION, word):
            target = match[2] or next(remaining, None)
            if target is None:
                raise TclError(f'can\'t specify "{word}" as last word in command')
            redirections[match[1]] = target
        else:
            commands[-1].append(word)
    if not all(commands):
        raise (
            TclError("illegal use of | or |& in command")
            if len(commands) > 1
            else wrong_args("exec ?-option ...? arg ?arg ...?")
        )
    if commands[-1][-1] == "&":
        raise TclError("running a program in the background is not supported")
    return commands, redirections


def _deliver(interp: Interp, data: bytes, redirections: dict[str, str], marks: tuple[str, ...]) -> str:
    """Send output where it was redirected. What comes back was not."""
    content = data.decode("utf-8", "surrogateescape").replace("\r\n", "\n")
    for mark in marks:
        if mark.endswith("@") and mark in redirections:
            interp.invoke(["::puts", "-nonewline", redirections[mark], content])
        elif mark in redirections:
            with failing_as(f'couldn\'t write file "{redirections[mark]}"'):
                (append_file if ">>" in mark else replace_file)(redirections[mark], data)
        else:
            continue
        return ""
    return content


@SYSTEM.command(
    "exec ?-option ...? arg ?arg ...?",
    "Runs a program, or a pipeline of them, without a shell and gives its output.",
    "exec echo hello | tr a-z A-Z",
    "HELLO",
    needs="anything",
    effect="processes",
    options=_EXEC_OPTIONS,
    concept="run_command",
)
def exec_(interp: Interp, *arguments: Value) -> str:
    import subprocess

    words, options = texts(arguments), list[str]()
    while words and words[0].startswith("-") and "--" not in options:
        options.append(choose(words.pop(0), _EXEC_OPTIONS))
    commands, redirections = _pipeline(words)
    merged = ">&" in redirections or ">>&" in redirections or redirections.get("2>@") == "1"
    with failing_as(f'couldn\'t read file "{redirections.get("<")}"'):
        given = read_text(redirections["<"]).text if "<" in redirections else redirections.get("<<")
    data, complaints, status = None if given is None else encoded(given, "utf-8"), b"", 0
    environment = {
        name: text(v.content or "") for name, v in (interp.top.cell("env").elements or {}).items() if v.exists
    }
    for command in commands:
        with failing_as(f'couldn\'t execute "{command[0]}"'), interp.host.console.borrowed():
            errors = subprocess.STDOUT if merged else subprocess.PIPE
            done = subprocess.run(command, input=data, stdout=subprocess.PIPE, stderr=errors, env=environment)
        data, complaints, status = done.stdout, complaints + (done.stderr or b""), done.returncode or status
    output = _deliver(interp, data or b"", redirections, (">@", ">", ">>", ">&", ">>&"))
    complaint = "" if merged else _deliver(interp, complaints, redirections, ("2>@", "2>", "2>>"))
    if "-ignorestderr" in options:
        interp.host.console.write_error(complaint)
        complaint = ""
    output += complaint or ("child process exited abnormally" if status else "")
    output = output if "-keepnewline" in options else output.removesuffix("\n")
    if status or complaint:
        raise TclError(output, ["CHILDSTATUS", 0, status] if status else "NONE")
    return output


def _version(value: Value) -> list[int]:
    """Parts that compare rightly as lists, with alpha and beta below zero."""
    if not re.fullmatch(r"[0-9]+(?:[.ab][0-9]+)*", text(value)):
        raise TclError(f'expected version number but got "{text(value)}"', "TCL VALUE VERSION")
    parts = [int(part) for part in text(value).replace("a", ".-2.").replace("b", ".-1.").split(".")]
    return parts + [0] * (16 - len(parts))


@PACKAGE.command("vcompare version1 version2", "-1, 0 or 1 as versions compare.", "package vcompare 1.10 1.9", "1")
def vcompare(left: Value, right: Value) -> int:
    return (_version(left) > _version(right)) - (_version(left) < _version(right))


@PACKAGE.command(
    "vsatisfies version requirement ?requirement ...?",
    "Whether a version meets min, min- or min-max.",
    "package vsatisfies 8.6 8.5-",
    "1",
)
def vsatisfies(version: Value, *requirements: Value) -> int:
    have = _version(version)
    for requirement in texts(requirements):
        least, dash, most = requirement.partition("-")
        below = (
            have[0] == _version(least)[0] if not dash else not most or have < _version(most) or have == _version(least)
        )
        if have >= _version(least) and below:
            return 1
    return 0


@PACKAGE.command(
    "provide package ?version?",
    "Records that a package is present, or tells its version.",
    "package provide shapes 1.2; package provide shapes",
    "1.2",
    needs="interp",
)
def provide(interp: Interp, name: Value, version: Value | None = None) -> str:
    name = text(name)
    if version is None:
        return interp.packages.get(name, "")
    if vcompare(version, interp.packages.get(name, version)):
        raise TclError(
            f'conflicting versions provided for package "{name}": {interp.packages[name]}, then {text(version)}'
        )
    interp.packages[name] = text(version)
    return ""


def _loaders() -> dict[tuple[str, str], Value]:
    return {}


@PACKAGE.command(
    "ifneeded package version ?script?",
    "Records, or tells, the script that provides a package.",
    "package ifneeded shapes 1.0 {package provide shapes 1.0}; package require shapes",
    "1.0",
    needs="interp",
)
def ifneeded(interp: Interp, name: Value, version: Value, script: Value | None = None) -> Value:
    _version(version)
    if script is None:
        return interp.host.state(_loaders).get((text(name), text(version)), "")
    interp.host.state(_loaders)[text(name), text(version)] = script
    return ""


def _request(action: str, words: Sequence[Value]) -> tuple[str, list[str]]:
    exact = words[0] == "-exact"
    if exact and len(words) != 3:
        raise wrong_args(f"package {action} ?-exact? package ?requirement ...?")
    return text(words[exact]), [f"{text(words[2])}-{text(words[2])}"] if exact else texts(words[1:])


@PACKAGE.command(
    "present ?-exact? package ?requirement ...?",
    "The version of a package that is already there.",
    "package present Tcl",
    PATCH_LEVEL,
    needs="interp",
    options=("-exact",),
)
def present(interp: Interp, *words: Value) -> str:
    name, requirements = _request("present", words)
    if name not in interp.packages:
        raise TclError(f"package {name} is not present", ["TCL", "LOOKUP", "PACKAGE", name])
    have = interp.packages[name]
    # Scripts ask for Tcl 8.x out of habit, and nearly all of them run under 9.
    if requirements and not any(vsatisfies(v, *requirements) for v in ([have, "8.6"] if name == "Tcl" else [have])):
        raise TclError(f'version conflict for package "{name}": have {have}, need {" ".join(requirements)}')
    return have


@PACKAGE.command(
    "require ?-exact? package ?requirement ...?",
    "Makes sure that a package is there, and gives its version.",
    "package require Tcl 8.6-",
    PATCH_LEVEL,
    needs="anything",
    options=("-exact",),
)
def require(interp: Interp, *words: Value) -> str:
    name, requirements = _request("require", words)
    loaders = interp.host.state(_loaders)
    versions = [v for known, v in loaders if known == name and (not requirements or vsatisfies(v, *requirements))]
    if name not in interp.packages and versions:
        interp.in_frame(interp.top, interp.evaluate, loaders[name, max(versions, key=_version)])
    if name not in interp.packages:
        hint = "no packages come with Quintet; source the file that provides it first"
        raise TclError(f"can't find package {name}", "TCL PACKAGE UNFOUND", hint=hint)
    return present(interp, *words)


@PACKAGE.command("names", "The packages that are present.", "package names", "Tcl tcl", needs="interp")
def names(interp: Interp) -> list[str]:
    return list(interp.packages)


@PACKAGE.command(
    "forget ?package ...?", "Takes packages off the register.", "package forget shapes", "", needs="interp"
)
def forget(interp: Interp, *packages: Value) -> str:
    for name in texts(packages):
        interp.packages.pop(name, None)
    return ""


@INTERP.command(
    _ALIAS,
    "Makes a command that stands for the start of another; or tells or, with {}, deletes it.",
    "interp alias {} upper {} string toupper; upper tcl",
    "TCL",
    needs="anything",
)
def alias(interp: Interp, path: Value, name: Value, *words: Value) -> Value:
    for other in filter(None, texts((path, *words[:1]))):
        raise TclError(f'could not find interpreter "{other}"', hint="child interpreters are not supported")
    if len(words) > 1:
        namespace, tail = interp.home(text(name), interp.root, create=True)
        interp.add_command(namespace or interp.root, tail, Alias(interp, words[1:]))
        return name
    found = interp.find_command(text(name), interp.root)
    if not words:
        return list(found.prefix) if isinstance(found, Alias) else ""
    if not isinstance(found, Alias):
        raise TclError(f'alias "{text(name)}" not found')
    interp.delete_command(found)
    return ""
