"""However a valid file is spoilt, it gives items or an InputError."""

import random
from html import escape

import pytest
from marc_samples import BINARY, JSON, MNEMONIC, OAI_DC, XML, binary, oai, sru

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers import marc, xml_records
from whoosh_phonetic.readers.rows import Item, Row

TAXON = "754 $cgenus$aZea$cspecies$amays$cvariety$aindurata"
DC = OAI_DC.format("<dc:title>Rice</dc:title><dc:identifier>doi:10.1000/a</dc:identifier>")
FILES = {
    "UTF-8": (marc.read_marc, b"".join(BINARY) + binary(TAXON, "880 $6245-01$aข้าว")),
    "MARC-8": (
        marc.read_marc,
        binary("245 $a\xe2e \x1b#1!0!\x1b(B \x1b(Nris", leader="nam  ", encoding="latin-1").replace(
            b"#", b"$"
        )
        * 2,
    ),
    "UNIMARC": (
        marc.read_marc,
        binary("100 $a20200101d1996", "200 $a\xc2ete$ex", leader="nam  ", encoding="latin-1") * 2,
    ),
    "mnemonic": (marc.read_mnemonic, "\n".join([*MNEMONIC, "=245  10$a{acute}e{esc}{U+0E02}"])),
    "JSON array": (marc.read_marc_json, f"[{','.join(JSON)}]"),
    "JSON lines": (marc.read_marc_json, "\n".join(JSON)),
    "MARCXML in OAI": (xml_records.read_xml, oai(("x:9", None), ("x:1", XML[0]))),
    "MARCXML in SRU": (xml_records.read_xml, sru(escape(XML[0]), XML[1])),
    "Dublin Core": (xml_records.read_xml, oai(("x:1", DC), ("x:9", None))),
}
TOKENS = [
    *(
        b"\x1d",
        b"\x1e",
        b"\x1f",
        b"\x1b",
        b"\0",
        b"\xff",
        b"\n\n",
        b"$",
        b"-1",
        b"null",
        b"\\ud800",
    ),
    *(b"<!--", b"<![CDATA[", b"<record>", b"&#xD800;", b"&#x110000;", b"{}", b"[", b'""'),
]


def mutated(data, chance):
    for _ in range(chance.randint(1, 4)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 1, 1, 5, 40])
        new = chance.choice([b"", chance.choice(TOKENS), chance.randbytes(1), data[start:end] * 3])
        data = data[:start] + new + data[end:]
    return data


@pytest.mark.parametrize("form", FILES)
def test_a_spoilt_file_gives_items_or_an_input_error(tmp_path, form):
    reader, content = FILES[form]
    data = content.encode() if isinstance(content, str) else content
    chance, path, rows = random.Random(form), tmp_path / "export", 0
    for _ in range(150):
        path.write_bytes(mutated(data, chance))
        try:
            items = list(reader(path, None, ["245"]))
        except InputError:
            continue
        assert all(isinstance(item, Item) for item in items)
        for row in (item for item in items if isinstance(item, Row)):
            assert "\x1f" not in "".join(row.cells.values()).encode().decode()
            rows += 1
    assert rows > 30


@pytest.mark.parametrize(
    ("reader", "start", "unit"),
    [
        (marc.read_marc, "", "00000nam a2200000   4500245000000000"),
        (marc.read_marc, "", "1"),
        (marc.read_mnemonic, "=245  10$a", "{acute}"),
        (marc.read_mnemonic, "=245  10$a", "x\n"),
        (marc.read_marc_json, "", '{"leader"'),
        (marc.read_marc_json, "", '{"a":'),
        (xml_records.read_xml, "<record><leader>", "<!--"),
        (xml_records.read_xml, "<record><leader>", "<record "),
        (xml_records.read_xml, "<record><leader>", "<a"),
        (xml_records.read_xml, "<record><leader>", "&a"),
    ],
    ids=range(10),
)
def test_endless_repetition_comes_to_an_end(tmp_path, reader, start, unit):
    """At this size, work that grew with the square of the length would take minutes."""
    (path := tmp_path / "export").write_text(start + unit * (400_000 // len(unit)), "utf-8")
    try:
        assert list(reader(path, None, ()))
    except InputError as error:
        assert str(path) in str(error)  # noqa: PT017
