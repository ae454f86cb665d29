"""Binds each name to its variable, and finds out which functions use and assign which variables.

One walk in source order keeps a stack of scopes and a stack of enclosing functions. A name is looked for in the scopes
from the innermost out, then among the globals of earlier entries, then among the builtins. A variable found outside the
current function is *captured*, and *volatile* if it is also assigned there. Those two marks decide where it lives in
Python, and whether inference may follow it through the control flow.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from quintet.errors import did_you_mean
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import fact_of
from quintet.interpreter.dynamic.globals import Globals, python_name
from quintet.interpreter.dynamic.summaries import Summary
from quintet.interpreter.dynamic.tree import Function, Variable
from quintet.interpreter.frame.source import Source

Scope = dict[str, Variable]


class Surroundings(NamedTuple):
    """The names that a program has without declaring them."""

    builtins: Mapping[str, object]
    globals: Globals | None = None  # None for a module, whose top level is private
    final: bool = True
    hint: Callable[[str], str | None] = lambda name: None  # for an unknown name


class Resolver:
    """Each block is a scope, and a name can be declared once in it."""

    has_tail_calls = True
    declaring = "{} := …"

    def __init__(self, source: Source, linker: Linker, surroundings: Surroundings, main: Function) -> None:
        self.source = source
        self.linker = linker
        self.surroundings = surroundings
        self.main = main
        self.functions = [main]  # all of them, outer before inner
        self.top: Scope = {}  # the globals that this entry uses
        self.scopes: list[Scope] = [{}]
        self.enclosing = [main]
        self.loops: list[set[Variable]] = []  # what each loop of the current function assigns

    def run(self) -> None:
        for statement in self.main.body:
            self.statement(statement)
        for statement in tree.top_level(self.main.body):
            if isinstance(statement, tree.Declare) and isinstance(statement.value, Function):
                statement.value.is_always_defined = True

    def statement(self, node: tree.Statement | None) -> None:
        match node:
            case tree.Evaluate():
                self.expression(node.value)
            case tree.Declare():
                self.declaration(node)
            case tree.Assign():
                self.assign(node)
            case tree.Block():
                self.scopes.append({})
                for statement in node.body:
                    self.statement(statement)
                self.scopes.pop()
            case tree.If():
                self.expression(node.test)
                self.statement(node.then)
                self.statement(node.otherwise)
            case tree.Loop():
                self.scopes.append({})
                self.statement(node.start)
                if node.test:
                    self.expression(node.test)
                node.assigned = self.loop_body([], node.body)
                self.loop_body([], node.step)
                self.scopes.pop()
            case tree.ForEach():
                self.expression(node.items)
                self.loop_body([name for name in (node.key, node.value) if name], node.body)
            case tree.Break() | tree.Continue() if not self.loops:
                raise self.source.error(node.offset, f"{type(node).__name__.lower()} not allowed outside loop")
            case tree.Return() if node.value:
                self.enclosing[-1].returns_value = True
                self.expression(node.value)

    def declaration(self, node: tree.Declare) -> None:
        if node.is_recursive or isinstance(node.value, Function):
            self.declare(node.target)
            self.value_for(node.target, node.value)
        else:
            self.expression(node.value)
            self.declare(node.target)

    def loop_body(self, names: Iterable[tree.Name], body: tree.Statement | None) -> set[Variable]:
        self.enclosing[-1].has_loop = True
        self.loops.append(set())
        self.scopes.append({})
        for name in names:
            self.declare(name)
        self.statement(body)
        self.scopes.pop()
        return self.loops.pop()

    def assign(self, node: tree.Assign) -> None:
        target = node.target
        if isinstance(target, tree.Index):
            self.expression(target)
        else:
            self.use(target, is_assigned=True)
            if target.variable is None:
                message = f"cannot assign to the builtin '{target.name}'"
                raise self.source.error(target.offset, message, "declare a variable of that name instead")
            self.note_store(target.variable)
        self.value_for(target, node.value)

    def value_for(self, target: tree.Expression, value: tree.Expression) -> None:
        if isinstance(value, Function):
            if isinstance(target, tree.Name) and target.variable:
                value.label, value.holder, target.variable.function = target.name, target.variable, value
            elif isinstance(key := target.key if isinstance(target, tree.Index) else target, tree.Constant):
                value.label = key.value if isinstance(key.value, str) else ""
        self.expression(value)

    def expression(self, node: tree.Expression) -> None:
        match node:
            case tree.Name():
                self.use(node)
            case tree.MapLiteral():
                for key, value in zip(node.keys, node.values, strict=True):
                    self.expression(key)
                    self.value_for(key if isinstance(key, tree.Constant) else node, value)
            case Function():
                self.function(node)
            case tree.Call(callee=tree.Name() as callee, arguments=[tree.Name() as first, *_]):
                for operand in tree.operands(node):
                    self.expression(operand)
                if first.variable and callable(callee.builtin):
                    first.variable.first_argument_of.add(callee.builtin)
            case _:
                for operand in tree.operands(node):
                    self.expression(operand)

    def function(self, node: Function) -> None:
        self.functions.append(node)
        self.enclosing.append(node)
        outer_loops, self.loops = self.loops, []
        self.scopes.append({})
        for parameter in node.parameters:
            self.declare(parameter, may_repeat=True)
            node.arguments.append(Summary())
        self.statement(tree.Block(node.offset, node.body))
        self.scopes.pop()
        self.loops = outer_loops
        self.enclosing.pop()
        if self.has_tail_calls and node.holder and node.body and not node.variadic and not node.has_receiver:
            _mark_tail_calls(node, node.body[-1], last=True)
            for statement in node.body[:-1]:
                _mark_tail_calls(node, statement, last=False)

    def declare(self, name: tree.Name, *, may_repeat: bool = False) -> None:
        scope = self.scopes[-1]
        is_at_prompt = len(self.scopes) == 1 and not self.surroundings.final
        if name.name in scope and not (may_repeat or is_at_prompt):
            hint = f"to change it, write {name.name} = …"
            raise self.source.error(name.offset, f"'{name.name}' redeclared in this block", hint)
        if len(self.scopes) == 1 and self.surroundings.globals is not None:
            variable = self.global_variable(name.name, self.surroundings.globals)
        else:
            variable = Variable(name.name, self.linker.unique(name.name), self.enclosing[-1], bool(self.loops))
            variable.loop_depth = len(self.loops)
        name.variable = scope[name.name] = variable
        self.note_store(variable)

    def global_variable(self, name: str, known: Globals) -> Variable:
        """An entry that declares a global again reuses it, so that earlier functions see the new value."""
        if name not in self.top:
            variable = self.top[name] = Variable(name, python_name(name), self.main, is_global=True)
            variable.is_open = not self.surroundings.final or name in known
            variable.initial = fact_of(known[name]) if name in known else None
            variable.captured = known.may_be_reentered or name in known.captured
            variable.volatile = known.may_be_reentered or name in known.volatile
        return self.top[name]

    def note_store(self, variable: Variable) -> None:
        function = self.enclosing[-1]
        variable.stores += 1
        variable.volatile |= variable.owner is not function
        function.assigned[variable] = None
        for assigned in self.loops:
            assigned.add(variable)

    def find(self, name: str) -> Variable | None:
        return next((scope[name] for scope in reversed(self.scopes) if name in scope), None) or self.find_global(name)

    def find_global(self, name: str) -> Variable | None:
        known = self.surroundings.globals
        return self.global_variable(name, known) if known is not None and name in known else None

    def use(self, name: tree.Name, *, is_assigned: bool = False) -> None:
        variable = self.find(name.name)
        if variable is None:
            name.builtin = self.surroundings.builtins.get(name.name)
            if name.name not in self.surroundings.builtins:
                advice = f"declare it first: {self.declaring.format(name.name)}" if is_assigned else None
                hint = self.hint(name.name) or advice
                error = self.source.error(name.offset, f"unresolved reference '{name.name}'", hint)
                raise error.about_unknown(name.name)
            return
        name.variable = variable
        variable.last_use = name if variable.loop_depth == len(self.loops) else None
        for function in reversed(self.enclosing):
            if function is variable.owner:
                break
            function.free[variable] = None
            variable.captured = True

    def hint(self, name: str) -> str | None:
        visible = [
            *self.surroundings.builtins,
            *(self.surroundings.globals or ()),
            *(n for s in self.scopes for n in s),
        ]
        return self.surroundings.hint(name) or did_you_mean(name, visible)


def _mark_tail_calls(function: Function, node: tree.Node | None, *, last: bool) -> None:
    """Find where the function ends by calling itself. A call inside a loop is left as a call."""
    match node:
        case tree.Block():
            for statement in node.body:
                _mark_tail_calls(function, statement, last=last and statement is node.body[-1])
        case tree.If() | tree.Conditional():
            _mark_tail_calls(function, node.then, last=last)
            _mark_tail_calls(function, node.otherwise, last=last)
        case tree.Return():
            _mark_tail_calls(function, node.value, last=True)
        case tree.Evaluate(value=tree.Call()) if last and not function.returns_value:
            _mark_tail_calls(function, node.value, last=True)
        case tree.Call(callee=tree.Name(variable=function.holder), spread=False):
            if len(node.arguments) == len(function.parameters):
                node.is_self_tail_call = function.loops_on_itself = True
