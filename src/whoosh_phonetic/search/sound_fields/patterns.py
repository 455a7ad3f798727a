"""Patterns that match only words, and see through accents: Mull* finds Müller."""

import fnmatch
import re
from collections.abc import Iterator
from itertools import chain

from whoosh.query import FuzzyTerm, Prefix, Query, Regex, TermRange, Wildcard
from whoosh.reading import IndexReader

from whoosh_phonetic.phonetics.words import plain_spelling
from whoosh_phonetic.search.code_terms import words_among
from whoosh_phonetic.search.sound_fields.field_view import FieldView


class PlainPrefix(Prefix):
    def _btexts(self, ixreader: IndexReader) -> Iterator[bytes]:
        start = plain_spelling(self.text)
        others = ixreader.expand_prefix(self.fieldname, start) if start != self.text else ()
        accented = _accented(ixreader, self.fieldname, re.escape(start))
        terms = sorted({*super()._btexts(ixreader), *others, *accented})
        return words_among(ixreader, self.fieldname, terms)


class PlainWildcard(Wildcard):
    def normalize(self) -> Query:
        simpler = super().normalize()
        if type(simpler) is Prefix:
            return PlainPrefix(simpler.fieldname, simpler.text, boost=simpler.boost)
        return simpler

    def _btexts(self, ixreader: IndexReader) -> Iterator[bytes]:
        plain = plain_spelling(self.text)
        patterns = (Wildcard(self.fieldname, text) for text in {self.text, plain})
        as_written = chain.from_iterable(each._btexts(ixreader) for each in patterns)
        accented = _accented(ixreader, self.fieldname, fnmatch.translate(plain))
        return words_among(ixreader, self.fieldname, sorted({*as_written, *accented}))


class WordRegex(Regex):
    def _btexts(self, ixreader: IndexReader) -> Iterator[bytes]:
        return words_among(ixreader, self.fieldname, super()._btexts(ixreader))


class WordFuzzyTerm(FuzzyTerm):
    def _btexts(self, ixreader: IndexReader) -> Iterator[bytes]:
        terms = map(ixreader.schema[self.fieldname].to_bytes, super()._btexts(ixreader))
        return words_among(ixreader, self.fieldname, terms)


class WordRange(TermRange):
    def normalize(self) -> Query:
        simpler = super().normalize()
        return self if type(simpler) is TermRange else simpler

    def _btexts(self, ixreader: IndexReader) -> Iterator[bytes]:
        return words_among(ixreader, self.fieldname, super()._btexts(ixreader))


def _accented(reader: IndexReader, fieldname: str, expression: str) -> Iterator[bytes]:
    fits = re.compile(expression).match
    for names in FieldView.of(reader, fieldname).lists:
        for plain, words in names.accented.items():
            if fits(plain):
                yield from (word.encode() for word in words)
