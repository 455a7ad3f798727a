import csv
import json
import re

import pymarc
import pytest
from helpers import ROOT

from whoosh_phonetic.catalogue import Catalogue, InputError, Report
from whoosh_phonetic.cli import main

TABLE = """\
id,title,author,year,isbn,species
1,Growing Coleus scutellarioides in shade,"Doe, Jane",1997,0-306-40615-2,
2,Water pollution and fisheries,"Roe, Ana",2004,,
3,Pollution of rice fields,"Doe, Jane",2010,,Oryza sativa L.
4,Firs,"Poe, Sam",1980,,Abies alba Mill.
5,Spruces,"Poe, Sam",1981,,Abies alba Michx.
6,Études sur les forêts,"Müller, Eva",1955,,Abies concolor var. lowiana
"""


@pytest.fixture(scope="module")
def table(tmp_path_factory):
    path = tmp_path_factory.mktemp("table") / "records.csv"
    path.write_text(TABLE, encoding="utf-8")
    return path


@pytest.fixture(scope="module")
def remote(table, cluster_url, new_name):
    with Catalogue.build(table, f"{cluster_url}/{new_name()}") as catalogue:
        yield catalogue


@pytest.fixture(scope="module")
def local(table):
    with Catalogue.build(table, table.parent / "index") as catalogue:
        yield catalogue


@pytest.fixture
def url(cluster_url, new_name):
    return f"{cluster_url}/{new_name()}"


@pytest.mark.parametrize(
    ("query", "ids", "meant"),
    [
        ("koleus skotiolariaides", "1", "Coleus scutellarioides"),
        ("shade koleus skotiolariaides", "1", "shade Coleus scutellarioides"),
        ("Oryza sativa L.", "3", None),
        ("polution", "23", "pollution"),
        ("fishery", "2", None),
        ("etudes muller", "6", None),
        ("pollution -rice", "2", None),
        ("firs OR spruces", "45", None),
        ('author:"Jane Doe" year:2000-2020', "3", None),
        ('"water pollution"', "2", None),
        ("title:doe", "", None),
        ("9780306406157", "1", None),
        ("id:5", "5", None),
        ("fish*", "2", None),
        ('"oriza satifa"', "3", '"Oryza sativa"'),
        ("Oryza sat iva", "3", "Oryza sativa"),
        ("Ory za sativa", "3", "Oryza sativa"),
        ("Abis alba", "45", "Abies alba"),
        ("ryce feelds", "3", "rice fields"),
        ("_*", "", None),
        pytest.param("ж" * 999 + "*", "", None, id="a long prefix"),
        ("year:>9999", "", None),
        ("xqzv wkjp", "", None),
        ("", "", None),
    ],
)
def test_search(remote, query, ids, meant):
    answer = remote.search(query)
    assert ("".join(sorted(hit.id for hit in answer.hits)), answer.total) == (ids, len(ids))
    assert answer.did_you_mean == meant
    assert all(0 < hit.score <= 1 for hit in answer.hits)


def test_a_partial_match_says_what_it_lacks(remote):
    answer = remote.search("spruces zzzzqq")
    assert ([hit.id for hit in answer.hits], answer.left_out) == (["5"], ("zzzzqq",))


@pytest.mark.parametrize("rank", ["blend", "dice"])
@pytest.mark.parametrize(
    "query", ["koleus skotiolariaides", "oriza satifa", "Abies alba", "Koleus"]
)
def test_a_name_gives_what_whoosh_gives(remote, local, query, rank):
    ours, wanted = (each.search(query, rank=rank).hits[0].as_json() for each in (remote, local))
    assert ours.pop("score") == pytest.approx(wanted.pop("score"), abs=1e-5)
    assert json.dumps(ours) == json.dumps(wanted)


def test_a_name_of_known_words_that_no_record_has_is_not_exact(url, tmp_path):
    (tmp_path / "names.csv").write_text("species\nCanna integrifolium\nZea integrifolia\n")
    with Catalogue.build(tmp_path / "names.csv", url) as catalogue:
        answer = catalogue.search("Canna integrifolia")
    assert (answer.did_you_mean, answer.hits[0].score < 1) == ("Canna integrifolium", True)


