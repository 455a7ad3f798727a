"""The `thai` encoder. Indexes pickle it, so it never moves."""

from dataclasses import dataclass

from whoosh_phonetic.phonetics.encoder import MAX_CODE_LENGTH, Encoder
from whoosh_phonetic.thai.pronunciation import pronounce, tagger
from whoosh_phonetic.thai.sounds import sound_key

# What everyday speech does not tell apart: vowel length, r and l, and a cluster's second sound.
_ROUGHLY = str.maketrans("r", "l", ":RL")


@dataclass(frozen=True)
class ThaiEncoder(Encoder):
    """A word's phonemes, one character each.

    >>> ThaiEncoder().encode("บางปะอินทร์"), ThaiEncoder().encode("บางปะอิน")
    ('baNpaqin', 'baNpaqin')
    """

    def __post_init__(self) -> None:
        tagger()  # A missing extra should fail here, and not while indexing.

    def encode(self, word: str) -> str:
        return sound_key(pronounce(word)).translate(_ROUGHLY)[:MAX_CODE_LENGTH]
