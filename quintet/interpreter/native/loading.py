"""Links machine code with the running program, and handles its exits."""

from __future__ import annotations

import ast
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable
from types import CodeType, FunctionType
from typing import TYPE_CHECKING, Any

from quintet.interpreter.codegen.outlining import PART_PREFIX
from quintet.interpreter.native import layout
from quintet.interpreter.native.foreign import Word, address_of, process, word, words
from quintet.interpreter.native.hooks import Region, mode
from quintet.interpreter.native.jobs import HELPERS, UNBOUND
from quintet.interpreter.native.messages import HELPER, Compiled, Job
from quintet.interpreter.native.objects import MachineCode
from quintet.stack import native_allowance

if TYPE_CHECKING:
    from quintet.interpreter.native.scheduling import Scheduler

_ROWS = 4096  # of the runtime's two tables
_LETTERS, _SMALL_INTS = tuple(map(chr, range(128))), tuple(range(257))
_ITEMS = 24  # the offset of a tuple's items, and of the pointer to a list's
_NO_ARGUMENTS, _ONE_ARGUMENT = 4, 8
_NAME, _BYTES = b"native", bytes.__basicsize__ - 1  # and where its letters start

# CPython reads a function's definition as it frees the function, and the collector takes a cycle apart in any order.
# So these stay for good. Addresses of code come round again, which keeps them few.
_definitions: dict[tuple[int, int], Any] = {}


def _builtin_function(code: int, flags: int, holder: Runtime | Loaded) -> Callable[..., object]:
    """`holder` must keep the code alive."""
    if (code, flags) not in _definitions:
        _definitions[code, flags] = words(4)
    definition = _definitions[code, flags]
    definition[:3] = id(_NAME) + _BYTES, code, flags
    function: Callable[..., object] = process.make("PyCFunction_NewEx", address_of(definition), id(holder), 0)
    return function


class Runtime:
    """`runtime/` as loaded. There is one for the whole process, made on its main thread."""

    def __init__(self, file: bytes) -> None:
        self.functions = words(3 * _ROWS)
        self._attributes = words(3 * _ROWS)
        top = word(process.address("__libc_stack_end"))
        self._stack_bounds = words(2)
        self._stack_bounds[:] = top - native_allowance(), top
        self._shared = {
            "thread": layout.thread_state(),
            "stack_bounds": address_of(self._stack_bounds),
            "functions": address_of(self.functions),
            "attributes": address_of(self._attributes),
            "find_attribute": id(layout.find_attribute),
            "defaultdict": id(defaultdict),
            "unbound": id(UNBOUND),
            "letters": id(_LETTERS) + _ITEMS,
            "small_ints": id(_SMALL_INTS) + _ITEMS,
            "no_text": id(""),
            "no_arguments": id(()),
        }
        self._code = MachineCode(file, lambda name: self._shared.get(name) or process.address(name))
        self.helpers = {HELPER + name: value for name, value in HELPERS.items()}
        self.helpers[HELPER + "rethrow"] = _builtin_function(self.address("rethrow"), _ONE_ARGUMENT, self)

    def address(self, name: str) -> int:
        return self._code.addresses.get(name) or self._shared.get(name) or process.address(name)


