"""`TDictionary` and `THashSet` of Generics.Collections, and fgl's `TFPGMap`. Keys stay in the order of insertion."""

from bisect import bisect_left
from collections.abc import Iterator
from functools import partial
from operator import attrgetter
from typing import Any, ClassVar

from quintet.builtins.common.sorting import sorted_by
from quintet.builtins.dwscript import arrays
from quintet.builtins.dwscript.library_classes import Class, Members, PlainRecord
from quintet.builtins.dwscript.pascal.lists import Compare, sort_items
from quintet.builtins.dwscript.types import SCALARS, VALUES, Type, Typed, array_of
from quintet.builtins.dwscript.values import (
    Instance,
    Key,
    PascalError,
    copy_items,
    copy_items_to,
    free,
    is_mutable,
    maker,
)
from quintet.errors import RunError


class Pair(PlainRecord):
    """`TPair<K, V>`"""


class Dictionary(Instance):
    variables: ClassVar[dict[str, Type]]

    def __init__(self) -> None:
        self.entries: dict[Any, Any] = {}
        self.owned = 0  # a `TDictionaryOwnerships`
        key_type = self.variables["K"]
        self.has_plain_keys = not is_mutable(key_type)
        self.make_default = maker(self.variables.get("V", key_type))

    def __iter__(self) -> Iterator[Any]:
        return map(self.variables["TPair"].runtime, self.keys(), self.values())

    def contents(self) -> Typed:
        return Typed(self.entries, Type("map", key=self.variables["K"], element=self.variables["V"]))

    def owning(self, owned: int) -> "Dictionary":
        self.owned = owned
        return self

    def clear(self) -> None:
        entries, self.entries = self.entries, {}
        for entry in entries.items() if self.owned else ():
            self._release(entry)

    def _release(self, entry: tuple[object, object]) -> None:
        for bit, item in enumerate(entry):
            if self.owned >> bit & 1 and isinstance(item, Instance):
                free(item)

    def destroy(self) -> "Dictionary":
        self.clear()
        return self

    def hashed(self, key: object) -> object:
        return key if self.has_plain_keys else Key(key, self.variables["K"])

    def keys(self) -> list[Any]:
        return arrays.keys(self.variables["K"], self.entries)

    def values(self) -> list[Any]:
        return copy_items(list(self.entries.values()), self.variables["V"])

    def has(self, key: object) -> bool:
        return (key if self.has_plain_keys else self.hashed(key)) in self.entries

    def get(self, key: object) -> Any:
        try:
            return self.entries[key if self.has_plain_keys else self.hashed(key)]
        except KeyError:
            raise PascalError("EListError", "Dictionary key does not exist") from None

    def put(self, key: object, value: object) -> None:
        self.entries[key if self.has_plain_keys else self.hashed(key)] = value

    def replace(self, key: object, value: object) -> None:
        if not (self.has_plain_keys and key in self.entries):
            self.get(key)
            key = self.hashed(key)
        self.entries[key] = value

    def try_to_add(self, key: object, value: object = None) -> bool:
        key = key if self.has_plain_keys else self.hashed(key)
        if is_new := key not in self.entries:
            self.entries[key] = value
        return is_new

    def add(self, key: object, value: object) -> None:
        if not self.try_to_add(key, value):
            raise PascalError("EListError", "Duplicates not allowed in dictionary")

    def try_to_get(self, key: object, holder: Any, place: object = None) -> bool:
        """A record arrives as itself, and any other `var` argument as a holder and a place in it."""
        key = key if self.has_plain_keys else self.hashed(key)
        is_there = key in self.entries
        value = self.entries[key] if is_there else self.make_default()
        if place is None:
            _store(value, self.variables["V"], holder, place)
        else:
            holder[place] = value
        return is_there

    def remove(self, key: object) -> bool:
        if self.owned and self.has(key):
            self._release((key, self.get(key)))
        return arrays.delete_key(self.entries, self.hashed(key))


def _store(value: Any, type_: Type, holder: Any, place: object) -> None:
    if type_.kind in VALUES:
        copy_items_to([value], [holder], type_)
    else:
        holder[place] = value


