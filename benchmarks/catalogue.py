"""Catalogue search beside stock Whoosh and Tantivy: finding a known record, and speed."""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import defaultdict, deque
from pathlib import Path

import pymarc

from benchmarks import catalogue_peers
from benchmarks.catalogue_peers import DEPTH
from benchmarks.common import arguments, percent, print_table, read_rows
from whoosh_phonetic.catalogue import Catalogue, Report
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.records import read_records

GOVERNMENT = ["government_species.mrc", "government_other.mrc"]
QUERIES, RUNS = 200, 5
PREFIXES = "s* p* c* m*"
WHOLE_PROCESS = {
    "Words as spelled": "revision genus",
    "A misspelled word": "new speceis from brazil",
    "A name by ear": "frisinesia formosana",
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


def cpu_timed(function, *args):
    start = time.process_time()
    return function(*args), time.process_time() - start


def ours(files, folder):
    catalogue = Catalogue.build(files, folder)
    return lambda text: [hit.id for hit in catalogue.search(text, DEPTH).hits]


def peer(build):
    def index_files(files, folder):
        records = (each for file in files for each in read_records(file, Columns({}), Report()))
        return build(map(catalogue_peers.as_document, records), folder)

    return index_files


ENGINES = {
    "Catalogue": ours,
    "Stock Whoosh": peer(catalogue_peers.stock_whoosh),
    "Tantivy fuzzy": peer(catalogue_peers.tantivy_fuzzy),
}


def build_all(files, scratch):
    """Each engine's search, and the CPU seconds that reading and indexing the files took."""
    built = {}
    for name, build in ENGINES.items():
        (scratch / name).mkdir(parents=True)
        built[name] = cpu_timed(build, files, scratch / name)
    return built


def accuracy(ranks):
    """From the place of the first right record in each answer."""
    return " / ".join(percent(sum(r < depth for r in ranks), len(ranks)) for depth in (1, DEPTH))


def first_right(found, right):
    return next((place for place, each in enumerate(found) if each in right), DEPTH)


def report_known_items(data, scratch):
    built = build_all([data / "catalogues" / name for name in GOVERNMENT], scratch)
    queries = read_rows(data / "relevance" / "known_items.tsv")
    columns = []
    for search, _ in built.values():
        ranks, times = defaultdict(list), []
        for kind, text, right in queries:
            found, seconds = cpu_timed(search, text)
            ranks[kind].append(first_right(found, right.split()))
            times.append(1000 * seconds)
        worst = min(ranks.values(), key=lambda each: each.count(0) / len(each))
        column = {kind: accuracy(each) for kind, each in ranks.items()}
        column["All"] = accuracy([rank for each in ranks.values() for rank in each])
        column["Worst kind, top-1"] = percent(worst.count(0), len(worst))
        columns.append(column | {"Median ms": statistics.median(times)})
    rows = [[label, *(column[label] for column in columns)] for label in columns[0]]
    print_table(f"{len(queries)} known items: top-1 / top-5", ["Kind", *built], rows)


def title_queries(data, titles):
    """Three words of a title. In the second kind, one is replaced by a real misspelling."""
    rng, slips = random.Random(7), defaultdict(list)
    for wrong, correct in read_rows(data / "english" / "typos_test.tsv"):
        slips[correct].append(wrong)
    queries = {"As spelled": [], "One word misspelled": []}
    for title in rng.sample(titles, len(titles)):
        words = [word for word in title.lower().split() if word.isalpha() and len(word) > 3]
        words = [words[at] for at in sorted(rng.sample(range(len(words)), min(len(words), 3)))]
        slippery = [at for at, word in enumerate(words) if word in slips]
        if len(words) < 3:
            continue
        if slippery and len(queries["One word misspelled"]) < QUERIES:
            at = rng.choice(slippery)
            words[at] = rng.choice(slips[words[at]])
            queries["One word misspelled"].append(" ".join(words))
        elif len(queries["As spelled"]) < QUERIES:
            queries["As spelled"].append(" ".join(words))
    return queries


def report_speed(data, scratch):
    file = data / "catalogues" / "articles.tsv"
    titles = [row[1] for row in read_rows(file)]
    built = build_all([file], scratch)
    rows = [["Indexing, a record", *(1000 * took / len(titles) for _, took in built.values())]]
    for kind, texts in title_queries(data, titles).items():
        times = [[1000 * cpu_timed(ask, text)[1] for text in texts] for ask, _ in built.values()]
        rows.append([f"{kind}, median", *map(statistics.median, times)])
        rows.append([f"{kind}, 95th percentile", *(sorted(t)[len(t) * 95 // 100] for t in times)])
    first = cpu_timed(Catalogue.open(scratch / "Catalogue").search, PREFIXES, DEPTH)[1]
    again = statistics.median(cpu_timed(built["Catalogue"][0], PREFIXES)[1] for _ in range(RUNS))
    rows += [
        [f"`{PREFIXES}`, first", 1000 * first, "", ""],
        ["The same again", 1000 * again, "", ""],
    ]
    print_table(f"{len(titles):,} article titles: CPU ms", ["Task", *built], rows)

    rows = []
    for kind, text in WHOLE_PROCESS.items():
        before = os.times()
        runs = [command("search", scratch / "Catalogue", text)[1] for _ in range(RUNS)]
        after = os.times()
        cpu = sum(after[2:4]) - sum(before[2:4])
        rows.append([kind, text, statistics.median(runs), cpu / RUNS])
    print_table("`search` as a whole process", ["Kind", "Query", "Seconds", "CPU seconds"], rows)


def write_recombined(data, count, file):
    """Each record has its own id, one real record's title, another's authors, a third's rest."""
    rng, real = random.Random(7), []
    for name in GOVERNMENT:
        with open(data / "catalogues" / name, "rb") as source:
            real += pymarc.MARCReader(source)
    with open(file, "wb") as out:
        for number in range(count):
            title, authors, rest = rng.sample(real, 3)
            givers = {"24": title, "10": authors, "11": authors, "70": authors, "71": authors}
            fields = [pymarc.Field("001", data=f"r{number}")] + [
                field
                for giver in (title, authors, rest)
                for field in giver.fields
                if field.tag != "001" and givers.get(field.tag[:2], rest) is giver
            ]
            record = pymarc.Record(leader=str(rest.leader), force_utf8=True)
            record.add_field(*sorted(fields, key=lambda field: field.tag))
            out.write(record.as_marc())


def report_indexing(data, scratch, count):
    file = scratch / "recombined.mrc"
    write_recombined(data, count, file)
    with open(file, "rb") as source:
        _, reading = cpu_timed(deque, pymarc.MARCReader(source), 0)
    before = os.times()
    peak = command("index", file, "--to", scratch / "recombined")[2]
    cpu = sum(os.times()[2:4]) - sum(before[2:4])
    print_table(
        "Indexing full MARC records, as a whole process",
        ["Records", "CPU seconds", "Times pymarc's", "ms a record", "Peak MB", "KB a record"],
        [[count, cpu, cpu / reading, 1000 * cpu / count, peak, 1024 * peak / count]],
    )


def main():
    parser = arguments(__doc__)
    parser.add_argument("--records", type=int, default=65_000, help="MARC records to index")
    parser.add_argument("--only", choices=["known", "speed", "indexing"], help="one of the tables")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as temporary:
        if args.only in (None, "known"):
            report_known_items(args.data, Path(temporary, "government"))
        if args.only in (None, "speed"):
            report_speed(args.data, Path(temporary, "articles"))
        if args.only in (None, "indexing"):
            report_indexing(args.data, Path(temporary), args.records)


if __name__ == "__main__":
    main()
