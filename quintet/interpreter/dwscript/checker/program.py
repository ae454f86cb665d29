"""Checks a whole entry, with the units that it uses."""

import os
from collections.abc import Iterator

from quintet.builtins.dwscript.types import BOOLEAN, VARIANT, VOID, Type, Typed
from quintet.errors import did_you_mean
from quintet.interpreter.dwscript import checker
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker import constants, expressions, natives, statements
from quintet.interpreter.dwscript.checker.context import Context, native, owned
from quintet.interpreter.dwscript.checker.symbols import Routine, Scope, Unit
from quintet.interpreter.dwscript.directives import Preprocessor
from quintet.interpreter.dwscript.lexer import Lexer
from quintet.interpreter.dwscript.parser.expressions import ExpressionParser
from quintet.interpreter.dwscript.parser.statements import Parser
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.scanning import END, Token
from quintet.interpreter.frame.source import load_included

_BUILT_IN_UNITS = ("system", "internal", "default", "sysutils", "math", "classes", "strutils")


def check(c: Context, parser: type[Parser] = Parser) -> None:
    """Fill in `c.main`, whose result is the last statement's value with its type."""
    main, at = c.main, c.entry.base
    main.result = t.Variable("", VARIANT, c.linker.unique("last"))
    result = t.Read(at, VARIANT, main.result)
    last = _check_source(c, Lexer(c.entry.own, at), parser)
    if last:
        typed = native(last.at, VARIANT, Typed, owned(last), last.type)
        main.body.append(t.Assign(last.at, result, typed))
    main.closing = [statement for part in c.finalizations for statement in part]
    for where, awaited in c.awaited if c.final else []:
        if isinstance(awaited, Routine) and not awaited.defined:
            raise c.error(where, f"{f'{awaited.owner}.' if awaited.owner else ''}{awaited.name} has no body")
        if isinstance(awaited, Type) and "forward" in awaited.flags:
            raise c.error(where, f"{awaited} is never defined completely")
    for type_ in c.structures:
        checker.structures.generate(c, type_)
    main.opening = [t.Assign(at, result, t.Const(at, VARIANT, NO_VALUE)), *c.bindings, *c.statics]


def _check_source(c: Context, lexer: Lexer, reader: type[Parser] = Parser) -> t.Expr | None:
    """Check each statement before the next is read. A last statement with a value is returned, not added."""

    def holds(tokens: Iterator[Token]) -> bool:
        parser: ExpressionParser = Parser(c.entry, tokens, c.tables.generic_names)
        test = constants.folded(c, expressions.converted(c, parser.expression(), BOOLEAN))
        parser.expect(END, "the end of the directive")
        return bool(constants.known(test))

    tokens = Preprocessor(c.entry, c.tables.defines, c.host, holds).tokens(lexer)
    body, last = c.main.body, None
    idle: s.Evaluate | None = None
    for node in reader(c.entry, tokens, c.tables.generic_names).program():
        if idle and c.final:
            raise statements.unused(c, idle)
        if last:
            body += statements.performed(c, last.at, last)
        last = idle = None
        if isinstance(node, s.If) and (choice := _as_expression(c, node)):
            node = s.Evaluate(node.at, choice)
        if isinstance(node, s.Section):
            body = _enter_section(c, node, body)
        elif isinstance(node, s.Uses):
            for name in node.names:
                _use(c, name, lexer.source.folder)
        elif isinstance(node, s.Evaluate) and not c.unit:
            c.statement_at = node.at
            value, is_action = statements.evaluated(c, node.value)
            if value.type is VOID or (isinstance(value, t.Effect) and _changes(value)):
                body += statements.performed(c, node.at, value)
            else:
                last, idle = value, None if is_action else node
        else:
            body += statements.statement(c, node)
    return last


def _as_expression(c: Context, node: s.If) -> s.Node | None:
    """`if a then 1 else 2` parses as a statement, but its branches only give values."""
    if not (isinstance(node.then, s.Evaluate) and node.otherwise) or isinstance(node.then.value, s.Call):
        return None
    if statements.evaluated(c, node.then.value)[1]:
        return None
    rest = node.otherwise
    other = _as_expression(c, rest) if isinstance(rest, s.If) else rest.value if isinstance(rest, s.Evaluate) else None
    return other and s.Conditional(node.at, node.test, node.then.value, other)


def _changes(value: t.Effect) -> bool:
    """Whether it is an `Inc` or `Dec`, whose value nobody expects to see."""
    step = value.body[-1]
    return isinstance(step, t.Assign) and not (isinstance(step.place, t.Read) and not step.place.variable.name)


def _enter_section(c: Context, node: s.Section, body: list[t.Statement]) -> list[t.Statement]:
    if node.kind == "unit":
        c.unit = node
    elif node.kind == "implementation" and c.scope is not c.top:
        c.exported = set(c.scope.symbols)
    elif node.kind == "finalization":
        c.finalizations.insert(0, [])
        return c.finalizations[0]
    return body


def _use(c: Context, name: s.Name, folder: str) -> None:
    if name.key in _BUILT_IN_UNITS:
        return
    if name.key not in c.units:
        paths = [os.path.join(folder, name.text + extension) for extension in (".pas", ".dws")]
        path = paths[0] if c.host.sandbox else next(filter(os.path.exists, paths), None)
        if not path:
            hint = did_you_mean(name.text, natives.UNITS) or f"there is no file {paths[0]} or {paths[1]}"
            raise c.error(name.at, f"unit '{name.text}' not found", hint)
        source = load_included(path, c.entry, name.at, c.host)
        c.units[name.key] = None
        outer = c.unit, c.exported
        c.unit, c.exported = name, None
        with c.nested(Scope()) as scope:
            _check_source(c, Lexer(source, c.entry.sources.add(source)))
        public = {key: symbol for key, symbol in scope.symbols.items() if c.exported is None or key in c.exported}
        c.units[name.key] = Scope(None, public)
        c.unit, c.exported = outer
    unit = c.units[name.key]
    if unit is None:
        raise c.error(name.at, f"unit '{name.text}' uses itself, directly or through another")
    c.scope.units.append(unit)
    c.scope.symbols.setdefault(name.key, Unit(name.text, unit))
