import pytest
from helpers import dice_parser, field_index, index_of, scores
from whoosh import fields, qparser

from whoosh_phonetic import PHONETIC, SCIENTIFIC_NAME, SCIENTIFIC_TEXT, DicePlugin, DiceQuery

SCHEMA = fields.Schema(
    id=fields.ID(stored=True), species=SCIENTIFIC_NAME(), title=fields.TEXT(), year=fields.NUMERIC()
)
RECORDS = [
    ("shade", "Coleus scutellarioides", "Leaves in shade", 1990),
    ("sun", "Coleus scutellarioides", "Leaves in sun", 2000),
    ("blumei", "Coleus blumei", "Roots in shade", 2000),
    ("rice", "Oryza sativa", "Paddy fields", 2010),
    ("lucerne", "Medicago sativa", "Fodder", 2010),
]
IX = index_of(
    SCHEMA, [dict(zip(("id", "species", "title", "year"), r, strict=True)) for r in RECORDS]
)


def found(text, parser=None):
    return list(scores(IX, (parser or dice_parser(IX, min_score=0.6)).parse(text), "id"))


def multifield(**options):
    parser = qparser.MultifieldParser(["title", "species"], SCHEMA, **options)
    parser.add_plugin(DicePlugin(min_score=0.6))
    return parser


@pytest.mark.parametrize(
    "text",
    [
        "koleus skotiolariaides",
        "species:(koleus skotiolariaides)",
        'species:"koleus skotiolariaides"',
        "(koleus  skotiolariaides)",
        "'koleus skotiolariaides'",
        "Koleus skotiolariaides (L.) Benth.",
        "Koleus (Solenostemon) skotiolariaides Smith & Jones, 1830",
        "species:(Koleus skotiolariaides (L.) R.Br. var. nana)",
    ],
)
def test_ways_to_ask_for_a_name(text):
    assert isinstance(dice_parser(IX).parse(text), DiceQuery)
    assert found(text) == found(text, multifield()) == ["shade", "sun"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("koleus", ["shade", "sun", "blumei"]),
        ("satifa", ["rice", "lucerne"]),
        ("O. sativa", ["rice"]),
        ("species:koleus skotiolariaides", ["shade", "sun"]),
        ("oriza satifa OR koleus blumi", ["blumei", "rice"]),
        ("oriza satifa^3 OR koleus blumi", ["rice", "blumei"]),
        ("(oriza satifa)^3 OR koleus blumi", ["rice", "blumei"]),
        ("satifa AND oriza", ["rice"]),
        ("koleus NOT koleus blumi", ["shade", "sun"]),
        ("koleus ANDNOT title:shade", ["sun"]),
        ("koleus skotiolariaides title:shade", ["shade"]),
        ("year:[1995 TO 2005] koleus skotiolariaides", ["sun"]),
        ("satifa (oriza OR koleus)", ["rice"]),
        ("1234 🌿", []),
    ],
)
def test_operators_and_other_fields(text, expected):
    assert found(text) == expected


@pytest.mark.parametrize(
    "text", ["title:(leaves shade)", 'title:"leaves shade"', "Cole*", "c?leus", "[a TO d]", "*:*"]
)
def test_the_rest_is_left_as_whoosh_has_it(text):
    assert dice_parser(IX).parse(text) == qparser.QueryParser("species", SCHEMA).parse(text)


def test_a_name_field_that_is_not_the_default():
    parser = dice_parser(IX, "title", min_score=0.6)
    assert found("shade species:(koleus skotiolariaides)", parser) == ["shade"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("paddy fields", ["rice"]),
        ('"paddy fields"', ["rice"]),
        ("koleus sun", ["sun"]),
        ("koleus skotiolariaides shade", ["shade"]),
        ("shade koleus skotiolariaides", ["shade"]),
        ("koleus skotiolariaides fodder", []),
    ],
)
def test_multifield_words_may_belong_to_either_field(text, expected):
    assert found(text, multifield()) == expected


def test_multifield_boosts():
    plain, boosted = (
        scores(IX, multifield(fieldboosts={"species": boost}).parse("oryza"), "id")
        for boost in (1, 2)
    )
    assert (plain, boosted) == ({"rice": 1}, {"rice": 2})


def test_or_group():
    assert set(found("fodder koleus blumi", multifield(group=qparser.OrGroup))) >= {
        "lucerne",
        "blumei",
    }


@pytest.mark.parametrize("field", [SCIENTIFIC_NAME(), SCIENTIFIC_TEXT(), PHONETIC()])
@pytest.mark.parametrize("plugins", [[], [DicePlugin()]])
def test_a_stop_word_does_not_empty_a_multifield_query(field, plugins):
    schema = fields.Schema(id=fields.ID(stored=True), ours=field, title=fields.TEXT())
    ix = index_of(schema, [{"id": "1", "ours": "Zea mays", "title": "The history of corn"}])
    parser = qparser.MultifieldParser(["ours", "title"], schema)
    parser.add_plugins(plugins)
    assert list(scores(ix, parser.parse("history of corn"), "id")) == ["1"]


@pytest.mark.parametrize(
    ("make_parser", "text"),
    [
        (qparser.SimpleParser, "+smith jones"),
        (qparser.SimpleParser, "brown -smith jones"),
        (qparser.QueryParser, "NOT smith jones"),
        (qparser.QueryParser, "smith jones OR brown"),
    ],
)
def test_operators_take_one_ordinary_word_as_they_do_in_whoosh(make_parser, text):
    ix = field_index(PHONETIC(stored=True), "Smith", "Jones", "Smith Jones", "Brown")
    parser = make_parser("species", ix.schema)
    stock = set(scores(ix, parser.parse(text)))
    parser.add_plugin(DicePlugin())
    assert set(scores(ix, parser.parse(text))) == stock
