"""PhoneticPlugin and SoundsLike on stock fields, as an app sees them."""

import copy
import pickle
import random
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import AWKWARD_STRINGS, index_of, short_id
from whoosh import analysis, fields, highlight, index, qparser, query, scoring, sorting, writing
from whoosh.query import spans

from whoosh_phonetic import PHONETIC, PhoneticPlugin, SoundsLike

TEXTS = [
    "photosynthesis in green leaves",
    "water and weather in the tropics",
    "water pressure in deep wells",
    "the rhythm of photosynthesis and photosynthesis research",
    "a short history of philosophy",
    "pressure on the elephant",
]
BOOKS = [
    {"title": "elephant", "body": "large grey animals", "author": "Smith", "kind": "book"},
    {"title": "large animals", "body": "elephant", "author": "Smyth", "kind": "paper"},
    {"title": "philosophy", "body": "elephant stories retold", "author": "Jones", "kind": "book"},
    {"title": "weather", "body": "wether sheep", "author": "Smythe", "kind": "paper"},
]


def schema_with(field=None):
    return fields.Schema(
        id=fields.ID(stored=True, unique=True), body=field or fields.TEXT(stored=True)
    )


def documents(texts, start=0):
    return [{"id": str(number), "body": text} for number, text in enumerate(texts, start)]


def text_index(*texts, field=None):
    return index_of(schema_with(field), documents(texts))


def folder_index(folder, *texts):
    folder.mkdir(exist_ok=True)
    ix = index.create_in(folder, schema_with())
    with ix.writer() as writer:
        for document in documents(texts):
            writer.add_document(**document)
    return ix


def with_plugin(parser, **options):
    parser.add_plugin(PhoneticPlugin(**options))
    return parser


def stock_parser(ix, group=qparser.AndGroup):
    return qparser.QueryParser("body", ix.schema, group=group)


def parse(ix, text, group=qparser.AndGroup, **options):
    return with_plugin(stock_parser(ix, group), **options).parse(text)


def scored(ix, q, weighting=scoring.BM25F, limit=None, **options):
    """{id: score} in rank order."""
    with ix.searcher(weighting=weighting) as searcher:
        return {int(hit["id"]): hit.score for hit in searcher.search(q, limit=limit, **options)}


def find(ix, text, **options):
    return list(scored(ix, parse(ix, text, **options)))


def assert_as_stock(ix, text, **options):
    expected = scored(ix, stock_parser(ix).parse(text))
    assert list(scored(ix, parse(ix, text, **options)).items()) == list(expected.items())


def did_you_mean(ix, text, **options):
    with ix.searcher() as searcher:
        return PhoneticPlugin.did_you_mean(searcher, parse(ix, text, **options), text)


@pytest.fixture(scope="module")
def ix():
    return index_of(schema_with(), documents(TEXTS[:3]), documents(TEXTS[3:], 3))


@pytest.fixture(scope="module")
def books():
    schema = fields.Schema(
        id=fields.ID(stored=True),
        title=fields.TEXT,
        body=fields.TEXT,
        author=fields.TEXT,
        kind=fields.ID(sortable=True),
        year=fields.NUMERIC(sortable=True),
    )
    rows = [{"id": str(n), "year": 2000 - n, **book} for n, book in enumerate(BOOKS)]
    return index_of(schema, rows[:2], rows[2:])


