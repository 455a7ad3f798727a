"""Telling a file's format from its content, and handing it to its reader."""

import codecs
import re
import shutil
import tempfile
import weakref
from collections.abc import Callable, Collection, Iterator
from pathlib import Path, PurePosixPath
from typing import NamedTuple

from whoosh_phonetic._support.text_files import InputError, mending_encoding, read_head
from whoosh_phonetic.readers import (
    archives,
    bibtex,
    darwin_core,
    delimited,
    endnote,
    html_tables,
    json_lines,
    marc,
    medline,
    old_workbooks,
    ris,
    tables,
    unsupported,
    web_of_science,
    workbooks,
    xml_records,
)
from whoosh_phonetic.readers.marc.character_sets import is_marc_character_set
from whoosh_phonetic.readers.mending import naming_mended
from whoosh_phonetic.readers.rows import Item, Notice, Row

_Reader = Callable[[Path, str, Collection[str]], Iterator[Item]]

#: The formats that a line gives away. Whichever line comes first decides.
_TAGGED: list[tuple[str, re.Pattern[str], _Reader]] = [
    ("MARC mnemonic", re.compile(r"^=(?:LDR|00\d) ", re.MULTILINE), marc.read_mnemonic),
    ("RIS", ris.START, ris.read_ris),
    ("MEDLINE", medline.START, medline.read_medline),
    ("Web of Science", web_of_science.START, web_of_science.read_tagged),
    ("Web of Science table", web_of_science.TABLE_START, web_of_science.read_table),
    ("EndNote", endnote.START, endnote.read_endnote),
    ("BibTeX", bibtex.START, bibtex.read_bibtex),
]
_XML_START = re.compile(r"<(?:[?!]|[^\W\d][\w.:-]*[\s/>])")
_DECLARED_ENCODING = re.compile(
    rb"""(?:\A\s*<\?xml[^>]*encoding|<meta[^>]*charset)\s*=\s*["']?([\w-]+)""", re.IGNORECASE
)
_JSON_SUFFIXES = {".jsonl", ".ndjson", ".json"}
_DOCUMENTATION = re.compile(
    r"(?:read_?me|licen[cs]e|copying|citations|rights)(?:\.(?:txt|md|html?|pdf))?|eml\.xml",
    re.IGNORECASE,
)
_DEEPEST_NESTING = 3


class RowFile(NamedTuple):
    #: The format, its encoding if it is text, and its packing: "RIS, cp1252, in gzip".
    kind: str
    rows: Iterator[Item]


class _Request(NamedTuple):
    is_known: tables.IsKnown
    wanted: Collection[str]
    encoding: str | None
    unpacker: archives.Unpacker | None = None
    #: How many archives the file is inside.
    depth: int = 0


def read_rows(
    path: Path, is_known: tables.IsKnown, wanted: Collection[str] = (), encoding: str | None = None
) -> RowFile:
    """`wanted` are columns that the user named. In MARC and the tagged formats they may be tags."""
    if (path / darwin_core.DESCRIPTOR).is_file():
        return _read_unpacked_archive(path, encoding)
    if path.is_dir():
        raise InputError(f"{path} is a folder, not a file")
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a regular file: save the input to one first")
    return _read_file(path, _Request(is_known, wanted, encoding))


def _read_file(path: Path, request: _Request) -> RowFile:
    with path.open("rb") as file:
        start = file.read(4096).removeprefix(codecs.BOM_UTF8)
    unsupported.refuse_by_bytes(path, start)
    if packing := archives.packing_of(start):
        return _read_packed(path, packing, request)
    if start.startswith(old_workbooks.SIGNATURE):
        return RowFile("xls", old_workbooks.read_xls(path, request.is_known, request.encoding))
    if marc.is_marc(path):
        return RowFile("MARC 21", marc.read_marc(path, request.encoding, request.wanted))
    if request.encoding and is_marc_character_set(request.encoding):
        raise InputError(f"{path} is not binary MARC, and only that can be in {request.encoding}")

    declared = _DECLARED_ENCODING.search(start)
    encoding = mending_encoding(path, request.encoding, declared[1].decode() if declared else None)
    kind, rows = _read_text(path, encoding, request.is_known, request.wanted)
    return RowFile(f"{kind}, {encoding}", naming_mended(rows, encoding))


