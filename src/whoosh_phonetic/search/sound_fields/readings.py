"""Making and combining the readings of a query on a PHONETIC field."""

from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np

from whoosh_phonetic.ranking.name_index import ANY
from whoosh_phonetic.search.sound_fields.expansion import Reading
from whoosh_phonetic.search.sound_fields.field_view import Scored, scored_in
from whoosh_phonetic.search.sound_fields.hits import NO_HITS, Hits, best_of, hits_of
from whoosh_phonetic.storage.segment import Segment
from whoosh_phonetic.taxa.names import Name


def of_word(word: str, matches: Mapping[str, float], segment: Segment) -> Reading:
    scored = scored_in(segment, {(each, ANY): score for each, score in matches.items()})
    as_typed = segment.docs_with_word(word)
    hits = best_of([Hits(as_typed, np.ones(len(as_typed))), hits_of(scored)])
    return Reading(hits, [(Name(word), scored)], [word] if word else ())


def mean(readings: Sequence[Reading]) -> Reading:
    if len(readings) == 1:
        return readings[0]
    docs = reduce(np.intersect1d, (reading.hits.docs for reading in readings))
    scores = np.mean([reading.hits.among(docs).scores for reading in readings], axis=0)
    return merge(Hits(docs, scores) if len(docs) else NO_HITS, readings)


def either(first: Reading, second: Reading, share: float = 1) -> Reading:
    """The second keeps this share of its scores."""
    lowered = second.hits._replace(scores=second.hits.scores * share)
    return merge(best_of([first.hits, lowered]), [first, second])


def merge(hits: Hits, readings: Sequence[Reading]) -> Reading:
    sources: dict[int, tuple[Name, Scored]] = {
        id(source): source for reading in readings for source in reading.sources
    }
    words = dict.fromkeys(word for reading in readings for word in reading.words)
    return Reading(hits, list(sources.values()), list(words))
