"""Checks records, classes, interfaces and helpers."""

from collections.abc import Callable
from operator import attrgetter

from quintet.builtins.dwscript import values
from quintet.builtins.dwscript.types import (
    SCALARS,
    VALUES,
    VOID,
    Published,
    Type,
    function_of,
    heading,
    same,
    same_parameters,
)
from quintet.builtins.dwscript.values import OBJECT
from quintet.interpreter.dwscript import syntax as s
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.checker.code import statements
from quintet.interpreter.dwscript.checker.declarations import overlays, properties, routines
from quintet.interpreter.dwscript.checker.state import constants, inheritance
from quintet.interpreter.dwscript.checker.state.context import Context
from quintet.interpreter.dwscript.checker.state.symbols import (
    Bodies,
    Field,
    Generic,
    Overloads,
    Routine,
    Scope,
    Symbol,
    TypeName,
    VariableName,
)
from quintet.interpreter.dwscript.nodes import built, copy_into, default, native, owned


def declare(c: Context, node: s.Structure, name: str, register: Callable[[Type], object]) -> Type:
    type_ = Type(node.kind, name)
    register(type_)
    if node.kind in ("record", "class"):
        values.make_runtime(type_, values.RecordValue if node.kind == "record" else OBJECT.runtime)
    if "forward" in node.flags:
        type_.flags.add("forward")
        type_.parent = OBJECT if node.kind == "class" else None
        c.pending.awaited.append((node.at, type_))
    else:
        _fill(c, type_, node)
    return type_


def continues(c: Context, name: s.Name, node: s.Structure) -> bool:
    """Complete a forward declaration, or add to a partial class, if there is one."""
    earlier = c.scope.symbols.get(name.key) or (c.session.scope.symbols.get(name.key) if c.scope is c.top else None)
    if not earlier and "partial" in node.flags:
        earlier = next((unit.symbols[name.key] for unit in c.scope.units if name.key in unit.symbols), None)
        if isinstance(earlier, TypeName) and "partial" in earlier.type.flags:
            c.scope.symbols[name.key] = earlier
    if not isinstance(earlier, TypeName) or earlier.type.kind != node.kind or "forward" in node.flags:
        return False
    type_ = earlier.type
    if "forward" in type_.flags:
        c.pending.completed.append(type_)
        type_.flags.clear()
    elif not ("partial" in type_.flags and type_ in c.pending.structures):
        return False
    elif node.flags - {"partial"} != type_.flags - {"partial"}:
        raise c.error(node.at, f"the parts of {type_} must have the same modifiers")
    _fill(c, type_, node)
    return True


def _fill(c: Context, type_: Type, node: s.Structure) -> None:
    is_new = type_ not in c.pending.structures
    c.pending.structures += [type_] * is_new
    type_.flags |= node.flags
    parents = [(parent.at, c.parts.type(c, parent)) for parent in node.parents]
    if node.kind == "helper":
        _attach_helper(c, type_, *parents[0])
    else:
        _inherit(c, type_, parents, is_new=is_new)
    bodies: Bodies = []
    methods = {member.path[-1].key: member.at for _, member in reversed(node.members) if isinstance(member, s.Routine)}
    fields = (name for _, member in node.members if isinstance(member, s.Variables) for name in member.names)
    methods |= {name.key: name.at for name in fields if name.key in methods and name.at < methods[name.key]}
    with c.nested(Scope(c.scope, structure=type_)):
        for visibility, member in sorted(node.members, key=lambda pair: _looks_ahead(pair[1], methods)):
            _member(c, type_, visibility, member, bodies)
    for _, interface in parents if node.kind == "class" else []:
        if interface.kind == "interface":
            _implement_interface(c, node.at, type_, interface)
    for routine, body in bodies:
        routines.define(c, routine, body)


def _looks_ahead(member: s.Node, methods: dict[str, int]) -> bool:
    """Whether it is a property that names a method declared after it, and so has to wait."""
    clauses = member.clauses.values() if isinstance(member, s.Property) else ()
    return any(isinstance(clause, s.Name) and methods.get(clause.key, 0) > member.at for clause in clauses)


def _attach_helper(c: Context, helper: Type, at: int, target: Type) -> None:
    wanted = helper.flags & {"record", "class", "interface"}
    kind = target.kind if target.kind in ("class", "interface") else "record"
    if target.kind in ("function", "helper") or (wanted and kind not in wanted):
        raise c.error(at, f"this helper cannot be for {target}")
    helper.element, helper.unit = target, c.unit
    c.tables.helpers[:] = [
        *(h for h in c.tables.helpers if c.output.final or h.name.lower() != helper.name.lower()),
        helper,
    ]


