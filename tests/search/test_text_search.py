import pytest
from helpers import AWKWARD_STRINGS, field_index, search, short_id, stock_search, tokens
from whoosh import fields, index

from whoosh_phonetic import SCIENTIFIC_TEXT, DiceQuery

SHADE = "Coleus scutellarioides in deep shade"
SUN = "COLEUS SCUTELLARIOIDES IN THE SUN"
MIXED = "Maize (Zea mays) after Oryza sativa, 1998"
VINE = "Flowers of Quamoclit pennata"
SOIL = "A survey of soil in Malmö"
SHORT = "Soil survey"
IX = field_index(
    SCIENTIFIC_TEXT(stored=True), SHADE, SUN, MIXED, VINE, SOIL, SHORT, "Musa acuminata"
)


@pytest.mark.parametrize(
    ("text", "title", "score"),
    [
        ("Kromotoli penata", VINE, 0.5),
        ("Quamoclit pennata L.", VINE, 1),
        ("Oryza mays", MIXED, 0.5),
    ],
)
def test_a_name_scores_as_in_a_name_field(text, title, score):
    assert search(IX, text)[title] == pytest.approx(score, abs=0.001)


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("koleus skotiolariaides", [SHADE, SUN]),
        ('"koleus skotiolariaides"', [SHADE, SUN]),
        ("koleus skotiolariaides shade", [SHADE]),
        ("sun koleus", [SUN]),
        ("Coleus scutella rioides", [SHADE, SUN]),
        ("koleus skotiolariaides banana", []),
        ("soil survey", [SHORT, SOIL]),
        ("survey of the soil", [SHORT, SOIL]),
        ("koleus skotiolariaides in shade", [SHADE]),
        ("Koleus skotiolariaides Shade", [SHADE]),
        ("Koleus in Shade", [SHADE]),
        ('"coleus scutellarioides in deep"', [SHADE]),
        ("coleus scutellarioides of mars", []),
        ("Koleus skotiolariaides Bentham", [SHADE, SUN]),
        ('"soil survey"', [SHORT]),
        ('"survey soil"~3', [SOIL]),
        ("malmo", [SOIL]),
        ("1998", [MIXED]),
        ("Zea Oryza", [MIXED]),
        ("surv*", [SOIL, SHORT]),
        ("flours", []),
    ],
)
def test_names_and_ordinary_words(text, titles):
    found = list(search(IX, text, rerank=True))
    assert sorted(found) == sorted(titles) if "*" in text else found == titles


def test_a_word_as_typed_ranks_above_a_name_that_sounds_like_it():
    ix = field_index(SCIENTIFIC_TEXT(stored=True), "Canna indica", "The kanna trade")
    assert list(search(ix, "kanna")) == ["The kanna trade", "Canna indica"]


def test_a_stock_parser():
    assert list(stock_search(IX, "koleus skotiolariaides shade")) == [SHADE]
    assert list(stock_search(IX, '"soil survey"')) == [SHORT]


def test_explaining_a_hit_on_ordinary_words():
    with IX.searcher() as searcher:
        explanation = DiceQuery("species", "soil survey").explain(searcher, 5)
    assert (explanation.name, explanation.dice) == (None, 0)
    assert str(explanation).endswith("Found as typed: soil survey")


def test_an_abbreviation_is_indexed_with_its_genus():
    analyzer = SCIENTIFIC_TEXT().word_analyzer
    assert tokens(analyzer, "Zea mays; Z. mays")[2:] == [
        ("zea", 2, "Z."),
        ("z", 2, "Z"),
        ("mays", 3, "mays"),
    ]


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_string_can_be_indexed_and_asked_for(text):
    ix = field_index(SCIENTIFIC_TEXT(stored=True), text, "Pinus nigra")
    with ix.searcher() as searcher:
        assert 1 not in DiceQuery("species", text, rerank=True).docs(searcher)


def test_the_index_works_after_its_dictionary_has_moved(tmp_path):
    path = tmp_path / "names.txt"
    path.write_text("Foo barus\n")
    index.create_in(tmp_path, fields.Schema(species=SCIENTIFIC_TEXT(stored=True, names=path)))
    path.unlink()
    ix = index.open_dir(tmp_path)
    with ix.writer() as writer:
        writer.add_document(species="On Foo barus and Zea mays")
    assert (len(search(ix, "fu baros")), len(search(ix, "zia mais"))) == (1, 0)


def test_marks_are_part_of_a_word():
    ix = field_index(SCIENTIFIC_TEXT(stored=True), "ข้าว", "ข่าว", "दिन ही")
    assert (list(search(ix, "ข้าว")), list(search(ix, "हिन्दी"))) == (["ข้าว"], [])


def test_an_everyday_word_matches_only_the_name_that_it_spells():
    ix = field_index(SCIENTIFIC_TEXT(stored=True), "On Piper nigrum", "On Solea solea")
    assert (search(ix, "piper"), search(ix, "soil")) == ({"On Piper nigrum": 1}, {})
