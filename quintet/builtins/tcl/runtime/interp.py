"""One Tcl session's state, and the lookup of commands and variables in it. A subclass supplies evaluation."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from types import TracebackType
from typing import Any, NamedTuple, TypeVar

from quintet.builtins.registry.host import Host
from quintet.builtins.tcl.runtime import variables
from quintet.builtins.tcl.runtime.callables import Procedure
from quintet.builtins.tcl.runtime.scopes import Activation, Command, Frame, Namespace, split_path
from quintet.builtins.tcl.runtime.signals import Jump, TclError, attempt_all
from quintet.builtins.tcl.runtime.values import Value, as_list, text, texts
from quintet.builtins.tcl.runtime.variables import Trace, Var, split_name
from quintet.errors import Location, RunError

VERSION, PATCH_LEVEL = "9.0", "9.0.0"
OO_VERSION = "1.3.0"
_ALWAYS_GLOBAL = ("auto_path", "auto_index", "env", "tcl_platform")  # whatever `namespace eval` does with them
_MAX_LAMBDAS = 500
_MAX_NAMESAKES = 64
_MAX_NAMED = 1 << 16
_State = TypeVar("_State")
_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")


class Step(NamedTuple):
    """A command that an error passed through, and the body that it then left, if any."""

    command: str
    line: int
    body: str  # such as `procedure "f"` or `"uplevel" body`
    call: Sequence[Value] | None  # the words, if that was a procedure's


class Interp(ABC):
    evaluate: Callable[[Value], Value]  # runs a script in the current frame
    calculate: Callable[[Value], Value]  # works out an expression there
    evaluate_in: Callable[[Frame, Value], Value]  # runs a script as `uplevel` does

    def __init__(self, host: Host) -> None:
        self.host = host
        self.invoke_traced: Callable[[Command, Sequence[Value]], Value] | None = None  # set with the first such trace
        self.edition = 0  # grows whenever a name may have come to mean another command
        self.plain_output = True  # `stdout` is the console, with nothing in between
        self.plain_objects = True  # no call of a method has met a filter
        self.methods: dict[str, list[Procedure | None]] = {}  # all of each name so far; None unless a plain script
        self.object_commands: set[str] = set()  # names that may mean something else in each object's namespace
        self.coroutine: Command | None = None  # the one that is running
        self.deleted = self.safe = False
        self.background_handler: list[Value] = []  # from `interp bgerror`
        self.after_entry: list[Callable[[bool], None]] = []  # each is told whether the program ends too
        self._state: dict[object, Any] = {}
        self.root = Namespace()
        self.named_namespaces: dict[str, Namespace] = {"": self.root}  # some of them, by their full names
        self._named_variables: dict[str, Var] = {}  # likewise; one without a value may be out of date
        self.root.variables["errorInfo"] = variables.Deferred()
        self.top = self.frame = Frame(self.root, None, ())
        self.script = ""  # the file being run
        self.lambdas: dict[str | tuple[str, ...], Procedure] = {}
        self.packages: dict[str, str] = {}
        self.loading: dict[str, str] = {}  # the packages that are loading, with their versions
        self.variables_traced = False  # see `expect_callbacks`
        self.locals_traced = False  # a trace has been put on what may be a procedure's own variable
        self.traced_commands: set[Command] = set()  # those with execution traces
        self.steppers: list[tuple[Command, Trace]] = []  # the step traces now in force
        self.last_error_options: Callable[[], Mapping[str, Value]] = dict
        self.last_return: Jump | None = None  # the latest that ended a procedure normally, with options of its own

    def state(self, create: Callable[["Interp"], _State]) -> _State:
        """This interpreter's one result of `create`, such as its table of channels."""
        if create not in self._state:
            self._state[create] = create(self)
        found: _State = self._state[create]
        return found

    def end_entry(self, last: bool = False) -> None:
        attempt_all(partial(action, last) for action in self.after_entry)

    @abstractmethod
    def spawn(self) -> "Interp":
        """A new interpreter with the same host, and so in the same sandbox."""

    @abstractmethod
    def evaluate_file(self, path: str, content: str) -> Value: ...

    @abstractmethod
    def substitute(self, template: str, kinds: str) -> Value:
        """`kinds` holds those of `$`, `[` and backslash that are to be substituted."""

    @abstractmethod
    def is_complete(self, script: str) -> bool: ...

    @abstractmethod
    def scripts_in(self, value: Value) -> list[Value]:
        """Like `as_list`, but errors in elements that are run can be traced to their place in the source."""

    @abstractmethod
    def procedure(self, parameters: Value, body: Value, namespace: Namespace) -> Procedure: ...

    @abstractmethod
    def callback(self, prefix: Value, count: int) -> Callable[..., Value]:
        """A function that calls a command prefix with `count` more words, quickly when it is used many times."""

    @abstractmethod
    def with_frames(self, action: Callable[..., _Result], *arguments: object) -> _Result:
        """Run an action once every call in progress has its frame. For commands that say they are discreet."""

    @abstractmethod
    def trail(self, traceback: TracebackType | None) -> list[Step]:
        """Where an error has been so far, innermost first."""

    @abstractmethod
    def place_of(self, error: Exception) -> Location | None: ...

    @abstractmethod
    def line_of_call(self, frame: Frame) -> int: ...

    @abstractmethod
    def command_changed(self, name: str) -> None:
        """Something called `name`, in any namespace, was defined or removed."""

    @abstractmethod
    def invalidate(self) -> None:
        """Something that compiled code takes for granted has changed."""

    @abstractmethod
    def unbind_calls(self) -> None:
        """The `entry` of some command has changed."""

    def note_method(self, name: str, procedure: Procedure | None) -> None:
        namesakes = self.methods.setdefault(name, [])
        if len(namesakes) <= _MAX_NAMESAKES:
            namesakes.append(procedure if len(namesakes) < _MAX_NAMESAKES else None)
            self.command_changed(f"method {name}")

    def expect_filters(self) -> None:
        if self.plain_objects:
            self.plain_objects = False
            self.invalidate()

    def find_namespace(self, name: str, start: Namespace | None = None) -> Namespace | None:
        if name and (namespace := self.named_namespaces.get(name)):
            return namespace
        start = self.root if name.startswith("::") else start or self.frame.namespace
        steps = split_path(name)
        namespace = start.descend(steps) or self.root.descend(steps)
        if namespace and namespace.parent and namespace.name == name:
            self.named_namespaces[name] = namespace
        return namespace

    def make_namespace(self, name: str) -> Namespace:
        start = self.root if name.startswith("::") else self.frame.namespace
        return start.descend(split_path(name), create=True) or start

    def home(self, name: str, start: Namespace | None = None, *, create: bool = False) -> tuple[Namespace | None, str]:
        """The namespace that a possibly qualified name belongs in, and the name's last part."""
        path, separator, tail = name.rpartition("::")
        if not separator:
            return start or self.frame.namespace, name
        if namespace := self.named_namespaces.get(path):
            return namespace, tail
        start = self.root if name.startswith("::") else start or self.frame.namespace
        if ":" not in path and (namespace := start.children.get(path)):
            return namespace, tail
        *steps, tail = split_path(name)
        namespace = start.descend(steps) or self.root.descend(steps) or start.descend(steps, create=create)
        if namespace and namespace.name == path and start is self.root:
            self.named_namespaces[path] = namespace
        return namespace, tail

    def find_command(self, name: str, start: Namespace) -> Command | None:
        if "::" not in name:
            if command := start.commands.get(name):
                return command
            for namespace in start.path:
                if name in namespace.commands:
                    return namespace.commands[name]
            return self.root.commands.get(name)
        if name.startswith("::"):
            path, _, tail = name.rpartition("::")
            home = self.named_namespaces.get(path)
            if home is None:
                home, tail = self.home(name)
            return home.commands.get(tail) if home else None
        *steps, tail = split_path(name)
        for base in (start, *start.path, self.root):
            home = base.descend(steps)
            if home and tail in home.commands:
                return home.commands[tail]
        return None

    def invoke(self, words: Sequence[Value], start: Namespace | None = None) -> Value:
        if not words:
            return ""  # expansion left nothing
        name = words[0]
        if start is None or start.stands_in:
            start = self.frame.namespace
        command = (name.__class__ is str and start.commands.get(name)) or self.find_command(text(name), start)
        if command is None:
            handler = self.frame.namespace.unknown or self.root.unknown or ["::unknown"]
            command = self.find_command(text(handler[0]), self.frame.namespace)
            if command is None:
                raise self.unknown_command(text(name))
            words = [*handler, *words]
        if self.traced_commands and self.invoke_traced:
            return self.invoke_traced(command, words)
        return command.invoke(words)

    @abstractmethod
    def unknown_command(self, name: str) -> TclError: ...

    def add_command(self, namespace: Namespace, name: str, command: Command) -> None:
        if old := namespace.commands.get(name):
            # Imports follow the name to its new definition.
            command.imports, old.imports = command.imports + old.imports, ()
            for imported in command.imports:
                imported.target = command
                self.command_changed(imported.name)
            self.delete_command(old)
        command.name, command.namespace = name, namespace
        namespace.commands[name] = command
        if namespace.seen_by_objects:
            self.object_commands.add(name)
        self.command_changed(name)

    def delete_command(self, command: Command) -> None:
        command.deleted()
        if command.traces:
            self.report_change(command, command.full_name, "", "delete")
        if command.namespace.commands.get(command.name) is command:
            del command.namespace.commands[command.name]
            self.command_changed(command.name)
        if command in self.traced_commands:
            self.traced_commands.remove(command)
            self.invalidate()
        for imported in command.imports:
            self.delete_command(imported)

    def delete_namespace(self, top: Namespace) -> None:
        for dependent in top.dependents:
            dependent.deleted()  # a destructor still needs the variables
        family = list(top.family())
        for namespace in reversed(family):
            while namespace.dependents:
                self.delete_command(namespace.dependents.pop())
            self._unset_all(namespace)
            for command in list(namespace.commands.values()):
                if namespace.commands.get(command.name) is command:
                    self.delete_command(command)
            self._detach(namespace)
        if any(namespace.pinned for namespace in family):
            self.lambdas.clear()
            self.invalidate()

    def delete_leaf(self, namespace: Namespace) -> None:
        """A quick `delete_namespace` for one that has no children, and that nothing else refers to or traces."""
        self._unset_all(namespace)
        namespace.commands.clear()
        namespace.dependents.clear()
        self._detach(namespace)

    def _unset_all(self, namespace: Namespace) -> None:
        if namespace.links:  # whose targets keep their values
            self._named_variables.clear()
        for name, variable in [*namespace.variables.items()]:
            if name in namespace.links:
                continue
            if variable.value is not None:  # a plain scalar
                variable.value = None
            else:
                variable.constant = False
                variables.unset(variable, namespace.qualify(name), None, complain=False)

    def _detach(self, namespace: Namespace) -> None:
        if namespace.parent and namespace.parent.children.get(namespace.tail) is namespace:
            del namespace.parent.children[namespace.tail]
            self.named_namespaces.pop(namespace.name, None)

    def set_path(self, namespace: Namespace, path: list[Namespace]) -> None:
        namespace.path = path
        self.edition += 1
        if namespace.pinned:
            self.invalidate()
        if not namespace.seen_by_objects:
            return
        for place in path:
            if not (place.seen_by_objects or place is self.root or place in namespace.compiled_as.path):
                for member in place.family():
                    member.seen_by_objects = True
                    self.object_commands.update(member.commands)
                self.invalidate()

    def expect_callbacks(self) -> None:
        """From now on, using a variable or a channel may run a script."""
        if not self.variables_traced:
            self.variables_traced = True
            self.invalidate()

    def report_change(self, command: Command, old: str, new: str, operation: str) -> None:
        """Run a command's rename or delete traces, whose errors do not count."""
        for trace in command.traces:
            if operation in trace.operations and not command.tracing:
                command.tracing = True
                try:
                    self.with_frames(trace.call, old, new, operation)
                except RunError:
                    pass
                finally:
                    command.tracing = False

    def lambda_of(self, term: Value) -> Procedure:
        known, key = self.lambdas, term if term.__class__ is str else tuple(texts(as_list(term)))
        procedure = known.get(key)
        if procedure is None:
            spelling = text(term)
            parts = self.scripts_in(term)
            if len(parts) not in (2, 3):
                raise TclError(f'can\'t interpret "{spelling}" as a lambda expression', "TCL VALUE LAMBDA")
            home = "::" + text(parts[2]).lstrip(":") if len(parts) == 3 else "::"
            namespace = self.find_namespace(home)
            if namespace is None:
                raise TclError(f'namespace "{home}" not found', ["TCL", "LOOKUP", "NAMESPACE", home])
            namespace.pinned = True
            if len(known) >= _MAX_LAMBDAS:
                known.clear()
            procedure = known[key] = self.procedure(parts[0], parts[1], namespace)
            procedure.term, procedure.name = spelling, "apply"
        return procedure

    def activation(self, words: Sequence[Value], start: Namespace) -> Activation | None:
        command = self.find_command(text(words[0]), start)
        return command.activation(words) if command and not self.traced_commands else None

    def run_tail_calls(self, frame: Frame) -> Value:
        """Run the call that a frame has left, and any that this leaves in turn, without growing the stack."""
        result: Value = ""
        while frame.tail_call is not None:
            following = self.activation(frame.tail_call, frame.namespace)
            if following is None:
                return self.invoke(frame.tail_call, frame.namespace)
            frame, result = following.frame, following.run()
        return result

    def in_frame(self, frame: Frame, action: Callable[[_Argument], _Result], argument: _Argument) -> _Result:
        former, self.frame = self.frame, frame
        try:
            return action(argument)
        finally:
            self.frame = former

    def invoke_at_top(self, words: Sequence[Value]) -> Value:
        return self.in_frame(self.top, self.invoke, words)

    def frame_at(self, level: int) -> Frame | None:
        frame: Frame | None = self.frame
        while frame and frame.level > level:
            frame = frame.caller if level else self.top
        return frame if frame and frame.level == level else None

    def cell(self, name: str, frame: Frame | None = None) -> Var:
        """The variable that a name without a key stands for. It is made if need be, with its namespace."""
        frame = frame or self.frame
        if "::" not in name:
            if frame.procedure is None and name in _ALWAYS_GLOBAL:
                return self.borrowed_global(name, frame) or frame.cell(name)
            return frame.variables.get(name) or frame.cell(name)
        namespace, tail = self.home(name, frame.namespace, create=True)
        assert namespace
        return namespace.variables.get(tail) or namespace.variables.setdefault(tail, Var())

    def existing_cell(self, name: str) -> Var:
        """Like `cell`, but makes nothing: a name that is not there gets a variable that belongs nowhere."""
        if "::" not in name:
            frame = self.frame
            variable = frame.variables.get(name)
            if frame.procedure is None and (frame.namespace.of_package or name in _ALWAYS_GLOBAL):
                variable = self.borrowed_global(name, frame) or variable
            return variable or Var()
        namespace, tail = self.home(name)
        return (namespace and namespace.variables.get(tail)) or Var()

    def cell_to_read(self, name: str) -> Var:
        """Like `existing_cell`, where a missing variable would be an error."""
        if self.frame.procedure is None and (borrowed := self.borrowed_global(name, self.frame)):
            return borrowed
        return self.existing_cell(name)

    def borrowed_global(self, name: str, frame: Frame) -> Var | None:
        """The global that `namespace eval` reads for want of a variable of its own, as scripts for Tcl 8 expect."""
        own = frame.variables.get(name)
        if own and (own.exists or own.traces or name in frame.links or name in frame.namespace.declared):
            return None
        variable = self.root.variables.get(name)
        return variable if variable and variable.exists else None

    def _at_hand(self, name: str) -> Var | None:
        """The variable, if it has a plain value or is a plain array, and is quick to find."""
        variable = self.frame.variables.get(name) or self._named_variables.get(name)
        if variable and (variable.value is not None or (variable.elements and not variable.traces)):
            return variable
        if name.startswith("::") and (variable := self.existing_cell(name)).exists:
            if len(self._named_variables) >= _MAX_NAMED:
                self._named_variables.clear()
            self._named_variables[name] = variable
        return None

    def get(self, full_name: Value) -> Value:
        full_name = full_name if full_name.__class__ is str else text(full_name)
        variable = self.frame.variables.get(full_name) or self._named_variables.get(full_name)
        if variable is not None and variable.value is not None:
            return variable.value
        name, key = split_name(full_name)
        variable = self._at_hand(name)
        value = None if variable is None or key is None or not variable.elements else variable.elements.get(key)
        return variables.read(variable or self.cell_to_read(name), name, key) if value is None else value

    def read(self, name: str, key: str | None) -> Value:
        return variables.read(self.cell_to_read(name), name, key)

    def set(self, full_name: Value, value: Value) -> Value:
        full_name = full_name if full_name.__class__ is str else text(full_name)
        variable = self.frame.variables.get(full_name) or self._named_variables.get(full_name)
        if variable is not None and variable.value is not None:
            variable.value = value
            return value
        if variable is None and self.frame.procedure and full_name.isidentifier():
            self.frame.variables[full_name] = Var(value)
            return value
        name, key = split_name(full_name)
        variable = self._at_hand(name) or self.cell(name)
        if key is None:
            return variables.write(variable, name, value)
        return variables.write_element(variable, name, key, value)

    def peek(self, full_name: Value) -> Value | None:
        name, key = split_name(text(full_name))
        return variables.peek(self.existing_cell(name), name, key)

    def unset(self, full_name: Value, *, complain: bool = True) -> None:
        name, key = split_name(text(full_name))
        variables.unset(self.existing_cell(name), name, key, complain)

    def update(self, full_name: Value, change: Callable[..., Value], *arguments: object) -> Value:
        full_name = full_name if full_name.__class__ is str else text(full_name)
        variable = self.frame.variables.get(full_name) or self._named_variables.get(full_name)
        if variable is not None and variable.value is not None:
            variable.value = value = change(variable, *arguments)
            return value
        name, key = split_name(full_name)
        return variables.update(self._at_hand(name) or self.cell(name), name, key, change, *arguments)

    def link_target(self, full_name: Value, frame: Frame) -> Var:
        """The variable or element that `upvar` would link to."""
        if full_name.__class__ is str and full_name in frame.variables:
            return frame.variables[full_name]
        name, key = split_name(text(full_name))
        if key is None and name.startswith("::") and (variable := self._at_hand(name)):
            return variable
        if "::" in name:
            namespace, tail = self.home(name, frame.namespace)
            if namespace is None:
                raise variables.refusal("access", name, key, "parent namespace doesn't exist")
            variable = namespace.variables.get(tail) or namespace.variables.setdefault(tail, Var())
        else:
            variable = self.cell(name, frame)
        return variable if key is None else variables.lasting_element(variable, name, key, "access")

    def link(self, name: str, target: Var, announce: bool = True) -> Var:
        """Make `name` another name for `target`. Compiled code that does so itself needs no announcement."""
        frame = self.frame
        if frame.procedure and name not in frame.variables and name.isidentifier():
            return frame.link_afresh(name, target)
        if split_name(name)[1] is not None:
            message = f'bad variable name "{name}": can\'t create a scalar variable that looks like an array element'
            raise TclError(message, "TCL UPVAR LOCAL_ELEMENT")
        scope: Frame | Namespace = frame
        if "::" in name:
            namespace, name = self.home(name, create=True)
            scope = namespace or scope
        old = scope.variables.get(name)
        if old is not None and name not in scope.links:
            if old is target:
                raise TclError("can't upvar from variable to itself", "TCL UPVAR SELF")
            if old.traces:
                raise TclError(f'variable "{name}" has traces: can\'t use for upvar', "TCL UPVAR TRACED")
            if old.exists:
                raise TclError(f'variable "{name}" already exists', "TCL UPVAR EXISTS")
            old.link = target
        in_procedure = isinstance(scope, Frame) and scope.procedure
        if announce and old is not None and old is not target and (name in scope.links or not in_procedure):
            self.invalidate()
        if not in_procedure:
            self._named_variables.clear()
        scope.variables[name] = target
        scope.links |= {name}
        return target
