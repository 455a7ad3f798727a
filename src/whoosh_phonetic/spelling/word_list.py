"""A list of words, prepared for finding those that resemble another by code or by letters."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cached_property, reduce
from itertools import compress, groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from whoosh_phonetic._support.arrays import union
from whoosh_phonetic.phonetics.blurring import best_overlap, blur
from whoosh_phonetic.phonetics.closeness import Floats
from whoosh_phonetic.phonetics.code_index import CodeIndex, code_table
from whoosh_phonetic.phonetics.encoder import Encoder, codes_of
from whoosh_phonetic.spelling.letter_sets import LetterSets
from whoosh_phonetic.spelling.letters import letters_of, letters_of_all
from whoosh_phonetic.spelling.name_keys import NameSounds
from whoosh_phonetic.spelling.scripts import OtherScripts

#: A longer term is no word that anyone types.
LONGEST_WORD = 48

_NOT_IN_A_WORD = re.compile(r"[\d_@\n]")
#: So many letters settle how a word's code begins.
_OPENING = 3
_LEAST_DICE = 0.6


def is_word(term: str) -> bool:
    return 1 < len(term) <= LONGEST_WORD and (term.isalpha() or not _NOT_IN_A_WORD.search(term))


class Found(NamedTuple):
    """Terms in alphabetical order, with their letters, their Dice and their documents."""

    terms: list[str]
    letters: list[str]
    dice: Floats
    counts: Floats


class WordList:
    """The words among some terms, each with the number of documents that have it."""

    def __init__(self, terms: Sequence[str], counts: Sequence[int], encoder: Encoder) -> None:
        """The terms are in order."""
        is_kept = list(map(is_word, terms))
        self.encoder = encoder
        self.terms = list(compress(terms, is_kept))
        self._counts = np.array(counts, np.int64)[np.array(is_kept, bool)]
        self.total = int(self._counts.sum())
        letters = letters_of_all(self.terms)
        self._terms = np.array(self.terms, object)
        self._letters = self._terms if letters is self.terms else np.array(letters, object)
        self._sets = LetterSets(letters)
        self.scripts = OtherScripts(self.terms)
        self._coded: dict[str, tuple[NDArray[np.intp], CodeIndex, NDArray[np.int32]]] = {}

    @classmethod
    def of(cls, counts: Mapping[str, int], encoder: Encoder) -> "WordList":
        terms = sorted(counts)
        return cls(terms, list(map(counts.__getitem__, terms)), encoder)

    def count(self, term: str) -> int:
        at = bisect_left(self.terms, term)
        return int(self._counts[at]) if self.terms[at : at + 1] == [term] else 0

    def resembling(self, term: str, edits: int = 2) -> Found:
        """Every word within so many edits or with like codes, and some more."""
        letters, dice = letters_of(term), self._dice(term)
        coded = np.flatnonzero(dice >= _LEAST_DICE)
        coded = coded[
            np.abs(self._sets.lengths[coded] - len(letters)) <= 3 + 2 * (dice[coded] == 1)
        ]
        near = self._sets.within(min(edits, max(len(letters) // 2, 1)), letters)
        return self._found(union([coded.astype(np.int32), near.astype(np.int32)]), dice)

    def named_like(self, name: str) -> Found:
        """Words that may be another romanisation of a personal name."""
        return self._found(self._name_sounds.like(name.lower()), self._dice(name))

    def completions(self, start: str) -> dict[str, int]:
        first, end = (bisect_left(self.terms, each) for each in (start, f"{start}\U0010ffff"))
        return dict(zip(self.terms[first:end], self._counts[first:end].tolist(), strict=True))

    def beginning(self, word: str, longest_ending: int) -> list[str]:
        """The terms that may be how a word begins, give or take a letter, and a few more."""
        letters, sets = letters_of(word), self._sets
        if not (size := len(letters)):  # It is all marks, or Arabic's stretching stroke.
            return []
        fits = (sets.lengths >= max(size - longest_ending, 3)) & (sets.lengths < size)
        fits &= (sets.initials == ord(letters[0])) & sets.adding_at_most(1, letters)
        found: list[str] = self._terms[fits].tolist()
        return found

    def dice(self, a: str, b: str) -> float:
        return best_overlap(codes_of(self.encoder, a), codes_of(self.encoder, b), blur).dice

    def _found(self, ids: NDArray[np.integer], dice: NDArray[np.float32]) -> Found:
        terms = self._terms.take(ids).tolist()
        letters = terms if self._letters is self._terms else self._letters.take(ids).tolist()
        return Found(terms, letters, dice.take(ids).astype(float), self._counts.take(ids) * 1.0)

    def _dice(self, term: str) -> NDArray[np.float32]:
        """Blurring keeps a code's first character, so only words that share it are ever coded."""
        codes, dice = codes_of(self.encoder, term), np.zeros(len(self.terms), np.float32)
        for initial in {code[0] for code in codes}.intersection(self._by_initial):
            if initial not in self._coded:
                ids = np.concatenate([np.arange(*span) for span in self._by_initial[initial]])
                distinct, rows = code_table(self._terms.take(ids).tolist(), self.encoder)
                self._coded[initial] = ids, CodeIndex(distinct, blur), rows
            ids, index, rows = self._coded[initial]
            dice[ids] = reduce(np.maximum, map(index.dice(codes).take, rows))
        return dice

    @cached_property
    def _by_initial(self) -> dict[str, list[tuple[int, int]]]:
        """The stretches of the list whose codes begin with each character."""
        openings = [
            (opening, sum(1 for _ in run))
            for opening, run in groupby(map(itemgetter(slice(_OPENING)), self.terms))
        ]
        spans, start = defaultdict(list), 0
        codes = self.encoder._codes_of_all([opening for opening, _ in openings])
        for (_, size), its_codes in zip(openings, codes, strict=True):
            for initial in {code[0] for code in its_codes}:
                spans[initial].append((start, start + size))
            start += size
        return dict(spans)

    @cached_property
    def _name_sounds(self) -> NameSounds:
        return NameSounds([term.lower() for term in self.terms])
