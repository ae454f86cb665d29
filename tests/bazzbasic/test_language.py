"""Programs, with what they print or how they fail."""

import pytest

from quintet import QuintetError

from support import failure, output

DOUBLE = "DEF FN twice$(n$)\n  RETURN n$ * 2\nEND DEF\n"


def run(source, **options):
    return output("bazzbasic", source, **options)


@pytest.mark.parametrize(
    ("expression", "printed"),
    [
        ("2 + 3 * 4 - -1", "15"),
        ("7 / 2", "3.5"),
        ("7 / 0", "0"),
        ("-7 % 3", "-1"),
        ("7 % 0", "NaN"),
        ("0.1 + 0.2", "0.30000000000000004"),
        ("1 / 100000", "1E-05"),
        ("POW(10, 16)", "10000000000000000"),
        ("POW(10, 17) * 1.5", "1.5E+17"),
        ("POW(10, 999)", "Infinity"),
        ('1 + 2 + "a" + 1 + 2', "3a12"),
        ('"6" * "7"', "42"),
        ('"x" - 1', "-1"),
        ('"Tuba" = "tUBA"', "1"),
        ('"ß" = "ss"', "0"),
        ('"10" < "9"', "1"),
        ('"10" < 9', "0"),
        ('"1.0" = 1', "1"),
        ('"" = 0', "0"),
        ('"a" > 5', "1"),
        ('NOT "0"', "0"),
        ('NOT ""', "1"),
        ("NOT 1 = 2", "0"),
        ("2 AND 4", "1"),
        ("1 OR 0 AND 0", "1"),
        ("3 > 2 > 1", "0"),
        ("1 == 1 != 0", "1"),
        (r'"a""b\"c\td\q"', 'a"b"c\td\\q'),
        ('LEN("🎺"); ASC("🎺"); INVERT("a🎺")', "255356🎺a"),
        ('LEFT("🎺", 1)', "\ufffd"),
        ("1, 2; 3 4", "1\t234"),
    ],
)
def test_expression(expression, printed):
    assert run(f"PRINT {expression}") == printed + "\n"


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ('let A$, b$ = 2 : a$ += "x" : B$ *= 3 : Print a$; b$ REM no', "x6\n"),
        ("LET n$ = 1 : n$ /= 0 : PRINT n$", "Infinity\n"),
        ('LET s$ = "a" +\n  \' why\n  "b"\nPRINT s$, MAX(\n1,\n2\n),\n3', "ab\t2\t3\n"),
        ("PRINT 1, ' why\n\n2", "1\t2\n"),
        ('PRINT "a",\nPRINT "b";', "a\t\nb"),
        ("IF 0 THEN PRINT 1 : PRINT 2 ELSE PRINT 3 : PRINT 4", "3\n4\n"),
        ("IF 1 THEN IF 0 THEN PRINT 1 ELSE PRINT 2", "2\n"),
        ("IF 0 THEN\nPRINT 1\nELSEIF 1 THEN\nPRINT 2\nELSE\nPRINT 3\nENDIF\nEND IF", "2\n"),
        ("FOR i$ = 1 TO 10 STEP 4 : NEXT : PRINT i$", "9\n"),
        ("FOR i$ = 5 TO 1 : PRINT 0 : NEXT : FOR j$ = 3 TO 9 STEP 0 : PRINT 0 : NEXT : PRINT i$; j$", "53\n"),
        ("FOR i$ = 1 TO 9 : PRINT i$; : i$ += 2 : NEXT j$", "147"),
        ("LET n$ = 3 : FOR i$ = 1 TO n$ : n$ = 9 : PRINT i$; : NEXT", "123"),
        ('FOR x$ = 1 TO 0 STEP -0.25 : PRINT x$; " "; : NEXT', "1 0.75 0.5 0.25 0 "),
        ('FOR i$ = "1" TO "2.5" : PRINT i$ + 1; : NEXT', "23"),
        ("DEF FN loud$()\nPRINT 1;\nEND DEF\nPRINT 0 AND FN loud$()", "10\n"),
        ("DEF FN f$(a$, b$)\nRETURN a$ + b$\nEND DEF\nPRINT FN f$(1); FN f$(1, 2, 3)", "13\n"),
        ("DEF FN f$(n$)\nn$ = 5 : END\nEND DEF\nLET n$ = 1\nPRINT FN f$(n$); n$", "01\n"),
        ("DEF FN f$()\nLET MADE# = 4\nEND DEF\nFN f$()\nPRINT MADE#", "4\n"),
        (DOUBLE + 'PRINT FN twice$(1);\nDEF FN twice$(s$)\nRETURN s$ + s$\nEND DEF\nPRINT FN twice$("a")', "2aa\n"),
        ('LET PI# = 3 : PRINT PI#; " "; PI', "3.141592653589793 3.14159265358979\n"),
        ("DEF FN f$()\nRETURN ISSET(a$) + ISSET(PI#)\nEND DEF\nLET a$\nPRINT FN f$()", "1\n"),
    ],
)
def test_statement(source, printed):
    assert run(source) == printed


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ('a$(1, 2) = 5 : PRINT a$("1,2"); a$("1", 2.0); HASKEY(a$("01,2"))', "550"),
        ('a$("Key") = 1 : a$("KEY") += 1 : PRINT ARRKEY(a$(), 0); a$("key"); a$()', "Key21"),
        ('LET k$ = "x,1" : a$(k$, 2) = 7 : PRINT a$("X", 1, 2)', "7"),
        ("a$(0) = 1 : DIM a$ : LET a$ = 2 : PRINT a$(0); a$", "12"),
        ('a$ = "# note\\nw = 8\\nt=a=b" : PRINT a$("w"); a$("t")', "8a=b"),
        ('a$ = "w=8\\nno" : PRINT LEN(a$())', "0"),
        ("a$(0) = 1 : a$(1) = 2 : a$(5) = 3 : a$(2) = 4 : PRINT a$(5); a$(2); a$()", "344"),
        ('a$(9) = 1 : PRINT SPLIT(a$, "x,,y", ","); LEN(a$()); a$(1); SPLIT(a$, "xy", "")', "331"),
        ('a$("p") = 1 : a$("q") = 2 : PRINT ARRKEY(a$, 0); : DELKEY a$("p") : a$("r") = 3 : PRINT ARRKEY(a$, 0)', "pq"),
        ("DEF FN f$()\na$(7) = 4\nRETURN 7\nEND DEF\nPRINT a$(FN f$())", "4"),
        ("DEF FN f$()\na$(0) = 3\nEND DEF\nFN f$()\nPRINT a$(0)", "3"),
        ("DEF FN f$(n$)\nDIM a$\na$(n$) = 1\nRETURN a$()\nEND DEF\nPRINT FN f$(0); FN f$(4); a$()", "110"),
        ("DEF FN f$()\nDIM made$\nmade$(0) = 6\nEND DEF\nFN f$()\nPRINT made$(0)", "6"),
    ],
)
def test_array(source, printed):
    assert run("DIM a$\n" + source) == printed + "\n"


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("FOR i$ = 1 TO 3\nFOR j$ = 1 TO 3\nIF j$ = 2 THEN [On]\nPRINT i$; j$;\nNEXT\n[on]\nNEXT", "112131"),
        ("WHILE 1\nWHILE 1\nGOTO [out]\nWEND\nWEND\n[out]\nPRINT 1;", "1"),
        ("GOTO [in]\nIF 0 THEN\n[in]\nPRINT 1;\nELSE\nPRINT 2;\nEND IF\nPRINT 3;", "13"),
        ("LET n$ = 0\nGOTO [in]\nWHILE n$ < 2\nPRINT 0;\n[in]\nn$ += 1\nWEND", "0"),
        ("FOR i$ = 1 TO 2\nGOTO [away]\n[back]\nNEXT\nEND\n[away]\nPRINT i$;\nGOTO [back]", "12"),
        ('FOR i$ = 1 TO 2\nLET to$ = "s" + i$\nGOSUB to$\nNEXT\nEND\n[s1]\nPRINT 1;\n[s2]\nPRINT 2;\nRETURN', "122"),
        ("GOTO [a]\n[a]\nPRINT 1;\n[a]\nPRINT 2;", "2"),
        ("GOSUB [s]\nPRINT 9;\nEND\n[s]\nFOR i$ = 1 TO 5\nIF i$ = 2 THEN RETURN\nPRINT i$;\nNEXT", "19"),
        ("DEF FN f$(n$)\n[l]\nn$ += 1\nIF n$ < 5 THEN GOTO [l]\nRETURN n$\nEND DEF\n[l]\nPRINT FN f$(0);", "5"),
        (
            "LET n$ = 3\nGOSUB [s]\nEND\n[s]\n"
            "FOR i$ = 1 TO n$\nPRINT i$;\nIF n$ = 3 THEN n$ = 1 : GOSUB [s]\nNEXT\nRETURN",
            "1123",
        ),
    ],
)
def test_jump(source, printed):
    assert run(source) == printed