def _inherit(c: Context, type_: Type, parents: list[tuple[int, Type]], *, is_new: bool) -> None:
    if is_new and type_.kind == "class":
        type_.parent = OBJECT
    for position, (at, parent) in enumerate(parents):
        if "forward" in parent.flags or type_ in parent.lineage():
            raise c.error(at, f"{parent} is not defined completely yet")
        if position == 0 and parent.kind == type_.kind:
            if "sealed" in parent.flags or not (is_new or parent is type_.parent):
                raise c.error(at, f"{type_} cannot inherit from {parent}")
            if "static" in type_.flags and "static" not in parent.flags and parent is not OBJECT:
                raise c.error(at, f"a static class cannot inherit from {parent}, which is not static")
            type_.parent = parent
            type_.flags |= parent.flags & {"static"}
        elif (type_.kind, parent.kind) == ("class", "interface") and parent not in type_.interfaces:
            type_.interfaces.append(parent)
        else:
            raise c.error(at, f"{parent} cannot be listed here as an ancestor or interface of {type_}")
    if type_.runtime and type_.parent:
        type_.runtime.__bases__ = (type_.parent.runtime,)


def _member(c: Context, owner: Type, visibility: str, node: s.Node, bodies: Bodies) -> None:
    if owner.kind == "interface" and not isinstance(node, s.Routine | s.Property):
        raise c.error(node.at, "an interface has only methods and properties")
    match node:
        case s.Routine() if node.generics and c.dialect.classic:
            inheritance.add_member(c, owner, node.at, visibility, Generic(node.path[-1].text, node, c.scope))
        case s.Routine():
            routine = add_method(c, owner, visibility, node)
            if node.body is not None or "empty" in node.directives:
                bodies.append((routine, node))
            elif not (routine.flags & {"abstract", "external"} or owner.kind == "interface"):
                c.pending.awaited.append((node.at, routine))
        case s.Variables():
            _fields(c, owner, visibility, node)
        case s.VariantPart():
            _variant_part(c, owner, visibility, node)
        case s.Property():
            properties.declare(c, owner, visibility, node, bodies)
        case s.Operator():
            _class_operator(c, owner, node)
        case s.Constant():
            inheritance.add_member(c, owner, node.at, visibility, statements.constant(c, node))
        case s.TypeDeclaration():
            scope = c.scope
            c.parts.declare(c, node)
            owner.members[node.name.key] = scope.symbols[node.name.key]


def _fields(c: Context, owner: Type, visibility: str, node: s.Variables) -> None:
    is_shared = "class" in node.flags
    if not is_shared and (owner.kind == "helper" or "static" in owner.flags):
        raise c.error(node.at, f"{owner} cannot have fields of its own", "use class var")
    is_anonymous = "value" in owner.flags
    if is_anonymous or (is_shared and c.at_top_level):
        type_, initial = statements.type_and_value(c, node)
    else:
        function = c.new_function(node.at, str(owner))
        with c.inside(function, None, Scope(c.scope)):
            type_, initial = statements.type_and_value(c, node)
        if c.output.main.nested[-1] is function and not function.nested:
            c.output.main.nested.pop()  # it was only a scope
    inner = type_
    while inner.kind == "static":
        inner = inner.element
    if inner is owner and owner.kind == "record" and not is_shared:
        raise c.error(node.at, f"{owner} cannot contain itself")
    for name in node.names:
        if is_shared:
            variable = c.global_variable(name.text, type_)
            inheritance.add_member(c, owner, name.at, visibility, VariableName(name.text, variable))
            statement = t.Assign(name.at, c.read(name.at, variable), initial or default(name.at, type_))
            in_order = initial and c.at_top_level and not c.pending.generics and not constants.is_constant(initial)
            (c.pending.class_variables if in_order else c.output.statics).append(statement)
            continue
        # Anonymous records with the same fields are one type, so their attributes must agree.
        python = c.unique(name.text) if owner.name else f"{name.key}_0"
        field = Field(name.text, type_, python, initial, "readonly" in node.flags)
        inheritance.add_member(c, owner, name.at, visibility, field)
        owner.fields.append(field)
        if visibility in ("default", "published"):
            owner.published.append(Published(node.external or name.text, type_, _getter(python), name.text))


def _variant_part(c: Context, owner: Type, visibility: str, node: s.VariantPart) -> None:
    """Every variant's fields exist side by side. Those that Pascal would lay over each other exactly are one."""
    if node.tag:
        _fields(c, owner, visibility, node.tag)
    variants: list[list[Field]] = []
    for variant in node.variants:
        start = len(owner.fields)
        for member in variant:
            _member(c, owner, visibility, member, [])
        variants.append(owner.fields[start:])
    if not node.tag:
        overlays.lay_over(c, owner, variants)


