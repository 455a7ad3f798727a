import pytest
from export_samples import BIBTEX, EXPORTS, RIS, TAGGED, TITLES, column, read, zipped

from whoosh_phonetic._support.text_files import InputError


@pytest.mark.parametrize("kind", EXPORTS)
def test_a_format_is_told_without_its_suffix(tmp_path, kind):
    told, items = read(tmp_path, EXPORTS[kind])
    assert (told, len(items)) == (kind, 2)
    assert (column(items, "id"), column(items, "title")) == (["1", "2"], TITLES)


@pytest.mark.parametrize("kind", TAGGED)
def test_a_long_preamble_hides_no_format(tmp_path, kind):
    told, items = read(tmp_path, "Saved from a search of the catalogue\n" * 500 + TAGGED[kind])
    assert (told, column(items, "title")) == (f"{kind}, utf-8", TITLES)


@pytest.mark.parametrize("cell", [RIS, BIBTEX.replace('"', '""')], ids=["RIS", "BibTeX"])
def test_a_citation_in_a_cell_leaves_a_table_a_table(tmp_path, cell):
    kind, items = read(tmp_path, f'id,title,citation\n1,Maize,"\n{cell}"\n')
    assert (kind, column(items, "title")) == ("text, utf-8", ["Maize"])


LISTS = {
    "authors": ["Poa annua L., 1753", "Carex flava var. alpina (Kneuck.) Hook. f. & Arn. ex Boott"],
    "people": ["Doe, Jane, 1900-1980", "LI Wei", "AU Ming", "O'Roe, R.", "van der Doe"],
    "Thai": ["สมชาย ใจดี", "กรุงเทพฯ", "อ.เมือง"],
    "words": ["the", "a", "of 120", "don't", "x-ray"],
    "doubts": ["Poa sp. 1", "Poa cf. annua?", "× Triticosecale", "Rosa 'Peace'", "[Poa] nana"],
    "a heading": ["Plot 7:", "Poa annua", "Zea mays"],
    "synonyms": ["Poa nana = Poa annua", "Zea_mays", "*Poa annua", "Apis dorsata Doe 1793: 328"],
    "one name": ["Poa"],
}


@pytest.mark.parametrize("names", LISTS.values(), ids=LISTS)
def test_a_list_is_read_as_one(tmp_path, names):
    assert column(read(tmp_path, "\n".join(names), "list.txt")[1], "name") == names


SENTENCE = "This file tells of the ways in which the records were made, and by whom."
REFUSED = [
    (f"About\n\n{SENTENCE}\n{SENTENCE}\n", "line 3 has running text"),
    (f"{SENTENCE}\nThe id, title, and so on\n{SENTENCE}\n{SENTENCE}\n", "running text"),
    ("Record 1\nTitle: Maize\nAuthor: Doe\n", "line 2 has a tag or a label"),
    ("UI  - 1\nTI  - Maize\n", "a tag or a label"),
    ('[\n "Poa annua",\n "Zea mays"\n]\n', "does not look like a list"),
    ("x = f(a)\ny = 2\nend\n", "line 1 has markup or code"),
    ("A 1 2.5 3\nB 4 5 6\n", "figures"),
    ("<table><tr>" + "<td colspan=999>" * 3, "over 1,000 columns"),
    ("1\n2\n3\n", "no letter"),
    ("1,Maize,1990\n2,Rice,1991\n", "several columns"),
    ("RT Journal Article\nA1 Doe, J\nT1 Maize\n", "RefWorks"),
    ("000000001 LDR   L 00000nam\n", "Aleph"),
    ("LEADER 00000nam  2200000 a 4500\n245 10 $a Maize\n", "MARC as it is displayed"),
    ("1. J Rice. 2020.\n\nMaize.\n\nPMID: 1\n", "PubMed's summary"),
    ("<!DOCTYPE html>\n<html><p>Not found</p></html>", "an HTML page"),
    ("{\\rtf1 Maize}", "RTF"),
    (b"%PDF-1.4", "a PDF"),
    (b"SQLite format 3\0", "SQLite"),
    (zipped({"word/document.xml": "", "[Content_Types].xml": ""}), "a Word document"),
    (zipped({"META-INF/manifest.xml": ""}), "OpenDocument"),
]


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=[said for _, said in REFUSED])
def test_what_is_no_list_is_refused(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content, "export.txt")


def test_a_header_makes_any_lines_a_list(tmp_path):
    lines = [SENTENCE, "Maize: a history", "Rice: a history"]
    assert column(read(tmp_path, "\n".join(["Title", *lines]))[1], "title") == lines


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Türkiye'nin ağaçları ve çalıları", "cp1254"),
        ("İstanbul florası", "cp1254"),
        ("Þórður Guðmundsson", "cp1252"),
        ("Sørensen, Nègre, Muñoz and Linné on Larvæ", "cp1252"),
        ("Espèces et variétés légères, élevées près de la rivière de Genève en été", "cp1252"),
        ("Klíč ke květeně České republiky: běžné dřeviny a léčivé byliny", "cp1250"),
        ("中国植物志 第一卷", "gbk"),
        ("水稻栽培技术与病虫害防治研究", "gbk"),
        ("涵胺搀馏涵", "gbk"),
        ("台灣植物誌與水稻栽培", "cp950"),
        ("한국의 식물 도감", "cp949"),
        ("日本の植物図鑑", "cp932"),
        ("日本の植物図鑑", "euc_jp"),
        ("צמחי ארץ ישראל", "cp1255"),
        ("ข้าวไทย", "cp874"),
    ],
)
def test_a_code_page_is_guessed(tmp_path, title, encoding):
    assert column(read(tmp_path, f"id;title\n1;{title}\n".encode(encoding))[1], "title") == [title]
