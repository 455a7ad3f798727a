"""Field types. Indexes pickle these classes, so they never move."""

import sys
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, ClassVar

from whoosh.analysis import Analyzer, Filter
from whoosh.fields import FieldType
from whoosh.query import Or, Query, TermRange

from whoosh_phonetic import labels
from whoosh_phonetic._options import require_flag, require_whole
from whoosh_phonetic.analysis import with_codes, word_chain
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.name_column import NameColumn, Row
from whoosh_phonetic.phonetics.blurring import Blurring, choose_blurring
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, EncoderLike, get_encoder
from whoosh_phonetic.position_format import CompactPositions
from whoosh_phonetic.taxa.dictionary import NameDictionary, NameSource, as_dictionary
from whoosh_phonetic.tokenizers import NameTokenizer, RecordTokenizer, TextTokenizer

#: Every document with a name has this term, and its names as the posting's value. Whoosh's
#: BufferedWriter loses column values, and the name table is then rebuilt from here.
NAMES_TERM = labels.PREFIX.encode()

#: Term, frequency, weight and encoded positions.
Posting = tuple[bytes, int, float, bytes]

# Whoosh fills a column from the `_stored_<field>` override if there is one. The table needs what
# was indexed, so `index` leaves that here for the `to_column_value` call that follows it.
_just_indexed = threading.local()


class SoundField(FieldType):
    """What the field types share: words and codes as terms, and a name table beside them."""

    max_edits = 0
    #: Builds the query for one word from a stock parser. The search package provides it.
    word_query: ClassVar[Callable[["SoundField", str, str, float], Query | None]]

    def __init__(
        self,
        word_analyzer: Analyzer,
        encoder: EncoderLike,
        *,
        blur: bool = True,
        code_shift: bool = True,
        stored: bool = False,
        field_boost: float = 1.0,
    ) -> None:
        require_flag("code_shift", code_shift)
        self.stamp = FormatStamp()
        self.word_analyzer = word_analyzer
        self.encoder = get_encoder(encoder)
        self.blur = blur
        self.code_shift = code_shift
        analyzer = with_codes(word_analyzer, self.encoder, blur=blur, code_shift=code_shift)
        # Without lengths, Whoosh looks for their file on disk once for every posting it writes.
        super().__init__(CompactPositions(field_boost), analyzer, scorable=True, stored=stored)
        self.column_type = NameColumn(self.encoder, capitalize=True)

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    @property
    def blurring(self) -> Blurring:
        return choose_blurring(blurred=self.blur, code_shift=self.code_shift)

    def index(self, value: str | Sequence[str], **kwargs: Any) -> list[Posting]:
        """The tokens of `analyzer` as postings. Its last two filters are done from a cache."""
        places: dict[bytes, list[int]] = {}
        entries: dict[str | None, None] = {}
        length, blurring = 0, self.blurring
        for token in self.word_analyzer(_as_text(value), positions=True, mode="index"):
            length += 1
            entries[token.entry] = None
            places.setdefault(self.to_bytes(token.text), []).append(token.pos)
            if not token.verbatim:
                for term in _code_terms(self.encoder, blurring, token.text):
                    places.setdefault(term, []).append(token.pos)
        _just_indexed.names = names = tuple(filter(None, entries))

        boost, encode = self.format.field_boost, self.format.encode
        postings = [(term, 0, len(at) * boost, encode(at)) for term, at in places.items()]
        if names:
            postings.append((NAMES_TERM, 0, boost, "\n".join(names).encode()))
        if postings:
            # Whoosh only adds frequencies up, to get the length. Codes must not lengthen a field.
            term, _, weight, positions = postings[0]
            postings[0] = (term, length, weight, positions)
        return postings

    def to_bytes(self, value: str | bytes) -> bytes:
        if isinstance(value, str):
            return value.encode(errors="replace")
        # Whoosh drops a label from the terms to highlight unless looking it up finds something.
        return NAMES_TERM if value.startswith(NAMES_TERM) else value

    def to_column_value(self, value: object) -> Row:
        return Row(_just_indexed.names)

    def from_column_value(self, value: Iterable[str]) -> str:
        return "; ".join(value)

    def self_parsing(self) -> bool:
        # A self-parsing field would lose the operator of `Ory*` and `oryza~`. Whoosh passes no
        # argument here, so its caller's `tokenize` flag is the only way to tell them from a word.
        return bool(sys._getframe(1).f_locals.get("tokenize", True))

    def parse_query(self, fieldname: str, qstring: str, boost: float = 1.0) -> Query | None:
        return self.word_query(fieldname, qstring, boost)

    def parse_range(
        self,
        fieldname: str,
        start: str | None,
        end: str | None,
        *exclusive: bool,
        boost: float = 1.0,
    ) -> Query:
        start, end = (text and self.analyzer[0].as_pattern(text) for text in (start, end))
        # Codes begin with a capital, so they lie between the numbers and the words.
        below = TermRange(fieldname, start, min(end or ":", ":"), *exclusive, boost=boost)
        above = TermRange(fieldname, max(start or "[", "["), end, *exclusive, boost=boost)
        return Or(
            [each for each in (below, above) if (each.start or "") <= (each.end or each.start)]
        )

    def process_text(self, qstring: str, mode: str = "", **kwargs: Any) -> Iterator[str]:
        if kwargs.get("tokenize", True):
            yield from super().process_text(qstring, mode, **kwargs)
        else:  # A wildcard is compared with words, not codes.
            yield self.analyzer[0].as_pattern(qstring)


