import csv
import html
import io
import re

import pytest

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.cli import main
from whoosh_phonetic.web import create_app


def links(response):
    return [html.unescape(each) for each in re.findall(r'(?:href|action)="(.*?)"', response.text)]


def record_links(response):
    return [link for link in links(response) if "/record?" in link]


def download(client, names):
    return client.post("/match", data={"names": names, "format": "csv"}).data.decode("utf-8-sig")


def test_a_hit_is_highlighted_and_has_its_author_and_year(client):
    page = client.get("/?q=zea+mais").text
    assert "Yield of <mark>Zea mays</mark>" in page
    assert "Okafor, Ada</bdi> · 1998" in page
    assert 'Did you mean <a href="/?q=Zea+mays"' in page


def test_the_arithmetic_is_that_of_explain(client, catalogue):
    explained = str(catalogue.search("zea mais").hits[0].why)
    (expected,) = re.findall("Dice = .*", explained)
    assert expected.replace("x", "×") in client.get("/?q=zea+mais").text


def test_pages_hold_every_hit_once_and_in_order(client, catalogue):
    pages = [client.get(f"/?q=pasture&page={page}") for page in (1, 2, 3, 9)]
    expected = [f"/record?id={hit.id}" for hit in catalogue.search("pasture", 99).hits]
    assert [link.split("&")[0] for page in pages for link in record_links(page)] == expected
    assert "21 to 25 of 25 records" in pages[2].text
    assert 'rel="next"' not in pages[2].text
    assert "/?q=pasture&page=3" in links(pages[3])


def test_no_hits_and_partial_matches_are_told(client):
    assert "No records found" in client.get("/?q=qqqqqq").text
    assert "Left out: <b>qqqqqq</b>" in client.get("/?q=gannets+qqqqqq").text


def test_a_long_title_is_cut_around_the_match(client):
    (heading,) = re.findall("<h2 dir.*</h2>", client.get("/?q=needle").text)
    assert re.search("… filler .*<mark>needle</mark> x* ?…", heading)
    assert len(heading) < 500


@pytest.mark.parametrize("word", ["Slashes", "Hostile", "Formulas"])
def test_any_id_leads_to_its_record(client, word):
    (link,) = record_links(client.get(f"/?q={word}"))
    assert re.search(f"<h1.*>{word}", client.get(link).text)


def test_a_record_with_no_id_is_shown_in_place(client):
    response = client.get("/?q=unnumbered")
    assert not record_links(response)
    assert "Quercus robur</a></dd>" in response.text


def test_only_web_addresses_become_links(client, markup):
    assert "http://x.test/" in links(client.get("/record?id=t1"))
    hostile = client.get("/record", query_string={"id": markup})
    assert "javascript:alert(1)" in hostile.text
    assert "javascript:alert(1)" not in links(hostile)


def test_doubtful_names_come_first(client):
    page = client.post("/match", data={"names": "Zea mays\nZea mais\n\nXqzw\nMorus"}).text
    assert re.findall('<th scope="row".*>(.*)</th>', page) == [
        "Morus",
        "Xqzw",
        "Zea mais",
        "Zea mays",
    ]
    assert re.findall(r'"line quiet">(\d+)', page) == ["5", "4", "2", "1"]


def test_the_csv_is_what_match_writes(client, folder, tmp_path, capsys):
    names = "Zea mais\nMorus\nQuercus robur\n"
    (tmp_path / "list.csv").write_text(f"name\n{names}")
    main(["match", str(folder), str(tmp_path / "list.csv")])
    assert download(client, names) == capsys.readouterr().out


def test_the_csv_keeps_blank_lines_and_holds_no_formula(client):
    names = "\r\n=cmd()\r\n@x\x00y\r\n\t+1+1\r\nOryza sativa"
    rows = list(csv.DictReader(io.StringIO(download(client, names))))
    assert [row["name"] for row in rows] == ["", "'=cmd()", "'@x y", "'+1+1", "Oryza sativa"]
    assert rows[-1]["best_id"] == "'=1+1"


def test_a_line_break_in_a_record_begins_no_row_of_the_csv(client):
    _, row = download(client, "Ficus carica").splitlines()
    assert ",a =2+2," in row


def test_every_link_stays_under_a_prefix(client):
    under = {"base_url": "http://localhost/library/find"}
    responses = [client.get(p, **under) for p in ("/", "/?q=pastur&page=2", "/record?id=t2", "/no")]
    responses.append(client.post("/match", data={"names": "Morus"}, **under))
    for response in responses:
        own = [link for link in links(response) if not link.startswith(("#", "data:,"))]
        assert own
        assert all(link.startswith("/library/find/") for link in own)
    view = client.get("/reconcile", **under).json["view"]["url"]
    assert view == "http://localhost/library/find/record?id={{id}}"


def test_a_rebuilt_index_is_served_without_a_restart(tmp_path):
    def build(title):
        (tmp_path / "in.csv").write_text(f"id,title\n1,{title}\n")
        Catalogue.build(tmp_path / "in.csv", tmp_path / "index").close()

    build("Herons")
    client = create_app(tmp_path / "index").test_client()
    assert "Herons" in client.get("/record?id=1").text
    build("Egrets")
    assert "Egrets" in client.get("/record?id=1").text


def test_a_wrong_option_fails_at_once(catalogue):
    with pytest.raises(ValueError, match="rank"):
        create_app(catalogue, rank="best")
