"""Settles what an entry's names mean, and gathers everything that running it can reach.

Each entry is compiled as a whole program: with the functions that it can call, and starting from the values that
earlier entries left. So code at the prompt is as fast as in a file, and a redefinition reaches every caller.
"""

from quintet.builtins.bazzbasic.constants import FALLBACK_CONSTANTS
from quintet.errors import Frame
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.memory import Memory
from quintet.interpreter.bazzbasic.structuring import structured
from quintet.interpreter.bazzbasic.subroutines import with_subroutines_inlined
from quintet.records import Record, field

_KEY_READERS = ("INKEY", "WAITKEY")


class Unit(Record):
    main: tree.Scope
    functions: dict[str, list[tree.Scope]]  # every definition that a call of this name might find
    arity: dict[str, int]
    numbers: dict[tree.Scope, int]  # of the entry's own definitions
    memory: Memory
    final: bool
    reads_frames: bool = False  # running code looks its variables up by name
    reads: dict[Frame, tree.Element] = field(factory=dict)  # by place, those whose errors lack the key

    @property
    def scopes(self) -> list[tree.Scope]:
        return [self.main, *(function for definitions in self.functions.values() for function in definitions)]

    def names_an_array(self, scope: tree.Scope, name: str) -> bool:
        """Whether assigning to `name` may fill an array."""
        if scope.name:
            return name in scope.local_arrays
        return name in scope.dimmed or self.memory.has_global_array(name)


def resolve(parsed: tree.Parsed, memory: Memory, *, final: bool, optimise: bool) -> Unit:
    main = parsed.main
    if main.body and isinstance(last := main.body[-1], tree.Evaluate):
        # A program file must use FSTRING's value, though the prompt shows it.
        last.is_result = not (final and _is_fstring(last.value))
    # An array that only a function declares, but other code uses, is shared, as all arrays are in BazzBasic 1.4.
    borrowed = {name for scope in (main, *parsed.functions) for name in scope.arrays - scope.dimmed}
    shared = {name for name in borrowed - main.dimmed if not memory.has_global_array(name)}
    for scope in (main, *parsed.functions):
        scope.local_arrays = scope.dimmed - shared if scope.name else set()
        for statement in tree.walk(scope.body):
            if isinstance(statement, tree.Evaluate) and not statement.is_result:
                _check_has_effect(statement, scope)
        if optimise and scope.jumps:
            scope.body = structured(scope.body if scope.name else with_subroutines_inlined(scope), scope.labels)
        _mark_targets(scope)
        _summarise(scope.body, tree.Block(0))
    unit = Unit(main, {}, {}, {function: n for n, function in enumerate(parsed.functions)}, memory, final)
    _gather_functions(unit)
    _inherit_values(unit)
    return unit


def _mark_targets(scope: tree.Scope) -> None:
    if scope.jumps:
        scope.jumps = [node for node in tree.walk(scope.body) if isinstance(node, tree.Jump)]
    named = {jump.target if isinstance(jump.target, str) else None for jump in scope.jumps}
    for name, label in scope.labels.items():
        label.is_target = name in named or None in named


def _summarise(body: list[tree.Statement], block: tree.Block) -> None:
    """Note in `block` what `body` assigns, and whether control can land in it."""
    for statement in body:
        match statement:
            case tree.Assign():
                block.assigned.add(statement.target.name)
            case tree.Input():
                block.assigned.update(target.name for target in statement.targets)
            case tree.Label(is_target=True) | tree.Jump(returns=True):
                block.is_open = True
            case tree.Block():
                for inner in tree.blocks(statement):
                    _summarise(inner, statement)
                if isinstance(statement, tree.For):
                    statement.is_counted = not statement.is_open and statement.counter.name not in statement.assigned
                    statement.assigned.add(statement.counter.name)
                block.assigned |= statement.assigned
                block.is_open |= statement.is_open


def _is_fstring(value: tree.Expression) -> bool:
    return isinstance(value, tree.Template) or (isinstance(value, tree.Call) and value.builtin.name == "FSTRING")


def _check_has_effect(statement: tree.Evaluate, scope: tree.Scope) -> None:
    value = statement.value
    if isinstance(value, tree.FunctionCall):
        return
    if isinstance(value, tree.Call):
        builtin = value.builtin
        changes_array = any(parameter.by_reference for parameter in builtin.parameters)
        if not builtin.returns or builtin.effect or changes_array or builtin.name in _KEY_READERS:
            return
    if _is_fstring(value):
        hint = "write PRINT FSTRING(...) or LET s$ = FSTRING(...)"
        raise scope.source.error(statement.offset, "FSTRING gives a value, and cannot stand as a statement", hint)
    hint = "PRINT it, or keep it with LET" + ("; a function is called with FN" * isinstance(value, tree.Element))
    raise scope.source.error(statement.offset, "this value is not used", hint)


def _gather_functions(unit: Unit) -> None:
    for function in unit.numbers:
        unit.functions.setdefault(function.name, []).append(function)
    waiting, called = unit.scopes, set()
    while waiting:
        scope = waiting.pop()
        unit.arity[scope.name] = max(unit.arity.get(scope.name, 0), len(scope.parameters))
        for name, count in scope.calls.items():
            unit.arity[name] = max(unit.arity.get(name, 0), count)
            if name not in called and isinstance(earlier := unit.memory.functions.get(name), tree.Scope):
                called.add(name)
                unit.functions.setdefault(name, []).append(earlier)
                waiting.append(earlier)


def _inherit_values(unit: Unit) -> None:
    constants = {name for scope in unit.scopes for name in scope.variables if name.endswith("#")}
    declared = {name for scope in unit.scopes for name in scope.declared}
    inherited: list[tree.Statement] = []
    for name in sorted(unit.main.variables | constants):
        value = unit.memory.global_value(name)
        if value is None and name not in declared:
            value = FALLBACK_CONSTANTS.get(name)
        if value is not None:
            target = tree.Variable(0, name)
            inherited.append(tree.Assign(0, target, tree.Literal(0, value), declares=True, inherited=True))
    unit.main.body[:0] = inherited
