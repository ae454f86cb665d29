"""Lists, stacks and queues: those of Generics.Collections and fgl, and the older ones of pointers and objects."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, ClassVar

from quintet.builtins.common.sorting import sorted_by
from quintet.builtins.dwscript import arrays, cells
from quintet.builtins.dwscript.library_classes import Class, Members
from quintet.builtins.dwscript.text import sign_of
from quintet.builtins.dwscript.types import LONG_INT, POINTER, SCALARS, Parameter, Type, Typed, array_of, function_of
from quintet.builtins.dwscript.values import OBJECT, Instance, PascalError, copy_items, free, maker
from quintet.errors import RunError

Compare = Callable[[Any, Any], int]


class List(Instance):
    variables: ClassVar[dict[str, Type]] = {"T": POINTER}

    def __init__(self) -> None:
        self.items: list[Any] = []
        self.compare: Compare | None = None
        self.owns_objects = False

    def __iter__(self) -> Iterator[Any]:
        return iter(self.items)

    def contents(self) -> Typed:
        return Typed(self.items, array_of(self.variables["T"]))

    def destroy(self) -> "List":
        self.clear()
        return self

    def start(self, given: Any = None, *, owns: bool = False) -> "List":
        self.owns_objects = given if isinstance(given, bool) else owns
        self.compare = given if callable(given) else None
        self.items = copy_items(given, self.variables["T"]) if isinstance(given, list) else []
        return self

    def checked(self, index: int, spare: int = 0) -> int:
        if not 0 <= index < len(self.items) + spare:
            raise self.out_of_bounds(index)
        return index

    def out_of_bounds(self, index: int) -> RunError:
        if "<" in self.title and not self.title.startswith("TFPG"):
            return PascalError("EArgumentOutOfRangeException", "Argument out of range")
        return PascalError("EListError", f"List index ({index}) out of bounds")

    def get(self, index: int) -> Any:
        items = self.items
        return items[index if index >= 0 and index < len(items) else self.checked(index)]

    def put(self, index: int, item: object) -> None:
        items = self.items
        items[index if index >= 0 and index < len(items) else self.checked(index)] = item

    def add(self, item: object) -> int:
        self.items.append(item)
        return len(self.items) - 1

    def insert_all(self, index: int, items: list[Any]) -> None:
        self.items[self.checked(index, 1) : index] = copy_items(items, self.variables["T"])

    def resize(self, count: int) -> None:
        arrays.set_length(self.variables["T"], self.items, count)

    def delete(self, index: int, count: int = 1) -> None:
        if count == 1 and not self.owns_objects and 0 <= index < len(self.items):
            del self.items[index]
            return
        self.checked(index, spare=not count)
        self.checked(index + count, spare=1)
        removed, self.items[index : index + count] = self.items[index : index + count], []
        for item in removed if self.owns_objects else ():
            free(item)

    def clear(self) -> None:
        self.delete(0, len(self.items))

    def index_of(self, wanted: object) -> int:
        if self.variables["T"].kind != "pointer":
            return arrays.index_of(self.items, wanted)
        return next((index for index, item in enumerate(self.items) if cells.same_target(item, wanted)), -1)

    def remove(self, item: object) -> int:
        if (index := self.index_of(item)) >= 0:
            self.delete(index)
        return index

    def extract(self, item: object) -> object:
        return self.items.pop(index) if (index := self.index_of(item)) >= 0 else maker(self.variables["T"])()

    def exchange(self, first: int, second: int) -> None:
        arrays.swap(self.items, self.checked(first), self.checked(second))

    def sort(self, compare: Compare | None = None) -> None:
        sort_items(self.variables["T"], self.items, compare or self.compare)

    def take(self, index: int) -> Any:
        if not self.items:
            raise self.out_of_bounds(0)
        return self.items.pop(index)


def sort_items(element: Type, items: list[Any], compare: Compare | None = None) -> None:
    if not (compare or element.kind in (*SCALARS, "enum")):
        raise RunError(f"{element} has no natural order, so Sort needs a comparison")
    items[:] = sorted_by(items, compare) if compare else sorted(items)


def search(items: list[Any], wanted: object, holder: Any, key: object, compare: Compare | None = None) -> bool:
    """Stores the index of the first match, or of the place where it belongs."""
    order = compare or sign_of
    holder[key] = index = bisect_left(items, 0, key=lambda item: order(item, wanted))
    return index < len(items) and not order(items[index], wanted)


def _declare_container(name: str, element: str, make: str, fill: str) -> Class:
    """`element` is the type of the elements, or `T` for a generic."""
    is_generic = element == "T"
    runtime = type(
        name, (List,), {} if is_generic else {"variables": {"T": OBJECT if element == "TObject" else POINTER}}
    )
    own = f"{name}<{make}>" if is_generic else name
    topic = Class(name, runtime, parameters="T" * is_generic, setup=f"var c := {own}.Create; {fill}")
    topic.element, owns = element, "Object" in name
    start = partial(List.start, owns=owns)
    topic("Create(ownsObjects?: Boolean)" if owns else "Create()", "Makes an empty one.", f"{own}.Create.Count", "0")(
        start
    )
    topic.property(
        ("Count() -> LongInt", "The number of elements.", "c.Count", "2"), lambda own: len(own.items), List.resize
    )
    topic.property(
        ("Capacity() -> LongInt", "Is the count, and may be set with no effect.", "c.Capacity", "2"),
        lambda own: len(own.items),
        lambda own, count: None,
    )
    topic("TrimExcess()", "Is accepted, and has nothing to do.", "c.TrimExcess", "")(lambda own: None)
    topic("Size() -> Integer", "As `Count`.", "c.Size", "2")(lambda own: len(own.items))
    topic("IsEmpty() -> Boolean", "Whether it has no elements.", "c.IsEmpty", "False")(lambda own: not own.items)
    topic("Clear()", "Removes every element.", "c.Clear; c.Count", "0")(List.clear)
    topic(f"ToArray() -> array of {element}", "A new array of the elements.", "Length(c.ToArray)", "2")(
        lambda own: copy_items(own.items, own.variables["T"])
    )
    if owns:
        topic.attribute(
            ("OwnsObjects() -> Boolean", "Whether an object is freed when it is removed.", "c.OwnsObjects", "True"),
            "owns_objects",
        )
    return topic


def _declare_list(name: str, element: str, make: str = "Integer") -> Class:
    a, b = {"Pointer": ("Pointer(7)", "nil"), "Integer": ("7", "5")}.get(make, ("TObject.Create", "nil"))
    topic = _declare_container(name, element, make, f"var a := {a}; c.Add(a); c.Add({b});")
    item, is_generic = f"item: {element}", element == "T"
    topic.default = "Items"
    topic.property(
        (f"Items(index: Integer) -> {element}", "An element, also as `list[index]`.", "c[0] = a", "True"),
        List.get,
        List.put,
    )
    topic(f"Add({item}) -> LongInt", "Appends, and gives the index.", "c.Add(a)", "2")(List.add)
    topic(
        f"Insert(index: Integer, {item})", "Puts an element before an index.", f"c.Insert(0, {b}); c.IndexOf(a)", "1"
    )(lambda own, index, item: own.items.insert(own.checked(index, 1), item))
    topic("Delete(index: Integer)", "Removes the element at an index.", "c.Delete(0); c.Count", "1")(List.delete)
    topic("DeleteRange(index: Integer, count: Integer)", "Removes several.", "c.DeleteRange(0, 2); c.Count", "0")(
        List.delete
    )
    topic(f"Remove({item}) -> LongInt", "Removes an element; gives its index, or -1.", "c.Remove(a)", "0")(List.remove)
    topic(f"Extract({item}) -> {element}", "Removes an element without freeing it.", "c.Extract(a) = a", "True")(
        List.extract
    )
    topic(f"IndexOf({item}) -> LongInt", "The index of an element, or -1.", f"c.IndexOf({b})", "1")(List.index_of)
    topic(f"LastIndexOf({item}) -> LongInt", "The index of the last such, or -1.", "c.Add(a); c.LastIndexOf(a)", "2")(
        lambda own, item: next((n for n in reversed(range(len(own.items))) if own.items[n] == item), -1)
    )
    topic(f"ExtractIndex(index: Integer) -> {element}", "As `Extract`, by index.", "c.ExtractIndex(0) = a", "True")(
        lambda own, index: own.items.pop(own.checked(index))
    )
    topic(
        f"InsertRange(index: Integer, const items: array of {element})",
        "Puts an array's elements before an index.",
        "c.InsertRange(1, [a, a]); c.Count",
        "4",
    )(List.insert_all)
    topic(f"Contains({item}) -> Boolean", "Whether an element is there.", "c.Contains(a)", "True")(
        lambda own, item: own.index_of(item) >= 0
    )
    topic(f"First() -> {element}", "The first element.", "c.First = a", "True")(lambda own: own.get(0))
    topic(f"Last() -> {element}", "The last element.", "c.Last = a", "False")(lambda own: own.get(len(own.items) - 1))
    topic(
        "Exchange(first: Integer, second: Integer)", "Exchanges two elements.", "c.Exchange(0, 1); c.IndexOf(a)", "1"
    )(List.exchange)
    topic("Move(from: Integer, to: Integer)", "Moves an element to another index.", "c.Move(0, 1); c.IndexOf(a)", "1")(
        lambda own, source, target: arrays.move(own.items, own.checked(source), own.checked(target))
    )
    topic("Reverse()", "Reverses the order.", "c.Reverse; c.IndexOf(a)", "1")(lambda own: own.items.reverse())
    topic(
        f"AddRange(const items: array of {element})", "Appends an array's elements.", "c.AddRange([a, a]); c.Count", "4"
    )(lambda own, items: arrays.extend(own.items, copy_items(items, own.variables["T"])))
    topic("AddRange(other: Self)", "Appends another list's.", "c.AddRange(c); c.Count", "4", aliases=("AddList",))(
        lambda own, other: arrays.extend(own.items, copy_items(other.items, own.variables["T"]))
    )
    topic("Assign(other: Self)", "Takes over another list's elements.", "c.Assign(c); c.Count", "2")(
        lambda own, other: setattr(own, "items", copy_items(other.items, own.variables["T"]))
    )
    compare = "TCompare" if is_generic else "TListSortCompare"
    topic(
        f"Sort(compare{'?' * is_generic}: {compare})",
        "Sorts, keeping equal elements in their order.",
        "c.Sort(lambda (x, y) => 0); c.IndexOf(a)",
        "0",
    )(List.sort)
    if is_generic and "Object" not in name:
        topic(
            "Create(const items: array of T)",
            "Makes one with an array's elements.",
            f"{name}<Integer>.Create([1]).Count",
            "1",
        )(List.start)
        topic(
            "Create(compare: TCompare)",
            "Makes an empty one, with its way to sort.",
            f"{name}<Integer>.Create(lambda (x, y) => y - x).Count",
            "0",
        )(List.start)
        topic(
            "BinarySearch(item: T, var index: Integer) -> Boolean",
            "Finds an element in a sorted list.",
            "c.Sort; var i := 0; c.BinarySearch(7, i); i",
            "1",
        )(lambda own, *given: search(own.items, given[0], given[1], given[2], own.compare))
    return topic


def _declare_line(name: str, element: str, put: str, take: str, end: int) -> Class:
    """A stack or a queue, which gives up the element at the index `end`."""
    wrapped = "Pointer({})" if element == "Pointer" else "{}"
    first, second = wrapped.format(7), wrapped.format(5)
    topic = _declare_container(name, element, "Integer", f"c.{put}({first}); c.{put}({second});")
    expected = second if end else first
    topic(
        f"{put}(item: {element})",
        "Adds an element.",
        f"c.{put}({first}); c.Count",
        "3",
        aliases=("Push",) * (put != "Push"),
    )(lambda own, item: own.items.append(item))
    topic(
        f"{take}() -> {element}",
        "Removes the next element and gives it.",
        f"c.{take} = {expected}",
        "True",
        aliases=("Extract", *["Pop"] * (take != "Pop")),
    )(lambda own: own.take(end))
    topic(
        f"Peek() -> {element}",
        "The next element.",
        f"c.Peek = {expected}",
        "True",
        aliases=("Top" if end else "Front",),
    )(lambda own: own.items[end + own.checked(0)])
    return topic


class _Functions(Instance):
    """A class that only holds functions."""


comparer = Class("TComparer", _Functions, parameters="T")
comparer.static(
    "Construct(compare: TCompare) -> TCompare",
    "A comparer, which here is the function itself.",
    "TComparer<Integer>.Construct(lambda (a, b) => b - a)(1, 5)",
    "4",
)(lambda compare: compare)
comparer.static("Default() -> TCompare", "The natural order.", "TComparer<String>.Default()('a', 'b')", "-1")(
    lambda: sign_of
)
array_class = Class("TArray", _Functions, setup="var a: array of Integer := [3, 1, 2];")
array_class.statics |= {"Sort", "BinarySearch"}
array_class(
    "Sort(const items: array of T, compare?: TCompare)",
    "Sorts an array.",
    "TArray.Sort<Integer>(a); a",
    "[1, 2, 3]",
    contextual=True,
)(sort_items)
array_class(
    "BinarySearch(const items: array of T, item: T, var index: Integer, compare?: TCompare) -> Boolean",
    "Finds an element in a sorted array.",
    "var i := 0; TArray.BinarySearch<Integer>([1, 5], 5, i); i",
    "1",
    contextual=True,
)(lambda element, *given: search(*given))
_compare_pointers = function_of([Parameter("a", POINTER), Parameter("b", POINTER)], LONG_INT)
_compare_pointers.name, _compare_pointers.flags = "TListSortCompare", {"lenient"}
array_helper = Class("TArrayHelper", _Functions, parameters="T", setup=array_class.setup)
array_helper.static(
    "Sort(const items: array of T, compare?: TCompare)",
    "Sorts an array.",
    "TArrayHelper<Integer>.Sort(a); a",
    "[1, 2, 3]",
    contextual=True,
)(lambda own, *given: sort_items(own.variables["T"], *given))
_vector = _declare_container("TVector", "T", "Integer", "c.PushBack(7); c.PushBack(5);")
_vector.default = "Items"
_vector.property(
    ("Items(index: Integer) -> T", "An element, also as `vector[index]`.", "c[0]", "7"), List.get, List.put
)
_vector("PushBack(item: T)", "Appends.", "c.PushBack(1); c.Size", "3")(List.add)
_vector("PopBack()", "Removes the last element.", "c.PopBack; c.Back", "7")(lambda own: own.take(-1))
_vector("Front() -> T", "The first element.", "c.Front", "7")(lambda own: own.get(0))
_vector("Back() -> T", "The last element.", "c.Back", "5")(lambda own: own.get(len(own.items) - 1))
_vector("Resize(count: Integer)", "Cuts it, or fills it with defaults.", "c.Resize(3); c.Back", "0")(List.resize)
_vector("Erase(index: Integer)", "Removes the element at an index.", "c.Erase(0); c.Front", "5")(List.delete)
_pointer_list = _declare_list("TList", "Pointer", "Pointer")
_pointer_list.aliases = ("TFPList",)
_object_list = _declare_list("TObjectList", "TObject", "TObject")
_object_list.aliases = ("TFPObjectList",)
TOPICS = (
    _declare_list("TList", "T"),
    _declare_list("TFPGList", "T"),
    _vector,
    _declare_list("TObjectList", "T", "TObject"),
    _declare_list("TFPGObjectList", "T", "TObject"),
    _declare_line("TStack", "T", "Push", "Pop", -1),
    _declare_line("TQueue", "T", "Enqueue", "Dequeue", 0),
    _pointer_list,
    _object_list,
    _declare_line("TStack", "Pointer", "Push", "Pop", -1),
    _declare_line("TQueue", "Pointer", "Push", "Pop", 0),
    comparer,
    array_class,
    array_helper,
    Members("Types of lists", types=[_compare_pointers]),
)
