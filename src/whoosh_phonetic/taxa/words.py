"""The ordinary words of a text."""

import re
from collections.abc import Iterator

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import LETTERS, LETTERS_WITH_MARKS, without_marks
from whoosh_phonetic.taxa.markup import blank_markup

_WORD, _WORD_WITH_MARKS = re.compile(LETTERS), re.compile(LETTERS_WITH_MARKS)


def plain_words(text: str, drop_marks: bool = True) -> Iterator[tuple[str, int, int]]:
    """Each word in plain lower-case letters, with its start and end. Markup is not a word."""
    for word in (_WORD_WITH_MARKS if drop_marks else _WORD).finditer(blank_markup(text)):
        written = without_marks(word[0]) if drop_marks else word[0]
        if plain := (fold(written).replace(" ", "") or written).lower():
            yield plain, *word.span()
