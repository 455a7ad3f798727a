"""How a record is laid out in a catalogue's index."""

import re
from importlib.util import find_spec
from typing import Any

from whoosh import fields
from whoosh.searching import Searcher

from whoosh_phonetic._support.identifiers import identifier_keys
from whoosh_phonetic.catalogue.fields import RecordNames, RecordText
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.fields import PHONETIC, RecordField
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, ByScript
from whoosh_phonetic.phonetics.thai_script import has_thai, normalize_thai
from whoosh_phonetic.taxa.dictionary import NameDictionary

#: The whole text of a record that has Greek or Thai, and its listed Thai names, each kept whole.
SOUND_FIELD, THAI_NAME_FIELD = "sound", "thai_name"
NAMES_FIELD = "names"
#: The parts of a record whose words are searched, besides its authors. "name" is what it lists.
TEXT_PARTS = ("title", "name", "subject", "series", "abstract", "year")
#: The first release kept all of those, and the names, in one field.
OLD_TEXT_FIELD = "text"

_GREEK_WORD = re.compile("[\u0386-\u03ce\u1f00-\u1ffc]{3}")
#: Whoosh cannot hold a term much longer than this.
_LONGEST_TERM = 1000


def catalogue_schema(dictionary: NameDictionary | None = None) -> fields.Schema:
    # Without the thai extra, Thai words are matched only as they are written.
    by_script = ByScript(thai="thai" if find_spec("pycrfsuite") else DEFAULT_ENCODER)
    # First, so that an older release meets a format stamp before a class that it lacks.
    schema = fields.Schema(author=PHONETIC(encoder=by_script))
    others = {
        "id": fields.ID(),
        "identifier": fields.KEYWORD(),
        **{part: RecordText() for part in TEXT_PARTS},
        NAMES_FIELD: RecordNames(dictionary),
        SOUND_FIELD: PHONETIC(encoder=by_script),
        THAI_NAME_FIELD: fields.KEYWORD(commas=True),
        "cells": fields.STORED(),
        "roles": fields.STORED(),
    }
    for name, field in others.items():  # Given together, they would be sorted by name.
        schema.add(name, field)
    return schema


def is_catalogue(schema: fields.Schema) -> bool:
    """And not an index that a program built with the field types."""
    return is_outdated(schema) or (
        NAMES_FIELD in schema and isinstance(schema[NAMES_FIELD], RecordNames)
    )


def is_outdated(schema: fields.Schema) -> bool:
    return OLD_TEXT_FIELD in schema and isinstance(schema[OLD_TEXT_FIELD], RecordField)


def dictionary_of(schema: fields.Schema) -> NameDictionary | None:
    holder = schema[OLD_TEXT_FIELD].word_analyzer if is_outdated(schema) else schema[NAMES_FIELD]
    dictionary: NameDictionary | None = holder.dictionary
    return dictionary


def has_greek_or_thai(text: str) -> bool:
    return not text.isascii() and (has_thai(text) or bool(_GREEK_WORD.search(text)))


def id_term(record_id: str) -> str:
    """Long ids may share a term, so whoever looks one up must compare the stored id too."""
    return record_id[:_LONGEST_TERM]


def documents_with_id(searcher: Searcher, record_id: str) -> list[int]:
    found = searcher.document_numbers(id=id_term(record_id)) if record_id else ()
    if len(record_id) < _LONGEST_TERM:
        return list(found)
    return [doc for doc in found if from_document(searcher.stored_fields(doc))["id"] == record_id]


def to_document(record: Record, dictionary: NameDictionary | None) -> dict[str, Any]:
    parts = record.parts()
    document: dict[str, Any] = {part: text for part, text in parts.items() if text}
    if names := record.all_names(dictionary, parts):
        document[NAMES_FIELD] = names
    if key := record["id"]:
        document["id"] = id_term(key)
    if identifiers := record["identifier"]:
        document["identifier"] = " ".join(identifier_keys(identifiers))
    if has_greek_or_thai(text := " . ".join(parts.values())):
        document[SOUND_FIELD] = text
        listed = filter(has_thai, re.split("[;|,]", parts["name"]))
        document[THAI_NAME_FIELD] = ",".join(id_term(normalize_thai(n)) for n in listed) or None
    return document | {"cells": dict(record.cells), "roles": dict(record.roles)}


def from_document(stored: dict[str, Any]) -> Record:
    return Record(stored["cells"], stored["roles"])
