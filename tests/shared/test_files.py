"""Files as people save them, in every language."""

import io
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from quintet import Session
from quintet.builtins.common.files import replace_file
from quintet.cli import main

# A program, and the name and text of a file that it includes. Each prints "café €".
PROGRAMS = {
    ".tengo": ('word := import("./আমার part")\nprintln(word, " €")', "আমার part.tengo", '// part\nexport "café"'),
    ".bhasa": ('অন্তর্ভুক্ত "আমার part"\nলেখ(word + " €")', "আমার part.bhasa", '// part\nধরি word = "café"'),
    ".dws": ("{$I 'আমার part.inc'}\nPrintLn(word + ' €');", "আমার part.inc", "// part\nvar word := 'café';"),
    ".tcl": ('source {আমার part.tcl}\nputs "$word €"', "আমার part.tcl", "# part\nset word café"),
    ".bas": ('INCLUDE "আমার part.bas"\nPRINT word$ + " €"', "আমার part.bas", '\' part\nLET word$ = "café"'),
}
READERS = {
    "bhasa": 'ফাইল_পড়ো("data.txt")',
    "tcl": "read [open data.txt]",
    "bazzbasic": 'FILEREAD("data.txt")',
}
SAVED = {
    "BOM and CRLF": lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
    "CR": lambda text: (text + "\n").replace("\n", "\r").encode(),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 big-endian": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "#!": lambda text: f"#!/usr/bin/env quintet\n{text}".encode(),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
@pytest.mark.parametrize("extension", PROGRAMS)
def test_a_program_and_what_it_includes(tmp_path, monkeypatch, capsys, extension, save):
    program, part_name, part = PROGRAMS[extension]
    path = tmp_path / f"মূল file{extension.upper()}"
    path.write_bytes(save(program))
    (tmp_path / part_name).write_bytes(save(part))
    monkeypatch.setattr(sys, "argv", ["quintet", str(path)])
    assert (main(), *capsys.readouterr()) == (0, "café €\n", "")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("language", READERS)
def test_what_a_builtin_reads(tmp_path, language, encoding):
    (tmp_path / "data.txt").write_bytes("café\r\n€".encode(encoding))
    assert Session(language, stdout=io.StringIO()).run(READERS[language]) == "café\n€"


def test_a_failed_write_leaves_the_old_contents(tmp_path, monkeypatch):
    def full_disk(*arguments):
        raise OSError("No space left on device")

    (tmp_path / "kept").write_text("old")
    monkeypatch.setattr(os, "replace", full_disk)
    with pytest.raises(OSError, match="No space"):
        replace_file("kept", b"new")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"kept": "old"}


def test_replacing_a_file_keeps_its_permissions_and_the_link_to_it(tmp_path):
    (tmp_path / "real").touch(0o640)
    (tmp_path / "link").symlink_to("real")
    replace_file("link", b"new")
    assert ((tmp_path / "real").read_text(), (tmp_path / "real").stat().st_mode & 0o777) == ("new", 0o640)


def test_a_file_with_another_name_is_written_in_place(tmp_path):
    (tmp_path / "first").write_text("old")
    os.link("first", "second")
    replace_file("first", b"new")
    assert (tmp_path / "second").read_text() == "new"


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="needs to act as other users")
@pytest.mark.parametrize("folder_mode", [0o555, 0o1777, 0o777])
def test_another_users_writable_file_keeps_its_owner(folder_mode):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "shared")
        path.write_text("old")
        os.chown(path, 1234, 1234)
        path.chmod(0o666)
        os.chmod(folder, folder_mode)
        os.seteuid(4321)
        try:
            replace_file(str(path), b"new")
        finally:
            os.seteuid(0)
        assert (path.read_text(), path.stat().st_uid, os.listdir(folder)) == ("new", 1234, ["shared"])
        replace_file(str(path), b"newer")
        assert (path.read_text(), path.stat().st_uid) == ("newer", 1234)


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/stdout")
def test_writing_to_standard_output_by_name_keeps_what_was_printed(tmp_path):
    code = 'লেখ("before"); ফাইল_লেখো("/dev/stdout", "by name\\n"); লেখ("after")'
    with open("log", "w") as log:
        subprocess.run([sys.executable, "-m", "quintet", "-l", "bhasa", "-c", code], stdout=log, check=True)
    assert (tmp_path / "log").read_text() == "before\nby name\nafter\n"
