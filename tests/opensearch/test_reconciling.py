import json

import pytest

from whoosh_phonetic.catalogue import Catalogue

CHECKLIST = """\
taxonID,scientificName,taxonomicStatus,acceptedNameUsageID,family
1,Morus L.,accepted,,Moraceae
2,"Morus Vieillot, 1816",accepted,,Sulidae
3,Solanum lycopersicum L.,accepted,,Solanaceae
4,Lycopersicon esculentum Mill.,synonym,3,Solanaceae
"""
EXTEND = {
    "ids": ["2", "4", "name:Morus L.", "99", "", "\ud800\0"],
    "properties": [{"id": "accepted_name"}, {"id": "column:family"}],
}
REQUESTS = {
    f"?extend={json.dumps(EXTEND)}": "Solanum lycopersicum L.",
    "/properties?type=name": "column:family",
    "/suggest/entity?prefix=Mor": "Sulidae",
    "/preview?id=4": "Solanum lycopersicum L.",
}


def test_openrefine_is_told_the_same_as_from_a_folder(cluster_url, new_name, tmp_path):
    web = pytest.importorskip("whoosh_phonetic.web", exc_type=ImportError)
    (path := tmp_path / "taxa.csv").write_text(CHECKLIST, encoding="utf-8")
    with (
        Catalogue.build(path, tmp_path / "index") as folder,
        Catalogue.build(path, f"{cluster_url}/{new_name()}") as cluster,
    ):
        clients = [web.create_app(each).test_client() for each in (folder, cluster)]
        for request, expected in REQUESTS.items():
            local, remote = (each.get(f"/reconcile{request}").text for each in clients)
            assert expected in remote
            assert remote == local
