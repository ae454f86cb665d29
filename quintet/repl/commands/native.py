"""The command that shows what the native tier has done."""

import ast

from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.native import hooks
from quintet.repl.commands.registry import command
from quintet.repl.tables import Row
from quintet.repl.workspace import Workspace

_HEADER = ("Place", "What", "Native turns", "State")


@command(":native [CODE]", "Show which loops and functions became machine code, and why not others.", is_newcomer=True)
def _native(workspace: Workspace, code: str) -> None:
    before = {}
    if code:
        source = workspace.entry(code)
        before = {region: region.turns for region in workspace.engine.linker.hooks.hot}
        workspace.show(workspace.execute(source))
    linker = workspace.engine.linker
    regions = [region for region in linker.hooks.hot if before.get(region) != region.turns]
    if regions:
        workspace.show_table([_row(region, linker, before.get(region, 0)) for region in regions], header=_HEADER)
    else:
        workspace.console.notice(_why_nothing(linker.hooks))


def _why_nothing(session: hooks.Hooks) -> str:
    if hooks.mode() == "off":
        return f"there is no native tier: {hooks.obstacle() or 'QUINTET_NATIVE is off'}"
    if session.prohibition:
        return f"all stays in Python: {session.prohibition}"
    return f"nothing is hot: a loop or a function is compiled after {hooks.HOT:,} turns"


def _row(region: hooks.Region, linker: Linker, earlier_turns: int) -> Row:
    assert region.code
    place = linker.location_in(region.code, region.node.lineno, region.node.col_offset)
    cells = (
        ("", f"{place.file}:{place.line}"),
        ("", _title(region, linker)),
        ("number", f"{region.turns - earlier_turns:,}"),
        ("", _state(region)),
    )
    return [[[cell]] for cell in cells]


def _title(region: hooks.Region, linker: Linker) -> str:
    assert region.code
    function = linker.functions.get(region.code.co_name)
    if isinstance(region.node, ast.FunctionDef):
        return f"function {function.name}" if function else "function"
    return f"loop in {function.name}" if function else "loop"


def _state(region: hooks.Region) -> str:
    if region.verdict:
        return f"in Python: {region.verdict}"
    if not region.versions:
        return "compiled with the code around it" if region.was_passed_over else "it ended before its code was ready"
    exits = sum(version.exits_taken for version in region.versions)
    return f"native; handed over to Python {exits:,} time{'s' * (exits > 1)}" if exits else "native"
