"""A catalogue on a cluster, as the planner asks about it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import islice

from whoosh_phonetic._support.work import spend
from whoosh_phonetic.catalogue.facets import MOST_VALUES, FacetValue
from whoosh_phonetic.catalogue.record_terms import PARTS, terms_of
from whoosh_phonetic.catalogue.schema import encoder_for
from whoosh_phonetic.catalogue.searching.record_index import STEPS_A_LOOKUP, Words, other_forms
from whoosh_phonetic.catalogue.searching.thai_names import ThaiNames
from whoosh_phonetic.contrib.opensearch.documents import (
    FACET,
    NAMES,
    ORDER,
    VOCABULARY,
    record_in,
    vocabulary_of,
)
from whoosh_phonetic.contrib.opensearch.dsl import Dsl, FirstLayoutDsl
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.remote_names import MOST_BUCKETS, RemoteNames
from whoosh_phonetic.contrib.opensearch.searches import Searches
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.planning.conditions import Condition, Scope, Terms
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.ranking.record_order import OTHER_FORM
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.taxa.words import plain_words

#: The first layout cannot list its words, so they are read from so many of its records.
_RECORDS_READ = 50_000
#: What each count costs a search's budget.
_STEPS_A_COUNT = 500
#: The values that each shard reports. With no more than these among its hits, counts are exact.
_SHARD_VALUES = 2000


class Lexicon:
    """The terms of each scope with their records. It serves until the index changes."""

    def __init__(self, entries: Iterable[tuple[str, int]]) -> None:
        self._counts: dict[str, dict[str, int]] = defaultdict(dict)
        for entry, count in entries:
            scope, _, term = entry.partition(":")
            self._counts[scope][term] = count
        self._vocabularies: dict[Scope, Vocabulary] = {}
        with_thai = (s for s in ("thai", "sound") if any(map(has_thai, self._counts[s])))
        self.thai = ThaiNames(next(with_thai, None), self._counts.__getitem__)

    def counts(self, scope: Scope) -> Counter[str]:
        counts: Counter[str] = Counter()
        for part in _parts(scope):
            counts.update(self._counts[part])
        return counts

    def vocabulary(self, scope: Scope) -> Vocabulary:
        if scope not in self._vocabularies:
            words = WordList.of(self.counts(scope), encoder_for(scope))
            self._vocabularies[scope] = Vocabulary([words])
        return self._vocabularies[scope]


class RemoteIndex(Words):
    """Serves one search. A query that is spelled right never fetches the whole vocabulary."""

    dsl = Dsl()
    has_facets = True

    def __init__(self, searches: Searches, lexicons: dict[object, Lexicon]) -> None:
        self.searches, self._lexicons = searches, lexicons
        self.names = RemoteNames(searches, NAMES)
        #: How many records have a term in a part, as far as that has been asked.
        self.frequencies: dict[str, int] = {}

    @cached_property
    def version(self) -> tuple[int, object]:
        """The number of records, and the place of the latest. Any change alters one of them."""
        latest = {"size": 1, "_source": False, "sort": [{ORDER: "desc"}], "track_total_hits": True}
        hits = self.searches.ask([latest])[0]["hits"]
        return hits["total"]["value"], tuple((e["_index"], *e["sort"]) for e in hits["hits"])

    @cached_property
    def lexicon(self) -> Lexicon:
        if (known := self._lexicons.get(self.version)) is None:
            known = Lexicon(self._entries())
            self._lexicons.clear()
            self._lexicons[self.version] = known
        return known

    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        entries = sorted({f"{part}:{word}" for word in words for part in _parts(scope)})
        listed = {"terms": {"field": VOCABULARY, "include": entries, "size": MOST_BUCKETS}}
        body = {"size": 0, "query": {"terms": {VOCABULARY: entries}}, "aggs": {"listed": listed}}
        buckets = (
            self.searches.ask([body])[0]["aggregations"]["listed"]["buckets"] if entries else ()
        )
        found = {each["key"]: each["doc_count"] for each in buckets}
        self.frequencies |= found
        return {entry.partition(":")[2] for entry in found}

    def vocabularies(self, scope: Scope) -> list[Vocabulary]:
        spend(STEPS_A_LOOKUP)
        return [self.lexicon.vocabulary(scope)]

    @property
    def thai_scope(self) -> Scope:
        return self.lexicon.thai.fieldname

    def thai_names(self, text: str, limit: int) -> list[Suggestion]:
        return self.lexicon.thai.suggest(text, limit)

    def count(self, conditions: Sequence[Condition]) -> list[int]:
        spend(_STEPS_A_COUNT * len(conditions))
        asked = [
            {"size": 0, "track_total_hits": True, "query": self.dsl.condition(c)}
            for c in conditions
        ]
        return [reply["hits"]["total"]["value"] for reply in self.searches.ask(asked)]

    def facets(self, names: Sequence[str], query: Json) -> dict[str, list[FacetValue]]:
        if not (names and self.has_facets):
            return {}
        sizes = {"size": MOST_VALUES, "shard_size": _SHARD_VALUES}
        aggs = {name: {"terms": {"field": f"{FACET}.{name}", **sizes}} for name in names}
        reply = self.searches.ask_once({"size": 0, "query": query, "aggs": aggs})["aggregations"]
        return {
            n: [FacetValue(e["key"], e["doc_count"]) for e in reply[n]["buckets"]] for n in aggs
        }

    def commonest(self, facet: str, condition: Condition) -> list[FacetValue]:
        return self.facets([facet], self.dsl.condition(condition)).get(facet, [])

    def titles(self, condition: Condition, limit: int) -> list[str]:
        body = {"query": self.dsl.condition(condition), "sort": [ORDER], "size": limit}
        return [record_in(hit)["title"] for hit in self.searches.ask_once(body)["hits"]["hits"]]

    def _entries(self) -> Iterator[tuple[str, int]]:
        page: Json = {
            "size": MOST_BUCKETS,
            "sources": [{"entry": {"terms": {"field": VOCABULARY}}}],
        }
        while True:
            reply = self.searches.ask_once({"size": 0, "aggs": {"all": {"composite": page}}})
            buckets = reply["aggregations"]["all"]["buckets"]
            yield from ((each["key"]["entry"], each["doc_count"]) for each in buckets)
            if len(buckets) < MOST_BUCKETS:
                return
            page["after"] = buckets[-1]["key"]


class FirstLayoutIndex(RemoteIndex):
    dsl = FirstLayoutDsl()
    has_facets = False

    def words(self, text: str) -> Iterable[tuple[str, int, int]]:
        return plain_words(text)

    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        wanted = sorted(words)
        counts = self.count([Terms(frozenset([word]), scope) for word in wanted])
        return {word for word, count in zip(wanted, counts, strict=True) if count}

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        is_held = self.known([word], scope)
        return dict.fromkeys(other_forms(word), OTHER_FORM) | {word: 1.0} if is_held else {}

    def _entries(self) -> Iterator[tuple[str, int]]:
        records = map(record_in, islice(self.searches.every_hit({"match_all": {}}), _RECORDS_READ))
        return iter(Counter(e for each in records for e in vocabulary_of(terms_of(each))).items())


def _parts(scope: Scope) -> Sequence[str]:
    return PARTS if scope is None else [str(scope)]
