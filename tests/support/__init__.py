"""Helpers for the tests of every language."""

import io

import pytest

from quintet import QuintetError, Session
from quintet.builtins.console.pretty import layout
from quintet.builtins.console.streams import Console
from quintet.builtins.console.styled import plain
from quintet.builtins.registry.host import Host
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.languages import find_language
from quintet.interpreter.frame.source import Source
from quintet.repl.completion import complete
from quintet.repl.entering import enter
from quintet.repl.workspace import Workspace


def workspace(language, stdin="", sandbox=False):
    """A REPL's state with no terminal. `workspace.console.stdout` is a StringIO."""
    host = Host(Console(io.StringIO(), io.StringIO(), io.StringIO(stdin)), sandbox=sandbox)
    return Workspace(host, find_language(language))


def output(language, source, stdin="", path=None):
    """What a whole program prints, compiled as a file is."""
    space = workspace(language, stdin)
    space.engine.execute(Source(source, "main", path and str(path)), final=True)
    return space.console.stdout.getvalue()


def shown(space, source):
    """What the prompt shows for one entry: its output, then its value."""
    stream = space.console.stdout
    stream.seek(0)
    stream.truncate()
    value = space.engine.execute(Source(source))
    lines = [] if value is NO_VALUE else [plain(line) for line in layout(value, space.editor.shape, 100)]
    return "\n".join([*stream.getvalue().splitlines(), *lines])


def entered(space, *texts):
    """What the last of some texts shows when they are entered in turn: output, values, notices and errors."""
    for text in texts:
        stream = space.console.stderr = space.console.stdout
        stream.seek(0)
        stream.truncate()
        try:
            enter(space, text)
        except QuintetError as error:
            space.console.report(error)
    return stream.getvalue().removesuffix("\n")


def failure(language, source):
    """The error that a program ends with, which must be the program's fault and not ours."""
    with pytest.raises(QuintetError) as caught:
        Session(language, stdout=io.StringIO(), stdin=io.StringIO()).run(source)
    assert "internal error" not in caught.value.message
    return caught.value


def completions(space, before):
    """What Tab offers after the text `before`, apart from matches inside a name."""
    return [candidate.text for candidate in complete(space, before, len(before)).starting]
