"""A segment's name table, made from its tokens. Any two neighbouring words are taken for a name."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import chain, pairwise

import numpy as np
from whoosh.reading import SegmentReader

from whoosh_phonetic._support.arrays import Groups, first_of_each_run
from whoosh_phonetic.phonetics.code_index import code_table
from whoosh_phonetic.phonetics.encoder import Encoder
from whoosh_phonetic.search.code_fields.chain import CodeChain
from whoosh_phonetic.search.code_fields.stand_ins import StandIns, stand_in
from whoosh_phonetic.storage.name_table import NameTable
from whoosh_phonetic.storage.terms import term_counts
from whoosh_phonetic.storage.token_places import DOCUMENT, NO_PLACES, Places, source_tokens
from whoosh_phonetic.taxa.name_arrays import NameArrays

Tokens = Mapping[str, Places]

#: Without positions any two words of a record may be a name, if it has no more than these.
_MOST_UNORDERED = 8


class SegmentTables:
    """`of_words` is None if the words are neither terms nor stored as they were indexed."""

    def __init__(self, reader: SegmentReader, fieldname: str, coding: CodeChain) -> None:
        self._coding, self._size = coding, reader.doc_count_all()
        self._is_ordered = coding.field.format.supports("positions")
        self._of_codes: NameTable | None = None
        self.of_words: NameTable | None = None
        terms = sorted(term_counts(reader, fieldname)[0], key=len, reverse=True)
        weight = sum(reader.frequency(fieldname, term) for term in terms)
        self.has_boosts = weight != reader.field_length(fieldname) * coding.field.format.field_boost
        if coding.keeps_words:
            words = _kept_words(reader, fieldname, terms, coding)
            self.of_words = self._table(words, coding.encoder, self._is_ordered)
            return
        self._codes = source_tokens(reader, fieldname, terms, lambda c: {*coding.blurring(c)} - {c})
        if coding.field.stored:
            words = _stored_words(reader, fieldname, coding)
            if self._are_indexed(words):
                self.of_words = self._table(words, coding.encoder, True)

    @property
    def of_codes(self) -> NameTable:
        if self._of_codes is None:
            tokens, encoder = _stand_ins(self._codes, self._is_ordered), self._coding.encoder
            self._of_codes = self._table(tokens, StandIns(encoder), self._is_ordered)
        return self._of_codes

    def _are_indexed(self, words: Tokens) -> bool:
        """Whoosh lets an app store another value than the one it indexes."""
        codes = self._coding.encoder._codes_of_all(list(words))
        coded = _merged(
            (code, places if self._is_ordered else places - places % DOCUMENT)
            for (word, places), its_codes in zip(words.items(), codes, strict=True)
            for code in its_codes or [word]
        )
        return coded.keys() == self._codes.keys() and all(
            np.array_equal(places, self._codes[code]) for code, places in coded.items()
        )

    def _table(self, tokens: Tokens, encoder: Encoder, is_ordered: bool) -> NameTable:
        tokens = _merged(("".join(word.lower().split()), each) for word, each in tokens.items())
        words = ["", *tokens]
        places, ids = _in_order(tokens)
        docs, pairs = _pairs(places, ids + 1, len(words), is_ordered)
        distinct, name_ids = np.unique(pairs, return_inverse=True)
        genera, epithets = (each.astype(np.int32) for each in np.divmod(distinct, len(words)))
        names, order = NameArrays.sorting(words, (genera, epithets), *code_table(words, encoder))
        return NameTable(names, Groups(np.bincount(docs, minlength=self._size), order[name_ids]))


def _kept_words(
    reader: SegmentReader, fieldname: str, terms: list[str], coding: CodeChain
) -> Tokens:
    emitted = {
        term: [part for code in codes for part in set(coding.blurring(code))]
        for term, codes in zip(terms, coding.encoder._codes_of_all(terms), strict=True)
    }
    codes = set(chain.from_iterable(emitted.values()))
    words_first = sorted(terms, key=codes.__contains__)
    return source_tokens(reader, fieldname, words_first, emitted.__getitem__)


def _stored_words(reader: SegmentReader, fieldname: str, coding: CodeChain) -> Tokens:
    places: dict[str, array[int]] = defaultdict(lambda: array("q"))
    for doc in range(reader.doc_count_all()):
        if isinstance(text := reader.stored_fields(doc).get(fieldname), str):
            for word, position in coding.words(text):
                places[word].append(doc * DOCUMENT + position)
    return {word: np.array(each, np.int64) for word, each in places.items()}


def _stand_ins(codes: Tokens, is_ordered: bool) -> Tokens:
    """The codes at one position are those of one word."""
    places, ids = _in_order(codes)
    starts = np.flatnonzero(first_of_each_run(places))
    if not is_ordered or len(starts) == len(places):
        return {stand_in([code]): each for code, each in codes.items()}
    spellings, each_id = list(codes), ids.tolist()
    together: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for start, end in pairwise([*starts.tolist(), len(places)]):
        together[tuple(each_id[start:end])].append(start)
    return {stand_in(spellings[i] for i in some): places[at] for some, at in together.items()}


def _pairs(places: Places, ids: Places, base: int, is_ordered: bool) -> tuple[Places, Places]:
    """Each name's document, and its two words' ids as the digits of a number in `base`."""
    following = places + is_ordered
    starts = places.searchsorted(following)
    counts = places.searchsorted(following, "right") - starts
    if not is_ordered:
        counts[counts > _MOST_UNORDERED] = 0
    firsts = np.arange(len(places)).repeat(counts)
    seconds = np.arange(len(firsts)) + (starts - counts.cumsum() + counts).repeat(counts)
    firsts, seconds = firsts[firsts != seconds], seconds[firsts != seconds]
    alone = np.flatnonzero(np.bincount(np.append(firsts, seconds), minlength=len(places)) == 0)
    order = np.argsort(at := np.append(firsts, alone), kind="stable")
    pairs = np.append(ids[firsts] * base + ids[seconds], ids[alone] * base)
    return places[at[order]] // DOCUMENT, pairs[order]


def _in_order(tokens: Tokens) -> tuple[Places, Places]:
    """Every place, and which of the tokens stands there."""
    places = np.concatenate([NO_PLACES, *tokens.values()])
    ids = np.arange(len(tokens)).repeat(list(map(len, tokens.values())))
    order = np.argsort(places, kind="stable")
    return places[order], ids[order]


def _merged(tokens: Iterable[tuple[str, Places]]) -> Tokens:
    lists: dict[str, list[Places]] = defaultdict(list)
    for token, places in tokens:
        lists[token].append(places)
    return {t: np.unique(np.concatenate(e)) if len(e) > 1 else e[0] for t, e in lists.items() if t}
