"""One interpreter's object system: it makes objects, finds them by name and destroys them."""

from collections.abc import Callable, Sequence
from functools import partial

from quintet.builtins.tcl.objects.dispatch import Dispatcher
from quintet.builtins.tcl.objects.methods import ScriptMethod
from quintet.builtins.tcl.objects.model import CONSTRUCTOR, DESTRUCTOR, Call, Class, Layer, Object, model_call
from quintet.builtins.tcl.runtime import outcomes
from quintet.builtins.tcl.runtime.events import report_in_background
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.scopes import Activation, Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text

_FIRST_NUMBER = 11  # so that objects get the names that tclsh gives them


class ObjectCommand(Command):
    """An object's name, or with `public` false the `my` in its namespace."""

    kind = "object"

    def __init__(self, foundation: "Foundation", subject: Object, public: bool) -> None:
        self.foundation, self.object, self.public = foundation, subject, public

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.foundation.dispatcher.send(self.object, words, self.public)

    def entry(self, name: str, count: int) -> Callable[..., Value]:
        send, subject, public = self.foundation.dispatcher.send, self.object, self.public
        return lambda *arguments: send(subject, (name, *arguments), public)

    def entry_for(self, name: str, word: str, count: int) -> Callable[..., Value]:
        subject, dispatcher, public = self.object, self.foundation.dispatcher, self.public
        found = subject.chains.get((word, public)) if not subject.filtering else None
        if found := found or dispatcher.plain_chain(subject, word, public):
            entry = found.methods[0].entry(model_call(subject, found, 0, (name, word)), count)
            if entry:
                return entry
        return lambda *arguments: dispatcher.send(subject, (name, word, *arguments), public)

    def methods_run_by(self, word: str) -> Sequence[str]:
        class_ = self.object.as_class
        if word != "new" or class_ is None or class_.is_metaclass():
            return [word]
        found = self.foundation.dispatcher.plain_chain(self.object, word, self.public)
        # A destructor would run only after the constructor had failed, when the caller has nothing left to lose.
        return [CONSTRUCTOR] if found and found.methods[0].kind == "core method" else [word]

    def activation(self, words: Sequence[Value]) -> Activation | None:
        found = self.foundation.dispatcher.chain_of(self.object, words, self.public)
        if found.filters or found.is_unknown or self.object.filtering:
            return None
        method, call = found.methods[0], Call(self.object, found, 0, words, 2)
        return Activation(call, partial(method.run_once, call)) if isinstance(method, ScriptMethod) else None

    def deleted(self) -> None:
        if self.public:
            self.foundation.dismantle(self.object)


class _MyClass(Command):
    def __init__(self, dispatcher: Dispatcher, subject: Object) -> None:
        self.dispatcher, self.object = dispatcher, subject

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.dispatcher.send(self.object.class_.object, words, False)


class _Gone(Command):
    """The name of a destroyed object. Unlike its command it makes no cycle, so the memory is freed at once."""

    def __init__(self, command: Command) -> None:
        self.name, self.namespace = command.name, command.namespace

    def invoke(self, words: Sequence[Value]) -> Value:
        raise TclError(f'invalid command name "{self.full_name}"')


