"""Telling a field's code terms from its words, by the words that the index has."""

import re
import warnings
from collections.abc import Iterable, Iterator
from itertools import chain

from whoosh.reading import IndexReader

from whoosh_phonetic.fields import SoundField, sound_field_of
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.storage import call_stack
from whoosh_phonetic.storage.cache import ReaderMemory
from whoosh_phonetic.storage.terms import is_word_term

_SOUNDEX_CODE = re.compile(r"[A-Z]\d{3,}")


def words_among(reader: IndexReader, fieldname: str, terms: Iterable[bytes]) -> Iterator[bytes]:
    """A Latin code begins with a capital. Only the name table can tell a Greek or Thai one."""
    field = sound_field_of(reader.schema, fieldname)
    codes = _codes(reader, fieldname, field) if field and field.code_terms else frozenset()
    return (term for term in terms if is_word_term(term) and term.decode() not in codes)


def warn_if_code(field: SoundField, text: str) -> None:
    """For a term that is being looked up in a field without code terms."""
    lookup = call_stack.users_lookup()
    if lookup is None:
        return
    sample = field.encoder.encode("pennata")
    is_soundex = len(text) == len(sample) and all(map(_SOUNDEX_CODE.fullmatch, (text, sample)))
    if is_soundex or text in _codes(lookup.reader, lookup.fieldname, field):
        warnings.warn(
            f"{text!r} is a sound code, and the field {lookup.fieldname!r} indexes only words."
            " Create the field with code_terms=True and index the documents again, or search it"
            " with DiceQuery.",
            stacklevel=lookup.depth,
        )


def _codes(reader: IndexReader, fieldname: str, field: SoundField) -> frozenset[str]:
    """The codes of the field's words, but for any that is a word itself."""

    def collect() -> frozenset[str]:
        tables = [segment.names for segment in FieldView.of(reader, fieldname).segments]
        codes = {code for table in tables for code in table.codes}
        blurred = frozenset(chain.from_iterable(map(field.blurring, codes)))
        return blurred.difference(*(table.words for table in tables))

    return ReaderMemory.of(reader).hold(("codes", fieldname), collect)
