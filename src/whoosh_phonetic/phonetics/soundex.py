"""Soundex (Russell and Odell, as the US National Archives has it), and Primasari's."""

import re
from dataclasses import dataclass

from whoosh_phonetic.phonetics.digits import TABLES, soundex_code
from whoosh_phonetic.phonetics.encoder import SizedEncoder
from whoosh_phonetic.phonetics.folding import capitals, fold

_PARTICLE = re.compile(r"(?i:van|de|di|la|le)(?:[\s-]+|(?<=[a-z])(?=[A-Z][a-z]))")
_DROP_H_AND_W = str.maketrans("", "", "HW")


@dataclass(frozen=True, kw_only=True)
class Soundex(SizedEncoder):
    """
    >>> Soundex().encode("Ashcroft"), Soundex().codes("Van Deusen")
    ('A261', ('V532', 'D250'))
    """

    length: int = 4

    def encode(self, word: str) -> str:
        letters = capitals(word)
        # Without them, the equal digits on either side of an H or a W run together.
        letters = letters[:1] + letters[1:].translate(_DROP_H_AND_W)
        return soundex_code(letters, TABLES["soundex"], self.length)

    def codes(self, word: str) -> tuple[str, ...]:
        """A surname with a particle is coded with it and without it."""
        plain = fold(word).strip()
        particle = _PARTICLE.match(plain)
        spellings = [word, plain[particle.end() :]] if particle else [word]
        return tuple(dict.fromkeys(filter(None, map(self.encode, spellings))))


@dataclass(frozen=True, kw_only=True)
class PrimasariSoundex(SizedEncoder):
    """
    >>> PrimasariSoundex().encode("belimbing")
    'B3565'
    """

    length: int = 5

    def encode(self, word: str) -> str:
        return soundex_code(capitals(word), TABLES["primasari"], self.length)
