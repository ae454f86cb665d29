"""Turns a region, and the runtime, into object files."""

import os
import sys
from _imp import source_hash
from collections.abc import Iterator
from contextlib import suppress

from quintet.interpreter.native import llvm
from quintet.interpreter.native.messages import Compiled, Job
from quintet.interpreter.native.versions import VERSIONS, runtime_words

_FOLDER = os.path.dirname(__file__)
_THOROUGH = 2


def compile_region(job: Job) -> Compiled:
    from quintet.interpreter.native.lowering.region import lower

    text, compiled = lower(job)
    return compiled._replace(file=llvm.quick_object_file(text))


def compile_runtime() -> bytes:
    """It is the same for every program, so it is kept: beside Python's compiled files, or in the user's cache."""
    with open(os.path.join(_FOLDER, "runtime.ll"), encoding="utf-8") as source:
        text = source.read()
    words = runtime_words(VERSIONS[sys.version_info[:2]])
    name = f"runtime.{source_hash(0, f'{llvm.VERSION}{words}{text}'.encode()).hex()}.o"
    for folder in _keeping_places():
        with suppress(OSError), open(os.path.join(folder, name), "rb") as file:
            return file.read()
    from string import Template

    from quintet.builtins.common.files import replace_file

    made = llvm.object_file(Template(text).substitute(words), _THOROUGH)
    for folder in _keeping_places():
        with suppress(OSError):
            os.makedirs(folder, exist_ok=True)
            replace_file(os.path.join(folder, name), made)
            break
    return made


def _keeping_places() -> Iterator[str]:
    yield os.path.join(_FOLDER, "__pycache__")
    import platformdirs

    yield platformdirs.user_cache_dir("quintet", appauthor=False)
