"""Holding an index's folder for one writer, and clearing up after one that fails."""

import errno
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from whoosh.filedb.filestore import FileStorage
from whoosh.index import LockError
from whoosh.util.filelock import FileLock

from whoosh_phonetic._support.atomic_files import sync
from whoosh_phonetic._support.text_files import InputError

#: Marks a folder as one that this package made, and so may overwrite.
MARKER = "whoosh-phonetic.txt"

_WHOOSH_FILE = re.compile(r"_?MAIN[_.]")
_CONTENTS = re.compile(r"_MAIN_\d+\.toc")
#: An index has this from its creation until its first commit.
_EMPTY_CONTENTS = "_MAIN_0.toc"
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


class SyncedStorage(FileStorage):
    """Whoosh commits by renaming a table of contents, and then removes the old generation."""

    def rename_file(self, oldname: str, newname: str, safe: bool = False) -> None:
        folder = Path(self.folder)
        for path in (*folder.glob("MAIN_*.seg"), folder / oldname, folder):
            sync(path)
        super().rename_file(oldname, newname, safe)
        sync(folder)


def commits(folder: Path) -> list[str]:
    """The table of contents and the segments have new names after each commit."""
    try:
        return sorted(name for name in os.listdir(folder) if name.endswith((".toc", ".seg")))
    except OSError:
        return []


def has_index(folder: Path) -> bool:
    return any(map(_CONTENTS.fullmatch, os.listdir(folder)))


def index_files(folder: Path) -> list[Path]:
    """And not what else a user keeps in the folder."""
    return [
        each
        for each in folder.iterdir()
        if each.name == MARKER or _WHOOSH_FILE.match(each.name) or each.suffix in (".toc", ".seg")
    ]


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Makes the folder if need be. Whoosh's own lock cannot serve, as it needs an index first."""
    missing = [each for each in (folder, *folder.parents) if not each.exists()]
    try:
        with _locked(folder), _undoing_a_failure(folder):
            for each in missing:
                sync(each.parent)
            yield
    except BaseException as error:
        for each in missing:
            with suppress(OSError):  # It is not empty if another run has won it.
                each.rmdir()
        if isinstance(error, LockError):
            raise InputError(f"{folder} is locked: another program is writing to it") from None
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            reason = f"{error.strerror} (a large run also needs room in the temporary folder)"
            raise OSError(error.errno, reason, str(folder)) from error
        raise


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """The marker is the lock. It comes first and goes last, so no run takes ours for another's."""
    marker = folder / MARKER
    names = os.listdir(folder) if folder.is_dir() else []
    if folder.is_file() or (names and MARKER not in names and not marker.exists()):
        raise InputError(f"{folder} exists and is not a whoosh-phonetic index: choose another")
    folder.mkdir(parents=True, exist_ok=True)
    with suppress(FileExistsError):
        marker.touch(exist_ok=False)
    lock = FileLock(str(marker))
    if not lock.acquire():
        raise LockError
    try:
        if not (status := os.fstat(lock.fd)).st_nlink:  # A failed first run has just removed it.
            raise LockError
        try:
            if not status.st_size:
                os.write(lock.fd, b"A Whoosh index made by `whoosh-phonetic index`.\n")
            yield
        finally:
            with suppress(OSError):
                if os.listdir(folder) == [MARKER]:
                    marker.unlink()
    finally:
        lock.release()


@contextmanager
def _undoing_a_failure(folder: Path) -> Iterator[None]:
    before = set(os.listdir(folder))
    try:
        yield
    except LockError:  # The new files are those of a program that knows only Whoosh's lock.
        raise
    except BaseException:
        with suppress(OSError):
            made = set(filter(_WHOOSH_FILE.match, os.listdir(folder))) - before
            is_committed = any(map(_CONTENTS.fullmatch, made - {_EMPTY_CONTENTS}))
            for name in () if is_committed else made:
                if (folder / name).is_dir():
                    shutil.rmtree(folder / name)
                else:
                    (folder / name).unlink()
        raise
