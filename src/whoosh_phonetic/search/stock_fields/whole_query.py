"""A parsed query as a whole, so that the meanings of its words are chosen together."""

import copy
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from whoosh.query import And, AndMaybe, AndNot, DisjunctionMax, Not, Or, Query, Term
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.planning.choice import choose
from whoosh_phonetic.planning.conditions import EVERYTHING, Terms
from whoosh_phonetic.planning.plan import Alternative, Clause, Word
from whoosh_phonetic.planning.words import WordAlternatives, is_identifier
from whoosh_phonetic.search.compounds import with_leaves
from whoosh_phonetic.search.stock_fields.stock_index import StockIndex
from whoosh_phonetic.search.stock_fields.typed_word import Meaning
from whoosh_phonetic.spelling.word_list import is_word
from whoosh_phonetic.spelling.words import Correction, corrections, possible_words
from whoosh_phonetic.storage.cache import ReaderMemory
from whoosh_phonetic.storage.terms import is_live_term

#: Stands for the clauses that are searched as they are: negations, filters and the like.
_THE_REST = Terms(frozenset(), "the rest")
#: A correction with this chance is searched for without asking whether documents bear it out.
_SURE = 0.8


class Choice(NamedTuple):
    """What some words were taken for."""

    clause: Clause
    #: The places of each leaf's words, by its number.
    places: dict[int, range]

    def changes_of(self, number: int) -> list[Alternative]:
        mine = self.places.get(number, ())
        return [e for e in self.clause.chosen if e.changes and any(at in mine for at in e.words)]


class WholeQuery:
    """Its words and phrases each have a `_number`, and a `_whole` that is this."""

    #: Set once the leaves that refer to this have been put together.
    root: Query

    def __init__(
        self, typed: Sequence[Word], by_sound: frozenset[str], encoder: Encoder, retry: bool
    ) -> None:
        #: Every word that is not negated or quoted, stop words too.
        self._typed = typed
        self._by_sound, self._encoder, self.retry = by_sound, encoder, retry
        #: The leaves of its words.
        self.words: list[Query] = []

    def is_as_written(self, reader: IndexReader) -> bool:
        """A quick test that most queries pass: each field has each word, and wants no more."""

        def has_each_word() -> bool:
            return all(
                not leaf._typed.always and is_live_term(reader, leaf.fieldname, leaf.text)
                for leaf in self.words
            )

        return ReaderMemory.of(reader).answer(self, has_each_word)

    def changes_of(self, leaf: Query, reader: IndexReader, *, retry: bool) -> list[Alternative]:
        if leaf._number in self._required_numbers:
            choice = self.choice(reader, retry=retry)
        elif hasattr(leaf, "_alone") and not leaf._alone(reader).is_known:
            key = self, leaf.startchar, leaf._part(reader)
            (choice,) = ReaderMemory.of(reader).answer(
                key, lambda: (self._by_itself(leaf, reader),)
            )
            choice = choice and Choice(choice.clause, {leaf._number: choice.places[0]})
        else:
            return []
        return choice.changes_of(leaf._number) if choice else []

    def choice(self, reader: IndexReader, *, retry: bool) -> Choice | None:
        """For the words that every hit must have. None if there is nothing to change."""
        memory = ReaderMemory.of(reader)
        return memory.answer((self, retry), lambda: (self._together(reader, retry),))[0]

    @cached_property
    def _required(self) -> list[tuple[Query, list[Query]]]:
        """Each clause that every hit must meet, with its leaves if it is one word or one phrase."""
        return [(each, _one_unit(each)) for each in _conjuncts(self.root)]

    @cached_property
    def _required_numbers(self) -> set[int]:
        return {leaf._number for _, leaves in self._required for leaf in _ours(leaves)}

    def _together(self, reader: IndexReader, retry: bool) -> Choice | None:
        units = [leaves for _, leaves in self._required if leaves]
        alone = [leaf._alone(reader) for u in units for leaf in _ours(u) if hasattr(leaf, "_alone")]
        if not units or (not retry and all(meaning.is_known for meaning in alone)):
            return None
        units = [each for each in units if _is_open(each, reader, retry)]
        rest = [
            _unretried(q) for q, leaves in self._required if not any(leaves is u for u in units)
        ]
        index = _WithTheRest(reader, self._by_sound, self._encoder)
        index.rest = rest, Searcher(reader, closereader=False) if rest else None
        return _Planner(reader, index, units, self._typed).choose(bool(rest), retry)

    def _by_itself(self, leaf: Query, reader: IndexReader) -> Choice | None:
        """For a word that a hit may lack. Its neighbours only lend their letters to a join."""
        index = StockIndex(reader, self._by_sound, self._encoder)
        start, end = leaf._spans[0]
        near = [
            word for word in self._typed if start - 1 == word.span[1] or word.span[0] == end + 1
        ]
        twins = [each for each in self.words if each.startchar == leaf.startchar]
        twins = [each for each in twins if each._part(reader) == leaf._part(reader)]
        choice = _Planner(reader, index, [twins or [leaf]], near).choose(False, False, alone=True)
        return choice and Choice(choice.clause, {0: next(iter(choice.places.values()))})


