"""A cluster offers the species of a common name, in either layout."""

import json

from whoosh_phonetic.catalogue import Catalogue

CHECKLIST = "taxonID,scientificName,vernacularName\nt1,Convallaria majalis,Lily of the Valley\n"


def test_a_common_name_is_offered(tmp_path, cluster_url, new_name):
    (tmp_path / "taxa.csv").write_text(CHECKLIST)
    with Catalogue.build(tmp_path / "taxa.csv", f"{cluster_url}/{new_name()}") as taxa:
        verdict = taxa.match("lily of the valley")
        assert (verdict.status, verdict.best_id) == ("ambiguous", "t1")
        assert verdict.reason == "common name"
        assert taxa.match("Valley lily").status == "none"


def test_the_first_layout_has_no_stop_words_or_compounds(client, released):
    alias = released.rpartition("/")[2]
    name = "Lily-of-the-valley"
    cells = {"id": "t1", "species": "Convallaria majalis", "vernacularname": name}
    roles = {"id": ["id"], "name": ["species"], "subject": ["vernacularname"]}
    document = {"record": json.dumps([cells, roles]), "subject": "lily of the valley", "order": 99}
    client.index(index=alias, body=document, refresh=True)
    with Catalogue.open(released) as old:
        assert old.match(name).best_id == "t1"
