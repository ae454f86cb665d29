"""Code for calls. The functions and methods that are known by their meaning are done inline."""

from __future__ import annotations

import ast
from collections.abc import Callable
from typing import TYPE_CHECKING

from quintet.interpreter.native.lowering.values import BORROWED, FLOAT, INT, OBJECT, RESULT, Value, of_kind
from quintet.interpreter.native.simplifying import within

if TYPE_CHECKING:
    from quintet.interpreter.native.lowering.expressions import Expressions

_IS_ASCII = 64  # in the state of a string
_WIDEST = 40  # that the runtime pads a number to
_LONGEST = (1 << 63) - 1


class Calls:
    def __init__(self, expressions: Expressions) -> None:
        self.expressions = expressions
        self.writer = expressions.writer
        self.numbers = expressions.numbers

    def meaning(self, node: ast.expr) -> str:
        return self.writer.job.linked.get(node.id, "") if isinstance(node, ast.Name) else ""

    def call(self, node: ast.Call) -> Value:
        w = self.writer
        depth = len(w.waiting)
        return w.finish_with(self._call(node), depth)

    def _call(self, node: ast.Call) -> Value:
        w, meaning, operands = self.writer, self.meaning(node.func), self.expressions.operands
        if node.args and isinstance(spread := node.args[0], ast.Starred):
            callee, items = operands([node.func, spread.value])
            return w.result(node, "call_spread", callee.pair, f"i64 {items.bits}")
        if meaning == "locals":
            w.exit(node, "reading variables by name")
            return w.constant(None)
        if isinstance(node.func, ast.Attribute) and not any(isinstance(part, ast.Call) for part in within(node.args)):
            # Looking the method up after the arguments cannot be noticed.
            return self._method_call(node, node.func.attr, operands([node.func.value, *node.args]))
        if meaning == "delete" and self._is_plain_slice(node.args[1]) and w.trusts(node):
            return self._cut(node)
        if not meaning:
            callee, *arguments = operands([node.func, *node.args])
            return w.result(node, "call", callee.pair, w.buffered(arguments))
        operands(node.args, wraps=meaning == "wrap")
        inline = _FUNCTIONS.get((meaning, len(node.args))) or _FUNCTIONS.get((meaning, None))
        if inline and (value := inline(self, node)):
            return value
        assert isinstance(node.func, ast.Name)
        callee = self.expressions.variables.read(node.func)
        return w.result(node, "call", callee.pair, w.buffered(self.expressions.last(len(node.args))))

    def _method_call(self, node: ast.Call, name: str, values: list[Value]) -> Value:
        w = self.writer
        inline = _METHODS.get((name, len(node.args))) if w.trusts(node) else None
        if inline and (value := inline(self, node)):
            return value
        if values[0].may & OBJECT:
            # So that Python raises the error for a missing receiver, and at the attribute.
            w.exit_unless(w.let(f"icmp ne i64 {values[0].bits}, {w.constant(None).bits}"), node)
        return w.result(node, "call_method", f"i64 {w.need('constant', name)}", w.buffered(values))

    def _exactly(self, node: ast.Call, position: int, class_symbol: str) -> str:
        """The address of a waiting operand that is guessed to be of that class."""
        w, value = self.writer, self.writer.waiting[position][1]
        w.exit_unless(w.has_class(value, w.address(class_symbol)), node, is_guess=True)
        return value.bits

    def part(self, node: ast.Subscript) -> Value | None:
        """`sequence[start:stop]`, with the sequence waiting."""
        w, sequence = self.writer, self.writer.waiting[-1][1]
        if not (self._is_plain_slice(node.slice) and w.trusts(node) and sequence.may & OBJECT):
            return None
        bounds = self._bounds(node, node.slice)
        w.exit_unless(w.is_of_kind(sequence, OBJECT), node, is_guess=True)
        return w.result(node, "part", sequence.pair, bounds)

    def _cut(self, node: ast.Call) -> Value:
        """`del items[start:stop]`"""
        w, (items,) = self.writer, self.expressions.operands(node.args[:1])
        bounds = self._bounds(node, node.args[1])
        w.exit_unless(w.has_class(items, w.address("PyList_Type")), node, is_guess=True)
        w.exit_unless(w.call("i1", "cut", f"i64 {items.bits}", bounds), node)
        return w.constant(None)

    def _is_plain_slice(self, node: ast.expr) -> bool:
        return isinstance(node, ast.Call) and self.meaning(node.func) == "slice" and _is_none(node.args[2])

    def _bounds(self, node: ast.expr, slice_: ast.expr) -> str:
        """The start and the stop as arguments, guessed to be ints."""
        assert isinstance(slice_, ast.Call)
        first, last = slice_.args[:2]
        given = [bound for bound in (first, last) if not _is_none(bound)]
        self.expressions.operands(given)
        ints = self.numbers.ints(node, len(given))
        start = "0" if _is_none(first) else ints[0]
        stop = str(_LONGEST) if _is_none(last) else ints[-1]
        return f"i64 {start}, i64 {stop}"

    # Each of the rest finds its operands waiting, and may give None to have the function itself called.

    def _length(self, node: ast.Call) -> Value:
        w = self.writer
        return of_kind(INT, w.read(node, "length", w.waiting[-1][1].pair).bits)

    def _references(self, node: ast.Call) -> Value | None:
        """Python's own call would hold one."""
        w, value = self.writer, self.writer.waiting[-1][1]
        if not value.may & OBJECT:
            return None
        w.exit_unless(w.is_of_kind(value, OBJECT), node)
        counted = w.waiting.pop()
        w.secure()
        w.waiting.append(counted)
        uncounted = w.let(f"sub i64 9, {value.tag}")
        return of_kind(INT, w.let(f"add i64 {w.load(value.bits, 0)}, {uncounted}"))

    def _wrap(self, node: ast.Call) -> Value | None:
        return (
            of_kind(INT, self.numbers.ints(node, 1)[0]) if self.numbers.kinds(node, 1, otherwise=INT) == [INT] else None
        )

    def _towards_zero(self, node: ast.Call) -> Value | None:
        w = self.writer
        if self.numbers.kinds(node, 2, otherwise=INT) != [INT, INT]:
            return None
        left, right = self.numbers.ints(node, 2)
        if not right.isdigit() or right == "0":
            w.exit_unless(w.let(f"icmp ugt i64 {w.let(f'add i64 {right}, 1')}, 1"), node, is_guess=True)  # not 0 or -1
        return of_kind(INT, w.let(f"{'sdiv' if self.meaning(node.func) == 'quotient' else 'srem'} i64 {left}, {right}"))

    def _shift(self, node: ast.Call) -> Value | None:
        w = self.writer
        if self.numbers.kinds(node, 2, otherwise=INT) != [INT, INT]:
            return None
        value, count = self.numbers.ints(node, 2)
        w.exit_unless(w.let(f"icmp ult i64 {count}, 64"), node, is_guess=True)
        return of_kind(
            INT, w.let(f"{'shl' if self.meaning(node.func) == 'shift_left' else 'ashr'} i64 {value}, {count}")
        )

    def _divide(self, node: ast.Call) -> Value | None:
        w, kinds = self.writer, self.numbers.kinds(node, 2)
        if not kinds or FLOAT not in kinds:
            return None
        left, right = self.numbers.reals(node, kinds)
        w.exit_unless(w.let(f"fcmp une double {right}, 0.0"), node, is_guess=True)
        return self.numbers.real(w.let(f"fdiv double {left}, {right}"))

    def _square_root(self, node: ast.Call) -> Value | None:
        w, kinds = self.writer, self.numbers.kinds(node, 1, otherwise=FLOAT)
        if not kinds:
            return None
        (real,) = self.numbers.reals(node, kinds)
        w.exit_unless(w.let(f"fcmp oge double {real}, 0.0"), node, is_guess=True)
        return self.numbers.real(w.call("double", "llvm.sqrt.f64", f"double {real}"))

    def _absolute(self, node: ast.Call) -> Value | None:
        w, kinds = self.writer, self.numbers.kinds(node, 1)
        if kinds == [FLOAT]:
            return of_kind(FLOAT, w.let(f"and i64 {w.guard(-1, FLOAT, node)}, {_LONGEST}"))
        if not kinds:
            return None
        (value,) = self.numbers.ints(node, 1)
        negated = self.numbers.plain(node, "sub", "0", value)
        return of_kind(INT, w.let(f"select i1 {w.let(f'icmp slt i64 {value}, 0')}, i64 {negated}, i64 {value}"))

    def _extreme(self, node: ast.Call) -> Value | None:
        w = self.writer
        if self.numbers.kinds(node, 2) != [INT, INT]:
            return None
        first, second = self.numbers.ints(node, 2)
        is_second = w.let(f"icmp {'slt' if self.meaning(node.func) == 'min' else 'sgt'} i64 {second}, {first}")
        return of_kind(INT, w.let(f"select i1 {is_second}, i64 {second}, i64 {first}"))

    def _to_float(self, node: ast.Call) -> Value | None:
        kinds = self.numbers.kinds(node, 1)
        return self.numbers.real(self.numbers.reals(node, kinds)[0]) if kinds else None

    def _to_int(self, node: ast.Call) -> Value | None:
        w, kinds = self.writer, self.numbers.kinds(node, 1)
        if kinds != [FLOAT]:
            return of_kind(INT, self.numbers.ints(node, 1)[0]) if kinds else None
        (real,) = self.numbers.reals(node, kinds)
        size = w.call("double", "llvm.fabs.f64", f"double {real}")
        w.exit_unless(w.let(f"fcmp olt double {size}, 9.0e+18"), node, is_guess=True)
        return of_kind(INT, w.let(f"fptosi double {real} to i64"))

    def _code(self, node: ast.Call) -> Value | None:
        w = self.writer
        if not w.trusts(node):
            return None
        text = self._exactly(node, -1, "PyUnicode_Type")
        w.exit_unless(w.let(f"icmp eq i64 {w.load(text, 16)}, 1"), node)
        return of_kind(INT, w.let(f"zext i32 {w.call('i32', 'PyUnicode_ReadChar', f'i64 {text}, i64 0')} to i64"))

    def _blank(self, node: ast.Call) -> Value | None:
        if self.meaning(node.args[0]) != "class":
            return None
        return self.writer.new_object(node, "blank", f"i64 {self.writer.waiting[-1][1].bits}")

    def _next(self, node: ast.Call) -> Value:
        w = self.writer
        item = w.unpacked(w.call("%V", "next", f"i64 {w.waiting[-2][1].bits}"), RESULT | BORROWED)
        w.exit_unless(w.let(f"icmp ne i64 {item.tag}, 0"), node)
        return item._replace(is_constant=True)

    def _iterator(self, node: ast.Call) -> Value:
        w = self.writer
        w.exit_unless(w.is_of_kind(w.waiting[-1][1], OBJECT), node)
        return w.new_object(node, "PyObject_GetIter", f"i64 {w.waiting[-1][1].bits}")

    def _unpack(self, node: ast.Call) -> Value | None:
        w, (items, count) = self.writer, self.expressions.last(2)
        if not w.trusts(node):
            return None
        is_tuple, is_list = (w.has_class(items, w.address(name)) for name in ("PyTuple_Type", "PyList_Type"))
        is_sequence = w.let(f"or i1 {is_tuple}, {is_list}")
        w.exit_unless(is_sequence, node, is_guess=True)
        w.exit_unless(w.let(f"icmp eq i64 {w.load(items.bits, 16)}, {count.bits}"), node)
        return w.owned(of_kind(BORROWED, items.bits))

    def _format(self, node: ast.Call) -> Value:
        value, layout = self.expressions.last(2)
        if padded := self.padded(node, getattr(node.args[1], "value", None), -2):
            return padded
        function = f"i64 {self.writer.address('PyObject_Format')}, i64 0"
        return self.writer.new_object(node, "with_objects", value.pair, layout.pair, function)

    def padded(self, node: ast.expr, layout: object, position: int) -> Value | None:
        """An int in a layout such as `5d` or `05`, in which `format` and `%` agree."""
        w = self.writer
        width = layout.removesuffix("d") if isinstance(layout, str) else ""
        if not (width.isascii() and width.isdigit() and int(width) <= _WIDEST):
            return None
        if w.waiting[position][1].guess != INT or not w.trusts(node):
            return None
        number, filler = w.guard(position, INT, node), "0" if width.startswith("0") else " "
        return w.new_object(node, "padded", f"i64 {number}, i64 {int(width)}, i64 {ord(filler)}")

    def _join(self, node: ast.Call) -> Value:
        return self.writer.new_object(node, "joined", self.writer.buffered(self.expressions.last(len(node.args))))

    def _append(self, node: ast.Call) -> Value:
        w = self.writer
        items = self._exactly(node, -2, "PyList_Type")
        w.exit_unless(w.call("i1", "append", f"i64 {items}", w.waiting[-1][1].pair), node)
        return w.constant(None)

    def _get(self, node: ast.Call) -> Value:
        w = self.writer
        receiver = w.waiting[-1 - len(node.args)][1]
        w.exit_unless(w.call("i1", "peek_has_get", receiver.pair), node, is_guess=True)
        key, default = [*self.expressions.last(len(node.args)), w.constant(None)][:2]
        return w.read(node, "get", f"i64 {receiver.bits}", key.pair, default.pair)

    def _is_ascii(self, node: ast.Call) -> Value:
        return self.writer.boolean(self._has_only_ascii(self._exactly(node, -1, "PyUnicode_Type")))

    def _has_only_ascii(self, text: str) -> str:
        w = self.writer
        state = w.load(text, 32, "i8")
        return w.let(f"icmp ne i8 {w.let(f'and i8 {state}, {_IS_ASCII}')}, 0")

    def _texts(self, node: ast.Call, count: int) -> list[str]:
        """The last operands as arguments, guessed to be strings."""
        return [f"i64 {self._exactly(node, position, 'PyUnicode_Type')}" for position in range(-count, 0)]

    def _recased(self, node: ast.Call) -> Value:
        assert isinstance(node.func, ast.Attribute)
        w, text = self.writer, self._exactly(node, -1, "PyUnicode_Type")
        w.exit_unless(self._has_only_ascii(text), node, is_guess=True)
        first_to_change = "a" if node.func.attr == "upper" else "A"
        return w.new_object(node, "recased", f"i64 {text}", f"i64 {ord(first_to_change)}")

    def _split(self, node: ast.Call) -> Value:
        return self.writer.new_object(node, "PyUnicode_Split", *self._texts(node, 2), "i64 -1")

    def _replace(self, node: ast.Call) -> Value:
        return self.writer.new_object(node, "PyUnicode_Replace", *self._texts(node, 3), "i64 -1")

    def _find(self, node: ast.Call) -> Value:
        w = self.writer
        position = w.call("i64", "PyUnicode_Find", *self._texts(node, 2), f"i64 0, i64 {_LONGEST}, i32 1")
        w.exit_unless(w.let(f"icmp ne i64 {position}, -2"), node)
        return of_kind(INT, position)


