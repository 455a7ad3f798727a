"""The facet values and the title order of a folder's records, as arrays."""

import threading
import zlib
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import chain

import numpy as np
from whoosh.reading import IndexReader, SegmentReader

from whoosh_phonetic._support.arrays import NO_IDS, Groups, Ids
from whoosh_phonetic.catalogue.facets import (
    FACETS,
    MOST_VALUES,
    FacetValue,
    facet_values,
    title_order,
)
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import from_document
from whoosh_phonetic.storage.cache import for_each_segment, segment_readers


class Column:
    """Some values in order, and the places among them of each document's."""

    def __init__(self, values: list[str], sizes: Ids, ids: Ids) -> None:
        self.values, self.sizes, self.of_doc = values, sizes, Groups(sizes, ids)

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]]) -> "Column":
        places = _places(chain.from_iterable(rows))
        ids = np.fromiter(map(places.__getitem__, chain.from_iterable(rows)), np.int32)
        return cls(list(places), np.fromiter(map(len, rows), np.int32), ids)

    @classmethod
    def joined(cls, columns: Sequence["Column"]) -> "Column":
        if len(columns) == 1:
            return columns[0]
        places = _places(value for each in columns for value in each.values)
        ids = (np.array([places[v] for v in e.values], np.int32)[e.of_doc.values] for e in columns)
        sizes = np.concatenate([NO_IDS, *(each.sizes for each in columns)])
        return cls(list(places), sizes, np.concatenate([NO_IDS, *ids]))

    def having(self, value: str, docs: Ids) -> Ids:
        at = bisect_left(self.values, value)
        if self.values[at : at + 1] != [value]:
            return NO_IDS
        ids, sizes = self.of_doc.gather(docs)
        having: Ids = docs.repeat(sizes)[ids == at]
        return having

    def commonest(self, docs: Ids) -> list[FacetValue]:
        if not (self.values and len(docs)):
            return []
        ids, counts = np.unique(self.of_doc.gather(docs)[0], return_counts=True)
        best = np.argsort(-counts, kind="stable")[:MOST_VALUES]
        values = map(self.values.__getitem__, ids[best].tolist())
        return list(map(FacetValue, values, counts[best].tolist()))

    def order(self, docs: Ids, *, reverse: bool) -> Ids:
        """Of documents with one value at most. Those with none go last."""
        ids, sizes = self.of_doc.gather(docs)
        keys = np.full(len(docs), len(self.values))
        keys[sizes > 0] = -ids if reverse else ids
        return np.argsort(keys, kind="stable").astype(np.int32)


class _Columns(dict[str, Column]):
    """A plain dict cannot be held weakly."""


class FacetTable:
    """Read from the stored records when first needed, so an index of any format has one.

    The searchers of one commit share it, and the next commit reads only its new segments.
    """

    def __init__(self) -> None:
        self._columns: dict[str, Column] = {}
        self._segments: list[list[_Columns]] = []
        self._locks = {"title": threading.Lock(), "facets": threading.Lock()}

    def column(self, name: str, reader: IndexReader, names: Callable[[int], list[str]]) -> Column:
        def row(record: Record, doc: int) -> Mapping[str, Sequence[str]]:
            if name == "title":
                return {name: [key] if (key := title_order(record)) else []}
            return facet_values(record, names(doc))

        def read(leaf: SegmentReader) -> _Columns:
            offset = next(start for each, start in segment_readers(reader) if each is leaf)
            rows: dict[str, list[Sequence[str]]] = {each: [] for each in wanted}
            for doc in range(leaf.doc_count_all()):
                record = from_document(leaf.stored_fields(doc))
                for each, values in row(record, offset + doc).items():
                    rows[each].append(tuple(values))
            return _Columns({each: Column.of(rows[each]) for each in wanted})

        if name not in self._columns:
            kind, wanted = ("title", ("title",)) if name == "title" else ("facets", FACETS)
            with self._locks[kind]:
                if name not in self._columns:
                    self._segments.append(parts := for_each_segment(reader, kind, read, _checksum))
                    self._columns |= {n: Column.joined([e[n] for e in parts]) for n in wanted}
        return self._columns[name]


def _places(values: Iterable[str]) -> dict[str, int]:
    return {value: at for at, value in enumerate(sorted(set(values)))}


def _checksum(leaf: SegmentReader) -> int:
    file, start, size = leaf._perdoc._get_column_file("_stored")
    return zlib.crc32(file.get(start, min(size, 1 << 20))) + int(size)
