"""The records that a plan finds, and what the rules of `ranking/record_order.py` see in each."""

from collections.abc import Callable, Mapping, Sequence
from itertools import islice
from typing import Protocol

import numpy as np

from whoosh_phonetic._support.arrays import Ids, shared_places
from whoosh_phonetic._support.work import spend
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.planning.conditions import Condition, Prefix, Scope, any_of
from whoosh_phonetic.planning.plan import Alternative, Clause, Slot
from whoosh_phonetic.ranking import record_order
from whoosh_phonetic.ranking.dice import EPITHET_HANDICAP
from whoosh_phonetic.ranking.record_order import Signals
from whoosh_phonetic.search.running import Postings, Runner
from whoosh_phonetic.storage.word_postings import Counts
from whoosh_phonetic.taxa.names import Name

#: How many records of the whole index meet each condition.
Count = Callable[[Sequence[Condition]], list[int]]

#: A start that more words have is weighed only by the part that has it.
_MOST_COMPLETIONS = 64


class Part(Postings, Protocol):
    @property
    def lengths(self) -> Counts: ...

    @property
    def mean_length(self) -> float: ...

    def frequency(self, term: str) -> int:
        """In the whole index."""


class RecordRunner(Runner):
    def parts(self, scope: Scope) -> Mapping[str, Part]:
        raise NotImplementedError

    def names_of(self, doc: int) -> list[Name]:
        raise NotImplementedError

    @property
    def records(self) -> int:
        """In the whole index."""
        return self.size

    def fields(self, scope: Scope) -> list[Part]:
        return list(self.parts(scope).values())


