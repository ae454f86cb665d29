"""When machine code runs, and how it lives with the rest of the process."""

import io
import subprocess
import sys
import threading
import time

import pytest

from quintet import QuintetError, Session
from quintet.interpreter.native import hooks, scheduling

from support import entered, workspace
from support.terminal import CTRL_C, ENTER
from support.tiers import hurried, in_mode, needs_native

pytestmark = needs_native
LOOP = "t := 0; for i := 0; i < 30000; i++ { t += i % 7 }"
SUM, SUMMING = f"{LOOP}; t", f"f := func() {{ {LOOP}; return t }}"
PATIENCE = 60  # seconds


def python(code):
    with in_mode("on"):
        return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout


def test_cold_code_loads_none_of_the_tier():
    code = "import sys, quintet; quintet.Session('tengo').run('for i := 0; i < 99; i++ {}'); print(*sys.modules)"
    tier = [name for name in python(code).split() if name.startswith(("quintet.interpreter.native.", "llvmlite"))]
    assert tier == ["quintet.interpreter.native.hooks"]


def test_hot_code_is_compiled_by_another_process():
    code = f"""
import sys, time, quintet
from quintet.interpreter.native.hooks import Region
regions, set_hook = set(), Region.set_hook
Region.set_hook = lambda region, hook: regions.add(region) or set_hook(region, hook)
session, deadline = quintet.Session("tengo"), time.time() + {PATIENCE}
session.run("for i := 0; i < 2010; i++ {{}}")  # hot, and over before the compiler starts
time.sleep(0.1)
session.run({SUMMING!r})
calls = 10  # each entry has its own copy of f, so one entry must outlast the compiling
while not any(region.turns for region in list(regions)) and time.time() < deadline:
    assert session.run(f"last := 0; for _ in range(0, {{calls}}) {{{{ last = f() }}}}; last") == 89995
    calls *= 2
print(time.time() < deadline, "llvmlite" in sys.modules)
"""
    assert python(code) == "True False\n"


def test_code_stays_in_python_if_the_compiler_cannot_start(monkeypatch):
    monkeypatch.setattr(scheduling, "scheduler", scheduling.Scheduler())
    monkeypatch.setattr("quintet.interpreter.native.worker._is_simple_process", lambda: False)
    monkeypatch.setattr(sys, "executable", "/missing/python")
    space, deadline = workspace("tengo"), time.time() + PATIENCE
    with in_mode("on"):
        entered(space, SUMMING)
        while not scheduling.scheduler.failure and time.time() < deadline:
            assert entered(space, "f()") == "89995"
        assert "process failed" in " ".join(entered(space, ":native").split())


def test_time_says_when_native_code_ran():
    with in_mode("always"):
        assert entered(workspace("tengo"), f":time {SUM}").endswith("s, with native code")
        assert entered(workspace("tengo"), ":time 1 + 1").endswith(" ms")
    with in_mode("off"):
        assert entered(workspace("tengo"), f":time {SUM}").endswith("s")


def test_native_lists_what_was_compiled():
    space = workspace("tengo")
    with in_mode("always"):
        entered(space, "f := func(n) { return n < 1 ? 0 : 1 + f(n - 1) }", "f(9)")
        assert entered(space, ":native").splitlines()[-1].split() == ["<entry", "1>:1", "function", "f", "10", "native"]
        value, *_, row = entered(space, f":native {SUM}").splitlines()
    assert (value, row.split()) == ("89995", ["<entry", "3>:1", "loop", "30,000", "native"])


def test_native_says_why_nothing_was_compiled(monkeypatch):
    with in_mode("on"):
        assert entered(workspace("tengo"), ":native").startswith("nothing is hot")
    with in_mode("off"):
        assert entered(workspace("tengo"), ":native") == "there is no native tier: QUINTET_NATIVE is off"
    monkeypatch.setattr(hooks, "obstacle", lambda: "it needs Linux on x86-64")
    assert entered(workspace("tengo"), f":native {SUM}") == "89995\nthere is no native tier: it needs Linux on x86-64"


@pytest.mark.parametrize("endless", ["for { n++ }", "f := func(d) { n++; if d > 0 { f(d - 1); f(d - 1) } }; f(99)"])
def test_ctrl_c_stops_machine_code_and_keeps_its_work(start, endless):
    terminal = start("--lang", "tengo", QUINTET_NATIVE="always")
    terminal.run("n := 0; for i := 0; i < 2; i++ { n = 0 }")
    terminal.type(f'for {{ println("go" + "ing"); {endless} }}')
    terminal.send(ENTER)
    terminal.see_line("going")
    time.sleep(0.5)
    terminal.send(CTRL_C)
    terminal.ready()
    terminal.run("n > 0")
    terminal.see("true")


