import subprocess
import sys

import pytest

from quintet import __version__

from support.terminal import environment

COMMAND = [sys.executable, "-m", "quintet"]


@pytest.fixture
def run(tmp_path):
    def run(*arguments, stdin=b"", **variables):
        done = subprocess.run(
            [*COMMAND, *arguments], input=stdin, capture_output=True, env=environment(tmp_path, **variables)
        )
        return done.returncode, done.stdout.decode(), done.stderr.decode()

    return run


def test_a_file_gets_its_arguments_even_those_that_look_like_options(run, tmp_path):
    (tmp_path / "main.tengo").write_text('print(import("os").args())')
    assert run("main.tengo", "-p", "two words") == (0, '["quintet", "main.tengo", "-p", "two words"]', "")


@pytest.mark.parametrize("arguments", [(), ("-",), ("-l", "tengo")])
def test_a_pipe_runs_with_no_banner_and_no_prompt(run, arguments):
    assert run(*arguments, stdin=b"println(6 * 7)\n1") == (0, "42\n", "")


@pytest.mark.parametrize(
    ("code", "printed"), [('["a"]', '["a"]\n'), ('"a"', "a\n"), ('""', ""), ("x := 1", ""), ("undefined", "")]
)
def test_print_adds_the_last_value(run, code, printed):
    assert run("-p", "-c", code) == (0, printed, "")


def test_an_error_shows_its_place_line_caret_and_stack(run):
    assert run("-c", 'f := func(s) {\n\treturn "世界" + s[0].x\n}\nprint("before")\nf([1])') == (
        1,
        "before",
        "<command>:2:21: not indexable: int\n"
        '    return "世界" + s[0].x\n'
        "                         ^\n"
        "  in f at <command>:2:21\n"
        "  in the top level at <command>:5:1\n",
    )


def test_an_excerpt_cannot_control_the_terminal(run):
    assert "\x1b" not in run("-c", 'x := "\x1b[2J" + nothing')[2]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["absent.tengo"], "cannot read 'absent.tengo': no such file or directory"),
        (["."], "cannot read '.'"),
        (["-l", "tango"], "did you mean 'tengo'?"),
        (["--theme", "plaid"], "unknown theme 'plaid'"),
        (["--frobnicate"], "unrecognized arguments"),
    ],
)
def test_wrong_usage_gives_status_2(run, arguments, words):
    status, _, errors = run(*arguments)
    assert status == 2
    assert words in errors


def test_the_programs_own_exit_status_and_the_version(run):
    assert run("-c", 'print(1); import("os").exit(3)') == (3, "1", "")
    assert run("--version") == (0, f"quintet {__version__}\n", "")


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8-sig", "\r\n"), ("utf-16", "\r"), ("utf-8", "\n")])
def test_a_file_runs_however_it_was_saved(run, tmp_path, encoding, line_end):
    (tmp_path / "আমার file.TENGO").write_bytes("x := `é\n`\nprint(x, len(x))".replace("\n", line_end).encode(encoding))
    assert run("আমার file.TENGO", LANG="C", LC_ALL="C") == (0, "é\n3", "")


def test_windows_1252_is_read_with_a_notice_and_a_binary_file_is_refused(run, tmp_path):
    (tmp_path / "old.tengo").write_bytes('print("€")'.encode("cp1252"))
    (tmp_path / "image.png").write_bytes(b"\x89PNG\0\0")
    assert run("old.tengo") == (0, "€", "old.tengo is not UTF-8; reading it as Windows-1252\n")
    assert run("image.png")[::2] == (
        2,
        "quintet: cannot read 'image.png': it is a binary file, or UTF-16 without a byte-order mark\n",
    )


def test_interactive_goes_on_from_the_program_and_survives_errors(run):
    status, printed, errors = run("-i", "-c", "x := 20", stdin=b"nope\nf := func() {\nreturn x + 1\n}\nf()\n_ * 2\n")
    assert (status, printed) == (0, "21\n42\n")
    assert "unresolved reference 'nope'" in errors


def test_a_script_loads_none_of_the_prompts_libraries():
    code = "import sys; from quintet.cli import main; main(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code, "-c", "x := 1"], capture_output=True, text=True).stdout.split()
    assert "quintet.cli" in loaded
    assert not {"rich", "prompt_toolkit", "pygments", "dataclasses"} & set(loaded)
