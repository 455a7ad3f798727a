"""The order of a catalogue's records. Each rule settles the ties of the one before.

1. Words: the records that have the most of them. Only those are kept. If that is not all the
   words, the records with the rarer ones lead, since those say more of what is wanted.
2. Closeness: of each word or name to the one typed. Another form of a word is as good.
3. Extras: words that need not be there, such as a variety or an author after a name.
4. Part: a title before a subject before a note.
5. Relevance: BM25F, more for the very form typed, and more for words that stand together.
"""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic.phonetics.closeness import Floats

#: Both the rank of a part, and what a word in it weighs in BM25F.
PART_WEIGHTS = {
    "title": 4,
    "name": 4,
    "author": 3,
    "subject": 2.5,
    "series": 2,
    "year": 2,
    "journal": 1.5,
    "abstract": 1,
    "publisher": 0.8,
}
BEST_PART = 4
#: In a partial match, a word counts towards rarity only if the record's is this close to it.
PLAUSIBLE = 0.62
#: What other forms weigh beside the very one typed. People often type a singular for its plural.
PLURAL, OTHER_FORM = 0.7, 0.6
#: What a part keeps of its rank if it has only such another form: historical for historic.
FORM_SHARE = 0.95
#: How many of the first records are searched for words that stand together, and what that adds.
CLOSE_READING, TOGETHER = 40, 0.5
#: What two words count for if they are only near each other, or only in the order typed.
NEARLY, IN_ORDER = 0.7, 0.5
#: How much of a score rests on the rules after closeness.
PART_SHARE, RELEVANCE_SHARE = 0.15, 0.1

_K1, _B = 4.0, 0.75


class Signals(NamedTuple):
    """For each record, what the rules go by. Closeness and part are from 0 to 1."""

    rarity: Floats
    closeness: Floats
    extras: Floats
    part: Floats
    relevance: Floats

    def order(self) -> NDArray[np.intp]:
        keys = self.relevance, self.part.round(6), self.extras.round(6), self.closeness.round(9)
        return np.lexsort([-key for key in (*keys, self.rarity.round(6))])

    def scores(self, order: NDArray[np.intp]) -> Floats:
        """In that order: the closeness, less a little for a lesser part or less relevance."""
        relevance = self.relevance / max(self.relevance.max(initial=0), 1e-9)
        lost = PART_SHARE * (1 - self.part) + RELEVANCE_SHARE * (1 - relevance) * relevance.any()
        return np.minimum.accumulate((self.closeness * (1 - lost))[order])


def weighed_count(part: str, counts: Floats, lengths: Floats, mean_length: float) -> Floats:
    return PART_WEIGHTS[part] * counts / (1 - _B + _B * lengths / mean_length)


def bm25f(weighed_counts: Floats, records_with_word: int, records: int) -> Floats:
    return rarity(records_with_word, records) * weighed_counts / (_K1 + weighed_counts)


def rarity(records_with_word: int, records: int) -> float:
    return math.log(1 + (records - records_with_word + 0.5) / (records_with_word + 0.5))


def togetherness(places: Sequence[Collection[int]], typed_at: Sequence[int]) -> float:
    """From 0 to 1: the share of neighbouring words that stand as they were typed, or nearly."""
    total = 0.0
    for (first, at), (second, next_at) in pairwise(zip(places, typed_at, strict=True)):
        step = next_at - at
        if any(place + step in second for place in first):
            total += 1
        elif any(place + gap in second for place in first for gap in (-2, -1, 1, 2, step + 1)):
            total += NEARLY
        elif first and second and min(first) < max(second):
            total += IN_ORDER
    return total / max(len(places) - 1, 1)
