"""What the builtins' own examples leave out."""

import json
import os
import time

import pytest
from hypothesis import given
from hypothesis import strategies as st

from quintet import QuintetError, Session
from quintet.builtins.bazzbasic.library import BUILTINS
from quintet.builtins.bazzbasic.system import format_time
from quintet.interpreter.frame.source import Source

from support import failure, output, shown, workspace


def run(source, **options):
    return output("bazzbasic", source, **options)


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ('MID("abc", 0, 2) + MID("abc", 9) + MID("abc", 2)', "bc"),
        ('LEFT("abc", 9) + RIGHT("abc", 0) + LEFT("abc", -1)', "abc"),
        ('INSTR("abc", "B") + INSTR(9, "abc", "c")', 0),
        ('INSTR(1234, 3) + INSTR("abc", "B", 0)', 5),
        ('VAL(" 1e3 ") + VAL("5-") + VAL("(2)") + VAL("1_0") + VAL("-.5")', 992.5),
        ('STR("007")', "7"),
        ('UCASE("straße")', "STRAßE"),
        ('BASE64DECODE(BASE64ENCODE("🎺")) + BASE64DECODE("Y Q\\n==")', "🎺a"),
        ("ROUND(3.5) + ROUND(-2.5) * 10 + CINT(-2.5) * 100 + CINT(0.49999999999999994)", -316),
        ("STR(SQR(-1)) + LOG(0)", "NaN-Infinity"),
        ("SIN(RAD(30))", pytest.approx(0.5)),
        ("COS(RAD(60)) + TAN(1)", pytest.approx(2.0574077246549)),
        ('KEY_UP# + " " + KEY_F10# + " " + KEY_F12# + " " + KEY_NUMPAD_DOT#', "328 324 390 270"),
        ("DEG(ATAN2(-1, -1))", -135),
        ("DISTANCE(0, 0, 0, 2, 3, 6)", 7),
        ("FASTTRIG 1 : STR(FASTSIN(180)) + FASTCOS(-270) + FASTSIN(-90.5)", "00-1"),
        ("INBETWEEN(RND(0), -0.1, 1) + RND(1)", 1),
    ],
)
def test_value(expression, value):
    assert Session("bazzbasic").run(expression) == value


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ('MID("abc", 1, -1)', "negative"),
        ('REPLACE("abc", "", "x")', "empty string"),
        ('BASE64DECODE("a")', "not valid Base64"),
        ("SRAND(-1)", "negative"),
        ("FASTSIN(1)", "has not been built"),
        ("DISTANCE(1, 2, 3)", "4 or 6"),
        ('DIM a$ : ASARRAY a$, "[1,"', "not valid JSON: expecting value at line 1, column 4"),
        ('DIM a$ : LOADJSON a$, "none.json"', "cannot read 'none.json'"),
        ('FILEWRITE "a", 1 : FILEWRITE "a/b", 1', "cannot write 'a/b'"),
        ('SHELL("sleep 5", 20)', "did not finish within 20 milliseconds"),
    ],
)
def test_error(source, message):
    assert message in failure("bazzbasic", source).message


def test_json_nests_and_reads_back():
    data = {"Name": 'é"🎺', "list": [1, 2.5, {"x": "y"}], "7": -3}
    session = Session("bazzbasic")
    session.define("text", json.dumps(data | {"yes": True, "none": None}))
    assert session.run("DIM a$ : ASARRAY(a$, text$)") == 7
    assert session.run('a$("list,2,X") + a$(7)') == "y-3"
    assert json.loads(session.run("ASJSON(a$)")) == data | {"yes": 1, "none": ""}


def test_a_row_with_its_own_value_loses_nothing_in_json():
    source = "DIM a$ : a$(0, 1) = 2 : a$(0) = 1 : LET b$ = ASARRAY(ASJSON(a$)) : PRINT ASJSON(b$); b$(0, 1)"
    assert run(source) == '{"0,1":2,"0":1}2\n'