class Loaded:
    """One compilation of a region."""

    def __init__(self, region: Region, job: Job, compiled: Compiled, runtime: Runtime, overseer: Scheduler) -> None:
        assert region.code
        self.region, self.job, self.compiled, self.code = region, job, compiled, region.code
        self.exits_taken = 0
        self.wrong_guesses: Counter[int] = Counter()  # by exit
        self._runtime = runtime
        self._overseer = overseer
        self.takes_notes = job.profile is None
        self.awaits_successor = not job.is_thorough
        self.first_poll = 0.0  # when, since it was last installed
        region.profile = region.profile or bytearray(compiled.notes + 8)
        self._namespace = region.owner.namespace
        self._namespace.update(runtime.helpers)
        self._scratch = words(compiled.words)
        self._rests: dict[tuple[int, bool, bool, int], CodeType] = {}
        self._simplified: Any = None
        self._kept: list[object] = []
        self._row = 3 * (id(self.code) >> 4 & _ROWS - 1)
        own = {
            "scratch": address_of(self._scratch),
            "namespace": id(self._namespace),
            "code": id(self.code),
            "profile": address_of(Word.from_buffer(region.profile)),
            "poll": self._keep(self._poll),
            "resume": self._keep(self._resume),
            **{f"need{number}": self._supply(*need) for number, need in enumerate(compiled.needs)},
        }
        self._machine_code = MachineCode(compiled.file, lambda name: own.get(name) or runtime.address(name))
        self.entry = _builtin_function(self._machine_code.addresses["enter"], _NO_ARGUMENTS, self)

    @property
    def turns(self) -> int:
        turns: int = self._scratch[0]
        return turns

    def install(self) -> Callable[[], object] | None:
        """Gives the hook."""
        self._scratch[1] = 0
        if isinstance(self.job.node, ast.FunctionDef):
            body = self._machine_code.addresses["body"]
            self._runtime.functions[self._row : self._row + 3] = [id(self.code), body, self.code.co_argcount]
        return self.entry if not self.compiled.is_trifle or mode() == "always" else None

    def withdraw(self) -> None:
        """A running loop stops at its next turn. The table of functions holds no reference."""
        self._scratch[1], self.first_poll = 1, 0.0
        body = self._machine_code.addresses["body"] if hasattr(self, "_machine_code") else None
        if self._runtime.functions[self._row + 1] == body:
            self._runtime.functions[self._row] = 0

    __del__ = withdraw

    def _poll(self) -> None:
        """Entering a Python function gives signals and other threads their turn. A trace function gets its own."""
        if sys.gettrace() and (frame := sys._getframe(1)).f_trace:
            frame.f_trace(frame, "opcode", None)
        if self.awaits_successor:
            self._overseer.note_poll(self)

    def _keep(self, value: object) -> int:
        self._kept.append(value)
        return id(value)

    def _supply(self, kind: str, what: Any) -> int:
        if kind == "linked":
            return self._keep(self._namespace[what])
        if kind == "key":
            # The place of a list's only item, which the runtime may swap.
            return word(self._keep([sys.intern(what[0])]) + _ITEMS)
        if kind == "record":
            return self._keep(dict.fromkeys(map(sys.intern, what)))
        if kind == "definition":
            (code,) = {c for c in self.code.co_consts if isinstance(c, CodeType) and c.co_name == what}
            return self._keep(code)
        return self._keep(sys.intern(what) if type(what) is str else what)

    def _resume(self, state: list[Any], number: int, is_part: int) -> FunctionType:
        """Machine code calls the result with `state`: its variables, the waiting operands, and any exception."""
        exit_, raises = self.compiled.exits[number], state[-1] is not UNBOUND
        lacks_result = exit_.evaluated[-1:] == (exit_.node,) and state[-2] is UNBOUND
        if lacks_result:
            del state[-2]
        key = number, raises, lacks_result, is_part
        self._overseer.note_exit(self, number, is_wrong_guess=exit_.is_guess and not raises)
        code = self._rests.get(key) or self._rests.setdefault(key, self._rest(*key))
        cells = tuple([state[self.compiled.variables.index(name)] for name in code.co_freevars])
        return FunctionType(code, self._namespace, None, None, cells)

    def _rest(self, number: int, raises: bool, lacks_result: bool, is_part: int) -> CodeType:
        from quintet.interpreter.native.resuming import inner_code, rest_of_region
        from quintet.interpreter.native.simplifying import Simplified

        self._simplified = self._simplified or Simplified(self.job)
        exit_ = self.compiled.exits[number]
        if lacks_result:
            exit_ = exit_._replace(evaluated=exit_.evaluated[:-1])
        outer = rest_of_region(self.job, self._simplified, self.compiled, exit_, raises=raises)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", SyntaxWarning)
            module = compile(ast.Module([outer], []), self.code.co_filename, "exec", dont_inherit=True)
        # Python's own frame for the function is still there if it was entered by its hook.
        name = f"{PART_PREFIX}0" if is_part else self.code.co_name
        return inner_code(module, self.code).replace(co_name=name, co_qualname=name)
