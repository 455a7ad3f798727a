"""The words that a transformation may end in."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from whoosh_phonetic.rules.fitting import Weights
from whoosh_phonetic.rules.rule_index import Options
from whoosh_phonetic.rules.shortlist import Shortlister
from whoosh_phonetic.rules.top_k import Found, along_trie
from whoosh_phonetic.rules.trie import Node

#: A dictionary of up to this many words is always searched whole.
SMALL = 200
#: Words on the shortlist of a larger one, beyond the number asked for.
_SPARE = 30
#: What the search of a shortlist expects an edit to cost, as a share of the usual cost.
_PACE = 0.5


class Dictionary:
    def __init__(self, counts: Mapping[str, float]) -> None:
        self._words = sorted(counts)
        popularity = np.log1p(np.fromiter(map(counts.__getitem__, self._words), float))
        #: The log of how much rarer each word is than the commonest.
        self._rarities = popularity.max(initial=0) - popularity
        self.rarity = dict(zip(self._words, self._rarities.tolist(), strict=True))

    def search(
        self,
        text: str,
        options: Sequence[Options],
        k: int,
        weights: Weights,
        *,
        exact: bool = False,
    ) -> list[Found]:
        def trie(words: Sequence[str]) -> Node:
            return Node([(word, weights.prior * self.rarity[word]) for word in words])

        if len(self._words) <= SMALL:
            return along_trie(text, options, trie(self._words), k)
        shortlist = [self._words[at] for at in self._shortlister.nearest(text, k + _SPARE)]
        quick = along_trie(text, options, trie(shortlist), k, pace=_PACE * weights.usual_cost)
        if not exact:
            return quick
        bound = quick[-1].cost + 1e-9 if len(quick) == k else math.inf
        whole = along_trie(text, options, trie(self._words), k, bound=bound)
        # If the search ran out of paths, it may have missed some of what the quick one found.
        best = {each.word: each for each in sorted(quick + whole, key=lambda each: -each.cost)}
        return sorted(best.values(), key=lambda each: each[:2])[:k]

    @cached_property
    def _shortlister(self) -> Shortlister:
        return Shortlister(self._words, self._rarities)
