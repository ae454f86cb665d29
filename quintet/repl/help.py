"""What `?name` shows."""

from quintet.builtins.console.pretty import layout, one_line
from quintet.builtins.console.styled import Line
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.errors import UsageError, did_you_mean
from quintet.interpreter.frame.editor import Editor
from quintet.repl.colours import highlighted
from quintet.repl.tables import show_pairs
from quintet.repl.workspace import Workspace


def describe(workspace: Workspace, name: str) -> None:
    editor, console = workspace.editor, workspace.console
    spelt = (
        word
        for word in editor.keywords
        if editor.fold(name) in map(editor.fold, (word, *editor.keyword_spellings(word)))
    )
    keyword = next(spelt, None)
    groups = [topic for topic in editor.topics() if editor.fold(topic.prefix.rstrip(". ")) == editor.fold(name)]
    builtins = editor.find_builtins(name)
    variables = workspace.engine.variables()
    if name in variables and not groups:
        console.show(_variable(workspace, name, variables[name]))
        builtins = [builtin for builtin in builtins if not builtin.topic.prefix]
    elif not (builtins or groups or keyword or _show_constant(workspace, name)):
        known = [*help_names(editor), *(b.name for topic in editor.topics() for b in topic.builtins), *variables]
        raise UsageError(
            f"{workspace.language.title} has nothing called '{name}'",
            hint=workspace.native_spelling(name) or did_you_mean(name, known),
        )
    if keyword and not builtins:
        console.show([[("keyword", keyword), ("dim", "  keyword")], [("", "  " + editor.keywords[keyword])]])
    if groups:
        show_pairs(console, (row for topic in groups for row in _members(editor, topic)))
    for builtin in builtins:
        if not groups or not builtin.topic.prefix:
            console.show(_builtin(workspace, builtin))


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
    for code in filter(None, (builtin.topic.setup, builtin.example)):
        for number, line in enumerate(highlighted(code, editor.lexer)):
            lines.append([("dim", "  " + (workspace.continuation if number else workspace.prompt)), *line])
    return lines + [[("", "  " + line)] for line in builtin.result.splitlines()]


def _variable(workspace: Workspace, name: str, value: object) -> list[Line]:
    if signature := workspace.editor.signature_of_value(name, value):
        return [[("heading", str(signature))], [("", "  " + (signature.summary or "A function of yours."))]]
    lines = layout(value, workspace.editor.shape, workspace.console.width - 2)
    return [[("heading", name), ("dim", "  variable")], *([("", "  "), *line] for line in lines)]


def _show_constant(workspace: Workspace, name: str) -> bool:
    editor = workspace.editor
    for topic in editor.topics():
        for constant in topic.constants:
            if editor.fold(name) in (editor.fold(constant.name), editor.fold(topic.prefix + constant.name)):
                heading = f"{topic.prefix}{constant.name} = {one_line(constant.value, editor.shape, 60)}"
                workspace.console.show([[("heading", heading)], [("", "  " + constant.summary)]])
                return True
    return False
