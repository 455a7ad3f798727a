"""A word's sound as a string of one character to a phoneme, and how alike phonemes are."""

from collections.abc import Iterable

from whoosh_phonetic.thai.distance import EditCosts
from whoosh_phonetic.thai.syllables import Syllable

_SYMBOLS = {
    "kʰ": "K", "pʰ": "P", "tʰ": "T", "tɕ": "c", "tɕʰ": "C", "ŋ": "N", "ʔ": "q",
    "ɯ": "y", "ɛ": "E", "ɔ": "O", "ɤ": "Y", "ia": "I", "ɯa": "W", "ua": "U",
}  # fmt: skip
_LONG = ":"

#: The paper's groups, nearest first. One sound written in several ways is already one symbol.
PHONEME_COSTS = EditCosts(
    substitutions=[
        (0.3, ["rl", "RL", "Rr", "Ll"]),
        # Aspiration, voicing or a glide.
        (0.5, ["kK", "pPb", "tTd", "cC", "iI", "uU", "yW"]),
        # Manner or place.
        (
            0.7,
            ["Cs", "Pf", "fw", "hq", "mnN", "nl", "jw", "eE", "oO", "yY", "ei", "ou", "aO", "ao"],
        ),
        # The stops among the final sounds.
        (0.8, ["ktp"]),
    ],
    # Length, and the second sound of a cluster: /kr/ for /k/.
    omissions={_LONG: 0.3, "R": 0.5, "L": 0.5},
)


def sound_key(syllables: Iterable[Syllable]) -> str:
    """Without linking syllables. A cluster's r and l are capitals: speech often drops them."""
    return "".join(
        _symbol(onset[0])
        + "".join(onset[1:]).upper().replace("W", "w")
        + _symbol(vowel)
        + _symbol(coda)
        for onset, vowel, coda, linking in syllables
        if not linking
    )


def _symbol(phoneme: str) -> str:
    short = phoneme.rstrip("ː")
    return _SYMBOLS.get(short, short) + _LONG * (short != phoneme)
