"""Does what a line for the shell asks."""

import re
import sys

from quintet.errors import UsageError
from quintet.repl.shell.folders import change_folder, current_folder
from quintet.repl.shell.lines import ShellLine
from quintet.repl.shell.processes import run_command
from quintet.repl.shell.variables import fill
from quintet.repl.workspace import Workspace

_CD = re.compile(r"""cd(?:\s+((?:[^;&|<>`"'\n]|"[^"]*"|'[^']*')*))?""")  # alone, and not the start of a longer command


def run_line(workspace: Workspace, line: ShellLine) -> None:
    if refusal := workspace.host.refusal("processes", "the shell"):
        raise UsageError(refusal)
    if not line.command:
        raise UsageError("usage: !COMMAND", hint="!!COMMAND also keeps the lines of its output in _")
    if cd := _CD.fullmatch(line.command):
        change_folder(workspace, (cd[1] or "~").strip())
        return
    command, environment = fill(workspace.desk(), line.command)
    if sys.platform == "win32":
        command = re.sub(r"\Als\b", "dir", command)
    if command == "pwd" and not line.keeps_output:
        workspace.console.write(current_folder() + "\n")
        return
    output = run_command(workspace.console, command, environment, keep=line.keeps_output)
    if line.keeps_output:
        lines = output.removesuffix("\n").split("\n") if output else []
        workspace.keep_data([text.removesuffix("\r") for text in lines], "the output of !!")
