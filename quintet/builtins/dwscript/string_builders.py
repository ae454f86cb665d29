"""`TStringBuilder`, for DWScript and Pascal alike."""

from collections.abc import Callable

from quintet.builtins.dwscript import arrays, text
from quintet.builtins.dwscript.conversions import to_text
from quintet.builtins.dwscript.library_classes import Class
from quintet.builtins.dwscript.string_lists import formatted
from quintet.builtins.dwscript.types import STRING, Typed
from quintet.builtins.dwscript.values import Instance
from quintet.limits import check_size


class Builder(Instance):
    def __init__(self) -> None:
        self.pieces: list[str] = []

    def to_string(self) -> str:
        check_size(sum(map(len, self.pieces)), "the string")
        self.pieces = ["".join(self.pieces)]
        return self.pieces[0]

    def contents(self) -> Typed:
        return Typed(self.to_string(), STRING)

    def append(self, value: object) -> "Builder":
        self.pieces.append(value if type(value) is str else to_text(value))
        return self

    def change(self, function: Callable[[str], str]) -> "Builder":
        self.pieces = [function(self.to_string())]
        return self


builder = Class("TStringBuilder", Builder, setup="var b := TStringBuilder.Create('ab');")
TOPICS = (builder,)

builder(
    "Create(start?: Variant)",
    "Makes one, empty or with some text; a number is a capacity.",
    "TStringBuilder.Create.Length",
    "0",
)(lambda own, start="": own.append(start) if isinstance(start, str) else own)
builder("Append(value: Variant) -> Self", "Adds a value's text.", "b.Append(1).Append('c').ToString", "'ab1c'")(
    Builder.append
)
builder(
    "Append(c: String, count: Integer) -> Self",
    "Adds a character several times.",
    "b.Append('-', 2).ToString",
    "'ab--'",
)(lambda own, c, count: own.append(text.repeat(c, count)))
builder(
    "AppendFormat(template: String, values: array of const) -> Self",
    "Adds what Pascal's `Format` gives.",
    "b.AppendFormat('%d', [1]).ToString",
    "'ab1'",
)(lambda own, template, values: own.append(formatted(template, values)))
builder("AppendLine(s?: String) -> Self", "Adds text and a line end.", "b.AppendLine('c').Length", "4")(
    lambda own, line="": own.append(line + "\n")
)
builder(
    "Insert(index: Integer, value: Variant) -> Self",
    "Puts text before an index, counted from 0.",
    "b.Insert(1, '-').ToString",
    "'a-b'",
)(
    lambda own, index, value: own.change(
        lambda s: s[: arrays.checked_index(index, len(s) + 1)] + to_text(value) + s[index:]
    )
)
builder("Remove(index: Integer, count: Integer) -> Self", "Removes characters.", "b.Remove(0, 1).ToString", "'b'")(
    lambda own, index, count: own.change(
        lambda s: s[: arrays.checked_index(index, len(s) + 1)] + s[index + max(count, 0) :]
    )
)
builder("Replace(old: String, new: String) -> Self", "Replaces every match.", "b.Replace('a', 'x').ToString", "'xb'")(
    lambda own, old, new: own.change(lambda s: text.replace(s, old, new))
)
builder("Clear()", "Removes all the text.", "b.Clear; b.Length", "0")(lambda own: own.pieces.clear())
builder.property(
    ("Length() -> LongInt", "The number of characters.", "b.Length := 1; b.ToString", "'a'"),
    lambda own: len(own.to_string()),
    lambda own, length: own.change(lambda s: text.resized(s, length)),
)
builder.property(
    ("Chars(index: Integer) -> Char", "A character, also as `builder[index]`.", "b[1]", "'b'"),
    lambda own, index: own.to_string()[arrays.checked_index(index, len(own.to_string()))],
    lambda own, index, c: own.change(lambda s: text.with_character(s, index + 1, c)),
)
builder.default, builder.operators = "Chars", {"+=": "Append"}
