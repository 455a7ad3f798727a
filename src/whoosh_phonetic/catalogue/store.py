"""What a catalogue asks of the place where its index is kept."""

import os
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from pathlib import Path
from typing import Protocol

from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.changes import Mode
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.folder import Folder
from whoosh_phonetic.catalogue.indexing import Summary
from whoosh_phonetic.catalogue.matching.lists import Query
from whoosh_phonetic.catalogue.matching.matcher import Options
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.places import is_url, refuse_a_url
from whoosh_phonetic.catalogue.places import without_password as without_password
from whoosh_phonetic.catalogue.records import Change, Record, Report
from whoosh_phonetic.catalogue.searching.suggesting import Completion
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.taxa.dictionary import NameDictionary


class StoreError(OSError):
    """A cluster could not be reached, or could not give a whole answer."""


class Store(Protocol):
    def search(
        self, text: str, limit: int, offset: int, settings: Settings, view: View
    ) -> Answer: ...

    def suggest(self, text: str, limit: int) -> list[Completion]: ...

    def warm_up(self) -> None: ...

    def match(self, queries: Sequence[Query], options: Options) -> list[Verdict]: ...

    def get(self, record_id: str) -> Record | None: ...

    def names(self) -> Mapping[str, int]:
        """The scientific names, each with how many records have it."""

    def words(self) -> Mapping[str, int]:
        """The names and words of the records, each with how many have it."""

    def count(self) -> int: ...

    def can_sort(self) -> bool: ...

    def is_outdated(self) -> bool: ...

    def write(
        self,
        changes: Iterable[Change],
        mode: Mode,
        dictionary: NameDictionary | None,
        report: Report,
    ) -> Summary: ...

    def delete(self, ids: Iterable[str]) -> int: ...

    def upgrade(self) -> bool: ...

    def close(self) -> None: ...


def store_at(place: str | os.PathLike[str]) -> Store:
    if not is_url(place):
        refuse_a_url(place)
        return Folder(Path(place))
    # The catalogue does not depend on contrib. This one store is loaded when a URL asks for it.
    store: Store = import_module("whoosh_phonetic.contrib.opensearch.store").Cluster(place)
    return store
