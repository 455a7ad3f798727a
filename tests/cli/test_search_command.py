"""What `search`, `delete` and `upgrade` print."""

import json
import shutil

import pytest
from helpers import FIXTURES

TABLE = """id,title,author,year,subject
1,Salmon runs,"Doe, Jane",1997,
2,Habitat of owls,,,
3,Habitat of bats,,,
4,Voles,,,Habitat
"""


def test_a_hit_shows_its_author_year_and_what_matched(run):
    assert run("search", "a.csv", "doe salmon", a_csv=TABLE).out.splitlines()[1:] == [
        "       [Salmon] runs",
        "       [Doe], Jane (1997)",
        "1 record.",
    ]
    assert "Subjects: [Habitat]" in run("search", "a.csv", "habitat").out


def test_a_partial_match_says_so(run):
    lines = run("search", "a.csv", "samon habitat", a_csv=TABLE).out.splitlines()
    assert lines[:2] == [
        "Did you mean: salmon habitat",
        "No record has every word. Left out: habitat",
    ]
    assert lines[2].endswith("corrected  salmon  1")


def test_paging(run):
    def last_line(*flags):
        return run("search", "a.csv", "habitat", "--limit", 2, *flags).out.splitlines()[-1]

    run("index", "a.csv", "--to", "ix", a_csv=TABLE)
    assert last_line() == "1 to 2 of 3 records. For more: --page 2"
    assert last_line("--page", 2) == last_line("--offset", 2) == "3 to 3 of 3 records."
    assert last_line("--page", 3) == "3 records, and none this far down."


def test_json_is_alone_on_standard_output(run):
    result = run("search", "a.csv", "samon", "--json", a_csv=TABLE)
    assert list(json.loads(result.out))[:6] == ["name", "score", "dice", "record", "link", "call"]
    assert "Did you mean: salmon" in result.err


def test_sort_filter_and_facets(run):
    def search(*flags):
        return run("search", "ix", "habitat OR salmon", *flags).out.splitlines()

    run("index", "a.csv", "--to", "ix", a_csv=TABLE)
    *hits, last = map(json.loads, search("--sort", "title", "--json", "--facets"))
    assert [hit["record"]["id"] for hit in hits] == ["3", "2", "1", "4"]
    assert last["facets"]["year"] == [{"value": "1997", "count": 1}]
    assert "      1  author=Doe, Jane" in search("--facets")
    assert search("--filter", "author=Doe, Jane", "--filter", "year=1997")[-1] == "1 record."


@pytest.mark.parametrize("given", ["colour=red", "year", "year="])
def test_a_wrong_filter_is_refused(run, capsys, given):
    with pytest.raises(SystemExit):
        run("search", "a.csv", "habitat", "--filter", given, a_csv=TABLE)
    assert "must be NAME=VALUE" in capsys.readouterr().err


def test_delete(run):
    run("index", "a.csv", "--to", "ix", a_csv=TABLE)
    result = run("delete", "ix", 1, 9)
    assert (result.out, result.err) == ("Deleted 1 record from ix.\n", "No record has the id 9\n")
    assert run("search", "ix", "salmon").out == "No records found.\n"


def test_upgrade(run, tmp_path):
    shutil.copytree(FIXTURES / "format-1" / "catalogue", tmp_path / "ix")
    assert "whoosh-phonetic upgrade ix" in run("search", "ix", "zea").err
    assert run("upgrade", "ix").out == "Upgraded ix.\n"
    assert run("upgrade", "ix").out == "ix is up to date.\n"
    assert run("search", "ix", "zea").err == ""
