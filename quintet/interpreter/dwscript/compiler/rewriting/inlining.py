"""Puts the bodies of small routines in place of their calls.

An argument that nothing can change meanwhile takes its parameter's place, and any other is held in a variable. Each
copy is numbered in the high bits of its offsets, so that an error in it still shows the call.
"""

from functools import cache, partial

from quintet.builtins.dwscript.types import VALUES
from quintet.interpreter.codegen.call_sites import COLUMNS, MOST_SITES, CallSite
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes, is_unknown_place
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.filling import blank_receiver
from quintet.interpreter.dwscript.compiler.rewriting.hoisting import Hoister, Steps
from quintet.interpreter.dwscript.compiler.rewriting.templates import Copier, Template, template_of
from quintet.interpreter.dwscript.nodes import altered, effect, functions_in, is_indirect, is_short, within


def inline_calls(target: Target) -> set[t.Function]:
    """Returns the routines that were copied. Those that call the fewest go first, and may then be copied themselves."""
    inliner, main = _Inliner(target), target.entry.main
    for function in [*sorted(functions_in(main)[1:], key=_calls_made), main]:
        inliner.repeats = function is not main
        function.body = inliner.body(function.body)
        if function.parent is main and len(target.source.text) < COLUMNS:
            inliner.ready[function.python] = function
    return inliner.inlined


def _calls_made(function: t.Function) -> int:
    return sum(isinstance(node, t.Code) for node in within(function.body))


def _is_grown_in_place(value: t.Expr) -> bool:
    """A second reference to a string or an array would make each addition to it a copy."""
    if isinstance(value, t.Call | t.Items | t.Concat | t.Formatted):
        return False
    return value.type.kind in ("dynamic", "open") or (value.type.kind == "string" and not is_short(value))


def _fits_in_expression(step: t.Statement) -> bool:
    if isinstance(step, t.Assign) and not isinstance(step, t.Overwrite):
        place = step.place
        return isinstance(place, t.Read) and not is_indirect(place.variable)
    return isinstance(step, t.Do)


class _Inliner(Hoister):
    def __init__(self, target: Target) -> None:
        super().__init__(repeats=False)
        self.target = target
        self.ready: dict[str, t.Function] = {}
        self.inlined: set[t.Function] = set()
        self._template_of = cache(template_of)

    def call(self, node: t.Call, steps: Steps) -> t.Expr | None:
        assert isinstance(node.function, t.Code)
        function = self.ready.get(node.function.python)
        if not (function and self.repeats and len(self.target.linker.sites) < MOST_SITES):
            return None
        template = self._template_of(function)
        if not template or (steps is None and not self._is_expression(template, node)):
            return None
        copier = Copier(partial(self._moved, function, node.at, {}), self.target.linker.unique)
        opening = _pass_arguments(template, blank_receiver(function, node).arguments, copier)
        if opening is None:
            return None
        self.inlined.add(function)
        body, value = [copier.statement(step) for step in template.steps], copier.expression(template.value)
        if steps is None:
            return effect([*map(self._in_place, opening), *body], value)
        steps += self.body(opening) + body
        return value

    def _is_expression(self, template: Template, call: t.Call) -> bool:
        passes_places = any(isinstance(argument, t.Reference) for argument in call.arguments)
        is_plain = not passes_places and call.type.kind not in VALUES
        return is_plain and all(map(_fits_in_expression, template.steps))

    def _moved(self, function: t.Function, call_at: int, numbers: dict[int, int], at: int) -> int:
        """The offset of a node in the copy of its routine. `numbers` renumbers the copies within that."""
        linker = self.target.linker

        def renumbered(old: int) -> int:
            if old not in numbers:
                if old:
                    inner = linker.sites[old - 1]
                    outer, column = divmod(inner.column, COLUMNS)
                    site = inner._replace(column=column + COLUMNS * renumbered(outer))
                else:
                    site = CallSite(linker.functions[function.python].name, *self.target.position(call_at))
                numbers[old] = linker.number(site)
            return numbers[old]

        number, offset = divmod(at, t.COPY)
        return offset + t.COPY * renumbered(number)


def _pass_arguments(template: Template, arguments: list[t.Expr], copier: Copier) -> t.Body | None:
    """The steps that come before the routine's own. None if some argument needs a real call."""
    steps: t.Body = []
    by_routine, by_arguments = template.changes, Changes(arguments)

    def is_steady(value: t.Expr) -> bool:
        return (
            isinstance(value, t.Read | t.Const | t.Attribute) and by_routine.spare(value) and by_arguments.spare(value)
        )

    def held(value: t.Expr, variable: t.Variable, *, is_assigned: bool = False) -> t.Expr | None:
        if is_steady(value) and not is_assigned:
            return value
        if _is_grown_in_place(value):
            return None
        place = copier.stand_in(variable, is_assigned=is_assigned)
        steps.append(t.Assign(value.at, altered(place, at=value.at), value, declares=True))
        return altered(place, at=value.at)

    def held_part(value: t.Expr) -> t.Expr | None:
        if isinstance(value, t.Attribute) and is_steady(value.base) and _is_grown_in_place(value):
            return value if by_routine.spare_field(value) and by_arguments.spare_field(value) else None
        return held(value, t.Variable("", value.type, "", mode="const"))

    def referred(place: t.Expr) -> t.Expr | None:
        """A field or an element is read once here, so that a bad one fails at the call."""
        if isinstance(place, t.Read):
            return place
        if by_routine.calls or by_routine.overwrites or by_arguments.calls or is_unknown_place(place):
            return None
        if not isinstance(place, t.Item | t.Attribute) or not (base := held_part(place.base)):
            return None
        place = altered(place, base=base)
        if isinstance(place, t.Item):
            place = altered(place, index=held_part(place.index))
        steps.append(t.Do(place.at, place))
        return place

    for parameter, argument in zip(template.function.parameters, arguments, strict=True):
        if isinstance(argument, t.Reference):
            place = referred(argument.place)
        else:
            is_alias = parameter.type.kind in VALUES and parameter.mode != ""
            is_assigned = parameter in by_routine.variables and not is_alias
            place = held(argument, parameter, is_assigned=is_assigned)
        if not place:
            return None
        copier.places[parameter] = place
    return steps
