"""A record's page and its downloads, and the facets that lead to it."""

import csv
import html
import io
import re

import pytest

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.catalogue.exporting import public_parts
from whoosh_phonetic.web import create_app, limits

BOOK = {
    "ID": "b1",
    "Title": "The owls of Java",
    "Author": 'Doe, Jane; Roe, "Dick" (R.)',
    "Year": "1997",
    "Subject": "Owls -- Indonesia -- Java; Birds",
    "Abstract": "A survey.",
    "Series": "Fauna",
    "Journal": "Treubia",
    "ISBN": "9780306406157",
    "ISSN": "0378-5955",
    "DOI": "https://doi.org/10.1000/a#1",
    "URL": "ftp://x.test/a; javascript:alert(1); HTTPS://x.test/owls",
    "Call number": "QL696 .S8",
    "Publisher": "Kebun Raya",
    "Place": "Bogor",
    "Edition": "2nd ed.",
    "Item type": "BK",
    "Language": "eng",
    "Nonfiling": "4",
    "Shelf_colour": "Green",
    "Notes (private)": "owls SECRET",
    "itemnotes_nonpublic": "SECRET",
    "Staff note": "SECRET",
    "dc.description.provenance": "SECRET",
}
HOSTILE = {"ID": "b2", "Title": "=1+1 voles\nER  - \nTY  - BOOK", "Author": "@<b>x</b>"}


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    path = tmp_path_factory.mktemp("books") / "books.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, BOOK)
        writer.writeheader()
        writer.writerows([BOOK, HOSTILE])
    with Catalogue.build(path, path.parent / "index") as built:
        yield built


@pytest.fixture(scope="module")
def client(catalogue):
    return create_app(catalogue).test_client()


def links(page):
    return list(map(html.unescape, re.findall('href="(.*?)"', page)))


def test_a_record_has_plain_labels_and_only_web_links(client):
    page = client.get("/record?id=b1").text
    labels = set(re.findall("<dt>(.*)</dt>", page))
    assert labels >= {"Authors", "Call number", "Online", "DOI", "ISBN", "ISSN", "Shelf colour"}
    assert not labels & {"Nonfiling", "Place", "Url"}
    outward = [link for link in links(page) if not link.startswith(("/", "#", "data:,"))]
    assert outward == ["HTTPS://x.test/owls", "https://doi.org/10.1000/a%231"]


def test_each_author_and_subject_leads_to_a_search_that_finds_the_record(client):
    searches = [link for link in links(client.get("/record?id=b1").text) if "?q=" in link]
    assert len(searches) == 4
    assert all("/record?id=b1" in client.get(link).text for link in searches)


def test_a_hit_tells_its_edition_and_where_it_is(client):
    (facts,) = re.findall('class="facts">(.*?)</p>', client.get("/?q=owls").text, re.DOTALL)
    assert re.findall("<bdi>(.*?)</bdi>", facts) == ["Book", "2nd ed.", "QL696 .S8"]
    assert links(facts) == ["HTTPS://x.test/owls"]


@pytest.mark.parametrize(
    "path", ["/?q=owls", "/record?id=b1", "/records.csv?q=owls", "/records.ris?id=b1"]
)
def test_private_notes_are_left_out(client, path):
    text = client.get(path).text
    assert "of Java" in text
    assert "SECRET" not in text


@pytest.mark.parametrize("kind", ["csv", "ris"])
def test_our_readers_read_a_download_back(client, catalogue, tmp_path, kind):
    path = tmp_path / f"records.{kind}"
    path.write_bytes(client.get(f"/records.{kind}?q=owls+OR+voles").data)
    with Catalogue.build(path, tmp_path / "index") as again:
        assert len(again) == 2
        before, after = (each.search("owls").hits[0].source for each in (catalogue, again))
    assert public_parts(after) == public_parts(before)


def test_formulas_and_markup_stay_text(client):
    (row,) = csv.DictReader(io.StringIO(client.get("/records.csv?id=b2").text))
    assert (row["title"][:5], row["author"]) == ("'=1+1", "'@<b>x</b>")
    facets = client.get("/?q=voles").text.partition('<aside id="facets"')[2]
    assert "@&lt;b&gt;x&lt;/b&gt;" in facets


def test_a_download_keeps_the_order_and_the_filters_and_states_its_limit(client, monkeypatch):
    def ids(parameters):
        return re.findall(
            r"ID  - (\w+)", client.get(f"/records.ris?q=owls+OR+voles&{parameters}").text
        )

    assert ids("sort=title") == ["b2", "b1"]
    assert ids("year=1997") == ["b1"]
    monkeypatch.setattr(limits, "DOWNLOADED", 1)
    assert ids("sort=title") == ["b2"]
    assert "Download the first 1:" in client.get("/?q=owls+OR+voles").text
