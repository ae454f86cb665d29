"""What a language tells the shared compiler: what its operations give, and where Python's own do the same."""

from __future__ import annotations

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from quintet.builtins.registry.arguments import Checked
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import ANY, STR, Fact

if TYPE_CHECKING:
    from quintet.interpreter.codegen.pyast import At
    from quintet.interpreter.dynamic.expressions import Expressions
    from quintet.interpreter.dynamic.heap import Heap
    from quintet.interpreter.dynamic.inference import Inference
    from quintet.interpreter.dynamic.paths import FastPath, Held

Operation = Callable[..., Any]


class Meaning(ABC):
    """What a language's operations give, for inference."""

    method_class: type | None = None  # wraps a function that takes a receiver, and binds one with `bound_to`

    @abstractmethod
    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        """The kinds that an arithmetic operator can give for operands of one kind each; 0 if it fails."""

    @abstractmethod
    def builtin_result(self, inference: Inference, call: tree.Call, checked: Checked, arguments: list[Fact]) -> Fact:
        """What a builtin returns. Tells the heap of whatever it keeps, changes or calls."""

    @abstractmethod
    def primitive_result(self, inference: Inference, node: tree.Primitive, arguments: list[Fact]) -> Fact | None:
        """Likewise for a primitive; None lets its arguments escape."""

    @abstractmethod
    def element(self, inference: Inference, container: Fact, key: Fact) -> Fact:
        """What indexing gives."""

    @abstractmethod
    def is_pure(self, node: tree.Call | tree.Primitive, checked: Checked | None) -> bool:
        """Whether a builtin or a primitive changes nothing, so that it may be evaluated twice."""

    def field_name(self, key: Fact) -> str | None:
        return key.known if isinstance(key.known, str) else None

    def stored_key(self, key: Fact) -> Fact:
        """What a map keeps as the key."""
        return key

    def iteration(self, heap: Heap, items: Fact) -> tuple[Fact, Fact]:
        """The keys and values that iterating gives."""
        return ANY, ANY

    def tested_kinds(self, call: tree.Call) -> int:
        """The kinds for which the call is true, if all that it does is test the kind of its one argument."""
        return 0

    def may_take_absent(self, operator: str, left: Fact, right: Fact) -> bool:
        return operator == "+" and (left.may_be(STR) or right.may_be(STR))


class Semantics(ABC):
    """The shared compiler takes these for granted, and leaves every other case to the operations below.

    Ints have 64 bits and wrap, `/` and `%` on them round towards zero, and an int mixes with a float. A string plus
    any value appends that value's text; strings compare by code point and equal nothing else. Arrays are lists and
    maps are dicts, and reading a missing element gives None. No program can catch an error. Generated code raises
    Python's own errors for a zero divisor, a store beyond an array's end and a bad call; `native_errors` words them.
    """

    meaning: Meaning
    binary: Mapping[str, Operation]  # by operator, `==` included
    unary: Mapping[str, Operation]
    truthy: Operation
    index: Operation  # (container, key)
    set_index: Operation  # (value, container, key)
    spread: Operation  # an array's items as arguments, if the language has that
    values: Operation  # what `for value in` gives, if it has that
    pairs: Operation  # what `for key, value in` gives
    natively_truthy: int  # the kinds that Python finds true or false just as the language does

    @abstractmethod
    def inline(self, compiler: Expressions, call: tree.Call, checked: Checked) -> list[FastPath]:
        """Python code that does the work of a builtin, where that beats calling it."""

    @abstractmethod
    def map_keys(self, at: At) -> Mapping[type, Callable[[ast.expr], ast.expr]]:
        """For each class of key worth a fast path, the code for the key that the dict has."""

    @abstractmethod
    def truth(self, compiler: Expressions, value: tree.Expression, code: ast.expr) -> ast.expr:
        """A Python condition for a value that may not be `natively_truthy`."""

    @abstractmethod
    def is_append(self, checked: Checked) -> bool:
        """Whether the builtin returns its first argument, an array, with the others added."""

    @abstractmethod
    def is_length(self, checked: Checked) -> bool: ...

    @abstractmethod
    def shortening(self, value: tree.Expression) -> tree.Shortening | None:
        """The parts of an expression that gives an array without some of its first or last elements."""

    def element_paths(self, compiler: Expressions, node: tree.Index, container: Held, key: Held) -> list[FastPath]:
        """Ways to read an element of the language's own containers."""
        return []

    def store_paths(self, compiler: Expressions, node: tree.Index, container: Held) -> list[FastPath]:
        """Ways to reach one in order to assign it."""
        return []

    def operator_paths(self, compiler: Expressions, node: tree.Binary) -> list[FastPath]:
        """Ways to apply an operator to the language's own classes."""
        return []

    def widens_arguments(self, checked: Checked) -> bool:
        """Whether the builtin takes an int for a float, as that float."""
        return False

    def primitive_paths(self, compiler: Expressions, node: tree.Primitive, operands: list[Held]) -> list[FastPath]:
        return []

    def method_call(self, compiler: Expressions, call: tree.Call) -> ast.expr | None:
        """A call of a member, where that beats fetching the member and calling it."""
        return None

    def looped_values(self, compiler: Expressions, items: tree.Expression) -> ast.expr | None:
        """What `for value in items` runs over, where that beats `values`."""
        return None

    def compares_by_identity(self, fact: Fact) -> bool:
        """Whether the only value equal to such a one is the object itself."""
        return False
