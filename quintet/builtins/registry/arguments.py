"""Argument checks made from a builtin's declaration, for languages that check while running."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from quintet.builtins.registry.declarations import Builtin

REJECTED: Any = object()


class ParameterType(NamedTuple):
    """A value of exactly the type `exact` passes as it is. Any other goes through `convert`, which may reject it."""

    exact: type | None
    convert: Callable[[Any], object] = lambda value: REJECTED


class ArgumentRules(NamedTuple):
    """A language's parameter types and its two complaints, which raise or else give the call's result."""

    types: Mapping[str, ParameterType]
    wrong_count: Callable[[Builtin, int], object]
    wrong_type: Callable[[Builtin, int, object], object]


class Checked(NamedTuple):
    """What lies behind a checked function, so that a compiler can skip the checks that it has proved."""

    builtin: Builtin
    unchecked: Callable[..., Any]
    rules: ArgumentRules


def with_checks(builtin: Builtin, function: Callable[..., Any], rules: ArgumentRules) -> Callable[..., Any]:
    """Wrap `function` so that it gets only arguments of the declared number and types."""
    plans: dict[int, list[tuple[int, type | None, Callable[[Any], object]]]] = {}

    def checked(*arguments: object) -> object:
        plan = plans.get(len(arguments))
        if plan is None:
            if not builtin.accepts(len(arguments)):
                return rules.wrong_count(builtin, len(arguments))
            names = enumerate(builtin.parameter_at(position).type for position in range(len(arguments)))
            plan = plans[len(arguments)] = [(position, *rules.types[name]) for position, name in names if name != "any"]
        converted = None
        for position, exact, convert in plan:
            if type(arguments[position]) is not exact:
                converted = converted or list(arguments)
                converted[position] = convert(arguments[position])
                if converted[position] is REJECTED:
                    return rules.wrong_type(builtin, position, arguments[position])
        return function(*(converted or arguments))

    vars(checked)["checked"] = Checked(builtin, function, rules)
    return checked


def checks_of(value: object) -> Checked | None:
    """The declaration behind a function from `with_checks`; None for any other value."""
    found = getattr(value, "checked", None)
    return found if isinstance(found, Checked) else None
