"""Telling the user which words were searched for in place of theirs."""

import re
from collections.abc import Iterator
from itertools import islice

from rapidfuzz.distance import OSA
from whoosh.query import Query
from whoosh.reading import IndexReader
from whoosh.searching import Searcher

from whoosh_phonetic.planning.plan import Change, in_case_of, rewritten
from whoosh_phonetic.search.stock_fields.parts import Part, parts_among, with_parts
from whoosh_phonetic.search.stock_fields.retrying import Retried
from whoosh_phonetic.search.stock_fields.sounds_like import SoundsLike
from whoosh_phonetic.search.stock_fields.typed_word import analyze
from whoosh_phonetic.spelling.words import Correction
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.names import Span

_DOCUMENTS_READ = 3


def as_meant(searcher: Searcher, query: Query, text: str) -> str | None:
    """None unless the correction finds something."""
    reader = searcher.reader()
    best: dict[Span, tuple[float, str]] = {}
    for leaf in query.leaves():
        for weight, (span, words) in _changes(leaf, reader, text):
            best[span] = max(best.get(span, (0, "")), (weight, words))
    meant = rewritten(text, ((span, words) for span, (_, words) in best.items()))
    if not meant or not _has_hits(with_parts(query, is_retried=True), searcher):
        return None
    # The query tries each word's every guess, but the text has room for only one.
    parsers = [e.whole.parser for e in parts_among(query.leaves()) if e.whole and e.whole.parser]
    again = [each.parse(meant) for each in parsers[:1]]
    unretried = (each.child if isinstance(each, Retried) else each for each in again)
    return meant if all(_has_hits(each, searcher) for each in unretried) else None


def _has_hits(query: Query, searcher: Searcher) -> bool:
    return next(iter(query.docs(searcher)), None) is not None


def _changes(leaf: Query, reader: IndexReader, text: str) -> Iterator[tuple[float, Change]]:
    whole = leaf.whole if isinstance(leaf, Part) else None
    chosen = whole.changes_of(leaf, reader, retry=True) if whole else []
    if not isinstance(leaf, SoundsLike) or any(len(e.words) * len(e.slots) != 1 for e in chosen):
        yield from ((1, change) for each in chosen for change in each.changes)
        return
    meaning = leaf._meaning(reader, retry=True)
    guesses = [each for each in meaning.guesses if not chosen or each.word in chosen[0].slots[0]]
    for span in _places(leaf, leaf._part(reader) if whole else meaning.part, text):
        if guesses and not meaning.is_known:
            typed = text[slice(*span)]
            word = in_case_of(typed, written_form(reader, guesses[0], typed.lower()))
            is_keyword = " " in word and " " not in typed
            yield guesses[0].weight, (span, f"'{word}'" if is_keyword else word)


def _places(query: SoundsLike, part: str, text: str) -> list[Span]:
    if not query._spans and query.startchar is not None:  # A termclass is given only the stem.
        return [(query.startchar, query.endchar)]
    find = re.compile(re.escape(part), re.IGNORECASE).search
    found = (find(text, start or 0, end or len(text)) for start, end in query._spans or [(0, 0)])
    return [each.span() for each in found if each]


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
