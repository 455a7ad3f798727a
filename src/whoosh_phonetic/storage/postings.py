"""Reading postings in bulk."""

from bisect import bisect_left
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray
from whoosh.codec.whoosh3 import W3LeafMatcher
from whoosh.reading import SegmentReader, TermNotFound
from whoosh.util.numeric import byte_to_length

from whoosh_phonetic._support.arrays import Ids


def doc_ids(reader: SegmentReader, fieldname: str, term: bytes) -> Ids:
    """The documents that have a term, deleted ones included."""
    matcher = _open(reader, fieldname, term)
    if not isinstance(matcher, W3LeafMatcher):
        return np.fromiter(matcher.all_ids() if matcher else (), np.int32)
    # A block at a time spares the matcher's id() and next() for each posting.
    blocks = []
    while matcher.is_active():
        matcher._read_data()
        blocks.append(np.array(matcher._data[0], np.int32).cumsum(dtype=np.int32))
        matcher._next_block()
    return np.concatenate(blocks)


def whole(
    reader: SegmentReader, fieldname: str, term: bytes
) -> tuple[Ids, list[float], list[bytes]]:
    """The same, with the term's weight and its encoded value in each."""
    matcher = _open(reader, fieldname, term)
    docs: list[int] = []
    weights: list[float] = []
    encoded: list[bytes] = []
    while matcher and matcher.is_active():
        if isinstance(matcher, W3LeafMatcher):
            matcher._read_values()
            gaps, block = matcher._data[:2]
            docs += accumulate(gaps)
            weights += [block or 1] * len(gaps) if isinstance(block, float | None) else block
            encoded += matcher._values
            matcher._next_block()
        else:
            docs.append(matcher.id())
            weights.append(matcher.weight())
            encoded.append(matcher.value())
            matcher.next()
    return np.array(docs, np.int32), weights, encoded


def lengths(reader: SegmentReader, fieldname: str) -> NDArray[np.float32]:
    """The length of the field in each document, as Whoosh rounds it."""
    stored = np.zeros(reader.doc_count_all(), np.uint8)
    if reader._perdoc.has_column(column := f"_{fieldname}_len"):
        file, start, size = reader._perdoc._get_column_file(column)
        stored[:size] = np.frombuffer(bytes(file.get(start, size)), np.uint8)
    return np.array(list(map(byte_to_length, range(256))), np.float32).take(stored)


def doc_values(reader: SegmentReader, fieldname: str, term: bytes) -> Iterator[tuple[int, bytes]]:
    """Each document that has a term, with the posting's value."""
    matcher = _open(reader, fieldname, term)
    while matcher and matcher.is_active():
        yield matcher.id(), matcher.value()
        matcher.next()


def values(reader: SegmentReader, fieldname: str, term: bytes) -> list[bytes]:
    """The same values alone, a block at a time."""
    matcher = _open(reader, fieldname, term)
    if not isinstance(matcher, W3LeafMatcher):
        return [value for _, value in doc_values(reader, fieldname, term)]
    found: list[bytes] = []
    while matcher.is_active():
        matcher._read_values()
        found += matcher._values
        matcher._next_block()
    return found


def among(
    reader: SegmentReader, fieldname: str, term: bytes, docs: Ids
) -> Iterator[tuple[int, Any]]:
    """Those of `docs` that have the term, each with a matcher that stands on it."""
    matcher = _open(reader, fieldname, term)
    wanted, at = docs.tolist(), 0
    while matcher and matcher.is_active():
        at = bisect_left(wanted, doc := matcher.id(), at)
        if at == len(wanted):
            return
        if wanted[at] == doc:
            yield doc, matcher
            matcher.next()
        else:
            matcher.skip_to(wanted[at])


def checksum(reader: SegmentReader, fieldname: str, term: bytes) -> int:
    return hash(tuple(doc_values(reader, fieldname, term)))


def deleted_ids(reader: SegmentReader) -> Ids:
    return np.fromiter(reader._perdoc.deleted_docs(), np.int32)


def index_location(reader: SegmentReader) -> object:
    """Equal for the segments of one index, whenever they were opened."""
    storage = getattr(reader._storage, "b", reader._storage)  # Under a compound file's overlay.
    name = getattr(reader.segment(), "indexname", None)  # A folder may hold several indexes.
    return getattr(storage, "folder", id(storage)), name


def _open(reader: SegmentReader, fieldname: str, term: bytes) -> Any:
    # reader.postings() would leave out deleted documents, and what is read here is cached for
    # searchers that see other deletions.
    try:
        return reader._terms.matcher(fieldname, term, reader.schema[fieldname].format)
    except (TermNotFound, KeyError):
        return None
