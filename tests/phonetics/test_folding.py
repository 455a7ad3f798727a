import pytest

from whoosh_phonetic.phonetics.folding import capitals, fold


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
