import json
import random

import pytest
from helpers import AWKWARD_STRINGS, dice_parser, field_index, random_word, scores, short_id
from whoosh import fields, qparser
from whoosh.analysis import StemmingAnalyzer

from whoosh_phonetic import PHONETIC, SCIENTIFIC_NAME
from whoosh_phonetic.rules import ModelFileError, RewritePlugin, RuleCorrector, RuleModel
from whoosh_phonetic.rules.dictionary import Dictionary
from whoosh_phonetic.rules.fitting import Candidate, Weights, fit
from whoosh_phonetic.rules.rule import END, START, Edit, Rule, align, rules_of
from whoosh_phonetic.rules.rule_index import RuleIndex
from whoosh_phonetic.rules.training import _candidates

RNG = random.Random(8)
WORDS = sorted({random_word(RNG, (3, 4)) for _ in range(900)})
# A habit that no phonetic table has: "zz" for an m before an a, and for no other m.
PAIRS = [(word.replace("ma", "zza"), word) for word in WORDS if "ma" in word]
MODEL = RuleModel.train(PAIRS[::2], WORDS)
QUERIES = [
    ("NYT crossword", "New York Times crossword"),
    ("nyt", "new york times"),
    ("bio", "biology"),
]
WORD_MODEL = RuleModel.train(QUERIES, unit="word")


def test_alignment():
    assert align("fone", "phone", 3, split=False) == {Edit(0, 1, "ph")}
    assert Edit(3, 5, "ei") in align("recieve", "receive", 3, split=True)
    assert rules_of("ab", Edit(0, 1, "x")) == {
        Rule(left, "a", right, "x") for left in ("", START) for right in ("", "b", "b" + END)
    }


def test_a_habit_is_learnt_and_carries_over_to_other_words():
    corrector = RuleCorrector(MODEL, WORDS)
    assert [corrector.suggest(wrong)[0] for wrong, _ in PAIRS[1::2]] == [
        word for _, word in PAIRS[1::2]
    ]
    assert RuleCorrector(MODEL, ["mad", "zap", "zzap"]).suggest("zzad")[0] == "mad"
    assert max(MODEL.rules.values()) <= 0


def test_an_unseen_edit_is_possible_but_dear():
    (unseen,), (seen,) = (
        RuleCorrector(MODEL, ["mad"]).transformations(text) for text in ("mqd", "zzad")
    )
    assert unseen.weight < -8 + 1e-9 < seen.weight


def test_with_no_dictionary():
    assert RuleCorrector(RuleModel.train(PAIRS)).suggest("tozzato")[0] == "tomato"


def test_counts_are_a_prior_but_a_known_word_comes_first():
    corrector = RuleCorrector(MODEL, {"Cart": 1, "cast": 10**12})
    assert (corrector.suggest("caxt")[0], corrector.suggest("CART")[0]) == ("cast", "Cart")


def test_fitting_overrules_counts():
    good, bad = Rule("", "a", "", "b"), Rule("", "a", "", "c")
    examples = [[Candidate([good], 0), Candidate([bad], 0)]] * 200
    fitted = fit(examples, Weights({good: -3, bad: -0.5}, -12, 0.6)).rules
    assert fitted[bad] + 3 < fitted[good] <= 0


def test_pruning_keeps_only_context_that_pays():
    pairs = [(word.replace("ma", "na"), word) for word in WORDS if "ma" in word]
    pruned, whole = (
        RuleModel.train(pairs, WORDS, mdl=mdl, sample=1).rules for mdl in (True, False)
    )
    assert Rule("", "n", "a", "m") in pruned
    assert len(pruned) * 10 < len(whole)


def test_training_is_seeded():
    pairs = [(word[1:], word) for word in WORDS[::5]]
    first, again, other = (
        RuleModel.train(pairs, WORDS, sample=20, seed=seed).rules for seed in (1, 1, 2)
    )
    assert first == again != other


@pytest.mark.parametrize(
    ("pairs", "message"),
    [
        ([], "no pairs"),
        ([("a", "A")], "no pairs"),
        ([("a", "b"), ("a", " ")], "Pair 2 has an empty side"),
        (["ab"], "Pair 1 is not two strings"),
        ([("a" * 101, "b")], "over 100 characters"),
    ],
)
def test_bad_pairs(pairs, message):
    with pytest.raises(ValueError, match=message):
        RuleModel.train(pairs, WORDS)


