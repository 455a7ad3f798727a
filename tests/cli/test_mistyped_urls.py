"""A URL with a slip in it is no folder, and its password is never shown."""

import os
import traceback
from pathlib import Path

import pytest

from whoosh_phonetic.catalogue import Catalogue, InputError
from whoosh_phonetic.catalogue.places import is_like_a_url

NAMES = "id,species\n1,Zea mays\n"
MISTYPED = [
    *(
        f"{start}me:s3cret@127.0.0.1:9/lib"
        for start in ["", "htps://", "http:/", " http://", "http//", "http:", "'https://"]
    ),
    "me:s3cret@localhost",
    "me:s3cret@host",
    "me:s3cret@localhost/lib",
    "me:a/b @s3cret@[::1]:9/lib",
    "opensearch://localhost/lib?password=s3cret",
    "localhost:9/lib",
]
COMMANDS = [
    "index a.csv --to ?",
    "index a.csv --to=?",
    "index ? --to ix",
    "delete ? 1",
    "upgrade ?",
    "search ? zea",
    "search a.csv zea --model ?",
    "search a.csv zea --dictionary ?",
    "search a.csv zea --limit ?",
    "match ? a.csv",
    "match a.csv ?",
    "match a.csv a.csv -o ?",
    "serve ? --port 0",
    "train a.csv --to ?",
    "upgrade ix ?",
    "?",
]


@pytest.fixture(autouse=True)
def names(run):
    Path("a.csv").write_text(NAMES)


@pytest.mark.parametrize("url", MISTYPED)
def test_every_command_refuses_it(run, capsys, url):
    for command in COMMANDS:
        with pytest.raises(SystemExit, match="2"):
            run(*(word.replace("?", url) for word in command.split()))
        assert "s3cret" not in "".join(capsys.readouterr()), command
    assert os.listdir() == ["a.csv"]


@pytest.mark.parametrize("url", [*MISTYPED, Path("https://me:s3cret@127.0.0.1:9/lib")])
def test_a_catalogue_refuses_it(url):
    for use, *args in [
        (Catalogue.open, url),
        (Catalogue.build, "a.csv", url),
        (Catalogue.build, url, "ix"),
    ]:
        with pytest.raises(InputError, match="URL") as caught:
            use(*args)
        assert "s3cret" not in "".join(traceback.format_exception(caught.value))
    assert os.listdir() == ["a.csv"]


@pytest.mark.parametrize("place", ["//me:s3cret@127.0.0.1:9/lib", "/me:s3cret@localhost"])
def test_a_missing_folder_is_named_without_what_may_be_a_password(place):
    with pytest.raises(InputError) as caught:
        Catalogue.open(place)
    assert "s3cret" not in str(caught.value)


@pytest.mark.skipif(os.name == "nt", reason="Windows has no colon in a name")
@pytest.mark.parametrize(
    "folder",
    ["me@lab.org/ix", "a:b", "run:2@lab", "10:30@lab/ix", "http/ix", "a//b", "./a:b@c:90/ix"],
)
def test_a_folder_may_have_odd_characters(run, folder):
    assert run("index", "a.csv", "--to", folder).status == 0
    assert Path(folder).is_dir()
    assert run("search", folder, "zea").out.endswith("1 record.\n")


@pytest.mark.skipif(os.name == "nt", reason="Windows has no colon in a name")
def test_a_folder_that_exists_is_one_whatever_its_name(run):
    Path("me:s3cret@localhost:9").mkdir()
    result = run("index", "a.csv", "--to", "me:s3cret@localhost:9/lib")
    assert result.out == "Indexed 1 record in me:***@localhost:9/lib.\n"


@pytest.mark.parametrize("host", ["host:9200/lib", "host/lib", "host"])
def test_a_url_that_lacks_only_its_scheme(host):
    assert is_like_a_url(f"//me:s3cret@{host}")
