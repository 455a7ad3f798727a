"""What readers may see of a record, and writing that as RIS and CSV."""

import csv
import re
from collections.abc import Iterable
from typing import TextIO

from whoosh_phonetic._support.identifiers import IDENTIFIER
from whoosh_phonetic.catalogue.details import DETAIL_ROLES
from whoosh_phonetic.catalogue.matching.lists import as_text_cell
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.readers.rows import SEPARATOR

#: Each is a header that our readers give the same role again.
COLUMNS = (
    *("id", "title", "author", "year", "subject", "species", "abstract", "series"),
    *("isbn", "issn", "doi", *DETAIL_ROLES),
)
#: Those whose text is a list.
LISTS = {"author", "subject", "species", "isbn", "issn", "doi", "link"}

#: As Koha, Alma, DSpace, EndNote and others head the columns that are meant for staff.
_PRIVATE = re.compile(
    r"private|non[\W_]?public|confidential|description\.provenance"
    r"|(?:staff|internal|research|librarian|catalog\w*)[\W_]*(?:note|comment|remark|only)"
    r"|(?:note|comment|remark)s?[\W_]*(?:staff|internal)"
)
_ISSN = re.compile(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])")

_RIS_TAGS = {
    "id": "ID", "title": "TI", "author": "AU", "year": "PY", "subject": "KW", "species": "KW",
    "abstract": "AB", "series": "T3", "journal": "T2", "isbn": "SN", "issn": "SN", "doi": "DO",
    "link": "UR", "call": "CN", "publisher": "PB", "edition": "ET", "language": "LA",
}  # fmt: skip
_RIS_TYPES = {
    "Article": "JOUR", "Book": "BOOK", "Chapter": "CHAP", "Conference paper": "CPAPER",
    "Thesis": "THES", "Report": "RPRT", "Journal": "JFULL", "Map": "MAP", "Score": "MUSIC",
    "Sound recording": "SOUND", "Video": "VIDEO", "Image": "ART", "Manuscript": "MANSCPT",
    "Data set": "DATA", "Software": "COMP", "Patent": "PAT", "Standard": "STAND",
    "Government document": "GOVDOC", "Online": "ELEC",
}  # fmt: skip


def without_private_notes(record: Record) -> Record:
    """A table's are known by their headers. MARC's are never stored."""
    cells = {
        column: "" if _PRIVATE.search(column) else text for column, text in record.cells.items()
    }
    return Record(cells, record.roles)


def public_parts(record: Record) -> dict[str, list[str]]:
    """The values of each of `COLUMNS`, whatever file the record came from."""
    record = without_private_notes(record)
    texts = {column: record[column] for column in COLUMNS}
    texts |= {"year": record.year, "species": record.names}
    parts = {
        column: list(filter(None, text.split(SEPARATOR) if column in LISTS else [text]))
        for column, text in texts.items()
    }
    for text in filter(None, record["identifier"].split(SEPARATOR)):
        if (found := IDENTIFIER.search(text)) and found["doi"]:
            parts["doi"].append(found["doi"])
        else:
            parts["issn" if _ISSN.search(text) else "isbn"].append(text)
    return parts


def write_csv(records: Iterable[Record], output: TextIO) -> None:
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(COLUMNS)
    for parts in map(public_parts, records):
        writer.writerow(as_text_cell(SEPARATOR.join(values)) for values in parts.values())


def write_ris(records: Iterable[Record], output: TextIO) -> None:
    for parts in map(public_parts, records):
        formats = "".join(parts["format"]).split(SEPARATOR)
        kind = next((code for label, code in _RIS_TYPES.items() if label in formats), "GEN")
        fields = [(tag, value) for column, tag in _RIS_TAGS.items() for value in parts[column]]
        for tag, value in [("TY", kind), *fields, ("ER", "")]:
            # After a line break, a record's text could pass for a tag.
            output.write(f"{tag}  - {' '.join(value.split())}\r\n")
        output.write("\r\n")
