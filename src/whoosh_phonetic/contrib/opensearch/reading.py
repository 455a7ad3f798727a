"""From the parsed query to query DSL. Names go by our ranking, and other words by the engine's."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from whoosh.analysis import STOP_WORDS

from whoosh_phonetic._support.identifiers import identifier_keys
from whoosh_phonetic.catalogue.schema import id_term
from whoosh_phonetic.catalogue.searching.reading import SURELY_A_NAME
from whoosh_phonetic.catalogue.searching.syntax import AllOf, AnyOf, Node, Text, year_range
from whoosh_phonetic.contrib.opensearch.documents import WORDS, placed_words, words_in
from whoosh_phonetic.contrib.opensearch.field import Json
from whoosh_phonetic.contrib.opensearch.queries import constant
from whoosh_phonetic.contrib.opensearch.remote_records import RemoteRecords
from whoosh_phonetic.contrib.opensearch.spellings import Spellings, spellings_of
from whoosh_phonetic.contrib.opensearch.units import NameUnit, Unit, WordUnit, fields_of, scope_for
from whoosh_phonetic.ranking.confidence import LIKELY, PLAUSIBLE, compare
from whoosh_phonetic.ranking.name_index import Ranked, Settings
from whoosh_phonetic.ranking.names import rank_names, worth_showing
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.parsing import is_citation, locate_name, parse_name, respaced

_AS_WRITTEN = Settings(None, None, rerank=False, as_written=True)
#: Above any word's BM25, so that a partial match with more of the words comes first.
_FOR_A_WORD = 100
#: In bytes. The engine refuses a longer prefix, and keeps no word that long.
_LONGEST_PREFIX = 999
#: More pairs of words than this are not tried as misspelled names.
_MOST_PAIRS = 6


class Reading:
    """A cautious reading takes words for a misspelled name, or for others, only if that is likely.

    A brief one is for a query that would have too many clauses.
    """

    def __init__(
        self,
        records: RemoteRecords,
        query: str,
        settings: Settings,
        *,
        is_cautious: bool,
        is_brief: bool,
    ) -> None:
        self._records, self._query, self._settings = records, query, settings
        self._is_cautious, self._is_brief = is_cautious, is_brief
        #: Those that a record is asked to have.
        self.units: list[Unit] = []

    def all_of(self, node: AllOf, *, partly: bool = False, as_written: bool = False) -> Json:
        loose = [query for text in node.loose for query in self._words(text, as_written)]
        required = [self._clause(each, as_written) for each in node.required]
        required = [each for each in required if each]
        if not (loose or required):
            return {}
        excluded = [self.all_of(each, as_written=True) for each in node.excluded]
        if partly and not self._is_brief:
            loose = [{"bool": {"should": [each, constant(each, _FOR_A_WORD)]}} for each in loose]
        fewest = min(len(loose), 1) if partly else len(loose)
        clauses = {"must": required, "should": loose, "must_not": [e for e in excluded if e]}
        return {"bool": clauses | {"minimum_should_match": fewest}}

    def _clause(self, node: Node, as_written: bool) -> Json:
        if isinstance(node, AllOf):
            return self.all_of(node, as_written=as_written)
        if isinstance(node, AnyOf):
            branches = [self.all_of(each, as_written=as_written) for each in node.branches]
            return (
                {"bool": {"should": [each for each in branches if each]}} if any(branches) else {}
            )
        if node.scope == "id":
            return {"term": {"id": id_term(node.text)}}
        if node.scope == "year":
            years = year_range(node.text)
            bounds = {"gte": f"{years.start:04}", "lte": f"{years.stop - 1:04}"}
            return {"range": {"year": bounds}} if years else {"match_none": {}}
        if node.scope == "identifier" or node.kind == "identifier":
            listed = {"terms": {"identifier": identifier_keys(node.text)}}
            return {"bool": {"should": [listed, self._phrase(Text(node.text, 0), as_written=True)]}}
        if node.kind == "prefix":
            start = "".join(words_in(node.text))
            is_possible = 0 < len(start.encode()) <= _LONGEST_PREFIX
            return {"prefix": {node.scope or WORDS: start}} if is_possible else {"match_none": {}}
        if node.kind == "phrase" and node.scope not in ("author", "name"):
            return self._phrase(node, as_written)
        words = self._words(node, as_written)
        return {"bool": {"must": words}} if words else {}

    def _phrase(self, text: Text, as_written: bool) -> Json:
        if not as_written:
            if name := self._misspelled_name(text):
                self.units.append(name)
                return name.query()
            self.units += self._word_units(text, as_written=True)
        words = " ".join(words_in(text.text))
        phrase = {"query": words, "type": "phrase", "fields": fields_of(text.scope)}
        return {"multi_match": phrase} if words else {}

    def _misspelled_name(self, text: Text) -> NameUnit | None:
        if text.scope or len(text.text.split()) < 2 or not is_citation(text.text, surely=True):
            return None
        words = self._word_units(text, as_written=False)
        return None if all(word.is_right for word in words) else self._whole_name(text, words)

    def _words(self, text: Text, as_written: bool) -> list[Json]:
        units: Sequence[Unit] = self._word_units(text, as_written)
        if as_written:
            return [unit.query() for unit in units]
        if text.scope in (None, "name"):
            units = self._with_names(text, self._word_units(text, as_written))
        self.units += units
        return [unit.query() for unit in units]

    def _word_units(self, text: Text, as_written: bool) -> list[WordUnit]:
        words = [(w, (text.start + a, text.start + b)) for w, a, b in placed_words(text.text)]
        words = [each for each in words if each[0] not in STOP_WORDS and len(each[0]) > 1] or words
        spelled = [word for word, _ in words]
        scope = scope_for(text.scope, is_brief=self._is_brief)
        if as_written:
            found = [Spellings({word: 1.0}, is_right=True) for word in spelled]
        else:
            # A far-fetched word needs another to bear it out.
            widely = not (self._is_cautious or self._is_brief) and len(words) > 1
            found = spellings_of(self._records.searches, spelled, scope, widely=widely)
        most = 1 if self._is_brief else None
        return [
            WordUnit(self._query[slice(*span)], span, scope, dict([*near.items()][:most]), is_right)
            for (_, span), (near, is_right) in zip(words, found, strict=True)
        ]

    def _whole_name(self, text: Text, words: list[WordUnit]) -> NameUnit | None:
        """The text as one name, with a stray space in it, or perhaps an author after it."""
        readings = respaced(text.text) if len(text.text.split()) == 3 else []
        name = self._name(text.span, words) if readings else None
        if name and name.ranked.reading in readings and name.best >= SURELY_A_NAME:
            return name
        mention = locate_name(text.text)
        if not (words and mention and is_citation(text.text, surely=len(words) > 2)):
            return None
        inside = [word for word in words if word.span[0] < text.start + mention.end]
        return self._name(text.span, words if len(words) <= 2 else inside)

    def _with_names(self, text: Text, words: list[WordUnit]) -> list[Unit]:
        if name := self._whole_name(text, words):
            return [name]
        units: list[Unit] = list(words)
        for first, second in list(self._doubtful_pairs(words))[:_MOST_PAIRS]:
            is_free = first in units and second in units
            if is_free and (name := self._name((first.span[0], second.span[1]), [first, second])):
                at = units.index(first)
                units[at : at + 2] = [name]
        return units

    def _doubtful_pairs(self, words: list[WordUnit]) -> Iterator[tuple[WordUnit, WordUnit]]:
        for first, second in pairwise(words):
            is_doubtful = not (first.is_right and second.is_right) or not self._is_cautious
            if is_doubtful and re.fullmatch(r"\s+", self._query[first.span[1] : second.span[0]]):
                yield first, second

    def _name(self, span: tuple[int, int], words: list[WordUnit]) -> NameUnit | None:
        typed, index, settings = self._query[slice(*span)], self._records.index, self._settings
        index.expect(parse_name(typed))
        is_known = all(word.is_right for word in words)
        if is_known and self._is_cautious and settings.rerank:
            written = rank_names(typed, index, _AS_WRITTEN)
            if not (written and written.scores):
                return None
        ranked = rank_names(typed, index, settings)
        if ranked is None or not ranked.scores:
            return None
        plausibility = compare(typed, ranked, index).plausibility if settings.rerank else 1
        if self._is_cautious and plausibility < LIKELY and not _is_surely_meant(ranked, words):
            return None
        shown = Ranked(ranked.reading, worth_showing(ranked.scores, settings))
        return NameUnit(typed, span, shown, plausibility >= PLAUSIBLE, [w.surest() for w in words])


def _is_surely_meant(ranked: Ranked, words: list[WordUnit]) -> bool:
    """An everyday word that records have is no misspelled Latin."""
    everyday = shipped_lexicon().everyday
    is_plain = any(word.is_right and word.typed.lower() in everyday for word in words)
    return len(words) > 1 and ranked.best >= SURELY_A_NAME and not is_plain
