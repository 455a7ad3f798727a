"""A commit as a reader beside it sees it, and as the disk does."""

import errno
import os
from pathlib import Path

import pytest
from whoosh.filedb.filestore import FileStorage

from whoosh_phonetic._support.atomic_files import replacing
from whoosh_phonetic.catalogue import Catalogue, InputError
from whoosh_phonetic.catalogue.indexing import delete_records, write_index
from whoosh_phonetic.catalogue.records import Record

RECORD = Record({"id": "1", "title": "Fens"}, {"id": ["id"], "title": ["title"]})


def test_it_opens_though_the_contents_go_as_they_are_read(tmp_path, monkeypatch):
    write_index(tmp_path, [RECORD])
    open_file = FileStorage.open_file

    def after_a_commit(storage, name):
        monkeypatch.undo()
        write_index(tmp_path, [RECORD], "add")
        return open_file(storage, name)

    monkeypatch.setattr(FileStorage, "open_file", after_a_commit)
    with Catalogue.open(tmp_path) as catalogue:
        assert len(catalogue) == 2


@pytest.mark.parametrize(
    "error", [OSError(errno.EMFILE, "Too many open files"), MemoryError(), ImportError("mine")]
)
def test_a_sound_index_is_not_called_damaged(tmp_path, monkeypatch, error):
    def failing(*_):
        raise error

    write_index(tmp_path, [RECORD])
    monkeypatch.setattr(FileStorage, "open_file", failing)
    for use in (Catalogue.open, lambda folder: write_index(folder, [RECORD])):
        with pytest.raises(InputError, match="cannot be opened") as caught:
            use(tmp_path)
        assert "remove" not in str(caught.value)


@pytest.fixture
def calls(tmp_path, monkeypatch):
    """Each sync, renaming and removal, with the name of its file."""
    if os.name == "nt":
        pytest.skip("Windows cannot sync a folder")
    made = []

    def name_of(descriptor):
        paths = [tmp_path, *tmp_path.rglob("*")]
        return next(p.name for p in paths if os.path.samestat(p.stat(), os.fstat(descriptor)))

    def watch(call):
        real = getattr(os, call)

        def noting(first, *rest, **options):
            made.append((call, name_of(first) if call == "fsync" else Path(first).name))
            return real(first, *rest, **options)

        monkeypatch.setattr(os, call, noting)

    for call in ("fsync", "rename", "remove"):
        watch(call)
    return made


@pytest.mark.parametrize("mode", ["replace", "add", "update", "delete"])
def test_the_new_generation_is_on_disk_before_the_old_goes(tmp_path, calls, mode):
    folder = tmp_path / "ix"
    write_index(folder, [RECORD])
    assert ("fsync", tmp_path.name) in calls  # which holds the new folder
    old = set(os.listdir(folder))
    calls.clear()
    delete_records(folder, ["1"]) if mode == "delete" else write_index(folder, [RECORD], mode)
    (draft,) = [name for call, name in calls if call == "rename"]
    at = calls.index(("rename", draft))
    segments = {each.name for each in folder.glob("*.seg")}
    assert {("fsync", name) for name in [*segments, draft]} <= set(calls[:at])
    assert calls[at - 1] == calls[at + 1] == ("fsync", "ix")
    assert not {("remove", name) for name in old} & set(calls[:at])
    assert ("remove", "_MAIN_1.toc") in calls[at + 2 :]


def test_a_replaced_file_has_its_folder_synced(tmp_path, calls):
    with replacing(tmp_path / "out.csv") as file:
        file.write("text")
    assert calls[-1] == ("fsync", tmp_path.name)
