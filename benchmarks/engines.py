"""This package and its peers behind one interface: build into a folder, then open and search.

Each imports its library when used, so that a new process pays for that library alone.
"""

from functools import partial

# Whoosh's skipping by block quality never returns from some of these queries.
NO_SKIPPING = {"optimize": False}


def build_whoosh(folder, names, field, bulk=False):
    from whoosh import fields, index

    ix = index.create_in(folder, fields.Schema(species=field))
    if bulk:
        from whoosh_phonetic import BulkWriter
    with BulkWriter(ix) if bulk else ix.writer() as writer:
        for name in names:
            writer.add_document(species=name)


def open_whoosh(folder, make_parser, **options):
    from whoosh import index

    searcher = index.open_dir(folder).searcher()
    parse = make_parser(searcher.schema)
    return lambda text: [
        hit["species"] for hit in searcher.search(parse(text), limit=10, **options)
    ]


def build_ours(folder, names, bulk):
    from whoosh_phonetic import SCIENTIFIC_NAME

    build_whoosh(folder, names, SCIENTIFIC_NAME(stored=True), bulk)


def open_ours(folder, rerank):
    from whoosh.qparser import QueryParser

    from whoosh_phonetic import DicePlugin

    def make_parser(schema):
        parser = QueryParser("species", schema)
        parser.add_plugin(DicePlugin(rerank=rerank))
        return parser.parse

    return open_whoosh(folder, make_parser)


def build_text(folder, names, bulk=False):
    from whoosh.fields import TEXT

    build_whoosh(folder, names, TEXT(stored=True), bulk)


def open_fuzzy_term(folder, prefixlength):
    from whoosh.query import And, FuzzyTerm, Or, Term

    def word_query(word):
        # A fuzzy term scores all its matches alike, so the exact word is boosted.
        fuzzy = FuzzyTerm("species", word, maxdist=2, prefixlength=prefixlength)
        return Or([Term("species", word, boost=2), fuzzy])

    def parse(text):
        return And([word_query(word) for word in text.lower().split()])

    return open_whoosh(folder, lambda schema: parse, **NO_SKIPPING)


def build_double_metaphone(folder, names):
    from whoosh.analysis import DoubleMetaphoneFilter, SimpleAnalyzer
    from whoosh.fields import TEXT

    analyzer = SimpleAnalyzer() | DoubleMetaphoneFilter(combine=True)
    build_whoosh(folder, names, TEXT(analyzer, stored=True, multitoken_query="or"))


def open_double_metaphone(folder):
    from whoosh.qparser import OrGroup, QueryParser

    return open_whoosh(
        folder, lambda schema: QueryParser("species", schema, group=OrGroup).parse, **NO_SKIPPING
    )


def build_list(folder, names):
    (folder / "names.txt").write_text("\n".join(names).lower())


def open_scan(folder):
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    names = (folder / "names.txt").read_text().split("\n")

    def search(text):
        closest = process.extract(text.lower(), names, scorer=OSA.distance, limit=10)
        return [name.capitalize() for name, _, _ in closest]

    return search


def build_symspell(folder, names):
    from symspellpy import SymSpell

    speller = SymSpell(max_dictionary_edit_distance=2)
    for name in names:
        speller.create_dictionary_entry(name.lower(), 1)
    speller.save_pickle(folder / "symspell", compressed=False)


def open_symspell(folder):
    from symspellpy import SymSpell, Verbosity

    speller = SymSpell(max_dictionary_edit_distance=2)
    speller.load_pickle(folder / "symspell", compressed=False)
    return lambda text: [
        s.term.capitalize() for s in speller.lookup(text.lower(), Verbosity.CLOSEST)
    ]


def build_tantivy(folder, names):
    import tantivy

    schema = tantivy.SchemaBuilder().add_text_field("species", stored=True).build()
    writer = tantivy.Index(schema, path=str(folder)).writer(num_threads=1)
    for name in names:
        writer.add_document(tantivy.Document(species=name))
    writer.commit()
    writer.wait_merging_threads()


def open_tantivy(folder):
    from tantivy import Index, Occur, Query

    index = Index.open(str(folder))
    searcher = index.searcher()

    def word_query(word):
        # A fuzzy query gives a constant score, so three distances are added up to rank by.
        tiers = [
            Query.fuzzy_term_query(index.schema, "species", word, distance=d) for d in range(3)
        ]
        return Query.boolean_query([(Occur.Should, tier) for tier in tiers])

    def search(text):
        words = text.lower().replace("-", " ").split()
        query = Query.boolean_query([(Occur.Must, word_query(word)) for word in words])
        return [searcher.doc(at)["species"][0] for _, at in searcher.search(query, 10).hits]

    return search


BUILDERS = {
    "SCIENTIFIC_NAME, BulkWriter": partial(build_ours, bulk=True),
    "SCIENTIFIC_NAME, stock writer": partial(build_ours, bulk=False),
    "TEXT, stock writer": build_text,
    "TEXT, BulkWriter": partial(build_text, bulk=True),
    "DoubleMetaphoneFilter": build_double_metaphone,
    "List of names": build_list,
    "SymSpell": build_symspell,
    "Tantivy": build_tantivy,
}
#: Each searcher, with the builder whose files it opens.
SEARCHERS = {
    "rerank=True": ("SCIENTIFIC_NAME, BulkWriter", partial(open_ours, rerank=True)),
    "Dice alone": ("SCIENTIFIC_NAME, BulkWriter", partial(open_ours, rerank=False)),
    "RapidFuzz scan": ("List of names", open_scan),
    "SymSpell": ("SymSpell", open_symspell),
    "Tantivy fuzzy": ("Tantivy", open_tantivy),
    "FuzzyTerm, prefix 1": ("TEXT, stock writer", partial(open_fuzzy_term, prefixlength=1)),
    "FuzzyTerm, prefix 0": ("TEXT, stock writer", partial(open_fuzzy_term, prefixlength=0)),
    "DoubleMetaphoneFilter": ("DoubleMetaphoneFilter", open_double_metaphone),
}
