from pathlib import Path

import pytest


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    import django
    from django.conf import settings
    from django.core.management import call_command

    folder = tmp_path_factory.mktemp("haystack")
    settings.configure(
        INSTALLED_APPS=["haystack", "library"],
        DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": folder / "db"}},
        HAYSTACK_SIGNAL_PROCESSOR="haystack.signals.RealtimeSignalProcessor",
        HAYSTACK_CONNECTIONS={
            "default": {
                "ENGINE": "whoosh_phonetic.contrib.haystack.PhoneticEngine",
                "PATH": str(folder / "index"),
                "PHONETIC_FIELDS": ["author"],
                "INCLUDE_SPELLING": True,
                "SILENTLY_FAIL": False,
            }
        },
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(Path(__file__).parent)
        django.setup()
    from haystack.query import SearchQuerySet
    from library.models import Book

    call_command("migrate", run_syncdb=True, verbosity=0)
    Book.objects.create(title="Photographs of <b> Philadelphia", author="Corbin", shelf="maps")
    Book.objects.create(title="The running of the bulls", author="Van Deusen", shelf="mops")
    Book.objects.create(title="Philadelphia lost", author="Abel", shelf="none").delete()
    return SearchQuerySet


def authors(results):
    return [result.object.author for result in results]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("filadelfia fotograf", ["Corbin"]),
        ("the runs", ["Van Deusen"]),
        ("filadelfia -fotografs", []),
        ('"running of the buls"', ["Van Deusen"]),
    ],
)
def test_search(books, text, expected):
    assert authors(books().auto_query(text)) == expected


def test_only_the_chosen_fields_match_by_sound(books):
    assert authors(books().filter(author="Korbin")) == ["Corbin"]
    assert authors(books().filter(shelf="maps")) == ["Corbin"]


def test_prefixes_and_ordering(books):
    assert authors(books().filter(author__startswith="Deu")) == ["Van Deusen"]
    assert authors(books().order_by("-author")) == ["Van Deusen", "Corbin"]


def test_highlighting(books):
    (result,) = books().auto_query("filadelfia").highlight()
    assert result.highlighted == {"text": ["Photographs of &lt;b&gt; <em>Philadelphia</em>"]}


def test_spelling(books):
    assert books().auto_query("filadelfia").spelling_suggestion() == "philadelphia"


def test_rebuild_index(books):
    from django.core.management import call_command

    call_command("rebuild_index", interactive=False, verbosity=0)
    assert authors(books().auto_query("filadelfia")) == ["Corbin"]
