"""Which of an index's words someone meant."""

import math
import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA, Indel, Postfix, Prefix

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.spelling.candidates import Candidate, candidates
from whoosh_phonetic.spelling.edits import without_vowels
from whoosh_phonetic.spelling.letters import letters_of, spellings_of
from whoosh_phonetic.spelling.model import Evidence, chances, table
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

MOST_CORRECTIONS = 5
#: Corrections need this chance that one was meant, and each this share of the best one's chance.
LEAST_TOGETHER, LEAST_SHARE = 0.1, 0.04
#: A word that is spelled right is replaced only if that is likelier than not.
LEAST_FOR_A_REAL_WORD = 0.5
#: The largest index that the weights were fitted on, in words with their repeats.
LARGEST_INDEX = 30_000_000

_PREFIXES = {"un", "non", "in", "im", "ir", "dis", "de", "anti", "mis", "re", "pre", "не", "без"}
_DOUBLED = re.compile(r"(.)(?=\1)")
_MEASURES = (
    "edits", "edits a letter", "letters not shared", "edits, undoubled", "edits of consonants",
    "same consonants", "same start", "same end", "other first letter", "letters left out",
    "letters added", "same letters", "letters it lacks", "letters it adds", "edits of accents",
    "one edit", "a prefix more", "dice", "same code", "log count", "log count, a single edit",
)  # fmt: skip


class Correction(NamedTuple):
    field: str
    term: str
    #: The term, or if that is a stem, the form of it that is most like what was typed.
    word: str
    #: From 0 to 1: how far to count a match on it.
    weight: float
    #: That it was meant.
    chance: float = 0
    #: How well it explains what was typed, however many documents have it: a log likelihood.
    likeness: float = 0


def corrections(typed: str, vocabularies: Sequence[Vocabulary]) -> list[Correction]:
    """Those that are likely enough to be searched for, the best first."""
    return worth_searching(typed, possible_words(typed, vocabularies, widely=False))


def worth_searching(typed: str, possible: Sequence[Correction]) -> list[Correction]:
    needed = (
        LEAST_FOR_A_REAL_WORD if typed.lower() in shipped_lexicon().ordinary else LEAST_TOGETHER
    )
    if sum({each.word: each.chance for each in possible}.values()) < needed:
        return []
    least = LEAST_SHARE * possible[0].chance
    words = list(dict.fromkeys(each.word for each in possible if each.chance >= least))
    return [each for each in possible if each.word in words[:MOST_CORRECTIONS]]


def possible_words(
    typed: str, vocabularies: Sequence[Vocabulary], *, widely: bool = True
) -> list[Correction]:
    """Every other word that may have been meant, the likeliest first."""
    found = [each for each in candidates(typed, vocabularies, widely=widely) if each.word != typed]
    if not found:
        return []
    is_derived = any(_is_derived(typed.lower(), each.word.lower()) for each in found)
    total = sum(each.total for each in vocabularies)
    model, known = table("words"), evidence(typed, found, total, is_real=is_derived)
    odds = model.odds(known)
    likeness = odds - model.weigh({n: v for n, v in known.dense.items() if n.startswith("log ")})
    is_same = np.array([mine == its for mine, its in known.pairs])
    if is_same.any():  # Another way to write the very word wins outright.
        odds = np.where(is_same, odds - odds[is_same].max() + 30, -30)
        likeness[is_same] = likeness.max()
    rows = zip(found, chances(odds).tolist(), likeness.tolist(), known.pairs, strict=True)
    ranked = [
        Correction(*place, each.word, _weight(chance, *pair), chance, like)
        for each, chance, like, pair in rows
        for place in each.places
    ]
    return sorted(ranked, key=lambda each: -each.weight)


def evidence(
    typed: str, found: Sequence[Candidate], total: int, *, is_real: bool = False
) -> Evidence:
    typed = typed.lower()
    pairs = [_as_compared(typed, each.word) for each in found]
    text = "\n".join(word for pair in pairs for word in pair)
    undoubled = _DOUBLED.sub("", text)
    single, bare = undoubled.split("\n"), without_vowels(undoubled).split("\n")
    rows = []
    for at, ((mine, its), (word, _, count, dice)) in enumerate(zip(pairs, found, strict=True)):
        edits, longer = OSA.distance(mine, its), len(its) - len(mine)
        consonants = OSA.distance(*bare[2 * at : 2 * at + 2])
        has, needs, log_count = set(mine), set(its), math.log(count)
        accents = 0 if mine == typed and its == word else OSA.distance(typed, word.lower()) - edits
        rows.append((
            edits, edits / max(len(mine), len(its), 1), Indel.normalized_distance(mine, its),
            OSA.distance(*single[2 * at : 2 * at + 2]), consonants, not consonants,
            min(Prefix.similarity(mine, its), 4), min(Postfix.similarity(mine, its), 4),
            mine[:1] != its[:1], max(longer, 0), max(-longer, 0),
            not longer and sorted(mine) == sorted(its), len(has - needs), len(needs - has),
            max(min(accents, 2), 0), edits == 1, longer < -1 and mine.endswith(its),
            dice, dice == 1, log_count,
            log_count * (edits == 1),
        ))  # fmt: skip
    dense = dict(zip(_MEASURES, np.array(rows, float).T, strict=True))
    is_real = is_real or typed in shipped_lexicon().ordinary
    return Evidence(
        pairs,
        dense
        | {
            "any word": 1,
            "length": min(len(pairs[0][0]), 12),
            "log size of index": math.log(min(total, LARGEST_INDEX)),
            "for a real word": is_real,
            "for an everyday word": typed in shipped_lexicon().everyday,
            "edits of a real word": is_real * dense["edits"],
            "code of a real word": is_real * dense["same code"],
        },
    )


def _is_derived(typed: str, word: str) -> bool:
    """No lexicon lists every word that a prefix can make: unencrypted."""
    return len(word) > 4 and typed.endswith(word) and typed.removesuffix(word) in _PREFIXES


def _as_compared(typed: str, word: str) -> tuple[str, str]:
    if typed.isascii() and word.isascii():
        return typed, word.lower()
    if letters_of(typed).isascii() != letters_of(word).isascii():
        return fold(typed).lower(), fold(word).lower()
    pairs = sorted((mine, its) for mine in spellings_of(typed) for its in spellings_of(word))
    return min(pairs, key=lambda pair: OSA.distance(*pair))


def _weight(chance: float, typed: str, meant: str) -> float:
    return (1 - OSA.normalized_distance(typed, meant) / 4) * math.pow(chance, 0.75)
