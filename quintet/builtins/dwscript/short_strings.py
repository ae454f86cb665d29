"""A ShortString has room for 255 characters whatever its length, and old programs fill that room before they set it."""

from quintet.builtins.dwscript import text

_ROOM = 255


class _WithSpare(str):
    """A string with the characters that lie past its end. Any new string that is made from it has none."""

    spare = ""


def _whole(string: str) -> str:
    return string + string.spare if type(string) is _WithSpare else string


def _cut(whole: str, length: int) -> str:
    if not (spare := whole[length:].rstrip("\0")):
        return whole[:length].ljust(length, "\0")
    string = _WithSpare(whole[:length])
    string.spare = spare
    return string


def beyond_characters(string: str, index: int) -> str:
    if not len(string) < index <= _ROOM:
        return text.beyond_characters(string, index)
    return _whole(string)[index - 1 : index] or "\0"


def with_character(string: str, index: int, character: str) -> str:
    """Character 0 is the length."""
    if index == 0:
        return _cut(_whole(string), ord(character))
    whole = _whole(string).ljust(min(index, _ROOM), "\0")
    return _cut(text.with_character(whole, index, character), len(string))


def resized(string: str, length: int) -> str:
    return text.resized(_whole(string), length)


def characters(string: str) -> list[str]:
    return list(_whole(string).ljust(_ROOM, "\0"))


def from_characters(items: list[str], old: str) -> str:
    return _cut("".join(items), len(old))
