"""What a session's entries have defined, and how running code reaches it by name."""

import sys
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from types import FrameType
from typing import Any

from quintet.builtins.bazzbasic.arrays import Array, as_dict
from quintet.builtins.bazzbasic.constants import CONSTANTS, FALLBACK_CONSTANTS
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.builtins.bazzbasic.values import Value, without_int
from quintet.builtins.common.letters import upper
from quintet.errors import Frame, RunError, did_you_mean
from quintet.interpreter.bazzbasic.facts import FLOAT, INT, Fact
from quintet.interpreter.bazzbasic.tree import Element, Scope
from quintet.interpreter.codegen.linker import Linker
from quintet.interpreter.codegen.outlining import PART_PREFIX

Function = Scope | Callable[..., Value]  # the program's own, or one from Python

VARIABLE, CONSTANT, ARRAY, FUNCTION = "v_", "c_", "a_", "f_"


def python_name(name: str, prefix: str = "") -> str:
    return f"{prefix or (CONSTANT if name.endswith('#') else VARIABLE)}{name[:-1]}_"


def program_name(python: str) -> str:
    stem = python[len(VARIABLE) : -1]
    return stem + ("#" if python.startswith(CONSTANT) else "$") if stem else "_"


class _SharedValues(MutableMapping[str, Value]):
    """The main program's variables, where they are Python globals."""

    def __init__(self, namespace: dict[str, Any]) -> None:
        self._namespace = namespace

    def __getitem__(self, name: str) -> Value:
        value: Value = self._namespace[python_name(name)]
        return value

    def __setitem__(self, name: str, value: Value) -> None:
        self._namespace[python_name(name)] = value

    def __delitem__(self, name: str) -> None:
        del self._namespace[python_name(name)]

    def __iter__(self) -> Iterator[str]:
        return iter([program_name(python) for python in self._namespace if python.startswith(VARIABLE)])

    def __len__(self) -> int:
        return sum(1 for _ in self)


