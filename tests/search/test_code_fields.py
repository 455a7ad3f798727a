"""DicePlugin on stock TEXT fields whose analyzer emits blurred codes."""

import random
import shutil

import pytest
from helpers import FIXTURES, dice_parser, field_index, index_of, random_word
from whoosh import fields, index, qparser
from whoosh.analysis import LowercaseFilter, RegexTokenizer, StopFilter
from whoosh.query import QueryError

from whoosh_phonetic import (
    SCIENTIFIC_NAME,
    BlurFilter,
    DicePlugin,
    DiceQuery,
    PhoneticAnalyzer,
    PhoneticFilter,
    ScientificNameAnalyzer,
)

NAMES = ["Quamoclit pennata", "Oryza sativa L.; Zea mays", "Coleus blumei", "Quercus sp."]
FIELDS = {
    "codes alone": lambda: fields.TEXT(ScientificNameAnalyzer()),
    "stored": lambda: fields.TEXT(ScientificNameAnalyzer(), stored=True),
    "characters": lambda: fields.TEXT(ScientificNameAnalyzer(), chars=True),
    "no positions": lambda: fields.TEXT(ScientificNameAnalyzer(), phrase=False),
    "own chain": lambda: fields.TEXT(RegexTokenizer() | PhoneticFilter() | BlurFilter()),
    "kept words": lambda: fields.TEXT(
        RegexTokenizer() | PhoneticFilter(keep_words=True) | BlurFilter()
    ),
    "lower-case codes": lambda: fields.TEXT(
        RegexTokenizer() | PhoneticFilter() | BlurFilter() | LowercaseFilter()
    ),
}
every_field = pytest.mark.parametrize("kind", FIELDS)


def found(ix, query):
    with ix.searcher() as searcher:
        return {hit.docnum: hit.score for hit in searcher.search(query, limit=None)}


def typed(ix, text, **options):
    return found(ix, dice_parser(ix, **options).parse(text))


@every_field
def test_the_papers_example_scores_a_half(kind):
    ix = field_index(FIELDS[kind](), *NAMES)
    assert typed(ix, "Kromotoli penata") == {0: pytest.approx(0.5, abs=1e-3)}
    assert typed(ix, "Kromotoli penata", min_score=0.6) == {}
    assert typed(ix, "Coleus blumei") == {2: 1}
    assert typed(ix, "C. blumi") == {2: pytest.approx(1, abs=1e-3)}
    assert set(typed(ix, "kuerkus OR koleus blumi", min_score=0.4)) >= {2}
    assert set(typed(ix, "(Zea mais OR Coleus blumi) NOT Zea mays")) == {2}


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("encoder", ["fuzzy-soundex", "metaphone", "double-metaphone", "soundex"])
@pytest.mark.parametrize("seed", range(3))
def test_the_scores_are_those_of_scientific_name(seed, encoder, stored):
    rng = random.Random(seed)

    def name():
        words = [random_word(rng).capitalize(), random_word(rng)]
        return " ".join(words[: rng.choice([1, 2, 2, 2])])

    def document():
        value = "; ".join(name() for _ in range(rng.randint(1, 3)))
        return {"ours": value, "stock": value, "_boost": rng.choice([1, 1, 1.3])}

    options = {"encoder": encoder, "code_shift": bool(seed)}
    schema = fields.Schema(
        ours=SCIENTIFIC_NAME(**options),
        stock=fields.TEXT(ScientificNameAnalyzer(**options), stored=stored),
    )
    ix = index_of(schema, *([document() for _ in range(30)] for _ in range(3)))
    writer = ix.writer()
    for doc in rng.sample(range(90), 15):
        writer.delete_document(doc)
    writer.commit(merge=False)
    for text in (name() for _ in range(15)):
        options = {"max_names": None, "rerank": stored and rng.random() < 0.3}
        ours, stock = (found(ix, DiceQuery(field, text, **options)) for field in ("ours", "stock"))
        assert stock == pytest.approx(ours, abs=1e-6 if stored else 1e-3), text


@every_field
@pytest.mark.parametrize("group", [qparser.AndGroup, qparser.OrGroup])
def test_every_hit_without_the_plugin_is_a_hit_with_it(kind, group):
    rng = random.Random(4)
    words = [random_word(rng, (1, 3)) for _ in range(12)] + ["the", "1984"]
    values = [
        "; ".join(" ".join(rng.sample(words, 2)).capitalize() for _ in range(2)) for _ in range(80)
    ]
    ix = field_index(FIELDS[kind](), *values)
    stock, ours = (qparser.QueryParser("species", ix.schema, group=group) for _ in range(2))
    ours.add_plugin(DicePlugin(max_names=2))
    forms = ["{}", "{} {}", "{} {} {}", "{} OR {} {}", "{} {} AND {}", "{} NOT {}", "{} ({} {})"]
    forms += ['"{} {}"', '"{} {}"~3'] * (kind != "no positions")
    total = 0
    for form in forms * 6:
        text = form.format(*rng.sample(words, 3))
        before = found(ix, stock.parse(text))
        assert before.keys() <= found(ix, ours.parse(text)).keys(), text
        total += len(before)
    assert total > 100


def test_the_total_counts_every_hit():
    ix = field_index(FIELDS["codes alone"](), *["Zea mays", "Zea nana", "Oryza sativa"] * 9)
    with ix.searcher() as searcher:
        assert len(searcher.search(dice_parser(ix).parse("zia mais"), limit=2)) == 18


def test_a_genus_never_matches_an_epithet_but_stays_a_hit():
    ix = field_index(FIELDS["codes alone"](), *NAMES)
    assert typed(ix, "pennata Quamoclit") == {0: 0.01}
    assert typed(ix, "Oryza mays") == {1: pytest.approx(0.5, abs=1e-3)}


