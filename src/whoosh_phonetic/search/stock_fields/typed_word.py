"""A word as it was typed, and what it comes to in an index of stock fields."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import permutations
from typing import NamedTuple

from whoosh.analysis import DoubleMetaphoneFilter, NgramFilter, NgramTokenizer
from whoosh.fields import BOOLEAN, KEYWORD, NUMERIC, TEXT, FieldType, FieldWrapper
from whoosh.query import Query
from whoosh.reading import IndexReader, SegmentReader

from whoosh_phonetic.analysis import PhoneticFilter
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.spelling.nicknames import NICKNAME_SCORE, nicknames_of
from whoosh_phonetic.spelling.scripts import surname_and_forename
from whoosh_phonetic.spelling.variants import in_other_scripts, name_variants
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList, is_word
from whoosh_phonetic.spelling.words import Correction, corrections
from whoosh_phonetic.storage.cache import ReaderMemory, for_each_segment
from whoosh_phonetic.storage.terms import is_live_term, term_counts
from whoosh_phonetic.storage.word_postings import WordPostings, live_documents

_NOT_WORDS = (PhoneticFilter, DoubleMetaphoneFilter, NgramFilter, NgramTokenizer)
#: What a variant of a name counts for beside a guess, when the name is not in the index.
_VARIANT_SHARE = 0.25
#: As in "William H. Gates".
_FORENAME_REACH = 2


def holds_words(field: FieldType) -> bool:
    """Whether this is a stock field whose terms are words or stems, and not codes or n-grams."""
    while isinstance(field, FieldWrapper) and field.analyzer is field.subfield.analyzer:
        field = field.subfield
    if not isinstance(field, TEXT | KEYWORD):
        return False
    parts = getattr(field.analyzer, "items", [field.analyzer])
    return not any(isinstance(part, _NOT_WORDS) for part in parts)


def analyze(field: FieldType, text: str) -> list[str]:
    analyzer = getattr(field, "word_analyzer", field.analyzer)
    return [token.text for token in analyzer(text, mode="query")]


class Meaning(NamedTuple):
    """What to search for in one field, in place of one term or beside it."""

    #: The part of the typed word that gave the term: the "speed" of "high-speed".
    part: str
    #: Whether the index has the word as it was typed, in this field or another that is searched.
    is_known: bool
    guesses: list[Correction]
    #: Other forms of a forename, each with the documents that have it beside the surname.
    nicknames: Mapping[Correction, frozenset[int]] = {}
    #: If it is no single term, but several or none: the query to run in its place.
    instead: Query | None = None

    def only_in(self, term: str) -> frozenset[int] | None:
        return next((docs for each, docs in self.nicknames.items() if each.term == term), None)


@dataclass(frozen=True)
class TypedWord:
    text: str
    #: Every field that the query searches for it, with the boost.
    fields: tuple[tuple[str, float], ...]
    #: Those in which it may match by sound, and those in which it does even if it is known.
    by_sound: frozenset[str]
    always: frozenset[str]
    encoder: Encoder
    #: The words that were typed before and after it.
    neighbours: tuple[str, ...] = ()

    def meaning(self, reader: IndexReader, fieldname: str, term: str) -> Meaning:
        memory = ReaderMemory.of(reader)
        return memory.answer(
            (self, fieldname, term), lambda: self._find_meaning(reader, memory, fieldname, term)
        )

    def exact_terms(self, reader: IndexReader, part: str) -> Iterator[tuple[str, list[str]]]:
        """The fields that have the word as typed, each with its terms. A stop word has none."""
        for fieldname, _ in self.fields:
            field = fieldname in reader.schema and reader.schema[fieldname]
            if not field or not field.indexed or isinstance(field, NUMERIC | BOOLEAN):
                continue
            for text in dict.fromkeys([part, self.text]) if field.analyzer else ():
                terms = analyze(field, text)
                if all(is_live_term(reader, fieldname, term) for term in terms):
                    yield fieldname, terms

    def _find_meaning(
        self, reader: IndexReader, memory: ReaderMemory, fieldname: str, term: str
    ) -> Meaning:
        is_known = is_live_term(reader, fieldname, term)
        if (is_known and fieldname not in self.always) or not is_word(term):
            return Meaning(self.text, is_known, [])
        part = self.part(reader.schema[fieldname], term)
        is_known = is_known or any(self.exact_terms(reader, part))

        def vocabulary(name: str) -> Vocabulary:
            return vocabulary_of(reader, name, self.encoder)

        guesses = []
        if not is_known:
            names = [name for name in sorted(self.by_sound) if name in reader.schema]
            pooled = memory.answer(
                (part, self.by_sound, self.encoder),
                lambda: corrections(part, list(map(vocabulary, names))),
            )
            guesses = [guess for guess in pooled if guess.field == fieldname]
        if fieldname not in self.always:
            return Meaning(part, is_known, guesses)
        own, share = vocabulary(fieldname), 1 if is_known else _VARIANT_SHARE
        taken = {guess.term: guess for guess in guesses}
        for variant in [*name_variants(term, own, typed=part), *self._as_one(part, own)]:
            taken.setdefault(variant.term, variant._replace(weight=variant.weight * share))
        taken.pop(term, None)
        beside = {
            each._replace(weight=each.weight * share): docs
            for each, docs in self._forenames(reader, part, own)
            if each.term not in taken
        }
        return Meaning(part, is_known, list(taken.values()), beside)

    def _as_one(self, part: str, vocabulary: Vocabulary) -> Iterator[Correction]:
        """Words of other scripts that stand for this one and more: Chiang Mai, or Tse-tung."""
        pairs = [f"{a} {b}" for n in self.neighbours for a, b in permutations([self.text, n])]
        for typed in [self.text] * (part != self.text) + pairs:
            yield from in_other_scripts(typed, vocabulary)

    def _forenames(
        self, reader: IndexReader, typed: str, vocabulary: Vocabulary
    ) -> Iterator[tuple[Correction, frozenset[int]]]:
        """What counts only beside the surname: William for Bill, and Congwen for 沈從文."""
        others = nicknames_of(typed.lower()) if self.neighbours else ()
        terms = {t for other in others for t in vocabulary.analyze(other) if vocabulary.count(t)}
        surnames = [term for word in self.neighbours if terms for term in vocabulary.analyze(word)]
        surnames += [each.term for term in surnames for each in name_variants(term, vocabulary)]
        for surname, forename in surname_and_forename(typed):
            surnames += [each.term for each in in_other_scripts(surname, vocabulary)]
            terms |= {each.term for each in in_other_scripts(forename, vocabulary)}
        if not terms or not reader.schema[vocabulary.name].supports("positions"):
            return
        postings = WordPostings(reader, vocabulary.name, live_documents(reader))
        for term in sorted(terms):
            if docs := postings.beside(term, surnames, _FORENAME_REACH):
                yield Correction(vocabulary.name, term, term, NICKNAME_SCORE), docs

    def part(self, field: FieldType, term: str) -> str:
        for token in field.analyzer(self.text, mode="query", chars=True):
            if token.text == term and getattr(token, "endchar", None):
                part = self.text[token.startchar : token.endchar]
                return part if analyze(field, part) == [term] else term
        return self.text


def vocabulary_of(reader: IndexReader, fieldname: str, encoder: Encoder) -> Vocabulary:
    def build(segment: SegmentReader) -> WordList:
        terms, counts = term_counts(segment, fieldname)
        return WordList(terms, counts, encoder)

    kind, field = (WordList, fieldname, encoder), reader.schema[fieldname]
    return Vocabulary(
        ReaderMemory.of(reader).hold(kind, lambda: for_each_segment(reader, kind, build)),
        fieldname,
        partial(is_live_term, reader, fieldname) if reader.has_deletions() else lambda term: True,
        partial(analyze, field),
        bool(field.analyzer.has_morph()),
    )