class Memory:
    """Constants, shared arrays and callable functions live in the linker's namespace. The main program's variables
    are Python locals while an entry runs, and wait in `values` between entries.
    """

    def __init__(self, linker: Linker) -> None:
        self.linker = linker
        self.namespace = linker.namespace
        self.values: MutableMapping[str, Value] = {}
        self.may_be_reentered = False
        self.reads: Mapping[Frame, Element] = {}  # see `Unit`
        self.functions: dict[str, Function] = {}
        self.element_facts: dict[str, Fact] = {}  # of the shared arrays
        self.spellings: dict[str, str] = {}  # here an array's name ends in `()`, and a function's in `(FN)`
        self.builtins: dict[str, Callable[..., object]] = {}  # each bound once
        self._new_constants: set[str] = set()
        self._definitions: list[tuple[Scope, Callable[..., Value]]] = []

    @contextmanager
    def entry(
        self, definitions: list[tuple[Scope, Callable[..., Value]]], reads: Mapping[Frame, Element]
    ) -> Iterator[None]:
        outer = self._new_constants, self._definitions
        self._new_constants, self._definitions, self.reads = set(), definitions, reads
        try:
            yield
        finally:
            self._new_constants, self._definitions = outer

    def expect_reentry(self) -> None:
        """A Python function could run an entry in the middle of another, so from now on they share their variables."""
        if not self.may_be_reentered:
            self.may_be_reentered = True
            values, self.values = self.values, _SharedValues(self.namespace)
            self.values.update({name: without_int(value) for name, value in values.items()})

    def expect_elements(self, facts: Mapping[str, Fact]) -> None:
        """An array that has held its numbers as ints may have to hold them as floats from now on."""
        for name, fact in facts.items():
            array = self.namespace.get(python_name(name, ARRAY))
            if array and fact.kinds & FLOAT and self.element_facts.get(name, fact).kinds & INT:
                for key in range(len(array)) if isinstance(array, list) else array:
                    array[key] = without_int(array[key])
            self.element_facts[name] = fact

    def global_value(self, name: str) -> Value | None:
        return self.namespace.get(python_name(name)) if name.endswith("#") else self.values.get(name)

    def has_global_array(self, name: str) -> bool:
        return python_name(name, ARRAY) in self.namespace

    def global_array(self, name: str) -> Array | None:
        """Always a dict: one that was a list becomes a dict for good, which code compiled for lists allows."""
        python = python_name(name, ARRAY)
        if isinstance(self.namespace.get(python), list):
            self.namespace[python] = as_dict(self.namespace[python])
        return self.namespace.get(python)

    def set_value(self, name: str, value: Value) -> None:
        if name.endswith("#"):
            self.namespace[python_name(name)] = value
        else:
            self.values[name] = value

    def set_function(self, name: str, function: Function, code: Callable[..., Value]) -> None:
        self.functions[name] = function
        self.namespace[python_name(name, FUNCTION)] = code

    # Generated code calls the rest.

    def define(self, number: int) -> None:
        function, code = self._definitions[number]
        self.set_function(function.name, function, code)

    def declare_constant(self, name: str, value: Value) -> None:
        """A later entry may declare it again, but not this one."""
        if name in self._new_constants:
            raise RunError(f"cannot redefine constant {self.spelled(name)}", hint="a name that ends in $ can change")
        self._new_constants.add(name)
        self.set_value(name, value)

    def keep_variables(self) -> None:
        for python, value in self._frame_variables().items():
            if python.startswith(VARIABLE):
                self.values[program_name(python)] = value

    def find_value(self, name: str) -> Value | None:
        """In the running function, then in the main program, then among the constants."""
        if name.endswith("#"):
            value = self.global_value(name)
            return CONSTANTS.get(name) if value is None else value
        python = python_name(name)
        found: Value | None = self._frame_variables().get(python)
        return self._frame_variables(of_main=True).get(python, self.values.get(name)) if found is None else found

    def value(self, name: str) -> Value:
        value = self.find_value(upper(name))
        if value is None:
            raise self.undefined_variable(name)
        return value

    def is_set(self, name: str) -> bool:
        if name.endswith("#"):
            return self.find_value(name) is not None
        frame = self._frame()
        return python_name(name) in frame.f_locals or (self._is_main(frame) and name in self.values)

    def find_array(self, name: str) -> Array | None:
        local: Array | None = self._frame_variables().get(python_name(name, ARRAY))
        return self.global_array(name) if local is None else local

    def array(self, name: str) -> Array:
        array = self.find_array(upper(name))
        if array is None:
            raise self.undeclared_array(name)
        return array

    def array_or_value(self, name: str) -> Array | Value:
        array, value = self.find_array(name), self.find_value(name) if self.is_set(name) else None
        if array or (array is not None and value is None):
            return array
        if value is None:
            raise self.undefined_variable(self.spelled(name))
        return value

    def drop_array(self, name: str) -> None:
        self.namespace.pop(python_name(name, ARRAY), None)

    def _frame(self, *, of_main: bool = False) -> FrameType:
        """The innermost frame of the program's own, passing over the parts that the linker has moved out."""
        frame = sys._getframe(1)
        while frame.f_back and not (
            self.linker.is_generated(frame.f_code)
            and not frame.f_code.co_name.startswith(PART_PREFIX)
            and (not of_main or self._is_main(frame))
        ):
            frame = frame.f_back
        return frame

    def _is_main(self, frame: FrameType) -> bool:
        return frame.f_code.co_name not in self.linker.functions

    def _frame_variables(self, *, of_main: bool = False) -> Mapping[str, Any]:
        return self._frame(of_main=of_main).f_locals

    # What to say about a name that is not there.

    def spelled(self, name: str, suffix: str = "") -> str:
        return self.spellings.get(name + suffix, name + suffix).removesuffix(suffix)

    def undefined_variable(self, written: str, *, in_function: bool = False, is_assigned: bool = False) -> RunError:
        name, is_constant = upper(written), written.endswith("#")
        known = [text for key, text in self.spellings.items() if key != name and not key.endswith(")")]
        hint = did_you_mean(written, [*known, *(key for key in CONSTANTS if is_constant and key.endswith("#"))])
        if self.has_global_array(name):
            hint = f"{written} is an array: write {written}(index), or LEN({written}()) for its size"
        elif name in self.functions:
            hint = f"{written} is a function: call it with FN {written}(...)"
        elif in_function and not is_constant and name in self.spellings:
            hint = f"a function sees only its own variables: pass {written} as an argument, or use a # constant"
        elif is_assigned:
            hint = f"declare it first: LET {written} = ..." + (f" (or {hint})" if hint else "")
        message = f"undefined {'constant' if is_constant else 'variable'} {written}"
        return RunError(message, hint=hint or f"declare it first: LET {written} = ...")

    def undeclared_array(self, written: str) -> RunError:
        name = upper(written)
        known = [text[:-2] for key, text in self.spellings.items() if key.endswith("()") and key != name + "()"]
        hint = did_you_mean(written, known) or f"declare it first: DIM {written}"
        if name in self.functions:
            hint = f"{written} is a function: call it with FN {written}(...)"
        elif name[:-1] in BUILTINS:
            hint = f"the builtin has no $: write {name[:-1]}(...)"
        return RunError(f"array {written} is not declared", hint=hint)

    def undefined_function(self, written: str) -> RunError:
        hint = did_you_mean(written, [self.spelled(name, "(FN)") for name in self.functions])
        return RunError(f"function {written} is not defined", hint=hint or "its DEF FN must run before the first call")


class Variables(Mapping[str, object]):
    """A live view of the user's names, in any letter case. An array that shares a variable's name ends in `()`."""

    def __init__(self, memory: Memory) -> None:
        self._memory = memory

    def __getitem__(self, written: str) -> object:
        memory, name = self._memory, upper(written)
        if name.endswith("$()"):
            choices: tuple[object, ...] = (memory.global_array(name[:-2]),)
        elif name.endswith("#"):
            choices = (memory.global_value(name),)
        elif name.endswith("$") or name == "_":
            choices = (memory.global_value(name), memory.global_array(name), memory.functions.get(name))
        else:
            choices = ()
        for choice in choices:
            if choice is not None:
                return choice
        raise KeyError(written)

    def __iter__(self) -> Iterator[str]:
        memory = self._memory
        yield from (memory.spellings.get(name, name) for name in memory.values)
        for python in [python for python in memory.namespace if python.startswith((CONSTANT, ARRAY))]:
            name = program_name(python)
            if python.startswith(CONSTANT):
                if name in memory.spellings or name not in FALLBACK_CONSTANTS:
                    yield memory.spelled(name)
            else:
                yield memory.spelled(name, "()") + "()" * (name in memory.values)
        for name in memory.functions:
            if name not in memory.values and not memory.has_global_array(name):
                yield memory.spelled(name, "(FN)")

    def __len__(self) -> int:
        return sum(1 for _ in self)
