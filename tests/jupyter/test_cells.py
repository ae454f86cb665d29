import json

import pytest

from support.tiers import needs_native


def test_cells_share_state_and_languages_are_detected(notebook):
    assert notebook.run("x := 6").reply["status"] == "ok"
    cell = notebook.run("puts [expr {6 * 7}]")
    assert cell.stream() == "42\n"
    assert cell.shown() == ["Switched to Tcl; :lang tengo goes back."]
    assert notebook.run(":lang tengo\nx * 7").result() == "42"


def test_a_value_is_named_after_its_cell(notebook):
    notebook.run(":vars")
    cell = notebook.run("20 + 1")
    number = cell.reply["execution_count"]
    assert cell.of("execute_result")[0]["execution_count"] == number
    notebook.run("0")
    assert notebook.run(f"_{number} * 2").result() == "42"
    assert f"{number}  tengo  20 + 1" in notebook.run(":history 20 +").shown()[0]


def test_an_error_has_its_place_and_colour_and_loses_nothing(notebook):
    notebook.run("kept := 1")
    cell = notebook.run("kept + missing")
    assert cell.error().startswith(f"<entry {cell.reply['execution_count']}>:1:8: ")
    assert "    kept + missing\n           ^~~~~~~" in cell.error()
    assert "\x1b[1;31m" in cell.reply["traceback"][0]
    assert "missing" in cell.reply["evalue"] and "\x1b" not in cell.reply["evalue"]
    assert notebook.run("kept").result() == "1"


def test_output_keeps_its_order(notebook):
    cell = notebook.run(":lang tcl\nputs one; puts stderr two; puts -nonewline three; expr 4")
    assert [content.get("text") for _, content in cell.outputs] == ["one\n", "two\n", "three", None]


def test_many_lines_come_in_few_messages(notebook):
    cell = notebook.run(":lang tcl\nfor {set i 0} {$i < 20000} {incr i} {puts $i; flush stdout}")
    assert cell.stream().split() == [str(number) for number in range(20000)]
    assert len(cell.outputs) < 1000


def test_bytes_that_are_not_text_are_replaced(notebook):
    assert notebook.run('import("fmt").print(string(bytes("é")[:1]), "হ্যালো")').stream() == "\ufffdহ্যালো"


def test_the_shell(notebook):
    notebook.run('name := "a b; c"')
    cell = notebook.run("!printf '%s\\n' {name}; echo oops >&2")
    assert (cell.stream(), cell.stream("stderr")) == ("a b; c\n", "oops\n")
    notebook.run("!!printf 'x\\ny\\n'")
    assert notebook.run("_").result() == '["x", "y"]'


def test_a_child_that_writes_to_the_process_own_output_is_heard(notebook):
    request = notebook.send(":lang tcl\nexec echo from a child &")
    notebook.wait_for_text(request, "from a child")
    assert notebook.reply_to(request)["status"] == "ok"


@pytest.mark.parametrize(
    "code",
    [
        'import("fmt").println("started"); for {}',
        ":lang tcl\nputs started; after 600000",
        ":lang tcl\ncoroutine spin apply {{} {puts started; while 1 {}}}",
        ":lang dwscript\nPrintLn('started'); while True do ;",
        ':lang basic\nPRINT "started"\nWHILE 1\nWEND',
        "!echo started; sleep 600",
    ],
)
def test_output_streams_and_an_interrupt_keeps_the_state(notebook, code):
    notebook.run("kept := 7")
    request = notebook.send(code)
    notebook.wait_for_text(request, "started")
    notebook.manager.interrupt_kernel()
    assert "interrupted" in notebook.finish(request).error()
    assert notebook.run(":lang tengo\nkept").result() == "7"


def test_an_interrupt_between_cells_does_nothing(notebook):
    notebook.manager.interrupt_kernel()
    assert notebook.run("1 + 1").result() == "2"


