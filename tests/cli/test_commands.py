import csv
import json

import pytest
from helpers import ROOT, SAMPLE
from whoosh import fields, index

from whoosh_phonetic import SCIENTIFIC_NAME
from whoosh_phonetic.catalogue.indexing import MARKER
from whoosh_phonetic.catalogue.schema import catalogue_schema

CATALOGUE = "id,title,species\n1,Shade and Coleus blumei,\n2,Climbers \x1b[2J,Quamoclit pennata\n"


def hits(result):
    return [json.loads(line) for line in result.out.splitlines()]


def test_index_then_search(run):
    assert run("index", SAMPLE, "--to", "ix").out == "Indexed 300 records in ix.\n"
    (hit,) = hits(run("search", "ix", "koleus skotiolariaides", "--json", "--limit", 1))
    assert (hit["name"], hit["dice"]) == ("Coleus scutellarioides", 0.6)
    assert hit["record"]["species"] == hit["name"]
    assert hit["score"] > 0.7


def test_readable_hits(run):
    assert run("search", "a.csv", "koleus", "blumi", a_csv=CATALOGUE).out.splitlines() == [
        "Did you mean: Coleus blumei",
        "0.930  dice 1.00  Coleus blumei  1",
        "       Shade and [Coleus blumei]",
        "1 record.",
    ]
    assert "Did you mean" not in run("search", "a.csv", "Coleus blumei L.").out
    assert "[Climbers]  [2J" in run("search", "a.csv", "climbers").out
    assert "Dice = 2 x (0 + 5) / 20" in run("search", "a.csv", "Kromotoli penata", "--explain").out


def test_the_papers_order(run):
    (hit,) = hits(
        run("search", "a.csv", "Kromotoli penata", "--rank=dice", "--json", a_csv=CATALOGUE)
    )
    assert hit["score"] == pytest.approx(hit["dice"], abs=0.001) == 0.5


@pytest.mark.parametrize("query", ["", "xqzv wkjp", '"(', "OR", "NOT", "cells:x", "a:*"])
def test_nothing_found_is_no_error(run, query):
    result = run("search", "a.csv", query, a_csv=CATALOGUE)
    assert (result.status, result.out) == (0, "No records found.\n")


def test_an_index_built_with_the_library(run, tmp_path):
    with index.create_in(tmp_path, fields.Schema(taxon=SCIENTIFIC_NAME(stored=True))).writer() as w:
        w.add_document(taxon="Zea mays")
    assert hits(run("search", ".", "zea mais", "--json"))[0]["record"] == {"taxon": "Zea mays"}


def test_a_dictionary(run):
    files = {"a_csv": "title\nOn Foo barus\nOn Zea mays\n", "names_txt": "Foo barus\n"}
    run("index", "a.csv", "--to", "ix", "--dictionary", "names.txt", **files)
    found = [hits(run("search", "ix", query, "--json")) for query in ("foo baros", "zea mays")]
    assert [hit["name"] for (hit,) in found] == ["Foo barus", None]


def test_damage_is_counted_and_shows_in_the_status(run):
    result = run("index", "a.csv", "--to", "ix", a_csv=CATALOGUE + "3,a,b,c\n")
    assert (result.status, result.out) == (1, "Indexed 2 records in ix; skipped 1 damaged.\n")
    assert "a.csv, line 4: skipped" in result.err


@pytest.mark.parametrize(
    ("args", "message"),
    [
        (["search", "nowhere", "x"], "nowhere: no such index folder or file"),
        (["search", ".", "x"], "holds no index"),
        (["search", "a.csv", "x" * 1001], "the limit is 1,000"),
        (["index", "a.csv", "b.csv", "--to", "ix"], "b.csv: No such file"),
        (["index", "a.csv", "--to", "typo", "--update"], "typo holds no index to update"),
        (["match", "a.csv", "a.csv", "-o", "b.xlsx"], "name it .csv"),
        (["match", "a.csv", "a.csv", "-o", "a.csv"], "is an input file"),
    ],
)
def test_plain_messages(run, args, message):
    result = run(*args, a_csv=CATALOGUE)
    assert result.status == 2
    assert message in result.err


