"""Field types. Indexes pickle these classes, so they never move."""

import re
import threading
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any

from whoosh.analysis import Analyzer, Filter, Token
from whoosh.fields import FieldType, FieldWrapper, Schema
from whoosh.formats import Format
from whoosh.query import Query

from whoosh_phonetic._support.options import require_flag, require_whole
from whoosh_phonetic.analysis import BlurFilter, PhoneticFilter, word_chain
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.name_column import NameColumn, Row
from whoosh_phonetic.phonetics.blurring import Blurring, choose_blurring
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.persons import PERSON_GAP, PersonCounter
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, EncoderLike, get_encoder
from whoosh_phonetic.position_format import CompactPositions
from whoosh_phonetic.storage import call_stack
from whoosh_phonetic.storage.terms import is_word_term
from whoosh_phonetic.taxa import labels
from whoosh_phonetic.taxa.dictionary import NameDictionary, NameSource, as_dictionary
from whoosh_phonetic.tokenizers import NameTokenizer, RecordTokenizer, TextTokenizer

#: Its posting holds a document's names, for when the column does not. In format 1 every document
#: with a name has it. Now only one that was added with `_stored_<field>=None` does.
NAMES_TERM = labels.PREFIX.encode()

#: Term, frequency, weight and encoded positions.
Posting = tuple[bytes, int, float, bytes]

#: The options of TEXT that mean nothing here unless they have these values.
_TEXT_DEFAULTS = {
    "analyzer": None, "lang": None, "phrase": True, "chars": False, "multitoken_query": "default",
    "spelling_prefix": "spell_",
}  # fmt: skip
#: Makes a term too unlike any word for a wildcard, a fuzzy term or a corrector to pick it.
_OUT_OF_REACH = "\0" * 16
#: No word is indexed with a capital, and few in other scripts have a digit.
_MAY_BE_A_CODE = re.compile(r"[A-Z]|[^\0-\x7f].*[\d$*]")

# Whoosh fills a column from the `_stored_<field>` override if there is one, and gives the column no
# sight of what was indexed. So `index` leaves that here for the `to_column_value` that follows.
_just_indexed = threading.local()


