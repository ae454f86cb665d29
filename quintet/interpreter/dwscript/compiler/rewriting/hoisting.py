"""Moves the steps inside expressions out in front of their statement, where that keeps the order of evaluation."""

from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes
from quintet.interpreter.dwscript.nodes import altered, literal, negated, operands, with_operands

Steps = t.Body | None  # None where nothing can go in front


class Hoister:
    def __init__(self, *, repeats: bool) -> None:
        self.repeats = repeats  # whether the code at hand may run many times

    def call(self, node: t.Call, steps: Steps) -> t.Expr | None:
        """Something better than the call, if a subclass knows of it."""
        raise NotImplementedError

    def body(self, body: t.Body) -> t.Body:
        steps: t.Body = []
        for node in body:
            self._statement(node, steps)
        return steps

    def _loop_body(self, body: t.Body) -> t.Body:
        before, self.repeats = self.repeats, True
        body = self.body(body)
        self.repeats = before
        return body

    def _statement(self, node: t.Statement, steps: t.Body) -> None:
        match node:
            case t.Assign():
                value = self.expression(node.value, steps)
                node = altered(node, value=value, place=self.expression(node.place, None))
            case t.Do():
                value = self.expression(node.value, steps)
                if isinstance(value, t.Const) or (isinstance(value, t.Read) and value.variable.mode != "lazy"):
                    return
                node = t.Do(node.at, value)
            case t.If():
                node = t.If(node.at, self.expression(node.test, steps), self.body(node.then), self.body(node.otherwise))
            case t.While():
                node = self._while(node)
            case t.Repeat():
                node = t.Repeat(node.at, self._loop_body(node.body), self.expression(node.test, None))
            case t.Count():
                stop = self.expression(node.stop, None)
                node = altered(node, stop=stop, body=self._loop_body(node.body))
            case t.Each():
                node = altered(node, body=self._loop_body(node.body))
            case t.Except():
                node = t.Except(node.at, self.body(node.body), self.body(node.handler))
            case t.Finally():
                node = t.Finally(node.at, self.body(node.body), self.body(node.closing))
        steps.append(node)

    def _while(self, node: t.While) -> t.While:
        before, self.repeats = self.repeats, True
        opening: t.Body = []
        test, body = self.expression(node.test, opening), self.body(node.body)
        self.repeats = before
        if not opening:
            return t.While(node.at, test, body)
        leave = t.If(node.at, negated(test), [t.Jump(node.at, "break")])
        return t.While(node.at, literal(node.at, True), [*opening, leave, *body])

    def expression(self, node: t.Expr, steps: Steps) -> t.Expr:
        """What is left of it, once `steps` has been given whatever can go first."""
        match node:
            case t.Read() | t.Const() | t.Code() | t.Reference() | t.Unshared():
                return node
            case t.Effect() if steps is not None:
                steps += self.body(node.body)
                return self.expression(node.value, steps)
            case t.Effect():
                body = [self._in_place(step) for step in node.body]
                return t.Effect(node.at, node.type, body, self.expression(node.value, None))
            case t.Choose() | t.Binary(operator="and" | "or"):
                first, *conditional = operands(node)
                parts = [self.expression(first, steps), *(self.expression(part, None) for part in conditional)]
                return with_operands(node, parts)
            case t.Call(function=t.Code()) if better := self.call(node, steps):
                return better
        return with_operands(node, self._in_order(operands(node), steps))

    def _in_place(self, step: t.Statement) -> t.Statement:
        assert isinstance(step, t.Assign | t.Do)
        return altered(step, value=self.expression(step.value, None))

    def _in_order(self, parts: list[t.Expr], steps: Steps) -> list[t.Expr]:
        done: list[t.Expr] = []
        for part in parts:
            if steps is None or not done:
                done.append(self.expression(part, steps))
                continue
            own: t.Body = []
            value = self.expression(part, own)
            if own and not all(map(Changes(own).spare, done)):
                own, value = [], self.expression(part, None)
            steps += own
            done.append(value)
        return done
