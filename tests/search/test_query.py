import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import AWKWARD_STRINGS, index_of, name_index, scores, search, short_id
from whoosh import fields, index, query, sorting

from whoosh_phonetic import SCIENTIFIC_NAME, DicePlugin, DiceQuery


@pytest.mark.parametrize(
    ("typed", "name", "coefficient"),
    [("Kromotoli penata", "Quamoclit pennata", 0.5), ("Asproha brimbi", "Averrhoa bilimbi", 0.2)],
)
def test_the_papers_examples(typed, name, coefficient):
    ix = name_index("Quamoclit pennata", "Averrhoa bilimbi", "Zea mays")
    assert search(ix, typed) == {name: pytest.approx(coefficient, abs=0.001)}


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("Averrkhoa bilimbi", "Averrhoa bilimbi"),
        ("Piper retrofactum", "Piper retrofractum"),
        ("Kanna indica", "Canna indica"),
        ("Pyhllanthus niruri", "Phyllanthus niruri"),
    ],
)
def test_the_papers_kinds_of_error(typed, name):
    ix = name_index("Averrhoa carambola", "Piper betle", "Ficus indica", "Ficus nana", name)
    assert next(iter(search(ix, typed))) == name


def test_spelling_orders_equal_coefficients():
    found = search(name_index("Kanna indika", "Canna indika", "Canna indica"), "Canna indica")
    assert list(found) == ["Canna indica", "Canna indika", "Kanna indika"]
    assert 1 == found["Canna indica"] > found["Canna indika"] > found["Kanna indika"] > 0.999


def test_a_genus_wins_a_tie():
    assert list(search(name_index("Bos bison", "Bison bonasus"), "bison")) == [
        "Bison bonasus",
        "Bos bison",
    ]


def test_max_names_counts_names_and_not_records():
    ix = name_index(*["Canna indica"] * 70, "Canna glauca", "Canna indika")
    with ix.searcher() as searcher:
        sizes = [
            len(searcher.search(DiceQuery("species", "Canna indica", max_names=n)))
            for n in (1, 2, None)
        ]
    assert sizes == [70, 71, 72]


def test_a_genus_finds_all_its_species():
    species = [f"Canna {a}{b}ica" for a in "bdfgklmnpr" for b in "aeiouylr"]
    assert set(search(name_index("Kanna nana", *species), "Canna", max_names=1)) == set(species)


def test_min_score_keeps_the_coefficient_it_names():
    ix = name_index("Quamoclit pennata", "Krameria nana")
    assert list(search(ix, "Kromotoli penata", min_score=0.5)) == ["Quamoclit pennata"]


def test_an_abbreviated_genus():
    found = search(name_index("Medicago sativa", "Oryza sativa", "Oryza nana"), "O. sativa")
    assert found == {"Oryza sativa": 1, "Medicago sativa": pytest.approx(0.5, abs=0.001)}


def test_explanation():
    parsed = DiceQuery("species", "Kromotoli penata")
    with name_index("Zea mays", "Zea mays; Quamoclit pennata").searcher() as searcher:
        assert parsed.explain(searcher, 0) is None
        explanation = parsed.explain(searcher, 1)
    assert (explanation.name, explanation.dice) == ("Quamoclit pennata", 0.5)
    assert str(explanation).splitlines()[1:] == [
        "  kromotoli  K6534 K653 K65 K6 K534",
        "  quamoclit  Q5743 Q574 Q57 Q5 Q743",
        "  shared     -",
        "  penata     P5300 P530 P53 P5 P300",
        "  pennata    P5300 P530 P53 P5 P300",
        "  shared     P5300 P530 P53 P5 P300",
        "  Dice = 2 x (0 + 5) / 20 = 0.5",
    ]


@pytest.mark.parametrize("text", AWKWARD_STRINGS, ids=short_id)
def test_an_awkward_query_finds_nothing(text):
    assert scores(name_index("Pinus nigra"), DiceQuery("species", text)) == {}


def test_an_empty_index_and_an_empty_field():
    assert search(name_index(), "Zea mays") == search(name_index(""), "Zea mays") == {}


