import html
import json
import random
from urllib.parse import quote

import pytest

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.web import create_app


def candidates(client, name, **more):
    queries = json.dumps({"q0": {"query": name, **more}})
    posted = client.post("/reconcile", data={"queries": queries}).json
    assert client.get("/reconcile", query_string={"queries": queries}).json == posted
    return posted["q0"]["result"]


def test_the_manifest(client):
    manifest = client.get("/reconcile").json
    assert manifest["versions"] == ["0.2"]
    assert manifest.keys() >= {"name", "identifierSpace", "schemaSpace", "defaultTypes", "view"}
    assert candidates(client, "Zea mays")[0]["type"] == manifest["defaultTypes"]


@pytest.mark.parametrize(
    "name", ["Zea mays", "Quercus rubur", "Morus", "Carex alda", "Carex pendula", "Xqzw", ""]
)
def test_only_the_best_of_a_certain_verdict_is_a_match(client, catalogue, name):
    verdict, result = catalogue.match(name), candidates(client, name)
    assert bool(result) == (verdict.status != "none")
    assert [n for n, each in enumerate(result) if each["match"]] == [0] * verdict.is_certain
    scores = [each["score"] for each in result]
    assert scores == sorted(scores, reverse=True)


def test_the_runner_up_has_its_own_id_and_the_limit_holds(client):
    assert {each["id"] for each in candidates(client, "Carex alda")} == {"t5", "t6"}
    assert len(candidates(client, "Carex alda", limit=1)) == 1


def test_two_names_of_one_record_are_two_candidates(client):
    assert {each["name"] for each in candidates(client, "Salix nona")} == {
        "Salix nana",
        "Salix nina",
    }


@pytest.mark.parametrize(
    ("pid", "value"),
    [
        ("kingdom", "Animalia"),
        ("Kingdom", ["Animalia"]),
        ("http://rs.tdwg.org/dwc/terms/kingdom", {"id": "Q729", "name": "Animalia"}),
        ("authorship", "Vieillot"),
    ],
)
def test_a_property_tells_homonyms_apart(client, pid, value):
    assert {(c["id"], c["match"]) for c in candidates(client, "Morus")} == {
        ("t3", False),
        ("t4", False),
    }
    (only,) = candidates(client, "Morus", properties=[{"pid": pid, "v": value}])
    assert (only["id"], only["match"]) == ("t3", True)


def test_a_choice_of_values_settles_nothing(client):
    either = [{"pid": "kingdom", "v": ["Animalia", "Plantae"]}]
    assert candidates(client, "Morus", properties=either) == candidates(client, "Morus")


@pytest.mark.parametrize(
    ("name", "title"),
    [("Vicia faba", "Slashes"), ("Urtica dioica", "Hostile"), ("Quercus robur", "Unnumbered")],
)
def test_every_candidate_can_be_viewed(client, name, title):
    id = candidates(client, name)[0]["id"]
    view = client.get("/reconcile").json["view"]["url"].replace("{{id}}", quote(id, safe=""))
    response = client.get(view, follow_redirects=True)
    assert response.status_code == 200
    assert title in response.text


def test_only_reconciliation_is_open_to_other_origins(client):
    allowed = "Access-Control-Allow-Origin"
    for response in (client.get("/reconcile"), client.options("/reconcile")):
        assert response.headers[allowed] == "*"
    assert client.get("/reconcile?queries=[").headers[allowed] == "*"
    assert allowed not in client.get("/api/search?q=a").headers


def test_the_reconciler_client(url):
    reconciler, pandas = pytest.importorskip("reconciler"), pytest.importorskip("pandas")
    table = pandas.DataFrame(
        {
            "name": ["Zea mais", "Morus", "Carex nigra"],
            "kingdom": ["Plantae", "Animalia", "Plantae"],
        }
    )
    found = reconciler.reconcile(
        table["name"],
        type_id="name",
        property_mapping={"kingdom": table["kingdom"]},
        reconciliation_endpoint=f"{url}reconcile",
    )
    assert list(found["id"])[:2] == ["t1", "t3"]
    assert list(found["match"]) == [True, True, False]


CHECKLIST = """\
taxonID,scientificName,authorship,taxonRank,taxonomicStatus,acceptedNameUsageID,family,status,Staff notes
1,Morus,L.,genus,accepted,,Moraceae,common,secret
2,Morus,"Vieillot, 1816",genus,accepted,,Sulidae,rare,secret
3,Solanum lycopersicum,L.,,accepted,,Solanaceae,,secret
4,Lycopersicon esculentum,Mill.,species,synonym,3,Solanaceae,,secret
5,Lycopersicon cerasiforme,Dunal,species,synonym,4,Solanaceae,,secret
6,Solanum nigrum,L.,species,accepted,,Solanaceae,,secret
7,Solanum dubium,Dunal,species,pro parte synonym,3,Solanaceae,,secret
8,Solanum dubium,Dunal,species,pro parte synonym,6,Solanaceae,,secret
,Quercus robur,L.,species,accepted,,Fagaceae,,secret
"""  # noqa: E501


@pytest.fixture(scope="module")
def taxa(tmp_path_factory):
    path = tmp_path_factory.mktemp("taxa") / "taxa.csv"
    path.write_text(CHECKLIST, encoding="utf-8")
    with Catalogue.build(path, path.parent / "index") as catalogue:
        yield create_app(catalogue).test_client()


def extended(client, id, *properties):
    extend = json.dumps({"ids": [id], "properties": [{"id": each} for each in properties]})
    reply = client.post("/reconcile", data={"extend": extend}).json
    assert client.get("/reconcile", query_string={"extend": extend}).json == reply
    assert [each["id"] for each in reply["meta"]] == list(properties)
    return ["".join(value["str"] for value in reply["rows"][id][each]) for each in properties]


