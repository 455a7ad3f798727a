"""The rows of a table that are no records: its units and its totals. In doubt, a row stays."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from math import isclose

from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.readers.rows import Item, Notice, Row

_NUMBER = re.compile(r"[-+$€£]? ?(\d[\d,. ]{0,20})[%€]?(?: ?(?:records|rows|items|titles))?")
_TOTAL = re.compile(
    r"(?:(?:grand |sub-? ?)?totals?|sum|summe|gesamt|jumlah|итого)"
    r"(?: (?:records|rows|items|titles|species|count))?(?:[ :=]+\(?(\d[^)]*)\)?|[ :]*)",
    re.IGNORECASE,
)
_MEASURE = (
    r"(?:[kcmdµμnu]?[mgl]|ha|t|s|h|d|min|yrs?|years?|days?|mol|ppm|ft|in|lbs?|%|°[cf]?|deg(?:rees)?"
    r"|count|number|integer|n|pages|pp|usd|eur|[$€£]|[ymd]{2,4}(?:[-/.][ymd]{2,4})*)(?:-?[123]|[²³])?"
)
_UNIT = re.compile(rf"[(\[]?{_MEASURE}(?:[/ ]{_MEASURE}){{0,3}}[)\]]?", re.IGNORECASE)
_NO_UNIT = re.compile(r"[(\[]?(?:[-–—]*|#|n/?a|none|text|string|units?:?)[)\]]?", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[](?!.*\d\d).{1,25}[)\]]")
_WORDED_ROLES = ("title", "abstract", "name", "genus", "epithet", "vernacular")


@dataclass
class _Sum:
    total: float = 0
    at_last_total: float = 0
    terms: int = 0

    def comes_to(self, figure: float) -> bool:
        totals = (self.total, self.total - self.at_last_total)
        return self.terms > 1 and any(isclose(figure, total) for total in totals)


def without_false_rows(items: Iterable[Item], columns: Columns) -> Iterator[Item]:
    header: object = None
    for item, following in pairwise(chain(items, [None])):
        assert item is not None
        if not (isinstance(item, Row) and item.header):
            yield item
            continue
        if is_first := item.header is not header:
            header, roles, count = item.header, columns.assign(item.header), 0
            worded = {column for role in _WORDED_ROLES for column in roles.get(role, ())}
            sums: dict[str, _Sum] = defaultdict(_Sum)
        filled = {column: cell for column, cell in item.cells.items() if cell}
        if is_first and isinstance(following, Row) and _is_units(filled, following.cells, worded):
            kind = "units"
        elif (
            count
            and not _is_dated(filled, roles, count)
            and _is_totals(filled, worded, sums, count)
        ):
            kind = "totals"
            for each in sums.values():
                each.at_last_total = each.total
        else:
            count += 1
            for column, cell in filled.items():
                if figure := _number(cell):
                    sums[column].total += figure
                    sums[column].terms += 1
            yield item
            continue
        text = ", ".join(filled.values())[:60]
        yield Notice(item.place, f"passed over: a row of {kind} ({text!r})")


def _is_units(cells: Mapping[str, str], below: Mapping[str, str], worded: set[str]) -> bool:
    """It has no title or name, and nothing but units, of which one stands above a figure."""
    said = {column: cell for column, cell in cells.items() if not _NO_UNIT.fullmatch(cell)}
    if not said:
        return bool(worded) and worded.isdisjoint(cells)
    return (
        worded.isdisjoint(said)
        and all(_UNIT.fullmatch(cell) or _BRACKETED.fullmatch(cell) for cell in said.values())
        and any(_NUMBER.match(below.get(column, "")) for column in said)
    )


def _is_dated(cells: Mapping[str, str], roles: Mapping[str, Sequence[str]], count: int) -> bool:
    """Totals have no year, though an untitled work by someone called Sum has."""
    years = (cells.get(column, "") for column in roles.get("year", ()))
    return any(re.fullmatch(r"(?:1[5-9]|20)\d\d", year) and int(year) != count for year in years)


def _is_totals(
    cells: Mapping[str, str], worded: set[str], sums: Mapping[str, _Sum], count: int
) -> bool:
    """A label, then only figures. A book may be called "Total", so there it must add up."""
    in_order = list(cells.items())
    if is_untitled := bool(worded) and worded.isdisjoint(cells):  # The label may stand anywhere.
        in_order.sort(key=lambda each: not _TOTAL.fullmatch(each[1]))
    (_, text), *rest = in_order or [("", "")]
    if not (label := _TOTAL.fullmatch(text)):
        return False
    figures = {column: _number(cell) for column, cell in rest if not _NO_UNIT.fullmatch(cell)}
    if None in figures.values():
        return False
    if is_untitled:
        return True
    return count > 1 and (
        _number(label[1] or "") == count
        or (list(figures.values()) == [count] and not sums[next(iter(figures))].terms)
        or any(figure and sums[column].comes_to(figure) for column, figure in figures.items())
    )


def _number(cell: str) -> float | None:
    if not (number := _NUMBER.fullmatch(cell)):
        return None
    try:
        return float(re.sub(r" |,(?=\d{3}\b)", "", number[1]).replace(",", "."))
    except ValueError:
        return None
