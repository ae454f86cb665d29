"""Draws a program's picture in the terminal, for a user who has no window to see it in."""

from quintet.builtins.console.pictures import Picture, half_blocks
from quintet.builtins.console.streams import Console, shows_colour
from quintet.repl.workspace import Workspace

_KEPT_ROWS = 4  # for the entry above it, and the prompt and the toolbar below


def draw_picture(console: Console, picture: Picture) -> None:
    rows = max(console.size.lines - _KEPT_ROWS, 1)
    console.show(half_blocks(picture, console.width, rows, in_colour=shows_colour(console.stdout)))


def draw_changed_pictures(workspace: Workspace) -> None:
    if not workspace.console.can_draw:
        return
    for desk in workspace.desks.values():
        if not desk.engine.has_window() and (picture := desk.engine.changed_picture()):
            draw_picture(workspace.console, picture)
