"""Phonex (Lait and Randell)."""

from dataclasses import dataclass

from whoosh_phonetic.phonetics.digits import TABLES, collapse_runs, pad
from whoosh_phonetic.phonetics.encoder import SizedEncoder
from whoosh_phonetic.phonetics.folding import capitals
from whoosh_phonetic.phonetics.substitution import RuleChain

_prepare = RuleChain([("(?<=.)S+$", ""), ("^KN", "N"), ("^PH", "F"), ("^WR", "R"), ("^H(?=.)", "")])
_FIRST_LETTERS = str.maketrans("EIOUYPVKQJZ", "AAAAABFCCGS")
_drop_silent = RuleChain([("(?<=.)(?:[DT](?=C)|[LR](?=[^AEIOUY])|(?<=[MN])[DG])", "")])


@dataclass(frozen=True, kw_only=True)
class Phonex(SizedEncoder):
    """
    >>> Phonex().encode("Ewell"), Phonex().encode("Yule")
    ('A400', 'A400')
    """

    length: int = 4

    def encode(self, word: str) -> str:
        letters = _drop_silent(_prepare(capitals(word)))
        if not letters:
            return ""
        digits = letters[1:].translate(TABLES["soundex"]).replace("0", "")
        return pad(letters[0].translate(_FIRST_LETTERS) + collapse_runs(digits), self.length)
