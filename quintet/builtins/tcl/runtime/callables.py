"""Procedures, and functions from Python, as commands."""

from abc import abstractmethod
from collections.abc import Callable, Sequence

from quintet.builtins.tcl.runtime.notation import quote
from quintet.builtins.tcl.runtime.scopes import Command, Frame, Namespace
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, as_list, text


class Foreign(Command):
    """A Python function, such as one from `Session.define`."""

    def __init__(self, function: Callable[[Sequence[Value]], Value]) -> None:
        self.function = function

    def invoke(self, words: Sequence[Value]) -> Value:
        return self.function(words[1:])


class Procedure(Command):
    """A proc or a lambda. A subclass knows how to run its body."""

    kind = "proc"

    def __init__(self, parameters: Value, body: Value, namespace: Namespace) -> None:
        self.body = text(body)
        self.namespace = namespace
        self.parameters = [_parameter(specifier) for specifier in as_list(parameters)]
        self.variadic = bool(self.parameters) and self.parameters[-1][0] == "args"
        self.fixed = self.parameters[: len(self.parameters) - self.variadic]
        self.required = max((place for place, (_, default) in enumerate(self.fixed, 1) if default is None), default=0)
        self.framed = True  # its function runs in a frame, which it takes before the parameters
        self.term: str | None = None  # a lambda's whole value
        self.presets: frozenset[str] | None = None  # of a method: the variables that its frame starts with

    @abstractmethod
    def run_once(self, frame: Frame, arguments: Sequence[Value]) -> Value:
        """Run in a frame that the caller has made, with arguments that it `accepts`. A tail call is left there."""

    @abstractmethod
    def entry_as_method(self, model: Frame, count: int) -> Callable[..., Value] | None:
        """A function for calls like the one that `model` is ready for, with `count` more words; None until compiled."""

    def formals(self) -> list[Value]:
        """Its parameters as `proc` takes them."""
        return [[name] if default is None else [name, default] for name, default in self.parameters]

    def accepts(self, count: int) -> bool:
        return self.required <= count and (self.variadic or count <= len(self.fixed))

    def usage(self) -> list[str]:
        named = [quote(name) if default is None else f"?{name}?" for name, default in self.fixed]
        return named + ["?arg ...?"] * self.variadic

    def wrong_count(self, name: Value) -> TclError:
        return wrong_args(" ".join([quote(text(name)) if self.term is None else "apply lambdaExpr", *self.usage()]))


def _parameter(specifier: Value) -> tuple[str, Value | None]:
    """A name, and its default or None."""
    fields, code = as_list(specifier), "TCL OPERATION PROC FORMALARGUMENTFORMAT"
    if len(fields) > 2:
        raise TclError(f'too many fields in argument specifier "{text(specifier)}"', code)
    name = text(fields[0]) if fields else ""
    if not name:
        raise TclError("argument with no name", code)
    if "::" in name or (name.endswith(")") and "(" in name):
        fault = "not a simple name" if "::" in name else "an array element"
        raise TclError(f'formal parameter "{name}" is {fault}', code)
    return name, fields[1] if len(fields) == 2 else None
