"""The languages in use during one run of the REPL, each with its own state. It needs a console, but no terminal."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import cache

from quintet.builtins.console.pictures import Picture
from quintet.builtins.console.pretty import MAX_ITEMS, Leaf, layout, text_lines
from quintet.builtins.console.styled import Line, plain
from quintet.builtins.registry.host import Host
from quintet.errors import CompileError, QuintetError, UsageError
from quintet.interpreter.frame.detection import SAMPLE_LENGTH
from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.engine import NO_VALUE, Engine
from quintet.interpreter.frame.languages import Language
from quintet.interpreter.frame.source import Source, load_source
from quintet.interpreter.frame.transcript import entries_of
from quintet.repl.config import start_up_file
from quintet.repl.desk import Desk
from quintet.repl.history import HistoryFile, default_path
from quintet.repl.journal import Run, Typed, listed
from quintet.repl.pasting.foreign import not_run
from quintet.repl.pasting.snippet import SHELL, Snippet
from quintet.repl.results import Results
from quintet.repl.switching import Verdict, by_builtins, judge
from quintet.repl.tables import Row, table_lines
from quintet.repl.timers import Timers


class Quit(Exception):
    """The user has asked to leave."""


class Workspace:
    has_prompt = True  # False where the editing is another program's, as in a notebook

    def __init__(self, host: Host, language: Language) -> None:
        self.host = host
        self.console = host.console
        self.language = language
        self.detects = True
        self.pasted = Snippet()  # what is known of the paste in the entry being edited
        self.history = HistoryFile(default_path(), lambda text: self.final_verdict(text).language.name)
        self.typed: list[Typed] = []
        self.results = Results()
        self.folders: list[str] = []  # the one before, for `cd -`, and the current one
        self.desks: dict[Language, Desk] = {}
        self.timers = Timers(self.console, lambda: [desk.engine for desk in self.desks.values()])
        self.last_entry = ""
        self.last_number = 0
        self._latest: Source | None = None  # the entry that has the number `last_number`
        self._started: set[Language] = set()
        self._judged: tuple[object, Verdict] = (None, Verdict(language))

    def desk(self, language: Language | None = None) -> Desk:
        """Loads the language, and runs nothing."""
        language = language or self.language
        if language not in self.desks:
            self.desks[language] = Desk(language, self.host)
            self.desks[language].engine.echo = self.show
        return self.desks[language]

    def start(self, language: Language | None = None) -> None:
        """Run the language's start-up file, if it has one that has not run yet."""
        language = language or self.language
        if language in self._started:
            return
        self._started.add(language)
        if path := start_up_file(language):
            desk = self.desk(language)
            try:
                source = load_source(path, self.host)
                desk.start_up = source.text
                for entry in entries_of(source, language):
                    desk.engine.execute(entry)
            except QuintetError as error:
                self.console.report(error)

    def reset(self) -> None:
        if desk := self.desks.pop(self.language, None):
            desk.engine.close()
        self._started.discard(self.language)

    def note_folder(self) -> None:
        """A program may have changed it too."""
        with suppress(OSError):
            if self.folders[-1:] != [os.getcwd()]:
                self.folders = [*self.folders[-1:], os.getcwd()]

    @property
    def engine(self) -> Engine:
        return self.desk().engine

    @property
    def editor(self) -> Editor:
        return self.desk().editor

    @property
    def next_number(self) -> int:
        return self.last_number + 1

    @property
    def prompt(self) -> str:
        return f"{self.language.name}> "

    @property
    def continuation(self) -> str:
        return "... ".rjust(len(self.prompt))

    def verdict(self, text: str) -> Verdict:
        """The language that `text` looks like. This runs nothing, switches nothing, and keeps up with typing."""
        if not (self.detects and text.strip()) or self.pasted.foreign or re.match(r"\s*(?:!|:[a-z]|\?)", text):
            return Verdict(self.language)
        key = (text[:SAMPLE_LENGTH], self.language, self.pasted.hint, self.last_number)
        if key != self._judged[0]:
            fit = cache(lambda language: self.desk(language).editor.fit(text))
            self._judged = key, judge(text, self.language, self.pasted.hint, fit)
        return self._judged[1]

    def final_verdict(self, text: str) -> Verdict:
        """The language that `text` would run in."""
        verdict = self.verdict(text)
        if verdict != Verdict(self.language) or not self.detects or self.pasted.hint or len(text) > SAMPLE_LENGTH:
            return verdict
        return Verdict(by_builtins(text, self.language, lambda each: self.desk(each).editor) or self.language)

    def editor_for(self, text: str, language: Language | None = None) -> Editor:
        return self.desk(language or self.verdict(text).language).editor

    def cleaned(self, text: str) -> str:
        """The code in pasted text. What else the paste tells is kept in `pasted`."""
        from quintet.repl.pasting import cleaning

        code, hint, left_out, foreign = cleaning.unwrap(text, self.editor_for)
        known = self.pasted
        self.pasted = Snippet("", hint or known.hint, left_out or known.left_out, foreign or known.foreign)
        if code.isascii():
            return code
        return cleaning.with_plain_spaces(code, self.editor_for(cleaning.with_plain_spaces(code, self.editor)))

    def accepted(self, text: str) -> str:
        """The code in text that is about to run. Says what was left out, and refuses a fence of another language."""
        code = self.cleaned(text)
        _, hint, left_out, foreign = self.pasted
        self.pasted = Snippet(hint=hint)
        if foreign == SHELL and not code.lstrip().startswith("!"):
            raise UsageError("this is for a shell, so it was not run", hint="put ! before a command to run it")
        if foreign and foreign != SHELL:
            raise UsageError(not_run(foreign), hint="its fence says so; without the fence, it would be tried")
        if left_out:
            self.console.notice(f"Left out {listed(list(left_out))}.")
        return code

    def forget_paste(self) -> None:
        self.pasted = Snippet()

    def switch(self, language: Language) -> None:
        if language is not self.language:
            self.console.notice(f"Switched to {language.title}; :lang {self.language.name} goes back.")
            self.language = language
        self.start()

    def entry(self, text: str) -> Source:
        """Prepare typed or pasted text to run, switching language if it is in another."""
        code = self.last_entry = self.accepted(text)
        language, rivals = self.final_verdict(code)
        if rivals:
            titles = " or ".join(rival.title for rival in rivals)
            raise UsageError(
                f"this could be {titles}, so it was not run", hint="choose with :lang, then press Up twice"
            )
        self.switch(language)
        code = self.results.bind(self.desk(), code)
        self.timers.wake()
        self.last_number = self.next_number
        self._latest = Source(code, f"<entry {self.last_number}>")
        return self._latest

    def run(self, source: Source) -> None:
        value = self.execute(source)
        self.show(value, source.text)

    def execute(self, source: Source) -> object:
        """Run a source in the current language, and return its value."""
        desk, value = self.desk(), NO_VALUE
        for entry in entries_of(source, self.language):
            run = Run(entry.text.strip("\n"))
            desk.runs.append(run)
            try:
                with self.console.showing_progress():
                    value = desk.engine.execute(entry)
            except QuintetError as error:
                from quintet.repl.hints import hint_for

                run.compiled = not isinstance(error, CompileError)
                error.hint = hint_for(error, entry.text, desk, self.desk) or error.hint
                raise
            run.succeeded = True
            if value is not NO_VALUE:
                desk.engine.remember(value)
                if source is self._latest:
                    self.results.keep(self.last_number, desk, run, value)
        return value

    def keep_data(self, data: object, origin: str) -> None:
        """Make Python data the value of a new entry."""
        desk = self.desk()
        value = desk.adopt(data)
        desk.engine.remember(value)
        desk.from_outside.append(origin)
        self.last_number = self.next_number
        self.results.keep(self.last_number, desk, Run(""), value)

    def text_of(self, value: object) -> str | None:
        """The characters of a value that is a string."""
        shape = self.editor.shape(value)
        return self.engine.to_text(value) if isinstance(shape, Leaf) and shape.role == "string" else None

    def show(self, value: object, code: str = "") -> None:
        """Show the value of `code`. Text from another program is shown as its lines, and not as a literal."""
        if value is NO_VALUE:
            return
        text = self.text_of(value) or ""
        if "\n" in text and (not self.editor.quotes_text or self.editor.starts_process(code)):
            self.show_result(value, text_lines(text, MAX_ITEMS))
            return
        lines = layout(value, self.editor.shape, self.console.width)
        if self.editor.is_error(value):
            self.console.show([[("error", plain(line))] for line in lines], to_stderr=True)
        else:
            self.show_result(value, lines)

    def show_result(self, value: object, lines: list[Line]) -> None:
        """A front end that has richer ways to show a value than its lines overrides this."""
        self.console.show(lines)

    def show_table(self, rows: Sequence[Row], *, header: Sequence[str] = (), spaced: bool = False) -> None:
        """A front end that has tables of its own overrides this."""
        self.page(table_lines(rows, self.console.width, header, spaced=spaced))

    def show_picture(self, picture: Picture) -> None:
        """A front end that can show images overrides this."""
        from quintet.repl.pictures import draw_picture

        draw_picture(self.console, picture)

    def page(self, lines: list[Line]) -> None:
        from quintet.repl.pager import page

        page(self.host, lines)
