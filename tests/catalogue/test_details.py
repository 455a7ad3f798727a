"""Links, call numbers, publishers and the like, from each format that has them."""

import pytest
from marc_samples import OAI_DC, binary, record, xml

from whoosh_phonetic.catalogue import Answer, Hit
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.records import Record, Report, read_records
from whoosh_phonetic.cli.printing import print_answer

LINK = "https://example.org/~bea/a--b/"
FIXED = "008 900101s1990    xx      o     000 0 fre d"
BOOK = (
    *("001 b1", FIXED, "010 $a90001234", "035 $a(OCoLC)123", "041 $afreger"),
    *("050 $aQK1$b.Q5 1990", "082 $a581$223", "086 $aA 1.2:R 36"),
    "100 $aQuill, Bea,$d1931-2004,$eauthor.",
    *("245 $aReeds /$cBea Quill.", "250 $a2nd ed.", "260 $aEly :$bFen Press,$c1990."),
    *("300 $a212 p. ;$c24 cm", "773 $tFen notes$gVol. 3", "852 $hQK1$iQ5$xsecret"),
    *(f"856 $u{LINK}$xsecret", "880 $6260-01$a東京 :$b岩波書店,", "952 $oREF 5$xsecret"),
)


@pytest.fixture
def read(tmp_path):
    def first_record(content, say=lambda message: None):
        path = tmp_path / "export"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return next(read_records(path, Columns(), Report(say)))

    return first_record


def filled(found):
    return {role: text for role, text in found.details().items() if text}


@pytest.mark.parametrize(
    "content", [binary(*BOOK), xml(*BOOK), record(*BOOK).as_json(), str(record(*BOOK))]
)
def test_marc_21(read, content):
    found = read(content)
    assert found.details() == {
        "link": LINK,
        "call": "QK1 .Q5 1990; 581; A 1.2:R 36; QK1 Q5; REF 5",
        "publisher": "Ely : Fen Press; 東京 : 岩波書店",
        "edition": "2nd ed.",
        "extent": "212 p. ; 24 cm",
        "format": "Book; Online",
        "language": "French; German",
        "responsibility": "Bea Quill.",
        "journal": "Fen notes, Vol. 3",
        "control": "90001234; (OCoLC)123",
        "author_dates": "Quill, Bea, 1931-2004",
    }
    assert found["author"] == "Quill, Bea"
    assert "secret" not in str(found.cells)


def test_unimarc(read):
    fields = ["001 u1", "035 $aX1", "101 $afre", "200 $a<<Le >>riz$fJo Roe$gtrad. Al Poe"]
    fields += ["205 $a2e éd.", "210 $aArles$cSud$d2020", "215 $a9 p.$d24 cm", "461 $tRizières"]
    fields += ["676 $a633", "700 $aRoe$bJo$f1950-", f"856 $u{LINK}", "995 $kR 1"]
    found = read(binary(*fields, leader="naa a"))
    assert found.sort_title == "riz"
    assert list(found.details().values()) == [
        *(LINK, "633; R 1", "Arles : Sud", "2e éd.", "9 p. ; 24 cm", "Article", "French"),
        *("Jo Roe ; trad. Al Poe", "Rizières", "X1", "Roe, Jo, 1950-"),
    ]


@pytest.mark.parametrize(
    ("leader", "label"), [("nas a", "Journal"), ("nem a", "Map"), ("njm a", "Sound recording")]
)
def test_the_leader_gives_the_format(read, leader, label):
    assert read(binary("245 $aReeds", leader=leader))["format"] == label


def test_a_printer_is_no_publisher(read):
    lines = "=001  1\n=245  00$aReeds\n=264  \\1$aEly :$bFen,\n=264  \\3$aHull :$bInk\n"
    assert read(lines)["publisher"] == "Ely : Fen"


