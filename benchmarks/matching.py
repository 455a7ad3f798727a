"""How far `match` can be trusted: python -m benchmarks.matching DATA"""

import random
import tempfile
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.common import arguments, percent, print_table, read_lines, read_rows
from benchmarks.left_out import checklist, knowledge_of
from benchmarks.name_rules import Gnverifier, Taxamatch
from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.catalogue.folder import Folder
from whoosh_phonetic.catalogue.matching.lists import Query
from whoosh_phonetic.catalogue.matching.matcher import Options

PEERS = {
    "Taxamatch-style rules": Taxamatch,
    "Taxamatch-style, 2 edits at most": partial(Taxamatch, most_edits=2),
    "gnverifier-style rules": Gnverifier,
}
SMALL, ASKED_OF_SMALL = 1500, 500
BANDS = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1.0001]


def matcher_of(names, folder, knows):
    (folder / "names.txt").write_text("\n".join(["name", *names]), encoding="utf-8")
    Catalogue.build(folder / "names.txt", folder / "index").close()
    store = Folder(folder / "index")
    return lambda typed: store.match([Query(each, {}) for each in typed], Options(knows=knows))


def compare(title, names, match, sets, absent):
    """Print a row for each method, and give our verdicts and the peers' rates."""
    typed = [[wrong for wrong, _ in pairs] for pairs in sets.values()] + [absent]
    meant = [[right for _, right in pairs] for pairs in sets.values()]

    def row(label, accepted):
        right = [
            percent(sum(map(str.__eq__, map(str, found), wanted)), len(wanted))
            for found, wanted in zip(accepted, meant, strict=False)
        ]
        wrong = sum(a not in (None, b) for a, b in zip(accepted[0], meant[0], strict=True))
        falsely = percent(sum(map(bool, accepted[-1])), len(absent))
        return [label, *right, percent(wrong, len(meant[0])), falsely]

    verdicts = list(map(match, typed))
    rows = [row("`match`", [[v.best_name if v.is_certain else None for v in t] for t in verdicts])]
    for label, rules in PEERS.items():
        peer = rules(names)
        rows.append(row(label, [list(map(peer, each)) for each in typed]))
    known = set(names)
    rows.append(row("Exact look-up", [[n if n in known else None for n in t] for t in typed]))
    header = ["Method", *sets, "Misspelled, taken for another", "Absent, accepted"]
    print_table(title, header, rows)
    outcomes = [(v, v.best_name == name) for v, name in zip(verdicts[0], meant[0], strict=True)]
    return (
        outcomes,
        verdicts[-1],
        {each[0]: (float(each[-1]), float(each[1])) for each in rows[1:-1]},
    )


def report_calibration(results):
    rows = []
    for low, high in pairwise(BANDS):
        row = [f"{low:g} to {min(high, 1):g}"]
        for misspelled, absent, _ in results.values():
            cases = [*misspelled, *((verdict, False) for verdict in absent)]
            band = [(v.confidence, is_right) for v, is_right in cases if low < v.confidence <= high]
            said, right = (sum(each[at] for each in band) for at in (0, 1))
            row.append(
                f"{percent(said, len(band), 0)} / {percent(right, len(band), 0)} ({len(band)})"
            )
        rows.append(row)
    print_table("Percent confidence / percent right (names)", ["Confidence", *results], rows)


def report_gbif(folder, scratch):
    """The cases of GBIF's own tests. Some give one query two answers, and either is right."""
    wanted = {}
    for *query, taxon_id in read_rows(folder / "gbif_cases.tsv"):
        wanted.setdefault(tuple(query), set()).add(taxon_id)
    asked = [(name, {"kingdom": kingdom, "family": family}) for name, kingdom, family in wanted]
    with Catalogue.build(folder / "gbif_index.tsv", scratch / "gbif") as gbif:
        found = list(zip(gbif.match_all(asked), wanted.values(), strict=True))
    agreed = [verdict.best_id in ids for verdict, ids in found if verdict.is_certain]
    row = [len(asked), len(agreed), sum(agreed)]
    print_table("GBIF's cases", ["Queries", "Certain", "And GBIF's record"], [row])


def plot(path, misspelled, absent, peers):
    from matplotlib.figure import Figure

    def rates(least):
        falsely = sum(verdict.confidence >= least for verdict in absent) / len(absent)
        rightly = sum(ok and v.confidence >= least for v, ok in misspelled) / len(misspelled)
        return 100 * falsely, 100 * rightly

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(*zip(*(rates(at / 200) for at in range(10, 200)), strict=True), label="match")
    for least in (0.1, 0.5, 0.9):
        axes.plot(*rates(least), "o", color="C0")
        axes.annotate(f"confidence {least}", rates(least), (6, -12), textcoords="offset points")
    for (label, point), style in zip(peers.items(), ("sC1", "DC3", "^C2"), strict=True):
        axes.plot(*point, style, label=label)
    axes.set(xlabel="Absent names wrongly accepted, %", ylabel="Misspellings rightly accepted, %")
    axes.set(xlim=(0, None), ylim=(None, 100))
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=100)


def main():
    parser = arguments(__doc__)
    parser.add_argument("--plot", type=Path, default=Path("docs/matching.png"))
    args, rng = parser.parse_args(), random.Random(0)
    folder = args.data / "species"
    absent = read_lines(folder / "absent.txt")
    names = sorted(set(read_lines(folder / "names.txt")) - set(absent))
    sets = {each: read_rows(folder / f"{each}.tsv") for each in ("misspellings_test", "by_ear")}
    sets = {each: [p for p in pairs if p[1] not in absent] for each, pairs in sets.items()}
    lower, knows = read_rows(folder / "infraspecific.tsv"), knowledge_of(names)

    # The absent names of the small index are kin of its own, as in a real checklist.
    few = sets | {"misspellings_test": rng.sample(sets["misspellings_test"], ASKED_OF_SMALL)}
    genera = {name.split()[0] for name in rng.sample(absent, ASKED_OF_SMALL)}
    one_each = {name.split()[0]: name for name in names if name.split()[0] in genera}
    wanted = [*(right for pairs in few.values() for _, right in pairs), *one_each.values()]
    small = checklist(names, wanted, SMALL, rng)
    results = {}
    with tempfile.TemporaryDirectory() as scratch:
        for listed, asked, gone in [
            (small, few, [name for name in absent if name.split()[0] in genera]),
            (names, sets, absent),
        ]:
            title = f"{len(listed):,} names"
            match = matcher_of(listed, Path(scratch), knows)
            results[title] = compare(f"Percent accepted, {title}", listed, match, asked, gone)
        match = matcher_of([*names, *{right for _, right in lower}], Path(scratch), knows)
        found = list(zip(match([wrong for wrong, _ in lower]), lower, strict=True))
        report_gbif(folder, Path(scratch))
    report_calibration(results)
    plot(args.plot, *results[title])
    first = [verdict for verdict, (_, right) in found if verdict.best_full_name == right]
    certain = sum(verdict.is_certain for verdict in first)
    wrong = sum(verdict.is_certain for verdict, _ in found) - certain
    row = [len(lower), *(percent(count, len(lower)) for count in (len(first), certain, wrong))]
    header = ["Names", "Whole name first", "And accepted", "Another accepted"]
    print_table("Subspecies, varieties and forms", header, [row])


if __name__ == "__main__":
    main()
