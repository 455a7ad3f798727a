"""The words in the parts of a catalogue's records."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property, lru_cache, partial

import numpy as np
from whoosh.lang import porter2
from whoosh.reading import IndexReader

from whoosh_phonetic._support.arrays import NO_IDS, Ids, union
from whoosh_phonetic.catalogue import schema
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex
from whoosh_phonetic.ranking import record_order
from whoosh_phonetic.search.sound_fields.field_view import FieldView
from whoosh_phonetic.spelling.inflection import possible_forms
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.storage.cache import derived
from whoosh_phonetic.storage.word_postings import WordPostings, live_documents
from whoosh_phonetic.taxa.words import plain_words

#: The index's words that stand for one typed, each with a weight from 0 to 1.
Terms = Mapping[str, float]

_stem = lru_cache(1 << 14)(porter2.stem)


class Parts:
    """A scope is the name of one part, or None for all of them."""

    def __init__(self, reader: IndexReader) -> None:
        self.reader = reader
        self.size: int = reader.doc_count_all()
        self.live = live_documents(reader)
        self.is_outdated = schema.is_outdated(reader.schema)
        texts = (
            {"title": schema.OLD_TEXT_FIELD}
            if self.is_outdated
            else {p: p for p in schema.TEXT_PARTS}
        )
        self._parts = {
            part: WordPostings(reader, fieldname, self.live)
            for part, fieldname in (texts | {"author": "author"}).items()
        }

    @cached_property
    def authors(self) -> FieldView:
        return FieldView.of(self.reader, "author")

    def in_scope(self, scope: str | None) -> dict[str, WordPostings]:
        if scope is None:
            return self._parts
        return (
            {scope: self._parts[scope]} if scope in self._parts else {"title": self._parts["title"]}
        )

    def known(self, words: Iterable[str], scope: str | None) -> set[str]:
        """Those of these words that a live record has."""
        wanted = set(words)
        return {
            word
            for part in self.in_scope(scope).values()
            for word in part.among(wanted)
            if self.live is None or len(part.of(word)[0])
        }

    def forms(self, word: str, scope: str | None) -> dict[str, float]:
        """The word and the other forms of its stem, as far as records have them."""
        accented = [other for each in self.authors.lists for other in each.accented.get(word, ())]
        root = _stem(word) if len(word) > 2 and word.isalpha() and word.isascii() else word
        others = self.known(possible_forms(root), scope) if len(word) > 2 else ()
        forms = {other: record_order.OTHER_FORM for other in others if _stem(other) == root}
        return forms | dict.fromkeys(self.known([word, *accented], scope), 1.0)

    def beginning(self, start: str, scope: str | None) -> set[str]:
        segments = (words for part in self.in_scope(scope).values() for words in part.words)
        return {word for words in segments for word in words if word.startswith(start)}

    def docs(self, words: Iterable[str], scope: str | None) -> Ids:
        wanted = set(words)
        parts = self.in_scope(scope).values()
        found = [part.of(word)[0] for part in parts for word in part.among(wanted)]
        return found[0] if len(found) == 1 else union(found) if found else NO_IDS

    def held_by(self, doc: int, words: Iterable[str], scope: str | None) -> set[str]:
        wanted = set(words)
        return {
            word
            for part in self.in_scope(scope).values()
            for word in part.among(wanted)
            if (at := (docs := part.of(word)[0]).searchsorted(doc)) < len(docs) and docs[at] == doc
        }

    def as_spelled(self, doc: int, word: str) -> str:
        """A record's own spelling of a word that the index has in plain letters."""
        text = " ".join(schema.from_document(self.reader.stored_fields(doc)).parts().values())
        return next((text[a:b] for plain, a, b in plain_words(text) if plain == word), word)

    def weigh(self, terms: Terms, scope: str | None, docs: Ids) -> tuple[Floats, Floats]:
        """For each of these records, the best part that has a term, from 0 to 1, and its BM25F."""
        best, counts, commonest = np.zeros(len(docs)), np.zeros(len(docs)), 0
        for name, part in self.in_scope(scope).items():
            for word in sorted(part.among(set(terms))):
                holders, times = part.of(word)
                commonest = max(commonest, len(holders))
                here, there = shared_places(docs, holders)
                best[here] = np.maximum(best[here], record_order.PART_WEIGHTS[name])
                lengths = part.lengths.take(docs.take(here)).astype(float)
                counts[here] += record_order.weighed_count(
                    name, terms[word] * times.take(there).astype(float), lengths, part.mean_length
                )
        return best / record_order.BEST_PART, record_order.bm25f(counts, commonest, self.size)

    def places(self, words: Iterable[str], scope: str | None, docs: Ids) -> dict[int, set[int]]:
        """Where each record has these words. The positions of its parts lie far apart."""
        found: dict[int, set[int]] = {doc: set() for doc in docs.tolist()}
        wanted = set(words)
        for number, part in enumerate(self.in_scope(scope).values()):
            for word in part.among(wanted):
                holders = docs.take(shared_places(docs, part.of(word)[0])[0])
                for doc, at in part.positions(word, holders).items() if len(holders) else ():
                    found[doc].update((number << 40) + each for each in at)
        return found

    def vocabulary(self, scope: str | None) -> Vocabulary:
        parts = self.in_scope(scope)
        by_segment = zip(*(part.words for part in parts.values()), strict=True)
        lists = [derived(each[0], tuple(parts), partial(_word_list, each)) for each in by_segment]

        def is_live(word: str) -> bool:
            return self.live is None or bool(self.known([word], scope))

        return Vocabulary(lists, scope or "", is_live)


def shared_places(first: Ids, second: Ids) -> tuple[Ids, Ids]:
    """Where in each of two sorted lists the ids that both have are."""
    if len(first) > len(second):
        there, here = shared_places(second, first)
        return here, there
    there = second.searchsorted(first).astype(np.int32)
    here = (
        np.flatnonzero(second.take(there, mode="clip") == first).astype(np.int32)
        if len(first)
        else there
    )
    return here, there.take(here)


def _word_list(parts: Sequence[Mapping[str, int]]) -> WordList:
    largest, *others = sorted(parts, key=len, reverse=True)
    counts = Counter(largest)
    for other in others:
        counts.update(other)
    return WordList.of(counts, FuzzySoundex())
