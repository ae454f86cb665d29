"""What a language tells the shared compiler: its run-time operations, and where native Python does the same."""

from __future__ import annotations

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from quintet.builtins.registry.arguments import Checked
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ANY, Fact

if TYPE_CHECKING:
    from quintet.interpreter.dynamic.expressions import Expressions
    from quintet.interpreter.dynamic.unit import FastPath, Held

Operation = Callable[..., Any]


class Semantics(ABC):
    """The shared compiler takes these for granted, and leaves every other case to the operations below.

    Ints have 64 bits and wrap, `/` and `%` on them round towards zero, and an int mixes with a float. A string plus
    any value appends that value's text; strings compare by code point and equal nothing else. Arrays are lists and
    maps are dicts, and reading a missing element gives None. Generated code raises Python's own errors for a zero
    divisor, a store beyond an array's end and a bad call; `native_errors` words them.
    """

    binary: Mapping[str, Operation]  # by operator, `==` included
    unary: Mapping[str, Operation]
    truthy: Operation
    index: Operation  # (container, key)
    set_index: Operation  # (value, container, key)
    spread: Operation  # an array's items as arguments, if the language has that
    values: Operation  # what `for value in` gives, if it has that
    pairs: Operation  # what `for key, value in` gives
    natively_truthy: int  # the kinds that Python finds true or false just as the language does
    map_keys: tuple[type, ...] = (str,)  # the classes whose values are keys of the dict just as they are
    method_class: type | None = None  # wraps a function that takes a receiver, and binds one with `bound_to`

    @abstractmethod
    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        """The kinds that an arithmetic operator can give for operands of one kind each; 0 if it fails."""

    @abstractmethod
    def builtin_result(self, checked: Checked, arguments: list[Fact]) -> Fact:
        """What a builtin returns."""

    def element(self, container: Fact, key: Fact) -> Fact:
        """What indexing gives."""
        return ANY

    def iteration(self, items: tree.Expression) -> tuple[Fact, Fact]:
        """The keys and values that iterating gives."""
        return ANY, ANY

    def is_append(self, checked: Checked) -> bool:
        """Whether the builtin returns its first argument, an array, with the others added."""
        return False

    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> ast.expr | None:
        """Python code that does the work of a builtin, where that beats calling it."""
        return None

    def member_paths(
        self, compiler: Expressions, node: tree.Index, container: Held, *, is_store: bool
    ) -> list[FastPath]:
        """Ways to reach an element of the language's own containers. Each path's code can be read and assigned."""
        return []

    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        """A Python condition for a value that may not be `natively_truthy`."""
        return compiler.unit.call(value, self.truthy, code)

    def compares_by_identity(self, value: object) -> bool:
        """Whether the only value equal to this one is the object itself."""
        return False
