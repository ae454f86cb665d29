"""Calls whose command is only known when they run: `$command`, `{*}$prefix`, `apply $lambda`, `$object word`."""

from collections.abc import Callable, Sequence
from functools import partial
from types import MethodType
from typing import Any

from quintet.builtins.tcl.runtime.natives import Native, NativeEnsemble
from quintet.builtins.tcl.runtime.scopes import Command, Namespace
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, are_texts, as_list, text
from quintet.errors import CompileError
from quintet.interpreter.tcl.bindings import Bindings

_NOTHING = object()
_MAX_KNOWN, _MAX_SENDS = 1 << 14, 256
_APPLY = ("apply", "::apply")


def _is_discreet(bindings: Bindings, command: Command | None, words: Sequence[Value]) -> bool:
    """Whether provisional code may call it, with arguments that start with these words, as it is."""
    if command is None:
        return False
    command = command.origin
    if isinstance(command, NativeEnsemble) and words:
        return _is_discreet(bindings, command.member(text(words[0])), ())
    if command.kind == "object" and words:
        return _are_discreet(bindings, command.methods_run_by(text(words[0])))
    return command.is_discreet()


def _are_discreet(bindings: Bindings, methods: Sequence[str]) -> bool:
    scripts = bindings.scripts_behind(*methods)
    return scripts is not None and all(script.is_discreet() for script in scripts)


class ComputedCall:
    """One place in compiled code, which goes straight to `call` while its computed word is the very object `head`.

    Holding a list as `head` keeps it from being changed in place. It is told to `forget` when a command changes.
    """

    __slots__ = (
        "before", "bindings", "call", "closed", "count", "expands", "head", "known", "namespace", "sends", "wary",
    )  # fmt: skip

    def __init__(
        self,
        bindings: Bindings,
        namespace: Namespace,
        count: int,
        *,
        before: Sequence[str] = (),
        expands: bool = False,
        wary: bool = False,
    ) -> None:
        self.bindings, self.namespace = bindings, namespace
        self.count = count  # of the words after the head
        self.before = before  # the words in front of it
        self.expands = expands
        self.wary = wary  # it is in provisional code
        self.head: object = _NOTHING
        self.closed: object = _NOTHING  # the latest head that `is_closed`
        self.call: Callable[..., Value] = str
        # By a head that is a text. For a list, by its command or lambda and its length, before any words are bound.
        self.known: dict[object, Callable[..., Value]] = {}
        self.sends: dict[str, Send] = {}

    def forget(self) -> None:
        self.head, self.closed, self.call = _NOTHING, _NOTHING, str
        self.known.clear()

    def find(self, head: Value) -> Callable[..., Value]:
        """The function that takes the remaining words."""
        if head.__class__ is str:
            call = self.known.get(head) or self._remember(head, self._resolve(self._words(head)))
        else:
            call = self._resolve(self._words(head))
        self.head, self.call = head, call
        return call

    def _remember(self, key: object, call: Callable[..., Value]) -> Callable[..., Value]:
        if len(self.known) < _MAX_KNOWN:
            self.known[key] = call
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
        skipped = 2 if words and words[0] in _APPLY else 1
        name: Any = words[skipped - 1] if len(words) >= skipped else None
        if name.__class__ is list and skipped == 2 and are_texts(name):
            name = tuple(name)
        key = (name, skipped, len(words)) if name.__class__ is str or name.__class__ is tuple else None
        entry, bound = self.known.get(key), words[skipped:]
        if entry is None:
            command, name, bound = self._target(words)
            if command is None:
                return self._as_needed(lambda *rest: self.bindings.interp.invoke([*words, *rest], self.namespace))
            if command.kind == "object" and bound and not (self.wary and self._may_look(command, bound)):
                method = command.entry_for(name, text(bound[0]), len(bound) - 1 + self.count)
                return partial(method, *bound[1:]) if bound[1:] else method
            if command.kind in ("object", "ensemble") and self.count and not bound:
                return self._by_first_argument(name)
            entry = command.entry(name, len(bound) + self.count)
            if self.wary and self._may_look(command, bound):
                entry = self._as_needed(entry)
            elif key and len(bound) + skipped == len(words) and (not self.wary or command.origin.is_discreet()):
                self._remember(key, entry)
        if len(bound) == 1:
            return MethodType(entry, bound[0])  # the usual closure; both tiers call this faster than a `partial`
        return partial(entry, *bound) if bound else entry

    def _may_look(self, command: Command, bound: Sequence[Value]) -> bool:
        return not _is_discreet(self.bindings, command, bound)

    def _by_first_argument(self, name: str) -> Callable[..., Value]:
        """For `$object $method`, which becomes one `Send` for each method."""
        sends = self.sends

        def call(word: Value, *rest: Value) -> Value:
            send = (word.__class__ is str and sends.get(word)) or self._send(text(word))
            return (send.known.get(name) or send.find(name))(*rest)

        return call

    def _send(self, word: str) -> "Send":
        if len(self.sends) >= _MAX_SENDS:
            self.sends.clear()
        if word not in self.sends:
            self.sends[word] = Send(self.bindings, self.namespace, word, self.count - 1, self.wary)
        return self.sends[word]

    def _as_needed(self, call: Callable[..., Value]) -> Callable[..., Value]:
        """For a call that may look at the frames."""
        return partial(self.bindings.interp.with_frames, call) if self.wary else call


