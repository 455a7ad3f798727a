"""How hits are narrowed, sorted and counted. A folder and a cluster go by the same values."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from whoosh_phonetic._support.options import require_choice
from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.planning.tokens import term_of
from whoosh_phonetic.readers.rows import SEPARATOR

FACETS = ("year", "format", "language", "author", "subject", "name")
SORTS = ("relevance", "newest", "oldest", "title")
#: How many of a facet's values are given.
MOST_VALUES = 10
MOST_FILTERS = 50

Filters = Mapping[str, str | int | Sequence[str | int]]

_LONGEST_VALUE = 200
#: A heading's subdivisions, or its closing punctuation. An initial keeps its full stop.
_ENDING = re.compile(r"\s*--.*|(?<=[^\W_A-Z]{2})\.$|(?<=\))\.$|,$", re.S)
_MARKS = re.compile("['’\u0300-\u0305\u0307-\u036f\u0591-\u05c7\u064b-\u065f\u0e47-\u0e4c]")
_FILED_WORD = re.compile("[\\w\u0306\u0900-\u0eff]+")
#: Thai and Lao file a word under its consonant, though these vowels are written before it.
_LEADING_VOWEL = re.compile("([เ-ไເ-ໄ])(.)")
_PAST_LATIN = "\u0370"


class FacetValue(NamedTuple):
    value: str
    #: How many of all the hits have it.
    count: int  # type: ignore[assignment]


class View(NamedTuple):
    """What is asked of a query's hits."""

    #: Each facet with a value that every hit must have.
    filters: tuple[tuple[str, str], ...] = ()
    sort: str = "relevance"
    facets: tuple[str, ...] = ()

    @classmethod
    def of(cls, filters: Filters | None, sort: str, facets: bool | Sequence[str]) -> "View":
        require_choice("sort", sort, SORTS)
        if isinstance(facets, bool):
            facets = FACETS if facets else ()
        names = (facets,) if isinstance(facets, str) else tuple(facets)
        for name in (*names, *(filters or ())):
            require_choice("A facet", name, FACETS)
        chosen = dict.fromkeys(
            (name, str(value).encode(errors="replace").decode())
            for name, values in (filters or {}).items()
            for value in ([values] if isinstance(values, str | int) else values)
        )
        if len(chosen) > MOST_FILTERS:
            raise InputError(f"A search may have at most {MOST_FILTERS} filters")
        return cls(tuple(chosen), sort, names)

    @property
    def changes_hits(self) -> bool:
        return bool(self.filters) or self.sort != "relevance"

    def shown(
        self, commonest: Mapping[str, list[FacetValue]], total: int
    ) -> dict[str, list[FacetValue]]:
        """With the chosen values, which every hit has, and without the facets that none has."""
        shown = {}
        for name in self.facets:
            chosen = [FacetValue(value, total) for facet, value in self.filters if facet == name]
            if values := list(dict.fromkeys([*chosen, *commonest.get(name, ())])):
                shown[name] = values
        return shown


def facet_values(record: Record, names: Iterable[str]) -> dict[str, list[str]]:
    values = {"year": [year] if (year := record.year) else []}
    for role in ("format", "language", "author", "subject"):
        listed = text.split(SEPARATOR) if (text := record[role]) else ()
        headings = (_ENDING.sub("", each.strip()[:_LONGEST_VALUE]) for each in listed)
        values[role] = list(dict.fromkeys(filter(None, headings)))
    return values | {"name": list(dict.fromkeys(map(str.capitalize, names)))}


def title_order(record: Record) -> str:
    """Sorts as a dictionary does. A cluster stores it, so it must not change with ICU's version."""
    title = unicodedata.normalize("NFKD", record.sort_title[:_LONGEST_VALUE].casefold())
    words = _FILED_WORD.findall(_LEADING_VOWEL.sub(r"\2\1", _MARKS.sub("", title)))
    return " ".join(map(_filed, words))


def _filed(word: str) -> str:
    if word.isdecimal():
        return word.zfill(10)
    return term_of(word) if word < _PAST_LATIN else unicodedata.normalize("NFC", word)
