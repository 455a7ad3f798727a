"""This package and its peers behind one interface: build into a folder, then open and search.

Each imports its library when used, so that a new process pays for that library alone.
"""

import pickle
import re
from functools import partial
from itertools import product

# Whoosh's skipping by block quality never returns from some of these queries.
NO_SKIPPING = {"optimize": False}
#: A peer's own ranking is coarse, so this many of its hits are sorted by edit distance.
SHORTLIST = 200
_SOUNDS = str.maketrans("cqzyj", "kksii", "h")


def closest(text, names):
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    found = process.extract(text, names, scorer=OSA.distance, processor=str.lower, limit=10)
    return [name for name, _, _ in found]


def sound_key(text):
    return re.sub(r"(.)\1+", r"\1", text.replace("ph", "f").replace("ae", "e").translate(_SOUNDS))


def build_whoosh(folder, names, field, bulk=False):
    from whoosh import fields, index

    ix = index.create_in(folder, fields.Schema(species=field))
    if bulk:
        from whoosh_phonetic import BulkWriter
    with BulkWriter(ix) if bulk else ix.writer() as writer:
        for name in names:
            writer.add_document(species=name)


def open_whoosh(folder, make_parser, limit=10, shown="species", **options):
    from whoosh import index

    searcher = index.open_dir(folder).searcher()
    parse = make_parser(searcher.schema)
    return lambda text: [hit[shown] for hit in searcher.search(parse(text), limit=limit, **options)]


def open_whoosh_peer(folder, make_parser):
    search = open_whoosh(folder, make_parser, SHORTLIST, **NO_SKIPPING)
    return lambda text: closest(text, search(text))


def build_ours(folder, names, bulk):
    from whoosh_phonetic import SCIENTIFIC_NAME

    build_whoosh(folder, names, SCIENTIFIC_NAME(stored=True), bulk)


def build_analyzer(folder, names):
    """The words are not stored, so only the codes can be searched."""
    from whoosh import fields, index

    from whoosh_phonetic import BulkWriter, ScientificNameAnalyzer

    schema = fields.Schema(species=fields.TEXT(ScientificNameAnalyzer()), shown=fields.STORED)
    with BulkWriter(index.create_in(folder, schema)) as writer:
        for name in names:
            writer.add_document(species=name, shown=name)


def open_ours(folder, rerank, shown="species"):
    from whoosh.qparser import QueryParser

    from whoosh_phonetic import DicePlugin

    def make_parser(schema):
        parser = QueryParser("species", schema)
        parser.add_plugin(DicePlugin(rerank=rerank))
        return parser.parse

    return open_whoosh(folder, make_parser, shown=shown)


def build_text(folder, names):
    from whoosh.fields import TEXT

    build_whoosh(folder, names, TEXT(stored=True))


def open_fuzzy_term(folder):
    from whoosh.query import FuzzyTerm, Or, Term

    def word_query(word):
        # A fuzzy term scores all its matches alike, so the exact word is boosted.
        fuzzy = FuzzyTerm("species", word, maxdist=2, prefixlength=1)
        return Or([Term("species", word, boost=2), fuzzy])

    def parse(text):
        return Or([word_query(word) for word in text.lower().split()])

    return open_whoosh_peer(folder, lambda schema: parse)


def build_double_metaphone(folder, names):
    from whoosh.analysis import DoubleMetaphoneFilter, SimpleAnalyzer
    from whoosh.fields import TEXT

    analyzer = SimpleAnalyzer() | DoubleMetaphoneFilter(combine=True)
    build_whoosh(folder, names, TEXT(analyzer, stored=True, multitoken_query="or"), bulk=True)


def open_double_metaphone(folder):
    from whoosh.qparser import OrGroup, QueryParser

    return open_whoosh_peer(
        folder, lambda schema: QueryParser("species", schema, group=OrGroup).parse
    )


def build_list(folder, names):
    (folder / "names.txt").write_text("\n".join(names).lower())
    (folder / "keys.txt").write_text(sound_key("\n".join(names).lower()))


def open_scan(folder):
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    names = (folder / "names.txt").read_text().split("\n")

    def search(text):
        closest = process.extract(text.lower(), names, scorer=OSA.distance, limit=10)
        return [name.capitalize() for name, _, _ in closest]

    return search


