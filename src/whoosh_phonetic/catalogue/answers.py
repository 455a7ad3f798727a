"""What a search of a catalogue gives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from whoosh_phonetic.catalogue.facets import FacetValue
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import split_words
from whoosh_phonetic.planning.tokens import is_unspaced, stacked
from whoosh_phonetic.search.explanation import Explanation
from whoosh_phonetic.taxa.finding import find_names
from whoosh_phonetic.taxa.names import Span
from whoosh_phonetic.taxa.words import plain_words

_FURTHER_PARTS = {
    "name": "Names",
    "subject": "Subjects",
    "series": "Series",
    "abstract": "Notes",
    "journal": "In",
    "publisher": "Publisher",
    "responsibility": "By",
}


class Match(NamedTuple):
    """How a record has one word of a query, or one name."""

    typed: str
    #: What the record has for it.
    found: str
    #: Where `typed` stands in the query.
    span: Span = (0, 0)
    #: False for the same word or another form of it.
    is_corrected: bool = False
    #: Every word of the record that counted. One that ends in * stands for all that begin so.
    words: frozenset[str] = frozenset()
    #: The codes and their sums, for a name or a word that was matched by sound.
    why: Explanation | None = None


@dataclass(frozen=True)
class Hit:
    source: Record = field(repr=False)
    #: From 0 to 1. By relevance, it never rises down the list.
    score: float
    matches: tuple[Match, ...] = field(default=(), repr=False)

    @property
    def id(self) -> str:
        return self.source["id"]

    @property
    def record(self) -> dict[str, str]:
        """Every column of the record, under its header in lower case."""
        return dict(self.source.cells)

    @property
    def title(self) -> str:
        return self.source["title"] or self.source.names

    @property
    def author(self) -> str:
        return self.source["author"]

    @property
    def year(self) -> str:
        return self.source.year

    @property
    def is_exact(self) -> bool:
        return not any(match.is_corrected for match in self.matches)

    @property
    def why(self) -> Explanation:
        """The name that matched, if one did, and the working of each Dice coefficient."""
        explained = [match.why for match in self.matches if match.why]
        named = sorted((why for why in explained if why.name), key=lambda why: not _is_taxon(why))
        words = tuple(m.found for m in self.matches if not (m.why or m.is_corrected))
        if named:
            return Explanation(named[0].name, self.score, named[0].pairs, words)
        return Explanation(
            None, self.score, tuple(p for why in explained for p in why.pairs), words
        )

    def as_json(self) -> dict[str, Any]:
        why = self.why
        return {
            "name": why.name,
            "score": round(self.score, 6),
            "dice": why.dice if why.name else 0.0,
            "record": self.record,
        } | self.source.details()

    def other_places(self) -> list[tuple[str, str]]:
        """The further parts of the record that show why it matched, each with its label."""
        shown = {
            text[start:end].lower()
            for text in (self.title, self.author)
            for start, end in self.spans_in(text)
        }
        places = []
        for role, label in _FURTHER_PARTS.items():
            text = self.source.names if role == "name" else self.source[role]
            marked = {text[start:end].lower() for start, end in self.spans_in(text)}
            if marked - shown:
                places.append((label, text))
                shown |= marked
        return places

    def spans_in(self, text: str) -> list[Span]:
        """Where the matched names and words stand in a part of the record."""
        names = [m.why.name for m in self.matches if m.why and m.why.name and _is_taxon(m.why)]
        mentions = find_names(text, names) if names else []
        spans = [(m.start, m.end) for m in mentions if str(m.name) in names]
        marked = {word for match in self.matches for word in match.words}
        starts = tuple(word[:-1] for word in marked if word.endswith("*"))
        tokens = [*(token for token, _ in stacked(text)), *plain_words(text)]
        spans += [(a, b) for word, a, b in tokens if word in marked or word.startswith(starts)]
        for word, start, end, _ in split_words(text):
            if word in marked or fold(word) in marked:
                spans.append((start, end))
        return _without_overlaps(spans, text)


@dataclass(frozen=True)
class Answer:
    hits: list[Hit]
    #: The number of records that match, on all pages.
    total: int = 0
    did_you_mean: str | None = None
    #: If no record has every word, those that the best one lacks.
    left_out: tuple[str, ...] = ()
    #: If they were asked for: the commonest values among all the hits.
    facets: dict[str, list[FacetValue]] = field(default_factory=dict)


def _is_taxon(why: Explanation) -> bool:
    return bool(why.name and why.name[0].isupper())  # An author's words are in lower case.


def _without_overlaps(spans: list[Span], text: str) -> list[Span]:
    kept: list[Span] = []
    for start, end in sorted(spans, key=lambda span: (span[0], -span[1])):
        if kept and start <= kept[-1][1] < end and is_unspaced(text[start]):
            kept[-1] = kept[-1][0], end  # Neighbouring characters are marked as one word.
        elif not kept or start >= kept[-1][1]:
            kept.append((start, end))
    return kept
