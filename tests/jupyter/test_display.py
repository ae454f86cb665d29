import io
from base64 import b64decode

import pytest

from support.notebook import Page

MARKUP = "<b>$1 & $2</b>"


def test_a_value_is_plain_text_and_coloured_html(notebook):
    cell = notebook.run(f'[1, "{MARKUP}"]')
    page = Page(cell.result("text/html"))
    assert cell.result() == page.text == f'[1, "{MARKUP}"]'
    assert page.tags == {"pre", "span"}
    assert "color: #" in cell.result("text/html")


def test_a_theme_chooses_the_colours(notebook):
    themes = notebook.home / "xdg_config_home/quintet/themes"
    themes.mkdir(parents=True)
    (themes / "mine.toml").write_text('number = "bold #123456"\nstring = "default"')
    html = notebook.run(':theme mine\n[1, "a"]\n:theme terminal').result("text/html")
    assert "color: #123456" in html and html.count("<span") == 1


def test_help_is_coloured(notebook):
    cell = notebook.run("?len")
    assert cell.shown()[0].startswith("len(")
    assert "color: #" in cell.shown("text/html")[0]


@pytest.mark.parametrize(
    "code",
    [
        '[{name: "tea", price: 3}, {name: "cake", price: 4}]',
        ":lang tcl\nlist [dict create name tea price 3] [dict create name cake price 4]",
        ":lang tcl\nset menu {{name tea price 3} {name cake price 4}}",
        ':lang bhasa\n[{"name": "tea", "price": 3}, {"name": "cake", "price": 4}]',
        ":lang pascal\n[record name := 'tea'; price := 3 end, record name := 'cake'; price := 4 end]",
    ],
)
def test_a_list_of_records_is_a_table(notebook, code):
    rows = Page(notebook.run(code).result("text/html")).rows
    assert rows == [["#", "name", "price"], ["0", "tea", "3"], ["1", "cake", "4"]]


@pytest.mark.parametrize(
    "code",
    [
        "[]",
        "[{}]",
        "[[1], [2]]",
        "[{a: 1}, 2]",
        "[{huge: range(0, 200000)}]",
        "x := {a: {b: 1}}; x",
        ':lang tcl\nset x "unmatched \\{"',
        ":lang tcl\nset x {some plain words}",
        ":lang tcl\nset x {}; list $x",
    ],
)
def test_other_values_are_no_table(notebook, code):
    assert "table" not in Page(notebook.run(code).result("text/html")).tags


def test_text_in_a_table_stays_text(notebook):
    html = notebook.run(f'[{{"{MARKUP}": "<script>\\x1b[31m"}}]').result("text/html")
    page = Page(html)
    assert page.rows == [["#", MARKUP], ["0", "<script>\\x1b[31m"]]
    assert not page.tags & {"b", "script"}
    assert html.count("<pre") == 4  # where Jupyter typesets no mathematics


def test_a_long_table_is_abridged(notebook):
    cell = notebook.run("rows := []; for i in range(0, 150) { rows = append(rows, {n: i}) }; rows")
    page = Page(cell.result("text/html"))
    assert len(page.rows) == 101 and page.text.endswith("… 50 more")
    assert len(Page(notebook.run(":table rows").shown("text/html")[0]).rows) == 151


def test_a_record_that_holds_itself(notebook):
    cell = notebook.run("node := {}; node.next = node; [node]")
    assert cell.result() == "[{next: {…}}]"


def test_compare_is_a_table(notebook):
    cell = notebook.run(":compare split")
    rows = Page(cell.shown("text/html")[0]).rows
    assert [row[0] for row in rows] == ["Tengo", "Bhasa", "DWScript", "Tcl", "BazzBasic"]
    assert cell.shown()[0].startswith("Tengo")


def test_the_screen_is_a_png_whenever_a_cell_changes_it(notebook):
    pygame = pytest.importorskip("pygame")
    (encoded,) = notebook.run(":lang basic\nSCREEN 13\nPSET (5, 6), RGB(255, 128, 0)").shown("image/png")
    image = pygame.image.load(io.BytesIO(b64decode(encoded)))
    assert image.get_size() == (320, 200)
    assert tuple(image.get_at((5, 6)))[:3] == (255, 128, 0)
    assert notebook.run("LET unseen$ = 1").shown("image/png") == []
    assert notebook.run(":picture").shown("image/png") == [encoded]
    assert len(notebook.run("PSET (1, 1), 15\n:picture").shown("image/png")) == 1
    failed = notebook.run("PSET (2, 2), 15\nPRINT missing$")
    assert "missing" in failed.error().lower() and len(failed.shown("image/png")) == 1
