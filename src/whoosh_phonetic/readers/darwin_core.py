"""Darwin Core archives: tables whose columns are described in meta.xml."""

import re
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ParseError

from whoosh_phonetic._support.text_files import InputError, mending_encoding, read_lines
from whoosh_phonetic.readers import delimited
from whoosh_phonetic.readers.mending import naming_mended
from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Item, Notice, Row, clean

DESCRIPTOR = "meta.xml"

#: Gives the file that meta.xml names, or None if the archive lacks it.
Locate = Callable[[str], Path | None]

_KEY = "id"


class _Column(NamedTuple):
    term: str
    position: int | None
    default: str = ""
    written: str = ""


class _Table(NamedTuple):
    locations: list[str]
    columns: list[_Column]
    delimiter: str
    quote: str
    header_lines: int
    encoding: str | None

    def has(self, term: str) -> bool:
        return any(column.term == term for column in self.columns)


def read_archive(descriptor: Path, locate: Locate, encoding: str | None) -> Iterator[Item]:
    """A row for each of the core's, with the names that the extensions give it."""
    core, extensions = _read_descriptor(descriptor)
    # The core of a survey is its events, and the species are in an extension.
    joined = ["vernacularname"] + ["scientificname"] * (not core.has("scientificname"))
    names: dict[str, dict[str, dict[str, None]]] = {}
    for extension in extensions:
        terms = list(filter(extension.has, joined))
        if not (terms and core.has(_KEY) and extension.has(_KEY)):
            yield Notice(", ".join(extension.locations), "this extension is not read")
            continue
        for row in _rows(descriptor, extension, locate, encoding):
            if not isinstance(row, Row):
                yield row
                continue
            for term in terms:
                names.setdefault(term, {}).setdefault(row.cells[_KEY], {})[row.cells[term]] = None

    written = {c.term: c.written for each in (*extensions, core) for c in each.columns if c.written}
    unclaimed = {key for by_key in names.values() for key in by_key}
    for row in _rows(descriptor, core, locate, encoding):
        if isinstance(row, Row) and names:
            unclaimed.discard(key := row.cells[_KEY])
            for term, by_key in names.items():
                values = dict.fromkeys([row.cells.get(term, ""), *by_key.get(key, ())])
                row.cells[term] = SEPARATOR.join(filter(None, values))
        yield row._replace(written=written) if isinstance(row, Row) else row
    if unclaimed:
        message = f"extensions give names to ids that no record has, such as {min(unclaimed)!r}"
        yield Notice(DESCRIPTOR, f"{message} ({len(unclaimed):,} in all)")


def _read_descriptor(path: Path) -> tuple[_Table, list[_Table]]:
    from defusedxml.ElementTree import parse

    try:
        root = parse(path).getroot()
        core = root.find("{*}core") if root is not None else None
        if root is None or core is None:
            raise ValueError("it has no core")
        return _describe(core), list(map(_describe, root.findall("{*}extension")))
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(f"{path} does not describe a Darwin Core archive: {error}") from error


def _describe(table: Element) -> _Table:
    """The defaults are those of the Darwin Core text guide."""
    columns = [
        _Column(written.lower(), _position(field), field.get("default", ""), written)
        for field in table.findall("{*}field")
        for written in [_short(field.get("term", ""))]
    ]
    for key in table.findall("{*}id") + table.findall("{*}coreid"):
        if (position := _position(key)) is not None:
            columns.insert(0, _Column(_KEY, position))
            is_core = table.tag.endswith("core")
            if is_core and _short(table.get("rowType", "")).lower() == "taxon":
                # acceptedNameUsageID points to it.
                columns.append(_Column("taxonid", position, written="taxonID"))
    locations = [(each.text or "").strip() for each in table.findall("{*}files/{*}location")]
    delimiter = table.get("fieldsTerminatedBy", ",").replace("\\t", "\t")
    # XML turns a real tab in an attribute into a space.
    delimiter = "\t" if delimiter == " " else delimiter
    quote = table.get("fieldsEnclosedBy", '"')
    if not (locations and columns):
        raise ValueError("a table has no file or no fields")
    if len(delimiter) != 1 or len(quote) > 1 or delimiter in {quote, "\n", "\r"}:
        raise ValueError(f"fields divided by {delimiter!r} and enclosed by {quote!r}")
    header_lines = table.get("ignoreHeaderLines", "").strip().lower()
    skipped = int({"": "0", "false": "0", "true": "1"}.get(header_lines, header_lines))
    if not 0 <= skipped < 1000:
        raise ValueError(f"{skipped} header lines")
    return _Table(locations, columns, delimiter, quote, skipped, table.get("encoding"))


def _short(term: str) -> str:
    return re.split("[/#:]", term.strip())[-1]


def _position(field: Element) -> int | None:
    if not (written := field.get("index", "").strip()):
        return None
    if not written.isdecimal():
        raise ValueError(f"a field has the index {written!r}")
    return int(written)


def _rows(descriptor: Path, table: _Table, locate: Locate, given: str | None) -> Iterator[Item]:
    for location in table.locations:
        if (path := locate(location)) is None:
            raise InputError(f"{descriptor} names {location!r}, which is not in the archive")
        encoding = mending_encoding(path, given, table.encoding)
        rows = _file_rows(table, location, read_lines(path, encoding))
        yield from naming_mended(rows, encoding, f"{location}, ")


def _file_rows(table: _Table, location: str, lines: Iterator[str]) -> Iterator[Item]:
    width = 1 + max(column.position or 0 for column in table.columns)
    body = islice(enumerate(lines, 1), table.header_lines, None)
    for line, cells in delimited.split_records(body, table.delimiter, width, table.quote):
        place = f"{location}, {line}"
        if not any(map(str.strip, cells)):
            continue
        if len(cells) < width:
            reason = f"{len(cells)} cells, where {DESCRIPTOR} describes {width}"
            yield Damage(place, reason, " ".join(cells))
            continue
        named: dict[str, str] = {}
        for term, position, default, _ in table.columns:
            cell = "" if position is None else clean(cells[position])
            named[term] = named.get(term) or cell or default
        yield Row(place, named)
