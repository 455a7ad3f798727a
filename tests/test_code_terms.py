import pickle
import random
import shutil
import warnings

import pytest
from helpers import FIXTURES, dice_parser, field_index, index_of, random_word, scores, tokens
from whoosh import fields, index, qparser
from whoosh.classify import KLModel
from whoosh.filedb.filestore import RamStorage
from whoosh.query import Phrase, Term

from whoosh_phonetic import PHONETIC, SCIENTIFIC_NAME, SCIENTIFIC_TEXT, BulkWriter, DiceQuery
from whoosh_phonetic.search.vocabulary import field_words

FIELD_TYPES = [SCIENTIFIC_NAME, SCIENTIFIC_TEXT, PHONETIC]
NAMES = ["Quamoclit pennata", "Coleus blumei", "Coleus scutellarioides; Oryza sativa"]


def found(ix, term, fieldname="species"):
    return set(scores(ix, Term(fieldname, term), fieldname))


def parse(ix, text):
    parser = qparser.QueryParser("species", ix.schema)
    parser.add_plugins([qparser.FuzzyTermPlugin(), qparser.RegexPlugin()])
    return parser.parse(text)


def released(version, tmp_path):
    return index.open_dir(shutil.copytree(FIXTURES / f"format-{version}/index", tmp_path / "ix"))


@pytest.mark.parametrize("writer_of", [index.FileIndex.writer, BulkWriter])
def test_a_field_of_the_first_release_goes_on_writing_codes(tmp_path, writer_of):
    ix = released(1, tmp_path)
    for count, name in enumerate(["Quamoclit pennata", "Ipomoea pinnata"], 1):
        with writer_of(ix) as writer:
            writer.add_document(species=name)
            writer.optimize = count == 2
        assert len(found(ix, "P5300")) == count
    assert found(ix, "K4200") == {"Coleus scutellarioides"}
    assert [text for text, _, _ in tokens(ix.schema["species"].analyzer, "Coleus sp.")] == [
        "coleus", "K4200", "K420", "K42", "K4", "K200",
    ]  # fmt: skip


def test_every_term_of_the_first_release_is_written_still(tmp_path):
    with released(1, tmp_path).reader() as reader:
        for name, field in reader.schema.items():
            values = [doc[name] for _, doc in reader.iter_docs() if name in doc]
            live = {t for t in reader.lexicon(name) if list(reader.postings(name, t).all_ids())}
            assert {term for v in values for term, *_ in field.index(v)} == live - {b"="}, name


def test_a_field_of_the_second_release_stays_words_only(tmp_path):
    ix = released(2, tmp_path)
    with ix.writer() as writer:
        writer.add_document(species="Quamoclit pennata")
    with pytest.warns(UserWarning, match="code_terms=True"):
        assert not found(ix, "P5300")


@pytest.mark.parametrize("field_type", FIELD_TYPES)
def test_codes_are_terms_at_their_words_positions(field_type):
    ix = field_index(field_type(stored=True, code_terms=True), *NAMES)
    assert found(ix, "P5300") == found(ix, "P53") == {"Quamoclit pennata"}
    assert list(scores(ix, Phrase("species", ["K4200", "blumei"]))) == ["Coleus blumei"]
    assert ix.schema["species"] == field_type(stored=True, code_terms=True)
    assert not ix.schema["species"] == field_type(stored=True)  # noqa: SIM201


def test_the_option_is_a_flag():
    with pytest.raises((TypeError, ValueError), match="code_terms"):
        PHONETIC(code_terms="yes")


@pytest.mark.parametrize("vector", [False, True])
@pytest.mark.parametrize("field_type", FIELD_TYPES)
def test_codes_change_nothing_else(field_type, vector):
    rng = random.Random(5)
    names = NAMES + [f"{random_word(rng).title()} {random_word(rng)}" for _ in range(30)]
    texts = ["koleus blumi", '"Coleus blumei"', "=pennata", "p*", "*0*", "?4*", "k4~2", "[0 TO p]"]
    texts += ['r".*"', *names[::7], *(name[:-1] for name in names[::5])]

    def behaviour(code_terms):
        schema = fields.Schema(
            species=field_type(stored=True, vector=vector, code_terms=code_terms)
        )
        ix = index_of(schema, *([{"species": name} for name in names[at::2]] for at in (0, 1)))
        for _ in range(2):
            with ix.searcher() as searcher:
                for text in texts:
                    for query in parse(ix, text), dice_parser(ix).parse(text):
                        for hit in searcher.search(query, terms=True):
                            yield text, hit.docnum, hit.score, hit.highlights("species")
                yield [searcher.doc_field_length(doc, "species") for doc in range(len(names))]
                yield searcher.key_terms([0, 1], "species", numterms=20, model=KLModel)
                yield [searcher.suggest("species", word) for word in ("p53", "K42", "colus")]
                yield field_words(searcher.reader(), "species")
            ix.optimize()

    assert list(behaviour(True)) == list(behaviour(False))


@pytest.mark.parametrize("text", ["θ*", "θ?*", "[α TO ω]", "θα~2", 'r"θ.*"', "?*"])
def test_greek_and_thai_codes_are_no_words_to_a_pattern(text):
    def expansion(code_terms):
        field = PHONETIC(encoder="by-script", code_terms=code_terms)
        ix = field_index(field, "θάλασσα θεά บางปะอิน")
        with ix.reader() as reader:
            return parse(ix, text).existing_terms(reader, expand=True)

    assert expansion(True) == expansion(False)


def test_the_bulk_writer_writes_the_same_codes_and_vectors():
    schema = fields.Schema(species=PHONETIC(code_terms=True, vector=True))

    def content(writer_of):
        ix = RamStorage().create_index(pickle.loads(pickle.dumps(schema)))
        with writer_of(ix) as writer:
            for name in NAMES:
                writer.add_document(species=name)
        with ix.reader() as reader:
            vector = list(reader.vector_as("weight", 0, "species"))
            return list(reader.iter_postings()), reader.field_length("species"), vector

    assert content(BulkWriter) == content(index.FileIndex.writer)


@pytest.mark.parametrize(
    ("encoder", "code"),
    [
        ("fuzzy-soundex", "P5300"),
        ("fuzzy-soundex", b"P53"),
        ("fuzzy-soundex", "Z1234"),
        ("metaphone", "PNT"),
        ("soundex-gr", "α12$"),
    ],
)
def test_looking_up_a_code_warns_at_the_callers_line(encoder, code):
    ix = field_index(PHONETIC(encoder=encoder), "pennata αυγό")
    with ix.searcher() as searcher, pytest.warns(UserWarning, match="code_terms=True") as caught:
        assert not searcher.search(Term("species", code))
    assert {warning.filename for warning in caught} == {__file__}


@pytest.mark.parametrize("encoder", ["fuzzy-soundex", "metaphone", "cologne", "by-script"])
def test_words_and_the_packages_own_lookups_do_not_warn(encoder):
    ix = field_index(PHONETIC(stored=True, encoder=encoder), "pennata αυγό B12 1984")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        for word in ["pennata", "Pennata", "PENNATA", "DNA", "B12", "1984", "162", "αυγό", "θα"]:
            found(ix, word)
        for text in ["P5300", "PNT", "α12", "P53*"]:
            scores(ix, DiceQuery("species", text))
            scores(ix, parse(ix, text))
