"""MEDLINE, which PubMed saves as .nbib or .txt."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from whoosh_phonetic._support.text_files import read_lines
from whoosh_phonetic.readers.rows import Damage, Row
from whoosh_phonetic.readers.tagged import Fields, tags_among

START = re.compile(r"^(?:PMID|PMC|OWN)[^\S\n]?[-–]\s", re.MULTILINE)

_TAG = "[A-Z]{2,4}"
_TAGGED_LINE = re.compile(rf"({_TAG})\s{{0,2}}[-–](?:\s(.*))?$")
#: PubMed, PubMed Central and ERIC each open a record with their own. None is repeated within one.
_OPENING_TAGS = {"PMID", "PMC", "OWN"}
_LAYOUT = {
    "id": "PMID PMC OID doi",
    "title": "TI+TT BTI",
    "author": "FAU+CN FED ED",
    "subject": "MH+OT",
    "abstract": "AB+OAB",
    "journal": "JT TA",
    "year": "DP",
    "series": "CTI",
    "isbn": "ISBN",
    "issn": "IS ISSN",
    "doi": "doi",
    "publisher": "PB",
    "place": "PL",
    "edition": "EN",
    "extent": "PG",
    "format": "PT",
    "language": "LA",
    "control": "PMID+PMC+OID+MID",
}


def read_medline(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Row | Damage]:
    extra_tags = tags_among(wanted, _TAG)
    for record in _records(path, encoding):
        for link in record.values("LID") + record.values("AID"):
            if link.endswith("[doi]") and not record.has("doi"):
                record.add("doi", link.removesuffix("[doi]"))
        # Full names are given only since 2002.
        short_names = {"author": "AU+CN"} if record.has("AU") and not record.has("FAU") else {}
        yield record.row(_LAYOUT | short_names, extra_tags)


def _records(path: Path, encoding: str) -> Iterator[Fields]:
    record, after_gap = Fields(), False
    for number, line in enumerate(read_lines(path, encoding), 1):
        if tagged := _TAGGED_LINE.match(line.rstrip()):
            tag = tagged[1]
            is_repeated = record.has(tag) and (tag in _OPENING_TAGS or tag == "TI")
            if is_repeated or (after_gap and tag == "PMID" and record.has("TI")):
                yield record
                record = Fields()
            if record or tag in _OPENING_TAGS or is_repeated:
                record = record or Fields(f"line {number}")
                record.add(tag, tagged[2] or "")
        else:
            record.add_wrapped(line)
        after_gap = not line.strip()
    if record:
        yield record