class HashSet(Dictionary):
    def __init__(self) -> None:
        self.variables.setdefault("K", self.variables["T"])
        super().__init__()

    def __iter__(self) -> Iterator[Any]:
        return iter(self.keys())

    def add_all(self, items: list[Any]) -> None:
        for item in items:
            self.try_to_add(item)

    def contents(self) -> Typed:
        return Typed(self.keys(), array_of(self.variables["T"]))


class SortedSet(HashSet):
    def keys(self) -> list[Any]:
        items = super().keys()
        sort_items(self.variables["T"], items)
        return items


class ListedMap(Instance):
    """Keys and data in two lists, so that each entry has an index too."""

    variables: ClassVar[dict[str, Type]]

    def __init__(self) -> None:
        self.keys: list[Any] = []
        self.data: list[Any] = []
        self.is_sorted = self.owns_objects = False
        self.compare: Compare | None = None

    def _place_of(self, key: Any) -> int:
        """Where a key is or belongs, among sorted ones."""
        compare = self.compare
        return bisect_left(self.keys, 0, key=lambda own: compare(own, key)) if compare else bisect_left(self.keys, key)

    def _is_at(self, index: int, key: Any) -> bool:
        if index >= len(self.keys):
            return False
        return not self.compare(self.keys[index], key) if self.compare else bool(self.keys[index] == key)

    def contents(self) -> Typed:
        return Typed(self.keys, array_of(self.variables["K"]))

    def checked(self, index: int) -> int:
        if not 0 <= index < len(self.keys):
            raise PascalError("EListError", f"List index ({index}) out of bounds")
        return index

    def index_of(self, key: Any) -> int:
        if self.is_sorted:
            index = self._place_of(key)
            return index if self._is_at(index, key) else -1
        if self.compare:
            return next((index for index in range(len(self.keys)) if self._is_at(index, key)), -1)
        return arrays.index_of(self.keys, key)

    def find(self, key: Any, holder: Any, place: object) -> bool:
        holder[place] = self._place_of(key) if self.is_sorted else self.index_of(key)
        return self.index_of(key) >= 0

    def add(self, key: Any, *given: object) -> int:
        if self.is_sorted and (index := self.index_of(key)) >= 0:
            return index
        index = self._place_of(key) if self.is_sorted else len(self.keys)
        self.keys.insert(index, key)
        self.data.insert(index, given[0] if given else maker(self.variables["V"])())
        return index

    def get(self, key: object) -> Any:
        if (index := self.index_of(key)) < 0:
            raise PascalError("EListError", "Map key does not exist")
        return self.data[index]

    def put(self, key: object, value: object) -> None:
        index = self.index_of(key)
        self.data[index if index >= 0 else self.add(key)] = value

    def try_to_get(self, key: object, holder: Any, place: object = None) -> bool:
        type_, index = self.variables["V"], self.index_of(key)
        _store(self.data[index] if index >= 0 else maker(type_)(), type_, holder, place)
        return index >= 0

    def delete(self, index: int) -> None:
        del self.keys[self.checked(index)]
        data = self.data.pop(index)
        if self.owns_objects and isinstance(data, Instance):
            free(data)

    def clear(self) -> None:
        while self.keys:
            self.delete(len(self.keys) - 1)

    def destroy(self) -> "ListedMap":
        self.clear()
        return self

    def start(self, given: bool | None = None, *, owns: bool) -> "ListedMap":
        self.owns_objects = owns if given is None else given
        return self

    def remove(self, key: object) -> int:
        if (index := self.index_of(key)) >= 0:
            self.delete(index)
        return index

    def sort(self, stays_sorted: bool = False) -> None:
        keys, compare = self.keys, self.compare
        if not (compare or self.variables["K"].kind in (*SCALARS, "enum")):
            raise RunError(f"{self.variables['K']} has no natural order")
        order = list(range(len(keys)))
        if compare:
            order = sorted_by(order, lambda first, second: compare(keys[first], keys[second]))
        else:
            order.sort(key=keys.__getitem__)
        self.keys, self.data = [self.keys[n] for n in order], [self.data[n] for n in order]
        self.is_sorted = self.is_sorted or stays_sorted


