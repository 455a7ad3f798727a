"""Damage to one record costs no other, and the user hears of it."""

import io
import json
import zipfile

import pytest
from marc_samples import BINARY, JSON, MNEMONIC, OAI_DC, TITLES, XML, binary, column, others, read

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, InputError
from whoosh_phonetic.readers.rows import Row

FIRST, MIDDLE, LAST = BINARY
LASTS = {
    "standard": LAST,
    "blank counts": LAST[:10] + b"  " + LAST[12:],
    "blank entry map": LAST[:20] + b"    " + LAST[24:],
    "no length": b"     " + LAST[5:],
}
OBJECTS = [
    json.dumps({"title": t, "by": [{"title": "A"}, {"title": "B"}], "in": {"title": "C"}, "n": 1})
    for t in TITLES
]
OBJECTS[0] = OBJECTS[0].replace("\\u00c9", "É")
TEXTS = {
    "MARCXML": ("<collection>", [each.replace("&#201;", "É") for each in XML], "", "</collection>"),
    "Dublin Core": (
        "<a>",
        [OAI_DC.format(f"<dc:title>{t}</dc:title>") for t in TITLES],
        "",
        "</a>",
    ),
    "MARC-in-JSON": ("[", [each.replace("\\u00c9", "É") for each in JSON], ",", "]"),
    "mnemonic": ("", MNEMONIC, "\n", ""),
    "JSON lines": ("", OBJECTS, "\n", ""),
    "JSON array": ("[", OBJECTS, ",\n", "]"),
    "RIS": ("", [f"TY  - BOOK\nTI  - {t}\nER  - \n" for t in TITLES], "\n", ""),
}


def text_of(form):
    start, records, between, end = TEXTS[form]
    return start + between.join(records) + end


@pytest.mark.parametrize("last", LASTS.values(), ids=LASTS)
def test_binary_cut_or_spoilt_at_every_offset(tmp_path, last):
    for at in range(1, len(MIDDLE) - 1):
        head, tail = MIDDLE[:at], MIDDLE[at + 1 :]
        spoilt = [head + byte + tail for byte in (b"", b"\xff", b"\x1d", b"\x1e", b"9")]
        for middle in (head, head + b"\x1d", tail, *spoilt):
            items = read(tmp_path, FIRST + middle + last)
            titles = column(items)
            assert [titles[0], titles[-1]] == TITLES[::2], middle
            assert len(titles) == 3 or middle == b"\x1d" or "Damage" in str(others(items)), middle


def test_a_cut_record_whose_length_the_next_one_makes_up(tmp_path):
    for kept in range(5, 120):
        padding = kept + len(LAST) - len(binary("001 2", "245 $a"))
        items = read(tmp_path, FIRST + binary("001 2", "245 $a" + "x" * padding)[:kept] + LAST)
        assert (column(items), len(others(items))) == (TITLES[::2], 1), kept


@pytest.mark.parametrize("millions", [1.1, 2.02, 5])
@pytest.mark.parametrize("end", [b"", b"\x1e\x1d"])
def test_a_huge_binary_record_is_one_skip(tmp_path, millions, end):
    huge = MIDDLE[:-2] + b"x" * int(millions * MAX_RECORD_LENGTH) + end
    items = read(tmp_path, FIRST + huge + LAST)
    assert column(items) == TITLES[::2]
    assert others(items) == [f"Damage record 2 (byte {len(FIRST)}) over 1,000,000 bytes"]
    assert items[-1].place == f"record 3 (byte {len(FIRST + huge)})"


@pytest.mark.parametrize("form", ["mnemonic", "JSON lines"])
def test_a_huge_text_record_is_one_skip(tmp_path, form):
    items = read(tmp_path, text_of(form).replace("Maize", "x" * 3 * MAX_RECORD_LENGTH))
    assert column(items) == TITLES[::2]
    assert [said.endswith("over 1,000,000 characters") for said in others(items)] == [True]


