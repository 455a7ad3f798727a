"""Ids, deletions, and runs that must not take an index's place."""

from pathlib import Path

import pytest
from whoosh import fields, index

from whoosh_phonetic.catalogue import Catalogue, InputError, Report
from whoosh_phonetic.catalogue.claiming import MARKER
from whoosh_phonetic.catalogue.indexing import open_searcher, write_index
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.fields import PHONETIC, RecordField
from whoosh_phonetic.readers.rows import Deletion, PassedOver, Row


class Library:
    def __init__(self, folder):
        self.folder, self.ix = folder, folder / "ix"

    def index(self, *texts, mode="replace", **columns):
        paths = [self.folder / f"{number}.csv" for number in range(len(texts))]
        for path, text in zip(paths, texts, strict=True):
            path.write_text(text, encoding="utf-8")
        Catalogue.build(paths, self.ix, mode=mode, columns=columns, report=self._report()).close()

    def write(self, *changes, mode="update"):
        return write_index(self.ix, changes, mode, report=self._report())

    def index_as_first_released(self, roles, *rows):
        self.ix.mkdir()
        (self.ix / MARKER).write_text("An index.")
        stored = {"cells": fields.STORED(), "roles": fields.STORED()}
        schema = fields.Schema(id=fields.ID(), text=RecordField(None), author=PHONETIC(), **stored)
        ix = index.create_in(self.ix, schema)
        for cells in rows:  # a segment each
            writer = ix.writer()
            writer.add_document(id=Record(cells, roles)["id"] or None, cells=cells, roles=roles)
            writer.commit(merge=False)

    def titles(self):
        with open_searcher(self.ix) as searcher:
            return sorted(Record(**each)["title"] for each in searcher.all_stored_fields())

    def _report(self):
        self.said = []
        self.report = Report(self.said.append)
        return self.report


@pytest.fixture
def library(tmp_path):
    return Library(tmp_path)


def record(key, title):
    return Record({"id": key, "title": title}, {"id": ["id"], "title": ["title"]})


@pytest.mark.parametrize("column", ["id", "catalogNumber", "DOI"])
def test_a_guessed_id_that_repeats_in_a_file_merges_nothing(library, column):
    library.index(f"{column},title\n9,Old\n")
    with pytest.raises(InputError, match=r"line 3: .* the id '1'.* not unique.*--id"):
        library.index(f"{column},title\n1,Fens\n1,Bogs\n", mode="update")
    assert library.titles() == ["Old"]


def test_a_guessed_id_that_repeats_in_the_index_merges_nothing(library):
    library.index("catalogNumber,title\n1,Fens\n1,Bogs\n")
    assert library.said[-1] == "Repeated ids: 1 ('1'). Every record was kept."
    with pytest.raises(InputError, match="different records in the index"):
        library.index("catalogNumber,title\n1,Fens again\n", mode="update")
    assert library.titles() == ["Bogs", "Fens"]


@pytest.mark.parametrize(
    ("texts", "columns"),
    [
        (["id,title\n1,Bogs\n1,Fens\n"], {"id": "id"}),
        (["id,title\n1,Fens\n1,Fens\n"], {}),
        (["id,title\n1,Bogs\n", "id,title\n1,Fens\n"], {}),
    ],
    ids=["chosen column", "same record", "later file"],
)
def test_the_last_version_wins_and_is_reported(library, texts, columns):
    library.index("id,title\n1,Old\n")
    library.index(*texts, mode="update", **columns)
    assert library.titles() == ["Fens"]
    assert library.said[-1] == "Repeated ids: 1 ('1'). The last record of each was kept."


def test_two_collections_may_share_a_catalogue_number(library):
    library.index("catalogNumber,title\n9,Old\n")
    with pytest.raises(InputError, match="not unique"):
        library.index(*(f"catalogNumber,title\n1,{t}\n" for t in ("Fens", "Bogs")), mode="update")


def test_records_with_no_id_are_added_aloud(library):
    library.index("id,title\n1,Fens\n,Bogs\n")
    library.index("id,title\n1,Fens\n,Moors\n", mode="update")
    assert library.titles() == ["Bogs", "Fens", "Moors"]
    assert "no id" in library.said[-1]