@pytest.mark.parametrize(
    ("template", "printed"),
    [
        ("{{- N$ -}}/{{-TOP#-}}/{{-EULER#-}}", "1/x/2.718281828459045"),
        ("{{-t$(n$, 02.0)-}}{{-t$(TOP#)-}}{{-t$(Two Words)-}}{{-t$(-1.5)-}}", "abcd"),
        ("{{-mark$-}} {n$} -}}", "{{-n$-}} {n$} -}}"),
    ],
)
@pytest.mark.parametrize("joint", ["", ' + ""'], ids=["constant", "computed"])
def test_template(template, printed, joint):
    setup = """LET n$ = 1, TOP# = "x", mark$ = "{{-n$-}}" : DIM t$
        t$(1, 2) = "a" : t$("x") = "b" : t$("two words") = "c" : t$(-1.5) = "d"\n"""
    call = f'FSTRING("{template}"{joint})'
    assert run(f"{setup}PRINT {call}") == printed + "\n"
    assert run(f"DEF FN f$()\nRETURN {call}\nEND DEF\n{setup}PRINT FN f$()") == printed + "\n"


@pytest.mark.parametrize(
    ("placeholder", "message", "hint"),
    [
        ("{{-nam$-}}", "undefined variable nam$", "did you mean 'name$'?"),
        ("{{-name-}}", "a name ends in $ or #", "write {{-name$-}}"),
        ("{{-name$}}", "no closing -}}", "write {{-name$-}}"),
        ("{{--}}", "is empty", "write {{-name$-}}"),
        ("{{-t$(1-}}", "malformed array access", "write {{-t$(1)-}}"),
        ("{{-t$(t$(0))-}}", "malformed array access", "into a variable first"),
        ("{{-LEN(name$)-}}", "is not a variable", "into a variable first"),
        ("{{-t$(3)-}}", "t$(3) is not initialized", "HASKEY"),
        ('{{-t$(""k"")-}}', "is not initialized", "no quotes"),
        ("{{-u$(0)-}}", "array u$ is not declared", "DIM u$"),
    ],
)
@pytest.mark.parametrize("joint", ["", ' + ""'], ids=["constant", "computed"])
def test_a_bad_placeholder_names_its_line(placeholder, message, hint, joint):
    error = failure("bazzbasic", f'LET name$ = 1 : DIM t$\n\nPRINT FSTRING("Hi {placeholder}"{joint})')
    assert (message in error.message, hint in error.hint, error.location.line) == (True, True, 3), error.hint


