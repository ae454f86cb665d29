"""Rewrites the checked tree of a whole program into a faster one, before its ranges are found.

Nodes may be shared, so none is changed: a rewriter returns a copy. The passes run in this order:

    inlining     small routines take the place of their calls, and `hoisting` makes statements of their steps
    records      a local record becomes a variable for each field, and other copies go field by field
    characters   a loop that counts only to read a string's characters goes over the characters
"""

from quintet.interpreter.dwscript import tree as t
from quintet.interpreter.dwscript.compiler.context import Target
from quintet.interpreter.dwscript.compiler.rewriting import characters, inlining, records
from quintet.interpreter.dwscript.nodes import functions_in, whole_body, within


def rewrite(target: Target) -> None:
    entry = target.entry
    inlined = inlining.inline_calls(target)
    contents = {function: list(within(whole_body(function))) for function in functions_in(entry.main)}
    if inlined:
        _forget_replaced_calls(entry, inlined, contents)
    flat = records.flat_records(entry)
    for function, nodes in contents.items():
        if flat:
            records.split(target, function, nodes, flat)
        if characters.has_candidates(nodes):
            characters.loop_directly(target, function)


def _forget_replaced_calls(
    entry: t.Entry, inlined: set[t.Function], contents: dict[t.Function, list[t.Expr | t.Statement]]
) -> None:
    """A routine that is no longer called goes, and a variable that is no longer a `var` argument is plain again."""
    called = {node.python for nodes in contents.values() for node in nodes if isinstance(node, t.Code)}
    for function in inlined:
        is_getter = len(function.parameters) == 1 and function.parameters[0].mode == "self"  # JSON calls it by name
        if function.python not in called and function.parameters and not is_getter:
            del contents[function]
    entry.main.nested = [function for function in entry.main.nested if function in contents]
    everything = [node for nodes in contents.values() for node in nodes]
    passed = {n.place.variable for n in everything if isinstance(n, t.Reference) and isinstance(n.place, t.Read)}
    for node in everything:
        if isinstance(node, t.Read):
            node.variable.boxed = node.variable in passed
