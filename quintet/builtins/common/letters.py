"""String routines. Letter case maps one character to one, as in Go, Pascal, Tcl and .NET but not in Python."""

from quintet.limits import MAX_TEXT, check_size

_ALWAYS_SMALL = 1_000  # replacing within this many characters by as many cannot reach the size limit
_FEW_PARTS = 10  # joining them first and measuring afterwards is quicker, and cannot overshoot the limit by much


def upper(text: str) -> str:
    result = text.upper()
    if len(result) == len(text):
        return result
    return "".join([next((c for c in (letter.upper(), letter.title()) if len(c) == 1), letter) for letter in text])


def lower(text: str) -> str:
    # Python would choose the final form of sigma by its place in the word.
    return text.lower() if text.isascii() else "".join([letter.lower()[0] for letter in text])


def title(text: str) -> str:
    """Every letter in its title case."""
    return "".join([mapped if len(mapped := letter.title()) == 1 else letter for letter in text])


def replace(text: str, old: str, new: str, limit: int = -1) -> str:
    """`str.replace`, refusing to make something absurdly large."""
    if len(text) > _ALWAYS_SMALL or len(new) > _ALWAYS_SMALL:
        times = text.count(old) if limit < 0 else min(limit, text.count(old))
        check_size(len(text) + times * (len(new) - len(old)), "the string")
    return text.replace(old, new, limit)


def join_all(parts: list[str], separator: str) -> str:
    """Raises TypeError, as `str.join` does, unless all the parts are strings."""
    if len(parts) > _FEW_PARTS:
        check_size(sum(map(len, parts)) + len(separator) * len(parts), "the string")
    joined = separator.join(parts)
    if len(joined) > MAX_TEXT:
        check_size(len(joined), "the string")
    return joined


def join_two(left: str, right: str) -> str:
    if len(left) + len(right) > MAX_TEXT:
        check_size(len(left) + len(right), "the string")
    return left + right