@pytest.mark.parametrize(
    ("source", "message", "hint"),
    [
        ("x$ = 1", "1:1: undefined variable x$", "LET x$"),
        ("LET total$ = 1\nPRINT totl$", "2:7: undefined variable totl$", "'total$'"),
        ("LET g$ = 1\nDEF FN f$()\nRETURN g$\nEND DEF\nPRINT FN f$()", "3:8: undefined variable g$", "its own"),
        ("LET A# = 1\nLET A# = 2", "2:5: cannot redefine constant A#", "$"),
        ("LET A# = 1\nA# += 2", "2:1: cannot change constant A#", "LET"),
        ("LET A#", "1:5: constant A# needs a value", "LET A# ="),
        ("a$(0) = 1", "1:1: array a$ is not declared", "DIM a$"),
        ('LET n$ = SPLIT(a$, "x", ",")', "1:16: array a$ is not declared", "DIM a$"),
        ("DIM a$ : a$(0) = 1\nPRINT a$(a$() + 2)", "2:7: array element a$(3) is not initialized", "HASKEY"),
        ('DIM a$\nPRINT a$("Key", 2)', '2:7: array element a$("Key", 2) is not initialized', "HASKEY"),
        ("DIM a$ : DELARRAY a$\na$(1) = 1", "2:1: array a$ is not declared", "DIM"),
        ('PRINT LEFT$("ab", 1)', "1:7: array LEFT$ is not declared", "write LEFT("),
        (DOUBLE + "PRINT twice$(1)", "4:7: array twice$ is not declared", "FN twice$("),
        ("PRINT FN twice$(1)\n" + DOUBLE, "1:10: function twice$ is not defined", "before the first call"),
        ("[start]\nGOTO [strat]", "2:6: label [strat] not found", "[start]"),
        ("[a]\nDEF FN f$()\nGOTO [a]\nEND DEF\nFN f$()", "3:6: label [a] not found in f$", "leave a function"),
        ("RETURN", "1:1: RETURN without GOSUB", None),
        ("GOTO [in]\nFOR i$ = 1 TO 2\n[in]\nNEXT", "4:1: NEXT without FOR", None),
        ("WEND", "1:1: WEND without WHILE", None),
        ("WHILE 1\nIF 1 THEN\nWEND", "3:1: expected END IF to close the IF of line 2", None),
        ("PRNT 1", "1:1: 'PRNT' is not a keyword", "'PRINT'"),
        ("GOTO done", "1:6: 'done' is not a keyword", "[done]"),
        ("PRINT 2 ^ 3", "1:9: unexpected character '^'", "POW"),
        ("IF 4 MOD 2 THEN END", "1:6: expected THEN", "a % b"),
        ("10 PRINT 1", "1:1: lines have no numbers", "[labels]"),
        ("PRINT MID(1)", "1:7: MID takes 2 or 3 arguments, not 1", "MID(text$, start, [count])"),
        ("1 + 1\nPRINT 2", "1:1: this value is not used", "PRINT"),
        ("PSET (1, 2, 3)", "1:6: a point has 2 coordinates, not 3", "PSET (x, y), [color]"),
        ("LINE (0, 0)-(1, 1), 2, 3", "1:24: expected B or BF", "LINE (x1, y1)-(x2, y2)"),
        ("WHILE 1 : EXIT FOR : WEND", "1:11: EXIT FOR is not inside a FOR loop", ""),
    ],
)
def test_error(source, message, hint):
    error = failure("bazzbasic", source)
    assert message in str(error)
    assert hint in error.hint if hint else error.hint is None


