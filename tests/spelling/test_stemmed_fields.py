"""Corrections in a field whose terms are stems."""

import pytest
from helpers import field_index
from whoosh import fields

from whoosh_phonetic import SoundsLike


def found(typed, lang, *documents):
    ix = field_index(fields.TEXT(lang=lang, stored=True), *documents)
    with ix.searcher() as searcher:
        return [hit["species"] for hit in searcher.search(SoundsLike("species", typed))]


@pytest.mark.parametrize(
    ("lang", "typed", "rare", "common"),
    [
        ("es", "informacion", "información", "formación"),
        ("fr", "securite", "sécurité", "secours"),
        ("pt", "informacoes", "informações", "formações"),
    ],
)
def test_an_ending_without_its_accents_finds_the_word(lang, typed, rare, common):
    assert found(typed, lang, rare, *[common] * 30) == [rare]


@pytest.mark.parametrize(
    ("typed", "right", "other"),
    [("contanins", "contains", "contamination"), ("spefiific", "specific", "specified")],
)
def test_a_stem_is_judged_by_its_real_forms(typed, right, other):
    assert found(typed, "en", other, right)[0] == right


def test_a_word_that_no_lexicon_has_is_still_corrected():
    assert found("aeroelasticty", "en", "aeroelasticity", "elasticity")[0] == "aeroelasticity"


def test_a_word_with_no_letters_finds_nothing():
    assert found("\u0640" * 3, "en", "smith") == []
