"""An index of stock fields, as the planner asks about it. A scope is the names of some fields."""

from collections.abc import Iterable
from functools import cache
from typing import cast

from whoosh.analysis import StopFilter
from whoosh.reading import IndexReader

from whoosh_phonetic._support.arrays import Flags
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.planning.conditions import Scope
from whoosh_phonetic.search.running import Runner
from whoosh_phonetic.search.stock_fields.typed_word import analyze, vocabulary_of
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.storage.word_postings import WordPostings, live_documents


class StockIndex(Runner):
    """Its terms are words, which each field's analyzer turns into that field's own."""

    def __init__(self, reader: IndexReader, by_sound: frozenset[str], encoder: Encoder) -> None:
        self.live = live_documents(reader)
        super().__init__(reader.doc_count_all(), self.live)
        self._reader, self._by_sound, self._encoder = reader, by_sound, encoder
        self._fields: dict[str, _Analysed] = {}
        self._vocabularies: dict[Scope, list[Vocabulary]] = {}

    def fields(self, scope: Scope) -> list["_Analysed"]:
        names = [name for name in cast(tuple[str, ...], scope) if name in self._reader.schema]
        for name in set(names).difference(self._fields):
            self._fields[name] = _Analysed(self._reader, name, self.live)
        return [self._fields[name] for name in names]

    def vocabularies(self, scope: Scope) -> list[Vocabulary]:
        if scope not in self._vocabularies:
            names = sorted(self._by_sound.intersection(f.fieldname for f in self.fields(scope)))
            self._vocabularies[scope] = [
                vocabulary_of(self._reader, n, self._encoder) for n in names
            ]
        return self._vocabularies[scope]

    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        return {
            word
            for word in words
            for each in self.vocabularies(scope)
            for term in (each.analyze(word) if each.is_stemmed else [word])
            if each.count(term) and each.is_live(term)
        }

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        has_it = any(len(f.of(term)[0]) for f in self.fields(scope) for term in f.among([word]))
        return {word: 1.0} if has_it else {}

    def stop_words(self, scope: Scope) -> Vocabulary:
        """Those that every field drops, and so that every document counts as having."""
        stops = frozenset.intersection(*(each.stop_words() for each in self.fields(scope)))
        return Vocabulary([_word_list(stops, self._encoder)])


class _Analysed(WordPostings):
    def __init__(self, reader: IndexReader, fieldname: str, live: Flags | None) -> None:
        super().__init__(reader, fieldname, live)
        self.field = reader.schema[fieldname]
        self._terms: dict[str, str] = {}

    def stop_words(self) -> frozenset[str]:
        steps = getattr(self.field.analyzer, "items", ())
        return frozenset().union(*(step.stops for step in steps if isinstance(step, StopFilter)))

    def among(self, words: Iterable[str]) -> set[str]:
        return set(map(self.term_for, words))

    def term_for(self, word: str) -> str:
        """A stem that stands for its words is a term already."""
        if word not in self._terms:
            is_term = not self.field.analyzer or (
                not self.field.analyzer.has_morph() and len(self.of(word)[0])
            )
            terms = [] if is_term else analyze(self.field, word)
            self._terms[word] = terms[0] if len(terms) == 1 and len(self.of(terms[0])[0]) else word
        return self._terms[word]


@cache
def _word_list(words: frozenset[str], encoder: Encoder) -> WordList:
    return WordList.of(dict.fromkeys(words, 1), encoder)
