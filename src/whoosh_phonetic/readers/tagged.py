"""What the formats with a tag on each line share: gathering a record, and naming its cells."""

import re
from collections.abc import Collection, Mapping

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH
from whoosh_phonetic.readers.rows import SEPARATOR, Damage, Row, clean

#: The tags of each column. The first that a record has serves; those joined by + serve together.
Layout = Mapping[str, str]

_YEAR = re.compile(r"(?<!\d)[12]\d{3}")
_ISSN = re.compile(r"(?<![\d-])\d{4}-?\d{3}[\dXx](?![\d-])")


class Fields:
    """The values of one record by their tags. Past the limit on its length, no more are kept."""

    def __init__(self, place: str = "") -> None:
        self.place = place
        self.last_tag = ""
        self._lines: dict[str, list[list[str]]] = {}
        self._length = 0

    def __bool__(self) -> bool:
        return bool(self._lines)

    def has(self, *tags: str) -> bool:
        return any(tag in self._lines for tag in tags)

    def add(self, tag: str, text: str) -> None:
        self.last_tag = tag
        values = self._lines.setdefault(tag, [])
        if self._has_room_for(text):
            values.append([text.strip()])

    def add_wrapped(self, line: str, listed: Collection[str] = ()) -> None:
        """A line with no tag goes on with the last value. After a `listed` tag it is a new one."""
        if not (self and line.strip()):
            return
        if self.last_tag in listed:
            self.add(self.last_tag, line)
        elif self._has_room_for(line):
            self._lines[self.last_tag][-1].append(line.strip())

    def add_pages(self, first_tag: str, last_tag: str) -> None:
        """Puts the range under the tag "pages"."""
        self.add("pages", "-".join(self.values(first_tag)[:1] + self.values(last_tag)[:1]))

    def values(self, tag: str) -> list[str]:
        return [value for lines in self._lines.get(tag, ()) if (value := clean(" ".join(lines)))]

    def row(self, layout: Layout, wanted: Collection[str] = ()) -> Row | Damage:
        """`wanted` may name further tags, each of which becomes a column."""
        if self._length > MAX_RECORD_LENGTH:
            return Damage(self.place, f"over {MAX_RECORD_LENGTH:,} characters")
        cells = {column: self._cell(tags) for column, tags in layout.items()}
        if year := _YEAR.search(cells["year"]):
            cells["year"] = year[0]
        if layout["isbn"] == layout["issn"]:
            numbers = cells["isbn"].split(SEPARATOR)
            cells["isbn"] = SEPARATOR.join(each for each in numbers if not _ISSN.search(each))
            cells["issn"] = SEPARATOR.join(filter(_ISSN.search, numbers))
        return Row(self.place, cells | {c: self._cell(c.upper()) for c in wanted if c not in cells})

    def _cell(self, tags: str) -> str:
        for together in tags.split():
            if values := [value for tag in together.split("+") for value in self.values(tag)]:
                return SEPARATOR.join(dict.fromkeys(values) if "+" in together else values)
        return ""

    def _has_room_for(self, text: str) -> bool:
        self._length += len(text) or 1
        return self._length <= MAX_RECORD_LENGTH


def tags_among(wanted: Collection[str], shape: str) -> list[str]:
    """The columns that the user named and that could be tags. Any other is a mistake."""
    return sorted(column for column in wanted if re.fullmatch(shape, column.upper()))
