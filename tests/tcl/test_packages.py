"""Packages load from a program's own folders, and installed ones do what they do in tclsh."""

import io
import shutil
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

from quintet import QuintetError, Session
from quintet.builtins.tcl.packages.register import Register

from support import completions, output, workspace

PROGRAMS = Path(__file__).parent / "libraries"
LOADABLE = """
catch {package require absent}
foreach name [lsort [package names]] {
    set version [lindex [package versions $name] end]
    if {$version eq "" || ![string match *tcllib* [package ifneeded $name $version]]} continue
    set child [interp create]
    $child eval {set argv0 tclsh; set argv {}; set argc 0}
    if {![catch {$child eval [list package require $name]}]} {puts "loads $name"}
    interp delete $child
}
"""


def tclsh(script):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "main.tcl").write_text(script)
        return subprocess.run(["tclsh", "main.tcl"], cwd=folder, input="", capture_output=True, encoding="utf-8").stdout


@cache
def is_installed(package):
    return bool(shutil.which("tclsh") and tclsh(f"puts [package require {package}]"))


def needs(package):
    return pytest.mark.skipif(not is_installed(package), reason=f"needs tclsh and its package {package}")


@pytest.fixture
def library(tmp_path, monkeypatch):
    for version in ("1.2", "1.10", "2.0b1"):
        (folder := tmp_path / "lib" / f"shapes{version}").mkdir(parents=True)
        (folder / "pkgIndex.tcl").write_text(f"package ifneeded shapes {version} [list source [file join $dir s.tcl]]")
        (folder / "s.tcl").write_text(f"package provide shapes {version}")
    monkeypatch.setenv("TCLLIBPATH", str(tmp_path / "lib"))


@pytest.mark.parametrize(
    ("request_", "version"), [("shapes", "1.10"), ("-exact shapes 1.2", "1.2"), ("shapes 2", "2.0b1")]
)
def test_the_best_version_on_the_path_loads(library, request_, version):
    assert output("tcl", f"puts [package require {request_}]") == f"{version}\n"


def test_installed_packages_are_completed_without_running_anything(library):
    space = workspace("tcl")
    assert completions(space, "package require shap") == ["shapes"]
    assert not space.engine.machine.state(Register).scripts


def test_an_error_in_a_package_has_its_place_and_leaves_it_unloaded(tmp_path):
    (tmp_path / "geo").mkdir()
    (tmp_path / "geo" / "flat-1.0.tm").write_text("set a 1\nerror broken")
    session = Session("tcl")
    with pytest.raises(QuintetError, match=r"flat-1\.0\.tm:2:1: broken"):
        session.run("tcl::tm::path add .; package require geo::flat")
    assert session.run("package provide geo::flat") is None


def test_a_librarys_code_is_compiled_only_once_it_is_hot(tmp_path):
    (tmp_path / "lib.tcl").write_text("proc sum {n} {for {set i 0} {$i < $n} {incr i} {incr total $i}; list $i $total}")
    session = Session("tcl")
    compiled = session._engine.linker.generated
    assert (session.run("source lib.tcl; sum 5"), len(compiled)) == ([5, 10], 0)
    assert session.run("sum 5000") == [5000, 12497500]
    assert compiled


@pytest.mark.parametrize(
    "name", [pytest.param("tcltest", marks=needs("tcltest")), pytest.param("tcllib", marks=needs("snit"))]
)
def test_a_program_prints_what_it_prints_in_tclsh(name, tmp_path):
    path = Path(shutil.copy(PROGRAMS / f"{name}.tcl", tmp_path))
    expected = subprocess.run(["tclsh", path], capture_output=True, encoding="utf-8", check=True).stdout
    assert output("tcl", path.read_text("utf-8"), path=path) == expected


@needs("snit")
def test_every_package_of_tcllib_that_tclsh_loads_loads_here():
    names = [line.removeprefix("loads ") for line in tclsh(LOADABLE).splitlines() if line.startswith("loads ")]
    scout = Session("tcl")
    scout.run("catch {package require absent}")
    found, failures = scout._engine.machine.state(Register), {}
    for name in names:
        session = Session("tcl", stdout=io.StringIO(), stdin=io.StringIO())
        register = session._engine.machine.state(Register)
        # Reading all the indexes again for each would take most of the time.
        register.scripts = {known: dict(versions) for known, versions in found.scripts.items()}
        register.indexes_read = set(found.indexes_read)
        session.define("name", name)
        try:
            session.run("package require $name")
        except QuintetError as error:
            failures[name] = str(error)
    print(f"{len(names) - len(failures)} of {len(names)} packages load")
    assert len(names) > 100
    assert not failures
