"""A plan, which is plain data: for each stretch of a query, what it may stand for."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from whoosh_phonetic.planning.conditions import (
    NOTHING,
    AtLeast,
    Condition,
    Phrase,
    Scope,
    all_of,
    any_of,
)
from whoosh_phonetic.ranking.name_index import Ranked
from whoosh_phonetic.taxa.names import Span

#: The terms that stand for one word, each with a weight from 0 to 1.
Slot = Mapping[str, float]
#: A stretch of the typed text, and what was meant by it.
Change = tuple[Span, str]
Kind = Literal["written", "correction", "split", "join", "completion", "person", "name", "clause"]


class Word(NamedTuple):
    """A word of the query, or a whole clause in its place."""

    text: str
    typed: str
    span: Span
    scope: Scope = None
    #: A record may lack a loose word, if none has them all. An extra one only breaks ties.
    need: Literal["loose", "required", "extra"] = "loose"
    #: Terms that are other ways to write it.
    others: tuple[str, ...] = ()

    def touches(self, following: "Word") -> bool:
        return 0 <= following.span[0] - self.span[1] <= 1 and self.scope == following.scope


@dataclass(frozen=True, eq=False)
class Alternative:
    """One thing that some of the words may stand for."""

    words: range
    kind: Kind
    condition: Condition
    #: The terms at each of its positions.
    slots: tuple[Slot, ...] = ()
    scope: Scope = None
    closeness: float = 1
    changes: tuple[Change, ...] = ()
    #: What speaks for it, by the name of each feature. None if it is what was typed.
    evidence: Mapping[str, float] | None = None
    #: If so, it is searched for only if it is chosen, and likelier than that nothing was meant.
    is_doubtful: bool = False
    #: For scientific names: their scores, which scale the closeness. Its words' own plan, else.
    ranked: Ranked | None = None
    clause: "Clause | None" = None

    def overlaps(self, other: "Alternative") -> bool:
        return self.words.start < other.words.stop and other.words.start < self.words.stop


@dataclass(frozen=True)
class Clause:
    words: Sequence[Word]
    alternatives: Sequence[Alternative]
    #: What every hit must meet, whichever alternatives it has.
    filters: Sequence[Condition] = ()
    #: The stretches of words that must stand in order.
    phrases: Sequence[range] = ()
    #: How many of the words that count a hit may lack.
    lacking: int = 0
    #: Those of the alternatives that were likeliest meant.
    chosen: Sequence[Alternative] = field(default=())

    @property
    def counted(self) -> list[int]:
        return [at for at, word in enumerate(self.words) if word.need != "extra"]

    @property
    def changes(self) -> tuple[Change, ...]:
        return tuple(change for each in self.chosen for change in each.changes)

    def covering(self, at: int) -> list[Alternative]:
        return [each for each in self.alternatives if at in each.words]

    def terms_at(self, at: int) -> frozenset[str]:
        """Those of the alternatives that put one term in this word's place."""
        single = (
            e for e in self.alternatives if e.words == range(at, at + 1) and len(e.slots) == 1
        )
        return frozenset().union(*(each.slots[0] for each in single))

    def condition(self) -> Condition:
        if not (counted := self.counted):
            return NOTHING
        has = {at: any_of(each.condition for each in self.covering(at)) for at in counted}
        needed = [c for at, c in has.items() if not self.lacking or self.words[at].need != "loose"]
        if self.lacking:
            needed.append(AtLeast(len(has) - self.lacking, tuple(has.values())))
        return all_of([*needed, *self.filters, *map(self._in_order, self.phrases)])

    def _in_order(self, phrase: range) -> Condition:
        """Word for word, or as it was chosen, or with its compounds closed up, or as one name."""
        scope, counted = self.words[phrase.start].scope, set(self.counted).intersection(phrase)
        joins = (e for e in self.alternatives if e.kind == "join" and e.evidence is None)
        closed = sorted((e for e in joins if e.closeness == 1), key=lambda e: len(e.words))
        readings = (self._read_with(some, phrase) for some in ((), self.chosen, closed))
        names = (e for e in self.alternatives if e.kind == "name" and counted <= set(e.words))
        in_order = [Phrase(slots, scope) for slots in readings if slots]
        return any_of([*in_order, *(each.condition for each in names)])

    def _read_with(self, some: Iterable[Alternative], phrase: range) -> tuple[frozenset[str], ...]:
        starting, at = {each.words.start: each for each in some}, phrase.start
        slots: list[frozenset[str]] = []
        while at < phrase.stop:
            each = starting.get(at)
            slots += map(frozenset, each.slots) if each else self._slots([at])
            at = each.words.stop if each else at + 1
        return tuple(slots)

    def _slots(self, places: Iterable[int]) -> tuple[frozenset[str], ...]:
        """A word that is not indexed takes no position."""
        indexed = (at for at in places if self.words[at].need != "extra" or self.terms_at(at))
        return tuple(map(self.terms_at, indexed))


def rewritten(text: str, changes: Iterable[Change]) -> str | None:
    """The text with what was meant in place of what was typed, if that differs."""
    meant, done_from = text, len(text)
    for (start, end), words in sorted(changes, reverse=True):
        if end <= done_from:
            is_bound = text[:start].endswith((":", "+")) or text[end:].startswith("^")
            is_split = " " in words and " " not in text[start:end]
            words = f"({words})" if is_bound and is_split else words
            meant, done_from = meant[:start] + words + meant[end:], start
    return meant if meant != text else None


def in_case_of(typed: str, word: str) -> str:
    if not word.islower():  # The field keeps case, so it must be typed this way.
        return word
    return word.upper() if typed.isupper() else word.capitalize() if typed[0].isupper() else word
