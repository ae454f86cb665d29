import pytest

from support.notebook import without_colours


def at_cursor(notebook, question, marked, **options):
    """`|` marks the cursor."""
    return notebook.ask(question, marked.replace("|", ""), marked.index("|"), **options)


@pytest.mark.parametrize(
    ("marked", "completed"),
    [
        ("1 + long_na| + 2", "1 + long_name + 2"),
        ('"😀" + long_na|', '"😀" + long_name'),
        (":compa|", ":compare"),
        (":compare spl|", ":compare split"),
        (":lang tcl\nstring toup|", ":lang tcl\nstring toupper"),
        ("!ls\n:lang bhasa\n:lang tengo\nlong_na|", "!ls\n:lang bhasa\n:lang tengo\nlong_name"),
    ],
)
def test_completion(notebook, marked, completed):
    notebook.run("long_name := 1")
    reply, code = at_cursor(notebook, "complete", marked), marked.replace("|", "")
    assert code[: reply["cursor_start"]] + reply["matches"][0] + code[reply["cursor_end"] :] == completed


@pytest.mark.parametrize(
    ("marked", "start"),
    [
        ("le|n([1])", "len("),
        ("len([1, |", "len("),
        ('text.split("a b|', "text.split("),
        ("text.spl|it", "text.split("),
        ("len(cou|nt)", "count  variable"),
        ("fo|r", "for  keyword"),
        (":compa|re", ":compare [JOB]"),
        (":time len(|", "len("),
        (":lang tcl\nstring len|gth abc", "string length"),
        (":lang tcl\nlsort -integer |", "lsort"),
        (':lang basic\nPRINT LEFT("ab", |', "LEFT("),
        ("var n: Integer := Length(|'abc');\nPrintLn(n);", "Length("),
    ],
)
def test_help_at_the_cursor(notebook, marked, start):
    notebook.run('text := import("text"); count := 3')
    assert without_colours(at_cursor(notebook, "inspect", marked)["data"]["text/plain"]).startswith(start)
    assert notebook.run(":lang").shown()[0].startswith("* tengo")


def test_detailed_help_is_the_source(notebook):
    notebook.run("double := func(n) { return n * 2 }")
    text = at_cursor(notebook, "inspect", "double|", detail_level=1)["data"]["text/plain"]
    assert without_colours(text) == "double := func(n) { return n * 2 }" != text


@pytest.mark.parametrize("marked", ["|", "unknown|", "1 + |", ":nonsense|", ":lang nonsense\n|"])
def test_no_help(notebook, marked):
    assert at_cursor(notebook, "inspect", marked) == {"status": "ok", "found": False, "data": {}, "metadata": {}}


@pytest.mark.parametrize(
    ("code", "indent"),
    [
        ("", None),
        ("1 + 1", None),
        ("1 + )", None),
        (":help", None),
        ("if true {", "    "),
        ("if true {\n    for {", "        "),
        (":lang basic\nFOR i$ = 1 TO 3", "    "),
        (":lang basic\nFOR i$ = 1 TO 3\nNEXT", None),
    ],
)
def test_is_complete(notebook, code, indent):
    expected = {"status": "complete"} if indent is None else {"status": "incomplete", "indent": indent}
    assert notebook.ask("is_complete", code) == expected
