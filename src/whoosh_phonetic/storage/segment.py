"""One segment of a field: which documents hold a name or a word, and where."""

import weakref
from collections.abc import Hashable, Iterator, Mapping
from functools import cached_property
from operator import itemgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from whoosh.reading import IndexReader, SegmentReader

from whoosh_phonetic._support.arrays import NO_IDS, Flags, Ids, union
from whoosh_phonetic.fields import NAMES_TERM, SoundField
from whoosh_phonetic.name_column import NameColumnReader
from whoosh_phonetic.storage import postings, terms
from whoosh_phonetic.storage.cache import for_each_segment, segment_readers
from whoosh_phonetic.storage.name_table import NameTable, NameTableBuilder

#: With more documents, the terms alone tell a segment from any other.
_CHECKED_POSTINGS = 1000


class Segment:
    """Belongs to one reader, and so to one thread. The table behind it is shared."""

    def __init__(
        self, reader: SegmentReader, fieldname: str, offset: int, table: NameTable
    ) -> None:
        self.reader: SegmentReader = weakref.proxy(reader)
        self.fieldname = fieldname
        self.offset = offset
        self.table = table
        self.names = table.names
        self.live_docs: Flags | None = None
        if reader.has_deletions():
            self.live_docs = np.ones(reader.doc_count_all(), bool)
            self.live_docs[postings.deleted_ids(reader)] = False

    @cached_property
    def live_names(self) -> Flags | None:
        """Which names still have a document that is not deleted. None if all do."""
        if self.live_docs is None:
            return None
        doc_names = self.table.doc_names
        is_kept = self.live_docs[: len(doc_names)].repeat(np.diff(doc_names.starts))
        live = np.zeros(len(self.names), bool)
        live[doc_names.values[is_kept]] = True
        return live

    def names_with_word(self, word: str) -> Ids:
        word_id = self.names.word_id(word)
        return union([names[word_id] for names in self.names.word_names]) if word_id else NO_IDS

    def names_in(self, docs: Ids) -> Ids:
        """The names of these documents, laid end to end."""
        return self.table.doc_names.gather(docs[docs < len(self.table.doc_names)])[0]

    def docs_of(self, names: Ids) -> tuple[Ids, NDArray[np.intp]]:
        """The live documents of these names, and for each the index in `names` it came from."""
        docs, counts = self.table.name_docs.gather(names)
        sources = np.arange(len(names)).repeat(counts)
        if self.live_docs is None:
            return docs, sources
        is_live = self.live_docs[docs]
        return docs[is_live], sources[is_live]

    def docs_with_word(self, word: str) -> Ids:
        docs = postings.doc_ids(self.reader, self.fieldname, _term(word))
        return docs if self.live_docs is None else docs[self.live_docs[docs]]

    def has_word(self, word: str) -> bool:
        return (self.fieldname, _term(word)) in self.reader

    def postings_among(self, word: str, docs: Ids) -> Iterator[tuple[int, Any]]:
        return postings.among(self.reader, self.fieldname, _term(word), docs)

    def places(self, words: Mapping[str, float], docs: Ids) -> dict[int, dict[int, float]]:
        """For each document, the positions of these words, each with its best word's score."""
        found: dict[int, dict[int, float]] = {doc: {} for doc in docs.tolist()}
        for word, score in sorted(words.items(), key=itemgetter(1)):
            for doc, posting in self.postings_among(word, docs):
                found[doc].update(dict.fromkeys(posting.value_as("positions"), score))
        return found

    def shape_of(self, word: str) -> tuple[float, int] | None:
        return terms.shape(self.reader, self.fieldname, _term(word))


def open_segments(reader: IndexReader, fieldname: str, field: SoundField) -> list[Segment]:
    tables = for_each_segment(
        reader,
        (NameTable, fieldname),
        lambda leaf: _load_table(leaf, fieldname, field),
        lambda leaf: _names_checksum(leaf, fieldname),
    )
    leaves = zip(segment_readers(reader), tables, strict=True)
    return [Segment(leaf, fieldname, offset, table) for (leaf, offset), table in leaves]


def _term(word: str) -> bytes:
    return word.encode(errors="replace")


def _names_checksum(reader: SegmentReader, fieldname: str) -> Hashable:
    """Two segments can have the same terms, and pair them into other names."""
    digest = getattr(reader.column_reader(fieldname, translate=False), "digest", None)
    count = reader.doc_frequency(fieldname, NAMES_TERM)
    is_small = 0 < count < _CHECKED_POSTINGS
    return digest, is_small and postings.checksum(reader, fieldname, NAMES_TERM)


def _load_table(reader: SegmentReader, fieldname: str, field: SoundField) -> NameTable:
    """The column's table, with any names that are only in the postings of `NAMES_TERM`."""
    column = reader.column_reader(fieldname, translate=False)
    table = column.table if isinstance(column, NameColumnReader) else None
    posted = postings.doc_ids(reader, fieldname, NAMES_TERM)
    if table is not None and table.has_names(posted).all():
        return table

    names = dict(postings.doc_values(reader, fieldname, NAMES_TERM))
    builder = NameTableBuilder(field.encoder)
    for docnum in range(reader.doc_count_all()):
        if docnum in names:
            builder.add(docnum, names[docnum].decode().split("\n"))
        elif table is not None:
            builder.add(docnum, table.names_of(docnum))
    return NameTable.from_bytes(builder.to_bytes())
