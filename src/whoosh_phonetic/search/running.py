"""Finding the documents that meet a condition, in postings that are held as arrays."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Protocol

import numpy as np

from whoosh_phonetic._support.arrays import NO_IDS, Flags, Ids, union
from whoosh_phonetic._support.work import spend
from whoosh_phonetic.phonetics.persons import PERSON_GAP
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
from whoosh_phonetic.ranking.name_index import Pair
from whoosh_phonetic.search.sound_fields.hits import NO_HITS, Hits
from whoosh_phonetic.storage.word_postings import Counts

#: What is charged to a search's budget, besides a share for each document.
_STEPS_A_CONDITION, _STEPS_A_TERM = 10, 25
#: Between so many, a costly search can give way.
_DOCS_AT_A_TIME = 500


class Postings(Protocol):
    """One field. Its documents are live."""

    has_positions: bool

    def among(self, words: Iterable[str]) -> set[str]:
        """Its terms for these words. Some may have no document."""

    def beginning(self, start: str) -> Iterable[str]: ...

    def of(self, term: str) -> tuple[Ids, Counts]:
        """The documents that have the term, and how often each has it."""

    def positions(self, term: str, docs: Ids) -> dict[int, list[int]]: ...


class Runner:
    """It remembers what it has found, so it serves one query."""

    def __init__(self, size: int, live: Flags | None) -> None:
        self.size, self._live = size, live
        self._found: dict[Condition, Ids] = {}
        #: For a phrase in a field: the documents whose positions were read, and those that have it.
        self._read: dict[tuple[Phrase, Postings], tuple[Ids, Ids]] = {}

    def fields(self, scope: Scope) -> Sequence[Postings]:
        raise NotImplementedError

    def named(self, scores: Mapping[Pair, float]) -> Hits:
        """The documents of these scientific names, each with the score of its best."""
        return NO_HITS

    def count(self, conditions: Sequence[Condition]) -> list[int]:
        return [len(self.docs(each)) for each in conditions]

    def docs(self, condition: Condition, among: Ids | None = None) -> Ids:
        if among is not None and not len(among):
            return among
        spend(_STEPS_A_CONDITION + (0 if among is None else len(among) / 100))
        if isinstance(condition, AtLeast):
            return self._at_least(condition.least, condition.conditions, among)
        if isinstance(condition, Not):
            among = self._everything() if among is None else among
            return np.setdiff1d(among, self.docs(condition.condition, among), assume_unique=True)
        if isinstance(condition, Phrase):
            fields = self.fields(condition.scope)
            return _either([self._in_order(field, condition, among) for field in fields])
        if isinstance(condition, Person):
            return self._of_one_person(condition.conditions, among)
        if (found := self._found.get(condition)) is None:
            found = self._found[condition] = self._holding(condition)
        return _both(found, among)

    def phrase_steps(self, condition: Condition, among: Ids | None = None) -> Iterator[int]:
        """What `_following` would spend on each phrase that is still to be read."""
        if isinstance(condition, Phrase) and len(condition.slots) > 1:
            for field in self.fields(condition.scope):
                if field.has_positions and (condition, field) not in self._read:
                    slots = [field.among(slot) for slot in condition.slots]
                    yield len(_with_all(field, slots, among)) * (4 * len(slots) - 1)
        elif isinstance(condition, AtLeast) and (conditions := condition.conditions):
            if condition.least == len(conditions):
                *others, last = sorted(conditions, key=_lateness)
                among, conditions = self._at_least(len(others), others, among), (last,)
            for each in conditions:
                yield from self.phrase_steps(each, among)

    def places(self, field: Postings, terms: Iterable[str], docs: Ids) -> dict[int, set[int]]:
        """Where each of the documents has these terms."""
        spend(len(docs))
        found: dict[int, set[int]] = {doc: set() for doc in docs.tolist()}
        for term in terms:
            holders = _both(_docs_of(field, term), docs)
            for start in range(0, len(holders), _DOCS_AT_A_TIME):
                spend(2 * len(some := holders[start : start + _DOCS_AT_A_TIME]))
                for doc, positions in field.positions(term, some).items():
                    found[doc].update(positions)
        return found

    def _holding(self, condition: Terms | Prefix | Names) -> Ids:
        if isinstance(condition, Names):
            return self.named(dict.fromkeys(condition.pairs, 1.0)).docs
        fields = self.fields(condition.scope)
        return _either([_docs_of(f, term) for f in fields for term in _terms_for(condition, f)])

    def _at_least(self, least: int, conditions: Sequence[Condition], among: Ids | None) -> Ids:
        if least == len(conditions):
            # Positions are read last, and so for the fewest documents.
            for each in sorted(conditions, key=_lateness):
                among = self.docs(each, among)
            return self._everything() if among is None else among
        found = [self.docs(each, among) for each in conditions]
        if least == 1:
            return _either(found)
        docs, counts = np.unique(np.concatenate([NO_IDS, *found]), return_counts=True)
        return docs[counts >= least]

    def _in_order(self, field: Postings, phrase: Phrase, among: Ids | None) -> Ids:
        slots = [field.among(slot) for slot in phrase.slots]
        docs = _with_all(field, slots, among)
        if not len(docs) or len(slots) == 1 or not field.has_positions:
            return docs
        read, found = self._read.get((phrase, field), (NO_IDS, NO_IDS))
        if len(unread := np.setdiff1d(docs, read, assume_unique=True)):
            found = union([found, self._following(field, slots, phrase.gaps, unread)])
            self._read[phrase, field] = union([read, unread]), found
        return _both(found, docs)

    def _following(self, field: Postings, slots: list[set[str]], most_gaps: int, docs: Ids) -> Ids:
        first, *later = (self.places(field, terms, docs) for terms in slots)

        def follows(doc: int) -> bool:
            spend(len(later))
            gaps_so_far = dict.fromkeys(first[doc], 0)
            for places in later:
                gaps_so_far = {
                    at + step + 1: gaps + step
                    for at, gaps in gaps_so_far.items()
                    for step in range(most_gaps - gaps + 1)
                    if at + step + 1 in places[doc]
                }
            return bool(gaps_so_far)

        return np.fromiter(filter(follows, docs.tolist()), np.int32)

    def _of_one_person(self, conditions: Sequence[Condition], among: Ids | None) -> Ids:
        docs, (field,) = self._at_least(len(conditions), conditions, among), self.fields("person")
        places = [self.places(field, _terms_for(each, field), docs) for each in conditions]

        def is_one(doc: int) -> bool:
            return bool(set.intersection(*({at // PERSON_GAP for at in p[doc]} for p in places)))

        return np.fromiter(filter(is_one, docs.tolist()), np.int32)

    def _everything(self) -> Ids:
        every = np.arange(self.size, dtype=np.int32)
        return every if self._live is None else every[self._live]


_LATER: dict[type, int] = {AtLeast: 1, Not: 2, Phrase: 3, Person: 3}


def _lateness(condition: Condition) -> int:
    return _LATER.get(type(condition), 0)


def _docs_of(field: Postings, term: str) -> Ids:
    docs = field.of(term)[0]
    spend(_STEPS_A_TERM + len(docs) / 50)
    return docs


def _with_all(field: Postings, slots: list[set[str]], docs: Ids | None) -> Ids:
    if not all(slots):
        return NO_IDS
    for terms in slots:
        docs = _both(_either([_docs_of(field, term) for term in terms]), docs)
    return NO_IDS if docs is None else docs


def _terms_for(condition: Condition, field: Postings) -> Iterable[str]:
    if isinstance(condition, AtLeast):
        return [term for each in condition.conditions for term in _terms_for(each, field)]
    if isinstance(condition, Prefix):
        return field.beginning(condition.start)
    return field.among(condition.terms) if isinstance(condition, Terms) else ()


def _either(lists: list[Ids]) -> Ids:
    return union(lists) if len(lists) > 1 else lists[0] if lists else NO_IDS


def _both(docs: Ids, among: Ids | None) -> Ids:
    if among is None:
        return docs
    few, many = (docs, among) if len(docs) < len(among) else (among, docs)
    return few[many.take(many.searchsorted(few), mode="clip") == few] if len(few) else few
