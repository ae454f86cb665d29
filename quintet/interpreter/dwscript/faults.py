"""Failures while running, as the program sees them: exception objects with DWScript's messages.

Generated code leaves nil references, indexes past the end and division by zero for Python to find, because testing
first costs time. This is where Python's exception gets its DWScript wording.
"""

import sys
from itertools import islice
from types import FrameType, TracebackType
from typing import Any, NoReturn

from quintet.builtins.dwscript.values import (
    ASSERTION,
    EXCEPTION,
    AssertionFailed,
    Destroyed,
    DivisionByZero,
    NilReference,
    OutOfRange,
    PascalError,
    PlainError,
    RecordValue,
)
from quintet.errors import Frame, RunError
from quintet.interpreter.codegen.linker import Linker, reads_call_stack

CATCHABLE = (RunError, IndexError, AttributeError, ZeroDivisionError, TypeError, NameError, RecursionError, MemoryError)


class FloatDivisionByZero(RunError):
    classic = "EZeroDivide", "Floating point division by zero"


class _OutOfRangeByReference(OutOfRange, PlainError):
    """A `var` parameter stands for an element that is gone."""


class Leave(BaseException):
    """An `Exit` after which the routine still has work to do."""


class SourceLocation(RecordValue):
    def __init__(self, file: str = "", line: int = 0, name: str = "") -> None:
        self.file, self.line, self.name = file, line, name

    def copy(self) -> "SourceLocation":
        return self.__class__(self.file, self.line, self.name)


def _trace(frames: list[Frame]) -> str:
    return "\n".join(f"{frame.function or ''} {_place(frame)}" for frame in frames)


def _place(frame: Frame) -> str:
    return f"[line: {frame.location.line}, column: {frame.location.column}]"


def _innermost(error: BaseException) -> TracebackType | None:
    traceback = error.__traceback__
    while traceback and traceback.tb_next:
        traceback = traceback.tb_next
    return traceback


class Faults:
    def __init__(self, linker: Linker) -> None:
        self.linker = linker
        self.has_pointers = False
        # For each subscript, by its line and column: its index, as the name of a variable, if any, plus a number.
        self.indexes: dict[tuple[int | None, int | None], tuple[str, int]] = {}

    def translate(self, error: BaseException) -> RunError | None:
        traceback = _innermost(error)
        if isinstance(error, RunError) or not traceback:
            return None
        if isinstance(error, ZeroDivisionError):
            return (FloatDivisionByZero if "float" in str(error) else DivisionByZero)("Division by zero")
        if isinstance(error, IndexError):
            name, index = self._index(traceback)
            kind = _OutOfRangeByReference if name.endswith("key") else OutOfRange
            return kind(f"Upper bound exceeded! Index {index}".strip())
        if isinstance(error, AttributeError) and "'NoneType'" in str(error):
            return NilReference("Object not instantiated")
        if isinstance(error, TypeError) and "'NoneType'" in str(error) and "callable" not in str(error):
            return NilReference("the pointer is nil") if self.has_pointers else None
        if not self.linker.is_generated(traceback.tb_frame.f_code):
            return None
        if isinstance(error, AttributeError):
            name = str(error.name or "").rstrip("0123456789").removesuffix("_")
            return RunError(f"the method {name} is abstract or has no body yet")
        if isinstance(error, TypeError) and "'NoneType' object is not callable" in str(error):
            return NilReference("Function pointer is nil")
        if isinstance(error, NameError):
            python = str(error).split("'")[1]
            if info := self.linker.functions.get(python):
                return RunError(f"{info.name} has no body yet")
            return RunError(f"'{python.rpartition('_')[0]}' has no value, because its declaration has not run")
        return None

    def _index(self, traceback: TracebackType) -> tuple[str, object]:
        """With the name of the variable that holds it."""
        frame = traceback.tb_frame
        line, _, column, _ = next(islice(frame.f_code.co_positions(), traceback.tb_lasti // 2, None))
        if (line, column) not in self.indexes:
            return "", ""
        name, offset = self.indexes[line, column]
        held = frame.f_locals.get(name, frame.f_globals.get(name)) if name else 0
        return name, held + offset if isinstance(held, int) else ""

    def current(self) -> Any:
        """`ExceptObject`"""
        error = sys.exc_info()[1]
        if not isinstance(error, CATCHABLE):
            return None
        if isinstance(error, PascalError):
            return self.current_classic()
        if "instance" not in vars(error):
            instance = (ASSERTION if isinstance(error, AssertionFailed) else EXCEPTION).runtime()
            instance.message = self._message(error)
            vars(error)["instance"] = instance
        return vars(error)["instance"]

    def current_classic(self) -> Any:
        """The same, with Free Pascal's classes and messages."""
        error = sys.exc_info()[1]
        if not isinstance(error, CATCHABLE):
            return None
        if "instance" not in vars(error):
            from quintet.builtins.dwscript.pascal.errors import exception_for

            self._message(error)  # which lets a bug of ours pass
            vars(error)["instance"] = exception_for(self.translate(error) or error)
        return vars(error)["instance"]

    def _message(self, error: Exception) -> str:
        if isinstance(error, RecursionError | MemoryError):
            return "stack overflow" if isinstance(error, RecursionError) else "out of memory"
        failure = error if isinstance(error, RunError) else self.translate(error)
        if not failure:
            raise error  # a bug of ours, which no program should handle
        frame = self.linker.stack(error.__traceback__)[0]
        if isinstance(failure, AssertionFailed):
            return f"{failure.parts[0]} {_place(frame)}{failure.parts[1]}"
        if isinstance(failure, PlainError):
            return failure.message
        return failure.message + (f" in {frame.function} " if frame.function else " ") + _place(frame)

    def raised(self, instance: Any) -> BaseException:
        """The Python exception for `raise instance`."""
        error = sys.exc_info()[1]
        if error and instance is not None and vars(error).get("instance") is instance:
            return error
        if instance is None or isinstance(instance, Destroyed):
            return RunError("Object not instantiated")
        failure = RunError(f"{instance.title}: {instance.message}" if instance.message else instance.title)
        vars(failure)["instance"] = instance
        return failure

    @reads_call_stack
    def stack_trace(self, instance: object) -> str:
        error = sys.exc_info()[1]
        if not (error and error.__traceback__ and instance is not None and vars(error).get("instance") is instance):
            return ""
        traceback = error.__traceback__
        frames = self.linker.stack(_with_callers(traceback.tb_frame.f_back, traceback))
        is_contract = isinstance(error, AssertionFailed) and "condition" in error.parts[0]
        return _trace(frames[is_contract:])

    def _frames(self) -> list[Frame]:
        return self.linker.stack(_with_callers(sys._getframe(), None))

    @reads_call_stack
    def calls(self) -> str:
        return _trace(self._frames())

    @reads_call_stack
    def location(self, record: type[SourceLocation], of_caller: bool) -> SourceLocation:
        frames = self._frames()[of_caller:]
        return (
            record(frames[0].location.file, frames[0].location.line, frames[0].function or "") if frames else record()
        )

    @reads_call_stack
    def external_call(self, name: str) -> NoReturn:
        caller = self._frames()[0]
        raise PlainError(f'Unhandled call to external symbol "{name}" from {_place(caller)}')


def _with_callers(frame: FrameType | None, traceback: TracebackType | None) -> TracebackType | None:
    while frame:
        traceback, frame = TracebackType(traceback, frame, frame.f_lasti, frame.f_lineno or 0), frame.f_back
    return traceback
