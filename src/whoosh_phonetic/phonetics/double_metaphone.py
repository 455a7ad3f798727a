"""Double Metaphone (Philips 2000), in Whoosh's implementation."""

from dataclasses import dataclass

from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.folding import capitals


@dataclass(frozen=True)
class DoubleMetaphone(Encoder):
    """
    >>> DoubleMetaphone().codes("Smith")
    ('SM0', 'XMT')
    """

    def encode(self, word: str) -> str:
        return next(iter(self.codes(word)), "")

    def codes(self, word: str) -> tuple[str, ...]:
        # Imported here so that the rest of this package can be used without Whoosh.
        from whoosh.lang.dmetaphone import double_metaphone

        codes = double_metaphone(capitals(word))
        return tuple(dict.fromkeys(code.strip() for code in codes if code and code.strip()))
