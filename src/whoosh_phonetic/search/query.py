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

from whoosh_phonetic._options import require_flag, require_fraction, require_whole
from whoosh_phonetic.fields import PHONETIC, SCIENTIFIC_TEXT, SoundField
from whoosh_phonetic.search.expansion import Expansion, FieldView, locate
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.search.matcher import ScoredMatcher, Term
from whoosh_phonetic.search.name_search import search_names
from whoosh_phonetic.search.scored import Settings
from whoosh_phonetic.search.stop_words import is_stop_word
from whoosh_phonetic.search.text_search import search_text
from whoosh_phonetic.search.word_search import search_words
from whoosh_phonetic.taxa.comparison import pair_words
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.words import plain_words

_SEARCHES = [(PHONETIC, search_words), (SCIENTIFIC_TEXT, search_text), (SoundField, search_names)]


def sound_field(reader: IndexReader, fieldname: str) -> SoundField:
    field = fieldname in reader.schema and reader.schema[fieldname]
    if not isinstance(field, SoundField):
        kinds = "SCIENTIFIC_NAME, SCIENTIFIC_TEXT or PHONETIC"
        raise QueryError(f"A {kinds} field is needed, and {fieldname!r} is not one")
    return field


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
    0.58. On a PHONETIC field it is 0.6, or with `rerank` 0.74.
    """

    def __init__(
        self,
        fieldname: str,
        text: str,
        *,
        min_score: float | None = None,
        max_names: int | None = 50,
        rerank: bool = False,
        boost: float = 1.0,
    ) -> None:
        if not isinstance(text, str):
            raise TypeError(f"text must be a string, not {text!r}")
        check_options(min_score, max_names, rerank)
        self.fieldname = fieldname
        self.text = text
        self.min_score = min_score
        self.max_names = max_names
        self.rerank = rerank
        self.boost = boost

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DiceQuery) and self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        return (
            f"DiceQuery({self.fieldname!r}, {self.text!r}, min_score={self.min_score},"
            f" max_names={self.max_names}, rerank={self.rerank}, boost={self.boost})"
        )

    def __str__(self) -> str:
        return f"{self.fieldname}:({self.text})" + (f"^{self.boost}" if self.boost != 1 else "")

    __unicode__ = __str__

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
        field = part.segment.field
        best = list({match.typed: match for match in reversed(matches)}.values())[::-1]
        found = [Name(*match.name.capitalize().split()) for match in best]
        pairs = tuple(
            pair
            for match, name in zip(best, found, strict=True)
            for pair in pair_words(match.typed, name, field.encoder, field.blurring)
        )
        if isinstance(field, PHONETIC):
            return Explanation(" ".join(match.name for match in best), score, pairs)
        return Explanation(str(found[0]), score, pairs, tuple(words))

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        # search() passes each segment's searcher in turn, and docs() passes the whole one.
        top, reader = searcher.get_parent().reader(), searcher.reader()
        expansion = self._expand(top)
        parts = [part for part in expansion if reader is top or part.segment.reader == reader]
        if not any(len(part.hits.docs) for part in parts):
            return NullMatcher()
        base = 0 if reader is top else parts[0].segment.offset
        boost = self.boost * parts[0].segment.field.format.field_boost
        docs: list[int] = []
        scores: list[float] = []
        for part in parts:
            docs += (part.hits.docs + (part.segment.offset - base)).tolist()
            scores += (part.hits.scores * boost).tolist()

        def terms_of(docnum: int) -> list[Term]:
            part, doc = locate(expansion, base + docnum)
            return [(self.fieldname, term.encode()) for term in part.terms(doc)]

        return ScoredMatcher(docs, scores, terms_of)

    def estimate_size(self, ixreader: IndexReader) -> int:
        # Whoosh asks a segment's reader, which cannot know the best names of the whole index.
        return int(ixreader.doc_count())

    def has_terms(self) -> bool:
        return True

    def terms(self, phrases: bool = False) -> Iterator[tuple[str, str]]:
        return ((self.fieldname, word) for word, _, _ in plain_words(self.text))

    def expanded_terms(
        self, ixreader: IndexReader, phrases: bool = True
    ) -> Iterator[tuple[str, str]]:
        return ((self.fieldname, t) for part in self._expand(ixreader) for t in part.all_terms)

    def tokens(self, boost: float = 1.0, exreader: Any = None) -> Iterator[Token]:
        yield Token(
            fieldname=self.fieldname,
            text=self.text,
            boost=boost * self.boost,
            startchar=self.startchar,
            endchar=self.endchar,
            chars=True,
        )

    def replace(self, fieldname: str, oldtext: str, newtext: str) -> "DiceQuery":
        query = copy.copy(self)
        # A correction that changes only the case is none, and callers compare queries to tell.
        if (fieldname, oldtext) == (
            self.fieldname,
            self.text,
        ) and newtext.lower() != oldtext.lower():
            query.text = newtext
        return query

    def _identity(self) -> tuple[object, ...]:
        return self.fieldname, self.text, self._settings(), self.boost

    def _settings(self) -> Settings:
        return Settings(self.min_score, self.max_names, self.rerank)

    def _expand(self, reader: IndexReader) -> Expansion:
        field = sound_field(reader, self.fieldname)
        search = next(each for kind, each in _SEARCHES if isinstance(field, kind))
        settings = self._settings()
        return FieldView.of(reader, self.fieldname).expand(
            (self.text, settings), lambda segments: search(self.text, segments, settings)
        )


class QuotedDiceQuery(DiceQuery):
    """For a query in quotes: it is one name, or ordinary words that stand next to each other."""

    def _settings(self) -> Settings:
        return dataclasses.replace(super()._settings(), phrase=True)


def has_words(field: SoundField, text: str) -> bool:
    """False for a stop word, or the "L." of "Oryza sativa L.", which must not block the rest."""
    return any(True for _ in field.word_analyzer(text, mode="query"))


def _word_query(field: SoundField, fieldname: str, word: str, boost: float) -> Query | None:
    if is_stop_word(word) or not has_words(field, word):
        return None
    # A stock parser ANDs a name's words, so no word may be narrowed to its own best matches.
    return DiceQuery(fieldname, word, max_names=None, boost=boost)


SoundField.word_query = _word_query
