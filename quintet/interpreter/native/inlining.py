"""Copies the runtime's short routines into a region's IR, so that LLVM's thorough way can fit them to each use."""

import re
from functools import cache
from typing import NamedTuple

from quintet.interpreter.native.versions import runtime_text

_DEFINITION = re.compile(r"^define (?:internal )?(\S+) @(\w+)\((.*?)\)([^\n]*)\{\n.*?^\}", re.MULTILINE | re.DOTALL)
_DECLARATION = re.compile(r"^(?:declare .*?)?@([\w.]+)(?: = external |\().*", re.MULTILINE)
_SYMBOL = re.compile(r"@([\w.]+)")
_COPY = "inline."  # starts the name of one


class _Routine(NamedTuple):
    result: str
    parameters: list[str]  # their types
    text: str


def with_routines(region: str) -> str:
    """A routine that the region calls is replaced by an adapter, since it passes pointers as integers."""
    routines, declarations = _runtime()
    declared = {match[1]: match[0] for match in _DECLARATION.finditer(region)}
    waiting = [name for name in declared if name in routines]
    for name in waiting:
        region = region.replace(declared.pop(name), _adapter(name, routines[name], region), 1)
    added: dict[str, str] = {}
    while waiting:
        name = waiting.pop()
        if name in routines and name not in added:
            added[name] = _SYMBOL.sub(lambda use: f"@{_COPY * (use[1] in routines)}{use[1]}", routines[name].text)
            waiting += _SYMBOL.findall(routines[name].text)
        elif name not in routines and name not in declared:
            added[name] = declarations[name]
    return "\n".join([region, *added.values()])


def _adapter(name: str, routine: _Routine, region: str) -> str:
    declaration = re.search(rf"^declare (\S+) @{name}\((.*)\)", region, re.MULTILINE)
    assert declaration
    result, given = declaration[1], declaration[2].split(", ")
    lines, arguments = [], []
    for number, (has, wants) in enumerate(zip(given, routine.parameters, strict=True)):
        if has != wants:
            lines.append(f"%as{number} = inttoptr i64 %given{number} to ptr")
        arguments.append(f"{wants} %{'given' if has == wants else 'as'}{number}")
    call = f"call {routine.result} @{_COPY}{name}({', '.join(arguments)})"
    if result == "void":
        lines += [call, "ret void"]
    elif result == routine.result:
        lines += [f"%result = {call}", f"ret {result} %result"]
    else:
        lines += [f"%result = {call}", "%address = ptrtoint ptr %result to i64", "ret i64 %address"]
    parameters = ", ".join(f"{type_} %given{number}" for number, type_ in enumerate(given))
    return "\n".join([f"define internal {result} @{name}({parameters}) alwaysinline {{", *lines, "}"])


@cache
def _runtime() -> tuple[dict[str, _Routine], dict[str, str]]:
    """The routines that are marked `alwaysinline`, and a declaration of every other symbol."""
    text = re.sub(r";.*", "", runtime_text())
    routines, declarations = {}, {match[1]: match[0] for match in _DECLARATION.finditer(text)}
    for match in _DEFINITION.finditer(text):
        result, name, parameters, attributes = match.groups()
        types = [parameter.split()[0] for parameter in parameters.split(", ") if parameter]
        if "alwaysinline" in attributes:
            routines[name] = _Routine(result, types, re.sub(r"^define (internal )?", "define internal ", match[0]))
        else:
            declarations[name] = f"declare {result} @{name}({', '.join(types)})"
    return routines, declarations
