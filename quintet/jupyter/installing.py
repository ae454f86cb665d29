"""Registers the kernel with Jupyter."""

import json
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

from quintet.builtins.common.files import reason
from quintet.errors import QuintetError, UsageError
from quintet.options import Options


def install_kernel(options: Options) -> str:
    """For the current user. The kernel keeps the language, theme and sandbox of `options`. Returns its folder."""
    if options.words or options.command is not None or options.interactive or options.print:
        raise UsageError("--install-kernel runs no program", hint="it goes with -l, --theme and --sandbox")
    if not find_spec("ipykernel"):
        raise UsageError("the kernel needs ipykernel", hint="in Quintet's clone, run: pip install '.[jupyter]'")
    from jupyter_client.kernelspec import KernelSpecManager

    specification = {"argv": _command(options), "display_name": "Quintet", "language": "quintet"}
    manager = KernelSpecManager()
    try:
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "kernel.json").write_text(json.dumps(specification, indent=2) + "\n")
            return manager.install_kernel_spec(folder, "quintet", user=True)
    except OSError as error:
        raise QuintetError(f"cannot register the kernel in {manager.user_kernel_dir}: {reason(error)}") from None


def _command(options: Options) -> list[str]:
    command = [sys.executable, "-P", "-m", "quintet.jupyter"]  # -P: import nothing from the notebook's folder
    if options.language:
        command.append(f"--language={options.language}")
    if options.theme:
        command.append(f"--theme={options.theme}")
    if options.sandbox:
        command.append("--sandbox")
    return [*command, "{connection_file}"]