class Spread:
    """All calls from one namespace whose number of words is only known when they run."""

    def __init__(self, bindings: Bindings, namespace: Namespace, wary: bool) -> None:
        self.bindings, self.namespace, self.wary = bindings, namespace, wary
        self._known: dict[object, Callable[[Sequence[Value]], Value]] = {}
        self._sends: dict[tuple[Value, int], Send] = {}  # by the method, and the number of words

    def invoke(self, words: Sequence[Value]) -> Value:
        if not words:
            return ""
        name = words[0]
        return ((name.__class__ is str and self._known.get(name)) or self._find(text(name)))(words)

    def _find(self, name: str) -> Callable[[Sequence[Value]], Value]:
        command = self.bindings.find(name, self.namespace, _Remembered(self._known, name))
        if command is None:
            self._known[name] = self._general
        elif command.kind == "object":
            self._known[name] = self._to_object
        elif not self.wary or command.origin.is_discreet():
            self._known[name] = command.invoke
        else:
            self._known[name] = partial(self._depending_on_words, command)
        return self._known[name]

    def _to_object(self, words: Sequence[Value]) -> Value:
        if len(words) < 2 or words[0].__class__ is not str or words[1].__class__ is not str:
            return self._general(words)
        key = words[1], len(words)
        send = self._sends.get(key)
        if send is None:
            if len(self._sends) >= _MAX_SENDS:
                self._sends.clear()
            send = self._sends[key] = Send(self.bindings, self.namespace, words[1], len(words) - 2, self.wary)
        return (send.known.get(words[0]) or send.find(words[0]))(*words[2:])

    def _depending_on_words(self, command: Command, words: Sequence[Value]) -> Value:
        if command.__class__ is Native and command.declaration.name == "apply" and len(words) > 1:
            is_discreet = self.bindings.interp.lambda_of(words[1]).is_discreet()
        else:
            is_discreet = _is_discreet(self.bindings, command, words[1:2])
        return command.invoke(words) if is_discreet else self._general(words)

    def _general(self, words: Sequence[Value]) -> Value:
        interp = self.bindings.interp
        if self.wary:
            return interp.with_frames(interp.invoke, words, self.namespace)
        return interp.invoke(words, self.namespace)


class _Remembered:
    """One entry of a table."""

    __slots__ = ("key", "table")

    def __init__(self, table: dict[object, Any], key: object) -> None:
        self.table, self.key = table, key

    def forget(self) -> None:
        self.table.pop(self.key, None)


class Send:
    """All calls from one namespace that have the same word, such as a method's name, before `count` more arguments.

    Compiled code looks for the function in `known`, by the command's name or for `my` by the object's namespace.
    """

    def __init__(self, bindings: Bindings, namespace: Namespace, word: str, count: int, wary: bool) -> None:
        self.bindings, self.namespace = bindings, namespace
        self.word, self.count = word, count
        self.wary = wary  # they are in provisional code
        self._is_discreet_in = 0  # the generation in which every method of that name was found to be so
        self.known: dict[object, Callable[..., Value]] = {}

    def find(self, head: Value) -> Callable[..., Value]:
        name = text(head)
        asker = _Remembered(self.known, name)
        command = self.bindings.find(name, self.namespace, asker)
        if command and command.kind == "object" and (not self.wary or self._has_discreet_methods()):
            call = self.known[name] = command.entry_for(name, self.word, self.count)
            return call
        delegate = command and command.origin.delegate(self.word, self.count)
        if delegate and (target := self.bindings.find(delegate, self.namespace, asker)):
            call, command, words = target.entry(delegate, self.count), target, []
        else:
            call = command.origin.entry_for(name, self.word, self.count) if command else self._general(name)
            words = [self.word]
        if self.wary and not _is_discreet(self.bindings, command, words):
            call = partial(self.bindings.interp.with_frames, call)
        self.known[name] = call
        return call

    def _has_discreet_methods(self) -> bool:
        if self._is_discreet_in != self.bindings.generation and _are_discreet(self.bindings, [self.word]):
            self._is_discreet_in = self.bindings.generation
        return self._is_discreet_in == self.bindings.generation

    def find_own(self, home: Namespace) -> Callable[..., Value]:
        """For `my`, which lasts as long as the object's own command."""
        command = home.commands.get("my")
        if command is None or not home.dependents or self.bindings.interp.traced_commands:
            return partial(self.bindings.interp.with_frames, self._general("my"))
        self.bindings.watch(home.dependents[0].name, _Remembered(self.known, home))
        self.known[home] = command.entry_for("my", self.word, self.count)
        return self.known[home]

    def _general(self, head: Value) -> Callable[..., Value]:
        return lambda *arguments: self.bindings.interp.invoke([head, self.word, *arguments], self.namespace)
