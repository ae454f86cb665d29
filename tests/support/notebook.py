"""Drives a real kernel, as a notebook would."""

import os
import re
import subprocess
import sys
from dataclasses import dataclass, field
from html.parser import HTMLParser

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import KernelManager

PATIENCE = 30  # seconds


def environment_in(home):
    """Everything that Jupyter and Quintet keep goes under `home`."""
    folders = "XDG_CONFIG_HOME XDG_DATA_HOME JUPYTER_DATA_DIR JUPYTER_CONFIG_DIR JUPYTER_RUNTIME_DIR IPYTHONDIR"
    # ipykernel does not capture the output of child processes when it sees the first of these.
    inherited = {name: value for name, value in os.environ.items() if name not in ("PYTEST_CURRENT_TEST", "NO_COLOR")}
    return inherited | {name: str(home / name.lower()) for name in folders.split()} | {"SDL_VIDEODRIVER": "dummy"}


def install(home, *options):
    command = [sys.executable, "-m", "quintet", "--install-kernel", *options]
    return subprocess.run(command, env=environment_in(home), capture_output=True, text=True)


def kernel_manager(home, kind=KernelManager):
    specifications = KernelSpecManager(kernel_dirs=[str(home / "jupyter_data_dir" / "kernels")])
    return kind(kernel_name="quintet", kernel_spec_manager=specifications, connection_file=str(home / "kernel.json"))


def without_colours(text):
    return re.sub(r"\x1b\[[0-9;]*m", "", text)


@dataclass
class Cell:
    reply: dict
    outputs: list = field(default_factory=list)  # each a message's type and content

    def of(self, kind):
        return [content for each, content in self.outputs if each == kind]

    def stream(self, name="stdout"):
        return "".join(content["text"] for content in self.of("stream") if content["name"] == name)

    def shown(self, form="text/plain"):
        return [content["data"][form] for content in self.of("display_data") if form in content["data"]]

    def result(self, form="text/plain"):
        assert self.reply["status"] == "ok", self.reply
        return self.of("execute_result")[-1]["data"][form]

    def error(self):
        assert self.reply["status"] == "error"
        (error,) = self.of("error")
        return without_colours("\n".join(error["traceback"]))


class Notebook:
    def __init__(self, home, *options):
        assert install(home, *options).returncode == 0
        self.home = home
        self.manager = kernel_manager(home)
        self.manager.start_kernel(env=environment_in(home), cwd=str(home))
        self.client = self.manager.client()
        self.client.start_channels()
        self.client.wait_for_ready(PATIENCE)

    def close(self):
        self.client.stop_channels()
        self.manager.shutdown_kernel(now=True)

    def send(self, code, **options):
        return self.client.execute(code, **{"allow_stdin": False, "stop_on_error": False, **options})

    def run(self, code, **options):
        return self.finish(self.send(code, **options))

    def next_output(self, request):
        while True:
            message = self.client.get_iopub_msg(timeout=PATIENCE)
            if message["parent_header"].get("msg_id") == request:
                return message["msg_type"], message["content"]

    def wait_for_text(self, request, text):
        while text not in self.next_output(request)[1].get("text", ""):
            pass

    def finish(self, request):
        outputs = []
        while (output := self.next_output(request)) != ("status", {"execution_state": "idle"}):
            if output[0] not in ("status", "execute_input"):
                outputs.append(output)
        return Cell(self.reply_to(request), outputs)

    def reply_to(self, request):
        while True:
            message = self.client.get_shell_msg(timeout=PATIENCE)
            if message["parent_header"]["msg_id"] == request:
                return message["content"]

    def ask(self, question, *arguments, **options):
        return self.reply_to(getattr(self.client, question)(*arguments, **options))

    def prompt(self):
        return self.client.get_stdin_msg(timeout=PATIENCE)["content"]["prompt"]


class Page(HTMLParser):
    """What a browser would make of some HTML: its elements, its text, and the text of a table's cells."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.rows, self.text = set(), [], ""
        self._in_cell = False
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        if tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell = self._in_cell and tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data
