"""Thai pronunciation and query correction. It needs the `thai` extra."""

from whoosh_phonetic.thai.corrector import ThaiCorrector
from whoosh_phonetic.thai.encoder import ThaiEncoder
from whoosh_phonetic.thai.pronunciation import Pronunciation, pronounce
from whoosh_phonetic.thai.syllables import Syllable

__all__ = ["Pronunciation", "Syllable", "ThaiCorrector", "ThaiEncoder", "pronounce"]