def _getter(attribute: str) -> Callable[[object], object]:
    return lambda record: getattr(record, attribute)


def add_method(c: Context, owner: Type, visibility: str, node: s.Routine) -> Routine:
    name = node.path[-1]
    if len(node.path) > 1 or node.generics:
        raise c.error(node.at, "a method cannot be generic" if node.generics else "expected the method's name alone")
    routine = routines.heading(c, node, f"{owner}.{name.text}")
    routine.owner, routine.visibility, routine.unit = owner, visibility, c.unit
    flags = routine.flags
    flags.update(["class"] * node.is_class, owner.flags & {"external"})
    target = owner.element if owner.kind == "helper" else owner
    has_class = target.kind in ("class", "meta") and "static" not in flags
    routine.receiver = "class" * has_class if node.is_class else "value"
    if c.dialect.passes_self and routine.receiver == "value" and target.kind in (*SCALARS, "enum", "set", "dynamic"):
        flags.add("var self")
    if "object" in owner.flags and "virtual" in flags and _virtual_ancestor(owner, name.key):
        flags.add("override")  # Turbo Pascal repeats `virtual`
    if problem := _misplaced(c, owner, routine):
        raise c.error(node.at, problem)
    existing = owner.members.get(name.key)
    if isinstance(existing, Overloads):
        routines.check_overload(c, routine, existing.routines)
        existing.routines.append(routine)
    else:
        inheritance.add_member(c, owner, name.at, "public", Overloads(name.text, [routine]))
    if "default" in flags:
        if "new " in owner.members:
            raise c.error(node.at, f"{owner} already has a default constructor")
        owner.members["new "] = Symbol(name.text)
    if "override" in flags:
        routine.overridden = _overridden(c, owner, routine)
        routine.slot = routine.overridden.slot
    elif "virtual" in flags or owner.kind == "interface":
        routine.slot = c.unique(name.text)
    if routine.slot and owner.runtime:
        routine.slots.append((owner, routine.slot))
    is_counted = any(ancestor.name == "TInterfacedObject" for ancestor in owner.lineage())
    if routine.slot == "destroy" and (is_counted or not c.dialect.is_program):
        from quintet.builtins.dwscript import finalising

        owner.runtime.__del__ = finalising.finalise
        c.output.has_destructors = c.tables.has_destructors = True
    if name.key == "stringify" and routine.receiver == "value" and owner.runtime and not routine.type.parameters:
        routine.slots += [(owner, "stringify")] * (routine.type.element.kind == "string")
    return routine


def _virtual_ancestor(owner: Type, key: str) -> bool:
    symbol = owner.parent and inheritance.own_member(owner.parent, key)
    return isinstance(symbol, Overloads) and any(routine.slot for routine in symbol.routines)


def _misplaced(c: Context, owner: Type, routine: Routine) -> str | None:
    flags = routine.flags
    kinds = ("procedure", "constructor") if c.dialect.classic else ("procedure",)
    is_object = owner.kind == "class" or "object" in owner.flags
    if not is_object and (routine.kind not in kinds or flags & {"virtual", "override", "abstract"}):
        return f"a {owner.kind} cannot have constructors, destructors or virtual methods"
    if "abstract" in flags and not flags & {"virtual", "override"}:
        return "only a virtual method can be abstract"
    if "static" in flags and ("class" not in flags or flags & {"virtual", "override"}):
        return "only a class method that is not virtual can be static"
    if "static" in owner.flags and "class" not in flags:
        return f"{owner} is static, so it has only class methods"
    if "default" in flags and routine.kind != "constructor":
        return "only a constructor can be the default"
    if "forward" in flags or ("external" in flags and "external" not in owner.flags):
        return "a method of this class cannot be forward or external"
    if "final" in flags and "override" not in flags:
        return "only an overriding method can be final"
    return None


def _overridden(c: Context, owner: Type, routine: Routine) -> Routine:
    symbol = owner.parent and inheritance.own_member(owner.parent, routine.name.lower())
    inherited = symbol.routines if isinstance(symbol, Overloads) else []
    found = next((old for old in inherited if same_parameters(old.type.parameters, routine.type.parameters)), None)
    if not found:
        raise c.error(routine.at, f"no ancestor has a method {routine.name} with these parameters to override")
    if not found.slot or "final" in found.flags:
        raise c.error(routine.at, f"{found.owner}.{found.name} is {'final' if found.slot else 'not virtual'}")
    if not same(found.type, routine.type) or (found.kind, found.receiver) != (routine.kind, routine.receiver):
        raise c.error(routine.at, f"this differs from the inherited {heading(found.name, found.type)}")
    return found


