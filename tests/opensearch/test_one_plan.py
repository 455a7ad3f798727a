"""A cluster and a folder run the same plan, and so find the same records."""

import csv
import random

import pytest
from helpers import follow_links

from benchmarks.foreign_slips import by_finger
from whoosh_phonetic.catalogue import Catalogue, InputError
from whoosh_phonetic.cli import main
from whoosh_phonetic.web import create_app

WORDS = """water quality national nation habitat owls bats fishery fisheries pollution survey soil
    data structure wifi router health care healthcare public library letters from home form invoice
    paid the of and forêts θάλασσα καλημέρα библиотека история ข้าวเหนียว 1997 E-mail U.S.S.R.
    中国经济 マンガ C++ Qurʼān المكتبات""".split()  # noqa: SIM905
NAMES = ["Escherichia coli", "E. coli", "Zea mays", "Coleus blumei", "Oryza sativa", "Zea nana"]
PEOPLE = ["Doe, Jane", "Roe, J.", "Gates, William", "Müller, Eva", "Van Deusen, Ann", "Smyth, John"]
PEOPLE += ["Smith, John", "O'Brien, Pat", "Чехов, Антон", "محفوظ, نجيب", "沈從文", "Mao, Zedong"]
FORMS = [
    "{0}", "{0} {1}", "{0} {1} {2}", "{0}{1}", '"{0} {1}"', "{0} AND {1}", "{0} OR {1}",
    "{0} ({1} OR {2})", "{0} NOT {1}", "{0} -{1}", "{0:.3}*", "title:{0:.4}*", "{0} {1:.4}",
    "title:{0}", "subject:({0} {1})", 'title:"{0} {1}"', "notes:{0}", "{name}", "{0} {name}",
    "name:{name}", 'title:"{name}"', '{0} NOT "{name}"', "{person}", 'author:"{person}"',
    "author:{person} {0}", "Bill Gates {0}", "{0} year:1995-2002", "id:7", "0-306-40615-2",
    "Naguib Mahfouz", "Shen Congwen {0}", "author:Mahfuz", "毛澤東",
]  # fmt: skip


@pytest.fixture(scope="module")
def both(tmp_path_factory, cluster_url, new_name):
    rng, path = random.Random(0), tmp_path_factory.mktemp("both") / "records.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["id", "title", "author", "subject", "abstract", "year", "isbn"])
        for at in range(150):
            title = " ".join([*rng.sample(WORDS, 4), *rng.sample(NAMES, rng.randrange(2))])
            authors = "; ".join(rng.sample(PEOPLE, rng.randrange(3)))
            others = (" ".join(rng.sample(WORDS, count)) for count in (2, 3))
            table.writerow([at, title, authors, *others, 1990 + at % 20, "0306406152" * (at == 9)])
    with (
        Catalogue.build(path, path.parent / "index") as local,
        Catalogue.build(path, f"{cluster_url}/{new_name()}") as remote,
    ):
        yield local, remote


@pytest.mark.parametrize("form", FORMS)
def test_the_same_hits_total_and_correction(both, form):
    rng, answered = random.Random(form), 0

    def typed(text):
        return by_finger(rng, text, "en") if len(text) > 4 and rng.random() < 0.35 else text

    for _ in range(8):
        name, person = (typed(rng.choice(each)) for each in (NAMES, PEOPLE))
        query = form.format(*map(typed, rng.sample(WORDS, 3)), name=name, person=person)
        answers = [catalogue.search(query, 200) for catalogue in both]
        local, remote = (({h.id for h in a.hits}, a.total, a.did_you_mean) for a in answers)
        assert remote == local, query
        answered += bool(local[1])
    assert answered


def test_pages_past_the_window_add_up(both):
    pages = [both[1].search("water OR soil OR data OR home", 20, at) for at in range(0, 160, 20)]
    hits = [hit for page in pages for hit in page.hits]
    assert len({hit.id for hit in hits}) == len(hits) == pages[0].total > 50
    assert [hit.score for hit in hits] == sorted((hit.score for hit in hits), reverse=True)


