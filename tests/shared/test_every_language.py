"""What must hold for each row of the language table."""

import os
import re
import runpy
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pygments.lexers import get_lexer_by_name

from quintet import QuintetError, detect_language
from quintet.interpreter.frame.editor import Fit
from quintet.interpreter.frame.languages import LANGUAGES, language_of_file
from quintet.interpreter.frame.source import Source

from support import completions, output, shown, workspace

ROOT = Path(__file__).parents[2]
NAMES = [language.name for language in LANGUAGES]
BUILTINS = [
    pytest.param(name, builtin, id=f"{name}-{builtin.full_name}")
    for name in NAMES
    for topic in workspace(name).editor.topics()
    for builtin in topic.builtins
]
EXAMPLES = sorted(path for path in (ROOT / "examples").iterdir() if language_of_file(path.name))


@pytest.fixture(autouse=True)
def kept_environment():
    before = dict(os.environ)
    yield
    os.environ.clear()
    os.environ.update(before)


@pytest.mark.parametrize(("language", "builtin"), BUILTINS)
def test_a_builtins_example_gives_its_stated_result(language, builtin):
    space = workspace(language)
    shown(space, builtin.topic.setup)
    assert shown(space, builtin.example) == builtin.result
    assert builtin.summary.endswith(".")
    assert builtin in space.editor.find_builtins(builtin.full_name)


@pytest.mark.parametrize(("language", "builtin"), [case for case in BUILTINS if case.values[1].effect])
def test_the_sandbox_refuses_every_builtin_with_an_effect(language, builtin):
    with pytest.raises(QuintetError, match="the sandbox allows no access"):
        workspace(language, sandbox=True).host.bind(builtin)()


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_program_prints_what_is_recorded_beside_it(path):
    source, language = path.read_text("utf-8"), language_of_file(path.name).name
    assert output(language, source, path=path) == path.with_name(path.name + ".out").read_text("utf-8")
    assert detect_language(source) == language


@pytest.mark.parametrize("language", LANGUAGES, ids=NAMES)
def test_the_reference_page_is_current(language):
    page = runpy.run_path(str(ROOT / "tools" / "reference.py"))["page"]
    assert (ROOT / "docs" / "reference" / f"{language.name}.md").read_text("utf-8") == page(language), "run `make docs`"


@pytest.mark.parametrize("language", NAMES)
def test_pygments_finds_the_lexer(language):
    assert language in get_lexer_by_name(language).aliases


def damaged_examples(language):
    """Any text, and examples that are cut short or have a piece replaced."""
    examples = st.sampled_from([case.values[1].example for case in BUILTINS if case.values[0] == language])
    pieces = st.text(alphabet="(){}[]\"'`$#\\.,;:=<>-+*/%&|!?\n\t 0x9eঅি", max_size=3)
    spliced = st.builds(
        lambda text, at, cut, new: text[:at] + new + text[at + cut :],
        examples,
        st.integers(0, 60),
        st.sampled_from([0, 1, 3, 999]),
        pieces,
    )
    return st.one_of(st.text(max_size=30), spliced)


@pytest.mark.parametrize("language", NAMES)
@given(data=st.data())
def test_editing_aids_accept_any_text(language, data):
    text, space = data.draw(damaged_examples(language)), workspace(language)
    editor = space.editor
    assert "".join(piece for _, _, piece in editor.lexemes(text)) == text
    if editor.fit(text) is Fit.UNFINISHED:
        assert editor.is_unfinished(text)
    elif editor.is_unfinished(text):  # Tcl's `fit` looks at the commands, and not at a last backslash
        assert language == "tcl"
    assert (editor.indentation(text + "\n", "") or 0) <= text.count("\n") + 2, "at most a block a line, and one to hang"
    if call := editor.call_at(text):
        signature, argument = call
        assert argument <= max(len(re.findall(r"[,\s]", text)), len(signature.parameters))
    assert all(completions(space, text))


@pytest.mark.parametrize("language", NAMES)
@given(data=st.data())
def test_any_text_compiles_or_gets_a_positioned_error(language, data):
    source, engine = Source(data.draw(damaged_examples(language))), workspace(language, sandbox=True).engine
    try:
        program = engine.guarded(lambda: engine.compile(source, final=True), source)
    except QuintetError as error:
        assert "internal error" not in error.message
        assert error.location
    else:
        assert callable(program.run)