def test_a_file_must_use_the_value_of_fstring():
    with pytest.raises(QuintetError, match="cannot stand as a statement"):
        run('FSTRING("a")')


def test_an_error_lists_the_calls_that_led_to_it():
    source = "DEF FN In$()\nRETURN CHR(-1)\nEND DEF\nDEF FN Out$()\nRETURN FN in$()\nEND DEF\nPRINT FN out$()"
    stack = failure("bazzbasic", source).stack
    assert [(frame.function, frame.location.line) for frame in stack] == [("In$", 2), ("Out$", 5), (None, 7)]


def test_input_splits_words_and_line_input_does_not():
    source = 'DIM t$ : INPUT "Who? ", a$, t$(0), c$ : LINE INPUT all$ : INPUT n$ : PRINT a$; t$(0); c$; all$; n$ + 1'
    assert run(source, stdin="Ann,  Bo\n x, y\n4\n") == "Who? ? AnnBo x, y41\n"


def test_a_program_cannot_ask_for_input_for_ever():
    assert "the input has ended" in failure("bazzbasic", "WHILE 1 : INPUT a$ : WEND").message
    assert "the input has ended" in failure("bazzbasic", "WHILE WAITKEY() <> KEY_ESC# : WEND").message


def test_include_inserts_a_file_whose_errors_keep_their_place(tmp_path):
    (tmp_path / "game" / "lib").mkdir(parents=True)
    (tmp_path / "game" / "lib" / "a.bas").write_text(DOUBLE + 'INCLUDE "lib/b.bas"', "utf-16")
    (tmp_path / "game" / "lib" / "b.bas").write_text("GOTO [over]\n[sub]\nPRINT n$\nRETURN\n[over]")
    main = tmp_path / "game" / "main.bas"
    assert run('INCLUDE "lib\\a.bas"\nLET n$ = FN twice$(4)\nGOSUB [sub]', path=main) == "8\n"
    with pytest.raises(QuintetError, match=r"b\.bas:3:7: undefined variable n\$"):
        run('INCLUDE "lib/a.bas"\nGOSUB [sub]', path=main)


