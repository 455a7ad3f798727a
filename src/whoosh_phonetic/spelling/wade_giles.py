"""Wade-Giles as pinyin."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from itertools import islice, product
from math import prod

from whoosh_phonetic.phonetics.folding import fold

#: What a reading keeps for each syllable whose apostrophe or umlaut says otherwise.
_CARELESS = 0.9
_MOST_READINGS = 64

_INITIALS = {
    "b": "p", "p": "p'", "m": "m", "f": "f", "d": "t", "t": "t'", "n": "n", "l": "l", "g": "k",
    "k": "k'", "h": "h", "j": "ch", "q": "ch'", "x": "hs", "zh": "ch", "ch": "ch'", "sh": "sh",
    "r": "j", "z": "ts", "c": "ts'", "s": "s", "y": "y", "w": "w", "": "",
}  # fmt: skip
_OPEN = "a o e ai ei ao ou an en ang eng ong u ua uo uai ui uan un uang"
_PALATAL = "i ia ie iao iu ian in iang ing iong"
#: Pinyin's finals and syllables, with each way that Wade-Giles or its users write them.
_FINALS = {
    "ong": ["ung"],
    "iong": ["iung"],
    "ie": ["ieh"],
    "ian": ["ien"],
    "ue": ["ueh", "ue", "o"],
}
_SYLLABLES = {
    "zhi": "chih", "chi": "ch'ih", "shi": "shih", "ri": "jih", "zi": "tzu tse", "ci": "tz'u",
    "si": "ssu szu", "er": "erh", "yi": "i yi", "ye": "yeh", "yan": "yen", "you": "yu", "e": "o e",
    "ge": "ko ke", "ke": "k'o k'e", "he": "ho he", "le": "le lo", "gui": "kuei", "kui": "k'uei",
    "lue": "lueh", "yue": "yueh yo",
}  # fmt: skip
_APOSTROPHES = re.compile("[’‘`ʼʻ]")


def from_wade_giles(typed: str) -> dict[str, float]:
    """The pinyin that the text may stand for, each with how well its apostrophes fit.

    >>> from_wade_giles("Tse-tung")["zedong"], from_wade_giles("Tse-tung")["zetong"]
    (1, 0.9)
    """
    text = fold(_APOSTROPHES.sub("'", typed)).lower()
    syllables = [each for part in re.split(r"[\s\u2010\u2011-]+", text) for each in _divided(part)]
    options = [_by_wade_giles().get(each.replace("'", ""), {}) for each in syllables]
    fits = [
        {
            pinyin: 1 if ("'" in typed) == is_aspirated else _CARELESS
            for pinyin, is_aspirated in some.items()
        }
        for typed, some in zip(syllables, options, strict=True)
    ]
    best_first = (sorted(each.items(), key=lambda fit: -fit[1]) for each in fits)
    readings = islice(product(*best_first), _MOST_READINGS) if fits else ()
    return {"".join(s for s, _ in each): prod(fit for _, fit in each) for each in readings}


def is_pinyin(letters: str) -> bool:
    """
    >>> is_pinyin("shencongwen"), is_pinyin("karamay")
    (True, False)
    """
    syllables, ends = _pinyin_syllables(), {0}
    for end in range(1, len(letters) + 1):
        if any(letters[start:end] in syllables for start in ends):
            ends.add(end)
    return len(letters) in ends


@cache
def _pinyin_syllables() -> set[str]:
    return {"er", *(pinyin for each in _by_wade_giles().values() for pinyin in each)}


@lru_cache(1 << 10)
def _divided(part: str) -> tuple[str, ...]:
    """Into the fewest syllables, where hyphens were left out. Whole, if it is no Wade-Giles."""
    if part.replace("'", "") in _by_wade_giles() or not 3 < len(part) < 24:
        return (part,) if part else ()
    heads = (cut for cut in range(min(len(part) - 2, 7), 1, -1) if part[cut] != "'")
    for cut in (cut for cut in heads if part[:cut].replace("'", "") in _by_wade_giles()):
        rest = _divided(part[cut:])
        if all(each.replace("'", "") in _by_wade_giles() for each in rest):
            return (part[:cut], *rest)
    return (part,)


@cache
def _by_wade_giles() -> dict[str, dict[str, bool]]:
    """Under each syllable without its apostrophe: its pinyin, and whether that has one."""
    table: dict[str, dict[str, bool]] = defaultdict(dict)
    for initial, written in _INITIALS.items():
        is_palatal = initial in ("j", "q", "x")
        finals = f"{_PALATAL} u ue uan un" if is_palatal else f"{_OPEN} i"
        finals += f" {_PALATAL}" * (initial in {*"bpmdtnl"}) + " in ing ue" * (initial == "y")
        for final in finals.split():
            endings = _FINALS.get(final, [final]) + ["o"] * (final == "uo" and initial not in "gkh")
            spellings = _SYLLABLES.get(initial + final, "").split() or [
                written + e for e in endings
            ]
            if final != "i" or initial not in ("g", "k", "h", "f", "w", ""):
                for each in spellings:
                    table[each.replace("'", "")][initial + final] = "'" in each
    return dict(table)
