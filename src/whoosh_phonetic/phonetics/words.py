"""Dividing text into words, in any script."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from whoosh_phonetic.phonetics.folding import MAX_WORD_LENGTH, fold, visible
from whoosh_phonetic.phonetics.thai_breaks import thai_breaks
from whoosh_phonetic.phonetics.thai_script import THAI_RUN, has_thai, normalize_thai

#: Words that begin a surname and are often left off it, or run into it.
PARTICLES = frozenset({
    "al", "ben", "bin", "da", "das", "de", "del", "della", "den", "der", "di", "dos", "du", "el",
    "la", "le", "mac", "mc", "o", "san", "st", "ten", "ter", "van", "von",
})  # fmt: skip

STOP_WORDS_THAT_ARE_NAMES = frozenset({"may", "will"})

_APOSTROPHES = "'’ʼ"
_HYPHENS = "-\u2010\u2011"
# \w leaves out combining marks, which many scripts write their vowels with.
_MARKS = (
    "\u0300-\u036f\u0483-\u0489\u0591-\u05bd\u064b-\u065f\u0900-\u0963\u0971-\u0dff"
    "\u0e30-\u0e3a\u0e47-\u0e4e\u0eb0-\u0ece\u102b-\u103e\u17b4-\u17d3\u3099\u309a"
)
_UNSEEN = "\u00ad\u200b-\u200d\u2060\ufeff"
LETTERS = rf"[^\W_](?:[^\W_]|[{_MARKS}{_UNSEEN}])*"
#: Arabic's and Hebrew's vowel marks, Arabic's stretching stroke, and the halves of a ligature.
_OPTIONAL_MARKS = (
    "\u0591-\u05bd\u05bf\u05c1\u05c2\u05c4\u05c5\u05c7\u0610-\u061a\u0640\u064b-\u065f\u0670"
    "\u06d6-\u06dc\u06df-\u06e4\u06e7\u06e8\u06ea-\u06ed\ufe20-\ufe2f\u0361"
)
_OPTIONAL_MARK = re.compile(f"[{_OPTIONAL_MARKS}]")
LETTERS_WITH_MARKS = LETTERS.replace(_UNSEEN, _UNSEEN + _OPTIONAL_MARKS)
_WORD, _WORD_WITH_MARKS = (
    re.compile(rf"{letters}(?:(?:[{_APOSTROPHES}]|(?<=\d)[.,](?=\d)){letters})*")
    for letters in (LETTERS, LETTERS_WITH_MARKS)
)
_SCRIPT_RUN = re.compile(rf"({THAI_RUN}(?:[{_UNSEEN}]+{THAI_RUN})*)|(?:(?!{THAI_RUN}).)+")
_GREEK_WORD = re.compile("[\u0386-\u03ce\u1f00-\u1ffc]{3}")
_DROP_APOSTROPHES = str.maketrans("", "", _APOSTROPHES + " ")
_BETWEEN_APOSTROPHES = re.compile(f"[^{_APOSTROPHES}]+")


class Word(NamedTuple):
    #: In lower case, without apostrophes. An initial keeps its full stop.
    text: str
    start: int
    end: int
    #: Whether it could be read as one word with the one before: Smith-Jones, or unspaced Thai.
    glued: bool


def split_words(text: str, *, break_thai: bool = True, drop_marks: bool = True) -> Iterator[Word]:
    previous_end = -2
    for start, end in _spans(text, break_thai, _WORD_WITH_MARKS if drop_marks else _WORD):
        written = text[start:end]
        word = normalize_word(written)
        if word := without_marks(word) if drop_marks else word:
            is_initial = len(word) == 1 and word.isalpha() and written.lower() != written.upper()
            if is_initial and (
                text.startswith(".", end) or (written.isupper() and word not in "ai")
            ):
                word += "."
            gap = text[previous_end:start] if start - previous_end in (0, 1) else " "
            yield Word(word, start, end, previous_end >= 0 and gap in _HYPHENS)
            previous_end = end


def has_greek_or_thai(text: str) -> bool:
    return not text.isascii() and (has_thai(text) or bool(_GREEK_WORD.search(text)))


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


def without_marks(word: str) -> str:
    return word if word.isascii() else _OPTIONAL_MARK.sub("", word)


def plain_spelling(word: str) -> str:
    """What is left of a word, or a pattern for one, if accents and scripts make no difference."""
    return fold(without_marks(word)).lower()


def _spans(text: str, break_thai: bool, words: re.Pattern[str]) -> Iterator[tuple[int, int]]:
    for word in words.finditer(text):
        if word[0].isascii():
            yield word.span()
            continue
        for run in _SCRIPT_RUN.finditer(text, *word.span()):
            if run[1] and break_thai:
                # ICU counts UTF-16 units, which for Thai alone are characters.
                yield from pairwise(run.start() + at for at in [0, *thai_breaks(run[1])])
            else:
                yield run.span()
