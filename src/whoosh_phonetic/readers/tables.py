"""Finding the header of a grid of cells, and naming each row's cells by it."""

import datetime
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice, zip_longest

from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Item, Notice, Row, clean, column_name
from whoosh_phonetic.taxa.finding import find_names

#: The header is looked for in this many rows.
HEAD_ROWS = 30

#: Whether a cell, as `column_name` gives it, is a header that the caller knows.
IsKnown = Callable[[str], bool]
#: The place and the cells of each row that has any.
Sheet = Iterator[tuple[str, list[str]]]

#: The one column of a plain list.
LIST_COLUMN = "name"

#: Markdown's line before and after a block, and its line under a table's header.
FENCE = re.compile(r"\s*(?:`{3,}|~{3,}) ?\w*\s*")
_RULE = re.compile(r":?-+:?(?: :?-+:?)+")
_ROW_OF_TAGS = re.compile(r"(?=.*\bT[IY1]\b)[A-Z][A-Z\d](?: [A-Z][A-Z\d]){2,}")
#: Scopus gives each paragraph of these a cell, however few headers it wrote for them.
_OVERFLOWING = re.compile(r"funding[ _](?:texts?|details)[ _\d]*")


def read_sheets(sheets: Iterable[Sheet], is_known: IsKnown) -> Iterator[Item]:
    """Every sheet that has known headers, or else the first that has anything."""
    headless = []
    found_header = False
    for rows in sheets:
        head = list(islice(rows, HEAD_ROWS))
        at, known = find_header([cells for _, cells in head], is_known)
        if known:
            found_header = True
            width = max(len(cells) for _, cells in head[at:])
            header = head[at][1] + [""] * (width - len(head[at][1]))
            yield from name_cells(header, chain(head[at + 1 :], rows))
        elif head:
            headless.append((head[at:], rows))
    if headless and not found_header:
        head, rows = headless[0]
        width = max(len(cells) for _, cells in head)
        header = [LIST_COLUMN] if width == 1 else numbered_header(width)
        yield from name_cells(header, chain(head, rows))


def cells_as_text(values: Iterable[object]) -> list[str]:
    """A spreadsheet's row as it is displayed, without the empty cells at its end."""
    cells = list(map(_text, values))
    while cells and not cells[-1].strip():
        cells.pop()
    return cells


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    return "" if value is None else str(value)


def find_header(head: Sequence[Sequence[str]], is_known: IsKnown) -> tuple[int, int]:
    """Which row has the most known headers, and how many it has. Rows above it are a title."""
    filled = [[cell for cell in cells if cell.strip()] for cells in head]
    known = [sum(is_known(column_name(cell)) for cell in cells) for cells in filled]
    for at, cells in enumerate(filled):
        if _ROW_OF_TAGS.fullmatch(" ".join(map(str.strip, cells))):
            known[at] = len(cells)
        # One known word is as likely a value, such as the rank "species", if data stands above it.
        if known[at] == 1 and any(_is_data(above, len(cells)) for above in filled[:at]):
            known[at] = 0
    at = max(range(len(head)), key=lambda row: (known[row], len(filled[row]) > 1, -row), default=0)
    return at, known[at] if head else 0


def _is_data(cells: Sequence[str], width: int) -> bool:
    if width > 1 or len(cells) != 1:
        return len(cells) >= width
    return len(cells[0].split()) == 1 or any(m.start == 0 for m in find_names(cells[0].strip()))


def usual_width(head: Sequence[Sequence[str]]) -> int:
    widths = Counter(len(cells) for cells in head if any(cells))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def numbered_header(width: int) -> list[str]:
    return [f"column {number}" for number in range(1, width + 1)]


def name_cells(header: Sequence[str], grid: Iterable[tuple[str, Sequence[str]]]) -> Iterator[Item]:
    written = list(map(column_name, header))
    names: list[str] = []
    for name, fallback in zip(written, numbered_header(len(written)), strict=True):
        names.append(f"{name} ({fallback})" if name in names else name or fallback)
    as_written = {n: clean(h) + n[len(w) :] for n, h, w in zip(names, header, written, strict=True)}

    overflow = max((at for at, n in enumerate(written) if _OVERFLOWING.fullmatch(n)), default=None)
    headed = max((at for at, name in enumerate(written, 1) if name), default=0)
    joined: list[str] = []
    for place, raw_cells in grid:
        cells = list(map(clean, raw_cells))
        if not any(cells) or (cells[0].lower() == written[0] and _repeats(cells, written)):
            continue
        if FENCE.fullmatch(line := " ".join(cells).strip()) or _RULE.fullmatch(line):
            yield Notice(place, f"passed over: a line of Markdown ({line[:40]!r})")
            continue
        if overflow is not None and any(cells[headed:]):
            end = overflow + 1 + max(at for at, c in enumerate(cells, 1) if c) - headed
            cells[overflow:end] = [SEPARATOR.join(filter(None, cells[overflow:end]))]
            joined.append(place)
        if any(cells[len(names) :]):
            reason = f"{len(cells)} cells under {len(names)} headers"
            yield Damage(place, reason, " ".join(cells))
            continue
        named = zip_longest(names, cells[: len(names)], fillvalue="")
        # A column with no header is usually one that a spreadsheet padded the rows with.
        used = {n: cell for (n, cell), w in zip(named, written, strict=True) if w or cell}
        yield Row(place, used, names, as_written)
    if overflow is not None and joined:
        others = f" and {len(joined) - 1:,} more" if joined[1:] else ""
        yield Notice(joined[0] + others, f"extra cells are read as part of {names[overflow]!r}")


def _repeats(cells: list[str], header: list[str]) -> bool:
    """Whether this is the header again, as where two exports were joined."""
    return len(header) > 1 and list(map(column_name, cells)) == header
