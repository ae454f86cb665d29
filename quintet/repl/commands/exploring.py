"""Commands for finding out what the languages offer."""

import ast
import io
from typing import get_args

from quintet.builtins.console.pretty import layout
from quintet.builtins.console.streams import Console
from quintet.builtins.console.styled import Line, plain
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Builtin
from quintet.builtins.registry.host import Host
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Completions
from quintet.interpreter.frame.engine import NO_VALUE, Program
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.interpreter.frame.source import Source
from quintet.repl.colours import highlighted
from quintet.repl.commands.registry import COMMANDS, command, find_command, one_of
from quintet.repl.help import describe, help_names
from quintet.repl.tables import Row, show_pairs, show_table
from quintet.repl.workspace import Workspace

CONCEPTS: tuple[str, ...] = get_args(Concept)
_KEYS = (
    ("Tab", "Complete a name."),
    ("Enter", "Run the entry, or continue it if it is unfinished. Alt-Enter only adds a line."),
    ("Up, Down, Ctrl-R", "Recall or search earlier entries. Right accepts the grey suggestion."),
    ("Ctrl-C", "Stop the program, or drop the entry. Ctrl-D leaves."),
    ("_", "The last value shown."),
)


def complete_code(workspace: Workspace, code: str) -> Completions:
    return workspace.editor_for(code).complete(code)


@command(
    ":help [NAME]",
    "Show this, or describe a builtin, keyword or variable. ?NAME does the same.",
    one_of(lambda workspace: [*help_names(workspace.editor), *workspace.engine.variables()]),
)
def _help(workspace: Workspace, name: str) -> None:
    if name.startswith(":") and not name.startswith("::"):
        show_pairs(workspace.console, [find_command(name)[:2]])
    elif name:
        describe(workspace, name)
    else:
        show_pairs(workspace.console, [*(entry[:2] for entry in COMMANDS.values()), ("", ""), *_KEYS])


@command(
    ":builtins [WORD]",
    "List the builtins, or search their names, topics and summaries.",
    one_of(lambda workspace: [topic.title for topic in workspace.editor.topics()]),
)
def _builtins(workspace: Workspace, word: str) -> None:
    editor = workspace.editor
    builtins = [builtin for topic in editor.topics() for builtin in topic.builtins]
    if not word:
        topics: dict[str, list[str]] = {}
        for builtin in builtins:
            topics.setdefault(builtin.topic.title, []).append(builtin.name)
        show_pairs(workspace.console, [(title, ", ".join(names)) for title, names in topics.items()])
        return

    def mentions(*texts: str | None) -> bool:
        return any(editor.fold(word).casefold() in editor.fold(text).casefold() for text in texts if text)

    found = [b for b in builtins if mentions(b.full_name, *b.aliases, b.concept, b.topic.title, b.summary)]
    if not found:
        hint = workspace.native_spelling(word) or did_you_mean(word, help_names(editor))
        raise UsageError(f"no builtin of {workspace.language.title} mentions '{word}'", hint=hint)
    found.sort(key=lambda builtin: not mentions(builtin.name, *builtin.aliases))
    show_pairs(workspace.console, [(str(editor.signature(b, brief=True)), b.summary) for b in found])


@command(":compare [JOB]", "Show how each language does a job, such as split.", one_of(lambda workspace: CONCEPTS))
def _compare(workspace: Workspace, word: str) -> None:
    if not word:
        show_pairs(workspace.console, [("Jobs", ", ".join(CONCEPTS))])
        return
    concept = _concept(workspace, word)
    rows: list[Row] = []
    for language in LANGUAGES:
        editor = workspace.desk(language).editor
        title: list[Line] = [[("heading", language.title)]]
        for builtin in editor.with_concept(concept)[:1]:
            usage: list[Line] = [
                [("builtin", str(editor.signature(builtin)))],
                *highlighted(builtin.example, editor.lexer),
            ]
            rows.append([title, usage, _result(language, builtin)])
        if not editor.with_concept(concept):
            rows.append([title, [[("dim", "no builtin for this")]], []])
    show_table(workspace.console, rows, spaced=True)


def _concept(workspace: Workspace, word: str) -> str:
    """A job by its own name, or by the name of any language's builtin for it."""
    if word.lower() in CONCEPTS:
        return word.lower()
    for language in (workspace.language, *LANGUAGES):
        for builtin in workspace.desk(language).editor.find_builtins(word):
            if builtin.concept:
                return builtin.concept
    raise UsageError(f"no shared job is called '{word}'", hint=did_you_mean(word, CONCEPTS) or ":compare lists them")


def _result(language: Language, builtin: Builtin) -> list[Line]:
    """Run the example in a session of its own. One that would touch the machine gives its tested result instead."""
    if builtin.effect:
        return [[("", line)] for line in builtin.result.splitlines()]
    output = io.StringIO()
    engine = language.engine(Host(Console(output, io.StringIO(), io.StringIO()), sandbox=True))
    engine.execute(Source(builtin.topic.setup))
    value = engine.execute(Source(builtin.example))
    shown = [] if value is NO_VALUE else layout(value, language.editor(engine).shape, 60)
    return [*([("", line)] for line in output.getvalue().splitlines()), *(line for line in shown if plain(line))]


@command(":python CODE", "Show the Python that the code compiles to, without running it.", complete_code)
def _python(workspace: Workspace, code: str) -> None:
    from pygments.lexers.python import PythonLexer

    source = workspace.entry(code)

    def unparsed() -> str:
        program: Program = workspace.engine.compile(source, final=False)
        return ast.unparse(ast.Module(list(program.python), []))

    workspace.console.show(highlighted(str(workspace.engine.guarded(unparsed, source)), PythonLexer()))
