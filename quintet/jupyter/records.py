"""Finds out whether a value is a list of records. Every value is asked, so a huge one must cost little."""

from quintet.builtins.console.pretty import Group, Shape
from quintet.errors import QuintetError
from quintet.interpreter.frame.editor import Editor
from quintet.interpreter.frame.source import Source

_MOST_VALUES = 100_000  # in all, since the records are copied


def records_in(editor: Editor, value: object) -> list[object]:
    """As Python dicts. Empty if the value is anything else, or too large."""

    def rows() -> object:
        return editor.rows_of(value) if _is_worth_copying(editor, value) else None

    try:
        found = editor.engine.guarded(rows, Source(""))
    except QuintetError:  # such as text that spells no list
        return []
    if isinstance(found, list) and all(isinstance(row, dict) and row for row in found):
        return found
    return []


def _is_worth_copying(editor: Editor, value: object) -> bool:
    shape = editor.shape(value)
    if not isinstance(shape, Group):
        return not editor.quotes_text and 1 < _count_words(editor.engine.to_text(value)) <= _MOST_VALUES
    if not shape.size:
        return False
    _, first = next(iter(shape.items))
    return _size(editor, editor.shape(first)) > 0 and _is_modest(editor, value)


def _is_modest(editor: Editor, value: object) -> bool:
    count, waiting = 0, [value]
    while waiting:
        shape = editor.shape(waiting.pop())
        count += _size(editor, shape)
        if count > _MOST_VALUES:  # as it will be for a value that holds itself
            return False
        if isinstance(shape, Group):
            waiting += (item for _, item in shape.items)
    return True


def _size(editor: Editor, shape: Shape) -> int:
    """About how many elements a value has. In a language that does not quote its text, any text may spell a list."""
    if isinstance(shape, Group):
        return shape.size
    words = 1 if editor.quotes_text else _count_words(shape.text)
    return words if words > 1 else 0


def _count_words(text: str) -> int:
    return 1 + text.count(" ") + text.count("\n")
