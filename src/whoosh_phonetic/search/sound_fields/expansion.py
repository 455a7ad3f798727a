"""What a query comes to on one index: the names it matches, and their documents."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from rapidfuzz import fuzz

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.search.sound_fields.field_view import Scored
from whoosh_phonetic.search.sound_fields.hits import NO_HITS, Hits, best_of
from whoosh_phonetic.storage.segment import Segment
from whoosh_phonetic.taxa import labels
from whoosh_phonetic.taxa.names import Name


@dataclass(frozen=True)
class Match:
    """A name in the index, in lower case, and the part of the query that it answers."""

    name: str
    score: float
    typed: Name

    @property
    def words(self) -> list[str]:
        """Those of the name that the query's words matched."""
        words = self.name.split()
        if self.typed.epithet is None:
            return [max(words, key=lambda word: fuzz.ratio(word, self.typed.words[0]))]
        return words


@dataclass(frozen=True)
class Reading:
    """One way to understand the query, and what it matches in one segment."""

    hits: Hits
    #: The parts of the query that were matched by sound, each with the names it found.
    sources: Sequence[tuple[Name, Scored]]
    #: The words that were matched as typed.
    words: Sequence[str] = ()

    def word_scores(self, held: Ids | None = None) -> dict[str, float]:
        """The words of a PHONETIC field that matched, or those of them that are among `held`."""
        scores: dict[str, float] = {}
        for _, (segment, ids, each) in self.sources:
            wanted = slice(None) if held is None else np.isin(ids, held)
            scores.update(zip(segment.names.spell(ids[wanted]), each[wanted].tolist(), strict=True))
        return scores | dict.fromkeys(self.words, 1.0)

    def matches(self, held: Ids) -> list[Match]:
        return [
            matches[name] for matches in self._matches for name in held.tolist() if name in matches
        ]

    def best_matches(self, held: Ids) -> list[Match]:
        """Among a document's names, the best for each part of the query, and any that tie."""
        best = []
        for matches in self._matches:
            found = [matches[name] for name in held.tolist() if name in matches]
            top = max((match.score for match in found), default=0)
            best += [match for match in found if match.score == top]
        return best

    @cached_property
    def _matches(self) -> list[dict[int, Match]]:
        by_source = []
        for typed, (segment, ids, scores) in self.sources:
            rows = zip(scores.tolist(), ids.tolist(), segment.names.spell(ids), strict=True)
            # In rising order, so that a name which comes up twice keeps its better score.
            by_source.append({i: Match(name, score, typed) for score, i, name in sorted(rows)})
        return by_source


@dataclass(frozen=True)
class SegmentExpansion:
    segment: Segment
    readings: Sequence[Reading]
    #: Whether to highlight the best whole name, or else every word that matched.
    by_name: bool = True

    @cached_property
    def hits(self) -> Hits:
        alternatives = [reading.hits for reading in self.readings]
        return alternatives[0] if len(alternatives) == 1 else best_of([NO_HITS, *alternatives])

    def why(self, doc: int) -> tuple[list[Match], Sequence[str]]:
        """The names and the ordinary words that gave a hit its score."""
        reading = max(self.readings, key=lambda reading: reading.hits.score_of(doc))
        return reading.best_matches(self.segment.table.name_ids_of(doc)), reading.words

    def positions(self, doc: int) -> list[int]:
        """Where the words that matched stand in a hit."""
        held, terms = self.segment.table.name_ids_of(doc), set()
        for reading in self.readings:
            if reading.hits.score_of(doc):
                matches = reading.best_matches(held) if self.by_name else reading.matches(held)
                terms |= {*reading.words, *self._terms_of(w for m in matches for w in m.words)}
        return sorted(self.segment.places(dict.fromkeys(terms, 1), np.array([doc], np.int32))[doc])

    def words_in(self, docs: Ids) -> set[str]:
        """Terms that these hits matched on: the words as typed, and the first word of each name."""
        if not len(docs):
            return set()
        segment, held = self.segment, set(self.segment.names_in(docs).tolist())
        words = {word for each in self.readings for word in each.words if segment.has_word(word)}
        for reading in self.readings:
            for _, scored in reading.sources:
                names = held.intersection(scored.ids.tolist())
                words |= self._terms_of({segment.names.pair(name)[0] for name in names})
        return words

    def shapes(self, docs: Ids) -> set[tuple[float, int] | None]:
        """The weights and lengths that a plain weighting sees in these hits. None if not known."""
        return set(map(self.segment.shape_of, self.words_in(docs)))

    def terms(self, doc: int) -> list[str]:
        """What to highlight in a hit."""
        if not self.by_name:
            (reading,) = self.readings
            return list(
                {
                    *reading.words,
                    *(m.name for m in reading.matches(self.segment.table.name_ids_of(doc))),
                }
            )
        matches, words = self.why(doc)
        context = labels.context(self.segment.table.names_of(doc))
        terms = [labels.label(match.name, context) for match in matches]
        terms += [labels.label_anywhere(match.name) for match in matches if match.score == 1]
        return [*words, *terms]

    def _terms_of(self, words: Iterable[str]) -> set[str]:
        return set(words)

    @cached_property
    def all_terms(self) -> set[str]:
        return {term for doc in self.hits.docs.tolist() for term in self.terms(doc)}


Expansion = list[SegmentExpansion]


def locate(expansion: Expansion, docnum: int) -> tuple[SegmentExpansion, int]:
    """The part that holds a document, and the document's number within it."""
    part = expansion[bisect_right(expansion, docnum, key=lambda part: part.segment.offset) - 1]
    return part, docnum - part.segment.offset
