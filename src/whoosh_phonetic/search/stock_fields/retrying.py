"""Searching a query that finds nothing as its likeliest correction."""

from collections.abc import Iterator
from typing import Any

from whoosh.matching import Matcher
from whoosh.query import Phrase, Query, Term, WrappingQuery
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic.planning.plan import Word
from whoosh_phonetic.search.stock_fields.parts import Part, with_parts
from whoosh_phonetic.search.stock_fields.typed_word import analyze
from whoosh_phonetic.search.stock_fields.whole_query import WholeQuery
from whoosh_phonetic.storage.cache import ReaderMemory


class Retried(WrappingQuery):
    """A query with hits costs what it did: only if no segment has any is it corrected."""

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
        top = searcher.get_parent()

        def has_hits_elsewhere() -> bool:
            others = (leaf for leaf, _ in top.leaf_searchers() if leaf is not searcher)
            return any(self.child.matcher(e, e.boolean_context()).is_active() for e in others)

        if (
            matcher.is_active()
            or ReaderMemory.of(top.reader()).answer((self._whole, self), has_hits_elsewhere)
            or not self._whole.choice(top.reader(), retry=True)
        ):
            return matcher
        return with_parts(self.child, is_retried=True).matcher(searcher, context)


class Quoted(Part):
    """What was typed in quotes. Unless it is retried, it is in every way Whoosh's own query."""

    is_quoted = True
    _stock_class: type[Query]

    def __init__(self, stock: Query, text: str, start: int) -> None:
        self.__dict__.update(vars(stock))
        self._text, self.span = text, (start, start + len(text))

    def __eq__(self, other: object) -> bool:
        return bool(self._stock() == (other._stock() if isinstance(other, Quoted) else other))

    def __hash__(self) -> int:
        return hash(self._stock())

    def __repr__(self) -> str:
        return repr(self._stock())

    def normalize(self) -> Query:
        return self

    def replace(self, fieldname: str, oldtext: str, newtext: str) -> Query:
        return self._stock().replace(fieldname, oldtext, newtext)

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        query = self._meant(searcher.get_parent().reader()) if self.is_retried else self._stock()
        return query.matcher(searcher, context)

    def expanded_terms(
        self, ixreader: IndexReader, phrases: bool = True
    ) -> Iterator[tuple[str, str]]:
        query = self._meant(ixreader) if self.whole and self.whole.retry else self._stock()
        yield from query.terms(phrases)

    def typed_words(self, reader: IndexReader) -> list[Word]:
        start, words = self.span[0], []
        for token in reader.schema[self.fieldname].analyzer(self._text, chars=True, mode="query"):
            typed = self._text[token.startchar : token.endchar]
            span = start + token.startchar, start + token.endchar
            words.append(Word(typed.lower(), typed, span))
        return words

    def _stock(self) -> Query:
        stock = object.__new__(self._stock_class)
        stock.__dict__.update(vars(self))
        return stock

    def _meant(self, reader: IndexReader) -> Query:
        chosen = self.whole.changes_of(self, reader, retry=True) if self.whole else []
        if not chosen:
            return self._stock()
        start, text = self.span[0], self._text
        for (first, end), meant in sorted((c for e in chosen for c in e.changes), reverse=True):
            text = text[: first - start] + meant + text[end - start :]
        words = analyze(reader.schema[self.fieldname], text)
        slop = self.slop if isinstance(self, Phrase) else 1
        return Phrase(self.fieldname, words, slop).normalize().with_boost(self.boost)


class QuotedPhrase(Quoted, Phrase):
    _stock_class = Phrase


class QuotedTerm(Quoted, Term):
    """Whoosh makes a Term of one word in quotes."""

    _stock_class = Term
