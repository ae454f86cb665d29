"""The command line's options."""

from quintet import __version__
from quintet.interpreter.frame.languages import LANGUAGES
from quintet.records import Record


class Options(Record):
    words: list[str]  # the program and its arguments
    command: str | None = None
    language: str | None = None
    print: bool = False
    interactive: bool = False
    theme: str | None = None
    sandbox: bool = False
    install_kernel: bool = False


def parse_options(arguments: list[str]) -> Options:
    """Raises SystemExit after printing help, the version or a complaint."""
    if not arguments or not arguments[0].startswith("-"):
        return Options(arguments)  # loading argparse would add a tenth to a short script's time
    import argparse

    parser = argparse.ArgumentParser(
        prog="quintet",
        usage="quintet [options] [FILE | - | -c CODE] [ARG ...]",
        description="Run a program, or with none start the REPL.",
        # A fixed width spares every start the import that measures the terminal.
        formatter_class=lambda prog: argparse.HelpFormatter(prog, width=100, max_help_position=30),
    )
    add = parser.add_argument
    add(
        "words",
        nargs=argparse.REMAINDER,
        metavar="FILE ARG ...",
        help="the program (- for standard input) and its arguments",
    )
    add("-c", dest="command", metavar="CODE", help="run CODE instead of a file")
    add("-l", "--language", metavar="LANG", help=" | ".join(language.name for language in LANGUAGES))
    add("-p", "--print", action="store_true", help="also print the last statement's value")
    add("-i", "--interactive", action="store_true", help="start the REPL afterwards")
    add("--theme", metavar="NAME", help="colours for the REPL and for errors")
    add("--sandbox", action="store_true", help="refuse access to files, processes, the environment and the network")
    add("--install-kernel", action="store_true", help="register the Jupyter kernel for the current user")
    # These were short for --interactive before another option started the same way.
    add("--i", "--in", dest="interactive", action="store_true", help=argparse.SUPPRESS)
    add("--version", action="version", version=f"quintet {__version__}")
    return parser.parse_args(arguments, Options([]))