class Found:
    """The records that meet a clause, with how close each alternative is in each."""

    def __init__(
        self,
        clause: Clause,
        runner: RecordRunner,
        among: Ids | None = None,
        docs: Ids | None = None,
    ) -> None:
        """`docs` are the records, if they have been found already."""
        self.clause, self.runner = clause, runner
        self.docs = runner.docs(clause.condition(), among) if docs is None else docs
        spend(len(self.docs) * len(clause.words) / 20)
        self._counted = clause.counted
        #: For the alternatives that some record has: where in `docs` those are, and how close.
        self.held: dict[Alternative, tuple[Ids, Floats]] = {}
        self.inner: dict[Alternative, Found] = {}
        for each in clause.alternatives:
            if len(some := runner.docs(each.condition, self.docs)):
                self.held[each] = shared_places(self.docs, some)[0], self._closeness(each, some)

    def ranked(self, count: Count) -> tuple[Ids, Floats]:
        """The records in order, and their scores."""
        extras = np.zeros((len(self.clause.words), len(self.docs)))
        for each in self.held:
            if not self.size_of(each):
                extras[each.words[0]] = np.maximum(extras[each.words[0]], self._spread(each))
        closeness, weighed = self.closeness(), self.weigh()
        signals = Signals(self._rarity(count), closeness, extras.sum(axis=0), *weighed)
        order = signals.order()
        if len(first := np.sort(order[: record_order.CLOSE_READING])) > 1:
            together = self._togetherness(self.docs[first])
            signals.relevance[first] *= 1 + record_order.TOGETHER * together
            order = signals.order()
        # A query that is one name scores as that name does, wherever the record has it.
        is_one_name = any(is_name(e) and self.size_of(e) == len(self._counted) for e in self.held)
        return self.docs[order], closeness[order] if is_one_name else signals.scores(order)

    def closeness(self) -> Floats:
        """The mean over the words, by each record's best alternatives that do not overlap."""
        best = [np.zeros(len(self.docs))]
        for end in range(1, len(self.clause.words) + 1):
            ending = (each for each in self.held if each.words.stop == end and self.size_of(each))
            sums = [best[e.words.start] + self.size_of(e) * self._spread(e) for e in ending]
            best.append(np.max([best[-1], *sums], axis=0) if sums else best[-1])
        return best[-1] / max(len(self._counted), 1)

    def weigh(self) -> tuple[Floats, Floats]:
        """Each record's part, from 0 to 1, and its relevance."""
        tables = np.zeros((2, len(self.clause.words), len(self.docs)))
        for each, (places, _) in self.held.items():
            weighed = self.inner[each].weigh() if each.clause else self._weigh(each, places)
            for at in each.words:
                tables[:, at, places] = np.maximum(tables[:, at, places], weighed)
        had = max(len(self._counted) - self.clause.lacking, 1)
        return tables[0, self._counted].sum(axis=0) / had, tables[1].sum(axis=0)

    def size_of(self, alternative: Alternative) -> int:
        return sum(self.clause.words[at].need != "extra" for at in alternative.words)

    def _closeness(self, alternative: Alternative, docs: Ids) -> Floats:
        if alternative.clause:
            self.inner[alternative] = Found(alternative.clause, self.runner, docs)
            return self.inner[alternative].closeness() * alternative.closeness
        if not alternative.ranked:
            return np.full(len(docs), alternative.closeness)
        scores = self.runner.named(alternative.ranked.scores).among(docs).scores
        return np.where(scores >= 1 - EPITHET_HANDICAP, 1, scores)

    def _spread(self, alternative: Alternative) -> Floats:
        places, closeness = self.held[alternative]
        spend(len(self.docs) / 200)
        spread = np.zeros(len(self.docs))
        spread[places] = closeness
        return spread

    def _weigh(self, alternative: Alternative, places: Ids) -> tuple[Floats, Floats]:
        docs, scope, slots = self.docs.take(places), alternative.scope, alternative.slots
        if not (slots or self.size_of(alternative)):
            return np.zeros(len(docs)), np.zeros(len(docs))
        if isinstance(prefix := alternative.condition, Prefix) and len(prefix.start) > 1:
            words = (w for part in self.runner.fields(scope) for w in part.beginning(prefix.start))
            slots = (dict.fromkeys(islice(words, _MOST_COMPLETIONS + 1), 1.0),)
            if len(slots[0]) > _MOST_COMPLETIONS:
                return np.ones(len(docs)), np.zeros(len(docs))
        if not slots:
            return np.ones(len(docs)), np.zeros(len(docs))
        each = [self._weigh_slot(slot, scope, docs) for slot in slots]
        parts, relevance = np.mean(each, axis=0) if each[1:] else each[0]
        return parts, relevance

    def _weigh_slot(self, terms: Slot, scope: Scope, docs: Ids) -> tuple[Floats, Floats]:
        """The best part that has a term, and its BM25F."""
        best, counts, commonest = np.zeros(len(docs)), np.zeros(len(docs)), 0
        for name, part in self.runner.parts(scope).items():
            for term in sorted(part.among(terms)):
                holders, times = part.of(term)
                spend(20 + min(len(holders), len(docs)) / 10)
                commonest = max(commonest, part.frequency(term))
                here, there = shared_places(docs, holders)
                if not len(here):
                    continue
                share = record_order.FORM_SHARE if terms[term] == record_order.OTHER_FORM else 1
                best[here] = np.maximum(best[here], record_order.PART_WEIGHTS[name] * share)
                lengths = part.lengths.take(docs.take(here)).astype(float)
                counts[here] += record_order.weighed_count(
                    name, terms[term] * times.take(there).astype(float), lengths, part.mean_length
                )
        relevance = record_order.bm25f(counts, commonest, self.runner.records)
        return best / record_order.BEST_PART, relevance

    def _rarity(self, count: Count) -> Floats:
        """Of the words that each record plausibly has, if it lacks some."""
        total = np.zeros(len(self.docs))
        for at in self._counted if self.clause.lacking else ():
            close = (e for e in self.clause.covering(at) if e.closeness >= record_order.PLAUSIBLE)
            has = any_of(each.condition for each in close)
            places = shared_places(self.docs, self.runner.docs(has, self.docs))[0]
            total[places] += record_order.rarity(count([has])[0], self.runner.records)
        return total

    def _togetherness(self, docs: Ids) -> Floats:
        terms: dict[int, set[str]] = {}
        for each in self.held:
            if len(each.words) == 1 and each.kind != "name" and each.slots:
                terms.setdefault(each.words[0], set()).update(*each.slots)
        if len(terms) < 2:
            return np.zeros(len(docs))
        typed_at, best = sorted(terms), np.zeros(len(docs))
        for part in self.runner.fields(None):
            if sum(map(bool, held := [part.among(terms[at]) for at in typed_at])) > 1:
                places = [self.runner.places(part, each, docs) for each in held]
                by_doc = ([each[doc] for each in places] for doc in docs.tolist())
                best += [record_order.togetherness(each, typed_at) for each in by_doc]
        return np.minimum(best, 1)


def weighed_as(scope: Scope) -> str:
    """The part whose weight a scope has."""
    part = "author" if scope == "person" else str(scope)
    return part if part in record_order.PART_WEIGHTS else "title"


def is_name(alternative: Alternative) -> bool:
    inner = alternative.clause
    return alternative.kind == "name" or bool(inner and inner.words[0].scope in ("person", "sound"))
