"""How a Latin word is heard. These keys only rank hits and are never stored, so they may change."""

import re
from collections.abc import Sequence
from typing import NamedTuple

# Applied in order. Each pattern starts with a literal, which `re` scans for quickly.
_RESPELLINGS = [
    (re.compile(pattern), sound)
    for pattern, sound in [
        (r" (?:p(?=[snt])|[cgkm](?=n)|[ct](?=[ts]))", " "),  # Pseudo-, Gnetum, Cteno-
        (r" x", " s"),
        (r"ae", "e"),
        (r"oe", "e"),
        (r"ph", "f"),
        (r"c(?=[eiy])", "s"),
        (r"g(?=[eiy])", "j"),
        (r"y(?<=[ aeioun]y)(?=[aeou])", "j"),
        (r"ti(?=[aou])", "si"),
        (r"x", "ks"),
        (r"ee", "i"),
        (r"o[ou]", "u"),
        (r"eu", "u"),
    ]
]
_LIKE_LETTERS = str.maketrans("cqzyvw", "kksifu", "h-")
_DOUBLED = re.compile(r"([a-z])(?=\1)")
_ENDING = re.compile(r"(?<=\w{3})(?:[aeiou]+s?|[aeou]m|on)(?= )")


class Keys(NamedTuple):
    """Two renderings of some words."""

    #: One letter for each sound: "kemferia" for Kaempferia.
    sounds: list[str]
    #: The sounds without the ending that changes with gender and case.
    stems: list[str]


def latin_keys(words: Sequence[str]) -> Keys:
    """The keys of lower-case words. Rewriting them as one string is much the fastest way."""
    text = " ".join(["", *words, ""])
    for pattern, sound in _RESPELLINGS:
        text = pattern.sub(sound, text)
    text = _DOUBLED.sub("", text.translate(_LIKE_LETTERS))
    return Keys(text.split(" ")[1:-1], _ENDING.sub("", text).split(" ")[1:-1])
