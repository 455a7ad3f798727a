"""The Whoosh column that holds a segment's name table. Indexes pickle `NameColumn`."""

import hashlib
import json
from collections.abc import Iterable
from functools import cached_property
from typing import Any

from whoosh.columns import Column, ColumnReader, ColumnWriter

from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.storage.cache import by_content
from whoosh_phonetic.storage.name_table import NameTable, NameTableBuilder
from whoosh_phonetic.storage.write_buffer import earlier_content

_DIGEST_SIZE = 16
#: In place of the digest.
_BUFFERED = b"buffered rows".ljust(_DIGEST_SIZE)


class Row(tuple[str, ...]):
    """A document's names, and the text to sort it by if that is not its names."""

    text: str

    def __new__(cls, names: Iterable[str], text: str = "") -> "Row":
        row = super().__new__(cls, names)
        row.text = text
        return row


class _ReversedKey(Row):
    def __lt__(self, other: tuple[str, ...]) -> bool:
        return tuple(self) > tuple(other)


class NameColumn(Column):
    """Each document's value is a `Row`. On disk: a digest, then the table."""

    # Whoosh's own way to reverse a column fails if one segment has no value in it.
    reversible = True

    def __init__(self, encoder: Encoder, *, capitalize: bool) -> None:
        self.encoder = encoder
        self.capitalize = capitalize

    def __eq__(self, other: object) -> bool:
        return isinstance(other, NameColumn) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.encoder, self.capitalize))

    def writer(self, dbfile: Any) -> ColumnWriter:
        earlier = earlier_content(dbfile)
        return _Writer(dbfile, self.encoder) if earlier is None else _BufferWriter(dbfile, earlier)

    def reader(self, dbfile: Any, basepos: int, length: int, doccount: int) -> "NameColumnReader":
        return NameColumnReader(dbfile, basepos, length, doccount, self)

    def default_value(self, reverse: bool = False) -> Row:
        return _ReversedKey(()) if reverse else Row(())

    def stores_lists(self) -> bool:
        return True


class _Writer(ColumnWriter):
    def __init__(self, dbfile: Any, encoder: Encoder) -> None:
        super().__init__(dbfile)
        self._builder = NameTableBuilder(encoder)

    def add(self, docnum: int, value: Row) -> None:
        self._builder.add(docnum, value, value.text)

    def finish(self, docnum: int) -> None:
        data = self._builder.to_bytes()
        self._dbfile.write(hashlib.blake2b(data, digest_size=_DIGEST_SIZE).digest() + data)


class _BufferWriter(ColumnWriter):
    """For a BufferedWriter's buffer: a line for each document, added to those already there."""

    def __init__(self, dbfile: Any, earlier: bytes) -> None:
        super().__init__(dbfile)
        self._content = earlier or _BUFFERED

    def add(self, docnum: int, value: Row) -> None:
        if self._content.startswith(b"[%d," % docnum, _DIGEST_SIZE):
            self._content = _BUFFERED  # whoosh3 gives every value again.
        self._content += json.dumps([docnum, value, value.text]).encode() + b"\n"

    def finish(self, docnum: int) -> None:
        self._dbfile.write(self._content)


class NameColumnReader(ColumnReader):
    def __init__(
        self, dbfile: Any, basepos: int, length: int, doccount: int, column: NameColumn
    ) -> None:
        super().__init__(dbfile, basepos, length, doccount)
        self._encoder, self._capitalize = column.encoder, column.capitalize
        self._key_type = Row

    @cached_property
    def digest(self) -> bytes:
        return bytes(self._dbfile.get(self._basepos, _DIGEST_SIZE))

    @cached_property
    def table(self) -> NameTable:
        """The table, shared with every other reader of the same segment."""
        if self.digest == _BUFFERED:
            builder = NameTableBuilder(self._encoder)
            for line in self._content().splitlines():
                builder.add(*json.loads(line))
            return NameTable.from_bytes(builder.to_bytes())
        return by_content(self.digest, lambda: NameTable.from_bytes(self._content()))

    def _content(self) -> bytes:
        return bytes(self._dbfile.get(self._basepos + _DIGEST_SIZE, self._length - _DIGEST_SIZE))

    def __getitem__(self, docnum: int) -> Row:
        names = self.table.names_of(docnum)
        return Row(
            map(str.capitalize, names) if self._capitalize else names, self.table.text_of(docnum)
        )

    def set_reverse(self) -> None:
        self._key_type = _ReversedKey

    def sort_key(self, docnum: int) -> Row:
        row = self[docnum]
        return self._key_type([row.text] if row.text else row, row.text)
