"""Blurred codes, and how far those of two words overlap."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import product
from typing import NamedTuple


def blur(code: str, *, code_shift: bool = True) -> tuple[str, ...]:
    """Each prefix of a code down to two characters, then the code without its second character.

    >>> blur("A2546")
    ('A2546', 'A254', 'A25', 'A2', 'A546')
    """
    if len(code) <= 2:
        return (code,) if code else ()
    blurred = [code[:length] for length in range(len(code), 1, -1)]
    if code_shift:
        blurred.append(code[0] + code[2:])
    return tuple(blurred)


#: From a code to the terms that stand for it.
Blurring = Callable[[str], tuple[str, ...]]


def choose_blurring(*, blurred: bool = True, code_shift: bool = True) -> Blurring:
    return _as_is if not blurred else blur if code_shift else _without_shift


def _as_is(code: str) -> tuple[str, ...]:
    return (code,) if code else ()


def _without_shift(code: str) -> tuple[str, ...]:
    return blur(code, code_shift=False)


class Overlap(NamedTuple):
    """The blurred codes of two words, and those they have in common."""

    left: tuple[str, ...]
    right: tuple[str, ...]
    shared: tuple[str, ...]

    @property
    def total(self) -> int:
        """Dice's denominator. A missing word counts as one that shares nothing."""
        return len(self.left) + len(self.right or self.left)

    @property
    def dice(self) -> float:
        return 2 * len(self.shared) / self.total if self.shared else 0.0


@lru_cache(maxsize=4096)
def overlap(left_code: str, right_code: str, blurring: Blurring) -> Overlap:
    left, right = blurring(left_code), blurring(right_code)
    # A multiset intersection: A0000 blurs to A000 twice, and each must pair off only once.
    unpaired = list(right)
    shared = []
    for code in left:
        if code in unpaired:
            unpaired.remove(code)
            shared.append(code)
    return Overlap(left, right, tuple(shared))


def best_overlap(
    left_codes: Sequence[str], right_codes: Sequence[str], blurring: Blurring
) -> Overlap:
    """The closest pairing, for encoders that give a word several codes."""
    pairings = product(left_codes or [""], right_codes or [""])
    return max((overlap(*pair, blurring) for pair in pairings), key=lambda codes: codes.dice)
