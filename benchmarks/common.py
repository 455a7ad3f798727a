"""Reading the data folder, timing and printing."""

import argparse
import statistics
import time
from pathlib import Path


def arguments(description):
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("data", type=Path, help="the data folder; see docs/benchmarks.md")
    return parser


def read_lines(path):
    return path.read_text(encoding="utf-8").rstrip("\n").split("\n")


def read_rows(path):
    """The rows of a tab-separated file, without its header."""
    return [line.split("\t") for line in read_lines(path)[1:]]


def timed(function, *args):
    start = time.perf_counter()
    result = function(*args)
    return result, time.perf_counter() - start


def evaluate(suggest, pairs, depth, seconds=float("inf")):
    """Accuracy and time over (wrong, correct) pairs. A slow peer stops after `seconds`."""
    first = within = 0
    times = []
    deadline = time.perf_counter() + seconds
    for wrong, correct in pairs:
        found, elapsed = timed(suggest, wrong)
        times.append(elapsed * 1000)
        first += found[:1] == [correct]
        within += correct in found[:depth]
        if time.perf_counter() > deadline:
            break
    return {
        "queries": len(times),
        "accuracy": f"{percent(first, len(times))} / {percent(within, len(times))}",
        "median": statistics.median(times),
        "p99": sorted(times)[int(len(times) * 0.99)],
    }


def percent(part, whole, digits=1):
    return f"{100 * part / whole:.{digits}f}" if whole else "-"


def print_table(title, header, rows):
    print(f"\n### {title}\n")
    for row in [header, ["---"] * len(header), *rows]:
        print("|", " | ".join(map(_cell, row)), "|", flush=True)


def _cell(value):
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def by_scan(counts):
    """The five words closest by edit distance, with ties going to the commoner."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    words = sorted(counts, key=counts.get, reverse=True)
    return lambda text: [word for word, _, _ in process.extract(text, words, scorer=OSA.distance)]


def print_beside_scan(title, results):
    """`evaluate`'s results by name. One of them is the "RapidFuzz scan"."""
    scan = results["RapidFuzz scan"]["median"]
    rows = [
        [name, r["queries"], r["accuracy"], r["median"], r["median"] / scan]
        for name, r in results.items()
    ]
    print_table(title, ["Method", "Queries", "Top-1 / top-5", "Median ms", "x scan"], rows)
