"""The `:commands`. Importing a file here registers its commands, in the order that `:help` lists them."""

from quintet.repl.commands import exploring, native, session, system, timing, values  # noqa: F401
from quintet.repl.commands.registry import COMMANDS, find_command, known_command

__all__ = ["COMMANDS", "find_command", "known_command"]
