"""What a folder and a cluster share in answering the planner."""

from collections.abc import Iterable
from functools import lru_cache

from whoosh.lang import porter2

from whoosh_phonetic.planning.conditions import Scope
from whoosh_phonetic.ranking.record_order import OTHER_FORM, PLURAL
from whoosh_phonetic.spelling.inflection import possible_forms
from whoosh_phonetic.taxa.lexicon import shipped_lexicon
from whoosh_phonetic.taxa.words import plain_words

_stem = lru_cache(1 << 14)(porter2.stem)


def other_forms(word: str) -> list[str]:
    """Those that English gives its stem, whether or not they are words."""
    return [other for other in possible_forms(_stem(word) or word) if _stem(other) == _stem(word)]


class Words:
    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        raise NotImplementedError

    def accented(self, word: str) -> list[str]:
        """The terms of authors, which keep their accents and scripts, that fold to the word."""
        raise NotImplementedError

    def words(self, text: str) -> Iterable[tuple[str, int, int]]:
        return plain_words(text)

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        """The word and the other forms of its stem, as far as records have them."""
        root = _stem(word) if len(word) > 2 and word.isalpha() and word.isascii() else None
        held = self.known([word, *(possible_forms(root) if root else ())], scope)
        ordinary = shipped_lexicon().ordinary
        is_sound = word in held or word in ordinary  # "Watr" is no form of Watring.
        forms = {
            other: PLURAL if _is_plural(other, word) else OTHER_FORM
            for other in sorted(held)
            if _stem(other) == root
            if is_sound or other in ordinary or _is_plural(other, word) or _is_plural(word, other)
        }
        very = [*held & {word}, *(self.accented(word) if scope in (None, "author") else ())]
        return forms | dict.fromkeys(very, 1.0)


def _is_plural(many: str, one: str) -> bool:
    return many in (f"{one}s", f"{one}es", f"{one.removesuffix('y')}ies")