class SoundField(FieldType):
    """What the field types share: words as terms, and beside them a table of names and codes.

    With `code_terms`, each word's blurred codes are terms too, for `Term(field, "P5300")`.
    """

    max_edits = 0
    code_terms = False
    vector: Format | None

    def __init__(
        self,
        word_analyzer: Analyzer,
        encoder: EncoderLike,
        *,
        blur: bool = True,
        code_shift: bool = True,
        code_terms: bool = False,
        stored: bool = False,
        field_boost: float = 1.0,
        vector: Format | bool | None = None,
        spelling: bool = False,
        sortable: bool = False,
        **text_options: Any,
    ) -> None:
        """`spelling` and `sortable` need no work: the terms are words, and there is a column."""
        self._refuse(text_options)
        require_flag("blur", blur)
        require_flag("code_shift", code_shift)
        require_flag("code_terms", code_terms)
        self.stamp = FormatStamp()
        self.word_analyzer = word_analyzer
        self.encoder = get_encoder(encoder)
        self.blur = blur
        self.code_shift = code_shift
        super().__init__(
            CompactPositions(field_boost),
            word_analyzer,
            scorable=True,
            stored=stored,
            vector=vector,
        )
        self.column_type = NameColumn(self.encoder, capitalize=True)
        if code_terms:
            self.code_terms = True
            coded = word_analyzer | PhoneticFilter(self.encoder, keep_words=True)
            self.analyzer = coded | BlurFilter(code_shift=code_shift) if blur else coded
            self.vector = self.vector and WordVector(self.vector, word_analyzer)

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Format 1 had no such option, and always indexed codes.
        implied = {"code_terms": True} if state["stamp"].version == 1 else {}
        self.__dict__ = state | implied | {"stamp": FormatStamp()}

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and vars(self) == vars(other)

    @property
    def blurring(self) -> Blurring:
        return choose_blurring(blurred=self.blur, code_shift=self.code_shift)

    def index(self, value: str | Sequence[str], **kwargs: Any) -> list[Posting]:
        places, names = self.words_and_names(value)
        _just_indexed.last = self, names
        boost, encode = self.format.field_boost, self.format.encode
        postings = [
            (word.encode(errors="replace"), len(at), len(at) * boost, encode(at))
            for word, at in places.items()
        ]
        if self.code_terms and not call_stack.is_finding_key_terms():
            # Whoosh adds up frequencies only to get the length, which codes must not change.
            postings += [
                (code.encode(errors="replace"), 0, len(at) * boost, encode(at))
                for code, at in self._code_positions(value).items()
                if code not in places
            ]
        if names and call_stack.is_column_passed_over():
            postings.append((NAMES_TERM, 0, boost, "\n".join(names).encode()))
        return postings

    def words_and_names(
        self, value: str | Sequence[str]
    ) -> tuple[dict[str, list[int]], tuple[str, ...]]:
        """The positions of each word, and the entries for the name table."""
        text = _as_text(value)
        if isinstance(self.word_analyzer, (NameTokenizer, TextTokenizer)):
            return self.word_analyzer.words_and_names(text)
        places: dict[str, list[int]] = {}
        entries: dict[str | None, None] = {}
        for token in self._tokens(text):
            entries[token.entry] = None
            places.setdefault(token.text, []).append(token.pos)
        return places, tuple(filter(None, entries))

    def to_bytes(self, value: str | bytes) -> bytes:
        text = value if isinstance(value, str) else value.decode(errors="replace")
        if not self.code_terms and _MAY_BE_A_CODE.match(text) and not text[1:].islower():
            _stock_parser().warn_if_code(self, text)
        if isinstance(value, str):
            return value.encode(errors="replace")
        # Whoosh drops a label from the terms to highlight unless looking it up finds something.
        return labels.first_word(value) or value if value.startswith(NAMES_TERM) else value

    def from_bytes(self, bs: bytes) -> str:
        return bs.decode() if is_word_term(bs) else bs.decode() + _OUT_OF_REACH

    def to_column_value(self, value: Any) -> Row:
        field, names = vars(_just_indexed).pop("last", (None, ()))
        # A FieldWrapper indexes with the analyzer, and never calls `index`.
        return Row(names if field is self else self.words_and_names(value)[1])

    def from_column_value(self, value: Iterable[str]) -> str:
        return "; ".join(value)

    def as_pattern(self, text: str) -> str:
        """Spell a wildcard, or the end of a range, as this field spells words."""
        tokenizer = getattr(self.word_analyzer, "items", [self.word_analyzer])[0]
        return str(tokenizer.as_pattern(text))

    def self_parsing(self) -> bool:
        return bool(_stock_parser().builds_own_query(self))

    def parse_query(self, fieldname: str, qstring: str, boost: float = 1.0) -> Query | None:
        return _stock_parser().word_query(self, fieldname, qstring, boost)

    def parse_range(
        self,
        fieldname: str,
        start: str | None,
        end: str | None,
        *exclusive: bool,
        boost: float = 1.0,
    ) -> Query:
        return _stock_parser().range_query(self, fieldname, start, end, *exclusive, boost=boost)

    def tokenize(self, value: str, **kwargs: Any) -> Iterator[Token]:
        if kwargs.get("chars"):
            _stock_parser().take_over_phrases()
        tokens: Iterator[Token] = self.word_analyzer(value, **kwargs)
        return tokens

    def process_text(self, qstring: str, mode: str = "", **kwargs: Any) -> Iterator[str]:
        if kwargs.get("tokenize", True):
            yield from super().process_text(qstring, mode, **kwargs)
        else:
            yield self.as_pattern(qstring)

    def _tokens(self, text: str) -> Iterator[Token]:
        tokens: Iterator[Token] = self.word_analyzer(text, positions=True, mode="index")
        return tokens

    def _code_positions(self, value: str | Sequence[str]) -> dict[str, list[int]]:
        """As `analyzer` gives them, with its last two filters done from a cache."""
        encoder = next(step.encoder for step in self.analyzer if isinstance(step, PhoneticFilter))
        places: dict[str, list[int]] = {}
        for token in self._tokens(_as_text(value)):
            for code in (
                () if token.verbatim else _blurred_codes(encoder, self.blurring, token.text)
            ):
                places.setdefault(code, []).append(token.pos)
        return places

    def _refuse(self, options: dict[str, Any]) -> None:
        kind = type(self).__name__
        for option, value in options.items():
            if option not in _TEXT_DEFAULTS:
                raise TypeError(f"{kind} has no option {option!r}")
            if value != _TEXT_DEFAULTS[option]:
                raise TypeError(
                    f"{kind} cannot take TEXT's option {option}={value!r}. Keep the TEXT field, and"
                    " add PhoneticPlugin to the parser."
                )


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
        code_terms: bool = False,
        field_boost: float = 1.0,
        **text_options: Any,
    ) -> None:
        super().__init__(
            NameTokenizer(),
            encoder,
            code_shift=code_shift,
            code_terms=code_terms,
            stored=stored,
            field_boost=field_boost,
            **text_options,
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
        code_terms: bool = False,
        field_boost: float = 1.0,
        **text_options: Any,
    ) -> None:
        super().__init__(
            TextTokenizer(None if names is None else as_dictionary(names)),
            encoder,
            code_shift=code_shift,
            code_terms=code_terms,
            stored=stored,
            field_boost=field_boost,
            **text_options,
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
        code_terms: bool = False,
        max_edits: int = 0,
        filters: Sequence[Filter] = (),
        break_thai: bool = True,
        sortable: bool = False,
        field_boost: float = 1.0,
        **text_options: Any,
    ) -> None:
        require_whole("max_edits", max_edits, 0, 2)
        require_flag("sortable", sortable)
        words, encoder = word_chain(encoder, filters, break_thai)
        super().__init__(
            words,
            encoder,
            blur=blur,
            code_shift=code_shift,
            code_terms=code_terms,
            stored=stored,
            field_boost=field_boost,
            **text_options,
        )
        self.max_edits = max_edits
        self.sortable = sortable
        self.column_type = NameColumn(encoder, capitalize=False)

    def to_column_value(self, value: Any) -> Row:
        row = super().to_column_value(value)
        return (
            Row(row, value if isinstance(value, str) else " ".join(row)) if self.sortable else row
        )

    def from_column_value(self, value: Iterable[str]) -> str:
        return getattr(value, "text", "") or " ".join(value)

    def _tokens(self, text: str) -> Iterator[Token]:
        persons = PersonCounter(text)
        for token in super()._tokens(text):
            position = token.pos
            token.pos += PERSON_GAP * persons.person_of(token.text, token.startchar, token.endchar)
            yield token
            token.pos = position


