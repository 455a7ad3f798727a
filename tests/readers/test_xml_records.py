from html import escape

import pytest
from marc_samples import OAI_DC, TITLES, XML, column, oai, others, read, sru, xml

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers import xml_records
from whoosh_phonetic.readers.rows import Deletion

COLLECTION = f"<collection>{''.join(XML)}</collection>"
DC = [OAI_DC.format(f"<dc:title>{title}</dc:title>") for title in TITLES]
LATIN = '<?xml version="1.0" encoding="ISO-8859-1"?>' + COLLECTION.replace("&#201;", "É")
FORMS = {
    "collection": COLLECTION,
    "prefixed": COLLECTION.replace("<", "<m:").replace("<m:/", "</m:"),
    "no root": "\n".join(XML),
    "comment, UTF-16": COLLECTION.replace(">", f"><!-- {XML[1]} -->", 1).encode("utf-16"),
    "long comment": f"<!-- {'<html> ' * 2000}-->{COLLECTION}",
    "Latin-1": LATIN.encode("latin-1"),
    "CDATA": COLLECTION.replace("Corn", "<![CDATA[</record> & <!--]]>"),
    "OAI": oai(*enumerate(XML)),
    "SRU": sru(*XML),
    "SRU, escaped": sru(*(escape(f'<?xml version="1.0"?>{each}') for each in XML)),
    "SRU, CDATA": sru(*(f"<![CDATA[{each}]]>" for each in XML)),
    "DC alone": f"<records>{''.join(DC)}</records>",
    "DC in plain records": f"<all>{''.join(DC)}</all>".replace("oai_dc:dc", "record"),
    "DC in OAI": oai(*enumerate(DC)),
    "DC in OAI, with rights": oai(*enumerate(DC)).replace(
        "</metadata>", f"</metadata><about>{DC[1]}</about>"
    ),
    "DC in SRU": sru(*DC).replace("oai_dc", "srw_dc").replace("dc:title", "title"),
    "DC in SRU, escaped": sru(*map(escape, DC)),
}


@pytest.mark.parametrize("chunk", [7, 1 << 18])
@pytest.mark.parametrize("form", FORMS)
def test_every_wrapping_gives_the_same_records(tmp_path, monkeypatch, form, chunk):
    monkeypatch.setattr(xml_records, "_CHUNK", chunk)
    items = read(tmp_path, FORMS[form])
    assert (column(items), others(items)) == (TITLES, [])
    kind = "Dublin Core" if form.startswith("DC") else "MARCXML"
    assert xml_records.kind_of(tmp_path / "export", None) == kind


def test_dublin_core_elements(tmp_path):
    elements = [
        ("title", "On\n  rice"),
        ("creator", "Doe, Jane"),
        ("contributor", "Roe, Jo"),
        ("subject", "Oryza sativa"),
        ("description", "Wet &amp; dry"),
        ("date", "2019-01-02T03:04:05Z"),
        ("date", "1997"),
        ("identifier", "ISSN 0000-0019"),
        ("identifier", "https://example.org/12345678"),
        ("identifier", "doi:10.1000/a1"),
        ("identifier", "urn:isbn:9780000000002"),
        ("format", "PDF"),
    ]
    text = OAI_DC.format("".join(f"<dc:{name}>{value}</dc:{name}>" for name, value in elements))
    (row,) = read(tmp_path, text, wanted=["format"])
    assert {name: value for name, value in row.cells.items() if value} == {
        "id": "https://example.org/12345678",
        "title": "On rice",
        "author": "Doe, Jane; Roe, Jo",
        "subject": "Oryza sativa",
        "abstract": "Wet & dry",
        "year": "1997",
        "issn": "ISSN 0000-0019",
        "isbn": "urn:isbn:9780000000002",
        "doi": "10.1000/a1",
        "url": "https://example.org/12345678",
        "format": "PDF",
    }


