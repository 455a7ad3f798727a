"""Names typed in Latin letters, against an index of names in another script.

The peers romanise with ICU first. Beider-Morse is commons-codec's, and needs a JDK and Maven.
"""

import random
import statistics
import tempfile
import time
from collections import defaultdict

import icu
from rapidfuzz import fuzz, process
from rapidfuzz.utils import default_process
from whoosh import fields, index
from whoosh.lang.dmetaphone import double_metaphone

from benchmarks.common import arguments, print_table, read_lines, read_rows
from benchmarks.encoders import run_commons_codec
from whoosh_phonetic import PHONETIC, DiceQuery

SETS = [
    "arabic",
    "hebrew",
    "kana",
    "cyrillic",
    "greek",
    "devanagari",
    "thai",
    "han_places",
    "hangul",
    "hebrew_whole",
    "hangul_whole",
    "chinese_spellings",
]
MIXED_FROM_EACH = 2000

BEIDER_MORSE = """
import java.nio.file.*;
import org.apache.commons.codec.language.bm.*;

class Peer {
    public static void main(String[] args) throws Exception {
        var engine = new PhoneticEngine(NameType.GENERIC, RuleType.APPROX, true);
        for (var word : Files.readAllLines(Path.of(args[0]))) {
            System.out.println(engine.encode(word));
        }
    }
}
"""

_TO_LATIN = icu.Transliterator.createInstance("Any-Latin; Latin-ASCII")


def romanised(name):
    """Pinyin comes with a space after each syllable, which nobody types."""
    latin = default_process(_TO_LATIN.transliterate(name).replace("'", ""))
    return latin.replace(" ", "") if "\u3400" <= name[0] <= "\u9fff" else latin


def cases(data, name, split, count):
    """The names to index, and some typed forms, each with its right names."""
    right = defaultdict(set)
    for typed, written in read_rows(data / "names" / f"{name}_{split}.tsv"):
        right[typed].add(written)
    chosen = {t: right[t] for t in random.Random(0).sample(sorted(right), min(count, len(right)))}
    pool = set(read_lines(data / "names" / f"{name}_pool.txt")).union(*chosen.values())
    return sorted(pool), chosen


def ours(pool, folder):
    ix = index.create_in(folder, fields.Schema(name=PHONETIC()))
    with ix.writer() as writer:
        for name in pool:
            writer.add_document(name=name)
    searcher = ix.searcher()

    def ranked(typed, limit=2):
        return [
            pool[hit.docnum]
            for hit in searcher.search(DiceQuery("name", typed, rerank=True), limit=limit)
        ]

    return ranked


def scan(pool, latin):
    def ranked(typed):
        found = process.extract(romanised(typed), latin, scorer=fuzz.ratio, limit=2)
        return [pool[at] for _, _, at in found]

    return ranked


def by_codes(pool, latin, codes):
    """Names that share a code with the most words, and of those the closest in spelling."""
    holders = defaultdict(set)
    for at, name in enumerate(latin):
        for code in (code for word in name.split() for code in codes(word) if code):
            holders[code].add(at)

    def ranked(typed):
        shared, plain = defaultdict(int), romanised(typed)
        for word in plain.split():
            for at in set().union(*(holders.get(code, ()) for code in codes(word))):
                shared[at] += 1
        order = sorted(shared, key=lambda at: (-shared[at], -fuzz.ratio(plain, latin[at]), at))
        return [pool[at] for at in order[:2]]

    return ranked


def beider_morse(texts, folder):
    words = sorted({word for text in texts for word in text.split()})
    with open(path := f"{folder}/words.txt", "w", encoding="utf-8") as file:
        file.writelines(f"{word}\n" for word in words)
    lines = run_commons_codec(BEIDER_MORSE, path)
    return {word: line.split("|") for word, line in zip(words, lines, strict=True)}.__getitem__


def measure(ranked, right):
    """Top-1, with the median time and the first. A hit that is the typed spelling is left out."""
    found, times = 0, []
    for typed, names in right.items():
        start = time.process_time()
        hits = ranked(typed)
        times.append(time.process_time() - start)
        found += next((hit for hit in hits if hit != typed or hit in names), None) in names
    return 100 * found / len(right), statistics.median(times), times[0]


def row(name, pool, right, options):
    with tempfile.TemporaryDirectory() as folder:
        ranked = ours(pool, folder)
        top, median, first = measure(ranked, right)
        others = "-"
        if name.endswith("_whole"):
            # The split that is not measured supplies names that the index lacks.
            rows = read_rows(options.data / "names" / f"{name}_train.tsv")[-300:]
            held = set(pool)
            absent = [typed for typed, written in rows if written not in held]
            others = f"{100 * sum(bool(ranked(typed)) for typed in absent) / len(absent):.1f}"
        start = time.process_time()
        latin = list(map(romanised, pool))
        setup = time.process_time() - start
        scanned, scan_median, scan_first = measure(scan(pool, latin), right)
        peers = [double_metaphone]
        if options.beider_morse:
            peers.append(beider_morse([*latin, *map(romanised, right)], folder))
        coded = [f"{measure(by_codes(pool, latin, codes), right)[0]:.1f}" for codes in peers]
    times = [f"{median / scan_median:.1f}", f"{first / (setup + scan_first):.1f}"]
    seconds = f"{median * 1000:.1f} ms, {first:.2f} s"
    return [name, f"{top:.1f}", f"{scanned:.1f}", *[*coded, "-", "-"][:2], others, *times, seconds]


def main():
    parser = arguments(__doc__)
    parser.add_argument("--only", nargs="+", choices=[*SETS, "mixed"], default=[*SETS, "mixed"])
    parser.add_argument("--split", choices=["test", "train"], default="test")
    parser.add_argument("--queries", type=int, default=500)
    parser.add_argument("--no-beider-morse", dest="beider_morse", action="store_false")
    options = parser.parse_args()

    def mixed():
        pool, right = set(), defaultdict(set)
        for name in SETS[:9]:
            names, some = cases(options.data, name, options.split, options.queries // 9)
            pool.update(random.Random(0).sample(names, MIXED_FROM_EACH), *some.values())
            for typed, written in some.items():
                right[typed] |= written
        return sorted(pool), right

    rows = (
        row(
            name,
            *(
                mixed()
                if name == "mixed"
                else cases(options.data, name, options.split, options.queries)
            ),
            options,
        )
        for name in options.only
    )
    header = ["Names", "Ours", "Scan", "Double Metaphone", "Beider-Morse", "Absent, with a hit"]
    times = ["Median, times the scan's", "First, times the scan's", "Median and first"]
    print_table("Top-1, percent", header + times, list(rows))


if __name__ == "__main__":
    main()
