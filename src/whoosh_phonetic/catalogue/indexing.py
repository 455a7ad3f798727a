"""Writing a catalogue's index. It is one Whoosh commit, so it happens wholly or not at all."""

import pickle
import struct
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from whoosh import index, writing
from whoosh.filedb.filestore import FileStorage
from whoosh.searching import Searcher

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.changes import Mode as Mode
from whoosh_phonetic.catalogue.changes import checked, refuse_to_merge
from whoosh_phonetic.catalogue.claiming import MARKER, SyncedStorage, claimed, commits, has_index
from whoosh_phonetic.catalogue.records import Change, Record, Report
from whoosh_phonetic.catalogue.schema import (
    catalogue_schema,
    dictionary_of,
    documents_with_id,
    from_document,
    is_outdated,
    to_document,
)
from whoosh_phonetic.catalogue.stored_ids import StoredIds, id_columns_of
from whoosh_phonetic.index_format import IndexFormatError
from whoosh_phonetic.storage.bulk_writer import BulkWriter
from whoosh_phonetic.taxa.dictionary import NameDictionary

_POOL_MEGABYTES = 64
#: Only a file's own bytes raise these. Other errors may come of a missing module, or of a limit.
_DAMAGE = (EOFError, pickle.UnpicklingError, struct.error)


class Summary(NamedTuple):
    indexed: int
    #: Records of the old index that were dropped or updated.
    replaced: int
    total: int


def write_index(
    folder: Path,
    changes: Iterable[Change],
    mode: Mode = "replace",
    dictionary: NameDictionary | None = None,
    report: Report | None = None,
) -> Summary:
    if mode != "replace" and not (folder / MARKER).is_file():
        raise InputError(f"{folder} holds no index to {'add to' if mode == 'add' else mode}")
    with claimed(folder):
        if mode == "replace" and not has_index(folder):
            SyncedStorage(folder).create_index(catalogue_schema(dictionary))
        return _write(_open_index(folder), changes, mode, dictionary, report or Report())


def open_searcher(folder: Path, *, in_memory: bool = True) -> Searcher:
    """Whoosh copies each file that it maps into memory, for every searcher."""
    with _naming_the_cause(folder):
        while True:
            before = commits(folder)
            try:
                ix = FileStorage(folder, supports_mmap=in_memory).open_index()
                if not ix.latest_generation() and (folder / MARKER).exists():
                    raise index.EmptyIndexError  # Its first run was killed.
                return ix.searcher()
            except (OSError, index.EmptyIndexError):
                if commits(folder) == before:  # Or else a commit took the files away.
                    raise


def _open_index(folder: Path) -> index.Index:
    with _naming_the_cause(folder):
        ix = SyncedStorage(folder).open_index()
        ix.reader().close()
        return ix


@contextmanager
def _naming_the_cause(folder: Path) -> Iterator[None]:
    try:
        yield
    except index.EmptyIndexError:
        raise InputError(
            f"{folder} holds no index: make one with `whoosh-phonetic index`"
        ) from None
    except (IndexFormatError, PermissionError):
        raise
    except _DAMAGE as error:
        raise InputError(
            f"The index in {folder} is damaged ({error}): remove it and index again"
        ) from error
    except Exception as error:
        cause = str(error) or type(error).__name__
        raise InputError(f"The index in {folder} cannot be opened ({cause})") from error


def delete_records(folder: Path, ids: Iterable[str]) -> int:
    with _writing(folder) as writer, writer.searcher() as searcher:
        writer.merge = False
        found = {doc for each in ids for doc in documents_with_id(searcher, each.strip())}
        for docnum in found:
            writer.delete_document(docnum)
        return len(found)


def upgrade(folder: Path) -> bool:
    with _writing(folder) as writer:
        return _carry_over(writer) is not None


@contextmanager
def _writing(folder: Path) -> Iterator[BulkWriter]:
    if not (folder / MARKER).is_file():
        raise InputError(f"{folder} holds no index made by `whoosh-phonetic index`")
    with claimed(folder), _committing(_open_index(folder)) as writer:
        yield writer


@contextmanager
def _committing(ix: index.Index) -> Iterator[BulkWriter]:
    """Whoosh's own `with` keeps the lock if the commit fails, or the cancelling does."""
    writer = BulkWriter(ix, limitmb=_POOL_MEGABYTES)
    try:
        yield writer
        writer.commit()
    except BaseException:
        with suppress(Exception):  # It flushes files, which a full disk refuses again.
            writer.cancel()
        with suppress(Exception):
            writer.writelock.release()
        raise


def _write(
    ix: index.Index,
    changes: Iterable[Change],
    mode: Mode,
    dictionary: NameDictionary | None,
    report: Report,
) -> Summary:
    with _committing(ix) as writer:
        before = sum(segment.doc_count() for segment in writer.segments)
        changes = checked(changes, mode, report, held=before)
        if mode == "replace":
            _start_afresh(writer, dictionary)
        elif dictionary and dictionary != dictionary_of(writer.schema):
            raise InputError("The index was built with another dictionary: build it again")
        elif mode == "add":
            _carry_over(writer)
        if mode == "update":
            indexed, deleted = _update(writer, changes, report)
        else:
            records = (change for change in changes if isinstance(change, Record))
            indexed, deleted = _add(writer, records), 0
    total = ix.doc_count()
    report.deleted += deleted
    return Summary(indexed, before + indexed - deleted - total, total)


def _start_afresh(writer: BulkWriter, dictionary: NameDictionary | None) -> None:
    writer.schema, writer.mergetype = catalogue_schema(dictionary), writing.CLEAR
    writer.schema["id"].id_columns = set()


def _carry_over(writer: BulkWriter) -> dict[int, int] | None:
    """If the index has the first release's fields, write its stored records again with today's.

    Gives each document's new number.
    """
    if not is_outdated(writer.schema):
        return None
    with writer.reader() as old:
        _start_afresh(writer, dictionary_of(writer.schema))
        _add(writer, (from_document(each).with_newer_roles() for _, each in old.iter_docs()))
        return {docnum: moved for moved, docnum in enumerate(old.all_doc_ids())}


def _add(writer: BulkWriter, records: Iterable[Record]) -> int:
    first, dictionary = writer.docnum, dictionary_of(writer.schema)
    id_columns = id_columns_of(writer.schema)
    for record in records:
        writer.add_document(**to_document(record, dictionary))
        if id_columns is not None:
            id_columns.add(record.id_column)
    return writer.docnum - first


def _update(writer: BulkWriter, changes: Iterable[Change], report: Report) -> tuple[int, int]:
    """How many records were indexed, and how many deletions took out."""
    indexed = deleted = unknown = 0
    written: dict[str, int] = {}  # The searcher cannot see this writer's own documents.
    with writer.searcher() as old:
        stored = StoredIds(old)
        moved = _carry_over(writer)
        for change in changes:
            if isinstance(change, Record):
                key, earlier = change["id"], stored.take_versions_of(change)
                refuse_to_merge(change, map(stored.record, earlier))
            else:
                key, earlier = change.id, stored.take(change.id)
                deleted += len(earlier) + (key in written)
                unknown += not earlier and key not in written
            for docnum in earlier:
                if moved is None:
                    writer.delete_document(docnum)
                else:
                    writer.newsegment.delete_document(moved[docnum])
            if key in written:  # The last version wins.
                writer.newsegment.delete_document(written.pop(key))
            if isinstance(change, Record):
                if key:
                    written[key] = writer.docnum
                indexed += _add(writer, [change])
    if unknown:
        report.note(f"Deletions of records that the index does not have: {unknown:,}")
    return indexed, deleted
