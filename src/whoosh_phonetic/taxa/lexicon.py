"""Deciding what is a name from the lexicon in the wheel and the shape of Latin words."""

import json
import zipfile
from functools import cache, lru_cache
from importlib.resources import files
from typing import NamedTuple, Protocol

from whoosh_phonetic.taxa.hashed_set import HashedSet
from whoosh_phonetic.taxa.parsing import ANNOTATIONS, PLACEHOLDERS, QUALIFIERS

LONGEST_ENDING = 5

# Log odds of an ending, Latin against English.
_UNLIKELY, _LIKELY, _TYPICAL = -1.0, 0.5, 2.0

_NOT_EPITHETS = (
    ANNOTATIONS
    | PLACEHOLDERS
    | QUALIFIERS
    | {"archaeon", "hybrid", "vector", "clade", "metagenome"}
)
_KINDS_OF_ORGANISM = ("virus", "viruses", "viroid", "phage", "symbiont", "bacterium", "phytoplasma")


def can_be_epithet(word: str) -> bool:
    """False for what follows a genus in "Aus sp." or "Aus endosymbiont"."""
    return word not in _NOT_EPITHETS and not word.endswith(_KINDS_OF_ORGANISM)


class Context(NamedTuple):
    """What the text says about a candidate, apart from its words."""

    #: "Oryza sativa", as opposed to "Oryza Sativa", "ORYZA SATIVA" or "oryza sativa".
    usual_case: bool
    #: In italics, or beside "genus", "sp.", "sp. nov." or its family.
    flagged: bool


class Judge(Protocol):
    """Says which words, in lower-case ASCII, are names."""

    def may_be_genus(self, word: str, capitalised: bool) -> bool: ...

    def lists(self, genus: str, epithet: str) -> bool: ...

    def is_binomial(self, genus: str, epithet: str, context: Context) -> bool: ...

    def is_genus(self, genus: str, context: Context) -> bool: ...


class Lexicon:
    """Knows NCBI's names and the ordinary words of six languages, and guesses at the rest."""

    def __init__(self) -> None:
        data = files("whoosh_phonetic.taxa") / "data" / "lexicon.zip"
        with data.open("rb") as file, zipfile.ZipFile(file) as archive:
            self._binomials = HashedSet(archive.read("binomials"))
            self._genera = HashedSet(archive.read("genera"))
            self._epithets = HashedSet(archive.read("epithets"))
            self.everyday = HashedSet(archive.read("everyday"))
            self.ordinary = HashedSet(archive.read("ordinary"))
            #: Genera that are more often something else, such as Argentina.
            self.homonyms = HashedSet(archive.read("homonyms"))
            self._endings: dict[str, dict[str, float]] = json.loads(archive.read("endings.json"))
        self._is_known_genus = lru_cache(1 << 14)(self._genera.__contains__)

    def may_be_genus(self, word: str, capitalised: bool) -> bool:
        return self._is_known_genus(word) or (capitalised and len(word) > 3)

    def lists(self, genus: str, epithet: str) -> bool:
        return self._is_known_genus(genus) and f"{genus} {epithet}" in self._binomials

    def is_binomial(self, genus: str, epithet: str, context: Context) -> bool:
        if self.lists(genus, epithet):
            could_be_words = genus in self.homonyms and len(epithet) < 4  # Mauna Loa
            return context.usual_case or context.flagged or not could_be_words

        genus_odds, epithet_odds = self._genus_odds(genus), self._epithet_odds(epithet)
        is_sure_genus = self._is_known_genus(genus) and genus not in self.homonyms
        if not context.usual_case:
            return is_sure_genus and epithet_odds > _TYPICAL and epithet not in self.ordinary
        if context.flagged:
            is_possible = epithet_odds > _UNLIKELY or (is_sure_genus and self._is_rare(epithet))
            return is_possible and genus_odds > _UNLIKELY
        if is_sure_genus:
            return epithet_odds > _LIKELY
        if genus in self.ordinary:
            return self._is_known_genus(genus) and self._is_distinctly_latin(epithet)
        return self._is_distinctly_latin(epithet) or (
            genus_odds > _LIKELY and epithet_odds > _TYPICAL
        )

    def is_genus(self, genus: str, context: Context) -> bool:
        if context.flagged:
            return self._genus_odds(genus) > _LIKELY
        return self._is_known_genus(genus) and len(genus) > 2 and genus not in self.homonyms

    def _is_rare(self, word: str) -> bool:
        return word not in self.everyday and self._ending_odds("epithet", word) > _UNLIKELY

    def _is_distinctly_latin(self, word: str) -> bool:
        is_known = word in self._epithets and word not in self.ordinary
        return is_known and self._ending_odds("epithet", word) > _TYPICAL

    def _epithet_odds(self, word: str) -> float:
        if len(word) > 2 and word in self._epithets:
            return _TYPICAL + 1
        is_ordinary = len(word) < 3 or word in self.ordinary
        return _UNLIKELY if is_ordinary else self._ending_odds("epithet", word)

    def _genus_odds(self, word: str) -> float:
        if self._is_known_genus(word):
            return _TYPICAL
        return _UNLIKELY if word in self.ordinary else self._ending_odds("genus", word)

    def _ending_odds(self, kind: str, word: str) -> float:
        odds = self._endings[kind]
        endings = (word[-size:] for size in range(LONGEST_ENDING, 0, -1))
        return next((odds[ending] for ending in endings if ending in odds), _UNLIKELY)


@cache
def shipped_lexicon() -> Lexicon:
    return Lexicon()
