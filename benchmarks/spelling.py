"""Which word was meant: the plugin's first correction beside a scan, in several languages."""

import random
import statistics
import tempfile
from pathlib import Path

from whoosh import fields, index, qparser

from benchmarks import foreign_slips
from benchmarks.common import arguments, by_scan, percent, print_table, read_lines, read_rows, timed
from benchmarks.species import in_new_process, megabytes

QUERIES = 1500


def by_model(counts):
    from whoosh_phonetic import FuzzySoundex
    from whoosh_phonetic.spelling.vocabulary import Vocabulary
    from whoosh_phonetic.spelling.word_list import WordList
    from whoosh_phonetic.spelling.words import corrections

    vocabulary = Vocabulary([WordList.of(counts, FuzzySoundex())])
    return lambda text: [each.word for each in corrections(text, [vocabulary])]


def cases(data):
    """Each set's name, its words with their counts, and its misspellings."""
    rng = random.Random(7)
    english = {w: max(int(n) // 20_000, 1) for w, n in read_rows(data / "english" / "words.tsv")}
    for name in ("birkbeck", "typos"):
        yield f"English, {name}", english, read_rows(data / "english" / f"{name}_test.tsv")
    real = read_rows(data / "languages" / "misspellings.tsv")
    for language, name in [("es", "Spanish"), ("it", "Italian"), ("fr", "French")]:
        pairs = [(a.lower(), b.lower()) for each, a, b in real if each == language]
        yield f"{name}, real", foreign_slips.common_words(language, 30_000), pairs
    for name, language, misspell in [
        ("French without accents", "fr", foreign_slips.without_accents),
        ("German with ae, oe, ue", "de", foreign_slips.spelled_out),
        ("Russian", "ru", lambda word: foreign_slips.misspelled(rng, word, "ru")),
        ("Czech, not fitted on", "cs", lambda word: foreign_slips.by_finger(rng, word, "cs")),
    ]:
        counts = foreign_slips.common_words(language, 30_000)
        yield f"{name}, generated", counts, [(misspell(word), word) for word in counts]


def report_words(data):
    rows = []
    for name, counts, pairs in cases(data):
        pairs = [(a, b) for a, b in pairs if a not in counts and b in counts]
        pairs = random.Random(7).sample(pairs, min(len(pairs), QUERIES))
        row, medians = [name, len(pairs)], []
        for suggest in (by_model(counts), by_scan(counts)):
            answers = [timed(suggest, wrong) for wrong, _ in pairs]
            right = sum(a[:1] == [b] for (a, _), (_, b) in zip(answers, pairs, strict=True))
            row.append(percent(right, len(pairs)))
            medians.append(statistics.median(seconds for _, seconds in answers))
        rows.append([*row, medians[0] / medians[1]])
    print_table("The right word first", ["Set", "Queries", "Model", "Scan", "Time, x scan"], rows)


def first_query(folder):
    from whoosh_phonetic import PhoneticPlugin

    with index.open_dir(folder).searcher() as searcher:
        parser = qparser.QueryParser("text", searcher.schema)
        parser.add_plugin(PhoneticPlugin())
        before = megabytes("VmHWM")
        _, seconds = timed(searcher.search, parser.parse("fotosinthesis"))
        return seconds, megabytes("VmHWM") - before


def first_scan(folder):
    with index.open_dir(folder).searcher() as searcher:
        before, terms = megabytes("VmHWM"), searcher.reader().iter_field("text")
        counts = ((term.decode(), info.doc_frequency()) for term, info in terms)
        _, seconds = timed(lambda: by_scan(dict(counts))("fotosinthesis"))
        return seconds, megabytes("VmHWM") - before


def report_first_query(data, folder):
    from whoosh_phonetic import BulkWriter

    words = {w for name in read_lines(data / "species" / "names.txt") for w in name.lower().split()}
    words.update(
        foreign_slips.common_words("en", 300_000), foreign_slips.common_words("it", 200_000)
    )
    words = sorted(words)[:600_000]
    with BulkWriter(index.create_in(folder, fields.Schema(text=fields.TEXT))) as writer:
        for start in range(0, len(words), 50):
            writer.add_document(text=" ".join(words[start : start + 50]))
    methods = {"PhoneticPlugin": first_query, "Reading the terms, then a scan": first_scan}
    print_table(
        f"A process's first misspelled query, {len(words):,} words",
        ["Method", "Seconds", "MB more"],
        [[name, *in_new_process(method, folder)] for name, method in methods.items()],
    )


def main():
    data = arguments(__doc__).parse_args().data
    report_words(data)
    with tempfile.TemporaryDirectory() as temporary:
        report_first_query(data, Path(temporary))


if __name__ == "__main__":
    main()
