"""The exception classes of SysUtils and Classes."""

from collections.abc import Callable
from typing import Any, NoReturn

from quintet.builtins.dwscript.library_classes import Members
from quintet.builtins.dwscript.values import ASSERTION, EXCEPTION, AssertionFailed, PascalError, native_class
from quintet.errors import RunError

_FAMILIES = {
    "Exception": "EAbort EAbstractError EArgumentException EConvertError EExternal EHeapException EInOutError"
    " EInvalidCast EInvalidOperation EListError ENotImplemented ENotSupportedException EStreamError EStringListError"
    " EVariantError EInvalidArgument EOSError EBitsError EParserError ERegExpr",
    "EArgumentException": "EArgumentOutOfRangeException EArgumentNilException",
    "EExternal": "EAccessViolation EIntError EMathError EStackOverflow",
    "EHeapException": "EOutOfMemory EInvalidPointer",
    "EIntError": "EDivByZero ERangeError EIntOverflow",
    "EMathError": "EInvalidOp EZeroDivide EOverflow EUnderflow",
    "EStreamError": "EFOpenError EFCreateError EReadError EWriteError",
}
CLASSES = {"Exception": EXCEPTION, "EAssertionFailed": ASSERTION}
for _parent, _names in _FAMILIES.items():
    CLASSES |= {name: native_class(name, CLASSES[_parent]) for name in _names.split()}
errors = Members("Exceptions", types=CLASSES.values())
TOPICS = (errors,)
_OF_PYTHON: dict[type, tuple[str, str]] = {
    RecursionError: ("EStackOverflow", "Stack overflow"),
    MemoryError: ("EOutOfMemory", "Out of memory"),
}


@errors("Abort()", "Raises EAbort.", "try Abort except on E: EAbort do Write(E.Message) end", "Operation aborted")
def abort() -> NoReturn:
    raise PascalError("EAbort", "Operation aborted")


def exception_for(error: BaseException) -> object:
    """The object that a classic program's handler gets."""
    plain = "EAssertionFailed" if isinstance(error, AssertionFailed) else "Exception", getattr(error, "message", "")
    name, message = getattr(error, "classic", None) or _OF_PYTHON.get(type(error), plain)
    instance = CLASSES[name].runtime()
    instance.message = message
    return instance


def as_convert_error(function: Callable[..., Any], message: Callable[..., str]) -> Callable[..., Any]:
    """One of DWScript's builtins, failing as Free Pascal's does."""

    def converting(*arguments: object) -> Any:
        try:
            return function(*arguments)
        except RunError:
            raise PascalError("EConvertError", message(*arguments)) from None

    return converting
