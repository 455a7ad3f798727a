"""Sound-alike search for Whoosh."""

from whoosh_phonetic.analysis import BlurFilter, FoldFilter, PhoneticFilter, ScientificNameAnalyzer
from whoosh_phonetic.bulk_writer import BulkWriter
from whoosh_phonetic.fields import SCIENTIFIC_NAME, SCIENTIFIC_TEXT
from whoosh_phonetic.index_format import IndexFormatError
from whoosh_phonetic.phonetics.blurring import blur
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex
from whoosh_phonetic.phonetics.registry import get_encoder
from whoosh_phonetic.search.plugin import DicePlugin
from whoosh_phonetic.search.query import DiceQuery
from whoosh_phonetic.taxa.comparison import dice
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.parsing import parse_name

__all__ = [
    "SCIENTIFIC_NAME",
    "SCIENTIFIC_TEXT",
    "BlurFilter",
    "BulkWriter",
    "DicePlugin",
    "DiceQuery",
    "Encoder",
    "FoldFilter",
    "FuzzySoundex",
    "IndexFormatError",
    "NameDictionary",
    "PhoneticFilter",
    "ScientificNameAnalyzer",
    "blur",
    "dice",
    "find_names",
    "get_encoder",
    "parse_name",
]