class SCIENTIFIC_NAME(SoundField):
    """A scientific name, several divided by ";" or "|", or a list of them.

    >>> from whoosh.fields import Schema
    >>> schema = Schema(species=SCIENTIFIC_NAME(stored=True))
    """

    def __init__(
        self,
        *,
        stored: bool = False,
        encoder: EncoderLike = DEFAULT_ENCODER,
        code_shift: bool = True,
        field_boost: float = 1.0,
    ) -> None:
        super().__init__(
            NameTokenizer(),
            encoder,
            code_shift=code_shift,
            stored=stored,
            field_boost=field_boost,
        )


class SCIENTIFIC_TEXT(SoundField):
    """Running text. The names in it are matched by sound, and its other words as they are written.

    >>> from whoosh.fields import Schema
    >>> schema = Schema(title=SCIENTIFIC_TEXT(stored=True))

    `names` is as for `find_names`. The schema keeps a compact copy of it.
    """

    def __init__(
        self,
        *,
        stored: bool = False,
        names: NameSource | None = None,
        encoder: EncoderLike = DEFAULT_ENCODER,
        code_shift: bool = True,
        field_boost: float = 1.0,
    ) -> None:
        super().__init__(
            TextTokenizer(None if names is None else as_dictionary(names)),
            encoder,
            code_shift=code_shift,
            stored=stored,
            field_boost=field_boost,
        )


class PHONETIC(SoundField):
    """Any words, each matched by its sound.

    >>> from whoosh.fields import Schema
    >>> schema = Schema(author=PHONETIC(stored=True), place=PHONETIC(encoder="soundex", blur=False))

    With `blur`, hits are graded by Dice. Without, a word must have the same code. `max_edits` also
    admits words spelled that closely. With `sortable`, sorting and facets use the value as given.
    `filters` and `break_thai` are as for `PhoneticAnalyzer`.
    """

    def __init__(
        self,
        *,
        stored: bool = False,
        encoder: EncoderLike = DEFAULT_ENCODER,
        blur: bool = True,
        code_shift: bool = True,
        max_edits: int = 0,
        filters: Sequence[Filter] = (),
        break_thai: bool = True,
        sortable: bool = False,
        field_boost: float = 1.0,
    ) -> None:
        require_whole("max_edits", max_edits, 0, 2)
        require_flag("sortable", sortable)
        words, encoder = word_chain(encoder, filters, break_thai)
        super().__init__(
            words, encoder, blur=blur, code_shift=code_shift, stored=stored, field_boost=field_boost
        )
        self.max_edits = max_edits
        self.sortable = sortable
        self.column_type = NameColumn(encoder, capitalize=False)

    def to_column_value(self, value: object) -> Row:
        row = super().to_column_value(value)
        return (
            Row(row, value if isinstance(value, str) else " ".join(row)) if self.sortable else row
        )

    def from_column_value(self, value: Iterable[str]) -> str:
        return getattr(value, "text", "") or " ".join(value)


class RecordField(SCIENTIFIC_TEXT):
    """The command line's field: the names that a record lists, and its text, searched as one."""

    def __init__(self, dictionary: NameDictionary | None) -> None:
        SoundField.__init__(self, RecordTokenizer(dictionary), DEFAULT_ENCODER)


def _as_text(value: str | Sequence[str]) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) and all(isinstance(item, str) for item in value):
        return "; ".join(value)
    raise ValueError(f"The field's value must be a string or a list of strings, not {value!r}")


@lru_cache(maxsize=1 << 15)
def _code_terms(encoder: Encoder, blurring: Blurring, word: str) -> tuple[bytes, ...]:
    return _blurred_terms(encoder.codes(word), blurring)


@lru_cache(maxsize=1 << 15)
def _blurred_terms(codes: tuple[str, ...], blurring: Blurring) -> tuple[bytes, ...]:
    blurred = dict.fromkeys(part for code in codes for part in blurring(code))
    return tuple(part.encode() for part in blurred)
