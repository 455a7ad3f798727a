"""Blurred codes, and how far those of two words overlap."""

from collections.abc import Sequence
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
def overlap(left_code: str, right_code: str, code_shift: bool) -> Overlap:
    left, right = blur(left_code, code_shift=code_shift), blur(right_code, code_shift=code_shift)
    # A multiset intersection: A0000 blurs to A000 twice, and each must pair off only once.
    unpaired = list(right)
    shared = []
    for code in left:
        if code in unpaired:
            unpaired.remove(code)
            shared.append(code)
    return Overlap(left, right, tuple(shared))


def best_overlap(
    left_codes: Sequence[str], right_codes: Sequence[str], code_shift: bool
) -> Overlap:
    """The closest pairing, for encoders that give a word several codes."""
    pairings = product(left_codes or [""], right_codes or [""])
    return max((overlap(*pair, code_shift) for pair in pairings), key=lambda codes: codes.dice)
