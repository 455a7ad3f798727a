"""The command line on real catalogues: searching, indexing at scale, and matching a list."""

import csv
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.common import arguments, percent, print_table, read_lines, read_rows

BY_EAR = {
    "government_species.mrc": ("onkorinkus kisuch", "Oncorhynchus kisutch"),
    "articles.tsv": ("frisinesia formosana", "Freycinetia formosana"),
}


def command(*args):
    """Its output, its seconds and its peak memory in MB."""
    start = time.perf_counter()
    line = [sys.executable, "-m", "whoosh_phonetic.cli", *map(str, args)]
    with subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        output = process.stdout.read().decode()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise SystemExit(f"Failed: {line}")
    return output, time.perf_counter() - start, usage.ru_maxrss / 1024


def report_indexing(folder, scratch):
    header, *lines = read_lines(folder / "articles.tsv")
    rows = []
    for step in (10, 1):
        (scratch / "part.tsv").write_text("\n".join([header, *lines[::step]]), encoding="utf-8")
        _, seconds, peak = command("index", scratch / "part.tsv", "--to", scratch / "articles.tsv")
        rows.append([len(lines[::step]), seconds, 1000 * seconds / len(lines[::step]), peak])
    print_table("Indexing article titles", ["Records", "Seconds", "ms a record", "Peak MB"], rows)


def report_searching(folder, scratch):
    rows = []
    for file, (typed, name) in BY_EAR.items():
        source = scratch / file if (scratch / file).exists() else folder / file
        output, seconds, _ = command("search", source, typed, "--json", "--limit", 1)
        found = json.loads(output)["name"]
        rows.append([file, typed, found, "yes" if found == name else "NO", seconds])
    print_table("Searching by ear", ["Source", "Query", "First hit", "Right", "Seconds"], rows)


def report_matching(folder, scratch):
    _, seconds, peak = command("index", folder / "names.txt", "--to", scratch / "names")
    print_table("Indexing names.txt", ["Seconds", "Peak MB"], [[seconds, peak]])
    right = random.Random(7).sample(read_lines(folder / "names.txt"), 5000)
    lists = {
        "All misspelled": read_rows(folder / "misspellings_test.tsv"),
        "All spelled right": [(name, name) for name in right],
    }
    rows = []
    for label, pairs in lists.items():
        (scratch / "list.txt").write_text("\n".join(wrong for wrong, _ in pairs))
        output, seconds, _ = command("match", scratch / "names", scratch / "list.txt")
        found = [row["best_name"] for row in csv.DictReader(output.splitlines())]
        correct = sum(best == name for best, (_, name) in zip(found, pairs, strict=True))
        rows.append([label, len(pairs), len(pairs) / seconds, percent(correct, len(pairs))])
    print_table("match, start-up included", ["List", "Names", "Names a second", "Right"], rows)


def main():
    data = arguments(__doc__).parse_args().data
    with tempfile.TemporaryDirectory() as temporary:
        report_indexing(data / "catalogues", Path(temporary))
        report_searching(data / "catalogues", Path(temporary))
        report_matching(data / "species", Path(temporary))


if __name__ == "__main__":
    main()
