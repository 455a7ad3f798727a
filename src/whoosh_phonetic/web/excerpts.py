"""Cutting a text into plain and highlighted pieces. Templates escape each piece."""

from collections.abc import Iterable
from typing import NamedTuple

from whoosh_phonetic.catalogue import Hit
from whoosh_phonetic.readers.rows import SEPARATOR

_LONGEST = 320
#: Characters kept before the first match in a text that is cut.
_LEAD = 80


class Piece(NamedTuple):
    text: str
    is_marked: bool = False


def excerpt(hit: Hit, text: str) -> list[Piece]:
    spans = hit.spans_in(text)
    start, end = 0, len(text)
    if spans and spans[0][1] > _LONGEST:
        start = max(spans[0][0] - _LEAD, 0)
        start = text.find(" ", start, spans[0][0]) + 1 or start
    if end - start > _LONGEST:
        end = start + _LONGEST
        end = max(text.rfind(" ", end - _LEAD, end), 0) or end
    pieces, at = [Piece("… ")] if start else [], start
    for span_start, span_end in spans:
        if span_start < end:
            pieces += [Piece(text[at:span_start]), Piece(text[span_start:span_end], True)]
            at = span_end
    return [*pieces, Piece(text[at:end] + (" …" if max(at, end) < len(text) else ""))]


def by_value(pieces: Iterable[tuple[str, bool]]) -> list[list[Piece]]:
    """The pieces of each of the values that a text joins."""
    values: list[list[Piece]] = [[]]
    for text, is_marked in pieces:
        first, *later = (Piece(part, is_marked) for part in text.split(SEPARATOR))
        values[-1].append(first)
        values += ([piece] for piece in later)
    return values
