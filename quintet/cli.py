"""The `quintet` command."""

import codecs
import gc
import io
import os
import sys
from contextlib import suppress

from quintet.builtins.common.files import NotText, decode_text
from quintet.builtins.console.streams import Console, is_terminal
from quintet.builtins.registry.host import Host
from quintet.errors import InternalError, ProgramExit, QuintetError, UsageError
from quintet.interpreter.frame.detection import detect_language
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.languages import DEFAULT_LANGUAGE, Language, find_language, language_of_file
from quintet.interpreter.frame.source import Source, decoded_source, load_source
from quintet.interpreter.frame.transcript import entries_of
from quintet.options import Options, parse_options
from quintet.themes import find_theme

_FAILED, _BAD_USAGE, _INTERRUPTED, _PIPE_CLOSED = 1, 2, 130, 141
OBJECTS_PER_COLLECTION = 100_000


def main() -> int:
    """Do what `sys.argv` says, and return the exit status."""
    _use_utf8()
    # Python's default makes the collector walk a large program's tree, or its data, again and again.
    gc.set_threshold(OBJECTS_PER_COLLECTION)
    try:
        options = parse_options(sys.argv[1:])
    except SystemExit as stop:
        return _BAD_USAGE if stop.code else 0
    console = Console()
    try:
        status = _reporting_errors(options, console)
        console.flush()
    except BrokenPipeError:
        # Python flushes once more on the way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        console.notice(f"quintet: cannot write the output: {error.strerror}")
        return _FAILED
    gc.freeze()  # spares the exit a last collection
    return status


def _reporting_errors(options: Options, console: Console) -> int:
    try:
        return _run(options, console)
    except ProgramExit as stop:
        return stop.status % 256
    except KeyboardInterrupt:
        console.end_line()
        return _INTERRUPTED
    except BrokenPipeError:
        raise
    except Exception as error:
        console.report(error if isinstance(error, QuintetError) else InternalError(error))
        return _BAD_USAGE if isinstance(error, UsageError) else _FAILED


def _run(options: Options, console: Console) -> int:
    if options.theme:
        console.theme = find_theme(options.theme)
    language = find_language(options.language) if options.language else None
    if options.install_kernel:
        from quintet.jupyter.installing import install_kernel

        console.write(f"Registered the Jupyter kernel 'quintet' in {install_kernel(options)}\n")
        return 0
    host = Host(console, sandbox=options.sandbox)
    source = _source(options, host)
    if source and not language:
        language = language_of_file(source.path or "") or _detected(source)
    if source and not options.interactive:
        _run_program(language or DEFAULT_LANGUAGE, host, source, print_value=options.print)
        return 0
    from quintet.repl.loop import Repl

    Repl(host, language, keeps_theme=bool(options.theme)).run(source)
    return 0


def _source(options: Options, host: Host) -> Source | None:
    """The program that the command line names, if any. Its arguments go to `host`."""
    words = options.words[1:] if options.words[:1] == ["--"] else options.words
    if options.command is not None:
        host.arguments += words
        return Source(options.command, "<command>")
    if words and words[0] != "-":
        host.arguments = words
        return load_source(words[0], host)
    if not words and (options.interactive or is_terminal(sys.stdin)):
        return None
    host.arguments += words[1:]
    try:
        return decoded_source(decode_text(_standard_input()), "<stdin>", None, host)
    except NotText as error:
        raise UsageError(f"cannot read standard input: {error}") from None


def _standard_input() -> bytes:
    if hasattr(sys.stdin, "buffer"):
        return sys.stdin.buffer.read()
    return sys.stdin.read().encode() if sys.stdin else b""


def _detected(source: Source) -> Language | None:
    name = detect_language(source.text)
    return find_language(name) if name else None


def _run_program(language: Language, host: Host, source: Source, *, print_value: bool) -> None:
    engine, entries, value = language.engine(host), entries_of(source, language), NO_VALUE
    with host.console.showing_progress():
        for entry in entries:
            if value is not NO_VALUE:
                engine.remember(value)
            value = engine.execute(entry, final=entry is source)
    if print_value and value is not NO_VALUE and (text := engine.guarded(lambda: engine.to_text(value), source)):
        engine.host.console.end_line()
        engine.host.console.write(f"{text}\n")


def _use_utf8() -> None:
    """Programs read and write UTF-8 whatever the locale, and bytes that are not UTF-8 pass through."""
    codecs.register_error("quintet", _bytes_or_replacement)
    for stream, errors in ((sys.stdin, "surrogateescape"), (sys.stdout, "quintet"), (sys.stderr, "quintet")):
        if isinstance(stream, io.TextIOWrapper):
            with suppress(io.UnsupportedOperation):  # standard input that has been read from already
                stream.reconfigure(encoding="utf-8", errors=errors)


def _bytes_or_replacement(error: UnicodeError) -> tuple[bytes, int]:
    assert isinstance(error, UnicodeEncodeError)
    code = ord(error.object[error.start])
    return bytes([code & 0xFF]) if 0xDC80 <= code <= 0xDCFF else "\ufffd".encode(), error.start + 1
