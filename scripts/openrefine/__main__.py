"""Reconcile names and add columns with OpenRefine's own classes. It needs java and mvn."""

import json
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from werkzeug.serving import make_server

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.web import create_app

HERE = Path(__file__).parent
CHECKLIST = """\
taxonID,scientificName,taxonomicStatus,acceptedNameUsageID,family,locality
1,Morus L.,accepted,,Moraceae,Việt Nam
2,"Morus Vieillot, 1816",accepted,,Sulidae,
3,Solanum lycopersicum L.,accepted,,Solanaceae,Perú
4,Lycopersicon esculentum Mill.,synonym,3,Solanaceae,
"""
NAMES = ["Lycopersicon esculentun", "Morus"]
PROPERTIES = ["accepted_name", "accepted_id", "status", "family", "column:locality"]
EXPECTED = [
    "> 4 Matched [Solanum lycopersicum L., 3, synonym, Solanaceae, null]",
    "> 1 None [Morus L., 1, accepted, Moraceae, Việt Nam]",
    "> 2 None [Morus Vieillot, 1816, 2, accepted, Sulidae, null]",
]


def class_path(folder):
    listing = folder / "jars"
    fetch = ["dependency:build-classpath", f"-Dmdep.outputFile={listing}"]
    subprocess.run(["mvn", "-q", "-B", *fetch], cwd=HERE, check=True, stdout=sys.stderr)
    return listing.read_text()


def run_client(folder, catalogue):
    java = ["java", "-Dfile.encoding=UTF-8", "-cp", class_path(folder), HERE / "Client.java"]
    server = make_server("127.0.0.1", 0, create_app(catalogue))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    service = f"http://127.0.0.1:{server.server_port}/reconcile"
    wanted = json.dumps({"properties": [{"id": each, "name": each} for each in PROPERTIES]})
    try:
        return subprocess.check_output([*java, service, wanted, *NAMES], encoding="utf-8")
    finally:
        server.shutdown()


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "taxa.csv").write_text(CHECKLIST, encoding="utf-8")
        with Catalogue.build(folder / "taxa.csv", folder / "index") as catalogue:
            output = run_client(folder, catalogue)
    print(output, end="")
    if [line for line in output.splitlines() if line.startswith(">")] != EXPECTED:
        sys.exit("Expected:\n" + "\n".join(EXPECTED))


if __name__ == "__main__":
    main()