class TestFindingWords:
    @pytest.mark.parametrize(
        ("typed", "expected"),
        [("fotosinthesis", {0, 3}), ("filosofy", {4}), ("elefant", {5}), ("rithm", {3})],
    )
    def test_by_sound(self, ix, typed, expected):
        assert set(find(ix, typed)) == expected

    @pytest.mark.parametrize("typed", ["elephnat", "eleohant", "elepant", "elephhant", "wlephant"])
    def test_by_a_slip_of_the_finger(self, ix, typed):
        assert find(ix, typed) == [5]

    @pytest.mark.parametrize("typed", ["Elefant", "ELEFANT", "elefant,", "(elefant)", "elefant."])
    def test_capitals_and_punctuation_do_not_hide_a_word(self, ix, typed):
        assert find(ix, typed) == [5]

    @pytest.mark.parametrize("typed", ["zzqxv", "kumquat", "tea", "bicycle", "ข้าว"])
    def test_a_word_that_resembles_nothing_finds_nothing(self, ix, typed):
        assert find(ix, typed) == []
        assert find(ix, f"water {typed}") == []
        assert set(find(ix, f"water OR {typed}")) == {1, 2}

    def test_each_part_of_a_hyphenated_word(self, ix):
        assert find(ix, "water-presure") == [2]

    @pytest.mark.parametrize("typed", ["elefants", "elefant", "filosofies", "filosofy"])
    def test_stemmed_field(self, typed):
        field = fields.TEXT(analysis.StemmingAnalyzer())
        ix = text_index("elephants running", "philosophies compared", field=field)
        assert find(ix, typed) == [0 if typed.startswith("e") else 1]

    def test_another_form_of_a_stemmed_word_is_known(self):
        field = fields.TEXT(analysis.StemmingAnalyzer())
        ix = text_index("walking", "waking", field=field)
        assert find(ix, "walked") == [0]
        assert_as_stock(ix, "walked")

    @pytest.mark.parametrize(
        ("lang", "texts", "right", "wrong"),
        [
            ("de", ["Die Bibliotheken der Stadt", "Ein Fahrrad"], "Bibliothek", "Biblioteken"),
            ("de", ["Die Häuser der Stadt", "Ein Fahrrad"], "Häuser", "Heuser"),
            ("ru", ["Большие библиотеки города", "Старая дорога"], "библиотека", "библеотека"),
            ("ru", ["Собаки во дворе", "Старая дорога"], "собака", "сабака"),
        ],
    )
    def test_other_languages(self, lang, texts, right, wrong):
        ix = text_index(*texts, field=fields.TEXT(lang=lang))
        assert find(ix, right) == find(ix, wrong) == [0]
        assert_as_stock(ix, right)

    @pytest.mark.parametrize("analyzer", [analysis.StandardAnalyzer, analysis.StemmingAnalyzer])
    def test_spelling_field(self, analyzer):
        ix = text_index(*TEXTS, field=fields.TEXT(analyzer(), spelling=True))
        assert find(ix, "filosofy") == [4]
        assert did_you_mean(ix, "filosofy") == "philosophy"

    def test_keywords_with_commas_and_capitals(self):
        field = fields.KEYWORD(commas=True, stored=True)
        ix = text_index("Philosophy,Natural History", "Elephants,Zoology", field=field)
        assert find(ix, "Filosofy") == find(ix, "filosofy") == [0]
        assert list(scored(ix, SoundsLike("body", "Natral History"))) == [0]
        assert did_you_mean(ix, "Elefants") == "Elephants"
        assert_as_stock(ix, "Zoology")

    def test_an_empty_index(self):
        assert find(index_of(schema_with()), "elefant") == []

    def test_a_field_that_one_segment_lacks(self):
        ix = index_of(schema_with(), [{"id": "0"}], documents(["elephant"], 1))
        assert find(ix, "elefant") == [1]

    @pytest.mark.parametrize("encoder", ["soundex", "fuzzy-soundex", "metaphone"])
    def test_other_encoders(self, ix, encoder):
        assert find(ix, "elefant", encoder=encoder) == [5]


