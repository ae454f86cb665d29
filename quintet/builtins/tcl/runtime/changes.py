"""What `incr`, `append`, `lappend`, `lset` and the `dict` commands do to a variable's value.

Each takes the holder of the old value, which is None if unset, and gives the new one. None of them changes anything
before it is sure to succeed.
"""

from quintet.builtins.common.sharing import HELD, getrefcount
from quintet.builtins.tcl.runtime.signals import TclError
from quintet.builtins.tcl.runtime.values import Value, as_dict, as_list, index, integer, span, text, texts
from quintet.builtins.tcl.runtime.variables import NEED_A_VALUE, ONLY_WRITE, Var
from quintet.limits import MAX_TEXT, check_size

_SHORT = 1000  # characters, which are quicker to copy than to extend in place


def increment(holder: Var, amount: Value = 1) -> int:
    value = holder.value
    if value.__class__ is not int:
        value = 0 if value is None else integer(value)
    return value + (amount if amount.__class__ is int else integer(amount))


def append(holder: Var, *values: Value) -> str:
    added = text(values[0]) if len(values) == 1 else "".join(texts(values))
    value = "" if holder.value is None else text(holder.value)
    if len(value) + len(added) > MAX_TEXT:
        check_size(len(value) + len(added), "the string")
    holder.value = None  # CPython extends a string in place if one local variable alone holds it
    try:
        value += added
    finally:
        holder.value = value
    return value


def own_list(holder: Var) -> list[Value]:
    value = holder.value
    if value.__class__ is list and getrefcount(value) <= HELD:
        return value
    return [] if value is None else list(as_list(value))


def own_dict(holder: Var) -> dict[str, Value]:
    value = holder.value
    if value.__class__ is dict and getrefcount(value) <= HELD:
        return value
    return {} if value is None else dict(as_dict(value))


def lappend(holder: Var, *values: Value) -> list[Value]:
    items = holder.value
    if items.__class__ is not list or getrefcount(items) > HELD:
        items = [] if items is None else list(as_list(items))
    items += values
    return items


def extend(holder: Var, values: list[Value]) -> Value:
    if values or holder.value is None:
        return lappend(holder, *values)
    as_list(holder.value)
    return holder.value


def index_path(indices: tuple[Value, ...]) -> list[Value] | tuple[Value, ...]:
    """One argument is a list of indices."""
    return as_list(indices[0]) if len(indices) == 1 and indices[0].__class__ is not int else indices


def lset(holder: Var, *arguments: Value) -> Value:
    path = index_path(arguments[:-1])
    if not path:
        return arguments[-1]
    whole = items = own_list(holder)
    for depth, step in enumerate(path, 1 - len(path)):
        position = step if step.__class__ is int else index(step, len(items) - 1)
        if not 0 <= position <= len(items):
            raise out_of_range(step)
        if position == len(items):
            # Nothing may fail after the list has grown.
            added = arguments[-1]
            for later in path[len(path) + depth :]:
                if index(later, -1):
                    raise out_of_range(later)
                added = [added]
            items.append(added)
            break
        if not depth:
            items[position] = arguments[-1]
            break
        inner = items[position]
        if inner.__class__ is not list or getrefcount(inner) > HELD:
            inner = items[position] = list(as_list(inner))
        items = inner
    return whole


def edit(holder: Var, first: Value, last: Value, *added: Value) -> list[Value]:
    items = own_list(holder)
    start, stop = span(first, last, len(items))
    items[start:stop] = added
    return items


def pop(holder: Var, taken: list[Value], step: Value, *deeper: Value) -> list[Value]:
    """The element goes to `taken`."""
    items = own_list(holder)
    position = index(step, len(items) - 1)
    if not 0 <= position < len(items):
        raise out_of_range(step)
    if deeper:
        items[position] = pop(Var(items[position]), taken, *deeper)
    else:
        taken.append(items.pop(position))
    return items


NEED_A_VALUE.update((lset, edit, pop))
ONLY_WRITE.add(append)


def out_of_range(step: Value) -> TclError:
    return TclError(f'index "{text(step)}" out of range', "TCL VALUE INDEX OUTOFRANGE")


def unknown_key(key: str) -> TclError:
    return TclError(f'key "{key}" not known in dictionary', ["TCL", "LOOKUP", "DICT", key])


def _descend(entries: dict[str, Value], keys: tuple[Value, ...], *, create: bool) -> dict[str, Value]:
    for key in texts(keys):
        inner = entries.get(key)
        if inner is None and not create:
            raise unknown_key(key)
        if inner.__class__ is not dict or getrefcount(inner) > HELD:
            inner = entries[key] = {} if inner is None else dict(as_dict(inner))
        entries = inner
    return entries


def dict_set(holder: Var, *arguments: Value) -> dict[str, Value]:
    whole = own_dict(holder)
    entries = _descend(whole, arguments[:-2], create=True) if len(arguments) > 2 else whole
    entries[text(arguments[-2])] = arguments[-1]
    return whole


def dict_unset(holder: Var, *keys: Value) -> dict[str, Value]:
    whole = own_dict(holder)
    _descend(whole, keys[:-1], create=False).pop(text(keys[-1]), None)
    return whole


def dict_store(holder: Var, value: Value | None, *keys: Value) -> dict[str, Value]:
    """Set a path of keys, or with None remove its last."""
    return dict_unset(holder, *keys) if value is None else dict_set(holder, *keys, value)


def dict_incr(holder: Var, key: Value, amount: Value = 1) -> dict[str, Value]:
    entries, key = own_dict(holder), text(key)
    entries[key] = integer(entries.get(key, 0)) + integer(amount)
    return entries


def dict_append(holder: Var, key: Value, *values: Value) -> dict[str, Value]:
    entries, key = own_dict(holder), key if key.__class__ is str else text(key)
    old = entries.get(key, "")
    if old.__class__ is str and len(old) < _SHORT and len(values) == 1:
        entries[key] = old + text(values[0])
        return entries
    del old
    inner, entries[key] = Var(text(entries.get(key, ""))), ""
    try:
        append(inner, *values)
    finally:
        entries[key] = inner.value or ""
    return entries


def dict_lappend(holder: Var, key: Value, *values: Value) -> dict[str, Value]:
    entries, key = own_dict(holder), text(key)
    items = entries.get(key, "")
    if items.__class__ is not list or getrefcount(items) > HELD:
        items = entries[key] = list(as_list(items))
    items += values
    return entries