def service(client, *keys, **parameters):
    """Asks where the manifest says to."""
    found = client.get("/reconcile").json[keys[0]][keys[1]]
    response = client.get(found["service_url"] + found["service_path"], query_string=parameters)
    assert response.headers["Access-Control-Allow-Origin"] == "*"
    return response.json


def suggested(client, prefix, **more):
    return service(client, "suggest", "entity", prefix=prefix, **more)["result"]


def previewed(client, id):
    url = client.get("/reconcile").json["preview"]["url"]
    return client.get(url.replace("{{id}}", quote(id, safe="")))


@pytest.mark.parametrize(
    ("id", "values"),
    [
        ("2", ["Morus Vieillot, 1816", "2", "accepted", "genus", "Sulidae"]),
        ("3", ["Solanum lycopersicum L.", "3", "accepted", "species", "Solanaceae"]),
        ("5", ["Solanum lycopersicum L.", "3", "synonym", "species", "Solanaceae"]),
        ("7", ["Solanum lycopersicum L.", "3", "pro parte synonym", "species", "Solanaceae"]),
        ("8", ["Solanum nigrum L.", "6", "pro parte synonym", "species", "Solanaceae"]),
        ("name:Solanum dubium Dunal", ["", "", "pro parte synonym", "species", "Solanaceae"]),
        ("name:Quercus robur L.", ["Quercus robur L.", "", "accepted", "species", "Fagaceae"]),
        ("name:Quercus rubra L.", [""] * 5),
        ("99", [""] * 5),
    ],
)
def test_an_id_is_extended_from_its_own_record(taxa, id, values):
    assert extended(taxa, id, "accepted_name", "accepted_id", "status", "rank", "family") == values


def test_a_name_implies_what_no_column_says(client):
    assert extended(client, "t1", "authorship", "rank") == ["L.", "species"]
    assert extended(client, "t3", "authorship", "rank") == ["Vieillot, 1816", ""]
    assert extended(client, "t7", "authorship", "rank") == ["", ""]


def test_columns_are_proposed_and_given_unless_private(taxa):
    ids = [each["id"] for each in service(taxa, "extend", "propose_properties")["properties"]]
    assert {"accepted_name", "column:family", "column:status"} <= set(ids)
    assert not any("staff" in each for each in ids)
    asked = "column:status", "taxonRank", "column:staff notes", "Staff notes", "unknown"
    assert extended(taxa, "2", *asked) == ["rare", "genus", "", "", ""]
    limited = service(taxa, "extend", "propose_properties", type="name", limit=2)
    assert (limited["type"], limited["limit"], len(limited["properties"])) == ("name", 2, 2)
    found = service(taxa, "suggest", "property", prefix="Accepted n")["result"]
    assert found == [{"id": "accepted_name", "name": "Accepted name"}]


def test_suggestions_tell_homonyms_apart(taxa):
    assert [tuple(each.values()) for each in suggested(taxa, "Mor")] == [
        ("1", "Morus L.", "genus, Moraceae, accepted"),
        ("2", "Morus Vieillot, 1816", "genus, Sulidae, accepted"),
    ]
    assert suggested(taxa, "Mor", cursor=1) == suggested(taxa, "Mor")[1:]
    assert suggested(taxa, "") == []


@pytest.mark.parametrize("prefix", ["6", "solanum ni", "Solanum nigrum L.", "Solanum nigrun"])
def test_an_id_a_beginning_or_a_slip_suggests_the_name(taxa, prefix):
    assert suggested(taxa, prefix)[0]["id"] == "6"


def test_the_preview_settles_a_homonym_and_may_be_framed(taxa):
    response = previewed(taxa, "2")
    assert all(each in response.text for each in ("Vieillot", "genus", "Sulidae", "accepted"))
    assert "secret" not in response.text
    assert "frame-ancestors" not in response.headers["Content-Security-Policy"]
    assert "X-Frame-Options" not in response.headers
    assert "Solanum lycopersicum L." in previewed(taxa, "4").text
    assert previewed(taxa, "99").status_code == 404


def test_the_preview_keeps_text_as_text(client, markup):
    page = previewed(client, candidates(client, "Urtica dioica")[0]["id"]).text
    assert markup in html.unescape(page)
    assert "<script" not in page
    assert "<img" not in page


@pytest.mark.parametrize(
    ("extend", "status"),
    [
        ([], 400),
        ({"ids": "1", "properties": []}, 400),
        ({"ids": [1], "properties": []}, 400),
        ({"ids": ["1"], "properties": ["family"]}, 400),
        ({"ids": ["1" * 1001], "properties": []}, 400),
        ({"ids": ["1"] * 101, "properties": []}, 413),
        ({"ids": [], "properties": [{"id": "a"}] * 101}, 413),
    ],
)
def test_a_bad_extension_is_refused(taxa, extend, status):
    response = taxa.post("/reconcile", data={"extend": json.dumps(extend)})
    assert (response.status_code, response.json["status"]) == (status, "error")


def test_no_text_breaks_a_service(client):
    pieces = ["name:", "column:", "Morus", "Salix nana", "t7", "rtl", "\0", "\ud800", "ข้าว", "×"]
    pieces += [*' "(*:%-', "AND", " var. ", "x" * 200]
    chance = random.Random(0)
    for _ in range(60):
        text = chance.choice(["", "name:"]) + "".join(chance.choices(pieces, k=chance.randrange(4)))
        assert len(extended(client, text, "accepted_name", "rank", text)) == 3
        sent = quote(text, errors="surrogatepass")
        for path in ("suggest/entity?prefix=", "suggest/entity?cursor=", "preview?id="):
            assert client.get(f"/reconcile/{path}{sent}").status_code in (200, 400, 404)
