import pytest

from support import failure, output

MAX, MIN = 2**63 - 1, -(2**63)


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (f"{MAX} + 1", str(MIN)),
        (f"{MIN} - 1", str(MAX)),
        (f"{MIN} / -1", str(MIN)),
        ("4294967296 * 4294967296", "0"),
        ("[-7 / 2, -7 % 2, 7 / -2, 7 % -2]", "[-3, -1, -3, 1]"),
        ("[1 << 63, 1 << 64, -8 >> 70, 1 << -1]", f"[{MIN}, 0, -1, 0]"),
        ("[6 &^ 3, ^5, 6 ^ 3]", "[4, -6, 5]"),
        ("[0x1F, 0o17, 017, 0b11, 1_000, 1e3, .5, 0x1p4]", "[31, 15, 15, 3, 1000, 1000, 0.5, 16]"),
        ("[1.0 / 0, -1 / 0.0, 0.0 / 0]", "[+Inf, -Inf, NaN]"),
        ("1e21 + 0.0", "1000000000000000000000"),
        ("[1 == true, 1 == 1.0, 'a' == 97, [1] == [1.0], 0 == false]", "[false, true, false, true, false]"),
        ("[!0.0, !(0.0 / 0), !error(1), !'\\x00', !bytes(0), !{}]", "[false, true, true, true, true, true]"),
        ('[0 || "b", 0.0 && "b", "" && "b"]', '["b", "b", ""]'),
        ("[[1, 2][-1], [1, 2][2], `ab`[-1], {a: 1}.b.c]", "[<undefined>, <undefined>, <undefined>, <undefined>]"),
        ('[len("ভাষা"), "ভাষা"[1], "ভাষা"[3:6]]', '[12, া, "া"]'),
        ('"é"[:1] + "é"[1:] == "é"', "true"),
        ('["é"[:1]]', '["\\xc3"]'),
        ('"\\xc3\\xa9\\u00e9\\101\\t"', "ééA\t"),
        ("[1, 2, 3, 4][-5:2] + [1, 2, 3][2:9]", "[1, 2, 3]"),
        ("'a' + 2", "c"),
        ('"n" + undefined + 1.5 + [`x`]', 'n<undefined>1.5["x"]'),
        ('{"a b": 1, c: {}}', "{a b: 1, c: {}}"),
        ("func(a, ...b) { return b }([1, 2, 3]...)", "[2, 3]"),
        ("[type_name(len), type_name(import(`text`).split)]", '["builtin-function:len", "user-function:split"]'),
        ("[1, 2,\n3,\n]", "[1, 2, 3]"),
        ("1 /* one */ + // and\n 2", "3"),
    ],
)
def test_expression(expression, expected):
    assert output("tengo", f"print({expression})") == expected
    assert output("tengo", f"func() {{ print({expression}) }}()") == expected


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "None := 1; True := 2; __builtins__ := 3; __debug__ := 4; print(None + True + __builtins__ + __debug__)",
            "10",
        ),
        ("len := func(x) { return 7 }; print(len([]))", "7"),
        ("x := 1; if true { x := x + 1; print(x) }; print(x)", "21"),
        ("m := {}; m[1] = `a`; m[`1`] += `b`; print(m)", '{1: "ab"}'),
        ("m := {a: 1, b: 2, c: 3}; for k, v in m { delete(m, `b`); m.z = 0; print(k) }", "ac"),
        (
            "for i, c in `añb` { print(i, c) }; for b in bytes(`A`) { print(b) }; for x in undefined { print(x) }",
            "0a1ñ2b65",
        ),
        (
            "fs := []; for x in [1, 2] { y := x * 10; fs = append(fs, func() { y++; return x + y }) }\n"
            "print(fs[0](), ` `, fs[0](), ` `, fs[1]())",
            "12 13 23",
        ),
        ("fs := []; for i := 0; i < 2; i++ { fs = append(fs, func() { return i }) }; print(fs[0](), fs[1]())", "22"),
        (
            "fs := []; for n in [2, 3] { f := func(k) { return k ? n * f(k - 1) : 1 }; fs = append(fs, f) }\n"
            "print(fs[0](2), fs[1](2))",
            "49",
        ),
        ("for i := 0; i < 9; i++ { if i % 2 { continue }; print(i); i++ }", "02468"),
        ("n := 3; for i := 0; i < n; i++ { n--; print(i) }", "01"),
        (f"for i := {MAX} - 1; i <= {MAX}; i++ {{ print(i < 0); if i < 0 {{ break }} }}", "falsefalsetrue"),
        ("for i := 0; i < 2.5; i++ { print(i) }", "012"),
        ("calls := 0; a := [0]; at := func() { calls++; return 0 }; a[at()] += 5; print(a, calls)", "[5]1"),
        ("x := 1; f := func() { x = 10; return 1 }; g := func() { return x + f() }; print(g())", "2"),
        ("sum := func(n, s) { return n == 0 ? s : sum(n - 1, s + n) }; print(sum(200000, 0))", "20000100000"),
        ("c := 0; f := func(n) { if n { c++; f(n - 1) } }; f(200000); print(c)", "200000"),
        (
            "fs := []; f := func(n) { if !n { return }; fs = append(fs, func() { return n }); f(n - 1) }\n"
            "f(2); print(fs[0](), fs[1]())",
            "21",
        ),
        ("f := func(n) { return n ? f(n - 1) : `old` }; g := f; f = func(n) { return `new` }; print(g(1))", "new"),
        (
            "o := {n: 2, twice: func(self)(...by) { return self.n * by[0] }}; print(o[`twice`](4), o.twice([5]...))",
            "810",
        ),
        ("a := [1]; a[0] = a; m := {}; m.m = m; print(a, m, copy(a))", "[[...]]{m: {...}}[[...]]"),
        ("a := [[1]]; f := freeze(a); a[0][0] = 2; print(f, is_immutable_array(f[0]))", "[[1]]true"),
        ("export print(`no`); print(`yes`)", "yes"),
        ("#!/usr/bin/env quintet\nprint(1)", "1"),
    ],
)
def test_program(source, expected):
    assert output("tengo", source) == expected


