"""The words or names of an index field, for correctors that work from a list."""

from collections import Counter

import numpy as np
from whoosh.fields import NUMERIC
from whoosh.reading import IndexReader

from whoosh_phonetic.analysis import PhoneticFilter
from whoosh_phonetic.fields import NAMES_TERM, PHONETIC, SCIENTIFIC_NAME, SoundField, sound_field_of
from whoosh_phonetic.search.sound_fields.field_view import FieldView


def field_words(reader: IndexReader, fieldname: str) -> dict[str, int]:
    """Each with the number of live documents that have it. Never codes.

    A field of scientific names gives whole names, and their genera and epithets too.
    """
    if fieldname not in reader.schema:
        raise KeyError(
            f"The index has no field {fieldname!r}. It has: {', '.join(reader.schema.names())}"
        )
    field = sound_field_of(reader.schema, fieldname) or reader.schema[fieldname]
    if not field.indexed or isinstance(field, NUMERIC):
        raise ValueError(f"The field {fieldname!r} has no words")
    if field.separate_spelling():  # Its terms are stems, and Whoosh keeps the words beside them.
        words = reader.lexicon(field.spelling_fieldname(fieldname))
        return dict.fromkeys(map(field.from_bytes, words), 1)
    counts: Counter[str] = Counter()
    if isinstance(field, SoundField):
        counts = field_names(reader, fieldname)
        for name, count in list(counts.items()):
            counts.update(dict.fromkeys(name.split() if " " in name else (), count))
    if not isinstance(field, PHONETIC | SCIENTIFIC_NAME):
        known = {word.lower() for word in counts}
        items = getattr(field.analyzer, "items", ())
        has_codes = isinstance(field, SoundField) or any(
            isinstance(each, PhoneticFilter) for each in items
        )
        for term, statistics in reader.iter_field(fieldname):
            word = field.from_bytes(term)
            is_code = has_codes and (word != word.lower() or term == NAMES_TERM)
            if not is_code and word not in known:
                counts[word] = (
                    _live_frequency(reader, fieldname, word)
                    if reader.has_deletions()
                    else statistics.doc_frequency()
                )
    return dict(+counts)


def field_names(reader: IndexReader, fieldname: str) -> Counter[str]:
    """What the field's name table holds."""
    counts: Counter[str] = Counter()
    view = FieldView.of(reader, fieldname)
    for segment in view.segments:
        names = np.arange(len(segment.names), dtype=np.int32)
        records = np.bincount(segment.docs_of(names)[1], minlength=len(names)).tolist()
        spellings = segment.names.spell(names)
        if view.field.column_type.capitalize:
            spellings = list(map(str.capitalize, spellings))
        counts.update(dict(zip(spellings, records, strict=True)))
    return +counts


def _live_frequency(reader: IndexReader, fieldname: str, word: str) -> int:
    return sum(1 for _ in reader.postings(fieldname, word).all_ids())
