"""Shows what is taller than the terminal through `$PAGER`."""

import os
import shlex
import sys

from quintet.builtins.console.streams import is_terminal
from quintet.builtins.console.styled import Line, cell_width, plain
from quintet.builtins.registry.host import Host
from quintet.repl.shell.processes import wait_for

_LESS_OPTIONS = "-FRX"  # leave if it fits, keep colours, and leave the text on the screen


def page(host: Host, lines: list[Line]) -> None:
    """Without a terminal or a pager, and in the sandbox, the lines are just shown."""
    console = host.console
    columns, rows = console.size
    may_page = console.can_draw and is_terminal(console.stdin) and not host.sandbox
    is_tall = may_page and sum(max(cell_width(plain(line)) - 1, 0) // columns + 1 for line in lines) >= rows - 1
    if not (is_tall and _through_pager(host, lines)):
        console.show(lines)


def _through_pager(host: Host, lines: list[Line]) -> bool:
    import subprocess

    console = host.console
    pager = os.environ.get("PAGER") or ("more.com" if sys.platform == "win32" else "less")
    options = f"{_LESS_OPTIONS} {os.environ.get('LESS', '')}"
    text = console.rendered(lines).encode(errors="replace")
    console.end_line()
    with console.borrowed():
        try:
            process = subprocess.Popen(shlex.split(pager), stdin=subprocess.PIPE, env={**os.environ, "LESS": options})
        except (OSError, ValueError, IndexError):
            return False

        def feed() -> int:
            process.communicate(text)
            return process.returncode

        wait_for(feed)
    return True
