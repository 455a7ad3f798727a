import random
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import AWKWARD_STRINGS, field_index, short_id
from rapidfuzz.distance import OSA
from whoosh import fields, qparser

from whoosh_phonetic import PHONETIC
from whoosh_phonetic.thai import ThaiCorrector
from whoosh_phonetic.thai.distance import EditCosts
from whoosh_phonetic.thai.speller import FUSIONS, fuse_ranks
from whoosh_phonetic.thai.trigrams import TrigramIndex

WORDS = [
    "บางปะอิน",
    "บางปะกง",
    "บางนา",
    "สวัสดี",
    "เชียงใหม่",
    "เชียงราย",
    "ทราย",
    "กรุงเทพ",
    "ภูเก็ต",
    "แมว",
]
CORRECTOR = ThaiCorrector(WORDS)


@pytest.mark.parametrize("fusion", FUSIONS)
def test_the_papers_example(fusion):
    assert ThaiCorrector(WORDS, fusion=fusion).suggest("บางปะอินทร์")[0] == "บางปะอิน"


@pytest.mark.parametrize(
    ("kind", "typed", "word"),
    [
        ("by ear", "ซาย", "ทราย"),
        ("dropped cluster", "กุงเทบ", "กรุงเทพ"),
        ("missed Shift", "ภุเก้ต", "ภูเก็ต"),
        ("keyboard left in English", "l;ylfu", "สวัสดี"),
        ("looks the same", "เเม\u200bว", "แมว"),
        ("two words", "เชียงไหม่ ภูเกต", "เชียงใหม่ ภูเก็ต"),
        ("mixed", "เชียงไหม่ hotel", "เชียงใหม่ hotel"),
    ],
)
def test_kinds_of_error(kind, typed, word):
    assert CORRECTOR.suggest(typed)[0] == word, kind


def test_a_neighbouring_key_is_likelier_than_a_distant_one():
    assert ThaiCorrector(["จาน", "หาน"]).suggest("ฟาน")[0] == "หาน"


def test_counts_settle_near_ties_but_never_beat_the_word_itself():
    corrector = ThaiCorrector({"การ": 1, "กาล": 10**9, "กาฬ": 0})
    assert (corrector.suggest("กาณ")[0], corrector.suggest("กาฬ")[0]) == ("กาล", "กาฬ")


@pytest.mark.parametrize("text", [*AWKWARD_STRINGS, "hello", "the", "ก" * 10**6], ids=short_id)
def test_nothing_sensible_gives_nothing(text):
    assert CORRECTOR.suggest(text) == ThaiCorrector([]).suggest(text) == []


def test_rank_fusion():
    # 2 gets (1 + 2) / 2 + 1; 1 gets 2; 4 gets 1; 3 gets (0 + 0) / 2 + 1.
    assert fuse_ranks([1, 2, 3], [2, 4, 3]) == [2, 1, 3, 4]


def test_uniform_costs_give_the_plain_distance():
    rng = random.Random(6)
    words = ["".join(rng.choices("กขค", k=rng.randint(0, 7))) for _ in range(60)]
    for typed in words:
        assert EditCosts([], {}).distances(typed, words).tolist() == [
            OSA.distance(typed, w) for w in words
        ]


def test_weighted_costs():
    costs = EditCosts([(0.5, ["ab"])], {"x": 0.25})
    assert costs.distances("axc", ["bxc", "ac", "axxxc", "c"]).tolist() == [0.5, 0.25, 0.5, 1.25]


def test_trigrams_choose_by_jaccard():
    assert set(TrigramIndex(["abcd", "abcdefghijkl", "abxd", "zzz"]).most_like("abcd", 2)) == {0, 2}


def test_threads():
    queries = [word[:at] + word[at + 1 :] for word in WORDS for at in range(len(word))]
    with ThreadPoolExecutor(8) as pool:
        threaded = list(pool.map(CORRECTOR.suggest, queries))
    assert threaded == list(map(CORRECTOR.suggest, queries))


def test_save_and_load(tmp_path):
    CORRECTOR.save(tmp_path / "saved.json")
    assert (
        ThaiCorrector.load(tmp_path / "saved.json").suggest("บางปะ")
        == CORRECTOR.suggest("บางปะ")
        != []
    )


@pytest.mark.parametrize("field", [fields.KEYWORD(), PHONETIC(encoder="thai", break_thai=False)])
def test_from_a_field_with_correct_query(field):
    ix = field_index(field, *WORDS)
    with ix.writer() as writer:
        writer.delete_document(WORDS.index("แมว"))
    with ix.searcher() as searcher:
        corrector = ThaiCorrector.from_field(searcher.reader(), "species")
        parsed = qparser.QueryParser("species", ix.schema).parse("บางปะอินทร์")
        assert (
            searcher.correct_query(parsed, "บางปะอินทร์", {"species": corrector}).string == "บางปะอิน"
        )
    assert set(corrector.speller.counts) == set(WORDS) - {"แมว"}


def test_wrong_arguments():
    with pytest.raises(ValueError, match="'distance', 'rank'"):
        ThaiCorrector(WORDS, fusion="nope")
    with pytest.raises(TypeError, match="not one string"):
        ThaiCorrector("แมว")
    with pytest.raises(ValueError, match="at least 0"):
        ThaiCorrector({"แมว": -1})