class RecordField(SCIENTIFIC_TEXT):
    """The command line's field: the names that a record lists, and its text, searched as one."""

    def __init__(self, dictionary: NameDictionary | None) -> None:
        SoundField.__init__(self, RecordTokenizer(dictionary), DEFAULT_ENCODER)


class WordVector(Format):
    """A vector's format, kept to words. Whoosh would fill it from the field's `analyzer`."""

    def __init__(self, format: Format, word_analyzer: Analyzer) -> None:
        self.format = format
        self.word_analyzer = word_analyzer
        self.posting_size = format.posting_size

    def __getattr__(self, name: str) -> Any:
        return getattr(vars(self).get("format"), name)  # Unpickling asks before there is one.

    def word_values(self, value: Any, analyzer: Analyzer, **kwargs: Any) -> Any:
        return self.format.word_values(value, self.word_analyzer, **kwargs)


def sound_field_of(schema: Schema, fieldname: str | None) -> SoundField | None:
    """The field, even if it is wrapped, or None if it is none of this package's."""
    field = schema[fieldname] if fieldname and fieldname in schema else None
    while isinstance(field, FieldWrapper):
        field = field.subfield
    return field if isinstance(field, SoundField) else None


def _stock_parser() -> Any:
    # The one import that points upwards. With no plugin, Whoosh asks the field for its queries.
    from whoosh_phonetic.search.parsing import stock_parser

    return stock_parser


@lru_cache(maxsize=1 << 15)
def _blurred_codes(encoder: Encoder, blurring: Blurring, word: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(part for code in encoder.codes(word) for part in blurring(code)))


def _as_text(value: str | Sequence[str]) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, list | tuple) and all(isinstance(item, str) for item in value):
        return "; ".join(value)
    raise ValueError(f"The field's value must be a string or a list of strings, not {value!r}")
