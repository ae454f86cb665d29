"""Puts a hook at the head of each loop and function. This is all of the tier that loads before something is hot.

    for x in items:
        if _hook1 and (_outcome := _hook1()) is not None:
            if _outcome is True: continue
            if _outcome is False: break
            return _outcome[0]
        …

`_hook1` is a global. At first it counts turns; then it is None, or the machine code, which runs the rest of the loop.
"""

import ast
import os
import sys
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib.machinery import PathFinder
from itertools import chain, count, repeat
from operator import call
from types import CodeType
from typing import TYPE_CHECKING, Any

from quintet.interpreter.codegen.pyast import At, changed

if TYPE_CHECKING:
    from quintet.interpreter.native.loading import Loaded

HOT = 2_000  # turns
_OUTCOME = "<outcome>"  # no identifier, so it hides nothing
_MOST_PARAMETERS = 32
_numbers = count(1)


def mode() -> str:
    """`off`, `on` or `always`."""
    wanted = os.environ.get("QUINTET_NATIVE", "").lower()
    if wanted == "off" or obstacle():
        return "off"
    return "always" if wanted == "always" else "on"


@cache
def obstacle() -> str | None:
    """Why there can be no machine code here, as far as can be told at once."""
    if sys.platform != "linux" or os.uname().machine != "x86_64" or sys.maxsize < 1 << 62:
        return "it needs Linux on x86-64"
    if sys.implementation.name != "cpython" or sys.version_info[:2] > (3, 13):
        return "it needs CPython 3.11 to 3.13"
    if getattr(sys, "frozen", False) or not os.path.basename(sys.executable).startswith("python"):
        return "it needs a `python` command to compile with, and this Python is part of another program"
    if PathFinder.find_spec("llvmlite") is None:
        return "llvmlite is not installed; in Quintet's clone, run: pip install '.[native]'"
    return None


class Region:
    """A loop or a function's body."""

    def __init__(
        self, owner: "Hooks", node: ast.FunctionDef | ast.While | ast.For, outer: "Region | None", depth: int
    ) -> None:
        self.owner = owner
        self.node = node
        self.outer = outer  # the region around it in the same function
        self.depth = depth  # of the `for` loops around it
        self.name = f"_hook{next(_numbers)}"
        self.code: CodeType | None = None  # of its function, once it is hot
        self.seen: dict[str, str] = {}
        self.distrusted: set[int] = set()
        self.versions: list[Loaded] = []  # an old one may still be running
        self.current: Loaded | None = None
        self.profile = bytearray()  # see `lowering.profile`
        self.is_profiled = False
        self.has_lasted = False  # in its second version
        self.was_passed_over = False
        self.verdict = ""  # why it stays in Python

    @property
    def turns(self) -> int:
        """That machine code has made."""
        return sum(version.turns for version in self.versions)

    def set_hook(self, hook: Callable[[], object] | None) -> None:
        self.owner.namespace[self.name] = hook

    def use(self, version: "Loaded | None") -> None:
        if self.current and self.current is not version:
            self.current.withdraw()
        self.current = version
        self.set_hook(version.install() if version else None)

    def retire(self, verdict: str) -> None:
        """Leave it to Python from now on."""
        self.verdict = verdict
        self.use(None)

    def count_down(self, turns: int) -> None:
        """Made of C functions only, so that machine code that is ready at once is still called from the frame."""
        ready: list[Callable[[], object]] = []
        tell: Iterator[object] = filter(None, map(call, [partial(_become_hot, self, ready)]))
        self.set_hook(partial(next, chain(repeat(None, turns), tell, map(call, ready)), None))


def _become_hot(region: Region, ready: list[Callable[[], object]]) -> None:
    region.set_hook(None)
    frame = sys._getframe(1)
    try:
        if region.code is None:
            variables = frame.f_locals
            region.code, region.seen = frame.f_code, {name: type(value).__name__ for name, value in variables.items()}
            if isinstance(variables, dict):
                variables.clear()  # before 3.13 it is a copy, which would make every array look shared
        from quintet.interpreter.native.scheduling import scheduler

        ready += filter(None, [scheduler.take(region)])
    except RecursionError:
        region.count_down(HOT)


