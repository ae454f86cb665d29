"""Commands for finding out what the languages offer."""

import ast
import io
import re
from typing import get_args

from quintet.builtins.console.pretty import layout
from quintet.builtins.console.streams import Console
from quintet.builtins.console.styled import Line, plain
from quintet.builtins.registry.concepts import Concept
from quintet.builtins.registry.declarations import Builtin
from quintet.builtins.registry.host import Host
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Candidate, Completions
from quintet.interpreter.frame.engine import NO_VALUE, Program
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.interpreter.frame.source import Source
from quintet.repl.colours import highlighted
from quintet.repl.commands.registry import COMMANDS, command, find_command, one_of
from quintet.repl.help import description, help_names, nothing_called
from quintet.repl.hints import native_spelling
from quintet.repl.tables import Row, pair_lines
from quintet.repl.workspace import Workspace

CONCEPTS: tuple[str, ...] = get_args(Concept)
_SHORT_FORMS = (
    ("?NAME, NAME?", "The same as :help NAME."),
    ("??NAME", "Show the source of a definition of yours."),
    ("!COMMAND", "Run it in the shell; {name} inserts a variable. cd, pwd and ls need no !."),
    ("!!COMMAND", "The same, and keep the lines of its output in _."),
    ("_, _N", "The last value shown, and the value of entry N."),
)
_KEYS = (
    ("Tab", "Complete a name or a path."),
    ("Enter", "Run the entry, or continue it if it is unfinished. Alt-Enter only adds a line."),
    ("Up, Down, Ctrl-R", "Recall or search earlier entries. Right accepts the grey suggestion."),
    ("Ctrl-X Ctrl-E", "Edit the entry in $EDITOR."),
    ("Ctrl-C", "Stop the program, or drop the entry. Ctrl-D leaves."),
)


def _complete_help(workspace: Workspace, typed: str) -> Completions:
    names = [*help_names(workspace.editor), *workspace.engine.variables(), *COMMANDS]
    return Completions(typed.lstrip("?"), map(Candidate, names))


@command(":help [NAME]", "Show this, or describe a builtin, keyword, variable or command.", _complete_help)
def _help(workspace: Workspace, argument: str) -> None:
    name, width = argument.lstrip("? "), workspace.console.width
    rows = [(each.usage, each.summary) for each in COMMANDS.values()]
    if not name:
        keys = [("", ""), *_KEYS] if workspace.has_prompt else []
        workspace.page(pair_lines([*rows, ("", ""), *_SHORT_FORMS, *keys], width))
        return
    if name.startswith(":") and not name.startswith("::"):
        workspace.page(pair_lines([find_command(name)[:2]], width))
        return
    lines = description(workspace, name, with_source=argument.startswith("?"))
    related = [row for row in rows if row[0].split()[0] == f":{name}"]
    if not (lines or related):
        word = re.compile(rf"(?i)(?<!\w){re.escape(name)}(?!\w)")
        related = [row for row in (*rows, *_SHORT_FORMS, *_KEYS) if word.search(row[0]) or word.search(row[1])]
        if not related:
            raise nothing_called(workspace, name)
    workspace.page(lines + pair_lines(related, width))


@command(
    ":builtins [WORD]",
    "List the builtins, or search their names, topics and summaries.",
    one_of(lambda workspace: [topic.title for topic in workspace.editor.topics()]),
)
def _builtins(workspace: Workspace, word: str) -> None:
    editor, width = workspace.editor, workspace.console.width
    builtins = [builtin for topic in editor.topics() for builtin in topic.builtins]
    if not word:
        topics: dict[str, list[str]] = {}
        for builtin in builtins:
            topics.setdefault(builtin.topic.title, []).append(builtin.name)
        workspace.page(pair_lines([(title, ", ".join(names)) for title, names in topics.items()], width))
        return

    def mentions(*texts: str | None) -> bool:
        return any(editor.fold(word).casefold() in editor.fold(text).casefold() for text in texts if text)

    found = [b for b in builtins if mentions(b.full_name, *b.aliases, b.concept, b.topic.title, b.summary)]
    if not found:
        hint = native_spelling(word, workspace.desk(), workspace.desk) or did_you_mean(word, help_names(editor))
        raise UsageError(f"no builtin of {workspace.language.title} mentions '{word}'", hint=hint)
    found.sort(key=lambda builtin: not mentions(builtin.name, *builtin.aliases))
    workspace.page(pair_lines([(str(editor.signature(b, brief=True)), b.summary) for b in found], width))


@command(":compare [JOB]", "Show how each language does a job, such as split.", one_of(lambda workspace: CONCEPTS))
def _compare(workspace: Workspace, word: str) -> None:
    if not word:
        workspace.page(pair_lines([("Jobs", ", ".join(CONCEPTS))], workspace.console.width))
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
    workspace.show_table(rows, spaced=True)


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


@command(":python CODE", "Show the Python that the code compiles to, without running it.")
def _python(workspace: Workspace, code: str) -> None:
    from pygments.lexers.python import PythonLexer

    source = workspace.entry(code)

    def unparsed() -> str:
        program: Program = workspace.engine.compile(source, final=False)
        return ast.unparse(ast.Module(list(program.python), []))

    workspace.console.show(highlighted(str(workspace.engine.guarded(unparsed, source)), PythonLexer()))
