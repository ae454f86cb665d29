"""Turns a region, and the runtime, into object files. Only this module imports LLVM."""

import os
import re
import sys
from contextlib import suppress
from functools import cache
from importlib.util import source_hash
from typing import Any

import llvmlite.binding as llvm

from quintet.interpreter.native.lowering.region import lower
from quintet.interpreter.native.messages import Compiled, Job
from quintet.interpreter.native.versions import VERSIONS, runtime_words

# LLVM's quickest way takes a tenth of the time of its best, and the code is still several times as fast as Python.
_QUICK, _THOROUGH = 0, 2


def compile_region(job: Job) -> Compiled:
    text, compiled = lower(job)
    return compiled._replace(file=_object_file(text, _QUICK))


def compile_runtime() -> bytes:
    """It is the same for every program, so it is kept beside Python's own compiled files if it may be."""
    folder = os.path.dirname(__file__)
    with open(os.path.join(folder, "runtime.ll"), encoding="utf-8") as source:
        words = runtime_words(VERSIONS[sys.version_info[:2]])
        text = re.sub(r"\$(\w+)", lambda match: str(words[match[1]]), source.read())
    key = source_hash(f"{llvm.llvm_version_info}{text}".encode()).hex()
    kept = os.path.join(folder, "__pycache__", f"runtime.{key}.o")
    with suppress(OSError), open(kept, "rb") as file:
        return file.read()
    if not os.access(os.path.dirname(kept), os.W_OK):
        return _object_file(text, _QUICK, inlines=True)
    made = _object_file(text, _THOROUGH, inlines=True)
    from quintet.builtins.common.files import replace_file

    with suppress(OSError):
        replace_file(kept, made)
    return made


def _object_file(text: str, level: int, *, inlines: bool = False) -> bytes:
    machine = _machine(level)
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    if inlines or level:
        passes = llvm.create_new_module_pass_manager()
        passes.add_always_inliner_pass()
        passes.add_sroa_pass()
        passes.add_simplify_cfg_pass()
        passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    file: bytes = machine.emit_object(module)
    return file


@cache
def _machine(level: int) -> Any:
    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm.Target.from_default_triple().create_target_machine(opt=level, reloc="pic", codemodel="small")
