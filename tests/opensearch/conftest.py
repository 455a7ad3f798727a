import json
import os
import secrets
import threading
from contextlib import ExitStack, nullcontext
from http.client import HTTPConnection
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from helpers import FIXTURES

from scripts.opensearch import Nodes
from whoosh_phonetic.contrib.opensearch.address import Address

GIVEN_URL = os.environ.get("OPENSEARCH_URL", "").rstrip("/")


@pytest.fixture(scope="session")
def nodes(tmp_path_factory):
    with nullcontext() if GIVEN_URL else Nodes(tmp_path_factory.mktemp("nodes")) as started:
        yield started


@pytest.fixture
def own_nodes(nodes):
    if nodes is None:
        pytest.skip("It needs nodes of its own, to stop them")
    yield nodes
    nodes.start_all()


@pytest.fixture(scope="session")
def cluster_url(nodes):
    return GIVEN_URL or nodes.url


@pytest.fixture(scope="session")
def client(cluster_url):
    with Address.of(f"{cluster_url}/any").connect() as connected:
        yield connected


@pytest.fixture(scope="session")
def new_name(client):
    """Gives index names. Only indexes under this run's random prefix are ever deleted."""
    prefix = f"whoosh-phonetic-test-{secrets.token_hex(4)}"
    yield lambda: f"{prefix}-{secrets.token_hex(3)}"
    for name in client.indices.get(index=f"{prefix}-*", expand_wildcards="all"):
        client.indices.delete(index=name)


@pytest.fixture
def proxy(cluster_url):
    """Starts a server in front of a real node. `meddle` may answer, or change the node's answer."""
    address = Address.of(f"{cluster_url}/any")
    behind = address.hosts[0]
    if behind["use_ssl"] or behind["url_prefix"] or address.credentials:
        pytest.skip("It stands only in front of a plain HTTP node")

    def start(meddle, tls=None):
        class Handler(BaseHTTPRequestHandler):
            def handle_any(self):
                self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                status, reply = meddle(self, self.forward)
                data = json.dumps(reply).encode() if reply is not None else b""
                self.send_response(status)
                self.send_header("Content-Type", "application/json")
                self.send_header("Content-Length", str(len(data)))
                self.end_headers()
                self.wfile.write(data)

            def forward(self):
                node = HTTPConnection(behind["host"], behind["port"])
                node.request(
                    self.command, self.path, self.body, {"Content-Type": "application/json"}
                )
                with node.getresponse() as answer:
                    return answer.status, json.loads(answer.read() or "null")

            def log_message(self, *args):
                pass

            do_GET = do_POST = do_PUT = do_HEAD = do_DELETE = handle_any

        server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        if tls:
            server.socket = tls.wrap_socket(server.socket, server_side=True)
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()
        stack.callback(server.shutdown)
        return f"127.0.0.1:{server.server_port}"

    with ExitStack() as stack:
        yield start


@pytest.fixture
def released(client, cluster_url, new_name):
    """A catalogue as commit 65bf5d6 wrote it."""
    alias = new_name()
    stored = json.loads((FIXTURES / "cluster-layout-1.json").read_text().replace("ALIAS", alias))
    body = stored["body"] | {"aliases": {alias: {"is_write_index": True}}}
    client.indices.create(index=f"{alias}-1-0", body=body)
    for document in stored["documents"]:
        client.index(index=alias, body=document, refresh=True)
    return f"{cluster_url}/{alias}"
