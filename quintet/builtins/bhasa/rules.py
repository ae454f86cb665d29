"""The parameter types that Bhasa's builtins may declare. A wrong call gives an ERROR value."""

from quintet.builtins.bhasa.operators import number_in
from quintet.builtins.bhasa.values import Failure, type_name
from quintet.builtins.registry.arguments import REJECTED, ArgumentRules, ParameterType
from quintet.builtins.registry.declarations import Builtin


def _wrong_count(builtin: Builtin, count: int) -> Failure:
    return Failure(f"wrong number of arguments to {builtin.name}: want={builtin.required}, got={count}")


def _wrong_type(builtin: Builtin, position: int, value: object) -> Failure:
    if isinstance(value, Failure):
        return value  # the first cause is the useful one
    wanted = builtin.parameter_at(position).type
    return Failure(f"argument {position + 1} to {builtin.name} must be {wanted}, got {type_name(value)}")


RULES = ArgumentRules(
    {
        "STRING": ParameterType(str),
        "ARRAY": ParameterType(list),
        "HASH": ParameterType(dict),
        "STRING/ARRAY/HASH": ParameterType(list, lambda value: value if isinstance(value, str | dict) else REJECTED),
        "INTEGER": ParameterType(int, lambda value: n if isinstance(n := number_in(value), int) else REJECTED),
        "NUMBER": ParameterType(int, lambda value: REJECTED if (n := number_in(value)) is None else n),
        "FUNCTION": ParameterType(None, lambda value: value if callable(value) else REJECTED),
    },
    _wrong_count,
    _wrong_type,
)
