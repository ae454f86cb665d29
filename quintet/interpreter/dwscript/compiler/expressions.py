"""Compiles expressions and the places that are assigned to."""

import ast
import operator
from typing import cast

from quintet.builtins.dwscript import arrays, operators, short_strings, text, values
from quintet.builtins.dwscript.types import SCALARS
from quintet.builtins.dwscript.values import is_mutable, plain_default
from quintet.interpreter.codegen import ownership
from quintet.interpreter.codegen.integers import ONE_DIGIT, IntCode, Integers
from quintet.interpreter.codegen.pyast import At, expect
from quintet.interpreter.codegen.ranges import INT64, Range, between, result_range
from quintet.interpreter.codegen.strings import Strings
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.filling import blank_receiver, keeps_identity
from quintet.interpreter.dwscript.compiler.type_ranges import is_arithmetic, leaf_range, limits
from quintet.interpreter.dwscript.nodes import copy_into, is_indirect, is_short, owned

_PYTHON_CLASSES: dict[str, type] = {"integer": int, "enum": int, "float": float}
_PLAIN_OPERATORS = {"/ or raise": "/", "floor %": "%"}
_UNBOUNDED = Range(-1 << 128, 1 << 128)
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "is", "is not", "in")


def is_global(variable: t.Variable) -> bool:
    return variable.is_top and (variable.shared or variable.boxed)


def is_boxed(variable: t.Variable) -> bool:
    """Whether it lives in a list of one item, which can be passed as a `var` argument."""
    return variable.boxed and not variable.is_top and variable.mode != "var"


def key_name(variable: t.Variable) -> str:
    """The second of the two Python parameters behind a `var` parameter."""
    return variable.python + "key"