def test_files_are_relative_to_the_program(tmp_path):
    source = """DIM a$ : a$("hp") = 8 : a$("at", "x") = "é"
        FILEWRITE "saves\\\\one.txt", a$ : SAVEJSON a$, PRG_ROOT# + "two.json"
        DIM b$ = FILEREAD("saves/one.txt")
        PRINT b$("at", "x"); FILEREAD("none"); FILEEXISTS("saves")"""
    assert run(source, path=tmp_path / "game" / "main.bas") == "é0\n"
    assert (tmp_path / "game" / "saves" / "one.txt").read_text("utf-8") == "hp=8\nat,x=é\n"
    assert (tmp_path / "game" / "two.json").read_text("utf-8") == '{\n  "hp": 8,\n  "at": {\n    "x": "é"\n  }\n}'


def test_a_file_from_notepad_reads_cleanly(tmp_path):
    (tmp_path / "a.txt").write_bytes("ä\r\nb".encode("utf-16"))
    assert run('PRINT FILEREAD("a.txt")') == "ä\nb\n"


@pytest.mark.parametrize("source", ['FILEWRITE "a", 1', 'SHELL("echo 1 > a")', 'INCLUDE "a"', "STARTLISTEN 1"])
def test_the_sandbox_refuses(source):
    with pytest.raises(QuintetError, match="sandbox"):
        Session("bazzbasic", sandbox=True).run(source)
    assert not os.listdir()


def test_time_layouts():
    moment = time.struct_time((2031, 3, 9, 15, 4, 5, 6, 68, 0, "", -5400))
    assert format_time("dddd d MMM yy, h:mm tt 'at' zzz .ff", moment, 0.25) == "Sunday 9 Mar 31, 3:04 PM at -01:30 .25"
    assert format_time("", moment, 0) == "15:04:05"


def test_arguments():
    space = workspace("bazzbasic")
    space.host.arguments += ["first", "second"]
    assert shown(space, "PRINT ARGCOUNT; ARGS(1); ARGS(2); ARGS(-1)") == "2second"


def test_keys_come_from_a_pipe_too():
    assert run("PRINT INKEY; WAITKEY(KEY_ENTER#, KEY_Q#); INKEY", stdin="axy\n") == "65130\n"


def test_a_pipe_gets_no_escape_codes_but_the_screen_is_still_known():
    source = 'CLS : COLOR 11, 1 : LOCATE 2, 3 : PRINT "a\\tb"; : PRINT CURPOS("col"), GETCONSOLE(2, 9, 1)'
    assert run(source) == "a\tb10\t11\n"


ARGUMENTS = [
    "0",
    "-1",
    "2.5",
    "POW(9, 999)",
    "SQR(-1)",
    '""',
    '"x"',
    "CHR(0)",
    "CHR(55296)",
    "a$",
    "a$()",
    "a$(1)",
    "K#",
]
SELF_CONTAINED = sorted(name for name, builtin in BUILTINS.items() if not builtin.effect)


@given(st.data())
def test_any_arguments_give_a_value_or_the_languages_error(data):
    engine = workspace("bazzbasic").engine
    engine.execute(Source("LET K# = 3 : DIM a$ : a$(1) = 1"))
    for name in data.draw(st.lists(st.sampled_from(SELF_CONTAINED), min_size=5, max_size=5)):
        count = data.draw(st.sampled_from([len(BUILTINS[name].parameters)] * 4 + [0, 1, 4]))
        source = f"{name}({', '.join(data.draw(st.sampled_from(ARGUMENTS)) for _ in range(count))})"
        try:
            value = engine.execute(Source(source))
        except QuintetError as error:
            assert "internal error" not in error.message, source
            assert error.location.line == 1
        else:
            assert isinstance(value, int | float | str) == bool(BUILTINS[name].returns), source