class TestWholeQueries:
    CASES = pytest.mark.parametrize(
        ("texts", "typed", "meant", "needs_retry"),
        [
            (["invoice paid"] * 50 + ["invoce scan"], "invoce paid", "invoice paid", True),
            (["public library", "pubic bone"], "pubic library", "public library", True),
            (["letters from home", "a form"], "letters form home", "letters from home", True),
            (["public library", "rooms"], '"publik library"', '"public library"', True),
            (["data structure", "other"], "datastructure", "data structure", False),
            (["data structure", "other"], "body:datastructure", "body:(data structure)", False),
            (["wifi router", "other"], "wi fi", "wifi", False),
            (["inviscid flow", "other"], "in viscid flow", "inviscid flow", False),
            (["harry potter", *["carry on"] * 9], "sarry potter", "harry potter", False),
            (["lift coefficient", "other"], "lift coeffi", "lift coefficient", False),
        ],
    )

    @CASES
    @pytest.mark.parametrize("analyzer", [analysis.StandardAnalyzer, analysis.StemmingAnalyzer])
    def test_a_mistake_is_read_beside_the_other_words(
        self, texts, typed, meant, needs_retry, analyzer
    ):
        field = fields.TEXT(analyzer(), stored=True)
        ix = index_of(schema_with(field), documents(texts[:1]), documents(texts[1:], 1))
        wanted = set(scored(ix, stock_parser(ix).parse(meant)))
        assert set(find(ix, typed, retry=True)) == wanted != set()
        assert set(find(ix, typed)) == (set() if needs_retry else wanted)
        assert did_you_mean(ix, typed) == meant

    @pytest.mark.parametrize(
        ("typed", "meant"), [("wi fi", "wifi"), ("sarry potter", "harry potter")]
    )
    def test_optional_words_are_read_together_too(self, typed, meant):
        ix = text_index("wifi router", "harry potter", *["carry on"] * 3)
        with ix.searcher() as searcher:
            q = parse(ix, typed, qparser.OrGroup)
            assert PhoneticPlugin.did_you_mean(searcher, q, typed) == meant
            assert searcher.search(q)[0]["body"].startswith(meant)

    def test_a_suggestion_is_tried_as_the_text_that_it_is(self):
        ix = text_index("harry potter", *["carry on"] * 3)
        assert find(ix, "(sarry OR zzqxv) potter") == [0]
        assert did_you_mean(ix, "(sarry OR zzqxv) potter") in (None, "(harry OR zzqxv) potter")

    def test_a_stop_word_is_not_offered_if_one_field_would_require_it(self):
        schema = fields.Schema(body=fields.TEXT(), tags=fields.KEYWORD())
        ix = index_of(schema, [{"body": "letters from home"}, {"body": "a form"}])
        parser = with_plugin(qparser.MultifieldParser(["body", "tags"], schema))
        with ix.searcher() as searcher:
            assert not searcher.search(parser.parse("letters from home"))
            typed = "letters form home"
            assert PhoneticPlugin.did_you_mean(searcher, parser.parse(typed), typed) is None

    @pytest.mark.parametrize("text", ['"water"', '"the water"^2', '"deep wells"~2'])
    def test_what_is_quoted_is_whooshs_own_query(self, ix, text):
        ours, stock = parse(ix, text), stock_parser(ix).parse(text)
        assert isinstance(ours, query.Term) == isinstance(stock, query.Term)
        assert isinstance(ours, query.Phrase) == isinstance(stock, query.Phrase)
        assert ours == stock == ours
        for view in (repr, str, hash, lambda q: list(q.terms()), lambda q: q.startchar):
            assert view(ours) == view(stock)

    def test_an_app_may_loosen_a_parsed_phrase(self, ix):
        phrase = parse(ix, '"water wells"')
        assert not scored(ix, phrase)
        phrase.slop = 4
        assert list(scored(ix, phrase)) == [2]

    def test_negated_words_and_filters_stay(self):
        ix = text_index("public library fees", "public library", "pubic bone", "fews")
        assert find(ix, "pubic library NOT fees", retry=True) == [1]
        assert set(find(ix, "pubic library NOT fews", retry=True)) == {0, 1}
        assert find(ix, "pubic library id:0", retry=True) == [0]
        assert did_you_mean(ix, "pubic library id:2") is None

    def test_words_that_no_document_has_together_find_nothing(self, ix):
        assert (find(ix, "elephant water", retry=True), did_you_mean(ix, "elephant water")) == (
            [],
            None,
        )

    def test_a_query_with_hits_is_not_retried(self, ix):
        for text in ("water", "water pressure", '"deep wells"', "water NOT wells"):
            assert_as_stock(ix, text, retry=True)

    @pytest.mark.parametrize("terms", [False, True])
    @pytest.mark.parametrize("typed", ["pubic library", '"publik library"', "publiclibrary"])
    def test_a_retried_query_is_highlighted(self, typed, terms):
        ix = text_index("public library fees", "pubic bone")
        with ix.searcher() as searcher:
            results = searcher.search(parse(ix, typed, retry=True), terms=terms)
            results.formatter = highlight.UppercaseFormatter()
            assert results[0].highlights("body") == "PUBLIC LIBRARY fees"

    def test_several_fields(self, books):
        parser = qparser.MultifieldParser(["title", "body"], books.schema)
        parser = with_plugin(parser, retry=True)
        assert list(scored(books, parser.parse("philosophy elephantstories"))) == [2]
        assert list(scored(books, pickle.loads(pickle.dumps(parser.parse("grey ele phant"))))) == [
            0
        ]


