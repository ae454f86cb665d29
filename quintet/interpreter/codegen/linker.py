"""The namespace that a session's generated code runs in, and the way back from a traceback to the source."""

import ast
import warnings
from collections.abc import Callable, Mapping, Sequence
from itertools import count, islice
from types import CodeType, FrameType, TracebackType
from typing import Any, NamedTuple, TypeVar

from quintet.builtins.common.sharing import getrefcount
from quintet.errors import Frame, Location
from quintet.interpreter.codegen import ownership
from quintet.interpreter.codegen.outlining import PART_PREFIX, is_deeper_than, outline
from quintet.interpreter.codegen.pyast import At
from quintet.interpreter.frame.source import Source
from quintet.interpreter.native import hooks

Function = TypeVar("Function", bound=Callable[..., object])
_SAFE_DEPTH = 300
_SHORT_SOURCE = 1_000  # characters; too few to nest deep enough to exhaust the machine's stack


class FunctionInfo(NamedTuple):
    """A generated function as the program knows it."""

    name: str
    parameters: tuple[str, ...] = ()
    variadic: bool = False
    has_receiver: bool = False  # a first Python parameter that is not among `parameters`

    @property
    def shown_parameters(self) -> tuple[str, ...]:
        return (*self.parameters[:-1], "..." + self.parameters[-1]) if self.variadic else self.parameters


def reads_call_stack(function: Function) -> Function:
    """Marks a function that walks Python's frames. Machine code has none, so a program that links it gets none."""
    vars(function)["reads_call_stack"] = True
    return function


class Linker:
    """Generated code sees nothing of Python's: only what `link` has put into its namespace.

    Names cannot collide, because each kind ends differently: a program's global in `_`, its other names in `_` and a
    number, and linked objects and a compiler's own temporaries in neither.
    """

    def __init__(self) -> None:
        self.namespace: dict[str, Any] = {"__builtins__": {}, ownership.COUNTER_NAME: getrefcount}
        self.functions: dict[str, FunctionInfo] = {}
        self._linked: dict[int, str] = {}
        self._sources: dict[str, Source] = {}
        self._numbers = count(1)
        self.hooks = hooks.Hooks(self.namespace, self._linked)

    def link(self, value: object, label: str = "") -> str:
        """The name under which generated code can reach a Python object."""
        name = self._linked.get(id(value))
        if name is None:
            label = label or getattr(value, "__name__", "")
            name = "_" + (label.strip("_") if label.isidentifier() else "value")
            if name in self.namespace or not name[-1].isalpha():
                name += f"N{next(self._numbers)}"
            self.namespace[name] = value
            self._linked[id(value)] = name
            if getattr(value, "reads_call_stack", False) is True:
                self.hooks.forbid("the program looks at its own call stack")
        return name

    def unique(self, name: str) -> str:
        """A Python name of its own for something that the program calls `name`."""
        return f"{name}_{next(self._numbers)}"

    def function_name(self, info: FunctionInfo) -> str:
        """A Python name for a function, which call stacks will show as `info.name`."""
        name = self.unique(info.name if info.name.isidentifier() else "function")
        self.functions[name] = info
        return name

    def load(self, body: Sequence[ast.stmt], source: Source) -> Callable[[], Any]:
        """Compile statements into a function of no arguments, without running them."""
        return self.load_function(At(1, 0).function(self.unique("main"), [], body), source, runs_once=True)

    def load_function(
        self, function: ast.FunctionDef, source: Source, *, runs_once: bool = False, reads_frames: bool = False
    ) -> Callable[..., Any]:
        """Code that `reads_frames`, to find variables by name, cannot become machine code, which has none."""
        file = f"{source.name}#{next(self._numbers)}"
        self._sources[file] = source
        defined: dict[str, Callable[..., Any]] = {}
        is_native = not reads_frames and hooks.mode() != "off"
        hooked = self.hooks.added_to(function, at_entry=not runs_once) if is_native else function
        exec(_compile(function, hooked, file, source), self.namespace, defined)
        return defined[function.name]

    def is_generated(self, code: CodeType) -> bool:
        return code.co_filename in self._sources

    def location_in(self, code: CodeType, line: int, column: int) -> Location:
        return self._sources[code.co_filename].location_at(line, column)

    def stack(self, traceback: TracebackType | None) -> list[Frame]:
        """The program's own calls in a Python traceback, innermost first."""
        frames: list[Frame] = []
        places: dict[tuple[int, int], Location] = {}
        while traceback:
            code, key = traceback.tb_frame.f_code, (id(traceback.tb_frame.f_code), traceback.tb_lasti)
            if self.is_generated(code):
                if key not in places:
                    line, _, column, _ = next(islice(code.co_positions(), max(traceback.tb_lasti, 0) // 2, None))
                    places[key] = self.location_in(code, line or code.co_firstlineno, column or 0)
                if frames and _is_part(code):
                    frames.append(Frame(frames.pop().function, places[key]))
                else:
                    frames.append(Frame(self._function_of(traceback.tb_frame), places[key]))
            traceback = traceback.tb_next
        return frames[::-1]

    def _function_of(self, frame: FrameType) -> str | None:
        """A traceback starts where the error is caught, which may be in a part that was split off from its function."""
        while _is_part(frame.f_code) and frame.f_back:
            frame = frame.f_back
        info = self.functions.get(frame.f_code.co_name)
        return info.name if info else None

    def raised_directly(self, error: BaseException) -> bool:
        """Whether generated code raised `error` itself, rather than a Python function that it called."""
        traceback = error.__traceback__
        while traceback and traceback.tb_next:
            traceback = traceback.tb_next
        return traceback is not None and self.is_generated(traceback.tb_frame.f_code)


def _is_part(code: CodeType) -> bool:
    return code.co_name.removeprefix(PART_PREFIX).isdigit()


def publish(namespace: dict[str, object], names: Sequence[str], values: Mapping[str, object]) -> None:
    """Copy an entry's locals back to the globals that they stand for, if they have been given a value."""
    namespace.update({name: values[name] for name in names if name in values})


def _compile(function: ast.FunctionDef, hooked: ast.FunctionDef, file: str, source: Source) -> CodeType:
    """A function that must be outlined goes without its hooks."""
    module = ast.Module([function], [])
    if ownership.counting().borrows:
        ownership.own_parameters(module)
    with warnings.catch_warnings():
        # CPython warns of code such as `1()`, which is the program's to fail on.
        warnings.simplefilter("ignore", SyntaxWarning)
        try:
            if len(source.text) < _SHORT_SOURCE or not is_deeper_than(module, _SAFE_DEPTH):
                return compile(ast.Module([hooked], []), file, "exec", dont_inherit=True)
        except (RecursionError, SyntaxError):
            pass
        outline(module)
        if is_deeper_than(module, _SAFE_DEPTH):
            raise source.error(0, "the program is nested too deeply")
        return compile(module, file, "exec", dont_inherit=True)
