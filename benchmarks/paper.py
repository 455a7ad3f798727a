"""The experiment of Nurdiati, Adisantoso, Herdiyeni and Saputra, on real misspellings."""

import random
from collections import defaultdict
from pathlib import Path

import numpy as np
from rapidfuzz.distance import OSA

from benchmarks.common import arguments, print_table, read_lines, read_rows
from whoosh_phonetic import FuzzySoundex
from whoosh_phonetic.phonetics.blurring import choose_blurring
from whoosh_phonetic.phonetics.code_index import CodeIndex

SMALL_DICTIONARY = 354
QUERIES_OF_A_KIND = 250
KINDS = ["insertion", "omission", "substitution", "transposition"]
TABLES = ["soundex", "primasari", "fuzzy"]
#: Substitution, and code shift.
TECHNIQUES = {
    "plain": (False, False),
    "+ substitution": (True, False),
    "+ code shift": (True, True),
}
CUTOFFS = np.arange(10, 0, -1) / 10


def error_kind(wrong, correct):
    if OSA.distance(wrong, correct) != 1 or len(wrong.split()) != 2:
        return None
    if len(wrong) != len(correct):
        return "insertion" if len(wrong) > len(correct) else "omission"
    return "transposition" if sorted(wrong) == sorted(correct) else "substitution"


def dice_to_all(names, encoder, code_shift):
    """A function from a query to its Dice coefficient with every name, and no tie-break."""
    slots = []
    for words in zip(*(name.split() for name in names), strict=True):
        distinct = {word: encoder.encode(word) for word in set(words)}
        codes, ids = np.unique([distinct[word] for word in words], return_inverse=True)
        slots.append((CodeIndex(codes.tolist(), choose_blurring(code_shift=code_shift)), ids))

    def coefficients(query):
        shared = sum(
            codes.overlaps(encoder.encode(word))[0].astype(np.int8).take(ids)
            for word, (codes, ids) in zip(query.split(), slots, strict=True)
        )
        return shared / (10 if code_shift else 8)

    return coefficients


def measure(coefficients, pairs, place):
    """Top-1 with ties shared out, and recall and precision at each cut-off."""
    first, curves = [], []
    for wrong, correct in pairs:
        scores = coefficients(wrong)
        own, hits = scores[place[correct]], scores[scores > 0]
        first.append(1 / np.sum(hits == own) if own and own == hits.max() else 0)
        found = [own >= cutoff for cutoff in CUTOFFS]
        precision = [hit and 1 / np.sum(hits >= c) for hit, c in zip(found, CUTOFFS, strict=True)]
        curves.append([found, precision])
    return 100 * np.mean(first), np.mean(curves, axis=0)


def experiment(names, by_kind, axes):
    place = {name: at for at, name in enumerate(names)}
    rows = []
    for table, plot in zip(TABLES, axes, strict=True):
        for technique, (substitution, code_shift) in TECHNIQUES.items():
            encoder = FuzzySoundex(table=table, substitution=substitution)
            coefficients = dice_to_all(names, encoder, code_shift)
            firsts, curves = zip(
                *(measure(coefficients, by_kind[k], place) for k in KINDS), strict=True
            )
            recall, precision = np.mean(curves, axis=0)
            cells = [*firsts, np.mean(firsts), 100 * recall[4], 100 * precision[4]]
            rows.append([f"{table}, {technique}", *(f"{cell:.1f}" for cell in cells)])
            plot.plot(recall, precision, marker=".", label=technique)
        plot.set(title=f"{table} table, {len(names):,} names", xlabel="Recall", ylabel="Precision")
    print_table(
        f"Top-1 by Dice alone, {len(names):,} names",
        [
            "Encoder",
            *(f"{k} ({len(by_kind[k])})" for k in KINDS),
            "Mean",
            "Recall at 0.6",
            "Precision at 0.6",
        ],
        rows,
    )


def main():
    from matplotlib.figure import Figure

    parser = arguments(__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/recall-precision.png"))
    args = parser.parse_args()
    folder = args.data / "species"
    # Nothing is fitted here, so the training pairs can make up the rarer kinds.
    pairs = read_rows(folder / "misspellings_test.tsv") + read_rows(
        folder / "misspellings_train.tsv"
    )
    random.Random(7).shuffle(pairs)
    by_kind = defaultdict(list)
    for wrong, correct in pairs:
        by_kind[error_kind(wrong, correct)].append((wrong, correct))
    many = {kind: by_kind[kind][:QUERIES_OF_A_KIND] for kind in KINDS}
    few = {kind: by_kind[kind][: SMALL_DICTIONARY // len(KINDS)] for kind in KINDS}

    names = read_lines(folder / "names.txt")
    small = {correct for kind in KINDS for _, correct in few[kind]}
    others = random.Random(7).sample(sorted(set(names) - small), SMALL_DICTIONARY - len(small))
    figure = Figure(figsize=(11, 6.5), layout="constrained")
    axes = figure.subplots(2, 3, sharex=True, sharey="row")
    experiment([*small, *others], few, axes[0])
    experiment(names, many, axes[1])
    axes[0][0].legend()
    figure.savefig(args.plot, dpi=80)


if __name__ == "__main__":
    main()
