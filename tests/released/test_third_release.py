"""A user's program, written from the docs of release 0.3.0, for what that release added.

Never edit it: if it fails, the package has broken a promise. It shares nothing with the other
tests, and makes its own files.
"""

import csv
import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from whoosh import fields, qparser
from whoosh.filedb.filestore import RamStorage

import whoosh_phonetic as wp
from whoosh_phonetic.catalogue import Catalogue, Completion, FacetValue, InputError, QueryTooCostly

RECORDS = [
    ["id", "title", "author", "subject", "year", "species", "publisher"],
    ["1", "The leaves of Coleus", "Doe, Jane", "Leaves", "1997", "Coleus scutellarioides", "Brill"],
    ["2", "Maize leaves", "Gates, William", "Leaves", "2004", "Zea mays", ""],
    ["3", "A book of leaves", "محفوظ, نجيب", "Fiction", "1957", "", ""],
    ["4", "中国经济史", "沈從文", "History", "1981", "", ""],
]


def finder(field, values, plugin):
    ix = RamStorage().create_index(fields.Schema(text=field))
    with ix.writer() as writer:
        for value in values:
            writer.add_document(text=value)
    parser, searcher = qparser.QueryParser("text", ix.schema), ix.searcher()
    parser.add_plugin(plugin)
    return lambda typed: [values[hit.docnum] for hit in searcher.search(parser.parse(typed))]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("third") / "records.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(RECORDS)
    Catalogue.build([path], path.parent / "index").close()
    return path.parent / "index"


@pytest.fixture
def catalogue(folder):
    with Catalogue.open(folder) as opened:
        yield opened


def ids(answer):
    return [hit.id for hit in answer.hits]


@pytest.mark.parametrize("typed", ["pubic library", "publiclibrary", '"public libary"'])
def test_a_query_that_finds_nothing_is_read_as_a_whole(typed):
    titles = ["The public library", "The pubic bone"]
    assert finder(fields.TEXT(), titles, wp.PhoneticPlugin(retry=True))(typed) == titles[:1]


def test_dice_scores_a_text_field_of_codes():
    names, field = ["Quamoclit pennata", "Zea mays"], fields.TEXT(wp.ScientificNameAnalyzer())
    assert finder(field, names, wp.DicePlugin())("Kromotoli penata")[0] == names[0]


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Naguib Mahfouz", "نجيب محفوظ"),
        ("Shen Congwen", "沈從文"),
        ("Mao Tse-tung", "Mao Zedong"),
        ("Bill Gates", "Gates, William"),
    ],
)
def test_names_in_other_scripts_and_forms(typed, name):
    names = ["نجيب محفوظ", "沈從文", "Mao Zedong", "Gates, William"]
    assert finder(wp.PHONETIC(), names, wp.DicePlugin(rerank=True))(typed)[0] == name
    assert finder(fields.TEXT(), names, wp.PhoneticPlugin(always=["text"]))(typed)[0] == name


@pytest.mark.parametrize(
    ("typed", "found"),
    [("經濟", "4"), ("Naguib Mahfouz", "3"), ("publisher:brill", "1"), ("maizeleaves", "2")],
)
def test_a_catalogue_search(catalogue, typed, found):
    assert ids(catalogue.search(typed)) == [found]


def test_facets_filters_and_sorting(catalogue):
    answer = catalogue.search("leaves", 1, facets=True)
    assert answer.facets["subject"] == [FacetValue("Leaves", 2), ("Fiction", 1)]
    assert ids(catalogue.search("leaves", filters={"year": "2004"})) == ["2"]
    assert ids(catalogue.search("leaves", sort="newest")) == ["2", "1", "3"]
    assert ids(catalogue.search("leaves", sort="oldest")) == ["3", "1", "2"]
    assert ids(catalogue.search("leaves", sort="title")) == ["3", "1", "2"]


def test_suggestions_find_something(catalogue):
    first = catalogue.suggest("koleus sku", limit=8)[0]
    assert isinstance(first, Completion)
    assert (first.text, first.kind) == ("Coleus scutellarioides", "name")
    assert ids(catalogue.search(first.query)) == ["1"]


def test_threads_share_a_catalogue(catalogue):
    with ThreadPoolExecutor(4) as pool:
        assert set(
            pool.map(lambda _: catalogue.search("leeves", budget=True).total, range(16))
        ) == {3}
    assert issubclass(QueryTooCostly, InputError)


def test_the_search_commands_flags(folder):
    flags = ["--sort", "oldest", "--filter", "subject=Leaves", "--facets", "--json"]
    command = [sys.executable, "-m", "whoosh_phonetic.cli", "search", folder, "leaves", *flags]
    *hits, last = map(json.loads, subprocess.check_output(command).splitlines())
    assert [hit["record"]["id"] for hit in hits] == ["1", "2"]
    assert "year" in last["facets"]
