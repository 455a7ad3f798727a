"""Answering a query on a PHONETIC field: a record must match every word, and scores their mean."""

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import NamedTuple

import numpy as np

from whoosh_phonetic.phonetics.words import PARTICLES
from whoosh_phonetic.search.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.hits import NO_HITS, Hits, best_of, hits_of
from whoosh_phonetic.search.scored import Scored, Settings
from whoosh_phonetic.search.segment import Segment
from whoosh_phonetic.search.stop_words import without_stop_words
from whoosh_phonetic.search.word_ranking import rank_sounds, score_by_test
from whoosh_phonetic.taxa.names import Name

#: What an initial and a word that begins with it score for each other.
INITIAL_SCORE = 0.8
#: What words keep of their score if they had to be run together.
JOINED = 0.99
#: Of a longer query, the words past this many are matched only as they were typed.
MOST_WORDS_BY_SOUND = 64


class _Part(NamedTuple):
    """A word of the query."""

    text: str
    verbatim: bool
    #: Whether the record may have just its initial.
    is_forename: bool


def search_words(text: str, segments: Sequence[Segment], settings: Settings) -> Expansion:
    found: list[list[Reading]] = [[] for _ in segments]
    for group in _groups(without_stop_words(text), segments) if segments else ():
        apart = [_match(part, segments, settings) for part in group]
        readings = [_all_of(parts) for parts in zip(*apart, strict=True)]
        if len(group) > 1:
            word = "".join(part.text.rstrip(".") for part in group)
            is_verbatim = any(part.verbatim for part in group)
            together = _match(_Part(word, is_verbatim, False), segments, settings)
            readings = list(map(_either, readings, together))
        for each, reading in zip(found, readings, strict=True):
            each.append(reading)
    return [
        SegmentExpansion(segment, [_all_of(readings)] if readings else (), by_name=False)
        for segment, readings in zip(segments, found, strict=True)
    ]


def _groups(text: str, segments: Sequence[Segment]) -> Iterator[list[_Part]]:
    """The query's words, together where they may be one word in the record: Van Deusen."""
    analyzer = segments[0].field.word_analyzer
    words = [
        (t.text, t.verbatim, t.glued, t.endchar) for t in analyzer(text, mode="query", chars=True)
    ]
    # The surname is the word before a comma, or else the last one. An initial won't do for it.
    ends = [end for word, _, _, end in words if len(word.rstrip(".")) > 1]
    surname_end = next((end for end in ends if text.startswith(",", end)), max(ends, default=0))
    group: list[_Part] = []
    for at, (word, verbatim, glued, end) in enumerate(words):
        if group and not (glued or group[-1].text.rstrip(".") in PARTICLES):
            yield group
            group = []
        group.append(_Part(word, verbatim or at >= MOST_WORDS_BY_SOUND, end != surname_end))
    if group:
        yield group


def _match(part: _Part, segments: Sequence[Segment], settings: Settings) -> list[Reading]:
    word = part.text
    letter = word.rstrip(".")
    if part.verbatim:
        sources: list[list[Scored]] = [[] for _ in segments]
    elif len(letter) == 1 and letter.upper() != letter:
        sources = [[score_by_test(s, lambda w: _as_initial(letter, w))] for s in segments]
    else:
        sources = [[scored] for scored in rank_sounds(word, segments, settings)]

    readings = []
    for segment, scored in zip(segments, sources, strict=True):
        as_typed = segment.docs_with_word(word)
        alternatives = [Hits(as_typed, np.ones(len(as_typed))), *map(hits_of, scored)]
        if part.is_forename and not part.verbatim:
            initials = segment.docs_with_word(f"{word[0]}.")
            alternatives.append(Hits(initials, np.full(len(initials), INITIAL_SCORE)))
        named = [(Name(word), each) for each in scored]
        readings.append(Reading(best_of(alternatives), named, [word]))
    return readings


def _as_initial(letter: str, word: str) -> float:
    return 1 if word.rstrip(".") == letter else INITIAL_SCORE if word[:1] == letter else 0


def _all_of(readings: Sequence[Reading]) -> Reading:
    docs = reduce(np.intersect1d, (reading.hits.docs for reading in readings))
    scores = np.mean([reading.hits.among(docs).scores for reading in readings], axis=0)
    return _merge(Hits(docs, scores) if len(docs) else NO_HITS, readings)


def _either(apart: Reading, together: Reading) -> Reading:
    joined = together.hits._replace(scores=together.hits.scores * JOINED)
    return _merge(best_of([apart.hits, joined]), [apart, together])


def _merge(hits: Hits, readings: Sequence[Reading]) -> Reading:
    sources = [source for reading in readings for source in reading.sources]
    return Reading(hits, sources, [word for reading in readings for word in reading.words])
