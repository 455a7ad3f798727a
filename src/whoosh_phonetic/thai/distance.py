"""Edit distance with a cost for each pair of characters, to many strings at once.

RapidFuzz can weigh kinds of edit, but not the characters that they involve.
"""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray


class EditCosts:
    """Any edit costs 1, except between characters of one group, or to omit one that is listed."""

    def __init__(
        self, substitutions: Iterable[tuple[float, Iterable[str]]], omissions: Mapping[str, float]
    ) -> None:
        # A character's code is its byte in TIS-620, which has ASCII too.
        self._substitute = 1 - np.eye(256, dtype=np.float32)
        for cost, groups in substitutions:
            for group in groups:
                pairs = np.ix_(*[_codes(group)] * 2)
                self._substitute[pairs] = np.minimum(self._substitute[pairs], cost)
        self._omit = np.ones(256, np.float32)
        for characters, cost in omissions.items():
            self._omit[_codes(characters)] = cost

    def distances(self, typed: str, candidates: Sequence[str]) -> NDArray[np.float32]:
        """Swapping two neighbours is one edit, as in optimal string alignment."""
        lengths = np.fromiter(map(len, candidates), np.intp)
        width = int(lengths.max(initial=0))
        # One column for each candidate, so that each step below works on contiguous rows.
        others = _codes("".join(each.ljust(width) for each in candidates))
        others = others.reshape(len(candidates), width).T.copy()
        inserted = np.zeros((width + 1, len(candidates)), np.float32)
        self._omit.take(others).cumsum(axis=0, out=inserted[1:])

        letters = _codes(typed)
        substituted = self._substitute[letters].take(others, axis=1)
        is_same = others == letters[:, None, None]
        swapped = np.where(is_same[1:, :-1] & is_same[:-1, 1:], np.float32(1), np.float32(np.inf))
        before = row = inserted
        for at, omitted in enumerate(self._omit.take(letters)):
            new = row + omitted
            np.minimum(new[1:], row[:-1] + substituted[at], out=new[1:])
            if at:
                np.minimum(new[2:], before[:-2] + swapped[at - 1], out=new[2:])
            # A run of insertions is a running minimum once their own costs are taken out.
            before, row = row, np.minimum.accumulate(new - inserted) + inserted
        return row[lengths, np.arange(len(candidates))]


def _codes(text: str) -> NDArray[np.uint8]:
    return np.frombuffer(text.encode("tis-620", errors="replace"), np.uint8)
