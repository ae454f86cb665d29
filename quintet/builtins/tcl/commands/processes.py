"""The process itself, and other programs."""

import os
from contextlib import suppress

from quintet.builtins.tcl.channels.channel import BOTH
from quintet.builtins.tcl.channels.drivers import Descriptors
from quintet.builtins.tcl.channels.pipelines import Pipeline, PipelineDriver
from quintet.builtins.tcl.channels.reader import Reader
from quintet.builtins.tcl.channels.table import find_channel
from quintet.builtins.tcl.runtime.declaring import Commands
from quintet.builtins.tcl.runtime.events import READABLE
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args
from quintet.builtins.tcl.runtime.values import Value, choose, text, texts

PROCESSES = Commands("The process")
_EXEC = "exec ?-option ...? arg ?arg ...?"
_EXEC_OPTIONS = ("-ignorestderr", "-keepnewline", "--")


@PROCESSES.command(
    "pid ?channel?",
    "The identifier of this process, or those of a pipeline.",
    "string is integer [pid]",
    "1",
    needs="interp",
    effect="processes",
)
def pid(interp: Interp, name: Value | None = None) -> Value:
    if name is None:
        return os.getpid()
    driver = find_channel(interp, name).driver
    return driver.pipeline.identifiers if isinstance(driver, PipelineDriver) else ""


@PROCESSES.command(
    _EXEC,
    "Runs a program, or a pipeline of them, without a shell and gives its output. A last & leaves it running.",
    "exec echo hello | tr a-z A-Z",
    "HELLO",
    needs="anything",
    effect="processes",
    options=_EXEC_OPTIONS,
    concept="run_command",
)
def exec_(interp: Interp, *arguments: Value) -> Value:
    words, options = texts(arguments), list[str]()
    while words and words[0].startswith("-") and "--" not in options:
        options.append(choose(words.pop(0), _EXEC_OPTIONS))
    if not words:
        raise wrong_args(_EXEC)
    if words[-1] == "&":
        background = Pipeline(interp, words[:-1], 0, keeps_errors=False)
        background.detach()
        return background.identifiers
    with interp.host.console.borrowed():
        pipeline = Pipeline(interp, words, READABLE, keeps_errors="-ignorestderr" not in options)
        output, error = _output(pipeline), pipeline.wait()
    output += error.message if error else ""
    output = output if "-keepnewline" in options else output.removesuffix("\n")
    if error:
        raise TclError(output, error.code)
    return output


def _output(pipeline: Pipeline) -> str:
    if pipeline.reader is None:
        return ""
    driver = Descriptors(pipeline.reader, None)
    try:
        return Reader(driver).read(None)
    except BaseException:
        pipeline.detach()
        raise
    finally:
        driver.close(BOTH)


@PROCESSES.command(
    "auto_execok name",
    "The words that run a program on the PATH, or nothing.",
    "file tail [auto_execok sh]",
    "sh",
    needs="interp",
    effect="files",
)
def auto_execok(interp: Interp, name: Value) -> list[Value]:
    import shutil

    with suppress(ValueError):
        if found := shutil.which(text(name), path=text(interp.peek("::env(PATH)") or "")):
            return [found]
    return []
