"""Misspelled scientific names: this package beside its peers."""

import multiprocessing
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from benchmarks.common import arguments, evaluate, print_table, read_lines, read_rows, timed
from benchmarks.engines import BUILDERS, SEARCHERS

OURS = "rerank=True"
QUERY_SETS = ["misspellings_test", "by_ear"]


def in_new_process(function, *args):
    with ProcessPoolExecutor(1, mp_context=multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args).result()


def megabytes(kind):
    """VmHWM is the peak, mapped files included. RssAnon leaves those out. Linux only."""
    status = dict(line.split(":", 1) for line in read_lines(Path("/proc/self/status")))
    return int(status[kind].split()[0]) / 1024


def build(builder, folder, names):
    folder.mkdir()
    _, seconds = timed(BUILDERS[builder], folder, names)
    size = sum(file.stat().st_size for file in folder.iterdir()) / 2**20
    return seconds, size, megabytes("VmHWM")


def run_queries(searcher, folder, query_sets, seconds, started):
    search = SEARCHERS[searcher][1](folder)
    search("koleus skotiolariaides")
    first_answer = time.time() - started
    results = [evaluate(search, pairs, 10, seconds) for pairs in query_sets]
    return results, first_answer, megabytes("VmHWM"), megabytes("RssAnon")


def compare(names, query_sets, scratch, seconds):
    built = {each: in_new_process(build, each, scratch / each, names) for each in BUILDERS}
    plain_time, plain_size, _ = built["TEXT, stock writer"]
    print_table(
        f"Building, {len(names):,} names",
        ["Index", "Seconds", "x TEXT", "MB on disk", "x TEXT", "Peak MB"],
        [
            [each, t, t / plain_time, size, size / plain_size, peak]
            for each, (t, size, peak) in built.items()
        ],
    )
    rows, our_median = [], None
    for searcher, (builder, _) in SEARCHERS.items():
        (test, *others), first_answer, peak, anonymous = in_new_process(
            run_queries, searcher, scratch / builder, query_sets, seconds, time.time()
        )
        our_median = our_median or test["median"]
        accuracies = [f"{each['accuracy']} ({each['queries']})" for each in (test, *others)]
        times = [test["median"], test["median"] / our_median, test["p99"], first_answer]
        rows.append([searcher, *accuracies, *times, peak, anonymous])
    print_table(
        f"Searching, {len(names):,} names",
        [
            "Searcher",
            *QUERY_SETS[: len(query_sets)],
            "Median ms",
            "x ours",
            "p99 ms",
            "First answer s",
            "Peak MB",
            "Unmapped MB",
        ],
        rows,
    )


def ten_times_the_records(names, pairs, scratch, seconds):
    rows = []
    for copies in (1, 10):
        folder = scratch / f"copies-{copies}"
        build_time, size, _ = in_new_process(build, SEARCHERS[OURS][0], folder, names * copies)
        (result,), *_ = in_new_process(run_queries, OURS, folder, [pairs], seconds, time.time())
        rows.append([len(names) * copies, build_time, size, result["median"], result["p99"]])
    print_table(
        f"More records over the same {len(names):,} names",
        ["Records", "Build s", "MB on disk", "Median ms", "p99 ms"],
        rows,
    )


def main():
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="for each searcher and query set")
    parser.add_argument("--keep", type=Path, help="leave the indexes in this new folder")
    args = parser.parse_args()
    folder = args.data / "species"
    names = read_lines(folder / "names.txt")
    files = [folder / f"{each}.tsv" for each in QUERY_SETS]
    query_sets = [read_rows(file) for file in files if file.exists()]
    wanted = {correct for pairs in query_sets for _, correct in pairs}
    tenth = sorted(wanted.union(names[:: len(names) // (len(names) // 10 - len(wanted))]))

    with tempfile.TemporaryDirectory() as temporary:
        scratch = args.keep or Path(temporary)
        for label, subset in (("tenth", tenth), ("all", names)):
            (scratch / label).mkdir(parents=True)
            compare(subset, query_sets, scratch / label, args.seconds)
        ten_times_the_records(tenth, query_sets[0], scratch, args.seconds)


if __name__ == "__main__":
    main()
