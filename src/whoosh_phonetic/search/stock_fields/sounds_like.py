"""The query for one word of a stock field."""

import copy
import dataclasses
import math
from collections.abc import Iterator
from typing import Any

from whoosh.analysis import Token
from whoosh.matching import FilterMatcher, Matcher, MultiMatcher, NullMatcher
from whoosh.query import And, Every, NullQuery, Or, Query, QueryError, Term, Variations
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic.phonetics.registry import DEFAULT_ENCODER, get_encoder
from whoosh_phonetic.planning.plan import Alternative, Word
from whoosh_phonetic.planning.words import is_identifier
from whoosh_phonetic.search.compounds import BestOf
from whoosh_phonetic.search.shared_statistics import shared_scorer
from whoosh_phonetic.search.stock_fields.best_term_matcher import BestTermMatcher, WeightedTerm
from whoosh_phonetic.search.stock_fields.parts import Part
from whoosh_phonetic.search.stock_fields.typed_word import (
    Meaning,
    TypedWord,
    analyze,
    holds_words,
)
from whoosh_phonetic.spelling.words import Correction
from whoosh_phonetic.storage.cache import ReaderMemory
from whoosh_phonetic.storage.terms import is_live_term
from whoosh_phonetic.taxa.names import Span

_DEFAULT_ENCODER = get_encoder(DEFAULT_ENCODER)
_AS_WRITTEN = Meaning("", True, [])


