"""Links machine code with the running program, and handles its exits."""

from __future__ import annotations

import ast
import ctypes
import math
import operator
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from types import CellType, CodeType, FunctionType
from typing import Any

from quintet.builtins.common import numbers
from quintet.interpreter.codegen.outlining import PART_PREFIX
from quintet.interpreter.native import layout
from quintet.interpreter.native.hooks import Region, mode
from quintet.interpreter.native.messages import Compiled, Job
from quintet.interpreter.native.objects import MachineCode
from quintet.stack import native_allowance

_HELPER = "_native_"
_UNBOUND = object()
_ROWS = 4096  # of the runtime's two tables
_NO_ARGUMENTS, _ONE_ARGUMENT = 4, 8

# Functions are known by identity, since the linker's names for them vary.
_KNOWN: dict[str, object] = {
    **{function.__name__: function for function in (abs, float, int, len, locals, max, min, ord, range, math.sqrt)},
    **{
        name: getattr(numbers, name)
        for name in ("divide", "quotient", "remainder", "shift_left", "shift_right", "wrap")
    },
    "getrefcount": sys.getrefcount,
    "new": object.__new__,
}
_MEANINGS = {id(function): meaning for meaning, function in _KNOWN.items()}


def _unpack(items: Iterable[object], count: int) -> tuple[object, ...]:
    found = tuple(items)
    if len(found) != count:
        raise ValueError(f"expected {count} values to unpack, found {len(found)}")
    return found


def _poll() -> None:
    """Entering any Python function lets signals and other threads have their turn. A trace function gets its own."""
    if sys.gettrace() and (frame := sys._getframe(1)).f_trace:
        frame.f_trace(frame, "opcode", None)


# What `simplifying` and `lowering` call, each under its meaning.
HELPERS: dict[str, object] = {
    "delete": operator.delitem,
    "format": format,
    "iter": iter,
    "join": lambda *parts: "".join(map(format, parts)),
    "next": next,
    "poll": _poll,
    "slice": slice,
    "unbound": _UNBOUND,
    "unpack": _unpack,
    "wrap": numbers.wrap,
}


def job_for(region: Region) -> Job:
    code, namespace = region.code, region.owner.namespace
    assert code
    constant = {*region.owner.linked.values(), "_getrefcount"}
    linked = {name: _meaning(namespace[name]) for name in code.co_names if name in constant}
    linked |= {_HELPER + name: name for name in (*HELPERS, "rethrow")}
    cells = frozenset((*code.co_cellvars, *code.co_freevars))
    frame, distrusted = layout.frame_names(code), frozenset(region.distrusted)
    return Job(region.node, frame, cells, code.co_freevars, region.depth, linked, region.seen, distrusted)


def _meaning(value: object) -> str:
    if type(value) in (int, float):
        return "number"
    if isinstance(value, type) and id(value.__new__) == id(object.__new__):
        return "class"
    return _MEANINGS.get(id(value), "")


class _MethodDefinition(ctypes.Structure):
    _fields_ = (("name", ctypes.c_char_p), ("code", ctypes.c_void_p), ("flags", ctypes.c_int), ("doc", ctypes.c_char_p))


def _builtin_function(definition: _MethodDefinition, holder: object) -> Callable[..., object]:
    """`holder` must keep the definition and the code alive."""
    make = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)
    function: Callable[..., object] = make(("PyCFunction_NewEx", ctypes.pythonapi))(
        ctypes.addressof(definition), holder, None
    )
    return function


def _address_in_python(name: str) -> int:
    return ctypes.addressof(ctypes.c_char.in_dll(ctypes.pythonapi, name))


class Runtime:
    """`runtime.ll` as loaded. There is one for the whole process, made on its main thread."""

    def __init__(self, file: bytes) -> None:
        self.functions = (ctypes.c_int64 * (3 * _ROWS))()
        self._attributes = (ctypes.c_int64 * (3 * _ROWS))()
        top = ctypes.c_int64.in_dll(ctypes.CDLL(None), "__libc_stack_end").value
        self._stack_bounds = (ctypes.c_int64 * 2)(top - native_allowance(), top)
        shared = {
            "thread": layout.thread_state(),
            "stack_bounds": ctypes.addressof(self._stack_bounds),
            "functions": ctypes.addressof(self.functions),
            "attributes": ctypes.addressof(self._attributes),
            "find_attribute": id(layout.find_attribute),
            "defaultdict": id(defaultdict),
            "unbound": id(_UNBOUND),
            "no_text": id(""),
            "no_arguments": id(()),
        }
        self._code = MachineCode(file, lambda name: shared.get(name) or _address_in_python(name))
        self._rethrow = _MethodDefinition(b"rethrow", self.address("rethrow"), _ONE_ARGUMENT)
        self.helpers = {_HELPER + name: value for name, value in HELPERS.items()}
        self.helpers[_HELPER + "rethrow"] = _builtin_function(self._rethrow, self)

    def address(self, name: str) -> int:
        return self._code.addresses.get(name) or _address_in_python(name)


