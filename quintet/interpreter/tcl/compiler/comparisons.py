"""Emits the comparisons, and `in` and `ni`, as Python tests."""

import ast
from contextlib import suppress

from quintet.builtins.tcl.runtime import operators
from quintet.builtins.tcl.runtime.searching import have_same_text
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import NUMBERS, as_list, maybe_number, text, texts
from quintet.interpreter.tcl.compiler import fallbacks
from quintet.interpreter.tcl.compiler.arithmetic import NUMERIC, numeric_constant
from quintet.interpreter.tcl.compiler.code import DICT, FLOAT, INT, LIST, NUMBER, STR, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter


def test(out: Emitter, operator: str, left: Code, right: Code) -> ast.expr:
    if operator in ("in", "ni"):
        found = _membership(out, left, right)
        return found if operator == "in" else out.at.unary("not", found)
    if operator in operators.TEXT_ORDERS or _is_word(left) or _is_word(right):
        return textual(out, operators.TEXT_ORDERS.get(operator, operator), left, right)
    out.use_up(left)
    out.use_up(right)
    if left.within(NUMERIC):
        right = numeric_constant(out, right)
    if right.within(NUMERIC):
        left = numeric_constant(out, left)
    if left.within(NUMERIC) and right.within(NUMERIC):
        return out.at.compare(left.node, operator, right.node)
    for word, number in ((left, right), (right, left)):
        if word.kind == STR and word.settled and number.settled and number.within(NUMBER):
            return _parsed(out, operator, left, right, word)
    if not (left.kind & NUMBER and right.kind & NUMBER):
        return out.helper(operators.TESTS[operator], left.node, right.node)
    return _guarded(out, operator, left, right)


def _parsed(out: Emitter, operator: str, left: Code, right: Code, word: Code) -> ast.expr:
    """`t < b if (t := NUMBERS[a]) is not None else less(a, b)`, for a `word` on either side of a number."""
    at, number = out.at, out.temporary(NUMBER)
    parsing = at.bind(number.id, at.subscript(out.linked(NUMBERS, "numbers"), word.node))
    first, second = (number if code is word else code.node for code in (left, right))
    general = out.helper(operators.TESTS[operator], left.node, right.node)
    return at.choose(out.is_set(parsing), at.compare(first, operator, second), general)


def _is_word(code: Code) -> bool:
    return code.constant is not None and maybe_number(code.constant) is None


def _membership(out: Emitter, item: Code, items: Code) -> ast.expr:
    """`x in {'a', 'b'}` for a literal list."""
    if items.constant is not None:
        with suppress(TclError):
            members = ast.Set([out.at.constant(member) for member in texts(as_list(items.constant))], **out.at.place)
            return out.at.compare(out.as_word(item), "in", members)
    return out.helper(operators.contains, item.node, items.node)


def textual(out: Emitter, operator: str, left: Code, right: Code) -> ast.expr:
    """`text(a) < text(b)`. A list or a float is not spelled out just to be told from a word."""
    if operator in ("==", "!="):
        for value, word in ((left, right), (right, left)):
            if word.constant is not None and " " not in text(word.constant) and value.kind & (LIST | DICT | FLOAT):
                same = _spells(out, value, text(word.constant))
                return same if operator == "==" else out.at.unary("not", same)
        if left.kind == right.kind == INT:
            return out.at.compare(left.node, operator, right.node)
        if left.kind == LIST == right.kind or (left.kind & right.kind & LIST and left.settled and right.settled):
            same = _same_text(out, left, right)
            return same if operator == "==" else out.at.unary("not", same)
    return out.at.compare(out.as_word(left), operator, out.as_word(right))


def _same_text(out: Emitter, left: Code, right: Code) -> ast.expr:
    """`a == b if <both are strings, or both integers> else have_same_text(a, b)`"""
    at, general = out.at, out.helper(have_same_text, left.node, right.node)
    if not left.kind & right.kind & (INT | STR):
        return general
    alike = at.has_class(left.node, at.attribute(right.node, "__class__"))
    plain = at.any_of(out.is_a(left.node, STR), out.is_a(left.node, INT))
    return at.choose(at.all_of(alike, plain), at.compare(left.node, "==", right.node), general)


def _spells(out: Emitter, value: Code, word: str) -> ast.expr:
    """`x == 'word' if x.__class__ is str else spells(x, 'word')`, and for the empty word `not (x or x == 0)`."""
    at, value = out.at, out.settle(value) if not word or value.probe is None else value
    if not word:
        return at.unary("not", at.any_of(value.node, at.compare(value.node, "==", at.constant(0))))
    slow = out.helper(fallbacks.spells, value.node, at.constant(word))
    return at.choose(out.is_a(value.again, STR), at.compare(value.again, "==", at.constant(word)), slow)


def _guarded(out: Emitter, operator: str, left: Code, right: Code) -> ast.expr:
    """`a < b if <both are numbers> else less(a, b)`"""
    at = out.at
    if right.probe is None and not left.settled:
        left = left._replace(probe=None)  # the right side might change it
    (test_left, fast_left, slow_left), (test_right, fast_right, slow_right) = out.uses(left), out.uses(right)
    if left.settled and left.within(NUMBER):
        guard = out.is_number(test_right, fast_right, FLOAT if left.kind == FLOAT else INT)
    elif right.settled and right.within(NUMBER):
        guard = out.is_number(test_left, fast_left, FLOAT if right.kind == FLOAT else INT)
    else:
        alike = at.has_class(test_left, at.attribute(test_right, "__class__"))
        guard = at.all_of(alike, out.is_number(fast_left, fast_left))
    general = out.helper(operators.TESTS[operator], slow_left, slow_right)
    return at.choose(guard, at.compare(fast_left, operator, fast_right), general)
