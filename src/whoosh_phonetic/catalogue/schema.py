"""How a record is laid out in a catalogue's index."""

import re
from collections.abc import Mapping
from functools import cache
from importlib.util import find_spec
from typing import Any

from whoosh import fields
from whoosh.searching import Searcher

from whoosh_phonetic._support.identifiers import LONGEST_ID_TERM, id_term, identifier_keys
from whoosh_phonetic.catalogue.fields import RecordNames, RecordText
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.fields import PHONETIC, RecordField
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, ByScript, get_encoder
from whoosh_phonetic.phonetics.thai_script import has_thai, normalize_thai
from whoosh_phonetic.phonetics.words import has_greek_or_thai
from whoosh_phonetic.taxa.dictionary import NameDictionary

#: The whole text of a record that has Greek or Thai, and its listed Thai names, each kept whole.
SOUND_FIELD, THAI_NAME_FIELD = "sound", "thai_name"
NAMES_FIELD = "names"
#: The parts of a record whose words are searched, besides its authors. "name" is what it lists.
TEXT_PARTS = ("title", "name", "subject", "series", "abstract", "year")
#: The first release kept all of those, and the names, in one field.
OLD_TEXT_FIELD = "text"

#: Each term with its positions.
Places = Mapping[str, list[int]]


def catalogue_schema(dictionary: NameDictionary | None = None) -> fields.Schema:
    by_script = encoder_for("author")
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
    return has_one_text(schema) or (
        NAMES_FIELD in schema and isinstance(schema[NAMES_FIELD], RecordNames)
    )


def is_outdated(schema: fields.Schema) -> bool:
    return has_one_text(schema)


def has_one_text(schema: fields.Schema) -> bool:
    return OLD_TEXT_FIELD in schema and isinstance(schema[OLD_TEXT_FIELD], RecordField)


def dictionary_of(schema: fields.Schema) -> NameDictionary | None:
    holder = schema[OLD_TEXT_FIELD].word_analyzer if has_one_text(schema) else schema[NAMES_FIELD]
    dictionary: NameDictionary | None = holder.dictionary
    return dictionary


@cache
def encoder_for(scope: object) -> Encoder:
    """Without the thai extra, Thai words are matched only as they are written."""
    if scope not in ("author", "sound", "thai"):
        return get_encoder(DEFAULT_ENCODER)
    return ByScript(thai="thai" if find_spec("pycrfsuite") else DEFAULT_ENCODER)


def documents_with_id(searcher: Searcher, record_id: str) -> list[int]:
    found = searcher.document_numbers(id=id_term(record_id)) if record_id else ()
    if len(record_id) < LONGEST_ID_TERM:
        return list(found)
    return [doc for doc in found if from_document(searcher.stored_fields(doc))["id"] == record_id]


def to_document(record: Record, dictionary: NameDictionary | None) -> dict[str, Any]:
    parts = record.parts()
    document = _searched(record, parts)
    if names := record.all_names(dictionary, parts):
        document[NAMES_FIELD] = names
    return document | {"cells": dict(record.cells), "roles": dict(record.roles)}


def terms_of(record: Record) -> dict[str, Places]:
    """What a folder indexes of a record, by scope, so that another engine can index the same."""
    terms: dict[str, Places] = {}
    for name, text in _searched(record, record.parts()).items():
        field, scope = _plain_schema()[name], "thai" if name == THAI_NAME_FIELD else name
        if isinstance(field, PHONETIC | RecordText):
            terms[scope] = field.words_and_names(text)[0]
        else:
            terms[scope] = {token.text: [0] for token in field.analyzer(text)}
    return terms


def _searched(record: Record, parts: Mapping[str, str]) -> dict[str, Any]:
    document = dict(parts)
    document["id"] = id_term(record["id"])
    if identifiers := record["identifier"]:
        document["identifier"] = " ".join(identifier_keys(identifiers))
    if has_greek_or_thai(text := " . ".join(parts.values())):
        document[SOUND_FIELD] = text
        listed = filter(has_thai, re.split("[;|,]", parts["name"]))
        document[THAI_NAME_FIELD] = ",".join(id_term(normalize_thai(name)) for name in listed)
    return {name: text for name, text in document.items() if text}


_plain_schema = cache(catalogue_schema)


def from_document(stored: dict[str, Any]) -> Record:
    return Record(stored["cells"], stored["roles"])
