"""Words the errors that generated code leaves to Python, because testing for them first would cost time."""

import re
from collections.abc import Mapping
from typing import NoReturn

from quintet.errors import RunError, did_you_mean
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.dynamic.globals import source_name


def translate_native(error: Exception, linker: Linker, type_names: Mapping[type, str]) -> RunError | None:
    """`type_names` has the language's name for each class of its values."""
    if isinstance(error, ZeroDivisionError):
        return RunError("division by zero")
    if isinstance(error, IndexError) and linker.raised_directly(error):
        return RunError("index out of bounds")
    if isinstance(error, NameError) and linker.raised_directly(error):
        name = str(error).split("'")[1]
        return RunError(f"'{source_name(name)}' is used before it has a value")
    if not isinstance(error, TypeError):
        return None
    if match := re.fullmatch(r"'(\w+)' object is not callable", str(error)):
        names = {class_.__name__: name for class_, name in type_names.items()}
        return RunError(f"not callable: {names.get(match[1], match[1])}")
    match = re.search(r"([^.]+)\(\) (?:missing (\d+) required|takes .* but (\d+) \w+ given)", str(error))
    if match and (function := linker.functions.get(match[1])):
        wanted = len(function.parameters) - function.variadic
        given = wanted - int(match[2]) if match[2] else int(match[3]) - function.has_receiver
        message = f"wrong number of arguments: want{'>=' if function.variadic else '='}{wanted}, got={given}"
        return RunError(message, hint=f"the function is {function.name}({', '.join(function.shown_parameters)})")
    return None


def missing_function(module: Mapping[str, object], name: str) -> NoReturn:
    """Stands in for a call to a member that the compiler knows a module does not have."""
    raise RunError("not callable: undefined", hint=did_you_mean(name, module) or f"there is no member '{name}'")
