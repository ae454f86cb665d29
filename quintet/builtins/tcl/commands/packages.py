"""The `package` command."""

from collections.abc import Sequence

from quintet.builtins.tcl.packages.register import Register
from quintet.builtins.tcl.packages.versions import satisfies, version_key
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import PATCH_LEVEL, Interp
from quintet.builtins.tcl.runtime.signals import RETURN, Jump, TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, text, texts

PACKAGE = Commands("Packages", prefix="package ", summary="Finds and loads packages.")
_REFUSED = {"Tk": "Tk", "Ttk": "Tk", "tk": "Tk", "Thread": "threads"}
_HOW_TO_GET = (
    "Quintet comes with no packages, and loads those written in Tcl: install tcl (for tcltest, msgcat and http) or "
    "tcllib with the system's package manager, or add the package's folder to auto_path or TCLLIBPATH"
)


@PACKAGE.command("vcompare version1 version2", "-1, 0 or 1 as versions compare.", "package vcompare 1.10 1.9", "1")
def vcompare(left: Value, right: Value) -> int:
    first, second = version_key(text(left)), version_key(text(right))
    return (first > second) - (first < second)


@PACKAGE.command(
    "vsatisfies version requirement ?requirement ...?",
    "Whether a version meets min, min- or min-max.",
    "package vsatisfies 8.6 8.5-",
    "1",
)
def vsatisfies(version: Value, *requirements: Value) -> int:
    return int(satisfies(text(version), texts(requirements)))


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


@PACKAGE.command(
    "ifneeded package version ?script?",
    "Records, or tells, the script that provides a package.",
    "package ifneeded shapes 1.0 {package provide shapes 1.0}; package require shapes",
    "1.0",
    needs="interp",
)
def ifneeded(interp: Interp, name: Value, version: Value, script: Value | None = None) -> Value:
    scripts, key = interp.state(Register).scripts, version_key(text(version))
    known = next((other for other in scripts.get(text(name), ()) if version_key(other) == key), text(version))
    if script is None:
        return scripts.get(text(name), {}).get(known, "")
    scripts.setdefault(text(name), {})[known] = script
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
    if not satisfies(have, requirements):
        needed = f"exactly {text(words[2])}" if words[0] == "-exact" else " ".join(requirements)
        raise TclError(
            f'version conflict for package "{name}": have {have}, need {needed}', "TCL PACKAGE VERSIONCONFLICT"
        )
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
    register = interp.state(Register)
    if name in interp.packages:
        return present(interp, *words)
    if name in _REFUSED and name not in register.scripts:
        raise TclError(f"can't find package {name}: Quintet does not support {_REFUSED[name]}", "TCL PACKAGE UNFOUND")
    if not register.best(name, requirements) and text(register.unknown):
        interp.in_frame(
            interp.top, interp.evaluate, f"{text(register.unknown)} {text([name, *(requirements or ['0-'])])}"
        )
    if name not in interp.packages:
        version = register.best(name, requirements)
        if version is None:
            wanted = [name, "exactly", text(words[2])] if words[0] == "-exact" else [name, *requirements]
            hint = interp.host.refusal("files", "searching for packages") or _HOW_TO_GET
            raise TclError(f"can't find package {' '.join(wanted)}", "TCL PACKAGE UNFOUND", hint=hint)
        _load(interp, register, name, version)
    return present(interp, *words)


def _load(interp: Interp, register: Register, name: str, version: str) -> None:
    if name in interp.loading:
        message = f"circular package dependency: attempt to provide {name} {interp.loading[name]} requires {name}"
        raise TclError(message, "TCL PACKAGE CIRCULARITY")
    interp.loading[name], failed = version, f"attempt to provide package {name} {version} failed"
    try:
        interp.in_frame(interp.top, interp.evaluate, register.scripts[name][version])
        if name not in interp.packages:
            raise TclError(f"{failed}: no version of package {name} provided", "TCL PACKAGE UNPROVIDED")
        if vcompare(interp.packages[name], version):
            raise TclError(
                f"{failed}: package {name} {interp.packages[name]} provided instead", "TCL PACKAGE WRONGPROVIDE"
            )
    except BaseException as error:
        interp.packages.pop(name, None)
        if isinstance(error, Jump):
            raise TclError(f"{failed}: bad return code: {RETURN if error.level else error.code}") from None
        raise
    finally:
        del interp.loading[name]


@PACKAGE.command(
    "names", "The packages that are present or known.", "lsearch -inline [package names] Tcl", "Tcl", needs="interp"
)
def names(interp: Interp) -> list[str]:
    return list(dict.fromkeys([*interp.packages, *interp.state(Register).scripts]))


@PACKAGE.command(
    "versions package",
    "The versions that could be loaded.",
    "package ifneeded shapes 1.0 {}; package versions shapes",
    "1.0",
    needs="interp",
)
def versions(interp: Interp, name: Value) -> list[str]:
    return list(interp.state(Register).scripts.get(text(name), ()))


@PACKAGE.command(
    "forget ?package ...?", "Takes packages off the register.", "package forget shapes", "", needs="interp"
)
def forget(interp: Interp, *packages: Value) -> str:
    register = interp.state(Register)
    for name in texts(packages):
        interp.packages.pop(name, None)
        if register.scripts.pop(name, None):
            register.indexes_read.clear()
    return ""


@PACKAGE.command(
    "unknown ?command?",
    "Tells or sets the command that looks for packages.",
    "package unknown search; package unknown",
    "search",
    needs="interp",
)
def unknown(interp: Interp, handler: Value | None = None) -> Value:
    if handler is None:
        return interp.state(Register).unknown
    interp.state(Register).unknown = handler
    return ""


@PACKAGE.command(
    "prefer ?latest|stable?",
    "Whether alpha and beta versions count as the best.",
    "package prefer",
    "stable",
    needs="interp",
    options=("latest", "stable"),
)
def prefer(interp: Interp, preference: Value = "stable") -> str:
    register = interp.state(Register)
    register.prefers_latest |= choose(preference, ("latest", "stable"), "preference") == "latest"
    return "latest" if register.prefers_latest else "stable"
