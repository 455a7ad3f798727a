"""How a record is laid out in a catalogue's index."""

import re
from importlib.util import find_spec
from typing import Any

from whoosh import fields

from whoosh_phonetic.catalogue.records import TEXT_ROLES, Record
from whoosh_phonetic.fields import PHONETIC, RecordField
from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, ByScript
from whoosh_phonetic.phonetics.thai_script import has_thai, normalize_thai
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.tokenizers import RecordTokenizer

#: The whole text of a record that has Greek or Thai, and its listed Thai names, each kept whole.
SOUND_FIELD, THAI_NAME_FIELD = "sound", "thai_name"

_GREEK_WORD = re.compile("[\u0386-\u03ce\u1f00-\u1ffc]{3}")
#: Whoosh cannot hold a term much longer than this.
_LONGEST_TERM = 1000


def catalogue_schema(dictionary: NameDictionary | None = None) -> fields.Schema:
    # Without the thai extra, Thai words are matched only as they are written.
    by_script = ByScript(thai="thai" if find_spec("pycrfsuite") else DEFAULT_ENCODER)
    return fields.Schema(
        id=fields.ID(),
        text=RecordField(dictionary),
        author=PHONETIC(encoder=by_script),
        **{SOUND_FIELD: PHONETIC(encoder=by_script), THAI_NAME_FIELD: fields.KEYWORD(commas=True)},
        cells=fields.STORED(),
        roles=fields.STORED(),
    )


def has_greek_or_thai(text: str) -> bool:
    return not text.isascii() and (has_thai(text) or bool(_GREEK_WORD.search(text)))


def record_id(record: Record) -> str:
    return record["id"][:_LONGEST_TERM]


def to_document(record: Record) -> dict[str, Any]:
    # The full stops keep a name from being read across two parts.
    text = " .\n".join(filter(None, (record[role] for role in (*TEXT_ROLES, "author"))))
    names = record.names
    thai_names = [
        normalize_thai(n)[:_LONGEST_TERM] for n in re.split("[;|,]", names) if has_thai(n)
    ]
    return {
        "id": record_id(record) or None,
        "text": RecordTokenizer.join(names, text),
        SOUND_FIELD: f"{names} . {text}" if has_greek_or_thai(names + text) else None,
        THAI_NAME_FIELD: ",".join(thai_names) or None,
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
