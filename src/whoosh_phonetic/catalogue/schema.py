"""How a record is laid out in a catalogue's index."""

from functools import cache
from importlib.util import find_spec
from typing import Any

from whoosh import fields
from whoosh.searching import Searcher

from whoosh_phonetic._support.identifiers import LONGEST_ID_TERM, id_term
from whoosh_phonetic.catalogue.fields import Analysed, RecordKeys, RecordNames, RecordText
from whoosh_phonetic.catalogue.record_terms import KEYS, PARTS, SOUNDED, terms_of
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.fields import RecordField
from whoosh_phonetic.index_format import FormatStamp
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, ByScript, get_encoder
from whoosh_phonetic.taxa.dictionary import NameDictionary

NAMES_FIELD = "names"
#: The first release kept every part, and the names, in one field.
OLD_TEXT_FIELD = "text"
#: The field of each scope, where that has another name.
FIELDS = {"person": "author", "author": "author_text", "thai": "thai_name"}
#: The first letters of a record's terms, which spare `s*` reading thousands of them.
INITIALS = "initials"


def catalogue_schema(dictionary: NameDictionary | None = None) -> fields.Schema:
    schema = fields.Schema(cells=fields.STORED(), roles=fields.STORED())
    schema["cells"].stamp = FormatStamp()  # An older release meets it before a class that it lacks.
    for scope in (*PARTS, *SOUNDED, *KEYS, INITIALS):
        is_text = scope in PARTS or scope in SOUNDED
        schema.add(FIELDS.get(scope, scope), RecordText() if is_text else RecordKeys())
    schema.add(NAMES_FIELD, RecordNames(dictionary))
    return schema


def is_catalogue(schema: fields.Schema) -> bool:
    """And not an index that a program built with the field types."""
    return has_one_text(schema) or (
        NAMES_FIELD in schema and isinstance(schema[NAMES_FIELD], RecordNames)
    )


def is_outdated(schema: fields.Schema) -> bool:
    return is_catalogue(schema) and INITIALS not in schema


def has_one_text(schema: fields.Schema) -> bool:
    return OLD_TEXT_FIELD in schema and isinstance(schema[OLD_TEXT_FIELD], RecordField)


def dictionary_of(schema: fields.Schema) -> NameDictionary | None:
    holder = schema[OLD_TEXT_FIELD].word_analyzer if has_one_text(schema) else schema[NAMES_FIELD]
    dictionary: NameDictionary | None = holder.dictionary
    return dictionary


@cache
def encoder_for(scope: object) -> Encoder:
    """Without the thai extra, Thai words are matched only as they are written."""
    if scope not in (*SOUNDED, "thai"):
        return get_encoder(DEFAULT_ENCODER)
    return ByScript(thai="thai" if find_spec("pycrfsuite") else DEFAULT_ENCODER)


def documents_with_id(searcher: Searcher, record_id: str) -> list[int]:
    found = searcher.document_numbers(id=id_term(record_id)) if record_id else ()
    if len(record_id) < LONGEST_ID_TERM:
        return list(found)
    return [doc for doc in found if from_document(searcher.stored_fields(doc))["id"] == record_id]


def to_document(record: Record, dictionary: NameDictionary | None) -> dict[str, Any]:
    parts = record.parts()
    terms = terms_of(record, parts)
    document: dict[str, Any] = {FIELDS.get(scope, scope): each for scope, each in terms.items()}
    initials = {part: {term[0] for term in terms[part].places} for part in PARTS if part in terms}
    in_title = (f"title:{each}" for each in initials.get("title", ()))
    document[INITIALS] = Analysed(dict.fromkeys(set().union(in_title, *initials.values()), ()))
    if names := record.all_names(dictionary, parts):
        document[NAMES_FIELD] = names
    return document | {"cells": dict(record.cells), "roles": dict(record.roles)}


def from_document(stored: dict[str, Any]) -> Record:
    return Record(stored["cells"], stored["roles"])
