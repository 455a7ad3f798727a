import pytest
from marc_samples import binary, column, others, read, xml

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.readers.rows import Deletion, PassedOver

GECKO = "754 $cfamily$aGekkonidae$cgenus$aHemidactylus$cspecies$aTurcicus$dGecko$xSecret.$2src"


def cells(folder, *lines, **options):
    return read(folder, binary("001 1", *lines), **options)[-1].cells


@pytest.mark.parametrize(
    ("line", "name", "text"),
    [
        ("245 $kPapers,$f1901-1950.", "title", "Papers, 1901-1950"),
        ("245 $aFlora.$nPart 2,$pGrasses /$cby Jane Doe.", "title", "Flora. Part 2, Grasses"),
        ("245 $a\x98The \x9cferns of <<la>> Palma", "title", "The ferns of la Palma"),
        ("245 $a&#x0E02;&#231; &#xD800; &#x110000; x", "title", "ขç &#xD800; &#x110000; x"),
        ("700 $aDoe, Jane,$d1900-$eeditor.$4edt", "author", "Doe, Jane"),
        ("711 $aRice Congress.$eSteering Group", "author", "Rice Congress. Steering Group"),
        ("720 $aJane Doe", "author", "Jane Doe"),
        ("700 $aDoe, Jane.$tOn rice.", "notes", "On rice."),
        ("730 $aFlora Malesiana", "notes", "Flora Malesiana"),
        ("773 $tRice Journal$gp. 3", "series", "Rice Journal"),
        (
            "600 $aDoe, Jane,$d1900-1950$xTravel$edepicted",
            "subject",
            "Doe, Jane, 1900-1950 -- Travel",
        ),
        ("648 $a1900-1999$2fast", "subject", "1900-1999"),
        ("653 $aZea$aOryza", "subject", "Zea; Oryza"),
        ("655 $aMaps$0http://example.org/1", "subject", "Maps"),
        ("662 $aPeru$dLima", "subject", "Peru -- Lima"),
        ("699 $aRice$zJava", "subject", "Rice -- Java"),
        ("264 $c[1997?]", "year", "1997"),
    ],
)
def test_a_field_fills_its_column(tmp_path, line, name, text):
    assert cells(tmp_path, line)[name] == text


@pytest.mark.parametrize(
    ("field", "species"),
    [
        ("$cgenus$aRosa$cspecies$asetigera$cvariety$atomentosa.", "Rosa setigera var. tomentosa"),
        ("$cgenus$aRosa L.$cspecies$aRosa canina L.", "Rosa canina L."),
        ("$cGenus$aRosa$cSpecies$aR. canina", "Rosa canina"),
        ("$cspecies$aZea mays.", "Zea mays"),
        ("$cgenus$aPoa$cspecies$aannua$cspecies$aalpina", "Poa annua; Poa alpina"),
        ("$aRosaceae (Family)$aRosa (Genus)$asetigera (Species).", "Rosa setigera"),
        ("$cgenus$aRosa", None),
    ],
)
def test_754_gives_the_binomial(tmp_path, field, species):
    assert cells(tmp_path, f"754 {field}").get("species") == species


def test_a_private_note_is_never_kept(tmp_path):
    linked = GECKO.replace("754 ", "880 $6754-01")
    found = cells(tmp_path, GECKO, linked, wanted=["754", "880"])
    assert found["subject"] == "Hemidactylus turcicus; Gekkonidae; Gecko"
    assert "Gecko" in found["754"]
    assert "Secret" not in str(found)


def test_a_754_is_found_by_a_misspelt_name(tmp_path):
    (path := tmp_path / "a.mrc").write_bytes(
        binary("001 1", "245 $aRice") + binary("001 2", "245 $aA photograph", GECKO)
    )
    with Catalogue.build([path], tmp_path / "index") as catalogue:
        assert [hit.id for hit in catalogue.search("Hemidactilus tursicus").hits] == ["2"]
        assert catalogue.search("secret").total == 0


def test_an_880_belongs_to_the_field_that_it_links_to(tmp_path):
    found = cells(
        tmp_path,
        "245 $6880-01$aKhao",
        "880 $6245-01/Thai$aข้าว /$cสมชาย",
        "880 $6100-00$aสมชาย",
        "880 $6541-02$aA donor's address",
        "880 $aUnlinked",
    )
    assert (found["title"], found["author"], found["notes"]) == ("Khao; ข้าว", "สมชาย", "Unlinked")


def test_a_named_tag_becomes_a_column(tmp_path):
    found = cells(tmp_path, "003 Here", "999 $aZea$bmays$9x", wanted=["999", "003", "title"])
    assert (found["999"], found["003"]) == ("Zea mays", "Here")


def test_unimarc_is_read_by_its_own_tags(tmp_path):
    found = cells(
        tmp_path,
        "010 $a2-00-000000-1",
        "100 $a20200101d1996    m  y0frey50      ba",
        "200 $a\x88Le \x89riz$eune culture$fJeanne Doe",
        "330 $aIrrigation.",
        "410 $1001X$12001 $aCahiers$v4",
        "606 $aRiz$yCamargue$2rameau",
        "700 $aDoe$bJeanne",
        "702 $aRoe$b, Jean",
    )
    assert {name: text for name, text in found.items() if text} == {
        "id": "1",
        "title": "Le riz : une culture",
        "author": "Doe, Jeanne; Roe, Jean",
        "subject": "Riz -- Camargue",
        "abstract": "Irrigation.",
        "series": "Cahiers ; 4",
        "isbn": "2-00-000000-1",
        "year": "1996",
        "format": "Book",
        "responsibility": "Jeanne Doe",
        "nonfiling": "2",
    }


@pytest.mark.parametrize("form", [binary, xml])
@pytest.mark.parametrize(
    ("leader", "kind", "said"),
    [
        ("dam a", Deletion, "7"),
        ("nx  a", PassedOver, "holdings"),
        ("dy  a", PassedOver, "holdings"),
        ("nz  a", PassedOver, "authority"),
        ("dz  a", PassedOver, "authority"),
    ],
)
def test_the_leader_says_what_a_record_is(tmp_path, form, leader, kind, said):
    (item,) = read(tmp_path, form("001 7", "245 $aRice", leader=leader))
    assert (type(item), item[1]) == (kind, said)


def test_a_leader_without_its_length(tmp_path):
    trimmed = xml("001 7", "852 $aShelf", leader="nx  a").replace(">00000", ">")
    assert others(read(tmp_path, trimmed)) == ["PassedOver record 1 (line 1) holdings"]
    assert column(read(tmp_path, xml("245 $aScore", leader=" dm a"))) == ["Score"]
