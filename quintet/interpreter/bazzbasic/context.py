"""What the parts of the code generator share while they compile one scope."""

import ast
from itertools import count

from quintet.builtins.registry.host import Host
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.bazzbasic.slots import Slots
from quintet.interpreter.codegen.integers import Integers
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.codegen.strings import Strings


class Context:
    def __init__(self, slots: Slots, scope: tree.Scope, host: Host) -> None:
        self.slots = slots
        self.scope = scope
        self.host = host
        self.unit = slots.unit
        self.memory = slots.unit.memory
        self.temporaries = count(1)
        self.integers = Integers(self.memory.linker, self.temporary)
        self.strings = Strings(self.memory.linker, self.temporary)

    def at(self, node: tree.Expression | tree.Statement) -> At:
        return At(*self.scope.source.line_and_column(node.offset))

    def linked(self, at: At, value: object, label: str = "") -> ast.expr:
        return at.name(self.memory.linker.link(value, label))

    def apply(self, at: At, function: object, *arguments: ast.expr) -> ast.expr:
        return at.call(self.linked(at, function), *arguments)

    def ask_memory(self, at: At, method: str, *arguments: ast.expr) -> ast.expr:
        self.unit.reads_frames |= method in ("value", "find_array", "array_or_value")
        return at.method(self.linked(at, self.memory, "memory"), method, *arguments)

    def temporary(self) -> str:
        return f"t{next(self.temporaries)}"

    def reusable(self, at: At, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code for the first use of a value, and for the uses after it. No expression can assign a variable."""
        if isinstance(code, ast.Name | ast.Constant):
            return code, code
        name = self.temporary()
        return at.bind(name, code), at.name(name)
