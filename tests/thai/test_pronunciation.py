import sys
import threading

import pytest
from helpers import AWKWARD_STRINGS, field_index, search, short_id

from whoosh_phonetic import PHONETIC, get_encoder
from whoosh_phonetic.phonetics.thai_script import normalize_thai
from whoosh_phonetic.thai import pronounce, pronunciation


@pytest.mark.parametrize(
    ("rule", "word", "phonemes"),
    [
        ("unwritten vowels", "ขนม", "kʰ a . n o m"),
        ("cluster", "ปลา", "p l aː"),
        ("leading vowel", "เรียน", "r ia n"),
        ("leading vowel that skips a syllable", "เสมอ", "s a . m ɤː"),
        ("silent ห", "หมา", "m aː"),
        ("silenced letters", "จันทร์", "tɕ a n"),
        ("ทร as s", "ทราย", "s aː j"),
        ("รร", "กรรม", "k a m"),
        ("short ɔ", "เกาะ", "k ɔ"),
        ("linking syllable", "ผลไม้", "pʰ o n . l a . m a j"),
    ],
)
def test_pronounce(rule, word, phonemes):
    assert str(pronounce(word)) == phonemes, rule


def test_syllables_and_phonemes():
    spoken = pronounce("ผลไม้")
    assert [syllable.linking for syllable in spoken.syllables] == [False, True, False]
    assert spoken.phonemes[:4] == ("pʰ", "o", "n", "l")


@pytest.mark.parametrize("text", [*AWKWARD_STRINGS, "่", "เเเเ", "ะำ์", "ก" * 100_000], ids=short_id)
def test_any_string(text):
    assert all(syllable.onset and syllable.vowel for syllable in pronounce(text))


@pytest.mark.parametrize(
    ("typed", "normal"),
    [
        ("ท\u0e48\u0e35", "ที่"),
        ("ที\u0e48\u0e48", "ที่"),
        ("เเมว", "แมว"),
        ("น\u0e4d\u0e49า", "น้ำ"),
        ("น\u0e49\u0e4dา", "น้ำ"),
        ("นำ\u0e49", "น้ำ"),
        ("แม\u200bว", "แมว"),
    ],
)
def test_text_that_looks_the_same_is_the_same(typed, normal):
    assert normalize_thai(typed) == normal
    assert search(field_index(PHONETIC(stored=True, encoder="thai"), normal), typed) == {normal: 1}


def test_running_text_is_broken_into_words():
    title = "ประวัติศาสตร์ของจังหวัดเชียงใหม่"
    ix = field_index(PHONETIC(stored=True, encoder="thai"), title, "อาหารทะเล")
    assert list(search(ix, "จังหวัต")) == list(search(ix, "เชียงไหม่")) == [title]


@pytest.mark.parametrize("break_thai", [True, False])
def test_a_proper_name_is_found_whole(break_thai):
    ix = field_index(
        PHONETIC(stored=True, encoder="thai", break_thai=break_thai), "หนองปลาดุก", "เชียงราย"
    )
    assert list(search(ix, "หนองปาดุค")) == ["หนองปลาดุก"]
    assert bool(search(ix, "หนอง")) == break_thai


def test_one_field_for_three_scripts():
    ix = field_index(PHONETIC(stored=True, encoder="by-script"), "Corbin", "θάλασσα", "ทะเล")
    assert [list(search(ix, text)) for text in ("Korbin", "ΘΑΛΑΣΑ", "ธะเร")] == [
        ["Corbin"],
        ["θάλασσα"],
        ["ทะเล"],
    ]


def test_a_missing_extra_gives_the_install_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "pycrfsuite", None)
    monkeypatch.setattr(pronunciation, "_per_thread", threading.local())
    with pytest.raises(ImportError, match=r"pip install 'whoosh-phonetic\[thai\]'"):
        get_encoder("thai")
