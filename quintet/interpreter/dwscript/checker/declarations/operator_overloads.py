"""Checks the declarations of operators."""

from quintet.builtins.dwscript.types import function_of, same
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import Routine, Routines
from quintet.interpreter.dwscript.checker.values import invocation

_CONVERSIONS = ("implicit", "explicit")
_OPERAND_COUNTS = {"implicit": (1,), "explicit": (1,), "not": (1,), "+": (1, 2), "-": (1, 2)}


def declare_operator(c: Context, node: s.Operator) -> None:
    assert node.result
    operands, result = (
        [c.parts.type(c, operand) for operand in node.operands],
        c.parts.type(c, node.result),
    )
    counts = _OPERAND_COUNTS.get(node.symbol, (2,))
    if len(operands) not in counts:
        raise c.error(node.at, f"'{node.symbol}' takes {counts[-1]} operands")

    def fits(routine: Routine) -> bool:
        types = invocation.operand_types(routine)
        rest_optional = all(p.optional for p in routine.type.parameters[len(operands) :])
        return len(types) >= len(operands) and rest_optional and all(map(same, types, operands))

    meaning = c.parts.resolve(c, node.function)
    candidates = meaning.routines if isinstance(meaning, Routines) else []
    found = next((r for r in candidates if fits(r) and same(r.type.element, result)), None)
    if not found or any(parameter.mode in ("var", "lazy") for parameter in found.type.parameters):
        raise c.error(node.function.at, "expected a function with the operator's operand and result types")
    if found.builtin:
        signature_ = function_of(found.type.parameters[: len(operands)], result)
        found = Routine(found.name, signature_, builtin=found.builtin)
    earlier = c.tables.operators.get(node.symbol, ())
    replaced = [r for r in earlier if fits(r) and (node.symbol not in _CONVERSIONS or same(r.type.element, result))]
    if replaced and c.output.final:
        raise c.error(node.at, f"'{node.symbol}' is already overloaded for these types")
    c.tables.operators[node.symbol] = (*(r for r in earlier if r not in replaced), found)
