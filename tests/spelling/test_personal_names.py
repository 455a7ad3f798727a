import csv
import random
import unicodedata
from itertools import permutations
from pathlib import Path

import numpy as np
import pytest
from helpers import AWKWARD_STRINGS
from rapidfuzz.distance import Indel

from whoosh_phonetic import FuzzySoundex, blur
from whoosh_phonetic.phonetics.blurring import best_overlap
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.name_sound import readings
from whoosh_phonetic.spelling.name_keys import NameSounds
from whoosh_phonetic.spelling.names import LEAST_NAME_SCORE, name_scores

# Model-labelled. The rules are not to be adjusted to the rows marked "held out".
with (Path(__file__).parent.parent / "fixtures/romanisations.csv").open(encoding="utf-8") as file:
    GROUPS = list(csv.DictReader(file))
NAMES = sorted({name for group in GROUPS for name in group["names"].lower().split()})


def dice(a, b):
    return best_overlap(FuzzySoundex().codes(a), FuzzySoundex().codes(b), blur).dice


def score(typed, found):
    return name_scores(typed, [found], np.array([dice(typed, found)]))[0]


def meet(typed, found):
    is_candidate = dice(typed, found) > 0 or len(NameSounds([found]).like(typed)) > 0
    return is_candidate and score(typed, found) >= LEAST_NAME_SCORE


@pytest.mark.parametrize(
    "names",
    [
        "tchaikovsky chaikovskii чайковский tschaikowski czajkowski čajkovskij",
        "khrushchev chruschtschow khrouchtchev хрущёв",
        "yeltsin eltsin jelzin eltsine ельцин",
        "zhukov joukov schukow żukow жуков",
        "tsvetaeva t︠s︡vetaeva zwetajewa cwietajewa",
        "venizelos benizelos βενιζέλος",
        "gaddafi qaddafi kadhafi",
        "mohammed muhammad",
        "chaim haim khayim",
        "wagner vagner",
        "müller mueller muller",
        "aricson ericson",
        "pemberton emberton",
        "li lee",
    ],
)
def test_spellings_of_one_name_meet(names):
    assert [pair for pair in permutations(names.split(), 2) if not meet(*pair)] == []


@pytest.mark.parametrize(
    "names",
    ["zhukov zubov", "tchaikovsky tarkovsky", "wagner walker", "joyce choice", "ford word"],
)
def test_other_names_stay_apart(names):
    assert not any(meet(*pair) for pair in permutations(names.split()))


@pytest.mark.parametrize(("is_apart", "least", "most"), [(False, 0.9, 1), (True, 0, 0.25)])
def test_share_of_labelled_pairs_that_meet(is_apart, least, most):
    met = [
        meet(*pair)
        for group in GROUPS
        if group["part"] == "held out" and (group["kind"] == "apart") == is_apart
        for pair in permutations(group["names"].lower().split(), 2)
    ]
    assert least <= np.mean(met) <= most


def test_only_the_same_letters_score_one():
    words = [*NAMES, *(each.lower() for each in AWKWARD_STRINGS), "o'neill", "oneill"]
    for typed in ["müller", "oneill", *words[::40], *words[len(NAMES) :]]:
        scores = name_scores(typed, words, np.ones(len(words)))
        assert ((scores >= 0) & (scores <= 1)).all()
        assert (scores == 1).tolist() == [fold(word) == fold(typed) for word in words]


def test_the_closer_spelling_of_one_sound_ranks_higher():
    assert score("tchaikovsky", "tchaikovski") > score("tchaikovsky", "czajkowski")


@pytest.mark.parametrize(("typed", "found"), [("สมชาย", "สมชัย"), ("b12", "b13"), ("ab", "ab1")])
def test_digits_and_other_scripts_are_compared_as_written(typed, found):
    letters = Indel.normalized_similarity(typed, found)
    assert name_scores(typed, [found], np.array([0.5])) == pytest.approx(0.43 * letters + 0.285)


def test_a_mark_counts_whether_or_not_it_is_composed():
    assert readings([unicodedata.normalize("NFD", "čechov")]).text == readings(["čechov"]).text


def test_a_word_is_treated_alike_whatever_stands_beside_it():
    words = [*random.Random(0).sample(NAMES, 60), "", "a\nb", "_", "村上", "1984"]
    random.Random(1).shuffle(words)
    sounds = NameSounds(words)
    for typed in words[:12]:
        alone = [name_scores(typed, [word], np.zeros(1))[0] for word in words]
        assert name_scores(typed, words, np.zeros(len(words))) == pytest.approx(alone)
        like = [at for at, word in enumerate(words) if len(NameSounds([word]).like(typed))]
        assert sounds.like(typed).tolist() == like


def test_nothing_to_compare():
    assert len(name_scores("smith", [], np.zeros(0))) == 0
    assert len(NameSounds([]).like("smith")) == 0
    assert len(NameSounds(["", "村上", "1984"]).like("สมชาย")) == 0
