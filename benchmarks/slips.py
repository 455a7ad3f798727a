"""Whole queries with everyday mistakes: the plugin and a catalogue, beside Tantivy and SymSpell."""

import csv
import statistics
import tempfile
from collections import Counter, defaultdict
from functools import partial
from itertools import pairwise
from pathlib import Path

from whoosh import analysis, index
from whoosh.qparser import AndGroup, QueryParser

from benchmarks.common import arguments, percent, print_table, read_rows, timed
from benchmarks.engines import new_symspell
from benchmarks.relevance import DEPTH, WORD, build, searching
from whoosh_phonetic import PhoneticPlugin
from whoosh_phonetic.catalogue import Catalogue

STOCK, OURS = "Stock TEXT", "PhoneticPlugin(retry=True)"


def on_whoosh(texts, folder, plugin=None):
    searcher = index.open_dir(
        build(folder.parent / "text", texts, analysis.StandardAnalyzer)
    ).searcher()
    parser = QueryParser("text", searcher.schema, group=AndGroup)
    parser.add_plugins([plugin] if plugin else [])
    return searching(searcher, parser)


def catalogue(texts, folder):
    with folder.with_suffix(".csv").open("w", newline="") as file:
        csv.writer(file).writerows([("id", "abstract"), *texts.items()])
    built = Catalogue.build(folder.with_suffix(".csv"), folder)

    def search(text):
        """A partial match says that it is one, so it counts as no answer."""
        answer = built.search(text, DEPTH)
        return [] if answer.left_out else [hit.id for hit in answer.hits]

    return search


def symspell(texts, folder):
    """With the collection's words and pairs of words. It is asked only if nothing is found."""
    speller, search = new_symspell(), on_whoosh(texts, folder)
    words = WORD.findall(" ".join(texts.values()).lower())
    for word, count in Counter(words).items():
        speller.create_dictionary_entry(word, count)
    speller.bigrams.update(Counter(map(" ".join, pairwise(words))))
    speller.bigram_count_min, speller.N = 1, len(words)

    def correct(text):
        meant = speller.lookup_compound(text.strip('"'), 2)[0].term
        return f'"{meant}"' if text.startswith('"') else meant

    return lambda text: search(text) or search(correct(text))


def tantivy_fuzzy(texts, folder):
    """Every word must match: as typed, within Lucene's "auto" edits, or if last as a prefix."""
    from tantivy import Document, Index, Occur, Query, SchemaBuilder

    schema = SchemaBuilder().add_text_field("id", stored=True).add_text_field("text").build()
    built = Index(schema)
    writer = built.writer(num_threads=1)
    for key, text in texts.items():
        writer.add_document(Document(id=key, text=text))
    writer.commit()
    built.reload()
    searcher = built.searcher()

    def word_query(word, is_last):
        fuzzy = partial(Query.fuzzy_term_query, schema, "text", word)
        options = [Query.term_query(schema, "text", word), fuzzy((len(word) > 2) + (len(word) > 5))]
        options += [fuzzy(0, prefix=True)] * is_last
        return Query.boolean_query([(Occur.Should, each) for each in options])

    def search(text):
        words = WORD.findall(text.lower())
        clauses = [(Occur.Must, word_query(word, word is words[-1])) for word in words]
        hits = searcher.search(Query.boolean_query(clauses), DEPTH).hits
        return [searcher.doc(at)["id"][0] for _, at in hits]

    return search


METHODS = {
    STOCK: on_whoosh,
    OURS: partial(on_whoosh, plugin=PhoneticPlugin(retry=True)),
    "Catalogue": catalogue,
    "PhoneticPlugin()": partial(on_whoosh, plugin=PhoneticPlugin()),
    "Tantivy fuzzy": tantivy_fuzzy,
    "SymSpell lookup_compound": symspell,
}


def with_noise(texts, queries):
    """A document more for each word of the queries that the collection lacks."""
    known = set(WORD.findall(" ".join(texts.values()).lower()))
    lacking = sorted({word for text, _ in queries for word in text.split()} - known)
    return texts | {f"noise {at}": word for at, word in enumerate(lacking)}


def report_times(texts, by_kind, folder):
    """Each searcher sees a query once. A retried one is set beside the text that it came to."""
    stock, ours = (METHODS[name](texts, folder) for name in (STOCK, OURS))
    ours("warmm up")
    right = [timed(ours, text)[1] / timed(stock, text)[1] for text, _ in by_kind["as spelled"]]
    searcher = index.open_dir(folder.parent / "text").searcher()
    parser = QueryParser("text", searcher.schema)
    parser.add_plugin(PhoneticPlugin(retry=True))
    retried = [
        timed(ours, text)[1] / timed(stock, meant)[1]
        for kind in by_kind.keys() - {"as spelled", "noise", "no answer"}
        for text, _ in by_kind[kind]
        if (meant := PhoneticPlugin.did_you_mean(searcher, parser.parse(text), text))
    ]
    rows = [["With hits", statistics.median(right)], ["Retried", statistics.median(retried)]]
    print_table(f"{OURS}: median time", ["Query", "x stock, spelled right"], rows)


def main():
    parser = arguments(__doc__)
    parser.add_argument("--methods", type=int, default=len(METHODS), help="only the first so many")
    options = parser.parse_args()
    folder = options.data / "relevance"
    documents = read_rows(folder / "cranfield_documents.tsv")
    texts = {key: " ".join(parts) for key, *parts in documents}
    by_kind = defaultdict(list)
    for kind, text, key in read_rows(folder / "cranfield_slips.tsv"):
        by_kind[kind].append((text, key))
    with tempfile.TemporaryDirectory() as temporary:
        rows = []
        for at, (name, opener) in enumerate(list(METHODS.items())[: options.methods]):
            clean = opener(texts, Path(temporary, "clean", str(at)))
            noisy = opener(with_noise(texts, by_kind["noise"]), Path(temporary, "noisy", str(at)))
            row = [name]
            for kind, queries in by_kind.items():
                found = [
                    ((noisy if kind == "noise" else clean)(text), key) for text, key in queries
                ]
                row.append(percent(sum(k in f if k else bool(f) for f, k in found), len(found), 0))
            rows.append(row)
        print_table("The document in the top ten, or for no answer any hit", ["", *by_kind], rows)
        report_times(texts, by_kind, Path(temporary, "clean", "times"))


if __name__ == "__main__":
    main()
