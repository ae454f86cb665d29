"""The index of Bhasa's builtins. Their aliases, a Latin spelling and then English names, are for typing only."""

from collections.abc import Callable

from quintet.builtins.bhasa import casts, collections, maths, storage, text
from quintet.builtins.bhasa.names import fold
from quintet.builtins.bhasa.rules import RULES
from quintet.builtins.registry.arguments import with_checks
from quintet.builtins.registry.host import Host

TOPICS = (text.builtin, collections.builtin, maths.builtin, casts.builtin, storage.builtin)
BUILTINS = {fold(builtin.name): builtin for topic in TOPICS for builtin in topic.builtins}


def functions(host: Host) -> dict[str, Callable[..., object]]:
    return {name: with_checks(builtin, host.bind(builtin), RULES) for name, builtin in BUILTINS.items()}
