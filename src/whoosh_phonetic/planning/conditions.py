"""What a document must have. This is all that an engine is asked to understand."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from whoosh_phonetic.ranking.name_index import Pair

#: Where to look. A catalogue's is the name of a part, or None for all of them.
Scope = Hashable


@dataclass(frozen=True)
class Terms:
    """Any of them."""

    terms: frozenset[str]
    scope: Scope = None


@dataclass(frozen=True)
class Prefix:
    start: str
    scope: Scope = None


@dataclass(frozen=True)
class Phrase:
    """A term of each slot, in order and in one field, with at most `gaps` words among them."""

    slots: tuple[frozenset[str], ...]
    scope: Scope = None
    gaps: int = 0


@dataclass(frozen=True)
class Names:
    """Any of these scientific names."""

    pairs: frozenset[Pair]


@dataclass(frozen=True)
class Person:
    """One author who meets them all."""

    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class AtLeast:
    least: int
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class Not:
    condition: "Condition"


Condition = Terms | Prefix | Phrase | Names | Person | AtLeast | Not

EVERYTHING, NOTHING = AtLeast(0, ()), AtLeast(1, ())


def all_of(conditions: Iterable[Condition]) -> Condition:
    distinct = tuple(dict.fromkeys(each for each in conditions if each != EVERYTHING))
    return distinct[0] if len(distinct) == 1 else AtLeast(len(distinct), distinct)


def any_of(conditions: Iterable[Condition]) -> Condition:
    """The terms of one scope become one condition, which spares an engine's clauses."""
    by_scope: dict[Scope, frozenset[str]] = {}
    others: dict[Condition, None] = {}
    for each in conditions:
        if isinstance(each, Terms):
            by_scope[each.scope] = each.terms.union(by_scope.get(each.scope, ()))
        else:
            others[each] = None
    distinct = (*(Terms(terms, scope) for scope, terms in by_scope.items() if terms), *others)
    return distinct[0] if len(distinct) == 1 else AtLeast(1, distinct)
