"""The words of a stretch of typed text, and which of them count."""

from typing import Literal

from whoosh_phonetic.planning.index import RecordIndex
from whoosh_phonetic.planning.plan import Word
from whoosh_phonetic.planning.stop_words import NO_SOUND_ALIKES, is_stop_word
from whoosh_phonetic.planning.syntax import Text
from whoosh_phonetic.planning.tokens import other_spellings
from whoosh_phonetic.taxa.parsing import is_citation, locate_name


def words_of(text: Text, need: Literal["loose", "required"], index: RecordIndex) -> list[Word]:
    """Stop words and letters are extras, and so is the author or rank that follows a name."""
    name = locate_name(text.text) if is_citation(text.text, surely=True) else None
    words = []
    for plain, start, end in index.words(text.text):
        word = Word(plain, text.text[start:end], (text.start + start, text.start + end), text.scope)
        is_letter = len(plain) == 1 and plain.isascii() and plain.isalpha()
        is_beside = name and name.epithet and not name.start <= start < name.end
        words.append(
            word._replace(
                others=(*sorted(other_spellings(word.typed)),),
                need="extra" if is_minor(word) or is_letter or is_beside else need,
            )
        )
    return words


def is_minor(word: Word) -> bool:
    return word.text in NO_SOUND_ALIKES or is_stop_word(word.typed)
