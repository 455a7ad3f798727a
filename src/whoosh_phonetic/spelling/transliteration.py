"""How a name in another script is written in Latin letters.

Each of its letters gives up to four Latin ones, with chances that depend on its neighbours.
"""

import json
import re
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from importlib.resources import files
from itertools import chain
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.spelling.letters import letters_of

Ids = NDArray[np.intp]

LONGEST_PIECE = 4
#: The id of a context or a piece that the table lacks, and of a place past the end of a word.
UNKNOWN, PAST_THE_END = 0, 1

_MOST_REMEMBERED = 1 << 16
#: Four ids as one number.
_PACKING = 1 << np.arange(0, 60, 15)
_NOT_LATIN = re.compile("[^a-z]+")
_NOT_A_LETTER = re.compile(r"[\s\d.,'’׳״\"=・·-]")
#: Thai writes these vowels before the consonant that they follow.
_LEADING_VOWEL = re.compile("([เ-ไ])(ห?.)")


def latin_letters(word: str) -> str:
    return _NOT_LATIN.sub("", fold(word).lower())


def own_letters(word: str) -> str:
    return _LEADING_VOWEL.sub(r"\2\1", _NOT_A_LETTER.sub("", letters_of(word)))


def contexts_of(three: str) -> tuple[str, str, str, str]:
    """The middle letter alone, with the one before, with the one after, and with both."""
    return three[1], f"{three[:2]} ", f" {three[1:]}", three


