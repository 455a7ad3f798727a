"""Fit the tables of the model of mistakes: python -m scripts.fit_spelling DATA

Each example is a choice among some candidates, or of none of them.
"""

import json
from array import array
from collections import Counter
from functools import cache
from pathlib import Path

import numpy as np
from scipy import optimize, sparse

from benchmarks.common import arguments
from scripts import name_examples, word_examples
from whoosh_phonetic._support.choices import choice_loss
from whoosh_phonetic.spelling import model
from whoosh_phonetic.spelling.edits import changes, features_of

TABLES = Path(model.__file__).parent / "data"
#: A rarer edit gets no weight of its own, and a lighter weight is not worth storing.
FEWEST_USES, LEAST_WEIGHT = 3, 0.03


class Examples:
    """Each is the evidence on its candidates, and the place of the right one or None."""

    def __init__(self, examples):
        self.columns = {}
        ids_of = cache(lambda change: array("i", map(self._column, features_of(change))))
        edits, starts, dense, sizes, uses = array("i"), array("q", [0]), [], [], Counter()
        for (pairs, features), right in examples:
            count = len(pairs) or len(next(iter(features.values())))
            rows = np.zeros((count + 1, len(features)), np.float32)
            rows[:count] = np.column_stack([np.broadcast_to(v, count) for v in features.values()])
            # The right answer comes first, and the row of zeros stands for none.
            order = list(range(count + bool(pairs)))
            order.insert(0, order.pop(count if right is None else right))
            for at in order:
                for change in changes(*pairs[at]) if at < len(pairs) else ():
                    edits += ids_of(change)
                    if at == order[0] or right is None:
                        uses.update(dict.fromkeys(ids_of(change), 1 if at == right else 1 / count))
                starts.append(len(edits))
            dense.append(rows[order])
            sizes.append(len(order))
        kept = [at for at, times in uses.items() if times >= FEWEST_USES]
        shape = len(starts) - 1, len(self.columns) or 1
        matrix = sparse.csr_array((np.ones(len(edits), np.float32), edits, starts), shape)
        self.edits, self.dense, self.sizes = matrix[:, kept], np.concatenate(dense), np.array(sizes)
        names = list(self.columns)
        self.names = [*features, *(names[at] for at in kept)]

    def _column(self, feature):
        return self.columns.setdefault(feature, len(self.columns))

    def fit(self, penalty, among=None):
        among = np.ones(len(self.sizes), bool) if among is None else among
        rows, sizes, width = among.repeat(self.sizes), self.sizes[among], self.dense.shape[1]
        edits, dense = self.edits[rows], self.dense[rows]
        # Whitened, the dense features and the common edits do not hold the optimiser back.
        values, vectors = np.linalg.eigh(dense.T.astype(float) @ dense / len(dense))
        basis = vectors / np.sqrt(np.maximum(values, 1e-6) * len(sizes) / 50)
        scale = 1 / np.sqrt(penalty + np.asarray(edits.sum(axis=0)) * len(sizes) / len(dense) / 5)

        def weights_of(x):
            return np.concatenate([basis @ x[:width], scale * x[width:]])

        def loss(x):
            weights = weights_of(x)
            on_dense, on_edits = np.split(weights.astype(np.float32), [width])
            value, errors = choice_loss((dense @ on_dense + edits @ on_edits).astype(float), sizes)
            errors, shrink = errors.astype(np.float32), penalty * weights[width:]
            slope = [(errors @ dense) @ basis, scale * (edits.T @ errors + shrink)]
            return value + shrink @ weights[width:] / 2, np.concatenate(slope)

        options = {"maxiter": 120}
        start = np.zeros(len(self.names))
        return weights_of(
            optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options=options).x
        )

    def scores(self, weights):
        on_dense, on_edits = np.split(weights, [self.dense.shape[1]])
        return self.dense @ on_dense + self.edits @ on_edits

    def named(self, weights):
        rows = enumerate(zip(self.names, weights.tolist(), strict=True))
        width = self.dense.shape[1]
        return {
            name: round(weight, 3 if at < width else 2)
            for at, (name, weight) in rows
            if at < width or abs(weight) >= LEAST_WEIGHT
        }


def save(kind, stored):
    text = json.dumps(stored, ensure_ascii=False, indent=0, separators=(",", ":"))
    (TABLES / f"{kind}.json").write_text(text + "\n", "utf-8")
    model.table.cache_clear()
    print(f"{kind}: {len(stored['weights']):,} weights")


def fit_words(data):
    looks = Examples(word_examples.first_looks(data))
    save("shortlist", {"weights": looks.named(looks.fit(1))})
    examples = Examples(word_examples.examples(data))
    save("words", {"weights": examples.named(examples.fit(word_examples.PENALTY))})


def fit_names(data):
    """The scale rests on odds that each come from a fit without that name."""
    found, folds, labels, is_same = name_examples.examples(data)
    examples = Examples(found)
    firsts = (examples.sizes.cumsum() - examples.sizes)[: len(labels)]
    odds = np.zeros(len(labels))
    for fold in range(name_examples.FOLDS):
        scores = examples.scores(examples.fit(name_examples.PENALTY, folds != fold))
        is_out = folds[: len(labels)] == fold
        odds[is_out] = (scores[firsts] + scores[firsts + 1])[is_out]
    weights = examples.named(examples.fit(name_examples.PENALTY))
    save("names", name_examples.scale(odds, labels, is_same) | {"weights": weights})


def main():
    fitters = {"words": fit_words, "names": fit_names}
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", choices=fitters, default=list(fitters))
    options = parser.parse_args()
    for kind in options.only:
        fitters[kind](options.data)


if __name__ == "__main__":
    main()
