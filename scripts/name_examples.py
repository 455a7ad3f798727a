"""Examples for the table of personal names, and the scale that turns its odds into scores."""

import csv
import random
import zlib
from itertools import combinations

import numpy as np

from benchmarks.common import read_lines, read_rows
from benchmarks.surnames import ROMANISATIONS, read_pairs
from scripts.word_examples import vocabulary_of
from whoosh_phonetic.phonetics.closeness import rough_closeness
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.spelling.names import SAME_SOUND, evidence

PENALTY, FOLDS = 3, 8
RIVALS = 20
#: The precision that each `min_score` stands for. Users have chosen thresholds by these.
PRECISIONS = {0.7: 0.852, 0.72: 0.872, 0.74: 0.892, 0.76: 0.905, 0.8: 0.934, 0.85: 0.961}


def examples(data):
    """The labelled pairs come first. Also each example's fold, and those pairs' labels."""
    pairs, is_match, held_out = read_pairs(data)
    pairs = [pair for pair, is_held in zip(pairs, held_out, strict=True) if not is_held]
    labels, rng = is_match[~held_out], random.Random(0)
    surnames = vocabulary_of(dict.fromkeys(read_lines(data / "english" / "surnames.txt"), 1))
    dice = surnames.lists[0].dice

    def known(typed, others):
        return evidence(typed, others, np.array([dice(typed, each) for each in others]))

    found = [(known(a, [b]), 0 if m else None) for (a, b), m in zip(pairs, labels, strict=True)]
    is_same = np.array([each.dense["same sound"][0] for each, _ in found])
    folds = [zlib.crc32(name[::-1].encode()) % FOLDS for name, _ in pairs]

    # The labelled pairs are all near. An index also has names that only share a code.
    for name in dict(pairs):
        near = surnames.resembling(name).terms
        far = [each for each, c in zip(near, rough_closeness(name, near), strict=True) if c < 0.55]
        if far:
            found.append((known(name, rng.sample(far, min(len(far), 3))), None))

    with ROMANISATIONS.open(encoding="utf-8") as file:
        for group in (each for each in csv.DictReader(file) if each["part"] == "seen"):
            right = None if group["kind"] == "apart" else 0
            for a, b in combinations(group["names"].lower().split(), 2):
                found.append((known(a, [b]), right))

    for kind, script in [("russian", "cyrillic"), ("arabic", "arabic")]:
        path = data / "names" / f"{kind}_spellings_train.tsv"
        spelled = [(fold(a).lower(), fold(b).lower()) for a, b in read_rows(path)]
        others = (
            fold(typed).lower() for typed, _ in read_rows(path.with_name(f"{script}_train.tsv"))
        )
        pool = vocabulary_of(dict.fromkeys([*others, *(b for _, b in spelled)], 1))
        for typed, meant in spelled:
            same = {typed, *(b for a, b in spelled if a == typed)}
            near = sorted({*pool.resembling(typed).terms, *pool.named_like(typed).terms} - same)
            rivals = [near[at] for at in np.argsort(-rough_closeness(typed, near))[:RIVALS]]
            found.append((known(typed, [meant, *rivals]), 0))
    return found, np.array(folds + [-1] * (len(found) - len(folds))), labels, is_same


def scale(odds, labels, is_same):
    """The odds at which each score is reached. Outside the table, the line is carried on."""
    knots = []
    for score, precision in PRECISIONS.items():
        order = np.argsort(-np.where(is_same & (score <= SAME_SOUND), np.inf, odds))
        reached = labels[order].cumsum() / np.arange(1, len(order) + 1)
        last = np.flatnonzero(reached >= precision)[-1]
        knots.append(round(float(odds[order[last]]), 3))
        print(f"{score}: recall {labels[order[: last + 1]].sum() / labels.sum():.3f}")
    below, above = knots[0] - (knots[2] - knots[0]) * 1.5, knots[-1] + (knots[-1] - knots[-2]) * 3
    return {
        "odds": [round(each, 3) for each in (below - 20, below, *knots, above, above + 12)],
        "scores": [0, 0.6, *PRECISIONS, 0.95, 0.99],
    }
