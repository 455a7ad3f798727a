"""The other ways in which a field writes a personal name."""

from collections.abc import Mapping

from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE, scored_names
from whoosh_phonetic.spelling.scripts import with_tables
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.words import Correction

MOST_VARIANTS = 20


def name_variants(
    term: str, vocabulary: Vocabulary, least: float = LEAST_NAME_SCORE, typed: str = ""
) -> list[Correction]:
    """The closest first. `typed` still has the hyphens and apostrophes that the term has lost."""
    named, found = vocabulary.named_like(term), vocabulary.resembling(term)
    dice = dict(zip(named.terms + found.terms, [*named.dice, *found.dice], strict=True))
    across = vocabulary.in_other_scripts(typed or term)
    # Loosely read, a name in another script is hundreds of names.
    across = {word: score * (score >= LEAST_NAME_SCORE) for word, score in across.items()}
    scores = with_tables(term, scored_names(term, dice, named.terms), across)
    scores.pop(term, None)
    return _best(scores, vocabulary, least)


def in_other_scripts(typed: str, vocabulary: Vocabulary) -> list[Correction]:
    """`typed` may be several words that another script writes as one."""
    return _best(vocabulary.in_other_scripts(typed), vocabulary, LEAST_NAME_SCORE)


def _best(scores: Mapping[str, float], vocabulary: Vocabulary, least: float) -> list[Correction]:
    close = sorted((-score, term) for term, score in scores.items() if score >= least)
    live = [each for each in close if vocabulary.is_live(each[1])][:MOST_VARIANTS]
    return [Correction(vocabulary.name, term, term, -negated) for negated, term in live]
