"""A catalogue's records on a cluster, as matching asks for them."""

from collections.abc import Iterator

from whoosh_phonetic.catalogue.matching.entries import facts_in
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.schema import id_term
from whoosh_phonetic.contrib.opensearch.documents import NAMES, ORDER, record_in
from whoosh_phonetic.contrib.opensearch.field import NAME, Json
from whoosh_phonetic.contrib.opensearch.remote_names import RemoteNames
from whoosh_phonetic.contrib.opensearch.searches import Searches
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.taxa.names import Name

_FIRST_PAGE, _LATER_PAGES = 50, 2000


class RemoteRecords:
    def __init__(self, searches: Searches) -> None:
        self.searches = searches
        self.index = RemoteNames(searches, NAMES)

    def count(self) -> int:
        reply = self.searches.ask_once({"size": 0, "track_total_hits": True})
        return int(reply["hits"]["total"]["value"])

    def get(self, record_id: str) -> Record | None:
        found = map(record_in, self.every_hit({"term": {"id": id_term(record_id)}}))
        return next((each for each in found if each["id"] == record_id), None)

    def taxon(self, taxon_id: str) -> Record | None:
        found = map(record_in, self.every_hit({"term": {"taxon_id": id_term(taxon_id)}}))
        same = (each for each in found if facts_in(each.cells).get("taxon_id") == taxon_id)
        return next(same, None) or self.get(taxon_id)

    def records_of(self, name: Name) -> Iterator[Record]:
        spelled = {"term": {f"{NAMES}.{NAME}": " ".join(name.words)}}
        return map(record_in, self.every_hit({"nested": {"path": NAMES, "query": spelled}}))

    def thai_suggestions(self, text: str) -> list[tuple[Suggestion, str]]:
        """Thai names are matched only in a Whoosh index."""
        return []

    def every_hit(self, query: Json) -> Iterator[Json]:
        body = {"query": query, "sort": [ORDER], "size": _FIRST_PAGE, "track_total_hits": False}
        hits = self.searches.ask([body])[0]["hits"]["hits"]
        yield from hits
        while len(hits) == body["size"]:
            body |= {"size": _LATER_PAGES, "search_after": hits[-1]["sort"]}
            yield from (hits := self.searches.ask_once(body)["hits"]["hits"])

    def first(self, query: Json) -> Record | None:
        return next(map(record_in, self.every_hit(query)), None)