class TestRanking:
    def test_a_rare_misspelling_does_not_outrank_the_common_word(self):
        ix = text_index("recieve signal", *["receive signal"] * 30, *["other things"] * 30)
        found = find(ix, "receeve")
        assert set(found[:30]) == set(range(1, 31))

    def test_the_closer_word_ranks_first(self):
        assert find(text_index("elegant", "elephant"), "elephent")[0] == 1

    def test_only_the_best_alternative_in_a_document_counts(self):
        ix = text_index("stationary stationery", "stationary cupboard", "stationery cupboard")
        found = scored(ix, parse(ix, "stationory"))
        assert found[0] == pytest.approx(max(found[1], found[2]))

    def test_scores_follow_the_word_meant(self, ix):
        meant = scored(ix, query.Term("body", "photosynthesis"))
        found = scored(ix, parse(ix, "fotosynthesis"))
        assert list(found) == list(meant)
        assert found[0] / meant[0] == pytest.approx(found[3] / meant[3])
        assert 0 < found[0] <= meant[0]

    def test_boost(self, ix):
        plain = scored(ix, parse(ix, "elefant"))[5]
        assert scored(ix, parse(ix, "elefant^3"))[5] == pytest.approx(3 * plain)
        assert scored(ix, SoundsLike("body", "elefant", boost=3))[5] == pytest.approx(3 * plain)
        assert find(ix, "elefant^9 OR filosofy") == [5, 4]
        assert find(ix, "elefant OR filosofy^9") == [4, 5]

    @pytest.mark.parametrize("limit", [None, 2])
    @pytest.mark.parametrize(
        "weighting",
        [
            scoring.BM25F(),
            scoring.BM25F(B=0.2, K1=2, body_B=1),
            scoring.TF_IDF(),
            scoring.Frequency(),
            scoring.PL2(),
            scoring.MultiWeighting(scoring.BM25F(), body=scoring.Frequency()),
            scoring.ReverseWeighting(scoring.BM25F()),
            scoring.FunctionWeighting(lambda searcher, field, text, matcher: 1 / matcher.weight()),
        ],
        ids=lambda weighting: type(weighting).__name__,
    )
    def test_any_weighting_orders_hits_as_for_the_word_meant(self, weighting, limit):
        texts = ["elephant " * count + "grass " * (4 - count) for count in (1, 3, 2)]
        ix = text_index(*texts, *["other things"] * 20)
        meant = scored(ix, query.Term("body", "elephant"), weighting)
        assert list(scored(ix, parse(ix, "elefant"), weighting, limit)) == list(meant)[:limit]
        assert scored(ix, parse(ix, "elephant"), weighting) == meant

    def test_a_weighting_with_a_final_step(self, ix):
        class NewestFirst(scoring.BM25F):
            use_final = True

            def final(self, searcher, docnum, score):
                return float(searcher.stored_fields(docnum)["id"])

        assert scored(ix, parse(ix, "presure"), NewestFirst()) == {5: 5.0, 2: 2.0}


class TestAlways:
    def test_a_known_word_finds_only_itself_by_default(self, books):
        assert find(books, "author:smith") == [0]

    def test_sound_alikes_follow_the_exact_hits(self, books):
        found = find(books, "author:smyth", always=["author"])
        assert found[0] == 1
        assert 0 in found
        assert 2 not in found

    def test_even_the_weakest_exact_hit_comes_first(self):
        padding = " ".join(f"coauthor{number}" for number in range(200))
        ix = text_index("smyth smyth smyth", f"smith {padding}", *["smith"] * 20)
        found = scored(ix, parse(ix, "smith", always=["body"]))
        assert 0 < found[0] < min(score for key, score in found.items() if key != 0)

    def test_exact_hits_come_first_under_dismax(self):
        schema = fields.Schema(id=fields.STORED, title=fields.TEXT, body=fields.TEXT)
        ix = index_of(schema, [{"id": 0, "title": "smyth"}, {"id": 1, "body": "smith"}])
        parser = qparser.DisMaxParser({"title": 2, "body": 1}, schema)
        found = scored(ix, with_plugin(parser, always=["title", "body"]).parse("smith"))
        assert found[0] < found[1]

    def test_other_fields_are_unchanged(self, books):
        assert_as_stock(books, "title:weather OR wether", always=["author"])

    def test_negation_stays_exact(self, books):
        assert set(find(books, "elephant NOT author:smith", always=["author"])) == {1, 2}

    def test_a_known_word_is_not_corrected(self, books):
        assert did_you_mean(books, "author:smith", always=["author"]) is None


