import base64
import json
import logging
import socket
import ssl
import traceback

import pytest
import trustme

from whoosh_phonetic.catalogue import Catalogue, InputError, Report, StoreError
from whoosh_phonetic.cli import main
from whoosh_phonetic.contrib.opensearch import bulk, ownership, retrying
from whoosh_phonetic.contrib.opensearch.documents import index_body

RECORDS = 3000
QUERIES = ["oriza satifa", "Canna nona", "leafs of volume 17", "zea"]


@pytest.fixture
def table(tmp_path, monkeypatch):
    monkeypatch.setattr(bulk, "_BATCH_BYTES", 50_000)
    species = ["Oryza sativa", "Zea mays", "Canna nana", "Canna nina"]
    rows = (f"{at},Leaves of volume {at},{species[at % 4]}\n" for at in range(RECORDS))
    (tmp_path / "records.csv").write_text("id,title,species\n" + "".join(rows))
    return tmp_path / "records.csv"


@pytest.fixture
def small(tmp_path):
    (tmp_path / "small.csv").write_text("id,title\n1,Rice\n2,Maize\n3,Oats\n")
    return tmp_path / "small.csv"


@pytest.fixture
def no_waiting(monkeypatch):
    monkeypatch.setattr(retrying, "FIRST_PAUSE", 0.001)


def doing(action, at):
    def progress(records):
        for count, record in enumerate(records):
            if count == at:
                action()
            yield record

    return Report(progress=progress)


def answers(catalogue):
    found = [catalogue.search(query, 20) for query in QUERIES]
    hits = [(each.total, [(hit.id, round(hit.score, 4)) for hit in each.hits]) for each in found]
    return hits, list(catalogue.match_all(QUERIES))


def holder_of_a_primary(client, name):
    shards = client.cat.shards(index=f"{name}-*", format="json")
    return next(int(each["node"][-1]) for each in shards if each["prirep"] == "p")


