import pickle

import pytest
from helpers import AWKWARD_STRINGS, short_id

from whoosh_phonetic import NameDictionary, find_names


def found(text, names=None):
    return [(str(m.name), text[m.start : m.end]) for m in find_names(text, names)]


@pytest.mark.parametrize(
    ("text", "written"),
    [
        ("Yield of Oryza sativa L. in Java", "Oryza sativa"),
        ("Yield Of Oryza Sativa L. In Java", "Oryza Sativa"),
        ("YIELD OF ORYZA SATIVA IN JAVA", "ORYZA SATIVA"),
        ("yield of oryza sativa in java", "oryza sativa"),
        ("Rice (Oryza sativa) and its pests", "Oryza sativa"),
        ("🌾 <i>Oryza</i> <i>sativa</i>", "Oryza</i> <i>sativa"),
        ("On Oryza (Padia) sativa", "Oryza (Padia) sativa"),
        ("On Oryza × sativa", "Oryza × sativa"),
        ("On Oryza cf. sativa", "Oryza cf. sativa"),
        ("On Oryza\r\n  sativa", "Oryza\r\n  sativa"),
        ("On Ory-\nza sa-\n tiva", "Ory-\nza sa-\n tiva"),
        ("Oryza sativa-derived starch", "Oryza sativa"),
        ("non-Oryza sativa grasses", "Oryza sativa"),
        ("Ory\u0301za sati\u0301va", "Ory\u0301za sati\u0301va"),
    ],
)
@pytest.mark.parametrize("names", [None, ["Oryza sativa L."]])
def test_ways_a_name_is_written(text, written, names):
    assert found(text, names) == [("Oryza sativa", written)]


@pytest.mark.parametrize(
    ("text", "names"),
    [
        ("Quercus nusantarensis in Borneo", ["Quercus nusantarensis"]),
        ("Blorbella zarkovi gen. nov., sp. nov.", ["Blorbella zarkovi"]),
        ("Pigments of Koleus scutellarioides", ["Koleus scutellarioides"]),
        ("Pigments of Coleus skutelarioides", ["Coleus skutelarioides"]),
        ("Seeds of Capsella bursa-pastoris", ["Capsella bursa-pastoris"]),
        ("Seeds of Capsella bursa-\npastoris", ["Capsella bursa-pastoris"]),
        ("Pinus nigra-Quercus robur woodland", ["Pinus nigra", "Quercus robur"]),
        ("The Origin Of Homo Sapiens", ["Homo sapiens"]),
        ("Drosophila embryos and Quercus leaves", ["Drosophila", "Quercus"]),
        ("Notes on Argentina sp.", ["Argentina"]),
        ("Soil survey of Argentina and Virginia", []),
        ("Data analysis for Mauna Loa, Santa Monica and New Mexico", []),
        ("Human papillomavirus in vitro", []),
    ],
)
def test_without_a_dictionary(text, names):
    assert [name for name, _ in found(text)] == names


def test_an_abbreviation_takes_the_genus_that_had_its_epithet():
    text = "E. coli? Escherichia coli and Enterococcus faecalis; E. coli, E. faecium and E. Smith"
    assert found(text)[2:] == [
        ("Escherichia coli", "E. coli"),
        ("Enterococcus faecium", "E. faecium"),
    ]


def test_a_dictionary_decides():
    text = "Oryza sativa, Oryza glaberrima, Zea mays, Foo bar, F. bar and Oryza"
    assert [name for name, _ in found(text, {"Oryza sativa", "Foo bar"})] == [
        "Oryza sativa", "Foo bar", "Foo bar", "Oryza",
    ]  # fmt: skip
    assert found(text, []) == []


def test_a_dictionary_from_a_file_outlives_it(tmp_path):
    path = tmp_path / "names.txt"
    path.write_text("Isoëtes nana\r\nZea mays\r\n", "utf-16")
    stored = pickle.dumps(NameDictionary(path))
    path.unlink()
    assert found("On Isoetes nana", pickle.loads(stored)) == [("Isoetes nana", "Isoetes nana")]


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_string(text):
    assert found(f"{text} ; Zea mays")[-1] == ("Zea mays", "Zea mays")