class _Planner:
    def __init__(
        self,
        reader: IndexReader,
        index: StockIndex,
        units: Sequence[list[Query]],
        others: Sequence[Word],
    ) -> None:
        self._reader, self._index = reader, index
        placed: list[tuple[Word, list[Query]]] = []
        for leaves in units:
            scope = tuple(leaf.fieldname for leaf in leaves)
            own = _ours(leaves)
            placed += [(word._replace(scope=scope), own) for word in own[0]._words(reader)]
        spans = [word.span for word, _ in placed]
        for word in others if placed else ():
            if not any(word.span[0] < end and start < word.span[1] for start, end in spans):
                placed.append((word._replace(scope=placed[0][0].scope, need="extra"), []))
        placed.sort(key=lambda each: each[0].span)
        self._words, self._leaves = [word for word, _ in placed], [own for _, own in placed]
        self._as_words = WordAlternatives(index, self._words)

    def choose(self, has_rest: bool, retry: bool, *, alone: bool = False) -> Choice | None:
        places: dict[int, range] = {}
        for at, leaves in enumerate(self._leaves):
            for leaf in leaves:
                places[leaf._number] = range(places.get(leaf._number, range(at, at)).start, at + 1)
        if not retry and all(self._is_settled(at, alone) for at in range(len(self._words))):
            return None
        alternatives = [each for at in range(len(self._words)) for each in self._likely(at)]
        quoted = {places[e[0]._number] for e in self._leaves if e and getattr(e[0], "slop", 0) == 1}
        phrases = sorted(quoted, key=lambda each: each.start)
        clause = Clause(self._words, alternatives, [_THE_REST] * has_rest, phrases)
        chosen = choose(clause, self._index, self._respaced, self._far_fetched, retry=retry)
        return Choice(chosen, places) if chosen else None

    def _is_settled(self, at: int, alone: bool) -> bool:
        """Whether the other words have nothing to add, which spares reading their postings."""
        meanings: list[Meaning] = [leaf._alone(self._reader) for leaf in self._leaves[at]]
        if not meanings or any(meaning.is_known for meaning in meanings):
            return True
        chance = max((each.chance for meaning in meanings for each in meaning.guesses), default=0)
        return (alone or chance >= _SURE) and not any(self._respaced(at))

    def _likely(self, at: int) -> Iterator[Alternative]:
        word, leaves = self._words[at], self._leaves[at]
        if not leaves:
            return
        if hasattr(leaves[0], "_alone"):
            meanings: list[Meaning] = [leaf._alone(self._reader) for leaf in leaves]
            is_known = any(meaning.is_known for meaning in meanings)
            found = [each for meaning in meanings for each in meaning.guesses]
        else:
            is_known = bool(self._index.forms(word.typed, word.scope))
            is_open = not is_known and self._may_change(at)
            found = corrections(word.typed, self._index.vocabularies(word.scope)) if is_open else []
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
            leaves = [self._leaves[place] for place in each.words if self._leaves[place]]
            if leaves[0] is leaves[-1] or all(hasattr(own[0], "_alone") for own in leaves):
                yield each  # No join reaches into quotes.

    def _far_fetched(self, at: int) -> Iterator[Alternative]:
        word, index = self._words[at], self._index
        if self._may_change(at):
            possible = possible_words(word.typed, index.vocabularies(word.scope))
            yield from self._as_words.far_fetched(at, possible)
        if self._may_change(at) and sum(map(bool, self._leaves)) > 1:
            for each in possible_words(word.text, [index.stop_words(word.scope)])[:1]:
                found = self._as_words.corrected(at, each, is_doubtful=True)
                evidence = {**(found.evidence or {}), "to a stop word": 1}
                yield replace(found, condition=EVERYTHING, slots=(), evidence=evidence)

    def _may_change(self, at: int) -> bool:
        word = self._words[at]
        return (is_word(word.text) or word.text.isalpha()) and not is_identifier(word.typed)


class _WithTheRest(StockIndex):
    rest: tuple[list[Query], Searcher | None]

    def _holding(self, condition: object) -> Ids:
        if condition != _THE_REST:
            return super()._holding(condition)  # type: ignore[arg-type]
        queries, searcher = self.rest
        docs = self.docs(EVERYTHING)
        for each in queries:
            is_negated = isinstance(each, Not)
            found = np.fromiter((each.query if is_negated else each).docs(searcher), np.int32)
            docs = docs[np.isin(docs, found, invert=is_negated)]
        return docs


def _conjuncts(query: Query) -> list[Query]:
    if type(query) is And:
        return [each for child in query for each in _conjuncts(child)]
    if isinstance(query, AndNot):
        return [*_conjuncts(query.a), Not(query.b)]
    return _conjuncts(query.a) if isinstance(query, AndMaybe) else [query]


def _one_unit(query: Query) -> list[Query]:
    """The leaves, if they are the same word or phrase in different fields."""
    leaves = list(query) if isinstance(query, Or | DisjunctionMax) else [query]
    own = _ours(leaves)
    is_plain = all(type(leaf) is Term or hasattr(leaf, "_number") for leaf in leaves)
    is_one = own and is_plain and len({leaf.fieldname for leaf in leaves}) == len(leaves)
    return leaves if is_one and len({leaf._spans[0] for leaf in own}) == 1 else []


def _ours(leaves: Sequence[Query]) -> list[Query]:
    return [leaf for leaf in leaves if getattr(leaf, "_whole", None)]


def _is_open(leaves: list[Query], reader: IndexReader, retry: bool) -> bool:
    """Whether the planner knows all that the unit finds, and may change it."""
    own = _ours(leaves)
    if not hasattr(own[0], "_alone"):
        return retry
    meanings = [leaf._alone(reader) for leaf in own]
    is_wider = any(m.nicknames or (m.is_known and m.guesses) for m in meanings)
    return not is_wider and not (own[0]._own is not None and meanings[0].is_known)


def _unretried(query: Query) -> Query:
    """With its words each by itself, so that finding its documents needs no choice."""

    def alone(leaf: Query) -> Query:
        if getattr(leaf, "_whole", None):
            leaf = copy.copy(leaf)
            leaf._number = -1
        return leaf

    return with_leaves(query, alone)