USUAL = {"link": LINK, "publisher": "Ely : Fen", "format": "Article", "language": "German"}
USUAL |= {"journal": "Notes", "extent": "3-9"}
DUBLIN_CORE = {"title": "Reeds", "identifier": LINK, "publisher": "Ely : Fen", "language": "de"}
DUBLIN_CORE |= {"type": "info:eu-repo/semantics/article", "source": "Notes", "format": "3-9"}
EXPORTS = {
    "RIS": (
        f"TY  - JOUR\nTI  - Reeds\nUR  - {LINK}\nPB  - Fen\nCY  - Ely\nLA  - ger\nJO  - Notes\n"
        "SP  - 3\nEP  - 9\nCN  - QK1\nET  - 2\nAN  - 77\nER  - \n",
        {"call": "QK1", "edition": "2", "control": "77"},
    ),
    "EndNote": (
        f"%0 Journal Article\n%T Reeds\n%U {LINK}\n%I Fen\n%C Ely\n%G de\n%J Notes\n%P 3-9\n%L Q\n",
        {"call": "Q"},
    ),
    "BibTeX": (
        f"@article{{k, title={{Reeds}}, url={{{LINK}}}, publisher={{Fen}}, address={{Ely}},"
        " language={german}, journal={Notes}, pages={3-9}, pmid={77}}",
        {"control": "77"},
    ),
    "MEDLINE": (
        "PMID- 77\nTI  - Reeds\nPB  - Fen\nPL  - Ely\nLA  - ger\nJT  - Notes\nPG  - 3-9\n"
        "PT  - Journal Article\n",
        {"control": "77", "link": ""},
    ),
    "Web of Science": (
        f"PT J\nTI Reeds\nSO Notes\nLA German\nPU Fen\nPI Ely\nBP 3\nEP 9\nDL {LINK}\nPM 77\nER\n",
        {"control": "77"},
    ),
    "Dublin Core": (
        OAI_DC.format("".join(f"<dc:{k}>{text}</dc:{k}>" for k, text in DUBLIN_CORE.items())),
        {},
    ),
    "Scopus": (
        "Title,Source title,Link,Publisher,Language of Original Document,Document Type,Source,"
        f"Page count,PubMed ID\nReeds,Notes,{LINK},Ely : Fen,German,Article,Scopus,7,77\n",
        {"extent": "7", "control": "77"},
    ),
    "Koha": (
        "biblionumber,title,place,publishercode,itemcallnumber,itype,url,editionstatement,pages,"
        f"itemnotes_nonpublic\n1,Reeds,Ely,Fen,QK1,BK,{LINK},2nd,3-9,secret\n",
        {"call": "QK1", "format": "Book", "edition": "2nd", "journal": "", "language": ""},
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_other_formats(read, name):
    content, own = EXPORTS[name]
    assert filled(read(content)) == {role: text for role, text in (USUAL | own).items() if text}


def test_a_column_keeps_its_other_meaning(read):
    assert filled(read("species,place,source\nZea mays,Ely,gift\n")) == {}
    assert filled(read("id,Source title\n1,Reeds\n")) == {}


def test_stored_records_gain_what_their_columns_allow():
    cells = {"title": "Reeds", "url": f"oai:x:1; {LINK}", "pu": "Fen", "pi": "Ely", "la": "de"}
    stored = Record(cells | {"pt": "J", "journal": "Notes", "pages": "3-9"}, {"title": ["title"]})
    assert filled(stored.with_newer_roles()) == USUAL


@pytest.mark.parametrize(
    ("count", "title", "expected"),
    [
        ("4", "The reeds", "reeds"),
        ("0", "A is for ant", "A is for ant"),
        ("4", "He\u0304 polis", "polis"),
        ("2", "The reeds", "reeds"),
        ("\\", '"The reeds"', 'reeds"'),
        ("9", "The", "The"),
    ],
)
def test_sort_title_follows_the_count(read, count, title, expected):
    assert read(f"=001  1\n=245  1{count}$a{title}\n").sort_title == expected


def test_sort_title_follows_the_language(read):
    assert read("title,language\nDie Welt,ger\n").sort_title == "Welt"
    assert read("title,language\nDie hard,\n").sort_title == "Die hard"


def test_the_message_names_a_column_only_where_it_differs(read):
    said = []
    read("title,publisher,url\nReeds,Fen,x\n", said.append)
    assert said[0].endswith("title = title; also link = url, publisher")


def test_a_hit_shows_how_to_get_the_item(read, capsys):
    answer = Answer([Hit(read(binary(*BOOK)), 1.0)], 1)
    print_answer(answer, 0, 10, as_json=False, explain=False)
    lines = [line.strip() for line in capsys.readouterr().out.splitlines()]
    assert lines[-3].startswith("Call number: QK1 .Q5 1990; ")
    assert lines[-2] == f"Link: {LINK}"
