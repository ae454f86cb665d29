"""Checks the declarations and bodies of routines, methods and lambdas, with their contracts."""

from quintet.builtins.dwscript import core
from quintet.builtins.dwscript.types import (
    BOOLEAN,
    INFERRED,
    OPEN_ARRAY,
    STRING,
    VOID,
    Parameter,
    Type,
    function_of,
    same,
    same_parameters,
)
from quintet.builtins.dwscript.types import heading as heading_text
from quintet.interpreter.codegen.linker import FunctionInfo
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import jumps, statements
from quintet.interpreter.dwscript.checker.names import members
from quintet.interpreter.dwscript.checker.state import constants
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Generic,
    Overloads,
    Routine,
    Scope,
    TypeName,
    VariableName,
)
from quintet.interpreter.dwscript.checker.values import conversions, invocation, operands, places
from quintet.interpreter.dwscript.nodes import concat, default, literal, meta_of, native, negated, owned, performed

_FOR_METHODS = ("virtual", "override", "abstract", "reintroduce", "static", "final", "default")


def parameters(c: Context, nodes: list[s.Parameter], expected: list[Parameter] | None = None) -> list[Parameter]:
    listed: list[Parameter] = []
    for position, node in enumerate(nodes):
        if any(node.name.key == earlier.name.lower() for earlier in listed):
            raise c.error(node.at, f"'{node.name.text}' is already declared")
        if node.type:
            type_, mode = c.parts.type(c, node.type), node.mode
            if c.dialect.classic and isinstance(node.type, s.ArrayType) and type_.kind == "dynamic":
                type_.flags.add("open")
        elif expected and position < len(expected):
            type_, mode = expected[position].type, node.mode or expected[position].mode
        else:
            raise c.error(
                node.at, f"the type of '{node.name.text}' is not known here", "declare it: lambda (x: Integer)"
            )
        if type_.kind == "helper" or (mode == "lazy" and type_.kind == "function"):
            raise c.error(node.at, f"a {mode + ' ' if mode else ''}parameter cannot have the type {type_}")
        parameter = Parameter(node.name.text, type_, "const" if type_ is OPEN_ARRAY else mode)
        if node.default:
            if mode in ("var", "lazy"):
                raise c.error(node.at, f"a {mode} parameter cannot have a default value")
            parameter.default = constants.folded(c, operands.converted(c, node.default, type_))
            parameter.optional = True
        elif listed and listed[-1].optional:
            raise c.error(node.at, f"'{node.name.text}' needs a default value, like the parameter before it")
        listed.append(parameter)
    return listed


def signature(c: Context, node: s.Routine) -> Type:
    if node.kind == "function" and not node.result:
        raise c.error(node.at, "a function needs ':' and the type of its result")
    return function_of(parameters(c, node.parameters or []), operands.storable(c, node.result) if node.result else VOID)


def heading(c: Context, node: s.Routine, title: str) -> Routine:
    routine = Routine(node.path[-1].text, signature(c, node), node.at, flags=set(node.directives), home=c.scope)
    routine.python = c.session.linker.function_name(FunctionInfo(title))
    routine.symbol = node.path[-1].key.removeprefix("operator(")[:-1] if node.kind == "operator" else ""
    if routine.symbol:
        c.tables.operators[routine.symbol] = (*c.tables.operators.get(routine.symbol, ()), routine)
    routine.kind = node.kind if node.kind in ("constructor", "destructor") else "procedure"
    return routine


def check_overload(c: Context, routine: Routine, others: list[Routine]) -> None:
    def arities(candidate: Routine) -> range:
        listed = candidate.type.parameters
        return range(sum(not parameter.optional for parameter in listed), len(listed) + 1)

    for other in others if not routine.symbol else []:
        is_marked = routine.flags & {"overload", "override"} or (routine.owner and "overload" in other.flags)
        if not (is_marked or c.dialect.classic):
            raise c.error(routine.at, f"'{routine.name}' is already declared", "mark each version with overload")
        pairs = list(zip(routine.type.parameters, other.type.parameters, strict=False))
        for count in set(arities(routine)) & set(arities(other)):
            if all(
                same(a.type, b.type) and (a.type.name == b.type.name or not c.dialect.classic) for a, b in pairs[:count]
            ):
                raise c.error(routine.at, f"this overload cannot be told from {heading_text(other.name, other.type)}")


