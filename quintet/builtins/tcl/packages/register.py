"""The packages that an interpreter could load, and the search for more."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from quintet.builtins.common.files import read_text
from quintet.builtins.tcl.packages.places import module_folders
from quintet.builtins.tcl.packages.versions import satisfies, version_key
from quintet.builtins.tcl.runtime.callables import Foreign
from quintet.builtins.tcl.runtime.interp import Interp
from quintet.builtins.tcl.runtime.posix import cause
from quintet.builtins.tcl.runtime.scopes import Frame
from quintet.builtins.tcl.runtime.values import Value, as_list, concat, text, texts
from quintet.errors import QuintetError

_MODULE = re.compile(r"([^\W\d][\w:]*)-([0-9]+(?:[.ab][0-9]+)*)\.tm").fullmatch


def _listing(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder))
    except (OSError, ValueError):
        return []


def may_search(interp: Interp) -> bool:
    return not (interp.safe or interp.host.refusal("files", "searching for packages"))


def auto_path(interp: Interp) -> list[str]:
    """Runs no traces."""
    return texts(as_list(interp.top.cell("auto_path").target().content or ""))


def source_index(interp: Interp, path: str) -> None:
    """Run an index file as if in a procedure, where `dir` is its folder."""
    frame = Frame(interp.root, interp.top, ("source", path), Foreign(concat))
    frame.cell("dir").value = os.path.dirname(path)
    for name in ("auto_path", "auto_index", "env"):
        frame.variables[name] = interp.top.cell(name)
        frame.links |= {name}
    try:
        interp.in_frame(frame, partial(interp.evaluate_file, path), read_text(path).text)
    except (OSError, QuintetError) as error:
        problem = cause(error) if isinstance(error, OSError) else error.message
        interp.host.console.write_error(f"error reading package index file {path}: {problem}\n")


class Register:
    def __init__(self, interp: Interp) -> None:
        self.interp = interp
        self.scripts: dict[str, dict[str, Value]] = {}  # by name and version
        self.prefers_latest = False
        self.unknown: Value = "::tcl::tm::UnknownHandler ::tclPkgUnknown"
        self.module_path = module_folders() if may_search(interp) else []
        self.indexes_read: set[tuple[str, int]] = set()  # each with the time when it was written

    def best(self, name: str, requirements: Sequence[str]) -> str | None:
        versions = [version for version in self.scripts.get(name, ()) if satisfies(version, requirements)]
        stable = [] if self.prefers_latest else [version for version in versions if min(version_key(version)) >= 0]
        return max(stable or versions, key=version_key, default=None)

    def modules(self, qualifiers: str) -> Iterator[tuple[str, str, str]]:
        """The name, version and path of each module in a namespace."""
        for root in self.module_path if may_search(self.interp) else ():
            folder = os.path.join(root, *qualifiers.split("::")).rstrip("/")
            for match in filter(None, map(_MODULE, _listing(folder))):
                yield f"{qualifiers}::{match[1]}".removeprefix("::"), match[2], f"{folder}/{match[0]}"

    def find_modules(self, wanted: str) -> None:
        for name, version, path in self.modules(wanted.rpartition("::")[0]):
            script = f"{text(['package', 'provide', name, version])};{text(['source', '-encoding', 'utf-8', path])}"
            self.scripts.setdefault(name, {}).setdefault(version, script)

    def _indexes(self, folder: str) -> list[str]:
        paths = [*(f"{folder}/{entry}/pkgIndex.tcl" for entry in _listing(folder)), f"{folder}/pkgIndex.tcl"]
        return [path for path in paths if os.path.isfile(path)]

    def read_indexes(self) -> None:
        """The last folder first, so that earlier ones win. An index may add folders."""
        seen: set[str] = set()
        while may_search(self.interp) and (folders := [path for path in auto_path(self.interp) if path not in seen]):
            seen.add(folders[-1])
            for path in self._indexes(folders[-1]):
                edition = os.path.abspath(path), os.stat(path).st_mtime_ns
                if edition not in self.indexes_read:
                    self.indexes_read.add(edition)
                    source_index(self.interp, path)

    def available(self) -> set[str]:
        """The names for completion. Reads the indexes, but runs none of them."""
        names = {*self.interp.packages, *self.scripts, *(name for name, _, _ in self.modules(""))}
        folders = auto_path(self.interp) if may_search(self.interp) else []
        for folder in folders:
            for path in self._indexes(folder):
                with suppress(OSError):
                    index = read_text(path).text
                    names.update(re.findall(r"package ifneeded\s+([\w:.-]+)", index))
                    if "auto_path" in index and os.path.dirname(path) not in folders:
                        folders.append(os.path.dirname(path))
        return names
