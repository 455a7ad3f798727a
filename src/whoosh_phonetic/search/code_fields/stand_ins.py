"""Codes in place of the words that an index does not keep, so that one ranking serves both."""

from collections.abc import Iterable
from dataclasses import dataclass
from string import ascii_lowercase

from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.taxa.names import Name

#: Names are compared in lower case and divided at spaces. This private plane has neither.
_PLANE = 0xF0000


def stand_in(codes: Iterable[str]) -> str:
    return "/".join("".join(chr(_PLANE + ord(c) % 0x10000) for c in code) for code in sorted(codes))


def readable(text: str) -> str:
    """
    >>> readable(stand_in(["K4200"]))
    'K4200'
    """
    return "".join(chr(ord(c) - _PLANE) if ord(c) >= _PLANE else c for c in text)


@dataclass(frozen=True)
class StandIns(Encoder):
    """Gives a stand-in's codes back, and a word's as `encoder` does."""

    encoder: Encoder

    def encode(self, word: str) -> str:
        return next(iter(self.codes(word)), "")

    def codes(self, word: str) -> tuple[str, ...]:
        plain = readable(word)
        if plain == word or word.endswith("."):
            return self.encoder.codes(plain)
        return tuple(map(readable, word.split("/")))

    def names_for(self, name: Name) -> list[Name]:
        """Several if the genus is abbreviated: the code of a C may begin with C, K or S."""
        words = [stand_in(self.encoder.codes(word)) for word in name.words]
        if not name.is_abbreviated:
            return [Name(*words)] if words[0] else []
        starts = {self.encoder.encode(f"{name.genus[:-1]}{c}a")[:1] for c in ascii_lowercase}
        return [Name(f"{stand_in([start])}.", *words[1:]) for start in sorted(starts)]
