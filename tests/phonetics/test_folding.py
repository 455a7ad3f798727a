import random
import subprocess
import sys
import unicodedata
from pathlib import Path

import pytest

from whoosh_phonetic.phonetics.folding import MAX_WORD_LENGTH, _spell_in_steps, capitals, fold
from whoosh_phonetic.phonetics.thai_breaks import _word_breaker, thai_breaks

ROWS = Path(__file__).with_name("folded_letters.tsv").read_text(encoding="utf-8").splitlines()[1:]
STORED = {chr(int(code, 16)): plain for code, *plain in (row.split("\t") for row in ROWS)}


@pytest.mark.parametrize(
    ("word", "plain"),
    [
        ("Isoëtes", "Isoetes"),
        ("Isoe\u0308tes", "Isoetes"),
        ("cæsius", "caesius"),
        ("ﬁcus", "ficus"),
        ("domeſtica", "domestica"),
        ("Ｃｏｌｅｕｓ", "Coleus"),
        ("Cole\u00adus\u200b", "Coleus"),
        ("Coleus™", "Coleus"),
        ("Łódź", "Lodz"),
        ("Čapek", "Capek"),
        ("Колеус", "Koleus"),
        ("Щербаков", "Shcherbakov"),
        ("Φύλλανθος", "Phyllanthos"),
        ("🌿", ""),
    ],
)
def test_fold(word, plain):
    assert fold(word) == plain


def test_capitals_keeps_only_letters():
    assert capitals("o'Brien-2") == "OBRIEN"


def test_every_latin_greek_and_cyrillic_letter_is_spelled_as_stored():
    # An older Python does not know the newest letters, and drops them.
    known = {c: plain for c, plain in STORED.items() if unicodedata.category(c) != "Cn"}
    assert len(known) > 2000
    assert {c: [fold(c), fold(f"α{c}"), fold(f"{c}κ")] for c in known} == known


@pytest.mark.parametrize(
    ("word", "plain"),
    [
        ("Өмірзақ", "Omirzakˌ"),
        ("άγγελος", "angelos"),
        ("ΣΦΙΓΞ", "SPHINX"),
        ("συνγραφή", "syn'graphe"),
        ("Θεός", "Theos"),
        ("ΘΕΟΣ", "THEOS"),
        ("Ψυχή", "Psyche"),
        ("ουρανός", "ouranos"),
        ("αϋπνία", "aupnia"),
        ("ηυ", "ey"),
        ("πσ", "p's"),
        ("Ἑλλάς", "Hellas"),
        ("Αἷμα", "Haima"),
        ("οὗτος", "houtos"),
        ("ΟἹ", "HOI"),
        ("Ῥόδος", "Rhodos"),
        ("ῬΟΔΟΣ", "RHODOS"),
        ("ᾠδή", "oide"),
        ("ᾍδης", "Haides"),
        ("τί;", "ti?"),
        ("ισ\u05b0", "is\u05b0\u0331"),
        ("ις\u05b0", "is\u05b0"),
        ("иь\u0306", "j"),
    ],
)
def test_letters_in_context_are_spelled_as_released(word, plain):
    assert fold(word) == plain


def test_spelling_letter_by_letter_agrees_with_the_rules():
    rng = random.Random(0)
    pools = [list(STORED), "αευΑΥγνκπσςΘρ", "\u0301\u0308\u0314\u0345\u05b0", "paP1;'иьé™กิ\0"]
    for _ in range(5000):
        word = "ø" + "".join(rng.choice(rng.choice(pools)) for _ in range(rng.randint(1, 5)))
        assert fold(word) == _spell_in_steps(word)


def test_a_word_that_grows_is_cut_again():
    assert fold("щ" * 1000) == ("shch" * 100)[:MAX_WORD_LENGTH]


def test_folding_needs_no_icu():
    word = "Ἑλλάς-Łódź-Орёл"
    program = (
        "import sys; sys.modules.update(icu=None, icu4py=None);"
        f"from whoosh_phonetic.phonetics.folding import fold; print(fold({word!a}))"
    )
    assert subprocess.check_output([sys.executable, "-c", program]).strip() == b"Hellas-Lodz-Orel"


@pytest.fixture
def uninstall(monkeypatch):
    _word_breaker.cache_clear()
    yield lambda module: monkeypatch.setitem(sys.modules, module, None)
    _word_breaker.cache_clear()


@pytest.mark.parametrize(("present", "absent"), [("icu4py", "icu"), ("icu", "icu4py.breakers")])
def test_either_icu_binding_divides_thai(uninstall, present, absent):
    pytest.importorskip(present)
    uninstall(absent)
    assert thai_breaks("ภาษาไทยง่าย") == [4, 7, 11]


def test_pyicu_divides_thai_where_both_bindings_are_installed(uninstall, monkeypatch):
    pytest.importorskip("icu")
    monkeypatch.setattr(pytest.importorskip("icu4py.breakers"), "WordBreaker", None)
    assert thai_breaks("ภาษาไทยง่าย") == [4, 7, 11]


def test_thai_without_icu_names_the_install_line(uninstall):
    uninstall("icu")
    uninstall("icu4py.breakers")
    with pytest.raises(ImportError, match=r"Thai into words needs PyICU.*pip install pyicu-wheels"):
        thai_breaks("ภาษาไทย")
