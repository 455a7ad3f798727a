"""Titles and headings for a query that is still being typed."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple, Protocol

from rapidfuzz.distance import OSA

from whoosh_phonetic._support.work import spend
from whoosh_phonetic.catalogue.facets import FacetValue
from whoosh_phonetic.planning.conditions import Condition, Prefix, Scope, Terms, all_of, any_of
from whoosh_phonetic.planning.index import RecordIndex
from whoosh_phonetic.planning.stop_words import STOP_WORDS
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import WordList, is_word
from whoosh_phonetic.spelling.words import possible_words, worth_searching
from whoosh_phonetic.storage.cache import derived

#: Each kind, and where its words are. A name may be mentioned anywhere.
_SCOPES = {"name": None, "subject": "subject", "author": "author", "title": "title"}
#: Of the words before the last, and of the corrections or completions of each.
_MOST_WORDS, _MOST_TRIED = 12, 8
#: The lengths at which a half-typed word is corrected.
_SHORTEST_START, _LONGEST_START = 3, 7
_LONGEST_QUERY = 300
_SYNTAX = str.maketrans('"“”()*', "      ")
_STEPS_A_CORRECTION = 2000


class Completion(NamedTuple):
    text: str
    #: "title", "author", "subject" or "name".
    kind: str
    #: A search that finds it.
    query: str


class Headings(RecordIndex, Protocol):
    def commonest(self, facet: str, condition: Condition) -> list[FacetValue]: ...

    def titles(self, condition: Condition, limit: int) -> list[str]:
        """Those of the first records that meet it."""


class _Typed(NamedTuple):
    #: The terms that each finished word may be.
    slots: list[frozenset[str]]
    #: How the last word may begin, the likeliest first.
    starts: tuple[str, ...]


def suggest(index: Headings, text: str, limit: int) -> list[Completion]:
    """Mistakes are looked for only if nothing is written as it was typed."""
    if not (words := [word for word, _, _ in index.words(text)]):
        return []
    *finished, last = words
    finished = [word for word in finished if word not in STOP_WORDS][:_MOST_WORDS]
    known = index.known(finished, None)
    slots = [
        frozenset([w] if w in known else _meant(w, index.vocabularies(None))) for w in finished
    ]
    if found := _offered(index, _Typed(slots, (last,)), limit):
        return found
    if found := _offered(index, _Typed(slots, _starts(index, last)), limit):
        return found
    if len(finished) > 2 or not known:
        return []
    wider = [frozenset([w, *_meant(w, index.vocabularies(None))]) for w in finished]
    return _offered(index, _Typed(wider, (last,)), limit)


def warm_up(index: Headings) -> None:
    """Build the word lists that half-typed and whole words are corrected from."""
    for size in range(_SHORTEST_START, _LONGEST_START + 2):
        _starts(index, "mistipen"[:size])


def _meant(word: str, vocabularies: Sequence[Vocabulary]) -> list[str]:
    spend(_STEPS_A_CORRECTION)
    possible = possible_words(word, vocabularies) if is_word(word) else []
    # What a search would forgive may be many letters away: onkorinkus.
    likely, reach = worth_searching(word, possible), (len(word) + 1) // 3
    close = (e for e in possible if e in likely or OSA.distance(word, e.word) <= reach)
    likest = sorted(close, key=lambda each: -each.likeness)
    return list(dict.fromkeys(each.word for each in likest))[:_MOST_TRIED]


def _starts(index: Headings, typed: str) -> tuple[str, ...]:
    """The speller is given the beginnings of the words as its vocabulary."""
    if len(typed) < _SHORTEST_START:
        return ()
    (vocabulary,) = index.vocabularies(None)
    if (size := len(typed)) <= _LONGEST_START:
        lists = [derived(e, size, partial(_beginnings, e, size)) for e in vocabulary.lists]
        return tuple(_meant(typed, [Vocabulary(lists)]))
    return (*_meant(typed, [vocabulary]), *_starts(index, typed[:_LONGEST_START]))


def _beginnings(words: WordList, size: int) -> WordList:
    """With one letter more too, which the reader may have left out."""
    sizes = (size, size + 1) if size > _SHORTEST_START else (size,)
    starts = Counter(term[:n] for term in words.terms for n in sizes if len(term) >= size)
    return WordList.of(starts, words.encoder)


def _offered(index: Headings, typed: _Typed, limit: int) -> list[Completion]:
    if not (typed.starts and all(typed.slots)):
        return []
    # With no other word to narrow them, only the commonest completions are worth reading.
    lists = () if typed.slots else index.vocabularies(None)
    common = [w for s in typed.starts for e in lists for w in (s, *e.completions(s, _MOST_TRIED))]

    def condition(scope: Scope) -> Condition:
        prefixes = any_of(Prefix(start, scope) for start in typed.starts)
        last = Terms(frozenset(common), scope) if common else prefixes
        return all_of([*(Terms(slot, scope) for slot in typed.slots), last])

    by_kind: list[list[Completion]] = []
    for kind, scope in _SCOPES.items():
        if kind == "title":
            texts = index.titles(condition(scope), limit)
        else:
            texts = [each.value for each in index.commonest(kind, condition(scope))]
        fitting = _fitting(index, typed, dict.fromkeys(texts))
        by_kind.append([Completion(t, kind, _query(t, kind)) for _, t in sorted(fitting)[:limit]])
    distinct: dict[str, Completion] = {}
    for each in filter(None, chain.from_iterable(zip_longest(*by_kind))):
        distinct.setdefault(each.text.casefold().rstrip("."), each)
    return list(distinct.values())[:limit]


def _fitting(
    index: Headings, typed: _Typed, texts: Iterable[str]
) -> Iterator[tuple[tuple[int, int], str]]:
    """The texts that have every word, each after its rank: by the likelier start, then as given."""
    for place, text in enumerate(texts):
        words = [word for word, _, _ in index.words(text)]
        if not any(slot.isdisjoint(words) for slot in typed.slots):
            spaced = f" {' '.join(words)}"
            if ranks := [at for at, start in enumerate(typed.starts) if f" {start}" in spaced]:
                yield (ranks[0], place), text


def _query(text: str, kind: str) -> str:
    if len(plain := " ".join(text.translate(_SYNTAX).split())) > _LONGEST_QUERY:
        plain = plain[:_LONGEST_QUERY].rsplit(" ", 1)[0]
    return plain if kind == "name" else f'{kind}:"{plain}"'
