"""Metaphone (Philips 1990)."""

import re
from dataclasses import dataclass

from whoosh_phonetic.phonetics.encoder import SizedEncoder
from whoosh_phonetic.phonetics.folding import capitals
from whoosh_phonetic.phonetics.substitution import RuleChain

_prepare = RuleChain([("^(?:[KGP](?=N)|A(?=E)|W(?=R))", ""), ("^X", "S"), ("^WH", "W")])

#: At each letter, the first rule that fits gives the sound.
_RULES = [
    ("^[AEIOU]", None), ("[AEIOU]", ""),
    ("(?<=M)B$", ""), ("B+", "B"),
    ("(?<=S)C(?=H)", "K"), ("C(?=IA|H)", "X"), ("(?<=S)C(?=[EIY])", ""), ("C(?=[EIY])", "S"),
    ("C", "K"),
    ("D+G(?=[EIY])", "J"), ("D+", "T"),
    ("G+(?=H[^AEIOU]|N$|NED$)", ""), ("G(?=[EIY])", "J"), ("G+", "K"),
    ("(?<=[AEIOU])H+(?![AEIOUH])", ""), ("(?<=[CGPST])H+", ""), ("H+", "H"),
    ("(?<=C)K+", ""), ("K+|Q+", "K"), ("P+(?=H)", "F"), ("P+", "P"),
    ("S+(?=H|IO|IA)", "X"), ("S+|Z+", "S"),
    ("T+(?=IA|IO)", "X"), ("T+(?=H)", "0"), ("T+(?=CH)", ""), ("T+", "T"),
    ("F+|V+", "F"), ("X+", "KS"),
    ("W+(?=[AEIOU])", "W"), ("Y+(?=[AEIOU])", "Y"), ("[WY]", ""),
    ("J+", "J"), ("L+", "L"), ("M+", "M"), ("N+", "N"), ("R+", "R"),
]  # fmt: skip
_ANY_RULE = re.compile("|".join(f"({pattern})" for pattern, _ in _RULES))


@dataclass(frozen=True, kw_only=True)
class Metaphone(SizedEncoder):
    """
    >>> Metaphone().encode("Knight"), Metaphone(length=6).encode("Thompson")
    ('NT', '0MPSN')
    """

    length: int = 4

    def encode(self, word: str) -> str:
        return _ANY_RULE.sub(_sound, _prepare(capitals(word)))[: self.length]


def _sound(match: re.Match[str]) -> str:
    _, sound = _RULES[(match.lastindex or 0) - 1]
    return match[0] if sound is None else sound
