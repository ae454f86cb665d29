"""The `fmt` module, which offers the output builtins under their traditional names."""

from quintet.builtins.registry.declarations import Topic
from quintet.builtins.tengo import core

module = Topic("fmt", prefix="fmt.", setup='fmt := import("fmt")')

for _builtin in core.output.builtins:
    _name = "sprintf" if _builtin.name == "format" else _builtin.name
    module(
        _builtin.signature.replace(_builtin.name, _name, 1),
        _builtin.summary,
        _builtin.example.replace(_builtin.name, f"fmt.{_name}", 1),
        _builtin.result,
        contextual=_builtin.contextual,
    )(_builtin.function)
