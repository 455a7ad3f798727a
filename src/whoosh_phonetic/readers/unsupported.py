"""Formats that are not read, but can be named in the refusal."""

import re
from collections.abc import Collection
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError

_NO_EXPORT = "not a catalogue export"
_DISPLAYED_MARC = "MARC as it is displayed: export it as MARC 21 or MARCXML"
_BY_FIRST_BYTES = {
    rb"%PDF": f"a PDF, {_NO_EXPORT}",
    rb"\{\\rtf": f"an RTF document, {_NO_EXPORT}",
    rb"%!PS": f"PostScript, {_NO_EXPORT}",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*": f"an image, {_NO_EXPORT}",
    rb"SQLite format 3": "an SQLite database: export a table as CSV",
    rb".{4}Standard (?:Jet|ACE) DB": "an Access database: export a table as CSV",
    rb"PAR1[\0-\x1f]": "a Parquet file: export it as CSV",
    rb"7z\xbc\xaf": "a 7-Zip archive: unpack it first",
    rb"Rar!\x1a": "a RAR archive: unpack it first",
    rb"\x28\xb5\x2f\xfd": "compressed with Zstandard: unpack it first",
    rb".{257}ustar(?:\0| {2}\0)": "a tar archive: unpack it first",
}
_BY_ZIP_MEMBER = {
    "xl/workbook.bin": "a binary Excel workbook (xlsb): save it as xlsx or CSV",
    "word/document.xml": f"a Word document, {_NO_EXPORT}",
    "ppt/presentation.xml": f"a PowerPoint file, {_NO_EXPORT}",
    "META-INF/manifest.xml": "an OpenDocument file: save it as xlsx or CSV",
    "META-INF/container.xml": f"an EPUB book, {_NO_EXPORT}",
    "Index/Document.iwa": "a Numbers or Pages file: save it as xlsx or CSV",
}
_BY_LINE = {
    r"RT [A-Z][a-z]+.*\n+(?:SR|ID|A1|T1) ": "RefWorks' tagged format: export it as RIS",
    r"\d{9} (?:FMT|LDR|00\d) {2,3}L ": "Aleph sequential MARC: export it as MARC 21 or MARCXML",
    r"(?:LDR|LEADER|000)\s+[\d ]{5}[a-z]{2}|\d{5}[a-z]{2}.{13}450.\n": _DISPLAYED_MARC,
    r"245[ \t]+[\d_#]{1,2} ?[$|‡]a": _DISPLAYED_MARC,
    r"\*\*\* DOCUMENT BOUNDARY": "Symphony's flat format: export it as MARC 21 or MARCXML",
    r"(?:003@|021A) [$ƒ\x1f]": "PICA: export it as MARC 21 or MARCXML",
    r"@(?:prefix|base) .*<": "RDF in Turtle: export it as RIS or CSV",
    r"BEGIN:V(?:CARD|CALENDAR)": f"a vCard or calendar, {_NO_EXPORT}",
    r"(?:CREATE TABLE|INSERT INTO) ": "SQL: export a table as CSV",
    r"cff-version:|%YAML": "YAML: export it as RIS or CSV",
    r">\S.*\n[ACGTUNacgtun-]{20}": f"FASTA, {_NO_EXPORT}",
    r"#NEXUS": f"NEXUS, {_NO_EXPORT}",
    r"PMID: \d+": "PubMed's summary or abstract text: save it in the format named PubMed",
}


def refuse_by_bytes(path: Path, start: bytes) -> None:
    for pattern, problem in _BY_FIRST_BYTES.items():
        if re.match(pattern, start, re.DOTALL):
            raise InputError(f"{path} is {problem}")


def refuse_by_members(path: Path, names: Collection[str]) -> None:
    for name, problem in _BY_ZIP_MEMBER.items():
        if name in names:
            raise InputError(f"{path} is {problem}")


def first_telling_line(head: str) -> tuple[int, str] | None:
    """Where the text first shows itself to be in such a format, and what to say of that."""
    found = ((re.search(f"^(?:{p})", head, re.MULTILINE), said) for p, said in _BY_LINE.items())
    return min(((line.start(), said) for line, said in found if line), default=None)
