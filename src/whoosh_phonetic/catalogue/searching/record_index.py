"""What a folder and a cluster share in answering the planner."""

from collections.abc import Iterable
from functools import lru_cache

from whoosh.lang import porter2

from whoosh_phonetic.planning import tokens
from whoosh_phonetic.planning.conditions import Scope
from whoosh_phonetic.ranking.record_order import OTHER_FORM, PLURAL
from whoosh_phonetic.spelling.inflection import possible_forms
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: What a look at the vocabulary costs a search's budget, since spelling follows it.
STEPS_A_LOOKUP = 500
#: British and American endings.
_OTHER_ENGLISH = [
    pair
    for both in [
        ("our", "or"),
        ("tre", "ter"),
        ("ise", "ize"),
        ("isation", "ization"),
        ("ogue", "og"),
    ]
    for pair in (both, both[::-1])
]
_stem = lru_cache(1 << 14)(porter2.stem)


def other_forms(word: str) -> list[str]:
    """Those that English gives its stem, whether or not they are words."""
    return [other for other in possible_forms(_stem(word) or word) if _stem(other) == _stem(word)]


class Words:
    def known(self, words: Iterable[str], scope: Scope) -> set[str]:
        raise NotImplementedError

    def words(self, text: str) -> Iterable[tuple[str, int, int]]:
        return tokens.words(text)

    def forms(self, word: str, scope: Scope) -> dict[str, float]:
        """The word and the other forms of its stem, as far as records have them."""
        word = word if word.isascii() else tokens.term_of(word)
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
        respelled = (word.removesuffix(a) + b for a, b in _OTHER_ENGLISH if word[3:].endswith(a))
        others = self.known([each for each in respelled if each in ordinary], scope)
        return forms | dict.fromkeys(sorted(others), PLURAL) | dict.fromkeys(held & {word}, 1.0)


def _is_plural(many: str, one: str) -> bool:
    return many in (f"{one}s", f"{one}es", f"{one.removesuffix('y')}ies")
