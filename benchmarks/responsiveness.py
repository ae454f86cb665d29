"""Start-up, the delay after a key, and how costs grow with size. Usage: responsiveness.py [LANGUAGE ...]"""

import contextlib
import io
import json
import os
import statistics
import sys
import tempfile
from pathlib import Path

import pexpect
from measuring import ENVIRONMENT, QUINTET, peak_memory, ratio, run, seconds
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from snippets import PYTHON_SIEVE, SNIPPETS, with_number

from quintet.builtins.console.streams import Console
from quintet.builtins.registry.host import Host
from quintet.interpreter.frame.languages import LANGUAGES, Language, find_language
from quintet.repl.history import default_path
from quintet.repl.prompt.adapters import SuggestFromHistory, WorkspaceCompleter
from quintet.repl.prompt.toolbar import toolbar
from quintet.repl.workspace import Workspace


def report(subject: str, what: str, figure: float, unit: str = "x") -> None:
    print(f"{subject:9} {what}: {figure:.2f}{unit}", flush=True)


def in_terminal(command: list[str], *steps: tuple[str, str]) -> float:
    """The time until the last expected text shows. Each step sends its keys, then waits for its text."""
    environment = {**ENVIRONMENT, "TERM": "xterm", "XDG_DATA_HOME": os.environ["XDG_DATA_HOME"]}
    children = []

    def talk() -> None:
        child = pexpect.spawn(command[0], command[1:], env=environment, encoding="utf-8", timeout=600, maxread=65536)
        child.delaybeforesend = None
        children.append(child)
        for keys, expected in steps:
            child.send(keys)
            while child.expect_exact([expected, "\x1b[6n"], searchwindowsize=70_000):
                child.send("\x1b[1;1R")  # a terminal's answer to where the cursor is

    taken = seconds(talk)
    children[0].close(force=True)
    return taken


def start_up(language: Language) -> None:
    bare = [sys.executable, "-c", "import prompt_toolkit; prompt_toolkit.prompt('bare> ')"]
    repl = [QUINTET, "-l", language.name]
    ratios = [in_terminal(repl, ("", f"{language.name}>")) / in_terminal(bare, ("", "bare>")) for _ in range(9)]
    report(language.name, "first prompt / bare prompt_toolkit", statistics.median(ratios))
    script = program(language, SNIPPETS[language.name].hello)
    report(
        language.name,
        "one-line script / python -c pass",
        ratio(lambda: run(script), lambda: run([sys.executable, "-c", "pass"]), 15),
    )


def program(language: Language, text: str) -> list[str | Path]:
    path = Path(tempfile.mkdtemp(dir=".")) / f"program{language.extensions[0]}"
    path.write_text(text, encoding="utf-8")
    return [QUINTET, path]


def long_session(language: Language) -> None:
    snippets = SNIPPETS[language.name]
    workspace = Workspace(Host(Console(io.StringIO(), io.StringIO())), language)
    costs = [seconds(lambda n=n: workspace.run(workspace.entry(with_number(snippets.declare, n)))) for n in range(5020)]
    report(language.name, "entry 5,000 / entry 10", statistics.median(costs[4990:]) / statistics.median(costs[5:35]))

    def key(text: str) -> None:
        """All that one key can cause: highlighting, the toolbar, a suggestion and, for Tab, the menu."""
        document = Document(text)
        list(workspace.editor_for(text).lexer.get_tokens_unprocessed(text))
        toolbar(workspace, document, 100)
        SuggestFromHistory(workspace.history).get_suggestion(Buffer(), document)
        list(WorkspaceCompleter(workspace).get_completions(document))

    texts = [snippets.typed[:length] for length in range(1, len(snippets.typed) + 1)]
    worst = max(min(seconds(lambda text=text: key(text)) for _ in range(3)) for text in texts)
    report(language.name, "slowest key with 5,000 names and 50,000 history entries", worst * 1000, " ms")


def growth(language: Language) -> None:
    snippets = SNIPPETS[language.name]
    small, large = ("".join(with_number(snippets.section, n) for n in range(count)) for count in (200, 2000))
    few, many = program(language, small), program(language, large)
    report(language.name, "running 20,000 / 2,000 lines, time", ratio(lambda: run(many), lambda: run(few), 1))
    report(language.name, "running 20,000 / 2,000 lines, memory", peak_memory(many) / peak_memory(few))

    def paste(text: str) -> float:
        steps = ("", f"{language.name}>"), (f"\x1b[200~{text}\x1b[201~\r:sh echo $((40+3))\r", "43\r\n")
        default_path().unlink(missing_ok=True)
        return in_terminal([QUINTET, "-l", language.name], *steps)

    report(language.name, "pasting and running 20,000 / 2,000 lines, time", paste(large) / paste(small))
    short, long = (program(language, with_number(snippets.appending, count)) for count in (200_000, 2_000_000))
    report(language.name, "appending 2,000,000 / 200,000 times", ratio(lambda: run(long), lambda: run(short), 1))
    sieve = peak_memory(program(language, with_number(snippets.sieve, 2_000_000)))
    report(
        language.name,
        "sieve's peak memory / Python's",
        sieve / peak_memory([sys.executable, "-c", with_number(PYTHON_SIEVE, 2_000_000)]),
    )


def main() -> None:
    for language in [*map(find_language, sys.argv[1:])] or LANGUAGES:
        with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
            os.environ["XDG_DATA_HOME"] = os.environ["XDG_CONFIG_HOME"] = folder
            start_up(language)
            growth(language)
            default_path().parent.mkdir(exist_ok=True)
            records = ({"version": 1, "language": language.name, "text": f"earlier_{n} + 1"} for n in range(50_000))
            default_path().write_text("".join(json.dumps(record) + "\n" for record in records))
            long_session(language)


if __name__ == "__main__":
    main()
