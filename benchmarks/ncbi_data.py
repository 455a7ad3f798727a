"""Make the species files of a data folder from NCBI Taxonomy's names.dmp."""

import re
import zlib
from pathlib import Path

from rapidfuzz.distance import OSA

from benchmarks.common import arguments

BINOMIAL = re.compile(r"[A-Z][a-z]+ [a-z]+(?:-[a-z]+)?")
GENUS = re.compile(r"[A-Z][a-z]+")
MOST_CHANGED = 0.4


def read_names(dump):
    """{taxon id: scientific name}, and (taxon id, misspelling) pairs."""
    scientific, misspelled = {}, []
    with dump.open(encoding="utf-8") as lines:
        for line in lines:
            taxon, name, _, kind, *_ = (cell.strip() for cell in line.split("|"))
            if kind == "scientific name":
                scientific[taxon] = name
            elif kind == "misspelling":
                misspelled.append((taxon, name))
    return scientific, misspelled


def is_misspelling(wrong, correct, shape):
    words = zip(wrong.split(), correct.split(), strict=False)
    fits = shape.fullmatch(wrong) and shape.fullmatch(correct)
    return fits and all(OSA.normalized_distance(*pair) <= MOST_CHANGED for pair in words)


def main():
    parser = arguments(__doc__)
    parser.add_argument("dumps", type=Path, nargs="+", help="one or more names.dmp files")
    args = parser.parse_args()
    names, pairs = set(), set()
    for scientific, misspelled in map(read_names, args.dumps):
        names.update(scientific.values())
        pairs.update((wrong, scientific[taxon]) for taxon, wrong in misspelled)
    pairs = sorted(pair for pair in pairs if pair[0] not in names)

    files = {"misspellings_train": [], "misspellings_test": [], "genus_misspellings": []}
    for wrong, correct in pairs:
        if is_misspelling(wrong, correct, BINOMIAL):
            is_test = zlib.crc32(correct.split()[0].encode()) % 10 < 3  # No genus is in both.
            files["misspellings_test" if is_test else "misspellings_train"].append((wrong, correct))
        elif is_misspelling(wrong, correct, GENUS):
            files["genus_misspellings"].append((wrong, correct))

    folder = args.data / "species"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "names.txt").write_text("\n".join(sorted(filter(BINOMIAL.fullmatch, names))) + "\n")
    for stem, rows in files.items():
        lines = map("\t".join, [("wrong", "correct"), *rows])
        (folder / f"{stem}.tsv").write_text("\n".join(lines) + "\n")
        print(stem, len(rows))


if __name__ == "__main__":
    main()
