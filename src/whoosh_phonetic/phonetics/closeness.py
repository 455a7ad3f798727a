"""How close spellings are, from 0 to 1."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz import process
from rapidfuzz.distance import OSA, Indel

from whoosh_phonetic.phonetics.latin_sound import latin_keys

Floats = NDArray[np.float64]

_ONE_VOWEL = str.maketrans("eiouy", "aaaaa")


def compare(scorer: Callable[..., Any], typed: str, candidates: Sequence[str]) -> Floats:
    """One RapidFuzz measure between `typed` and each candidate."""
    row: Floats = process.cdist([typed], candidates, scorer=scorer, dtype=np.float64)[0]
    return row


def spelling_closeness(typed: str, candidates: Sequence[str]) -> Floats:
    """1 only for the same spelling. Edit distance leads, and letters in common settle its ties."""
    edits = compare(OSA.normalized_similarity, typed, candidates)
    in_common = compare(Indel.normalized_similarity, typed, candidates)
    return (3 * edits + in_common) / 4


def rough_closeness(typed: str, candidates: Sequence[str]) -> Floats:
    """The share of letters in common: quick, and good enough to choose a shortlist."""
    return compare(Indel.normalized_similarity, typed, candidates)


def blend(typed: Sequence[str], found: Sequence[str], dice: Sequence[float]) -> list[float]:
    """For each pair of words, closeness of letters, sounds and stems, and Dice, in one score.

    It is 1 only for the same spelling. The weights were fitted by maximum likelihood, on
    misspellings set aside for training.
    """
    words = list({*typed, *found})
    keys = dict(zip(words, zip(*latin_keys(words), strict=True), strict=True))
    scores = []
    for a, b, coefficient in zip(typed, found, dice, strict=True):
        if a == b:
            scores.append(1.0)
            continue
        (a_sounds, a_stem), (b_sounds, b_stem) = keys[a], keys[b]
        letters = OSA.normalized_distance(a, b)
        # A slip of the finger may change how a word sounds, and is still only one slip.
        sounds = min(Indel.normalized_distance(a_sounds, b_sounds), Indel.normalized_distance(a, b))
        stems = min(OSA.normalized_distance(a_stem, b_stem), letters)
        if b.startswith(a):  # The letters missing from a word cut short count about half.
            letters = (letters + 1 / len(b)) / 2
        distance = 0.37 * letters + 0.28 * sounds + 0.27 * stems + 0.08 * (1 - coefficient)
        scores.append(max(1 - distance, 0))
    return scores


def word_blend(typed: str, found: Sequence[str], dice: Floats) -> Floats:
    """A score for ordinary words and surnames, whose vowels vary most and so count least.

    The weights were fitted by logistic regression on half of a set of labelled surname pairs.
    """
    if not typed.isascii():  # In Thai, the codes are all that is known of the sound.
        return 0.43 * rough_closeness(typed, found) + 0.57 * dice
    sounds = latin_keys([typed, *found]).sounds
    outlines = [each.translate(_ONE_VOWEL) for each in sounds]
    distance: Floats = (
        0.43 * compare(Indel.normalized_distance, typed, found)
        + 0.40 * compare(Indel.normalized_distance, outlines[0], outlines[1:])
        + 0.17 * (1 - dice)
    )
    return 1 - distance
