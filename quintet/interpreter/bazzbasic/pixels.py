"""Emits RGB and PSET in place. They run once a pixel, where a call would cost more than the drawing."""

from __future__ import annotations

import ast
from typing import TYPE_CHECKING

from quintet.builtins.bazzbasic.media.colours import FROM_RGB, PALETTE, WHITE
from quintet.builtins.bazzbasic.media.stage import LONGEST_SIDE, stage_of
from quintet.interpreter.bazzbasic import tree
from quintet.interpreter.codegen.pyast import At

if TYPE_CHECKING:
    from quintet.interpreter.bazzbasic.expressions import Expressions


def mixed_colour(expressions: Expressions, at: At, node: tree.Call) -> ast.expr:
    return at.binary(_mixed_pixel(expressions, at, node), "+", at.constant(FROM_RGB))


def _mixed_pixel(expressions: Expressions, at: At, node: tree.Call) -> ast.expr:
    """`red % 256 * 65536 + (green % 256 * 256 + blue % 256)`"""

    def part(channel: tree.Expression) -> ast.expr:
        code = expressions.integer(channel)
        is_byte = channel.fact.is_natural and channel.fact.high < 256
        return code if is_byte else at.binary(code, "%", at.constant(256))

    red, green, blue = map(part, node.arguments)
    rest = at.binary(at.binary(green, "*", at.constant(256)), "+", blue)
    return at.binary(at.binary(red, "*", at.constant(65536)), "+", rest)


def _pixel(expressions: Expressions, at: At, colour: tree.Expression) -> ast.expr:
    """`colour & WHITE if colour >= FROM_RGB else PALETTE.get(colour, WHITE)`"""
    if isinstance(colour, tree.Call) and colour.builtin.name == "RGB":
        return _mixed_pixel(expressions, at, colour)
    context, white = expressions.context, at.constant(WHITE)
    first, again = context.reusable(at, expressions.integer(colour))
    listed = at.method(context.linked(at, PALETTE, "palette"), "get", again, white)
    return at.choose(at.compare(first, ">=", at.constant(FROM_RGB)), at.binary(again, "&", white), listed)


def plot(expressions: Expressions, at: At, node: tree.Call) -> list[ast.stmt]:
    """
    stage.pen = pen = ...
    if 0 <= x < LONGEST_SIDE and 0 <= y < LONGEST_SIDE: stage.set_pixel((x, y), pen)
    if not stage.is_locked: stage.drew()
    """
    context = expressions.context
    stage = context.linked(at, stage_of(context.host), "stage")
    code: list[ast.stmt] = []

    def settled(value: ast.expr) -> ast.expr:
        return expressions.elements.settled(at, value, code)

    place = [settled(expressions.integer(coordinate)) for coordinate in node.arguments[:2]]
    pen = settled(_pixel(expressions, at, node.arguments[2]))
    may_be_seen = [
        at.all_of(at.compare(coordinate, ">=", at.constant(0)), at.compare(coordinate, "<", at.constant(LONGEST_SIDE)))
        for coordinate, written in zip(place, node.arguments, strict=False)
        if not (written.fact.is_natural and written.fact.high < LONGEST_SIDE)
    ]
    draw = at.discard(at.method(stage, "set_pixel", at.tuple_of(place), pen))
    return [
        *code,
        at.assign(at.attribute(stage, "pen"), pen),
        at.if_(at.all_of(*may_be_seen), [draw]) if may_be_seen else draw,
        at.if_(at.unary("not", at.attribute(stage, "is_locked")), [at.discard(at.method(stage, "drew"))]),
    ]
