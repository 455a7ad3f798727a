"""RIS, as reference managers export it."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from whoosh_phonetic._support.text_files import read_lines
from whoosh_phonetic.readers.rows import Damage, Row
from whoosh_phonetic.readers.tagged import Fields, tags_among

START = re.compile(r"^[^\S\n]*TY[^\S\n]{1,3}[-–](?:\s|$)", re.MULTILINE)

_TAG = "[A-Z][A-Z0-9]"
_TAGGED_LINE = re.compile(rf"({_TAG})(\s{{1,3}})[-–](?:\s(.*))?$")
_TITLES = ("TI", "T1", "CT", "BT", "ST")
_LAYOUT = {
    "id": "ID AN DO",
    "title": " ".join(_TITLES),
    "author": "AU+A1 A2+ED",
    "subject": "KW",
    "abstract": "AB N2",
    "journal": "JO JF T2 JA",
    "year": "PY Y1 DA",
    "series": "T3",
    "isbn": "SN",
    "issn": "SN",
    "doi": "DO",
    "link": "UR+L2+LK",
    "call": "CN",
    "publisher": "PB",
    "place": "CY PP CP",
    "edition": "ET",
    "extent": "pages",
    "format": "TY",
    "language": "LA",
    "control": "AN",
}
_MAIN_TAGS = {"TY", "ER", "ID", "TI", "T1", "AU", "A1", "KW", "AB", "PY"}
_STANDARD_TAG = re.compile(
    "A[1-4BDNUV]|BT|C[1-8ANPTY]|D[ABOP]|E[DPRT]|I[DS]|J[12AFO]|KW|L[1-4ABK]|M[1-3]|N[12V]|OP"
    "|P[BPY]|R[INP]|S[ENPT]|T[1-3AITY]|U[1-5R]|V[LO]|Y[12]"
)


def read_ris(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Row | Damage]:
    extra_tags = tags_among(wanted, _TAG)
    record, usual_gap = Fields(), "  "
    for number, line in enumerate(read_lines(path, encoding), 1):
        tagged = _TAGGED_LINE.match(line.strip())
        if not (tagged and _is_tag(tagged[1], tagged[2], usual_gap)):
            record.add_wrapped(line, listed=["KW"])
            continue
        tag = tagged[1]
        if tag == "ER":
            if _is_record(record):
                record.add_pages("SP", "EP")
                yield record.row(_LAYOUT, extra_tags)
            record = Fields()
            continue
        if tag == "TY":
            usual_gap = tagged[2]
            if record.has("TY"):
                yield Damage(record.place, "no ER line ends the record")
            if record.has("TY") or not _is_record(record):
                record = Fields()
        record = record or Fields(f"line {number}")
        record.add(tag, tagged[3] or "")
    if _is_record(record):
        yield Damage(record.place, "no ER line ends the record")


def _is_tag(tag: str, gap: str, usual_gap: str) -> bool:
    """Two spaces stand before a tag's dash. With one, it may be wrapped text: "UV - B light"."""
    if len(gap) > 1 or tag in _MAIN_TAGS:
        return True
    return gap == usual_gap and bool(_STANDARD_TAG.fullmatch(tag))


def _is_record(fields: Fields) -> bool:
    """Ovid writes stray tags between records."""
    return fields.has("TY", "AU", "A1", *_TITLES)
