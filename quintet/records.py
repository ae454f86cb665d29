"""A dataclass substitute for modules that load at start-up.

Importing `dataclasses` and decorating a syntax tree would add 20–50% to the time to start.
"""

from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, dataclass_transform

_REQUIRED: Any = object()


class _Field(NamedTuple):
    default: Any
    factory: Callable[[], Any] | None
    init: bool


def field(*, default: Any = _REQUIRED, factory: Callable[[], Any] | None = None, init: bool = True) -> Any:
    """Give a field a default made anew for each instance, or keep it out of the constructor."""
    return _Field(default, factory, init)


@dataclass_transform(eq_default=False, field_specifiers=(field,))
class Record:
    """Subclasses get a constructor and `match` support from their annotations, and compare by identity."""

    _fields: ClassVar[dict[str, _Field]] = {}

    def __init_subclass__(cls) -> None:
        cls._fields = dict(cls._fields)
        for name, annotation in cls.__annotations__.items():
            if "ClassVar" not in str(annotation):
                default = cls.__dict__.get(name, _REQUIRED)
                cls._fields[name] = default if isinstance(default, _Field) else _Field(default, None, True)

        def first_init(self: Record, *args: object, **kwargs: object) -> None:
            constructor = _constructor(cls._fields)
            type.__setattr__(cls, "__init__", constructor)
            constructor(self, *args, **kwargs)

        type.__setattr__(cls, "__match_args__", tuple(name for name, spec in cls._fields.items() if spec.init))
        type.__setattr__(cls, "__init__", first_init)


def _constructor(fields: dict[str, _Field]) -> Callable[..., None]:
    scope: dict[str, Any] = {"_required": _REQUIRED}
    parameters, lines = ["self"], []
    for name, spec in fields.items():
        default = f"_default_{name}"
        scope[default] = spec.factory or spec.default
        if not spec.init:
            value = f"{default}()" if spec.factory else default
        elif spec.factory:
            parameters.append(f"{name}=_required")
            value = f"{default}() if {name} is _required else {name}"
        else:
            parameters.append(name if spec.default is _REQUIRED else f"{name}={default}")
            value = name
        lines.append(f"self.{name} = {value}")
    exec(f"def __init__({', '.join(parameters)}): {'; '.join(lines) or 'pass'}", scope)
    constructor: Callable[..., None] = scope["__init__"]
    return constructor
