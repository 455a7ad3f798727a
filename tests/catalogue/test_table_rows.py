import pytest
from export_samples import xlsx

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.matching.lists import read_queries
from whoosh_phonetic.catalogue.records import Report, read_records


def read(folder, content, name="table.csv"):
    (path := folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
    said = []
    return list(read_records(path, Columns(), Report(said.append))), "\n".join(said)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,title,copies\n1,Oats,2\n2,Rye,3\nTotal,,5\n", "line 4: passed over: a row of totals"),
        ("id,title,copies\n1,Oats,2\n2,Rye,3\n,TOTAL:,5\n", "totals"),
        ("copies,title,id\n2,Oats,1\n3,Rye,2\n5,,Total\n", "totals"),
        ("title,year\n,-\nOats,1990\nRye,1991\n", "units"),
        ('title,price\nOats,"1,000.10"\nRye,0.20\nGrand total,"1,000.30"\n', "totals"),
        ("title,author\nOats,Doe\nRye,Roe\nTotal: 2 records,\n", "totals"),
        ("title,author\nOats,Doe\nRye,Roe\nTotal,2\n", "totals"),
        ("species,cover\nOats,2\nRye,3\nSubtotal,5\nTotal,5\n", "line 4: passed over"),
        (xlsx([["title", "n"], ["Oats", 2], ["Rye", 3], ["Sum", 5]]), "row 4: passed over"),
        ("title,height,mass\n,cm,g/m2\nOats,1,2\nRye,3,4\n", "line 2: passed over: a row of units"),
        ("species,year,depth\n-,(yyyy),[fathoms]\nOats,1990,2\nRye,1991,4\n", "units"),
        ("```csv\nid,title\n1,Oats\n2,Rye\n```\n", "line 5: passed over: a line of Markdown"),
        ("```\nname\nOats\nRye\n```\n", "Markdown"),
        ("~~~text\nOats\nRye\n~~~\n", "Markdown"),
        ("| id | title |\n|---|:--|\n| 1 | Oats |\n| 2 | Rye |\n", "Markdown"),
    ],
    ids=range(15),
)
def test_a_row_that_is_no_record_is_reported(tmp_path, content, message):
    records, said = read(tmp_path, content)
    assert [record["title"] or record.names for record in records] == ["Oats", "Rye"]
    assert message in said


@pytest.mark.parametrize(
    "row",
    [
        *(",Total,,1999,", "3,Total,,,5", ",Sum,Doe,,5", ",Total,,,", ",Total,,,2", "sum,1984,,,"),
        *(",Total recall,,,5", ",Total 2000,,,", ",M,,[n.d.],", ",[Untitled],,[n.d.],"),
    ],
)
@pytest.mark.parametrize("at", [0, 2])
def test_a_record_that_resembles_one_stays(tmp_path, row, at):
    rows = ["1,Oats,Doe,1990,2", "2,Rye,Roe,1991,3"]
    rows.insert(at, row)
    assert len(read(tmp_path, "\n".join(["id,title,author,year,copies", *rows]))[0]) == 3


@pytest.mark.parametrize("end", ["\n", ",,\n"])
def test_extra_cells_from_scopus_join_the_funding_text(tmp_path, end):
    rows = "Title,Funding Text 1,Source,EID\nOats,a,Scopus,e1\nRye,a,b,c,Scopus,e2\n"
    records, said = read(tmp_path, rows.replace("\n", end))
    assert [(r["id"], r.cells["funding text 1"]) for r in records] == [
        ("e1", "a"),
        ("e2", "a; b; c"),
    ]
    assert "line 3: extra cells" in said


@pytest.mark.parametrize(
    ("header", "role", "text"),
    [
        ("Item Title,Publication Title,Item DOI", "title", "a"),
        ("Source title,Paper title,Year", "title", "b"),
        ("Publication title,Authors,Year", "title", "a"),
        ("Title,Item DOI,ISBNs,Print ISSN", "identifier", "c; d; b"),
        ("Document Title,IEEE Terms,Other keywords", "subject", "b; c"),
        ("TY,TI,DO,ID", "id", "d"),
        ("TY,T1,DO,KW", "identifier", "c"),
        ("TY,AU,ST,PY", "title", "c"),
        ("TI,AU,ID,UT", "subject", "c"),
    ],
)
def test_a_publishers_headers(tmp_path, header, role, text):
    (record,), _ = read(tmp_path, f"{header}\n{','.join('abcd'[: header.count(',') + 1])}\n")
    assert record[role] == text


@pytest.mark.parametrize(
    "text",
    [
        "species,host\nPoa annua,Zea mays\n",
        ",host,species\n,Zea mays,Poa annua\n",
        "species,year,2\nPoa annua,1990,Zea mays\n",
        "Poa annua,Zea mays\n",
    ],
)
def test_a_list_has_its_column_chosen_by_number(tmp_path, text):
    (path := tmp_path / "list.csv").write_text(text)
    assert [query.name for query in read_queries(path, "2", Report())[1]] == ["Zea mays"]
    with pytest.raises(InputError, match="no column"):
        read_queries(path, "9", Report())


@pytest.mark.parametrize("text", ["oats\nrye\ntotal\n", "word,uses\noats,1\nrye,2\ntotal,9\n"])
def test_a_list_keeps_the_word_total(tmp_path, text):
    (path := tmp_path / "list.csv").write_text(text)
    assert read_queries(path, None, Report())[1][-1].name == "total"


def test_one_figure_above_it_is_no_sum(tmp_path):
    assert len(read(tmp_path, "title,year\nOats,\nRye,1999\nTotal,1999\n")[0]) == 3
