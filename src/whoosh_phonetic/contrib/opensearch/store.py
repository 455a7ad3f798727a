"""A catalogue in an OpenSearch index."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.changes import Mode
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.indexing import Summary
from whoosh_phonetic.catalogue.matching.checklist import Checklist
from whoosh_phonetic.catalogue.matching.lists import Query
from whoosh_phonetic.catalogue.matching.matcher import Matcher, Options
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.records import Change, Record, Report
from whoosh_phonetic.catalogue.searching.suggesting import Completion, suggest, warm_up
from whoosh_phonetic.catalogue.store import StoreError
from whoosh_phonetic.contrib.opensearch.address import Address
from whoosh_phonetic.contrib.opensearch.documents import LAYOUT
from whoosh_phonetic.contrib.opensearch.field import NAME
from whoosh_phonetic.contrib.opensearch.ownership import our_layouts
from whoosh_phonetic.contrib.opensearch.remote_index import FirstLayoutIndex, Lexicon, RemoteIndex
from whoosh_phonetic.contrib.opensearch.remote_records import RemoteRecords
from whoosh_phonetic.contrib.opensearch.searches import Searches
from whoosh_phonetic.contrib.opensearch.searching import search
from whoosh_phonetic.contrib.opensearch.writing import Writer
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.taxa.dictionary import NameDictionary
from whoosh_phonetic.taxa.parsing import parse_name

Result = TypeVar("Result")


class Cluster:
    def __init__(self, url: str) -> None:
        self._address = Address.of(url)
        self._client = self._address.connect()
        #: The index that the alias stood for when it was last looked up.
        self._layouts: dict[str, int] = {}
        self._lexicons: dict[object, Lexicon] = {}

    def search(self, text: str, limit: int, offset: int, settings: Settings, view: View) -> Answer:
        return self._read(lambda each: search(each.words, text, limit, offset, settings, view))

    def suggest(self, text: str, limit: int) -> list[Completion]:
        return self._read(lambda records: suggest(records.words, text, limit))

    def warm_up(self) -> None:
        self._read(lambda records: warm_up(records.words))

    def match(self, queries: Sequence[Query], options: Options) -> list[Verdict]:
        def verdicts(records: RemoteRecords) -> list[Verdict]:
            matcher = Matcher(Checklist(records), options)

            def verdict_on(query: Query) -> Verdict:
                records.index.expect(parse_name(query.name))
                return matcher.match(*query)

            return records.searches.together(verdict_on, queries)

        return self._read(verdicts)

    def get(self, record_id: str) -> Record | None:
        return self._read(lambda records: records.get(record_id))

    def names(self) -> Counter[str]:
        counts = self._read(lambda records: records.index.counts(NAME, {"match_all": {}}))
        return Counter({name.capitalize(): count for name, count in counts.items()})

    def words(self) -> Counter[str]:
        names = self.names()
        words = self._read(lambda records: records.words.lexicon.counts(None))
        parts = Counter(word for name in names.elements() for word in name.split() if " " in name)
        listed = {word.lower() for word in (*names, *parts)}
        return Counter({w: n for w, n in words.items() if w not in listed}) + names + parts

    def count(self) -> int:
        return self._read(RemoteRecords.count)

    def can_sort(self) -> bool:
        return self._read(lambda records: records.words.has_facets)

    def is_outdated(self) -> bool:
        with self._address.naming_errors():
            return min(our_layouts(self._client, self._address).values(), default=LAYOUT) < LAYOUT

    def upgrade(self) -> bool:
        with self._address.naming_errors():
            return Writer(self._client, self._address, Report()).upgrade()

    def write(
        self,
        changes: Iterable[Change],
        mode: Mode,
        dictionary: NameDictionary | None,
        report: Report,
    ) -> Summary:
        with self._address.naming_errors():
            return Writer(self._client, self._address, report).write(changes, mode, dictionary)

    def delete(self, ids: Iterable[str]) -> int:
        with self._address.naming_errors():
            return Writer(self._client, self._address, Report()).delete(ids)

    def close(self) -> None:
        self._client.close()

    def _read(self, task: Callable[[RemoteRecords], Result]) -> Result:
        """An answer takes several requests. All go to one index, or again to its successor."""
        with self._address.naming_errors():
            if not (layouts := self._layouts or our_layouts(self._client, self._address)):
                advice = "make one with `whoosh-phonetic index`"
                raise InputError(f"{self._address.url} holds no index: {advice}")
            while True:
                self._layouts, searches = layouts, Searches(self._client, ",".join(layouts))
                kind = RemoteIndex if min(layouts.values()) == LAYOUT else FirstLayoutIndex
                # What the first layout refuses, an upgrade since may allow.
                passing = (StoreError,) if kind is RemoteIndex else (StoreError, InputError)
                try:
                    return task(RemoteRecords(kind(searches, self._lexicons)))
                except passing:
                    if (successor := self._successor()) in ({}, layouts):
                        raise
                    layouts = successor

    def _successor(self) -> dict[str, int]:
        try:
            return our_layouts(self._client, self._address)
        except InputError as error:  # It was sound when opened, so this is no fault of the query.
            raise StoreError(str(error)) from None
