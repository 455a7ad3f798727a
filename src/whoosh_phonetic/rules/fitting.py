"""Fitting weights so that each correct word is as likely as it can be among its rivals."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from statistics import median
from typing import NamedTuple

import numpy as np

from whoosh_phonetic._support.choices import choice_loss
from whoosh_phonetic._support.extras import import_extra
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.rules.rule import MOST_CONTEXT, Rule

#: How far a weight is expected to stray from what its count suggests.
_SPREAD = 1.0
#: An unseen edit stays dear, however few rivals there were to show it.
_CHEAPEST_UNSEEN = -8.0


@dataclass(frozen=True)
class Weights:
    rules: Mapping[Rule, float]
    #: Of an edit that no rule describes.
    unseen: float
    #: Of the log of a word's count.
    prior: float

    @cached_property
    def usual_cost(self) -> float:
        """Of a single edit with no context to speak for it."""
        plain = (w for rule, w in self.rules.items() if rule.size == 1 and not rule.context)
        return -median([self.unseen, *plain])


class Candidate(NamedTuple):
    rules: Sequence[Rule | None]
    rarity: float


def fit(examples: Sequence[Sequence[Candidate]], counted: Weights) -> Weights:
    """Each example's first candidate is the correct one.

    Rare rules would overfit, so each weight is drawn to a line through the counted weights. The
    line is fitted too, and carries what was learnt over to rules that no example uses.
    """
    optimize, sparse = (import_extra(f"scipy.{name}", "rules") for name in ("optimize", "sparse"))
    count = len(counted.rules)
    column: dict[Rule | None, int] = {rule: at for at, rule in enumerate([*counted.rules, None])}
    candidates = [candidate for example in examples for candidate in example]
    cells = [(row, column[r], 1.0) for row, each in enumerate(candidates) for r in each.rules]
    cells += [(row, count + 1, -each.rarity) for row, each in enumerate(candidates)]
    rows, columns, values = zip(*cells, strict=True)
    features = sparse.csr_array((values, (rows, columns)), shape=(len(candidates), count + 2))
    sizes = np.array([len(example) for example in examples])

    start = np.array([*counted.rules.values(), counted.unseen, counted.prior])
    # The line's terms: the counted weight, and a shift for each amount of context.
    terms = np.zeros((count + 2, 2 * MOST_CONTEXT + 2))
    terms[:count, 0] = start[:count] / 10
    terms[np.arange(count), [1 + rule.context for rule in counted.rules]] = 1

    def loss(parameters: Floats) -> tuple[float, Floats]:
        weights, line = parameters[: count + 2], parameters[count + 2 :]
        value, errors = choice_loss(features @ weights, sizes)
        stray = (weights - start - terms @ line) / _SPREAD
        value += (stray @ stray + line @ line) / 2
        gradient = [features.T @ errors + stray / _SPREAD, line - terms.T @ stray / _SPREAD]
        return float(value), np.concatenate(gradient)

    bounds = (
        [(None, 0)] * count
        + [(None, _CHEAPEST_UNSEEN), (0, None)]
        + [(None, None)] * terms.shape[1]
    )
    parameters = np.concatenate([start, np.zeros(terms.shape[1])])
    result = optimize.minimize(
        loss, parameters, jac=True, method="L-BFGS-B", bounds=bounds, options={"maxiter": 500}
    )
    *fitted, unseen, prior = result.x[: count + 2].round(4).tolist()
    return Weights(dict(zip(counted.rules, fitted, strict=True)), unseen, prior)
