"""The columns that well-known systems export need no flags."""

import pytest

from whoosh_phonetic.catalogue import Catalogue, Report
from whoosh_phonetic.catalogue.columns import Columns
from whoosh_phonetic.catalogue.records import read_records

EXPORTS = {
    "Zotero": (
        "Key,Publication Year,Author,Title,Publication Title,DOI,Manual Tags,Automatic Tags\n"
        'K7,1999,"Ames, Ida",Wet meadows,Fen Notes,10.1000/1,Carex nigra,grazing\n',
        "K7",
        ["carex nigra", "grazing", "author:ames", "1999"],
    ),
    "Scopus": (
        "Authors,Author full names,Author(s) ID,Title,DOI,Author Keywords,Index Keywords,EID\n"
        'Ames I.,"Ames, Ida (57)",57,Wet meadows,10.1000/1,grazing,Carex nigra,2-s2.0-1\n',
        "2-s2.0-1",
        ["carex nigra", "grazing", "author:ida", "10.1000/1"],
    ),
    "DSpace": (
        "id,dc.contributor.author[],dc.title[en],dc.title.alternative[de],dc.subject.lcsh[en_US],"
        "dc.description.abstract[*],dc.date.issued,dc.date.issued[],dc.identifier.uri\n"
        'u1,"Ames, Ida||Bo, Li",Wet meadows,Feuchtwiesen,fens||Carex nigra,Grazing,,1999-05,h/1\n',
        "u1",
        ["carex nigra", "grazing", "feuchtwiesen", "author:ames", "1999"],
    ),
    "Koha": (
        "biblio.biblionumber,title,subtitle,publicationyear,copyrightdate,barcode\n"
        "12,Wet meadows,where Carex nigra grows,,1999,3900\n",
        "12",
        ["carex nigra", "meadows", "1999"],
    ),
    "GBIF": (
        "identifier,catalogNumber,taxonID,occurrenceID,gbifID,scientificName,vernacularName\n"
        "x,5,77,urn:5,901,Carex nigra (L.) Reichard,black sedge\n",
        "901",
        ["carex nigra", "black sedge", "sedje"],
    ),
    "Darwin Core with an unused id column": (
        "occurrenceID,catalogNumber,http://rs.tdwg.org/dwc/terms/scientificName\n,5,Carex nigra\n",
        "5",
        ["carex nigra"],
    ),
    "Web of Science saved as CSV": (
        'AU,TI,DE,ID,AB,UT\n"Ames, I",Wet meadows,fens,GRAZING,On Carex nigra.,WOS:7\n',
        "WOS:7",
        ["carex nigra", "grazing", "meadows"],
    ),
}


@pytest.fixture
def saved(tmp_path):
    def saved(text):
        (tmp_path / "export.csv").write_text(text, encoding="utf-8")
        return tmp_path / "export.csv"

    return saved


def read(path, **chosen):
    said = []
    return list(read_records(path, Columns(chosen), Report(said.append))), said


@pytest.mark.parametrize(("text", "key", "queries"), EXPORTS.values(), ids=EXPORTS)
def test_an_export_is_searched_by_its_standard_columns(saved, tmp_path, text, key, queries):
    with Catalogue.build(saved(text), tmp_path / "ix") as catalogue:
        found = {query: [hit.id for hit in catalogue.search(query).hits] for query in queries}
    assert found == {query: [key] for query in queries}


def test_unsearched_columns_are_named(saved):
    _, said = read(saved("id,title,shelf,publisher\n1,Fens,B2,Reed\n"))
    assert said[-1].endswith("stored, but not searched: shelf")
    assert len(read(saved("id,title\n1,Fens\n"))[1]) == 1


def test_dspace_separates_values_with_bars(saved):
    (record,), _ = read(saved('dc.title,dc.contributor.author\nFens,"Ames, Ida||Bo, Li"\n'))
    assert record["author"] == "Ames, Ida; Bo, Li"


def test_a_subtitle_does_not_hide_a_title_with_an_unusual_header(saved):
    (record,), _ = read(saved("subtitle,item title\na survey,Fens\n"))
    assert record["title"] == "Fens; a survey"


def test_a_vernacular_name_is_never_a_scientific_one(saved):
    text = "scientificName,vernacularName,keywords\nRosa rubiginosa,Rosa mosqueta,Zea mays\n"
    (record,), _ = read(saved(text))
    assert list(map(str, record.all_names(None, record.parts()))) == ["Rosa rubiginosa", "Zea mays"]


SPLIT = "genus,specificEpithet,infraspecificEpithet,taxonRank\n"


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (SPLIT + "Carex,nigra,juncea,variety", "Carex nigra var. juncea"),
        (SPLIT + "Carex,nigra,juncea,SUBSPECIES", "Carex nigra subsp. juncea"),
        (SPLIT + "Carex,nigra,juncea,", "Carex nigra juncea"),
        (SPLIT + "Carex,nigra,,species", "Carex nigra"),
        (SPLIT + "Carex,nigra,NA,species", "Carex nigra"),
        ("genus,species,variety\nCarex,nigra,juncea", "Carex nigra var. juncea"),
        ("genus,genericName,specificEpithet\nCarex,Vignea,nigra", "Vignea nigra"),
        ("scientificName,infraspecificEpithet\nCarex nigra f. alba,alba", "Carex nigra f. alba"),
    ],
)
def test_a_name_split_over_columns_is_whole(saved, text, name):
    assert [record.names for record in read(saved(text))[0]] == [name]


def test_the_third_word_of_a_split_name_is_searched(saved, tmp_path):
    text = f"id,{SPLIT}1,Carex,nigra,recta,variety\n2,Carex,nigra,juncea,variety\n"
    with Catalogue.build(saved(text), tmp_path / "ix") as catalogue:
        assert catalogue.search("Carex nigra var. juncea").hits[0].id == "2"
        assert [hit.id for hit in catalogue.search("juncea").hits] == ["2"]
