"""Ids that differ only after the part that an index keeps as a term."""

import shutil
from pathlib import Path

import pytest
from whoosh import index

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.catalogue.fields import Analysed
from whoosh_phonetic.catalogue.indexing import write_index
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.readers.rows import Deletion

STEM = "x" * 1000
IDS = [STEM + "a", STEM, STEM + "b"]
ROLES = {"id": ["id"], "title": ["title"]}


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("key", IDS, ids=["a", "stem", "b"])
@pytest.mark.parametrize("action", ["update", "deletion", "delete"])
def test_only_the_record_with_the_whole_id_is_touched(tmp_path, version, key, action):
    stored = Path(__file__).parents[1] / "fixtures" / f"format-{version}" / "catalogue"
    folder = shutil.copytree(stored, tmp_path / "ix")
    term = STEM if version < 3 else Analysed({STEM: [0]})
    with index.open_dir(folder).writer() as writer:
        for each in IDS:  # with the id cut, as each release has written it
            writer.add_document(id=term, cells={"id": each, "title": "Old"}, roles=ROLES)
    with Catalogue.open(folder) as catalogue:
        assert [catalogue.get(each)["id"] for each in IDS] == IDS
        assert (catalogue.get(STEM + "c"), catalogue.delete(STEM + "c")) == (None, 0)
        new = {"id": key, "title": "New"} if action == "update" else None
        if action == "delete":
            assert catalogue.delete([key, key]) == 1
        else:
            write_index(folder, [Record(new, ROLES) if new else Deletion("line 1", key)], "update")
        for each in IDS:
            assert catalogue.get(each) == (new if each == key else {"id": each, "title": "Old"})
