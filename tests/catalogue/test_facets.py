"""Filters, sorting, facets, suggestions and the budget of work."""

import csv
import random
import shutil
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import pytest
from helpers import FIXTURES

from whoosh_phonetic._support import work
from whoosh_phonetic.catalogue import Catalogue, InputError, QueryTooCostly
from whoosh_phonetic.catalogue.facets import title_order
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.catalogue.searching.facet_table import Column
from whoosh_phonetic.spelling.word_list import WordList
from whoosh_phonetic.storage.word_postings import WordPostings

WORDS = ["water", "soil", "forêts", "survey", '"quoted" (aside)', "photosynthesis", "中国", "a*"]
COMMON = ["history", "of", "the", "war", "in", "and"]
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
    monkeypatch.setattr(work, "STEPS_A_RECORD", 0)
    costly = " OR ".join(f'"{a} {b}"' for a in common for b in common)
    assert catalogue.search("water", budget=True).total
    assert catalogue.search(costly).total
    with pytest.raises(QueryTooCostly, match="fewer words") as refusal:
        catalogue.search(costly, budget=True)
    assert isinstance(refusal.value, InputError)


@pytest.fixture(scope="module")
def wordy(tmp_path_factory):
    """Every field of every record has all the commonest words."""
    path, rng = tmp_path_factory.mktemp("wordy") / "records.csv", random.Random(0)
    rows = (",".join(" ".join(rng.sample(COMMON, 6)) for _ in range(3)) for _ in range(1000))
    path.write_text("\n".join(["title,subject,abstract", *rows]))
    with Catalogue.build(path, path.parent / "index") as built:
        yield built


@pytest.mark.parametrize(
    "text", ['"of the"', "history of the war in", 'title:"history of the war"']
)
def test_an_ordinary_query_fits_the_budget_at_any_size(wordy, monkeypatch, text):
    monkeypatch.setattr(work, "BUDGET", 0)  # In a large catalogue, it is as good as nothing.
    assert wordy.search(text, facets=True, budget=True).total


def test_many_costly_phrases_are_refused_before_any_is_read(wordy, monkeypatch):
    monkeypatch.setattr(work, "BUDGET", 100_000)
    monkeypatch.delattr(WordPostings, "positions")
    with pytest.raises(QueryTooCostly):
        wordy.search(" OR ".join(f'"{a} {b}"' for a, b in permutations(COMMON, 2)), budget=True)


def test_phrases_that_narrow_each_other_are_not_refused(wordy, monkeypatch):
    monkeypatch.setattr(work, "BUDGET", 100_000)
    text = '"history of" "of the" "the war" "war in"'
    assert wordy.search(text).total >= wordy.search('"history of the war in"').total > 0


def test_a_suggestion_forgives_what_a_search_does(tmp_path):
    (tmp_path / "a.csv").write_text("title,species\nCoho runs,Oncorhynchus kisutch\n")
    with Catalogue.build(tmp_path / "a.csv", tmp_path / "index") as built:
        for typed in ("onkorinkus", "onkorinkus kis"):
            assert built.suggest(typed)[0].text == "Oncorhynchus kisutch"


def test_after_warming_up_no_reader_waits_for_a_table(tmp_path, monkeypatch):
    with Catalogue.build(write(tmp_path / "a.csv", range(7, 40)), tmp_path / "index") as built:
        built.warm_up()
        monkeypatch.delattr(Column, "of")
        monkeypatch.delattr(WordList, "of")
        with built._store.reading():  # Nor does one who gets another searcher.
            assert built.search("watr", facets=True, sort="newest").facets
            assert all(map(built.suggest, ["watr", "fotos", "fotosyn", "fotosynthesis"]))


def test_a_record_is_given_by_role(catalogue):
    assert catalogue.record("7") == catalogue.search("id:7").hits[0].source
    assert catalogue.record("3") is None


def test_readers_see_whole_commits_while_records_change_and_until_it_closes(tmp_path):
    def change(year, ids, mode):
        rows = "".join(f"{at},Water of Zea mays,{year}\n" for at in ids)
        (tmp_path / "a.csv").write_text(f"id,title,year\n{rows}")
        Catalogue.build(tmp_path / "a.csv", tmp_path / "index", mode=mode).close()

    def years():
        answer = opened.search("watr", 50, facets=True, sort="title")
        assert dict(answer.facets["year"]) == Counter(hit.year for hit in answer.hits)
        assert answer.facets["name"] == [("Zea mays", answer.total)]
        return dict(answer.facets["year"])

    def read():
        with pytest.raises(ValueError, match="catalogue is closed"):  # noqa: PT012
            while True:
                assert years() in commits
                assert opened.suggest("zea m")[0].text == "Zea mays"
                assert opened.match("Zea mais").status == "close"
                time.sleep(0.01)

    commits = [{"1990": 20}, {"1990": 15, "2000": 5}, {"1990": 15, "2000": 3}, {"2010": 4}]
    change(1990, range(20), "replace")
    with ThreadPoolExecutor(3) as pool, Catalogue.open(tmp_path / "index") as opened:
        readers, seen = [pool.submit(read) for _ in range(3)], [years()]
        change(2000, range(5), "update")
        seen.append(years())
        opened.delete(["0", "1"])
        seen.append(years())
        change(2010, range(4), "replace")
        seen.append(years())
    assert (seen, [each.result() for each in readers]) == (commits, [None] * 3)


def test_a_search_that_begins_as_the_catalogue_closes_leaves_no_searcher_open(catalogue):
    opened = Catalogue.open(catalogue._store.path)
    opened.close()
    with opened._store.reading() as late:
        assert not late.searcher.is_closed
    assert late.searcher.is_closed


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
