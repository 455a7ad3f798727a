"""Fuzzy Soundex for scientific names (Nurdiati, Adisantoso, Herdiyeni and Saputra)."""

from dataclasses import dataclass

from whoosh_phonetic._options import require_choice, require_flag
from whoosh_phonetic.phonetics.digits import TABLES, soundex_code
from whoosh_phonetic.phonetics.encoder import SizedEncoder
from whoosh_phonetic.phonetics.folding import capitals
from whoosh_phonetic.phonetics.substitution import Substitution

_substitute = Substitution({
    "SCH": "SSS", "TIO": "SIO",
    "CA": "KA", "CO": "KO", "CU": "KU", "CL": "KL", "CR": "KR",
    "CC": "KK", "CK": "KK", "CH": "KK",
    "CE": "SE", "CI": "SI", "CY": "SY",
    "CS": "SS", "CZ": "SS", "TS": "SS", "TZ": "SS",
    "DG": "GG", "GH": "HH", "GN": "NN", "KN": "NN", "NG": "NN",
    "HR": "RR", "WR": "RR", "HW": "WW", "PF": "FF", "PH": "FF",
    # For Indonesian ears.
    "NJ": "NY", "ZA": "JA", "ZE": "JE", "ZI": "JI", "ZO": "JO", "ZU": "JU",
})  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class FuzzySoundex(SizedEncoder):
    """
    >>> FuzzySoundex().encode("Coleus"), FuzzySoundex(substitution=False).encode("Coleus")
    ('K4200', 'C4200')

    `table` is "fuzzy", "soundex" or "primasari". `substitution` respells n-grams by their sound
    before the digits are looked up.
    """

    table: str = "fuzzy"
    substitution: bool = True
    length: int = 5

    def __post_init__(self) -> None:
        require_choice("table", self.table, TABLES)
        require_flag("substitution", self.substitution)
        super().__post_init__()

    def encode(self, word: str) -> str:
        letters = capitals(word)
        if self.substitution:
            letters = _substitute(letters)
        return soundex_code(letters, TABLES[self.table], self.length)