def test_a_locked_index_and_a_damaged_one(run, tmp_path):
    run("index", "a.csv", "--to", "ix", a_csv=CATALOGUE)
    with index.open_dir("ix").writer():
        assert "ix is locked" in run("index", "a.csv", "--to", "ix").err
    next(tmp_path.glob("ix/*.seg")).write_bytes(b"cut")
    assert "is damaged" in run("search", "ix", "zea").err
    assert "is damaged" in run("index", "a.csv", "--to", "ix").err


NAMES = "Zea mays\nOryza sativa\nOxalis sativa\nCanna nana\nCanna nina\nQuamoclit pennata\n"


def test_match(run):
    table = "no;status;Taxon\n1;=1+1;Zea mays L.\n2;-3.5;oriza satifa\n3;;\n4;@x;Canna nona\n"
    table += "5;;O. sativa\n6;;xqzv wkjp\n7;;Kanna\n8;;Kromotoli penata\n9;;Zea mays;extra\n"
    result = run("match", "a.txt", "b.csv", a_txt=NAMES, b_csv=table)
    rows = list(csv.DictReader(result.out.splitlines()))
    assert [(row["no"][0], row["best_name"], row["status"]) for row in rows] == [
        ("1", "Zea mays", "exact"),
        ("2", "Oryza sativa", "close"),
        ("3", "", "none"),
        ("4", "Canna nana", "ambiguous"),
        ("5", "Oryza sativa", "ambiguous"),
        ("6", "", "none"),
        ("7", "Canna", "close"),
        ("8", "Quamoclit pennata", "ambiguous"),
        ("9", "", "none"),
    ]
    assert [row["input status"] for row in rows[:4]] == ["'=1+1", "-3.5", "", "'@x"]
    assert (rows[3]["runner_up"], rows[7]["dice"], result.status) == ("Canna nina", "0.5", 1)


def test_match_a_plain_list_into_a_file(run, tmp_path):
    run("match", "a.txt", "b.txt", "-o", "out.csv", a_txt=NAMES, b_txt="zea mais\nzea mais\n")
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8-sig").splitlines()))
    assert [(row["name"], row["best_name"]) for row in rows] == [("zea mais", "Zea mays")] * 2


def test_encode(run):
    assert run("encode", "Koleus penata", "1758").out == "Koleus\tK4200\npenata\tP5300\n1758\t\n"
    assert run("encode", "--blur", "penata").out == "penata\tP5300 P530 P53 P5 P300\n"


def test_authors_match_by_sound(run):
    result = run(
        "search", "a.csv", "author:(Henry Korbin)", a_csv='title,author\nMaps,"Corbin, H."\n'
    )
    assert result.out.splitlines()[-2].strip() == "[Corbin], [H]."


@pytest.mark.parametrize(
    "query", ["title:history", "Author: korbin", "korbin", "histroy", "history -pests"]
)
def test_what_people_type(run, query):
    table = "title,author\nHistory of libraries,Corbin\nPests,Jones\n"
    assert [
        h["record"]["author"] for h in hits(run("search", "a.csv", query, "--json", a_csv=table))
    ] == ["Corbin"]


@pytest.mark.parametrize("flags", [[], ["--column", "2"]])
def test_match_finds_the_names_under_an_unknown_header(run, flags):
    table = "1,Zea mays\n2,Zea mays; Oryza sativa\n"
    rows = csv.DictReader(
        run("match", "a.txt", "b.csv", *flags, a_txt=NAMES, b_csv=table).out.splitlines()
    )
    assert [row["status"] for row in rows] == ["exact", "ambiguous"]


def test_a_first_run_that_was_killed_leaves_no_index(run, tmp_path):
    (tmp_path / MARKER).touch()
    index.create_in(tmp_path, catalogue_schema())
    assert "holds no index" in run("search", ".", "zea").err


def test_marc_8_may_be_named_for_marc_alone(run):
    marc = ROOT / "examples/catalogue.mrc"
    assert run("search", marc, "coleus", "--encoding", "marc-8").status == 0
    refused = run("search", "a.csv", "rice", "--encoding", "MARC-8", a_csv="title\nRice\n")
    assert (refused.status, "is not binary MARC" in refused.err) == (2, True)


def test_a_subfield_code_does_not_spoil_the_guess_of_a_code_page(run):
    text = "=LDR  00000nam  2200000 a 4500\n=001  1\n=245  10$aÉtude des forêts\n"
    assert "[Étude]" in run("search", "a.mrk", "etude", a_mrk=text.encode("cp1252")).out
