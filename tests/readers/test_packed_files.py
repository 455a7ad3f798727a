import gzip
import tempfile

import pytest
from export_samples import CSV, DARWIN_CORE, RIS, TITLES, column, read, zipped

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers import archives
from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import Damage, Notice


@pytest.fixture(autouse=True)
def _nothing_is_left_unpacked(tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield
    assert not list(scratch.iterdir())


def test_a_zip_of_several_parts(tmp_path):
    _, items = read(tmp_path, zipped({"README.txt": "Hello", "1.ris": RIS, "../2.ris": RIS}))
    assert column(items, "title") == TITLES * 2
    assert items[0] == Notice("README.txt", "not read: taken for documentation")
    assert items[-1].place == "../2.ris, line 15"


REFUSED = [
    (zipped({"a.ris": RIS, "b.csv": CSV}), "different kinds, such as a.ris and b.csv"),
    (zipped({"a.csv": CSV, "b.csv": "id,name\n1,Poa\n"}), "different kinds, such as a.csv and b"),
    (zipped({"a.pdf": "%PDF"}), r"^a\.pdf in \S+export\.dat is a PDF"),
    (zipped({}), "no export in it"),
    (zipped({"a.csv": CSV})[:-30], "not a readable zip"),
    (gzip.compress(CSV.encode())[:-10], "not a readable gzip"),
    (gzip.compress(b"1\n2\n"), r"export\.dat is in no known format"),
    (gzip.compress(gzip.compress(gzip.compress(gzip.compress(b"Poa")))), "too many times"),
    (zipped({"meta.xml": "<archive/>"}), "meta.xml in .* has no core"),
    (zipped({"meta.xml": '<!DOCTYPE a [<!ENTITY a "b">]><archive/>'}), "EntitiesForbidden"),
    (zipped({"meta.xml": DARWIN_CORE["meta.xml"]}), "'common.csv', which is not in the archive"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=range(len(REFUSED)))
def test_a_refusal_names_the_users_file(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    "content",
    [
        gzip.compress(b"Poa\n" * 300_000),
        zipped({name: gzip.compress(b"Poa\n" * 150_000) for name in ("a.gz", "b.gz")}),
    ],
    ids=["one file", "in all"],
)
def test_the_unpacked_size_is_limited(tmp_path, monkeypatch, content):
    monkeypatch.setattr(archives, "MAX_UNPACKED_BYTES", 1 << 20)
    with pytest.raises(InputError, match=r"export\.dat unpacks to over 1 MB"):
        read(tmp_path, content)


def test_rows_that_are_never_read_leave_nothing(tmp_path):
    (path := tmp_path / "a.gz").write_bytes(gzip.compress(RIS.encode()))
    assert read_rows(path, bool).kind == "RIS, utf-8, in gzip"


@pytest.mark.parametrize("folder", ["", "checklist/"])
def test_a_darwin_core_archive(tmp_path, folder):
    kind, rows = read(tmp_path, zipped({folder + name: t for name, t in DARWIN_CORE.items()}))
    assert kind == "Darwin Core archive, in zip"
    assert rows[0].cells == {
        "id": "t1",
        "taxonid": "t1",
        "scientificname": "Oryza sativa",
        "acceptednameusageid": "",
        "family": "Poaceae",
        "vernacularname": "rice, Asian; ข้าว",
    }
    assert column(rows, "acceptednameusageid") == ["", "t1"]


def test_what_a_darwin_core_archive_loses_is_reported(tmp_path):
    _, (_, damage, notice) = read(
        tmp_path, zipped(DARWIN_CORE | {"taxa.txt": "t2\tPoa annua\t\nt3\n"})
    )
    assert damage == Damage("taxa.txt, line 2", "1 cells, where meta.xml describes 3", "t3")
    assert "ids that no record has, such as 't1'" in notice.message


def test_an_event_takes_its_species_from_an_extension(tmp_path):
    meta = DARWIN_CORE["meta.xml"].replace("scientificName", "locality")
    files = {"meta.xml": meta.replace("vernacularName", "scientificName")}
    files["common.csv"] = "id,name\nt2,Poa annua\nt2,Zea mays\n"
    _, rows = read(tmp_path, zipped(DARWIN_CORE | files))
    assert column(rows, "scientificname") == ["", "Poa annua; Zea mays"]


def test_an_unpacked_archive_reads_nothing_outside_its_folder(tmp_path):
    (folder := tmp_path / "checklist").mkdir()
    for name, text in DARWIN_CORE.items():
        (folder / name).write_bytes(text.encode())
    assert column(read_rows(folder, bool).rows, "id") == ["t1", "t2"]
    (folder / "taxa.txt").rename(tmp_path / "taxa.txt")
    (folder / "meta.xml").write_text(DARWIN_CORE["meta.xml"].replace("taxa.txt", "../taxa.txt"))
    with pytest.raises(InputError, match="not in the archive"):
        list(read_rows(folder, bool).rows)
