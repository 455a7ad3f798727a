"""The model of mistakes: log-linear, over edits in context and a few dense features."""

import json
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from typing import Any, NamedTuple

import numpy as np

from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.spelling.edits import Change, changes, features_of

#: A value for each candidate, or one for them all, under each feature's name.
Dense = Mapping[str, Any]


class Evidence(NamedTuple):
    """What is known of some candidates. Fitting and scoring both start from this."""

    #: For each, what was typed and what it has, in the letters that are compared.
    pairs: Sequence[tuple[str, str]]
    dense: Dense


class Table:
    """The weights for one kind of word. scripts/fit_spelling.py makes them."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        self.stored = stored
        self.weights: Mapping[str, float] = stored["weights"]
        self._weigh_change = lru_cache(1 << 14)(self._sum_for)

    def odds(self, evidence: Evidence) -> Floats:
        """The log odds of each candidate, against none of them being meant."""
        weigh = self._weigh_change
        edits = np.array([sum(map(weigh, changes(*pair))) for pair in evidence.pairs], float)
        return np.asarray(edits + self.weigh(evidence.dense))

    def weigh(self, dense: Dense) -> Floats:
        return np.asarray(sum(self.weights[name] * values for name, values in dense.items()))

    def _sum_for(self, change: Change) -> float:
        return sum(self.weights.get(feature, 0) for feature in features_of(change))


@cache
def table(kind: str) -> Table:
    path = files("whoosh_phonetic.spelling") / "data" / f"{kind}.json"
    return Table(json.loads(path.read_text("utf-8")))


def chances(odds: Floats) -> Floats:
    """What is left of 1 is the chance that none was meant."""
    found: Floats = np.exp(odds - np.logaddexp.reduce(odds, initial=0))
    return found
