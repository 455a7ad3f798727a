"""Filters, sorting, facets, suggestions and the budget of work."""

import csv
import random
import shutil
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import FIXTURES

from whoosh_phonetic._support import work
from whoosh_phonetic.catalogue import Catalogue, InputError, QueryTooCostly
from whoosh_phonetic.catalogue.facets import title_order
from whoosh_phonetic.catalogue.records import Record

WORDS = ["water", "soil", "forêts", "survey", '"quoted" (aside)', "photosynthesis", "中国", "a*"]
NAMES = ["Zea mays", "Coleus scutellarioides", "Coleus barbatus"]
PEOPLE = ["Doe, Jane", "Roe, J.", "Müller, Eva", "Чехов, Антон", "O'Brien, Pat"]
PEOPLE += ["U.S. Fish and Wildlife Service", "Geological Survey (U.S.). Water Division"]


def write(path, ids):
    rng = random.Random(ids[0])
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "title", "author", "subject", "year", "language"])
        for at in ids:
            title = f"{' '.join(rng.sample(WORDS, 3))} of {rng.choice(NAMES)}"
            authors, year = (
                "; ".join(rng.sample(PEOPLE, at % 3)),
                rng.choice(["", 1990, 2001, 2010]),
            )
            subject = rng.choice(["Plants -- Asia.", "Plants.", "<b>Soils</b>"])
            table.writerow([at, title, authors, subject, year, rng.choice(["English", "Thai"])])
    return path


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    """It has two segments, and deleted records."""
    folder = tmp_path_factory.mktemp("facets")
    Catalogue.build(write(folder / "a.csv", range(90)), folder / "index").close()
    more = write(folder / "b.csv", range(90, 100))
    with Catalogue.build(more, folder / "index", mode="add") as built:
        built.delete(["3", "4", "95"])
        yield built


def test_counts_are_of_all_hits_and_each_is_the_total_of_its_filter(catalogue):
    hits, facets = (
        catalogue.search("water", 100).hits,
        catalogue.search("water", 1, facets=True).facets,
    )
    assert list(facets) == ["year", "language", "author", "subject", "name"]
    assert dict(facets["year"]) == Counter(hit.year for hit in hits if hit.year)
    assert {value for value, _ in facets["subject"]} == {"Plants", "<b>Soils</b>"}
    for name, values in facets.items():
        assert values == sorted(values, key=lambda each: (-each.count, each.value))
        for value, count in values:
            assert catalogue.search("water", filters={name: value}).total == count


def test_filters_that_leave_nothing_keep_the_correction_and_the_choice(catalogue):
    answer = catalogue.search("survay", filters={"year": [1990, "2001"]}, facets=True)
    assert (answer.total, answer.did_you_mean) == (0, "survey")
    assert answer.facets == {"year": [("1990", 0), ("2001", 0)]}


@pytest.mark.parametrize("sort", ["newest", "oldest"])
def test_records_without_a_year_sort_last(catalogue, sort):
    years = [hit.year for hit in catalogue.search("water", 100, sort=sort).hits]
    dated = sorted(filter(None, years), reverse=sort == "newest")
    assert years == dated + [""] * years.count("") != dated


def test_titles_are_in_dictionary_order():
    titles = ["The apple", "Éclair", "edge", "Report 2", "Report 10", "A zoo", "Вода", "Год"]
    titles += ["ไก่", "ข้าว"]
    keys = [title_order(Record({"t": title}, {"title": ["t"]})) for title in titles]
    assert keys == sorted(set(keys))


@pytest.mark.parametrize("asked", [{"sort": "x"}, {"filters": {"x": "1"}}, {"facets": ["x"]}])
def test_an_unknown_name_is_refused(catalogue, asked):
    with pytest.raises(ValueError, match=r"must be one of .* not 'x'"):
        catalogue.search("water", **asked)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [("koleus sku", NAMES[1]), ("zea m", NAMES[0]), ("mull", PEOPLE[2]), ("plan", "Plants")],
)
def test_a_half_typed_word_is_completed(catalogue, typed, meant):
    assert catalogue.suggest(typed)[0].text == meant


def test_every_suggestion_finds_a_record(catalogue):
    texts = [text[:end] for text in [*WORDS, *PEOPLE, "soils", "fotosyn"] for end in (1, 4, 7)]
    offered = {each for text in texts for each in catalogue.suggest(text)}
    assert {each.kind for each in offered} == {"title", "author", "subject", "name"}
    for each in offered:
        answer = catalogue.search(each.query)
        assert answer.total, each
        assert not answer.did_you_mean, each
    assert catalogue.suggest("") == catalogue.suggest("qqqqqq") == []


def test_a_search_past_the_budget_is_refused(catalogue, monkeypatch):
    common = ["water", "soil", "survey", "of", "zea", "mays"]
    monkeypatch.setattr(work, "BUDGET", 5000)
    assert catalogue.search("water").total
    with pytest.raises(QueryTooCostly, match="fewer words") as refusal:
        catalogue.search(" OR ".join(f'"{a} {b}"' for a in common for b in common))
    assert isinstance(refusal.value, InputError)


def test_threads_get_the_answers_of_one(catalogue):
    def ask(text):
        return (
            opened.search(text, facets=True, sort="title"),
            opened.search(text),
            opened.suggest(text),
            opened.match(text).as_json(),
        )

    texts = ["watr soil", '"of zea"', "koleus barbatus", "Chekhov", "su*", "id:7"] * 8
    with Catalogue.open(catalogue._store.path) as opened, ThreadPoolExecutor(6) as pool:
        with opened._store.reading():  # No search waits for this one to end.
            together = list(pool.map(ask, texts, timeout=60))
        assert together == list(map(ask, texts))


@pytest.mark.parametrize("release", ["format-1", "format-2"])
def test_an_earlier_format_has_facets_sorting_and_suggestions(release, tmp_path):
    with Catalogue.open(shutil.copytree(FIXTURES / release / "catalogue", tmp_path / "old")) as old:
        answer = old.search("koleus", facets=True, sort="title")
        name, count = answer.facets["name"][0]
        assert name.startswith("Coleus")
        assert old.search("koleus", filters={"name": name}).total == count
        offered = old.suggest("koleus")
        assert offered
        assert all(old.search(each.query).total for each in offered)
