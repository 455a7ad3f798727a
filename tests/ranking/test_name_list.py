"""A list's look-ups, each against a plain loop over its names."""

import random

import numpy as np
import pytest
from rapidfuzz.distance import OSA

from whoosh_phonetic.phonetics.blurring import best_overlap, choose_blurring
from whoosh_phonetic.phonetics.registry import get_encoder
from whoosh_phonetic.ranking.name_index import ANY, Settings, with_word
from whoosh_phonetic.ranking.name_list import JoinedLists, NameList
from whoosh_phonetic.ranking.names import rank_names
from whoosh_phonetic.spelling.letter_sets import LetterSets
from whoosh_phonetic.taxa.comparison import coefficient, pair_words
from whoosh_phonetic.taxa.name_arrays import EPITHET, GENUS, SLOTS
from whoosh_phonetic.taxa.names import Name

SYLLABLES = ["ca", "ka", "co", "ra", "li", "pha", "fa", "sch", "us", "a", "ch", "mi", "ton", "h"]
#: Codes of one length, of any length, several to a word, and unblurred.
CODINGS = [
    ("fuzzy-soundex", {}),
    ("fuzzy-soundex", {"code_shift": False}),
    ("metaphone", {}),
    ("daitch-mokotoff", {}),
    ("cologne", {}),
    ("soundex", {"blurred": False}),
]


class Sample:
    """Names that share many words and codes, and queries that are near them."""

    def __init__(self, encoder, options):
        self.random = random.Random(f"{encoder} {options}")
        self.encoder, self.blurring = get_encoder(encoder), choose_blurring(**options)
        words = [self.word() for _ in range(50)]
        pick = self.random.choice
        self.pairs = sorted({(pick(words[:30]), pick([*words[20:], ""])) for _ in range(150)})
        self.index = self.list_of(self.pairs)
        self.words = words[::3] + [self.word() for _ in range(15)]
        self.queries = [Name(pick(self.words).title(), pick(self.words)) for _ in range(25)]

    def word(self):
        return "".join(self.random.choices(SYLLABLES, k=self.random.randint(2, 4)))

    def list_of(self, pairs):
        return NameList.of([" ".join(pair).strip() for pair in pairs], self.encoder, self.blurring)

    def in_slot(self, slot):
        return sorted({pair[slot] for pair in self.pairs} - {""})

    def answers(self, index):
        """To every look-up, and to whole queries."""
        found = [index.same_codes(*pair) for pair in self.pairs]
        for slot in SLOTS:
            found.append(index.partners(slot, self.words))
            found += [index.coded(slot, self.encoder.codes(word)) for word in self.words]
            found += [index.look_alikes(slot, word) for word in self.words]
        texts = [*map(str, self.queries[:10]), *self.words[::4], f"C. {self.pairs[0][EPITHET]}"]
        for settings in [Settings(None, n, rerank) for n in (3, None) for rerank in (False, True)]:
            found += [list(rank_names(text, index, settings).scores.items()) for text in texts]
        return found


@pytest.fixture(params=CODINGS, ids=str)
def sample(request):
    return Sample(*request.param)


def test_partners(sample):
    for slot in SLOTS:
        assert sample.index.partners(slot, sample.words) == [
            [pair[1 - slot] for pair in sample.pairs if pair[slot] == word] for word in sample.words
        ]


def test_same_codes(sample):
    def codes(pair):
        return list(map(sample.encoder.encode, pair))

    for typed in sample.pairs[::3] + [query.words for query in sample.queries]:
        expected = [pair for pair in sample.pairs if codes(pair) == codes(typed)]
        assert sample.index.same_codes(*typed) == (expected if all(codes(typed)) else [])


def test_coded(sample):
    def blurred(word):
        return {part for code in sample.encoder.codes(word) for part in sample.blurring(code)}

    for slot in SLOTS:
        for probes in map(blurred, sample.words):
            expected = [word for word in sample.in_slot(slot) if blurred(word) & probes]
            assert sample.index.coded(slot, probes) == expected


def test_look_alikes(sample):
    for slot in SLOTS:
        words = sample.in_slot(slot)
        for typed in sample.words:
            found = sample.index.look_alikes(slot, typed)
            assert found == [word for word in words if word in found]
            assert {word for word in words if OSA.distance(word, typed) <= 2} <= set(found)


