"""A cursor over hits whose scores are already known."""

import copy
import math
from bisect import bisect_left
from collections.abc import Iterator

from whoosh.matching import Matcher, ReadTooFar


class ScoredMatcher(Matcher):
    """Whoosh's ListMatcher gives wrong results inside And and Or, which skip by block quality.

    This one claims unlimited quality, so nothing above it ever skips a document.
    """

    def __init__(self, docs: list[int], scores: list[float]) -> None:
        self._docs = docs
        self._scores = scores
        self._at = 0

    def is_active(self) -> bool:
        return self._at < len(self._docs)

    def id(self) -> int:
        return self._docs[self._at]

    def score(self) -> float:
        return self._scores[self._at]

    def weight(self) -> float:
        return self._scores[self._at]

    def next(self) -> None:
        if self._at >= len(self._docs):
            raise ReadTooFar
        self._at += 1

    def skip_to(self, id: int) -> None:
        self._at = bisect_left(self._docs, id, self._at)

    def all_ids(self) -> Iterator[int]:
        return iter(self._docs[self._at :])

    def reset(self) -> None:
        self._at = 0

    def copy(self) -> "ScoredMatcher":
        return copy.copy(self)

    def supports(self, astype: str) -> bool:
        return False

    def max_quality(self) -> float:
        return math.inf

    def block_quality(self) -> float:
        return math.inf

    def skip_to_quality(self, minquality: float) -> int:
        return 0
