import pytest
from helpers import AWKWARD_STRINGS, name_index, scores, search, short_id

from whoosh_phonetic import DiceQuery

NAMES = """Pseudomonas aeruginosa, Pseudomonas putida, Sphingomonas rubiginosa, Isoetes longissima,
Isoetes longifolia, Quercus robur, Quercus rubra, Quercus, Saintpaulia ionantha, Santiria paulii,
Coleus scutellarioides, Coleus blumei, Quamoclit pennata, Averrhoa bilimbi, Xanthomonas oryzae,
Ectropis crepuscularia, Penicillium citrinum, Penicillium crystallinum, Oryza sativa, Zea mays,
Medicago sativa, Canna indica, Kanna indika, Hibiscus rosa-sinensis"""
IX = name_index(*(name.strip() for name in NAMES.split(",")))


def reranked(text, **options):
    return search(IX, text, rerank=True, **options)


@pytest.mark.parametrize(
    ("kind", "typed", "name"),
    [
        ("by ear", "koleus skotiolariaides", "Coleus scutellarioides"),
        ("by ear", "Kromotoli penata", "Quamoclit pennata"),
        ("by ear", "Asproha brimbi", "Averrhoa bilimbi"),
        ("silent first letters", "sudomonas erujinosa", "Pseudomonas aeruginosa"),
        ("wrong first letters", "santomonas aryzae", "Xanthomonas oryzae"),
        ("extra first letters", "hoverrhoa abilimbi", "Averrhoa bilimbi"),
        ("k for a c that is coded as s", "aktropis trepuskularia", "Ectropis crepuscularia"),
        ("a slip that changes a sound", "Penicillium critinum", "Penicillium citrinum"),
        ("ending", "Isoetes longissimum", "Isoetes longissima"),
        ("cut short", "Quercus robu", "Quercus robur"),
        ("cut short", "Coleus scutel", "Coleus scutellarioides"),
        ("missing space", "Quercusrobur", "Quercus robur"),
        ("missing space", "zeamais", "Zea mays"),
        ("stray space", "Quer cus robur", "Quercus robur"),
        ("stray space", "Quercus r ubra", "Quercus rubra"),
        ("stray space", "Saint paulia", "Saintpaulia ionantha"),
        ("space for a hyphen", "Hibiscus rosa sinensis", "Hibiscus rosa-sinensis"),
        ("swapped", "robur Quercus", "Quercus robur"),
        ("genus alone", "Santpaulia", "Saintpaulia ionantha"),
        ("genus alone", "santomonas", "Xanthomonas oryzae"),
        ("epithet alone", "erujinosa", "Pseudomonas aeruginosa"),
        ("abbreviated", "O. satifa", "Oryza sativa"),
    ],
)
def test_kinds_of_error(kind, typed, name):
    best, score = next(iter(reranked(typed).items()))
    assert (best, 0 < score < 1) == (name, True), kind


@pytest.mark.parametrize("name", ["Canna indica", "Kanna indika", "Hibiscus rosa-sinensis"])
def test_only_an_exact_name_scores_one(name):
    first, second = [*reranked(name, min_score=0).items(), ("", 0)][:2]
    assert first == (name, 1)
    assert second[1] < 1


@pytest.mark.parametrize("text", ["washing machine", "qwxz jjjkp", "Quercus xylophone", "table"])
def test_nonsense_finds_nothing(text):
    assert reranked(text) == {}


def test_min_score_moves_the_threshold():
    assert list(reranked("Quercus robu", min_score=0.85)) == ["Quercus robur"]
    assert "Quercus rubra" in reranked("Quercus robu", min_score=0.3)


def test_the_explanation_still_shows_dice():
    parsed = DiceQuery("species", "penata Kromotoli", rerank=True, min_score=0.5)
    with IX.searcher() as searcher:
        hit = searcher.search(parsed)[0]
        explanation = parsed.explain(searcher, hit.docnum)
    assert (explanation.dice, explanation.score) == (0.5, hit.score)


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_an_awkward_query_finds_nothing(text):
    assert scores(name_index("Pinus nigra"), DiceQuery("species", text, rerank=True)) == {}