def declare(c: Context, node: s.Routine) -> None:
    """A routine outside any class."""
    name = node.path[-1]
    misplaced = next((word for word in _FOR_METHODS if word in node.directives), None)
    if node.is_class or misplaced or node.kind not in ("procedure", "function", "operator"):
        raise c.error(node.at, f"'{misplaced or ('class' if node.is_class else node.kind)}' belongs in a class")
    if node.generics:
        return c.declare(name, Generic(name.text, node, c.scope))
    existing = c.scope.symbols.get(name.key)
    own = [r for r in existing.routines if r.home is c.scope] if isinstance(existing, Overloads) else []
    routine = _declared_before(c, node, [r for r in own if not r.defined]) if node.body is not None else None
    if not routine:
        routine = heading(c, node, name.text)
        routine.parent = c.function
        check_overload(c, routine, own)
        _enter(c, name, routine)
        if "helper" in node.directives:
            _add_as_helper(c, routine, node.directives["helper"])
    if "external" in routine.flags:
        routine.defined = True
    elif node.body is not None or "empty" in node.directives:
        define(c, routine, node)
    else:
        c.pending.awaited.append((node.at, routine))
    return None


def _enter(c: Context, name: s.Name, routine: Routine) -> None:
    found = members.find_symbol(c, name.key, is_unlikely=True) if "overload" in routine.flags else None
    visible = found[0].routines if found and not found[1] and isinstance(found[0], Overloads) else []
    if not found and isinstance(here := c.scope.symbols.get(name.key), Overloads):
        visible = here.routines  # classic Pascal needs no `overload` within one scope
    earlier = c.session.scope.symbols.get(name.key) if c.scope is c.top else None
    for old in earlier.routines if isinstance(earlier, Overloads) else []:
        if old.python and same(old.type, routine.type):
            routine.python = old.python  # so that earlier callers run the new body
    kept = [
        other
        for other in visible
        if other.home is c.scope or not same_parameters(other.type.parameters, routine.type.parameters)
    ]
    if isinstance(c.scope.symbols.get(name.key), Overloads):
        del c.scope.symbols[name.key]
    own = [other for other in kept if other.home is c.scope]
    c.declare(name, Overloads(name.text, [*own, routine, *(other for other in kept if other not in own)]))


def _add_as_helper(c: Context, routine: Routine, directive: s.Node) -> None:
    if not routine.type.parameters or routine.type.parameters[0].mode in ("var", "lazy"):
        raise c.error(routine.at, "a helper routine needs a first parameter that is passed by value")
    first, *rest = routine.type.parameters
    name = directive.text if isinstance(directive, s.Name) and directive.key != "helper" else routine.name
    method = Routine(name, function_of(rest, routine.type.element), routine.at, routine.python, receiver="value")
    method.owner = Type("helper", name, first.type, members={name.lower(): Overloads(name, [method])})
    c.tables.helpers.append(method.owner)


def _declared_before(c: Context, node: s.Routine, candidates: list[Routine]) -> Routine | None:
    """The declaration that a body belongs to. A lone declaration's parameters need not be repeated."""
    if not candidates:
        return None
    is_lone = len(candidates) == 1 and "overload" not in candidates[0].flags
    if is_lone and node.parameters is None and not node.result and node.kind != "function":
        return candidates[0] if candidates[0].type.element is VOID else _mismatch(c, node, candidates[0])
    if is_lone and c.dialect.classic and node.parameters is None:
        is_other = node.result and candidates[0].type.parameters and c.dialect.mode == "objfpc"
        return None if is_other else candidates[0]
    type_ = signature(c, node)
    for routine in candidates:
        pairs = list(zip(routine.type.parameters, type_.parameters, strict=False))
        if same(routine.type, type_):
            for old, new in pairs:
                is_changed = new.default and (
                    not old.default or constants.known(old.default) != constants.known(new.default)
                )
                if is_changed or old.name.lower() != new.name.lower():
                    _mismatch(c, node, routine)
            return routine
    return _mismatch(c, node, candidates[0]) if is_lone and not c.dialect.classic else None


