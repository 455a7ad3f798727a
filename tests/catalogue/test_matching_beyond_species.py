"""Genera, higher taxa, codes and common names: what is called certain is right."""

import csv
import io
import random

import pytest
from export_samples import DARWIN_CORE, zipped

from whoosh_phonetic.catalogue import Catalogue, Report
from whoosh_phonetic.catalogue.matching.lists import read_queries, write_matches
from whoosh_phonetic.catalogue.matching.verdict import Verdict
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.taxa.names import Name
from whoosh_phonetic.taxa.parsing import parse_name

CHECKLIST = """\
taxonID,scientificName,taxonRank,taxonomicStatus,acceptedNameUsageID,family,kingdom,vernacularName
1,Asystasia Blume,,,,,,
2,Puja Molina,genus,,,,,
3,Anatidae,,,,,,
4,Corvidae,,,,,,
5,BOLD:AAX3687,,,,,,
6,Prevotella sp003284565,,,,,,
7,Autographa californica MNPV,,,,,,
8,"Acrocercops strophala Meyrick, 1908",,,,Gracillariidae,,
9,Acacia aneura,,pro parte synonym,10,,,
10,Thunbergia alata var. arnhemica,,accepted,,,,
11,"Passer domesticus (Linnaeus, 1758)",,,,,,House Sparrow; Gorrión común
12,Tiliqua gigas gigas,,,,,,
13,Copidognathus ushakovi,,,,,,
14,Oryza Sativa,,,,Poaceae,,
15,Lynx,,,,,,
16,Lynx lynx,,,,,,Lynx cat
17,Natrix n. natrix,,,,,,
18,Acanthophora Merr.,,,,,,
19,Acanthophora Lamouroux,,,,,,
20,Rosaceae,,,,,,
21,Blautia_A wexlerae,,,,,,
22,Bombyx mori Densonuc,,,,,Viruses,
23,Carex flava L. p.p.,,,,,,
24,Lynx canadensis,,,,,,Lynx cat
25,Apis mellifera POPOV,,,,,,
26,Zabidus novemaculeatus,,synonym,,,,
27,Zabidius novemaculeatus,,accepted,,,,
28,Aneplus,,,,Cerambycidae,,
29,"Neitea d'Orbigny, 1846",,,,,,
30,Tibetia (Ali) H.P.Tsui,genus,,,,,
31,Motacilla flava flavissima,,,,,,
32,Corvus corone cornix,,,,,,
33,Corvus cornix cornix,,,,,,
"""


def built(folder, text=CHECKLIST):
    (folder / "list.csv").write_text(text, encoding="utf-8")
    return Catalogue.build(folder / "list.csv", folder / "index")


@pytest.fixture(scope="module")
def checklist(tmp_path_factory):
    with built(tmp_path_factory.mktemp("checklist")) as catalogue:
        yield catalogue


@pytest.mark.parametrize(
    ("typed", "status", "best_id"),
    [
        ("Asystasia", "exact", "1"),
        ("Asystasia Blume", "exact", "1"),
        ("ASYSTASIA BLUME", "exact", "1"),
        ("Asystasia sp.", "exact", "1"),
        ("Asistasia", "close", "1"),
        ("Puja", "exact", "2"),
        ("Neitea", "exact", "29"),
        ("Neitea d'Orbigny, 1846", "exact", "29"),
        ("Tibetia", "exact", "30"),
        ("Acanthophora Lamouroux", "exact", "19"),
        ("Oryza sativa", "exact", "14"),
        ("Anatidea", "close", "3"),
        ("Rosacea", "close", "20"),
        ("bold:aax3687", "exact", "5"),
        ("Prevotella sp003284565", "exact", "6"),
        ("Oryza sat1va", "close", "14"),
        ("Autographa californica MNPV", "exact", "7"),
        ("autographa californica mnpv", "exact", "7"),
        ("Apis mellifera", "exact", "25"),
        ("Acrocercops strophalla Meyrick, 1908", "close", "8"),
        ("Acrocercops strophala Meyrick, 1909", "exact", "8"),
        ("Oryza satiwa (Gramineae)", "close", "14"),
        ("House Sparrow (Passer domesticus)", "exact", "11"),
        ("Sparrow [Passer domesticus (Linnaeus, 1758)]", "exact", "11"),
        ("House sparrow - Passer domestikus", "close", "11"),
        ("Passer domesticus (House Sparrow)", "exact", "11"),
        ("Lynx (Lynx lynx)", "exact", "16"),
        ("Tiliqua g. gigas", "exact", "12"),
        ("Motacilla f. flavissima", "exact", "31"),
        ("Natrix natrix natrix", "exact", "17"),
        ("Copidognathus s. str. ushakovi", "exact", "13"),
        ("Copidognathus (s. str.) ushakovi", "exact", "13"),
    ],
)
def test_certain(checklist, typed, status, best_id):
    verdict = checklist.match(typed)
    assert (verdict.status, verdict.best_id) == (status, best_id)


