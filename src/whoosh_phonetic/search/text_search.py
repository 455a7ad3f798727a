"""Answering a query on running text, where any word may be a name or an ordinary word."""

from collections.abc import Iterator, Sequence
from functools import cache, reduce

import numpy as np

from whoosh_phonetic.name_table import Ids
from whoosh_phonetic.search import postings
from whoosh_phonetic.search.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.hits import Hits, hits_of
from whoosh_phonetic.search.name_search import rank_names
from whoosh_phonetic.search.scored import Settings
from whoosh_phonetic.search.segment import Segment
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.parsing import is_citation, parse_name
from whoosh_phonetic.taxa.words import plain_words

#: In a longer query, every word is taken as an ordinary one.
MOST_WORDS_WITH_A_NAME = 32
#: Words found as typed rank after an exact name and before any other. Shorter texts come first.
_AS_TYPED, _LENGTH_SHARE = 1 - 1e-5, 5e-6


def search_text(text: str, segments: Sequence[Segment], settings: Settings) -> Expansion:
    """A record matches if it has all the words, or a name like some of them and all the rest."""
    words = _words(text)
    found = [_WordDocs(segment) for segment in segments]
    readings = [[each.as_typed(words, settings.phrase)] for each in found]

    for as_name, rest in _divisions(text, settings.phrase):
        if rest:
            with_rest = [each.with_all(rest, outside_names=len(words) == 2) for each in found]
            if not any(map(len, with_rest)):
                continue
        ranked = rank_names(as_name, segments, settings)
        if ranked is None:
            continue
        typed, by_segment = ranked
        if not is_citation(as_name) and typed == parse_name(as_name):
            continue  # The third word was a word after all, and not the rest of the second.
        for at, names in enumerate(by_segment):
            hits = hits_of(names).among(with_rest[at]) if rest else hits_of(names)
            readings[at].append(Reading(hits, [(typed, names)], rest))
    return [SegmentExpansion(*part) for part in zip(segments, readings, strict=True)]


def _words(text: str) -> list[str]:
    return [word for word, _, _ in plain_words(text)]


def _divisions(text: str, phrase: bool) -> Iterator[tuple[str, list[str]]]:
    """Ways to take part of the query as a name, each with the words left over."""
    parts = text.split()
    if len(parts) > MOST_WORDS_WITH_A_NAME:
        return
    spans = {(0, len(parts))} if is_citation(text) or len(parts) == 3 else set()
    if not phrase:
        spans |= {(at, at + size) for size in (1, 2) for at in range(len(parts) - size + 1)}
    for start, stop in sorted(spans):
        as_name = " ".join(parts[start:stop])
        if not all(word in shipped_lexicon().everyday for word in _words(as_name)):
            yield as_name, _words(" ".join(parts[:start] + parts[stop:]))


class _WordDocs:
    """The documents of a segment that have words just as they were typed."""

    def __init__(self, segment: Segment) -> None:
        self._segment = segment
        self._with_word = cache(segment.docs_with_word)

    def as_typed(self, words: list[str], phrase: bool) -> Reading:
        segment, docs = self._segment, self.with_all(words)
        if phrase:
            docs = postings.with_phrase(segment.reader, segment.fieldname, words, docs)
        lengths = [segment.reader.doc_field_length(doc, segment.fieldname) for doc in docs.tolist()]
        scores = _AS_TYPED + _LENGTH_SHARE / np.array(lengths, float)
        if len(words) == 2 and len(docs):
            # Oryza sativa beside Zea mays is no more than half of "Oryza mays".
            scores[np.isin(docs, reduce(np.intersect1d, map(self._in_a_name, words)))] /= 2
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
