"""Correcting a query against the Thai names and words of a catalogue."""

from collections.abc import Callable, Mapping
from functools import cached_property
from typing import TYPE_CHECKING

from whoosh_phonetic.catalogue.schema import encoder_for
from whoosh_phonetic.phonetics.thai_script import has_thai
from whoosh_phonetic.ranking.names import Suggestion
from whoosh_phonetic.taxa.comparison import coefficient, word_pairs

if TYPE_CHECKING:
    from whoosh_phonetic.thai import ThaiCorrector


class ThaiNames:
    """The corrector is built when first needed, since most catalogues have no Thai.

    `fieldname` is that of the listed names if there are any, or else that of the words of the text.
    """

    def __init__(self, fieldname: str | None, words: Callable[[str], Mapping[str, int]]) -> None:
        self.fieldname, self._words = fieldname, words

    def suggest(self, text: str, limit: int) -> list[Suggestion]:
        return [
            Suggestion(
                word,
                max(1 - distance / max(len(text), len(word)), 0),
                coefficient(word_pairs(text, word, encoder_for("thai"))),
            )
            for word, distance in (
                self._corrector.speller.suggest(text, limit) if self.fieldname else ()
            )
        ]

    @cached_property
    def _corrector(self) -> "ThaiCorrector":
        from whoosh_phonetic.thai import ThaiCorrector

        words = self._words(str(self.fieldname))
        return ThaiCorrector({word: words[word] for word in sorted(words) if has_thai(word)})
