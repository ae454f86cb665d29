"""Two ways to read an entry: the full line editor, and plain lines for a pipe or a dumb terminal."""

import os
import unicodedata
from collections.abc import Callable

import prompt_toolkit.utils
from prompt_toolkit import PromptSession
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.filters import is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.layout.processors import ConditionalProcessor, HighlightMatchingBracketProcessor, TabsProcessor
from prompt_toolkit.lexers import DynamicLexer, Lexer, PygmentsLexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import DynamicStyle

from quintet.builtins.console.streams import is_terminal, shows_colour
from quintet.builtins.console.styled import character_width
from quintet.interpreter.frame.languages import Language
from quintet.repl.colours import prompt_style
from quintet.repl.commands import split_command
from quintet.repl.completion import WorkspaceCompleter
from quintet.repl.history import SuggestFromHistory
from quintet.repl.keys import INDENT, key_bindings, wants_more
from quintet.repl.toolbar import toolbar
from quintet.repl.workspace import Workspace

_INDIC_SCRIPTS = range(0x900, 0xE00)

Reader = Callable[[], str]  # raises EOFError at the end of the input


def make_reader(workspace: Workspace, *, vi_keys: bool) -> Reader:
    console = workspace.console
    if is_terminal(console.stdin) and console.is_terminal and os.environ.get("TERM") != "dumb":
        return _LineEditor(workspace, vi_keys).read
    return lambda: _read_lines(workspace)


class _LineEditor:
    def __init__(self, workspace: Workspace, vi_keys: bool) -> None:
        self.workspace = workspace
        self.lexers: dict[Language, Lexer] = {}
        _count_vowel_signs()
        console = workspace.console
        colour = shows_colour(console.stdout)
        true_colour = os.environ.get("COLORTERM") in ("truecolor", "24bit")
        self.session: PromptSession[str] = PromptSession(
            lambda: [("class:quintet-prompt", workspace.prompt)],
            multiline=True,
            vi_mode=vi_keys,
            prompt_continuation=lambda width, line, wraps: [
                ("class:quintet-dim", " " * width if wraps else workspace.continuation)
            ],
            lexer=DynamicLexer(self.lexer),
            completer=WorkspaceCompleter(workspace),
            complete_while_typing=False,
            history=workspace.history,
            enable_history_search=True,
            auto_suggest=SuggestFromHistory(workspace.history),
            key_bindings=key_bindings(workspace),
            bottom_toolbar=self.toolbar,
            input_processors=[
                ConditionalProcessor(HighlightMatchingBracketProcessor("()[]{}"), ~is_done),
                TabsProcessor(len(INDENT), " ", " ", style=""),
            ],
            style=DynamicStyle(lambda: prompt_style(console.theme if colour else None)),
            include_default_pygments_style=False,
            color_depth=ColorDepth.MONOCHROME if not colour else ColorDepth.TRUE_COLOR if true_colour else None,
            enable_suspend=True,
        )
        self.session.default_buffer.on_text_changed += self.forget_paste

    def forget_paste(self, buffer: Buffer) -> None:
        if not buffer.text:
            self.workspace.hint = None

    def read(self) -> str:
        return self.session.prompt(handle_sigint=False)

    def lexer(self) -> Lexer | None:
        text = self.session.default_buffer.text
        if not text or split_command(text):
            return None
        language = self.workspace.verdict(text).language
        if language not in self.lexers:
            self.lexers[language] = PygmentsLexer(type(self.workspace.desk(language).editor.lexer))
        return self.lexers[language]

    def toolbar(self) -> StyleAndTextTuples:
        width = self.session.output.get_size().columns
        return toolbar(self.workspace, self.session.default_buffer.document, width)


def _count_vowel_signs() -> None:
    """prompt_toolkit takes spacing vowel signs to have no width, and would garble the line. It has no setting."""
    signs = (sign for sign in map(chr, _INDIC_SCRIPTS) if unicodedata.category(sign) == "Mc")
    getattr(prompt_toolkit.utils, "_CHAR_SIZES_CACHE", {}).update({sign: character_width(sign) for sign in signs})


def _read_lines(workspace: Workspace) -> str:
    console, lines = workspace.console, list[str]()
    is_typed = is_terminal(console.stdin)
    while not lines or wants_more(workspace, "\n".join(lines)):
        line = console.read_line((workspace.continuation if lines else workspace.prompt) if is_typed else "")
        if line is None:
            if not lines:
                raise EOFError
            break
        lines.append(line)
    text = "\n".join(lines)
    if is_typed and text.strip():
        workspace.history.append_string(text)
    return text
