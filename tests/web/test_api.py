import json

from whoosh_phonetic.cli import main
from whoosh_phonetic.web import create_app


def test_search_gives_what_the_json_flag_prints(client, folder, capsys):
    main(["search", str(folder), "pastur", "--json", "--limit", "3", "--offset", "2"])
    printed = list(map(json.loads, capsys.readouterr().out.splitlines()))
    reply = client.get("/api/search?q=pastur&limit=3&offset=2").json
    assert len(printed) == 3
    assert (reply["hits"], reply["total"]) == (printed, 25)


def test_search_tells_of_corrections(client):
    assert client.get("/api/search?q=zea+mais").json["did_you_mean"] == "Zea mays"
    assert client.get("/api/search?q=gannets+qqqqqq").json["left_out"] == ["qqqqqq"]


def test_search_is_counted_narrowed_and_sorted(client):
    reply = client.get("/api/search?q=pasture&sort=newest").json
    assert reply["facets"]["year"].count({"value": "2000", "count": 9}) == 1
    assert reply["hits"][0]["record"]["year"] == "2002"
    narrowed = client.get("/api/search?q=pasture&year=2000&facets=0").json
    assert (narrowed["total"], narrowed["facets"]) == (9, {})


def test_a_suggestion_has_a_query_that_finds_something(client):
    (first,) = client.get("/api/suggest?q=kuerkus+rob&limit=1").json["suggestions"]
    assert (first["text"], first["kind"]) == ("Quercus robur", "name")
    assert client.get("/api/search", query_string={"q": first["query"]}).json["total"] == 1


def test_match_takes_parameters_a_form_or_json(client, catalogue):
    names = ["Zea mais", "", "Morus"]
    expected = {"matches": [{"name": n, **catalogue.match(n).as_json()} for n in names]}
    assert client.get("/api/match", query_string={"name": names}).json == expected
    assert client.post("/api/match", data={"name": names}).json == expected
    assert client.post("/api/match", json={"names": names}).json == expected


def test_min_confidence_reaches_the_verdicts(client, catalogue):
    strict = create_app(catalogue, min_confidence=1).test_client()
    replies = [each.get("/api/match?name=Quercus+rubur").json for each in (client, strict)]
    assert [reply["matches"][0]["status"] for reply in replies] == ["close", "ambiguous"]
