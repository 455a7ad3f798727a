"""A plan as query DSL."""

from collections.abc import Iterable

from whoosh.lang.porter import stem

from whoosh_phonetic.catalogue.record_terms import KEYS, PARTS
from whoosh_phonetic.contrib.opensearch.documents import NAMES, PERSONS, TEXT
from whoosh_phonetic.contrib.opensearch.field import NAME, WORDS, Json
from whoosh_phonetic.contrib.opensearch.queries import constant, scored_names_query
from whoosh_phonetic.phonetics.words import plain_spelling
from whoosh_phonetic.planning.conditions import (
    AtLeast,
    Condition,
    Names,
    Not,
    Person,
    Phrase,
    Prefix,
    Scope,
    Terms,
)
from whoosh_phonetic.planning.plan import Alternative, Clause
from whoosh_phonetic.ranking.name_index import ANY, spelling_of
from whoosh_phonetic.ranking.record_order import PART_WEIGHTS

#: Closeness is scaled far above BM25, which is left to order the records that are as close.
CLOSENESS = 1e4
#: In bytes. The engine refuses a longer prefix, and keeps no word that long.
_LONGEST_PREFIX = 999
_NONE: Json = {"match_none": {}}


class Dsl:
    def condition(self, condition: Condition, path: str = "") -> Json:
        match condition:
            case Terms(terms, scope):
                return self._terms(sorted(terms), scope, path) if terms else _NONE
            case Prefix(start, scope):
                is_possible = len(start.encode()) <= _LONGEST_PREFIX
                return {"prefix": {path + self._field(scope): start}} if is_possible else _NONE
            case Phrase(slots, scope, gaps):
                each = [{"any_of": {"intervals": self._matches(slot)}} for slot in slots]
                rule = {"all_of": {"intervals": each, "ordered": True, "max_gaps": gaps}}
                in_fields = [{"intervals": {name: rule}} for name in self._positioned(scope)]
                return _any(in_fields) if all(slots) else _NONE
            case Names(pairs):
                first = min(pairs)
                subfield = WORDS[1 - first.index(ANY)] if ANY in first else NAME
                spelled = {"terms": {f"{NAMES}.{subfield}": sorted(map(spelling_of, pairs))}}
                return {"nested": {"path": NAMES, "query": spelled}}
            case Person(conditions):
                return self._person(AtLeast(len(conditions), conditions))
            case Not(inner):
                return {"bool": {"must_not": self.condition(inner)}}
            case AtLeast(least, conditions):
                each = [self.condition(inner, path) for inner in conditions]
                return {"bool": {"filter": each}} if least == len(each) else _any(each, least)

    def ranked(self, clause: Clause) -> Json:
        """Its hits, roughly in the order of the ranking rules."""
        return {
            "bool": {"filter": self.condition(clause.condition()), "should": self._scores(clause)}
        }

    def _scores(self, clause: Clause) -> list[Json]:
        scores, share = [], CLOSENESS / max(len(clause.counted), 1)
        for at, word in enumerate(clause.words):
            options = clause.covering(at)
            scale = share if word.need != "extra" else CLOSENESS / 1000
            if options and (
                len(options) > 1 or options[0].ranked or clause.lacking or scale != share
            ):
                scores.append(
                    {"dis_max": {"queries": [self._closeness(e, scale) for e in options]}}
                )
            for each in options:
                if each.words[0] == at and each.clause:
                    scores += self._scores(each.clause)
                elif (each.words[0] == at and each in clause.chosen) or len(options) == 1:
                    scores += [
                        self._relevance(each, max(s, key=s.__getitem__)) for s in each.slots if s
                    ]
        return scores

    def _closeness(self, alternative: Alternative, scale: float) -> Json:
        if alternative.ranked:
            return scored_names_query(NAMES, alternative.ranked.scores, scale)
        return constant(self.condition(alternative.condition), scale * alternative.closeness)

    def _relevance(self, alternative: Alternative, term: str) -> Json:
        parts = [alternative.scope] if alternative.scope in PARTS else PARTS
        fields = [f"{part}^{PART_WEIGHTS[str(part)]}" for part in parts]
        return {"multi_match": {"query": term, "fields": fields, "tie_breaker": 0.2}}

    def _terms(self, terms: list[str], scope: Scope, path: str) -> Json:
        return {"terms": {path + self._field(scope): terms}}

    def _matches(self, terms: Iterable[str]) -> list[Json]:
        return [{"match": {"query": term}} for term in sorted(terms)]

    def _person(self, each: Condition) -> Json:
        return {"nested": {"path": PERSONS, "query": self.condition(each, f"{PERSONS}.")}}

    def _field(self, scope: Scope) -> str:
        return str(scope or TEXT)

    def _positioned(self, scope: Scope) -> Iterable[str]:
        return [self._field(scope)]


class FirstLayoutDsl(Dsl):
    """That layout has each part's plain words as the engine stems them, and no persons."""

    def _terms(self, terms: list[str], scope: Scope, path: str) -> Json:
        if scope in KEYS:
            return super()._terms(terms, scope, path)
        words = " ".join(each["match"]["query"] for each in self._matches(terms))
        return {"multi_match": {"query": words, "fields": list(self._positioned(scope))}}

    def _matches(self, terms: Iterable[str]) -> list[Json]:
        plain = (plain_spelling(term).rstrip(".") for term in sorted(terms, key=len, reverse=True))
        return super()._matches({stem(word): word for word in plain}.values())

    def _person(self, each: Condition) -> Json:
        return self.condition(each)

    def _field(self, scope: Scope) -> str:
        scope = "author" if scope == "person" else scope
        return str(scope) if scope in (*PARTS, *KEYS) else "words"

    def _positioned(self, scope: Scope) -> Iterable[str]:
        return [field] if (field := self._field(scope)) in PARTS else PARTS


def _any(queries: list[Json], least: int = 1) -> Json:
    return {"bool": {"should": queries, "minimum_should_match": least}} if queries else _NONE
