"""A catalogue's records on a cluster, as matching asks for them."""

from collections.abc import Iterator

from whoosh_phonetic._support.identifiers import id_term
from whoosh_phonetic.catalogue.matching.entries import facts_in
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.contrib.opensearch.documents import NAMES, record_in
from whoosh_phonetic.contrib.opensearch.field import NAME, Json
from whoosh_phonetic.contrib.opensearch.remote_index import RemoteIndex
from whoosh_phonetic.planning.conditions import Condition, Terms
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.taxa.names import Name


class RemoteRecords:
    def __init__(self, words: RemoteIndex) -> None:
        self.words, self.searches, self.index = words, words.searches, words.names

    def count(self) -> int:
        reply = self.searches.ask_once({"size": 0, "track_total_hits": True})
        return int(reply["hits"]["total"]["value"])

    def get(self, record_id: str) -> Record | None:
        found = map(record_in, self.searches.every_hit({"term": {"id": id_term(record_id)}}))
        return next((each for each in found if each["id"] == record_id), None)

    def taxon(self, taxon_id: str) -> Record | None:
        found = map(record_in, self.searches.every_hit({"term": {"taxon_id": id_term(taxon_id)}}))
        same = (each for each in found if facts_in(each.cells).get("taxon_id") == taxon_id)
        return next(same, None) or self.get(taxon_id)

    def records_of(self, name: Name) -> Iterator[Record]:
        spelled = {"term": {f"{NAMES}.{NAME}": " ".join(name.words)}}
        return map(
            record_in, self.searches.every_hit({"nested": {"path": NAMES, "query": spelled}})
        )

    def records_with(self, condition: Condition) -> Iterator[Record]:
        return map(record_in, self.searches.every_hit(self.words.dsl.condition(condition)))

    def thai_suggestions(self, text: str) -> list[tuple[Suggestion, str]]:
        def first_id(name: str) -> str:
            record = self.first(self.words.dsl.condition(Terms(frozenset([name]), thai.fieldname)))
            return record["id"] if record else ""

        thai = self.words.lexicon.thai
        return [(each, first_id(each.name)) for each in thai.suggest(text, 2)]

    def first(self, query: Json) -> Record | None:
        return next(map(record_in, self.searches.every_hit(query)), None)
