import pickle
import shutil

import pytest
from helpers import FIXTURES, search
from whoosh import fields, index

from whoosh_phonetic import SCIENTIFIC_NAME, DiceQuery, IndexFormatError, ScientificNameAnalyzer
from whoosh_phonetic.catalogue.schema import catalogue_schema
from whoosh_phonetic.cli import main
from whoosh_phonetic.index_format import FORMAT_VERSION
from whoosh_phonetic.rules import RuleCorrector, RuleModel
from whoosh_phonetic.thai import ThaiCorrector


@pytest.fixture(params=range(1, FORMAT_VERSION + 1))
def stored(request):
    """Written by scripts/write_format_fixture.py when its format was released, and never again."""
    return FIXTURES / f"format-{request.param}"


@pytest.fixture
def released(stored, tmp_path):
    return index.open_dir(shutil.copytree(stored / "index", tmp_path / "index"))


def test_a_released_index_is_searched_and_merged(released):
    for _ in range(2):
        found = search(released, "koleus skotiolariaides")
        assert found["Coleus scutellarioides"] == pytest.approx(0.6, abs=0.001)
        assert "Coleus blumei" not in found  # deleted
        assert search(released, "koleus skotiolariaides", "listed")
        assert search(released, "Vandoosen ΘΑΛΑΣΑ บางปะอิน", "by_script")
        with released.writer() as writer:
            writer.add_document(species="Coleus barbatus")
            writer.optimize = True


def test_latin_letters_find_another_script_in_a_released_index(released):
    with released.searcher() as searcher:
        assert searcher.search(DiceQuery("fuzzy_soundex", "Bang Pa-in", rerank=True))


def test_todays_analyzers_give_the_terms_of_a_released_index(released):
    with released.reader() as reader:
        for docnum, values in reader.iter_docs():
            for fieldname, value in values.items():
                for term, *_ in released.schema[fieldname].index(value):
                    assert docnum in reader.postings(fieldname, term).all_ids(), (fieldname, term)


def test_a_released_catalogue_is_searched_and_added_to(stored, tmp_path, capsys):
    folder = str(shutil.copytree(stored / "catalogue", tmp_path / "catalogue"))
    assert main(["index", str(stored / "catalogue.csv"), "--to", folder, "--add"]) == 0
    main(["search", folder, "koleus author:korbin"])
    assert capsys.readouterr().out.count("On [Coleus scutellarioides]") == 2


def test_released_models(stored):
    characters, words = (
        RuleModel.load(stored / f"{each}.json") for each in ("characters", "words")
    )
    assert RuleCorrector(characters, ["photo", "foot"]).suggest("foto")[0] == "photo"
    assert RuleCorrector(words).suggest("nyt") == ["new york times"]
    assert ThaiCorrector.load(stored / "thai.json").suggest("บางปะอินทร์")[0] == "บางปะอิน"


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


def test_an_older_release_meets_a_stamp_before_a_class_that_it_lacks():
    pickled = pickle.dumps(catalogue_schema())
    assert pickled.index(b"FormatStamp") < pickled.index(b"whoosh_phonetic.catalogue")
