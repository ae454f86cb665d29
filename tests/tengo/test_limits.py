import pytest

from support import failure, output


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        pytest.param("f := func(n) { return n ? 1 + f(n - 1) : 0 }; print(f(5000))", "5000", id="recursion"),
        pytest.param("f := func(x) { return x" + " + x" * 4999 + " }; print([f][0](2))", "10000", id="terms"),
        pytest.param("x := 1; print(x" + " && x" * 3000 + ")", "1", id="conditions"),
        pytest.param(
            "f := func(x) { for { "
            + " else ".join(f"if x == {n} {{ return {2 * n} }}" for n in range(1000))
            + " else { break } }; return -1 }"
            "; print(f(999), f(1000))",
            "1998-1",
            id="else-if",
        ),
        pytest.param(
            "n := 0; " + "for i := 0; i < 1; i++ { " * 50 + "n++; continue; n++" + " }" * 50 + "; print(n)",
            "1",
            id="loops",
        ),
        pytest.param("print(len(" + "[" * 400 + "]" * 400 + "))", "1", id="brackets"),
    ],
)
def test_large_programs_run(source, expected):
    assert output("tengo", source) == expected


def test_an_error_in_deeply_nested_code_keeps_its_place_and_function():
    error = failure("tengo", "f := func() {\n" + "for x in [0] {\n" * 30 + "x / x\n" + "}" * 30 + "}\nf()")
    assert [(frame.function, frame.location.line) for frame in error.stack] == [("f", 32), (None, 34)]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        pytest.param("[" * 100_000, "nested too deeply", id="brackets"),
        pytest.param("-" * 1 + "!" * 100_000 + "1", "nested too deeply", id="signs"),
        ("f := func(...a) { return 1 + f(a...) }; f()", "stack overflow"),
        ("o := {}; o.f = func(self)() { return 1 + self.f() }; o.f()", "stack overflow"),
        ("a := [0]; a[0] = a; b := [0]; b[0] = b; a == b", "stack overflow"),
        ('import("json").decode(import("text").repeat("[", 100000))', "nested too deeply"),
        ('import("text").repeat("ab", 1 << 40)', "too large"),
        ("range(0, 1 << 40)", "too large"),
        ("bytes(1 << 40)", "too large"),
        ('format("%999999999d", 1)', "too large"),
    ],
)
def test_absurd_programs_get_a_positioned_error(source, words):
    error = failure("tengo", source)
    assert words in error.message
    assert error.location.line == 1
