"""Checks a whole entry, and joins the checker's layers together."""

from collections.abc import Iterator

from quintet.builtins.dwscript.types import VARIANT, VOID, Type, Typed
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import top_level
from quintet.interpreter.dwscript.checker.code import calls, expressions, statements
from quintet.interpreter.dwscript.checker.state.context import Context, Parts
from quintet.interpreter.dwscript.checker.state.symbols import Meaning, Routine, VariableName
from quintet.interpreter.dwscript.checker.values import operands
from quintet.interpreter.dwscript.lexer import Lexer
from quintet.interpreter.dwscript.nodes import native, owned, performed, walk, whole_body
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.engine import NO_VALUE

_LOOPS = (t.While, t.Repeat, t.Count, t.Each)


def _type(c: Context, node: s.Node) -> Type:
    if isinstance(node, s.Name):
        return operands.named_type(c, node)
    from quintet.interpreter.dwscript.checker.declarations import type_syntax

    return type_syntax.resolve(c, node)


def _declare(c: Context, node: s.Node) -> None:
    from quintet.interpreter.dwscript.checker.declarations import dispatch

    dispatch.declare(c, node)


def _inner_declaration(c: Context, node: s.Node, want: Type | None) -> Meaning:
    from quintet.interpreter.dwscript.checker.declarations import dispatch

    return dispatch.inner_declaration(c, node, want)


PARTS = Parts(expressions.resolve, calls.call, statements.statement, _type, _declare, _inner_declaration)


def check(c: Context, parser: type[Parser] = Parser) -> None:
    """Fill in `c.output`, whose main function gives the last statement's value with its type."""
    entry, at = c.output, c.source.base
    main, result = entry.main, c.temporary(at, VARIANT)
    main.result = result.variable
    entry.is_whole = entry.final and not c.session.scope.symbols
    c.top.unit = "main" if c.dialect.classic else None  # so that all of it sees its classes' private members
    if last := _check_statements(c, top_level.parsed(c, Lexer(c.source.main, at, c.dialect), parser)):
        main.body.append(t.Assign(last.at, result, native(last.at, VARIANT, Typed, owned(last), last.type)))
    if main.has_labels:
        from quintet.interpreter.dwscript.checker.code import jumps

        main.body = jumps.resolved(c, main.body)
    if c.dialect.is_program and "exitcode" in c.source.text.lower():
        from quintet.builtins.dwscript.pascal.system import leave_with_status

        main.closing.append(t.Do(at, native(at, VOID, leave_with_status, c.session.host)))
    if entry.final:
        _check_nothing_awaited(c)
    if c.pending.structures:
        from quintet.interpreter.dwscript.checker.declarations import structures

        for type_ in c.pending.structures:
            structures.generate(c, type_)
    main.opening = [t.Assign(at, result, t.Const(at, VARIANT, NO_VALUE)), *entry.bindings, *entry.statics]
    entry.structures, entry.is_classic = c.pending.structures, c.dialect.classic
    entry.repeats = bool(main.nested) or any(isinstance(node, _LOOPS) for node in walk(whole_body(main)))
    named = [symbol for scope in (c.top, *c.top.units) for symbol in scope.symbols.values()]
    entry.lasting = {symbol.variable for symbol in named if isinstance(symbol, VariableName)}


def _check_nothing_awaited(c: Context) -> None:
    for at, awaited in c.pending.awaited:
        if isinstance(awaited, Routine) and not awaited.defined:
            owner = f"{awaited.owner}." if awaited.owner else ""
            raise c.error(at, f"{owner}{awaited.name} has no body")
        if isinstance(awaited, Type) and "forward" in awaited.flags:
            raise c.error(at, f"{awaited} is never defined completely")
        if isinstance(awaited, Type) and awaited.kind == "pointer" and awaited.element.kind == "void":
            raise c.error(at, f"unknown type '{awaited.element}'")


def _check_statements(c: Context, nodes: Iterator[s.Node]) -> t.Expr | None:
    """A last statement with a value is returned, not added."""
    main, units, last = c.output.main, None, None
    body = main.body
    idle: s.Evaluate | None = None
    for node in nodes:
        if idle and c.output.final:
            raise statements.unused(c, idle)
        if last:
            body += performed(last.at, last)
        last = idle = None
        if isinstance(node, s.If) and (choice := _as_expression(c, node)):
            node = s.Evaluate(node.at, choice)
        match node:
            case s.Section():
                c.top.unit = c.top.unit if isinstance(c.top.unit, s.Section) else node
                body = main.closing if node.kind == "finalization" else body
            case s.Uses():
                from quintet.interpreter.dwscript.checker.units import Units

                units = units or Units(c)
                body += units.use(node.names, c.source.folder)
            case s.Evaluate() if not isinstance(c.top.unit, s.Section):
                c.statement_at = node.at
                value, is_action = statements.evaluated(c, node.value)
                if value.type is VOID or (isinstance(value, t.Effect) and _changes(value)):
                    body += performed(node.at, value)
                else:
                    last, idle = value, None if is_action else node
            case _:
                body += statements.statement(c, node)
    main.closing += units.closing if units else []
    return last


def _as_expression(c: Context, node: s.If) -> s.Node | None:
    """`if a then 1 else 2` parses as a statement, but its branches only give values."""
    if not (isinstance(node.then, s.Evaluate) and node.otherwise) or isinstance(node.then.value, s.Call):
        return None
    if statements.evaluated(c, node.then.value)[1]:
        return None
    rest = node.otherwise
    other = rest.value if isinstance(rest, s.Evaluate) else None
    if isinstance(rest, s.If):
        other = _as_expression(c, rest)
    return other and s.Conditional(node.at, node.test, node.then.value, other)


def _changes(value: t.Effect) -> bool:
    """Whether it is an `Inc` or `Dec`, whose value nobody expects to see."""
    step = value.body[-1]
    return isinstance(step, t.Assign) and not (isinstance(step.place, t.Read) and not step.place.variable.name)
