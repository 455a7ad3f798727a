"""PhoneticPlugin against stock Whoosh, on seeded random indexes and queries."""

import random
from functools import partial
from itertools import pairwise

import pytest
from helpers import index_of, random_word
from whoosh import analysis, fields, qparser, query, scoring

from whoosh_phonetic import PhoneticPlugin

FIELDS = ["title", "body", "tags"]
#: Each parser, and the fields in which it looks for a bare word.
PARSERS = [
    (partial(qparser.QueryParser, "body"), ["body"]),
    (partial(qparser.QueryParser, "body", group=qparser.OrGroup), ["body"]),
    (partial(qparser.MultifieldParser, FIELDS), FIELDS),
    (partial(qparser.MultifieldParser, FIELDS, group=qparser.OrGroup), FIELDS),
    (partial(qparser.MultifieldParser, FIELDS, fieldboosts={"title": 3}), FIELDS),
    (partial(qparser.QueryParser, "body", group=qparser.OrGroup.factory(0.9)), ["body"]),
    (partial(qparser.SimpleParser, "body"), ["body"]),
    (partial(qparser.DisMaxParser, {"title": 2, "body": 1}), ["title", "body"]),
]
# Stock Whoosh miscounts under a limit with boosts, coordination, AndMaybe and DisjunctionMax.
PARSERS_THAT_COUNT = PARSERS[:4]
PLAIN_SHAPES = ["{0}", "{0} {1}", "{0} OR {1}", "{0} OR {1} OR {2}", "({0} OR {1}) AND {2}"]
SHAPES = [
    *PLAIN_SHAPES,
    "{0} {0}",
    "{0} {1} {2}",
    "{0} the {1}",
    "{0}-{1}",
    "{0}^2.5 OR {1}",
    "({0} OR {1})^3 OR {2}",
    "{0} NOT {1}",
    "{0} ANDNOT {1}",
    "{0} ANDMAYBE {1}",
    'title:"{0} {1}"~3 OR {2}',
    "{0:.3}* OR {1}",
    "title:{title} OR {0}",
]
SIGNED_SHAPES = ["{0}", "{0} {1} {2}", "+{0} {1}", "{0} {1} -{2}", '"{0} {1}" {2}']
COLLECTORS = [
    {"limit": None},
    {"limit": 1},
    {"limit": 4},
    {"limit": 4, "optimize": False},
    {"limit": 4, "terms": True},
    {"limit": 4, "sortedby": "rank"},
    {"limit": None, "scored": False},
    {"limit": 4, "groupedby": "kind"},
    {"limit": None, "collapse": "kind"},
    {"limit": 4, "filter": query.Term("kind", "a")},
    {"limit": 4, "mask": query.Term("kind", "a")},
]
WEIGHTINGS = [scoring.BM25F, scoring.TF_IDF, scoring.Frequency, scoring.PL2]


class Collection:
    """Random documents, some of them deleted, that can be cut into segments in any way."""

    def __init__(self, rng):
        self.rng = rng
        self.analyzer = rng.choice([analysis.StandardAnalyzer, analysis.StemmingAnalyzer])
        self.vocabulary = [random_word(rng, (2, 3)) for _ in range(40)]
        self.vocabulary += [self.misspell(word) for word in self.vocabulary[:20]]
        self.documents = [self.document(number) for number in range(rng.randint(20, 60))]
        self.deleted = set(rng.sample(range(len(self.documents)), rng.randint(0, 12)))

    def document(self, number):
        rng = self.rng
        weights = [1 / rank for rank in range(2, len(self.vocabulary) + 2)]
        texts = {
            name: " ".join(rng.choices(self.vocabulary, weights, k=rng.randint(1, longest)))
            for name, longest in zip(FIELDS, (3, 12, 2), strict=True)
        }
        return {"id": str(number), "kind": rng.choice("abc"), "rank": rng.randrange(9), **texts}

    def misspell(self, word):
        at = self.rng.randrange(1, len(word))
        return word[:at] + self.rng.choice("aeiouckmn") + word[at + self.rng.randint(0, 1) :]

    def live_words(self, fieldnames):
        live = [each for number, each in enumerate(self.documents) if number not in self.deleted]
        return sorted({word for each in live for name in fieldnames for word in each[name].split()})

    def index(self, segments):
        schema = fields.Schema(
            id=fields.ID(stored=True),
            kind=fields.ID(sortable=True),
            rank=fields.NUMERIC(sortable=True),
            title=fields.TEXT,
            body=fields.TEXT(self.analyzer()),
            tags=fields.KEYWORD(scorable=True),
        )
        count = len(self.documents)
        cuts = [0, *sorted(self.rng.sample(range(1, count), segments - 1)), count]
        ix = index_of(schema, *(self.documents[start:end] for start, end in pairwise(cuts)))
        writer = ix.writer()
        for number in self.deleted:
            writer.delete_by_term("id", str(number))
        writer.commit(merge=False)
        return ix

    def misspelled_query(self):
        words = self.rng.sample(self.vocabulary, 3)
        for at in {0, self.rng.randrange(3)}:
            words[at] = self.misspell(words[at])
        return self.rng.choice(PLAIN_SHAPES).format(*words)