pair = Class("TPair", Pair, parameters="K V")
pair.fields = {"Key": "K", "Value": "V"}
pair.static(
    "Create(key: K, value: V) -> Self", "A pair.", "TPair<String, Integer>.Create('a', 1).Value", "1", contextual=True
)(lambda *given: given[0](*given[1:]))
table = Class(
    "TDictionary", Dictionary, parameters="K V", setup="var d := TDictionary<String, Integer>.Create; d.Add('a', 1);"
)
table.aliases, table.related, table.element, table.default = ("THashMap", "TObjectDictionary"), [pair], "TPair", "Items"
table("Create(capacity?: Integer)", "Makes an empty one.", "TDictionary<Byte, Byte>.Create.Count", "0")(
    lambda own, capacity=0: own
)
ownership = Members("For dictionaries")
ownership.enumeration(
    "TDictionaryOwnership", "doOwnsKeys doOwnsValues", "What a dictionary frees.", "TDictionaryOwnerships"
)
table(
    "Create(owns: TDictionaryOwnerships)",
    "Makes one that frees its keys or values when they are removed.",
    "TObjectDictionary<Byte, TObject>.Create([doOwnsValues]).Count",
    "0",
)(Dictionary.owning)
table.property(
    ("Items(key: K) -> V", "The value of a key that is there, also as `d[key]`.", "d['a'] := 5; d['a']", "5"),
    Dictionary.get,
    Dictionary.replace,
)
table("Add(key: K, value: V)", "Adds a new key.", "d.Add('b', 2); d.Count", "2")(Dictionary.add)
table("TryAdd(key: K, value: V) -> Boolean", "Adds a key, unless it is there.", "d.TryAdd('a', 2)", "False")(
    Dictionary.try_to_add
)
table("AddOrSetValue(key: K, value: V)", "Adds a key, or changes its value.", "d.AddOrSetValue('a', 2); d['a']", "2")(
    Dictionary.put
)
table(
    "TryGetValue(key: K, var value: V) -> Boolean", "Finds a key's value.", "var n := 0; d.TryGetValue('a', n); n", "1"
)(Dictionary.try_to_get)
table("ContainsKey(key: K) -> Boolean", "Whether a key is there.", "d.ContainsKey('b')", "False")(Dictionary.has)
table("ContainsValue(value: V) -> Boolean", "Whether a value is there.", "d.ContainsValue(1)", "True")(
    lambda own, value: value in own.entries.values()
)
table("Remove(key: K)", "Removes a key.", "d.Remove('a'); d.Count", "0")(Dictionary.remove)
table("Keys() -> array of K", "The keys.", "d.Keys", "['a']")(Dictionary.keys)
table("Values() -> array of V", "The values.", "d.Values", "[1]")(Dictionary.values)
table("ToArray() -> array of TPair", "The pairs.", "d.ToArray[0].Key", "'a'")(list)


def _declare_set(name: str, runtime: type) -> Class:
    topic = Class(name, runtime, parameters="T", setup=f"var d := {name}<String>.Create; d.Add('a');")
    topic.element = "T"
    topic("Add(item: T) -> Boolean", "Adds an element, and tells whether it was new.", "d.Add('a')", "False")(
        Dictionary.try_to_add
    )
    topic("AddRange(const items: array of T)", "Adds several.", "d.AddRange(['b', 'a']); d.Count", "2")(HashSet.add_all)
    topic("Contains(item: T) -> Boolean", "Whether an element is there.", "d.Contains('a')", "True")(Dictionary.has)
    topic(
        "Remove(item: T) -> Boolean", "Removes an element, and tells whether it was there.", "d.Remove('b')", "False"
    )(Dictionary.remove)
    topic("ToArray() -> array of T", "The elements.", "d.ToArray", "['a']")(list)
    return topic


