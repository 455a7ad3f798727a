"""Answering a query on a field of code tokens, with the ranking of SCIENTIFIC_NAME."""

import dataclasses
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

import numpy as np
from whoosh.query import QueryError
from whoosh.reading import IndexReader

from whoosh_phonetic._support.arrays import NO_IDS, Ids, union
from whoosh_phonetic.phonetics.encoder import Encoder, codes_of
from whoosh_phonetic.ranking.name_index import NameIndex, Ranked, Settings, best_first
from whoosh_phonetic.ranking.name_list import NameList
from whoosh_phonetic.ranking.names import rank_reading
from whoosh_phonetic.search.code_fields.chain import CodeChain
from whoosh_phonetic.search.code_fields.stand_ins import StandIns
from whoosh_phonetic.search.code_fields.tables import SegmentTables
from whoosh_phonetic.search.sound_fields.expansion import Expansion, Reading, SegmentExpansion
from whoosh_phonetic.search.sound_fields.field_view import NameView, scored_in
from whoosh_phonetic.search.sound_fields.hits import Hits, hits_of
from whoosh_phonetic.search.sound_fields.phrases import phrase_hits
from whoosh_phonetic.storage.cache import for_each_segment, segment_readers
from whoosh_phonetic.storage.segment import Segment
from whoosh_phonetic.storage.terms import stored_fingerprint
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name

#: For a record that has the query's codes, but in no name that is like it: "mays Zea".
CODES_ALONE = 0.01


class StockSearch(NamedTuple):
    """How a parser would have searched with no plugin. Those hits are kept."""

    needs_every_word: bool


class CodeView(NameView):
    def __init__(self, reader: IndexReader, fieldname: str, coding: CodeChain) -> None:
        self.fieldname, self.coding = fieldname, coding
        self.tables = for_each_segment(
            reader,
            (SegmentTables, fieldname),
            lambda leaf: SegmentTables(leaf, fieldname, coding),
            stored_fingerprint,  # Another index may have the same codes for other words.
        )
        self.has_words = (coding.keeps_words or coding.field.stored) and all(
            each.of_words for each in self.tables
        )
        segments = [
            Segment(leaf, fieldname, offset, (self.has_words and each.of_words) or each.of_codes)
            for (leaf, offset), each in zip(segment_readers(reader), self.tables, strict=True)
        ]
        encoder = coding.encoder if self.has_words else StandIns(coding.encoder)
        super().__init__(segments, encoder, coding.blurring)

    def require_words(self, purpose: str, *, or_warn: bool = False) -> None:
        if self.has_words:
            return
        why = (
            "stores other values than those that were indexed"
            if self.coding.field.stored
            else "keeps only their codes. Index it with stored=True, or as a SCIENTIFIC_NAME"
        )
        message = f"{purpose} compares words, and the field {self.fieldname!r} {why}."
        if not or_warn:
            raise QueryError(message)
        warnings.warn(f"{message} It is ranked by Dice.", stacklevel=2)


def search_codes(
    text: str, view: CodeView, settings: Settings, stock: StockSearch | None
) -> Expansion:
    if settings.rerank:
        # A parser's other fields may be all that the option was meant for.
        view.require_words("rerank=True", or_warn=stock is not None)
    settings = dataclasses.replace(
        settings, rerank=settings.rerank and view.has_words, or_meant=False
    )
    name = _typed_name(text, view.coding)
    ranked = _rank(text, name, view.index, settings)
    words = (
        [] if stock is None or settings.as_written else [text] if settings.slop else text.split()
    )
    terms = list(filter(None, map(view.coding.query_terms, words)))
    parts: Expansion = []
    for segment, tables in zip(view.segments, view.tables, strict=True):
        readings = [_reading(segment, ranked)]
        missed = _stock_docs(segment, terms, bool(stock and stock.needs_every_word), settings.slop)
        if len(missed := np.setdiff1d(missed, readings[0].hits.docs, assume_unique=True)):
            names = segment.names.spell(np.unique(segment.names_in(missed)))
            wide = dataclasses.replace(settings, min_score=settings.min_score or 0, max_names=None)
            few = NameList.of(names, view.index.encoder, view.index.blurring)
            late = _reading(segment, _rank(text, name, few, wide))
            readings.append(dataclasses.replace(late, hits=late.hits.among(missed)))
            if (settings.min_score or 0) <= CODES_ALONE:
                rest = np.setdiff1d(missed, late.hits.docs)
                least = Hits(rest, np.full(len(rest), CODES_ALONE))
                readings.append(Reading(least, (), [term for each in terms for term in each]))
        parts.append(
            _CodeExpansion(
                segment, readings, encoder=view.index.encoder, has_boosts=tables.has_boosts
            )
        )
    return parts


def _typed_name(text: str, coding: CodeChain) -> Name | None:
    name = parse_name(text)
    if coding.reads_names or (name and name.is_abbreviated):
        return name
    # Another tokenizer's words are not folded to Latin, and its filters may have changed them.
    words = [token.text.lower().rstrip(".") for token in coding.word_analyzer(text, mode="query")]
    if len(words) > 2:
        return name
    is_coded = words and all(codes_of(coding.encoder, word) for word in words)
    return Name(words[0].capitalize(), *words[1:]) if is_coded else None


def _rank(text: str, name: Name | None, index: NameIndex, settings: Settings) -> Ranked:
    if name is None:
        return Ranked(Name(""), {})
    if not isinstance(index.encoder, StandIns):
        return rank_reading(text, name, index, settings)
    rankings = [rank_reading(text, each, index, settings) for each in index.encoder.names_for(name)]
    if len(rankings) == 1:
        return Ranked(name, rankings[0].scores)
    rising = sorted((score, pair) for each in rankings for pair, score in each.scores.items())
    return Ranked(name, best_first({pair: score for score, pair in rising}, settings.max_names))


def _reading(segment: Segment, ranked: Ranked) -> Reading:
    names = scored_in(segment, ranked.scores)
    return Reading(hits_of(names), [(ranked.reading, names)])


def _stock_docs(segment: Segment, terms: Sequence[list[str]], every: bool, slop: int) -> Ids:
    if not terms:
        return NO_IDS
    flat = [term for each in terms for term in each]
    if slop and len(flat) > 1:
        return phrase_hits(segment, [{term: 1} for term in flat], slop).docs
    if not every:
        return union(list(map(segment.docs_with_word, flat)))
    by_word = [union(list(map(segment.docs_with_word, each))) for each in terms]
    docs: Ids = reduce(lambda a, b: np.intersect1d(a, b, assume_unique=True), by_word)
    return docs


@dataclass(frozen=True, kw_only=True)
class _CodeExpansion(SegmentExpansion):
    """The terms behind a name are the full codes of its words."""

    encoder: Encoder
    has_boosts: bool

    def shapes(self, docs: Ids) -> set[tuple[float, int] | None]:
        # The number of a record's codes says nothing that the number of its names does not.
        sizes = self.segment.table.doc_names.gather(docs)[1]
        return {None} if self.has_boosts else {(1, size) for size in sizes.tolist()}

    def terms(self, doc: int) -> list[str]:
        matches, as_typed = self.why(doc)
        return [*as_typed, *self._terms_of(word for match in matches for word in match.words)]

    def _terms_of(self, words: Iterable[str]) -> set[str]:
        return {code for word in words for code in codes_of(self.encoder, word)}