class TestLeftAsWritten:
    @pytest.mark.parametrize(
        "text",
        [
            "water",
            "water pressure",
            "water OR photosynthesis^2",
            "the water",
            "water NOT weather",
            "water NOT wether",
            "water ANDNOT wether",
            "water NOT (wether OR presure)",
            "NOT wether",
            '"water presure"',
            '"water pressure"',
            '"elefant"',
            "elefan*",
            "elef?nt",
            "eleph*",
            "[elefant TO elefants]",
            "id:elefant",
        ],
    )
    def test_syntax(self, ix, text):
        assert_as_stock(ix, text)

    @pytest.mark.parametrize("text", ['"elefant" OR elefant', 'elefant OR "elefant"'])
    def test_a_word_that_is_also_quoted_is_still_replaced(self, ix, text):
        assert find(ix, text) == [5]

    def test_a_word_beside_a_negation_is_still_replaced(self, ix):
        # Not "water": Whoosh's own AndNot errs if the negated word's first document comes earlier.
        assert find(ix, "presure NOT wells") == find(ix, "presure ANDNOT wells") == [5]

    @pytest.mark.parametrize(
        ("plugin", "text", "expected"),
        [
            (qparser.FuzzyTermPlugin, "filosofy~", set()),
            (qparser.FuzzyTermPlugin, "elephent~", {5}),
            (qparser.PlusMinusPlugin, "water -wether", {1, 2}),
            (qparser.PlusMinusPlugin, "+presure -wells", {5}),
        ],
    )
    def test_optional_syntax(self, ix, plugin, text, expected):
        parser = with_plugin(stock_parser(ix, qparser.OrGroup))
        parser.add_plugin(plugin())
        assert set(scored(ix, parser.parse(text))) == expected

    @pytest.mark.parametrize(
        ("indexed", "typed"),
        [
            ("19584", "19585"),
            ("sha256sum", "sha257sum"),
            ("parse_header", "parse_headar"),
            ("info@example.org", "info@exampel.org"),
            ("config.yaml", "config.yamel"),
            ("parseHeader", "parseHeadar"),
            ("NASA", "NASO"),
        ],
    )
    def test_numbers_and_identifiers(self, indexed, typed):
        ix = text_index(indexed)
        assert find(ix, indexed) == [0]
        assert find(ix, typed) == []

    @pytest.mark.parametrize(
        "field",
        [
            fields.ID(),
            fields.KEYWORD(unique=True),
            fields.NGRAMWORDS(3, 4),
            fields.TEXT(analysis.NgramWordAnalyzer(3, 4)),
            fields.TEXT(analysis.SimpleAnalyzer() | analysis.DoubleMetaphoneFilter()),
            PHONETIC(),
        ],
        ids=["id", "unique", "ngram field", "ngram analyzer", "metaphone", "phonetic"],
    )
    def test_unsuitable_fields(self, field):
        ix = text_index("elephant", "philosophy", field=field)
        for text in ("elephant", "elefant", "elephamt", "wlephant"):
            assert_as_stock(ix, text)

    def test_fields_that_are_not_listed(self, books):
        assert find(books, "title:elefant", fields=["title"]) == [0]
        assert find(books, "body:elefant", fields=["title"]) == []

    @pytest.mark.parametrize("option", ["fields", "always"])
    @pytest.mark.parametrize("name", ["missing", "year", "kind"])
    def test_a_wrong_field_name_is_named(self, books, option, name):
        with pytest.raises(ValueError, match=name):
            parse(books, "elefant", **{option: [name]})


