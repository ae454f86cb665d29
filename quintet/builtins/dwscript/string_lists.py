"""`TStringList`, for DWScript and Pascal alike."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from operator import attrgetter, indexOf
from typing import Any

from quintet.builtins.common.files import read_text, reason, replace_file
from quintet.builtins.common.sorting import sorted_by
from quintet.builtins.dwscript import arrays, operators, text
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.types import STRING, Typed, array_of
from quintet.builtins.dwscript.values import Instance, PascalError, free

_IGNORE, _ACCEPT, _ERROR = range(3)


class Strings(Instance):
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.objects: list[Any] = []
        self.is_sorted = self.minds_case = self.is_strict = self.owns_objects = False
        self.duplicates, self.uses_locale = _IGNORE, True
        self.delimiter, self.quote, self.separator, self.line_break = ",", '"', "=", "\n"

    def __iter__(self) -> Iterator[str]:
        return iter(self.lines)

    def contents(self) -> Typed:
        return Typed(self.lines, array_of(STRING))

    def destroy(self) -> "Strings":
        self.clear()
        return self

    def folded(self, line: str) -> str:
        return line if self.minds_case else line.upper()

    def checked(self, index: int, spare: int = 0) -> int:
        if not 0 <= index < len(self.lines) + spare:
            raise PascalError("EStringListError", f"List index ({index}) out of bounds")
        return index

    def _check_unsorted(self) -> None:
        if self.is_sorted:
            raise PascalError("EStringListError", "Operation not allowed on sorted list")

    def get(self, index: int) -> str:
        lines = self.lines
        return lines[index if index >= 0 and index < len(lines) else self.checked(index)]

    def put(self, index: int, line: str) -> None:
        self._check_unsorted()
        self.lines[self.checked(index)] = line

    def insert(self, index: int, line: str, instance: object = None) -> None:
        self._check_unsorted()
        self.lines.insert(self.checked(index, 1), line)
        self.objects.insert(index, instance)

    def place_of(self, line: str) -> tuple[int, bool]:
        """Where it is or belongs in a sorted list, and whether it is there."""
        wanted = self.folded(line)
        index = bisect_left(self.lines, wanted, key=None if self.minds_case else str.upper)
        return index, index < len(self.lines) and self.folded(self.lines[index]) == wanted

    def add(self, line: str, instance: object = None) -> int:
        if not self.is_sorted:
            self.lines.append(line)
            self.objects.append(instance)
            return len(self.lines) - 1
        index, is_there = self.place_of(line)
        if is_there and self.duplicates == _ERROR:
            raise PascalError("EStringListError", "String list does not allow duplicates")
        if not is_there or self.duplicates == _ACCEPT:
            self.lines.insert(index, line)
            self.objects.insert(index, instance)
        return index

    def add_all(self, more: "Strings | list[str]") -> None:
        objects = more.objects if isinstance(more, Strings) else [None] * len(more)
        for line, instance in list(zip(more, objects, strict=True)):
            self.add(line, instance)

    @staticmethod
    def add_read(read: Callable[["Strings", str], None], own: "Strings", whole: str) -> None:
        more = Strings()
        read(more, whole)
        own.add_all(more)

    def replace_all(self, lines: "Strings | list[str]") -> None:
        if lines is not self:
            self.clear()
            self.add_all(lines)

    def delete(self, index: int) -> None:
        del self.lines[self.checked(index)]
        self._release(self.objects.pop(index))

    def clear(self) -> None:
        objects, self.lines, self.objects = self.objects, [], []
        for instance in objects:
            self._release(instance)

    def _release(self, instance: Any) -> None:
        if self.owns_objects:
            free(instance)

    def index_of(self, line: str) -> int:
        if self.is_sorted:
            index, is_there = self.place_of(line)
            return index if is_there else -1
        try:
            return indexOf(self.lines if self.minds_case else map(str.upper, self.lines), self.folded(line))
        except ValueError:
            return -1

    def find(self, line: str, holder: Any, key: object) -> bool:
        holder[key], is_there = self.place_of(line)
        return is_there

    def remove(self, line: str) -> int:
        if (index := self.index_of(line)) >= 0:
            self.delete(index)
        return index

    def rearrange(self, change: Callable[..., object], *indexes: int) -> None:
        for items in (self.lines, self.objects):
            change(items, *map(self.checked, indexes))

    def sort(self, compare: Callable[["Strings", int, int], int] | None = None) -> None:
        order = list(range(len(self.lines)))
        order = (
            sorted_by(order, partial(compare, self))
            if compare
            else sorted(order, key=list(map(self.folded, self.lines)).__getitem__)
        )
        self.lines, self.objects = [self.lines[n] for n in order], [self.objects[n] for n in order]

    def keep_sorted(self, is_sorted: bool) -> None:
        if is_sorted:
            self.sort()
        self.is_sorted = is_sorted

    def text(self) -> str:
        return arrays.join([*self.lines, ""], self.line_break)

    def set_text(self, text: str) -> None:
        lines = re.split(r"\r\n?|\n", text) if self.line_break == "\n" else text.split(self.line_break or None)
        self.replace_all(lines if lines and lines[-1] else lines[:-1])

    def delimited(self, delimiter: str, quote: str, is_strict: bool = False) -> str:
        def field(line: str) -> str:
            is_plain = not any(c in (delimiter, quote) or (c <= " " and not is_strict) for c in line)
            return line if is_plain else text.quoted(line, quote)

        return 2 * quote if self.lines == [""] else delimiter.join(map(field, self.lines))

    def set_delimited(self, delimiter: str, quote: str, whole: str, is_strict: bool = False) -> None:
        mark, q = re.escape(delimiter), re.escape(quote)
        blank = "" if is_strict else r"\x00-\x20"
        skip = f"[{blank}]*" if blank else ""
        pattern = re.compile(f"{skip}(?:{q}((?:[^{q}]|{q}{q})*){q}?|([^{mark}{blank}]*)){skip}({mark}?)")
        fields, position, goes_on = [], 0, bool(whole if is_strict else whole.strip(text.BLANKS))
        while goes_on and (match := pattern.match(whole, position)):
            fields.append(match[2] if match[1] is None else match[1].replace(2 * quote, quote))
            position, goes_on = match.end(), bool(match[3]) or match.end() < len(whole)
        self.replace_all(fields)

    def pair_at(self, index: int) -> tuple[str, str]:
        name, separator, value = self.lines[self.checked(index)].partition(self.separator)
        return (name, value) if separator else ("", name)

    def index_of_name(self, name: str) -> int:
        start = self.folded(name + self.separator)
        return next((index for index, line in enumerate(self.lines) if self.folded(line).startswith(start)), -1)

    def value(self, name: str) -> str:
        return self.pair_at(index)[1] if (index := self.index_of_name(name)) >= 0 else ""

    def set_value(self, name: str, value: str) -> None:
        if (index := self.index_of_name(name)) < 0:
            self.add(name + self.separator + value)
        else:
            self.put(index, name + self.separator + value)


def formatted(template: str, values: list[object]) -> str:
    from quintet.builtins.dwscript.pascal.number_formats import format_values

    return format_values(template, values)


def _as_stream(instance: Any) -> Any:
    """A signature that named `TStream` would load it for every list."""
    if not hasattr(instance, "read_text"):
        raise PascalError("EInvalidCast", "expected a stream")
    return instance


class StringList(Strings):
    """`TStringList`"""


strings = Class("TStrings", Strings, setup="var s := TStringList.Create; s.Add('b=2'); s.Add('a');")
strings.element, strings.default, strings.operators = (
    "String",
    "Strings",
    {"+=": "Add", "-=": "Remove", "in": "Contains"},
)
string_list = Class("TStringList", StringList, parent="TStrings", setup=strings.setup)
options = Members("For string lists")
options.enumeration("TDuplicates", "dupIgnore dupAccept dupError", "What a sorted list does with a string that it has.")
TOPICS = (strings, string_list, options)

strings.property(
    ("Strings(index: Integer) -> String", "A string, also as `list[index]`.", "s[1]", "'a'"),
    Strings.get,
    Strings.put,
)
strings.property(
    ("Objects(index: Integer) -> TObject", "The object that goes with a string.", "s.Objects[0]", "nil"),
    lambda own, index: own.objects[own.checked(index)],
    lambda own, index, instance: own.objects.__setitem__(own.checked(index), instance),
)
strings.property(
    ("Text() -> String", "All the strings, as lines.", "s.Text", "'b=2'#10'a'#10"), Strings.text, Strings.set_text
)
strings.property(
    (
        "CommaText() -> String",
        "All of them with commas between, quoted where that is needed.",
        "s.CommaText := 'x,\"y z\"'; s[1]",
        "'y z'",
    ),
    lambda own: own.delimited(",", '"'),
    lambda own, whole: own.set_delimited(",", '"', whole),
)
strings.property(
    (
        "DelimitedText() -> String",
        "The same with `Delimiter` and `QuoteChar`.",
        "s.Delimiter := ';'; s.DelimitedText",
        "'b=2;a'",
    ),
    lambda own: own.delimited(own.delimiter, own.quote, own.is_strict),
    lambda own, whole: own.set_delimited(own.delimiter, own.quote, whole, own.is_strict),
)
strings.property(
    ("Names(index: Integer) -> String", "What comes before the `=` in a string.", "s.Names[0]", "'b'"),
    lambda own, index: own.pair_at(index)[0],
    None,
)
strings.property(
    ("ValueFromIndex(index: Integer) -> String", "What comes after it.", "s.ValueFromIndex[0]", "'2'"),
    lambda own, index: own.pair_at(index)[1],
    lambda own, index, value: own.put(index, own.pair_at(index)[0] + own.separator + value),
)
strings.property(
    ("Values(name: String) -> String", "The value that goes with a name.", "s.Values['c'] := '3'; s[2]", "'c=3'"),
    Strings.value,
    Strings.set_value,
)
strings.property(
    ("Capacity() -> LongInt", "Is the count, and may be set with no effect.", "s.Capacity", "2"),
    lambda own: len(own.lines),
    lambda own, count: None,
)
strings.attribute(("Delimiter() -> Char", "For `DelimitedText`.", "s.Delimiter", "','"), "delimiter")
strings.attribute(("QuoteChar() -> Char", "For `DelimitedText`.", "s.QuoteChar", "'\"'"), "quote")
strings.attribute(
    (
        "StrictDelimiter() -> Boolean",
        "Whether blanks are part of a field, and do not end it.",
        "s.StrictDelimiter",
        "False",
    ),
    "is_strict",
)
strings.attribute(
    ("NameValueSeparator() -> Char", "For `Names` and `Values`.", "s.NameValueSeparator", "'='"), "separator"
)
strings.attribute(("LineBreak() -> String", "For `Text`.", "s.LineBreak := '|'; s.Text", "'b=2|a|'"), "line_break")
strings("Count() -> LongInt", "The number of strings.", "s.Count", "2")(lambda own: len(own.lines))
strings("Add(s: String) -> LongInt", "Adds a string, and gives its index.", "s.Add('c')", "2", aliases=("Append",))(
    Strings.add
)
strings(
    "Add(template: String, values: array of const) -> LongInt",
    "Adds what Pascal's `Format` gives.",
    "s.Add('%d', [1])",
    "2",
)(lambda own, template, values: own.add(formatted(template, values)))
strings("AddObject(s: String, instance: TObject) -> LongInt", "The same, with an object.", "s.AddObject('c', s)", "2")(
    Strings.add
)
strings("AddPair(name: String, value: String)", "Adds `name=value`.", "s.AddPair('c', '3'); s[2]", "'c=3'")(
    lambda own, name, value: own.add(name + own.separator + value)
)
strings("AddStrings(more: TStrings)", "Adds another list's strings.", "s.AddStrings(s); s.Count", "4")(Strings.add_all)
strings("AddStrings(const more: array of String)", "Adds an array's.", "s.AddStrings(['x']); s.Count", "3")(
    Strings.add_all
)
strings("AddText(lines: String)", "Adds the lines of a text.", "s.AddText('x'#10'y'); s.Count", "4")(
    partial(Strings.add_read, Strings.set_text)
)
strings(
    "AddCommaText(fields: String)", "Adds fields as `CommaText` reads them.", "s.AddCommaText('x,y'); s.Count", "4"
)(partial(Strings.add_read, lambda own, whole: own.set_delimited(",", '"', whole)))
strings("Equals(other: TStrings) -> Boolean", "Whether they have the same strings.", "s.Equals(s)", "True")(
    lambda own, other: own.lines == other.lines
)
strings(
    "LoadFromStream(stream: TObject)",
    "Reads the rest of a stream as lines.",
    "s.LoadFromStream(TStringStream.Create('x')); s.Text",
    "'x'#10",
)(lambda own, stream: own.set_text(_as_stream(stream).read_text()))
strings(
    "SaveToStream(stream: TObject)",
    "Writes the lines to a stream.",
    "var m := TMemoryStream.Create; s.SaveToStream(m); m.Size",
    "6",
)(lambda own, stream: _as_stream(stream).write_text(own.text()))
strings("Assign(other: TStrings)", "Takes over another list's strings.", "s.Assign(TStringList.Create); s.Count", "0")(
    Strings.replace_all
)
strings("Insert(index: Integer, s: String)", "Puts a string before an index.", "s.Insert(0, 'x'); s[0]", "'x'")(
    Strings.insert
)
strings(
    "InsertObject(index: Integer, s: String, instance: TObject)",
    "The same, with an object.",
    "s.InsertObject(0, 'x', nil); s[0]",
    "'x'",
)(Strings.insert)
strings("Delete(index: Integer)", "Removes the string at an index.", "s.Delete(0); s[0]", "'a'")(Strings.delete)
strings("Remove(s: String) -> LongInt", "Removes a string; gives its index, or -1.", "s.Remove('a')", "1")(
    Strings.remove
)
strings("Clear()", "Removes every string.", "s.Clear; s.Count", "0")(Strings.clear)
strings("IndexOf(s: String) -> LongInt", "The index of a string, or -1.", "s.IndexOf('A')", "1")(Strings.index_of)
strings("IndexOfName(name: String) -> LongInt", "The index of a name, or -1.", "s.IndexOfName('b')", "0")(
    Strings.index_of_name
)
strings("IndexOfObject(instance: TObject) -> LongInt", "The index of an object, or -1.", "s.IndexOfObject(s)", "-1")(
    lambda own, instance: arrays.index_of(own.objects, instance)
)
strings("Contains(s: String) -> Boolean", "Whether a string is there, as `in` tells.", "'a' in s", "True")(
    lambda own, line: own.index_of(line) >= 0
)
strings("Exchange(first: Integer, second: Integer)", "Exchanges two strings.", "s.Exchange(0, 1); s[0]", "'a'")(
    lambda own, *indexes: own.rearrange(arrays.swap, *indexes)
)
strings("Move(from: Integer, to: Integer)", "Moves a string to another index.", "s.Move(1, 0); s[0]", "'a'")(
    lambda own, *indexes: own.rearrange(arrays.move, *indexes)
)
strings("ToStringArray() -> array of String", "A new array of the strings.", "s.ToStringArray", "['b=2', 'a']")(list)
strings("BeginUpdate()", "Is accepted, and has nothing to do.", "s.BeginUpdate", "", aliases=("EndUpdate",))(
    lambda own: None
)


@strings(
    "LoadFromFile(name: String)",
    "Reads a text file.",
    "s.SaveToFile('list.txt'); s.Clear; s.LoadFromFile('list.txt'); s[1]",
    "'a'",
    effect="files",
)
def load(own: Strings, name: str) -> None:
    try:
        own.set_text(read_text(name).text)
    except OSError as error:
        raise PascalError("EFOpenError", f'Unable to open file "{name}": {reason(error).capitalize()}') from None


@strings(
    "SaveToFile(name: String)",
    "Writes a text file.",
    "s.SaveToFile('list.txt'); FileSize('list.txt')",
    "6",
    effect="files",
)
def save(own: Strings, name: str) -> None:
    try:
        replace_file(name, own.text().encode(errors="replace"))
    except OSError as error:
        raise PascalError("EFCreateError", f'Unable to create file "{name}": {reason(error).capitalize()}') from None


string_list.property(
    ("Sorted() -> Boolean", "Whether the strings are kept in order.", "s.Sorted := True; s.Add('A1')", "1"),
    attrgetter("is_sorted"),
    Strings.keep_sorted,
)
string_list.attribute(
    (
        "CaseSensitive() -> Boolean",
        "Whether searching and sorting mind case.",
        "s.CaseSensitive := True; s.IndexOf('A')",
        "-1",
    ),
    "minds_case",
)
string_list.attribute(
    ("Duplicates() -> TDuplicates", "What a sorted list does with a string that it has.", "s.Duplicates", "dupIgnore"),
    "duplicates",
)
string_list.attribute(
    ("OwnsObjects() -> Boolean", "Whether an object is freed with its string.", "s.OwnsObjects", "False"),
    "owns_objects",
)
string_list.attribute(
    ("UseLocale() -> Boolean", "May be set; there is one order.", "s.UseLocale", "True"), "uses_locale"
)
string_list("Sort()", "Puts the strings in order.", "s.Sort; s[0]", "'a'")(Strings.sort)
string_list(
    "CustomSort(compare: TCompareAt)",
    "Sorts by a function of the list and two indexes.",
    "s.CustomSort(lambda (list, i, j) => list[i].Length - list[j].Length); s[0]",
    "'a'",
)(Strings.sort)
string_list(
    "Find(s: String, var index: Integer) -> Boolean",
    "Finds a string, or its place, in a sorted list.",
    "s.Sort; var i := 0; s.Find('aa', i); i",
    "1",
)(Strings.find)


@options(
    "ExtractStrings(separators: set of Char, blanks: set of Char, s: String, list: TStrings) -> Integer",
    "Adds the parts of a string that are not empty to a list, and counts them.",
    "ExtractStrings([','], [' '], 'a, b,,c', TStringList.Create)",
    "3",
)
def extract(separators: int, blanks: int, whole: str, own: Strings) -> int:
    marks, skipped = ("".join(map(chr, operators.set_elements(bits, 0))) for bits in (separators, blanks))
    parts = [part.lstrip(skipped) for part in re.split(f"[{re.escape(marks)}\r\n]", whole)]
    own.add_all(found := [part for part in parts if part])
    return len(found)
