"""Making and taking apart lists."""

import math
import re
from collections.abc import Sequence

from quintet.builtins.tcl.runtime import changes, values
from quintet.builtins.tcl.runtime.declaring import FIRST, UNLIMITED, Commands
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import (
    Forms,
    Number,
    Value,
    are_integers,
    are_texts,
    as_list,
    index,
    integer,
    list_text,
    maybe_number,
    span,
    text,
    texts,
)
from quintet.limits import MAX_ITEMS, MAX_TEXT, check_size

LISTS = Commands("Lists")
command = LISTS.command
_DIGIT_VALUES = bytes.maketrans(b"0123456789", bytes(range(10)))
_MOST_DIGITS = 4000  # beyond which one number might be slow to convert
_LSEQ = "lseq n ??op? n ??by? n??"


@command("list ?arg ...?", "A list of the arguments.", "list a {b c} {}", "a {b c} {}", gives="list")
def list_(*items: Value) -> list[Value]:
    return list(items)


@command("llength list", "The number of elements.", "llength {a {b c}}", "2", gives="int", concept="length")
def llength(items: Value) -> int:
    return len(as_list(items))


@command("lindex list ?index ...?", "An element; more indices go into nested lists.", "lindex {a {b c}} end 0", "b")
def lindex(value: Value, *indices: Value) -> Value:
    for step in changes.index_path(indices) if len(indices) == 1 else indices:
        items = value if value.__class__ is list else as_list(value)
        position = step if step.__class__ is int else index(step, len(items) - 1)
        value = items[position] if 0 <= position < len(items) else ""
    return value


@command(
    "lrange list first last", "The elements from one index to another.", "lrange {a b c d} 1 2", "b c", gives="list"
)
def lrange(value: Value, first: Value, last: Value) -> list[Value]:
    items = as_list(value)
    start, stop = span(first, last, len(items))
    return items[start:stop]


@command(
    "lappend varName ?value ...?",
    "Adds elements to the list in a variable.",
    "lappend l a {b c}",
    "a {b c}",
    names=FIRST,
    concept="append",
)
def lappend(interp: Interp, name: Value, *added: Value) -> Value:
    if not added and (old := interp.peek(name)) is not None:
        as_list(old)
        return old
    return interp.update(name, changes.lappend, *added)


@command(
    "lset listVar ?index? ?index ...? value",
    "Changes an element of the list in a variable.",
    "set l {a {b c}}; lset l 1 0 x",
    "a {x c}",
    names=FIRST,
)
def lset(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.lset, *arguments)


@command(
    "linsert list index ?element ...?", "A list with elements inserted.", "linsert {a c} 1 b", "a b c", gives="list"
)
def linsert(value: Value, where: Value, *added: Value) -> list[Value]:
    items = (value if value.__class__ is list else as_list(value)).copy()
    position = where if where.__class__ is int else index(where, len(items))
    position = position if position > 0 else 0
    items[position:position] = added
    return items


@command(
    "lreplace list first last ?element ...?",
    "A list with a range replaced or removed.",
    "lreplace {a b c} 1 1 x y",
    "a x y c",
    gives="list",
)
def lreplace(value: Value, first: Value, last: Value, *added: Value) -> list[Value]:
    items = (value if value.__class__ is list else as_list(value)).copy()
    if first.__class__ is int and last.__class__ is int and 0 <= first <= last:
        start, stop = first, last + 1
    elif first == last == "end" and items:
        start, stop = -1, len(items)
    else:
        start, stop = span(first, last, len(items))
    items[start:stop] = added
    return items


@command(
    "ledit listVar first last ?element ...?",
    "Replaces a range of the list in a variable.",
    "set l {a b c}; ledit l 0 1 x",
    "x c",
    names=FIRST,
)
def ledit(interp: Interp, name: Value, *arguments: Value) -> Value:
    return interp.update(name, changes.edit, *arguments)


@command(
    "lpop listvar ?index ...?",
    "Removes an element, by default the last, from the list in a variable and gives it.",
    "set l {a b c}; lpop l",
    "c",
    names=FIRST,
)
def lpop(interp: Interp, name: Value, *indices: Value) -> Value:
    taken: list[Value] = []
    interp.update(name, changes.pop, taken, *(indices or ("end",)))
    return taken[0]


@command("lremove list ?index ...?", "A list without some elements.", "lremove {a b c} 0 end", "b", gives="list")
def lremove(value: Value, *indices: Value) -> list[Value]:
    items = as_list(value)
    removed = {index(where, len(items) - 1) for where in indices}
    return [item for position, item in enumerate(items) if position not in removed]


@command(
    "lassign list ?varName ...?",
    "Puts elements into variables, and gives those left over.",
    "lassign {1 2 3} a b",
    "3",
    names=slice(1, None),
)
def lassign(interp: Interp, value: Value, *names: Value) -> list[Value]:
    items = as_list(value)
    for position, name in enumerate(names):
        interp.set(name, items[position] if position < len(items) else "")
    return items[len(names) :]


