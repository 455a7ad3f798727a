"""Tables in an HTML page, which many systems save under the name .xls."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError, read_whole
from whoosh_phonetic.readers import tables
from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Item

#: The first element, past any declaration and comments.
START = re.compile(
    r"(?:<\?[^>]*>\s*|<!--(?:(?!-->).)*-->\s*)*"
    r"<(?:!doctype\s+html|html|head|body|meta|style|table|div)[\s>]",
    re.IGNORECASE | re.DOTALL,
)

_MOST_COLUMNS = 1000
_BREAKS = {"br", "p", "div", "li"}


def read_html(path: Path, encoding: str, is_known: tables.IsKnown) -> Iterator[Item]:
    """Only tables with known headers are read: the others are a page's layout."""
    parser, page = _TableParser(), read_whole(path, encoding, "HTML")
    try:
        parser.feed(page)
    except (AssertionError, ValueError) as error:  # The first is html.parser's, for a declaration.
        raise InputError(f"{path} is not readable HTML: {error}") from error
    if parser.open_tables:
        yield Damage(f"line {parser.getpos()[0]}", "the page ends inside a table")
    headed = [
        table.rows
        for table in parser.tables
        if len(table.rows) > 1
        and tables.find_header([cells for _, cells in table.rows[: tables.HEAD_ROWS]], is_known)[1]
    ]
    if not headed:
        raise InputError(f"{path} is an HTML page, and has no table with known headers")
    yield from tables.read_sheets(map(iter, headed), is_known)


@dataclass
class _Table:
    rows: list[tuple[str, list[str]]] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    place: str = ""
    #: The pieces of the open cell, and how many columns and rows it covers.
    text: list[str] | None = None
    span: tuple[int, int] = (1, 1)
    #: By column, the text of a cell that reaches down from above, and the last row that it covers.
    hanging: dict[int, tuple[str, int]] = field(default_factory=dict)

    def end_cell(self) -> None:
        if self.text is not None:
            lines = (" ".join(line.split()) for line in "".join(self.text).split("\0"))
            text = SEPARATOR.join(filter(None, lines))
            self._take_hanging()
            for each in [text] + [""] * (self.span[0] - 1):
                self.hanging[len(self.cells)] = each, len(self.rows) + self.span[1] - 1
                self.cells.append(each)
            if len(self.cells) > _MOST_COLUMNS:
                raise ValueError(f"{self.place} has over {_MOST_COLUMNS:,} columns")
        self.text = None

    def end_row(self) -> None:
        self.end_cell()
        if self.cells:
            self._take_hanging()
            self.rows.append((self.place, self.cells))
        self.cells = []

    def _take_hanging(self) -> None:
        while (above := self.hanging.get(len(self.cells))) and above[1] >= len(self.rows):
            self.cells.append(above[0])


class _TableParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.tables: list[_Table] = []
        self.open_tables: list[_Table] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.tables.append(_Table())
            self.open_tables.append(self.tables[-1])
        if not self.open_tables:
            return
        table = self.open_tables[-1]
        if tag == "tr":
            table.end_row()
        elif tag in {"td", "th"}:
            table.end_cell()
            table.place = f"line {self.getpos()[0]}"
            table.text = []
            table.span = _span(dict(attrs).get("colspan")), _span(dict(attrs).get("rowspan"))
        elif tag in _BREAKS:
            self.handle_data("\0")

    def handle_endtag(self, tag: str) -> None:
        if self.open_tables and tag in {"td", "th"}:
            self.open_tables[-1].end_cell()
        elif self.open_tables and tag == "tr":
            self.open_tables[-1].end_row()
        elif self.open_tables and tag == "table":
            self.open_tables.pop().end_row()

    def handle_data(self, data: str) -> None:
        text = self.open_tables[-1].text if self.open_tables else None
        if text is not None and not self.cdata_elem:
            text.append(data)


def _span(written: str | None) -> int:
    digits = re.match(r"[1-9][0-9]{0,2}", written or "")
    return int(digits[0]) if digits else 1
