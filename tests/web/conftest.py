import csv
import re
import subprocess
import sys
from contextlib import contextmanager

import pytest
from helpers import SAMPLE

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.web import create_app

MARKUP = """<script>document.title='run'</script><img src=x onerror=alert(1)> "'&amp; {{7*7}}"""
COLUMNS = ["id", "title", "author", "year", "species", "kingdom", "url"]
RECORDS = [
    ["t1", "Yield of Zea mays", "Okafor, Ada", "1998", "Zea mays L.", "Plantae", "http://x.test/"],
    ["t2", "Mulberries", "", "", "Morus alba L.", "Plantae", ""],
    ["t3", "Gannets", "", "", "Morus Vieillot, 1816", "Animalia", ""],
    ["t4", "Mulberry trees", "", "", "Morus L.", "Plantae", ""],
    ["t5", "Sedges", "", "", "Carex alba", "Plantae", ""],
    ["t6", "More sedges", "", "", "Carex alta", "Plantae", ""],
    ["t7", "Two willows", "", "", "Salix nana; Salix nina", "", ""],
    ["", "Unnumbered notes", "", "", "Quercus robur", "Plantae", ""],
    ["a\r=2+2", "Line breaks", "", "", "Ficus carica", "Plantae", ""],
    ["=1+1", "Formulas", "", "", "Oryza sativa", "Plantae", ""],
    ["../a//b?c=d&e#f %2F+ก", "Slashes", "", "", "Vicia faba", "Plantae", ""],
    [MARKUP, f"Hostile {MARKUP}", MARKUP, "", "Urtica dioica", MARKUP, "javascript:alert(1)"],
    ["rtl", "تاريخ النخيل.; Tarikh al-nakhil.", "", "", "", "", ""],
    ["long", "filler " * 200 + "needle " + "x" * 900, "", "", "", "", ""],
    *([f"p{n}", f"Pasture survey {n}", "", 2000 + n % 3, "", "", ""] for n in range(25)),
]


@pytest.fixture(scope="session")
def markup():
    return MARKUP


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("web") / "records.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([COLUMNS, *RECORDS])
    Catalogue.build(path, path.parent / "index").close()
    return path.parent / "index"


@pytest.fixture(scope="session")
def catalogue(folder):
    with Catalogue.open(folder) as opened:
        yield opened


@pytest.fixture(scope="session")
def client(catalogue):
    return create_app(catalogue).test_client()


@pytest.fixture(scope="session")
def serving():
    """Runs `serve` on a free port, and gives its URL and its process."""

    @contextmanager
    def serving(source=SAMPLE, *flags, env=None):
        line = [sys.executable, "-m", "whoosh_phonetic.cli", "serve", source, "--port", "0", *flags]
        with subprocess.Popen(line, stderr=subprocess.PIPE, text=True, env=env) as process:
            try:
                said = ""
                while not (found := re.search(r"Serving at (\S+)", said)):
                    said += (more := process.stderr.readline())
                    assert more, said
                yield found[1], process
            finally:
                process.terminate()

    return serving


@pytest.fixture(scope="session")
def url(serving, folder):
    with serving(folder) as (url, _):
        yield url
