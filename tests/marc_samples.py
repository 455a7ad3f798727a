"""Small MARC files in each form. Fields are written "245 $aTitle", and pymarc does the rest."""

import pymarc

from whoosh_phonetic.readers.formats import read_rows
from whoosh_phonetic.readers.rows import Row

TITLES = ["Étude, in two parts", "Maize", "Rice"]
OAI_DC = '<oai_dc:dc xmlns:oai_dc="urn:o" xmlns:dc="urn:d">{}</oai_dc:dc>'


def record(*lines, leader="nam a"):
    made = pymarc.Record(leader=f"00000{leader}2200000 a 4500", to_unicode=False)
    for line in lines:
        tag, content = line.split(" ", 1)
        pieces = [pymarc.Subfield(piece[0], piece[1:]) for piece in content.split("$")[1:]]
        made.add_field(
            pymarc.Field(tag, pymarc.Indicators(" ", " "), pieces)
            if pieces
            else pymarc.Field(tag, data=content)
        )
    return made


def binary(*lines, leader="nam a", encoding="utf-8"):
    """With the encoding latin-1, each character of a line stands for that byte."""
    made = record(
        *(line.encode(encoding).decode("latin-1") for line in lines), leader=leader[:4] + " "
    )
    data = made.as_marc()
    return data[:9] + leader[4].encode() + data[10:]


def xml(*lines, leader="nam a"):
    return pymarc.record_to_xml(record(*lines, leader=leader)).decode()


def oai(*records):
    """Each is an identifier and its metadata, which is None if it has been deleted."""
    listed = (
        f"<record><header><identifier>{key}</identifier></header><metadata>{held}</metadata></record>"
        if held
        else f'<record><header status="deleted"><identifier>{key}</identifier></header></record>'
        for key, held in records
    )
    return f"<OAI-PMH><ListRecords>{''.join(listed)}</ListRecords></OAI-PMH>"


def sru(*records):
    listed = "".join(f"<z:record><z:recordData>{r}</z:recordData></z:record>" for r in records)
    return f"<z:searchRetrieveResponse><z:records>{listed}</z:records></z:searchRetrieveResponse>"


BOOKS = [(f"001 {key}", f"245 $a{title} /", "650 $aCorn") for key, title in enumerate(TITLES, 1)]
BINARY = [binary(*book) for book in BOOKS]
XML = [xml(*book) for book in BOOKS]
JSON = [record(*book).as_json() for book in BOOKS]
MNEMONIC = [str(record(*book)) for book in BOOKS]


def read(folder, content, wanted=(), encoding=None):
    """The format is told from the content alone."""
    path = folder / "export"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return list(read_rows(path, lambda column: False, wanted, encoding).rows)


def column(items, name="title"):
    return [item.cells[name] for item in items if isinstance(item, Row)]


def others(items):
    """All but the rows, as "Notice record 1 (byte 0) ..."."""
    return [" ".join([type(i).__name__, *i]).strip() for i in items if not isinstance(i, Row)]
