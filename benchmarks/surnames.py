"""English surnames: agreement with jellyfish, and precision and recall on labelled pairs."""

import csv
import re
import zlib
from collections import Counter, defaultdict
from itertools import groupby, permutations
from operator import itemgetter
from pathlib import Path

import jellyfish
import numpy as np
from whoosh.fields import Schema
from whoosh.filedb.filestore import RamStorage
from whoosh.qparser import QueryParser

from benchmarks.common import arguments, by_scan, percent, print_table, read_lines, read_rows
from whoosh_phonetic import PHONETIC, DicePlugin, DiceQuery, Metaphone, Soundex, blur, get_encoder
from whoosh_phonetic.phonetics.blurring import best_overlap
from whoosh_phonetic.ranking.sound_alikes import MIN_DICE
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE, name_scores

ROMANISATIONS = Path(__file__).parent.parent / "tests/fixtures/romanisations.csv"
ENCODERS = [
    "fuzzy-soundex",
    "fuzzy-soundex-holmes",
    "soundex",
    "primasari",
    "metaphone",
    "double-metaphone",
    "phonex",
]
#: The spellings for which jellyfish's Metaphone and ours are known to differ.
METAPHONE_DIFFERENCES = {
    "SCH": "sch",
    "GH before a vowel": "gh[aeiou]",
    "Final GH": "gh$",
    "GG before E, I or Y": "gg[eiy]",
    "SC before E, I or Y": "sc[eiy]",
    "A doubled first vowel": r"^([aeiou])\1",
    "WH with no vowel after it": "^wh[^aeiou]",
    "Final GN": "gn$",
    "CY before a vowel": "cy[aeiou]",
    "CKK, or HH after a consonant": "ckk|hh",
}


def report_agreement(surnames):
    same = sum(Soundex().encode(name) == jellyfish.soundex(name) for name in surnames)
    differing = [n for n in surnames if Metaphone(length=32).encode(n) != jellyfish.metaphone(n)]
    kinds = Counter(
        next(
            (kind for kind, spelling in METAPHONE_DIFFERENCES.items() if re.search(spelling, name)),
            name,
        )
        for name in differing
    )
    print_table(
        f"Against jellyfish, {len(surnames):,} surnames",
        ["", "Surnames"],
        [
            ["Soundex differs", len(surnames) - same],
            ["Metaphone differs", len(differing)],
            *kinds.most_common(),
        ],
    )


def precision_recall(accepted, is_match):
    right = np.sum(accepted & is_match)
    return f"{percent(right, accepted.sum())} / {percent(right, is_match.sum())}"


def read_pairs(data):
    """The pairs in order, which of them match, and which are kept out of the fitting."""
    rows = sorted(read_rows(data / "english" / "surname_pairs.tsv"))
    is_match = np.array([label == "match" for _, _, label in rows])
    held_out = np.array([zlib.crc32(name.encode()) % 2 == 1 for name, _, _ in rows])
    return [(a, b) for a, b, _ in rows], is_match, held_out


def by_name(measure, pairs, encoder):
    """`measure(name, others, dice)` for each run of pairs that have the same first name."""
    for name, run in groupby(pairs, itemgetter(0)):
        others = [other for _, other in run]
        dice = [best_overlap(encoder.codes(name), encoder.codes(b), blur).dice for b in others]
        yield measure(name, others, np.array(dice))


def found_by_search(pairs):
    """Whether a search for each pair's first name finds its second, in an index of them all."""
    index = RamStorage().create_index(Schema(name=PHONETIC(stored=True)))
    names = sorted({b for _, b in pairs})
    with index.writer() as writer:
        for name in names:
            writer.add_document(name=name)
    parser = QueryParser("name", index.schema)
    parser.add_plugin(DicePlugin(rerank=True))
    with index.searcher() as searcher:
        hits = {
            typed: {names[at] for at in searcher.docs_for_query(parser.parse(typed))}
            for typed in {a for a, _ in pairs}
        }
    return np.array([b in hits[a] for a, b in pairs])


def report_romanisations():
    with ROMANISATIONS.open(encoding="utf-8") as file:
        groups = list(csv.DictReader(file))
    labelled = [
        (group["kind"], group["part"], pair)
        for group in groups
        for pair in permutations(group["names"].split(), 2)
    ]
    met = defaultdict(lambda: defaultdict(list))
    found = found_by_search([pair for _, _, pair in labelled])
    for (kind, part, _), is_found in zip(labelled, found, strict=True):
        met[kind][part].append(is_found)
    parts = ["seen", "held out"]
    print_table(
        "Model-labelled romanisations: searches for one spelling that find another",
        ["Names", *parts],
        [
            [kind, *(f"{sum(each[part])} of {len(each[part])}" for part in parts)]
            for kind, each in met.items()
        ],
    )


