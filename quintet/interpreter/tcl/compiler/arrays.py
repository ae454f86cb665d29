"""Compiles the commonest subcommands of `array`, which then work on the array's Var and need no frame."""

import ast
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.commands import arrays
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.values import Value
from quintet.builtins.tcl.runtime.variables import Var
from quintet.interpreter.tcl.compiler.code import DICT, INT, LIST, UNSET, Code
from quintet.interpreter.tcl.compiler.naming import literal, require
from quintet.interpreter.tcl.compiler.storage import Place
from quintet.interpreter.tcl.compiler.unit import Unit, inline, scalar
from quintet.interpreter.tcl.syntax import Word


def _array(unit: Unit, word: Word, *, writing: bool = False) -> tuple[str, ast.expr]:
    """Its name and its Var."""
    require(not unit.shop.interp.variables_traced)
    name = scalar(literal(word).text).name
    return name, unit.storage.cell(Place(name, unit.out.constant("")), writing=writing)


def _is_array(variable: Var) -> int:
    return 0 if variable.elements is None else 1


def _asking(name: str, function: Callable[[Var], object], kind: int) -> None:
    @inline(f"array {name}")
    def compile_question(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`keys_of(x.target())`"""
        require(len(words) == 1 and (kind == INT or not unit.namespace.of_package))  # which gets another order
        _, cell = _array(unit, words[0])
        return Code(unit.out.helper(function, unit.out.at.method(cell, "target")), kind)


_asking("exists", _is_array, INT)
_asking("size", arrays.size_of, INT)
_asking("names", arrays.keys_of, LIST)
_asking("get", variables.contents, DICT)


def _changing(name: str, function: Callable[[Var, str, Value], None]) -> None:
    @inline(f"array {name}")
    def compile_change(unit: Unit, words: Sequence[Word], want: bool) -> Code:
        """`fill(x.target(), 'x', value)`"""
        out, (array, cell) = unit.out, _array(unit, words[0], writing=name == "set")
        values = [out.settle(code).node for code in unit.words(words[1:])]
        out.discard(Code(out.helper(function, out.at.method(cell, "target"), out.at.constant(array), *values)))
        unit.storage.note_write(array, UNSET)
        return out.constant("")


_changing("set", arrays.fill)
_changing("unset", arrays.clear)
