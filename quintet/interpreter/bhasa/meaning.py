"""What Bhasa's operators, builtins and classes give, for inference.

A class and its instances share one site, whose fields are the members. They also belong to their parent's site, and a
struct belongs to the sites of its type and of the literal that lists its fields.
"""

from quintet.builtins.bhasa import classes, collections, maths, structures, text
from quintet.builtins.bhasa.classes import Definition, Instance
from quintet.builtins.bhasa.values import Failure, Member, Struct, StructType, as_key
from quintet.builtins.registry.arguments import Checked
from quintet.builtins.registry.declarations import Builtin
from quintet.interpreter.codegen.ranges import INT64, SIZE, Range
from quintet.interpreter.dynamic import tree
from quintet.interpreter.dynamic.facts import (
    ANY,
    BOOL,
    DICT,
    FAULT,
    FLOAT,
    INSTANCE,
    INT,
    KIND_OF_CLASS,
    LIST,
    NEVER,
    NONE,
    NOTHING,
    NUMBER,
    OTHER,
    STR,
    STRUCT,
    UNKNOWN_SITE,
    Fact,
    declared_kinds,
)
from quintet.interpreter.dynamic.inference import Inference
from quintet.interpreter.dynamic.semantics import Meaning

KIND_OF_CLASS.update({Failure: FAULT, Instance: INSTANCE, Struct: STRUCT})

_KINDS = {
    "": NONE, "NULL": NONE, "BOOLEAN": BOOL, "INTEGER": INT, "DOUBLE": FLOAT, "NUMBER": NUMBER, "STRING": STR,
    "ARRAY": LIST, "HASH": DICT, "ERROR": FAULT, "any": ANY.kinds,
}  # fmt: skip
_RANGES: dict[object, Range] = {len: SIZE, text.code: Range(0, 0x10FFFF)}


class BhasaMeaning(Meaning):
    def binary_kinds(self, operator: str, left: int, right: int) -> int:
        if operator == "+" and STR in (left, right):
            return STR
        if OTHER in (left, right):
            return NUMBER | OTHER
        if not (left & NUMBER and right & NUMBER):
            return 0
        return INT if left == right == INT else FLOAT

    def field_name(self, key: Fact) -> str | None:
        return key.known.name if isinstance(key.known, Member) else super().field_name(key)

    def stored_key(self, key: Fact) -> Fact:
        return Fact(STR) if isinstance(key.known, Member) else key

    def element(self, inference: Inference, container: Fact, key: Fact) -> Fact:
        found = inference.heap.load(container, self.field_name(key))
        _bind(inference, found, container)
        return found.join(Fact(STR | NONE)) if container.may_be(STR) else found

    def is_pure(self, node: tree.Call | tree.Primitive, checked: Checked | None) -> bool:
        if checked is None:
            return isinstance(node, tree.Primitive) and node.function is as_key
        builtin = checked.builtin
        calls_back = builtin.topic.prefix or any(parameter.type == "FUNCTION" for parameter in builtin.parameters)
        return not (builtin.contextual or builtin.effect or calls_back)

    def builtin_result(self, inference: Inference, call: tree.Call, checked: Checked, arguments: list[Fact]) -> Fact:
        builtin = checked.builtin
        if builtin.topic.prefix:
            return inference.call_unknown(arguments)  # a Python function
        if not builtin.accepts(len(arguments)):
            return Fact(FAULT)
        accepted = [_accepted(builtin, position) for position in range(len(arguments))]
        may_be_refused = any(given.may_be(~kinds) for given, kinds in zip(arguments, accepted, strict=True))
        usable = [given.without(~(kinds | OTHER)) for given, kinds in zip(arguments, accepted, strict=True)]
        if builtin.topic is collections.builtin:
            result = _of_collections(inference, call, builtin, usable)
        elif builtin.function is text.split:
            result = inference.heap.array_of(call, Fact(STR))
        else:
            result = _of_plain_values(builtin, usable)
        return result.join(Fact(FAULT)) if may_be_refused else result

    def primitive_result(self, inference: Inference, node: tree.Primitive, arguments: list[Fact]) -> Fact | None:
        heap, function = inference.heap, node.function
        if function is classes.make_class:
            return _made_class(inference, node, arguments)
        if function is classes.instantiate:
            instance = Fact(INSTANCE, sites=arguments[0].origins)
            inference.apply(heap.load(instance, classes.CONSTRUCTOR), arguments[2:], instance)
            return instance
        if function is classes.inherited:
            return self.element(inference, arguments[0], arguments[1])
        if function is StructType:
            return heap.made_by(node, OTHER)
        if function is structures.add_method:
            heap.store(arguments[0], self.field_name(arguments[1]), arguments[2])
            return NOTHING
        if function is structures.make_struct:
            return Fact(STRUCT, sites=arguments[1].origins)
        if function is structures.make_typed_struct:
            return Fact(STRUCT, sites=arguments[0].origins | arguments[1].origins)
        if function is as_key and arguments[0].only(STR | INT):
            return arguments[0]
        return node.result if function is classes.start_statics or function is as_key else None


