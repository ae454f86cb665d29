from quintet.repl.history import HistoryFile


def history(path):
    return HistoryFile(path, lambda text: "tengo")


def test_version_1_opens(tmp_path):
    (tmp_path / "h").write_text('{"version": 1, "language": "tengo", "text": "লেখ\\n\\t1"}\n', "utf-8")
    assert history(tmp_path / "h").entries == ["লেখ\n\t1"]


def test_two_repls_and_damage_cost_no_whole_entry(tmp_path):
    path = tmp_path / "h"
    first, second = history(path), history(path)
    first.store_string("one")
    second.store_string("two \u2028 \udcff")
    with path.open("ab") as file:
        file.write(b'\xff\x00\n[1]\n{"text": 5}\n{"version": 1, "te')
    first.store_string("three")
    assert history(path).entries == ["three", "two \u2028 \udcff", "one"]


def test_where_history_cannot_be_saved_the_repl_says_so_once_and_goes_on(start, tmp_path):
    (tmp_path / "data").write_text("a file where the folder should be")
    terminal = start(columns=200)
    terminal.run("1 + 1")
    terminal.run("2 + 2")
    terminal.see_line("4")
    assert terminal.text.count("history is not being saved") == 1