@every_field
@pytest.mark.parametrize("terms", [False, True])
def test_highlights_mark_the_name_that_matched(kind, terms):
    ix = field_index(FIELDS[kind](), "Quamoclit pennata; Zea mays")
    with ix.searcher() as searcher:
        hit = searcher.search(dice_parser(ix).parse("Kromotoli penata"), terms=terms)[0]
        marked = hit.highlights("species", text="Quamoclit pennata; Zea mays")
    assert [part.split("<")[0] for part in marked.split('">')[1:]] == ["Quamoclit", "pennata"]


@pytest.mark.parametrize(
    ("kind", "name"),
    [
        ("codes alone", "Q5743 P5300"),
        ("stored", "Quamoclit pennata"),
        ("kept words", "Quamoclit pennata"),
    ],
)
def test_explain_shows_the_words_or_else_the_codes(kind, name):
    ix = field_index(FIELDS[kind](), *NAMES)
    with ix.searcher() as searcher:
        why = DiceQuery("species", "Kromotoli penata").explain(searcher, 0)
    assert (why.name, why.dice) == (name, 0.5)
    assert "Dice = 2 x (0 + 5) / 20 = 0.5" in str(why)


@pytest.mark.parametrize("kind", ["stored", "kept words"])
def test_rerank_uses_the_words(kind):
    ix = field_index(FIELDS[kind](), "Coleus blumea", "Coleus blumei", "Zea mays")
    assert list(typed(ix, "koleus blumei", rerank=True)) == [1, 0]


def test_rerank_says_why_it_cannot():
    ix = field_index(FIELDS["codes alone"](), *NAMES)
    with pytest.raises(QueryError, match="keeps only their codes"):
        found(ix, DiceQuery("species", "Zea mais", rerank=True))
    with pytest.warns(UserWarning, match="keeps only their codes"):
        assert 1 in typed(ix, "Zea mais", rerank=True)


def test_a_stored_value_that_was_not_indexed_is_not_searched():
    documents = [{"species": "Zea mays", "_stored_species": "Maize plant"}]
    ix = index_of(fields.Schema(species=FIELDS["stored"]()), documents)
    assert (typed(ix, "Zea mays"), typed(ix, "Maize plant")) == ({0: 1}, {})
    with pytest.raises(QueryError, match="stores other values"):
        found(ix, DiceQuery("species", "Zea mais", rerank=True))


def test_phonetic_analyzer_is_scored_only_on_request():
    titles = ["Seeds of Quamoclit pennata in 1984", "Leaves of Quamoclit pennata"]
    ix = field_index(fields.TEXT(PhoneticAnalyzer()), *titles)
    stock = qparser.QueryParser("species", ix.schema).parse("Kromotoli penata")
    assert dice_parser(ix).parse("Kromotoli penata") == stock
    scores = typed(ix, "Kromotoli penata", fields=["species"])
    assert scores == dict.fromkeys([0, 1], pytest.approx(0.5, abs=1e-3))
    assert list(typed(ix, "quamoclit pennata leaves", fields=["species"])) == [1, 0]
    assert list(typed(ix, "pennata 1984", fields=["species"])) == [0]


def test_a_documents_boost_orders_equal_scores():
    documents = [{"species": "Zea mays"}, {"species": "Zea mays", "_boost": 2}]
    ix = index_of(fields.Schema(species=FIELDS["codes alone"]()), documents)
    assert list(typed(ix, "Zia mais")) == [1, 0]


def test_a_named_field_must_have_codes():
    ix = field_index(fields.TEXT(), "Zea mays")
    with pytest.raises(ValueError, match="PhoneticFilter, and 'species' is not"):
        typed(ix, "Zea", fields=["species"])


@pytest.mark.parametrize("version", [1, 2])
def test_indexes_of_earlier_releases_need_no_reindexing(version, tmp_path):
    shutil.copytree(FIXTURES / f"format-{version}" / "index", tmp_path / "index")
    ix = index.open_dir(tmp_path / "index")
    parser = dice_parser(ix, "stock")
    expected = found(ix, DiceQuery("species", "koleus skotiolariaides"))
    assert expected
    assert found(ix, parser.parse("koleus skotiolariaides")) == expected


@pytest.mark.parametrize("kind", ["codes alone", "stored", "own chain", "kept words"])
def test_a_right_name_is_not_corrected_to_a_code(kind):
    ix = field_index(FIELDS[kind](), "Aa paleacea", "Io ox")
    with ix.searcher() as searcher:
        for text in ("Aa paleacea", "Io ox"):
            assert searcher.correct_query(dice_parser(ix).parse(text), text).string == text


def test_a_word_whose_code_is_dropped_blocks_nothing():
    chain = RegexTokenizer() | PhoneticFilter("metaphone") | StopFilter() | BlurFilter()
    ix = field_index(fields.TEXT(chain), "Zea mays", "Oryza sativa")
    assert list(typed(ix, "Zea AND mays")) == [0]


def test_a_stop_filter_that_keeps_positions_may_come_last():
    chain = RegexTokenizer() | PhoneticFilter() | BlurFilter() | StopFilter(renumber=False)
    assert typed(field_index(fields.TEXT(chain), *NAMES), "Coleus blumei")[2] == 1


def test_indexes_with_equal_codes_and_segment_ids_keep_their_own_words():
    state, indexes = random.getstate(), {}
    for name in ("Zea mays", "Zea mais"):
        random.setstate(state)  # Whoosh draws segment ids from it.
        indexes[name] = field_index(FIELDS["stored"](), name)
    for name, ix in indexes.items():
        with ix.searcher() as searcher:
            assert DiceQuery("species", "Zea mays").explain(searcher, 0).name == name
