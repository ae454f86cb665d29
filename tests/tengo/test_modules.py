import pytest

from support import failure, output


def test_a_module_is_found_beside_its_importer(tmp_path):
    (tmp_path / "lib").mkdir()
    (tmp_path / "lib" / "outer.tengo").write_text(
        'inner := import("./inner")\nexport {next: func() { return inner + 1 }}'
    )
    (tmp_path / "lib" / "inner.tengo").write_text("export 41\nexport 0")
    assert output("tengo", 'print(import("lib/outer.tengo").next())', path=tmp_path / "main.tengo") == "42"


def test_each_import_runs_the_module_with_variables_of_its_own(tmp_path):
    (tmp_path / "counter.tengo").write_text("n := 0\nexport func() { n++; return n }")
    assert output("tengo", 'a := import("counter"); b := import("counter"); print(a(), a(), b())') == "121"


@pytest.mark.parametrize(
    ("module", "message", "line"),
    [
        ("\nexport secret", "unresolved reference 'secret'", 2),
        ('import("part")', "cyclic module import: part.tengo", 1),
        ("func() { export 1 }", "export not allowed inside function", 1),
        ("x := 0\n\nexport 1 / x", "division by zero", 3),
    ],
)
def test_an_error_names_the_modules_own_line(tmp_path, module, message, line):
    (tmp_path / "part.tengo").write_text(module)
    error = failure("tengo", 'secret := 1; import("part")')
    assert (error.message, error.location.file, error.location.line) == (message, "part.tengo", line)
