"""From a stem in an index back to a word, since a slip in an ending changes how a word is cut."""

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, combinations, product

from rapidfuzz import process
from rapidfuzz.distance import OSA, Prefix

from whoosh_phonetic.spelling.letters import letters_of
from whoosh_phonetic.taxa.lexicon import shipped_lexicon

#: The terms that an analyzer makes of a word.
Analyze = Callable[[str], list[str]]

LONGEST_ENDING = 9
_ENDINGS = """
    s e es ed ing ings er ers ly ely edly ingly y ies ied al als ally ial ic ics ical ically ion
    ions ional ation ations ate ates ated ating ately ator ative ity ities ility ive ives ively
    ivity ous ously ence ences ency ent ents ently ance ances ancy ant ants antly ment ments ement
    ness able ably ible ful fully ism ize ized izing ization ality izations izes
    ators ification ifications ified ifies ability abilities ibility ionally
    a o as os en em en ung ungen ement ements ida ido ado ada mente
""".split()  # noqa: SIM905 - as a list it would take a screen
_ACCENTED = {"a": "áàãâä", "e": "éèê", "i": "í", "o": "óõö", "u": "ú", "c": "ç"}


def stems_english(analyze: Analyze) -> bool:
    return analyze("connected") == analyze("connecting")


def likeliest_form(
    stem: str, typed: str, typed_stem: str, analyze: Analyze, *, is_english: bool
) -> str:
    """The word with this stem that is most like the one typed.

    The analyzer confirms each guess, so endings of the wrong language do no harm.
    """
    if not is_english and letters_of(typed[: len(stem)]) == letters_of(stem):
        # A stemmer knows an ending only with its accents: inform-ación.
        for ending in _with_accents(typed[len(stem) :]):
            if analyze(stem + ending) == [stem]:
                return stem + ending

    kept = Prefix.similarity(typed, typed_stem)
    grafted = stem.removesuffix(typed_stem[kept:]) + typed[kept:]
    best = stem
    if OSA.distance(typed, grafted) < OSA.distance(typed, stem) and analyze(grafted) == [stem]:
        best = grafted

    ordinary = shipped_lexicon().ordinary
    to_beat = OSA.distance(typed, best) - (best in ordinary)
    if to_beat < 0:
        return best
    # A stem with real forms is judged by them, or "contamins" would outdo "contains".
    most_edits = None if is_english and best not in ordinary else to_beat
    closer = process.extract(
        typed, _real_forms(stem), scorer=OSA.distance, score_cutoff=most_edits, limit=None
    )
    return next((word for word, _, _ in closer if analyze(word) == [stem]), best)


def _with_accents(ending: str) -> Iterator[str]:
    """As it is, then with one accent, then with two."""
    if len(ending) > LONGEST_ENDING:
        return
    places = [at for at, letter in enumerate(ending) if letter in _ACCENTED]
    for chosen in chain.from_iterable(combinations(places, count) for count in range(3)):
        letters = (_ACCENTED[each] if at in chosen else each for at, each in enumerate(ending))
        yield from map("".join, product(*letters))


@lru_cache(1 << 14)
def _real_forms(stem: str) -> list[str]:
    ordinary = shipped_lexicon().ordinary
    return [form for form in possible_forms(stem) if form in ordinary]


@lru_cache(256)
def possible_forms(stem: str) -> list[str]:
    """Some endings change what they follow: stud-y, visib-ility, runn-ing."""
    head, last = stem[:-1], stem[-1]
    changed = f"{head}y" if last == "i" else head if stem.endswith(("bl", "e")) else stem + last
    bases = (stem,) if changed == stem + last and last in "aeiouhwxy" else (stem, changed)
    return [base + ending for base in bases for ending in ("", *_ENDINGS)]
