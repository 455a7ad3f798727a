"""Dividing text into words, in any script."""

import re
import threading
import unicodedata
from bisect import bisect_left
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from whoosh_phonetic.phonetics.folding import MAX_WORD_LENGTH, visible
from whoosh_phonetic.phonetics.thai_script import THAI_RUN, normalize_thai

#: Words that begin a surname and are often left off it, or run into it.
PARTICLES = frozenset({
    "al", "ben", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "dos", "du", "el",
    "la", "le", "mac", "mc", "o", "san", "st", "ten", "ter", "van", "von",
})  # fmt: skip

_APOSTROPHES = "'’ʼ"
_HYPHENS = "-\u2010\u2011"
# \w leaves out combining marks, which many scripts write their vowels with.
_MARKS = (
    "\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0971-\u0dff"
    "\u0e30-\u0e3a\u0e47-\u0e4e\u0eb0-\u0ece\u102b-\u103e\u17b4-\u17d3\u3099\u309a"
)
_UNSEEN = "\u00ad\u200b-\u200d\u2060\ufeff"
LETTERS = rf"[^\W_](?:[^\W_]|[{_MARKS}{_UNSEEN}])*"
_WORD = re.compile(rf"{LETTERS}(?:(?:[{_APOSTROPHES}]|(?<=\d)[.,](?=\d)){LETTERS})*")
_SCRIPT_RUN = re.compile(rf"({THAI_RUN}(?:[{_UNSEEN}]+{THAI_RUN})*)|(?:(?!{THAI_RUN}).)+")
_DROP_APOSTROPHES = str.maketrans("", "", _APOSTROPHES + " ")
_BETWEEN_APOSTROPHES = re.compile(f"[^{_APOSTROPHES}]+")

_per_thread = threading.local()


class Word(NamedTuple):
    #: In lower case, without apostrophes. An initial keeps its full stop.
    text: str
    start: int
    end: int
    #: Whether it could be read as one word with the one before: Smith-Jones, or unspaced Thai.
    glued: bool


def split_words(text: str, *, break_thai: bool = True) -> Iterator[Word]:
    previous_end = -2
    for start, end in _spans(text, break_thai):
        written = text[start:end]
        if word := normalize_word(written):
            is_initial = len(word) == 1 and word.isalpha() and written.lower() != written.upper()
            if is_initial and (
                text.startswith(".", end) or (written.isupper() and word not in "ai")
            ):
                word += "."
            gap = text[previous_end:start] if start - previous_end in (0, 1) else " "
            yield Word(word, start, end, previous_end >= 0 and gap in _HYPHENS)
            previous_end = end


def apostrophe_parts(text: str, start: int, end: int) -> list[tuple[str, int, int]]:
    """The words within a word that has an apostrophe: Brien in O'Brien, Smith in Smith's."""
    parts = _BETWEEN_APOSTROPHES.finditer(text, start, min(end, start + MAX_WORD_LENGTH))
    found = [(normalize_word(part[0]), *part.span()) for part in parts]
    return [part for part in found if len(part[0]) > 2] if len(found) > 1 else []


def normalize_word(written: str) -> str:
    word = written[:MAX_WORD_LENGTH]
    if not word.isascii():
        # NFKC takes Thai's sara am apart, so Thai comes second.
        word = normalize_thai(unicodedata.normalize("NFKC", visible(word)))
    return word.lower().translate(_DROP_APOSTROPHES)


def _spans(text: str, break_thai: bool) -> Iterator[tuple[int, int]]:
    for word in _WORD.finditer(text):
        if word[0].isascii():
            yield word.span()
            continue
        for run in _SCRIPT_RUN.finditer(text, *word.span()):
            if run[1] and break_thai:
                # ICU counts UTF-16 units, which for Thai alone are characters.
                yield from pairwise(run.start() + at for at in [0, *_thai_breaks(run[1])])
            else:
                yield run.span()


def _thai_breaks(run: str) -> list[int]:
    if not hasattr(_per_thread, "breaker"):  # One that threads share gives wrong answers.
        import icu

        _per_thread.breaker = icu.BreakIterator.createWordInstance(icu.Locale("th"))
    normal = normalize_thai(run)
    _per_thread.breaker.setText(normal)
    breaks = list(_per_thread.breaker)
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
