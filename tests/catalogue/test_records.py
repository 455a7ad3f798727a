import io
import json
import zipfile

import openpyxl
import pytest

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, InputError
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.records import Report, read_records

HEADER = ["id", "title", "species"]
ROWS = [["1", "Étude, in two parts", "Isoëtes nana"], ["2", "Maize", "Zea mays"], ["3", "Rice", ""]]
TITLES = [title for _, title, _ in ROWS]
CSV = 'id,title,species\n1,"Étude, in two parts",Isoëtes nana\n2,Maize,Zea mays\n3,Rice,\n'
TSV = "".join("\t".join(row) + "\n" for row in [HEADER, *ROWS])


@pytest.fixture
def read(tmp_path):
    def read(content, filename="file.csv", encoding=None, **chosen):
        path = tmp_path / filename
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        read.said = []
        read.report = Report(read.said.append)
        return list(read_records(path, Columns(chosen), read.report, encoding))

    return read


def table(records):
    return [[record["id"], record["title"], record.names] for record in records]


def titles(records):
    return [record["title"] for record in records]


SAVED = {
    "clean": CSV,
    "byte-order mark": CSV.encode("utf-8-sig"),
    "UTF-16": TSV.encode("utf-16"),
    "UTF-16 without a mark": CSV.encode("utf-16-be"),
    "Windows code page": CSV.encode("cp1252"),
    "Mac code page": CSV.encode("mac_roman"),
    "decomposed accents": CSV.replace("ë", "e\u0308"),
    "semicolons": TSV.replace("\t", ";"),
    "sep= line": "sep=;\n" + TSV.replace("\t", ";"),
    "CRLF": CSV.replace("\n", "\r\n"),
    "CR": CSV.replace("\n", "\r"),
    "no last line end": CSV.rstrip(),
    "header case and spaces": CSV.replace("id,title,species", " ID , Title,Scientific Name "),
    "spaces after commas": CSV.replace('1,"', '1, "').replace("2,Maize,", "2, Maize , "),
    "empty rows": "\n" + CSV.replace("\n2", "\n\n,,\n2") + "\n\n",
    "title above the header": "Species\nExported 2020, by the library\n\n" + CSV,
    "padded columns": CSV.replace("\n", ",,\n"),
    "joined exports": CSV.replace("3,Rice", "\ufeffid,title,species\n3,Rice"),
}


@pytest.mark.parametrize("content", SAVED.values(), ids=SAVED)
def test_a_table_as_people_save_it(read, content):
    assert table(read(content)) == ROWS
    assert read.report.damaged == 0


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Rośliny łąkowe Białowieży", "cp1250"),
        ("Wałęsa", "cp1250"),
        ("Определитель растений европейской части", "cp1251"),
        ("Η χλωρίδα της Κρήτης και των νησιών", "cp1253"),
        ("พรรณไม้ในประเทศไทย", "tis-620"),
    ],
)
def test_other_code_pages(read, title, encoding):
    assert titles(read(f"id,title\n1,{title}\n".encode(encoding))) == [title]


def test_the_choice_is_printed_and_flags_override_it(read):
    records = read("Nr,Heading,Title\n7,Maize,Dr\n", id=["nr"], title=["HEADING"])
    assert table(records) == [["7", "Maize", ""]]
    assert read.said[0].endswith("(text, utf-8): id = nr, title = heading")


def test_genus_and_epithet_in_columns_of_their_own(read):
    records = read("genus,species\nZea,mays\nZea,Zea nana\nZea,\n")
    assert [record.names for record in records] == ["Zea mays", "Zea nana", "Zea"]


@pytest.mark.parametrize("name", ["list.txt", "list.csv"])
@pytest.mark.parametrize("header", ["", "Species\n"])
def test_a_plain_list(read, name, header):
    records = read(f'{header}Zea mays L., 1753\n\n"Oryza sativa L., 1753"\n', name)
    assert [record.names for record in records] == ["Zea mays L., 1753", "Oryza sativa L., 1753"]


def test_quotes(read):
    assert titles(read('id,title\n1,"Two\n\nlines"\n2,"A ""B"""\n')) == ["Two\n\nlines", 'A "B"']
    unquoted = 'id\ttitle\n1\t"Poa" again\n2\t"Open\n3\tShut"\n'
    assert titles(read(unquoted, "file.tsv")) == ['"Poa" again', '"Open', 'Shut"']