class TestShowingTheMatch:
    @pytest.mark.parametrize("terms", [False, True])
    @pytest.mark.parametrize("chars", [False, True])
    @pytest.mark.parametrize("analyzer", [analysis.StandardAnalyzer, analysis.StemmingAnalyzer])
    def test_highlights(self, analyzer, chars, terms):
        ix = text_index(*TEXTS, field=fields.TEXT(analyzer(), stored=True, chars=chars))
        with ix.searcher() as searcher:
            results = searcher.search(parse(ix, "water presure"), terms=terms)
            results.formatter = highlight.UppercaseFormatter()
            assert results[0].highlights("body") == "WATER PRESSURE in deep wells"

    def test_highlights_from_stored_offsets(self):
        ix = text_index(*TEXTS, field=fields.TEXT(stored=True, chars=True))
        with ix.searcher() as searcher:
            results = searcher.search(parse(ix, "water presure"), terms=True)
            results.formatter = highlight.UppercaseFormatter()
            results.fragmenter = highlight.PinpointFragmenter(surround=40)
            assert "WATER PRESSURE" in results[0].highlights("body")

    def test_matched_terms(self, ix):
        with ix.searcher() as searcher:
            results = searcher.search(parse(ix, "elefant OR filosofy"), terms=True)
            assert {hit["id"]: list(hit.matched_terms()) for hit in results} == {
                "4": [("body", b"philosophy")],
                "5": [("body", b"elephant")],
            }
            assert results.matched_terms() == {("body", b"philosophy"), ("body", b"elephant")}

    @pytest.mark.parametrize(
        ("typed", "expected"),
        [
            ("elefant", "elephant"),
            ("water  presure", "water  pressure"),
            ("water-presure", "water-pressure"),
            ("presure OR presure", "pressure OR pressure"),
            (
                "(body:elefant^2 OR filosofy) NOT wether",
                "(body:elephant^2 OR philosophy) NOT wether",
            ),
            ('presure "deep wels"', 'pressure "deep wells"'),
            ('presure "deep presure"', None),
            ('"elefant" OR elefant', '"elefant" OR elephant'),
            ("elefant zzqxv", None),
            ("elefant OR zzqxv", "elephant OR zzqxv"),
            ("water pressure", None),
            ("zzqxv", None),
            ("", None),
        ],
    )
    def test_did_you_mean(self, ix, typed, expected):
        assert did_you_mean(ix, typed) == expected

    def test_did_you_mean_gives_words_and_not_stems(self):
        ix = text_index(*TEXTS, field=fields.TEXT(analysis.StemmingAnalyzer(), stored=True))
        assert did_you_mean(ix, "filosofy OR presure") == "philosophy OR pressure"

    def test_did_you_mean_rewrites_a_word_once_for_several_fields(self, books):
        parser = with_plugin(qparser.MultifieldParser(["title", "body"], books.schema))
        with books.searcher() as searcher:
            parsed = parser.parse("large elefant")
            assert (
                PhoneticPlugin.did_you_mean(searcher, parsed, "large elefant") == "large elephant"
            )

    def test_alternatives(self, ix):
        with ix.searcher() as searcher:
            found = SoundsLike("body", "elefant").alternatives(searcher)
            assert list(found) == ["elephant"]
            assert 0 < found["elephant"] <= 1
            assert SoundsLike("body", "zzqxv").alternatives(searcher) == {}


