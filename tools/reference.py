"""Writes docs/reference/ from the builtins' declarations."""

import io
from pathlib import Path

from quintet.builtins.console.pretty import one_line
from quintet.builtins.console.streams import Console
from quintet.builtins.registry.declarations import Builtin, Topic
from quintet.builtins.registry.host import Host
from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.languages import LANGUAGES, Language


def page(language: Language) -> str:
    editor = language.editor(language.engine(Host(Console(io.StringIO()))))
    lines = [
        f"# {language.title} builtins",
        "",
        "Generated from the declarations by `make docs`. The tests run every example.",
    ]
    title = None
    for topic in editor.topics():
        if topic.title != title:
            title = topic.title
            lines += ["", f"## {title}"]
            if topic.setup:
                lines += ["", "The examples follow this:", "", f"```{language.name}", topic.setup, "```"]
        lines += _topic(editor, topic)
    return "\n".join(lines) + "\n"


def _topic(editor: Editor, topic: Topic) -> list[str]:
    lines = []
    if topic.builtins:
        lines += ["", "| Builtin | What it does | Example | Result |", "|---|---|---|---|"]
        lines += [_row(editor, builtin) for builtin in topic.builtins]
    if topic.constants:
        lines += ["", "| Constant | Meaning | Value |", "|---|---|---|"]
        for name, value, summary, varies in topic.constants:
            shown = "depends on the system" if varies else _code(one_line(value, editor.shape, 60))
            lines.append(f"| {_code(topic.prefix + name)} | {_text(summary)} | {shown} |")
    return lines


def _row(editor: Editor, builtin: Builtin) -> str:
    notes = [_text(builtin.summary)]
    if builtin.aliases:
        notes.append(f"Also {', '.join(map(_code, builtin.aliases))}.")
    if builtin.options:
        notes.append(f"Options: {', '.join(map(_code, builtin.options))}.")
    if builtin.effect:
        notes.append(f"Uses {builtin.effect}.")
    cells = (_code(str(editor.signature(builtin))), " ".join(notes), _code(builtin.example), _code(builtin.result))
    return f"| {' | '.join(cells)} |"


def _text(text: str) -> str:
    return text.replace("|", "\\|")


def _code(text: str) -> str:
    return "<br>".join(_text(f"`` {line} ``" if "`" in line else f"`{line}`") for line in text.splitlines() if line)


if __name__ == "__main__":
    for language in LANGUAGES:
        path = Path(__file__).parents[1] / "docs" / "reference" / f"{language.name}.md"
        path.write_text(page(language), encoding="utf-8")
