"""Reading a list of names, and writing it again with the verdicts."""

import csv
import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple, TextIO

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.false_rows import without_false_rows
from whoosh_phonetic.catalogue.matching.verdict import (
    FIRST_COLUMNS,
    LATER_COLUMNS,
    STATUSES,
    Verdict,
)
from whoosh_phonetic.catalogue.records import Record, Report
from whoosh_phonetic.planning.syntax import MAX_QUERY_LENGTH
from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import Damage, Row, clean

_OTHER_HEADERS = {"query", "input", "word", "wrong"}
_OF_A_NAME = ("name", "genus", "epithet", "infraepithet", "rank")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r\n]")
_NUMBER = re.compile(r"-\d+(?:[.,]\d+)?")


class Query(NamedTuple):
    """A name, and the row of the list that it stands in."""

    name: str
    cells: Mapping[str, str]


def read_queries(
    path: Path, column: str | None, report: Report, encoding: str | None = None
) -> tuple[list[str], list[Query]]:
    """The header as it is written, and the rows. A damaged row keeps its place, and has no name."""
    columns = Columns({"name": [column] if column else []})
    kind, reading = read_rows(
        path,
        lambda header: columns.is_known(header) or header in _OTHER_HEADERS,
        columns.wanted,
        encoding,
    )
    rows = list(report.rows_of(path, without_false_rows(reading, columns)))
    header = list({column: None for row in rows if isinstance(row, Row) for column in row.cells})
    if not header:
        raise InputError(f"{path} has no names to match")
    if column and column.isdecimal() and not columns.wanted <= set(header):
        in_order = next(row.header for row in rows if isinstance(row, Row)) or header
        by_number = {str(number): name for number, name in enumerate(in_order, 1)}
        if chosen := column if column in header else by_number.get(column):
            columns.chosen, columns.wanted = {"name": [chosen]}, {chosen}
    roles = _name_roles(path, header, columns, rows)
    report.note(f"{path} ({kind}): matching {' + '.join(each[0] for each in roles.values())}")

    queries = []
    for row in rows:
        cells = dict.fromkeys(header, "")
        if isinstance(row, Damage):
            report.damage(path, row)
            cells[header[0]], name = row.text, ""
        elif len(name := Record(cells := cells | row.cells, roles).names) > MAX_QUERY_LENGTH:
            report.damage(
                path, Damage(row.place, f"a name of over {MAX_QUERY_LENGTH:,} characters")
            )
            name = ""
        queries.append(Query(name, cells))
    written = {c: h for row in rows if isinstance(row, Row) for c, h in (row.written or {}).items()}
    return [clean(written.get(column, column)) for column in header], queries


def write_matches(
    header: list[str], rows: Iterable[tuple[Query, Verdict]], output: TextIO
) -> dict[str, int]:
    """Write CSV, and count the rows of each status."""
    counts = dict.fromkeys(STATUSES, 0)
    writer = csv.writer(output, lineterminator="\n")
    writer.writerow(map(as_text_cell, _output_header(header)))
    for query, verdict in rows:
        counts[verdict.status] += 1
        writer.writerow([c and as_text_cell(c) for c in (*query.cells.values(), *verdict.cells())])
    return counts


def _output_header(header: list[str]) -> list[str]:
    """No two columns share a name, even if the list is the output of an earlier run."""
    lower = {column.lower() for column in header}
    taken = {*lower, *FIRST_COLUMNS, *LATER_COLUMNS}

    def renamed(column: str, prefix: str) -> str:
        while column.lower() in taken:
            column = f"{prefix} {column}"
        return column

    theirs = [renamed(each, "input") if each.lower() in FIRST_COLUMNS else each for each in header]
    ours = [renamed(column, "match") if column in lower else column for column in LATER_COLUMNS]
    return [*theirs, *FIRST_COLUMNS, *ours]


def as_text_cell(cell: str) -> str:
    """A spreadsheet takes a cell that begins with an apostrophe as text, not as a formula."""
    # Before Python 3.13, csv leaves a lone carriage return unquoted, and it would end the row.
    cell = re.sub("\r(?!\n)", "\n", cell) if "\r" in cell else cell
    return f"'{cell}" if _FORMULA.match(cell) and not _NUMBER.fullmatch(cell) else cell


def _name_roles(
    path: Path, available: list[str], columns: Columns, rows: list[Row | Damage]
) -> dict[str, list[str]]:
    if missing := columns.wanted - set(available):
        raise InputError(f"{path} has no column {missing.pop()!r}. It has: {'; '.join(available)}")
    assigned = columns.assign(available)
    roles = {role: found[:1] for role, found in assigned.items() if role in _OF_A_NAME}
    if roles.keys() <= {"infraepithet", "rank"}:
        roles = {}
    sample = [row.cells for row in rows[:100] if isinstance(row, Row)]

    def name_likeness(column: str) -> tuple[int, int]:
        cells = [each.get(column, "") for each in sample]
        worded = [cell for cell in cells if cell[:1].isalpha() and not re.search(r"\d", cell[:8])]
        return sum(" " in cell for cell in worded), len(worded)

    return roles or {"name": [max(available, key=name_likeness)]}
