"""Where the words of unspaced Thai end."""

from bisect import bisect_left
from collections.abc import Callable
from functools import cache

from rapidfuzz.distance import Levenshtein

from whoosh_phonetic._support.pyicu import require_icu
from whoosh_phonetic.phonetics.thai_script import normalize_thai


def thai_breaks(run: str) -> list[int]:
    """The offset at which each word of a run of Thai ends.

    >>> thai_breaks("ภาษาไทยง่าย")
    [4, 7, 11]
    """
    normal = normalize_thai(run)
    breaks = _word_breaker()(normal)
    if normal == run:
        return breaks
    # Text that looks the same must break the same, and offsets must point into what was written.
    blocks = Levenshtein.opcodes(normal, run)
    inner = (
        min(block.dest_start + at - block.src_start, block.dest_end)
        for block in blocks
        for at in breaks[bisect_left(breaks, block.src_start) : bisect_left(breaks, block.src_end)]
    )
    return [*inner, len(run)]


@cache
def _word_breaker() -> Callable[[str], list[int]]:
    """ICU's. Threads cannot share an iterator, so each call makes one."""
    try:
        icu = require_icu("Dividing Thai into words")
    except ImportError as no_pyicu:
        try:  # What an install brings where PyICU has no wheel
            from icu4py.breakers import WordBreaker
        except ImportError:
            raise no_pyicu from no_pyicu.__cause__
        return lambda text: [end for _, end in WordBreaker(text, "th").segments()]

    def breaks(text: str) -> list[int]:
        iterator = icu.BreakIterator.createWordInstance(icu.Locale("th"))
        iterator.setText(text)
        return list(iterator)

    return breaks
