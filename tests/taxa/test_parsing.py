import pytest
from helpers import AWKWARD_STRINGS, short_id

from whoosh_phonetic import parse_name
from whoosh_phonetic.taxa.parsing import is_citation, locate_names


@pytest.mark.parametrize(
    "written",
    [
        "Oryza sativa",
        "oryza sativa",
        "ORYZA SATIVA",
        "ORYZA SATIVA L.",
        "Oryza Sativa",
        "Oryza Sativa L.",
        "Oryza Sativa.",
        "Oryza sativa L., 1753",
        "oryza sativa (l.) hook. f.",
        "Oryza (Padia) sativa",
        "Oryza subg. Padia sativa",
        "Oryza sativa var. indica",
        "Oryza sativa subsp. japonica Kato",
        "Oryza cf. sativa",
        "cf. Oryza sativa",
        "Oryza sp. aff. sativa",
        "Oryza sativa agg.",
        "Oryza × sativa",
        "Oryza ×sativa",
        "Oryza x sativa",
        "×Oryza sativa",
        "xOryza sativa",
        "X Oryza sativa",
        "<i>Oryza</i> <i>sativa</i> L.",
        '<em class="taxon">Oryza sativa</em>',
        "&lt;i&gt;Oryza sativa&lt;/i&gt;",
        "Oryza_sativa",
        "*Oryza sativa*",
        "'Oryza sativa'",
        "(Oryza sativa)",
        "  Oryza\u00a0\n sativa  ",
        "Oryza? sativa",
        "†Oryza sativa",
        "Candidatus Oryza sativa",
        "12. Oryza sativa",
        "Ｏｒｙｚａ ｓａｔｉｖａ",
        "Ory\u0301za sativa",
    ],
)
def test_ways_to_write_a_binomial(written):
    name = parse_name(written)
    assert (name.genus, name.epithet) == ("Oryza", "sativa")


@pytest.mark.parametrize(
    "written",
    [
        "Oryza",
        "oryza",
        "Oryza sp.",
        "Oryza sp",
        "ORYZA SPP.",
        "Oryza sp. nov.",
        "Oryza sp. alpha",
        "Oryza L.",
        "Oryza Benth.",
        "Oryza Linnaeus",
        "Oryza Smith, 1900",
        "Oryza Smith & Jones",
        "Oryza de Candolle",
        "Oryza (Padia)",
        "Oryza 1753",
    ],
)
def test_a_genus_alone(written):
    name = parse_name(written)
    assert (name.genus, name.epithet) == ("Oryza", None)


@pytest.mark.parametrize(
    ("written", "name"),
    [
        ("O. sativa", "O. sativa"),
        ("o sativa", "O. sativa"),
        ("O.sativa", "O. sativa"),
        ("X. laevis", "X. laevis"),
        ("Ps. aeruginosa", "Ps. aeruginosa"),
        ("Capsella bursa-pastoris (L.) Medik.", "Capsella bursa-pastoris"),
        ("Hibiscus rosa\u2010sinensis", "Hibiscus rosa-sinensis"),
        ("Æschynomene cærulea", "Aeschynomene caerulea"),
        ("Колеус сатива", "Koleus sativa"),
    ],
)
def test_other_shapes(written, name):
    assert str(parse_name(written)) == name


@pytest.mark.parametrize("text", ["", "1753", "L.", "sp.", "🌿", "<i></i>", "()"])
def test_no_name(text):
    assert parse_name(text) is None


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_string_gives_plain_words_or_nothing(text):
    assert str(parse_name(text)).isascii()


def test_a_list_carries_its_genus_forward():
    names = locate_names("Oryza sativa Smith &amp; Jones; O. glaberrima | Z. mays")
    assert [str(m.name) for m in names] == ["Oryza sativa", "Oryza glaberrima", "Z. mays"]


def test_citations():
    assert is_citation("Oryza sativa var. indica (L.) de Wet, 1753")
    assert not is_citation("Oryza sativa under drought")
