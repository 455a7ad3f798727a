"""Which records a query finds, and in what order."""

import csv
import random

import pytest
from helpers import AWKWARD_STRINGS, short_id

from whoosh_phonetic.catalogue import Catalogue, InputError

HEADER = ["id", "title", "author", "subject", "abstract", "series", "year", "isbn", "doi"]
RECORDS = {
    "rivers": {"title": "Water pollution in rivers", "author": "Doe, Jane", "year": "1990"},
    "air": {"title": "Air quality", "subject": "Pollution", "year": "c1995."},
    "report": {"title": "Annual report", "abstract": "Mentions pollution.", "year": "2001"},
    "fishery": {"title": "Fishery management", "author": "Medalie, Laura; Roe, John"},
    "java": {"title": "Fisheries of Java", "author": "Doe, John; Roe, Jane"},
    "salmon": {"title": "Salmon runs", "series": "Open-file report", "isbn": "0-306-40615-2"},
    "owls": {"title": "Habitat of owls", "doi": "10.1000/owl-1"},
    "bats": {"title": "Habitat of bats", "author": "Schmidt, Debra"},
    "voles": {"title": "Habitat of voles", "isbn": "1234-5679"},
    "catfish": {"title": "Walking catfish (Clarias batrachus): ecological risk?"},
    "series": {"title": "Time series: methods"},
    "shade": {"title": "Coleus blumei in shade"},
    "noted": {"title": "Coleus cuttings", "abstract": "Trials with Coleus blumei."},
    "apart": {"title": "Soil of the northern survey"},
    "together": {"title": "Northern of the soil survey"},
    "greek": {"title": "Η θάλασσα"},
}


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    with (folder / "records.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.DictWriter(file, HEADER)
        table.writeheader()
        table.writerows({"id": key} | cells for key, cells in RECORDS.items())
    with Catalogue.build(folder / "records.csv", folder / "index") as built:
        yield built


def ids(catalogue, query):
    return [hit.id for hit in catalogue.search(query, 50).hits]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        pytest.param("pollution", "rivers air report", id="title, subject, note"),
        pytest.param("polution", "rivers air report", id="the same when misspelled"),
        pytest.param("fishery", "fishery java", id="the form typed leads"),
        pytest.param("fisheries", "java fishery", id="the plural typed leads"),
        pytest.param("soil survey", "together apart", id="words that stand together"),
        pytest.param("koleus blumi", "shade noted", id="a name in a title leads"),
        pytest.param("pollution rivers", "rivers", id="only those with every word"),
    ],
)
def test_order(catalogue, query, expected):
    assert ids(catalogue, query) == expected.split()


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("medalie fishery", "fishery"),
        ("shmidt habitat", "bats"),
        ("shade koleus blumi", "shade"),
        ("θαλασα", "greek"),
        ("Walking catfish (Clarias batrachus): ecological risk?", "catfish"),
        ("Walking catfsh: ecological risk", "catfish"),
        ("Time series: methods", "series"),
        ("polution AND water", "rivers"),
        ("salmon AND habitat", ""),
        ("owls OR bats", "owls bats"),
        ("habitat (owls OR salmon)", "owls"),
        ("habitat NOT owls", "bats voles"),
        ("habitat -owls -bats", "voles"),
        ('"soil survey"', "together"),
        ('"survey soil"', ""),
        ("fisher*", "fishery java"),
        ("xqzv wkjp", ""),
    ],
)
def test_words_and_operators(catalogue, query, expected):
    assert set(ids(catalogue, query)) == set(expected.split())


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("title:pollution", "rivers"),
        ("Subject: polution", "air"),
        ("notes:pollution", "report"),
        ("title:(rivers water)", "rivers"),
        ("title:report", "report"),
        ('series:"open-file report"', "salmon"),
        ('author:"Laura Medalie"', "fishery"),
        ('author:"Medalie, Laura"', "fishery"),
        ('author:"Jane Doe"', "rivers"),
        ("author:salmon", ""),
        ("name:koleus blumi", "shade noted"),
        ('title:"Coleus blumei"', "shade"),
        ("title:(koleus blumi)", "shade"),
        ("id:owls", "owls"),
        ("year:1995", "air"),
        ("year:1990-1995", "rivers air"),
        ("year:[1991 TO 2001]", "air report"),
        ("year:>1995", "report"),
        ("year:<=1990", "rivers"),
        ("pollution year:1995..", "air report"),
        ("pollution 2001", "report"),
    ],
)
def test_fields(catalogue, query, expected):
    assert set(ids(catalogue, query)) == set(expected.split())


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("0306406152", "salmon"),
        ("978-0-306-40615-7", "salmon"),
        ("ISBN 0-306-40615-2", "salmon"),
        ("isbn:9780306406157", "salmon"),
        ("9780306406164", ""),
        ("12345679", "voles"),
        ("issn:1234-5679", "voles"),
        ("https://doi.org/10.1000/OWL-1", "owls"),
        ("doi:10.1000/owl1", "owls"),
        ("10.1000/owl-2", ""),
    ],
)
def test_identifiers(catalogue, query, expected):
    assert ids(catalogue, query) == expected.split()


