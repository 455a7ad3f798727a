"""The postings of a field's words as arrays, for scoring many documents at once."""

from bisect import bisect_left
from collections.abc import Iterable
from functools import cached_property
from itertools import accumulate, compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from whoosh.reading import IndexReader, SegmentReader

from whoosh_phonetic._support.arrays import NO_IDS, Flags, Ids
from whoosh_phonetic.storage import postings
from whoosh_phonetic.storage.cache import BoundedCache, for_each_segment, segment_readers
from whoosh_phonetic.storage.terms import is_word_term, term_counts

Counts = NDArray[np.float32]

#: Bytes of postings kept for each field of a reader.
POSTINGS_KEPT = 24 << 20
_ENTRY_OVERHEAD = 600


class _Held(NamedTuple):
    docs: Ids
    counts: Counts
    #: The encoded positions in all the documents, and where those of each begin.
    values: bytes
    starts: Ids

    def size(self) -> int:
        return 2 * self.docs.nbytes + len(self.values) + self.starts.nbytes + _ENTRY_OVERHEAD


#: By field, the postings that were read last.
Kept = dict[str, BoundedCache[_Held]]


class SegmentWords(dict[str, int]):
    """Each word of a segment's field, with the number of documents that have it."""

    # It is a key of caches, where comparing every word would take longer than a search.
    __eq__, __ne__ = object.__eq__, object.__ne__
    __hash__ = object.__hash__  # type: ignore[assignment]

    @classmethod
    def read(cls, reader: SegmentReader, fieldname: str) -> "SegmentWords":
        counts = zip(*term_counts(reader, fieldname), strict=True)
        return cls({term: n for term, n in counts if is_word_term(term.encode())})

    def beginning(self, start: str) -> list[str]:
        first, end = (bisect_left(self._in_order, each) for each in (start, f"{start}\U0010ffff"))
        return self._in_order[first:end]

    @cached_property
    def _in_order(self) -> list[str]:
        return list(self)


class WordPostings:
    """One field of one reader. Documents are numbered as in the whole index, and are live."""

    def __init__(
        self, reader: IndexReader, fieldname: str, live: Flags | None, kept: Kept | None = None
    ) -> None:
        """Readers of one commit may share what is `kept`."""
        self.fieldname = fieldname
        self._reader = reader
        self._live = live
        self._segments = segment_readers(reader)
        field = fieldname in reader.schema and reader.schema[fieldname]
        self.has_positions = bool(field and field.format and field.supports("positions"))
        new = BoundedCache(POSTINGS_KEPT, _Held.size)
        self._kept = new if kept is None else kept.setdefault(fieldname, new)

    def among(self, words: Iterable[str]) -> set[str]:
        return set(words)

    def beginning(self, start: str) -> Iterable[str]:
        is_there = self.fieldname in self._reader.indexed_field_names()
        return map(
            bytes.decode, self._reader.expand_prefix(self.fieldname, start) if is_there else ()
        )

    def frequency(self, word: str) -> int:
        return len(self.of(word)[0])

    def of(self, word: str) -> tuple[Ids, Counts]:
        """The documents that have the word, and how often each has it."""
        return self._held(word)[:2]

    def positions(self, word: str, docs: Ids) -> dict[int, list[int]]:
        """Each of the documents must have the word."""
        held, decode = self._held(word), self._reader.schema[self.fieldname].format.decode_positions
        starts, places = held.starts.data, held.docs.searchsorted(docs).tolist()
        values = (held.values[starts[at] : starts[at + 1]] for at in places)
        return dict(zip(docs.tolist(), map(decode, values), strict=True))

    def beside(self, word: str, others: list[str], reach: int) -> frozenset[int]:
        """The documents that have the word this near to one of the others."""
        found = set()
        for other in others:
            docs = np.intersect1d(self.of(word)[0], self.of(other)[0])
            here, there = self.positions(word, docs), self.positions(other, docs)
            found |= {
                d for d in here if any(abs(a - b) <= reach for a in here[d] for b in there[d])
            }
        return frozenset(found)

    @cached_property
    def lengths(self) -> Counts:
        each = [postings.lengths(leaf, self.fieldname) for leaf, _ in self._segments]
        return np.concatenate([np.empty(0, np.float32), *each])

    @cached_property
    def mean_length(self) -> float:
        """Of the documents that have the field."""
        return float(self.lengths.sum() / max(np.count_nonzero(self.lengths), 1)) or 1.0

    def _held(self, word: str) -> _Held:
        return self._kept.get(word) or self._kept.put(word, self._read(word))

    def _read(self, word: str) -> _Held:
        """A block's positions are unpacked with its documents, so they are kept with them."""
        all_docs, weights = [NO_IDS], []
        values: list[bytes] = []
        for leaf, offset in self._segments:
            found = postings.whole(leaf, self.fieldname, word.encode(errors="replace"))
            all_docs.append(found[0] + offset)
            weights += found[1]
            values += found[2] if self.has_positions else ()
        docs, counts = np.concatenate(all_docs), np.array(weights, np.float32)
        if self._live is not None:
            is_live = self._live[docs]
            docs, counts, values = docs[is_live], counts[is_live], [*compress(values, is_live)]
        starts = np.fromiter(accumulate(map(len, values), initial=0), np.int32)
        return _Held(docs, counts, b"".join(values), starts)


class ListedPostings(WordPostings):
    """It keeps a list of its words, for a field in which many that it lacks are looked for."""

    @cached_property
    def words(self) -> list[SegmentWords]:
        name = self.fieldname
        return for_each_segment(self._reader, ("words", name), lambda e: SegmentWords.read(e, name))

    def among(self, words: Iterable[str]) -> set[str]:
        """Those that the field has, if only in deleted documents."""
        if len(self.words) == 1:
            return self.words[0].keys() & words
        wanted = set(words)
        return {word for known in self.words for word in known.keys() & wanted}

    def beginning(self, start: str) -> Iterable[str]:
        return dict.fromkeys(word for known in self.words for word in known.beginning(start))


def live_documents(reader: IndexReader) -> Flags | None:
    """None if all are."""
    if not reader.has_deletions():
        return None
    live = np.ones(reader.doc_count_all(), bool)
    for leaf, offset in segment_readers(reader):
        live[postings.deleted_ids(leaf) + offset] = False
    return live
