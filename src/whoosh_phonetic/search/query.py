"""The query."""

import copy
import dataclasses
from collections.abc import Iterator
from typing import Any

from whoosh.analysis import Token
from whoosh.matching import Matcher, NullMatcher
from whoosh.query import Query, QueryError
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic._support.options import require_flag, require_fraction, require_whole
from whoosh_phonetic.fields import PHONETIC, SCIENTIFIC_TEXT, SoundField, sound_field_of
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.ranking.names import Meant, meant_name
from whoosh_phonetic.search.code_fields.chain import CodeChain, code_chain_of
from whoosh_phonetic.search.code_fields.code_search import CodeView, StockSearch, search_codes
from whoosh_phonetic.search.code_fields.stand_ins import readable
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.search.matcher import ScoredMatcher, Term
from whoosh_phonetic.search.sound_fields.expansion import Expansion, locate
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.sound_fields.name_search import search_names
from whoosh_phonetic.search.sound_fields.query_words import QueryWord, query_words
from whoosh_phonetic.search.sound_fields.text_search import search_text
from whoosh_phonetic.search.sound_fields.ties import with_ties_broken
from whoosh_phonetic.search.sound_fields.word_search import search_words
from whoosh_phonetic.storage.cache import ReaderMemory
from whoosh_phonetic.taxa.comparison import pair_words
from whoosh_phonetic.taxa.names import Name

_SEARCHES = [(PHONETIC, search_words), (SCIENTIFIC_TEXT, search_text), (SoundField, search_names)]

#: Typed before a word, or first inside quotes, it asks for that spelling and no other.
AS_WRITTEN = "="


def check_options(min_score: float | None, max_names: int | None, rerank: bool) -> None:
    require_flag("rerank", rerank)
    if min_score is not None:
        require_fraction("min_score", min_score)
    if max_names is not None:
        require_whole("max_names (if not None)", max_names, 1)


