import itertools
import unicodedata

import pytest

from quintet import QuintetError, Session
from quintet.builtins.bhasa.library import BUILTINS
from quintet.interpreter.frame.source import Source

from support import failure, output, shown, workspace


def printed(source):
    return output("bhasa", source).splitlines()


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("৯২২৩৩৭২০৩৬৮৫৪৭৭৫৮০৭ + 1", "-9223372036854775808"),
        ("১2৩ + ০x১F", "154"),
        ("[১.৫ * ২, ৭ / ২.০, ৭.৫ % ২, 1e21]", "[3, 3.5, 1.5, 1e+21]"),
        ("১ | ২ ^ ৩ & ৪ + ১ << ১", "1"),
        ("[০ && '', মিথ্যা || ৫, প্রথম([]) || মিথ্যা]", "[true, true, false]"),
        ("[১ == সত্য, ১ == ১.০, [১, [২]] == [১, [২]], {১: ২} != {১: ৩}, 'a' < 'b']", "[false, true, true, true, true]"),
        ('{১: "int", সত্য: "bool", ১.০: "double", "1": "text"}', "{1: int, true: bool, 1: double, 1: text}"),
        ("[[১, ২][-১], 'কখ'[১], {'a': ১}.a]", "[null, খ, 1]"),
        ("'n=' + ৫ + সত্য + [১]", "n=5true[1]"),
        (r"'it\'s' + '\u0995\q'", r"it'sক\q"),
        ("/* one\n two */ ৩", "3"),
        ("যদি (মিথ্যা) { ১ }", "null"),
        ("যদি (মিথ্যা) { ১ } নাহলে যদি (সত্য) { ধরি t = ২; t * t } নাহলে { ৩ }", "4"),
        ("ফাংশন(x) { যদি (x) { 'a' } নাহলে { 'b' } }(মিথ্যা)", "b"),
        ("ফাংশন() { ধরি x = ১ }()", "null"),
        ("[শক্তি(২, ৬৪), শক্তি(২, -১), শক্তি(২.০, -১), গোলাকার(-২.৫), বর্গমূল(৬.২৫)]", "[0, 0, 0.5, -3, 2.5]"),
        (
            "[টাইপ(বাইট(১)), টাইপ(বাইট(২০০) + বাইট(১০০)), টাইপ(দশমিক(১) * ২), টাইপ(দশমিক(১) * ২.০)]",
            "[BYTE, INTEGER, FLOAT, DOUBLE]",
        ),
        ("[দশমিক(১) / ৩, দশমিক(১৬৭৭৭২১৭), -৩.৯ হিসাবে পূর্ণসংখ্যা, ৬৫ হিসাবে অক্ষর]", "[0.33333334, 16777216, -3, A]"),
        ("১ + ২ হিসাবে পাঠ্য", "12"),
        ("দৈর্ঘ্য(১)", "ERROR: argument 1 to দৈর্ঘ্য must be STRING/ARRAY/HASH, got INTEGER"),
        ("উপরে(সংখ্যা('x'))", 'ERROR: cannot read "x" as INTEGER'),
        ("শেষ()", "ERROR: wrong number of arguments to শেষ: want=1, got=0"),
        ("JSON_পার্স('[1,\\n]')", "ERROR: invalid JSON: "),
        ("JSON_স্ট্রিং([স্ট্রাক্ট {a: ১.৫}, {২: প্রথম([])}])", '[{"a":1.5},{"2":null}]'),
        ("[সাজাও(['b', 'a']), টাইপ(সাজাও([১, 'a']))]", "[[a, b], ERROR]"),
    ],
)
def test_expression(expression, expected):
    (line,) = printed(f"লেখ({expression})")
    assert line == expected or (expected.endswith(": ") and line.startswith(expected))


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        (
            "ধরি তালিকা = [১]; ধরি গণনা = ২; ধরি নতুন = ৩; ধরি শ্রেণী = ৪; ধরি এই = ৫"
            "\nলেখ(তালিকা[০] + গণনা + নতুন + শ্রেণী + এই)",
            "15",
        ),
        ("ধরি x = ১; যদি (সত্য) { ধরি x = ২; ধরি y = ৩ }; ধরি x = x * y; লেখ(x)", "6"),
        ("ধরি x = ১; ফাংশন() { ধরি x = x + ১; লেখ(x) }(); লেখ(x)", "2 1"),
        ("পর্যন্ত (ধরি i = ০; i < ৩; i = i + ১) { }; লেখ(i)", "3"),
        ("পর্যন্ত (ধরি i = ০; ; i = i + ১) { যদি (i == ১) { চালিয়ে_যাও }; যদি (i > ২) { বিরতি }; লেখ(i) }", "0 2"),
        (
            "ধরি fs = []; পর্যন্ত (ধরি i = ০; i < ২; i = i + ১) { ধরি j = i * ১০; fs = যোগ(fs, ফাংশন() { i + j }) }"
            "\nলেখ(fs[০](), fs[১]())",
            "0 11",
        ),
        ("ধরি make = ফাংশন() { ধরি n = ০; ফাংশন() { n = n + ১; n } }; ধরি c = make(); c(); লেখ(c(), make()())", "2 1"),
        ("ফাংশন even(n) { n == ০ || odd(n - ১) }\nফাংশন odd(n) { n != ০ && even(n - ১) }\nলেখ(even(১০))", "true"),
        ("ধরি a = [১, ২]; ধরি b = a; a[০] = ৯; ধরি h = {}; h[সত্য] = ১; h.k = ২; লেখ(b[০], h[১], h['k'])", "9 null 2"),
        ("ধরি x = ১; লেখ(x + যদি (সত্য) { x = ১০; x } নাহলে { ০ }, x)", "11 10"),
        ("লেখ(মিথ্যা && যদি (সত্য) { লেখ('no'); ১ })", "false"),
        ("ধরি n = ০; যতক্ষণ (যদি (সত্য) { n = n + ১; n < ৩ }) { লেখ(n) }", "1 2"),
        ("ধরি f = ফাংশন() { ১ + যদি (সত্য) { ফেরত ৭; ০ } }; লেখ(f())", "7"),
        ("ধরি f = ফাংশন(a: তালিকা<ম্যাপ<পাঠ্য, বাইট>>): পাঠ্য { 'ok' }\n[১]\nলেখ(f([]))", "ok"),
    ],
)
def test_program(source, expected):
    assert " ".join(printed(source)) == expected


