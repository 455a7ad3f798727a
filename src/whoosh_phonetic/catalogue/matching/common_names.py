"""A common name that stands before a scientific one: "House Sparrow (Passer domesticus)"."""

import re
from typing import NamedTuple

from whoosh_phonetic.catalogue.matching import verdict as said
from whoosh_phonetic.taxa.lexicon import can_be_epithet, shipped_lexicon
from whoosh_phonetic.taxa.markup import blank_markup
from whoosh_phonetic.taxa.whole_names import (
    INFORMAL,
    UNCERTAIN,
    comparable,
    has_latin_ending,
    is_doubted,
)

_LABELLED = re.compile(
    r"([^()\[\]]{3,80}?)(?:([(\[])|[,:=–—]|\s-\s)\s*(?=[A-Z][a-z]+ (?:\(\w+\) )?[a-z]{2})"
)
_CLOSING = re.compile(r"[)\]](?=[^()\[\]]*$)")
#: With one of these, the name that follows is a host's, or what the thing is not.
_RELATIONS = frozenset(["of", "on", "from", "ex", "host", "not", "non", "x"])


class Labelled(NamedTuple):
    name: str
    #: Why the words before the name may be no common name of it.
    doubt: str


def after_common_name(text: str) -> Labelled | None:
    text = blank_markup(text)
    found = _LABELLED.match(text)
    words = comparable(found[1]).split() if found else []
    if not (found and words):
        return None
    name = text[found.end() :]
    name = _CLOSING.sub("", name) if found[2] else name
    if is_doubted(found[1]):
        return Labelled(name, UNCERTAIN)
    if _RELATIONS.intersection(words) or not can_be_epithet(words[-1]):
        return Labelled(name, INFORMAL)
    is_own_genus = words == name.lower().split()[:1]  # Lynx (Lynx lynx)
    return Labelled(name, said.SEVERAL_NAMES if _is_latin(words) and not is_own_genus else "")


def _is_latin(words: list[str]) -> bool:
    lexicon, (first, *rest) = shipped_lexicon(), words
    rare = [word for word in words[:2] if word not in lexicon.ordinary]
    if rest and (lexicon.lists(first, rest[0]) or (rare[1:] and has_latin_ending(rest[0]))):
        return True
    is_genus = lexicon.has_word(first, as_genus=True)
    return is_genus and (first in rare or any(map(has_latin_ending, rest[:1])))
