"""Searching a query that finds nothing as its likeliest correction."""

import copy
from collections.abc import Iterator
from typing import Any

from whoosh.matching import Matcher
from whoosh.query import Phrase, Query, WrappingQuery
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic.planning.plan import Word
from whoosh_phonetic.search.compounds import with_leaves
from whoosh_phonetic.search.stock_fields.typed_word import analyze
from whoosh_phonetic.search.stock_fields.whole_query import WholeQuery
from whoosh_phonetic.taxa.names import Span


class Retried(WrappingQuery):
    """A query with hits costs what it did: only a segment that has none asks for a correction."""

    def __init__(self, child: Query, whole: WholeQuery) -> None:
        super().__init__(child)
        self._whole = whole

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Retried) and bool(self.child == other.child)

    def __hash__(self) -> int:
        return hash(self.child)

    def __str__(self) -> str:
        return str(self.child)

    __unicode__ = __str__

    def _rewrap(self, child: Query) -> "Retried":
        return Retried(child, self._whole)

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        matcher = self.child.matcher(searcher, context)
        if matcher.is_active() or not self._whole.choice(
            searcher.get_parent().reader(), retry=True
        ):
            return matcher
        return retried(self.child).matcher(searcher, context)


def retried(query: Query) -> Query:
    def mark(leaf: Query) -> Query:
        if getattr(leaf, "_whole", None):
            leaf = copy.copy(leaf)
            leaf._is_retried = True
        return leaf

    return with_leaves(query, mark)


class Quoted(Phrase):
    """A phrase that knows how it was typed. It is searched as that, unless it is retried."""

    _is_retried = False

    def __init__(
        self, phrase: Query, text: str, start: int, whole: WholeQuery, number: int
    ) -> None:
        #: A Phrase, or the Term that Whoosh makes of one word in quotes.
        self._stock = phrase
        words = getattr(phrase, "words", None) or [phrase.text]
        ranges = getattr(phrase, "char_ranges", None)
        super().__init__(phrase.fieldname, words, getattr(phrase, "slop", 1), phrase.boost, ranges)
        self._text, self._whole, self._number = text, whole, number
        self._spans: list[Span] = [(start, start + len(text))]

    def __eq__(self, other: object) -> bool:
        return bool(self._stock == getattr(other, "_stock", other))

    def __hash__(self) -> int:
        return hash(self._stock)

    def __repr__(self) -> str:
        return repr(self._stock)

    def __deepcopy__(self, memo: object) -> "Quoted":
        return copy.copy(self)

    def normalize(self) -> Query:
        return self

    def replace(self, fieldname: str, oldtext: str, newtext: str) -> Query:
        return self._stock.replace(fieldname, oldtext, newtext)

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        query = self._meant(searcher.get_parent().reader()) if self._is_retried else self._stock
        return query.with_boost(self.boost).matcher(searcher, context)

    def expanded_terms(
        self, ixreader: IndexReader, phrases: bool = True
    ) -> Iterator[tuple[str, str]]:
        yield from (self._meant(ixreader) if self._whole.retry else self).terms(phrases)

    def _meant(self, reader: IndexReader) -> Query:
        start, text = self._spans[0][0], self._text
        changes = (
            c for each in self._whole.changes_of(self, reader, retry=True) for c in each.changes
        )
        for (first, end), meant in sorted(changes, reverse=True):
            text = text[: first - start] + meant + text[end - start :]
        words = analyze(reader.schema[self.fieldname], text)
        return Phrase(self.fieldname, words, self.slop).normalize()

    def _words(self, reader: IndexReader) -> list[Word]:
        start, words = self._spans[0][0], []
        for token in reader.schema[self.fieldname].analyzer(self._text, chars=True, mode="query"):
            typed = self._text[token.startchar : token.endchar]
            words.append(
                Word(typed.lower(), typed, (start + token.startchar, start + token.endchar))
            )
        return words
