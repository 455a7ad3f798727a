"""`serve` under load on loopback, while another process builds its index again and again.

With --readers: what facets, suggestions and a costly neighbour add to a search.
"""

import html
import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import partial
from http.client import HTTPConnection, HTTPException
from itertools import cycle, takewhile
from pathlib import Path
from urllib.parse import unquote_plus, urlencode

from benchmarks.common import arguments, print_table, read_rows, timed
from whoosh_phonetic.catalogue import Catalogue, QueryTooCostly, Report

COMMAND = [sys.executable, "-m", "whoosh_phonetic.cli"]
#: The index goes back and forth between these, so that many right answers change.
EDITIONS = [["government_species.mrc", "government_other.mrc"], ["government_other.mrc"]]
CLIENTS, QUERIES = 8, 100


def with_slip(text, rng):
    at = rng.randrange(1, len(text))
    return text[:at] + rng.choice("aeiou") + text[at + 1 :] if rng.random() < 0.5 else text


def draw_queries(catalogue):
    """Two words of a title, and scientific names. About half of each have a slip."""
    rng = random.Random(0)
    hits = catalogue.search("year:1000-2999", len(catalogue)).hits
    titles = [words for hit in hits if len(words := re.findall("[a-z]{5,}", hit.title)) > 1]
    names = sorted({str(n) for hit in hits for n in hit.source.all_names(None, hit.source.parts())})
    texts = [with_slip(" ".join(words[:2]), rng) for words in rng.sample(titles, QUERIES)]
    return texts, [with_slip(name, rng) for name in rng.choices(names, k=QUERIES)]


def right_answers(catalogue, texts, names):
    """By path, from the catalogue itself, in the form that `gist` gives."""
    answers = {}
    for text in texts:
        answer, query = catalogue.search(text), urlencode({"q": text})
        answers[f"/?{query}"] = [hit.id for hit in answer.hits]
        answers[f"/api/search?{query}"] = answer.total, [hit.as_json() for hit in answer.hits]
    for name, verdict in zip(names, catalogue.match_all(names), strict=True):
        answers[f"/api/match?{urlencode({'name': name})}"] = [{"name": name, **verdict.as_json()}]
        best = verdict.best_full_name or verdict.best_name, verdict.is_certain
        queries = urlencode({"queries": json.dumps({"q": {"query": name}})})
        answers[f"/reconcile?{queries}"] = [best] * (verdict.status != "none")
    return answers


def gist(path, body):
    if path.startswith("/?"):
        return [unquote_plus(html.unescape(id)) for id in re.findall(r'/record\?id=(.*?)"', body)]
    reply = json.loads(body)
    if path.startswith("/reconcile"):
        return [(each["name"], each["match"]) for each in reply["q"]["result"][:1]]
    return reply["matches"] if "matches" in reply else (reply["total"], reply["hits"])


def ask(connection, path, editions):
    """The outcome, and the seconds that it took."""
    start = time.perf_counter()
    try:
        connection.request("GET", path)
        reply = connection.getresponse()
        body = reply.read().decode()
    except (OSError, HTTPException):
        connection.close()
        reply = None
    seconds = time.perf_counter() - start
    if reply is None or reply.status != 200:
        return "error", seconds
    return "right" if gist(path, body) in [each[path] for each in editions] else "wrong", seconds


def client(address, editions, seed, deadline):
    rng, paths, outcomes = random.Random(seed), list(editions[0]), []
    with closing(HTTPConnection(address, timeout=30)) as connection:
        while time.perf_counter() < deadline:
            outcomes.append(ask(connection, rng.choice(paths), editions))
    return outcomes


def reindex(files, folder, deadline):
    """The editions that it built, in order."""
    built = []
    for edition in cycle([1, 0]):
        if time.perf_counter() > deadline:
            break
        line = [*COMMAND, "index", *files[edition], "--to", folder]
        subprocess.run(line, check=True, capture_output=True)
        built.append((edition, time.perf_counter() < deadline))
    return built


@contextmanager
def server(folder):
    line = [*COMMAND, "serve", folder, "--port", "0"]
    with (
        ThreadPoolExecutor(1) as pool,
        subprocess.Popen(line, stderr=subprocess.PIPE, text=True) as process,
    ):
        try:
            address = re.search("http://(.*?)/", process.stderr.readline())[1]
            pool.submit(sys.stderr.writelines, process.stderr)
            yield address, process.pid
        finally:
            process.terminate()


def megabytes(pid):
    return round(int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(pid)])) / 1024)


def measure(address, pid, editions, seconds, rebuild):
    start, memory = time.perf_counter(), []
    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        building = pool.submit(rebuild, start + seconds)
        clients = [
            pool.submit(client, address, editions, seed, start + seconds) for seed in range(CLIENTS)
        ]
        for sixth in range(7):
            time.sleep(max(start + seconds * sixth / 6 - time.perf_counter(), 0))
            memory.append(megabytes(pid))
        outcomes = [outcome for each in clients for outcome in each.result()]
        elapsed = time.perf_counter() - start
    return outcomes, elapsed, memory, building.result()


