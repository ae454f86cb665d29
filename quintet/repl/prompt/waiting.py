"""What goes on while the prompt waits: the programs' timers fire, and their windows answer."""

import asyncio
from collections.abc import Callable
from typing import Any

from prompt_toolkit.application import Application

from quintet.builtins.console.modes import has_input, single_keys
from quintet.repl.workspace import Workspace

Survive = Callable[[Callable[[], None]], None]  # does some work, and reports whatever stops it


async def attend(workspace: Workspace, application: Application[Any], survive: Survive) -> None:
    """Ends once there is nothing to watch, since only an entry or a handler can start something new."""
    await asyncio.sleep(0)
    while (delay := workspace.timers.poll()) is not None:
        await asyncio.sleep(delay)
        if delay == 0:
            await application.renderer.wait_for_cpr_responses()  # or a handler that reads would get the answer
            if not application.is_done:
                _above_prompt(workspace, application, survive)


def _above_prompt(workspace: Workspace, application: Application[Any], survive: Survive) -> None:
    """The prompt is taken down only if a handler uses the terminal, so a silent timer causes no flicker."""
    console = workspace.console
    console.before_next_use = application.renderer.erase
    try:
        with single_keys(application.input.fileno()):
            survive(workspace.timers.run_pending)
    finally:
        was_used, console.before_next_use = console.before_next_use is None, None
    if was_used:
        application.renderer.request_absolute_cursor_position()
        application.invalidate()


def attend_until_input(workspace: Workspace, prompt: str, survive: Survive) -> None:
    """The same for a terminal that can only add lines."""
    console = workspace.console
    while (delay := workspace.timers.poll()) is not None and not has_input(console.stdin.fileno(), delay):
        if delay == 0:
            console.line_open = False  # the prompt's line is ended only if a handler prints
            console.before_next_use = lambda: console.stdout.write("\n")
            survive(workspace.timers.run_pending)
            was_used, console.before_next_use = console.before_next_use is None, None
            console.write(prompt if was_used else "")
