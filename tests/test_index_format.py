import shutil

import pytest
from helpers import FIXTURES, search
from whoosh import fields, index

from whoosh_phonetic import SCIENTIFIC_NAME, IndexFormatError, ScientificNameAnalyzer
from whoosh_phonetic.index_format import FORMAT_VERSION


@pytest.fixture
def released(tmp_path):
    """Written by scripts/write_format_fixture.py when format 1 was released. Never rewrite it."""
    return index.open_dir(shutil.copytree(FIXTURES / "format-1", tmp_path / "index"))


def test_a_released_index_is_searched_and_merged(released):
    for _ in range(2):
        found = search(released, "koleus skotiolariaides")
        assert found["Coleus scutellarioides"] == pytest.approx(0.6, abs=0.001)
        assert "Coleus blumei" not in found  # deleted
        with released.writer() as writer:
            writer.add_document(species="Coleus barbatus")
            writer.optimize = True


def test_todays_analyzers_give_the_terms_of_a_released_index(released):
    with released.reader() as reader:
        for docnum, stored in reader.iter_docs():
            for fieldname, value in stored.items():
                for term, *_ in released.schema[fieldname].index(value):
                    assert docnum in reader.postings(fieldname, term).all_ids(), (fieldname, term)


def test_a_newer_field_is_refused(tmp_path):
    field = SCIENTIFIC_NAME()
    field.stamp.version = FORMAT_VERSION + 1
    index.create_in(tmp_path, fields.Schema(species=field))
    with pytest.raises(IndexFormatError, match="Upgrade whoosh-phonetic"):
        index.open_dir(tmp_path)


def test_a_newer_analyzer_in_a_stock_field_is_refused(tmp_path):
    analyzer = ScientificNameAnalyzer()
    analyzer[1].stamp.version = FORMAT_VERSION + 1
    index.create_in(tmp_path, fields.Schema(species=fields.TEXT(analyzer)))
    with pytest.raises(IndexFormatError, match=f"format {FORMAT_VERSION + 1}"):
        index.open_dir(tmp_path)