def open_sound_scan(folder):
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    names, keys = ((folder / file).read_text().split("\n") for file in ("names.txt", "keys.txt"))

    def search(text):
        text = text.lower()
        found = process.extract(sound_key(text), keys, scorer=OSA.distance, limit=10)
        ranked = sorted((edits, OSA.distance(text, names[at]), at) for _, edits, at in found)
        return [names[at].capitalize() for *_, at in ranked]

    return search


def new_symspell():
    """With a compiled edit distance, in place of its own in Python."""
    from rapidfuzz.distance import OSA
    from symspellpy import SymSpell
    from symspellpy.editdistance import AbstractDistanceComparer, DistanceAlgorithm, EditDistance

    class Comparer(AbstractDistanceComparer):
        def distance(self, string_1, string_2, max_distance):
            edits = OSA.distance(string_1, string_2)
            return edits if edits <= max_distance else -1

    comparer = EditDistance(DistanceAlgorithm.USER_PROVIDED, Comparer())
    return SymSpell(max_dictionary_edit_distance=2, distance_comparer=comparer)


def build_symspell(folder, names, by_word):
    speller, names = new_symspell(), [name.lower() for name in names]
    for entry in " ".join(names).split() if by_word else names:
        speller.create_dictionary_entry(entry, 1)
    speller.save_pickle(folder / "symspell", compressed=False)
    if by_word:
        (folder / "names").write_bytes(pickle.dumps(set(names)))


def open_symspell(folder, by_word):
    from symspellpy import Verbosity

    speller = new_symspell()
    speller.load_pickle(folder / "symspell", compressed=False)

    def lookup(text, verbosity=Verbosity.CLOSEST):
        return [each.term for each in speller.lookup(text, verbosity)]

    if not by_word:
        return lambda text: [name.capitalize() for name in lookup(text.lower())]
    names = pickle.loads((folder / "names").read_bytes())

    def search(text):
        # The closest words are quick to find, and most often make a name.
        for verbosity in (Verbosity.CLOSEST, Verbosity.ALL):
            choices = [lookup(word, verbosity) for word in text.lower().split()[:2]]
            if found := [name for name in map(" ".join, product(*choices)) if name in names]:
                break
        return [name.capitalize() for name in closest(text, found)]

    return search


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
        query = Query.boolean_query([(Occur.Should, word_query(word)) for word in words])
        hits = searcher.search(query, SHORTLIST, count=False).hits
        return closest(text, [searcher.doc(at)["species"][0] for _, at in hits])

    return search


OURS, OURS_STOCK = "SCIENTIFIC_NAME, BulkWriter", "SCIENTIFIC_NAME, stock writer"
PLAIN, SCAN = "TEXT, stock writer", "RapidFuzz scan"
ANALYZER = "ScientificNameAnalyzer, BulkWriter"
BUILDERS = {
    OURS: partial(build_ours, bulk=True),
    OURS_STOCK: partial(build_ours, bulk=False),
    ANALYZER: build_analyzer,
    PLAIN: build_text,
    "DoubleMetaphoneFilter, BulkWriter": build_double_metaphone,
    "List of names": build_list,
    "SymSpell, whole names": partial(build_symspell, by_word=False),
    "SymSpell, by word": partial(build_symspell, by_word=True),
    "Tantivy": build_tantivy,
}
#: Each searcher, with the builder whose files it opens.
SEARCHERS = {
    "DicePlugin(rerank=True)": (OURS, partial(open_ours, rerank=True)),
    "DicePlugin()": (OURS, partial(open_ours, rerank=False)),
    "DicePlugin(), on ScientificNameAnalyzer": (
        ANALYZER,
        partial(open_ours, rerank=False, shown="shown"),
    ),
    SCAN: ("List of names", open_scan),
    "RapidFuzz scan of a sound key": ("List of names", open_sound_scan),
    "SymSpell, whole names": ("SymSpell, whole names", partial(open_symspell, by_word=False)),
    "SymSpell, by word": ("SymSpell, by word", partial(open_symspell, by_word=True)),
    "Tantivy fuzzy": ("Tantivy", open_tantivy),
    "Whoosh FuzzyTerm": (PLAIN, open_fuzzy_term),
    "Whoosh DoubleMetaphoneFilter": ("DoubleMetaphoneFilter, BulkWriter", open_double_metaphone),
}
