"""Encoders by name."""

from whoosh_phonetic._options import require_choice
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex

DEFAULT_ENCODER = "fuzzy-soundex"
ENCODERS: dict[str, Encoder] = {
    "fuzzy-soundex": FuzzySoundex(),
}


def get_encoder(name: str | Encoder) -> Encoder:
    """The encoder with this name. An encoder is returned as it is.

    >>> get_encoder("fuzzy-soundex").encode("pennata")
    'P5300'
    """
    if isinstance(name, Encoder):
        return name
    require_choice("encoder", name, ENCODERS)
    return ENCODERS[name]
