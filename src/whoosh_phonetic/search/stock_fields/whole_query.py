"""A parsed query as a whole, so that the meanings of its words are chosen together."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np
from whoosh.qparser import QueryParser
from whoosh.query import DisjunctionMax, Not, Or, Phrase, Query
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.planning.choice import choose
from whoosh_phonetic.planning.conditions import EVERYTHING, Names, Prefix, Terms
from whoosh_phonetic.planning.plan import Alternative, Clause, Word
from whoosh_phonetic.planning.words import WordAlternatives, is_identifier
from whoosh_phonetic.search.stock_fields.parts import Part, Unit, conjuncts, with_parts
from whoosh_phonetic.search.stock_fields.stock_index import StockIndex
from whoosh_phonetic.spelling.word_list import is_word
from whoosh_phonetic.spelling.words import Correction, corrections, possible_words
from whoosh_phonetic.storage.cache import ReaderMemory
from whoosh_phonetic.storage.terms import is_live_term

#: Stands for the clauses that are searched as they are: negations, filters and the like.
_THE_REST = Terms(frozenset(), "the rest")
#: A correction with this chance is searched for without asking whether documents bear it out.
_SURE = 0.8
#: More optional words than this are seldom all in one document.
_FEW = 4


class Choice(NamedTuple):
    """What some words were taken for."""

    clause: Clause
    #: The places of each part's words, by its number.
    places: dict[int, range]

    def changes_at(self, places: range) -> list[Alternative]:
        return [e for e in self.clause.chosen if e.changes and any(at in places for at in e.words)]


@dataclass(eq=False)
class WholeQuery:
    #: Every word that is not negated or quoted, stop words too.
    typed: Sequence[Word]
    by_sound: frozenset[str]
    encoder: Encoder
    retry: bool
    parser: QueryParser | None
    #: The parts that are not quoted, and whether any is in a field that always wants variants.
    words: list[Part] = field(default_factory=list)
    wants_variants: bool = False
    #: Set once the parts, which refer to this, have been put together.
    root: Query = field(init=False, repr=False)

    def __getstate__(self) -> dict[str, object]:
        return vars(self) | {"parser": None}  # An app's parser may not pickle.

    def is_as_written(self, reader: IndexReader) -> bool:
        """A quick test that most queries pass: each field has each word, and wants no more."""
        return not self.wants_variants and ReaderMemory.of(reader).answer(
            self, lambda: all(is_live_term(reader, w.fieldname, w.text) for w in self.words)
        )

    def changes_of(self, part: Part, reader: IndexReader, *, retry: bool) -> list[Alternative]:
        if part.number in self._required_numbers:
            choice = self.choice(reader, retry=retry)
        elif part.is_quoted or part.alone(reader).is_known:
            return []
        else:
            together = partial(self._as_if_required, reader, retry)
            choice = _remembered(reader, (self, "optional", retry), together)
            if not choice or part.number not in choice.places:
                key = self, part.startchar, *part.typed_words(reader)
                choice = _remembered(reader, key, lambda: self._by_itself(part, reader))
                return choice.changes_at(next(iter(choice.places.values()))) if choice else []
        return choice.changes_at(choice.places.get(part.number, range(0))) if choice else []

    def choice(self, reader: IndexReader, *, retry: bool) -> Choice | None:
        """For the words that every hit must have. None if there is nothing to change."""
        return _remembered(reader, (self, retry), lambda: self._together(reader, retry))

    @cached_property
    def _required(self) -> list[Unit]:
        return list(map(Unit.of, conjuncts(self.root)))

    @cached_property
    def _required_numbers(self) -> set[int]:
        return {part.number for unit in self._required for part in unit.parts}

    def _together(self, reader: IndexReader, retry: bool) -> Choice | None:
        words = (part for unit in self._required for part in unit.parts if not part.is_quoted)
        if not self._required_numbers or not (
            retry or any(not word.alone(reader).is_known for word in words)
        ):
            return None
        units, rest = [], []
        for unit in self._required:
            if _is_open(unit, reader, retry):
                units.append(unit)
            else:  # Without their numbers its words stand alone, and so need no choice.
                rest.append(with_parts(unit.query, number=-1))
        planner = _Planner(self, reader, units, self.typed, rest)
        return planner.choose(retry=retry) if retry or not planner.is_settled(_SURE) else None

    def _as_if_required(self, reader: IndexReader, retry: bool) -> Choice | None:
        """Even where any word will do, the likeliest reading is one that a document has whole."""
        clauses = list(self.root) if isinstance(self.root, Or | DisjunctionMax) else []
        units = [unit for unit in map(Unit.of, clauses) if _is_open(unit, reader, retry=False)]
        if not 1 < len(units) <= _FEW:
            return None
        planner = _Planner(self, reader, units, self.typed)
        return planner.choose(only_likely=True) if retry or not planner.is_settled(_SURE) else None

    def _by_itself(self, part: Part, reader: IndexReader) -> Choice | None:
        """For a word that a hit may lack. Its neighbours only lend their letters to a join."""
        start, end = part.span
        near = [word for word in self.typed if start - 1 == word.span[1] or word.span[0] == end + 1]
        twins = [each for each in self.words if each.startchar == part.startchar]
        twins = [e for e in twins if e.typed_words(reader) == part.typed_words(reader)] or [part]
        unit = Unit(part, twins, tuple(each.fieldname for each in twins))
        planner = _Planner(self, reader, [unit], near)
        return None if planner.is_settled(0) else planner.choose()


class _Planner:
    """Lines up the words of some units, lists their alternatives, and has one chosen for each."""

    def __init__(
        self,
        whole: WholeQuery,
        reader: IndexReader,
        units: Sequence[Unit],
        others: Sequence[Word],
        rest: Sequence[Query] = (),
    ) -> None:
        self._reader, self._index = reader, _WithTheRest(whole, reader, rest)
        self._filters = [_THE_REST] if rest else []
        placed = [
            (word._replace(scope=unit.fields), unit.parts)
            for unit in units
            for word in unit.parts[0].typed_words(reader)
        ]
        spans = [word.span for word, _ in placed]
        for word in others if placed else ():
            if not any(word.span[0] < end and start < word.span[1] for start, end in spans):
                placed.append((word._replace(scope=placed[0][0].scope, need="extra"), []))
        placed.sort(key=lambda each: each[0].span)
        self._words, self._parts = [word for word, _ in placed], [parts for _, parts in placed]
        self._as_words = WordAlternatives(self._index, self._words)

    def is_settled(self, chance: float) -> bool:
        """Whether each word is known or has a correction this likely, which spares the postings."""
        for at, parts in enumerate(self._parts):
            meanings = [part.alone(self._reader) for part in parts]
            if meanings and not any(meaning.is_known for meaning in meanings):
                best = max((each.chance for m in meanings for each in m.guesses), default=0)
                if best < chance or any(self._respaced(at)):
                    return False
        return True

    def choose(self, *, retry: bool = False, only_likely: bool = False) -> Choice | None:
        places: dict[int, range] = {}
        for at, parts in enumerate(self._parts):
            for part in parts:
                places[part.number] = range(places.get(part.number, range(at, at)).start, at + 1)
        firsts = [parts[0] for parts in self._parts if parts]
        phrases = {places[e.number]: None for e in firsts if isinstance(e, Phrase) and e.slop == 1}
        likely = [
            each for at, parts in enumerate(self._parts) if parts for each in self._likely(at)
        ]
        clause = Clause(self._words, likely, self._filters, list(phrases))
        far_fetched = (lambda at: ()) if only_likely else self._far_fetched
        chosen = choose(clause, self._index, self._respaced, far_fetched, retry=retry)
        return Choice(chosen, places) if chosen else None

    def _likely(self, at: int) -> Iterator[Alternative]:
        word, parts = self._words[at], self._parts[at]
        if parts[0].is_quoted:
            is_known = bool(self._index.forms(word.typed, word.scope))
            is_open = not is_known and self._may_change(at)
            found = corrections(word.typed, self._index.vocabularies(word.scope)) if is_open else []
        else:
            meanings = [part.alone(self._reader) for part in parts]
            is_known = any(meaning.is_known for meaning in meanings)
            found = [each for meaning in meanings for each in meaning.guesses]
        if is_known:
            slot = {word.typed: 1.0}
            condition = Terms(frozenset(slot), word.scope)
            yield Alternative(range(at, at + 1), "written", condition, (slot,), word.scope)
        best: dict[str, Correction] = {}
        for each in sorted(found, key=lambda each: -each.weight):
            best.setdefault(each.word, each)
        yield from (self._as_words.corrected(at, each) for each in best.values())

    def _respaced(self, at: int) -> Iterator[Alternative]:
        for each in self._as_words.respaced(at) if self._may_change(at) else ():
            parts = [self._parts[place][0] for place in each.words if self._parts[place]]
            if parts[0] is parts[-1] or not any(part.is_quoted for part in parts):
                yield each  # No join reaches into quotes.

    def _far_fetched(self, at: int) -> Iterator[Alternative]:
        word, index = self._words[at], self._index
        if self._may_change(at):
            possible = possible_words(word.typed, index.vocabularies(word.scope))
            yield from self._as_words.far_fetched(at, possible)
        if self._may_change(at) and sum(map(bool, self._parts)) > 1:
            for each in possible_words(word.text, [index.stop_words(word.scope)])[:1]:
                found = self._as_words.corrected(at, each, is_doubtful=True)
                evidence = {**(found.evidence or {}), "to a stop word": 1}
                yield replace(found, condition=EVERYTHING, slots=(), evidence=evidence)

    def _may_change(self, at: int) -> bool:
        word = self._words[at]
        return (is_word(word.text) or word.text.isalpha()) and not is_identifier(word.typed)


class _WithTheRest(StockIndex):
    def __init__(self, whole: WholeQuery, reader: IndexReader, rest: Sequence[Query]) -> None:
        super().__init__(reader, whole.by_sound, whole.encoder)
        self._rest = rest

    def _holding(self, condition: Terms | Prefix | Names) -> Ids:
        if condition != _THE_REST:
            return super()._holding(condition)
        docs, searcher = self.docs(EVERYTHING), Searcher(self._reader, closereader=False)
        for each in self._rest:
            is_negated = isinstance(each, Not)
            found = np.fromiter((each.query if is_negated else each).docs(searcher), np.int32)
            docs = docs[np.isin(docs, found, invert=is_negated)]
        return docs


def _is_open(unit: Unit, reader: IndexReader, retry: bool) -> bool:
    """Whether the planner may change it."""
    return bool(unit.parts) and all(
        retry if p.is_quoted else p.is_plain(reader) for p in unit.parts
    )


def _remembered(
    reader: IndexReader, key: Hashable, find: Callable[[], Choice | None]
) -> Choice | None:
    return ReaderMemory.of(reader).answer(key, lambda: (find(),))[0]  # It keeps no bare None.
