import json

import pytest
from marc_samples import BINARY, JSON, MNEMONIC, TITLES, binary, column, others, read

from whoosh_phonetic._support.text_files import InputError
from whoosh_phonetic.readers.marc import in_json

MAIZE = BINARY[1]
INDENTED = json.dumps([json.loads(each) for each in JSON], indent=2, sort_keys=True)
FORMS = {
    "binary": b"".join(BINARY),
    "binary, a line each": b"\r\n".join(BINARY) + b"\r\n\x1a",
    "mnemonic": "\n".join(MNEMONIC),
    "mnemonic, with no blank lines": "".join(MNEMONIC).replace("\n", "\r\n"),
    "mnemonic, double-spaced": "".join(MNEMONIC).replace("\n", "\n\n"),
    "mnemonic, with no leaders": "\n".join(each.split("\n", 1)[1] for each in MNEMONIC),
    "mnemonic, wrapped": "\n".join(MNEMONIC).replace("in two", "in\n two"),
    "mnemonic, with no-break spaces": "\n".join(MNEMONIC).replace("245 ", "245\xa0"),
    "JSON lines": "\n".join(JSON),
    "JSON array": INDENTED,
    "JSON under a key": f'{{"total": 3, "records": {INDENTED}}}',
}


@pytest.mark.parametrize("content", FORMS.values(), ids=FORMS)
def test_every_form_gives_the_same_records(tmp_path, content):
    items = read(tmp_path, content)
    assert (column(items), column(items, "id"), others(items)) == (TITLES, ["1", "2", "3"], [])


def test_a_long_first_record(tmp_path):
    long = binary("245 $aJournal", *(f"952 $a{number}" for number in range(900)))
    assert column(read(tmp_path, long + MAIZE)) == ["Journal", "Maize"]


@pytest.mark.parametrize(
    ("written", "title"),
    [
        ("\xe2Etudes de Fran\xf0cois \xa1\xe2od\xe2z", "Études de François Łódź"),
        ("Vi\xf2\xe3et Nam, Dvo\xe9r\xe2ak", "Việt Nam, Dvořák"),
        ("\xebI\xecAkut", "I\ufe20A\ufe21kut"),
        ("CO\x1bb2\x1bs in \x1b(NrIS\x1b(B", "CO₂ in Рис"),
        ("\x1b)N\xf2\xc9\xd3\x1b)!E \xe2e", "Рис é"),
        ("\x1b#1!0! !04\x1b(B.", "一 中."),
        ("\xe2e \xe2&#x0254;", "é ɔ\u0301"),
        ("Études".encode().decode("latin-1"), "Études"),
    ],
)
def test_marc8_and_unmarked_utf8(tmp_path, written, title):
    data = binary(f"245 $a{written}", leader="nam  ", encoding="latin-1")
    items = read(tmp_path, data.replace(b"\x1b#", b"\x1b$"))  # A $ would have begun a subfield.
    assert (column(items), others(items)) == ([title], [])


def test_iso_5426(tmp_path):
    data = binary("200 $a\xc2Etudes fran\xd0caises du c\xfaur", leader="nam  ", encoding="latin-1")
    assert column(read(tmp_path, data)) == ["Études françaises du cœur"]


@pytest.mark.parametrize("leader", ["nam  ", "nam a"])
@pytest.mark.parametrize("tag", ["245", "200"])
@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("Études sur les forêts", "cp1252"),
        ("Plantas de España y México", "cp1252"),
        ("Flore générale du Sénégal", "cp1252"),
        ("Определитель растений европейской части", "cp1251"),
        ("พรรณไม้ในประเทศไทย", "cp874"),
        ("中国植物志，被子植物门，禾本科的分类研究", "gb18030"),
    ],
)
def test_a_code_page_is_guessed_aloud_or_given(tmp_path, title, encoding, tag, leader):
    data = binary(f"{tag} $a{title}", leader=leader, encoding=encoding)
    guessed, given = read(tmp_path, data), read(tmp_path, data, encoding=encoding)
    assert column(guessed) == column(given) == [title]
    assert f"read as {encoding}" in others(guessed)[0]
    assert encoding not in str(others(given))


def test_a_file_settles_a_record_that_could_be_marc8(tmp_path):
    titles = ["Pérez", "Müller", "Café"]
    data = b"".join(binary(f"245 $a{t}", leader="nam  ", encoding="cp1252") for t in titles)
    assert column(read(tmp_path, data)) == titles


def test_bytes_that_fit_marc8_and_latin_1_alike_are_doubted_aloud(tmp_path):
    items = read(tmp_path, binary("245 $aP\xe9rez", leader="nam  ", encoding="latin-1") * 2)
    assert column(items) == ["Přez"] * 2
    assert ["may be in a code page" in said for said in others(items)] == [True]


@pytest.mark.parametrize("encoding", ["marc-8", "MARC8"])
def test_marc8_can_be_insisted_on(tmp_path, encoding):
    data = binary("245 $aS\xe9n", leader="nam  ", encoding="latin-1")
    assert column(read(tmp_path, data, encoding=encoding)) == ["Sň"]


