"""The words and phrases of a parsed query that the planner may change, and where they stand."""

import copy
from collections.abc import Iterable
from typing import TYPE_CHECKING, NamedTuple

from whoosh.query import And, AndMaybe, AndNot, DisjunctionMax, Not, Or, Query, Term
from whoosh.reading import IndexReader

from whoosh_phonetic.planning.plan import Word
from whoosh_phonetic.search.compounds import with_leaves
from whoosh_phonetic.search.stock_fields.typed_word import Meaning
from whoosh_phonetic.taxa.names import Span

if TYPE_CHECKING:
    from whoosh_phonetic.search.stock_fields.whole_query import WholeQuery


class Part(Query):
    """A word or a phrase in one field."""

    #: The query that it belongs to, if `PhoneticPlugin` made it, and which of its parts it is.
    whole: "WholeQuery | None" = None
    number = -1
    #: Where it was first typed.
    span: Span = (0, 0)
    is_quoted = False
    is_retried = False

    def __deepcopy__(self, memo: object) -> "Part":
        return copy.copy(self)  # Whoosh copies queries to normalize, and `whole` must be shared.

    def typed_words(self, reader: IndexReader) -> list[Word]:
        raise NotImplementedError

    def alone(self, reader: IndexReader) -> Meaning:
        """What a word outside quotes stands for, whatever the other words are."""
        raise NotImplementedError

    def is_plain(self, reader: IndexReader) -> bool:
        """Whether it finds only its words or their corrections, as the planner assumes."""
        return True


class Unit(NamedTuple):
    """A clause. It has parts if it is one word or one phrase, in one field or several."""

    query: Query
    parts: list[Part]
    fields: tuple[str, ...]

    @classmethod
    def of(cls, query: Query) -> "Unit":
        leaves = list(query) if isinstance(query, Or | DisjunctionMax) else [query]
        if all(isinstance(leaf, Part) or type(leaf) is Term for leaf in leaves):
            parts, fields = parts_among(leaves), tuple(leaf.fieldname for leaf in leaves)
            if len({part.span for part in parts}) == 1 and len(set(fields)) == len(fields):
                return cls(query, parts, fields)
        return cls(query, [], ())


def parts_among(leaves: Iterable[Query]) -> list[Part]:
    return [leaf for leaf in leaves if isinstance(leaf, Part) and leaf.whole]


def conjuncts(query: Query) -> list[Query]:
    """The clauses that every hit meets."""
    if type(query) is And:
        return [each for child in query for each in conjuncts(child)]
    if isinstance(query, AndNot):
        return [*conjuncts(query.a), Not(query.b)]
    return conjuncts(query.a) if isinstance(query, AndMaybe) else [query]


def with_parts(query: Query, **attributes: object) -> Query:
    """A copy whose parts have these attributes."""

    def changed(leaf: Query) -> Query:
        if isinstance(leaf, Part):
            leaf = copy.copy(leaf)
            vars(leaf).update(attributes)
        return leaf

    return with_leaves(query, changed)
