"""Scoring the words of a PHONETIC field for one word of a query."""

from collections.abc import Callable, Sequence

import numpy as np
from rapidfuzz.distance import OSA

from whoosh_phonetic.name_table import Ids
from whoosh_phonetic.phonetics.closeness import Floats, compare, spelling_closeness, word_blend
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.search.dice_ranking import SPELLING_SHARE, word_dice
from whoosh_phonetic.search.probes import Reach, blurred, probes
from whoosh_phonetic.search.scored import Scored, Settings, keep_best
from whoosh_phonetic.search.segment import Segment, union

#: The default `min_score`, chosen on labelled pairs of surnames: see docs/encoders.md.
MIN_DICE, MIN_BLEND = 0.6, 0.74
#: What a word within `max_edits` scores if its codes would give it less.
NEAR_SPELLING = 0.8
#: Separates Müller from Muller, which fold to the same letters.
_ACCENTS_SHARE = 1e-5


def rank_sounds(word: str, segments: Sequence[Segment], settings: Settings) -> list[Scored]:
    least = settings.min_score
    if least is None:
        least = MIN_BLEND if settings.rerank else MIN_DICE

    def rank(segment: Segment) -> Scored:
        by_any_initial = settings.rerank and segment.field.blur and word.isascii()
        codes = (
            probes(segment, word, Reach.ANY_INITIAL) if by_any_initial else blurred(segment, word)
        )
        near = _within_edits(segment, word)
        names = segment.live(union([segment.names_with(0, codes), near]))
        dice = word_dice(segment, word, segment.table.name_words[0].take(names))
        if settings.rerank:
            spellings = segment.table.words_at(0, names)
            scores = word_blend(fold(word), list(map(fold, spellings)), dice)
        else:
            scores = dice
        scores = np.maximum(scores, NEAR_SPELLING * np.isin(names, near))
        scored = Scored(segment, names, scores).at_least(max(least, 1e-9)).top(settings.max_names)
        spellings = segment.table.words_at(0, scored.ids)
        return scored._replace(scores=scored.scores - _spelling_penalty(word, spellings))

    return keep_best(list(map(rank, segments)), settings.max_names)


def score_by_test(segment: Segment, score: Callable[[str], float]) -> Scored:
    names = segment.live(np.arange(len(segment.table), dtype=np.int32))
    scores = np.fromiter(map(score, segment.table.words_at(0, names)), float)
    return Scored(segment, names, scores).where(scores > 0)


def _within_edits(segment: Segment, word: str) -> Ids:
    table, most = segment.table, segment.field.max_edits
    if not most:
        return np.empty(0, np.int32)
    distances = compare(OSA.distance, word, table.words.tolist())
    return np.flatnonzero(distances.take(table.name_words[0]) <= most).astype(np.int32)


def _spelling_penalty(word: str, spellings: list[str]) -> Floats:
    plain = 1 - spelling_closeness(fold(word), list(map(fold, spellings)))
    as_written = 1 - spelling_closeness(word, spellings)
    return (SPELLING_SHARE - _ACCENTS_SHARE) * plain + _ACCENTS_SHARE * as_written