class Transliteration:
    """One script's table. scripts/fit_scripts.py makes them."""

    def __init__(self, stored: Mapping[str, Any]) -> None:
        self.pieces: list[str] = stored["pieces"].tolist()
        self._piece_ids = {piece: at for at, piece in enumerate(self.pieces)}
        self._context_ids = {context: at for at, context in enumerate(stored["contexts"].tolist())}
        #: How often each context gave each piece.
        self._counts = np.zeros((len(self._context_ids), len(self.pieces)), np.float32)
        self._counts[stored["rows"], stored["columns"]] = stored["counts"]
        self._totals = self._counts.sum(axis=1)
        self._floor = (0.1 * 0.03 ** np.array(list(map(len, self.pieces)))).astype(np.float32)
        self._floor[[UNKNOWN, PAST_THE_END]] = 0
        self._background, self.weights = stored["background"], stored["weights"]
        self._known: dict[str, list[int]] = {}

    def contexts(self, words: Sequence[str]) -> Ids:
        """For each word, letter and amount of context."""
        sizes = np.array(list(map(len, words)))
        ids = np.full((len(words), sizes.max(), 4), PAST_THE_END)
        marked = (f"^{word}$" for word in words)
        threes = (word[at : at + 3] for word in marked for at in range(len(word) - 2))
        each = np.fromiter(chain.from_iterable(map(self._ids_for, threes)), np.intp)
        ids[np.arange(sizes.max()) < sizes[:, None]] = each.reshape(-1, 4)
        return ids

    def endings(self, words: Sequence[str]) -> Ids:
        """For each Latin word and place in it, the piece of each length that ends there."""
        ids = np.full((len(words), max(map(len, words)) + 1, LONGEST_PIECE + 1), PAST_THE_END)
        find, sizes = self._piece_ids.get, range(LONGEST_PIECE + 1)
        for row, word in zip(ids, words, strict=True):
            padded = " " * LONGEST_PIECE + word
            ends = range(LONGEST_PIECE, len(padded) + 1)
            row[: len(ends)] = [[find(padded[e - n : e], UNKNOWN) for n in sizes] for e in ends]
        return ids

    def chances(self, contexts: Ids, pieces: Ids) -> NDArray[np.float32]:
        """Each amount of context is smoothed towards the one below. The shapes must broadcast."""

        def given(amount: int, prior: Any, strength: float) -> Any:
            ids = contexts[..., amount]
            return (self._counts[ids, pieces] + strength * prior) / (self._totals[ids] + strength)

        alone = given(0, self._floor[pieces], 1)
        beside = (given(1, alone, 4) + given(2, alone, 4)) / 2
        between: NDArray[np.float32] = given(3, beside, 6)
        return between

    def steps(self, words: Sequence[str], latin: Sequence[str]) -> Floats:
        """By pair, letter, place in the Latin word and length of piece. A list may hold one."""
        contexts, endings = self.contexts(words), self.endings(latin)
        if len(latin) == 1:  # Many names share a letter and its neighbours.
            distinct, places = np.unique(contexts.reshape(-1, 4) @ _PACKING, return_inverse=True)
            some = (distinct[:, None] // _PACKING % _PACKING[1])[:, None, None]
            steps = self.chances(some, endings)[places].reshape(
                *contexts.shape[:2], *endings.shape[1:]
            )
        else:
            steps = self.chances(contexts[:, :, None, None], endings[:, None])
        is_past = np.broadcast_to(contexts[..., 0] == PAST_THE_END, steps.shape[:2])
        steps[is_past] = np.eye(LONGEST_PIECE + 1)[0]
        return steps.astype(float)

    def evidence(self, words: Sequence[str], latin: Sequence[str]) -> Floats:
        """By pair: 1, how much likelier the Latin is than by chance, its log chance, its size."""
        reached = forward(self.steps(words, latin))[-1]
        sizes = np.broadcast_to(list(map(len, latin)), len(reached))
        likelihood = np.log(reached[np.arange(len(reached)), sizes] + 1e-300)
        ratio = likelihood - [self.by_chance(word) for word in latin]
        return np.column_stack([np.ones(len(reached)), ratio, likelihood, np.minimum(sizes, 10)])

    def romanised(self, words: Sequence[str]) -> list[str]:
        """Each letter as its likeliest piece."""
        marked = [f"^{word}$" for word in words]
        each = [[word[at : at + 3] for at in range(len(word) - 2)] for word in marked]
        distinct = list({context: None for word in each for context in word})
        best: dict[str, str] = {}
        for start in range(0, len(distinct), 2000):
            some = distinct[start : start + 2000]
            ids = np.array(list(map(self._ids_for, some)))
            tried = self._likeliest[ids[:, 0]]
            chosen = tried[np.arange(len(some)), self.chances(ids[:, None], tried).argmax(axis=1)]
            best.update(zip(some, map(self.pieces.__getitem__, chosen.tolist()), strict=True))
        return ["".join(map(best.__getitem__, word)) for word in each]

    @cached_property
    def _likeliest(self) -> Ids:
        return np.argpartition(-self._counts - self._floor, 12, axis=1)[:, :12]

    def _ids_for(self, three: str) -> list[int]:
        if (ids := self._known.get(three)) is None:
            ids = [self._context_ids.get(context, UNKNOWN) for context in contexts_of(three)]
            if len(self._known) < _MOST_REMEMBERED:
                self._known[three] = ids
        return ids

    def by_chance(self, latin: str) -> float:
        ids = letter_ids(latin)
        return float(self._background[ids[:-1], ids[1:]].sum())


def letter_ids(latin: str) -> Ids:
    """From 1 to 26, between two zeros."""
    return np.frombuffer(f"`{latin}`".encode(), np.uint8).astype(np.intp) - ord("`")


def forward(steps: Floats) -> Floats:
    """After each letter, the chance of having written each beginning of the Latin word."""
    pairs, letters, places, _ = steps.shape
    reached = np.zeros((letters + 1, pairs, LONGEST_PIECE + places))
    reached[0, :, LONGEST_PIECE] = 1
    before = sliding_window_view(reached, LONGEST_PIECE + 1, axis=2)[..., ::-1]
    for at in range(letters):
        np.einsum("pjl,pjl->pj", before[at], steps[:, at], out=reached[at + 1, :, LONGEST_PIECE:])
    return reached[..., LONGEST_PIECE:]


@cache
def transliteration(script: str) -> Transliteration:
    path = files("whoosh_phonetic.spelling") / "data" / f"{script}.npz"
    with path.open("rb") as file, np.load(file) as stored:
        return Transliteration(stored)


@cache
def customary(script: str) -> dict[str, list[str]]:
    """Common names that a script writes by their sound or by tradition: George is 조지."""
    path = files("whoosh_phonetic.spelling") / "data" / "customary.json"
    return dict(json.loads(path.read_text("utf-8")).get(script, {}))
