"""Starts and ends the `quintet` command's own process, with shortcuts that no library could take in its host's.

Together they spare a short script about a tenth of its time.
"""

import atexit
import gc
import marshal
import os
import sys
from _frozen_importlib_external import MAGIC_NUMBER
from _imp import _fix_co_filename  # type: ignore[attr-defined]
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, SourceFileLoader
from types import CodeType

_CHECKED_BY_TIME = bytes(4)  # the flags of a compiled file, after which come its source's time and size
_SWITCH_INTERVAL = 0.0005  # seconds that a thread waits for its turn, such as the one that brings machine code
_OPEN_FILES = "/proc/self/fd"


def launch() -> int:
    if command := sys.modules.get("quintet.cli"):
        return int(command.main())  # another program has loaded Quintet, so the process is that one's
    inherited = _open_files()
    gc.disable()
    usual_place = os.path.join(os.path.dirname(__file__), "__pycache__", "launcher")
    if (compiled := __spec__.cached or "").startswith(usual_place):
        sys.meta_path.insert(0, _Finder(compiled.removeprefix(usual_place)))
    from quintet.cli import main

    gc.enable()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    status = main()
    if "threading" in sys.modules or inherited is None or _has_opened_files(inherited):
        return status
    # With no thread to wait for and no file to flush, taking every module and value apart would achieve nothing.
    atexit._run_exitfuncs()
    try:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            stream.flush()
    except (OSError, ValueError):
        return status
    os._exit(status)


def _open_files() -> set[int] | None:
    try:
        listed = os.listdir(_OPEN_FILES)
    except OSError:
        return None
    # The listing had a descriptor of its own.
    return {int(name) for name in listed if os.path.lexists(f"{_OPEN_FILES}/{name}")}


def _has_opened_files(inherited: set[int]) -> bool:
    worker = sys.modules.get("quintet.interpreter.native.worker")
    harmless = inherited | (worker.open_pipes if worker else set())
    return (now := _open_files()) is None or not now <= harmless


class _Finder:
    """Quintet's modules are plain files in known places, so Python's general search and checks can be left out."""

    def __init__(self, suffix: str) -> None:
        self._suffix = suffix  # of compiled files

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not (path and name.startswith("quintet.")):
            return None
        folder, stem = path[0] + os.sep, name.rpartition(".")[2]
        source, compiled = f"{folder}{stem}.py", f"{folder}__pycache__{os.sep}{stem}{self._suffix}"
        try:
            facts = os.stat(source)
            with open(compiled, "rb", buffering=0) as file:
                data = file.read()
        except OSError:
            return None
        stamp = (int(facts.st_mtime) & 0xFFFFFFFF | facts.st_size << 32).to_bytes(8, "little")
        if not data.startswith(MAGIC_NUMBER + _CHECKED_BY_TIME + stamp):
            return None
        code = marshal.loads(memoryview(data)[16:])
        _fix_co_filename(code, source)  # it may have been compiled elsewhere
        spec = ModuleSpec(name, _Loader(name, source, code), origin=source)
        spec.has_location, spec.cached = True, compiled
        return spec


class _Loader(SourceFileLoader):
    def __init__(self, name: str, path: str, code: CodeType) -> None:
        super().__init__(name, path)
        self._code = code

    def get_code(self, fullname: str) -> CodeType:
        return self._code
