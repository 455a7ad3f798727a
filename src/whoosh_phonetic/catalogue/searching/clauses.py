"""Finding the records of a parsed query."""

import dataclasses
from collections.abc import Sequence

import numpy as np

from whoosh_phonetic._support.arrays import NO_IDS, Flags, Ids, union
from whoosh_phonetic._support.identifiers import identifier_keys
from whoosh_phonetic.catalogue.answers import Match
from whoosh_phonetic.catalogue.schema import id_term
from whoosh_phonetic.catalogue.searching import sound_ways
from whoosh_phonetic.catalogue.searching.reading import Reading, words_of
from whoosh_phonetic.catalogue.searching.snapshot import Snapshot
from whoosh_phonetic.catalogue.searching.syntax import AllOf, AnyOf, Node, Text, year_range
from whoosh_phonetic.catalogue.searching.ways import Coverage, Way, Word
from whoosh_phonetic.catalogue.searching.word_ways import WordWays
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.words import plain_spelling
from whoosh_phonetic.ranking.name_index import Settings
from whoosh_phonetic.taxa.lexicon import shipped_lexicon


class Finder:
    def __init__(self, index: Snapshot, query: str, settings: Settings) -> None:
        self._index, self._parts = index, index.parts
        self._query, self._settings = query, settings

    def all_of(self, clause: AllOf, need: str = "loose") -> Coverage:
        words: list[Word] = []
        stretches = []
        drop_marks = self._index.names.field.word_analyzer.drop_marks or not self._parts.is_outdated
        for text in clause.loose:
            mine = words_of(text, need, drop_marks)
            stretches.append((text, range(len(words), len(words) + len(mine))))
            words += mine
        if not clause.required and all(word.need == "extra" for word in words):
            words = [word._replace(need=need) for word in words]
        readings = [
            Reading(self._index, self._query, text, words, mine, self._settings)
            for text, mine in stretches
            if mine
        ]
        ways = [way for reading in readings for way in reading.ways()]
        for node in clause.required:
            if (found := self._clause(node, range(len(words), len(words) + 1))) is not None:
                words.append(Word("", (0, 0), "required"))
                ways += found

        allowed = self._allowed(clause.excluded)
        covered = Coverage(words, ways, self._parts.size, allowed)
        if covered.is_complete or self._settings.as_written:
            return covered
        if sum(word.need != "extra" for word in words) > 1:
            further = [way for reading in readings for way in reading.further_ways()]
            wider = Coverage(words, ways + further, self._parts.size, allowed)
            if not wider.is_complete:
                # A word that is spelled right is given up only for a record that has all the rest.
                further = [way for way in further if not _is_real_word(words, way)]
                wider = Coverage(words, ways + further, self._parts.size, allowed)
            # A far-fetched word needs another to bear it out.
            if wider.count > max(covered.count, 1):
                return wider
        if covered.count or len(readings) != 1:
            return covered
        return Coverage(words, readings[0].on_an_english_keyboard(), self._parts.size, allowed)

    def _allowed(self, excluded: Sequence[AllOf]) -> Flags | None:
        if not excluded:
            return None
        as_written = dataclasses.replace(self._settings, as_written=True)
        allowed = np.ones(self._parts.size, bool)
        for clause in excluded:
            allowed[
                Finder(self._index, self._query, as_written).all_of(clause, "required").docs
            ] = False
        return allowed

    def _clause(self, node: Node, place: range) -> list[Way] | None:
        """The ways to meet a clause that every hit must. None if it asks for nothing."""
        if isinstance(node, AnyOf):
            branches = [self.all_of(branch, "required") for branch in node.branches]
            return [_as_one_way(place, each) for each in branches if each.words] or None
        if isinstance(node, AllOf):
            covered = self.all_of(node, "required")
            return [_as_one_way(place, covered)] if covered.words else None
        return self._filter(node, place) or self._text(node, place)

    def _filter(self, text: Text, place: range) -> list[Way]:
        if text.scope == "year":
            years = self._parts.known(map("{:04}".format, year_range(text.text)), "year")
            return [_fixed(place, text, self._parts.docs(years, "year"), years)]
        if text.scope == "id":
            return [_fixed(place, text, self._with_term("id", [id_term(text.text)]))]
        if text.scope == "identifier" or text.kind == "identifier":
            keys = identifier_keys(text.text)
            found = [_fixed(place, text, self._with_term("identifier", keys))]
            # It may be written in a note, or be no identifier at all: 1901-1950.
            scope = None if text.scope == "identifier" else text.scope
            return found + (self._text(Text(text.text, text.start, scope, "phrase"), place) or [])
        return []

    def _text(self, text: Text, place: range) -> list[Way] | None:
        span = text.span
        if text.kind == "prefix":
            words = self._parts.beginning(plain_spelling(text.text), text.scope)
            as_word = WordWays(self._parts, self._query, text.scope)
            return [as_word.of_terms(place, Word(text.text, span), dict.fromkeys(words, 1.0))]
        if not any(map(str.isalnum, text.text)):
            return None
        if text.scope == "author":
            authors, parts = self._parts.authors, self._parts
            return [
                sound_ways.by_sound(
                    place, text.text, span, authors, parts, self._settings, one_person=True
                )
            ]
        covered = self.all_of(AllOf([text]), "required")
        if text.kind == "phrase":
            covered.docs = self._with_phrase(covered, text.scope)
        return [_as_one_way(place, covered)]

    def _with_phrase(self, covered: Coverage, scope: str | None) -> Ids:
        """Of the records that have all the words, those that have them in order or as one name."""
        docs, words = covered.docs, covered.words
        counted = [at for at, word in enumerate(words) if word.need != "extra"]
        names = [w.docs for w in covered.ways if w.is_name and set(counted) <= set(w.words)]
        starts: dict[int, set[int]] = {}
        for at, word in enumerate(words):
            terms = {word.text}.union(*(w.terms or () for w in covered.ways if at in w.words))
            for doc, places in self._parts.places(terms, scope, docs).items():
                here = {place - at for place in places}
                starts[doc] = starts[doc] & here if at else here
        in_order = np.array([doc for doc, found in starts.items() if found], np.int32)
        return np.intersect1d(docs, union([in_order, *names]))

    def _with_term(self, fieldname: str, terms: Sequence[str]) -> Ids:
        reader = self._parts.reader
        held = (term for term in terms if term and (fieldname, term) in reader)
        found = [np.fromiter(reader.postings(fieldname, t).all_ids(), np.int32) for t in held]
        return union(found) if found else NO_IDS


def _is_real_word(words: Sequence[Word], way: Way) -> bool:
    return all(words[at].text in shipped_lexicon().ordinary for at in way.words)


def _as_one_way(place: range, covered: Coverage) -> Way:
    closeness = covered.closeness(covered.docs)
    return Way(place, covered.docs, closeness, covered.weigh, covered.describe)


def _fixed(place: range, text: Text, docs: Ids, words: set[str] | None = None) -> Way:
    """For a condition that a record meets or does not."""

    def weigh(among: Ids) -> tuple[Floats, Floats]:
        return np.ones(len(among)), np.zeros(len(among))

    match = Match(text.text, text.text, text.span, words=frozenset(words or ()))
    return Way(place, docs, np.ones(len(docs)), weigh, lambda doc: [match])