def test_a_new_word_can_be_corrected_to_at_once(cluster_url, new_name, tmp_path):
    url, file = f"{cluster_url}/{new_name()}", tmp_path / "records.csv"
    file.write_text("id,title\n1,Philosophy\n")
    with Catalogue.build(file, url) as catalogue:
        assert catalogue.search("elefant").total == 0
        file.write_text("id,title\n2,Elephant\n")
        Catalogue.build(file, url, mode="add").close()
        assert catalogue.search("elefant").did_you_mean == "elephant"


ANSWERS = {
    "koleus skotiolariaides": "1", "polution": "23", "fishery": "2", '"rice fields"': "3",
    'author:"Jane Doe"': "1", "muller water": "2", "pollution -rice": "2", "fish*": "2",
    "year:2000-2020": "23", "id:3": "3",
}  # fmt: skip


def found_in(catalogue):
    return {text: "".join(sorted(h.id for h in catalogue.search(text).hits)) for text in ANSWERS}


def test_the_last_releases_catalogue_answers_before_and_after_upgrading(released):
    with Catalogue.open(released) as catalogue:
        assert catalogue.is_outdated
        assert found_in(catalogue) == ANSWERS
        assert main(["upgrade", released]) == 0
        assert (catalogue.is_outdated, found_in(catalogue)) == (False, ANSWERS)
        assert (catalogue.upgrade(), len(catalogue)) == (False, 3)


def test_adding_to_the_last_releases_catalogue_upgrades_it(released, tmp_path):
    (tmp_path / "new.csv").write_text("id,title\n4,Larches\n")
    with Catalogue.build(tmp_path / "new.csv", released, mode="add") as catalogue:
        assert (catalogue.summary, found_in(catalogue)) == ((1, 0, 4), ANSWERS)


@pytest.mark.parametrize("text", ["water", "watr OR soil OR owls OR bats OR zea", "zia mais"])
@pytest.mark.parametrize("sort", ["newest", "oldest", "title"])
def test_the_same_facets_and_order(both, text, sort):
    def seen(catalogue, filters, offset):
        answer = catalogue.search(text, 60, offset, filters=filters, sort=sort, facets=True)
        return [hit.id for hit in answer.hits], answer.total, answer.did_you_mean, answer.facets

    for filters in [{}, {"author": "Doe, Jane"}, {"name": "Zea mays", "year": "1800"}]:
        for offset in (0, 55):
            assert seen(both[0], filters, offset) == seen(both[1], filters, offset)
    narrowed = [each.search(text, 200, filters={"name": "Zea mays"}).hits for each in both]
    assert {hit.id for hit in narrowed[0]} == {hit.id for hit in narrowed[1]} != set()


@pytest.mark.parametrize("text", ["koleus blu", "wat", "smyth j", "polut", "библ", "zea m"])
def test_the_same_suggestions(both, text):
    assert both[0].suggest(text) == both[1].suggest(text) != []


def test_the_first_layout_has_facets_and_sorting_once_upgraded(released):
    with Catalogue.open(released) as old:
        answer = old.search("coleus", facets=True)
        assert answer.total
        assert not answer.facets
        assert {each.kind for each in old.suggest("koleus sku")} == {"title"}
        with pytest.raises(InputError, match="upgrade"):
            old.search("coleus", sort="title")
        old.upgrade()
        assert old.search("coleus", sort="title", facets=True).facets["name"]


def test_every_link_of_the_page_works_before_and_after_upgrading(released):
    with Catalogue.open(released) as served, Catalogue.open(released) as other:
        served.warm_up()
        client = create_app(served).test_client()
        before = follow_links(client, "/?q=polution")
        other.upgrade()
        after = follow_links(client, "/?q=polution")
        assert client.get("/api/suggest?q=koleus+sku").json["suggestions"][0]["kind"] == "name"
    assert {*before.values(), *after.values()} == {200}
    assert any(link.startswith("/record?") for link in before)
    assert any("sort=title" in link for link in after)
