"""Whoosh's weighting, and with it a document's boost, orders the hits that score alike."""

from collections import Counter
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from whoosh import scoring
from whoosh.searching import Searcher

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.ranking.record_scores import TIE_SHARE
from whoosh_phonetic.search.shared_statistics import shared_scorer
from whoosh_phonetic.search.sound_fields.expansion import Expansion

#: These see nothing of a document but its length and its weight for the term.
_PLAIN_WEIGHTINGS = (scoring.BM25F, scoring.TF_IDF, scoring.Frequency, scoring.PL2)


def with_ties_broken(expansion: Expansion, top: Searcher, weighting: Any) -> list[Floats]:
    """Each segment's scores. The winner of a tie keeps its own."""
    by_segment = [part.hits.scores for part in expansion]
    tied = [part.hits.docs[mask] for part, mask in zip(expansion, _tied(by_segment), strict=True)]
    if not any(map(len, tied)):
        return by_segment
    if type(weighting) in _PLAIN_WEIGHTINGS:
        # Most lists of names have one shape, and that is known without reading any postings.
        shapes = set(chain(*(p.shapes(docs) for p, docs in zip(expansion, tied, strict=True))))
        if len(shapes) <= 1 and None not in shapes:
            return by_segment

    words = [part.words_in(docs) for part, docs in zip(expansion, tied, strict=True)]
    scores, is_tied = np.concatenate(by_segment), np.array([*chain(*_tied(by_segment))])
    weights = np.concatenate(_weigh(expansion, tied, words, top, weighting))
    scores[is_tied] -= TIE_SHARE * _places(scores[is_tied], weights)
    return np.split(scores, np.cumsum([len(each) for each in by_segment])[:-1])


def _tied(by_segment: Sequence[Floats]) -> list[list[bool]]:
    lists = [scores.tolist() for scores in by_segment]
    counts = Counter(chain.from_iterable(lists))
    return [[counts[score] > 1 for score in scores] for scores in lists]


def _weigh(
    expansion: Expansion, tied: list[Ids], words: list[set[str]], top: Searcher, weighting: Any
) -> list[Floats]:
    fieldname = expansion[0].segment.fieldname
    lead = max(sorted(set().union(*words)), key=lambda word: top.doc_frequency(fieldname, word))
    leaves = {offset: leaf for leaf, offset in top.leaf_searchers()}
    weights = []
    for part, docs, some in zip(expansion, tied, words, strict=True):
        sums = dict.fromkeys(docs.tolist(), 0.0)
        if some:
            scorer = shared_scorer(weighting, leaves[part.segment.offset], fieldname, lead)
            for word in sorted(some):
                for doc, posting in part.segment.postings_among(word, docs):
                    sums[doc] += scorer.score(posting)
        weights.append(np.fromiter(sums.values(), float, len(sums)))
    return weights


def _places(tiers: Floats, weights: Floats) -> Floats:
    """0 for the heaviest of each tier, and under 1 for the lightest."""
    order = np.lexsort((-weights, tiers))
    tiers, weights = tiers[order], weights[order].round(9)
    opens_tier = np.diff(tiers, prepend=-1) != 0
    steps = (np.diff(weights, prepend=weights[0]) != 0).cumsum()
    ranks = steps - np.maximum.accumulate(steps * opens_tier)
    places = np.empty(len(order))
    places[order] = ranks / (ranks + 1)
    return places
