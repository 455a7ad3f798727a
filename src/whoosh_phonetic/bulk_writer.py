"""An index writer for fields that make many postings."""

import heapq
import pickle
from array import array
from collections.abc import Iterator
from functools import cache
from operator import itemgetter
from tempfile import TemporaryFile
from typing import IO, Any

from whoosh.index import Index
from whoosh.writing import SegmentWriter

_Posting = tuple[str, bytes, int, float, bytes | None]
_Term = tuple[str, bytes]
_PostingList = tuple["array[int]", "array[float]", list[bytes | None]]

# What the pool spends on each, in bytes.
_TERM_COST, _POSTING_COST = 500, 20


class BulkWriter(SegmentWriter):
    """Writes the same index as ``ix.writer()``, faster. It takes the same options, but not `procs`.

    >>> from whoosh import fields
    >>> from whoosh.filedb.filestore import RamStorage
    >>> ix = RamStorage().create_index(fields.Schema(title=fields.TEXT()))
    >>> with BulkWriter(ix) as writer:
    ...     writer.add_document(title="Rice")

    Whoosh sorts and pickles postings one by one, and a name has a dozen. This groups them by term.
    """

    def __init__(self, ix: Index, *, limitmb: int = 128, **options: Any) -> None:
        super().__init__(ix, limitmb=limitmb, **options)
        self.pool = _GroupingPool(limitmb << 20)

    def per_document_reader(self) -> Any:
        reader = super().per_document_reader()
        # Whoosh reads a field's length from the file again for each of its postings.
        read_length, documents = reader.doc_field_length, range(self.docnum)
        lengths = cache(lambda fieldname: [read_length(doc, fieldname) for doc in documents])
        reader.doc_field_length = lambda docnum, fieldname: lengths(fieldname)[docnum]
        return reader


class _GroupingPool:
    """Documents arrive in order, so only the terms need sorting."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._size = 0
        self._terms: dict[_Term, _PostingList] = {}
        self._spills: list[IO[bytes]] = []

    def add(self, posting: _Posting) -> None:
        fieldname, text, docnum, weight, value = posting
        try:
            docnums, weights, values = self._terms[fieldname, text]
        except KeyError:
            docnums, weights, values = self._terms[fieldname, text] = array("I"), array("f"), []
            self._size += _TERM_COST
        docnums.append(docnum)
        weights.append(weight)
        values.append(value)
        self._size += _POSTING_COST + len(value or b"")
        if self._size > self._limit:
            self._spill()

    def iter_postings(self) -> Iterator[_Posting]:
        # The merge is stable, which keeps each term's documents in order.
        batches = [*map(_read_spill, self._spills), self._drain()]
        for (fieldname, text), postings in heapq.merge(*batches, key=itemgetter(0)):
            for docnum, weight, value in zip(*postings, strict=True):
                yield fieldname, text, docnum, weight, value

    def cleanup(self) -> None:
        for spill in self._spills:
            spill.close()

    def _drain(self) -> Iterator[tuple[_Term, _PostingList]]:
        for term in sorted(self._terms):
            yield term, self._terms.pop(term)
        self._size = 0

    def _spill(self) -> None:
        spill = TemporaryFile()  # noqa: SIM115 - closed by cleanup()
        self._spills.append(spill)
        for item in self._drain():
            pickle.dump(item, spill, pickle.HIGHEST_PROTOCOL)


def _read_spill(spill: IO[bytes]) -> Iterator[tuple[_Term, _PostingList]]:
    end = spill.tell()
    spill.seek(0)
    while spill.tell() < end:
        yield pickle.load(spill)
