"""Wade-Giles, and two other ways to write Chinese in hyphenated syllables, as pinyin."""

import re
from collections import defaultdict
from collections.abc import Iterator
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
    "lue": "lueh", "nue": "nueh", "yue": "yueh yo",
}  # fmt: skip
#: The old postal spellings (Hai-kow) and the Czech ones (Čching-tao), without their accents:
#: the initials and finals that differ from Wade-Giles.
_OTHER_SYSTEMS = (
    "j:k j:ts j:ch q:k q:ts q:ch x:s x:hs ou:ow ou:ou ua:wa ui:wei uan:wan uan:uan uang:wang",
    "p:pch t:tch k:kch h:ch j:t q:cch x:s zh:c ch:cch sh:s r:z z:c c:cch y:j "
    "ai:aj ei:ej uai:uaj ui:uej ie:ie u:u u:ue ue:ue ue:uee uan:uan uan:uean",
)
_APOSTROPHES = re.compile("[’‘`ʼʻ]")
_UMLAUT = re.compile("ü|u\u0308", re.IGNORECASE)


def from_wade_giles(typed: str) -> dict[str, float]:
    """The pinyin that the text may stand for, each with how well its apostrophes fit.

    >>> from_wade_giles("Tse-tung")["zedong"], from_wade_giles("Tse-tung")["zetong"]
    (1, 0.9)
    """
    text = fold(_UMLAUT.sub("u:", _APOSTROPHES.sub("'", typed))).lower()
    parts = re.split(r"[\s\u2010\u2011-]+", text)
    fits = [_fits(each) for part in parts for each in _divided(part)]
    if not all(fits) and len(parts) > 1 and " " not in text.strip():
        for system in map(_by_system, _OTHER_SYSTEMS):
            fits = [system.get(_bare(part), {}) for part in parts]
            if all(fits):
                break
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


def _bare(syllable: str) -> str:
    return syllable.replace("'", "").replace(":", "")


def _fits(syllable: str) -> dict[str, float]:
    """Umlauts are so often dropped that only one that is there says anything: chü is ju."""
    return {
        pinyin: (1 if ("'" in syllable) == is_aspirated else _CARELESS)
        * (_CARELESS if ":" in syllable and not re.match("[jqxyln]u", pinyin) else 1)
        for pinyin, is_aspirated in _by_wade_giles().get(_bare(syllable), {}).items()
    }


@cache
def _pinyin_syllables() -> set[str]:
    return {pinyin for each in _by_wade_giles().values() for pinyin in each}


@lru_cache(1 << 10)
def _divided(part: str) -> tuple[str, ...]:
    """Into the fewest syllables, where hyphens were left out. Whole, if it is no Wade-Giles."""
    if _bare(part) in _by_wade_giles() or not 3 < len(part) < 24:
        return (part,) if part else ()
    heads = (cut for cut in range(min(len(part) - 2, 7), 1, -1) if part[cut] not in "':")
    for cut in (cut for cut in heads if _bare(part[:cut]) in _by_wade_giles()):
        rest = _divided(part[cut:])
        if all(_bare(each) in _by_wade_giles() for each in rest):
            return (part[:cut], *rest)
    return (part,)


@cache
def _by_wade_giles() -> dict[str, dict[str, bool]]:
    """Under each syllable without its apostrophe: its pinyin, and whether that has one."""
    table: dict[str, dict[str, bool]] = defaultdict(dict)
    for initial, final in _initials_and_finals():
        endings = _FINALS.get(final, [final]) + ["o"] * (final == "uo" and initial not in "gkh")
        regular = [_INITIALS[initial] + ending for ending in endings]
        for each in _SYLLABLES.get(initial + final, "").split() or regular:
            table[_bare(each)][initial + final] = "'" in each
    return dict(table)


@cache
def _by_system(differences: str) -> dict[str, dict[str, float]]:
    """Under each syllable, the pinyin that it may be."""
    own = defaultdict(list)
    for pinyin, _, written in (each.partition(":") for each in differences.split()):
        own[pinyin].append(written)
    table: dict[str, dict[str, float]] = defaultdict(dict)
    for initial, final in _initials_and_finals():
        starts = own.get(initial, [_bare(_INITIALS[initial])])
        for start, end in product(starts, own.get(final) or _FINALS.get(final, [final])):
            table[start + end][initial + final] = 1
    return dict(table)


def _initials_and_finals() -> Iterator[tuple[str, str]]:
    yield "", "er"
    for initial in _INITIALS:
        finals = f"{_PALATAL} u ue uan un" if initial in ("j", "q", "x") else f"{_OPEN} i"
        finals += f" {_PALATAL}" * (initial in {*"bpmdtnl"}) + " in ing" * (initial == "y")
        for final in finals.split() + ["ue"] * (initial in {*"yln"}):
            if final != "i" or initial not in ("g", "k", "h", "f", "w", ""):
                yield initial, final