def _class_operator(c: Context, owner: Type, node: s.Operator) -> None:
    assert isinstance(node.function, s.Name)
    operand, symbol = c.parts.type(c, node.operands[0]), inheritance.own_member(owner, node.function.key)

    def fits(routine: Routine) -> bool:
        return len(routine.type.parameters) == 1 and same(routine.type.parameters[0].type, operand)

    found = next(filter(fits, symbol.routines if isinstance(symbol, Overloads) else []), None)
    if not found or (node.symbol == "in" and found.type.element.kind != "boolean"):
        raise c.error(
            node.at, f"expected a method that takes one {operand}" + " and gives a Boolean" * (node.symbol == "in")
        )
    known = owner.members.setdefault(f"operator {node.symbol}", Overloads(node.symbol, []))
    if any(map(fits, known.routines)):
        raise c.error(node.at, f"'{node.symbol}' is already overloaded for {operand}")
    found.flags.add("overload")
    known.routines.append(found)


def _implement_interface(c: Context, at: int, class_: Type, interface: Type) -> None:
    symbols = [symbol for ancestor in interface.lineage() for symbol in ancestor.members.values()]
    for wanted in (routine for symbol in symbols if isinstance(symbol, Overloads) for routine in symbol.routines):
        symbol = inheritance.own_member(class_, wanted.name.lower())
        found = next(
            (r for r in (symbol.routines if isinstance(symbol, Overloads) else []) if same(r.type, wanted.type)), None
        )
        if not found:
            raise c.error(at, f"{class_} lacks {heading(wanted.name, wanted.type)} of {interface}")
        if found.slot:
            setattr(class_.runtime, wanted.slot, property(attrgetter(found.slot)))
        else:
            found.slots.append((class_, wanted.slot))
            if found.defined:
                routines.bind_slot(c, class_, wanted.slot, found)


def anonymous_value(c: Context, node: s.Structure) -> t.Expr:
    """`record a := 1; end` in an expression. Its initial values are computed where it stands."""
    node.flags.add("value")
    type_ = declare(c, node, "", lambda type_: None)
    given = {field: field.initial for field in type_.fields if field.initial}
    for field in given:
        field.initial = None
    return built(node.at, type_, {field.python: value for field, value in given.items()})


def generate(c: Context, type_: Type) -> None:
    """The functions that set a new value's fields and copy a record."""
    at = c.source.base

    def method(name: str, make: Callable[[t.Function, t.Expr], list[t.Statement]]) -> None:
        function = c.new_function(at, str(type_))
        function.parameters = [t.Variable("Self", type_, c.unique("Self"), function, "self")]
        function.body = make(function, t.Read(at, type_, function.parameters[0]))
        routines.bind_slot(c, type_, name, Routine(name, function_of([], VOID), at, function.python, receiver="value"))

    fields = [field for ancestor in reversed(list(type_.lineage())) for field in ancestor.fields]

    def field_of(base: t.Expr, field: Field) -> t.Expr:
        return t.Attribute(at, field.type, base, field.python)

    def is_own(field: Field) -> bool:
        """Whether only the program's code can set it: the library makes plain records from bytes."""
        return field.owner in c.pending.structures and not c.output.treats_bytes

    def initialise(function: t.Function, own: t.Expr) -> list[t.Statement]:
        library = [ancestor.runtime for ancestor in type_.lineage() if "library" in ancestor.flags]
        opening: t.Body = [t.Do(at, native(at, VOID, runtime.__init__, own)) for runtime in library[:1]]
        return opening + [t.Assign(at, field_of(own, f), f.initial or default(at, f.type), is_own(f)) for f in fields]

    def copy(function: t.Function, own: t.Expr) -> list[t.Statement]:
        function.result = t.Variable("Result", type_, c.unique("Result"), function)
        result = t.Read(at, type_, function.result)
        blank = t.Assign(at, result, native(at, type_, object.__new__, type_.runtime), declares=True)
        return [blank, *(t.Assign(at, field_of(result, f), owned(field_of(own, f))) for f in fields)]

    def copy_to(function: t.Function, own: t.Expr) -> list[t.Statement]:
        function.parameters.append(t.Variable("target", type_, c.unique("target"), function, "const"))
        target = t.Read(at, type_, function.parameters[-1])
        steps: t.Body = []
        for field in fields:
            place, value = field_of(target, field), field_of(own, field)
            steps.append(t.Do(at, copy_into(place, value)) if field.type.kind in VALUES else t.Assign(at, place, value))
        return steps

    if type_.kind == "class" and inheritance.abstract_method(type_) and not c.dialect.classic:
        type_.flags.add("abstract")
    if type_.runtime and fields:
        method("__init__", initialise)
    if type_.kind == "record":
        method("copy", copy)
        method("copy_to", copy_to)