@pytest.mark.parametrize(
    ("source", "message", "place"),
    [
        ("x := 1\nx / 0", "division by zero", (2, 3)),
        ('"ভাষা" * 3', "invalid operation: string * int", (1, 8)),
        ("true + 1", "invalid operation: bool + int", (1, 6)),
        ("[1][true]", "invalid index type: bool", (1, 4)),
        ("a := [1]\na[-1] = 2", "index out of bounds", (2, 2)),
        ("f := func(a) { a[1] = 2 }\nf([1])", "index out of bounds", (1, 17)),
        ("(1).__class__", "not indexable: int", (1, 5)),
        ("m := immutable({a: []}); m.a = append(m.a, 1)", "not index-assignable: immutable-map", (1, 28)),
        ("{}.f()", "not callable: undefined", (1, 4)),
        ("f := func(a, b) {}\nf(1)", "wrong number of arguments: want=2, got=1", (2, 1)),
        ("o := {f: func(self)(a) {}}\no.f(1, 2)", "wrong number of arguments: want=1, got=2", (2, 3)),
        ("import(`enum`).map([1], func(v) {})", "wrong number of arguments: want=1, got=2", (1, 16)),
        ("len(1...)", "not an array: int", (1, 5)),
        ("for x in 5 {}", "not iterable: int", (1, 10)),
        ("[1, 2][2:1]", "invalid slice index: 2 > 1", (1, 7)),
        ("f := func() { return 1 + f() }\nf()", "stack overflow", (1, 26)),
        ("if true { x := 1\n  x := 2 }", "'x' redeclared in this block", (2, 3)),
        ("len = 2", "cannot assign to the builtin 'len'", (1, 1)),
        ("for { func() { break } }", "break not allowed outside loop", (1, 16)),
        ("return 1", "return not allowed outside function", (1, 1)),
        ("a, b := 1, 2", "tuple assignment not allowed", (1, 2)),
        ("func add(a) {}", "Tengo has no function declarations", (1, 1)),
        ("if x = 1 {}", "expected a condition, found an assignment", (1, 4)),
        ("x := “a”", "curly quote “ cannot start or end a string", (1, 6)),
        ('x := "a\\qb"', "unknown escape sequence \\q", (1, 8)),
        ("x := 'ab'", "a char literal must hold exactly one character", (1, 6)),
        ("9223372036854775808", "number out of range", (1, 1)),
        ("x := [1,\n2\n", "expected ',' or ']', found the end of the input", (2, 2)),
    ],
)
def test_error(source, message, place):
    error = failure("tengo", source)
    assert (error.message, (error.location.line, error.location.column)) == (message, place)


@pytest.mark.parametrize(
    ("source", "hint"),
    [
        ("total := 1; totl", "did you mean 'total'?"),
        ("prinln(1)", "did you mean 'println'?"),
        ("fmt.println(1)", 'import it first: fmt := import("fmt")'),
        ('import("maths")', "did you mean 'math'?"),
        ("var x = 1", "declare a variable as x := 1"),
        ('import("text").spilt("a", "b")', "did you mean 'split'?"),
    ],
)
def test_hint(source, hint):
    assert failure("tengo", source).hint == hint


def test_the_stack_lists_the_programs_calls_innermost_first():
    error = failure(
        "tengo", "inner := func() { return 1 / 0 }\nbox := {outer: func() { return inner() + 1 }}\nbox.outer()"
    )
    assert [(frame.function, frame.location.line) for frame in error.stack] == [("inner", 1), ("outer", 2), (None, 3)]
