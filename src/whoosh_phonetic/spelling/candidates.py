"""The few words of an index that are worth weighing in full for one that was typed."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import OSA, Indel, JaroWinkler, LCSseq

from whoosh_phonetic.phonetics.closeness import Floats, compare
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.spelling.inflection import LONGEST_ENDING, likeliest_form, stems_english
from whoosh_phonetic.spelling.letters import contracted, letters_of, letters_of_all
from whoosh_phonetic.spelling.model import Dense, table
from whoosh_phonetic.spelling.vocabulary import Vocabulary
from whoosh_phonetic.spelling.word_list import Found

SHORTLIST = 24
#: In log odds at first look. A word that is further behind the best has next to no chance.
_FURTHEST_BEHIND = 7


class Candidate(NamedTuple):
    #: The term, or if that is a stem, the form of it that is most like what was typed.
    word: str
    #: Each field that has it, with its term there.
    places: list[tuple[str, str]]
    documents: int
    dice: float


def candidates(typed: str, vocabularies: Sequence[Vocabulary], *, widely: bool) -> list[Candidate]:
    """The fields' words compete, so a field with nothing close adds no noise."""
    found: dict[str, Candidate] = {}
    for vocabulary in vocabularies:
        for term, word, count, dice in _shortlist(typed, vocabulary, widely):
            same = found.get(word.lower(), Candidate(word, [], 0, 0))
            places = [*same.places, (vocabulary.name, term)]
            found[word.lower()] = Candidate(same.word, places, same.documents + count, dice)
    return [found[word] for word in sorted(found)]


def first_look(typed: str, found: Found) -> Dense:
    """The features that are quick enough to work out for thousands of words."""
    letters, others = letters_of(typed), found.letters
    features = _differences(letters, others)
    if others is not found.terms or not letters.isascii():
        # Some may have an umlaut, or be in another alphabet, since codes cross those.
        is_latin, short = letters.isascii(), contracted(letters)
        foreign = [at for at, other in enumerate(others) if other.isascii() != is_latin]
        features[:, foreign] = _differences(fold(letters), [fold(others[at]) for at in foreign])
        if short != letters and short in others:
            features[:, [other == short for other in others]] = 0
    names = "letters not shared", "edits", "Jaro-Winkler"
    return dict(zip(names, features, strict=True)) | {
        "dice": found.dice,
        "log count": np.log(found.counts),
    }


def _differences(letters: str, others: Sequence[str]) -> Floats:
    scorers = Indel.normalized_distance, OSA.distance, JaroWinkler.distance
    return np.array([compare(scorer, letters, others) for scorer in scorers])


def _shortlist(
    typed: str, vocabulary: Vocabulary, widely: bool
) -> list[tuple[str, str, int, float]]:
    """The likeliest terms, each with the word it stands for, its documents and its Dice."""
    terms = vocabulary.analyze(typed)
    if len(terms) != 1 or not vocabulary.lists:
        return []
    (term,), typed = terms, typed.lower()
    found = vocabulary.resembling(term)
    look = first_look(term, found)
    if look["edits"].min(initial=3) > 1 and len(term) > 5:  # No near word, so look further.
        look = first_look(term, found := vocabulary.resembling(term, 3))
    odds = table("shortlist").weigh(look)
    best = _best_live(found.terms, odds, vocabulary)
    best = [at for at in best if vocabulary.is_stemmed or found.terms[at] != typed]
    best = [at for at in best if widely or odds[best[0]] - odds[at] < _FURTHEST_BEHIND]
    if not vocabulary.is_stemmed:
        return [(found.terms[i], found.terms[i], int(found.counts[i]), found.dice[i]) for i in best]

    # A slip can keep an ending from being cut off. The stem is then how the word begins.
    starts = sorted({s for each in vocabulary.lists for s in each.beginning(typed, LONGEST_ENDING)})
    shared = compare(LCSseq.similarity, letters_of(typed), letters_of_all(starts))
    fit = shared - 2 * (np.fromiter(map(len, starts), float, len(starts)) - shared)
    stems = {found.terms[at] for at in best[: SHORTLIST // 2]}
    stems.update(starts[at] for at in _best_live(starts, fit, vocabulary)[: SHORTLIST // 6])
    is_english = stems_english(vocabulary.analyze)
    forms = {
        stem: likeliest_form(stem, typed, term, vocabulary.analyze, is_english=is_english)
        for stem in sorted(stems)
    }
    dice = vocabulary.lists[0].dice
    return [(stem, form, vocabulary.count(stem), dice(typed, form)) for stem, form in forms.items()]


def _best_live(terms: Sequence[str], scores: Floats, vocabulary: Vocabulary) -> list[int]:
    in_order = np.argsort(-scores, kind="stable").data
    return list(islice((at for at in in_order if vocabulary.is_live(terms[at])), SHORTLIST))
