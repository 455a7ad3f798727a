"""How like one personal name another is."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from itertools import compress
from typing import Any

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA, Indel, JaroWinkler, Postfix, Prefix

from whoosh_phonetic.phonetics.closeness import Floats, compare, rough_closeness
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.name_sound import readings
from whoosh_phonetic.spelling.letters import letters_of, spellings_of
from whoosh_phonetic.spelling.model import Evidence, Table, table

#: The default `min_score`. A table's scale is fitted to it: see docs/encoders.md.
LEAST_NAME_SCORE = 0.74
#: Names with a reading in common score at least this, however unlike their letters are.
SAME_SOUND = 0.76

_MOST_FOR_ANOTHER_SPELLING = 0.99
#: The share of letters in common, and half the Dice, that spares weighing a word in full.
_HOPELESS = 0.7
#: Set by judgement, for a script such as Thai, whose codes are all that is known of its sound.
_LETTERS_SHARE = 0.43
_LETTERS_AND_MARKS = re.compile(r"[\W_]*[a-zA-Z]\D*")
#: Words that have no letter in common with a Latin one, however they are folded.
_NEVER_LATIN = re.compile("[\u0530-\u1cff\u3040-\u9fff\uac00-\ud7a3]+")
_GREEK = re.compile("[α-ω]")
_HEARD_AS: dict[str, tuple[Callable[..., Any], Mapping[int, int | None]]] = {
    "sounds": (Indel.normalized_distance, {}),
    "outline": (Indel.normalized_distance, str.maketrans("eiou", "aaaa")),
    "consonants": (OSA.distance, str.maketrans("", "", "aeiou")),
}


def scored_names(
    typed: str, dice: Mapping[str, float], read_alike: Collection[str]
) -> dict[str, float]:
    """`name_scores` for those of many words that have any hope."""
    typed, alike = typed.lower(), set(read_alike)
    if typed.isascii():
        dice = {w: d for w, d in dice.items() if w in alike or not _NEVER_LATIN.fullmatch(w)}
    words = list(dice)
    letters = rough_closeness(fold(typed), [fold(word).lower() for word in words])
    has_hope = (letters + np.fromiter(dice.values(), float) / 2 >= _HOPELESS).tolist()
    words = [word for word, hope in zip(words, has_hope, strict=True) if hope or word in alike]
    scores = name_scores(typed, [w.lower() for w in words], np.array([dice[w] for w in words]))
    return dict(zip(words, scores.tolist(), strict=True))


def name_scores(typed: str, found: Sequence[str], dice: Floats) -> Floats:
    """How like `typed` each lower-case word is, from 0 to 1, given the Dice of their codes.

    It is 1 only for the same letters, accents aside.
    """
    spelling, spellings = fold(typed), list(map(fold, found))
    scores = np.zeros(len(found))
    is_read = np.array([_can_be_read(spelling) and _can_be_read(e) for e in spellings], bool)
    if is_read.any():
        known = evidence(typed, list(compress(found, is_read)), dice[is_read])
        scores[is_read] = scaled(table("names"), known)
    if not is_read.all():
        others = list(map(letters_of, compress(spellings, ~is_read)))
        letters = rough_closeness(letters_of(spelling), others)
        scores[~is_read] = _LETTERS_SHARE * letters + (1 - _LETTERS_SHARE) * dice[~is_read]
    scores = np.minimum(scores, _MOST_FOR_ANOTHER_SPELLING)
    mine = spellings_of(typed)
    for at, (word, plain) in enumerate(zip(found, spellings, strict=True)):
        if plain == spelling:
            scores[at] = 1
        elif not (typed + word).isascii() and not mine.isdisjoint(spellings_of(word)):
            scores[at] = (1 + _MOST_FOR_ANOTHER_SPELLING) / 2
    return scores


def scaled(model: Table, known: Evidence) -> Floats:
    scores: Floats = np.interp(model.odds(known), model.stored["odds"], model.stored["scores"])
    raised = SAME_SOUND + (_MOST_FOR_ANOTHER_SPELLING - SAME_SOUND) * scores**6
    return np.where(known.dense["same sound"], np.maximum(scores, raised), scores)


def evidence(typed: str, found: Sequence[str], dice: Floats) -> Evidence:
    spelling, spellings = fold(typed), list(map(fold, found))
    ours, theirs = readings([typed]), readings(found)

    def apart(
        scorer: Callable[..., Any], merged: Mapping[int, int | None]
    ) -> tuple[Floats, Floats]:
        """The distance between the English readings, and between the closest."""
        mine = list(dict.fromkeys(ours.keys(merged)))
        by_key = process.cdist(mine, theirs.keys(merged), scorer=scorer, dtype=np.float64)
        least = by_key[0, : len(found)].copy()
        np.minimum.at(least, theirs.owners, by_key.min(axis=0))
        return by_key[0, : len(found)], least

    dense: dict[str, Any] = {"any name": 1, "dice": dice, "same code": dice == 1}
    for name, (scorer, merged) in _HEARD_AS.items():
        dense[f"{name} in English"], dense[f"{name} at best"] = apart(scorer, merged)
    # A key of a letter or two says too little.
    dense["same sound"] = (dense["sounds at best"] == 0) & (len(ours.keys({})[0]) > 2)
    if _GREEK.search(typed):  # Its codes know that "αυ" may be "af". Its Latin letters do not.
        dense["same sound"] |= dice == 1
    lengths = np.fromiter(map(len, spellings), float, len(found))
    dense |= {
        "letters not shared": compare(Indel.normalized_distance, spelling, spellings),
        "edits": compare(OSA.distance, spelling, spellings),
        "Jaro-Winkler": compare(JaroWinkler.distance, spelling, spellings),
        "same start": np.minimum(compare(Prefix.similarity, spelling, spellings), 4),
        "same end": np.minimum(compare(Postfix.similarity, spelling, spellings), 4),
        "other length": np.abs(lengths - len(spelling)),
        "length": np.minimum(lengths + len(spelling), 24) / 2,
    }
    # In one order, so that two names score alike whichever was typed.
    return Evidence([(min(spelling, each), max(spelling, each)) for each in spellings], dense)


def _can_be_read(spelling: str) -> bool:
    """Readings leave out digits and other scripts, so they would take B12 for B13."""
    return spelling.isascii() and (
        spelling.isalpha() or bool(_LETTERS_AND_MARKS.fullmatch(spelling))
    )
