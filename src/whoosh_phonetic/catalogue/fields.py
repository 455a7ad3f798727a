"""The fields of a catalogue's index. Indexes pickle these classes, so they never move."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from whoosh.fields import FieldType
from whoosh.formats import Existence

from whoosh_phonetic.fields import SCIENTIFIC_NAME, Posting
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.position_format import CompactPositions
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.tokenizers import TextTokenizer

_encode = CompactPositions().encode
_encode_one = lru_cache(1024)(lambda position: _encode([position]))


class Analysed(NamedTuple):
    #: Each term with its positions.
    places: Mapping[str, Sequence[int]]
    #: In words, which stacked terms do not add to.
    length: int = 0


class RecordText(FieldType):
    """A part of a record, such as its title, as `planning/tokens.py` has analysed it."""

    def __init__(self) -> None:
        self.stamp = FormatStamp()
        super().__init__(CompactPositions(), TextTokenizer(), scorable=True)

    def index(self, value: Analysed, **kwargs: Any) -> list[Posting]:
        postings = [
            (word.encode(), 0, float(len(at)), _encode(at) if at[1:] else _encode_one(at[0]))
            for word, at in value.places.items()
        ]
        # Whoosh takes the sum of the frequencies for the field's length.
        postings[0] = postings[0][0], value.length, *postings[0][2:]
        return postings


class RecordKeys(FieldType):
    """Terms that a record has or has not."""

    def __init__(self) -> None:
        super().__init__(Existence(), None)

    def index(self, value: Analysed, **kwargs: Any) -> list[Posting]:
        return [(key.encode(errors="replace"), 1, 1.0, b"") for key in value.places]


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
