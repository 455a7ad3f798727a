"""Whoosh's compound queries, without the faults that sound-alikes would bring out in them."""

import copy
import math
from collections.abc import Callable
from typing import Any

from whoosh.matching import DisjunctionMaxMatcher, Matcher, WrappingMatcher
from whoosh.qparser import syntax
from whoosh.query import (
    AndNot,
    BinaryQuery,
    CompoundQuery,
    DisjunctionMax,
    Or,
    Query,
    Sequence,
    WrappingQuery,
)
from whoosh.searching import Searcher
from whoosh.util import make_binary_tree


class BestOf(DisjunctionMax):
    """Whoosh's own takes the best score of its clauses even when they are at other documents."""

    def _matcher(self, subs: list[Query], searcher: Searcher, context: Any) -> Matcher:
        if _is_as_written(self, searcher):
            return super()._matcher(subs, searcher, context)
        matchers = [sub.matcher(searcher, context) for sub in subs]
        return _Unpruned(make_binary_tree(_BestOfTwo, matchers), self.boost)


class ScaledOr(Or):
    """Whoosh's own changes its scores as it drops finished clauses, and may divide by zero."""

    def _matcher(self, subs: list[Query], searcher: Searcher, context: Any) -> Matcher:
        matcher = super()._matcher(subs, searcher, context)
        return matcher if _is_as_written(self, searcher) else _Unpruned(matcher)


class SureAndNot(AndNot):
    """Whoosh's own lets its first document through if the negated clause begins before it."""

    def matcher(self, searcher: Searcher, context: Any = None) -> Matcher:
        matcher = super().matcher(searcher, context)
        if matcher.is_active() and not _is_as_written(self, searcher):
            matcher.skip_to(matcher.id())
        return matcher


def mend(group: syntax.SyntaxNode) -> None:
    """Make a parser's group build one of these, where Whoosh's own query has a fault."""
    qclass = getattr(group, "qclass", None)
    if qclass in (AndNot, DisjunctionMax):
        group.qclass = SureAndNot if qclass is AndNot else BestOf
    elif qclass is Or and group.kwargs.get("scale"):
        group.qclass = ScaledOr


def with_leaves(query: Query, swap: Callable[[Query], Query]) -> Query:
    """The query with each leaf swapped that is not negated, and its groups mended."""
    if isinstance(query, AndNot):
        return SureAndNot(with_leaves(query.a, swap), query.b)
    if isinstance(query, BinaryQuery | WrappingQuery):
        return query.apply(lambda child: with_leaves(child, swap))
    if not isinstance(query, CompoundQuery) or isinstance(query, Sequence):
        return swap(query) if query.is_leaf() else query
    children = [with_leaves(child, swap) for child in query]
    if type(query) is DisjunctionMax:
        return BestOf(children, query.boost, query.tiebreak)
    if type(query) is Or and query.scale:
        return ScaledOr(children, query.boost, query.minmatch, query.scale)
    query = copy.copy(query)  # apply() would forget the options of a subclass.
    query.subqueries = children
    return query


def _is_as_written(query: Query, searcher: Searcher) -> bool:
    """If so, the results must be those that Whoosh gives, faults and all."""
    reader = searcher.get_parent().reader()
    return not any(leaf._goes_by_sound(reader) for leaf in query.leaves() if _is_ours(leaf))


def _is_ours(query: Query) -> bool:
    return hasattr(query, "_goes_by_sound")


class _BestOfTwo(DisjunctionMaxMatcher):
    def score(self) -> float:
        here = self.id()
        return float(max(m.score() for m in (self.a, self.b) if m.is_active() and m.id() == here))

    def replace(self, minquality: float = 0) -> Matcher:
        return self


class _Unpruned(WrappingMatcher):
    def replace(self, minquality: float = 0) -> Matcher:
        return self

    def supports_block_quality(self) -> bool:
        return True

    def max_quality(self) -> float:
        return math.inf

    block_quality = max_quality

    def skip_to_quality(self, minquality: float) -> int:
        return 0
