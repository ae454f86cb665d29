import pytest

from quintet.repl.config import load_config

from support.terminal import ENTER


def configure(tmp_path, text, **themes):
    folder = tmp_path / "config" / "quintet"
    (folder / "themes").mkdir(parents=True)
    (folder / "config.toml").write_text(text, "utf-8-sig")
    for name, styles in themes.items():
        (folder / "themes" / f"{name}.toml").write_text(styles)


def test_every_setting_takes_effect(start, tmp_path):
    settings = 'theme = "mine"\nlanguage = "bhasa"\nvi_keys = true\ndetect = false'
    configure(tmp_path, settings, mine='base = "light"\nnumber = "bold  #123456 on red"')
    terminal = start(COLORTERM="truecolor")
    terminal.type("x70 + 7")
    terminal.send("\x1b0x")
    terminal.see_cursor_line("bhasa> 70 + 7")
    terminal.send(ENTER)
    terminal.see_line("77")
    assert {terminal.cell(text)[1:3] for text in ("70", "77")} == {("123456", "red")}
    terminal.ready()
    terminal.run('fmt := import("fmt")')
    terminal.see("Bhasa has no ':='")


def test_the_command_line_wins(start, tmp_path):
    configure(tmp_path, 'theme = "dark"\nlanguage = "bhasa"')
    terminal = start("-l", "tengo", "--theme", "light")
    terminal.run(":theme")
    assert {"tengo> :theme", "* light"} <= set(terminal.lines)


@pytest.mark.parametrize(
    ("text", "theme", "words"),
    [
        ("vi_key = true", "", "config.toml: vi_key: unknown setting"),
        ('detect = "no"', "", "config.toml: detect: expected true or false"),
        ('language = "cobol"', "", "config.toml: language: unknown language 'cobol'"),
        ("theme = dark", "", "config.toml: Invalid value (at line 1"),
        ('theme = "mine"', 'strng = "red"', "mine.toml: strng: unknown role"),
        ('theme = "mine"', 'string = "reddish"', "mine.toml: string: not a style"),
        ('theme = "mine"', 'base = "plaid"', "mine.toml: base: unknown theme"),
    ],
)
def test_a_mistake_names_the_file_and_the_key(tmp_path, text, theme, words):
    configure(tmp_path, text, mine=theme)
    (problem,) = load_config().problems
    assert words in problem.message


def test_the_repl_starts_with_the_settings_that_are_right(start, tmp_path):
    configure(tmp_path, 'theme = 5\nlanguage = "bhasa"')
    terminal = start(columns=200)
    terminal.see("theme: expected a name in quotes")
    terminal.see_cursor_line("bhasa>")
