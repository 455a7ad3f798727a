"""All that spelling knows of one field of an index."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from whoosh_phonetic.spelling.inflection import Analyze
from whoosh_phonetic.spelling.word_list import Found, WordList


class Vocabulary(NamedTuple):
    #: One for each segment.
    lists: Sequence[WordList]
    name: str = ""
    #: Whether a document that is not deleted has the term.
    is_live: Callable[[str], bool] = lambda term: True
    analyze: Analyze = lambda word: [word]
    is_stemmed: bool = False

    @property
    def total(self) -> int:
        return sum(each.total for each in self.lists)

    def count(self, term: str) -> int:
        return sum(each.count(term) for each in self.lists)

    def resembling(self, term: str, edits: int = 2) -> Found:
        return _joined(each.resembling(term, edits) for each in self.lists)

    def named_like(self, name: str) -> Found:
        return _joined(each.named_like(name) for each in self.lists)

    def in_other_scripts(self, typed: str) -> dict[str, float]:
        """Pinyin counts as one, for what is typed in Wade-Giles."""
        found = (each.scripts.in_pinyin(typed) | each.scripts.like(typed) for each in self.lists)
        return {term: score for each in found for term, score in each.items()}

    def completions(self, start: str, most: int) -> dict[str, int]:
        """The commonest terms that begin so, each with its documents."""
        counts: Counter[str] = Counter()
        for each in self.lists:
            counts.update(each.completions(start))
        in_order = sorted(counts.items(), key=lambda each: (-each[1], each[0]))
        return dict(islice((each for each in in_order if self.is_live(each[0])), most))


def _joined(answers: Iterable[Found]) -> Found:
    """The answer of one list of all the words, however the index is divided."""
    some = [each for each in answers if each.terms]
    if len(some) < 2:
        return some[0] if some else Found([], [], np.empty(0), np.empty(0))
    rows: dict[str, tuple[str, float, float]] = {}
    for each in some:
        columns = each.terms, each.letters, each.dice.tolist(), each.counts.tolist()
        for term, letters, dice, count in zip(*columns, strict=True):
            rows[term] = letters, dice, count + (rows[term][2] if term in rows else 0)
    terms = sorted(rows)
    all_letters, all_dice, counts = zip(*map(rows.__getitem__, terms), strict=True)
    return Found(terms, list(all_letters), np.array(all_dice), np.array(counts))
