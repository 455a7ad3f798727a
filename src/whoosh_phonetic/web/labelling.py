"""A record as a reader sees it: plain labels, and values that lead somewhere."""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote

from flask import url_for

from whoosh_phonetic.catalogue.details import AIDING_ROLES
from whoosh_phonetic.catalogue.exporting import public_parts, without_private_notes
from whoosh_phonetic.catalogue.records import Record

_LABELS = {
    "title": "Title", "responsibility": "By", "author": "Authors", "author_dates": "Author dates",
    "year": "Year", "format": "Format", "edition": "Edition", "journal": "In",
    "publisher": "Publisher", "extent": "Extent", "language": "Language", "series": "Series",
    "call": "Call number", "link": "Online", "doi": "DOI", "species": "Scientific names",
    "subject": "Subjects", "abstract": "Notes", "isbn": "ISBN", "issn": "ISSN",
    "control": "Other numbers", "id": "Record number",
}  # fmt: skip
_WEB_ADDRESS = re.compile(r"https?://[^\s/]\S*", re.IGNORECASE | re.ASCII)
_LONGEST_PHRASE = 300


class Value(NamedTuple):
    text: str
    #: Where it leads, if anywhere.
    url: str = ""


def labelled(record: Record) -> list[tuple[str, list[Value]]]:
    """Columns with no role, such as a checklist's family, come last, under their own headers."""
    record = without_private_notes(record)
    parts = public_parts(record)
    rows = [(label, [_value(text, key) for text in parts[key]]) for key, label in _LABELS.items()]
    roles = (*_LABELS, *AIDING_ROLES, "identifier", "name")
    told = {column for role in roles if role != "year" for column in record.roles.get(role, ())}
    rows += [
        (column.replace("_", " ").capitalize(), [_value(text)])
        for column, text in record.cells.items()
        if column not in told and text not in ("", record.year)
    ]
    return [(label, values) for label, values in rows if values]


def online(record: Record) -> str:
    """The first address at which the item is to be had."""
    parts = public_parts(record)
    urls = (_value(text, key).url for key in ("link", "doi") for text in parts[key])
    return next(filter(None, urls), "")


def _value(text: str, key: str = "") -> Value:
    if key == "doi":
        return Value(text, f"https://doi.org/{quote(unquote(text))}")
    if key in ("author", "subject", "species") and len(text) <= _LONGEST_PHRASE:
        phrase = " ".join(re.sub('["“”]', " ", text).split())
        return Value(text, url_for("pages.search", q=f'{key}:"{phrase}"'))
    return Value(text, text if _WEB_ADDRESS.fullmatch(text) else "")