def _read_text(
    path: Path, encoding: str, is_known: tables.IsKnown, wanted: Collection[str]
) -> RowFile:
    head = read_head(path, encoding)
    if html_tables.START.match(head):
        return RowFile("HTML", html_tables.read_html(path, encoding, is_known))
    if _XML_START.match(head):
        kind = xml_records.kind_of(path, encoding)
        return RowFile(kind, xml_records.read_xml(path, encoding, wanted))
    if json_lines.START.match(head) or path.suffix.lower() in _JSON_SUFFIXES:
        if marc.is_marc_json(head):
            return RowFile("MARC-in-JSON", marc.read_marc_json(path, encoding, wanted))
        return RowFile("JSON", json_lines.read_json(path, encoding))

    found: list[tuple[int, str, _Reader | None]] = [
        (line.start(), name, reader)
        for name, pattern, reader in _TAGGED
        if (line := pattern.search(head))
    ]
    if telling := unsupported.first_telling_line(head):
        found.append((*telling, None))
    if found:
        at, name, reader = min(found, key=lambda each: each[0])
        # Under a table's header, such a line is a part of a cell.
        if not delimited.has_header(head[:at], is_known):
            if reader is None:
                raise InputError(f"{path} is {name}")
            return RowFile(name, reader(path, encoding, wanted))
    return RowFile("text", delimited.read_delimited(path, encoding, is_known))


def _read_unpacked_archive(folder: Path, encoding: str | None) -> RowFile:
    def locate(location: str) -> Path | None:
        file = folder / location
        return file if file.resolve().is_relative_to(folder.resolve()) and file.is_file() else None

    rows = darwin_core.read_archive(folder / darwin_core.DESCRIPTOR, locate, encoding)
    return RowFile("Darwin Core archive", rows)


def _read_packed(path: Path, packing: str, request: _Request) -> RowFile:
    names = archives.member_names(path) if packing == "zip" else []
    unsupported.refuse_by_members(path, names)
    if "[Content_Types].xml" in names or "xl/workbook.xml" in names:
        return RowFile("xlsx", workbooks.read_workbook(path, request.is_known))
    if request.depth == _DEEPEST_NESTING:
        raise InputError(f"{path} is packed too many times over: unpack it first")

    def read(unpacker: archives.Unpacker) -> RowFile:
        inner = request._replace(unpacker=unpacker, depth=request.depth + 1)
        if packing == "zip":
            kind, rows = _read_members(path, names, unpacker, inner)
        else:
            kind, rows = _read_file(unpacker.decompress(path, packing), inner)
        return RowFile(f"{kind}, in {packing}", rows)

    return read(request.unpacker) if request.unpacker else _in_temporary_folder(path, read)


def _in_temporary_folder(path: Path, read: Callable[[archives.Unpacker], RowFile]) -> RowFile:
    """The folder lasts until the rows have been read, or are dropped."""
    folder = Path(tempfile.mkdtemp(prefix="whoosh-phonetic-"))
    unpacker = archives.Unpacker(path, folder)

    def remove() -> None:
        shutil.rmtree(folder, ignore_errors=True)

    def then_remove(rows: Iterator[Item]) -> Iterator[Item]:
        try:
            with unpacker.naming_origins():
                yield from rows
        finally:
            remove()

    try:
        with unpacker.naming_origins():
            kind, rows = read(unpacker)
    except BaseException:
        remove()
        raise
    rows = then_remove(rows)
    weakref.finalize(rows, remove)
    return RowFile(kind, rows)


def _read_members(
    path: Path, names: list[str], unpacker: archives.Unpacker, request: _Request
) -> RowFile:
    descriptors = [name for name in names if PurePosixPath(name).name == darwin_core.DESCRIPTOR]
    if len(descriptors) > 1:
        raise InputError(f"{path} holds several Darwin Core archives: unpack it first")
    if descriptors:

        def locate(location: str) -> Path | None:
            name = str(PurePosixPath(descriptors[0]).parent / location)
            return unpacker.member(path, name) if name in names else None

        descriptor = unpacker.member(path, descriptors[0])
        rows = darwin_core.read_archive(descriptor, locate, request.encoding)
        return RowFile("Darwin Core archive", rows)

    exports = [name for name in names if not _DOCUMENTATION.fullmatch(PurePosixPath(name).name)]
    if not exports:
        raise InputError(f"{path} is a zip file with no export in it")
    files = {name: _read_file(unpacker.member(path, name), request) for name in exports}
    kinds = {file.kind.split(",")[0]: name for name, file in files.items()}
    if len(kinds) > 1:
        raise _mixed(path, *list(kinds.values())[:2])
    return RowFile(files[exports[0]].kind, _join(path, files, sorted(set(names) - set(exports))))


def _join(path: Path, files: dict[str, RowFile], passed_over: list[str]) -> Iterator[Item]:
    """The files of a zip are read as one export in several parts."""
    for name in passed_over:
        yield Notice(name, "not read: taken for documentation")
    first: tuple[str, set[str]] | None = None
    for name, (kind, items) in files.items():
        is_compared = not kind.startswith(("text", "xls", "HTML"))  # Only tables can differ.
        for item in items:
            if isinstance(item, Row) and not is_compared:
                first, is_compared = first or (name, set(item.cells)), True
                if first[1] != set(item.cells):
                    raise _mixed(path, first[0], name)
            yield item._replace(place=f"{name}, {item.place}") if len(files) > 1 else item


def _mixed(path: Path, one: str, other: str) -> InputError:
    return InputError(
        f"{path} holds files of different kinds, such as {one} and {other}: unpack it, and name"
        " those to read"
    )