class ExpressionCompiler:
    def __init__(self, target: Target, function: t.Function) -> None:
        self.target = target
        self.function = function
        self.integers = Integers(target.linker, self.temporary)
        self.strings = Strings(target.linker, self.temporary)
        self.used: dict[t.Variable, None] = {}
        self.assigned: dict[t.Variable, None] = {}
        self.temporaries = 0

    def at(self, offset: int) -> At:
        return At(*self.target.position(offset))

    def temporary(self) -> str:
        self.temporaries += 1
        return f"_t{self.temporaries}"

    def linked(self, at: At, value: object) -> ast.expr:
        if value is None or type(value) in (bool, int, float, str, frozenset):
            return at.constant(cast(int, value))
        return at.name(self.target.linker.link(value))

    def helper(self, at: At, function: object, *arguments: ast.expr) -> ast.expr:
        return at.call(self.linked(at, function), *arguments)

    def variable(self, at: At, variable: t.Variable) -> ast.expr:
        self.used[variable] = None
        name = at.name(variable.python)
        if is_indirect(variable):
            self.target.faults.indexes[at.place["lineno"], at.place["col_offset"]] = key_name(variable), 0
            return at.subscript(name, at.name(key_name(variable)))
        if variable.mode == "lazy":
            return at.call(name)
        return at.subscript(name, at.constant(0)) if is_boxed(variable) else name

    def expression(self, node: t.Expr) -> ast.expr:
        code, class_ = self._expression(node), _PYTHON_CLASSES.get(node.type.kind)
        return expect(code, class_) if class_ else code

    def _expression(self, node: t.Expr) -> ast.expr:
        at = self.at(node.at)
        match node:
            case t.Read():
                return self.variable(at, node.variable)
            case t.Const():
                return self.linked(at, node.value)
            case t.Binary() | t.Unary(operator="-" | "~") if node.type.kind == "integer" and self._is_operation(node):
                return self.integers.wrapped(at, self.integer(node))
            case t.Binary():
                return self._binary(at, node)
            case t.Narrow():
                return self.integer(node).code
            case t.Unshared():
                return ownership.is_unshared(at, self.expression(node.place))
            case t.Item(is_terminated=True):
                return self._character(at, node)
            case t.Call(function=t.Const(value=values.itself), arguments=[value]):
                return self.expression(value)
            case t.Call(function=t.Const(value=builtin)) if code := self._shortcut(at, node, builtin):
                return code
            case t.Call():
                node = self._with_blank_receiver(node)
                function = self.expression(node.function)
                return at.call(function, *[code for argument in node.arguments for code in self._argument(argument)])
            case t.Attribute():
                return at.attribute(self.expression(node.base), node.name)
            case t.Item():
                return at.subscript(self.expression(node.base), self._position(at, node))
            case t.Code():
                return at.name(node.python)
            case t.Unary():
                operand = self.expression(node.operand)
                return at.unary(node.operator, operand) if node.operator else operand
            case t.Choose():
                return at.choose(
                    self.expression(node.test), self.expression(node.then), self.expression(node.otherwise)
                )
            case t.Items():
                return at.list_of([self.expression(item) for item in node.items])
            case t.Concat():
                return self.concat(at, node.parts)
            case t.Formatted():
                return self.concat(at, [node])
            case t.Lookup():
                return self._lookup(at, node)
            case t.Effect():
                return self._effect(at, node)
        raise TypeError(f"cannot compile {type(node).__name__}")

    def _shortcut(self, at: At, call: t.Call, builtin: object) -> ast.expr | None:
        if not (self.target.optimise and self.target.entry.repeats):
            return None
        from quintet.interpreter.dwscript.compiler.shortcuts import shortcut

        return shortcut(self, at, call, builtin)

    def _with_blank_receiver(self, call: t.Call) -> t.Call:
        function = self.target.settled.get(call.function.python) if isinstance(call.function, t.Code) else None
        return blank_receiver(function, call) if function else call

    def _is_operation(self, node: t.Expr) -> bool:
        return isinstance(node, t.Unary) or is_arithmetic(node)

    def integer(self, node: t.Expr) -> IntCode:
        """Code whose wrap-around is still to be applied."""
        if isinstance(node, t.Binary) and is_arithmetic(node):
            at, left, right = self.at(node.at), self.integer(node.left), self.integer(node.right)
            if node.operator == "&" and right.range.fits and right.range.low >= 0:
                # The bits that wrapping around would change are masked off anyway.
                return IntCode(at.binary(left.code, "&", right.code), result_range("&", left.range, right.range))
            if node.operator != ">>>":
                return self.integers.binary(at, left, node.operator, right)
            return self._shift_in_zeros(at, self.integers.settled(at, left), self.integers.settled(at, right))
        if isinstance(node, t.Unary) and node.type.kind == "integer" and node.operator:
            at, operand = self.at(node.at), self.integer(node.operand)
            first = -1 if node.operator == "~" else 0
            return self.integers.binary(at, IntCode(at.constant(first), Range(first, first)), "-", operand)
        if isinstance(node, t.Narrow):
            return self._narrowed(self.at(node.at), node)
        if isinstance(node, t.Unary) and node.type.kind == node.operand.type.kind == "integer":
            inner = self.integer(node.operand)
            return self.integers.settled(self.at(node.at), inner) if limits(node.operand.type).fits else inner
        return IntCode(self.expression(node), leaf_range(node))

    def _narrowed(self, at: At, node: t.Narrow) -> IntCode:
        """`value & 255` for an unsigned type. For a signed one: `t if low <= (t := value) <= high else narrowed(t)`."""
        is_exact = node.value.type.kind == "big"
        value = IntCode(self.expression(node.value), _UNBOUNDED) if is_exact else self.integer(node.value)
        if node.failure and not is_exact and limits(node.value.type).fits:
            value = self.integers.settled(at, value)
        low, high = (node.type.low, node.type.high) if node.failure else node.type.limits
        if low <= value.range.low and value.range.high <= high:
            return value
        if low == 0 and not node.failure:
            return IntCode(at.binary(value.code, "&", at.constant(high)), Range(low, high))
        name = at.name(self.temporary())
        if node.failure:
            slow, fast = self.helper(at, node.failure, name), Range(low, high)
        else:
            slow = at.binary(
                at.binary(at.binary(name, "-", at.constant(low)), "&", at.constant(high - low)), "+", at.constant(low)
            )
            fast = Range(max(low, -ONE_DIGIT), min(high, ONE_DIGIT))
        first, tests = at.bind(name.id, value.code), []
        if value.range.high > high:
            tests.append(at.compare(first, "<=", at.constant(fast.high)))
        if value.range.low < low:
            tests.append(at.compare(name if tests else first, ">=", at.constant(fast.low)))
        return IntCode(at.choose(at.all_of(*tests), name, slow), Range(low, high))

    def _character(self, at: At, node: t.Item) -> ast.expr:
        """`s[i - 1] if i > 0 and i <= len(s) else beyond_characters(s, i)`, without the tests that are sure to hold."""
        index = self.integers.settled(at, self.integer(node.index))
        is_after_start = index.range.low >= node.low
        is_before_end = node.low and (node.is_before_end or 0 < index.range.high <= _least_length(node.base))
        if is_after_start and is_before_end:
            return at.subscript(self.expression(node.base), _moved(at, index.code, -1))
        string = self.expression(node.base)
        first_string, string = (string, string) if is_before_end else self._reusable(at, string)
        first_number, number = self._reusable(at, _moved(at, index.code, 1 - node.low))
        if is_before_end:
            test = at.compare(first_number, ">", at.constant(0))
        else:
            test = at.compare(self.helper(at, len, first_string), ">=", first_number)
            test = test if is_after_start else at.all_of(test, at.compare(number, ">", at.constant(0)))
        inside = at.subscript(string, _moved(at, number, -1))
        beyond = short_strings.beyond_characters if node.has_room else text.beyond_characters
        return at.choose(test, inside, self.helper(at, beyond, string, number))

    def _reusable(self, at: At, code: ast.expr) -> tuple[ast.expr, ast.expr]:
        """Code for the first use of a value, and for the later ones."""
        if isinstance(code, ast.Name | ast.Constant):
            return code, code
        name = self.temporary()
        return at.bind(name, code), at.name(name)

    def _shift_in_zeros(self, at: At, value: IntCode, count: IntCode) -> IntCode:
        if value.range.low >= 0:
            return self.integers.binary(at, value, ">>", count)
        if not 0 < count.range.low <= count.range.high < 64:
            return IntCode(self.helper(at, operators.shift_right, value.code, count.code), INT64)
        unsigned = at.binary(value.code, "&", at.constant((1 << 64) - 1))
        return IntCode(at.binary(unsigned, ">>", count.code), between(0, (1 << 64 - count.range.low) - 1))

    def _binary(self, at: At, node: t.Binary) -> ast.expr:
        symbol, inner = node.operator, node.left
        tests_zero = symbol in ("==", "!=") and isinstance(node.right, t.Const) and node.right.value == 0
        if tests_zero and isinstance(inner, t.Binary) and is_arithmetic(inner) and inner.operator == "%":
            # Whether a remainder is zero does not depend on which way division rounds.
            left = self.at(inner.at).binary(self.expression(inner.left), "%", self.expression(inner.right))
        else:
            left = self.expression(inner)
        right = self.expression(node.right)
        if symbol in _COMPARISONS:
            return at.compare(left, symbol, right)
        if symbol in ("and", "or"):
            return at.all_of(left, right) if symbol == "and" else at.any_of(left, right)
        is_known = isinstance(node.right, t.Const) and node.right.value
        if (symbol == "/" and not is_known) or (
            symbol == "/ or raise" and isinstance(node.right, t.Const) and not is_known
        ):
            right = at.any_of(right, self.linked(at, operators.ZERO))
        return at.binary(left, _PLAIN_OPERATORS.get(symbol, symbol), right)

    def concat(self, at: At, parts: list[t.Expr]) -> ast.expr:
        joined = self._joined(at, parts)
        may_double = sum(not is_short(part) for part in parts) > 1
        return self.strings.bounded(at, joined) if may_double else joined

    def _joined(self, at: At, parts: list[t.Expr]) -> ast.expr:
        if len(parts) <= 2 and not any(isinstance(part, t.Formatted) for part in parts):
            first = self.expression(parts[0])
            return at.binary(first, "+", self.expression(parts[1])) if parts[1:] else first
        pieces = []
        for part in parts:
            if isinstance(part, t.Formatted):
                pieces.append(at.formatted(self.expression(part.value), part.specification))
            else:
                pieces.append(
                    at.constant(part.value) if isinstance(part, t.Const) else at.formatted(self.expression(part))
                )
        return at.joined(pieces)

    def _position(self, at: At, node: t.Item) -> ast.expr:
        """An index from 0: `i - low`, or else `i - low if i >= low else out_of_bounds(i)`.

        Python finds an index past the end, and `Faults` then reads it from the frame.
        """
        index, low = self.integers.settled(at, self.integer(node.index)), node.low
        if _is_inside(index.range, node):
            return _moved(at, index.code, -low)
        first, again = self._reusable(at, index.code)
        variable, offset = _name_and_offset(index.code)
        if variable and index.range.low >= low:
            first = index.code
        else:
            variable, offset = _name_and_offset(again)
        self.target.faults.indexes[at.place["lineno"], at.place["col_offset"]] = variable, offset
        if index.range.low >= low:
            return _moved(at, first, -low)
        failure = self.helper(at, arrays.out_of_bounds, again, at.constant(low))
        return at.choose(at.compare(first, ">=", at.constant(low)), _moved(at, again, -low), failure)

    def _lookup(self, at: At, node: t.Lookup) -> ast.expr:
        base, key = self.expression(node.base), self.expression(node.key)
        if not is_mutable(node.type):
            return at.method(base, "get", key, self.linked(at, plain_default(node.type)))
        general = arrays.created_entry if node.creates else arrays.entry
        if not (isinstance(base, ast.Name) and isinstance(node.key, t.Read | t.Const | t.Attribute | t.Item)):
            return self.helper(at, general, base, key, self.linked(at, node.type))
        first, key = self._reusable(at, key)
        missing = self.helper(at, general, base, key, self.linked(at, node.type))
        return at.choose(at.compare(first, "in", base), at.subscript(base, key), missing)

    def place(self, node: t.Expr) -> ast.expr:
        """An expression that can be assigned to."""
        if isinstance(node, t.Lookup):
            return self.at(node.at).subscript(self.expression(node.base), self.expression(node.key))
        if isinstance(node, t.Read):
            self.assigned[node.variable] = None
        return self.expression(node)

    def copied(self, node: t.Statement) -> t.Statement:
        """An `Overwrite` as a copy into the old value, or as the assignment of a new one where nothing could tell."""
        if not isinstance(node, t.Overwrite):
            return node
        if keeps_identity(self.target.entry, node.place):
            return t.Do(node.at, copy_into(node.place, node.value))
        return t.Assign(node.at, node.place, owned(node.value))

    def _effect(self, at: At, node: t.Effect) -> ast.expr:
        tests = []
        for step in map(self.copied, node.body):
            assert isinstance(step, t.Assign | t.Do)
            code = self.expression(step.value)
            match self.place(step.place) if isinstance(step, t.Assign) else None:
                case ast.Name(id=name):
                    code = at.bind(name, code)
                case ast.Attribute(value=base, attr=name):
                    code = self.helper(at, setattr, base, at.constant(name), code)
                case ast.Subscript(value=base, slice=key):
                    code = self.helper(at, operator.setitem, base, key, code)
            # Each step is wrapped in a test that is always false, so that `or` goes on to the value.
            is_something = isinstance(code, ast.NamedExpr) and step.value.type.kind in SCALARS
            tests.append(at.compare(code, "is", self.linked(at, None if is_something else operators.ZERO)))
        return at.any_of(*tests, self.expression(node.value))

    def _argument(self, node: t.Expr) -> list[ast.expr]:
        if not isinstance(node, t.Reference):
            return [self.expression(node)]
        at, place = self.at(node.at), node.place
        match place:
            case t.Read(variable=variable) if variable.is_top:
                return [self.linked(at, self.target.linker.namespace), at.constant(variable.python)]
            case t.Attribute() if place.base.type.kind == "pointer":
                return [self.expression(place.base), at.constant(None)]
            case t.Attribute() if place.base.type.kind == "record":
                return [at.attribute(self.expression(place.base), "__dict__"), at.constant(place.name)]
            case t.Attribute():
                return [self.helper(at, _fields_of, self.expression(place.base)), at.constant(place.name)]
            case t.Lookup():
                holder = self.helper(at, arrays.Entries, self.expression(place.base), self.linked(at, place.type))
                key = self.temporary()
                return [at.method(holder, "holding", at.bind(key, self.expression(place.key))), at.name(key)]
            case t.Item():
                index = self.integers.settled(at, self.integer(place.index))
                if _is_inside(index.range, place):
                    return [self.expression(place.base), _moved(at, index.code, -place.low)]
                items = self.temporary()
                holder, size = at.bind(items, self.expression(place.base)), self.helper(at, len, at.name(items))
                return [
                    holder,
                    self.helper(at, arrays.checked_index, index.code, size, at.constant(place.low)),
                ]
        code = self.expression(place)
        assert isinstance(code, ast.Subscript)
        return [code.value, code.slice]


