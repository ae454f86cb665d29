"""Edge cases of the builtins. Each builtin's everyday case is its declared example."""

import itertools
import time

import pytest

from quintet import QuintetError
from quintet.builtins.tengo import library
from quintet.errors import ProgramExit
from quintet.interpreter.frame.source import Source

from support import output, workspace

IMPORTS = "".join(f'{name} := import("{name}")\n' for name in library.MODULES)


def value(expression):
    return output("tengo", f"{IMPORTS}print({expression})")


@pytest.mark.parametrize(
    ("arguments", "expected"),
    [
        ('"%+d|% d|%-4d|%04d|%.3d", 5, 5, 5, -5, 5', "+5| 5|5   |-005|005"),
        ('"%#x %#o %O %#b %X", 255, 8, 8, 5, -255', "0xff 010 0o10 0b101 -FF"),
        ('"%c%q%#U", 955, 10, 955', "λ'\\n'U+03BB 'λ'"),
        ('"%g %g %g %.2e %#.0f", 1e6, 123456.0, 0.00001, 1234.5, 2.0', "1e+06 123456 1e-05 1.23e+03 2."),
        ('"%x %.1x %b", 1.5, 1.97, 0.5', "0x1.8p+00 0x1.0p+01 4503599627370496p-53"),
        ('"%6.1f|%06f|%+f", 1.0 / 0, 0.0 / 0, -1.0 / 0', "  +Inf|   NaN|-Inf"),
        ('"%5.2s|%q|%+q|%#q|%# x", "héllo", "a\\n", "é", "a", "ab"', '   hé|"a\\n"|"\\u00e9"|`a`|0x61 0x62'),
        ('"%v %v %T %t", "s", [1.0], 1.5, true', '"s" [1] float true'),
        ('"%[2]s %[1]s %s", "a", "b"', "b a b"),
        ('"%*d|%.*f|%[1]*[2]d", -3, 7, 1, 2.25', "7  |2.2|7  "),
        ('"%d %s", "a"', '%!d("a"="a") %!s(MISSING)'),
        ('"%*d %.*d", "w", 1, "p", 2', "%!(BADWIDTH)1 %!(BADPREC)2"),
        ('"%[0]d %[x]d", 1', "%!d(BADINDEX) %!d(BADINDEX)"),
        ('"%%", 1, "b"', '%%!(EXTRA int=1, string="b")'),
    ],
)
def test_format(arguments, expected):
    assert value(f"format({arguments})") == expected
    assert value(f"func() {{ return format({arguments}) }}()") == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ('[int(" 1"), int("1_0"), int("১"), int("9223372036854775808"), int("+07")]', "[" + "<undefined>, " * 4 + "7]"),
        ('[float("1_0"), float("1e999"), float("-inf"), float(".5e1")]', "[<undefined>, <undefined>, -Inf, 5]"),
        ('[text.index("añb", "b"), text.last_index_any("añb", "ñ"), text.substr("añb", 1, 3)]', '[3, 1, "ñ"]'),
        ('[text.to_lower("ΟΔΟΣ"), text.to_upper("ß"), text.title("it\'s a_b")]', '["οδοσ", "ß", "It\'S A_b"]'),
        ('[text.split_n("abc", "", 2), text.split_n("a,b", ",", 0), text.split("", ",")]', '[["a", "bc"], [], [""]]'),
        (
            '[text.pad_left("7", 4, "ab"), text.pad_right("7", 4, "ab"), text.pad_left("77", 1)]',
            '["bab7", "7aba", "77"]',
        ),
        ('text.atoi("1x")', 'error: "strconv.Atoi: parsing \\"1x\\": invalid syntax"'),
        ('text.parse_int("128", 10, 8).value', 'strconv.ParseInt: parsing "128": value out of range'),
        ('[text.parse_int("0b1_0", 0, 64), text.parse_int("017", 0, 64), text.format_int(-35, 36)]', '[2, 15, "-z"]'),
        ('[text.format_float(0.1, "g", -1, 32), text.format_float(-1e21, "e", -1, 64)]', '["0.1", "-1e+21"]'),
        ("[text.unquote(`'é'`), is_error(text.unquote(`'ab'`)), is_error(text.unquote(`x`))]", '["é", true, true]'),
        ('text.re_replace("a*", "baaac", "-")', "-b-c-"),
        ('text.re_replace(`(?P<n>\\d)`, "a1", "${n}x $1x $$")', "a1x  $"),
        ('text.re_find("(x)?b", "ñb")', '[[{text: "b", begin: 2, end: 3}]]'),
        (
            '[text.re_split("", "abc"), text.re_split(",", "a,b,", 2), text.re_split(",", "a,")]',
            '[["a", "b", "c"], ["a", "b,"], ["a", ""]]',
        ),
        (
            '[text.re_match("a$", "a\\n"), text.re_match("(?m)a$", "a\\n"), text.re_match(`\\w`, "é")]',
            "[false, true, false]",
        ),
        ('[text.re_match(`^\\pL[\\p{Greek}\\d-]+\\z`, "éλ-1"), text.re_match(`(?i)É\\Q.\\E`, "é.")]', "[true, true]"),
        (
            '[text.re_match(`[^\\W_]`, "_"), text.re_match(`[]a]{2}`, "a]"), text.re_match(`a{,2}`, "a")]',
            "[false, true, false]",
        ),
        ('text.re_find("(?U)a+", "aaa")[0][0].text', "a"),
        ('text.re_compile("(a").value', "error parsing regexp: missing closing ): `(a`"),
        (
            '[text.re_match(`(a)\\1`, ""), text.re_match("(?=a)", ""), text.re_match("a**", "")][1].value',
            "error parsing regexp: invalid or unsupported Perl syntax: `(?=`",
        ),
        (
            "[math.pow(-8, 0.5), math.pow(0, -1), math.pow(-10, 309), math.exp(1000), math.ceil(-0.5)]",
            "[NaN, +Inf, -Inf, +Inf, -0]",
        ),
        (
            "[math.max(1, math.nan()), math.mod(1, 0), math.gamma(-1), math.floor(1e300) == 1e300]",
            "[NaN, NaN, NaN, true]",
        ),
        ("json.encode([1e21, 1e-7, 2.0, 'a', `<\"é>`, undefined])", '[1e+21,1e-7,2,97,"<\\"é>",null]'),
        ("json.encode([math.nan()]).value", "unsupported float value"),
        (
            "enum.map(json.decode(`[1, 1.0, 9223372036854775808]`), func(_, n) { return type_name(n) })",
            '["int", "float", "float"]',
        ),
        (
            "[json.decode(`[1,`).value, json.decode(`NaN`).value]",
            '["unexpected end of JSON input", "invalid character \'N\' looking for beginning of value"]',
        ),
        ('json.decode(`"\\ud83d\\ude00\\ud83d"`)', "😀\ufffd"),
        (
            '[base64.decode("aGk").value, base64.decode("a!==").value, hex.decode("6").value]',
            '["illegal base64 data at input byte 0", "illegal base64 data at input byte 1", '
            '"encoding/hex: odd length hex string"]',
        ),
        (
            "[enum.any([0], enum.value), enum.any([0, 1], enum.value), enum.map(`ab`, enum.key), enum.at([1], `0`)]",
            "[false, true, <undefined>, <undefined>]",
        ),
        (
            "[times.duration_string(0), times.duration_string(1500), times.duration_string(-3600500000000)]",
            '["0s", "1.5µs", "-1h0m0.5s"]',
        ),
        (
            '[times.parse_duration("-1.5h2ms"), times.parse_duration("3").value]',
            '[-5400002000000, "time: missing unit in duration \\"3\\""]',
        ),
        ('times.date(12000, 14, 0, 0, 0, 0, 5, "UTC")', "12001-01-31 00:00:00.000000005 +0000 UTC"),
        ('times.is_zero(times.date(1, 1, 1, 0, 0, 0, 0, "UTC"))', "true"),
        ('times.parse(times.format_rfc3339, "2020-02-29T23:59:58.25+05:30")', "2020-02-29 23:59:58.25 +0530 +0530"),
        ('times.parse("Jan _2 06 3:04PM", "feb  3 69 12:30AM")', "1969-02-03 00:30:00 +0000 UTC"),
        ('times.parse("2006-01-02", "2021-02-29").value', 'parsing time "2021-02-29": day out of range'),
        (
            'times.time_format(times.to_utc(time(0)), "Monday January _2 002 03 .000 Z07 -07:00:00 Month")',
            "Thursday January  1 001 12 .000 Z +00:00:00 Month",
        ),
        ('os.exec("no-such-program").run().value', 'exec: "no-such-program": executable file not found in $PATH'),
        ('os.exec("echo", "$HOME; *").output()', "$HOME; *\n"),
    ],
)
def test_value(expression, expected):
    assert value(expression) == expected


