"""Thai pronunciation and correction, beside PyThaiNLP and a RapidFuzz scan."""

import random
import tempfile
from collections import defaultdict
from pathlib import Path

from rapidfuzz import process
from rapidfuzz.distance import OSA

from benchmarks.common import (
    arguments,
    by_scan,
    evaluate,
    percent,
    print_beside_scan,
    print_table,
    read_lines,
    read_rows,
    timed,
)
from whoosh_phonetic.thai import ThaiCorrector, pronounce
from whoosh_phonetic.thai.speller import FUSIONS

#: Generated errors: a letter for another of its sound, a mark dropped or added, a random slip.
SWAPS = ["สศษซ", "ทธฐฑฒถ", "พภ", "คขฆ", "นณ", "ญย", "ลรฬ", "ดฎ", "ตฏ", "ิี", "ุู", "ไใ"]


def comparable(phonemes):
    return [each.replace("ː", "") for each in phonemes.split() if each not in ".ʔ"]


def report_pronunciation(folder):
    readings = defaultdict(list)
    for word, phonemes in read_rows(folder / "pronunciations_test.tsv"):
        readings[word].append(comparable(phonemes))
    right = sum(comparable(str(pronounce(word))) in each for word, each in readings.items())
    print_table(
        "Pronunciation", ["Words", "Wholly right"], [[len(readings), percent(right, len(readings))]]
    )


def misspell(name, rng):
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(name))
        alike = next((group for group in SWAPS if name[at] in group), None)
        if alike:
            name = name[:at] + rng.choice(alike) + name[at + 1 :]
        elif name[at] == "์":
            name = name[: at - 1] + name[at + 1 :]
        else:
            name = (
                name[:at]
                + rng.choice(["", rng.choice(name), name[at] + rng.choice(name)])
                + name[at + 1 :]
            )
    return name


def generated_pairs(names):
    rng, known = random.Random(7), set(names)
    pairs = [
        (misspell(name, rng), name) for name in rng.sample([n for n in names if len(n) > 3], 1200)
    ]
    return [(wrong, name) for wrong, name in pairs if wrong not in known][:1000]


def by_lk82(counts):
    from pythainlp.soundex import lk82

    def code(word):
        try:
            return lk82(word)
        except IndexError:
            return ""

    by_code = defaultdict(list)
    for word in sorted(counts, key=counts.get, reverse=True):
        by_code[code(word)].append(word)
    return lambda text: [
        w for w, _, _ in process.extract(text, by_code[code(text)], scorer=OSA.distance)
    ]


def by_norvig(counts):
    from pythainlp.spell import NorvigSpellChecker

    custom = {word: count + 1 for word, count in counts.items()}
    return NorvigSpellChecker(custom, min_freq=1, min_len=1, max_len=100, dict_filter=None).spell


def compare(title, counts, pairs, seconds):
    corrector, build_time = timed(ThaiCorrector, counts)
    with tempfile.TemporaryDirectory() as scratch:
        corrector.save(Path(scratch) / "saved")
        _, load_time = timed(ThaiCorrector.load, Path(scratch) / "saved")
    results = {}
    for fusion in FUSIONS:
        corrector.speller.fusion = fusion
        results[f'fusion="{fusion}"'] = evaluate(corrector.suggest, pairs, 5)
    peers = {"RapidFuzz scan": by_scan, "PyThaiNLP lk82": by_lk82, "PyThaiNLP spell": by_norvig}
    results |= {name: evaluate(build(counts), pairs, 5, seconds) for name, build in peers.items()}
    costs = f"built in {build_time:.1f} s, loaded in {load_time:.1f} s"
    print_beside_scan(f"{title}: {len(counts):,} words, {costs}", results)


def main():
    parser = arguments(__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="for each peer and query set")
    args = parser.parse_args()
    folder = args.data / "thai"
    report_pronunciation(folder)
    words = {word: int(count) for word, count in read_rows(folder / "words.tsv")}
    places, people = (
        dict.fromkeys(read_lines(folder / f"{each}.txt"), 1) for each in ("places", "people")
    )
    compare("Words", words, read_rows(folder / "word_misspellings.tsv"), args.seconds)
    compare("Places", places, read_rows(folder / "place_variants.tsv"), args.seconds)
    compare(
        "Person names, generated misspellings", people, generated_pairs(list(people)), args.seconds
    )


if __name__ == "__main__":
    main()
