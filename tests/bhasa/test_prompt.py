"""Typing Bhasa, on any keyboard."""

from pathlib import Path

import pytest

from quintet.builtins.bhasa.library import BUILTINS
from quintet.builtins.bhasa.names import fold
from quintet.interpreter.bhasa.words import WORDS

from support import completions, shown, workspace
from support.terminal import ENTER, LEFT, RIGHT, TAB

SPELLINGS = [(spelling, word) for word, entry in WORDS.items() for spelling in entry[:2]]
SPELLINGS += [(alias, word) for word, builtin in BUILTINS.items() for alias in builtin.aliases]


def test_every_spelling_gives_exactly_its_word():
    space = workspace("bhasa")
    assert [(typed, word) for typed, word in SPELLINGS if [*map(fold, completions(space, typed))] != [word]] == []


def test_the_manual_has_every_keyword_with_its_spellings():
    page = fold((Path(__file__).parents[2] / "docs" / "bhasa.md").read_text("utf-8"))
    assert [
        word for word, entry in WORDS.items() if f"| {word} | `{entry.latin}` | `{entry.english}` |" not in page
    ] == []


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("দৈ", ["দৈর্ঘ্য"]),
        ("লেখ(বিভ", ["বিভক্ত"]),
        ("x=প্রতি", ["প্রতিস্থাপন"]),
        ("dhari", ["ধরি"]),
        ("sorboni", ["সর্বনিম্ন"]),
        ("chhatro", ["ছাত্র"]),
        ("ছাত্র.", ["ঠিকানা", "নাম"]),
        ("ছাত্র.thik", ["ঠিকানা"]),
        ('ছাত্র.ঠিকানা["শ', ['শহর"]']),
        ('"lekh', []),
    ],
)
def test_completion(before, expected):
    space = workspace("bhasa")
    shown(space, "ধরি ছাত্র = স্ট্রাক্ট {নাম: 'ক', ঠিকানা: {'শহর': 'ঢাকা'}}")
    assert completions(space, before) == expected


@pytest.mark.parametrize(
    "text", ["ধরি f = ফাংশন(a) {", "যদি (x)", "লেখ('a", "১ +", "শ্রেণী ক {\n স্থির", "ধরি p = বিন্দু{", "স্ট্রাক্ট {a:"]
)
def test_unfinished(text):
    assert workspace("bhasa").editor.is_unfinished(text)


def test_definitions_persist_and_may_be_replaced():
    space = workspace("bhasa")
    shown(space, "ধরি হার = ২; ধরি f = ফাংশন(x) { x * হার }; ধরি T = স্ট্রাক্ট {a: পাঠ্য}")
    shown(space, "ধরি হার = ০.৫; ধরি U = স্ট্রাক্ট {t: T}")
    assert shown(space, "যদি (সত্য) { [f(৩), U{t: T{a: 'x'}}, সত্য, {}.k] }") == '[1.5, {t: {a: "x"}}, সত্য, null]'


def test_latin_and_english_become_bengali_at_the_prompt(start):
    terminal = start("-l", "bhasa")
    for keys, line in (("let", "ধরি"), (" n = len", "ধরি n = দৈর্ঘ্য"), ("('ab'); lekh", "ধরি n = দৈর্ঘ্য('ab'); লেখ")):
        terminal.send(keys + TAB)
        terminal.see_cursor_line("bhasa> " + line)
    terminal.send("(n * 21)" + ENTER)
    terminal.see_line("42")


def test_the_menu_and_help_give_the_english_meaning(start):
    terminal = start("-l", "bhasa")
    terminal.run("?print")
    terminal.see("লেখ(...values)")
    terminal.run("?while")
    terminal.see("যতক্ষণ")
    terminal.send("ফাইল_" + TAB)
    terminal.see("read_file: Reads a whole text file.")


def test_left_and_right_move_over_whole_clusters(start):
    terminal = start("-l", "bhasa")
    terminal.send("'কিন্তু'" + LEFT + LEFT + "x")
    terminal.see_cursor_line("bhasa> 'কিxন্তু'")
    terminal.send(RIGHT + "y")
    terminal.see_cursor_line("bhasa> 'কিxন্তুy'")
    assert terminal.screen.buffer[terminal.screen.cursor.y][terminal.screen.cursor.x].data == "'"


def test_the_caret_lines_up_under_bengali_text(start):
    terminal = start("-l", "bhasa")
    terminal.run("ধরি সংখ্যাটি = দৈর্ঘ্য('কিছু') + nope")
    row = next(number for number, line in enumerate(terminal.lines) if line.strip() == "^~~~")
    assert terminal.screen.buffer[row - 1][terminal.lines[row].index("^")].data == "n"


def test_an_error_value_is_shown_as_an_error_and_a_pasted_else_joins_its_if(start):
    terminal = start("-l", "bhasa")
    terminal.send("যদি (মিথ্যা) { ১ }\rনাহলে { কোড('') }\r")
    terminal.see("ERROR: an empty")
    assert terminal.cell("ERROR").fg == "red"
