"""The scripts in agreement/ give what tclsh gives: evaluated directly, at the top level, as a procedure's body,
and as a library's code that grows hot in mid-run.
"""

import shutil
import subprocess
from pathlib import Path

import pytest

from quintet import QuintetError
from quintet.builtins.tcl.runtime.values import text
from quintet.interpreter.frame.engine import NO_VALUE
from quintet.interpreter.frame.source import Source
from quintet.interpreter.tcl import tiers
from quintet.interpreter.tcl.syntax import Sourced

from support import workspace

pytestmark = pytest.mark.skipif(not shutil.which("tclsh"), reason="needs tclsh")

SCRIPTS = [
    pytest.param(line, id=f"{path.stem}-{number}")
    for path in sorted((Path(__file__).parent / "agreement").glob("*.txt"))
    for number, line in enumerate(path.read_text("utf-8").splitlines(), 1)
    if not line.startswith("#")
]
DRIVER = r"""
fconfigure stdin -encoding utf-8
fconfigure stdout -encoding utf-8 -translation lf
while {[gets stdin script] >= 0} {
    file mkdir [incr number]
    cd $number
    set child [interp create]
    set failed [catch {$child eval $script} result]
    puts -nonewline "$failed $result\x1e"
    interp delete $child
    cd ..
}
"""


@pytest.fixture(scope="module")
def expected(tmp_path_factory):
    folder, scripts = tmp_path_factory.mktemp("tclsh"), [case.values[0] for case in SCRIPTS]
    (folder / "driver.tcl").write_text(DRIVER)
    done = subprocess.run(["tclsh", "driver.tcl"], input="\n".join(scripts).encode(), cwd=folder, capture_output=True)
    return dict(zip(scripts, done.stdout.decode().split("\x1e")[:-1], strict=True))


@pytest.mark.parametrize("way", ["direct", "top level", "procedure", "library"])
@pytest.mark.parametrize("script", SCRIPTS)
def test_a_script_gives_what_tclsh_gives(script, way, expected, monkeypatch):
    engine = workspace("tcl").engine
    engine.optimise = way != "direct"
    if way == "procedure":
        engine.define("body", script)
    monkeypatch.setattr(tiers, "HOT", 1 if way == "library" else tiers.HOT)
    kind = Sourced if way == "library" else Source
    try:
        value = engine.execute(kind("proc main {} $body; main" if way == "procedure" else script))
        outcome = "0 " + ("" if value is NO_VALUE else text(value))
    except QuintetError as error:
        outcome = f"1 {error.message}"
    assert outcome == expected[script]
