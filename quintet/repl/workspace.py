"""The languages in use during one run of the REPL, each with its own state."""

from functools import cache
from typing import NamedTuple

from quintet.builtins.console.pretty import layout
from quintet.builtins.console.styled import plain
from quintet.builtins.registry.host import Host
from quintet.errors import QuintetError, UsageError
from quintet.interpreter.frame.detection import SAMPLE_LENGTH
from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.engine import NO_VALUE, Engine
from quintet.interpreter.frame.languages import LANGUAGES, Language
from quintet.interpreter.frame.source import Source
from quintet.interpreter.frame.transcript import entries_of
from quintet.repl import paste
from quintet.repl.history import HistoryFile, default_path
from quintet.repl.switching import Verdict, judge


class Desk(NamedTuple):
    engine: Engine
    editor: Editor
    succeeded: list[str]  # the entries, for `:save`


class Workspace:
    def __init__(self, host: Host, language: Language) -> None:
        self.host = host
        self.console = host.console
        self.language = language
        self.detects = True
        self.hint: Language | None = None  # from the paste in the entry being edited
        self.history = HistoryFile(default_path(), lambda text: self.verdict(text).language.name)
        self.last_entry = ""
        self._entries = 0
        self._desks: dict[Language, Desk] = {}
        self._due: list[Engine] = []
        self._judged: tuple[object, Verdict] = (None, Verdict(language))

    def desk(self, language: Language | None = None) -> Desk:
        language = language or self.language
        if language not in self._desks:
            # A host of its own, so that `reset` also drops what the language's builtins keep there.
            engine = language.engine(Host(self.console, self.host.arguments, sandbox=self.host.sandbox))
            engine.echo = self.show
            self._desks[language] = Desk(engine, language.editor(engine), [])
        return self._desks[language]

    def reset(self) -> None:
        self._desks.pop(self.language, None)

    def poll(self) -> float | None:
        """The seconds until the next poll: 0 if `run_pending` has work, and None if there is nothing to watch."""
        delays = [(desk.engine, desk.engine.poll()) for desk in self._desks.values()]
        self._due = [engine for engine, delay in delays if delay is not None and delay <= 0]
        return min((max(delay, 0) for _, delay in delays if delay is not None), default=None)

    def run_pending(self) -> None:
        """Run the handlers that `poll` found due. One language's failure does not hold up another's."""
        while self._due:
            try:
                self._due.pop(0).run_pending()
            except QuintetError as error:
                self.console.report(error)

    @property
    def engine(self) -> Engine:
        return self.desk().engine

    @property
    def editor(self) -> Editor:
        return self.desk().editor

    @property
    def next_number(self) -> int:
        return self._entries + 1

    @property
    def prompt(self) -> str:
        return f"{self.language.name}> "

    @property
    def continuation(self) -> str:
        return "... ".rjust(len(self.prompt))

    def verdict(self, text: str) -> Verdict:
        """The language that `text` would run in. This runs nothing and switches nothing."""
        if not (self.detects and text.strip()):
            return Verdict(self.language)
        key = (text[:SAMPLE_LENGTH], self.language, self.hint, self._entries)
        if key != self._judged[0]:
            fit = cache(lambda language: self.desk(language).editor.fit(text))
            self._judged = key, judge(text, self.language, self.hint, fit)
        return self._judged[1]

    def editor_for(self, text: str) -> Editor:
        return self.desk(self.verdict(text).language).editor

    def cleaned(self, text: str) -> str:
        """The code in pasted text. What the paste says about its language is kept in `hint`."""

        def is_unfinished(entry: str, hint: Language | None) -> bool:
            return (self.desk(hint).editor if hint else self.editor_for(entry)).is_unfinished(entry)

        code, hint = paste.unwrap(text, is_unfinished)
        self.hint = hint or self.hint
        if code.isascii():
            return code
        return paste.with_plain_spaces(code, self.editor_for(paste.with_plain_spaces(code, self.editor)))

    def wants_more(self, text: str, next_line: str = "") -> bool:
        """Whether Enter continues the entry. `next_line` is the line that is already waiting, if any."""
        if paste.is_open_fence(text) or (next_line and paste.is_transcript(text)):
            return True
        code = self.cleaned(text)
        editor = self.editor_for(code)
        return editor.is_unfinished(code) or editor.continues(code, next_line)

    def switch(self, language: Language) -> None:
        if language is not self.language:
            self.console.notice(f"Switched to {language.title}; :lang {self.language.name} goes back.")
            self.language = language

    def entry(self, text: str) -> Source:
        """Prepare typed or pasted text to run, switching language if it is in another."""
        code = self.last_entry = self.cleaned(text)
        language, rivals = self.verdict(code)
        if rivals:
            titles = " or ".join(rival.title for rival in rivals)
            raise UsageError(
                f"this could be {titles}, so it was not run", hint="choose with :lang, then press Up twice"
            )
        self.switch(language)
        self._entries += 1
        return Source(code, f"<entry {self._entries}>")

    def run(self, source: Source) -> None:
        self.show(self.execute(source))

    def execute(self, source: Source) -> object:
        """Run a source in the current language, and return its value."""
        engine, _, succeeded = self.desk()
        value = NO_VALUE
        try:
            for entry in entries_of(source, self.language):
                with self.console.showing_progress():
                    value = engine.execute(entry)
                succeeded.append(entry.text.strip("\n"))
                if value is not NO_VALUE:
                    engine.remember(value)
        except QuintetError as error:
            error.hint = self.native_spelling(error.unknown_name or "") or error.hint
            raise
        return value

    def show(self, value: object) -> None:
        lines = [] if value is NO_VALUE else layout(value, self.editor.shape, self.console.width)
        if lines and self.editor.is_error(value):
            self.console.show([[("error", plain(line))] for line in lines], to_stderr=True)
        elif lines:
            self.console.show(lines)

    def native_spelling(self, name: str) -> str | None:
        """A hint for a name that is another language's builtin, if the current language has one for the same job."""
        for language in LANGUAGES if name else ():
            foreign = [] if language is self.language else self.desk(language).editor.find_builtins(name)
            for builtin in foreign:
                if builtin.concept and (own := self.editor.with_concept(builtin.concept)):
                    spelling = self.editor.signature(own[0], brief=True)
                    return f"{builtin.full_name} is {language.title}'s; in {self.language.title} that is {spelling}"
        return None
