"""Telling the user which words were searched for in place of theirs."""

import re
from collections.abc import Iterator
from itertools import islice

from rapidfuzz.distance import OSA
from whoosh.query import Query
from whoosh.reading import IndexReader

from whoosh_phonetic.search.stock_fields.sounds_like import SoundsLike
from whoosh_phonetic.search.stock_fields.typed_word import analyze
from whoosh_phonetic.spelling.words import Correction
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.names import Span

_DOCUMENTS_READ = 3


def rewritten(reader: IndexReader, query: Query, text: str) -> str | None:
    best: dict[Span, Correction] = {}
    for leaf in query.leaves():
        if not isinstance(leaf, SoundsLike):
            continue
        part, is_known, guesses, _ = leaf._meaning(reader)
        if is_known or not guesses:
            continue
        for span in _places(leaf, part, text):
            if span not in best or guesses[0].weight > best[span].weight:
                best[span] = guesses[0]

    meant, done_from = text, len(text)
    for (start, end), guess in sorted(best.items(), reverse=True):
        if end <= done_from:
            typed = text[start:end]
            word = in_case_of(typed, written_form(reader, guess, typed.lower()))
            is_split = " " in word and " " not in typed
            meant = meant[:start] + (f"'{word}'" if is_split else word) + meant[end:]
            done_from = start
    return meant if meant != text else None


def _places(query: SoundsLike, part: str, text: str) -> list[Span]:
    if not query._spans and query.startchar is not None:  # A termclass is given only the stem.
        return [(query.startchar, query.endchar)]
    find = re.compile(re.escape(part), re.IGNORECASE).search
    found = (find(text, start or 0, end or len(text)) for start, end in query._spans or [(0, 0)])
    return [each.span() for each in found if each]


def in_case_of(typed: str, word: str) -> str:
    if not word.islower():  # The field keeps case, so it must be typed this way.
        return word
    return word.upper() if typed.isupper() else word.capitalize() if typed[0].isupper() else word


def written_form(reader: IndexReader, guess: Correction, typed: str) -> str:
    """A word that people write, where the guess may be a stem."""
    is_stem = reader.schema[guess.field].analyzer.has_morph()
    if not is_stem or guess.word in shipped_lexicon().ordinary:
        return guess.word
    forms = sorted(set(_forms_in_index(reader, guess.field, guess.term)))
    return min(forms, key=lambda form: OSA.distance(typed, form), default=guess.word)


def _forms_in_index(reader: IndexReader, fieldname: str, stem: str) -> Iterator[str]:
    field = reader.schema[fieldname]
    if field.separate_spelling() and field.spelling_fieldname(fieldname) in reader.schema:
        start = stem[: max(len(stem) - 2, 1)]
        for term in islice(reader.expand_prefix(field.spelling_fieldname(fieldname), start), 200):
            if analyze(field, term.decode()) == [stem]:
                yield term.decode()
    docs = reader.postings(fieldname, stem).all_ids() if field.stored else ()
    for docnum in islice(docs, _DOCUMENTS_READ):
        text = reader.stored_fields(docnum).get(fieldname)
        for token in field.analyzer(text, chars=True) if isinstance(text, str) else ():
            if token.text == stem:
                yield text[token.startchar : token.endchar].lower()