@pytest.mark.parametrize(
    ("query", "meant", "left_out"),
    [
        ("habitat salmon", None, ("habitat",)),
        ("samon habitat", "salmon habitat", ("habitat",)),
        ("salmon habitt", "salmon habitat", ("habitt",)),
    ],
)
def test_the_rarer_word_leads_a_partial_match(catalogue, query, meant, left_out):
    answer = catalogue.search(query)
    assert (answer.hits[0].id, answer.total) == ("salmon", 4)
    assert (answer.did_you_mean, answer.left_out) == (meant, left_out)


def test_a_right_word_is_not_bent_for_a_partial_match(catalogue):
    answer = catalogue.search("salmon habitat zebra")
    assert (answer.hits[0].id, answer.did_you_mean) == ("salmon", None)


@pytest.mark.parametrize(
    ("query", "meant"),
    [
        ("pollution", None),
        ("fisheries management", None),
        ("Coleus blumei Benth.", None),
        ("Polution year:1990", "Pollution year:1990"),
        ("koleus blumi shade", "Coleus blumei shade"),
        ("coleus cutings", "coleus cuttings"),
        ("habitats", None),
        ("θάλαστα", "θάλασσα"),
    ],
)
def test_did_you_mean(catalogue, query, meant):
    answer = catalogue.search(query)
    assert answer.did_you_mean == meant
    assert answer.hits[0].is_exact == (meant is None)


@pytest.mark.parametrize(
    ("query", "meant", "first"),
    [
        ("waterpollution", None, "rivers"),
        ("fishery manage ment", "fishery management", "fishery"),
        ("annual rep", "annual report", "report"),
        ("sail survey", "soil survey", "together"),
        ('"water polution"', '"water pollution"', "rivers"),
    ],
)
def test_a_query_is_read_as_a_whole(catalogue, query, meant, first):
    answer = catalogue.search(query)
    assert (answer.did_you_mean, answer.hits[0].id, answer.left_out) == (meant, first, ())


def test_an_author_does_not_hide_the_word_that_was_meant(tmp_path):
    rows = "".join(f"{at},Water quality {at},\n" for at in range(9))
    (tmp_path / "r.csv").write_text(f"id,title,author\n{rows}w,Air quality,Watring\n")
    with Catalogue.build(tmp_path / "r.csv", tmp_path / "index") as built:
        answer = built.search("watr quality")
    assert (answer.did_you_mean, answer.hits[0].id) == ("water quality", "0")


def test_a_whole_thai_name_leads_those_with_its_parts(tmp_path):
    (tmp_path / "places.csv").write_text("id,name\n1,คำหนองยาง\n2,หนองคล้า\n", "utf-8")
    with Catalogue.build(tmp_path / "places.csv", tmp_path / "index") as places:
        assert ids(places, "หนองคล้ำ")[0] == "2"


def test_a_year_that_is_none(catalogue):
    with pytest.raises(InputError, match="year: takes a year"):
        catalogue.search("year:recent")


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_awkward_text_does_not_hide_a_word(catalogue, text):
    assert "salmon" in ids(catalogue, f"salmon {text[:20]}")


def test_any_query_gives_distinct_hits_with_falling_scores(catalogue):
    pieces = """pollution polution habitat samon koleus blumi Coleus blumei doe the of AND OR NOT
        title: author: name: id: isbn: year:1990 ( ) " - * fish* 1995 θαλασα ข้าว L. C.""".split()  # noqa: SIM905
    rng = random.Random(3)
    for _ in range(400):
        query = "".join(rng.choice(pieces) + rng.choice([" ", " ", ""]) for _ in range(4))
        query = query.replace("1990", "1990 ")
        answer = catalogue.search(query, 50)
        scores = [hit.score for hit in answer.hits]
        assert scores == sorted(scores, reverse=True), query
        assert all(0 < score <= 1 for score in scores), query
        assert len({hit.id for hit in answer.hits}) == answer.total, query
