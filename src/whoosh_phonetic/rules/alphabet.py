"""Text as a string of symbols. A word model gives each word one character, and runs unchanged."""

import unicodedata
from collections.abc import Iterable

from whoosh_phonetic.phonetics.folding import visible
from whoosh_phonetic.rules.rule import END, START

UNITS = ("character", "word")

_FIRST_SYMBOL = 0x10000
_ENDS = {START: START, END: END}


def normalize(text: str) -> str:
    return unicodedata.normalize("NFC", visible(" ".join(text.lower().split()))).strip()


class Alphabet:
    """For characters, which are their own symbols."""

    def including(self, texts: Iterable[str]) -> "Alphabet":
        """One that can also encode these. This one does not change, so threads may share it."""
        return self

    def encode(self, text: str) -> str:
        return text

    def decode(self, symbols: str) -> str:
        return symbols


class WordAlphabet(Alphabet):
    def __init__(self, texts: Iterable[str] = (), base: "WordAlphabet | None" = None) -> None:
        self._base = base
        self._first: int = base._first + len(base._symbols) if base else _FIRST_SYMBOL
        words = dict.fromkeys(
            word for text in texts for word in text.split() if not self._known(word)
        )
        self._symbols: dict[str, str] = {
            word: chr(self._first + at) for at, word in enumerate(words)
        }
        self._words = {symbol: word for word, symbol in self._symbols.items()}

    def including(self, texts: Iterable[str]) -> "WordAlphabet":
        return WordAlphabet(texts, self)

    def encode(self, text: str) -> str:
        return "".join(map(self._symbol, text.split()))

    def decode(self, symbols: str) -> str:
        return " ".join(map(self._word, symbols))

    def _known(self, word: str) -> str:
        return self._base._symbol(word) if self._base else _ENDS.get(word, "")

    def _symbol(self, word: str) -> str:
        return self._symbols.get(word) or self._known(word)

    def _word(self, symbol: str) -> str:
        return self._words.get(symbol) or (self._base._word(symbol) if self._base else symbol)


def alphabet_for(unit: str, texts: Iterable[str]) -> Alphabet:
    return WordAlphabet(texts) if unit == "word" else Alphabet()
