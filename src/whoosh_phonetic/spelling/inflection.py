"""From a stem in an index back to a word, since a slip in an ending changes how a word is cut."""

from collections.abc import Callable
from functools import lru_cache

from rapidfuzz import process
from rapidfuzz.distance import OSA, Prefix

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


def likeliest_form(stem: str, typed: str, typed_stem: str, analyze: Analyze) -> str:
    """The word with this stem that is most like the one typed.

    The analyzer confirms each guess, so endings of the wrong language do no harm.
    """
    kept = Prefix.similarity(typed, typed_stem)
    grafted = stem.removesuffix(typed_stem[kept:]) + typed[kept:]
    best = stem
    if OSA.distance(typed, grafted) < OSA.distance(typed, stem) and analyze(grafted) == [stem]:
        best = grafted

    ordinary = shipped_lexicon().ordinary
    to_beat = OSA.distance(typed, best) - (best in ordinary)
    if to_beat < 0:
        return best
    closer = process.extract(
        typed, possible_forms(stem), scorer=OSA.distance, score_cutoff=to_beat, limit=12
    )
    return next((w for w, _, _ in closer if w in ordinary and analyze(w) == [stem]), best)


@lru_cache(256)
def possible_forms(stem: str) -> list[str]:
    """Some endings change what they follow: stud-y, visib-ility, runn-ing."""
    head, last = stem[:-1], stem[-1]
    changed = f"{head}y" if last == "i" else head if stem.endswith(("bl", "e")) else stem + last
    return [base + ending for base in (stem, changed) for ending in ("", *_ENDINGS)]
