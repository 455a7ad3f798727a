"""EndNote's tagged format (.enw), and Refer, from which it comes."""

import re
from collections.abc import Collection, Iterator
from pathlib import Path

from whoosh_phonetic._support.text_files import read_lines
from whoosh_phonetic.readers.rows import Damage, Row
from whoosh_phonetic.readers.tagged import Fields, tags_among

START = re.compile(r"^%(?:0(?: |$)|[AT] .*\n%[A-Z] )", re.MULTILINE)

_TAG = r"%\S"
_TAGGED_LINE = re.compile(rf"({_TAG})(?:\s(.*))?$")
_LAYOUT = {
    "id": "%M %R",
    "title": "%T %B",
    "author": "%A %E",
    "subject": "%K",
    "abstract": "%X",
    "journal": "%J %B",
    "year": "%D %8",
    "series": "%S",
    "isbn": "%@",
    "issn": "%@",
    "doi": "%R",
    "link": "%U",
    "call": "%L",
    "publisher": "%I",
    "place": "%C",
    "edition": "%7",
    "extent": "%P",
    "format": "%0",
    "language": "%G",
    "control": "%M",
}


def read_endnote(path: Path, encoding: str, wanted: Collection[str]) -> Iterator[Row | Damage]:
    extra_tags = tags_among(wanted, _TAG)
    record, after_gap = Fields(), False
    for number, line in enumerate(read_lines(path, encoding), 1):
        if tagged := _TAGGED_LINE.match(line.rstrip()):
            # Refer has no %0: only an empty line divides its records.
            if after_gap and not record.has("%0"):
                is_next = True
            else:
                is_next = tagged[1] == "%0" and record.has("%0")
            if record and is_next:
                yield record.row(_LAYOUT, extra_tags)
                record = Fields()
            record = record or Fields(f"line {number}")
            record.add(tagged[1], tagged[2] or "")
        else:
            record.add_wrapped(line, listed=["%K", "%A"])
        after_gap = not line.strip()
    if record:
        yield record.row(_LAYOUT, extra_tags)