@pytest.mark.parametrize(
    ("reply", "ids", "deleted"),
    [
        (oai(("oai:x:9", None), ("oai:x:1", DC[0])), ["oai:x:1"], ["oai:x:9"]),
        (oai(("oai:x:9", None), ("oai:x:8", None)), [], ["oai:x:9", "oai:x:8"]),
        (oai(("oai:x:bib/9", None), ("oai:x:bib/1", XML[0])), ["1"], ["9"]),
        (oai(("oai:x:9", None), ("oai:x:1", xml("245 $aNo 001"))), ["oai:x:1"], ["oai:x:9"]),
        (oai(("oai:x:9", None)).replace("<L", '<request metadataPrefix="marc21"/><L'), [], ["9"]),
        (oai(("oai:x:55", XML[0])).replace("<header", '<header status="deleted"'), [], ["1"]),
        # These identifiers are not made from the 001, so record 1 is not the one meant.
        (oai(("oai:x:1", None), ("oai:x:55", XML[0])), ["1"], []),
    ],
    ids=range(7),
)
def test_a_deleted_header_names_the_id_that_its_record_had(tmp_path, reply, ids, deleted):
    items = read(tmp_path, reply)
    assert column(items, "id") == ids
    assert [item.id for item in items if isinstance(item, Deletion)] == deleted
    assert others(items)


@pytest.mark.parametrize(
    "damaged", [XML[1].replace("Maize", "a < b"), XML[1][:-30], XML[1][8:]], ids=range(3)
)
def test_a_damaged_record_costs_only_itself(tmp_path, damaged):
    items = read(tmp_path, f"<collection>\n{XML[0]}\n{damaged}\n{XML[2]}</collection>")
    assert column(items) == TITLES[::2]
    assert [said[:15] for said in others(items)] == ["Damage record 2"]


@pytest.mark.parametrize(("written", "title"), [("a & b", "a & b"), ("a\x1bb&#x1F;c", "a b c")])
def test_small_faults_are_repaired(tmp_path, written, title):
    items = read(tmp_path, COLLECTION.replace("Maize", written))
    assert column(items)[1] == title
    assert others(items)[0].startswith("Notice record 2 (line 1) repaired")


def test_a_file_cut_anywhere_says_so(tmp_path):
    for length in range(len(COLLECTION) - len(XML[2]) - 13, len(COLLECTION) - 12):
        items = read(tmp_path, COLLECTION[:length])
        assert column(items)[:2] == TITLES[:2]
        assert others(items), length


def test_entities_are_never_expanded(tmp_path):
    (secret := tmp_path / "secret").write_text("secret")
    doctype = f'<!DOCTYPE c [<!ENTITY a "ha"><!ENTITY b SYSTEM "{secret.as_uri()}">]>'
    records = [XML[1].replace("Maize", entity) for entity in ("&a;", "&b;", "Maize")]
    items = read(tmp_path, f"{doctype}<collection>{''.join(records)}</collection>")
    assert column(items) == ["Maize"]
    assert ["undefined entity" in said for said in others(items)] == [True, True]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<modsCollection><mods/></modsCollection>", "is MODS"),
        (oai((1, "<m:mods><m:titleInfo/></m:mods>")), "is MODS"),
        (sru(escape("<mods><titleInfo/></mods>")), "is MODS"),
        ('<?xml version="1.0"?><ONIXMessage release="3.0"/>', "is ONIX"),
        ("<xml><records><record><titles/></record></records></xml>", "is EndNote XML"),
        ("<!DOCTYPE html><html><p>Log in</p></html>", "is HTML"),
        ("<rss><item><dc:creator>Doe</dc:creator></item></rss>", "is an RSS or Atom feed"),
        ("<plants><record><name>Zea</name></record></plants>", r"unknown kind \(<plants>\)"),
        ('<OAI-PMH><error code="badVerb">No such verb</error></OAI-PMH>', "error.*No such verb"),
        (sru(), "holds no records"),
    ],
    ids=range(10),
)
def test_other_xml_is_refused_by_name(tmp_path, content, message):
    (path := tmp_path / "export").write_text(content, "utf-8")
    with pytest.raises(InputError, match=message):
        xml_records.kind_of(path, None)