class Foundation:
    def __init__(self, interp: Interp) -> None:
        self.interp = interp
        self.dispatcher = Dispatcher(interp)
        self.home = interp.make_namespace("::oo")
        self.stand_in = Namespace("Obj", self.home)
        self.stand_in.path, self.stand_in.stands_in = [interp.make_namespace("::oo::Helpers")], True
        interp.object_commands.update(("my", "myclass"))
        self._count = 0
        root, meta = self.blank("::oo::object"), self.blank("::oo::class")
        self.root_class = root.as_class = Class(root, [])
        self.metaclass = meta.as_class = Class(meta, [self.root_class])
        root.join(self.metaclass)
        meta.join(self.metaclass)

    def start_numbering(self) -> None:
        self._count = _FIRST_NUMBER - 1

    def blank(self, name: str | None = None, namespace_name: str | None = None) -> Object:
        """An object that has no class yet."""
        self._count += 1
        while (numbered := f"Obj{self._count}") in self.home.children:
            self._count += 1
        if namespace_name:
            namespace = self.interp.make_namespace(namespace_name)
        else:
            namespace = self.home.children[numbered] = Namespace(numbered, self.home)
        namespace.path, namespace.compiled_as, namespace.seen_by_objects = self.stand_in.path, self.stand_in, True
        subject = Object(self.interp, namespace, self._count)
        subject.command = ObjectCommand(self, subject, True)
        namespace.dependents.append(subject.command)
        # No code has relied on these names, so nothing need be told.
        own, of_class = ObjectCommand(self, subject, False), _MyClass(self.dispatcher, subject)
        own.name, own.namespace, namespace.commands["my"] = "my", namespace, own
        of_class.name, of_class.namespace, namespace.commands["myclass"] = "myclass", namespace, of_class
        home, tail = self._place(name or namespace.name) if name or namespace_name else (self.home, namespace.tail)
        self.interp.add_command(home, tail, subject.command)
        return subject

    def _place(self, name: str) -> tuple[Namespace, str]:
        if "::" not in name:
            return self.interp.frame.namespace, name
        qualifiers, _, tail = name.rpartition("::")
        return self.interp.make_namespace(qualifiers or "::"), tail

    def allocate(self, class_: Class, name: str | None = None, namespace_name: str | None = None) -> Object:
        """An object on which no constructor has run."""
        if name == "":
            raise TclError("object name must not be empty", "TCL OO EMPTY_NAME")
        if name is not None and (place := self._place(name))[1] in place[0].commands:
            message = f'can\'t create object "{name}": command already exists with that name'
            raise TclError(message, "TCL OO OVERWRITE_OBJECT")
        subject = self.blank(name, namespace_name)
        if class_.is_metaclass():
            subject.as_class = Class(subject, [self.root_class])
        subject.join(class_)
        return subject

    def construct(self, subject: Object, words: Sequence[Value], skipped: int) -> str:
        try:
            self.dispatcher.run_special(subject, CONSTRUCTOR, words, skipped)
        except Exception:
            self.delete(subject)
            raise
        if subject.is_dying:
            raise TclError("object deleted in constructor", "TCL OO STILLBORN")
        return subject.name

    def destroy(self, subject: Object) -> str:
        if subject.as_class and subject.as_class in (self.root_class, self.metaclass):
            raise TclError(f'may not destroy "{subject.name}"')
        try:
            self.destruct(subject)
        finally:
            self.delete(subject)
        return ""

    def destruct(self, subject: Object) -> None:
        if not subject.is_destructed:
            subject.is_destructed = True
            self.dispatcher.run_special(subject, DESTRUCTOR, (), 0)

    def delete(self, subject: Object) -> None:
        if not subject.is_dying:
            self.interp.delete_command(subject.command)

    def dismantle(self, subject: Object) -> None:
        """Its command or its namespace is being deleted."""
        if subject.is_dying:
            return
        subject.is_dying = True
        if class_ := subject.as_class:
            for dependent in [*(subclass.object for subclass in class_.subclasses), *class_.instances]:
                self.delete(dependent)
        try:
            if not subject.is_destructed:
                self.destruct(subject)
        except Exception as exception:
            report_in_background(self.interp, outcomes.caught(self.interp, exception, True))
        subject.class_.instances.pop(subject, None)
        if class_:
            self._retire(class_)
        elif subject.own:
            self.dispatcher.forget(subject)
        if _is_bare(subject.namespace) and not (self.interp.traced_commands or self.interp.variables_traced):
            self.interp.delete_leaf(subject.namespace)
            subject.command = _Gone(subject.command)
        else:
            self.interp.delete_namespace(subject.namespace)

    def _retire(self, class_: Class) -> None:
        class_.inherit([])
        for other in self.classes():
            for layer in (other.layer, *(instance.own for instance in other.instances)):
                if layer and class_ in layer.mixins:
                    layer.mixins.remove(class_)
        self.dispatcher.forget()

    def classes(self) -> list[Class]:
        found = [self.root_class]
        for class_ in found:
            found += [subclass for subclass in class_.subclasses if subclass.superclasses[0] is class_]
        return found

    def changed(self, layer: Layer) -> None:
        self.dispatcher.forget(layer.owner if layer is layer.owner.own else None)

    def lookup(self, name: Value, start: Namespace | None = None) -> Object | None:
        command = self.interp.find_command(text(name), start or self.interp.frame.namespace)
        origin = command and command.origin
        return origin.object if isinstance(origin, ObjectCommand) and origin.public else None

    def find_object(self, name: Value, start: Namespace | None = None) -> Object:
        subject = self.lookup(name, start)
        if subject is None:
            raise TclError(f"{text(name)} does not refer to an object", ["TCL", "LOOKUP", "OBJECT", name])
        return subject

    def find_class(self, name: Value, start: Namespace | None = None, complaint: str = "") -> Class:
        class_ = self.find_object(name, start).as_class
        if class_ is None:
            raise TclError(complaint or f'"{text(name)}" is not a class', ["TCL", "LOOKUP", "CLASS", name])
        return class_


def _is_bare(namespace: Namespace) -> bool:
    """Whether an object's namespace has gained nothing but variables."""
    if namespace.children or namespace.pinned or len(namespace.dependents) != 1 or len(namespace.commands) != 2:
        return False
    own, of_class = namespace.commands.get("my"), namespace.commands.get("myclass")
    if not (own.__class__ is ObjectCommand and of_class.__class__ is _MyClass):
        return False
    return not (own.public or own.traces or own.imports or of_class.traces or of_class.imports)


def foundation_of(interp: Interp) -> Foundation:
    if "oo" in interp.root.latent:
        interp.root.descend(["oo"])  # which fills it
    return interp.state(Foundation)
