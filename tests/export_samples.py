"""Small valid exports of the same two works, and a way to read them."""

import bz2
import gzip
import io
import json
import lzma
import zipfile

import openpyxl
import xlwt

from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import Row

TITLES = ["Étude of Oryza sativa in flooded fields", "Pests of Zea mays"]
GRID = [["id", "title"], [1, TITLES[0]], [2, TITLES[1]]]
CSV = "".join(f"{key},{title}\n" for key, title in GRID)
RIS = """TY  - JOUR
ID  - 1
TI  - Étude of Oryza sativa in
flooded fields
AU  - Doe, Jane
AU  - Roe, Richard
KW  - rice
KW  - floods
AB  - It grows.
PY  - 1997///
SN  - 1234-5679
DO  - 10.1000/a_b
ER  -

TY  - BOOK
ID  - 2
BT  - Pests of Zea mays
T3  - Field guides
SN  - 978-0-00-000000-2
ER  -
"""
MEDLINE = """PMID- 1
OWN - NLM
IS  - 1234-5679
DP  - 1997 Mar
TI  - Étude of Oryza sativa in
      flooded fields
LID - S01 [pii]
LID - 10.1000/a_b [doi]
AB  - It grows.
FAU - Doe, Jane
AU  - Doe J
FAU - Roe, Richard
AU  - Roe R
MH  - rice
OT  - floods

PMID- 2
BTI - Pests of Zea mays
CTI - Field guides
ISBN- 978-0-00-000000-2
"""
WOS = """FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Doe, J
   Roe, R
AF Doe, Jane
   Roe, Richard
TI Étude of Oryza sativa in
   flooded fields
DE rice
ID floods
AB It grows.
SN 1234-5679
PY 1997
DI 10.1000/a_b
UT 1
ER

PT B
TI Pests of Zea mays
SE Field guides
BN 978-0-00-000000-2
UT 2
ER

EF
"""
WOS_TABLE = (
    "PT\tAF\tTI\tDE\tID\tAB\tSN\tPY\tDI\tSE\tBN\tUT\n"
    f"J\tDoe, Jane; Roe, Richard\t{TITLES[0]}\trice\tfloods\tIt grows.\t1234-5679\t1997"
    "\t10.1000/a_b\t\t\t1\t\n"
    f"B\t\t{TITLES[1]}\t\t\t\t\t\t\tField guides\t978-0-00-000000-2\t2\t\n"
)
ENDNOTE = """%0 Journal Article
%M 1
%T Étude of Oryza sativa in
flooded fields
%A Doe, Jane
%A Roe, Richard
%K rice
floods
%X It grows.
%D 1997
%@ 1234-5679
%R 10.1000/a_b

%0 Book
%M 2
%T Pests of Zea mays
%S Field guides
%@ 978-0-00-000000-2
"""
BIBTEX = r"""% Exported
@string{guides = "guides"}
@article{1,
  Title = {{\'E}tude of \textit{Oryza sativa} in
           flooded fields},
  author = "Doe, Jane and Roe, Richard and others",
  keywords = {rice; floods}, abstract = {It grows.},
  year = 1997, issn = {1234-5679}, doi = {10.1000/a\_b},
}
@book{2, title = {Pests of {Z}ea mays}, series = "Field " # guides, isbn = {978-0-00-000000-2}}
"""
TAGGED = {
    "RIS": RIS,
    "MEDLINE": MEDLINE,
    "Web of Science": WOS,
    "Web of Science table": WOS_TABLE,
    "EndNote": ENDNOTE,
    "BibTeX": BIBTEX,
}
HTML = (
    "<html><body><table><tr><th>id</th><th>title</th></tr>\n"
    "<tr><td>1<td>&Eacute;tude of <i>Oryza sativa</i> in\n flooded fields\n"
    "<tr><td>2</td><td>Pests of Zea mays</td></tr></table></body></html>"
)
DARWIN_CORE = {
    "meta.xml": r"""<archive xmlns="http://rs.tdwg.org/dwc/text/">
<core fieldsTerminatedBy="\t" fieldsEnclosedBy="" rowType="http://rs.tdwg.org/dwc/terms/Taxon">
  <files><location>taxa.txt</location></files><id index="0"/>
  <field index="1" term="http://rs.tdwg.org/dwc/terms/scientificName"/>
  <field index="2" term="http://rs.tdwg.org/dwc/terms/acceptedNameUsageID"/>
  <field term="http://rs.tdwg.org/dwc/terms/family" default="Poaceae"/>
</core>
<extension ignoreHeaderLines="1" rowType="http://rs.gbif.org/terms/1.0/VernacularName">
  <files><location>common.csv</location></files><coreid index="0"/>
  <field index="1" term="http://rs.tdwg.org/dwc/terms/vernacularName"/>
</extension></archive>""",
    "taxa.txt": "t1\tOryza sativa\t\nt2\tOryza glutinosa\tt1\n",
    "common.csv": 'taxon,name\nt1,"rice, Asian"\nt1,ข้าว\n',
}


def as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def zipped(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), as_bytes(content), zipfile.ZIP_DEFLATED)
    return file.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def xlsx(grid):
    book = openpyxl.Workbook()
    for row in grid:
        book.active.append(row)
    book.save(file := io.BytesIO())
    parts = unzipped(file.getvalue())
    del parts["docProps/core.xml"]  # It has the time, and the bytes must be the same in each run.
    return zipped(parts)


def xls(grid):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Sheet")
    for row, cells in enumerate(grid):
        for column, cell in enumerate(cells):
            style = xlwt.easyxf(num_format_str="D-MMM-YY" if hasattr(cell, "year") else "General")
            sheet.write(row, column, cell, style)
    book.save(file := io.BytesIO())
    return file.getvalue()


#: By the kind that `read_rows` reports.
EXPORTS = {f"{name}, utf-8": text.encode() for name, text in TAGGED.items()} | {
    "text, utf-8": CSV.encode(),
    "JSON, utf-8": json.dumps([{"id": key, "title": title} for key, title in GRID[1:]]).encode(),
    "HTML, utf-8": HTML.encode(),
    "xlsx": xlsx(GRID),
    "xls": xls(GRID),
    "RIS, utf-8, in gzip": gzip.compress(RIS.encode(), mtime=0),
    "text, cp1252, in bzip2": bz2.compress(CSV.encode("cp1252")),
    "BibTeX, utf-8, in xz": lzma.compress(BIBTEX.encode()),
    "xlsx, in zip": zipped({"a/books.xlsx": xlsx(GRID), "__MACOSX/a/._books.xlsx": b"\0\5"}),
    "text, utf-8, in gzip, in zip": zipped({"a.csv.gz": gzip.compress(CSV.encode(), mtime=0)}),
}


def read(folder, content, name="export.dat", wanted=(), encoding=None):
    """The kind of the file, and all that its reader gives."""
    (path := folder / name).write_bytes(as_bytes(content))
    kind, items = read_rows(path, {"id", "title", "name", "date"}.__contains__, wanted, encoding)
    return kind, list(items)


def column(items, name):
    return [item.cells[name] for item in items if isinstance(item, Row)]