def _mismatch(c: Context, node: s.Routine, routine: Routine) -> Routine:
    raise c.error(node.at, f"this differs from its declaration: {heading_text(routine.name, routine.type)}")


def nested_type(owner: Type, path: list[s.Name]) -> Type:
    for name in path:
        inner = owner.members.get(name.key)
        owner = inner.type if isinstance(inner, TypeName) else VOID
    return owner


def implement(c: Context, owner: Type, node: s.Routine) -> None:
    name = node.path[-1]
    symbol = owner.members.get(name.key)
    declared = [r for r in symbol.routines if r.python] if isinstance(symbol, Overloads) else []
    with c.nested(declared[0].home if declared else None):
        routine = _declared_before(c, node, declared)
    if not routine:
        raise c.error(name.at, f"{owner} declares no such method '{name.text}'")
    kind = node.kind if node.kind in ("constructor", "destructor") else "procedure"
    if kind != routine.kind or node.is_class != ("class" in routine.flags):
        wanted = (
            "a class method" if "class" in routine.flags else f"a {routine.kind.replace('procedure', 'plain method')}"
        )
        raise c.error(node.at, f"{owner}.{name.text} is declared as {wanted}")
    if routine.flags & {"abstract", "external"} or (routine.defined and owner in c.pending.structures):
        raise c.error(node.at, f"{owner}.{name.text} cannot have {'another' if routine.defined else 'a'} body")
    define(c, routine, node)


def bind_slot(c: Context, class_: Type, slot: str, routine: Routine) -> None:
    at = routine.at or c.statement_at
    function = invocation.code(c, at, routine)
    if routine.receiver != "value":
        function = native(at, VOID, classmethod if routine.receiver else staticmethod, function)
    c.output.bindings.append(t.Assign(at, t.Attribute(at, VOID, t.Const(at, VOID, class_.runtime), slot), function))


def define(c: Context, routine: Routine, node: s.Routine) -> None:
    owner = routine.owner
    title = f"{owner}.{routine.name}" if owner else routine.name
    function = c.new_function(node.at, title, routine.python, parent=routine.parent)
    routine.defined = True
    for class_, slot in routine.slots:
        bind_slot(c, class_, slot, routine)
    outer = Scope(routine.home, structure=owner) if owner else c.scope
    with c.inside(function, routine, Scope(outer)):
        if owner and routine.receiver:
            type_ = owner.element if owner.kind == "helper" else owner
            type_ = meta_of(type_) if routine.receiver == "class" and type_.kind != "meta" else type_
            mode = "var" if "var self" in routine.flags else "self"
            outer.receiver = c.declare_variable(s.Name(node.at, "Self"), type_, mode)
            function.parameters.append(outer.receiver)
        c.scope.result_name = (node.result_name or s.Name(0, routine.name.partition("<")[0])).key
        _enter_parameters(c, node.at, routine.type)
        if routine.kind != "procedure":
            function.result, c.scope.result_name = outer.receiver, ""
        _contracts(c, routine, node, title)


def _enter_parameters(c: Context, at: int, type_: Type) -> None:
    if type_.element.kind != "void":
        c.function.result = c.variable("Result", type_.element)
        if not _has_own_result(c):
            c.scope.symbols["result"] = VariableName("Result", c.function.result)
    if c.dialect.classic:
        c.scope = Scope(c.scope)  # so that a parameter or a variable may be called Result
    c.function.parameters += [c.declare_variable(s.Name(at, p.name), p.type, p.mode) for p in type_.parameters]


