"""A cluster offers the species of a common name, in either layout."""

from whoosh_phonetic.catalogue import Catalogue

CHECKLIST = "taxonID,scientificName,vernacularName\nt1,Convallaria majalis,Lily of the Valley\n"


def test_a_common_name_is_offered(tmp_path, cluster_url, new_name):
    (tmp_path / "taxa.csv").write_text(CHECKLIST)
    with Catalogue.build(tmp_path / "taxa.csv", f"{cluster_url}/{new_name()}") as taxa:
        verdict = taxa.match("lily of the valley")
        assert (verdict.status, verdict.best_id) == ("ambiguous", "t1")
        assert verdict.reason == "common name"
        assert taxa.match("Valley lily").status == "none"


def test_the_first_layout_is_asked_too(released):
    with Catalogue.open(released) as old:
        assert old.match("Lily of the Valley").status == "none"
