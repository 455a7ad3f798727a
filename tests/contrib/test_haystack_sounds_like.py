"""SoundsLikeEngine beside Haystack's own engine, on one index that the latter built."""

import pytest

STOCK = "haystack.backends.whoosh_backend.WhooshEngine"
SOUNDS_LIKE = "whoosh_phonetic.contrib.haystack.SoundsLikeEngine"
BOOKS = [
    ("Photographs of <b> Philadelphia", "Corbin", "periodicals"),
    ("Philadelphia water works and the water of Philadelphia", "Korbin", "periodicals"),
    ("Water and weather", "Smith", "reference"),
    ("Weather photographs", "Smyth", "reference"),
    ("The running of the bulls", "Van Deusen", "travel"),
    ("Universities by the water", "Corbin", "travel"),
]
FILMS = [("The Philadelphia story", "Cukor", "drama"), ("Running water", "Smith", "drama")]


def build(connect, folder):
    from library.models import Book, Film
    from library.search_indexes import BookIndex, FilmIndex

    stock = connect(STOCK, folder)
    for model, index, rows in [(Book, BookIndex(), BOOKS), (Film, FilmIndex(), FILMS)]:
        stock.query.backend.update(index, [model(pk, *row) for pk, row in enumerate(rows, 1)])
    return stock


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("stock")


@pytest.fixture(scope="module")
def stock(connect, folder):
    return build(connect, folder)


@pytest.fixture(scope="module")
def sound(connect, folder, stock):
    return connect(SOUNDS_LIKE, folder)


@pytest.fixture(scope="module")
def names(connect, folder, stock):
    return connect(SOUNDS_LIKE, folder, SOUNDS_LIKE={"always": ["author"]})


def model(name):
    from django.apps import apps

    return apps.get_model("library", name)


def ids(results):
    return [result.id.removeprefix("library.") for result in results]


def outcome(results):
    return {
        "count": results.all().count(),
        "hits": [(hit.id, hit.score, hit.highlighted) for hit in results.all()],
        "slices": [ids(results.all()[start : start + 2]) for start in (0, 2, 4)],
        "facets": results.all().facet_counts(),
    }


# The number of hits shows that no comparison is between two empty results by accident.
AS_ON_STOCK = {
    "everything": (8, lambda s: s.all()),
    "word": (4, lambda s: s.auto_query("water")),
    "stemmed words": (1, lambda s: s.auto_query("the bull")),
    "or": (5, lambda s: s.filter(content="weather").filter_or(content="philadelphia")),
    "minus": (3, lambda s: s.auto_query("water -weather")),
    "misspelled minus": (4, lambda s: s.auto_query("water -filadelfia")),
    "exclude": (3, lambda s: s.filter(content="water").exclude(content="philadelphia")),
    "misspelled exclude": (4, lambda s: s.filter(content="water").exclude(content="filadelfia")),
    "exclude alone": (8, lambda s: s.exclude(content="filadelfia fotografs")),
    "phrase": (1, lambda s: s.auto_query('"water works"')),
    "misspelled phrase": (0, lambda s: s.auto_query('"filadelfia story"')),
    "quoted word": (0, lambda s: s.auto_query('"filadelfia"')),
    "exact": (3, lambda s: s.filter(text__exact="philadelphia")),
    "misspelled exact": (0, lambda s: s.filter(text__exact="filadelfia")),
    "exact name": (2, lambda s: s.filter(author__exact="Corbin")),
    "in": (2, lambda s: s.filter(text__in=["filadelfia", "weather"])),
    "names in": (3, lambda s: s.filter(author__in=["Korbin", "Smith"])),
    "exclude name": (6, lambda s: s.exclude(author="Corbin")),
    "startswith": (2, lambda s: s.filter(text__startswith="photo")),
    "misspelled startswith": (0, lambda s: s.filter(text__startswith="fotograf")),
    "fuzzy": (4, lambda s: s.filter(text__fuzzy="watter")),
    "range": (2, lambda s: s.filter(shelf__gte="travel")),
    "other field": (2, lambda s: s.filter(shelf="periodicals")),
    "misspelled other field": (0, lambda s: s.filter(shelf="peryodicals")),
    "ordered": (4, lambda s: s.auto_query("water").order_by("-author")),
    "boost": (1, lambda s: s.auto_query("water").boost("weather", 2)),
    "facets": (4, lambda s: s.auto_query("water").facet("shelf").facet("author")),
    "narrow": (1, lambda s: s.auto_query("water").narrow("author:Corbin")),
    "misspelled narrow": (0, lambda s: s.auto_query("water").narrow("text:filadelfia")),
    "models": (1, lambda s: s.auto_query("water").models(model("Film"))),
    "highlight": (2, lambda s: s.auto_query("photograph").highlight()),
    "highlight two": (1, lambda s: s.auto_query("water university -bulls").highlight()),
    "nonsense": (0, lambda s: s.auto_query("xqzzyk")),
    "stop word": (0, lambda s: s.auto_query("the")),
}


@pytest.mark.parametrize("engine", ["sound", "names"])
@pytest.mark.parametrize("case", AS_ON_STOCK)
def test_as_on_the_stock_engine(request, stock, engine, case):
    count, search = AS_ON_STOCK[case]
    expected = outcome(search(stock))
    assert expected["count"] == count
    assert outcome(search(request.getfixturevalue(engine))) == expected


