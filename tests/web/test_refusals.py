import json
import random
from urllib.parse import urlencode

import pytest
from helpers import AWKWARD_STRINGS, short_id

from whoosh_phonetic._support import work
from whoosh_phonetic.catalogue import Catalogue, StoreError
from whoosh_phonetic.web import create_app

LONG = "a" * 1001


def batch(queries):
    return {"data": {"queries": json.dumps(queries)}}


def one(**query):
    return batch({"q0": {"query": "Zea", **query}})


@pytest.mark.parametrize(
    ("path", "body", "status", "cause"),
    [
        (f"/?q={LONG}", None, 400, "the limit is 1,000"),
        (f"/api/search?q={LONG}", None, 400, "the limit is 1,000"),
        ("/?q=" + "(" * 21, None, 400, "20"),
        ("/?q=a&page=1001", None, 400, "from 1 to 1,000"),
        ("/?q=a&page=0", None, 400, "from 1 to 1,000"),
        ("/?q=a&page=" + "9" * 5000, None, 400, "from 1 to 1,000"),
        ("/api/search", None, 400, "parameter q"),
        ("/api/search?q=a&limit=101", None, 400, "from 1 to 100"),
        ("/api/search?q=a&offset=9991", None, 400, "from 0 to 9,990"),
        ("/?q=a&sort=best", None, 400, "relevance, newest, oldest, title"),
        ("/?q=a" + "".join(f"&year={n}" for n in range(21)), None, 400, "at most 20 filters"),
        ("/api/suggest", None, 400, "parameter q"),
        (f"/api/suggest?q={LONG}", None, 400, "over 1,000 characters"),
        ("/api/suggest?q=a&limit=21", None, 400, "from 1 to 20"),
        ("/records.ris", None, 400, "parameter id"),
        ("/records.csv?id=absent", None, 404, "No record has the id absent"),
        ("/record", None, 400, "parameter id"),
        ("/record?id=absent", None, 404, "No record has the id absent"),
        ("/", {}, 405, "not allowed"),
        ("/match", {"data": {"names": "Zea\n" * 1001}}, 413, "at most 1,000 names"),
        ("/match", {"data": {"names": f"Zea\n{LONG}"}}, 400, "Name 2 has over 1,000"),
        ("/match", {"data": {"names": "a" * 1_000_001}}, 413, "1,000,000 bytes"),
        ("/api/match", {"json": {"names": ["a" * 1_000_001]}}, 413, "1,000,000 bytes"),
        ("/api/match", {"json": {"names": ["a"] * 1001}}, 413, "at most 1,000 names"),
        ("/api/match", {"json": {"names": [1]}}, 400, "Name 1 must be a string"),
        ("/api/match", {"json": ["Zea"]}, 400, "post JSON"),
        ("/api/match", {"data": b"\xff{", "content_type": "application/json"}, 400, "not valid"),
        ("/reconcile", {}, 400, "queries"),
        ("/reconcile", {"data": {"queries": "[" * 300_000}}, 400, "nested too deeply"),
        ("/reconcile", batch([]), 400, "JSON object"),
        ("/reconcile", batch({n: {"query": "a"} for n in range(101)}), 413, "at most 100 queries"),
        ("/reconcile", one(query=LONG), 400, "over 1,000 characters"),
        ("/reconcile", one(limit=0), 400, "limit of 'q0'"),
        ("/reconcile", one(properties=[{"pid": "a", "v": ""}] * 21), 413, "at most 20 properties"),
    ],
    ids=short_id,
)
def test_a_refusal_names_its_cause(client, path, body, status, cause):
    response = client.get(path) if body is None else client.post(path, **body)
    assert response.status_code == status
    assert response.is_json == path.startswith(("/api", "/reconcile"))
    assert cause in response.text


