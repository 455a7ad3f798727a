"""The part of the second release's program that skips when it has no cluster."""

import os
import subprocess
import sys
from pathlib import Path

PROGRAM = Path(__file__).parent.parent / "released" / "test_second_release.py"


def test_the_second_release_on_a_cluster(nodes, cluster_url):
    url = f"http://127.0.0.1:{nodes.ports[0]}" if nodes else cluster_url
    ran = subprocess.run(
        [sys.executable, "-m", "pytest", "-q", PROGRAM, "-k", "on_a_cluster"],
        env={**os.environ, "OPENSEARCH_URL": url},
        capture_output=True,
        text=True,
    )
    assert ran.returncode == 0, ran.stdout
    assert "2 passed" in ran.stdout
