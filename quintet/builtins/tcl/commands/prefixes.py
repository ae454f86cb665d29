"""`tcl::prefix`."""

import os

from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.declaring import UNLIMITED, Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import ERROR, TclError
from quintet.builtins.tcl.runtime.values import Value, alternatives, as_list, choose, text, texts

PREFIX = Commands("Strings", prefix="tcl::prefix ", summary="Matches abbreviations against a table of words.")
_MATCH = "match ?options? table string"


@PREFIX.command("all table string", "The words that start with a string.", "tcl::prefix all {ant asp bee} a", "ant asp")
def all_(table: Value, start: Value) -> list[str]:
    return [word for word in texts(as_list(table)) if word.startswith(text(start))]


@PREFIX.command(
    "longest table string", "The longest start that those words share.", "tcl::prefix longest {apple apply} a", "appl"
)
def longest(table: Value, start: Value) -> str:
    return os.path.commonprefix(all_(table, start))  # noqa: RUF071 (these are words, not paths)


@PREFIX.command(
    _MATCH,
    "The one word that a string abbreviates.",
    "tcl::prefix match {ant bee} b",
    "bee",
    needs="anything",
    counts=(2, UNLIMITED),
    options=("-error", "-exact", "-message"),
)
def match(interp: Interp, *words: Value) -> Value:
    table, word, given, remaining = texts(as_list(words[-2])), text(words[-1]), {}, iter(words[:-2])
    for spelled in remaining:
        option = choose(spelled, ("-error", "-exact", "-message"))
        if (value := "" if option == "-exact" else next(remaining, None)) is None:
            raise TclError(f"missing value for {option}", "TCL OPERATION NOARG")
        given[option] = value
    what = text(given.get("-message", "option"))
    try:
        if "-exact" in given and word not in table:
            raise TclError(f'bad {what} "{word}": must be {alternatives(table)}')
        return choose(word, table, what)
    except TclError as error:
        if "-error" not in given:
            raise
        options = as_list(given["-error"])
        return outcomes.return_with(interp, ["-code", ERROR, "-level", 0, *options, error.message]) if options else ""