@pytest.mark.parametrize("first", ["nothing", "upgrade", "add"])
@pytest.mark.parametrize(
    ("roles", "rows", "update"),
    [
        (
            {"id": ["catalognumber"], "title": ["title"]},
            [{"gbifid": k, "catalognumber": "1", "title": t} for k, t in ["1A", "2B"]],
            "gbifID,catalogNumber,title\n1,1,New\n",
        ),
        (
            {"id": ["doi"], "title": ["title"]},
            [{"doi": f"10.1000/{k}", "title": t} for k, t in ["1A", "2B"]],
            "EID,DOI,title\ne1,10.1000/1,New\n",
        ),
        (
            {"title": ["title"]},
            [{"biblionumber": k, "title": t} for k, t in ["1A", "2B"]],
            "biblionumber,title\n1,New\n",
        ),
        (
            {"id": ["id"], "title": ["ti"]},
            [{"au": "", "ti": t, "id": "YIELD", "ut": k} for k, t in ["1A", "2B"]],
            "id,title\n1,New\n",
        ),
    ],
    ids=["a better id", "a new column", "no id", "keywords as id"],
)
def test_an_index_that_chose_its_id_by_older_rules(library, roles, rows, update, first):
    library.index_as_first_released(roles, *rows)
    if first == "upgrade":
        with Catalogue.open(library.ix) as catalogue:
            catalogue.upgrade()
    elif first == "add":
        library.index("id,title\nz,Z\n", mode="add")
    for _ in range(2):
        library.index(update, mode="update")
        assert library.titles() == ["B", "New", *"Z" * (first == "add")]


def test_changing_the_id_column_updates_by_the_new_one(library):
    library.index("id,shelf,title\n1,2,Fens\n2,1,Bogs\n")
    library.index("id,shelf,title\n7,1,Moors\n", mode="update", id="shelf")
    assert library.titles() == ["Fens", "Moors"]


@pytest.mark.parametrize("is_old", [False, True])
def test_a_file_of_deletions_is_an_update(library, is_old):
    records = [record("1", "Fens"), record("2", "Bogs")]
    if is_old:
        library.index_as_first_released(records[0].roles, *(each.cells for each in records))
    else:
        library.write(*records, mode="replace")
    assert library.write(Deletion("", "2"), Deletion("", "8")) == (0, 0, 1)
    assert (library.titles(), library.report.deleted) == (["Fens"], 1)
    assert library.said == ["Deletions of records that the index does not have: 1"]
    assert library.write(Deletion("", "1")) == (0, 0, 0)


def test_changes_apply_in_their_order(library):
    library.write(record("1", "Fens"), mode="replace")
    library.write(Deletion("", "1"), record("1", "Back"), record("2", "Gone"), Deletion("", "2"))
    assert library.titles() == ["Back"]


@pytest.mark.parametrize(("mode", "titles"), [("replace", ["Bogs"]), ("add", ["Bogs", "Fens"])])
def test_other_modes_only_count_deletions(library, mode, titles):
    library.write(record("1", "Fens"), mode="replace")
    library.write(Deletion("", "1"), record("2", "Bogs"), mode=mode)
    assert (library.titles(), library.report.passed_over) == (titles, {"deleted": 1})
    with pytest.raises(InputError, match="No records"):
        library.write(Deletion("", "2"), mode=mode)


def test_records_passed_over_are_counted_by_kind():
    said, row = [], Row("", {})
    report = Report(said.append)
    items = [PassedOver("", "holdings"), row, PassedOver("", "holdings")]
    assert list(report.rows_of(Path("a.mrc"), items)) == [row]
    assert said == ["a.mrc: passed over 2 holdings records"]
    assert (report.passed_over, report.damaged) == ({"holdings": 2}, 0)


MOSTLY_BLANK = "id,title\n1,\n2,--\n3,Bogs\n"


@pytest.mark.parametrize("mode", ["replace", "update"])
def test_a_run_with_little_text_replaces_nothing(library, mode):
    library.index("id,title\n1,Fens\n")
    with pytest.raises(InputError, match="No searchable text in 2 of 3 records"):
        library.index(MOSTLY_BLANK, mode=mode)
    assert library.titles() == ["Fens"]


def test_a_first_run_with_little_text_is_warned_of(library):
    library.index(MOSTLY_BLANK)
    assert library.said[-1].startswith("No searchable text in 2 of 3 records: check")


def test_a_few_blank_records_do_not_stop_a_run(library):
    library.index("id,title\n1,Old\n")
    library.index("id,title\n1,\n2,Fens\n3,Bogs\n")
    assert library.titles() == ["", "Bogs", "Fens"]


def test_a_mostly_damaged_file_replaces_nothing(library):
    library.index("id,title\n1,Old\n")
    lines = '{"title": "Fens"}\n{"title": \n{"title": \n'
    with pytest.raises(InputError, match="2 of 3 records are damaged"):
        library.index(lines)
    assert library.titles() == ["Old"]
