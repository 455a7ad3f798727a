"""What every phonetic encoder offers."""

from abc import ABC, abstractmethod

MAX_CODE_LENGTH = 32


class Encoder(ABC):
    """Turns a word into a code that words of like sound share.

    An encoder is stored in the index with the schema, so it must be picklable and hashable, and
    its codes must never change.
    """

    @abstractmethod
    def encode(self, word: str) -> str:
        """The word's code, or "" if it has nothing to encode. Never raises."""

    def codes(self, word: str) -> tuple[str, ...]:
        """Every code of the word, the main one first."""
        code = self.encode(word)
        return (code,) if code else ()
