"""Running a plan on a cluster. The engine finds the hits, and the first are put in order here."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.answers import Answer
from whoosh_phonetic.catalogue.facets import View
from whoosh_phonetic.catalogue.fields import Analysed
from whoosh_phonetic.catalogue.record_terms import PARTS, terms_of
from whoosh_phonetic.catalogue.searching.ordering import Found, RecordRunner, weighed_as
from whoosh_phonetic.catalogue.searching.search import answer, no_answer
from whoosh_phonetic.contrib.opensearch.documents import FACET, ORDER, names_in, record_in
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.remote_index import RemoteIndex
from whoosh_phonetic.contrib.opensearch.searches import TooManyClauses
from whoosh_phonetic.planning.conditions import Scope
from whoosh_phonetic.planning.plan import Clause
from whoosh_phonetic.planning.planner import plan
from whoosh_phonetic.ranking.name_index import Pair, Settings
from whoosh_phonetic.ranking.record_scores import best_name_among
from whoosh_phonetic.search.sound_fields.hits import Hits
from whoosh_phonetic.storage.word_postings import Counts
from whoosh_phonetic.taxa.names import Name

#: The engine's default for `index.max_result_window`.
MOST_HITS = 10_000
#: So many hits are ordered by the ranking rules. The rest follow in the engine's order.
WINDOW = 50
_SORTS = {
    "newest": {f"{FACET}.year": "desc"},
    "oldest": {f"{FACET}.year": "asc"},
    "title": {f"{FACET}.title": "asc"},
}


def search(
    index: RemoteIndex, text: str, limit: int, offset: int, settings: Settings, view: View
) -> Answer:
    if view.changes_hits and not index.has_facets:
        raise InputError("Filters and sorting need a newer index: run `whoosh-phonetic upgrade`")
    if offset >= MOST_HITS:
        raise InputError(f"OpenSearch gives the first {MOST_HITS:,} hits: narrow the search")
    # One request answers for every word what the planner would ask of each in turn.
    index.searches.together(lambda word: index.forms(word[0], None), list(index.words(text)))
    try:
        clause = plan(text, index, settings)
        total, hits = _fetch(index, clause, view, 0, WINDOW)
        start, end = max(offset, WINDOW), min(offset + limit, MOST_HITS, total)
        hits += _fetch(index, clause, view, start, end - start)[1] if start < end else []
        counted = index.facets(
            view.facets, _filtered(index.dsl.condition(clause.condition()), view)
        )
    except TooManyClauses:
        raise InputError("The query has more words than OpenSearch takes: shorten it") from None
    if not hits:
        return no_answer(text, clause, view)

    window, first = _Window(hits, index), range(min(total, WINDOW))
    found = Found(clause, window)
    if view.sort != "relevance":
        ranked = dict.fromkeys(range(len(hits)), 0.0)
        ranked |= zip(found.docs.tolist(), found.closeness().tolist(), strict=True)
        order = list(first)
    else:
        # The first hits are ordered by themselves, so that their scores are the same on every page.
        alone = found if len(hits) == len(first) else Found(clause, _Window(hits[:WINDOW], index))
        docs, scores = alone.ranked(index.count)
        ranked = dict(zip(docs.tolist(), scores.tolist(), strict=True))
        # The first layout's stems find a few records that these terms do not.
        order = [*ranked, *(doc for doc in first if doc not in ranked)]
    page, least = [*order[offset:], *range(len(first), len(hits))], min(ranked.values(), default=1)
    scored = [(doc, ranked.get(doc, least)) for doc in page[:limit]]
    answered = answer(text, found, scored, order[0], total, window.held.__getitem__)
    return replace(answered, facets=view.shown(counted, total))


def _filtered(query: Json, view: View) -> Json:
    chosen = [{"term": {f"{FACET}.{name}": value}} for name, value in view.filters]
    return {"bool": {"must": query, "filter": chosen}} if chosen else query


def _fetch(
    index: RemoteIndex, clause: Clause, view: View, start: int, size: int
) -> tuple[int, list[Json]]:
    sort = [_SORTS.get(view.sort, "_score"), ORDER]
    body = {"from": start, "size": size, "sort": sort, "track_total_hits": True}
    try:
        # With the whole index's statistics, the order does not depend on the number of shards.
        query, search_type = _filtered(index.dsl.ranked(clause), view), "dfs_query_then_fetch"
        reply = index.searches.ask_once(body | {"query": query}, search_type=search_type)
    except TooManyClauses:  # Scoring takes most of them.
        query = _filtered(index.dsl.condition(clause.condition()), view)
        reply = index.searches.ask_once(body | {"query": query})
    return reply["hits"]["total"]["value"], reply["hits"]["hits"]


class _Window(RecordRunner):
    """Some hits, indexed in memory."""

    def __init__(self, hits: list[Json], index: RemoteIndex) -> None:
        super().__init__(len(hits), None)
        self.held, self._names = list(map(record_in, hits)), list(map(names_in, hits))
        self._index, self._terms = index, list(map(terms_of, self.held))
        self._parts: dict[str, _Part] = {}

    @property
    def records(self) -> int:
        return self._index.version[0]

    def parts(self, scope: Scope) -> Mapping[str, "_Part"]:
        names = PARTS if scope is None else [str(scope)]
        for name in set(names).difference(self._parts):
            analysed = [each.get(name, Analysed({})) for each in self._terms]
            self._parts[name] = _Part(name, analysed, self._index.frequencies)
        return {weighed_as(name): self._parts[name] for name in names}

    def names_of(self, doc: int) -> list[Name]:
        return self._names[doc]

    def named(self, scores: Mapping[Pair, float]) -> Hits:
        best = [best_name_among(names, scores) for names in self._names]
        found = {doc: each[0] for doc, each in enumerate(best) if each}
        return Hits(np.array([*found], np.int32), np.array([*found.values()], float))


class _Part:
    has_positions = True

    def __init__(self, name: str, analysed: list[Analysed], frequencies: Mapping[str, int]) -> None:
        self._name, self._frequencies = name, frequencies
        self._places = [each.places for each in analysed]
        self._terms = {term for each in self._places for term in each}
        self.lengths = np.array([each.length for each in analysed], np.float32)

    @cached_property
    def mean_length(self) -> float:
        return float(self.lengths.sum() / max(np.count_nonzero(self.lengths), 1)) or 1.0

    def among(self, words: Iterable[str]) -> set[str]:
        return self._terms.intersection(words)

    def beginning(self, start: str) -> list[str]:
        return sorted(term for term in self._terms if term.startswith(start))

    def frequency(self, term: str) -> int:
        return self._frequencies.get(f"{self._name}:{term}") or len(self.of(term)[0])

    def of(self, term: str) -> tuple[Ids, Counts]:
        found = {doc: len(each[term]) for doc, each in enumerate(self._places) if term in each}
        return np.array([*found], np.int32), np.array([*found.values()], np.float32)

    def positions(self, term: str, docs: Ids) -> dict[int, list[int]]:
        return {doc: list(self._places[doc][term]) for doc in docs.tolist()}
