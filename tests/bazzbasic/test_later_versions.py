"""What came after BazzBasic 1.4c: EXIT, XML and more constants."""

from pathlib import Path

import pytest

from support import failure, output, shown, workspace
from support.programs import outcomes


def test_exit_leaves_the_innermost_loop_of_its_kind():
    source = """DEF FN Root$(n$)
            FOR r$ = 0 TO n$ : IF r$ * r$ >= n$ THEN EXIT FOR
            NEXT
            RETURN r$
        END DEF
        FOR i$ = 1 TO 5
            WHILE TRUE
                IF i$ = 3 THEN EXIT FOR
                GOSUB [count]
                EXIT WHILE
            WEND
        NEXT
        PRINT i$; FN Root$(49)
        END
        [count]
        FOR j$ = 1 TO 9 : PRINT j$; : IF j$ = i$ THEN EXIT FOR
        NEXT
        RETURN"""
    assert outcomes("bazzbasic", [source]) == {("11237\n", None)}


def test_exit_opens_no_block_at_the_prompt():
    assert workspace("bazzbasic").editor.indentation("WHILE 1\n    EXIT WHILE\n", "") == 1


def test_a_programs_own_constant_comes_before_a_later_versions():
    source = "DEF FN f$()\nRETURN PAD_X#\nEND DEF\nLET PAD_X# = 30 : PRINT FN f$(); PAD_Y#"
    assert output("bazzbasic", source) == "303\n"
    space = workspace("bazzbasic")
    assert shown(space, "AU#") == "149597870700"
    assert list(space.engine.variables()) == []
    shown(space, "LET AU# = 1")
    assert shown(space, "AU#") == "1"


def test_a_constant_may_get_its_value_after_its_let_but_only_once():
    assert output("bazzbasic", "LET A#, b$\nA# = 2\nPRINT A#") == "2\n"
    assert failure("bazzbasic", "LET A#\nA# = 2\nA# = 3").message == "cannot change constant A#"


def test_xml_goes_into_an_array_and_comes_back():
    xml = '<set by="A &amp; B"><song n="1">Intro</song><song>&lt;3</song><x:rest /></set>'
    space = workspace("bazzbasic")
    space.engine.define("xml", xml)
    assert shown(space, "DIM a$, b$ : ASARRAY(a$, xml$)") == "5"
    assert shown(space, 'a$("set,@by") + a$("set,song,0,#text") + a$("set", "song", 1)') == '"A & BIntro<3"'
    assert shown(space, 'SAVEXML a$, "a.xml" : LOADXML b$, "a.xml" : PRINT ASXML(b$)') == xml
    assert Path("a.xml").read_text().splitlines()[2] == '  <song n="1">Intro</song>'


def test_xml_gets_a_root_if_the_array_has_none():
    source = 'DIM a$ : a$(0) = "x" : a$(1) = 2 : PRINT ASXML(a$)'
    assert output("bazzbasic", source) == "<root><item>x</item><item>2</item></root>\n"


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ('ASARRAY a$, "<p><br></p>"', "the text is not valid XML: mismatched tag"),
        ('a$("top score") = 1 : ASXML(a$)', "the key 'top score' is not a valid XML name"),
        ('a$("k") = CHR(1) : ASXML(a$)', "XML cannot hold the control character"),
    ],
)
def test_bad_xml(statement, message):
    assert message in failure("bazzbasic", f"DIM a$ : {statement}").message