class Loaded:
    """One compilation of a region."""

    def __init__(
        self, region: Region, job: Job, compiled: Compiled, runtime: Runtime, on_exit: Callable[[Loaded, int], None]
    ) -> None:
        assert region.code
        self.region, self.job, self.compiled, self.code = region, job, compiled, region.code
        self.exits_taken: Counter[int] = Counter()
        self._runtime = runtime
        self._on_exit = on_exit
        self._namespace = region.owner.namespace
        self._namespace.update(runtime.helpers)
        self._scratch = (ctypes.c_int64 * compiled.words)()
        self._rests: dict[tuple[int, bool, int], CodeType] = {}
        self._simplified: Any = None
        self._kept: list[object] = []
        self._row = 3 * (id(self.code) >> 4 & _ROWS - 1)
        own = {
            "scratch": ctypes.addressof(self._scratch),
            "namespace": id(self._namespace),
            "code": id(self.code),
            "resume": self._keep(self._resume),
            **{f"need{number}": self._supply(*need) for number, need in enumerate(compiled.needs)},
        }
        self._machine_code = MachineCode(compiled.file, lambda name: own.get(name) or runtime.address(name))
        self._definition = _MethodDefinition(b"native", self._machine_code.addresses["enter"], _NO_ARGUMENTS)
        self.entry = _builtin_function(self._definition, self)

    @property
    def turns(self) -> int:
        turns: int = self._scratch[0]
        return turns

    def install(self) -> None:
        is_worth_entering = not self.compiled.is_trifle or mode() == "always"
        self.region.set_hook(self.entry if is_worth_entering else None)
        if isinstance(self.job.node, ast.FunctionDef):
            body = self._machine_code.addresses["body"]
            self._runtime.functions[self._row : self._row + 3] = [id(self.code), body, self.code.co_argcount]

    def withdraw(self) -> None:
        """From the table of functions, which holds no reference."""
        body = self._machine_code.addresses["body"] if hasattr(self, "_machine_code") else None
        if self._runtime.functions[self._row + 1] == body:
            self._runtime.functions[self._row] = 0

    __del__ = withdraw

    def _keep(self, value: object) -> int:
        self._kept.append(value)
        return id(value)

    def _supply(self, kind: str, what: Any) -> int:
        if kind == "linked":
            return self._keep(self._namespace[what])
        if kind == "key":
            return layout.word(
                self._keep([sys.intern(what[0])]) + 24
            )  # the list's own item, which the runtime may swap
        if kind == "definition":
            return self._keep(self._definer(what))
        return self._keep(sys.intern(what) if type(what) is str else what)

    def _definer(self, name: str) -> Callable[..., FunctionType]:
        """Makes a nested function, given all of the region's cells."""
        (code,) = {c for c in self.code.co_consts if isinstance(c, CodeType) and c.co_name == name}
        positions, namespace = [sorted(self.job.cells).index(free) for free in code.co_freevars], self._namespace

        def define(*cells: CellType) -> FunctionType:
            return FunctionType(code, namespace, None, None, tuple([cells[position] for position in positions]))

        return define

    def _resume(self, state: list[Any], number: int, is_part: int) -> FunctionType:
        """Machine code calls the result with `state`: its variables, the waiting operands, and any exception."""
        key = number, state[-1] is not _UNBOUND, is_part
        self.exits_taken[number] += 1
        self._on_exit(self, number)
        code = self._rests.get(key) or self._rests.setdefault(key, self._rest(*key))
        cells = tuple([state[self.compiled.variables.index(name)] for name in code.co_freevars])
        return FunctionType(code, self._namespace, None, None, cells)

    def _rest(self, number: int, raises: bool, is_part: int) -> CodeType:
        from quintet.interpreter.native.resuming import inner_code, rest_of_region
        from quintet.interpreter.native.simplifying import Simplified

        self._simplified = self._simplified or Simplified(self.job)
        outer = rest_of_region(self.job, self._simplified, self.compiled, self.compiled.exits[number], raises=raises)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SyntaxWarning)
            module = compile(ast.Module([outer], []), self.code.co_filename, "exec", dont_inherit=True)
        # Python's own frame for the function is still there if it was entered by its hook.
        name = f"{PART_PREFIX}0" if is_part else self.code.co_name
        return inner_code(module, self.code).replace(co_name=name, co_qualname=name)
