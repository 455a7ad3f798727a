import random

import pytest
from helpers import (
    AWKWARD_STRINGS,
    dice_parser,
    field_index,
    index_of,
    random_word,
    scores,
    search,
    short_id,
    stock_search,
    tokens,
)
from whoosh import fields, highlight, qparser
from whoosh.analysis import LowercaseFilter, RegexTokenizer, StemFilter, StopFilter

from whoosh_phonetic import (
    PHONETIC,
    BlurFilter,
    DicePlugin,
    DiceQuery,
    PhoneticAnalyzer,
    PhoneticFilter,
    SoundexGR,
    dice,
)
from whoosh_phonetic.phonetics.registry import ENCODERS

PEOPLE = [
    "Van Deusen", "Vanderberg", "Michael Kissinger", "H. Kissinger", "Corbin", "Ivanov", "OBrien",
    "O'Neill", "Smith-Jones", "Müller", "Muller", "Room B12, 1984", "村上 春樹", "Michael K. Stone",
]  # fmt: skip
IX = field_index(PHONETIC(stored=True), *PEOPLE)

EITHER_PARSER = [
    ("Deusen", ["Van Deusen"]),
    ("Vandeusen", ["Van Deusen"]),
    ("van Doosen", ["Van Deusen"]),
    ("M. Kissinger", ["Michael Kissinger"]),
    ("Korbin", ["Corbin"]),
    ("Ivanoff", ["Ivanov"]),
    ("Иванов", ["Ivanov"]),
    ("O'Brien", ["OBrien"]),
    ("O’Neal", ["O'Neill"]),
    ("ONeill", ["O'Neill"]),
    ("Neill", ["O'Neill"]),
    ("Smyth-Jones", ["Smith-Jones"]),
    ("smithjones", ["Smith-Jones"]),
    ("Jones", ["Smith-Jones"]),
    ("Muller", ["Muller", "Müller"]),
    ("Mu\u0308ller", ["Müller", "Muller"]),
    ("1984", ["Room B12, 1984"]),
    ("b12", ["Room B12, 1984"]),
    ("B6", []),
    ("1985", []),
    ("村上", ["村上 春樹"]),
    ('"Mikael Kisinger"', ["Michael Kissinger"]),
    ('"Kisinger Mikael"', []),
    ("Corb*", ["Corbin"]),
    ("Hart", []),
]


@pytest.mark.parametrize("find", [search, stock_search])
@pytest.mark.parametrize(("text", "expected"), EITHER_PARSER)
def test_with_either_parser(find, text, expected):
    assert list(find(IX, text))[: len(expected) or None] == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Henry Kissinger", ["H. Kissinger"]),
        ("Kissinger, Henry", ["H. Kissinger"]),
        ("Michael Kissinger", ["Michael Kissinger"]),
        ("van der Berg", ["Vanderberg"]),
    ],
)
@pytest.mark.parametrize("rerank", [False, True])
def test_what_needs_the_plugin(text, expected, rerank):
    assert list(search(IX, text, rerank=rerank)) == expected


def test_hits_are_graded_by_dice_and_the_exact_spelling_is_first():
    names = ["Petersen", "Peterson", "Peters", "Petrov", "Jones"]
    found = search(field_index(PHONETIC(stored=True), *names), "Peterson")
    assert list(found) == ["Peterson", "Petersen", "Peters"]
    assert found == pytest.approx({name: dice("Peterson", name) for name in found}, abs=0.001)


def test_exact_codes():
    ix = field_index(
        PHONETIC(stored=True, encoder="soundex", blur=False), "Rupert", "Robert", "Rober"
    )
    assert list(search(ix, "Robert", min_score=0)) == ["Robert", "Rupert"]


def test_rerank_looks_past_the_first_letter():
    ix = field_index(PHONETIC(stored=True), "Ericson", "Erskine")
    assert (list(search(ix, "Aricson")), list(search(ix, "Aricson", rerank=True))) == (
        [],
        ["Ericson"],
    )


@pytest.mark.parametrize("encoder", ENCODERS)
@pytest.mark.parametrize("options", [{}, {"rerank": True}])
def test_every_encoder_puts_the_exact_word_first(encoder, options):
    words = ["Smith", "Smyth", "αυγό", "αβγό", "ข้าว", "ค่าว"]
    ix = field_index(PHONETIC(stored=True, encoder=encoder), *words)
    for word in words:
        first, *others = search(ix, word, **options).items()
        assert first == (word, 1)
        assert all(score < 1 for _, score in others)


def test_a_greek_field():
    field = PHONETIC(stored=True, encoder=SoundexGR(length=12), blur=False, max_edits=1)
    ix = field_index(field, "Θάλασσα", "θάλασα", "θάλαξσσα", "θάλαμος")
    first, *others = search(ix, "θάλασσα")
    assert (first, set(others)) == ("Θάλασσα", {"θάλασα", "θάλαξσσα"})


