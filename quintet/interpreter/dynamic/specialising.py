"""Gives an entry private copies of the functions that it calls, so that it runs as fast as a file would.

A function at the prompt must stay right whatever later entries pass it or redefine. But no later entry can happen
while this one runs, so for that long a copy may rely on everything that this entry's analysis finds.
"""

from collections.abc import Iterator
from typing import Any

from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ANY
from quintet.interpreter.dynamic.globals import Globals, Original
from quintet.interpreter.dynamic.resolver import Resolver
from quintet.interpreter.dynamic.summaries import Summary
from quintet.interpreter.dynamic.tree import Function, Variable

_BUDGET = 2_000  # nodes to copy for one entry, which keeps the prompt instant


def originals_in(resolver: Resolver) -> dict[str, Original]:
    """The global functions that the entry is certain to define, and that can be copied."""
    found = {}
    for node in tree.top_level(resolver.main.body):
        if isinstance(node, tree.Declare) and isinstance(function := node.value, Function):
            variable = node.target.variable
            nodes = [part for statement in function.body for part in _walk(statement)]
            # A closure made by a copy would outlive the entry, and what the copy relies on.
            makes_closures = any(isinstance(part, Function) for part in nodes)
            is_closed = all(used.is_global for used in function.free) and not makes_closures
            if variable and variable.is_global and variable.stores == 1 and is_closed and not function.has_receiver:
                found[variable.name] = Original(function, resolver.source, len(nodes))
    return found


class Specialiser:
    def __init__(self, resolver: Resolver, known: Globals, new: dict[str, Original]) -> None:
        self.resolver = resolver
        self.known = known
        self.new = new
        self.copies: dict[Variable, tuple[Variable, Original]] = {}  # by the global that holds the function
        self.budget = _BUDGET

    def run(self) -> list[Original]:
        """Point the entry's calls at copies, and return those."""
        statements = list(tree.top_level(self.resolver.main.body))
        # Before a function is redefined, its name still means the old one.
        redefinitions = (i for i, node in enumerate(statements, 1) if self.redefines_function(node))
        for statement in statements[max(redefinitions, default=0) :]:
            self.redirect(statement)
        return [copy for _, copy in self.copies.values()]

    def redefines_function(self, node: tree.Statement) -> bool:
        return isinstance(node, tree.Declare) and node.target.name in self.new and node.target.name in self.known

    def redirect(self, root: tree.Node) -> None:
        for node in _walk(root):
            if isinstance(node, tree.Call) and isinstance(node.callee, tree.Name) and not node.spread:
                variable = node.callee.variable
                node.callee.variable = variable and self.copy_of(variable)

    def copy_of(self, variable: Variable) -> Variable:
        if variable not in self.copies:
            original = self.new.get(variable.name) if variable.stores else self.known.original(variable.name)
            if not (original and variable.is_open) or variable.volatile or original.size > self.budget:
                return variable
            self.budget -= original.size
            name = self.resolver.linker.function_name(original.function.info)
            holder = Variable(variable.name, name, self.resolver.main, is_global=True, captured=True, stores=1)
            function = holder.function = _Copier(self.resolver, self.known).copy(original.function)
            function.holder, function.is_private, function.python_name = holder, True, name
            self.copies[variable] = holder, original._replace(function=function)
            self.resolver.functions.append(function)
            for statement in function.body:
                self.redirect(statement)
        return self.copies[variable][0]


class _Copier:
    """Copies a resolved function, leaving behind what inference found out about it."""

    def __init__(self, resolver: Resolver, known: Globals) -> None:
        self.resolver = resolver
        self.known = known
        self.made: dict[int, object] = {}

    def copy(self, value: Any) -> Any:
        match value:
            case Summary():
                return Summary()
            case Variable(is_global=True):
                variable = self.resolver.global_variable(value.name, self.known)
                variable.captured = True
                return variable
            case Variable() | tree.Node():
                if id(value) not in self.made:
                    copy = self.made[id(value)] = object.__new__(type(value))
                    kept = ("builtin", "value") if isinstance(value, tree.Name | tree.Constant) else ()
                    vars(copy).update({k: v if k in kept else self.copy(v) for k, v in vars(value).items()})
                    if isinstance(copy, tree.Expression):
                        copy.fact = ANY
                return self.made[id(value)]
            case list() | set():
                return type(value)([self.copy(item) for item in value])
            case dict():
                return {self.copy(key): None for key in value}
        return value


def _walk(root: tree.Node) -> Iterator[tree.Node]:
    """Every node under `root`, leaving out the insides of functions."""
    waiting: list[object] = [root]
    while waiting:
        node = waiting.pop()
        if isinstance(node, list):
            waiting += node
        elif isinstance(node, tree.Node):
            yield node
            if not isinstance(node, Function | tree.Constant):
                waiting += vars(node).values()