def test_a_file_of_mixed_character_sets(tmp_path):
    marc8 = binary("245 $aCaf\xe2e", leader="nam  ", encoding="latin-1")
    latin = binary("001 x", "245 $aMüller", leader="nam  ", encoding="latin-1")
    items = read(tmp_path, BINARY[0] + marc8 + latin)
    assert column(items) == [TITLES[0], "Café", "Müller"]
    assert ["id 'x'" in said for said in others(items)] == [True]
    assert column(read(tmp_path, BINARY[0] + latin, encoding="cp1252")) == [TITLES[0], "Müller"]


def test_an_unclear_or_impossible_code_page_is_refused(tmp_path):
    with pytest.raises(InputError, match="code page is unclear: give its encoding"):
        read(tmp_path, binary("245 $a植物志", leader="nam  ", encoding="gbk"))
    with pytest.raises(InputError, match="never utf-16"):
        read(tmp_path, MAIZE, encoding="utf-16")


REPAIRABLE = {
    "lengths in characters": (
        binary("001 2", "245 $aM??s", "650 $aC").replace(b"??", "aï".encode()),
        "Maïs",
    ),
    "a bad byte in UTF-8": (binary("001 2", "245 $aMaïs ?").replace(b"?", b"\xff"), "Maïs \ufffd"),
    "a bad byte in MARC-8": (
        binary("001 2", "245 $aMa\xe8is \xff", leader="nam  ", encoding="latin-1"),
        "Maïs \ufffd",
    ),
    "a no-break space in the leader": (MAIZE.replace(b" ", b"\xc2\xa0", 1), "Maize"),
    "no length": (b"XXXXX" + MAIZE[5:], "Maize"),
    "no terminator": (MAIZE[:-1], "Maize"),
    "a letter in the directory": (MAIZE[:44] + b"x" + MAIZE[45:], "Maize"),
}


@pytest.mark.parametrize(("data", "title"), REPAIRABLE.values(), ids=REPAIRABLE)
def test_a_repair_names_its_record(tmp_path, data, title):
    items = read(tmp_path, BINARY[0] + data + BINARY[2])
    assert column(items) == [TITLES[0], title, TITLES[2]]
    (said,) = others(items)
    assert said.startswith(f"Notice record 2 (byte {len(BINARY[0])}), id '2' repaired")


@pytest.mark.parametrize("byte", [b"\xff", b"\x1d", b"\x1e", b"0"])
def test_no_single_bad_byte_costs_a_record(tmp_path, byte):
    for at in range(5 if byte == b"\x1d" else 0, len(MAIZE)):
        items = read(tmp_path, BINARY[0] + MAIZE[:at] + byte + MAIZE[at + 1 :] + BINARY[2])
        assert len(column(items)) == 3, at
        assert column(items)[::2] == TITLES[::2]


def test_a_record_cut_anywhere_costs_only_itself(tmp_path):
    for length in range(1, len(MAIZE) - 1):
        items = read(tmp_path, BINARY[0] + MAIZE[:length] + BINARY[2])
        assert column(items) == TITLES[::2], length
        assert others(items)[0].startswith(f"Damage record 2 (byte {len(BINARY[0])})")


def test_repairs_past_a_hundred_are_counted(tmp_path):
    items = read(tmp_path, (b"00000" + MAIZE[5:]) * 130)
    assert (len(column(items)), len(others(items))) == (130, 101)
    assert "30 more repairs" in others(items)[-1]


def test_mnemonics(tmp_path):
    text = (
        "=LDR  00000nam\n=245  10$aM{uml}uller, caf{eacute} é {dollar}5 {lcub}x{rcub} {E2}a {why}"
    )
    assert column(read(tmp_path, text)) == ["Müller, café é $5 {x} á {why}"]


@pytest.mark.parametrize("layout", ["{}\n{}\n{}", "[{},{},{}]"])
@pytest.mark.parametrize("damaged", [JSON[1][:70], '{"fields": [3]}', "7"], ids=range(3))
def test_damaged_json_costs_only_itself(tmp_path, layout, damaged):
    items = read(tmp_path, layout.format(JSON[0], damaged, JSON[2]))
    assert column(items) == TITLES[::2]
    assert [said[:15] for said in others(items)] == ["Damage record 2"]


def test_a_stray_line_is_no_part_of_an_id(tmp_path):
    items = read(tmp_path, MNEMONIC[1].replace("=245", "Page 2\n=245"))
    assert (column(items, "id"), column(items)) == (["2"], ["Maize"])
    assert "'Page 2'" in others(items)[0]


def test_json_that_is_cut_between_records(tmp_path):
    assert "may be cut short" in others(read(tmp_path, f"[{JSON[0]},"))[0]


def test_json_longer_than_the_window(tmp_path, monkeypatch):
    monkeypatch.setattr(in_json, "_WINDOW", 300)
    items = read(tmp_path, f"[{','.join(JSON * 20)}]")
    assert (column(items), others(items)) == (TITLES * 20, [])
