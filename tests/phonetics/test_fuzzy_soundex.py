import pytest

from whoosh_phonetic import FuzzySoundex


@pytest.mark.parametrize(
    ("word", "code"),
    [
        ("Koleus", "K4200"),
        ("Coleus", "K4200"),
        ("Kromotoli", "K6534"),
        ("penata", "P5300"),
        ("pennata", "P5300"),
        ("Asproha", "A2160"),
        ("brimbi", "B6510"),
        ("Averrhoa", "A1600"),
        ("bilimbi", "B4510"),
        ("Quamoclit", "Q5743"),
    ],
)
def test_codes_of_the_paper(word, code):
    assert FuzzySoundex().encode(word) == code


@pytest.mark.parametrize(("word", "code"), [("Coleus", "C4200"), ("Quamoclit", "Q5243")])
def test_without_substitution(word, code):
    assert FuzzySoundex(substitution=False).encode(word) == code


@pytest.mark.parametrize(
    ("a", "b"), [("benjamina", "benyamina"), ("Canna", "Kanna"), ("Phyllanthus", "Filantus")]
)
def test_words_that_sound_alike_share_a_code(a, b):
    assert FuzzySoundex().encode(a) == FuzzySoundex().encode(b)


def test_longest_ngram_wins_and_output_is_not_read_again():
    assert FuzzySoundex().encode("aschna") == "A2500"  # SCH, not S then CH
    assert FuzzySoundex().encode("cna") == "C5000"
    assert FuzzySoundex().encode("ackna") == "A7500"  # CK gives KK, whose K does not join the N


def test_z_before_a_vowel_is_j():
    assert [FuzzySoundex().encode(word) for word in ("zea", "azla")] == ["J0000", "A2400"]


def test_first_letter_starts_a_run_and_vowels_end_one():
    assert [FuzzySoundex().encode(word) for word in ("bp", "bap")] == ["B0000", "B1000"]


@pytest.mark.parametrize(
    ("table", "code"), [("fuzzy", "A1273"), ("soundex", "A1223"), ("primasari", "A6266")]
)
def test_digit_tables(table, code):
    assert FuzzySoundex(table=table).encode("abasakat") == code


def test_length():
    assert FuzzySoundex(length=3).encode("Kromotoli") == "K65"
    assert FuzzySoundex(length=7).encode("Kromotoli") == "K653400"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"table": "nope"}, "'fuzzy', 'soundex', 'primasari'"),
        ({"length": 0}, "from 2 to 32"),
        ({"length": "5"}, "from 2 to 32"),
        ({"substitution": "no"}, "True or False"),
    ],
)
def test_a_wrong_option_names_the_allowed_values(options, message):
    with pytest.raises(ValueError, match=message):
        FuzzySoundex(**options)