def _has_own_result(c: Context) -> bool:
    """Turbo Pascal has no `Result`, so there the name may be one of the program's variables."""
    if not c.dialect.classic or c.dialect.mode in ("objfpc", "delphi"):
        return False
    holder = next((scope for scope in c.scope.chain() if "result" in scope.symbols), None)
    return bool(holder and not holder.function)


def _contracts(c: Context, routine: Routine, node: s.Routine, title: str) -> None:
    """Check the body between the conditions: its own, and those of the methods that it overrides."""
    overridden = routine.overridden
    if node.requires and overridden:
        raise c.error(node.requires[0].at, "only the first of a chain of virtual methods can have preconditions")
    routine.contracts = [(title, node, [p.name.lower() for p in routine.type.parameters])]
    routine.contracts += overridden.contracts if overridden else []
    function = c.function
    variables = function.parameters[bool(routine.receiver) :]

    def checks(kind: str) -> list[t.Statement]:
        found: list[t.Statement] = []
        for where, source, names in routine.contracts:
            with c.nested(Scope(c.scope, {n: VariableName(n, v) for n, v in zip(names, variables, strict=True)})):
                for condition in source.requires if kind == "Pre" else source.ensures:
                    at, test = condition.at, operands.converted(c, condition.test, BOOLEAN)
                    message = condition.message or s.Literal(at, condition.text)
                    detail = concat(at, [literal(at, ", "), operands.converted(c, message, STRING)])
                    failure = native(at, VOID, core.assertion_failed, f"{kind}-condition failed in {where}", detail)
                    found.append(t.If(at, negated(test), [t.Do(at, failure)]))
        return found

    function.opening = checks("Pre")
    function.body = _emptied(c, node, variables) + jumps.resolved(c, statements.sequence(c, node.body or []))
    c.scope.olds = function.opening
    function.closing = checks("Post")


def _emptied(c: Context, node: s.Routine, variables: list[t.Variable]) -> t.Body:
    """In Free Pascal an `out` parameter of a long string or a dynamic array starts empty."""
    body: t.Body = []
    for parameter, variable in zip(node.parameters or [], variables, strict=False):
        type_ = variable.type
        is_long = type_.kind == "string" and not (type_.is_character or c.dialect.has_room(type_))
        is_counted = is_long or (type_.kind == "dynamic" and "open" not in type_.flags)
        if parameter.is_out and is_counted and c.dialect.is_program:
            body += places.store(c, parameter.at, c.read(parameter.at, variable), default(parameter.at, type_))
    return body


def anonymous(c: Context, node: s.Routine, want: Type | None) -> t.Expr:
    expected = want if want and want.kind == "function" else None
    listed = parameters(c, node.parameters or [], expected.parameters if expected else None)
    if expected and node.kind == "lambda" and node.parameters is None:
        listed = [Parameter(f"_{n}", p.type, p.mode) for n, p in enumerate(expected.parameters, 1)]  # all unused
    result = expected.element if expected and node.kind == "lambda" else INFERRED
    if node.result or node.kind != "lambda":
        result = signature(c, node).element if node.kind != "lambda" else operands.storable(c, node.result or node)
    function = c.new_function(node.at, "a lambda", parent=c.function)
    with c.inside(function, c.routine, Scope(c.scope)):
        _enter_parameters(c, node.at, function_of(listed, result))
        if node.value and result is not VOID:
            value = operands.expression(c, node.value, result if function.result else None)
            if value.type is VOID and not function.result:
                function.body = performed(node.at, value)
            else:
                function.result = function.result or c.variable("Result", value.type)
                value = owned(conversions.convert(c, value, function.result.type))
                function.body = [t.Assign(node.at, c.read(node.at, function.result), value)]
        else:
            function.infers_result = result is INFERRED
            listed_body: list[s.Node] = [s.Evaluate(node.at, node.value)] if node.value else node.body or []
            function.body = jumps.resolved(c, statements.sequence(c, listed_body))
    return t.Code(node.at, function_of(listed, function.result.type if function.result else VOID), function.python)
