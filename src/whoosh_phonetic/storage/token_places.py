"""Reading a field's tokens back from its postings."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from whoosh.reading import SegmentReader

from whoosh_phonetic._support.arrays import first_of_each_run
from whoosh_phonetic.storage import postings

#: Each is a document's number times `DOCUMENT`, plus a position.
Places = NDArray[np.int64]
DOCUMENT = 1 << 32
NO_PLACES: Places = np.empty(0, np.int64)


def source_tokens(
    reader: SegmentReader,
    fieldname: str,
    terms: Sequence[str],
    emitted: Callable[[str], Iterable[str]],
) -> dict[str, Places]:
    """Where each term stands in its own right, and not because a filter made it from another.

    `emitted` gives the terms that are indexed beside one. They must come after it in `terms`.
    """
    read = _place_reader(reader, fieldname)
    found: dict[str, Places] = {}
    sources: dict[str, list[Places]] = defaultdict(list)
    explained: dict[str, float] = defaultdict(float)
    for term in terms:
        weight = reader.frequency(fieldname, term) - explained[term]
        if not weight and term in sources:
            continue  # Most postings are of short codes, and this spares reading them.
        places = _without(read(term), sources.pop(term, []))
        if len(places):
            found[term] = places
            for other in emitted(term):
                sources[other].append(places)
                explained[other] += weight
    return found


def _place_reader(reader: SegmentReader, fieldname: str) -> Callable[[str], Places]:
    """In a field that keeps no positions, every token is at 0."""
    form = reader.schema[fieldname].format
    decode = lru_cache(1 << 12)(form.decode_positions) if form.supports("positions") else None

    def read(term: str) -> Places:
        docs = postings.doc_ids(reader, fieldname, term.encode()).astype(np.int64) * DOCUMENT
        if decode is None:
            return docs
        positions = list(map(decode, postings.values(reader, fieldname, term.encode())))
        flat = np.array([at for each in positions for at in each], np.int64)
        return docs.repeat(list(map(len, positions))) + flat

    return read


def _without(places: Places, others: list[Places]) -> Places:
    """The distinct places that come up more often than they do among `others`."""
    if not others:
        return places[first_of_each_run(places)]
    distinct, counts = np.unique(places, return_counts=True)
    taken = np.sort(np.concatenate(others))
    return distinct[counts > taken.searchsorted(distinct, "right") - taken.searchsorted(distinct)]
