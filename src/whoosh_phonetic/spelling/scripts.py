"""The words of a vocabulary that are a typed name in another script."""

import re
import threading
import warnings
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property, lru_cache
from itertools import islice
from typing import Any

import numpy as np
from rapidfuzz import process
from rapidfuzz.distance import OSA

from whoosh_phonetic._support.pyicu import require_icu
from whoosh_phonetic.phonetics.blurring import best_overlap, blur
from whoosh_phonetic.phonetics.closeness import Floats, rough_closeness
from whoosh_phonetic.phonetics.fuzzy_soundex import FuzzySoundex
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE, SAME_SOUND, name_scores
from whoosh_phonetic.spelling.transliteration import (
    customary,
    latin_letters,
    own_letters,
    transliteration,
)
from whoosh_phonetic.spelling.wade_giles import from_wade_giles, is_pinyin

#: The scripts that have a table, and the letters of each. Han goes by pinyin.
TABLES = {
    "greek": "\u0370-\u03ff\u1f00-\u1fff",
    "cyrillic": "\u0400-\u052f",
    "hebrew": "\u05d0-\u05f2",
    "arabic": "\u0620-\u06d3\u0750-\u077f\ufb50-\ufefc",
    "devanagari": "\u0900-\u097f",
    "thai": "\u0e01-\u0e4e",
    "hangul": "\u1100-\u11ff\uac00-\ud7a3",
    "kana": "\u3041-\u30ff\uff66-\uff9f",
}
#: A table's even odds give the default `min_score`. Only the name as typed gets more than this.
BEST_SCORE = 0.99
#: What a customary spelling gets, where its letters would give less.
CUSTOMARY = 0.9
#: Of more words in one script, those past this many are found only as they are written.
MOST_WORDS = 500_000
SHORTLIST = 120

_HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U000323af"
_SCRIPT = re.compile(
    "|".join(f"(?P<{name}>[{letters}])" for name, letters in (TABLES | {"han": _HAN}).items())
    + r"|(?P<other>[^\W\d_\x00-\u036f\u1e00-\u1eff])"
)
_LONGEST_NAME = 48
#: Past the closest few, a word is weighed only if its shares of letters and of consonants in
#: common add up to more than this.
_CLOSEST, _HOPELESS = 12, 1.3
#: The shortlist and that sum for scripts whose likeliest spelling is often far from the right one.
_WIDER = dict.fromkeys(["arabic", "kana"], (200, 1.1))
_SURNAME_FIRST = {"han", "hangul"}
#: Scripts that write as one word what Latin letters write as several.
_RUN_TOGETHER = {*_SURNAME_FIRST, "thai", "kana", "arabic"}
_LIKE_INITIALS = ("aeiouy", "bv", "ckqs", "fp", "gj", "lr", "vw")
#: In minus the log of the chance of a Latin letter.
_WORST_FIT, _MISFIT_COST = 1.3, 8
#: As Korean and Chinese names are: Hwang Sok-yong, Park Chanwook. Hangul spaces the others.
_SYLLABIC = re.compile(r"\w{1,6}(?:,? \w{1,6}[ -]\w{1,6}| \w{1,5})|\w{1,4},? \w{1,10}")
_ARTICLE = "ال"
#: What it costs to have the surname last.
_TURNED, _TURNED_HANGUL = 0.005, 0.02
#: Sounds that scripts do not tell apart, and letters that they leave out.
_SKELETON = str.maketrans("cqgjzxbvfdrm", "kkksssppptln", "aeiouyhw")
_REPEATED = re.compile(r"(.)(?=\1)")
#: What a word of Han gets for a near reading, for its first characters, and for a name in it.
_NEAR_READING, _ITS_START, _PART_OF_A_NAME = 0.75, 0.9, 0.76
#: What Wade-Giles gets without a hyphen or an apostrophe to show that it is that.
_UNMARKED = 0.78
#: What pinyin gets for being one edit from a reading of Wade-Giles of at least this many letters.
_NEAR_WADE_GILES, _SHORTEST_NEAR = 0.9, 6
#: What a name loses for being no pinyin.
_FOREIGN = 0.1


def script_of(word: str) -> str:
    found = None if word.isascii() else _SCRIPT.search(word)
    return str(found.lastgroup) if found else "latin"