def _least_length(string: t.Expr) -> int:
    return len(string.value) if isinstance(string, t.Const) else 0


def _fields_of(value: object) -> dict[str, object]:
    value.type  # type: ignore[attr-defined]  # noqa: B018 (raises for nil, and for a destroyed object)
    return vars(value)


def _is_inside(index: Range, item: t.Item) -> bool:
    """Whether an index is surely within a static array, which no pointer has given another size."""
    array = item.base.type
    is_fixed = array.kind == "static" and isinstance(item.base, t.Read | t.Item | t.Attribute)
    return is_fixed and array.low <= index.low and index.high <= array.high


def _name_and_offset(code: ast.expr) -> tuple[str, int]:
    """Code of the form `name + 1`, `name` or `1`. The name is empty for a constant, and for any other code."""
    match code:
        case ast.Name(id=name):
            return name, 0
        case ast.Constant(value=int(number)):
            return "", number
        case ast.BinOp(left=ast.Name(id=name), op=ast.Add() | ast.Sub(), right=ast.Constant(value=int(number))):
            return name, number if isinstance(code.op, ast.Add) else -number
    return "", 0


def _moved(at: At, code: ast.expr, distance: int) -> ast.expr:
    name, offset = _name_and_offset(code)
    if name:
        code, distance = at.name(name), distance + offset
    return at.binary(code, "+" if distance > 0 else "-", at.constant(abs(distance))) if distance else code
