"""An inverted index of trigrams, for finding the strings most like one by Jaccard similarity."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

_Ints = NDArray[np.int64]


class TrigramIndex:
    def __init__(self, strings: Sequence[str]) -> None:
        grams, owners = _trigrams(strings)
        # A trigram takes 36 bits, which leaves room for its owner in the same number.
        postings = np.sort(grams << 27 | owners)
        postings = postings[np.diff(postings, prepend=-1) != 0]
        self._owners = (postings & (1 << 27) - 1).astype(np.int32)
        self._sizes = np.bincount(self._owners, minlength=len(strings)).astype(np.float32)
        grams, starts = np.unique(postings >> 27, return_index=True)
        bounds = [*starts.tolist(), len(postings)]
        self._ranges = dict(zip(grams.tolist(), map(slice, bounds, bounds[1:]), strict=True))

    def most_like(self, string: str, count: int) -> NDArray[np.int32]:
        grams = set(_trigrams([string])[0].tolist())
        lists = [self._owners[self._ranges[gram]] for gram in grams if gram in self._ranges]
        if not lists:
            return np.empty(0, np.int32)
        owners: NDArray[np.int32] = np.concatenate(lists)
        owners.sort()
        ends = np.flatnonzero(np.append(owners[1:] != owners[:-1], True))
        owners, shared = owners[ends], np.diff(ends, prepend=-1).astype(np.float32)
        if len(owners) <= count:
            return owners
        jaccard = shared / (self._sizes.take(owners) + len(grams) - shared)
        return owners.take(np.argpartition(jaccard, -count)[-count:])


def _trigrams(strings: Sequence[str]) -> tuple[_Ints, _Ints]:
    """Each trigram as a number, and the string it is from. Two blanks pad each end."""
    text = "  ".join(["", *strings, ""]).encode("utf-32-le", errors="replace")
    letters = np.frombuffer(text, "<u4").astype(np.int64) & 0xFFF  # Thai ends below 0x1000.
    grams = letters[:-2] << 24 | letters[1:-1] << 12 | letters[2:]
    return grams, np.arange(len(strings)).repeat([len(string) + 2 for string in strings])
