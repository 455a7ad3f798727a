import csv
import unicodedata
from dataclasses import dataclass

import pytest
from helpers import FIXTURES, field_index, search

from whoosh_phonetic import PHONETIC, ByScript, Encoder, Metaphone, Soundex, SoundexGR, get_encoder

with (FIXTURES / "codes.csv").open(encoding="utf-8") as file:
    VECTORS = [
        (r["encoder"], w, r["code"]) for r in csv.DictReader(file) for w in r["words"].split()
    ]


@pytest.mark.parametrize(("encoder", "word", "code"), VECTORS)
def test_codes(encoder, word, code):
    assert get_encoder(encoder).encode(word) == code
    assert get_encoder(encoder).encode(unicodedata.normalize("NFD", word)) == code


@pytest.mark.parametrize(
    ("word", "codes"),
    [
        ("Van Deusen", ("V532", "D250")),
        ("VanDeusen", ("V532", "D250")),
        ("Vance", ("V520",)),
        ("McCarthy", ("M263",)),
    ],
)
def test_soundex_codes_a_surname_with_and_without_its_particle(word, codes):
    assert Soundex().codes(word) == codes


def test_several_codes():
    assert get_encoder("soundex-gr-comp").codes("αβγό") == ("α12$", "α120")
    assert get_encoder("double-metaphone").codes("Smith") == ("SM0", "XMT")


def test_length():
    assert SoundexGR(length=8).encode("θάλασσα") == "θ9694900"
    assert Metaphone(length=2).encode("thunder") == "0N"


def test_a_script_that_the_encoder_does_not_know():
    assert SoundexGR().encode("Smith") == Soundex().encode("北京") == Soundex().encode("ข้าว") == ""


def test_by_script():
    encoder = ByScript(latin="soundex", greek="soundex-gr")
    assert [encoder.encode(word) for word in ("Ivanov", "Иванов", "αυγό")] == [
        "I151",
        "I151",
        "α12$",
    ]


def consonants(word):
    return "".join(letter for letter in word.upper() if letter not in "AEIOU")


@dataclass
class Plain:
    def encode(self, word):
        return consonants(word)


class Subclass(Encoder):
    def encode(self, word):
        return consonants(word)


@pytest.mark.parametrize("encoder", [consonants, Plain(), Subclass()])
@pytest.mark.parametrize("blur", [True, False])
def test_a_users_own_encoder(encoder, blur):
    ix = field_index(PHONETIC(stored=True, encoder=encoder, blur=blur), "Peterson", "Jones", "Ai")
    assert (list(search(ix, "pitarsun")), list(search(ix, "ai"))) == (["Peterson"], ["Ai"])


def test_a_class_in_place_of_an_instance():
    with pytest.raises(ValueError, match=r"write Soundex\(\)"):
        get_encoder(Soundex)