def _is_none(node: ast.expr) -> bool:
    return isinstance(node, ast.Constant) and node.value is None


_Inline = Callable[[Calls, ast.Call], Value | None]
# By meaning and number of arguments.
_FUNCTIONS: dict[tuple[str, int | None], _Inline] = {
    ("abs", 1): Calls._absolute,
    ("divide", 2): Calls._divide,
    ("float", 1): Calls._to_float,
    ("format", 2): Calls._format,
    ("getrefcount", 1): Calls._references,
    ("int", 1): Calls._to_int,
    ("iter", 1): Calls._iterator,
    ("join", None): Calls._join,
    ("len", 1): Calls._length,
    ("max", 2): Calls._extreme,
    ("min", 2): Calls._extreme,
    ("new", 1): Calls._blank,
    ("next", 2): Calls._next,
    ("ord", 1): Calls._code,
    ("quotient", 2): Calls._towards_zero,
    ("remainder", 2): Calls._towards_zero,
    ("shift_left", 2): Calls._shift,
    ("shift_right", 2): Calls._shift,
    ("sqrt", 1): Calls._square_root,
    ("unpack", 2): Calls._unpack,
    ("wrap", 1): Calls._wrap,
}
_METHODS: dict[tuple[str, int], _Inline] = {
    ("__trunc__", 0): Calls._to_int,
    ("append", 1): Calls._append,
    ("find", 1): Calls._find,
    ("get", 1): Calls._get,
    ("get", 2): Calls._get,
    ("isascii", 0): Calls._is_ascii,
    ("lower", 0): Calls._recased,
    ("replace", 2): Calls._replace,
    ("split", 1): Calls._split,
    ("upper", 0): Calls._recased,
}
