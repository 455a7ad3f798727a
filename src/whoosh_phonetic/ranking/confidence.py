"""The chance that the best name is the one meant, and not a neighbour of one that the index lacks.

It is a logistic regression, which scripts/fit_confidence.py fits.
"""

import math
from collections.abc import Callable
from functools import cache
from operator import mul
from typing import NamedTuple

from rapidfuzz.distance import OSA

from whoosh_phonetic.ranking.differences import (
    DIFFERENCES,
    SAME_SOUND,
    SAME_STEM,
    STEM_EDITS,
    differences,
)
from whoosh_phonetic.ranking.name_index import ANY, NameIndex, Ranked, spelling_of
from whoosh_phonetic.ranking.weights import fitted
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS
from whoosh_phonetic.taxa.parsing import parse_name

#: A name is accepted if it is likelier meant than not.
LIKELY = 0.5
#: One that falls short of this, even with no rival, is not worth suggesting.
PLAUSIBLE = 0.05

_OF_THE_NAME = (
    "base",
    "score",
    "slight lead",
    "clear lead",
    "rearranged",
    "both changed",
    "rival in edits",
)
_OF_A_WORD = (
    *DIFFERENCES,
    "real", "real, same sound", "real, same stem", "real, edits of stem", "log of its like",
)  # fmt: skip
_SLIGHT_LEAD, _CLEAR_LEAD = 0.02, 0.1
#: The most for one of two names that tie, since neither may be meant.
_TOSS_UP = 0.49
#: About one real misspelling in 800 gives a real epithet with this share of its stem changed.
_ANOTHER_STEM = 0.4
_STEM_SHARE = DIFFERENCES.index("edits of stem a letter")

#: Whether any name, in the index or not, is known to have this word in this slot.
Knowledge = Callable[[int, str], bool]


class Word(NamedTuple):
    typed: str
    found: str
    #: Whether `typed` is a word of other names, and so may be no slip at all.
    is_real: bool = False
    #: How many words the index has in this place. One of many is close by chance more often.
    its_like: int = 1

    @property
    def is_another_word(self) -> bool:
        """Minor is no slip for major, even in an index so small that it has no rival."""
        # The lexicon lists an epithet that is also an everyday word only as the latter.
        is_word = self.is_real or self.typed in shipped_lexicon().ordinary
        if self.typed == self.found or not is_word:
            return False
        how = differences(self.typed, self.found)
        return how[STEM_EDITS] > 1 and how[_STEM_SHARE] >= _ANOTHER_STEM and not how[SAME_SOUND]


class Comparison(NamedTuple):
    """A genus, or a genus and an epithet, beside the best that was found for them."""

    words: tuple[Word, ...]
    score: float
    #: How far the runner-up is behind.
    lead: float
    is_rearranged: bool = False
    #: Whether the runner-up is as few edits away, whatever the blend makes of them.
    has_rival: bool = False

    @property
    def confidence(self) -> float:
        chance = self._chance()
        is_doubtful = self.lead <= 0 or any(word.is_another_word for word in self.words[1:])
        return min(chance, _TOSS_UP) if is_doubtful else chance

    @property
    def plausibility(self) -> float:
        """The confidence if it had no rival: that it, or one as close, was meant."""
        return self._replace(lead=1, has_rival=False)._chance()

    def evidence(self) -> list[float]:
        changed = [word.typed != word.found for word in self.words]
        row = [
            1, self.score * 10, min(self.lead / _SLIGHT_LEAD, 1), min(self.lead / _CLEAR_LEAD, 1),
            self.is_rearranged, sum(changed) > 1, self.has_rival,
        ]  # fmt: skip
        for word, is_changed in zip(self.words, changed, strict=True):
            row += (how := differences(word.typed, word.found))
            real = is_changed and word.is_real
            row += real, real * how[SAME_SOUND], real * how[SAME_STEM], real * how[STEM_EDITS]
            row.append(bool(how[STEM_EDITS]) * math.log(word.its_like))
        return row

    def _chance(self) -> float:
        if all(word.typed == word.found for word in self.words) and not self.is_rearranged:
            return 1.0
        odds: float = sum(map(mul, self.evidence(), _weights(len(self.words))))
        return 1 / (1 + math.exp(min(-odds, 100)))


def in_lexicon(slot: int, word: str) -> bool:
    """Its binomials are never asked for: a checklist's names need not be NCBI's."""
    return shipped_lexicon().has_word(word, as_genus=slot == GENUS)


def compare(
    text: str, ranked: Ranked, index: NameIndex, knows: Knowledge = in_lexicon
) -> Comparison:
    """`ranked` is the blended ranking of `text`, with at least one name."""
    (best, score), *others = ranked.scores.items()
    spelling = spelling_of(best)
    rivals = ((spelling_of(pair), its) for pair, its in others if spelling_of(pair) != spelling)
    rival, its_score = next(rivals, ("", 0.0))
    reading = ranked.reading
    typed = dict(enumerate(reading.words))
    if reading.is_abbreviated:
        typed[GENUS] = best[GENUS]
    elif best[GENUS] == ANY:
        typed = {EPITHET: reading.words[0]}
    words = tuple(_word(slot, word, best, index, knows) for slot, word in typed.items())
    written = " ".join(typed.values())
    has_rival = bool(rival) and OSA.distance(written, rival) <= OSA.distance(written, spelling)
    return Comparison(words, score, score - its_score, reading != parse_name(text), has_rival)


def features(word_count: int) -> tuple[str, ...]:
    slots = ("genus", "epithet")[:word_count]
    return *_OF_THE_NAME, *(f"{slot}: {each}" for slot in slots for each in _OF_A_WORD)


def model_name(word_count: int) -> str:
    return "confidence" if word_count > 1 else "genus_confidence"


def _word(slot: int, typed: str, best: tuple[str, str], index: NameIndex, knows: Knowledge) -> Word:
    if typed == best[slot]:
        return Word(typed, typed)
    is_real = knows(slot, typed) or bool(index.partners(slot, [typed])[0])
    other = best[1 - slot]
    has_like = other != ANY and differences(typed, best[slot])[STEM_EDITS]
    its_like = len(index.partners(1 - slot, [other])[0]) if has_like else 1
    return Word(typed, best[slot], is_real, max(its_like, 1))


@cache
def _weights(word_count: int) -> list[float]:
    weights: list[float] = fitted(model_name(word_count), features(word_count)).tolist()
    return weights