def test_a_node_stops_during_indexing_and_during_searching(own_nodes, client, new_name, table):
    calm, name = new_name(), new_name()
    template = {"index_patterns": [f"{name}-*"], "settings": {"number_of_shards": 3}}
    client.indices.put_template(name=name, body=template)
    with Catalogue.build(table, f"{own_nodes.url}/{calm}") as undisturbed:
        wanted = answers(undisturbed)

    def stop_a_node():
        client.cluster.health(index=f"{name}-*", params={"wait_for_status": "green"})
        own_nodes.kill(holder_of_a_primary(client, name))

    report = doing(stop_a_node, RECORDS // 2)
    with Catalogue.build(table, f"{own_nodes.url}/{name}", report=report) as catalogue:
        assert (len(catalogue), answers(catalogue)) == (RECORDS, wanted)
        own_nodes.start_all()
        assert answers(catalogue) == wanted
        stop_a_node()
        for _ in range(5):
            assert (len(catalogue), answers(catalogue)) == (RECORDS, wanted)


def test_an_interrupted_run_leaves_the_old_index(cluster_url, client, new_name, small, table):
    def interrupt():
        raise KeyboardInterrupt

    name = new_name()
    with Catalogue.build(small, f"{cluster_url}/{name}") as old:
        for mode in ("replace", "update"):
            with pytest.raises(KeyboardInterrupt):
                Catalogue.build(
                    table, f"{cluster_url}/{name}", mode=mode, report=doing(interrupt, 999)
                )
            assert (len(old), len(client.indices.get(index=f"{name}*"))) == (3, 1)


def test_the_next_run_removes_what_a_killed_one_left(proxy, cluster_url, client, new_name, small):
    def unreachable(request, forward):
        return (400, {}) if request.command == "DELETE" or "_bulk" in request.path else forward()

    name = new_name()
    client.indices.create(index=f"{name}-0")  # Another program's, under a name like ours.
    with pytest.raises(StoreError):
        Catalogue.build(small, f"http://{proxy(unreachable)}/{name}")
    (abandoned,) = client.indices.get(index=f"{name}-1*")
    Catalogue.build(small, f"{cluster_url}/{name}").close()
    left = client.indices.get(index=f"{name}*")
    assert (len(left), f"{name}-0" in left, abandoned in left) == (2, True, False)


@pytest.mark.usefixtures("no_waiting")
def test_a_busy_cluster_is_asked_again(proxy, new_name, small):
    sizes = []

    def busy(request, forward):
        if "_bulk" not in request.path:
            return forward()
        lines = request.body.splitlines(keepends=True)
        sizes.append(len(lines) // 2)
        if len(sizes) == 1:
            return 429, {"error": {"type": "circuit_breaking_exception"}}
        request.body = b"".join(lines[:2])  # It has room for one item a request.
        status, reply = forward()
        refused = {"index": {"status": 429, "error": {"type": "rejected_execution_exception"}}}
        return status, {"errors": True, "items": reply["items"] + [refused] * (sizes[-1] - 1)}

    with Catalogue.build(small, f"http://{proxy(busy)}/{new_name()}") as catalogue:
        assert (len(catalogue), sizes) == (3, [3, 3, 2, 1])


def test_each_refused_item_is_reported(proxy, new_name, small):
    def spoil(request, forward):
        for title in (b"rice", b"oats"):
            request.body = request.body.replace(b'"title":"%s"' % title, b'"unmapped":1', 1)
        return forward()

    said = []
    with pytest.raises(StoreError, match="refused 2"):
        Catalogue.build(small, f"http://{proxy(spoil)}/{new_name()}", report=Report(said.append))
    refused = [line for line in said if "strict_dynamic_mapping" in line]
    assert [line.split(", ")[1][:6] for line in refused] == ["line 2", "line 4"]


@pytest.mark.usefixtures("no_waiting")
@pytest.mark.parametrize(
    ("fault", "message"),
    [
        ({"timed_out": True}, "timed out"),
        ({"_shards": {"total": 2, "successful": 1, "failed": 1}}, "1 of 2 shards"),
        ({"_shards": {"total": 2, "successful": 1, "failed": 0}}, "1 of 2 shards"),
    ],
)
def test_a_short_answer_is_an_error(proxy, new_name, small, fault, message):
    faults = {}

    def shorten(request, forward):
        status, reply = forward()
        if "_msearch" in request.path:
            reply["responses"][-1] |= faults
        return status, reply

    with Catalogue.build(small, f"http://{proxy(shorten)}/{new_name()}") as catalogue:
        faults |= fault
        for ask in (catalogue.search, catalogue.match, catalogue.get):
            with pytest.raises(StoreError, match=message):
                ask("rice")


def test_a_list_is_matched_in_batches(proxy, new_name, table):
    paths = []

    def count(request, forward):
        paths.append(request.path)
        return forward()

    with Catalogue.build(table, f"http://{proxy(count)}/{new_name()}") as catalogue:
        paths.clear()
        names = [f"Oryza sativ{letter}" for letter in "abcdefghijklmnopqrstuvwxyz"] * 3
        assert {each.best_name for each in catalogue.match_all(names)} == {"Oryza sativa"}
    assert len(paths) < 15


def test_tls_and_credentials(proxy, new_name, small, tmp_path, monkeypatch, capsys):
    def guarded(request, forward):
        token = base64.b64encode(b"reader:s3cret/@").decode()
        return forward() if request.headers["Authorization"] == f"Basic {token}" else (401, {})

    authority, tls = trustme.CA(), ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert("127.0.0.1").configure_cert(tls)
    authority.cert_pem.write_to_path(ca_file := tmp_path / "ca.pem")
    place, printed = f"{proxy(guarded, tls)}/{new_name()}", []

    def run(*args):
        status = main(args)
        printed.append("".join(capsys.readouterr()))
        return status, printed[-1]

    secured = f"https://reader:s3cret%2F%40@{place}"
    status, said = run("index", str(small), "--to", secured)
    assert (status, "CERTIFICATE_VERIFY_FAILED" in said) == (2, True)
    assert run("index", str(small), "--to", f"{secured}?ca_certs={ca_file}")[0] == 0
    monkeypatch.setenv("OPENSEARCH_CA_CERTS", str(ca_file))
    assert "refused access" in run("search", f"https://reader:s3cret@{place}", "rice")[1]
    assert "%2F" in run("search", f"https://reader:s3cret/@@{place}", "rice")[1]
    with pytest.raises(SystemExit):
        run("index", str(small), "--too", secured, "--to", secured)
    monkeypatch.setenv("OPENSEARCH_USERNAME", "reader")
    monkeypatch.setenv("OPENSEARCH_PASSWORD", "s3cret/@")
    printed.append("".join(capsys.readouterr()))
    _, found = run("search", f"https://{place}", "rice", "--json")
    assert json.loads(found.splitlines()[0])["record"]["id"] == "1"
    assert "s3cret" not in "".join(printed)


@pytest.mark.usefixtures("no_waiting")
@pytest.mark.parametrize("step", ["PUT /", "POST /_aliases", "/_bulk"])
def test_a_step_whose_reply_is_lost_is_done_once(proxy, cluster_url, client, new_name, small, step):
    lost = []

    def lose_a_reply(request, forward):
        answer = forward()
        if step in f"{request.command} {request.path}" and not lost:
            lost.append(answer[0])
            return 504, {}
        return answer

    name = new_name()
    Catalogue.build(small, f"{cluster_url}/{name}").close()
    with Catalogue.build(small, f"http://{proxy(lose_a_reply)}/{name}") as catalogue:
        assert (lost, len(catalogue), len(client.indices.get(index=f"{name}*"))) == ([200], 3, 1)


@pytest.fixture
def other(tmp_path):
    (tmp_path / "other.csv").write_text("id,species\n8,Oryza sativa\n")
    return tmp_path / "other.csv"


def first_doing(action, before):
    waiting = [action]

    def meddle(request, forward):
        if before(request) and waiting:
            waiting.pop()()
        return forward()

    return meddle


@pytest.mark.usefixtures("no_waiting")
@pytest.mark.parametrize("step", ["_bulk", "_refresh", "_msearch", "_aliases"])
def test_a_run_that_is_overtaken_says_so(proxy, cluster_url, client, new_name, small, other, step):
    name = new_name()
    url = f"{cluster_url}/{name}"
    overtake = first_doing(lambda: Catalogue.build(other, url).close(), lambda r: step in r.path)
    with pytest.raises(StoreError, match="a later run finished first"):
        Catalogue.build(small, f"http://{proxy(overtake)}/{name}")
    with Catalogue.open(url) as catalogue:
        assert (len(catalogue), len(client.indices.get(index=f"{name}*"))) == (1, 1)


@pytest.mark.usefixtures("no_waiting")
@pytest.mark.parametrize("rival_began", [1, 9])
def test_two_first_runs_that_switch_at_once_leave_one_index(
    proxy, client, new_name, small, rival_began
):
    name = new_name()

    def switch():
        body = index_body(name, "") | {"aliases": {name: {"is_write_index": True}}}
        client.indices.create(index=f"{name}-{rival_began}", body=body)

    rival = first_doing(switch, lambda request: "_aliases" in request.path)
    with Catalogue.build(small, f"http://{proxy(rival)}/{name}") as catalogue:
        assert (len(catalogue), len(client.indices.get(index=f"{name}*"))) == (3, 1)


@pytest.mark.parametrize("ask", ["search", "match"])
def test_an_answer_never_mixes_two_indexes(proxy, cluster_url, new_name, other, tmp_path, ask):
    name, old = new_name(), tmp_path / "old.csv"
    old.write_text("id,species\n1,Oryza satifa\n")
    Catalogue.build(old, f"{cluster_url}/{name}").close()
    replace = first_doing(
        lambda: Catalogue.build(other, f"{cluster_url}/{name}").close(),
        lambda request: b'"sort"' in request.body,  # The names are chosen, and records come next.
    )
    with Catalogue.open(f"http://{proxy(replace)}/{name}") as catalogue:
        found = getattr(catalogue, ask)("Oryza satifa")
    assert (found.hits[0].id if ask == "search" else found.best_id) == "8"


def test_a_closed_index_is_replaced_only_if_it_is_ours(cluster_url, client, new_name, small):
    ours, foreign = new_name(), new_name()
    client.indices.create(index=foreign)
    with Catalogue.build(small, f"{cluster_url}/{ours}") as catalogue:
        client.indices.close(index=f"{ours},{foreign}")
        with pytest.raises(StoreError, match="closed"):
            catalogue.search("rice")
        with pytest.raises(InputError, match="not a whoosh-phonetic index"):
            Catalogue.build(small, f"{cluster_url}/{foreign}")
        Catalogue.build(small, f"{cluster_url}/{ours}").close()
        assert len(catalogue) == 3


@pytest.mark.parametrize("status", [200, 404])
@pytest.mark.parametrize("reply", [None, {}, [], "hello", {"ok": True}, {"error": "none"}])
def test_another_kind_of_server_is_named(proxy, small, status, reply):
    url = f"http://{proxy(lambda request, forward: (status, reply))}/library"
    for use in (Catalogue.open, lambda url: Catalogue.build(small, url)):
        with pytest.raises(StoreError, match="does not answer as OpenSearch does"):
            use(url)


@pytest.mark.parametrize(
    ("url", "message"),
    [
        ("http://me:s3cret@{}/library", "did not answer in time"),
        ("http://me:s3cretж[@{}/library", "did not answer in time"),
        ("http://me:s3cret?x@{}/library", "%3F"),
        ("http://{}/library?password=s3cret", "the only option"),
        ("http://me:s3cret@{}", "expected http://HOST:PORT/INDEX"),
        ("http://me:s3cret@127.0.0.1:99999/library", "at most 65535"),
    ],
)
def test_no_error_or_log_holds_the_password(url, message, monkeypatch, caplog):
    monkeypatch.setattr(ownership, "_SECONDS_FOR_A_MAPPING", 0.05)
    caplog.set_level(logging.DEBUG)
    with socket.create_server(("127.0.0.1", 0)) as silent:
        given = url.format(f"127.0.0.1:{silent.getsockname()[1]}")
        with pytest.raises((StoreError, InputError), match=message) as caught:
            Catalogue.open(given)
    assert "s3cret" not in "".join(traceback.format_exception(caught.value)) + caplog.text