@pytest.mark.parametrize("form", TEXTS)
@pytest.mark.parametrize(
    ("saved", "bad", "given"),
    [
        ("utf-8", b"\xff", None),
        ("utf-8", b"\xe2\x82", "utf-8"),
        ("utf-8-sig", b"\xe9", None),
        ("cp1252", b"\x81", "cp1252"),
        ("utf-16-le", b"\x00\xd8", None),
    ],
)
def test_a_bad_byte_is_mended_and_its_record_named(tmp_path, form, saved, bad, given):
    data = text_of(form).replace("Maize", "Ma~ze").encode(saved)
    items = read(tmp_path, data.replace("~".encode(saved.removesuffix("-sig")), bad), (), given)
    assert column(items) == [TITLES[0], "Ma\ufffdze", TITLES[2]]
    (said,) = others(items)
    assert said.startswith(f"Notice {items[2].place} repaired")


@pytest.mark.parametrize("form", TEXTS)
@pytest.mark.parametrize("byte", [b"\xff", b"\0", b'"'])
def test_text_spoilt_at_every_offset(tmp_path, form, byte):
    data, middle = text_of(form).encode(), TEXTS[form][1][1].encode()
    for at in range(data.index(middle), data.index(middle) + len(middle)):
        items = read(tmp_path, data[:at] + byte + data[at + 1 :])
        titles = [item.cells.get("title") for item in items if isinstance(item, Row)]
        assert [titles[0], titles[-1]] == TITLES[::2], at
        assert len(titles) <= 3, at
        assert others(items) or (len(titles) == 3 and byte != b"\xff"), at


def test_a_json_array_that_is_cut_short(tmp_path):
    for lost in range(1, len(OBJECTS[2])):
        items = read(tmp_path, text_of("JSON array")[:-lost])
        assert column(items) == TITLES[: 3 if lost == 1 else 2], lost
        assert len(others(items)) == 1


def test_the_wrong_encoding_is_not_mended(tmp_path):
    with pytest.raises(InputError, match="is not utf-8 text"):
        read(tmp_path, '{"title": "Flore générale"}'.encode("cp1252"), encoding="utf-8")


def test_a_replacement_character_in_a_sound_file_is_no_alarm(tmp_path):
    assert others(read(tmp_path, '{"title": "Ma\ufffdze"}')) == []


def test_a_code_page_that_is_utf8_once_by_chance_is_not_mended(tmp_path):
    items = read(tmp_path, '{"title": "„Gruß“ aus Bonn"}'.encode("cp1252"))
    assert (column(items), others(items)) == (["„Gruß“ aus Bonn"], [])


def test_a_bad_byte_in_a_darwin_core_archive(tmp_path):
    table = '<{0}><files><location>{0}.txt</location></files><{1} index="0"/>{2}</{0}>'
    core = table.format("core", "id", '<field index="1" term="scientificName"/>')
    extension = table.format("extension", "coreid", '<field index="1" term="vernacularName"/>')
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("meta.xml", f"<archive>{core}{extension}</archive>")
        archive.writestr("core.txt", "1,Isoëtes\n2,Zea ma".encode() + b"\xffs\n")
        archive.writestr("extension.txt", "1,isoète\n2,ma".encode() + b"\xefs\n")
    items = read(tmp_path, data.getvalue())
    assert column(items, "scientificname") == ["Isoëtes", "Zea ma\ufffds"]
    assert column(items, "vernacularname") == ["isoète", "ma\ufffds"]
    assert [said.split(" repaired")[0] for said in others(items)] == [
        "Notice extension.txt, line 2",
        "Notice core.txt, line 2",
    ]


def test_the_marc_json_draft_of_2010_is_not_taken_for_damage(tmp_path):
    record = {
        "leader": "00714cam a2200205 a 4500",
        "controlfield": [{"tag": "001", "data": "m1"}],
        "datafield": [{"tag": "245", "ind": "10", "subfield": [{"code": "a", "data": "Tides"}]}],
    }
    items = read(tmp_path, json.dumps(record, indent=1))
    assert (column(items, "id"), column(items), others(items)) == (["m1"], ["Tides"], [])