def with_tables(
    typed: str, as_names: Mapping[str, float], by_table: Mapping[str, float]
) -> dict[str, float]:
    """A script's table knows better than a fixed romanisation, unless that gives the very word."""
    script = script_of(typed)
    scores = {
        word: score if score > BEST_SCORE or script_of(word) == script else min(score, SAME_SOUND)
        for word, score in as_names.items()
    }
    return scores | {word: max(score, scores.get(word, 0)) for word, score in by_table.items()}


def surname_and_forename(typed: str) -> list[list[str]]:
    """The ways to divide a name that Han or Hangul writes without a space.

    >>> surname_and_forename("沈從文"), surname_and_forename("Shen")
    ([['沈', '從文']], [])
    """
    is_one = 1 < len(typed) < 5 and typed.isalpha() and script_of(typed) in _SURNAME_FIRST
    return [[typed[: (cut := 1 + len(typed) // 4)], typed[cut:]]] if is_one else []


class OtherScripts:
    """Some terms, in order. What a script needs is built when it is first asked for."""

    def __init__(self, terms: Sequence[str]) -> None:
        self._terms = terms
        self._lists: dict[str, _Romanised] = {}

    def like(self, typed: str) -> dict[str, float]:
        """Each with a score from 0 to 1. `typed` may be several words, to be taken for one."""
        script, words = script_of(typed), typed.replace(",", " ").split()
        if len(typed) > _LONGEST_NAME or any(map(str.isdigit, typed)):
            return {}
        others = self.other_than(typed)
        scores: dict[str, float] = {}
        if len(words) > 1 and script not in _RUN_TOGETHER:
            others &= _RUN_TOGETHER if _SYLLABIC.fullmatch(typed) else _RUN_TOGETHER - {"hangul"}
        (latin,) = _romanise(script, [typed]) if others else ("",)
        for other in sorted(others) if latin else ():
            if other == "latin":
                scores |= self._list(other).like_own(script, typed, latin)
            elif other == "han":
                scores |= self._list(other).read_as(_readings(typed) | {latin: BEST_SCORE})
            else:
                scores |= self._list(other).like_latin(latin)
        if len(words) == 2 and script == "latin" and latin:
            for word, score in self._surname_last(*words).items():
                scores[word] = max(scores.get(word, 0), score)
        return scores

    def other_than(self, typed: str) -> set[str]:
        """The scripts of the terms, without that of this word."""
        return {*self._by_script, *["latin"] * self._has_latin} - {script_of(typed)}

    def in_pinyin(self, typed: str) -> dict[str, float]:
        """The Latin terms that this stands for if it is Wade-Giles."""
        return {word: score for word, score in _readings(typed).items() if self._has(word)}

    def near_pinyin(self, typed: str) -> dict[str, float]:
        """The same or, if hyphenated syllables give none, the terms that are one edit off."""
        if (found := self.in_pinyin(typed)) or "-" not in typed.strip("-"):
            return found
        for reading, fit in from_wade_giles(typed[:_LONGEST_NAME]).items():
            if fit == 1 and len(reading) >= _SHORTEST_NEAR and reading != latin_letters(typed):
                start, end = (bisect_left(self._terms, reading[0] + c) for c in "a{")
                near = process.extract(
                    reading, self._terms[start:end], scorer=OSA.distance, score_cutoff=1
                )
                found |= {word: _NEAR_WADE_GILES for word, _, _ in near}
        return found

    def beginning(self, letter: str) -> list[str]:
        """The words in other scripts that a Latin initial may stand for."""
        lists = map(self._list, self._by_script.keys() - {"han"} if letter.isascii() else ())
        alike = {letter}.union(*(each for each in _LIKE_INITIALS if letter in each))
        return [word for each in lists for c in alike for word in each.by_initial.get(c, ())]

    def _surname_last(self, forename: str, surname: str) -> dict[str, float]:
        turned, scores = f"{surname} {forename}", {}
        if "han" in self._by_script:
            readings = _readings(turned) | {latin_letters(turned): BEST_SCORE}
            scores = self._list("han").read_as(readings)
        if "hangul" in self._by_script and _SYLLABIC.fullmatch(turned) and latin_letters(turned):
            alike = self._list("hangul").like_latin(latin_letters(turned)).items()
            scores |= {word: score - _TURNED_HANGUL for word, score in alike if len(word) < 4}
        return {word: score - _TURNED for word, score in scores.items()}

    def _has(self, word: str) -> bool:
        at = bisect_left(self._terms, word)
        return at < len(self._terms) and self._terms[at] == word

    @cached_property
    def _first_foreign(self) -> int:
        return bisect_left(self._terms, "\u0370")

    @property
    def _has_latin(self) -> bool:
        return bisect_left(self._terms, "A") < self._first_foreign

    @cached_property
    def _by_script(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for term in self._terms[self._first_foreign :]:
            found[script_of(term)].append(term)
        return {script: terms for script, terms in found.items() if script != "latin"}

    def _list(self, script: str) -> "_Romanised":
        if script not in self._lists:
            terms = self._by_script.get(script) or self._terms[: self._first_foreign]
            named = (t for t in terms if 0 < len(t) <= _LONGEST_NAME and not t[0].isdigit())
            self._lists[script] = _Romanised(script, list(islice(named, MOST_WORDS)))
        return self._lists[script]


class _Romanised:
    """The words of one script, each with its likeliest Latin spelling."""

    def __init__(self, script: str, words: list[str]) -> None:
        bare = [word for word in words if word.startswith(_ARTICLE) and len(word) > 3]
        self._script, self._words = script, words + bare
        self._written = words + [word.removeprefix(_ARTICLE) for word in bare]
        self._spellings = _romanise(script, self._written)
        self._skeletons = _skeletons(self._spellings)

    def like_latin(self, latin: str) -> dict[str, float]:
        found = self._shortlist(latin)
        if self._script in TABLES:
            letters = [own_letters(self._written[at]) or "?" for at in found]
            usual = self._as_customary(customary(self._script).get(latin, ()))
            return self._named(found, table_scores(self._script, letters, [latin])) | usual
        return self._named(found, self._as_names(latin, found))

    @cached_property
    def by_initial(self) -> dict[str, list[str]]:
        found = defaultdict(list)
        for word, spelling in zip(self._words, self._spellings, strict=True):
            found[spelling[:1]].append(word)
        return found

    def like_own(self, script: str, typed: str, latin: str) -> dict[str, float]:
        """These are Latin words, and `latin` is the likeliest spelling of what was typed."""
        if script == "han":
            readings = {_as_surname(typed) or latin: _ITS_START, latin: BEST_SCORE}
            return self._in_wade_giles(latin) | self.read_as(readings)
        found = self._shortlist(latin)
        if script in TABLES:
            spellings = [self._spellings[at] for at in found]
            usual = self._as_customary(k for k, own in customary(script).items() if typed in own)
            return self._named(found, table_scores(script, [own_letters(typed)], spellings)) | usual
        return self._named(found, self._as_names(latin, found))

    def read_as(self, readings: dict[str, float]) -> dict[str, float]:
        """Pinyin has few syllables, so a reading must be right, or all but."""
        best = max(readings, key=readings.__getitem__)
        edits = len(best) // 7
        near = process.extract(best, self._spellings, scorer=OSA.distance, score_cutoff=edits)
        scores = {self._words[at]: _NEAR_READING for _, _, at in near}
        if self._script == "han" and len(readings) == 1 and not is_pinyin(best):
            # A name of another language, such as Karamay, which is Kelamayi.
            alike = self.like_latin(best).items()
            scores |= {word: score - _FOREIGN for word, score in alike if score - _FOREIGN > 0}
        for reading, score in readings.items():
            for word, share in self._by_reading.get(reading, ()):
                worth = LEAST_NAME_SCORE + (score - LEAST_NAME_SCORE) * (
                    share - LEAST_NAME_SCORE
                ) / (1 - LEAST_NAME_SCORE)
                scores[word] = max(scores.get(word, 0), worth)
        return scores

    def _as_customary(self, words: Iterable[str]) -> dict[str, float]:
        return {word: CUSTOMARY for word in words if word in self._held}

    @cached_property
    def _held(self) -> set[str]:
        return set(self._words)

    def _in_wade_giles(self, pinyin: str) -> dict[str, float]:
        spellings = ((self._words[at], self._spellings[at]) for at in self._shortlist(pinyin))
        return {
            w: _UNMARKED
            for w, each in spellings
            if each != pinyin and pinyin in from_wade_giles(each)
        }

    @cached_property
    def _by_reading(self) -> dict[str, list[tuple[str, float]]]:
        found = defaultdict(list)
        for word, spelling in zip(self._words, self._spellings, strict=True):
            found[spelling].append((word, 1.0))
            for reading, share in _other_readings(word) if self._script == "han" else ():
                found[reading].append((word, share))
        return found

    def _shortlist(self, latin: str) -> list[int]:
        closeness = rough_closeness(latin, self._spellings)
        closeness += rough_closeness(_skeletons([latin])[0], self._skeletons)
        most, hopeless = _WIDER.get(self._script, (SHORTLIST, _HOPELESS))
        hopeful = np.flatnonzero(closeness > hopeless)
        if len(hopeful) < _CLOSEST:
            least = np.sort(closeness)[-_CLOSEST:].min(initial=2)
            hopeful = np.flatnonzero((closeness >= least) & (closeness > 0))
        best_first = hopeful[np.argsort(-closeness[hopeful], kind="stable")]
        found: list[int] = best_first[:most].tolist()
        return [at for at in found if self._spellings[at] or self._script != "latin"]

    def _as_names(self, latin: str, found: list[int]) -> Floats:
        spellings, encode = [self._spellings[at] for at in found], FuzzySoundex().codes
        dice = [best_overlap(encode(latin), encode(each), blur).dice for each in spellings]
        return np.minimum(name_scores(latin, spellings, np.array(dice)), BEST_SCORE)

    def _named(self, found: list[int], scores: Floats) -> dict[str, float]:
        """Of a word that comes up twice, the better score stands."""
        return {self._words[found[at]]: float(scores[at]) for at in np.argsort(scores)}


def _readings(typed: str) -> dict[str, float]:
    room = (_UNMARKED if typed.isalpha() else BEST_SCORE) - LEAST_NAME_SCORE
    readings = from_wade_giles(typed) if len(typed) <= _LONGEST_NAME else {}
    return {pinyin: LEAST_NAME_SCORE + room * fit**2 for pinyin, fit in readings.items()}


def table_scores(script: str, words: Sequence[str], latin: Sequence[str]) -> Floats:
    """Odds of 0 are where a table lets as many unrelated names through as any other does."""
    if not (words and latin and all(words)):
        return np.zeros(len(latin) if len(words) == 1 else len(words))
    table = transliteration(script)
    evidence = table.evidence(words, latin)
    # A long name gathers odds from the letters that fit, however badly the others do.
    misfit = -evidence[:, 2] / list(map(len, latin)) - _WORST_FIT
    odds = evidence @ table.weights - _MISFIT_COST * np.clip(misfit, 0, 0.6)
    room = np.where(odds > 0, BEST_SCORE - LEAST_NAME_SCORE, LEAST_NAME_SCORE / 2)
    return np.asarray(LEAST_NAME_SCORE + room * odds / (np.abs(odds) + 5))


def _romanise(script: str, words: Sequence[str]) -> list[str]:
    if script in TABLES:
        return transliteration(script).romanised(list(map(own_letters, words)))
    if script == "han":
        return ["".join(map(_pinyin, word)) for word in words]
    return [latin_letters(word if script == "latin" else _by_icu(word)) for word in words]


def _other_readings(han: str) -> Iterator[tuple[str, float]]:
    """A place without its "town" or "county", and a person's surname and forename."""
    syllables = list(map(_pinyin, han))
    if len(han) > 2:
        yield "".join(syllables[:-1]), _ITS_START
    for surname, _ in surname_and_forename(han):
        first, rest = _as_surname(surname), "".join(syllables[len(surname) :])
        yield from ((first + rest, _ITS_START), (first, _PART_OF_A_NAME), (rest, _PART_OF_A_NAME))


def _skeletons(spellings: Sequence[str]) -> list[str]:
    text = "\n".join(spellings).replace("ph", "f").translate(_SKELETON)
    return _REPEATED.sub("", text).split("\n") if spellings else []


@lru_cache(1 << 15)
def _pinyin(character: str) -> str:
    return latin_letters(_by_icu(character))


@lru_cache(1 << 15)
def _as_surname(han: str) -> str:
    """曾 is céng, but the family is Zēng."""
    return latin_letters(_by_icu(han, "Han-Latin/Names"))


_icu_lock = threading.Lock()


def _by_icu(text: str, rules: str = "Any-Latin") -> str:
    """Nothing, on the few machines that have no PyICU."""
    with _icu_lock:
        return str(found.transliterate(text)) if (found := _transliterator(rules)) else ""


@cache
def _transliterator(rules: str) -> Any:
    try:
        icu = require_icu("Finding names in Han and in scripts that have no table")
    except ImportError as error:
        warnings.warn(str(error), stacklevel=2)
        return None
    return icu.Transliterator.createInstance(rules)
