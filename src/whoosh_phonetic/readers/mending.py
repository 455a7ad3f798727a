"""Naming the records in which bad bytes were replaced."""

import re
from collections.abc import Iterator

from whoosh_phonetic._support.text_files import Mending
from whoosh_phonetic.readers.rows import Item, Notice, Row


def naming_mended(items: Iterator[Item], encoding: str, prefix: str = "") -> Iterator[Item]:
    """A bad byte that shows in no row may have spoilt a tag, so its line is named."""
    if not isinstance(encoding, Mending):
        yield from items
        return
    message, shown = f"repaired: bytes that are not {encoding} became \ufffd", 0
    for item in items:
        cells = set(item.cells.values()) if isinstance(item, Row) else ()
        if count := sum(len(re.findall("\ufffd+", cell)) for cell in cells):
            shown += count
            yield Notice(item.place, message)
        yield item
    if shown != len(encoding.lines):
        lines = [f"line {line}" for line in dict.fromkeys(encoding.lines)]
        yield Notice(prefix + ", ".join(lines[:20]) + " and others" * (len(lines) > 20), message)
