"""Finding the documents that an update replaces, though the index took its ids from elsewhere."""

from collections import defaultdict

from whoosh.fields import Schema
from whoosh.searching import Searcher

from whoosh_phonetic.catalogue.records import Record, roles_by_headers
from whoosh_phonetic.catalogue.schema import documents_with_id, from_document, is_outdated

#: Document numbers, by a column and then by its value.
_ByValue = dict[str, dict[str, list[int]]]


def id_columns_of(schema: Schema) -> set[str] | None:
    """The columns that an index's ids came from, if it kept note. The schema stores the set."""
    return getattr(schema["id"], "id_columns", None)


class StoredIds:
    """An index as it was before an update. Each of its documents is given out once."""

    def __init__(self, searcher: Searcher) -> None:
        self._searcher = searcher
        self._is_outdated = is_outdated(searcher.schema)
        noted = id_columns_of(searcher.schema)
        self._id_columns = None if noted is None else set(noted)
        self._surveys: dict[tuple[str, ...], _ByValue] = {}
        self._taken: set[int] = set()

    def record(self, docnum: int) -> Record:
        return from_document(self._searcher.stored_fields(docnum))

    def take(self, key: str) -> list[int]:
        """The documents with this id."""
        return self._once(documents_with_id(self._searcher, key))

    def take_versions_of(self, record: Record) -> list[int]:
        key, columns = record["id"], tuple(record.roles["id"])
        if self._id_columns == {record.id_column}:
            return self.take(key)
        if columns not in self._surveys:
            self._surveys[columns] = self._survey(columns)
        found = []
        for column, by_value in self._surveys[columns].items():
            found += by_value.get(record.cells.get(column, key), [])
        return self._once(found)

    def _survey(self, columns: tuple[str, ...]) -> _ByValue:
        """Each document under its value in the update's id columns, or else under its own id."""
        survey: _ByValue = defaultdict(lambda: defaultdict(list))
        for docnum, stored in self._searcher.reader().iter_docs():
            record = from_document(stored)
            if self._is_outdated:
                record = record.with_newer_roles()
            keywords = roles_by_headers(tuple(record.cells)).get("subject", ())  # as "ID" may be
            if all(record.cells.get(column) and column not in keywords for column in columns):
                record = Record(record.cells, {"id": columns})
            if key := record["id"]:
                survey[record.id_column][key].append(docnum)
        return survey

    def _once(self, found: list[int]) -> list[int]:
        fresh = [docnum for docnum in found if docnum not in self._taken]
        self._taken.update(fresh)
        return fresh
