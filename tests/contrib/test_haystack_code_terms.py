import shutil
from pathlib import Path

from whoosh.query import Term

ENGINE = "whoosh_phonetic.contrib.haystack.PhoneticEngine"
SETTINGS = {"PHONETIC_FIELDS": ["author"], "PHONETIC": {"encoder": "double-metaphone"}}


def test_an_index_of_the_first_release_goes_on_writing_codes(connect, tmp_path):
    from library.models import Book
    from library.search_indexes import BookIndex

    folder = shutil.copytree(Path(__file__).parent / "phonetic-engine-index", tmp_path / "index")
    for key in (3, 4):
        backend = connect(ENGINE, folder, **SETTINGS).query.backend
        backend.update(BookIndex(), [Book(pk=key, title="Bridges", author="Korbin")])
    with backend.index.refresh().searcher() as searcher:
        hits = searcher.search(Term("author", "KRPN"))
        assert sorted(hit["author"] for hit in hits) == ["Corbin", "Korbin", "Korbin"]


def test_a_new_index_has_only_words(connect, tmp_path):
    backend = connect(ENGINE, tmp_path, **SETTINGS).query.backend
    backend.setup()
    assert not backend.schema["author"].code_terms