def test_the_limits_themselves_are_allowed(client):
    assert client.get(f"/?q={LONG[1:]}&page=1000").status_code == 200
    assert client.get("/api/search?q=a&limit=100&offset=9900").status_code == 200
    assert client.post("/match", data={"names": "Zea mays\n" * 1000}).status_code == 200


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_no_text_gives_a_server_error(client, text):
    text = text[:1000]
    raw = text.encode(errors="surrogatepass")
    escaped = "".join(f"%{byte:02x}" for byte in raw)
    paths = ["/", "/?q=", "/?q=a&page=", "/record?id=", "/record?id=name:", "/static/"]
    paths += ["/api/search?q=", "/api/match?name=", "/reconcile?queries="]
    responses = [client.get(path + escaped) for path in paths]
    form = "application/x-www-form-urlencoded"
    for body in (f"names={escaped}", f"format=csv&names={escaped}", b"names=" + raw):
        responses.append(client.post("/match", data=body, content_type=form))
    responses.append(client.post("/match", data=raw, content_type="multipart/form-data"))
    responses.append(client.post("/api/match", json={"names": [text]}))
    cells = [{"pid": pid, "v": text} for pid in (text, "authorship", "family", "infraspecies")]
    queries = {text: {"query": text}, "b": {"query": "Zea mais", "properties": cells}}
    responses.append(client.post("/reconcile", **batch(queries)))
    assert [each.request.path for each in responses if each.status_code >= 500] == []


def test_no_shape_of_json_gives_a_server_error(client):
    rng = random.Random(0)
    atoms = [None, True, -1, 2, 10**30, 1.5, float("nan"), "", "Morus", "kingdom", [], {}, [[]]]

    def value(keys):
        if not keys or rng.random() < 0.15:
            return rng.choice(atoms)
        made = {key: value(keys[1:] if key == "properties" else ()) for key in keys[0]}
        return [made] if "pid" in made else {k: v for k, v in made.items() if rng.random() < 0.7}

    shape = [("query", "limit", "type", "properties"), ("pid", "v")]
    statuses = {
        client.post("/reconcile", **batch({"q": value(shape)})).status_code for _ in range(400)
    }
    assert statuses == {200, 400}


@pytest.mark.parametrize("host", ["", "a..b", "a" * 99, "<b>", "[", "é:x"], ids=short_id)
def test_no_host_header_gives_a_server_error(client, host):
    for path in ("/", "/no", "/reconcile", "/record?id=name:a"):
        assert client.get(path, environ_overrides={"HTTP_HOST": host}).status_code < 500


@pytest.mark.parametrize(
    "path", ["/", "/?q=a", "/record?id=1", "/api/search?q=a", "/api/match?name=a"]
)
def test_a_store_that_is_down_gives_503_and_only_the_log_says_where(path, caplog):
    class Down:
        def fail(self, *args):
            raise StoreError("no answer from the-cluster")

        search = match = get = count = fail

    response = create_app(Catalogue(Down())).test_client().get(path)
    assert (response.status_code, response.headers["Retry-After"]) == (503, "10")
    assert "the-cluster" in caplog.text
    assert "the-cluster" not in response.text


def test_no_mix_of_parameters_gives_a_server_error(client):
    chance = random.Random(0)
    paths = ["/", "/record", "/records.csv", "/records.ris", "/api/search", "/api/suggest"]
    names = "id sort page limit offset facets year format language author subject name kind"
    names = [*names.split(), "_external", "endpoint"]
    likely = ["pasture", "zea m", "p*", "t1", "title", "newest", "1", "2", "2001", "Zea mays", ""]
    statuses = set()
    for _ in range(400):
        given = [
            (name, chance.choice(chance.choice([likely, likely, AWKWARD_STRINGS]))[:1001])
            for name in ["q", *chance.choices(names, k=chance.randrange(4))]
        ]
        query = urlencode(given, errors="surrogatepass")
        statuses.add(
            status := client.get(path := chance.choice(paths), query_string=query).status_code
        )
        assert status < 500, (path, given)
    assert statuses >= {200, 400}


@pytest.mark.parametrize("route", ["/", "/api/search", "/records.csv"])
def test_a_search_past_the_budget_is_refused_with_advice(client, monkeypatch, route):
    monkeypatch.setattr(work, "BUDGET", 1)
    monkeypatch.setattr(work, "STEPS_A_RECORD", 0)
    reply = client.get(f"{route}?q=grow*")
    assert reply.status_code == 400
    assert "fewer words" in reply.text
