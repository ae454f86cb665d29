"""Random Python of the kinds that the compilers emit, for checking machine code against CPython itself."""

import ast
import gc
import math
import sys
from collections import defaultdict

from quintet.builtins.common import numbers
from quintet.interpreter.codegen.linker import FunctionInfo, Linker
from quintet.interpreter.codegen.pyast import expect
from quintet.interpreter.frame.source import Source

INTS = (0, 1, 2, 3, -1, -7, 255, 257, 2**30, -(2**30), 2**31, 2**53 + 1, 2**62, 2**63 - 1, -(2**63), 2**63, 2**70)
FLOATS = ("0.0", "-0.0", "0.5", "-2.25", "3.0", "1e300", "9007199254740992.0", "_nan", "_inf")
TEXTS = ("''", "'a'", "'k'", "'hello'", "'é'", "'বাংলা'", "'𝔸b'", "'12'")
SORTS = ("int", "float", "text", "list", "dict", "record")


class Record:
    def __init__(self, x, y):
        self.x, self.y = x, y

    def swapped(self):
        return Record(self.y, self.x)


class Final(Record):
    _never_hides_methods = True


class Slotted:
    __slots__ = ("x", "y")
    __init__ = Record.__init__
    swapped = Record.swapped


class Counted(float):
    """Its living instances show a reference that was leaked; one that was lost crashes."""

    living = 0

    def __init__(self, value):
        Counted.living += 1

    def __del__(self):
        Counted.living -= 1


def described(value, depth=3):
    if isinstance(value, Record):
        return described(value.__getstate__(), depth) if depth == 3 else described([value.x, value.y], depth)
    if isinstance(value, Slotted):
        return described([value.x, value.y], depth)
    if isinstance(value, list | tuple | dict):
        items = list(value.items()) if isinstance(value, dict) else value
        return [type(value).__name__, *(described(item, depth - 1) for item in items if depth)]
    return f"{type(value).__name__} {value!r}"


def bounded(value):
    """Keeps a value that feeds itself from filling the memory."""
    if type(value) is int:
        return value if value.bit_length() < 200 else value % 1_000_003
    return value[:40] if isinstance(value, str | list) and len(value) > 40 else value


_LINKED = {
    **{each.__name__: each for each in (abs, float, int, len, max, min, ord, range, str, list, math.sqrt, defaultdict)},
    **{each.__name__: each for each in (numbers.wrap, numbers.quotient, numbers.remainder, numbers.divide, bounded)},
    **{each.__name__: each for each in (Record, Final, Slotted, Counted, Exception, ValueError)},
    "new": object.__new__,
    "nan": math.nan,
    "inf": math.inf,
}


def python_outcome(text):
    """What the program logs, its error with the call stack, how many values it leaks, and its native turns."""
    linker, log, error = Linker(), [], None
    for label, value in {**_LINKED, "log": lambda value: log.append(described(value))}.items():
        linker.link(value, label)
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            linker.functions[node.name] = FunctionInfo(node.name)
        elif isinstance(node, ast.Name) and (hint := {"i": int, "f": float}.get(node.id[0])):
            expect(node, hint)
    gc.collect(1)
    living = Counted.living
    try:
        linker.load(tree.body, Source(text))()
    except Exception:
        error = sys.exc_info()[0], linker.stack(sys.exc_info()[2])
    turns = linker.hooks.turns
    linker.namespace.clear()
    del linker
    if Counted.living != living:
        gc.collect()
    return (log, error, max(Counted.living - living, 0)), turns


