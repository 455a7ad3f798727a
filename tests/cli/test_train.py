import csv

import pytest

STEMS = [a + b for a in ("ma", "mi", "mo", "mu") for b in ("lus", "rina", "tella", "nax", "dora")]
PAIRS = "".join(f"{stem.replace('m', 'qq')}\t{stem}\n" for stem in STEMS)
NAMES = "Zea mays\nZea quays\n"


@pytest.mark.parametrize(
    "table",
    [
        PAIRS,
        "Correct spelling;Typed as\n"
        + "".join(f"{stem};{stem.replace('m', 'qq')}\n" for stem in STEMS),
    ],
    ids=["no header", "columns swapped"],
)
def test_train_then_search_and_match(run, table):
    result = run("train", "a.txt", "--to", "model.json", a_txt=table, names_txt=NAMES)
    assert result.out.startswith("On 2 pairs set aside: top-1 100.0%, top-5 100.0%.\n")
    assert "Zea quays" in run("search", "names.txt", "zea qqays").out.splitlines()[0]
    assert run("search", "names.txt", "zea qqays", "--model", "model.json").out.startswith(
        "Did you mean: Zea mays"
    )
    matched = run(
        "match", "names.txt", "b.txt", "--model", "model.json", b_txt="zea qqays\nZea quays\n"
    )
    assert [row["best_name"] for row in csv.DictReader(matched.out.splitlines())] == [
        "Zea mays",
        "Zea quays",
    ]


def test_a_model_of_words(run):
    run("train", "a.csv", "--to", "m.json", "--unit", "word", a_csv="NYT,New York Times\n")
    result = run(
        "search", "b.csv", "nyt", "--model", "m.json", b_csv="title\nNew York Times\nNYT\n"
    )
    assert result.out.count("as typed") == 2


def test_a_dictionary_with_counts(run):
    words = "count,word\n" + "".join(f'"1,200",{stem}\n' for stem in STEMS) + "many,other\n"
    result = run(
        "train", "a.tsv", "--to", "m.json", "--words", "w.csv", a_tsv=PAIRS + "x\t\n", w_csv=words
    )
    assert (result.status, "top-1 100.0%" in result.out) == (1, True)
    assert "line 21: skipped: the pair has an empty side" in result.err
    assert "line 22: skipped: the count 'many' is not a number" in result.err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["train", "empty.csv", "--to", "m.json"], "no pairs"),
        (["train", "names.txt", "--to", "m.json"], "expected two columns"),
        (["search", "names.txt", "zea", "--model", "names.txt"], "is damaged"),
    ],
)
def test_plain_messages(run, args, message):
    result = run(*args, empty_csv="wrong,correct\n", names_txt=NAMES)
    assert (result.status, message in result.err) == (2, True)


def test_a_first_pair_that_looks_like_a_header(run):
    result = run("train", "a.csv", "--to", "m.json", a_csv="eror,error\nfone,phone\n")
    assert "from all 2 pairs" in result.out
    assert "wrong = column 1, correct = column 2" in result.err
