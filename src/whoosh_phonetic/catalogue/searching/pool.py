"""A searcher for each thread that is reading a folder."""

import gc
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.claiming import commits
from whoosh_phonetic.catalogue.indexing import open_searcher
from whoosh_phonetic.catalogue.searching.parts import Tables
from whoosh_phonetic.catalogue.searching.snapshot import Snapshot

#: Seconds to wait for a searcher, when the folder cannot give another.
_PATIENCE = 10


class SnapshotPool:
    """Opens the index when it is first read, and again whenever another commit has been made."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._version: object = None
        self._tables: Tables | None = None
        self._idle: list[Snapshot] = []
        self._is_closed = False
        self._changed = threading.Condition()

    @contextmanager
    def borrowed(self) -> Iterator[Snapshot]:
        with self._changed:
            snapshot = self._take()
        try:
            yield snapshot
        finally:
            with self._changed:
                if snapshot.tables is self._tables and not self._is_closed:
                    self._idle.append(snapshot)
                    self._changed.notify()
                else:
                    snapshot.searcher.close()

    def close(self) -> None:
        """A search that has begun is finished, and its searcher is closed when it comes back."""
        with self._changed:
            self._is_closed = True
            self._forget()

    def _forget(self) -> None:
        while self._idle:
            self._idle.pop().searcher.close()
        self._version = self._tables = None

    def _take(self) -> Snapshot:
        if self._idle and commits(self._path) == self._version:
            return self._idle.pop()
        try:
            return self._open()
        except InputError:  # While it is being built anew, the old one goes on serving.
            if self._tables and self._changed.wait_for(lambda: self._idle, _PATIENCE):
                return self._idle.pop()
            raise

    def _open(self) -> Snapshot:
        while True:
            version = commits(self._path)
            tables = self._tables if version == self._version else None
            searcher = open_searcher(self._path, in_memory=tables is None)
            if commits(self._path) == version:  # Or else the tables may be another commit's.
                break
            searcher.close()
        snapshot = Snapshot(searcher, tables or Tables())
        if tables is None:
            is_reopened = self._tables is not None
            self._forget()
            self._version, self._tables = version, snapshot.tables
            if is_reopened:
                gc.collect()  # Whoosh's readers form cycles, which would keep each old index.
        return snapshot
