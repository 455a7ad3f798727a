"""The ordinary words of a text."""

import re
from collections.abc import Iterator

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import LETTERS
from whoosh_phonetic.taxa.markup import blank_markup

_WORD = re.compile(LETTERS)


def plain_words(text: str) -> Iterator[tuple[str, int, int]]:
    """Each word in plain lower-case letters, with its start and end. Markup is not a word."""
    for word in _WORD.finditer(blank_markup(text)):
        if plain := (fold(word[0]).replace(" ", "") or word[0]).lower():
            yield plain, *word.span()