class TestParsersAndCollectors:
    @pytest.mark.parametrize(("boosts", "first"), [({"title": 9}, 0), ({"body": 9}, 1)])
    def test_multifield(self, books, boosts, first):
        parser = qparser.MultifieldParser(["title", "body"], books.schema, fieldboosts=boosts)
        found = list(scored(books, with_plugin(parser).parse("elefant")))
        assert (found[0], set(found)) == (first, {0, 1, 2})

    def test_a_word_known_in_one_field_is_not_replaced_in_another(self):
        schema = fields.Schema(id=fields.STORED, title=fields.TEXT, body=fields.TEXT)
        ix = index_of(schema, [{"id": 0, "title": "weather"}, {"id": 1, "body": "wether"}])
        parser = with_plugin(qparser.MultifieldParser(["title", "body"], schema))
        assert list(scored(ix, parser.parse("wether"))) == [1]
        assert list(scored(ix, parser.parse("title:wether"))) == [0]

    def test_dismax(self, books):
        parser = with_plugin(qparser.DisMaxParser({"title": 9, "body": 1}, books.schema))
        found = list(scored(books, parser.parse("elefant")))
        assert (found[0], set(found)) == (0, {0, 1, 2})
        assert set(scored(books, parser.parse("elefant -philosophy"))) == {0, 1}
        assert set(scored(books, parser.parse("elefant -filosofy"))) == {0, 1, 2}

    @pytest.mark.parametrize("group", [qparser.OrGroup, qparser.OrGroup.factory(0.9)])
    def test_or_groups_put_more_matched_words_first(self, ix, group):
        found = find(ix, "presure elefant", group=group)
        assert found == [5, 2]

    def test_termclass(self, ix):
        parser = qparser.QueryParser("body", ix.schema, termclass=SoundsLike)
        assert list(scored(ix, parser.parse("water presure"))) == [2]
        assert scored(ix, parser.parse("water")) == scored(ix, query.Term("body", "water"))

    def test_removing_the_plugin_undoes_it(self, ix):
        parser = with_plugin(stock_parser(ix))
        assert list(scored(ix, parser.parse("elefant"))) == [5]
        parser.remove_plugin_class(PhoneticPlugin)
        assert scored(ix, parser.parse("elefant")) == {}

    def test_filters_and_masks(self, books):
        misspelled, book = parse(books, "elefant"), query.Term("kind", "book")
        assert list(scored(books, misspelled, filter=book)) == [2]
        assert list(scored(books, misspelled, mask=book)) == [1]
        assert list(scored(books, book, filter=misspelled)) == [2]
        assert list(scored(books, book, mask=misspelled)) == [0]

    def test_facets_sorting_and_collapsing(self, books):
        q = parse(books, "elefant OR title:elefant")
        with books.searcher() as searcher:
            results = searcher.search(q, groupedby="kind", maptype=sorting.Count)
            assert results.groups() == {"book": 2, "paper": 1}
            assert [hit["id"] for hit in searcher.search(q, sortedby="year")] == ["2", "1", "0"]
            assert searcher.search(q, collapse="kind").scored_length() == 2

    def test_query_facet(self, books):
        facet = sorting.QueryFacet({"found": parse(books, "elefant")}, other="rest")
        with books.searcher() as searcher:
            results = searcher.search(query.Every(), groupedby=facet, maptype=sorting.Count)
            assert results.groups() == {"found": 2, "rest": 2}

    def test_pages_add_up_to_the_whole(self):
        texts = [
            f"{word} {'grass ' * n}" for n in range(9) for word in ("stationary", "stationery")
        ]
        ix = index_of(schema_with(), documents(texts[:7]), documents(texts[7:], 7))
        q = parse(ix, "stationory")
        with ix.searcher() as searcher:
            pages = [searcher.search_page(q, number, pagelen=5) for number in range(1, 5)]
            assert [page.total for page in pages] == [18] * 4
            assert [int(hit["id"]) for page in pages for hit in page] == list(scored(ix, q))

    def test_document_numbers(self, ix):
        q = parse(ix, "presure")
        with ix.searcher() as searcher:
            assert list(q.docs(searcher)) == list(searcher.docs_for_query(q)) == [2, 5]

    def test_span_queries(self, ix):
        water, pressure = SoundsLike("body", "watter"), SoundsLike("body", "presure")
        assert list(scored(ix, spans.SpanNear2([water, pressure]))) == [2]
        assert list(scored(ix, spans.SpanNear(water, pressure))) == [2]
        assert list(scored(ix, spans.SpanNear2([pressure, water]))) == []
        assert list(scored(ix, spans.SpanFirst(pressure))) == [5]

    @pytest.mark.parametrize(
        "duplicate", [copy.copy, copy.deepcopy, lambda q: pickle.loads(pickle.dumps(q))]
    )
    def test_a_used_query_can_be_copied(self, ix, duplicate):
        q = parse(ix, "water presure^2")
        expected = scored(ix, q)
        assert list(expected) == [2]
        assert (duplicate(q), hash(duplicate(q))) == (q, hash(q))
        assert scored(ix, duplicate(q)) == expected

    def test_queries_differ_by_each_argument(self):
        arguments = [("body", "a"), ("body", "b"), ("title", "a"), ("body", "a", 2.0)]
        queries = [SoundsLike(*each) for each in arguments * 2] + [query.Term("body", "a")]
        assert len(set(queries)) == 5
        assert SoundsLike("body", "a") != query.Term("body", "a")

    @pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
    def test_awkward_text_does_no_worse_than_on_stock(self, ix, text):
        text = text[:1000]  # Whoosh's parser takes minutes over the longest.
        try:
            expected = scored(ix, stock_parser(ix).parse(text))
        except (UnicodeError, RecursionError):
            pytest.skip("Whoosh itself refuses this text")
        assert scored(ix, parse(ix, text)) == expected
        assert did_you_mean(ix, text) is None

    @pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
    def test_an_awkward_word_has_no_alternatives(self, ix, text):
        with ix.searcher() as searcher:
            assert SoundsLike("body", text).alternatives(searcher) == {}

    def test_awkward_words_in_the_index(self):
        texts = [text[:5000] for text in AWKWARD_STRINGS if text.isprintable()]
        ix = text_index("elephant", *texts, field=fields.KEYWORD())
        assert find(ix, "elefant") == [0]