@pytest.mark.parametrize("numpy_counts_bits", [True, False])
def test_letter_sets_rule_out_far_words_and_no_near_one(numpy_counts_bits, monkeypatch):
    if not numpy_counts_bits:
        monkeypatch.delattr(np, "bitwise_count", raising=False)
    rng = random.Random(1)
    words = ["".join(rng.choices("abcdeàéжก-𐐨", k=rng.randrange(7))) for _ in range(200)]
    letters = LetterSets(words)
    for typed in words[:40]:
        for edits in (0, 1, 2):
            near = {at for at, word in enumerate(words) if OSA.distance(word, typed) <= edits}
            assert near <= set(letters.within(edits, typed).tolist())
    assert LetterSets(["abcd", "wxyz", "abcdabcd"]).within(2, "abxy").tolist() == [0, 1]
    assert LetterSets(["abcd", "wxyz"]).within(2, "abce").tolist() == [0]
    assert LetterSets([]).within(2, "abce").tolist() == []


def assert_best_by_dice(index, name, coefficients):
    for least, count in [(0, None), (0, 1), (0, 5), (0.3, 5), (0.5, None), (0.6, 50), (1, 5)]:
        wanted = {pair: value for pair, value in coefficients.items() if value and value >= least}
        # A word that is both a genus and an epithet counts once.
        distinct = {tuple(word for word in pair if word != ANY): v for pair, v in wanted.items()}
        cut = min(sorted(distinct.values(), reverse=True)[:count], default=0)
        genera, epithets, values = index.by_dice(name, least, count)
        found = dict(zip(zip(genera, epithets, strict=True), values.tolist(), strict=True))
        assert found == {pair: value for pair, value in wanted.items() if value >= cut}


def dice_of(sample, typed, pair):
    found = Name(pair[GENUS], pair[EPITHET] or None)
    return coefficient(pair_words(typed, found, sample.encoder, sample.blurring))


def test_by_dice_of_two_words(sample):
    for name in sample.queries:
        coefficients = {pair: dice_of(sample, name, pair) for pair in sample.pairs}
        assert_best_by_dice(sample.index, name, coefficients)


def test_by_dice_of_one_word(sample):
    for name in map(Name, sample.words):
        coefficients = {
            with_word(slot, word): dice_of(sample, name, (word, ""))
            for slot in SLOTS
            for word in sample.in_slot(slot)
        }
        assert_best_by_dice(sample.index, name, coefficients)


def test_by_dice_counts_an_abbreviations_own_codes_if_the_epithet_shares_one(sample):
    codes = sample.encoder.codes
    for word in sample.words:
        name = Name(sample.random.choice(["C.", "Ph.", "H."]), word)
        short, coefficients = name.words[GENUS], {}
        size = len(sample.blurring(sample.encoder.encode(short)))
        for genus, epithet in sample.pairs:
            overlap = best_overlap(codes(word), codes(epithet), sample.blurring)
            if overlap.shared:
                shared = len(overlap.shared) + size * genus.startswith(short[:-1])
                coefficients[genus, epithet] = 2 * shared / (overlap.total + 2 * size)
        assert_best_by_dice(sample.index, name, coefficients)


def test_joined_lists_answer_as_one(sample):
    pairs = sample.random.sample(sample.pairs, len(sample.pairs))
    lists = [sample.list_of(part) for part in (pairs[:60], [], pairs[40:100], pairs[100:])]
    joined = JoinedLists(lists, sample.encoder, sample.blurring)
    assert sample.answers(joined) == sample.answers(sample.index)


def test_only_answers_as_a_list_of_the_rest_and_leaves_the_whole_alone(sample):
    before = sample.answers(sample.index)
    first, second = (np.array([sample.random.random() < 0.6 for _ in sample.pairs]) for _ in "12")
    rest = sample.list_of(sample.pairs[at] for at in np.flatnonzero(first & second))
    assert sample.answers(sample.index.only(first).only(second)) == sample.answers(rest)
    assert sample.answers(sample.index.only(None)) == before
