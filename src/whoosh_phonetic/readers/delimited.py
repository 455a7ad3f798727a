"""CSV, TSV and plain lists."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, read_lines
from whoosh_phonetic.readers import plain_lists, tables
from whoosh_phonetic.readers.rows import Item

_DELIMITERS = "\t,;|"
_TABLE_SUFFIXES = {".csv", ".tsv", ".tab"}
_DELIMITER_HINT = re.compile(r'"?sep=([^"\0\n])"?\s*')  # Excel's first line
_YEAR_AFTER_COMMA = re.compile(r", ?[12]\d{3}\)?\s*$")


def read_delimited(path: Path, encoding: str, is_known: tables.IsKnown) -> Iterator[Item]:
    lines = enumerate(read_lines(path, encoding), 1)
    head = list(islice(filter(_is_content, lines), tables.HEAD_ROWS))
    delimiters = _DELIMITERS
    if head and (hint := _DELIMITER_HINT.fullmatch(head[0][1])):
        delimiters, head = hint[1], head[1:]
    if not head:
        return

    grids = {each: [_split(line, each) for _, line in head] for each in delimiters}
    headers = {each: tables.find_header(grid, is_known) for each, grid in grids.items()}
    delimiter = max(delimiters, key=lambda d: (headers[d][1], _evenness(grids[d], headers[d][0])))
    grid, (header_at, known) = grids[delimiter], headers[delimiter]
    # A word such as "title" also stands between commas in running text, with no table under it.
    is_stray = known == 1 and header_at > 0 and len(grid[header_at]) > 1
    if is_stray and 2 * _evenness(grid, header_at) <= len(grid) - header_at:
        known = 0
    if known:
        header, start = grid[header_at], head[header_at][0] + 1
    elif _is_table(path, grid[header_at:], delimiter):
        header, start = tables.numbered_header(tables.usual_width(grid)), head[header_at][0]
    else:
        header, start = [tables.LIST_COLUMN], head[0][0]
    if len(header) == 1 and not (known and header_at == 0):
        lines = enumerate(read_lines(path, encoding), 1)
        may_be_titles = bool(known) or path.suffix.lower() in _TABLE_SUFFIXES
        listed = ((number, _whole(line)) for number, line in islice(lines, start - 1, None))
        plain_lists.check_list(path, filter(_is_content, listed), may_be_titles)

    # Read again from the top: a quoted cell may hold the empty lines that `head` left out.
    body = islice(enumerate(read_lines(path, encoding), 1), start - 1, None)
    if len(header) == 1 and path.suffix.lower() not in _TABLE_SUFFIXES:
        rows = ((f"line {number}", [_whole(line)]) for number, line in body)
        yield from tables.name_cells(header, rows)
    else:
        yield from tables.name_cells(header, split_records(body, delimiter, len(header)))


def has_header(text: str, is_known: tables.IsKnown) -> bool:
    """Whether one of the first lines has two known headers or more."""
    lines = text.split("\n", tables.HEAD_ROWS)[: tables.HEAD_ROWS]
    grids = ([_split(line, delimiter) for line in lines] for delimiter in _DELIMITERS)
    return any(tables.find_header(grid, is_known)[1] > 1 for grid in grids)


def _is_content(numbered: tuple[int, str]) -> bool:
    return bool(numbered[1].strip()) and not tables.FENCE.fullmatch(numbered[1])


def _reader(
    lines: Iterable[str], delimiter: str, quote: str, strict: bool = False
) -> Iterator[list[str]]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_RECORD_LENGTH))
    # Python 3.10 refuses a NUL.
    lines = (line.replace("\0", "") for line in lines)
    return csv.reader(
        lines,
        delimiter=delimiter,
        quotechar=quote,
        skipinitialspace=delimiter != " ",
        strict=strict,
    )


def _split(line: str, delimiter: str, quote: str = '"') -> list[str]:
    return next(_reader([line], delimiter, quote), [])


def _whole(line: str) -> str:
    """A line of a list. Commas belong to it, and quotes round it are a spreadsheet's."""
    line = line.strip()
    return line[1:-1].replace('""', '"') if len(line) > 1 and line[0] == line[-1] == '"' else line


def _evenness(grid: list[list[str]], header_at: int) -> int:
    width = len(grid[header_at])
    return sum(len(cells) == width for cells in grid[header_at:]) if width > 1 else 0


def _is_table(path: Path, grid: list[list[str]], delimiter: str) -> bool:
    """Whether lines with no known header have columns, and not just names with their years."""
    if len(grid[0]) < 2 or _evenness(grid, 0) < 0.8 * len(grid):
        return False
    is_citation = _YEAR_AFTER_COMMA.search(delimiter.join(grid[0])) and len(grid[0]) == 2
    return delimiter == "\t" or (path.suffix.lower() in _TABLE_SUFFIXES and not is_citation)


def split_records(
    lines: Iterator[tuple[int, str]], delimiter: str, width: int, quote: str = '"'
) -> tables.Sheet:
    """A quoted cell may span lines, but a stray quote must not swallow the records after it."""
    put_back: deque[tuple[int, str]] = deque()

    def take() -> tuple[int, str] | None:
        return put_back.popleft() if put_back else next(lines, None)

    while first := take():
        number, line = first
        cells = line.rstrip("\n").split(delimiter)
        if quote and quote in line:
            taken: list[tuple[int, str]] = []
            quoted = _read_quoted(line, iter(take, None), taken, delimiter, quote)
            all_whole = all(each.count(delimiter) == width - 1 > 0 for _, each in [first, *taken])
            if quoted is not None and not (taken and all_whole):
                cells = quoted
            else:
                put_back.extendleft(reversed(taken))
                cells = cells if len(cells) == width else _split(line, delimiter, quote)
        yield f"line {number}", [delimiter.join(cells)] if width == 1 else cells


def _read_quoted(
    line: str,
    following: Iterator[tuple[int, str]],
    taken: list[tuple[int, str]],
    delimiter: str,
    quote: str,
) -> list[str] | None:
    """The record that starts on this line, or None if its quotes are not well formed."""

    def more() -> Iterator[str]:
        for each in following:
            taken.append(each)
            yield each[1]

    try:
        return next(_reader(chain([line], more()), delimiter, quote, strict=True))
    except csv.Error:
        return None