class TestChangingIndex:
    def test_added_words(self, tmp_path):
        ix = folder_index(tmp_path, "philosophy")
        q = parse(ix, "elefant")
        assert scored(ix, q) == {}
        with ix.writer() as writer:
            writer.add_document(id="1", body="elephant")
        assert list(scored(ix, q)) == [1]

    @pytest.mark.parametrize("optimize", [False, True])
    def test_a_deleted_word_is_no_longer_known(self, tmp_path, optimize):
        ix = folder_index(tmp_path, "elefant", "elephant")
        assert find(ix, "elefant") == [0]
        writer = ix.writer()
        writer.delete_by_term("id", "0")
        writer.commit(merge=False, optimize=optimize)
        assert find(ix, "elefant") == [1]

    @pytest.mark.parametrize("optimize", [False, True])
    def test_a_replaced_word_is_no_longer_offered(self, tmp_path, optimize):
        ix = folder_index(tmp_path, "elephant", "grass")
        assert did_you_mean(ix, "elefant") == "elephant"
        writer = ix.writer()
        writer.update_document(id="0", body="philosophy")
        writer.commit(merge=False, optimize=optimize)
        assert (find(ix, "elefant"), did_you_mean(ix, "elefant")) == ([], None)
        assert find(ix, "filosofy") == [0]

    def test_an_open_searcher_keeps_its_view_until_refreshed(self, tmp_path):
        ix = folder_index(tmp_path, "elephant", "grass")
        q = parse(ix, "elefant")
        old = ix.searcher()
        assert [hit["id"] for hit in old.search(q)] == ["0"]
        writer = ix.writer()
        writer.add_document(id="2", body="elefant")
        writer.commit(merge=False)
        assert list(scored(ix, q)) == [2]
        assert [hit["id"] for hit in old.search(q)] == ["0"]
        with old.refresh() as new:
            assert [hit["id"] for hit in new.search(q)] == ["2"]

    def test_buffered_writer(self, tmp_path):
        ix = folder_index(tmp_path, "grass")
        writer = writing.BufferedWriter(ix, period=None, limit=100)
        try:
            for key, word, typed in [("1", "elephant", "elefant"), ("2", "philosophy", "filosofy")]:
                writer.add_document(id=key, body=word)
                with writer.searcher() as searcher:
                    assert [hit["id"] for hit in searcher.search(parse(ix, typed))] == [key]
        finally:
            writer.close()
        assert find(ix, "elefant") == [1]

    def test_a_recreated_folder_with_the_same_segment_name(self, tmp_path):
        state = random.getstate()
        try:
            for word, typed in [("elephant", "elefant"), ("pressure", "presure")]:
                # Whoosh names segments with the global generator.
                random.seed(1)
                assert find(folder_index(tmp_path / "index", word), typed) == [0]
                shutil.rmtree(tmp_path / "index")
        finally:
            random.setstate(state)

    def test_threads_share_a_parser_and_an_index(self, tmp_path):
        ix = folder_index(tmp_path, *TEXTS)
        parser = with_plugin(stock_parser(ix))
        expected = {"elefant": {5}, "filosofy": {4}, "presure": {2, 5}, "water": {1, 2}}
        start = threading.Barrier(8)

        def search(text):
            start.wait(timeout=30)
            return [set(scored(ix, parser.parse(text))) for _ in range(10)]

        with ThreadPoolExecutor(8) as pool:
            found = list(pool.map(search, [*expected] * 2))
        assert found == [[hits] * 10 for hits in expected.values()] * 2

    def test_nothing_is_written(self, tmp_path):
        def snapshot():
            return {
                path: (path.read_bytes(), path.stat().st_mtime_ns) for path in tmp_path.iterdir()
            }

        ix = folder_index(tmp_path, *TEXTS)
        before = snapshot()
        assert find(ix, "elefant", always=["body"]) == [5]
        assert did_you_mean(ix, "elefant") == "elephant"
        assert snapshot() == before
