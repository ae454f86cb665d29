"""Where each supported CPython keeps what machine code reads directly. `layout` checks the running one."""

import os
import sys
from typing import NamedTuple


class Version(NamedTuple):
    calls_left: int  # offsets in the thread's state
    c_calls_left: int
    frame_path: tuple[int, ...]  # the pointers that lead from there to the running frame
    frame_code: int
    frame_function: int
    ascii_letters: int  # offset in a string
    has_tagged_ints: bool  # an int's header has its sign in the low bits
    counts_ranges_down: bool  # a range's iterator keeps what is left, not an index
    values: str  # an instance's attributes are behind a "pointer", behind a "tagged" one, or "inline"


VERSIONS = {
    (3, 11): Version(32, 32, (56, 8), 32, 0, 48, False, False, "pointer"),
    (3, 12): Version(28, 36, (56, 0), 0, 16, 40, True, True, "tagged"),
    (3, 13): Version(44, 52, (72,), 0, 16, 40, True, True, "inline"),
}

_TAGGED_DIGITS = """
  %unsigned_digits = lshr i64 %header, 3
  %sign_bits = and i64 %header, 3
  %sign = sub i64 1, %sign_bits
  %signed_digits = mul i64 %unsigned_digits, %sign"""

_RANGE_BY_INDEX = """
  %index_place = getelementptr i8, ptr %iterator, i64 16
  %index = load i64, ptr %index_place
  %count = call i64 @word(ptr %iterator, i64 40)
  %has_more = icmp slt i64 %index, %count
  br i1 %has_more, label %step, label %end
step:
  %first = call i64 @word(ptr %iterator, i64 24)
  %stride = call i64 @word(ptr %iterator, i64 32)
  %distance = mul i64 %index, %stride
  %value = add i64 %first, %distance
  %following = add i64 %index, 1
  store i64 %following, ptr %index_place
  br label %counted"""

_RANGE_COUNTING_DOWN = """
  %left_place = getelementptr i8, ptr %iterator, i64 32
  %left = load i64, ptr %left_place
  %has_more = icmp sgt i64 %left, 0
  br i1 %has_more, label %step, label %end
step:
  %value_place = getelementptr i8, ptr %iterator, i64 16
  %value = load i64, ptr %value_place
  %stride = call i64 @word(ptr %iterator, i64 24)
  %following = add i64 %value, %stride
  store i64 %following, ptr %value_place
  %fewer = sub i64 %left, 1
  store i64 %fewer, ptr %left_place
  br label %counted"""

_VALUES = {
    "pointer": """
  %values = call ptr @pointer(ptr %object, i64 -32)
  %has_values = icmp ne ptr %values, null""",
    "tagged": """
  %tagged = call i64 @word(ptr %object, i64 -24)
  %has_values = trunc i64 %tagged to i1
  %untagged = add i64 %tagged, 1
  %values = inttoptr i64 %untagged to ptr""",
    "inline": """
  %valid_place = getelementptr i8, ptr %object, i64 19
  %valid = load i8, ptr %valid_place
  %has_values = icmp ne i8 %valid, 0
  %values = getelementptr i8, ptr %object, i64 24""",
}

# An instance lists its attributes' numbers in the order in which they were set.
_ORDER_BEFORE_VALUES = """
  %size_place = getelementptr i8, ptr %values, i64 -2
  %size = load i8, ptr %size_place
  %more = add i8 %size, 1
  store i8 %more, ptr %size_place
  %backwards = sub i8 0, %more
  %order_place = getelementptr i8, ptr %size_place, i8 %backwards
  store i8 %number, ptr %order_place"""

_ORDER_AFTER_VALUES = """
  %capacity_place = getelementptr i8, ptr %object, i64 16
  %capacity = load i8, ptr %capacity_place
  %size_place = getelementptr i8, ptr %object, i64 17
  %size = load i8, ptr %size_place
  %more = add i8 %size, 1
  store i8 %more, ptr %size_place
  %order = getelementptr ptr, ptr %values, i8 %capacity
  %order_place = getelementptr i8, ptr %order, i8 %size
  store i8 %number, ptr %order_place"""


def runtime_text() -> str:
    """The files in `runtime/` as one module, completed for the running CPython."""
    folder, text = os.path.join(os.path.dirname(__file__), "runtime"), ""
    parts = [file for file in os.listdir(folder) if file.endswith(".ll")]
    for part in sorted(parts, key=lambda file: (file != "declarations.ll", file)):
        with open(os.path.join(folder, part), encoding="utf-8") as source:
            text += source.read()
    for name, word in sorted(_open_words(VERSIONS[sys.version_info[:2]]).items(), reverse=True):  # a prefix comes last
        text = text.replace(f"${name}", str(word))
    return text


def _open_words(version: Version) -> dict[str, object]:
    holders = ["@thread", *(f"%link{number}" for number in range(1, len(version.frame_path))), "%frame"]
    steps = (
        f"{holders[number + 1]} = call ptr @pointer(ptr {holders[number]}, i64 {offset})"
        for number, offset in enumerate(version.frame_path)
    )
    return {
        **version._asdict(),
        "current_frame": "\n  ".join(steps),
        "signed_digits_from_header": _TAGGED_DIGITS
        if version.has_tagged_ints
        else "%signed_digits = add i64 %header, 0",
        "advance_range": _RANGE_COUNTING_DOWN if version.counts_ranges_down else _RANGE_BY_INDEX,
        "add_to_order": _ORDER_AFTER_VALUES if version.values == "inline" else _ORDER_BEFORE_VALUES,
        "values_of_object": _VALUES[version.values],
    }
