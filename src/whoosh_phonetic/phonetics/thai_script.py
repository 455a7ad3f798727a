"""Thai text that looks the same is made the same."""

import re

from whoosh_phonetic.phonetics.substitution import RuleChain

THAI_RUN = "[\u0e01-\u0e3a\u0e40-\u0e4e]+"

_TONE = "[\u0e48-\u0e4c]"  # with the mark that silences a letter
_VOWEL_MARK = "[\u0e31\u0e34-\u0e3a\u0e47]"
_HAS_THAI = re.compile(THAI_RUN)
_REPEATED_MARK = (r"([\u0e31\u0e34-\u0e3a\u0e47-\u0e4e])\1+", r"\1")
_normalize = RuleChain([
    ("[\u00ad\u200b-\u200d\u2060\ufeff]", ""),
    ("เเ", "แ"),
    _REPEATED_MARK,
    (f"\u0e4d({_TONE}?)\u0e4d?[าำ]", r"\1ำ"),
    (f"ำ({_TONE}{{1,4}})", r"\1ำ"),
    (f"({_TONE}{{1,4}})({_VOWEL_MARK})", r"\2\1"),
    _REPEATED_MARK,
])  # fmt: skip


def has_thai(text: str) -> bool:
    return bool(_HAS_THAI.search(text))


def normalize_thai(text: str) -> str:
    """Vowel before tone mark, each mark once, แ for เเ, ำ for ํา, and nothing of zero width."""
    return _normalize(text) if has_thai(text) else text
