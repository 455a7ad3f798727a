import pytest
from helpers import AWKWARD_STRINGS, dice_parser, field_index
from whoosh import qparser

from whoosh_phonetic import PHONETIC, SCIENTIFIC_NAME, SCIENTIFIC_TEXT, PhoneticCorrector

NAMES = ["Coleus blumei", "Coleus scutellarioides", "Oryza sativa"]
TITLES = [f"The survey of {name}" for name in NAMES]
PEOPLE = ["Corbin", "Michael Kissinger", "Müller", "Smith", "Smith", "Smath"]
CASES = {SCIENTIFIC_NAME: NAMES, SCIENTIFIC_TEXT: TITLES, PHONETIC: PEOPLE}


def suggest(ix, text, **options):
    with ix.reader() as reader:
        return PhoneticCorrector(reader, "species").suggest(text, **options)


@pytest.mark.parametrize(
    ("field", "text", "first"),
    [
        (SCIENTIFIC_NAME, "koleus skotiolariaides", "Coleus scutellarioides"),
        (SCIENTIFIC_NAME, "koleus", "Coleus"),
        (SCIENTIFIC_NAME, "satifa", "sativa"),
        (SCIENTIFIC_TEXT, "koleus skotiolariaides", "Coleus scutellarioides"),
        (SCIENTIFIC_TEXT, "survy", "survey"),
        (SCIENTIFIC_TEXT, "survy of oriza satifa", "survey of Oryza sativa"),
        (PHONETIC, "korbin", "corbin"),
        (PHONETIC, "Mueller", "Müller"),
        (PHONETIC, "Smuth", "Smith"),
        (PHONETIC, "Smath", "Smath"),
        (PHONETIC, "M. Kisinger", "M. Kissinger"),
    ],
)
def test_first_suggestion(field, text, first):
    assert suggest(field_index(field(), *CASES[field]), text)[0] == first


@pytest.mark.parametrize("field", CASES)
def test_never_codes_and_never_an_exception(field):
    ix = field_index(field(), *CASES[field])
    for text in [
        "K4200",
        "k420",
        "xqzv",
        *(each for each in AWKWARD_STRINGS if "Cole" not in each),
    ]:
        assert suggest(ix, text) == []


def test_limit_and_prefix():
    ix = field_index(PHONETIC(), "Corbin", "Korben", "Korbyn")
    assert len(suggest(ix, "korbin", limit=2)) == 2
    assert set(suggest(ix, "korbin", prefix=1)) == {"korben", "korbyn"}


@pytest.mark.parametrize(
    ("field", "text"),
    [(SCIENTIFIC_NAME, "koleus blumi"), (SCIENTIFIC_TEXT, "koleus blumi"), (PHONETIC, "korbin")],
)
def test_after_deleting_and_merging(field, text):
    ix = field_index(field(), *CASES[field])
    gone, kept = suggest(ix, text)[0], suggest(ix, "oriza") + suggest(ix, "smuth")
    with ix.writer() as writer:
        writer.delete_document(0)
    for _ in range(2):
        assert gone not in suggest(ix, text)
        assert suggest(ix, "oriza") + suggest(ix, "smuth") == kept != []
        ix.optimize()


@pytest.mark.parametrize(
    ("field", "text", "corrected"),
    [
        (
            SCIENTIFIC_NAME,
            "oriza satifa OR species:(koleus blumi)",
            "Oryza sativa OR species:(Coleus blumei)",
        ),
        (SCIENTIFIC_TEXT, "survey oriza satifa", "survey Oryza sativa"),
        (PHONETIC, "Mikael Kisinger", "Michael Kissinger"),
    ],
)
@pytest.mark.parametrize("plugin", [True, False])
def test_correct_query(field, text, corrected, plugin):
    ix = field_index(field(), *CASES[field])
    parser = dice_parser(ix) if plugin else qparser.QueryParser("species", ix.schema)
    with ix.searcher() as searcher:
        correctors = {"species": PhoneticCorrector(searcher.reader(), "species")}
        correction = searcher.correct_query(parser.parse(text), text, correctors=correctors)
        assert (correction.string, correction.query) == (corrected, parser.parse(corrected))
        right = parser.parse(corrected.replace("Oryza", "oryza"))
        assert searcher.correct_query(right, "", correctors=correctors).query == right
