"""Turns LLVM's IR into an object file. Only this module loads LLVM."""

import os
from functools import cache
from typing import Any

import llvmlite

from quintet.interpreter.native.foreign import Library, Word, address_of, bytes_at, process

VERSION: str = llvmlite.__version__
_CALLED_DIRECTLY = ("0.50.",)  # the releases whose C functions are known to be as `_Direct` has them
_THOROUGH = 2
# Each pass as llvmlite's Python names it, and as its C does.
_PASSES = {"always_inliner": "AlwaysInliner", "sroa": "SROA", "sccp": "SCCP", "simplify_cfg": "SimplifyCFG"}
_TRIPLE = b"x86_64-unknown-linux-gnu"
_TARGET = f'target triple = "{_TRIPLE.decode()}"\ntarget datalayout = "e-m:e-i64:64-i128:128-n8:16:32:64-S128"\n'


def object_file(text: str, *, is_thorough: bool = False) -> bytes:
    """The quick way takes a tenth of the time, and its code is still several times as fast as Python."""
    level = _THOROUGH if is_thorough else 0
    if VERSION.startswith(_CALLED_DIRECTLY):
        return _direct(level).object_file(text)
    return _through_binding(text, level)


def _through_binding(text: str, level: int) -> bytes:
    import llvmlite.binding as llvm

    machine = _machine(level)
    module = llvm.parse_assembly(text)
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    if level:
        passes = llvm.create_new_module_pass_manager()
        for name in _PASSES:
            getattr(passes, f"add_{name}_pass")()
        passes.run(module, llvm.create_pass_builder(machine, llvm.create_pipeline_tuning_options()))
    file: bytes = machine.emit_object(module)
    return file


@cache
def _machine(level: int) -> Any:
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    return llvm.Target.from_default_triple().create_target_machine(opt=level, reloc="pic", codemodel="small")


class _Direct:
    """llvmlite's library without its Python layer, which takes ten times as long to load as LLVM itself."""

    def __init__(self, level: int) -> None:
        """Each level has a context of its own, so that a thread for each can compile at once."""
        self._level, self._message = level, Word()
        target = self._checked("GetTargetFromTriple", _TRIPLE)
        self._machine = _call("CreateTargetMachine", target, _TRIPLE, b"", b"", level, b"pic", b"small", 0, 0, b"")
        self._context = _call("ContextCreate")

    def object_file(self, text: str) -> bytes:
        module = self._checked("ParseAssembly", self._context, f"{_TARGET}{text}".encode())
        try:
            self._checked("VerifyModule", module)
            if self._level:
                self._improve(module)
            buffer = self._checked("TargetMachineEmitToMemory", self._machine, module, 1)
        finally:
            _call("DisposeModule", module)
        file = bytes_at(_call("GetBufferStart", buffer), _call("GetBufferSize", buffer))
        _call("DisposeMemoryBuffer", buffer)
        return file

    def _improve(self, module: int) -> None:
        passes, options = _call("CreateNewModulePassManager"), _call("CreatePipelineTuningOptions")
        builder = _call("CreatePassBuilder", self._machine, options)
        for name in _PASSES.values():
            _call(f"module_Add{name}Pass", passes)
        _call("RunNewModulePassManager", passes, module, builder)
        _call("DisposeNewModulePassManger", passes)  # so llvmlite spells it
        _call("DisposePassBuilder", builder)
        _call("DisposePipelineTuningOptions", options)

    def _checked(self, name: str, *arguments: object) -> int:
        """For a function whose last parameter receives a complaint, which may be null or empty."""
        self._message.value = 0
        result = _call(name, *arguments, address_of(self._message))
        if message := self._message.value:
            complaint = bytes_at(message, process.call("strlen", message))
            _call("DisposeString", message)
            if complaint:
                raise RuntimeError(complaint.decode(errors="replace"))
        return result


_direct = cache(_Direct)


def _call(name: str, *arguments: object) -> int:
    return _library().call(f"LLVMPY_{name}", *arguments)


@cache
def _library() -> Library:
    library = Library(os.path.join(llvmlite.__path__[0], "binding", "libllvmlite.so"))
    library.call("LLVMPY_InitializeNativeTarget")
    library.call("LLVMPY_InitializeNativeAsmPrinter")
    return library
