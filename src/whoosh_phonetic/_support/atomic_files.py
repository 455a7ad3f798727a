"""Writing a file so that it is either wholly the new one or still the old one."""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from secrets import token_hex
from typing import TextIO


@contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[TextIO]:
    """Links are followed, and a file keeps its mode. A FIFO or a device is simply written to."""
    if not path.parent.is_dir():
        raise FileNotFoundError(errno.ENOENT, "No such folder", str(path.parent))
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:40]}.{token_hex(4)}") if target.name else target
    try:
        old = path.stat() if path.exists() or target.is_symlink() else None  # A loop fails here.
        stream = _standard_stream(old) if old else None
        if stream or (old and not stat.S_ISREG(old.st_mode)):
            with open(os.dup(stream) if stream else path, "w", -1, encoding, newline="") as file:
                yield file
        else:
            with _drafting(draft, target, old, encoding) as file:
                yield file
    except OSError as error:
        if error.errno and error.filename in (None, str(draft), str(target)):
            raise OSError(error.errno, error.strerror, str(path)) from error
        raise


def sync(path: Path) -> None:
    """Wait until a file's bytes, or a folder's names, are on the disk."""
    try:
        descriptor = os.open(path, os.O_RDWR if os.name == "nt" else os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
    except OSError as error:  # Windows and some network drives cannot sync a folder.
        if error.errno not in (errno.EACCES, errno.EBADF, errno.EINVAL, errno.ENOTSUP):
            raise


def _standard_stream(status: os.stat_result) -> int | None:
    """/dev/stdout may lead to a file that the shell has opened, perhaps to append to."""
    for descriptor in (1, 2):
        with suppress(OSError):
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _drafting(
    draft: Path, target: Path, old: os.stat_result | None, encoding: str
) -> Iterator[TextIO]:
    if old and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft.touch(0o600 if old else 0o666, exist_ok=False)
    try:
        with draft.open("w", encoding=encoding, newline="") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old and old.st_nlink > 1:
            _copy_into(target, draft, old.st_size)
            sync(target)
            return
        if old:
            _pass_on_rights(old, draft)
        draft.replace(target)
        sync(target.parent)
    finally:
        draft.unlink(missing_ok=True)


def _pass_on_rights(old: os.stat_result, draft: Path) -> None:
    if hasattr(os, "chown"):
        for owner, group in [(-1, old.st_gid), (old.st_uid, -1)]:
            with suppress(OSError):  # Only root may give a file away.
                os.chown(draft, owner, group)
    with suppress(PermissionError):  # FAT has no modes.
        draft.chmod(stat.S_IMODE(old.st_mode))


def _copy_into(target: Path, draft: Path, old_size: int) -> None:
    """Renaming would part a file from its hard links. It grows first, in case the disk is full."""
    with draft.open("rb") as source:
        try:
            with target.open("ab") as file:
                source.seek(old_size)
                shutil.copyfileobj(source, file)
        except BaseException:
            os.truncate(target, old_size)
            raise
        with target.open("r+b") as file:
            source.seek(0)
            shutil.copyfileobj(source, file)
            file.truncate()
