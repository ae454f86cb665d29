"""`puts` and `echo`, which most programs use without any other channel."""

from collections.abc import Callable
from functools import cache

from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import wrong_args
from quintet.builtins.tcl.runtime.values import Value, text, texts

OUTPUT = Commands("Input and output")
command = OUTPUT.command
_PUTS = "puts ?-nonewline? ?channel? string"


@cache
def _writer() -> Callable[[Interp, Value, str], None]:
    from quintet.builtins.tcl.channels.table import write_to

    return write_to


@command(_PUTS, "Prints a line.", "puts hello", "hello", needs="interp", options=("-nonewline",), concept="print_line")
def puts(interp: Interp, *words: Value) -> str:
    bare = len(words) > 1 and words[0] == "-nonewline"
    if len(words) == 3 and not bare:
        raise wrong_args(_PUTS)
    content = text(words[-1]) if bare else text(words[-1]) + "\n"
    if len(words) - bare == 1 and interp.plain_output:
        interp.host.console.write(content)
    else:
        _writer()(interp, "stdout" if len(words) - bare == 1 else words[-2], content)
    return ""


@command("echo ?arg ...?", "Prints its arguments with spaces between.", "echo a {b c}", "a b c", needs="interp")
def echo(interp: Interp, *words: Value) -> str:
    return puts(interp, " ".join(texts(words)))
