"""What a query comes to on one index: the names it matches, and their documents."""

import weakref
from bisect import bisect_right
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property

from whoosh.reading import IndexReader

from whoosh_phonetic.search.cache import BoundedCache
from whoosh_phonetic.search.hits import Hits
from whoosh_phonetic.search.scored import Scored
from whoosh_phonetic.search.segment import Segment, open_segments
from whoosh_phonetic.taxa.names import Name

#: Whoosh asks for a query's matches once for each segment, and again to count or highlight them.
EXPANSIONS_KEPT = 64


@dataclass(frozen=True)
class Match:
    """A name in the index, in lower case, and the part of the query that it answers."""

    name: str
    score: float
    typed: Name


@dataclass(frozen=True)
class SegmentExpansion:
    segment: Segment
    hits: Hits
    #: Parts of the query, with the names that each one matched.
    sources: Sequence[tuple[Name, Scored]]

    def matches_in(self, docnum: int) -> list[Match]:
        """The matched names of a document, best first."""
        doc_names = self.segment.table.doc_names
        held = doc_names[docnum].tolist() if docnum < len(doc_names) else []
        matches = [match for name in held for match in self._matches.get(name, ())]
        return sorted(matches, key=lambda match: -match.score)

    @cached_property
    def _matches(self) -> dict[int, list[Match]]:
        matches: dict[int, list[Match]] = {}
        for typed, (segment, ids, scores) in self.sources:
            rows = zip(ids.tolist(), segment.table.spell(ids), scores.tolist(), strict=True)
            for name_id, name, score in rows:
                matches.setdefault(name_id, []).append(Match(name, score, typed))
        return matches


Expansion = list[SegmentExpansion]


def locate(expansion: Expansion, docnum: int) -> tuple[SegmentExpansion, int]:
    """The part that holds a document, and the document's number within it."""
    part = expansion[bisect_right(expansion, docnum, key=lambda part: part.segment.offset) - 1]
    return part, docnum - part.segment.offset


class FieldView:
    """One field of one reader: its segments, and the queries last expanded on them."""

    def __init__(self, reader: IndexReader, fieldname: str) -> None:
        self.segments = open_segments(reader, fieldname)
        self._doc_counts = _doc_counts(reader)
        self._expansions: BoundedCache[Expansion] = BoundedCache(EXPANSIONS_KEPT)

    @classmethod
    def of(cls, reader: IndexReader, fieldname: str) -> "FieldView":
        views = _views.setdefault(reader, {})
        view = views.get(fieldname)
        # A writer's own reader changes under us as documents are deleted or buffered.
        if view is None or view._doc_counts != _doc_counts(reader):
            view = views[fieldname] = cls(reader, fieldname)
        return view

    def expand(self, key: Hashable, compute: Callable[[list[Segment]], Expansion]) -> Expansion:
        return self._expansions.get(key) or self._expansions.put(key, compute(self.segments))


_views: weakref.WeakKeyDictionary[IndexReader, dict[str, FieldView]] = weakref.WeakKeyDictionary()


def _doc_counts(reader: IndexReader) -> tuple[int, int]:
    return reader.doc_count(), reader.doc_count_all()