def test_segment_layout_changes_nothing():
    rng = random.Random(5)
    schema = fields.Schema(species=PHONETIC(stored=True))
    documents = [{"species": f"{random_word(rng)} {random_word(rng)}"} for _ in range(120)]
    whole, split = index_of(schema, documents), index_of(schema, documents[:50], documents[50:])
    for document in documents[::10]:
        for text in (document["species"], random_word(rng)):
            for options in ({"max_names": 2}, {"rerank": True}):
                assert search(whole, text, **options) == search(split, text, **options)


def test_or_group_and_multifield():
    schema = fields.Schema(species=PHONETIC(stored=True), title=fields.TEXT())
    ix = index_of(schema, [{"species": "H. Corbin", "title": "maps"}, {"species": "Smith"}])
    for parser, text, expected in [
        (qparser.QueryParser("species", schema, group=qparser.OrGroup), "Korbin Smyth", 2),
        (qparser.MultifieldParser(["species", "title"], schema), "maps Henry Korbin", 1),
        (qparser.MultifieldParser(["species", "title"], schema), "maps Smyth", 0),
    ]:
        parser.add_plugin(DicePlugin())
        assert len(scores(ix, parser.parse(text))) == expected


@pytest.mark.parametrize("terms", [False, True])
def test_highlights(terms):
    ix = field_index(PHONETIC(stored=True), "Corbin, Carter & O'Brien on Van Deusen")
    with ix.searcher() as searcher:
        results = searcher.search(dice_parser(ix).parse("korbin obrian vandeusen"), terms=terms)
        results.formatter = highlight.UppercaseFormatter()
        results.fragmenter = highlight.WholeFragmenter()
        assert results[0].highlights("species") == "CORBIN, Carter & O'BRIEN on VAN DEUSEN"


def test_explanation():
    with IX.searcher() as searcher:
        explanation = DiceQuery("species", "Mikael Kisinger").explain(searcher, 2)
    assert (explanation.name, explanation.dice) == ("michael kissinger", 1)


def test_sortable_keeps_the_value_as_given():
    ix = index_of(
        fields.Schema(species=PHONETIC(stored=True, sortable=True)),
        [{"species": "Smith 2"}],
        [{"species": "Smyth, A."}, {"species": "Smith 1"}],
    )
    for _ in range(2):
        with ix.searcher() as searcher:
            results = searcher.search(
                DiceQuery("species", "smith"), sortedby="species", groupedby="species"
            )
            assert [hit["species"] for hit in results] == sorted(results.groups())
            assert len(results.groups()) == 3
        ix.optimize()


@pytest.mark.parametrize(
    "field",
    [
        PHONETIC(stored=True, filters=[StopFilter(), StemFilter()]),
        fields.TEXT(PhoneticAnalyzer(filters=[StopFilter(), StemFilter()]), stored=True),
        fields.TEXT(
            RegexTokenizer()
            | LowercaseFilter()
            | StopFilter()
            | StemFilter()
            | PhoneticFilter()
            | BlurFilter(),
            stored=True,
        ),
    ],
)
@pytest.mark.parametrize("find", [search, stock_search])
def test_stop_words_and_stems(field, find):
    ix = field_index(field, "The running of the bulls", "Bulls that run", "Of thee")
    assert len(find(ix, "the runs buls")) == 2
    assert list(find(ix, '"runs of a bul"')) == ["The running of the bulls"]
    assert not find(ix, "the")


def test_the_analyzer_alone():
    ix = field_index(fields.TEXT(PhoneticAnalyzer(), stored=True), *PEOPLE)
    for text, expected in [
        ("Korbin", "Corbin"),
        ('"Mikael Kisinger"', "Michael Kissinger"),
        ("Vandeusen", "Van Deusen"),
        ("Corb*", "Corbin"),
        ("1984", "Room B12, 1984"),
    ]:
        assert list(stock_search(ix, text)) == [expected]


def test_other_forms_stand_at_a_words_position():
    assert tokens(PHONETIC().word_analyzer, "van der Berg-O'Hara") == [
        ("van", 0, "van"),
        ("der", 1, "der"),
        ("vander", 1, "van der"),
        ("berg", 2, "Berg"),
        ("vanderberg", 2, "van der Berg"),
        ("ohara", 3, "O'Hara"),
        ("hara", 3, "Hara"),
        ("vanderbergohara", 3, "van der Berg-O'Hara"),
    ]


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_string_can_be_indexed_and_asked_for(text):
    ix = field_index(PHONETIC(stored=True, encoder="by-script", sortable=True), text, "Pine")
    with ix.searcher() as searcher:
        assert 1 not in DiceQuery("species", text, rerank=True).docs(searcher)


@pytest.mark.parametrize(
    "options", [{"max_edits": 3}, {"blur": 1}, {"filters": [PhoneticFilter()]}]
)
def test_wrong_options(options):
    with pytest.raises(ValueError, match="must be"):
        PHONETIC(**options)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("[TO b]", {"1984", "Adams"}),
        ("[b TO]", {"Young"}),
        ("{1984 TO Young}", {"Adams"}),
        ("[1 TO 2]", {"1984"}),
    ],
)
def test_a_range_passes_over_the_codes(text, expected):
    assert (
        set(search(field_index(PHONETIC(stored=True), "1984", "Adams", "Young"), text)) == expected
    )