class Hooks:
    """Those of one linker."""

    def __init__(self, namespace: dict[str, Any], linked: dict[int, str]) -> None:
        self.namespace = namespace
        self.linked = linked
        self.hot: list[Region] = []
        self.prohibition = ""  # why all of this linker's code must stay in Python
        namespace["_hooks"] = self  # so that machine code lasts for as long as any function could run it

    @property
    def turns(self) -> int:
        """That machine code has made."""
        return sum(region.turns for region in self.hot)

    def forbid(self, reason: str) -> None:
        self.prohibition = reason
        for region in self.hot:
            region.retire(reason)

    def added_to(self, function: ast.FunctionDef, *, at_entry: bool) -> ast.FunctionDef:
        """A copy with hooks. `at_entry` is false for a function that runs only once."""
        arguments = function.args
        is_plain = not (arguments.vararg or arguments.kwarg or arguments.kwonlyargs or arguments.posonlyargs)
        if not (at_entry and is_plain and len(arguments.args) <= _MOST_PARAMETERS):
            return changed(function, body=self._block(function.body, None, 0))
        region, at = self._region(function, None, 0), At(function.lineno, function.col_offset)
        hook = at.if_(_has_run(at, region), [_return_outcome(at)])
        return changed(function, body=[hook, *self._block(function.body, region, 0)])

    def _region(self, node: ast.FunctionDef | ast.While | ast.For, outer: Region | None, depth: int) -> Region:
        region = Region(self, node, outer, depth)
        region.count_down(0 if mode() == "always" else HOT)
        return region

    def _block(self, body: list[ast.stmt], outer: Region | None, depth: int) -> list[ast.stmt]:
        return [self._statement(node, outer, depth) if isinstance(node, _COMPOUND) else node for node in body]

    def _statement(self, node: ast.stmt, outer: Region | None, depth: int) -> ast.stmt:
        """Handlers get no hooks: the frame's stack is not as `depth` says while they run."""
        if isinstance(node, ast.FunctionDef):
            return self.added_to(node, at_entry=True)
        if isinstance(node, ast.If):
            return changed(
                node, body=self._block(node.body, outer, depth), orelse=self._block(node.orelse, outer, depth)
            )
        if isinstance(node, ast.Try):
            return changed(node, body=self._block(node.body, outer, depth))
        assert isinstance(node, ast.While | ast.For)
        if isinstance(node, ast.While) and node.orelse:
            return node
        region, at = self._region(node, outer, depth), At(node.lineno, node.col_offset)
        body = self._block(node.body, region, depth + isinstance(node, ast.For))
        steps = [
            at.if_(at.compare(at.name(_OUTCOME), "is", at.constant(True)), [at.continue_()]),
            at.if_(at.compare(at.name(_OUTCOME), "is", at.constant(False)), [at.break_()]),
        ]
        hook = at.if_(_has_run(at, region), [*steps, _return_outcome(at)])
        if isinstance(node, ast.For) or isinstance(node.test, ast.Constant):
            return changed(node, body=[hook, *body])
        return at.while_(at.constant(True), [hook, at.if_(at.unary("not", node.test), [at.break_()]), *body])


_COMPOUND = (ast.If, ast.For, ast.While, ast.Try, ast.FunctionDef)


def _has_run(at: At, region: Region) -> ast.expr:
    outcome = at.bind(_OUTCOME, at.call(at.name(region.name)))
    return at.all_of(at.name(region.name), at.compare(outcome, "is not", at.constant(None)))


def _return_outcome(at: At) -> ast.stmt:
    return at.return_(at.subscript(at.name(_OUTCOME), at.constant(0)))
