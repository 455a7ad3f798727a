"""Behind a proxy that limits the size of a request, or what a user may do."""

import re
from fnmatch import fnmatch

import pytest

from whoosh_phonetic.catalogue import Catalogue, InputError, StoreError
from whoosh_phonetic.contrib.opensearch import documents, ownership
from whoosh_phonetic.contrib.opensearch.address import Address

#: The security plugin's stock group, granted on indexes.
READ = ["indices:data/read*", "indices:admin/mappings/fields/get*", "indices:admin/resolve/index"]
#: The plugin checks _msearch against cluster permissions, so it is none of these.
ACTIONS = {
    r"/[^/]+/_search": "indices:data/read/search",
    r"/[^/]+/_mapping/field/[^/]+": "indices:admin/mappings/fields/get",
    r"/[^/]+/_mapping": "indices:admin/mappings/get",
}


@pytest.fixture
def reader(proxy):
    """The URL of a cluster on which one has only `read`, and the requests that it refused."""
    refused = []

    def guard(request, forward):
        path = request.path.partition("?")[0]
        action = next((name for form, name in ACTIONS.items() if re.fullmatch(form, path)), "")
        if any(fnmatch(action, allowed) for allowed in READ):
            return forward()
        refused.append(path.rpartition("/")[2])
        return 403, {"error": {"type": "security_exception", "reason": "no permissions"}}

    return f"http://{proxy(guard)}", refused


@pytest.fixture
def limited(proxy):
    def start(most):
        refused = []

        def limit(request, forward):
            if len(request.body) <= most:
                return forward()
            refused.append(request.path)
            return 413, None

        return f"http://{proxy(limit)}", refused

    return start


@pytest.fixture
def table(tmp_path):
    def write(titles):
        rows = "".join(f"{at},{title},Oryza sativa\n" for at, title in enumerate(titles))
        (tmp_path / "records.csv").write_text("id,title,species\n" + rows, encoding="utf-8")
        return tmp_path / "records.csv"

    return write


def answers(catalogue):
    found = [catalogue.search(query) for query in ("oriza satifa", "leafs", "rice -leaves")]
    hits = [[(hit.id, hit.score) for hit in each.hits] for each in found]
    return hits, list(catalogue.match_all(["Oriza sativa", "Zea"])), len(catalogue)


def test_russian_titles_stay_under_a_mebibyte(limited, new_name, table):
    url, refused = limited(2**20)
    with Catalogue.build(table(["Определитель растений " * 40] * 500), f"{url}/{new_name()}") as it:
        assert (len(it), refused) == (500, [])


def test_a_request_that_is_too_large_is_halved(limited, new_name, table):
    url, refused = limited(10_000)
    with Catalogue.build(table(["Рис"] * 200), f"{url}/{new_name()}") as catalogue:
        names = [f"Oryza sativ{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"]
        assert {each.best_name for each in catalogue.match_all(names)} == {"Oryza sativa"}
        assert len(catalogue) == 200
    assert set(re.findall("_bulk|_msearch", " ".join(refused))) == {"_bulk", "_msearch"}


def test_a_record_that_is_too_large_is_named(limited, new_name, table):
    url, _ = limited(10_000)
    with pytest.raises(StoreError, match=r"refused 1 .*line 3: its [\d,]+ bytes .*413"):
        Catalogue.build(table(["Rice", "Рис " * 2000, "Oats"]), f"{url}/{new_name()}")


def test_read_is_enough_for_the_last_releases_catalogue(reader, released):
    with Catalogue.open(f"{reader[0]}/{released.rpartition('/')[2]}") as restricted:
        assert restricted.search("polution").total == 2


def test_read_is_enough_to_search(reader, cluster_url, new_name, table):
    (url, refused), name = reader, new_name()
    with (
        Catalogue.build(table(["Leaves", "Rice"]), f"{cluster_url}/{name}") as full,
        Catalogue.open(f"{url}/{name}") as restricted,
    ):
        assert answers(restricted) == answers(full)
        assert restricted.get("1")["title"] == "Rice"
        Catalogue.build(table(["Oats"]), f"{cluster_url}/{name}").close()
        assert len(restricted) == 1
    assert refused == ["_msearch"]
    address = Address.of(f"{url}/{name}")
    with address.connect() as client:
        assert list(ownership.our_layouts(client, address).values()) == [documents.LAYOUT]
    with pytest.raises(StoreError, match="refused access"):
        Catalogue.build(table(["Oats"]), f"{url}/{name}")


def test_read_is_enough_to_learn_what_is_wrong(
    reader, cluster_url, client, new_name, table, monkeypatch
):
    (url, _), later, closed, foreign = reader, new_name(), new_name(), new_name()
    client.indices.create(index=f"{foreign}-1", body={"aliases": {foreign: {}}})
    Catalogue.build(table(["Rice"]), f"{cluster_url}/{closed}").close()
    client.indices.close(index=closed)
    monkeypatch.setattr(documents, "LAYOUT", documents.LAYOUT + 1)
    body = documents.index_body(later, "") | {"aliases": {later: {}}}
    client.indices.create(index=f"{later}-1", body=body)
    for name, error, message in [
        (later, InputError, "a later whoosh-phonetic"),
        (foreign, InputError, "not a whoosh-phonetic index"),
        (new_name(), InputError, "holds no index"),
        (closed, StoreError, "closed"),
    ]:
        with pytest.raises(error, match=message):
            Catalogue.open(f"{url}/{name}")
