import pytest

from quintet import QuintetError, Session

from support import failure, output


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


def test_modules_share_the_programs_names_and_run_once(tmp_path):
    write(
        tmp_path / "app",
        {
            "modules/ক.ভাষা": 'অন্তর্ভুক্ত "খ"; লেখ("ক"); ধরি দ্বিগুণ = ফাংশন() { ভিত্তি * ২ };',
            "modules/খ.bhasa": 'অন্তর্ভুক্ত "ক"; লেখ("খ"); ধরি ভিত্তি = ২১;',
        },
    )
    source = 'অন্তর্ভুক্ত "ক"; অন্তর্ভুক্ত "modules/খ.bhasa"; লেখ(দ্বিগুণ())'
    assert output("bhasa", source, path=tmp_path / "app" / "main.bhasa") == "খ\nক\n42\n"


def test_a_file_name_that_looks_the_same_is_found(tmp_path):
    write(tmp_path, {"সম\u09df.ভাষা": "ধরি x = ৫; x"})
    session = Session("bhasa")
    assert session.run('অন্তর্ভুক্ত "সময\u09bc"') is None
    assert session.run("x") == 5


def test_errors_name_the_right_file_and_line(tmp_path):
    write(tmp_path, {"good.bhasa": "\n\nধরি f = ফাংশন(n) { ১ / n }\n", "bad.bhasa": "\nধরি = ১"})
    error = failure("bhasa", 'অন্তর্ভুক্ত "good"\nf(০)')
    assert [str(frame.location) for frame in error.stack] == ["good.bhasa:3:22", "<input>:2:1"]
    assert str(failure("bhasa", 'অন্তর্ভুক্ত "good"; অন্তর্ভুক্ত "bad"').location) == "bad.bhasa:2:5"
    assert str(failure("bhasa", '\nঅন্তর্ভুক্ত "none"')) == "<input>:2:1: module 'none' not found"


@pytest.mark.parametrize("source", ['অন্তর্ভুক্ত "good"', 'ফাইল_পড়ো("good.bhasa")'])
def test_the_sandbox_refuses(tmp_path, source):
    write(tmp_path, {"good.bhasa": ""})
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        Session("bhasa", sandbox=True).run(source)