def _bind(inference: Inference, member: Fact, receiver: Fact) -> None:
    """Reading a method binds it."""
    for function in inference.heap.functions(member):
        if function.has_receiver:
            inference.agenda.add(function.arguments[0], receiver.without(~(INSTANCE | STRUCT)))
    if member.origins & UNKNOWN_SITE and receiver.may_be(INSTANCE | STRUCT) and receiver.origins & UNKNOWN_SITE:
        inference.heap.escape(receiver)  # it may go to a method that is not analysed


def _made_class(inference: Inference, node: tree.Primitive, arguments: list[Fact]) -> Fact:
    heap, definition, code = inference.heap, arguments[0].known, node.arguments[-1]
    assert isinstance(definition, Definition) and isinstance(code, tree.ArrayLiteral)
    own = heap.made_by(definition, OTHER)
    for declared, given in zip(definition.members, code.items, strict=True):
        is_first_value = declared.arity is None and isinstance(given, tree.Function)
        heap.store(own, declared.name, inference.apply(given.fact, []) if is_first_value else given.fact)
        if declared.is_static and declared.arity is None:
            heap.store(own, declared.name, NOTHING)  # until its first value is ready
    made = own.join(heap.contents(arguments[1]))
    if made.origins & UNKNOWN_SITE:
        heap.escape(made)
    return Fact(OTHER, sites=made.origins)


def _accepted(builtin: Builtin, position: int) -> int:
    return declared_kinds(builtin.parameter_at(position).type, _KINDS, 0)


def _of_plain_values(builtin: Builtin, arguments: list[Fact]) -> Fact:
    kinds = declared_kinds(builtin.returns, _KINDS, OTHER)
    span = _RANGES.get(builtin.function, INT64)
    if builtin.topic is maths.builtin and kinds & NUMBER == NUMBER:
        if not any(given.may_be(FLOAT | OTHER) for given in arguments):
            kinds &= ~FLOAT
        elif not any(given.may_be(INT | OTHER) for given in arguments):
            kinds &= ~INT
    if builtin.function in (min, max) and not any(given.may_be(OTHER) for given in arguments):
        either = arguments[0].join(arguments[1])
        return Fact(either.kinds, either.range)
    return Fact(kinds, span)


def _of_collections(inference: Inference, call: tree.Call, builtin: Builtin, arguments: list[Fact]) -> Fact:
    """A new array or hash that holds what an argument does shares that argument's site."""
    heap, function, first = inference.heap, builtin.function, arguments[0]
    like_first = Fact(first.kinds & (LIST | DICT), sites=first.origins)
    items = heap.contents(like_first)
    if function in (collections.first, collections.last):
        return items.join(NOTHING)
    if function in (collections.keys, collections.values):
        return heap.array_of(call, heap.keys(like_first) if function is collections.keys else items)
    if function is collections.transform:
        return heap.array_of(call, inference.apply(arguments[1], [items]))
    if function is collections.has_key:
        return Fact(BOOL if arguments[1].only(STR | NUMBER | BOOL) else BOOL | FAULT)
    if function is collections.keep:
        inference.apply(arguments[1], [items])
    elif function is collections.push:
        heap.store(like_first, None, arguments[1])
    elif builtin.concept == "merge":
        heap.store(like_first, None, heap.contents(arguments[1]), heap.keys(arguments[1]))
    failures = Fact(declared_kinds(builtin.returns, _KINDS, 0) & (NONE | FAULT))
    return like_first.join(failures) if like_first.kinds else NEVER