@pytest.mark.parametrize("model", [MODEL, WORD_MODEL])
def test_save_and_load(model, tmp_path):
    model.save(tmp_path / "model.json")
    loaded = RuleModel.load(tmp_path / "model.json")
    assert loaded.rules == model.rules
    assert RuleCorrector(loaded).suggest("zza nyt") == RuleCorrector(model).suggest("zza nyt") != []
    assert [each.name for each in tmp_path.iterdir()] == ["model.json"]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"version": 2}, "upgrade whoosh-phonetic"),
        ({"format": "other"}, "is not a whoosh-phonetic rule model"),
        ({"rules": [["", "a", "", "b", 1.0]]}, "a weight is out of range"),
        ({"rules": [["", START, "", "b", -1.0]]}, "a rule is malformed"),
        ({"rules": [[1, 2]]}, "is damaged"),
        ({"unseen_weight": None}, "is damaged"),
        (None, "is damaged"),
    ],
)
def test_a_bad_file(change, message, tmp_path):
    MODEL.save(path := tmp_path / "model.json")
    text = path.read_text()
    path.write_text(json.dumps(json.loads(text) | change) if change else text[:-9])
    with pytest.raises(ModelFileError, match=message):
        RuleModel.load(path)


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_any_text(text):
    assert RuleCorrector(MODEL, []).suggest(text) == RuleCorrector(WORD_MODEL).suggest(text) == []
    assert set(RuleCorrector(MODEL, WORDS).suggest(text)) <= set(WORDS)


def test_work_is_bounded():
    assert len(RuleCorrector(MODEL, WORDS, exact=True).transformations("zza" * 33, 10**6)) < len(
        WORDS
    )
    assert 0 < len(RuleCorrector(MODEL).suggest("zza" * 33, 10**6)) < 10**6


@pytest.mark.parametrize(
    ("field", "corrected"),
    [(SCIENTIFIC_NAME(), "Zea mays"), (PHONETIC(), "zea mays"), (fields.TEXT(), "zea mays")],
)
def test_from_a_field_with_correct_query(field, corrected):
    ix = field_index(field, "Zea mays", "Zea days")
    with ix.searcher() as searcher:
        corrector = RuleCorrector.from_field(MODEL, searcher.reader(), "species")
        correction = searcher.correct_query(
            dice_parser(ix).parse("zea zzays"), "zea zzays", {"species": corrector}
        )
    assert correction.string == corrected


def test_words_are_rewritten_in_new_queries():
    assert (
        RuleCorrector(WORD_MODEL).suggest("old NYT bio")[:3].count("old new york times biology")
        == 1
    )
    assert (
        RuleCorrector(WORD_MODEL, ["New York Times", "Le Monde"]).suggest("nyt")[0]
        == "New York Times"
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("nyt", 2),
        ("species:(nyt index)", 1),
        ("index NOT nyt", 1),
        ("nyt OR monde", 3),
        ("monde", 1),
    ],
)
def test_the_plugin_searches_for_both(text, expected):
    ix = field_index(fields.TEXT(stored=True), "New York Times index", "NYT", "Le Monde index")
    parser = qparser.QueryParser("species", ix.schema)
    parser.add_plugin(RewritePlugin(WORD_MODEL))
    assert len(scores(ix, parser.parse(text))) == expected


@pytest.mark.parametrize("text", ["NOT nyt index", "monde OR nyt index", "index nyt^2"])
def test_the_plugin_leaves_what_operators_apply_to(text):
    ix = field_index(
        fields.TEXT(stored=True), "NYT index", "NYT", "Le Monde index", "Monde", "Index"
    )
    parser = qparser.QueryParser("species", ix.schema)
    stock = set(scores(ix, parser.parse(text)))
    parser.add_plugin(RewritePlugin(WORD_MODEL))
    assert set(scores(ix, parser.parse(text))) == stock


def test_a_stemmed_field_gives_its_words_and_not_their_stems():
    with field_index(fields.TEXT(StemmingAnalyzer(), spelling=True), "running").reader() as reader:
        assert RuleCorrector.from_field(MODEL, reader, "species").suggest("runing") == ["running"]


def test_a_correct_word_that_the_search_misses_is_not_fitted_on():
    weights = Weights({}, -12, 0.6)
    index, dictionary = RuleIndex({}, -12), Dictionary(dict.fromkeys([*"abcdefghij", "wxyz"], 1))
    assert len(_candidates("wxy", "wxyz", index, weights, dictionary)) > 1
    assert _candidates("q", "wxyz", index, weights, dictionary) == []
