import pickle

import pytest
from helpers import AWKWARD_STRINGS, field_index, short_id, stock_search, tokens
from whoosh.analysis import RegexTokenizer
from whoosh.fields import TEXT

from whoosh_phonetic import BlurFilter, FoldFilter, PhoneticFilter, ScientificNameAnalyzer

CHAIN = RegexTokenizer() | FoldFilter() | PhoneticFilter() | BlurFilter()


def test_blurred_codes_share_their_words_position_and_offsets():
    assert tokens(ScientificNameAnalyzer(), "<i>Kromótoli</i> (Aus) penata L.") == [
        *((code, 0, "Kromótoli") for code in ("K6534", "K653", "K65", "K6", "K534")),
        *((code, 1, "penata") for code in ("P5300", "P530", "P53", "P5", "P300")),
    ]


def test_a_query_gets_one_code_a_word_and_names_stand_apart():
    assert tokens(ScientificNameAnalyzer(), "Canna indica; Zea", "query") == [
        ("K5000", 0, "Canna"),
        ("I5370", 1, "indica"),
        ("J0000", 3, "Zea"),
    ]


def test_a_word_without_a_code_passes_through_unblurred():
    assert [text for text, _, _ in tokens(CHAIN, "17580 Aa")] == [
        "17580", "A0000", "A000", "A00", "A0",
    ]  # fmt: skip


def test_keep_words():
    analyzer = RegexTokenizer() | PhoneticFilter(keep_words=True) | BlurFilter(code_shift=False)
    assert [t.text for t in analyzer("Coleus")] == ["Coleus", "K4200", "K420", "K42", "K4"]


@pytest.mark.parametrize("analyzer", [CHAIN, ScientificNameAnalyzer()])
@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_string_gives_tokens_within_the_text(analyzer, text):
    assert all(term and written for term, _, written in tokens(analyzer, text))


def test_survives_pickling():
    assert pickle.loads(pickle.dumps(ScientificNameAnalyzer())) == ScientificNameAnalyzer()


def test_in_a_stock_text_field():
    field = TEXT(analyzer=ScientificNameAnalyzer(), stored=True)
    ix = field_index(field, "Canna indica", "Indica canna", "Zea mays")
    assert set(stock_search(ix, "kanna indika")) == {"Canna indica", "Indica canna"}
    assert set(stock_search(ix, '"kanna indika"')) == {"Canna indica"}
    assert set(stock_search(ix, "maiz")) == {"Zea mays"}


def test_wrong_options():
    with pytest.raises(ValueError, match="fuzzy-soundex"):
        PhoneticFilter("nope")
    with pytest.raises(ValueError, match="True or False"):
        ScientificNameAnalyzer(code_shift="yes")
