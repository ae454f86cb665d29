"""Large programs run and absurd ones fail cleanly, in every language and in the real process."""

import re
import signal
import subprocess
import sys

import pytest

from support.terminal import environment, heed_ctrl_c

MEMORY = 2 << 30


def chain(branch, glue):
    return glue.join(branch.replace("N", str(n)) for n in range(1000))


# Each prints 5000, 5000, 999 and 50: deep recursion, a long expression, a long else-if and nested blocks.
LARGE = {
    "tengo": [
        "f := func(n) { return n ? 1 + f(n - 1) : 0 }; println(f(5000))",
        "one := 1; println(one" + " + one" * 4999 + ")",
        "x := 999; " + chain("if x == N { println(N) }", " else "),
        "for i := 0; i < 1; i++ { " * 50 + "println(50)" + " }" * 50,
    ],
    "bhasa": [
        "ধরি f = ফাংশন(n) { যদি (n > 0) { 1 + f(n - 1) } নাহলে { 0 } }; লেখ(f(5000));",
        "ধরি one = 1; লেখ(one" + " + one" * 4999 + ");",
        "ধরি x = 999; " + chain("যদি (x == N) { লেখ(N) }", " নাহলে "),
        "যতক্ষণ (সত্য) { " * 50 + "লেখ(50)" + "; বিরতি }" * 50,
    ],
    "dwscript": [
        "function F(n: Integer): Integer; begin if n > 0 then Result := 1 + F(n - 1); end; PrintLn(F(5000));",
        "var one := 1; PrintLn(one" + " + one" * 4999 + ");",
        "var x := 999; " + chain("if x = N then PrintLn(N)", " else ") + ";",
        "".join(f"for var i{n} := 1 to 1 do begin " for n in range(50)) + "PrintLn(50);" + " end;" * 50,
    ],
    "tcl": [
        "proc f {n} { expr {$n ? 1 + [f [expr {$n - 1}]] : 0} }; puts [f 5000]",
        "set one 1; puts [expr {$one" + " + $one" * 4999 + "}]",
        "set x 999; if " + chain("{$x == N} { puts N }", " elseif "),
        "foreach i 1 { " * 50 + "puts 50" + " }" * 50,
    ],
    "bazzbasic": [
        "DEF FN f$(n$)\nIF n$ = 0 THEN RETURN 0\nRETURN 1 + FN f$(n$ - 1)\nEND DEF\nPRINT FN f$(5000)",
        "LET one$ = 1\nPRINT one$" + " + one$" * 4999,
        "LET x$ = 999\nIF " + chain("x$ = N then\nprint N\n", "ELSEIF ") + "END IF",
        "".join(f"FOR i{n}$ = 1 TO 1\n" for n in range(50)) + "PRINT 50\n" + "NEXT\n" * 50,
    ],
}