@pytest.mark.parametrize(
    ("declared", "used"),
    [
        ("ব\u09dfস", "বয\u09bcস"),
        ("গা\u09dcি", "গাড\u09bcি"),
        ("ক\u09cbণ", "ক\u09c7\u09beণ"),
        ("র\u200d্যাব", "র্যাব"),
        ("সৎ", "সত্\u200d"),
    ],
)
def test_names_that_look_the_same_are_the_same_but_strings_are_untouched(declared, used):
    assert printed(f"ধরি {declared} = '{used}'; লেখ({used})") == [used]


def test_keywords_and_builtins_may_be_decomposed():
    assert printed(unicodedata.normalize("NFD", "লেখ(যোগ([], কোড('A')))")) == ["[65]"]


@pytest.mark.parametrize(
    ("source", "message", "place"),
    [
        ("ধরি x = ১;\nx + সত্য", "unsupported operation: INTEGER + BOOLEAN", (2, 3)),
        ("৫ % ০", "division by zero", (1, 3)),
        ("{[১]: ২}", "unusable as hash key: ARRAY", (1, 2)),
        ("ধরি a = [১]; a[১] = ২", "index out of bounds", (1, 15)),
        ("৫()", "not callable: INTEGER", (1, 1)),
        ("ফাংশন(a) { a }()", "wrong number of arguments: want=1, got=0", (1, 1)),
        ("যদি (মিথ্যা) { ধরি x = ১ }\nx", "'x' is used before it has a value", (2, 1)),
        ("৩০০ হিসাবে বাইট", "300 is out of range for BYTE (0 to 255)", (1, 5)),
        ("ধরি f = ফাংশন() { f() }; f()", "stack overflow", (1, 19)),
        ("বিরতি", "break not allowed outside loop", (1, 1)),
        ("[" * 100_000, "nested too deeply: the limit is 1000 levels", (1, 1001)),
    ],
    ids=lambda value: str(value)[:30],
)
def test_error(source, message, place):
    error = failure("bhasa", source)
    assert (error.message, (error.location.line, error.location.column)) == (message, place)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("print(১)", "that is লেখ"),
        ("ধরি সংখ্যাটি = ১; সংখ্যাটী", "did you mean 'সংখ্যাটি'?"),
        ("বর্গমূল(-১) * ২", "no square root"),
    ],
)
def test_hint(source, words):
    assert words in failure("bhasa", source).hint


def test_a_value_that_cannot_fit_its_annotation_gets_a_warning_and_still_runs():
    space = workspace("bhasa")
    assert shown(space, "ধরি a: দশমিক = ১; ধরি c: তালিকা<বাইট>;\nধরি b: পূর্ণসংখ্যা = 'x' + a; b") == '"x1"'
    assert (
        space.console.stderr.getvalue() == "<input>:2:5: warning: 'b' is declared as পূর্ণসংখ্যা but given another type\n"
    )


def test_large_programs_run():
    chain = " নাহলে ".join(f"যদি (x == {n}) {{ {n} }}" for n in range(1000))
    source = f"ধরি f = ফাংশন(x) {{ {chain} }}; ধরি g = ফাংশন(n) {{ যদি (n > ০) {{ ১ + g(n - ১) }} নাহলে {{ ০ }} }}"
    nested = "যতক্ষণ (সত্য) { " * 50 + "লেখ(f(৯৯৯), g(৫০০০), ১" + " + ১" * 4999 + ")" + "; বিরতি }" * 50
    assert printed(f"{source}\n{nested}") == ["999", "5000", "5000"]


def test_python_data_goes_in_and_out():
    session = Session("bhasa")
    session.define("তথ্য", {1: [True], "k": lambda n: n + 1})
    assert session.run("[তথ্য[১], তথ্য.k(বাইট(২)), স্ট্রাক্ট {a: ১}, {সত্য: ০}]") == [[True], 3, {"a": 1}, {True: 0}]


@pytest.mark.parametrize("name", BUILTINS)
def test_wrong_arguments_give_a_value_or_a_bhasa_error(name):
    engine, messages = workspace("bhasa", sandbox=True).engine, []
    values = engine.execute(
        Source("[প্রথম([]), -১, ৯২২৩৩৭২০৩৬৮৫৪৭৭৫৮০৭, ০.০ / ০, 1e308, '', 'ক', [[]], {}, লেখ, বাইট(১), সত্য]")
    )
    for arguments in (a for count in range(3) for a in itertools.product(values, repeat=count)):
        try:
            engine.guarded(lambda arguments=arguments: engine.to_text(engine.builtins[name](*arguments)), Source(""))
        except QuintetError as error:
            messages.append(error.message)
    assert not [message for message in messages if "internal error" in message]
