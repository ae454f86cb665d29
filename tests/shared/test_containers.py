"""What Tengo's and Bhasa's compiler infers about containers and functions must be invisible."""

import ast
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quintet.interpreter.frame.source import Source

from support import failure, output, shown, workspace
from support.containers import ContainerPrograms
from support.programs import outcomes


@pytest.mark.parametrize("language", ["tengo", "bhasa"])
@given(seed=st.integers(0, 2**32))
def test_a_file_the_prompt_and_unoptimised_code_agree(language, seed):
    lines = ContainerPrograms(Random(seed), language).program()
    assert len(outcomes(language, lines)) == 1, "\n".join(lines)


def test_fields_and_elements_of_known_containers_need_no_tests():
    source = "ps := [{x: 1.5}, {x: 2.5}]; sum := 0.0; for i := 0; i < len(ps); i++ { sum += ps[i].x * 2 }"
    code = ast.unparse(ast.Module(list(workspace("tengo").engine.compile(Source(source), final=True).python), []))
    assert "sum_ = sum_ + ps_[" in code
    assert "__class__" not in code


def test_a_missing_element_is_undefined_until_it_is_used():
    assert output("tengo", "a := [5]; for i := -1; i < 2; i++ { x := a[i]; print(x == 5, ` `) }") == "false true false "
    error = failure("tengo", "a := [5]\nfor i := 0; i < 2; i++ { print(a[i] + 1) }")
    assert (error.message, error.location.line, error.location.column) == ("invalid operation: undefined + int", 2, 37)


def test_an_inlined_function_shows_in_the_call_stack():
    source = "half := func(n) { return 8 / n }\nfor i := 1; i >= 0; i-- { x := half(i) }"
    with pytest.raises(Exception, match="division by zero") as caught:
        output("tengo", source)
    assert [(frame.function, frame.location.line) for frame in caught.value.stack] == [("half", 1), (None, 2)]


def test_a_closure_sees_what_a_later_entry_put_in_its_array():
    space = workspace("tengo")
    shown(space, "make := func() { a := [1]; return {items: a, next: func() { return a[0] + 1 }} }; box := make()")
    assert shown(space, 'box.items[0] = "text"; box.next()') == '"text1"'


@pytest.mark.parametrize(
    ("language", "source", "expected"),
    [
        ("tengo", "for x in [2.0, 2.5] { print(2 == x, [x] != [2], ` `) }", "truefalse falsetrue "),
        ("tengo", 'print(import("os").args())', '["quintet", "quintet"]'),
        ("bhasa", "লেখ(নাল == প্রথম([]), টাইপ(নাল))", "true\nNULL\n"),
        ("bhasa", "ধরি নাল = 4; লেখ(নাল)", "4\n"),
        ("bhasa", 'লেখ(JSON_স্ট্রিং({"b": {2: 1, 10: 0}, "a": অক্ষর_রূপান্তর(65)}))', '{"a":"A","b":{"10":0,"2":1}}\n'),
        ("bazzbasic", "DIM a$ : a$(1) = +2 : BEEB : PRINT ISSET(a$(1)); 3 - +a$(1)", "01\n"),
    ],
)
def test_small_rules_of_the_languages(language, source, expected):
    assert output(language, source) == expected
