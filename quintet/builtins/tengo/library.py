"""The index of Tengo's builtins and standard modules. A module's code loads when a program first imports it."""

from collections.abc import Callable
from importlib import import_module

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.registry.host import Host
from quintet.builtins.tengo import core, type_builtins
from quintet.builtins.tengo.rules import functions
from quintet.builtins.tengo.values import ImmutableMap

GLOBAL_TOPICS = (core.output, core.collections, type_builtins.converting, type_builtins.testing)

# Topics as `file:name`: those that make up each module, then those of the objects that the modules return.
MODULES = {
    "base64": ("encodings:base64",),
    "enum": ("enumeration:module",),
    "fmt": ("fmt:module",),
    "hex": ("encodings:hexadecimal",),
    "json": ("json_module:module",),
    "math": ("math_module:module",),
    "os": ("os_system:module", "os_files:module", "os_processes:module"),
    "rand": ("rand:module",),
    "text": ("text:module", "text_numbers:module", "regexp:module"),
    "times": ("times:module",),
}
_OBJECTS = (
    "os_files:file", "os_processes:command", "os_processes:process", "os_processes:process_state", "rand:generator",
    "regexp:pattern",
)  # fmt: skip


def _topic(path: str) -> Topic:
    file, _, name = path.partition(":")
    topic: Topic = getattr(import_module(f"quintet.builtins.tengo.{file}"), name)
    return topic


def module_topics(name: str) -> list[Topic]:
    return [_topic(path) for path in MODULES[name]]


def all_topics() -> list[Topic]:
    return [*GLOBAL_TOPICS, *(topic for name in MODULES for topic in module_topics(name)), *map(_topic, _OBJECTS)]


def global_functions(host: Host) -> dict[str, Callable[..., object]]:
    return {name: function for topic in GLOBAL_TOPICS for name, function in functions(host, topic).items()}


def load_module(host: Host, name: str) -> ImmutableMap:
    members: dict[str, object] = {}
    for topic in module_topics(name):
        members |= {constant.name: constant.value for constant in topic.constants} | functions(host, topic)
    return ImmutableMap(members)