def test_a_missing_or_circular_include_is_an_error(tmp_path):
    (tmp_path / "loop.bas").write_text('PRINT 1\nINCLUDE "loop.bas"')
    assert "loop.bas:2:9: 'loop.bas' includes itself" in str(failure("bazzbasic", 'INCLUDE "loop.bas"'))
    assert "1:9: cannot read 'none.bas'" in str(failure("bazzbasic", 'INCLUDE "none.bas"'))


@pytest.mark.parametrize(
    ("source", "printed"),
    [
        ("DEF FN d$(n$)\nIF n$ THEN RETURN 1 + FN d$(n$ - 1)\nEND DEF\nPRINT FN d$(5000)", "5000"),
        ("LET a$ = RND(1) + 1\nPRINT " + " + ".join(["a$"] * 5000), "5000"),
        (
            "LET a$ = RND(1) + 999\nIF a$ = 0 THEN\n"
            + "".join(f"ELSEIF a$ = {n} THEN\nLET b$ = {n}\n" for n in range(1000))
            + 'PRINT FSTRING("{{-a$-}}" + "") + b$\nEND IF',
            "999999",
        ),
        (
            "".join(f"FOR i{n}$ = 1 TO 2\n" for n in range(50)) + "GOTO [out]\n" + "NEXT\n" * 50 + "[out]\nPRINT i49$",
            "1",
        ),
    ],
    ids=["recursion", "terms", "branches", "blocks"],
)
def test_a_large_program_runs(source, printed):
    assert run(source) == printed + "\n"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ("DEF FN f$()\nRETURN FN f$()\nEND DEF\nPRINT FN f$()", "stack overflow"),
        ("[again]\nGOSUB [again]", "stack overflow"),
        ("PRINT " + "(" * 100_000, "nested too deeply"),
        ('DIM a$ : ASARRAY a$, REPEAT("[", 100000)', "nested too deeply"),
        ('PRINT REPEAT("ab", POW(10, 12))', "too large"),
        ("PRINT SRAND(POW(10, 12))", "too large"),
        ("SLEEP POW(10, 99)", "cannot wait"),
    ],
    ids=["recursion", "gosub", "brackets", "json", "repeat", "srand", "sleep"],
)
def test_a_runaway_program_gets_an_error(source, message):
    assert message in failure("bazzbasic", source).message
