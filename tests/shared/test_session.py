import io
from datetime import UTC, datetime

import pytest

from quintet import QuintetError, Session, detect_language


def test_a_session_keeps_state_and_returns_plain_data():
    stream = io.StringIO()
    session = Session("tengo", stdout=stream)
    assert session.run('items := [1, 2.5]; print("[b]\\t\\r")') is None
    result = session.run("immutable({items: items, c: 'x', b: bytes(`y`), t: time(0)})")
    assert result == {"items": [1, 2.5], "c": "x", "b": b"y", "t": datetime(1970, 1, 1, tzinfo=UTC)}
    assert type(result) is dict
    assert stream.getvalue() == "[b]\t\r"


def test_sessions_share_nothing():
    Session().run("x := 1")
    with pytest.raises(QuintetError, match="<input>:1:1: unresolved reference 'x'"):
        Session().run("x")


def test_defined_data_is_copied_and_functions_go_both_ways():
    session, data = Session("tengo"), {"values": (1, 2)}
    session.define("data", data)
    session.define("apply", lambda function, values: [function(value) for value in values])
    assert session.run("data.values = apply(func(n) { return n * 10 }, data.values); data") == {"values": [10, 20]}
    assert data == {"values": (1, 2)}


def test_a_python_functions_exception_is_the_cause_of_a_positioned_error():
    session = Session()
    session.define("fetch", lambda key: {}[key])
    with pytest.raises(QuintetError, match="<input>:2:1: fetch raised KeyError: 'k'") as caught:
        session.run('\nfetch("k")')
    assert isinstance(caught.value.__cause__, KeyError)


@pytest.mark.parametrize(("name", "value"), [("for", 1), ("a b", 1), ("x", 2**63), ("x", {1: 2}), ("x", object())])
def test_define_refuses_what_the_language_cannot_hold(name, value):
    with pytest.raises((TypeError, ValueError), match="Tengo"):
        Session().define(name, value)


def test_exit_ends_the_run_and_not_python():
    session = Session()
    assert session.run('os := import("os"); os.exit(0); 5') is None
    with pytest.raises(QuintetError, match="status 3"):
        session.run("os.exit(3)")


@pytest.mark.parametrize(
    "source", ['import("os").read_file("part.tengo")', 'import("part")', 'import("os").exec("true")']
)
def test_the_sandbox_refuses(tmp_path, source):
    (tmp_path / "part.tengo").write_text("export 1")
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        Session(sandbox=True).run(source)


def test_an_unknown_language_is_refused_by_name():
    with pytest.raises(QuintetError, match="unknown language 'cobol'"):
        Session("cobol")


def test_detection_gives_none_when_nothing_points_to_a_language():
    assert detect_language("1 + 2") is None
