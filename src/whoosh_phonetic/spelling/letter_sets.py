"""Ruling out most of a list of words at a glance, by the letters that they have."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic._support.arrays import Flags


class LetterSets:
    """For each spelling, its length and a bit for each letter that it has."""

    def __init__(self, spellings: Sequence[str]) -> None:
        # The ends give an empty word a place too.
        text = "\0".join([*spellings, ""])
        codec, kind = ("ascii", np.uint8) if text.isascii() else ("utf-32-le", np.uint32)
        points = np.frombuffer(text.encode(codec, "replace"), kind)
        del text
        self.lengths = np.fromiter(map(len, spellings), np.int16, len(spellings))
        starts = (self.lengths + 1).cumsum() - self.lengths - 1
        self.initials = points.take(starts).astype(np.uint32)
        bits = np.left_shift(np.uint32(1), points.astype(np.uint8) & 31, dtype=np.uint32)
        self._letters = np.bitwise_or.reduceat(bits, starts)

    def within(self, edits: int, spelling: str) -> NDArray[np.intp]:
        """The places of all words within so many edits. An edit changes one letter at most."""
        size = min(len(spelling), 1 << 14)
        lacking = ~self._letters
        lacking &= _letters_of(spelling)
        found = np.flatnonzero(
            _has_at_most(edits, lacking) & (np.abs(self.lengths - size) <= edits)
        )
        return found[_has_at_most(edits, self._letters.take(found) & ~_letters_of(spelling))]

    def adding_at_most(self, count: int, spelling: str) -> Flags:
        """The words with no more than `count` letters that this one lacks."""
        return _has_at_most(count, self._letters & ~_letters_of(spelling))


def _letters_of(spelling: str) -> np.uint32:
    return np.uint32(sum({1 << ord(letter) % 32 for letter in f"{spelling}\0"}))


def _has_at_most(count: int, bits: NDArray[np.uint32]) -> Flags:
    if hasattr(np, "bitwise_count"):  # From numpy 2.
        is_few: Flags = np.bitwise_count(bits) <= count
        return is_few
    for _ in range(count):
        bits &= bits - np.uint32(1)
    is_empty: Flags = bits == 0
    return is_empty