def test_a_field_of_another_type():
    ix = index_of(fields.Schema(title=fields.TEXT()), [{"title": "maize"}])
    with pytest.raises(query.QueryError, match="'title' is not"):
        scores(ix, DiceQuery("title", "maize"))


@pytest.mark.parametrize("build", [DicePlugin, lambda **options: DiceQuery("f", "t", **options)])
@pytest.mark.parametrize(
    ("options", "message"), [({"min_score": 2}, "from 0 to 1"), ({"max_names": 0}, "at least 1")]
)
def test_wrong_options(build, options, message):
    with pytest.raises(ValueError, match=message):
        build(**options)


def test_every_option_is_part_of_a_querys_identity():
    options = [{}, {"min_score": 0.5}, {"max_names": None}, {"rerank": True}, {"boost": 2}]
    queries = [DiceQuery("species", "Zea", **each) for each in options]
    assert len(set(queries)) == len(queries)
    assert copy.deepcopy(queries) == pickle.loads(pickle.dumps(queries)) == queries


class TestCollectors:
    schema = fields.Schema(
        species=SCIENTIFIC_NAME(stored=True), year=fields.NUMERIC(stored=True, sortable=True)
    )
    ix = index_of(
        schema,
        [{"species": "Canna indica", "year": 3}, {"species": "Canna glauca; Zea mays", "year": 1}],
        [{"year": 9}],
        [{"species": "Zea mays", "year": 4}, {"species": "Canna indica", "year": 2}],
    )
    parsed = DiceQuery("species", "Kanna indika")

    def years(self, **options):
        with self.ix.searcher() as searcher:
            return [hit["year"] for hit in searcher.search(self.parsed, **options)]

    def test_filter_and_mask(self):
        early = query.NumericRange("year", 1, 2)
        assert (self.years(filter=early), self.years(mask=early)) == ([2, 1], [3])

    def test_sorting(self):
        assert self.years(sortedby="year") == [1, 2, 3]
        assert self.years(sortedby=["species", "year"]) == [1, 2, 3]
        assert self.years(sortedby=["species", "year"], reverse=True) == [3, 2, 1]

    def test_reverse_sorting_when_a_segment_lacks_the_field(self):
        facet = sorting.FieldFacet("species", reverse=True)
        with self.ix.searcher() as searcher:
            results = searcher.search(query.Every(), sortedby=[facet, "year"])
            assert [hit["year"] for hit in results] == [4, 2, 3, 1, 9]

    def test_facets_are_names(self):
        overlapping = sorting.FieldFacet("species", allow_overlap=True)
        with self.ix.searcher() as searcher:
            whole = searcher.search(self.parsed, groupedby="species").groups()
            each = searcher.search(self.parsed, groupedby=overlapping).groups()
        assert whole == {"Canna indica": [0, 4], "Canna glauca; Zea mays": [1]}
        assert each == {"Canna indica": [0, 4], "Canna glauca": [1], "Zea mays": [1]}

    def test_paging_counting_and_listing(self):
        with self.ix.searcher() as searcher:
            page = searcher.search_page(self.parsed, 2, pagelen=2)
            assert ([hit["year"] for hit in page], page.total) == ([1], 3)
            assert list(self.parsed.docs(searcher)) == [0, 1, 4]
            assert len(searcher.search(query.Every(), filter=self.parsed)) == 3


def test_delete_by_query():
    ix = name_index("Canna indica", "Zea mays")
    with ix.writer() as writer:
        writer.delete_by_query(DiceQuery("species", "Kanna indika"))
    assert (search(ix, "Canna indica"), search(ix, "Zea mays")) == ({}, {"Zea mays": 1})


def test_threads_with_a_searcher_each(tmp_path):
    names = [f"{a}anna {b}indica" for a in "BCDFGLMP" for b in "bcdfglmp"]
    ix = index.create_in(tmp_path, fields.Schema(species=SCIENTIFIC_NAME(stored=True)))
    with ix.writer() as writer:
        for name in names:
            writer.add_document(species=name)
    with ThreadPoolExecutor(8) as pool:
        threaded = list(pool.map(lambda name: search(ix, name), names))
    assert threaded == [search(ix, name) for name in names]
    assert [next(iter(found)) for found in threaded] == names