def parse(make_parser, schema, text, **options):
    parser = make_parser(schema)
    parser.add_plugin(PhoneticPlugin(**options))
    return parser.parse(text)


def outcome(searcher, q, options):
    """All that an app can read from the results."""
    results = searcher.search(q, **options)
    return {
        "hits": [(hit["id"], hit.score) for hit in results],
        "total": len(results),
        "groups": results.groups() if "groupedby" in options else None,
        "terms": [sorted(hit.matched_terms()) for hit in results] if "terms" in options else None,
    }


def all_scores(searcher, q):
    return {hit["id"]: hit.score for hit in searcher.search(q, limit=None)}


@pytest.mark.parametrize("seed", range(8))
def test_known_words_give_exactly_the_stock_results(seed):
    rng = random.Random(seed)
    collection = Collection(rng)
    ix = collection.index(rng.randint(2, 4))
    schema, titles = ix.schema, collection.live_words(["title"])
    answered = 0
    with ix.searcher(weighting=WEIGHTINGS[seed % len(WEIGHTINGS)]) as searcher:
        for make_parser, searched in PARSERS:
            known = collection.live_words(searched)
            signed = make_parser.func in (qparser.SimpleParser, qparser.DisMaxParser)
            for _ in range(10):
                shape = rng.choice(SIGNED_SHAPES if signed else SHAPES)
                text = shape.format(*rng.choices(known, k=3), title=rng.choice(titles))
                options = rng.choice(COLLECTORS)
                expected = outcome(searcher, make_parser(schema).parse(text), options)
                q = parse(make_parser, schema, text)
                assert outcome(searcher, q, options) == expected, (text, make_parser, options)
                if meant := PhoneticPlugin.did_you_mean(searcher, q, text):
                    assert not all_scores(searcher, q), text
                    assert all_scores(searcher, make_parser(schema).parse(meant)), (text, meant)
                answered += bool(expected["hits"])
    assert answered > 20


@pytest.mark.parametrize("seed", range(6))
def test_a_limit_changes_neither_the_total_nor_the_best_hits(seed):
    rng = random.Random(seed)
    collection = Collection(rng)
    ix = collection.index(rng.randint(1, 4))
    answered = 0
    with ix.searcher() as searcher:
        for make_parser, _ in PARSERS_THAT_COUNT * 8:
            text, limit = collection.misspelled_query(), rng.choice([1, 3, 10])
            q = parse(make_parser, searcher.schema, text, always=rng.choice([(), ["body"]]))
            whole = all_scores(searcher, q)
            results = searcher.search(q, limit=limit)
            best = {hit["id"]: hit.score for hit in results}
            case = (text, make_parser, limit)
            assert len(results) == len(whole), case
            assert {searcher.stored_fields(n)["id"] for n in results.docs()} == set(whole), case
            assert list(best.values()) == pytest.approx(list(whole.values())[:limit]), case
            assert best == pytest.approx({key: whole[key] for key in best}), case
            answered += bool(whole)
    assert answered > 10


@pytest.mark.parametrize("seed", range(6))
def test_hits_do_not_depend_on_the_segments(seed):
    rng = random.Random(seed)
    collection = Collection(rng)
    answered = 0
    with collection.index(1).searcher() as whole, collection.index(4).searcher() as cut:
        for make_parser, _ in PARSERS_THAT_COUNT * 8:
            text = collection.misspelled_query()
            q = parse(make_parser, whole.schema, text, always=rng.choice([(), ["body"]]))
            hits = set(all_scores(whole, q))
            assert set(all_scores(cut, q)) == hits, (text, make_parser)
            assert hits.isdisjoint(map(str, collection.deleted))
            suggestions = {PhoneticPlugin.did_you_mean(each, q, text) for each in (whole, cut)}
            assert len(suggestions) == 1, text
            answered += bool(hits)
    assert answered > 10
