"""A catalogue in a Whoosh index on disk."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic._support.work import allow_for
from whoosh_phonetic.catalogue import indexing
from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.matching.lists import Query
from whoosh_phonetic.catalogue.matching.matcher import Matcher, Options
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.records import Change, Record, Report
from whoosh_phonetic.catalogue.schema import is_outdated
from whoosh_phonetic.catalogue.searching import library_index
from whoosh_phonetic.catalogue.searching.parts import FolderIndex
from whoosh_phonetic.catalogue.searching.pool import SnapshotPool
from whoosh_phonetic.catalogue.searching.suggesting import Completion, suggest, warm_up
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.search.vocabulary import field_names, field_words
from whoosh_phonetic.taxa.dictionary import NameDictionary


class Folder:
    def __init__(self, path: Path) -> None:
        self.path = path
        self._pool = SnapshotPool(path)
        self.reading = self._pool.borrowed

    def search(self, text: str, limit: int, offset: int, settings: Settings, view: View) -> Answer:
        with self.reading() as index:
            allow_for(index.searcher.doc_count_all())
            if index.is_catalogue:
                return index.search(text, limit, offset, settings, view)
            if view.changes_hits:
                raise InputError("Filters and sorting need an index from `whoosh-phonetic index`")
            return library_index.search(index, text, limit, offset, settings)

    def suggest(self, text: str, limit: int) -> list[Completion]:
        with self.reading() as index:
            allow_for(index.searcher.doc_count_all())
            return suggest(FolderIndex(index.parts), text, limit) if index.is_catalogue else []

    def warm_up(self) -> None:
        with self.reading() as index:
            if index.is_catalogue:
                index.parts.column("year")  # The other facets are read with it.
                warm_up(FolderIndex(index.parts))

    def get(self, record_id: str) -> Record | None:
        with self.reading() as index:
            return index.get(record_id)

    def match(self, queries: Sequence[Query], options: Options) -> list[Verdict]:
        with self.reading() as index:
            matcher = Matcher(index.checklist, options)
            return [matcher.match(*query) for query in queries]

    def names(self) -> dict[str, int]:
        """The scientific names, each with how many records have it."""
        with self.reading() as index:
            return field_names(index.searcher.reader(), index.name_field)

    def words(self) -> dict[str, int]:
        """The names and words of the records, each with how many have it."""
        with self.reading() as index:
            reader = index.searcher.reader()
            parts = index.parts.parts if index.is_catalogue else {}
            fields = [each.fieldname for part, each in parts.items() if part != "author"]
            words = {w: n for name in fields for w, n in field_words(reader, name).items()}
            names = field_words(reader, index.name_field)
            listed = {name.lower() for name in names}
            return {word: n for word, n in words.items() if word not in listed} | names

    def count(self) -> int:
        with self.reading() as index:
            return int(index.searcher.doc_count())

    def can_sort(self) -> bool:
        with self.reading() as index:
            return index.is_catalogue

    def is_outdated(self) -> bool:
        with self.reading() as index:
            return is_outdated(index.searcher.schema)

    def write(
        self,
        changes: Iterable[Change],
        mode: indexing.Mode,
        dictionary: NameDictionary | None,
        report: Report,
    ) -> indexing.Summary:
        return indexing.write_index(self.path, changes, mode, dictionary, report)

    def delete(self, ids: Iterable[str]) -> int:
        return indexing.delete_records(self.path, ids)

    def upgrade(self) -> bool:
        return indexing.upgrade(self.path)

    def close(self) -> None:
        self._pool.close()
