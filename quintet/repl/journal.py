"""What has been entered in this run of the REPL, for `:history`, `:save`, `??name` and `_N`."""

from typing import NamedTuple

from quintet.interpreter.frame.engine import NO_VALUE
from quintet.records import Record

KEPT_VALUES = 100


class Typed(NamedTuple):
    """Code or a command. Only what can have a value has a number."""

    number: int | None
    language: str
    text: str


class Run(Record):
    """Code that a language was given."""

    text: str
    compiled: bool = True
    succeeded: bool = False
    value: object = NO_VALUE  # only while it is among the kept values
    copy: str = ""  # the entry that named its value `_N`, once that name has been used


def counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}"


def listed(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), items[-1]]))
