"""The letters in which edits are counted: a word's own, without what writers freely leave off."""

import re
import unicodedata
from collections.abc import Sequence

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import without_marks

_ALIKE = str.maketrans({
    variant: letter
    for letter, variants in [
        ("σ", "ς"), ("е", "ёѐ"), ("и", "ѝ"),
        ("\u0627", "\u0622\u0623\u0625\u0671"),  # alef
        ("\u064a", "\u0649\u06cc"), ("\u0643", "\u06a9"),  # yeh and kaf
        ("\u0647", "\u0629\u06c0"),  # heh
    ]
    for variant in variants
})  # fmt: skip
_KATAKANA = range(ord("ァ"), ord("ヶ") + 1)
_TO_HIRAGANA = ord("ぁ") - ord("ァ")
_ACCENTS = re.compile("[\u0300-\u036f]")
_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
_CONTRACTED = re.compile("(?<=[aou])e|(?<=a)a")


class _Letters(dict[int, str]):
    def __missing__(self, code_point: int) -> str:
        letter = chr(code_point + _TO_HIRAGANA * (code_point in _KATAKANA)).translate(_ALIKE)
        script = unicodedata.name(letter, "").partition(" ")[0]
        if script == "LATIN":
            letter = fold(letter).lower()
        elif script not in ("CYRILLIC", "ARABIC"):  # Й is no И with an accent.
            # This also parts a Hangul syllable into its letters.
            letter = _ACCENTS.sub("", unicodedata.normalize("NFD", letter))
        return self.setdefault(code_point, without_marks(letter))


_LETTERS = _Letters()


def letters_of(word: str) -> str:
    """
    >>> letters_of("Propriété"), letters_of("Straße"), letters_of("ёлка"), len(letters_of("한글"))
    ('propriete', 'strasse', 'елка', 6)
    """
    if word.isascii():
        return word if word.islower() else word.lower()  # No copy of a vocabulary's words
    return unicodedata.normalize("NFKC", word).lower().translate(_LETTERS)


def letters_of_all(words: Sequence[str]) -> Sequence[str]:
    """The words themselves if none changes, which spares a copy of most vocabularies."""
    text = "".join(words)
    return words if text.isascii() and text == text.lower() else list(map(letters_of, words))


def spellings_of(word: str) -> set[str]:
    """Words that have one of these in common are one word, written two ways.

    >>> sorted(spellings_of("Müller"))
    ['mueller', 'muller']
    """
    if word.isascii():
        return {word.lower()}
    composed = unicodedata.normalize("NFC", word).lower()
    return {letters_of(composed), letters_of(composed.translate(_SPELLED_OUT))}


def contracted(letters: str) -> str:
    """With each ae, oe and ue taken for an umlaut."""
    return _CONTRACTED.sub("", letters)
