import pytest

from whoosh_phonetic import dice


@pytest.mark.parametrize(
    ("a", "b", "coefficient"),
    [
        ("Kromotoli penata", "Quamoclit pennata", 0.5),
        ("Asproha brimbi", "Averrhoa bilimbi", 0.2),
        ("Oryza sativa L.", "ORYZA SATIVA", 1),
        ("Oryza sativa", "Sativa oryza", 0),
        ("Oryza sativa", "Oryza", 0.5),
        ("sativa", "Oryza sativa", 1),
        ("Asproha", "Averrhoa bilimbi", 0.2),
        ("O. sativa", "Oryza sativa", 1),
        ("O. sativa", "Medicago sativa", 0.5),
        ("Aa nanonanon", "Aa nanonanon", 1),
        ("", "Oryza sativa", 0),
    ],
)
def test_dice(a, b, coefficient):
    assert dice(a, b) == coefficient


def test_code_shift_is_what_joins_asproha_to_averrhoa():
    assert dice("Asproha brimbi", "Averrhoa bilimbi", code_shift=False) == 0