@command("lrepeat count ?value ...?", "A list of values repeated.", "lrepeat 2 a b", "a b a b", gives="list")
def lrepeat(count: Value, *items: Value) -> list[Value]:
    times = integer(count)
    if times < 0:
        raise TclError(f'bad count "{times}": must be integer >= 0', "TCL OPERATION LREPEAT NEGARG")
    check_size(times * len(items), "the list", MAX_ITEMS)
    return list(items) * times if items else []


@command("lreverse list", "The elements backwards.", "lreverse {a b c}", "c b a", gives="list", concept="reverse")
def lreverse(value: Value) -> list[Value]:
    return as_list(value)[::-1]


@command(
    _LSEQ,
    "A list of numbers: a count of them, or from one to another.",
    "lseq 1 to 9 by 2",
    "1 3 5 7 9",
    gives="list",
    counts=(1, 5),
    options=("to", "..", "count", "by"),
    concept="range",
)
def lseq(*words: Value) -> list[Value]:
    shape = "".join("n" if maybe_number(word) is not None else f"<{text(word)}>" for word in words)
    if not re.fullmatch("n(?:(?:<to>|<\\.\\.>|<count>)?n)?(?:(?:<by>)?n)?", shape):
        strange = [word for word in re.findall("<(.*?)>", shape) if word not in ("to", "..", "count", "by")]
        raise values.expected("number", strange[0]) if strange else wrong_args(_LSEQ)
    numbers: list[Number] = [found for word in words if (found := maybe_number(word)) is not None]
    if not all(isinstance(number, int) or math.isfinite(number) for number in numbers):
        raise TclError("max length of a Tcl list exceeded")
    if shape in ("n", "n<by>n"):
        start, count, step = 0, int(numbers[0]), numbers[1] if numbers[1:] else 1
    elif "<count>" in shape:
        start, count, step = numbers[0], int(numbers[1]), numbers[2] if numbers[2:] else 1  # type: ignore[assignment]
    else:
        direction = 1 if numbers[0] <= numbers[1] else -1
        return _between(numbers[0], numbers[1], numbers[2] if numbers[2:] else direction)
    return _sequence(start, count, step, numbers)


def _between(start: Number, stop: Number, step: Number) -> list[Value]:
    exact = all(isinstance(number, int) for number in (start, stop, step))
    if not step:
        return []
    count = (stop - start) // step + 1 if exact else math.floor((stop - start) / step + 1e-9) + 1
    return _sequence(start, int(count), step, [start, stop, step])


def _sequence(start: Number, count: int, step: Number, given: list[Number]) -> list[Value]:
    check_size(count, "the list", MAX_ITEMS)
    if all(isinstance(number, int) for number in given):
        return list(range(int(start), int(start + count * step), int(step))) if step else [start] * count
    from decimal import Decimal

    places = max(-int(Decimal(repr(number)).as_tuple().exponent) for number in given)
    return [round(float(start + position * step), places) for position in range(count)]


@command("concat ?arg ...?", "Joins lists into one.", "concat {a b} {c {d e}}", "a b c {d e}", counts=(0, UNLIMITED))
def concat(*parts: Value) -> Value:
    if Forms.are_hidden and (joined := values.concat_as_list(parts)):
        return joined
    size = 0
    for part in parts:
        if part.__class__ is list or part.__class__ is str:
            size += len(part)
    if size > MAX_ITEMS:
        check_size(sum(len(as_list(part)) for part in parts), "the list", MAX_ITEMS)
    return values.concat(parts)


@command(
    "join list ?joinString?",
    "The elements as text with a separator.",
    "join {a b c} {, }",
    "a, b, c",
    gives="str",
    concept="join",
)
def join(value: Value, separator: Value = " ") -> str:
    items, between = value if value.__class__ is list else as_list(value), text(separator)
    if are_texts(items):
        words = items
    elif are_integers(items):
        words = [f"{item}" for item in items]
    else:
        words = texts(items)
    if len(words) > 64 and (size := sum(map(len, words)) + len(words) * len(between)) > MAX_TEXT:
        check_size(size, "the string")
    return between.join(words)


@command(
    "split string ?splitChars?",
    "Splits text at each of some characters, or with {} into characters.",
    "split a,b,,c ,",
    "a b {} c",
    gives="list",
    concept="split",
)
def split(value: Value, characters: Value = " \t\n\r") -> Sequence[Value]:
    subject, separators = text(value), text(characters)
    if not subject:
        return []
    for other in separators[1:]:
        subject = subject.replace(other, separators[0])
    if Forms.are_hidden and subject[-1].isdigit():
        return split_numbers(subject, separators[:1])
    return subject.split(separators[0]) if separators else list(subject)


def split_numbers(subject: str, separator: str) -> Sequence[Value]:
    """Where forms are hidden: the parts as integers if they all are, since that is how they are likely to be used."""
    if not separator:
        return [*subject.encode().translate(_DIGIT_VALUES)] if subject.isdigit() and subject.isascii() else [*subject]
    parts = subject.split(separator)
    digits = "".join(parts)
    if not (digits.isdigit() and digits.isascii() and all(parts) and len(digits) < _MOST_DIGITS):
        return parts
    numbers = [*map(int, parts)]
    return numbers if "0" not in digits or list_text(numbers) == " ".join(parts) else parts
