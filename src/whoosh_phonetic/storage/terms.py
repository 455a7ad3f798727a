"""Reading a segment's terms in bulk."""

import struct
import zlib
from collections.abc import Hashable
from typing import Any

from whoosh.reading import IndexReader, SegmentReader

from whoosh_phonetic.taxa import labels

#: Before each entry of the terms file: the lengths of its key and of its value.
_LENGTHS = struct.Struct("!ii")
#: The start of the value: a flag and the total weight, passed over, and the document count.
_DOC_COUNT = struct.Struct("!5xI")
#: The same, with the least and most length of the field and the most weight in a document.
_SHAPE = struct.Struct("!xfIBBf")
_FIELD_NUMBER_SIZE = 2
_SAMPLE_SIZE = 1 << 14


def term_counts(reader: SegmentReader, fieldname: str) -> tuple[list[str], list[int]]:
    """The terms of a field in order, and how many documents have each. Deleted ones count."""
    table = _hash_table(reader)
    if table is None:
        is_there = fieldname in reader.indexed_field_names()
        listed = list(reader.lexicon(fieldname)) if is_there else []
        counts = [reader.doc_frequency(fieldname, term) for term in listed]
        return [term.decode(errors="replace") for term in listed], counts

    if fieldname not in reader.indexed_field_names():
        return [], []
    # One read of the field's whole stretch is five times quicker than a seek for each term.
    field_number = reader._terms._keycoder(fieldname, b"")
    start = table.closest_key_pos(field_number)
    if start is None:
        return [], []
    end = table.closest_key_pos(field_number + b"\xff") or table.endofdata  # Never in UTF-8.
    data, at, terms, counts = bytes(table.dbfile.get(start, end - start)), 0, [], []
    while at < len(data):
        key_length, value_length = _LENGTHS.unpack_from(data, at)
        key = at + _LENGTHS.size
        value = key + key_length
        terms.append(data[key + _FIELD_NUMBER_SIZE : value].decode("utf-8", "replace"))
        counts += _DOC_COUNT.unpack_from(data, value)
        at = value + value_length
    return terms, counts


def shape(reader: SegmentReader, fieldname: str, term: bytes) -> tuple[float, int] | None:
    """A term's weight and its field's length, if they are the same in all its documents."""
    table = _hash_table(reader)
    if table is None:
        return None
    at, _ = reader._terms._range_for_key(fieldname, term)
    weight, count, shortest, longest, most = _SHAPE.unpack(table.dbfile.get(at, _SHAPE.size))
    return (most, longest) if weight == most * count and shortest == longest else None


def fingerprint(reader: SegmentReader) -> Hashable | None:
    """The same for every reader of one segment. None for a writer's buffer, which still grows."""
    table = _hash_table(reader)
    if table is None:
        return None
    # Segment ids come from `random`, and so repeat in a program that seeds it.
    sample = table.dbfile.get(0, min(table.endofdata, _SAMPLE_SIZE))
    return reader.segment().segment_id(), hash(tuple(table.tables)), zlib.crc32(sample)


def stored_fingerprint(reader: SegmentReader) -> Hashable | None:
    """The same for a segment's stored values."""
    if _hash_table(reader) is None or not reader._perdoc.has_column("_stored"):
        return None
    file, start, size = reader._perdoc._get_column_file("_stored")
    return size, zlib.crc32(file.get(start, min(size, _SAMPLE_SIZE)))


def is_word_term(term: bytes) -> bool:
    """Beside its words, a field may have codes as terms, and one term that holds names."""
    return term != labels.PREFIX.encode() and not term[:1].isupper()


def is_live_term(reader: IndexReader, fieldname: str, term: str) -> bool:
    """Whether a document that is not deleted has the term."""
    key = fieldname, term.encode(errors="replace")
    return any(
        key in leaf and (not leaf.has_deletions() or _has_live_posting(leaf, *key))
        for leaf, _ in reader.leaf_readers()
    )


def _has_live_posting(reader: SegmentReader, fieldname: str, term: bytes) -> bool:
    # reader.postings() would first copy the set of all deleted documents.
    matcher = reader._terms.matcher(fieldname, term, reader.schema[fieldname].format)
    return not all(map(reader.is_deleted, matcher.all_ids()))


def _hash_table(reader: SegmentReader) -> Any:
    return getattr(reader._terms, "_tindex", None)