members, sorted_members = _declare_set("THashSet", HashSet), _declare_set("TSortedSet", SortedSet)
for _topic in (table, members, sorted_members):
    _topic("Count() -> LongInt", "How many there are.", "d.Count", "1")(lambda own: len(own.entries))
    _topic("Clear()", "Removes everything.", "d.Clear; d.Count", "0")(Dictionary.clear)


def _declare_listed(name: str, *, owns: bool) -> Class:
    listed = Class(
        name,
        ListedMap,
        parameters="K V",
        setup=f"var m := {name}<String, Integer>.Create; m.Add('b', 2); m.Add('a', 1);",
    )
    listed.default = "KeyData"
    listed(
        "Create(ownsObjects?: Boolean)" if owns else "Create()",
        "Makes an empty one.",
        f"{name}<Byte, Byte>.Create.Count",
        "0",
    )(partial(ListedMap.start, owns=owns))
    listed.attribute(
        (
            "OnKeyCompare() -> TCompare",
            "The order of the keys, if not the natural one.",
            "m.OnKeyCompare := lambda (x, y) => CompareStr(y, x); m.Sort; m.Keys[0]",
            "'b'",
        ),
        "compare",
    )
    listed.property(
        ("KeyData(key: K) -> V", "A key's data, also as `m[key]`; assigning adds the key.", "m['c'] := 3; m['c']", "3"),
        ListedMap.get,
        ListedMap.put,
    )
    listed.property(
        ("Keys(index: Integer) -> K", "The key at an index.", "m.Keys[0]", "'b'"),
        lambda own, index: own.keys[own.checked(index)],
        None,
    )
    listed.property(
        ("Data(index: Integer) -> V", "The data at an index.", "m.Data[0]", "2"),
        lambda own, index: own.data[own.checked(index)],
        lambda own, index, value: own.data.__setitem__(own.checked(index), value),
    )
    listed.property(
        ("Sorted() -> Boolean", "Whether the keys are kept in order.", "m.Sorted := True; m.Keys[0]", "'a'"),
        attrgetter("is_sorted"),
        lambda own, wanted: own.sort(True) if wanted else setattr(own, "is_sorted", False),
    )
    listed("Count() -> LongInt", "The number of keys.", "m.Count", "2")(lambda own: len(own.keys))
    listed("Add(key: K, data?: V) -> LongInt", "Adds a key, and gives its index.", "m.Add('c', 3)", "2")(ListedMap.add)
    listed("AddOrSetData(key: K, data: V)", "Adds a key, or changes its data.", "m.AddOrSetData('a', 5); m['a']", "5")(
        ListedMap.put
    )
    listed(
        "TryGetData(key: K, var data: V) -> Boolean", "Finds a key's data.", "var n := 0; m.TryGetData('b', n); n", "2"
    )(ListedMap.try_to_get)
    listed("IndexOf(key: K) -> LongInt", "The index of a key, or -1.", "m.IndexOf('a')", "1")(ListedMap.index_of)
    listed("IndexOfData(data: V) -> LongInt", "The index of some data, or -1.", "m.IndexOfData(2)", "0")(
        lambda own, data: arrays.index_of(own.data, data)
    )
    listed("Find(key: K, var index: Integer) -> Boolean", "Finds a key's index.", "var i := 0; m.Find('a', i); i", "1")(
        ListedMap.find
    )
    listed("Delete(index: Integer)", "Removes the entry at an index.", "m.Delete(0); m.Count", "1")(ListedMap.delete)
    listed("Remove(key: K) -> LongInt", "Removes a key; gives its index, or -1.", "m.Remove('a')", "1")(
        ListedMap.remove
    )
    listed("Sort()", "Puts the keys in order.", "m.Sort; m.Keys[0]", "'a'")(ListedMap.sort)
    listed("Clear()", "Removes everything.", "m.Clear; m.Count", "0")(ListedMap.clear)
    return listed


TOPICS = (
    table,
    pair,
    members,
    sorted_members,
    ownership,
    _declare_listed("TFPGMap", owns=False),
    _declare_listed("TFPGMapObject", owns=True),
)