@pytest.mark.parametrize(
    ("code", "prompt"),
    [
        (':lang basic\nINPUT "Name? ", name$\nPRINT "Hi "; name$', "Name? "),
        (':lang tcl\nputs "Hi [gets stdin]"', ""),
        (":lang pascal\nvar name: String; ReadLn(name); WriteLn('Hi ', name);", ""),
    ],
)
def test_a_program_asks_for_input(notebook, code, prompt):
    request = notebook.send(code, allow_stdin=True)
    assert notebook.prompt() == prompt
    notebook.client.input("রবি")
    assert notebook.finish(request).stream() == "Hi রবি\n"


def test_reading_everything_asks_until_the_end_of_input(notebook):
    request = notebook.send(":lang tcl\nllength [read stdin]", allow_stdin=True)
    for answer in ("a b", "c", "\x04"):
        notebook.prompt()
        notebook.client.input(answer)
    assert notebook.finish(request).result() == "3"


def test_input_can_be_interrupted(notebook):
    request = notebook.send(":lang tcl\ngets stdin", allow_stdin=True)
    notebook.prompt()
    notebook.manager.interrupt_kernel()
    assert "interrupted" in notebook.finish(request).error()


def test_where_nobody_can_answer_the_input_has_ended(notebook):
    assert notebook.run(":lang tcl\ngets stdin line").result() == "-1"


def test_timers_fire_between_cells(notebook):
    request = notebook.send(":lang tcl\nafter 300 {set rung yes; puts ring}")
    notebook.wait_for_text(request, "ring")
    assert notebook.run("set rung").result() == "yes"


def test_a_timer_can_be_interrupted(notebook):
    request = notebook.send(":lang tcl\nafter 50 {puts spinning; while 1 {}}")
    notebook.wait_for_text(request, "spinning")
    notebook.manager.interrupt_kernel()
    assert notebook.run("expr {1 + 1}").result() == "2"


def test_leaving_keeps_the_kernel_and_its_state(notebook):
    notebook.run("kept := 1")
    assert notebook.run('import("os").exit(3)').shown() == ["The program exited with status 3."]
    assert notebook.run(":quit").reply["payload"][0]["source"] == "ask_exit"
    assert notebook.run("kept").result() == "1"


def test_commands_that_concern_the_terminal(notebook):
    assert notebook.run(":clear").of("clear_output") == [{"wait": False}]
    assert ":edit needs a terminal" in notebook.run(":edit").error()
    (commands,) = notebook.run(":help").shown()
    assert ":compare" in commands and "Ctrl-R" not in commands


def test_a_silent_request_shows_nothing_and_takes_no_number(notebook):
    number = notebook.run("1").reply["execution_count"]
    assert notebook.run("2", silent=True).outputs == []
    assert notebook.run(f"_{number}").result() == "1"


def test_cells_join_the_history(notebook):
    notebook.run("puts [string toupper remembered]")
    notebook.run("puts forgotten", store_history=False)
    last = (notebook.home / "xdg_data_home/quintet/history.jsonl").read_text().splitlines()[-1]
    assert json.loads(last) == {"version": 1, "language": "tcl", "text": "puts [string toupper remembered]"}
    assert notebook.ask("history", hist_access_type="tail", n=1)["history"] == [[0, 1, json.loads(last)["text"]]]


def test_recursion_goes_as_deep_as_at_the_prompt(notebook):
    notebook.run("depth := func(n) { return n == 0 ? 0 : 1 + depth(n - 1) }")
    assert notebook.run("depth(20000)").result() == "20000"
    assert "stack overflow" in notebook.run("depth(-1)").error()


@needs_native
def test_a_hot_loop_becomes_machine_code(notebook):
    cell = notebook.run(":native total := 0; for i := 0; i < 30000000; i++ { total += i % 7 }; total")
    assert cell.result() == "89999995"
    assert cell.shown()[-1].endswith("  native")
