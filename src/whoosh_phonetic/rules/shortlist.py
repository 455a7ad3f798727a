"""Narrowing a large dictionary to the words that a text could be a misspelling of."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import OSA, JaroWinkler

from whoosh_phonetic.phonetics.closeness import Floats, compare

#: How many words, for each one asked for, get past the bit signatures.
_FIRST_CUT = 40


class Shortlister:
    """Bit signatures make a first cut of all the words, and string distances a second."""

    def __init__(self, words: Sequence[str], rarities: Floats) -> None:
        self._words = np.array(words, dtype=object)
        self._rarities = rarities
        self._signatures = _signatures(words)
        self._handicaps = (rarities / 3).astype(np.uint8)

    def nearest(self, text: str, count: int) -> list[int]:
        letters, pairs = np.bitwise_count(self._signatures ^ _signatures([text]))
        unlikeness = 2 * letters + pairs + self._handicaps
        # Unlikeness is a small whole number, so counting finds the cut faster than sorting would.
        cut = np.searchsorted(np.bincount(unlikeness[::8]).cumsum(), _FIRST_CUT * count / 8)
        ids = np.flatnonzero(unlikeness <= cut)
        words = self._words.take(ids).tolist()
        distances = (
            compare(OSA.distance, text, words)
            + 15 * compare(JaroWinkler.distance, text, words)
            + 0.3 * self._rarities.take(ids)
        )
        return sorted(ids[np.argsort(distances, kind="stable")[:count]].tolist())


def _signatures(words: Sequence[str]) -> NDArray[np.uint64]:
    """Two rows of 64 bits: a word's letters and its length, and its pairs of adjacent letters."""
    lengths = np.fromiter(map(len, words), np.int64)
    text = "\0".join(["", *words, ""]).encode("utf-32-le", errors="replace")
    codes = np.frombuffer(text, "<u4").astype(np.uint64)
    starts = (lengths + 1).cumsum() - lengths - 1
    one = np.uint64(1)
    letters = np.bitwise_or.reduceat(one << codes[:-1] % np.uint64(37), starts)
    length_bits = ((one << np.minimum(lengths, 26).astype(np.uint64)) - one) << np.uint64(37)
    pair_codes = (codes[:-1] * np.uint64(977) + codes[1:]) * np.uint64(0x9E3779B97F4A7C15)
    pairs = np.bitwise_or.reduceat(one << (pair_codes >> np.uint64(58)), starts)
    return np.array([letters | length_bits, pairs])