@pytest.mark.skipif(not hasattr(time, "tzset"), reason="cannot set the zone")
def test_local_times_follow_the_zones_daylight_saving(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "EST5EDT,M3.2.0,M11.1.0")
        time.tzset()
        shown = value("times.add_date(times.date(2024, 1, 1, 12, 0, 0, 0), 0, 6, 0)")
    time.tzset()
    assert shown == "2024-07-01 12:00:00 -0400 EDT"


def test_a_file_can_be_written_read_and_closed():
    source = """
        f := os.create("data"); f.write_string("abc"); f.close()
        g := os.open("data"); buffer := bytes(8)
        print(g.read(buffer), " ", g.read(buffer), " ", f.close(), " ", is_error(g.write("x")))
    """
    assert output("tengo", IMPORTS + source) == '3 error: "EOF" error: "close data: file already closed" true'


HARMLESS = [
    b
    for t in library.all_topics()
    for b in t.builtins
    if not b.effect and not t.prefix[:1].isupper() and b.name != "sleep"
]
ODD_VALUES = [
    "undefined",
    "-1",
    "9223372036854775807",
    "0.0 / 0",
    "1e308",
    '""',
    '"\\xff%("',
    "'a'",
    "[[]]",
    "{}",
    "len",
    "time(-9223372036854775807)",
]


@pytest.mark.parametrize("builtin", HARMLESS, ids=lambda builtin: builtin.full_name)
def test_wrong_arguments_give_a_result_or_a_tengo_error(builtin):
    engine = workspace("tengo").engine
    engine.execute(Source(IMPORTS))
    function, values = engine.execute(Source(builtin.full_name)), engine.execute(Source(f"[{', '.join(ODD_VALUES)}]"))
    size = max(len(builtin.parameters), 2)
    calls = [(), *((a,) for a in values), *itertools.product(values, repeat=2)]
    calls += [(a, *[b] * (count - 1)) for a in values for b in values for count in range(3, size + 1)]
    messages = []
    for arguments in calls:
        try:
            engine.guarded(lambda arguments=arguments: engine.to_text(function(*arguments)), Source(""))
        except QuintetError as error:
            messages.append(error.message)
        except ProgramExit:
            continue
    assert not [message for message in messages if "internal error" in message]