def costliest(catalogue, titles):
    """Of each of some costly kinds of query, the longest that is allowed."""
    counts = Counter(word for title in titles for word in re.findall("[a-z]+", title.lower()))
    common, rng = [word for word, _ in counts.most_common(300)], random.Random(0)
    kinds = [
        (" OR ", [f"{a}{b}*" for a in "cpsmatbd" for b in "aoeirhul"]),
        (" OR ", [f'"{a} {b}"' for a in common[:8] for b in common[:8] if a != b]),
        (" ", [with_slip(word, rng) + "x" for word in common if len(word) > 5][:64]),
    ]
    for joiner, parts in kinds:
        for size in range(len(parts), 0, -8):
            with suppress(QueryTooCostly):
                catalogue.search(text := joiner.join(parts[:size]), budget=True)
                yield text
                break


def median_ms(function, arguments):
    return 1000 * statistics.median(timed(function, each)[1] for each in arguments)


def beside(address, paths, costly):
    """The median of a reader who pauses between requests, while another client sends `costly`."""
    done = threading.Event()

    def get(connection, path):
        connection.request("GET", path)
        reply = connection.getresponse()
        reply.read()
        assert reply.status == 200, path

    def pester():
        with closing(HTTPConnection(address, timeout=60)) as connection:
            for path in takewhile(lambda _: not done.is_set(), cycle(costly)):
                get(connection, path)

    with ThreadPoolExecutor(1) as pool, closing(HTTPConnection(address, timeout=60)) as connection:
        pestering, times = pool.submit(pester), []
        try:
            for path in paths:
                time.sleep(0.02)
                times.append(timed(get, connection, path)[1])
        finally:
            done.set()
        pestering.result()
    return 1000 * statistics.median(times)


def readers(data, folder):
    source, rng = data / "catalogues" / "articles.tsv", random.Random(0)
    if not folder.exists():
        Catalogue.build(source, folder).close()
    titles = [row[1] for row in read_rows(source)]
    pairs = [words[:2] for title in titles if len(words := re.findall("[a-z]{5,}", title)) > 1]
    texts = [with_slip(" ".join(words), rng) for words in rng.sample(pairs, QUERIES)]
    with Catalogue.open(folder) as catalogue:
        first = timed(partial(catalogue.search, facets=True), "species")[1]
        tasks = {
            "Search": (catalogue.search, texts),
            "Search with facets": (partial(catalogue.search, facets=True), texts),
            "Suggestion, two letters short": (catalogue.suggest, [text[:-2] for text in texts]),
        }
        for task in tasks.values():
            median_ms(*task)
        times = {name: median_ms(*task) for name, task in tasks.items()}
        rows = [[name, ms, ms / times["Search"]] for name, ms in times.items()]
        costly = list(costliest(catalogue, titles))
        slowest = max(timed(catalogue.search, text)[1] for text in costly)
    paths, costly = ([f"/api/search?{urlencode({'q': q})}" for q in qs] for qs in (texts, costly))
    with server(folder) as (address, _):
        beside(address, paths, costly)
        alone, crowded = beside(address, paths, []), beside(address, paths, costly)
    rows += [["Over HTTP", alone, 1.0], ["Over HTTP, beside costly ones", crowded, crowded / alone]]
    print_table(f"{len(titles):,} records", ["Task", "Median ms", "Ratio"], rows)
    print(f"\nThe first facets took {first:.1f} s, and the costliest query {slowest:.1f} s.")


def main():
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--readers", type=Path, help="a folder for the articles' index, to reuse")
    args = parser.parse_args()
    if args.readers:
        readers(args.data, args.readers)
        return
    files = [[args.data / "catalogues" / name for name in names] for names in EDITIONS]
    with tempfile.TemporaryDirectory() as scratch:
        folder, quiet = Path(scratch, "served"), Report(lambda message: None)
        with (
            Catalogue.build(files[0], folder, report=quiet) as first,
            Catalogue.build(files[1], Path(scratch, "second"), report=quiet) as second,
        ):
            queries, sizes = draw_queries(first), f"{len(first):,} and {len(second):,}"
            editions = [right_answers(each, *queries) for each in (first, second)]
        changing = [path for path in editions[0] if editions[0][path] != editions[1][path]]
        with server(folder) as (address, pid):
            outcomes, elapsed, memory, built = measure(
                address, pid, editions, args.seconds, lambda end: reindex(files, folder, end)
            )
            with closing(HTTPConnection(address, timeout=30)) as connection:
                last = [editions[built[-1][0]]]
                stale = sum(ask(connection, path, last)[0] != "right" for path in changing)

    counts = Counter(outcome for outcome, _ in outcomes)
    times = sorted(1000 * seconds for _, seconds in outcomes)
    rows = {
        "Requests": len(times),
        "Requests a second": len(times) / elapsed,
        "Median ms": statistics.median(times),
        "99th percentile ms": times[int(len(times) * 0.99)],
        "Errors": counts["error"],
        "Answers that fit neither edition": counts["wrong"],
        "Rebuilds finished under load": sum(in_time for _, in_time in built),
        "Stale answers afterwards": f"{stale} of the {len(changing)} that differ by edition",
        f"Server's MB, every {args.seconds / 6:g} s from 0": ", ".join(map(str, memory)),
    }
    title = f"{CLIENTS} clients for {args.seconds:g} s, on editions of {sizes} records"
    print_table(title, ["Measure", "Value"], rows.items())
    if counts["error"] or counts["wrong"] or stale:
        raise SystemExit("Some answers were missing or wrong")


if __name__ == "__main__":
    main()