@pytest.mark.parametrize(
    ("typed", "best_id", "reason"),
    [
        ("Asystasia blumei", "1", "species not in index"),
        ("Asystasia gangetica", "1", "species not in index"),
        ("Puja molinae", "2", "species not in index"),
        ("Acanthophora", "18", "homonyms"),
        ("Passer", "", "only narrower names in index"),
        ("Anatinae", "3", "ending of another rank"),
        ("Corvoidea", "4", "ending of another rank"),
        ("BOLD:AAX3688", "5", "code differs"),
        ("Prevotella sp003284566", "6", "code differs"),
        ("Blautia wexlerae", "", "species not in index"),
        ("Autographa californica", "7", "only narrower names in index"),
        ("Bombyx mori", "22", "only narrower names in index"),
        ("Acrocercops strophiaula Meyrick, 1935", "8", "year differs"),
        ("Acrocercops strophalla Walker", "8", "author differs"),
        ("Acrocercops strophalla (Tineidae)", "8", "family differs"),
        ("Aneplus (Atopetholidae)", "28", "family differs"),
        ("Zabideus novemaculeatus", "26", "several names as close"),
        ("Corvus c. cornix", "33", "several names as close"),
        ("House Sparrow", "11", "common name"),
        ("gorrion comun", "11", "common name"),
        ("Lynx cat", "16", "common name"),
        ("Acacia aneura", "9", "pro parte synonym"),
        ("Carex flava", "23", "pro parte synonym"),
        ("Thunbergia alata var. arnhemica (uncertain)", "10", "uncertain identification"),
        ("Passer domesticus [probably]", "11", "uncertain identification"),
        ("Sparrow? (Passer domesticus)", "11", "uncertain identification"),
        ("Wolbachia (Apis mellifera)", "25", "several names given"),
        ("Fringilla domestica (Passer domesticus)", "11", "several names given"),
        ("Louse from sparrow (Passer domesticus)", "11", "informal name"),
    ],
)
def test_ambiguous(checklist, typed, best_id, reason):
    verdict = checklist.match(typed)
    assert (verdict.status, verdict.best_id, verdict.reason) == ("ambiguous", best_id, reason)


def test_a_certain_verdict_has_an_id(checklist):
    rng = random.Random(0)
    names = [row["scientificName"] for row in csv.DictReader(io.StringIO(CHECKLIST))]

    def varied():
        text = " ".join(rng.choice(names).split()[: rng.randint(1, 4)])
        at = rng.randrange(len(text))
        text = rng.choice([text, text[:at] + rng.choice(["", "a", "i", " "]) + text[at + 1 :]])
        text += rng.choice(["", "", " sp.", " L.", " alba", " s.l."])
        return rng.choice([str, str, str.lower, str.upper, str.title])(text)

    typed = [varied() for _ in range(600)]
    certain = {t: v for t, v in zip(typed, checklist.match_all(typed), strict=True) if v.is_certain}
    assert len(certain) > 50
    assert [text for text, verdict in certain.items() if not verdict.best_id] == []


def test_a_list_without_ids_has_the_genera_of_its_species(tmp_path):
    with built(tmp_path, "name\nAnas crecca\nAnatidae sp. 1\n") as names:
        assert [names.match(each).status for each in ("Anas", "Anatinae")] == ["exact", "ambiguous"]


def test_a_species_that_an_earlier_release_filed_under_its_genus(tmp_path, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr(Record, "all_names", lambda *_: [Name("Tiliqua")])
        built(tmp_path, "id,species\n1,Tiliqua g. gigas\n").close()
    with Catalogue.open(tmp_path / "index") as stored:
        verdict = stored.match("Tiliqua gigas gigas")
        assert (verdict.status, verdict.best_id) == ("exact", "1")
        assert not stored.match("Tiliqua").is_certain


@pytest.mark.parametrize(
    "text", ["Acacia s.l.", "Acacia s. str. Miller", "Acacia s.l. phylogeny", "Acacia n. sp."]
)
def test_no_epithet_follows(text):
    assert parse_name(text) == Name("Acacia")


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("a.csv", "catalogNumber,scientificName,Status\n1,Zea mays,ok\n"),
        ("a.jsonl", '{"catalogNumber": 1, "scientificName": "Zea mays", "Status": "ok"}\n'),
    ],
)
def test_headers_stay_as_they_were_written(tmp_path, file, text):
    (tmp_path / file).write_text(text)
    header, (query,) = read_queries(tmp_path / file, None, Report())
    write_matches(header, [(query, Verdict())], output := io.StringIO())
    assert output.getvalue().startswith("catalogNumber,scientificName,input Status,best_name,")


def test_the_terms_of_an_archive_are_its_headers(tmp_path):
    (tmp_path / "a.zip").write_bytes(zipped(DARWIN_CORE))
    header, _ = read_queries(tmp_path / "a.zip", None, Report())
    assert {"scientificName", "acceptedNameUsageID", "vernacularName", "taxonID"} <= {*header}


@pytest.mark.parametrize("listed", ["Parus major", "Parus major major"])
def test_another_real_epithet_is_no_slip_even_without_a_rival(tmp_path, listed):
    (path := tmp_path / "names.csv").write_text(f"id,scientificName\n1,{listed}\n")
    with Catalogue.build(path, tmp_path / "index") as catalogue:
        assert catalogue.match(listed.removesuffix("major") + "minor").status == "ambiguous"
        assert catalogue.match(listed.removesuffix("major") + "majur").status == "close"