def test_more_like_this(stock, names):
    def similar(results):
        return [(hit.id, hit.score) for hit in results.more_like_this(model("Book")(pk=4))]

    assert similar(names) == similar(stock) != []
    assert similar(names.filter(author="Corbin")) == similar(stock.filter(author="Corbin")) != []


@pytest.mark.parametrize("preferred", [None, "watter"])
@pytest.mark.parametrize("text", ["water", "water -philadelfia", "xqzzyk"])
def test_spelling_suggestions(stock, sound, text, preferred):
    expected = stock.auto_query(text).spelling_suggestion(preferred)
    assert sound.auto_query(text).spelling_suggestion(preferred) == expected


def test_a_search_that_only_sound_answers_has_haystacks_own_suggestion(stock, sound):
    # Haystack suggests nothing for a search with no hits, so ask its corrector.
    assert stock.query.backend.create_spelling_suggestion("philadelfia") == "philadelphia"
    assert sound.auto_query("philadelfia").highlight().spelling_suggestion() == "philadelphia"


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("filadelfia", "philadelphia"),
        ("filadelfia?", "philadelphia"),
        ("fotografs", "photographs"),
        ("univercities", "universities"),
        ("filadelfia -water", "philadelphia -water"),
    ],
)
def test_a_misspelling_finds_and_marks_what_the_word_meant_does(stock, sound, typed, meant):
    def seen(results, text):
        found = outcome(results.auto_query(text).highlight().facet("shelf"))
        return found | {"hits": [(id_, marked) for id_, _, marked in found["hits"]]}

    assert stock.auto_query(typed).count() == 0
    assert seen(sound, typed) == seen(stock, meant)
    assert all("<em>" in marked["text"][0] for _, marked in seen(sound, typed)["hits"])


def test_a_misspelling_can_be_narrowed(sound):
    found = sound.filter(content="filadelfia")
    assert ids(found.models(model("Film"))) == ["film.1"]
    assert ids(found.narrow("author:Korbin")) == ["book.2"]
    assert ids(found.filter(shelf="drama")) == ["film.1"]


def test_other_fields_go_by_sound_when_listed(connect, folder, sound):
    listed = connect(SOUNDS_LIKE, folder, SOUNDS_LIKE={"fields": ["author"], "encoder": "phonex"})
    assert ids(sound.filter(author="Deussen")) == []
    assert ids(listed.filter(author="Deussen")) == ["book.5"]
    assert ids(listed.filter(author="Korbin")) == ["book.2"]
    assert listed.auto_query("filadelfia").count() == 3


def test_retry_reads_a_query_that_finds_nothing_as_a_whole(connect, folder, stock, sound):
    retrying = connect(SOUNDS_LIKE, folder, SOUNDS_LIKE={"retry": True})
    assert sound.auto_query('"runing watter"').count() == 0
    assert retrying.auto_query('"runing watter"').count() == 1
    assert retrying.auto_query('"runing watter" -running').count() == 0


def test_always_adds_sound_alikes_below_the_exact_name(names):
    assert [hit.author for hit in names.filter(author="Korbin")] == ["Korbin", "Corbin", "Corbin"]


def test_writing_never_goes_by_sound(connect, tmp_path):
    from library.search_indexes import BookIndex

    stock = build(connect, tmp_path)
    sound = connect(SOUNDS_LIKE, tmp_path, SOUNDS_LIKE={"always": ["text"]})
    backend = sound.query.backend
    backend.remove("library.buk.1")
    backend.remove("library.book.11")
    # Apps delete through the backend's parser too.
    backend.index.delete_by_query(backend.parser.parse("filadelfia"))
    assert stock.all().count() == 8
    backend.remove("library.book.1")
    backend.clear([model("Film")])
    assert sorted(ids(stock.all())) == [f"book.{pk}" for pk in range(2, 7)]
    assert ids(sound.auto_query("filadelfia")) == ["book.2"]

    backend.clear()
    assert ids(sound.auto_query("filadelfia")) == []
    backend.update(BookIndex(), [model("Book")(9, "Philadelphia again", "Abel", "travel")])
    assert ids(sound.auto_query("filadelfia")) == ["book.9"]
    assert ids(stock.auto_query("philadelphia")) == ["book.9"]


def test_searching_writes_nothing(folder, sound):
    before = {path: path.read_bytes() for path in folder.iterdir()}
    assert sound.auto_query("filadelfia").count() == 3
    assert {path: path.read_bytes() for path in folder.iterdir()} == before


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"feilds": []}, "feilds"),
        ({"always": "author"}, "list of field names"),
        ({"fields": ["writer"]}, "writer"),
        ({"always": ["django_ct"]}, "django_ct"),
        ({"encoder": "sondex"}, "sondex"),
    ],
)
def test_bad_settings_are_named(connect, folder, stock, settings, cause):
    from django.core.exceptions import ImproperlyConfigured

    with pytest.raises(ImproperlyConfigured, match=cause):
        connect(SOUNDS_LIKE, folder, SOUNDS_LIKE=settings).auto_query("water").count()


def test_bad_settings_are_refused_every_time(connect, folder, stock):
    from django.core.exceptions import ImproperlyConfigured

    results = connect(SOUNDS_LIKE, folder, SOUNDS_LIKE={"fields": ["writer"]})
    for _ in range(2):
        with pytest.raises(ImproperlyConfigured, match="writer"):
            results.auto_query("water").count()
