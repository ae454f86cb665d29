"""Finds the chain of methods for a call, and runs it."""

from collections.abc import Sequence
from itertools import chain

from quintet.builtins.tcl.objects.model import PRIVATE, PUBLIC, Call, Chain, Chains, Layer, Method, Object
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, text


def visibility_in(layers: Sequence[Layer], name: str) -> str | None:
    """What the most specific definition says. An object's own word counts before its mixins'."""
    said = (layer.visibility.get(name) for layer in sorted(layers, key=lambda layer: layer.for_instances))
    return next((visibility for visibility in said if visibility not in (None, PRIVATE)), None)


def _methods(layers: Sequence[Layer], name: str) -> list[Method]:
    return [layer.methods[name] for layer in layers if name in layer.methods and layer.visibility[name] != PRIVATE]


def method_names(layers: Sequence[Layer], *, public: bool) -> list[str]:
    names = {name for layer in layers for name in layer.methods if layer.visibility[name] != PRIVATE}
    return sorted(name for name in names if not public or visibility_in(layers, name) == PUBLIC)


def chain_for(
    layers: Sequence[Layer], name: str, *, public: bool, filtering: bool = False, insider: Layer | None = None
) -> Chain:
    """`insider` is the layer of the calling method, whose private methods the call can reach."""
    methods = _methods(layers, name) if not public or visibility_in(layers, name) == PUBLIC else []
    if insider in layers and insider and name in insider.methods:
        methods.insert(0, insider.methods[name])
    names = () if filtering else dict.fromkeys(chain.from_iterable(layer.filters for layer in layers))
    filters = [method for filter_name in names for method in _methods(layers, filter_name)]
    return Chain([*filters, *(methods or _methods(layers, "unknown"))], len(filters), not methods, filtering)


class Dispatcher:
    """Remembers chains until a definition changes."""

    def __init__(self, interp: Interp) -> None:
        self.interp = interp
        self.private_names: set[str] = set()
        self._filled: dict[int, Chains] = {}

    def forget(self, subject: Object | None = None) -> None:
        """The chains of one object that has definitions of its own, or else all."""
        self.interp.unbind_calls()
        if subject:
            self._filled.pop(id(subject.chains), {}).clear()
            return
        while self._filled:
            self._filled.popitem()[1].clear()

    def _remember(self, subject: Object, key: object, found: Chain) -> Chain:
        if found.filters:
            self.interp.expect_filters()
        if not found.is_unknown:  # a program may make up any number of names
            self._filled[id(subject.chains)] = subject.chains
            subject.chains[key] = found
        return found

    def _insider(self, name: str) -> Layer | None:
        frame = self.interp.frame
        if isinstance(frame, Call) and frame.method.layer.visibility.get(name) == PRIVATE:
            return frame.method.layer
        return None

    def chain_of(self, subject: Object, words: Sequence[Value], public: bool) -> Chain:
        name = text(words[1]) if len(words) > 1 else "<none>"
        insider = self._insider(name) if name in self.private_names else None
        key = name, public, subject.filtering, insider
        found = subject.chains.get(key)
        if found is None:
            found = chain_for(subject.layers(), name, public=public, filtering=subject.filtering, insider=insider)
            self._remember(subject, key, found)
        if found.is_unknown and len(found.methods) == found.filters:
            raise TclError(f'impossible to invoke method "{name}": no defined method or unknown method')
        return found

    def send(self, subject: Object, words: Sequence[Value], public: bool) -> Value:
        """Call the method that the second word names."""
        found = self.chain_of(subject, words, public)
        return run(subject, found, 0, words, 1 if found.is_unknown else 2)

    def plain_chain(self, subject: Object, name: str, public: bool) -> Chain | None:
        """The chain, if it starts with the method itself whoever calls it and whenever."""
        if name in self.private_names or subject.filtering:
            return None
        key = name, public, False, None
        found = subject.chains.get(key)
        if found is None:
            found = self._remember(subject, key, chain_for(subject.layers(), name, public=public))
        if found.filters or found.is_unknown:
            return None
        subject.chains[name, public] = found  # where the next object of its class finds it at once
        return found

    def run_special(self, subject: Object, name: str, words: Sequence[Value], skipped: int) -> None:
        """Run the constructor or the destructor, if there is one."""
        found = subject.chains.get(name)
        if found is None:
            methods = [layer.specials[name] for layer in subject.layers() if name in layer.specials]
            found = self._remember(subject, name, Chain(methods))
        if found.methods and not subject.filtering:
            found.methods[0].run(Call(subject, found, 0, words, skipped))
        elif found.methods:
            run(subject, found, 0, words, skipped)


def run(subject: Object, found: Chain, position: int, words: Sequence[Value], skipped: int) -> Value:
    call, filtering = Call(subject, found, position, words, skipped), position < found.filters or found.within_filter
    if filtering == subject.filtering:
        return found.methods[position].run(call)
    subject.filtering = filtering
    try:
        return found.methods[position].run(call)
    finally:
        subject.filtering = not filtering
