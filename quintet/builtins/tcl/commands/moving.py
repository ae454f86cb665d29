"""What `file copy` and `file rename` do. A link is moved or copied as a link, and a full folder is never replaced."""

import errno
import os
import stat
from contextlib import suppress

from quintet.builtins.tcl.commands.paths import join, tail
from quintet.builtins.tcl.runtime.posix import failing_as, failure
from quintet.builtins.tcl.runtime.signals import TclError, wrong_args


def transfer(verb: str, force: bool, names: list[str]) -> str:
    action = {"copy": "copying", "rename": "renaming"}[verb]
    if len(names) < 2:
        raise wrong_args(f"file {verb} ?-option value ...? source ?source ...? target")
    into_folder = os.path.isdir(names[-1])
    if len(names) > 2 and not into_folder:
        raise TclError(f'error {action}: target "{names[-1]}" is not a directory')
    for source in names[:-1]:
        target = join(names[-1], tail(source)) if into_folder else names[-1]
        with failing_as(f'error {action} "{source}"'):
            status = os.lstat(source)
        with failing_as(f'error {action} "{source}" to "{target}"'):
            if not os.path.lexists(target) or _may_replace(source, status, target, force):
                (_copy if verb == "copy" else _rename)(source, target)
    return ""


def _may_replace(source: str, status: os.stat_result, target: str, force: bool) -> bool:
    """False if they are one file, so that there is nothing to do."""
    old = os.lstat(target)
    if not force:
        raise failure(errno.EEXIST)
    if stat.S_ISDIR(status.st_mode) != stat.S_ISDIR(old.st_mode):
        kinds = ("directory", "file") if stat.S_ISDIR(old.st_mode) else ("file", "directory")
        raise TclError(f'can\'t overwrite {kinds[0]} "{target}" with {kinds[1]} "{source}"', "POSIX EISDIR")
    return not os.path.samestat(status, old)


def _is_folder(path: str) -> bool:
    return os.path.isdir(path) and not os.path.islink(path)


def _refuse_nesting(source: str, target: str) -> None:
    if _is_folder(source) and os.path.realpath(target).startswith(os.path.join(os.path.realpath(source), "")):
        raise OSError(errno.EINVAL, "trying to rename a volume or move a directory into itself")


def _copy(source: str, target: str) -> None:
    import shutil

    _refuse_nesting(source, target)
    if _is_folder(source):
        shutil.copytree(source, target, symlinks=True, copy_function=_copy_file)
        return
    if not os.path.lexists(target):
        _copy_file(source, target)
        return
    # The old file stays until the new one is whole.
    draft = os.path.join(os.path.dirname(target), f".quintet-{os.urandom(6).hex()}")
    try:
        _copy_file(source, draft)
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.remove(draft)


def _copy_file(source: str, target: str) -> None:
    import shutil

    status = os.lstat(source)
    if stat.S_ISREG(status.st_mode) or stat.S_ISLNK(status.st_mode):
        shutil.copy2(source, target, follow_symlinks=False)
    else:
        os.mknod(target, status.st_mode, status.st_rdev)  # reading a pipe or a device might never end


def _rename(source: str, target: str) -> None:
    import shutil

    _refuse_nesting(source, target)
    try:
        os.replace(source, target)
    except OSError as error:
        if error.errno != errno.EXDEV:
            raise failure(errno.EEXIST) if error.errno == errno.ENOTEMPTY else error from None
        if _is_folder(target):
            os.rmdir(target)
        _copy(source, target)
        (shutil.rmtree if _is_folder(source) else os.remove)(source)