def report_other_spellings(data):
    """Each typed spelling is left out of its own hits."""
    rows = []
    for kind in ("russian", "arabic"):
        pool = read_lines(data / "names" / f"{kind}_spellings_pool.txt")
        index = RamStorage().create_index(Schema(name=PHONETIC()))
        with index.writer() as writer:
            for name in pool:
                writer.add_document(name=name)
        right = defaultdict(set)
        for typed, name in read_rows(data / "names" / f"{kind}_spellings_test.tsv"):
            right[typed].add(name)
        scan, first = by_scan(dict.fromkeys(pool, 1)), Counter()
        with index.searcher() as searcher:
            for typed, names in right.items():
                hits = searcher.search(DiceQuery("name", typed, rerank=True))
                for at, found in enumerate([[pool[hit.docnum] for hit in hits], scan(typed)]):
                    first[at] += next((each for each in found if each != typed), "") in names
        rows.append([kind, len(right), *(percent(first[at], len(right)) for at in range(2))])
    print_table("Another spelling of a name first", ["Set", "Queries", "rerank", "Scan"], rows)


def main():
    from matplotlib.figure import Figure

    parser = arguments(__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/surnames.png"))
    args = parser.parse_args()
    report_agreement(read_lines(args.data / "english" / "surnames.txt"))

    pairs, is_match, held_out = read_pairs(args.data)
    figure = Figure(figsize=(7, 4.5), layout="constrained")
    plot = figure.subplots()
    rows, graded = [], {}
    for name in ENCODERS:
        codes = get_encoder(name).codes
        dice = np.array([best_overlap(codes(a), codes(b), blur).dice for a, b in pairs])
        blend = np.concatenate(list(by_name(name_scores, pairs, get_encoder(name))))
        same = np.array([not set(codes(a)).isdisjoint(codes(b)) for a, b in pairs])
        rows.append(
            [
                name,
                *(
                    precision_recall(each, is_match)
                    for each in (same, dice >= MIN_DICE, blend >= LEAST_NAME_SCORE)
                ),
            ]
        )
        point = np.sum(same & is_match) / is_match.sum(), np.sum(same & is_match) / same.sum()
        plot.plot(*point, "o", label=f"{name}, same code", markersize=5)
        graded = graded or {"Dice": dice, "rerank=True": blend}
    print_table(
        f"Precision / recall on {len(pairs):,} pairs",
        ["Encoder", "Same code", f"Dice of {MIN_DICE}", f"rerank of {LEAST_NAME_SCORE}"],
        rows,
    )

    blend, labels = graded["rerank=True"][held_out], is_match[held_out]
    print_table(
        "rerank=True, on the half of the pairs that its weights were not fitted on",
        ["min_score", "Precision / recall"],
        [
            [least, precision_recall(blend >= least, labels)]
            for least in (0.6, 0.65, 0.7, 0.72, 0.74, 0.76, 0.8, 0.85)
        ],
    )
    ranked = labels[np.argsort(-blend)]
    depth = np.flatnonzero(ranked.cumsum() / np.arange(1, len(ranked) + 1) >= 0.889)[-1] + 1
    print("\nRecall at a precision of 88.9:", percent(ranked[:depth].sum(), labels.sum()))
    found = found_by_search([pair for pair, held in zip(pairs, held_out, strict=True) if held])
    print("\nThe same half, by searching an index:", precision_recall(found, labels))
    report_romanisations()
    report_other_spellings(args.data)
    for label, scores in graded.items():
        accepted = [scores >= least for least in np.arange(0.2, 1, 0.01) if scores.max() >= least]
        right = np.array([np.sum(each & is_match) for each in accepted])
        plot.plot(
            right / is_match.sum(),
            right / np.sum(accepted, axis=1),
            label=f"fuzzy-soundex, {label}",
        )
    plot.set(xlabel="Recall", ylabel="Precision", xlim=(0.3, 1))
    plot.legend(fontsize="small")
    figure.savefig(args.plot, dpi=80)


if __name__ == "__main__":
    main()
