"""Bhasa's scopes: a variable belongs to its whole function, and declaring it again assigns it."""

from collections.abc import Iterator

from quintet.interpreter.bhasa.branches import HIDDEN
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.resolver import Resolver, Scope, Surroundings
from quintet.interpreter.dynamic.tree import Function, Variable
from quintet.interpreter.frame.source import Source


class BhasaResolver(Resolver):
    """The inherited block scopes only tell whether a declaration is certain to have run."""

    has_tail_calls = False
    declaring = "ধরি {} = …"

    def __init__(self, source: Source, linker: Linker, surroundings: Surroundings, main: Function) -> None:
        super().__init__(source, linker, surroundings, main)
        self.tables: dict[Function, Scope] = {}
        self.declared_somewhere: dict[Function, set[str]] = {}
        self.loop_start: tree.Name | None = None

    def statement(self, node: tree.Statement | None) -> None:
        if isinstance(node, tree.Loop) and isinstance(node.start, tree.Declare):
            self.loop_start = node.start.target
        super().statement(node)

    def declaration(self, node: tree.Declare) -> None:
        is_visible = self.visible(node.target.name) is not None
        super().declaration(node)
        assert node.target.variable
        node.repeats = is_visible or node.target.variable.is_global
        node.target.variable.stores += node.is_recursive  # its own functions capture it before it has its value

    def visible(self, name: str) -> Variable | None:
        """The current function's variable of that name, if this point lies within its block."""
        variable = self.tables.get(self.enclosing[-1], {}).get(name)
        return variable if variable and self.in_its_block(variable) else None

    def in_its_block(self, variable: Variable) -> bool:
        return variable.is_global or any(scope.get(variable.name) is variable for scope in self.scopes)

    def declare(self, name: tree.Name, *, may_repeat: bool = False) -> None:
        function = self.enclosing[-1]
        table, is_counter = self.tables.setdefault(function, {}), name is self.loop_start
        variable = None if may_repeat else self.visible(name.name)
        if variable is None and function is self.main:
            # What a loop declares is the entry's own, so that each turn can have a fresh one.
            is_local = self.loops or is_counter or HIDDEN in name.name
            variable = self.find_global(name.name) if is_local else self.new_variable(name.name, function)
        if variable is None:
            earlier = table.get(name.name)
            is_reusable = earlier and not (may_repeat or is_counter or earlier.is_counter)
            variable = earlier if earlier and is_reusable else self.local(name.name, function)
            variable.is_counter, variable.loop_depth = is_counter, len(self.loops)
            variable.in_loop |= is_counter or bool(self.loops)
        name.variable = table[name.name] = self.scopes[-1][name.name] = variable
        self.note_store(variable)

    def local(self, name: str, function: Function) -> Variable:
        return Variable(name, self.linker.unique(name), function)

    def new_variable(self, name: str, function: Function) -> Variable:
        known = self.surroundings.globals
        return (
            self.global_variable(name, known)
            if function is self.main and known is not None
            else self.local(name, function)
        )

    def find(self, name: str) -> Variable | None:
        for function in reversed(self.enclosing):
            if variable := self.tables.get(function, {}).get(name):
                variable.outlives_block |= not self.in_its_block(variable)
                return variable
        if (variable := self.find_global(name)) or name in self.surroundings.builtins:
            return variable
        # A function may use a name that is declared after it, as long as it is called later still.
        for function in reversed(self.enclosing[:-1]):
            if function not in self.declared_somewhere:
                self.declared_somewhere[function] = {n for node in function.body for n in _declared_names(node)}
            if name in self.declared_somewhere[function]:
                return self.tables.setdefault(function, {}).setdefault(name, self.new_variable(name, function))
        return None


def _declared_names(node: tree.Statement | None) -> Iterator[str]:
    match node:
        case tree.Declare():
            yield node.target.name
        case tree.Block():
            for statement in node.body:
                yield from _declared_names(statement)
        case tree.If():
            yield from _declared_names(node.then)
            yield from _declared_names(node.otherwise)
