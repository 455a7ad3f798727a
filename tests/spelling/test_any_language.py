"""The model of mistakes, through real indexes."""

import random

import pytest
from helpers import field_index, random_word, scores, search
from whoosh import fields, qparser

from whoosh_phonetic import PHONETIC, SCIENTIFIC_TEXT, PhoneticCorrector, PhoneticPlugin, SoundsLike
from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.spelling.edits import align

GATES = ["Gates, Bill", "Gates, William H.", "Gates, Robert", "Morris, William"]


def meant(typed, *documents, **options):
    ix = field_index(fields.TEXT(**options), *documents)
    with ix.searcher() as searcher:
        return list(SoundsLike("species", typed).alternatives(searcher))


@pytest.mark.parametrize(
    ("typed", "rare", "common"),
    [
        ("copropriete", "copropriété", "propriété"),
        ("schoen", "schön", "schon"),
        ("müller", "mueller", "miller"),
        ("fuesse", "füße", "flüsse"),
        ("masse", "maße", "messe"),
        ("soeur", "sœur", "sieur"),
        ("мед", "мёд", "мел"),
        ("καλημερα", "καλημέρα", "καλησπέρα"),
        ("まんが", "マンガ", "まんと"),
        ("احمد", "أحمد", "محمد"),
    ],
)
def test_another_way_to_write_the_word_wins_outright(typed, rare, common):
    assert meant(typed, rare, *[common] * 30) == [rare]


@pytest.mark.parametrize(
    ("typed", "right", "other"),
    # In Latin letters, Щ for Ш is two edits. In syllables, both Korean words are one away.
    [("плошадка", "площадка", "лошадку"), ("도서간", "도서관", "도서실")],
)
def test_edits_are_counted_in_the_words_own_letters(typed, right, other):
    assert meant(typed, right, other)[0] == right


def test_a_word_in_latin_letters_still_finds_cyrillic():
    assert meant("biblioteka", "библиотека", "дорога") == ["библиотека"]


def test_accents_do_not_matter_to_a_stemmed_field():
    assert meant("proprietes", "propriétés", "province", lang="fr") == ["propriet"]


@pytest.mark.parametrize(
    ("typed", "word"),
    [("unencrypted", "encrypted"), ("disconnected", "connected"), ("nonlinear", "linear")],
)
def test_a_real_word_is_not_bent_into_its_opposite(typed, word):
    assert meant(typed, *[f"{word} files"] * 20) == []


def test_gibberish_finds_nothing():
    rng = random.Random(1)
    text = "the quick brown fox jumps over a lazy dog while seven wizards brew potent liquor"
    typed = ["".join(rng.choices("bcdfghjkqvwxz", k=7)) for _ in range(30)]
    assert [word for word in typed if meant(word, text)] == []


def test_the_runs_of_an_alignment_turn_one_word_into_the_other():
    rng = random.Random(2)
    for wrong, correct in ((random_word(rng), random_word(rng)) for _ in range(300)):
        for start, end, new in reversed(align(wrong, correct)[1]):
            wrong = wrong[:start] + new + wrong[end:]
        assert wrong == correct


def test_the_corrector_of_running_text_uses_the_model():
    ix = field_index(SCIENTIFIC_TEXT(), "receive signals", "relieve pain")
    with ix.reader() as reader:
        assert PhoneticCorrector(reader, "species").suggest("recieve")[0] == "receive"


@pytest.mark.parametrize("typed", ["Bill Gates", "Gates, Bill", "bill gaytes"])
def test_a_nickname_in_a_phonetic_field(typed):
    ix = field_index(PHONETIC(stored=True), *GATES, "Gates, Ann; Morris, William")
    assert list(search(ix, typed, rerank=True)) == GATES[:2]


def test_a_nickname_in_a_field_that_always_goes_by_sound():
    ix = field_index(fields.TEXT(stored=True), *GATES)
    parser = qparser.QueryParser("species", ix.schema)
    parser.add_plugin(PhoneticPlugin(always=["species"]))
    assert list(scores(ix, parser.parse("Bill Gates"))) == GATES[:2]
    assert list(scores(ix, parser.parse("Bill"))) == GATES[:1]


def test_a_nickname_alone_finds_nothing():
    assert search(field_index(PHONETIC(stored=True), *GATES[1:]), "Bill", rerank=True) == {}


@pytest.mark.parametrize("typed", ["Bill Gates", 'author:"Bill Gates"', "software bill gates"])
def test_a_nickname_among_a_catalogues_authors(typed, tmp_path):
    rows = "".join(f'{at},Software,"{author}"\n' for at, author in enumerate(GATES))
    (tmp_path / "books.csv").write_text(f"id,title,author\n{rows}")
    with Catalogue.build(tmp_path / "books.csv", tmp_path / "index") as catalogue:
        assert [hit.author for hit in catalogue.search(typed).hits] == GATES[:2]
