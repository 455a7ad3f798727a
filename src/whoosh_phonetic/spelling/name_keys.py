"""Finding the words that may be other romanisations of a personal name."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic.phonetics.name_sound import Readings, readings

#: How many consonants are compared in a look-up.
_WIDTH = 4
_END = ord("\n")
_IS_CONSONANT_OR_END = ~np.isin(np.arange(256), list(b"aeiou"))
_VOWELS_ALIKE = np.where(_IS_CONSONANT_OR_END, np.arange(256), ord("a")).astype(np.uint8)


class NameSounds:
    """Some lower-case words, prepared for finding those that a name's codes would miss."""

    def __init__(self, words: Sequence[str]) -> None:
        self._labels, self._owners = np.empty(0, np.uint32), np.empty(0, np.int32)
        if len(words):
            labels, owners = _labelled(readings(words))
            entries = np.sort(labels.astype(np.uint64) << np.uint64(32) | owners.astype(np.uint64))
            entries = entries[np.diff(entries, prepend=np.uint64(0)) > 0]
            self._labels = (entries >> np.uint64(32)).astype(np.uint32)
            self._owners = entries.astype(np.int32)

    def like(self, word: str) -> NDArray[np.int32]:
        """The positions, in order, of words with its first consonants, give or take the first."""
        labels = np.unique(_labelled(readings([word]))[0])
        starts, ends = self._labels.searchsorted(labels), self._labels.searchsorted(labels, "right")
        found = [self._owners[start:end] for start, end in zip(starts, ends, strict=True)]
        return np.unique(np.concatenate([self._owners[:0], *found]))


def _labelled(keys: Readings) -> tuple[NDArray[np.uint32], NDArray[np.int32]]:
    """Each key's first consonants as a number, with and without its first sound, and its word."""
    text = keys.text.encode() + b"\n" * (_WIDTH + 2)
    letters = np.frombuffer(text, np.uint8)
    is_kept = _IS_CONSONANT_OR_END.take(letters)
    is_kept[0] = True
    is_kept[1:] |= letters[:-1] == _END
    letters = _VOWELS_ALIKE.take(letters[is_kept])
    starts = np.append(0, np.flatnonzero(letters == _END) + 1)[: len(keys.owners)]
    rows = letters.take(starts[:, None] + np.arange(_WIDTH + 1))
    rows[np.logical_or.accumulate(rows == _END, axis=1)] = 0
    labels = np.concatenate([rows[:, :-1], rows[:, 1:]]).view(np.uint32).ravel()
    return labels[labels > 0], np.tile(keys.owners, 2)[labels > 0]
