"""Fuzzy Soundex as Holmes and McCabe (2002) defined it."""

from dataclasses import dataclass

from whoosh_phonetic.phonetics.digits import digit_table, soundex_code
from whoosh_phonetic.phonetics.encoder import SizedEncoder
from whoosh_phonetic.phonetics.folding import capitals
from whoosh_phonetic.phonetics.substitution import RuleChain

_TABLE = digit_table(
    {"1": "BFPV", "9": "CSZ", "3": "DT", "4": "L", "5": "MN", "6": "R", "7": "GJKQX"}
)
_respell = RuleChain([
    ("^(?:CS|CZ|TS|TZ)", "SS"), ("^(?:GN|KN|NG)", "NN"), ("^[HW]R", "RR"), ("^HW", "WW"),
    ("CH$", "KK"), ("NT$", "TT"), ("RD?T$", "RR"),
    ("CA", "KA"), ("CC", "KK"), ("CK", "KK"), ("CE", "SE"), ("CH?L", "KL"), ("CH?R", "KR"),
    ("CI", "SI"), ("CO", "KO"), ("CU", "KU"), ("CY", "SY"), ("DG", "GG"), ("GH", "HH"),
    ("MA?C", "MK"), ("NST", "NSS"), ("P[FH]", "FF"), ("SCH", "SSS"), ("TI[OA]", "SIO"),
    ("TCH", "CHH"),
    ("(?<=.)[HWY]", ""),
])  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class HolmesFuzzySoundex(SizedEncoder):
    """
    >>> HolmesFuzzySoundex().encode("Christen")
    'K6935'
    """

    length: int = 5

    def encode(self, word: str) -> str:
        return soundex_code(_respell(capitals(word)), _TABLE, self.length)
