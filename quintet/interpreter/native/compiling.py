"""Turns a region, and the runtime, into object files."""

import os
from _imp import source_hash
from collections.abc import Iterator
from contextlib import suppress

from quintet.interpreter.native import llvm
from quintet.interpreter.native.messages import Compiled, Job
from quintet.interpreter.native.versions import runtime_text

_FOLDER = os.path.dirname(__file__)


def compile_region(job: Job) -> Compiled:
    from quintet.interpreter.native.lowering.region import lower

    text, compiled = lower(job)
    if job.is_thorough:
        from quintet.interpreter.native.inlining import with_routines

        text = with_routines(text)
    return compiled._replace(file=llvm.object_file(text, is_thorough=job.is_thorough))


def compile_runtime() -> bytes:
    """It is the same for every program, so it is kept: beside Python's compiled files, or in the user's cache."""
    text = runtime_text()
    name = f"runtime.{source_hash(0, f'{llvm.VERSION}{text}'.encode()).hex()}.o"
    for folder in _keeping_places():
        with suppress(OSError), open(os.path.join(folder, name), "rb") as file:
            return file.read()
    from quintet.builtins.common.files import replace_file

    made = llvm.object_file(text, is_thorough=True)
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
