"""Reads what it can from a command's words before it runs: literals, options and the names of variables."""

from collections.abc import Sequence

from quintet.builtins.tcl.runtime.declaring import Declaration
from quintet.builtins.tcl.runtime.variables import split_name
from quintet.interpreter.tcl.compiler.findings import Survey
from quintet.interpreter.tcl.syntax import Expanded, Joined, Literal, Word

_WITH_VALUES = ("-start", "-index", "-stride")


class Unsuitable(Exception):
    """The words are not in a form that has code of its own. Raised before anything is generated."""


def require(condition: object) -> None:
    if not condition:
        raise Unsuitable


def literal(word: Word) -> Literal:
    if not isinstance(word, Literal):
        raise Unsuitable
    return word


def spelling(word: Word) -> str | None:
    return word.text if isinstance(word, Literal) else None


def element_name(word: Word) -> tuple[str, list[Word]]:
    """The array and the parts of the key in a word such as `a($i,$j)`."""
    if not (isinstance(word, Joined) and word.parts):
        raise Unsuitable
    first, last = literal(word.parts[0]).text, literal(word.parts[-1]).text
    require("(" in first and last.endswith(")"))
    array, _, start = first.partition("(")
    parts = [Literal(start), *word.parts[1:-1], Literal(last[:-1])]
    return array, [part for part in parts if spelling(part) != ""]


def note_named(survey: Survey, word: Word) -> None:
    """Something will look the word up as a variable of the frame."""
    try:
        name = split_name(word.text)[0] if isinstance(word, Literal) else element_name(word)[0]
    except Unsuitable:
        name = "::"
    if "::" in name:
        survey.expose()
    else:
        survey.names[name] = None
        survey.named.add(name)


def naming_words(declaration: Declaration, words: Sequence[Word]) -> list[Word]:
    """The words that a builtin may take for the names of variables."""
    assert declaration.names_from
    if declaration.names_from.start and declaration.options:
        words = words[count_options(words) :]
    expansions = [word for word in words if isinstance(word, Expanded)]
    if declaration.names_from.stop == 1 and expansions and expansions[0] is not words[0]:
        expansions = []
    return [*words[declaration.names_from], *expansions]


def count_options(words: Sequence[Word]) -> int:
    """How many of the first words are surely options, or their values."""
    position = 0
    while position < len(words) and (option := spelling(words[position]) or "").startswith("-"):
        if option == "--":
            return position + 1
        has_value = option in _WITH_VALUES and not any(isinstance(word, Expanded) for word in words)
        position += 1 + has_value
    return min(position, len(words))


def may_call(declaration: Declaration, words: Sequence[Word]) -> bool:
    """Whether a builtin with a `-command` option may have been given it."""
    if any(isinstance(word, Expanded) for word in words):
        return True
    operands = declaration.names_from.start if declaration.names_from else 1
    options = [spelling(word) for word in words[:-operands]]
    flags = [option for before, option in zip([None, *options], options, strict=False) if before not in _WITH_VALUES]
    return any(flag is None or (len(flag) > 1 and "-command".startswith(flag)) for flag in flags)
