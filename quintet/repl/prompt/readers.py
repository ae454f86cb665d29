"""Two ways to read an entry: the full line editor, and plain lines for a pipe or a dumb terminal."""

import os
import sys
import unicodedata
from collections.abc import Callable

import prompt_toolkit.utils
from prompt_toolkit import PromptSession
from prompt_toolkit.buffer import Buffer
from prompt_toolkit.cursor_shapes import ModalCursorShapeConfig
from prompt_toolkit.filters import is_done
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.layout.processors import ConditionalProcessor, HighlightMatchingBracketProcessor, TabsProcessor
from prompt_toolkit.lexers import DynamicLexer, Lexer, PygmentsLexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import DynamicStyle

from quintet.builtins.console.modes import keeping_mode
from quintet.builtins.console.streams import is_terminal, shows_colour
from quintet.builtins.console.styled import character_width
from quintet.interpreter.frame.languages import Language
from quintet.repl.command_syntax import split_command
from quintet.repl.prompt.adapters import Recall, SuggestFromHistory, WorkspaceCompleter, prompt_style
from quintet.repl.prompt.keys import INDENT, key_bindings
from quintet.repl.prompt.toolbar import toolbar, vi_state
from quintet.repl.prompt.waiting import Survive, attend, attend_until_input
from quintet.repl.shell.lines import shell_line
from quintet.repl.workspace import Workspace

_INDIC_SCRIPTS = range(0x900, 0xE00)
_ESCAPE_PATIENCE = 0.05  # seconds before Escape counts as a key of its own

Reader = Callable[[], str]  # raises EOFError at the end of the input


def make_reader(workspace: Workspace, survive: Survive, *, vi_keys: bool) -> Reader:
    console = workspace.console
    if is_terminal(console.stdin) and console.can_draw:
        return _LineEditor(workspace, survive, vi_keys).read
    return lambda: _read_lines(workspace, survive)


class _LineEditor:
    def __init__(self, workspace: Workspace, survive: Survive, vi_keys: bool) -> None:
        self.workspace = workspace
        self.survive = survive
        self.lexers: dict[Language, Lexer] = {}
        _count_vowel_signs()
        console = workspace.console
        colour = shows_colour(console.stdout)
        self.session: PromptSession[str] = PromptSession(
            lambda: [("class:quintet-prompt", workspace.prompt)],
            multiline=True,
            vi_mode=vi_keys,
            cursor=ModalCursorShapeConfig() if vi_keys else None,
            tempfile_suffix=lambda: workspace.language.extensions[0],
            prompt_continuation=lambda width, line, wraps: [
                ("class:quintet-dim", " " * width if wraps else workspace.continuation)
            ],
            lexer=DynamicLexer(self.lexer),
            completer=WorkspaceCompleter(workspace),
            complete_while_typing=False,
            history=Recall(workspace.history),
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
            color_depth=_colour_depth() if colour else ColorDepth.MONOCHROME,
            enable_suspend=True,
        )
        self.session.default_buffer.on_text_changed += self.forget_paste
        if vi_keys:
            self.session.app.ttimeoutlen = _ESCAPE_PATIENCE

    def forget_paste(self, buffer: Buffer) -> None:
        if not buffer.text:
            self.workspace.forget_paste()

    def read(self) -> str:
        application = self.session.app

        def start_attending() -> None:
            application.create_background_task(attend(self.workspace, application, self.survive))

        self.start_on_a_new_line()
        with keeping_mode(application.input.fileno(), application.renderer.reset):
            return self.session.prompt(handle_sigint=False, pre_run=start_attending)

    def start_on_a_new_line(self) -> None:
        """Another process may have left a line open, which the prompt would erase.

        A row's worth of spaces reaches the next row only if the cursor was not at the start of its own.
        """
        if sys.platform != "win32":
            console = self.workspace.console
            console.stdout.write(" " * console.width + "\r\x1b[K")
            console.flush()

    def lexer(self) -> Lexer | None:
        text = self.session.default_buffer.text
        if not text or (split_command(text) and "\n" not in text):
            return None
        if text.startswith("!") and shell_line(self.workspace.desk(), text):
            return None
        language = self.workspace.verdict(text).language
        if language not in self.lexers:
            self.lexers[language] = PygmentsLexer(type(self.workspace.desk(language).editor.lexer))
        return self.lexers[language]

    def toolbar(self) -> StyleAndTextTuples:
        width = self.session.output.get_size().columns
        state = vi_state(self.session.app)
        return [("bold", state), *toolbar(self.workspace, self.session.default_buffer.document, width - len(state))]


def _colour_depth() -> ColorDepth | None:
    return ColorDepth.TRUE_COLOR if os.environ.get("COLORTERM") in ("truecolor", "24bit") else None


def _count_vowel_signs() -> None:
    """prompt_toolkit takes spacing vowel signs to have no width, and would garble the line. It has no setting."""
    signs = (sign for sign in map(chr, _INDIC_SCRIPTS) if unicodedata.category(sign) == "Mc")
    getattr(prompt_toolkit.utils, "_CHAR_SIZES_CACHE", {}).update({sign: character_width(sign) for sign in signs})


def _read_lines(workspace: Workspace, survive: Survive) -> str:
    from quintet.repl.entering import wants_more

    console, lines = workspace.console, list[str]()
    is_typed = is_terminal(console.stdin)
    while not lines or wants_more(workspace, "\n".join(lines)):
        if is_typed:
            prompt = workspace.continuation if lines else workspace.prompt
            console.write(prompt)
            if sys.platform != "win32":
                attend_until_input(workspace, prompt, survive)
        line = console.read_line()
        if line is None:
            if not lines:
                raise EOFError
            break
        lines.append(line)
    text = "\n".join(lines)
    if is_typed and text.strip():
        workspace.history.append_string(text)
    return text
