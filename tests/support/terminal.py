"""Drives the real program through a pseudo-terminal and reads its screen."""

import os
import signal
import sys
import time
import unicodedata

import pexpect
import pyte

PATIENCE = 30  # seconds; only a failing test waits this long
ENTER, TAB, CTRL_C, CTRL_D, CTRL_R, BACKSPACE = "\r", "\t", "\x03", "\x04", "\x12", "\x7f"
PROMPT_START = b"\x1b[?2004h"  # each prompt turns bracketed paste on
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"


def environment(home, **overrides):
    kept = {
        name: value for name, value in os.environ.items() if name not in ("NO_COLOR", "COLORTERM", "COLUMNS", "LINES")
    }
    folders = {"HOME": home, "XDG_DATA_HOME": home / "data", "XDG_CONFIG_HOME": home / "config"}
    fixed = {"TERM": "xterm-256color", "PAGER": "cat"}
    return {**kept, **{name: str(path) for name, path in folders.items()}, **fixed, **overrides}


def heed_ctrl_c():
    """A shell starts background jobs, such as a test run, with Ctrl-C ignored, and children inherit that."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


class Screen(pyte.Screen):
    """Counts columns as xterm and tmux do. pyte's own screen gives up at a Bengali vowel sign."""

    def draw(self, data):
        for character in data:
            if not unicodedata.category(character).startswith("M"):
                super().draw(character)
                continue
            if unicodedata.category(character) == "Mc":
                super().draw("?")
            row, column = self.buffer[self.cursor.y], self.cursor.x - 1
            before = "" if unicodedata.category(character) == "Mc" else row[column].data
            row[column] = row[column]._replace(data=before + character)


class Terminal:
    def __init__(self, home, *arguments, rows=30, columns=100, module="quintet", **variables):
        self.screen = Screen(columns, rows)
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""
        self.stale_prompts = 0  # those that were there before the last key that ends an entry
        self.child = pexpect.spawn(
            sys.executable, ["-m", module, *arguments], cwd=home, env=environment(home, **variables),
            dimensions=(rows, columns), preexec_fn=heed_ctrl_c,
        )  # fmt: skip
        self.child.delaybeforesend = None
        self.child.ptyproc.delayafterclose = self.child.ptyproc.delayafterterminate = 0.01
        self.screen.write_process_input = self.child.send  # answers the prompt's question about the cursor

    @property
    def lines(self):
        rows = (self.screen.buffer[row] for row in range(self.screen.lines))
        return ["".join(row[column].data for column in range(self.screen.columns)).rstrip() for row in rows]

    @property
    def text(self):
        return "\n".join(self.lines).rstrip()

    @property
    def cursor_line(self):
        return self.lines[self.screen.cursor.y]

    @property
    def toolbar(self):
        return self.lines[-1]

    def wait(self, condition, what="a condition"):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"gave up waiting for {what}; the screen is:\n{self.text}"
            try:
                data = self.child.read_nonblocking(65536, timeout=0.05)
            except pexpect.TIMEOUT:
                continue
            except pexpect.EOF:
                assert condition(), f"the program ended before {what}; the screen is:\n{self.text}"
                return
            self.raw += data
            self.stream.feed(data)

    def see(self, text):
        self.wait(lambda: text in self.text, repr(text))

    def see_line(self, line):
        self.wait(lambda: line in self.lines, f"the line {line!r}")

    def see_cursor_line(self, line):
        self.wait(lambda: self.cursor_line == line, f"the cursor on {line!r}")

    def ready(self):
        """Wait for a new, empty prompt."""

        def is_ready():
            is_empty = self.cursor_line.endswith(">") and " " not in self.cursor_line
            return self.raw.count(PROMPT_START) > self.stale_prompts and is_empty and self.toolbar

        self.wait(is_ready, "the prompt")

    def send(self, keys):
        if ENTER in keys or CTRL_C in keys:
            self.stale_prompts = self.raw.count(PROMPT_START)
        self.child.send(keys)

    def type(self, text):
        """Type part of a line, and wait until it shows, so that the next key does not look like a paste."""
        self.send(text)
        self.wait(lambda: text.strip() in self.cursor_line, f"the echo of {text!r}")

    def paste(self, text):
        self.send(f"\x1b[200~{text}\x1b[201~")

    def run(self, text):
        """Enter one line, and wait for the next prompt."""
        self.type(text)
        self.send(ENTER)
        self.ready()

    def cell(self, text):
        """The first character, with its colours, of the last place where `text` is on the screen."""
        row = max(number for number, line in enumerate(self.lines) if text in line)
        return self.screen.buffer[row][self.lines[row].rindex(text)]

    def exit_status(self):
        self.wait(lambda: not self.child.isalive(), "the program to end")
        return self.child.exitstatus

    def close(self):
        self.child.close(force=True)
