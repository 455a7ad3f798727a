"""Web of Science's exports: "plain text" with a tag on each line, and a table headed by tags."""

import re
from collections.abc import Collection, Iterator
from itertools import dropwhile
from pathlib import Path

from whoosh_phonetic._support.text_files import read_lines
from whoosh_phonetic.readers import delimited, tables
from whoosh_phonetic.readers.rows import Damage, Item, Row
from whoosh_phonetic.readers.tagged import Fields, tags_among

_TAG = "[A-Z][A-Z0-9]"
_HEADER = f'[" ]{{0,3}}{_TAG}[" ]{{0,3}}'

START = re.compile(rf"^PT [A-Z]\w* *\n+{_TAG} ", re.MULTILINE)
TABLE_START = re.compile(
    rf"^(?=.*\bTI\b)(?=.*\b(?:PT|UT)\b){_HEADER}([\t,;])(?:{_HEADER}\1){{2}}",
    re.MULTILINE | re.IGNORECASE,
)

_TAGGED_LINE = re.compile(rf"({_TAG})(?:\s(.*))?$")
_ONE_VALUE_A_LINE = {"AU", "AF", "BA", "BF", "BE", "CA", "GP", "CR", "C1"}
_LAYOUT = {
    "id": "UT DI",
    "title": "TI",
    "author": "AF+CA AU BF BA BE GP",
    "subject": "DE+ID",  # ID is Keywords Plus.
    "abstract": "AB",
    "journal": "SO",
    "year": "PY",
    "series": "SE",
    "isbn": "BN",
    "issn": "SN+EI",
    "doi": "DI",
}
_SHOWN_ELSEWHERE = set(re.split("[ +]", " ".join(_LAYOUT.values()).lower()))
#: A table keeps these under their tags too.
_DETAILS = {
    "link": "DL",
    "publisher": "PU",
    "place": "PI",
    "extent": "pages PG",
    "format": "DT PT",
    "language": "LA",
    "control": "UT+PM",
}


def read_tagged(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Row | Damage]:
    extra_tags = tags_among(wanted, _TAG)
    record = Fields()
    for number, line in enumerate(read_lines(path, encoding), 1):
        tagged = _TAGGED_LINE.match(line.rstrip())
        if not tagged:
            record.add_wrapped(line, _ONE_VALUE_A_LINE)
        elif tagged[1] == "ER":
            if record:
                yield _row(record, extra_tags)
            record = Fields()
        elif tagged[1] not in {"FN", "VR", "EF"}:
            if tagged[1] == "PT" and record.has("PT"):
                yield Damage(record.place, "no ER line ends the record")
                record = Fields()
            record = record or Fields(f"line {number}")
            record.add(tagged[1], tagged[2] or "")
    if record:
        yield Damage(record.place, "no ER line ends the record")


def read_table(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Item]:
    lines = enumerate(read_lines(path, encoding), 1)
    lines_from_header = dropwhile(lambda line: not TABLE_START.match(line[1]), lines)
    _, first = next(lines_from_header, (0, ""))
    if not (start := TABLE_START.match(first)):
        return
    header = [tag.strip('" ') for tag in first.strip().split(start[1])]
    grid = delimited.split_records(lines_from_header, start[1], len(header))
    for row in tables.name_cells(header, grid):
        if not isinstance(row, Row):
            yield row
            continue
        record = Fields(row.place)
        for tag, cell in row.cells.items():
            record.add(tag.upper(), cell)
        yield _row(record, [c for c in row.cells if c in wanted or c not in _SHOWN_ELSEWHERE])


def _row(record: Fields, extra_tags: Collection[str]) -> Row | Damage:
    short_names = {"author": "AU+CA"} if record.values("AU") and not record.values("AF") else {}
    record.add_pages("BP", "EP")
    return record.row(_LAYOUT | _DETAILS | short_names, extra_tags)