def test_a_stray_quote_swallows_nothing(read):
    assert titles(read('id,title,year\n1,"Open,1990\n2,Next,1991\n')) == ['"Open', "Next"]


def test_a_row_with_too_many_cells_is_reported(read):
    assert titles(read("id,title\n1,One, two\n2,Three\n")) == ["Three"]
    assert "line 2: skipped: 3 cells under 2 headers" in read.said[0]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("a,b\n1,2\n", {}, "choose one with --title or --name. It has: column 1 = a; column 2 = b"),
        (CSV, {"title": ["nope"]}, "no column 'nope'. It has: id; title; species"),
        (CSV.encode("cp1252"), {"encoding": "utf-8"}, "is not utf-8 text"),
        (CSV.encode("utf-16") + b"\0\xd8a\0" * 2, {}, "is not utf-16 text"),
        ("title\n" + "x" * (MAX_RECORD_LENGTH + 1), {}, "line 2: over 1,000,000 characters"),
        (b"\xd0\xcf\x11\xe0", {}, "save it as plain xlsx or CSV"),
        (b"PK\x03\x04 cut", {}, "not a readable zip file or xlsx workbook"),
        (bytes(100), {}, "not a text file"),
        ("RT Book\nT1 Maize", {}, "is RefWorks"),
        ('{\n "records": []\n}', {}, "is one JSON object"),
    ],
    ids=range(10),
)
def test_an_error_names_its_cause(read, content, options, message):
    with pytest.raises(InputError, match=message):
        read(content, **options)


def workbook():
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet()
    for row in [["Export"], [], HEADER, *([float(key), *rest] for key, *rest in ROWS)]:
        sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def test_xlsx(read):
    assert table(read(workbook(), "file.xlsx")) == ROWS


def test_xlsx_entities_are_refused(read):
    with (
        zipfile.ZipFile(io.BytesIO(workbook())) as plain,
        zipfile.ZipFile(file := io.BytesIO(), "w") as bomb,
    ):
        for name in plain.namelist():
            doctype = b'<!DOCTYPE x [<!ENTITY a "b">]>' * name.endswith("sheet2.xml")
            bomb.writestr(name, doctype + plain.read(name))
    with pytest.raises(InputError, match="not a readable xlsx"):
        read(file.getvalue(), "file.xlsx")


def test_json_lines(read):
    lines = [
        json.dumps({"ID": int(k), "Title": t, "species": [n] if n else None}) for k, t, n in ROWS
    ]
    assert table(read("\n".join([lines[0], "{cut", "[1]", "", *lines[1:]]), "file.jsonl")) == ROWS
    assert read.report.damaged == 2
    assert table(read(f"[{','.join(lines)}]", "file.json")) == ROWS


def test_ris(read):
    text = "Provider: x\n\nTY  - JOUR\nTI  - On Zea\n mays\nKW  - a\nb\nAU  - X\nAU  - Y\nER  -\n"
    (record,) = read(text + "TY  - JOUR\nTI  - Cut", "file.txt")
    assert [record[role] for role in ("title", "subject", "author")] == [
        "On Zea mays",
        "a; b",
        "X; Y",
    ]
    assert "line 11: skipped: no ER line" in read.said[-1]


def test_a_value_that_is_also_a_header_costs_no_rows(read):
    ranked = "Accepted,Rank\nZea mays,species\nOryza sativa,species\n"
    assert [record.names for record in read(ranked, name=["accepted"])] == [
        "Zea mays",
        "Oryza sativa",
    ]
    with pytest.raises(InputError, match="choose one with"):
        read(ranked)
    assert len(read("Zea mays\nOryza sativa\nName\nMusa acuminata\n", "list.txt")) == 4
    assert len(read("Plants that we hold\nName\nMusa acuminata\n", "list.txt")) == 1


def test_headers_that_only_contain_a_known_word(read):
    assert titles(read("Item Title,Subject Headings\nMaize,Corn\n")) == ["Maize"]
    with pytest.raises(InputError, match="choose one with"):
        read("Heading,Subject Headings\nMaize,Corn\n")


def test_too_little_text_to_tell_its_code_page(read):
    with pytest.raises(InputError, match="give its encoding"):
        read("title\n植物志\n".encode("gbk"))
    assert titles(read("title\n植物志\n".encode("gbk"), encoding="gbk")) == ["植物志"]