class PythonPrograms:
    """A variable's first letter is its usual sort. Now and then it gets another."""

    def __init__(self, random):
        self.random = random
        self.count = 0
        self.functions = []
        self.slips = random.choice((0, 0.01, 0.05))

    def program(self):
        names = [f"{sort[0]}{number}" for sort in SORTS for number in range(2)]
        lines = ["global g", "g = 0", "def filled(r, i, f): r.y = f; r.x = i; return r"]
        lines += ["def word(i): return 'yes' if i else None if g > 200 else 'no'"]
        lines += [f"{sort[0]}{number} = {self.literal(sort)}" for sort in SORTS for number in range(2)]
        for _ in range(self.random.randint(0, 2)):
            lines += self.function(names)
        for _ in range(3):
            lines += self.loop(2)
        return "\n".join([*lines, f"_log([g, {', '.join(names)}])"])

    def pick(self, *choices):
        choice = self.random.choice(choices)
        return choice() if callable(choice) else choice

    def fresh(self, letter):
        self.count += 1
        return f"{letter}x{self.count}"

    def function(self, names):
        name, shared = self.fresh("p"), self.random.sample(names[1:], 2)
        own = [f"{each} = {self.literal(sort)}" for each in names[1:] for sort in SORTS if sort[0] == each[0]]
        body = [f"nonlocal {', '.join(shared)}", "global g", *(line for line in own if line[:2] not in shared)]
        body += [*self.block(2, False), f"return {self.value('int', 2)}"]
        self.functions.append(name)
        return [f"def {name}(i0):", *indented(body)]

    def literal(self, sort):
        return {
            "int": lambda: str(self.pick(*INTS, *range(9), *range(9))),
            "float": lambda: self.pick(*FLOATS, "1.5", "_Counted(2.5)"),
            "text": lambda: self.pick(*TEXTS),
            "list": lambda: self.pick("[1, 2, 3]", "[0] * 5", "[300, _Counted(1), 2, 7]"),
            "dict": lambda: self.pick("{'k': 1, 1: 2}", "{'k': 0, 'a': 5}", "_defaultdict(_int)"),
            "record": lambda: self.pick("_Record(1, 2.5)", "_Slotted(4, _Counted(3))"),
        }[sort]()

    def variable(self, sort):
        return f"{sort[0]}{self.random.randrange(2)}"

    def value(self, sort, depth):
        if self.random.random() < self.slips:
            return self.pick("None", "True", lambda: self.value(self.pick(*SORTS), depth))
        if depth <= 0 or self.random.random() < 0.25:
            return self.variable(sort) if self.random.random() < 0.7 else f"({self.literal(sort)})"

        def of(its_sort):
            return self.test(depth - 1) if its_sort == "test" else self.value(its_sort, depth - 1)

        if self.random.random() < 0.15:
            return self.pick(
                lambda: f"({of(sort)} if {of('test')} else {of(sort)})",
                lambda: f"({of(sort)} {self.pick('and', 'or')} {of(sort)})",
                lambda: f"({self.variable(sort)} := _bounded({of(sort)}))",
                lambda: f"({of(sort)}, {of('int')})[0]",
            )
        return getattr(self, sort)(of)

    def int(self, of):
        return self.pick(
            *[lambda: f"({of('int')} {self.pick(*'+-*&|^')} {of('int')})"] * 3,
            lambda: f"({of('int')} {self.pick('//', '%')} {self.pick('3', '-5', lambda: of('int'))})",
            lambda: f"({of('int')} {self.pick('<<', '>>')} {self.pick(0, 1, 31, 63, 64)})",
            lambda: f"_wrap({of('int')} {self.pick(*'+-*')} {of('int')})",
            lambda: f"_{self.pick('quotient', 'remainder', 'min', 'max')}({of('int')}, {of('int')} | 1)",
            lambda: f"{self.pick('-', '~', '_abs')}({of('int')})",
            lambda: f"_len({of(self.pick('text', 'list', 'dict'))})",
            lambda: f"{of('list')}[{self.index(of)}]",
            lambda: f"{of('dict')}.get({self.key(of)}, 0)",
            lambda: f"{of('dict')}['k']",
            lambda: f"{of('record')}.x",
            lambda: f"_max({of('int')}, *{of('list')} * {self.pick(1, 11)})",
            lambda: f"_len(word(*{of('list')}[:{self.pick(1, 1, 2)}]))",
            lambda: f"[{of('list')}, {self.variable('list')}][{of('int')} & 1][{self.index(of)}]",
            lambda: f"({(name := self.variable('int'))} if {name}.__class__ is _int else _bounded({name}))",
            lambda: f"_int({of('float')})",
            lambda: f"_ord(({of('text')} + 'z')[0])",
            lambda: f"{self.pick(*self.functions)}({of('int')})" if self.functions else "g",
        )

    def index(self, of):
        return self.pick("0", "-1", "1", lambda: f"{of('int')} % 3", lambda: f"{of('int')} % 7 - 3")

    def leaf(self, sort):
        return self.value(sort, 0)

    def key(self, of):
        """Never NaN, which Python finds by its identity, and machine code does not keep that."""
        return self.pick("'k'", "1", "1.0", "-1", "-2.0", "2.5", "True", lambda: of("text"), lambda: of("int"))

    def float(self, of):
        left, right = self.pick(("float", "float"), ("int", "float"), ("float", "int"))
        return self.pick(
            *[lambda: f"({of(left)} {self.pick(*'+-*+-*/%', '//')} {of(right)})"] * 3,
            lambda: f"({of('int')} / {of('int')})",
            lambda: f"_divide({of(left)}, {of(right)})",
            lambda: f"{self.pick('-', '_abs', '_float', '_sqrt')}({of(left)})",
            lambda: f"{of('record')}.y",
        )

    def text(self, of):
        return self.pick(
            lambda: f"({of('text')} + {of('text')})",
            lambda: f"{of('text')}[{self.pick('', '1', '-2')}:{self.pick('', '2', lambda: self.index(of))}]",
            lambda: f"({of('text')} + 'abc')[{self.index(of)}]",
            lambda: f'f"{{{self.variable("int")}}},{{{self.variable("text")}}}{{{self.variable("float")}:.2f}}"',
            lambda: f'f"{{{self.variable("int")}:{self.pick("05", "3d", "022d", "1")}}}"',
            lambda: f"({self.pick('%05d', '%3d', '%00d')!r} % {of('int')})",
            lambda: f"_str({of(self.pick('int', 'float'))})",
            lambda: f"{of('text')}.{self.pick('upper', 'lower')}()",
            lambda: f"{of('text')}.replace({self.literal('text')}, {self.literal('text')})[:30]",
            lambda: f"{of('text')}.split({self.literal('text')})[-1]",
            lambda: f"_str({of('text')}.find({self.literal('text')}))",
            lambda: f"word({of('int')})",
        )

    def list(self, of):
        return self.pick(
            lambda: f"[{of('int')}, {of('int')}, {of('int')}]",
            lambda: f"({of('list')} + [{of('int')}])",
            lambda: f"{of('list')}[{self.pick('', '-9', '-3')}:{self.pick('', '3', '9', '-1')}]",
            lambda: f"[*{of('list')}, {of('int')}]",
            lambda: f"_list(({of('int')}, *{of('list')}, *{of('list')}))",
        )

    def dict(self, of):
        return self.pick(
            lambda: f"{{'k': {of('int')}, {self.key(of)}: 1}}",
            lambda: f"{{'a': {of('list')}, 'k': {of('int')}}}",
            lambda: f"{of('dict')}.copy()",
        )

    def record(self, of):
        return self.pick(
            lambda: f"_{self.pick('Record', 'Slotted')}({of('int')}, {of('float')})",
            lambda: f"filled(_new(_{self.pick('Record', 'Slotted', 'Final')}), {of('int')}, {of('float')})",
            lambda: f"{of('record')}.swapped().swapped()",
            lambda: f"[{of('record')}.swapped][0]().swapped()",
        )

    def test(self, depth):
        def of(*sorts):
            return self.value(self.pick(*sorts), depth)

        order = self.pick("<", "<=", ">", ">=", "==", "!=")
        return self.pick(
            *[lambda: f"{of('int', 'int', 'float')} {order} {of('int', 'int', 'float')}"] * 2,
            lambda: f"{of('text')} {order} {of('text')}",
            lambda: f"0 <= {of('int')} < {of('int')}",
            lambda: f"{of('int', 'text')} {self.pick('in', 'not in')} {of('dict', 'list')}",
            lambda: f"({of(*SORTS)}).__class__ is _{self.pick('int', 'float', 'str', 'list')}",
            lambda: f"({of(*SORTS)}) is not None",
            lambda: f"not {of(*SORTS)}",
            lambda: f"{of('int', 'text')} in {{'a', 'k', 2}}",
            lambda: f"({self.test(depth - 1)} {self.pick('and', 'or')} {self.test(depth - 1)})" if depth else "g",
        )

    def block(self, depth, in_loop):
        return [line for _ in range(self.random.randint(1, 4)) for line in self.statement(depth, in_loop)]

    def loop(self, depth):
        turn = self.fresh("i")
        heads = self.pick(
            [f"for {turn} in _range({self.pick('4', '1, 9', '15, 0, -2', '0', f'{2**63 - 2}, {2**63 + 1}')}):"],
            [f"for i1 in {self.variable('list')}[:4]:"],
            [f"for t1 in {self.variable('text')}[:4]:"],
            [f"for {turn}, i1 in _list({self.variable('dict')}.items())[:4]:"],
            [f"{turn} = 0", f"while {turn} < 7:", f"  {turn} = {turn} + 1"],
        )
        body = self.block(depth, True)
        if self.random.random() < 0.8:
            body = ["try:", *indented(body), "except _Exception as e:", "  _log(e.__class__.__name__)"]
        ending = ["else:", "  g = g + 100"] if self.random.random() < 0.2 else []
        return [*heads, *indented(body), *ending]

    def statement(self, depth, in_loop):
        def of(sort):
            return self.value(sort, 2)

        def inner():
            return indented(self.block(depth - 1, in_loop))

        if depth > 0 and self.random.random() < 0.35:
            return self.pick(
                lambda: [f"if {self.test(1)}:", *inner()],
                lambda: [f"if {self.test(1)}:", *inner(), "else:", *inner()],
                lambda: ["try:", *inner(), "finally:", "  g = g + 1"],
                lambda: ["try:", *inner(), "except _Exception:", *inner()],
                lambda: self.loop(depth - 1),
            )
        sort = self.pick(*SORTS, "int", "int", "float")
        name = self.variable(sort)
        leave = self.pick("break", "continue", "return 1", "raise _ValueError") if in_loop else "return 2"
        return self.pick(
            *[lambda: [f"{name} = {of(sort)}", f"{name} = _bounded({name})"]] * 6,
            lambda: [f"t0 = t0 + {of('text')}", "t0 = _bounded(t0)"],
            lambda: [f"{sort[0]}0, {sort[0]}1 = {sort[0]}1, {sort[0]}0"],
            lambda: [f"{self.variable('list')}[{self.index(of)}] = _bounded({of('int')})"],
            lambda: [f"{self.variable('list')}.append(_bounded({of('int')}))"],
            lambda: [f"{self.variable('dict')}[{self.key(of)}] = _bounded({of('int')})"],
            lambda: [f"del {self.variable('dict')}[{self.key(of)}]"],
            lambda: [f"{self.variable('record')}.{self.pick('x', 'y')} = _bounded({of('int')})"],
            lambda: [f"del {self.variable('list')}[{self.pick('', self.index(self.leaf))}:{self.pick('', '1')}]"],
            lambda: [f"_log({of(sort)})"],
            # The element's only holder lets go of it before it is used.
            lambda: [f"box = [{of(sort)}]", f"_log((box[0], box.clear(), {of('int')}))"],
            lambda: [f"box = [{of(sort)}]", f"_log((box[0], (box := {of('list')})))"],
            lambda: [f"if {self.test(1)} and g % 2: {leave}", "g = g + 1"],
        )


def indented(lines):
    return [f"  {line}" for line in lines]
