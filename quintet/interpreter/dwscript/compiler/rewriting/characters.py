"""Turns `for i := 1 to Length(s)` into a loop over the characters, if `i` serves only to read `s[i]`."""

from collections import Counter

from quintet.builtins.dwscript.types import STRING
from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.changes import Changes
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.nodes import measured, rewritten, walk, whole_body, within


def has_candidates(nodes: list[t.Expr | t.Statement]) -> bool:
    return any(isinstance(node, t.Count) and _string_of(node) for node in nodes)


def _string_of(loop: t.Count) -> t.Read | None:
    """The string variable whose every index the loop counts."""
    is_plain = isinstance(loop.start, t.Const) and loop.start.value == 1 and not (loop.step or loop.downward)
    string = measured(loop.stop) if is_plain else None
    return string if isinstance(string, t.Read) else None


def _reads(code: t.Body) -> Counter[t.Variable]:
    found: Counter[t.Variable] = Counter()
    for node in within(code):
        if isinstance(node, t.Read):
            found[node.variable] += 1
        elif isinstance(node, t.Assign) and isinstance(node.place, t.Read):
            found[node.place.variable] -= 1
    return found


def loop_directly(target: Target, function: t.Function) -> None:
    code = whole_body(function)
    outside_loops = _reads(code)  # where a counter's last value could be seen
    reused: set[t.Variable] = set()
    for node in walk(code):
        if isinstance(node, t.Count):
            outside_loops[node.variable] -= _reads(node.body)[node.variable]
            if any(isinstance(inner, t.Count) and inner.variable is node.variable for inner in walk(node.body)):
                reused.add(node.variable)

    def replace(loop: t.Statement) -> t.Body | None:
        if not (isinstance(loop, t.Count) and (string := _string_of(loop))):
            return None
        counter, changes = loop.variable, Changes(loop.body)
        is_seen = counter.shared or counter.boxed or counter.mode or counter is function.result
        if is_seen or outside_loops[counter] or counter in reused | changes.variables or not changes.spare(string):
            return None
        character = t.Variable("", STRING, target.linker.unique("character"))

        def read(node: t.Expr) -> t.Expr | None:
            match node:
                case t.Item(base=t.Read(variable=base), index=t.Read(variable=index), low=1):
                    if base is string.variable and index is counter:
                        return t.Read(node.at, node.type, character)
            return None

        body = rewritten(loop.body, lambda _: None, read)
        return None if _reads(body)[counter] else [t.Each(loop.at, character, string, body)]

    function.body = rewritten(function.body, replace, lambda _: None)