# Each entry must fail; the last one shows that the REPL carries on.
ABSURD = {
    "tengo": [
        "f := func() { return 1 + f() }; f()",
        "x := " + "(" * 100_000 + "1" + ")" * 100_000,
        'import("json").decode(import("text").repeat("[", 1000000))',
        'import("text").repeat("ab", 99999999999)',
        "range(0, 99999999999)",
        'format("%9999999999d", 1)',
        's := "ab"; for { s += s }',
        "println(6 * 7)",
    ],
    "bhasa": [
        "ধরি f = ফাংশন() { 1 + f() }; f()",
        "ধরি x = " + "(" * 100_000 + "1" + ")" * 100_000,
        'JSON_পার্স("' + "[" * 100_000 + '")',
        'ধরি s = "ab"; যতক্ষণ (সত্য) { s = s + s }',
        "লেখ(6 * 7)",
    ],
    "dwscript": [
        "function F: Integer; begin Result := 1 + F(); end; F();",
        "var x := " + "(" * 100_000 + "1" + ")" * 100_000 + ";",
        "JSON.Parse(StringOfChar('[', 1000000));",
        "StringOfChar('a', 99999999999);",
        "var a: array of Integer; a.SetLength(99999999999);",
        "var b: array [0..99999999999] of Integer;",
        "BigInteger(7).Power(99999999999);",
        "Format('%9999999999d', [1]);",
        "var s := 'ab'; while True do s += s;",
        "PrintLn(6 * 7);",
    ],
    "tcl": [
        "proc f {} { expr {1 + [f]} }; f",
        "set x " + "[list " * 100_000 + "]" * 100_000,
        "expr {" + "(" * 100_000 + "1" + ")" * 100_000 + "}",
        "string repeat ab 99999999999",
        "lrepeat 99999999999 a",
        "expr {7 ** 99999999999}",
        "expr {1 << 99999999999}",
        "format %9999999999d 1",
        "set s ab; while 1 { append s $s }",
        "puts [expr {6 * 7}]",
    ],
    "bazzbasic": [
        "DEF FN f$()\nRETURN 1 + FN f$()\nEND DEF : PRINT FN f$()",
        "PRINT " + "(" * 100_000 + "1" + ")" * 100_000,
        'DIM a$ : PRINT ASARRAY(a$, REPEAT("[", 1000000))',
        'PRINT REPEAT("ab", 99999999999)',
        "PRINT SRAND(99999999999)",
        "[again] GOSUB [again]",
        'LET s$ = "ab" : WHILE 1 : s$ = s$ + s$ : WEND',
        "PRINT 6 * 7",
    ],
}

# Each prints for ever, inside whatever catches errors in its language.
ENDLESS = {
    "tengo": "for { println(1) }",
    "bhasa": "যতক্ষণ (সত্য) { লেখ(1) }",
    "dwscript": "while True do try while True do PrintLn(1) except end;",
    "tcl": "while 1 { catch { try { while 1 { puts 1 } } on error {} {} } }",
    "bazzbasic": "WHILE 1\nPRINT 1\nWEND",
}


def quintet(tmp_path, *arguments):
    def prepare():
        heed_ctrl_c()
        if sys.platform == "linux":
            import resource

            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))

    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    command = [sys.executable, "-m", "quintet", *arguments]
    return subprocess.Popen(command, encoding="utf-8", env=environment(tmp_path), preexec_fn=prepare, **pipes)


@pytest.mark.parametrize("language", LARGE)
def test_large_programs_run(tmp_path, language):
    assert quintet(tmp_path, "-l", language).communicate("\n".join(LARGE[language])) == ("5000\n5000\n999\n50\n", "")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")
@pytest.mark.parametrize("language", ABSURD)
def test_absurd_entries_get_positioned_errors_and_the_repl_carries_on(tmp_path, language):
    printed, errors = quintet(tmp_path, "-i", "-l", language).communicate("\n".join([":detect off", *ABSURD[language]]))
    assert printed == "42\n"
    assert "internal error" not in errors
    failed = [int(number) for number in re.findall(r"(?m)^<entry (\d+)>:\d+:\d+: ", errors)]
    assert failed == list(range(1, len(ABSURD[language]))), errors[:3000]


@pytest.mark.parametrize("language", ENDLESS)
def test_ctrl_c_ends_a_program_whatever_it_catches(tmp_path, language):
    with quintet(tmp_path, "-l", language, "-c", ENDLESS[language]) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate()[1], process.wait()) == ("", 130)


@pytest.mark.parametrize("language", ENDLESS)
def test_a_closed_pipe_ends_a_program_quietly(tmp_path, language):
    with quintet(tmp_path, "-l", language, "-c", ENDLESS[language]) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == ("", 141)


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("tengo", 'text := import("text"); println(1); text.re_match("^(a|aa)+$", text.repeat("a", 99) + "b")'),
        ("tcl", "puts 1; flush stdout; catch { regexp {^(a|aa)+$} [string repeat a 99]b }"),
    ],
)
def test_ctrl_c_stops_a_runaway_regular_expression(start, language, code):
    terminal = start("-l", language, columns=120)
    terminal.send(code + "\r")
    terminal.see("Ctrl-C stops it")
    terminal.send("\x03")
    terminal.see("Interrupted.")
