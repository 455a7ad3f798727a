"""Rewriting a word by a table of n-grams."""

import re
from collections.abc import Mapping


class Substitution:
    """Replaces n-grams in one pass from the left, longest first. Output is not read again."""

    def __init__(self, replacements: Mapping[str, str]) -> None:
        self._replacements = replacements
        longest_first = sorted(replacements, key=len, reverse=True)
        self._pattern = re.compile("|".join(map(re.escape, longest_first)))

    def __call__(self, text: str) -> str:
        return self._pattern.sub(lambda match: self._replacements[match[0]], text)
