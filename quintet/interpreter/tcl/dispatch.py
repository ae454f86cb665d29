"""Calls whose command is only known when they run: `$command`, `{*}$prefix`, `apply $lambda`, `$object word`."""

from collections.abc import Callable, Sequence
from functools import partial

from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.scopes import Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_list, text
from quintet.errors import CompileError
from quintet.interpreter.tcl.bindings import Bindings

_NOTHING = object()
_MAX_KNOWN = 256


class ComputedCall:
    """One place in compiled code, which goes straight to `call` while its computed word is the very object `head`.

    Holding a list as `head` keeps it from being changed in place. It is told to `forget` when a command changes.
    """

    __slots__ = ("before", "bindings", "call", "closed", "count", "expands", "head", "known", "namespace")

    def __init__(
        self, bindings: Bindings, namespace: Namespace, count: int, *, before: Sequence[str] = (), expands: bool = False
    ) -> None:
        self.bindings, self.namespace = bindings, namespace
        self.count = count  # of the words after the head
        self.before = before  # the words in front of it
        self.expands = expands
        self.head: object = _NOTHING
        self.closed: object = _NOTHING  # the latest head that `is_closed`
        self.call: Callable[..., Value] = str
        self.known: dict[str, Callable[..., Value]] = {}

    def forget(self) -> None:
        self.head, self.closed, self.call, self.known = _NOTHING, _NOTHING, str, {}

    def find(self, head: Value) -> Callable[..., Value]:
        """The function that takes the remaining words."""
        call = self.known.get(head) if head.__class__ is str else None
        if call is None:
            call = self._resolve(self._words(head))
            if isinstance(head, str) and len(self.known) < _MAX_KNOWN:
                self.known[head] = call
        self.head, self.call = head, call
        return call

    def is_closed(self, head: Value) -> bool:
        """Whether the call can neither reach its caller's variables nor change a command."""
        if head is not self.closed:
            try:
                command, _, bound = self._target(self._words(head))
            except TclError:
                return False
            if isinstance(command, NativeEnsemble) and bound:
                command = command.member(text(bound[0]))
            if command is None or not command.origin.is_closed():
                return False
            self.closed = head
        return True

    def _words(self, head: Value) -> Sequence[Value]:
        return as_list(head) if self.expands else [*self.before, head]

    def _target(self, words: Sequence[Value]) -> tuple[Command | None, str, Sequence[Value]]:
        """The command if it can be called directly, its name, and the first of its arguments."""
        name, bound = text(words[0]) if words else "", words[1:]
        command = self.bindings.find(name, self.namespace, self) if words else None
        if bound and command.__class__ is Native and command.declaration.name == "apply":
            try:
                return self.bindings.interp.lambda_of(bound[0]), "apply", bound[1:]
            except (TclError, CompileError):
                command = None  # `apply` itself says what is wrong, once its arguments have been worked out
        return command, name, bound

    def _resolve(self, words: Sequence[Value]) -> Callable[..., Value]:
        command, name, bound = self._target(words)
        if command is None:
            return lambda *arguments: self.bindings.interp.invoke([*words, *arguments], self.namespace)
        entry = command.entry(name, len(bound) + self.count)
        if len(bound) != 1 or self.count != 1:
            return partial(entry, *bound) if bound else entry
        # The usual closure; Python calls a function of its own faster than a `partial`.
        (captured,) = bound
        return lambda argument: entry(captured, argument)


class _Remembered:
    """One entry of a table."""

    __slots__ = ("key", "table")

    def __init__(self, table: dict[object, Callable[..., Value]], key: object) -> None:
        self.table, self.key = table, key

    def forget(self) -> None:
        self.table.pop(self.key, None)


class Send:
    """All calls from one namespace that have the same word, such as a method's name, before `count` more arguments.

    Compiled code looks for the function in `known`, by the command's name or for `my` by the object's namespace.
    """

    def __init__(self, bindings: Bindings, namespace: Namespace, word: str, count: int) -> None:
        self.bindings, self.namespace = bindings, namespace
        self.word, self.count = word, count
        self.known: dict[object, Callable[..., Value]] = {}
        self.objects: dict[object, Callable[..., Value]] = {}  # the same, for code that counts on meeting no other
        self.has_met_others = False

    def find_object(self, head: Value) -> Callable[..., Value] | None:
        name = text(head)
        command = self.bindings.find(name, self.namespace, _Remembered(self.objects, name))
        if command is None or command.origin.kind != "object":
            self.has_met_others = True
            return None
        self.objects[name] = command.origin.entry_for(name, self.word, self.count)
        return self.objects[name]

    def find(self, head: Value) -> Callable[..., Value]:
        name = text(head)
        asker = _Remembered(self.known, name)
        command = self.bindings.find(name, self.namespace, asker)
        self.has_met_others |= command is None or command.origin.kind != "object"
        if command is None:
            self.known[name] = self._general(name)
            return self.known[name]
        delegate = command.origin.delegate(self.word, self.count)
        if delegate and (target := self.bindings.find(delegate, self.namespace, asker)):
            self.known[name] = target.entry(delegate, self.count)
        else:
            self.known[name] = command.origin.entry_for(name, self.word, self.count)
        return self.known[name]

    def find_own(self, home: Namespace) -> Callable[..., Value]:
        """For `my`, which lasts as long as the object's own command."""
        command = home.commands.get("my")
        if command is None or not home.dependents or self.bindings.interp.traced_commands:
            return self._general("my")
        self.bindings.watch(home.dependents[0].name, _Remembered(self.known, home))
        self.known[home] = command.entry_for("my", self.word, self.count)
        return self.known[home]

    def _general(self, head: Value) -> Callable[..., Value]:
        return lambda *arguments: self.bindings.interp.invoke([head, self.word, *arguments], self.namespace)
