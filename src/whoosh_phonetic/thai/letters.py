"""Slips of the finger: the Kedmanee keyboard, and letters that stand in for each other."""

import re
from collections.abc import Iterator
from itertools import pairwise

from whoosh_phonetic.thai.distance import EditCosts
from whoosh_phonetic.thai.syllables import FINALS, INITIALS

#: Each row of keys: on a US keyboard and on a Thai one, without Shift and with it.
_ROWS = [
    ("1234567890-=", "ๅ/-ภถุึคตจขช", "!@#$%^&*()_+", "+๑๒๓๔ู฿๕๖๗๘๙"),
    ("qwertyuiop[]\\", "ๆไำพะัีรนยบลฃ", "QWERTYUIOP{}|", '๐"ฎฑธํ๊ณฯญฐ,ฅ'),
    ("asdfghjkl;'", "ฟหกดเ้่าสวง", 'ASDFGHJKL:"', "ฤฆฏโฌ็๋ษศซ."),
    ("zxcvbnm,./", "ผปแอิืทมใฝ", "ZXCVBNM<>?", "()ฉฮฺ์?ฒฬฦ"),
]
_ENGLISH_TO_THAI = str.maketrans(
    "".join(row[0] + row[2] for row in _ROWS), "".join(row[1] + row[3] for row in _ROWS)
)


def _sharing_a_sound(sounds: dict[str, str]) -> list[str]:
    consonants = {letter: sound for letter, sound in sounds.items() if letter not in "ฤฦ"}
    return [
        "".join(c for c in consonants if sounds[c] == s) for s in dict.fromkeys(consonants.values())
    ]


def _neighbouring_keys() -> Iterator[str]:
    for layer in (1, 3):
        rows = [row[layer] for row in _ROWS]
        for row in rows:
            yield from map("".join, pairwise(row))
        for upper, lower in pairwise(rows):  # Each row starts half a key further right.
            yield from map("".join, zip(upper, lower, strict=False))
            yield from map("".join, zip(upper[1:], lower, strict=False))


_SAME_SOUND = [*_sharing_a_sound(INITIALS), "ไใ"]
_ONE_FOR_EACH_SOUND = str.maketrans({letter: group[0] for group in _SAME_SOUND for letter in group})
_SILENCED = re.compile("[ทตด]ร์|[ก-ฮ][ิุ]?์")

LETTER_COSTS = EditCosts(
    substitutions=[
        (0.4, _SAME_SOUND),
        # Tone marks, long and short vowels, and r and l.
        (0.5, ["่้๊๋็", "ิี", "ึื", "ุู", "ะา", "ะั", "รล", "ฎฏ", "าๅ"]),
        # Letters that look alike.
        (0.6, ["คดต", "ขชซ", "บป", "บษ", "บมน", "ผฝ", "พฟ", "ถภ", "ลส", "อฮ", "ทห", "ิีึื", "โไใ"]),
        (0.7, ["".join(key) for row in _ROWS for key in zip(row[1], row[3], strict=True)]),
        (0.8, [*_neighbouring_keys(), *_sharing_a_sound(FINALS)]),
    ],
    omissions={"่้๊๋็์": 0.5, "ะ": 0.6},
)


def letter_key(word: str) -> str:
    """The word with one consonant for each sound."""
    return word.translate(_ONE_FOR_EACH_SOUND)


def with_silence_marked(word: str) -> str:
    """A silenced letter and its mark become the mark alone, so leaving them out is one slip."""
    return _SILENCED.sub("์", word) if "์" in word else word


def from_english_layout(typed: str) -> str:
    """What the same keys give with the keyboard switched to Thai."""
    return typed.translate(_ENGLISH_TO_THAI)
