"""How a record is laid out in a catalogue's index."""

from typing import Any

from whoosh import fields

from whoosh_phonetic.analysis import RecordTokenizer
from whoosh_phonetic.catalogue.records import TEXT_ROLES, Record
from whoosh_phonetic.fields import PHONETIC, RecordField
from whoosh_phonetic.taxa.dictionary import NameDictionary

#: Whoosh cannot hold a term much longer than this.
_LONGEST_ID = 1000


def catalogue_schema(dictionary: NameDictionary | None = None) -> fields.Schema:
    return fields.Schema(
        id=fields.ID(),
        text=RecordField(dictionary),
        author=PHONETIC(),
        cells=fields.STORED(),
        roles=fields.STORED(),
    )


def record_id(record: Record) -> str:
    return record["id"][:_LONGEST_ID]


def to_document(record: Record) -> dict[str, Any]:
    # The full stops keep a name from being read across two parts.
    text = " .\n".join(filter(None, (record[role] for role in (*TEXT_ROLES, "author"))))
    return {
        "id": record_id(record) or None,
        "text": RecordTokenizer.join(record.names, text),
        "author": record["author"] or None,
        "cells": dict(record.cells),
        "roles": dict(record.roles),
    }


def from_document(stored: dict[str, Any], searched_field: str) -> Record:
    if stored.keys() == {"cells", "roles"}:
        return Record(stored["cells"], stored["roles"])
    # An index that was built with the library.
    shown = [name for name in ("title", searched_field) if name in stored][:1]
    return Record({name: str(value) for name, value in stored.items()}, {"title": shown})