class DiceQuery(Query):
    """Finds the records of names that sound like `text`.

    >>> query = DiceQuery("species", "koleus skotiolariaides")

    It expands to the `max_names` best distinct names of the index (words, for a query of one
    word), or to all of them if that is None, and matches every record of those names. A record
    scores the Dice coefficient of its best name, less under 0.001 for differences in spelling.
    With `rerank`, it scores a blend of spelling, sound and Dice, which is more accurate.

    Names below `min_score` are left out. By default that is none, or with `rerank` those under
    0.62. On a PHONETIC field it is 0.6, or with `rerank` 0.74. With `exact`, only the spelling in
    `text` matches.
    """

    exact = False
    # What a parser knows of the text, and `typed_query` passes on.
    _field: SoundField | CodeChain | None = None
    _stock: StockSearch | None = None
    _slop = 0
    _is_negated = False
    #: From where the parser says that the query starts, to where `text` does.
    _text_offset = 0

    def __init__(
        self,
        fieldname: str,
        text: str,
        *,
        min_score: float | None = None,
        max_names: int | None = 50,
        rerank: bool = False,
        exact: bool = False,
        boost: float = 1.0,
    ) -> None:
        if not isinstance(text, str):
            raise TypeError(f"text must be a string, not {text!r}")
        check_options(min_score, max_names, rerank)
        require_flag("exact", exact)
        self.fieldname = fieldname
        self.text = text
        self.min_score = min_score
        self.max_names = max_names
        self.rerank = rerank
        self.exact = exact
        self.boost = boost

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DiceQuery) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return (
            f"DiceQuery({self.fieldname!r}, {self.text!r}, min_score={self.min_score},"
            f" max_names={self.max_names}, rerank={self.rerank},{' exact=True,' * self.exact}"
            f" boost={self.boost})"
        )

    def __str__(self) -> str:
        text = AS_WRITTEN * self.exact + self.text
        text = f'"{text}"' if self._slop else f"({text})"
        return f"{self.fieldname}:{text}" + (f"^{self.boost}" if self.boost != 1 else "")

    __unicode__ = __str__

    def __deepcopy__(self, memo: object) -> "DiceQuery":
        return copy.copy(self)  # Its parts never change, and Whoosh copies queries to normalize.

    def explain(self, searcher: Searcher, docnum: int) -> Explanation | None:
        """Why a document matches (pass ``hit.docnum``), or None if it does not."""
        reader = searcher.reader()
        if not 0 <= docnum < reader.doc_count_all() or reader.is_deleted(docnum):
            return None
        part, doc = locate(self._expand(reader), docnum)
        score = part.hits.score_of(doc)
        if not score:
            return None
        matches, words = part.why(doc)
        if not matches:
            return Explanation(None, score, (), tuple(words))
        index = self._view(reader).index
        best = list({match.typed: match for match in reversed(matches)}.values())[::-1]
        found = [Name(*match.name.capitalize().split()) for match in best]
        pairs = tuple(
            pair
            for match, name in zip(best, found, strict=True)
            for pair in pair_words(match.typed, name, index.encoder, index.blurring)
        )
        if isinstance(sound_field_of(reader.schema, self.fieldname), PHONETIC):
            return Explanation(" ".join(match.name for match in best), score, pairs)
        pairs = tuple(dataclasses.replace(pair, found=readable(pair.found)) for pair in pairs)
        return Explanation(readable(str(found[0])), score, pairs, tuple(words))

    def meant(self, searcher: Searcher) -> Meant | None:
        """The best scientific name for the text, with the chance that it is the one meant.

        It goes by the blend, whatever this query's options are. None if no name is close.
        """
        view = self._view(searcher.reader())
        if isinstance(view, CodeView):
            view.require_words("meant()")
        elif isinstance(view.field, PHONETIC):
            raise QueryError(f"{self.fieldname!r} is not a field of scientific names")
        return meant_name(self.text, view.index)

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        # search() passes each segment's searcher in turn, and docs() passes the whole one.
        top, reader = searcher.get_parent(), searcher.reader()
        expansion = self._expand(top.reader())
        is_whole = reader is top.reader()
        wanted = [at for at, p in enumerate(expansion) if is_whole or p.segment.reader == reader]
        if not any(len(expansion[at].hits.docs) for at in wanted):
            return NullMatcher()
        by_segment = self._scores(top, expansion, context.weighting if context else top.weighting)
        first = expansion[wanted[0]].segment
        base = 0 if is_whole else first.offset
        boost = self.boost * top.schema[self.fieldname].format.field_boost
        docs: list[int] = []
        scores: list[float] = []
        for at in wanted:
            docs += (expansion[at].hits.docs + (expansion[at].segment.offset - base)).tolist()
            scores += (by_segment[at] * boost).tolist()

        def terms_of(docnum: int) -> list[Term]:
            part, doc = locate(expansion, base + docnum)
            return [(self.fieldname, term.encode()) for term in part.terms(doc)]

        def positions_of(docnum: int) -> list[int]:
            part, doc = locate(expansion, base + docnum)
            return part.positions(doc)

        return ScoredMatcher(docs, scores, terms_of, positions_of)

    def estimate_size(self, ixreader: IndexReader) -> int:
        # While it builds matchers, Whoosh asks a segment, which cannot know the index's best names.
        if ixreader.is_atomic() and ReaderMemory.of(ixreader).answers.get(self._key()) is None:
            return int(ixreader.doc_count())
        return self.estimate_min_size(ixreader)

    def estimate_min_size(self, ixreader: IndexReader) -> int:
        return sum(len(part.hits.docs) for part in self._expand(ixreader))

    def has_terms(self) -> bool:
        return True

    def terms(self, phrases: bool = False) -> Iterator[tuple[str, str]]:
        return ((self.fieldname, str(word)) for word in self._words())

    def expanded_terms(
        self, ixreader: IndexReader, phrases: bool = True
    ) -> Iterator[tuple[str, str]]:
        return ((self.fieldname, t) for part in self._expand(ixreader) for t in part.all_terms)

    def tokens(self, boost: float = 1.0, exreader: Any = None) -> Iterator[Token]:
        def token(text: str, start: int, end: int) -> Token:
            offset = (self.startchar or 0) + self._text_offset
            place = {"startchar": offset + start, "endchar": offset + end, "chars": True}
            return Token(fieldname=self.fieldname, text=text, boost=boost * self.boost, **place)

        if isinstance(self._field, CodeChain) and not self._field.keeps_words:
            return  # A corrector would find no word among the terms, and offer a code for it.
        words = self._words()
        if len(words) > 1 and not isinstance(self._field, PHONETIC):
            # A corrector of names takes a name whole. Whoosh marks the token if one did.
            yield (whole := token(self.text, 0, len(self.text)))
            if hasattr(whole, "original"):
                return
        yield from (token(word, *word.span) for word in words)

    def replace(self, fieldname: str, oldtext: str, newtext: str) -> "DiceQuery":
        query = copy.copy(self)
        # A correction that changes only the case is none, and callers compare queries to tell.
        if fieldname != self.fieldname or newtext.lower() == oldtext.lower():
            return query
        spans = [word.span for word in self._words() if word == oldtext]
        for start, end in [(0, len(oldtext))] if oldtext == self.text else reversed(spans):
            query.text = query.text[:start] + newtext + query.text[end:]
        return query

    def _words(self) -> list[QueryWord]:
        return query_words(self.text, self._field and self._field.word_analyzer)

    def _goes_by_sound(self, reader: IndexReader) -> bool:
        return True

    def _identity(self) -> tuple[object, ...]:
        return *self._key(), self.boost

    def _key(self) -> tuple[str, str, Settings, StockSearch | None]:
        as_written, or_meant = self.exact or self._is_negated, self._is_negated and not self.exact
        options = self.min_score, self.max_names, self.rerank
        settings = Settings(*options, self._slop, as_written, or_meant)
        return self.fieldname, self.text, settings, self._stock

    def _view(self, reader: IndexReader) -> FieldView | CodeView:
        def open_view() -> FieldView | CodeView:
            if coding := code_chain_of(reader.schema, self.fieldname):
                return CodeView(reader, self.fieldname, coding)
            return FieldView.of(reader, self.fieldname)

        return ReaderMemory.of(reader).hold((DiceQuery, self.fieldname), open_view)

    def _expand(self, reader: IndexReader) -> Expansion:
        def expand() -> Expansion:
            if isinstance(view := self._view(reader), CodeView):
                return search_codes(self.text, view, key[2], self._stock)
            search = next(each for kind, each in _SEARCHES if isinstance(view.field, kind))
            return search(self.text, view, key[2])

        key = self._key()
        return ReaderMemory.of(reader).answer(key, expand)

    def _scores(self, top: Searcher, expansion: Expansion, weighting: Any) -> list[Floats]:
        if weighting is None:
            return [part.hits.scores for part in expansion]
        # The weighting is kept with the answer, so that its id is not used again.
        scores, _ = ReaderMemory.of(top.reader()).answer(
            (self._key(), id(weighting)),
            lambda: (with_ties_broken(expansion, top, weighting), weighting),
        )
        return scores


def typed_query(
    field: SoundField | CodeChain,
    fieldname: str,
    text: str,
    *,
    slop: int = 0,
    negated: bool = False,
    stock: StockSearch | None = None,
    **options: Any,
) -> DiceQuery:
    """The query for a word, a run of words, or with `slop` a phrase, as a parser met it."""
    bare = text.removeprefix(AS_WRITTEN)
    query = DiceQuery(fieldname, bare, exact=bare != text, **options)
    query._field, query._slop, query._is_negated = field, slop, negated
    query._stock = stock
    query._text_offset = len(text) - len(bare) + bool(slop)
    return query


def has_words(field: SoundField | CodeChain, text: str) -> bool:
    """False for a stop word, or the "L." of "Oryza sativa L.", which must not block the rest."""
    if isinstance(field, CodeChain):
        return bool(field.query_terms(text))  # A later filter may drop a word's code.
    return any(True for _ in field.word_analyzer(text, mode="query"))
