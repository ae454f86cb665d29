"""What `?name` shows."""

from quintet.builtins.console.pretty import layout, one_line
from quintet.builtins.console.styled import Line
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.languages import LANGUAGES
from quintet.repl.colours import highlighted
from quintet.repl.definitions import definitions_of
from quintet.repl.hints import native_spelling
from quintet.repl.tables import pair_lines
from quintet.repl.workspace import Workspace


def description(workspace: Workspace, name: str, *, with_source: bool = False) -> list[Line]:
    """Empty if the language has nothing of that name."""
    editor, console = workspace.editor, workspace.console
    name = workspace.results.bind(workspace.desk(), name)
    groups = [topic for topic in editor.topics() if editor.fold(topic.prefix.rstrip(". ")) == editor.fold(name)]
    builtins = editor.find_builtins(name)
    lines = [] if groups and not with_source else _own(workspace, name, with_source)
    if lines or groups:
        builtins = [builtin for builtin in builtins if not builtin.topic.prefix]
    elif not builtins:
        lines = console.prose(_keyword(editor, name) or _constant(editor, name))
    lines += pair_lines((row for topic in groups for row in _members(editor, topic)), console.width)
    return lines + [line for builtin in builtins for line in _builtin(workspace, builtin)]


def nothing_called(workspace: Workspace, name: str) -> UsageError:
    editor = workspace.editor
    unqualified = [builtin.name for topic in editor.topics() for builtin in topic.builtins]
    known = [*help_names(editor), *unqualified, *workspace.engine.variables()]
    hint = (
        native_spelling(name, workspace.desk(), workspace.desk) or _home(workspace, name) or did_you_mean(name, known)
    )
    return UsageError(f"{workspace.language.title} has nothing called '{name}'", hint=hint)


def _home(workspace: Workspace, name: str) -> str | None:
    for language in LANGUAGES:
        if any(builtin.full_name == name for builtin in workspace.desk(language).editor.find_builtins(name)):
            return f"it is {language.title}'s; :lang {language.name} goes there"
    return None


def help_names(editor: Editor) -> list[str]:
    """Everything that `?` can describe, apart from the user's own names."""
    topics = editor.topics()
    return [
        *(name for topic in topics for builtin in topic.builtins for name in (builtin.full_name, *builtin.aliases)),
        *(topic.prefix + constant.name for topic in topics for constant in topic.constants),
        *(topic.prefix.rstrip(". ") for topic in topics if topic.prefix),
        *(name for word in editor.keywords for name in (word, *editor.keyword_spellings(word))),
    ]


def _members(editor: Editor, topic: Topic) -> list[tuple[str, str]]:
    rows = [(str(editor.signature(builtin, brief=True)), builtin.summary) for builtin in topic.builtins]
    return rows + [(topic.prefix + constant.name, constant.summary) for constant in topic.constants]


def _builtin(workspace: Workspace, builtin: Builtin) -> list[Line]:
    editor = workspace.editor
    lines: list[Line] = [[("heading", str(editor.signature(builtin)))], [("", "  " + builtin.summary)]]
    if builtin.aliases:
        lines.append([("dim", f"  Also: {', '.join(builtin.aliases)}")])
    if builtin.options:
        lines.append([("dim", f"  Options: {' '.join(builtin.options)}")])
    lines = workspace.console.prose(lines)
    for code in filter(None, (builtin.topic.setup, builtin.example)):
        for number, line in enumerate(highlighted(code, editor.lexer)):
            lines.append([("dim", "  " + (workspace.continuation if number else workspace.prompt)), *line])
    return lines + [[("", "  " + line)] for line in builtin.result.splitlines()]


def _own(workspace: Workspace, written: str, with_source: bool) -> list[Line]:
    """A name of the user's. One that has no value, such as a type's, is described by its definition."""
    desk = workspace.desk()
    found = desk.variable(written)
    name = found[0] if found else written
    if (with_source or not found) and (sources := definitions_of(desk, name)):
        return highlighted("\n".join(sources), desk.editor.lexer)
    values = [value for known, value in desk.editor.named_values() if known == name]
    return [line for value in values for line in _variable(workspace, name, value)]


def _variable(workspace: Workspace, name: str, value: object) -> list[Line]:
    if signature := workspace.editor.signature_of_value(name, value):
        summary = signature.summary or f"A function of yours. ??{name} shows its source."
        return workspace.console.prose([[("heading", str(signature))], [("", "  " + summary)]])
    lines = layout(value, workspace.editor.shape, workspace.console.width - 2)
    return [[("heading", name), ("dim", "  variable")], *([("", "  "), *line] for line in lines)]


def _keyword(editor: Editor, name: str) -> list[Line]:
    for word, summary in editor.keywords.items():
        if editor.fold(name) in map(editor.fold, (word, *editor.keyword_spellings(word))):
            return [[("keyword", word), ("dim", "  keyword")], [("", "  " + summary)]]
    return []


def _constant(editor: Editor, name: str) -> list[Line]:
    for topic in editor.topics():
        for constant in topic.constants:
            if editor.fold(name) in (editor.fold(constant.name), editor.fold(topic.prefix + constant.name)):
                heading = f"{topic.prefix}{constant.name} = {one_line(constant.value, editor.shape, 60)}"
                return [[("heading", heading)], [("", "  " + constant.summary)]]
    return []