@pytest.mark.parametrize("between", [" ", " OR "])
def test_a_query_with_more_clauses_than_the_engine_takes(remote, local, between):
    query = between.join(["spruces", *["rice"] * (990 // len(f"rice{between}"))])
    ours, wanted = ({hit.id for hit in each.search(query, 10**30).hits} for each in (remote, local))
    assert ours == wanted >= {"3"}


def test_a_known_word_gives_way_only_if_no_record_has_all_the_words(url, tmp_path):
    (tmp_path / "two.csv").write_text("id,title,author\n1,Rice,Petersen\n2,Oats,Peterson\n")
    with Catalogue.build(tmp_path / "two.csv", url) as catalogue:
        answers = [catalogue.search(query) for query in ("rice peterson", "peterson")]
    assert [[hit.id for hit in each.hits] for each in answers] == [["1"], ["2"]]


def test_long_cells_are_kept(url, tmp_path):
    word = "x" * 40_000
    (tmp_path / "long.csv").write_text(f"id,title,species\n{word},Rice {word},Zea {word}\n")
    with Catalogue.build(tmp_path / "long.csv", url) as catalogue:
        assert catalogue.search("rice").hits[0].record == catalogue.get(word)


def test_paging(remote):
    pages = [remote.search("abies", 2, offset) for offset in (0, 2, 4)]
    assert sorted(hit.id for page in pages for hit in page.hits) == ["4", "5", "6"]
    assert {page.total for page in pages} == {3}
    with pytest.raises(InputError, match="first 10,000"):
        remote.search("abies", offset=10_000)


def test_verdicts_are_whooshs(remote, local):
    names = ["Abies alba", "Abies alba Miller", "abies konkolor var. iowiana", "Oryza gallica"]
    names += ["alba", "O. sativa", "oriza satifa", "xqzv", ""]
    assert list(remote.match_all(names)) == list(local.match_all(names))


def test_the_command_line(table, url, tmp_path, capsys):
    (tmp_path / "list.txt").write_text("oriza satifa\n")
    assert main(["index", str(table), "--to", url]) == 0
    assert main(["search", url, "polution", "rice", "--json"]) == 0
    assert json.loads(capsys.readouterr().out.splitlines()[-1])["record"]["id"] == "3"
    assert main(["match", url, str(tmp_path / "list.txt")]) == 0
    assert next(csv.DictReader(capsys.readouterr().out.splitlines()))["best_id"] == "3"
    assert main(["delete", url, "3"]) == 0
    assert capsys.readouterr().out.startswith("Deleted 1 record")


def test_add_and_update(table, url, tmp_path):
    (tmp_path / "new.csv").write_text("id,title\n4,Larches\n7,Pines\n4,Cedars\n")
    Catalogue.build(table, url).close()
    with Catalogue.build(tmp_path / "new.csv", url, mode="update", columns={"id": "id"}) as new:
        assert (new.summary, new.get("4")["title"]) == ((3, 2, 7), "Cedars")
        assert new.match("Abies alba").status == "exact"
    with Catalogue.build(table, url, mode="add") as added:
        assert len(added) == 13


def test_deletions_are_counted_as_in_a_folder(url, tmp_path):
    def marc(name, *changes):
        records = [
            pymarc.Record(leader=f"00000{status}am a2200000   4500") for status, _ in changes
        ]
        for record, (_, key) in zip(records, changes, strict=True):
            title = pymarc.Field("245", ["0", "0"], [pymarc.Subfield("a", "Rice")])
            record.add_field(pymarc.Field("001", data=key), title)
        (tmp_path / name).write_bytes(b"".join(each.as_marc() for each in records))
        return tmp_path / name

    first, outcomes = marc("first.mrc", "n1", "n2", "n3"), []
    update = marc("update.mrc", "d1", "c2", "d9", "n4", "d4", "d3", "n3")
    for place in (url, tmp_path / "index"):
        Catalogue.build(first, place).close()
        report = Report((said := []).append)
        with Catalogue.build(update, place, mode="update", report=report) as catalogue:
            ids = sorted(hit.id for hit in catalogue.search("rice").hits)
            outcomes.append((catalogue.summary, report.deleted, ids, said))
    assert outcomes[0] == outcomes[1]
    assert outcomes[0][:3] == ((3, 1, 2), 3, ["2", "3"])


def test_an_update_by_another_column_is_refused(url, tmp_path):
    (tmp_path / "all.csv").write_text("id,shelf,title\n1,2,Rice\n2,1,Oats\n")
    (tmp_path / "new.csv").write_text("id,shelf,title\n1,2,Wild rice\n")
    with Catalogue.build(tmp_path / "all.csv", url) as catalogue:
        with pytest.raises(InputError, match="took its ids from id, not from shelf"):
            Catalogue.build(tmp_path / "new.csv", url, mode="update", columns={"id": "shelf"})
        assert catalogue.get("2")["title"] == "Oats"


def test_replacing_switches_the_alias(table, url, client, tmp_path):
    (tmp_path / "new.csv").write_text("id,title\n9,Pines\n")
    with Catalogue.build(table, url) as old:
        Catalogue.build(tmp_path / "new.csv", url).close()
        assert [hit.id for hit in old.search("pines").hits] == ["9"]
    assert len(client.indices.get(index=url.rpartition("/")[2] + "*")) == 1


@pytest.mark.parametrize("as_alias", [False, True])
def test_another_programs_index_is_never_touched(table, url, client, as_alias):
    name = url.rpartition("/")[2]
    real = f"{name}-1" if as_alias else name
    client.indices.create(index=real, body={"aliases": {name: {}} if as_alias else {}})
    before = client.indices.get(index=f"{name}*")
    for mode in ("replace", "add", "update"):
        with pytest.raises(InputError, match="not a whoosh-phonetic index"):
            Catalogue.build(table, url, mode=mode)
    with pytest.raises(InputError, match="not a whoosh-phonetic index"):
        Catalogue.open(url)
    assert client.indices.get(index=f"{name}*") == before


def test_a_missing_index_is_named(url):
    with pytest.raises(InputError, match="holds no index"):
        Catalogue.open(url)


def test_the_manuals_example(client, new_name, capsys):
    (code,) = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/opensearch.md").read_text(), re.DOTALL
    )
    code = code.replace('OpenSearch("http://localhost:9200")', "given")
    exec(code.replace('"papers"', repr(new_name())), {"given": client})
    assert capsys.readouterr().out == "1\n"
