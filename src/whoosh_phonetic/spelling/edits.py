"""Aligning two spellings, and naming the edits that lie between them."""

from collections.abc import Iterator
from typing import Any

from rapidfuzz.distance import Levenshtein

#: Where it starts and ends in the first spelling, and what the second has there.
Edit = tuple[int, int, str]
#: The letter before, the letters that were typed, those that were meant, and the letter after.
Change = tuple[str, str, str, str]

_VOWELS = frozenset("aeiouyаеиоуыэюяіїєαεηιουω") | set(map(chr, range(0x1161, 0x1176)))
_LONGEST_CHANGE = 4


class _Shapes(dict[int, str]):
    """V for a vowel and C for any other letter. These carry over to every alphabet."""

    def __missing__(self, code_point: int) -> str:
        letter = chr(code_point)
        shape = "V" if letter in _VOWELS else "C" if letter.isalpha() else letter
        return self.setdefault(code_point, shape)


_SHAPES = _Shapes()


def align(wrong: str, correct: str) -> tuple[list[Edit], list[Edit]]:
    """The single edits, and the runs that adjacent ones make.

    >>> align("fone", "phone")
    ([(0, 0, 'p'), (0, 1, 'h')], [(0, 1, 'ph')])
    """
    singles: list[Edit] = []
    runs: list[Edit] = []
    steps: list[Any] = Levenshtein.editops(wrong, correct).as_list()
    for tag, start, source in steps:
        end, new = start + (tag != "insert"), "" if tag == "delete" else correct[source]
        singles.append((start, end, new))
        if runs:
            first, last, before = runs[-1]
            joined = before + wrong[last:start] + new
            # Levenshtein sees "ie" for "ei" as an insertion and a deletion with a letter between.
            if last == start or (end - first == 2 and joined == wrong[first:end][::-1]):
                runs[-1] = first, end, joined
                continue
        runs.append((start, end, new))
    return singles, runs


def changes(typed: str, meant: str) -> list[Change]:
    """
    >>> changes("fone", "phone")
    [('^', 'f', 'ph', 'o')]
    """
    marked = f"^{typed}$"
    return [(marked[a], typed[a:b], new, marked[b + 1]) for a, b, new in align(typed, meant)[1]]


def features_of(change: Change) -> Iterator[str]:
    """The change with each amount of context, as letters and as shapes, and its single edits."""
    before, old, new, after = change
    if max(len(old), len(new)) <= _LONGEST_CHANGE:
        edit = f"[{old}>{new}]"
        yield from (edit, before + edit, edit + after, before + edit + after)
        shape = (before + edit + after).translate(_SHAPES)
        yield from (shape, shape[1:-1])
        if len(old + new) == 1 and old + new in (before, after):
            yield f"doubling {shape[1:-1]}"
        elif len(old) > 1 and old == new[::-1]:
            yield "swap"
    if len(old) > 1 or len(new) > 1:
        yield from (f"{old[a:b]}>{letter}" for a, b, letter in align(old, new)[0])


def without_vowels(text: str) -> str:
    return text.translate(_NO_VOWELS)


_NO_VOWELS = dict.fromkeys(map(ord, _VOWELS))