class SoundsLike(Part):
    """A word of a TEXT or KEYWORD field, or if the field lacks it, the words likeliest to be meant.

    >>> query = SoundsLike("title", "polution")

    A word that the field has is searched just as by `Term`. The others are scored by the
    searcher's weighting, scaled down by how close they are, and a document counts its best.
    """

    #: What the parser's `termclass` made of the word, if not a plain Term: here, and everywhere.
    _own: Query | None = None
    _own_in_all_fields: tuple[Query, ...] = ()

    def __init__(self, fieldname: str, text: str, boost: float = 1.0) -> None:
        if not isinstance(text, str):
            raise TypeError(f"text must be a string, not {text!r}")
        self.fieldname = fieldname
        self.text = text
        self.boost = boost
        #: What the parser knew of the word, if `PhoneticPlugin` made this query.
        self._typed: TypedWord | None = None
        #: Each place in the text where the word stands.
        self._spans: list[Span] = []

    @classmethod
    def _in_place_of(
        cls, term: Query, typed: TypedWord, spans: list[Span], in_all_fields: list[Query]
    ) -> "SoundsLike":
        query = cls(term.fieldname, term.text, term.boost)
        query.startchar, query.endchar, query._typed = term.startchar, term.endchar, typed
        query._spans, query.span = spans, spans[0]
        if type(term) is not Term:
            query._own, query._own_in_all_fields = term, tuple(in_all_fields)
        return query

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SoundsLike) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash((self.fieldname, self.text, self.boost))

    def __repr__(self) -> str:
        return f"SoundsLike({self.fieldname!r}, {self.text!r}, boost={self.boost})"

    def __str__(self) -> str:
        return str(self._as_written())

    __unicode__ = __str__

    def alternatives(self, searcher: Searcher) -> dict[str, float]:
        """The other terms that are searched for, the best first, each with its weight."""
        return {guess.term: guess.weight for guess in self._as_searched(searcher.reader()).guesses}

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        top, reader = searcher.get_parent(), searcher.reader()
        meaning = self._meaning(top.reader())
        if reader is not top.reader():
            ReaderMemory.of(reader).answers.put(("estimating", self), meaning)
        if meaning.instead is not None:
            return meaning.instead.matcher(searcher, context)
        if not (meaning.guesses or meaning.nicknames):
            return self._as_written().matcher(searcher, context)
        if self._own is not None and meaning.is_known:
            variants = copy.copy(self)
            variants._own = None
            return BestOf([self._as_written(), variants]).matcher(searcher, context)

        weighting = (context and context.weighting) or searcher.weighting
        is_here = meaning.is_known and is_live_term(top.reader(), self.fieldname, self.text)
        lead = self.text if is_here else [*meaning.guesses, *meaning.nicknames][0].term
        is_scored = context is None or context.weighting is not None
        ceiling = self._ceiling(top, meaning, weighting) if is_scored else math.inf
        wanted = [(self.text, 1.0, math.inf)] * (is_here and not self._own_in_all_fields)
        wanted += [(guess.term, guess.weight, ceiling) for guess in meaning.guesses]
        wanted += [(each.term, each.weight, ceiling) for each in meaning.nicknames]

        terms = []
        for leaf, offset in searcher.leaf_searchers():
            scorer = None
            for text, weight, most in wanted:
                term = self.fieldname, text.encode()
                if term in leaf.reader():
                    scorer = scorer or shared_scorer(weighting, leaf, self.fieldname, lead)
                    postings = leaf.reader().postings(*term, scorer=scorer)
                    if (docs := meaning.only_in(text)) is not None:
                        postings = FilterMatcher(postings, {d - _base(top, leaf) for d in docs})
                    if offset:  # Query.docs() passes the whole searcher.
                        postings = _Shifted([postings], [offset])
                    terms.append(WeightedTerm(term, postings, self.boost, weight, most))
        return BestTermMatcher(terms) if terms else NullMatcher()

    def estimate_size(self, ixreader: IndexReader) -> int:
        # While it builds matchers, Whoosh asks a segment, which cannot tell what the index has.
        meaning = ReaderMemory.of(ixreader).answers.get(("estimating", self))
        meaning = meaning or self._meaning(ixreader)
        if meaning.instead is not None:
            return int(meaning.instead.estimate_size(ixreader))
        size = self._as_written().estimate_size(ixreader)
        for guess in meaning.guesses:
            size = min(
                size + ixreader.doc_frequency(self.fieldname, guess.term), ixreader.doc_count()
            )
        return int(size)

    def estimate_min_size(self, ixreader: IndexReader) -> int:
        terms = self.expanded_terms(ixreader)
        return int(max(Term(*term).estimate_size(ixreader) for term in terms))

    def has_terms(self) -> bool:
        return True

    def terms(self, phrases: bool = False) -> Iterator[tuple[str, str]]:
        yield self.fieldname, self.text

    def expanded_terms(
        self, ixreader: IndexReader, phrases: bool = True
    ) -> Iterator[tuple[str, str]]:
        yield from self._as_written().expanded_terms(ixreader)
        meaning = self._as_searched(ixreader)
        yield from ((self.fieldname, e.term) for e in [*meaning.guesses, *meaning.nicknames])

    def tokens(self, boost: float = 1.0, exreader: Any = None) -> Iterator[Token]:
        for token in self._as_written().tokens(boost):
            token.startchar, token.endchar = self.startchar, self.endchar
            yield token

    def replace(self, fieldname: str, oldtext: str, newtext: str) -> "SoundsLike":
        query = copy.copy(self)
        if (fieldname, oldtext) == (self.fieldname, self.text) and newtext != oldtext:
            query.text, query.whole = newtext, None
            query._typed = self._typed and dataclasses.replace(self._typed, text=newtext)
            if self._own is not None:
                query._own_in_all_fields = (query._as_written(),)
        return query

    def _identity(self) -> tuple[object, ...]:
        return self.fieldname, self.text, self.boost, self._typed, self._own_in_all_fields

    def _goes_by_sound(self, reader: IndexReader) -> bool:
        return bool(
            (meaning := self._meaning(reader)).guesses or meaning.nicknames or meaning.instead
        )

    def _as_written(self) -> Query:
        if self._own is None:
            return Term(self.fieldname, self.text, self.boost)
        query = copy.copy(self._own)
        query.text, query.boost = self.text, self.boost
        return query

    def _as_searched(self, reader: IndexReader) -> Meaning:
        return self._meaning(reader, retry=bool(self.whole and self.whole.retry))

    def _meaning(self, reader: IndexReader, *, retry: bool = False) -> Meaning:
        """What it stands for beside the query's other words."""
        retry = retry or self.is_retried
        if self.whole and not retry and self.whole.is_as_written(reader):
            return _AS_WRITTEN
        meaning = self.alone(reader)
        changes = self.whole.changes_of(self, reader, retry=retry) if self.whole else ()
        return self._as_chosen(reader, meaning, changes[0]) if changes else meaning

    def _as_chosen(self, reader: IndexReader, meaning: Meaning, chosen: Alternative) -> Meaning:
        if self.fieldname not in reader.schema:
            return meaning
        names = sorted(self._typed.by_sound if self._typed else ())

        def terms_for(word: str, name: str) -> list[str]:
            terms = [*analyze(reader.schema[name], word)[:1], word] if name in reader.schema else []
            return [term for term in terms if is_live_term(reader, name, term)][:1]

        words = [word for slot in chosen.slots for word in slot]
        rivals = [] if meaning.is_known or len(chosen.words) > 1 else meaning.guesses
        # A join is searched for in the place of each of its halves.
        weight = max([chosen.closeness, *(each.weight for each in rivals)]) / len(chosen.words)
        terms = {term: word for word in words for term in terms_for(word, self.fieldname)}
        guesses = [Correction(self.fieldname, term, word, weight) for term, word in terms.items()]
        if len(words) == 1:
            is_first = not rivals or rivals[0].term in terms
            others = (e if is_first else e._replace(weight=e.weight / 2) for e in rivals)
            guesses += [each for each in others if each.term not in terms]
            return Meaning(meaning.part, False, guesses, instead=None if guesses else NullQuery)
        boost = self.boost * weight / len(names)
        parts = [Or([Term(n, t, boost) for n in names for t in terms_for(w, n)]) for w in words]
        return Meaning(
            meaning.part, False, guesses, instead=And(parts) if parts else Every(boost=1e-6)
        )

    def _part(self, reader: IndexReader) -> str:
        """The part of the typed word that gave the term."""
        assert self._typed is not None
        is_whole = self._typed.text.isalpha() or self.fieldname not in reader.schema
        return (
            self._typed.text
            if is_whole
            else self._typed.part(reader.schema[self.fieldname], self.text)
        )

    def is_plain(self, reader: IndexReader) -> bool:
        meaning = self.alone(reader)
        is_wider = meaning.is_known and (meaning.guesses or self._own is not None)
        return not (is_wider or meaning.nicknames)

    def typed_words(self, reader: IndexReader) -> list[Word]:
        assert self._typed is not None
        part = self._part(reader)
        start = self.span[1] - len(self._typed.text) + max(self._typed.text.find(part), 0)
        return [Word(part.lower(), part, (start, start + len(part)))]

    def alone(self, reader: IndexReader) -> Meaning:
        name, text = self.fieldname, self.text
        field = name in reader.schema and reader.schema[name]
        if self._typed and field:
            typed, meaning = self._typed, self._typed.meaning(reader, name, text)
            if meaning.is_known or not (meaning.guesses and self._own_in_all_fields):
                return meaning
            return ReaderMemory.of(reader).answer(
                self._identity(), lambda: self._meaning_to_termclass(reader, typed, meaning)
            )
        # As a termclass it is made for every field, and those with no words match as written.
        if not field or not holds_words(field):
            if field and not field.indexed:
                raise QueryError(f"SoundsLike needs an indexed field, and {name!r} is not one")
            return Meaning(text, True, [])
        if is_live_term(reader, name, text):
            return Meaning(text, True, [])
        terms = analyze(field, text)  # Made by hand, it has the word as it was typed.
        if len(terms) == 1 and is_live_term(reader, name, terms[0]):
            return Meaning(text, False, [Correction(name, terms[0], text, weight=1.0)])
        if len(terms) != 1 or field.unique or is_identifier(text):
            return Meaning(text, False, [])
        typed = TypedWord(text, ((name, 1.0),), frozenset([name]), frozenset(), _DEFAULT_ENCODER)
        return typed.meaning(reader, name, terms[0])

    def _meaning_to_termclass(
        self, reader: IndexReader, typed: TypedWord, meaning: Meaning
    ) -> Meaning:
        """A word is known if the app's own kind of term finds anything, as by a variation."""
        leaves = [Searcher(leaf, closereader=False) for leaf, _ in reader.leaf_readers()]
        own = self._own_in_all_fields
        if any(each.matcher(leaf, leaf.context()).is_active() for each in own for leaf in leaves):
            variants = meaning.guesses if self.fieldname in typed.always else []
            return Meaning(meaning.part, True, variants)
        guesses: dict[str, Correction] = {}
        for guess in meaning.guesses:
            guesses.setdefault(guess.term, guess)
            if isinstance(self._own, Variations):
                varied = self._as_written().replace(self.fieldname, self.text, guess.term)
                for term in sorted(term.decode() for _, term in varied.expanded_terms(reader)):
                    guesses.setdefault(term, guess._replace(term=term, word=term))
        return meaning._replace(guesses=list(guesses.values()))

    def _ceiling(self, top: Searcher, meaning: Meaning, weighting: Any) -> float:
        """What keeps the variants of a known word below every document that has the word."""
        typed = self._typed
        if not (typed and meaning.is_known):
            return math.inf

        def least_exact_score() -> float:
            boosts, least = dict(typed.fields), math.inf
            for exact in self._own_in_all_fields or [
                Term(fieldname, terms[0], boosts[fieldname])
                for fieldname, terms in typed.exact_terms(top.reader(), meaning.part)
                if terms
            ]:
                for leaf, _ in top.leaf_searchers():
                    matcher = exact.matcher(leaf, leaf.context(weighting=weighting))
                    while matcher.is_active():
                        least = min(least, matcher.score())
                        matcher.next()
            return least

        key = typed, meaning.part, self._own_in_all_fields, id(weighting)
        # The weighting is kept with the answer, so that its id is not used again.
        least, _ = ReaderMemory.of(top.reader()).answer(
            key, lambda: (least_exact_score(), weighting)
        )
        # A document may have a variant in each of these fields.
        return least / len(typed.always) if least > 0 else least


def _base(top: Searcher, leaf: Searcher) -> int:
    return next(int(at) for each, at in top.leaf_searchers() if each.reader() is leaf.reader())


class _Shifted(MultiMatcher):
    """One segment's postings, numbered as in the whole index."""

    def score(self) -> float:
        return float(self.matchers[0].score())
