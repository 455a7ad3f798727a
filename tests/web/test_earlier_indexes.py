"""The page over what earlier releases built."""

import shutil
from urllib.parse import urlencode

import pytest
from helpers import FIXTURES, follow_links

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.web import create_app


@pytest.mark.parametrize("release", ["format-1", "format-2"])
def test_every_link_of_a_page_of_hits_works(release, tmp_path):
    with Catalogue.open(shutil.copytree(FIXTURES / release / "catalogue", tmp_path / "old")) as old:
        old.warm_up()
        statuses = follow_links(create_app(old).test_client(), "/?q=koleus&sort=title")
    assert set(statuses.values()) == {200}
    for part in ("/record?", "sort=title", "name=Coleus", "records.ris"):
        assert any(part in link for link in statuses), part


def test_a_programs_own_index_is_offered_no_sorting(tmp_path):
    with Catalogue.open(shutil.copytree(FIXTURES / "format-2" / "index", tmp_path / "own")) as own:
        own.warm_up()
        query = " OR ".join(sorted(own._store.names())[:3])
        assert own.search(query).total > 1
        statuses = follow_links(create_app(own).test_client(), f"/?{urlencode({'q': query})}")
    assert set(statuses.values()) == {200}
