import json
import subprocess
import sys

import pytest

from quintet.options import parse_options

from support.notebook import environment_in, install


def test_it_registers_the_kernel_and_says_where(tmp_path):
    folder = tmp_path / "jupyter_data_dir/kernels/quintet"
    for _ in range(2):
        done = install(tmp_path)
        assert (done.returncode, done.stdout, done.stderr) == (
            0,
            f"Registered the Jupyter kernel 'quintet' in {folder}\n",
            "",
        )
    assert json.loads((folder / "kernel.json").read_text())["argv"][0] == sys.executable


@pytest.mark.parametrize("options", [["-l", "cobol"], ["--theme", "plaid"], ["program.tcl"], ["-c", "1"]])
def test_wrong_usage_registers_nothing(tmp_path, options):
    assert install(tmp_path, *options).returncode == 2
    assert not (tmp_path / "jupyter_data_dir").exists()


def test_a_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "jupyter_data_dir").write_text("a file")
    done = install(tmp_path)
    assert done.returncode == 1
    assert f"cannot register the kernel in {tmp_path}" in done.stderr


def test_without_the_extra_it_says_how_to_get_it(tmp_path):
    code = "import sys; sys.modules['ipykernel'] = None; from quintet.cli import main; sys.exit(main())"
    command = [sys.executable, "-c", code, "--install-kernel"]
    done = subprocess.run(command, env=environment_in(tmp_path), capture_output=True, text=True)
    assert done.returncode == 2
    assert "pip install '.[jupyter]'" in done.stderr


def test_the_prompt_loads_nothing_of_jupyter():
    code = "import sys; from quintet.cli import main; main(); print(*sys.modules)"
    loaded = subprocess.run(
        [sys.executable, "-c", code, "-i"], input="1\n", capture_output=True, text=True
    ).stdout.split()
    assert "quintet.repl.entering" in loaded
    assert not {"quintet.jupyter", "ipykernel", "jupyter_client", "zmq"} & set(loaded)


@pytest.mark.parametrize("option", ["--i", "--in", "--int"])
def test_short_spellings_of_interactive_keep_their_meaning(option):
    assert parse_options([option]).interactive


def test_the_kernel_keeps_its_options_and_reads_the_configuration(tmp_path, open_notebook):
    folder = tmp_path / "xdg_config_home/quintet"
    folder.mkdir(parents=True)
    (folder / "config.toml").write_text('language = "bhasa"\ndetect = false\ncolour = 1')
    (folder / "startup.tcl").write_text("set greeting hello")
    for name in ("greenlet", "rich", "regex"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit")
    notebook = open_notebook("-l", "tcl", "--sandbox")
    information = notebook.ask("kernel_info")
    assert (information["implementation"], information["supported_features"]) == ("quintet", [])
    cell = notebook.run("set greeting")
    assert cell.result() == "hello"
    assert "colour: unknown setting" in cell.stream("stderr")
    assert notebook.run(":detect").shown() == ["Detection is off."]
    assert notebook.run("coroutine once apply {{} {yield 1}}").result() == "1"
    assert "sandbox" in notebook.run("!echo hello").error()