def test_the_sandbox_holds():
    session = Session("tcl", sandbox=True, stdout=io.StringIO())
    with in_mode("always"), pytest.raises(QuintetError, match="sandbox"):
        session.run("for {set i 0} {$i < 500} {incr i} { if {$i == 499} { open made.txt w } }")


def test_other_threads_have_their_turn():
    session, results = Session("tengo"), []
    other = threading.Thread(target=lambda: results.append(Session("tengo").run(SUM)))
    session.define("start", other.start)
    session.define("done", lambda: bool(results))
    with in_mode("always"):
        session.run("start(); for !done() { for i := 0; i < 1000; i++ {} }")
    other.join()
    assert results == [89995]


@pytest.mark.parametrize(
    ("language", "source"),
    [
        ("tengo", "f := func(n) { m := {}; for i := 0; i < n; i++ { m.k = [i * 1.5, `a` + i, i << 40][i % 3] } }"),
        ("tcl", "proc f n { for {set i 0} {$i < $n} {incr i} { set a(k) [list $i x$i [expr {$i ** 9}]] } }"),
    ],
)
def test_memory_is_steady(language, source):
    session, call = Session(language), "f({})" if language == "tengo" else "f {}"
    with in_mode("always"):
        session.run(source)
        session.run(call.format(1_000))
        blocks = sys.getallocatedblocks()
        session.run(call.format(100_000))
    assert sys.getallocatedblocks() - blocks < 5_000


@pytest.mark.parametrize("threads", ["", "threading.Thread(target=time.sleep, args=[99], daemon=True).start()"])
def test_lasting_code_gets_three_versions_from_a_fork_or_a_new_process(threads):
    code = f"""
import threading, time
from quintet import Session
from quintet.interpreter.native import hooks, worker
{threads}
print(worker._is_simple_process())
made, use = [], hooks.Region.use
hooks.Region.use = lambda region, version: made.append(version) or use(region, version)
session, deadline = Session("tengo"), time.time() + {PATIENCE}
session.define("done", lambda: any(each.job.is_thorough for each in made if each) or time.time() > deadline)
print(session.run("n := 0; for n % 5000 != 0 || !done() {{ n++ }}; n % 5000"))
print(*dict.fromkeys((each.takes_notes, each.job.is_thorough) for each in made if each))
"""
    assert python(code) == f"{not threads}\n0\n(True, False) (False, False) (False, True)\n"


def test_a_wrong_guess_is_corrected():
    space = workspace("tengo")
    with in_mode("always"):
        entered(space, "a := range(0, 1000); for i in range(500, 1000) { a[i] = 0.5 }")
        assert entered(space, "t := 0; for x in a { t += x }; t") == "125000.0"
        versions = [version for region in space.engine.linker.hooks.hot for version in region.versions]
        exits = sum(version.exits_taken for version in versions)
    assert 0 < exits < 100


def test_the_runtime_is_kept_in_the_cache_if_the_package_cannot_be_written_to(monkeypatch, tmp_path):
    from quintet.interpreter.native import compiling

    (tmp_path / "package").write_text("not a folder")
    monkeypatch.setattr(compiling, "_FOLDER", str(tmp_path / "package"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    made = compiling.compile_runtime()
    assert [file.read_bytes() for file in (tmp_path / "cache" / "quintet").iterdir()] == [made]


def test_an_unknown_llvmlite_is_called_through_its_python_layer(monkeypatch):
    monkeypatch.setattr("quintet.interpreter.native.llvm._CALLED_DIRECTLY", ())
    space = workspace("tengo")
    with in_mode("always"), hurried(is_thorough=True):
        assert entered(space, SUM) == "89995"
    (region,) = space.engine.linker.hooks.hot
    assert region.current.job.is_thorough


def test_machine_code_can_be_collected(monkeypatch):
    monkeypatch.setenv("PYTHONMALLOC", "debug")
    code = f"""
import gc, os, quintet
from quintet.interpreter.native import loading
os.environ["QUINTET_NATIVE"] = "always"
print(quintet.Session("tengo").run({SUM!r}))
gc.collect()
print(any(isinstance(held, loading.Loaded) for held in gc.get_objects()), len(loading._definitions) > 1)
"""
    assert python(code) == "89995\nFalse True\n"
