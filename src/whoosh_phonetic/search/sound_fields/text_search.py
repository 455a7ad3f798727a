"""Answering a query on running text, where any word may be a name or an ordinary word."""

import dataclasses
from collections.abc import Iterator
from functools import cache, reduce

import numpy as np

from whoosh_phonetic._support.arrays import Ids
from whoosh_phonetic.planning.stop_words import (
    without_opening_stop_word,
    without_stop_words,
)
from whoosh_phonetic.ranking.name_index import Ranked, Settings
from whoosh_phonetic.ranking.names import rank_names
from whoosh_phonetic.ranking.record_scores import AS_TYPED, FROM_TWO_NAMES
from whoosh_phonetic.search.sound_fields.abbreviations import abbreviated_hits
from whoosh_phonetic.search.sound_fields.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.search.sound_fields.hits import Hits, hits_of
from whoosh_phonetic.search.sound_fields.phrases import phrase_hits
from whoosh_phonetic.storage.segment import Segment
from whoosh_phonetic.taxa import labels
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.parsing import is_citation, parse_name, respaced
from whoosh_phonetic.taxa.words import plain_words

#: In a longer query, every word is taken as an ordinary one.
MOST_WORDS_WITH_A_NAME = 32


def search_text(text: str, view: FieldView, settings: Settings) -> Expansion:
    """A record matches if it has all the words, or a name like some of them and all the rest."""
    segments, drop_marks = view.segments, view.field.word_analyzer.drop_marks

    def words_of(part: str) -> list[str]:
        return [word for word, _, _ in plain_words(part, drop_marks)]

    is_one_name = is_citation(text, surely=True)
    needed = without_opening_stop_word(text) if is_one_name else without_stop_words(text)
    needed = text if settings.slop else needed
    words = words_of(needed)
    found = [_WordDocs(segment) for segment in segments]
    readings = [[each.as_typed(words, settings.slop)] for each in found]
    if settings.or_meant and any(len(each[0].hits.docs) for each in readings):
        settings = dataclasses.replace(settings, or_meant=False)

    def read(as_name: str, rest: list[str], *, if_respaced: bool = False) -> None:
        with_rest = [each.with_all(rest, outside_names=len(words) == 2) for each in found]
        if rest and not any(map(len, with_rest)):
            return
        ranked = _rank_as_name(as_name, view, settings)
        if ranked is None or (if_respaced and ranked.reading == parse_name(as_name)):
            return
        for at, names in enumerate(view.locate(ranked.scores)):
            hits = hits_of(names).among(with_rest[at]) if rest else hits_of(names)
            readings[at].append(Reading(hits, [(ranked.reading, names)], rest))
        for at, epithet, hits in abbreviated_hits(ranked, view, settings):
            hits = hits.among(with_rest[at]) if rest else hits
            readings[at].append(Reading(hits, (), [epithet, *rest]))

    if is_one_name or respaced(text):
        read(text, [], if_respaced=not is_one_name)
    if not settings.slop:
        for as_name, rest in _divisions(needed):
            # Words that a stop word stood between are no genus and epithet.
            is_unbroken = as_name in " ".join(text.split())
            if as_name != text and is_unbroken and is_citation(as_name, surely=True):
                read(as_name, words_of(rest))
    if (
        not is_one_name
        and is_citation(text)
        and not any(len(r.hits.docs) for each in readings for r in each)
    ):
        read(text, [])  # No record has the capitalised words, so they were an author.
    kind = SegmentExpansion if drop_marks else _Format1Expansion
    return [kind(*part) for part in zip(segments, readings, strict=True)]


class _Format1Expansion(SegmentExpansion):
    """Another finder chose its records' names, so a label cannot count on their digest."""

    def terms(self, doc: int) -> list[str]:
        anywhere = [labels.label_anywhere(match.name) for match in self.why(doc)[0]]
        return list(dict.fromkeys([*super().terms(doc), *anywhere]))


def _rank_as_name(text: str, view: FieldView, settings: Settings) -> Ranked | None:
    if not all(word in shipped_lexicon().everyday for word, _, _ in plain_words(text)):
        return rank_names(text, view.index, settings)
    # "Piper" may be a genus, but "soil" is not a misspelling of Solea.
    return rank_names(text, view.index, Settings(None, None, False, as_written=True))


def _divisions(text: str) -> Iterator[tuple[str, str]]:
    """Ways to take one or two words of the query as a name, each with the words left over."""
    parts = text.split()
    for start in range(len(parts)) if len(parts) <= MOST_WORDS_WITH_A_NAME else ():
        for stop in range(start + 1, min(start + 2, len(parts)) + 1):
            yield " ".join(parts[start:stop]), " ".join(parts[:start] + parts[stop:])


class _WordDocs:
    """The documents of a segment that have words just as they were typed."""

    def __init__(self, segment: Segment) -> None:
        self._segment = segment
        self._with_word = cache(segment.docs_with_word)

    def as_typed(self, words: list[str], slop: int) -> Reading:
        docs = self.with_all(words)
        if slop and len(docs):
            docs = phrase_hits(self._segment, [{word: 1} for word in words], slop).docs
        scores = np.full(len(docs), AS_TYPED)
        if len(words) == 2 and len(docs):
            scores[np.isin(docs, reduce(np.intersect1d, map(self._in_a_name, words)))] *= (
                FROM_TWO_NAMES
            )
        return Reading(Hits(docs, scores), (), words)

    def with_all(self, words: list[str], outside_names: bool = False) -> Ids:
        if not words:
            return np.empty(0, np.int32)
        docs: Ids = reduce(np.intersect1d, map(self._with_word, words))
        for word in words if outside_names and len(docs) else ():
            docs = np.setdiff1d(docs, self._in_a_name(word))
        return docs

    def _in_a_name(self, word: str) -> Ids:
        return self._segment.docs_of(self._segment.names_with_word(word))[0]
