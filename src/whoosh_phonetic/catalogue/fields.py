"""The fields of a catalogue's index. Indexes pickle these classes, so they never move."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from whoosh.fields import FieldType

from whoosh_phonetic.fields import SCIENTIFIC_NAME, Posting
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.position_format import CompactPositions
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.words import plain_spellings
from whoosh_phonetic.tokenizers import TextTokenizer

_encode = CompactPositions().encode
_encode_one = lru_cache(1024)(lambda position: _encode([position]))


class RecordText(FieldType):
    """A part of a record, such as its title: each word in plain letters, and not stemmed."""

    def __init__(self) -> None:
        self.stamp = FormatStamp()
        super().__init__(CompactPositions(), TextTokenizer(), scorable=True)

    def words_and_names(self, value: str) -> tuple[dict[str, list[int]], tuple[()]]:
        places: dict[str, list[int]] = {}
        for position, word in enumerate(plain_spellings(value)):
            places.setdefault(word, []).append(position)
        return places, ()

    def index(self, value: str, **kwargs: Any) -> list[Posting]:
        places = self.words_and_names(value)[0]
        return [
            (word.encode(), len(at), float(len(at)), _encode(at) if at[1:] else _encode_one(at[0]))
            for word, at in places.items()
        ]


class RecordNames(SCIENTIFIC_NAME):
    """The names that a record lists or mentions. `dictionary` is what they were found with."""

    def __init__(self, dictionary: NameDictionary | None) -> None:
        super().__init__()
        self.dictionary = dictionary

    def words_and_names(
        self, value: str | Sequence[str] | Sequence[Name]
    ) -> tuple[dict[str, list[int]], tuple[str, ...]]:
        """Only the table is searched. The words are in the record's other fields."""
        return {}, tuple(map(str, value))
