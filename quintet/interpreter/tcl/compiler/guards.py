"""Emits the tests that running code is not stale, and what it does instead if it is."""

import ast
from collections.abc import Callable

from quintet.interpreter.tcl.compiler.code import Block, Code
from quintet.interpreter.tcl.compiler.emitter import Emitter
from quintet.interpreter.tcl.compiler.findings import LoopUses, Plan
from quintet.interpreter.tcl.compiler.workshop import Workshop


class Guards:
    def __init__(self, out: Emitter, plan: Plan, shop: Workshop, *notes: Callable[[], None]) -> None:
        """The `notes` tell the rest of the unit that a script may be evaluated here."""
        self._out, self._plan, self._shop, self._notes = out, plan, shop, notes
        self.are_due = False  # the generation may have ended since the innermost test

    def unsettle(self) -> None:
        self.are_due = self._plan.guarded

    @property
    def may_have_moved(self) -> bool:
        """Whether the variables may be in a frame by now, rather than in the function's locals."""
        return self.are_due and self._plan.provisional

    def unsettles(self, loop: LoopUses) -> bool:
        """Whether the generation can end during one of its turns."""
        if self._plan.provisional:
            return loop.doubtful or any(map(self._plan.unsettles, loop.callees))
        return self._plan.guarded and (self._shop.interp.variables_traced or not loop.closed)

    @property
    def stale(self) -> ast.expr:
        return self._out.at.name(self._shop.bindings.stale_flag())

    def instead(self, general: Callable[..., object], *arguments: ast.expr) -> ast.expr:
        """`general(<arguments>)`, or in provisional code `framer.carry_on(general, <arguments>)`."""
        out = self._out
        for note in self._notes:
            note()
        function = out.linked(self._shop.held(general))
        if self._plan.provisional:
            return out.at.method(out.linked(self._shop.framer, "framer"), "carry_on", function, *arguments)
        return out.at.call(function, *arguments)

    def unless_stale(
        self, generate: Callable[[], Code | None], general: Callable[..., object], *arguments: ast.expr
    ) -> Code:
        """`generate` gives None if no result is wanted. Emits:

        if stale: t = general(<arguments>)
        else: t = <what `generate` makes>
        """
        out, at = self._out, self._out.at
        self.are_due = False
        with out.aside() as block:
            code = generate()
        self.are_due = True
        otherwise = self.instead(general, *arguments)
        if code is None:
            out.emit(at.if_(self.stale, [at.discard(otherwise)], block))
            return out.constant("")
        if not block:
            return Code(at.choose(self.stale, otherwise, code.node))
        result = out.temporary()
        out.emit(at.if_(self.stale, [at.assign(result, otherwise)], [*block, at.assign(result, code.node)]))
        return out.result(result)

    def leaving_loop(self, general: Callable[..., object], *arguments: ast.expr) -> Block:
        """`if stale: general(<arguments>); break`"""
        at = self._out.at
        self.are_due = False
        return [at.if_(self.stale, [at.discard(self.instead(general, *arguments)), at.break_()])]
