"""The usual places of Tcl's libraries."""

import os
import sys
from functools import cache

from quintet.builtins.tcl.runtime.notation import split_list
from quintet.builtins.tcl.runtime.signals import TclError

_PREFIXES = ("/usr/local", "/opt/homebrew/opt/tcl-tk", "/opt/homebrew/opt/tcl-tk@8", "/opt/local", "/usr")
_LIBRARIES = ("share/tcltk/tcl9.0", "share/tcltk/tcl8.6", "share/tcl9.0", "share/tcl8.6", "lib/tcl9.0", "lib/tcl8.6")
_COLLECTIONS = ("/usr/local/lib/tcltk", "/usr/local/share/tcltk", "/usr/lib/tcltk", "/usr/share/tcltk")
_MODULE_VERSIONS = ("tcl9/9.0", "tcl8/8.6", "tcl8/8.5", "tcl8/8.4", "tcl8/site-tcl", "tcl8")


@cache
def _installed_library() -> str:
    places = [f"{prefix}/{library}" for prefix in (*_PREFIXES, sys.base_prefix) for library in _LIBRARIES]
    places.append(f"{sys.base_prefix}/tcl/tcl8.6")  # Python for Windows has one
    return next(filter(os.path.isdir, places), "")


def library_folder() -> str:
    """The folder of the scripts that come with Tcl itself, or nothing."""
    return os.environ.get("TCL_LIBRARY") or _installed_library()


def package_folders() -> list[str]:
    """What `auto_path` starts as."""
    library = library_folder()
    try:
        chosen = split_list(os.environ.get("TCLLIBPATH", ""))
    except TclError:
        chosen = []
    usual = filter(os.path.isdir, (library, os.path.dirname(library), *_COLLECTIONS))
    return list(dict.fromkeys([*chosen, *usual]))


def module_folders() -> list[str]:
    chosen = [os.environ.get(f"TCL{version}_TM_PATH", "") for version in ("9_0", "9.0", "8_6", "8.6")]
    library = library_folder()
    usual = [
        f"{root}/{version}" for root in (library, os.path.dirname(library)) if root for version in _MODULE_VERSIONS
    ]
    return [*filter(None, os.pathsep.join(chosen).split(os.pathsep)), *filter(os.path.isdir, usual)]
