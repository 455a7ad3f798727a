"""A user's program, written from the docs of the second release (commit 65bf5d6).

It passes on that commit, and asserts what those docs promised. Never edit it: if it fails, the
package has broken a promise. It shares nothing with the other tests, and makes its own files.
"""

import base64
import bz2
import csv
import gzip
import io
import json
import lzma
import os
import pickle
import re
import secrets
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import threading
import urllib.request
import zipfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from importlib.metadata import entry_points
from importlib.util import find_spec
from pathlib import Path
from types import SimpleNamespace

import openpyxl
import pymarc
import pytest
from whoosh import analysis, fields, index, qparser, query, writing

import whoosh_phonetic as wp
from whoosh_phonetic.catalogue import (
    Answer,
    Catalogue,
    Hit,
    InputError,
    Report,
    StoreError,
    Verdict,
)
from whoosh_phonetic.contrib import opensearch
from whoosh_phonetic.rules import ModelFileError, RewritePlugin, RuleCorrector, RuleModel
from whoosh_phonetic.thai import Pronunciation, Syllable, ThaiCorrector, ThaiEncoder, pronounce
from whoosh_phonetic.web import create_app

COLEUS = "Coleus scutellarioides"
NAMES = [COLEUS, "Zea mays", "Quercus robur", "Quercus rubra", "Oryza sativa", "Quamoclit pennata"]
CATALOGUE = """\
id,title,author,subject,abstract,species,shelf
s1,Leaf anatomy of Coleus scutellarioides,"Corbin, Anne",Botany,Under glass,Coleus scutellarioides,attic
s2,Intercropping Zea mays with beans,"Medalie, Laura",Farming,Soil survey,Zea mays,cellar
s3,Pests of Zea mays,"Smith, John",Farming,Owls and habitat,Zea mays,cellar
s4,Acorns of Quercus robur,"Jones, Mary",Forestry,Bats and habitat,Quercus robur,attic
s5,Timber of Quercus rubra,"Jones, Mary",Forestry,Fishery pollution,Quercus rubra,attic
s6,Yield of Oryza sativa,"Tanaka, Ken",Farming,Paddies,Oryza sativa,cellar
s7,Roots of Rhizophora mucronata,"Tanaka, Ken",Coasts,Mangroves,Rhizophora mucronata,attic
"""  # noqa: E501
PAIRS = [("fone", "phone"), ("fysics", "physics")]
WORDS = {"phone": 90, "physics": 40, "photo": 70, "foot": 80}


@pytest.fixture(autouse=True)
def _own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("catalogue.csv", CATALOGUE)


@pytest.fixture
def run(capsys, monkeypatch):
    """Runs the installed command, in this process because that is quicker."""
    (command,) = entry_points(group="console_scripts", name="whoosh-phonetic")

    def run(*arguments, status=0):
        capsys.readouterr()
        monkeypatch.setattr(sys, "argv", ["whoosh-phonetic", *arguments])
        with pytest.raises(SystemExit) as stopped:
            sys.exit(command.load()())
        out, err = capsys.readouterr()
        assert (stopped.value.code or 0) == status, err
        rows = lambda: list(csv.DictReader(io.StringIO(out)))  # noqa: E731
        hits = lambda: [json.loads(line) for line in out.splitlines()]  # noqa: E731
        return SimpleNamespace(out=out, err=err, said=out + err, rows=rows, hits=hits)

    return run


def write(name, content, encoding="utf-8"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
    return name


def ids(run, *arguments):
    return [hit["record"]["id"] for hit in run("search", *arguments, "--json").hits()]


def index_of(field, values):
    ix = index.create_in(tempfile.mkdtemp(dir=os.getcwd()), fields.Schema(f=field))
    with ix.writer() as writer:
        for value in values:
            writer.add_document(f=value)
    return ix


def parse(ix, text, *plugins):
    parser = qparser.QueryParser("f", ix.schema)
    parser.add_plugins(plugins)
    return parser.parse(text)


def scores(ix, asked, *plugins):
    """Each hit's value and score, best first."""
    asked = parse(ix, asked, *plugins) if isinstance(asked, str) else asked
    with ix.searcher() as searcher:
        return {hit["f"]: hit.score for hit in searcher.search(asked, limit=None)}


def find(ix, asked, *plugins):
    return list(scores(ix, asked, *plugins))


def tokens(analyzer, text, mode="index"):
    return [token.text for token in analyzer(text, mode=mode)]


def marc_record(number, title, *more, status="n"):
    record = pymarc.Record(leader=f"00000{status}am a2200000 a 4500")
    record.add_field(pymarc.Field("001", data=number))
    for tag, value in [("245", title), *more]:
        record.add_field(pymarc.Field(tag, [" ", " "], [pymarc.Subfield("a", value)]))
    return record


def first_letters(word):
    return word[:3].upper()


class FirstLetters:
    def encode(self, word):
        return first_letters(word)


class FirstLettersEncoder(wp.Encoder):
    def encode(self, word):
        return first_letters(word)


# Encoders


@pytest.mark.parametrize(
    ("name", "encoder", "word", "code"),
    [
        (
            "fuzzy-soundex",
            wp.FuzzySoundex(table="fuzzy", substitution=True, length=5),
            "Coleus",
            "K4200",
        ),
        ("fuzzy-soundex-holmes", wp.HolmesFuzzySoundex(length=5), "Kristen", "K6935"),
        ("soundex", wp.Soundex(length=4), "Ashcraft", "A261"),
        ("primasari", wp.PrimasariSoundex(length=5), "Coleus", "C3200"),
        ("metaphone", wp.Metaphone(length=4), "Schick", "SKK"),
        ("double-metaphone", wp.DoubleMetaphone(), "Schmidt", "XMT"),
        ("phonex", wp.Phonex(length=4), "Wright", "R230"),
        ("soundex-gr", wp.SoundexGR(length=4), "θάλασσα", "θ969"),
        ("soundex-gr-naive", wp.SoundexGRNaive(length=4), "θάλασσα", "θ740"),
        ("soundex-gr-comp", wp.SoundexGRComp(length=4), "θάλασσα", "θ969"),
        ("greek-phonemic", wp.GreekPhonemic(), "θάλασσα", "θαλασσα"),
        ("thai", ThaiEncoder(), "บางปะอินทร์", "baNpaqin"),
        ("by-script", wp.ByScript(), "Coleus", "K4200"),
        ("nysiis", wp.Nysiis(length=6), "Ash", "A"),
        ("cologne", wp.Cologne(), "Hernandez", "076628"),
        ("daitch-mokotoff", wp.DaitchMokotoff(), "Queen", "560000"),
    ],
)
def test_each_encoder(name, encoder, word, code, run):
    assert encoder.encode(word) == wp.get_encoder(name).encode(word) == code
    assert code in encoder.codes(word)
    assert encoder.encode("") == ""
    assert all(isinstance(encoder.encode(odd), str) for odd in ["?", "12", "漢", "\0"])
    assert hash(pickle.loads(pickle.dumps(encoder))) == hash(encoder)
    assert code in run("encode", "--encoder", name, word).out
    assert find(index_of(wp.PHONETIC(stored=True, encoder=name), [word]), word) == [word]


def test_encoder_options(run):
    assert wp.get_encoder("soundex").codes("Van Deusen") == ("V532", "D250")
    primasari = wp.FuzzySoundex(table="primasari", substitution=False, length=4)
    assert primasari.encode("Coleus") == "C320"
    assert wp.FuzzySoundex(table="soundex", substitution=False, length=4).encode("Robert") == "R163"
    assert wp.FuzzySoundex().encode("Koleus") == "K4200"
    assert wp.Metaphone(length=9).encode("Ensign") == "ENSN"
    assert len(wp.DoubleMetaphone().codes("Schmidt")) == 2
    assert wp.SoundexGR().encode("ΘΑΛΑΣΣΑ") == wp.SoundexGR().encode("θάλασσα")
    mixed = wp.ByScript(latin=wp.Soundex(), greek=wp.GreekPhonemic(), thai=ThaiEncoder())
    assert (mixed.encode("Robert"), mixed.encode("บางปะอิน")) == ("R163", "baNpaqin")
    assert mixed.encode("θάλασσα") == wp.GreekPhonemic().encode("θάλασσα")
    printed = run("encode", "--blur", "penata", "Coleus").out.split()
    assert {"P5300", "P530", "P53", "P5", "P300", "K4200"} <= set(printed)


def test_an_encoder_of_ones_own(monkeypatch):
    monkeypatch.setitem(sys.modules, __name__, SimpleNamespace(**globals()))  # for pickle
    for encoder in [first_letters, FirstLetters(), FirstLettersEncoder()]:
        ix = index_of(wp.PHONETIC(stored=True, encoder=encoder, blur=False), ["Corbin", "Korbin"])
        assert find(ix, "Cortez") == ["Corbin"]


# Scientific names


def test_the_readme():
    schema = fields.Schema(
        species=wp.SCIENTIFIC_NAME(stored=True),
        title=wp.SCIENTIFIC_TEXT(stored=True),
        author=wp.PHONETIC(stored=True),
    )
    ix = index.create_in(os.getcwd(), schema)
    with ix.writer() as writer:
        writer.add_document(species=f"{COLEUS} (L.) Benth.", author="Corbin")
        writer.add_document(species="Zea mays", title="Pests of Zea mays in Java")
    parser = qparser.QueryParser("species", ix.schema)
    several = qparser.MultifieldParser(["species", "title"], ix.schema)
    parser.add_plugin(wp.DicePlugin(rerank=True))
    several.add_plugin(wp.DicePlugin(rerank=True))
    with index.open_dir(os.getcwd()).searcher() as searcher:
        asked = ["koleus skotiolariaides", "author:korbin", "title:(zia mais pests)"]
        found = [[hit.docnum for hit in searcher.search(parser.parse(text))] for text in asked]
        assert found == [[0], [0], [1]]
        assert searcher.search(several.parse("zia mais"))[0].docnum == 1


def test_reading_and_finding_names():
    name = wp.parse_name("<i>ORYZA</i> cf. Sativa var. indica Kato, 1930")
    assert (name.genus, name.epithet) == ("Oryza", "sativa")
    found = wp.find_names("Zea mays, or Z. mays, in Quercus")
    assert [(m.genus, m.epithet, m.start, m.end) for m in found] == [
        ("Zea", "mays", 0, 8),
        ("Zea", "mays", 13, 20),
        ("Quercus", None, 25, 32),
    ]
    assert not wp.find_names("Travels in Argentina")
    assert [m.genus for m in wp.find_names("Notes on Argentina sp.")] == ["Argentina"]


def test_a_list_of_ones_own_decides_what_is_a_name():
    text = "Zea mays and Quercus robur"
    for names in [["Zea mays"], write("names.txt", "Zea mays\n"), wp.NameDictionary(["Zea mays"])]:
        assert [m.genus for m in wp.find_names(text, names=names)] == ["Zea"]
        ix = index_of(wp.SCIENTIFIC_TEXT(names=names, stored=True), [text])
        assert find(ix, "zia mais", wp.DicePlugin()) == [text]
        assert find(ix, "kwerkus robor", wp.DicePlugin(min_score=0.5)) == []


def test_dice():
    assert wp.blur("A2546") == ("A2546", "A254", "A25", "A2", "A546")
    assert wp.dice("Asproha brimbi", "Averrhoa bilimbi") == 0.2
    ix = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES)
    for asked in ["Kromotoli penata", "koleus skotiolariaides", "Quercus rubur"]:
        found = scores(ix, wp.DiceQuery("f", asked))
        assert found == scores(ix, asked, wp.DicePlugin())
        shared = {name: wp.dice(asked, name) for name in NAMES if wp.dice(asked, name)}
        assert found == pytest.approx(shared, abs=0.0011)


@pytest.mark.parametrize("field", [wp.SCIENTIFIC_NAME, wp.SCIENTIFIC_TEXT])
def test_options_of_the_name_fields(field):
    options = {"stored": True, "encoder": "fuzzy-soundex", "code_shift": True}
    ix = index_of(field(**options, field_boost=2.0), ["Quamoclit pennata"])
    for asked, score in [("Kromotoli penata", 1), ("(Kromotoli penata)^3", 3)]:
        assert scores(ix, asked, wp.DicePlugin()) == {
            "Quamoclit pennata": pytest.approx(score, abs=0.01)
        }
    for code_shift in [True, False]:  # P5300 and P6300 share only P300.
        ix = index_of(field(stored=True, code_shift=code_shift), ["Quamoclit pennata"])
        assert bool(find(ix, "Zea perata", wp.DicePlugin())) is code_shift


def test_a_record_scores_as_its_best_name():
    for value in ["Zea mays; Oryza sativa", "Zea mays|Oryza sativa", ["Zea mays", "Oryza sativa"]]:
        with index_of(wp.SCIENTIFIC_NAME(), [value]).searcher() as searcher:
            (hit,) = searcher.search(wp.DiceQuery("f", "Oryza sativa"))
            assert hit.score == pytest.approx(1, abs=0.001)


@pytest.mark.parametrize("rerank", [False, True])
def test_forms_of_a_query(rerank):
    ix, plugin = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES), wp.DicePlugin(rerank=rerank)
    for asked in ["Oryza sativa L.", "(oriza sativa)", '"oriza sativa"', "oriza", "sativa"]:
        assert find(ix, asked, plugin)[0] == "Oryza sativa"
    for asked in ["O. sativa", "ory*", "oriza~", "[oryz TO oryzz]", "Ориза сатива"]:
        assert find(ix, asked, plugin, qparser.FuzzyTermPlugin())[0] == "Oryza sativa"
    assert set(find(ix, "zia OR oriza", plugin)[:2]) == {"Zea mays", "Oryza sativa"}
    assert find(ix, "oriza sativa")[0] == "Oryza sativa"
    with ix.searcher() as searcher:
        assert [hit["f"] for hit in searcher.search(query.Every(), sortedby="f")] == sorted(NAMES)


@pytest.mark.parametrize("rerank", [False, True])
def test_options_of_a_query(rerank):
    ix = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES)
    for options in [{"max_names": 1}, {"min_score": 0.9999, "max_names": None}]:
        by_hand = wp.DiceQuery("f", "Quercus robur", rerank=rerank, **options)
        assert find(ix, by_hand)[0] == "Quercus robur"
        assert find(ix, "Quercus robur", wp.DicePlugin(rerank=rerank, **options)) == find(
            ix, by_hand
        )
    assert len(find(ix, wp.DiceQuery("f", "Quercus robur", rerank=rerank, max_names=1))) == 1
    assert len(find(ix, wp.DiceQuery("f", "Quercus", rerank=rerank, max_names=1))) == 2
    assert not find(ix, wp.DiceQuery("f", "Kromotoli penata", rerank=rerank, min_score=0.95))


def test_only_an_exact_name_has_a_blended_score_of_1():
    ix, plugin = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES), wp.DicePlugin(rerank=True)
    assert scores(ix, "Zea mays", plugin)["Zea mays"] == pytest.approx(1, abs=0.00001)
    assert 0 < scores(ix, "Zea mais", plugin)["Zea mays"] < 0.9999
    assert find(ix, "sativa oryza", plugin)[0] == find(ix, "oryzasativa", plugin)[0] == NAMES[4]
    assert find(ix, "xkcd qqqzzz", plugin) == []


def test_highlights_and_explanations():
    ix = index_of(wp.SCIENTIFIC_TEXT(stored=True), ["Quamoclit pennata & Zea mays"])
    asked = parse(ix, "Kromotoli penata", wp.DicePlugin())
    with ix.searcher() as searcher:
        hit = searcher.search(asked)[0]
        assert hit.highlights("f") == '<b class="match term0">Quamoclit pennata</b> &amp; Zea mays'
        explained = str(asked.explain(searcher, hit.docnum))
    for part in ["Quamoclit pennata", "K6534 K653 K65 K6 K534", "2 x (0 + 5) / 20 = 0.5"]:
        assert part in explained


def test_a_name_among_ordinary_words():
    texts = ["Pests of Zea mays", "Pests and other troubles of Zea mays in Java", "Zea mays"]
    ix = index_of(wp.SCIENTIFIC_TEXT(stored=True), texts)
    found = scores(ix, "pests of Zea mays", wp.DicePlugin())
    assert list(found) == texts[:2]
    assert all(0.9 < score <= 1 for score in found.values())


def test_analyzers_on_a_stock_field():
    chain = analysis.RegexTokenizer() | wp.FoldFilter() | wp.PhoneticFilter("fuzzy-soundex")
    for analyzer in [wp.ScientificNameAnalyzer(), chain | wp.BlurFilter()]:
        assert set(tokens(analyzer, "Coleus")) == set(wp.blur("K4200"))
        ix = index_of(fields.TEXT(analyzer=analyzer, stored=True), NAMES)
        assert find(ix, "zea mais") == ["Zea mays"]
        assert find(ix, query.Term("f", "P5300")) == ["Quamoclit pennata"]
        assert find(ix, "Kromotoli penata") == []


def test_the_bulk_writer_writes_the_same_index():
    usual, bulk = (index_of(wp.SCIENTIFIC_NAME(stored=True), names) for names in [NAMES, []])
    with wp.BulkWriter(bulk, limitmb=16, timeout=1) as writer:
        for name in NAMES:
            writer.add_document(f=name)
    asked = wp.DiceQuery("f", "Quercus rubur")
    assert scores(bulk, asked) == scores(usual, asked) != {}
    with bulk.reader() as one, usual.reader() as other:
        assert list(one.all_terms()) == list(other.all_terms())


# The schema of a PHONETIC, a SCIENTIFIC_NAME and a SCIENTIFIC_TEXT field, as this release stores it
STORED_SCHEMA = """
eNqNlGtzEzcUht2AgSxQUiiUSy/cWaBxW0qBXtNgbHADJiRu2V5cjbwrc3ayu/JZaUucGc20Hzpj/1t+Akda2zCYZuovlo50
3n3PoyP9vRA+BykV1PqxSCLlbYYgUu5h5eo/+I7BBT/YX6lUWLmKewzu9YO9FMl4KrA6SWYDkJnQcThTqbca7U6r2aqz9uqj
hof7SG6/wQN+UKVkpXk6wMW57DiLxDbryzzl2mu6v0271UNvbeFfPLiBh4LDlP9c5hHjGU+GOyLHw3M6Wm6JLKY15bXJZ2c6
9fBd8nHElSSyUEaUvTSXPR2oWr/Y2RkyJQvry2va2eZkgu+R0lGDx/xgH6klInumAd9fq7oCNe8lAo+7sRPBE8EhW3jRUzrW
hY5lhh+Mip5j2UuKHE+OAo/G1hRTEPc1nho56RIHnp73KVVshabA6jId8FCvT8LKwzPk8UODH/nBQStkz4b1SETjx/dXXlTc
z8GQA5eBnxg8S6YOUGiG9xwccQEVytyVdb70pbTMRYQXxm5WZDEWAi+OgyWapUVCZVrsjKL5EC+5z0Siz2kFLzs/oUyKNGN6
OBB4Za4622Cs3OIOsV4O0aearhq85sMSHC2R8UGseUIHjNctUmvnLxGSPfy0PUGsxbbG5f/Rrp1G0PGwRh/5zODnPiyCa70v
NvAG7NpoHfrCa432JSncNPiV7yxGcWgBcyJxq11GcjlgKc+3FN4m01SMbag7Br/2gboIjsMJsA0CJ0dwagSnwZ7lNwa/9eHV
2QGd13e05xzchPMjuDCGi2O4BJfhClhM3xv8wWK6A5YLzGDY64Mr/wVj/cHjdqPTqnv4I2msGrw7o1DfwHszCjXXISpWtWmr
KNeCtv3E6iTkYYNEmgbvu7tAK6nCB11s+buxfEoGX2P5E0msGXzow+3ykvRywbeYBh7jI6psTmrqzAnZd0Q140RbqTZJPRZq
ynvd4JNdeG8Y3HyTd8fxbr6N988Gf7G81+H62PEOFu1d4NtMRLFW+HStUt4kmZcPREDbClcRo5dh8sb+avA3H6pd/B2qHJa7
+Acsc1jpYhdWeOFuDouG2fRJ/tMgK3q1l4Oj6Nw=
"""


def index_with_the_stored_schema():
    ix = index.create_in(
        os.getcwd(), pickle.loads(zlib.decompress(base64.b64decode(STORED_SCHEMA)))
    )
    with ix.writer() as writer:
        writer.add_document(**dict.fromkeys(["word", "name", "text"], "Quamoclit pennata"))
    return index.open_dir(os.getcwd())


def test_a_schema_that_this_release_stored_takes_new_documents():
    with index_with_the_stored_schema().searcher() as searcher:
        for field in ["word", "name", "text"]:
            assert len(searcher.search(wp.DiceQuery(field, "Quamoklit penata"))) == 1
            assert len(searcher.search(query.Term(field, "pennata"))) == 1


def test_a_schema_from_a_newer_release_is_refused():
    stamp_of_format_9999 = b"cwhoosh_phonetic.index_format\nFormatStamp\n(I9999\ntR."
    with pytest.raises(wp.IndexFormatError):
        pickle.loads(stamp_of_format_9999)


# Personal names and other words

AUTHORS = ["Van Deusen", "O'Brien", "Ivanov", "Ivanoff", "M. Kissinger"]


def test_a_phonetic_field():
    ix = index_of(wp.PHONETIC(stored=True), AUTHORS)
    assert find(ix, "Vandoosen") == ["Van Deusen"]
    assert find(ix, "OBrian") == ["O'Brien"]
    assert find(ix, "Иванов") == ["Ivanov", "Ivanoff"]
    assert find(ix, "Ivanoff") == ["Ivanoff", "Ivanov"]
    assert find(ix, "Michael Kisinger", wp.DicePlugin(rerank=True)) == ["M. Kissinger"]
    ix = index_of(wp.PHONETIC(stored=True), ["Vandeusen", "John Smith", "Smith John", "B52", "B53"])
    assert find(ix, "Van Deusen", wp.DicePlugin()) == ["Vandeusen"]
    assert find(ix, '"Jon Smyth"') == ["John Smith"]
    assert find(ix, "B52") == ["B52"]


def test_options_of_a_phonetic_field():
    def finds(asked, value, **options):
        return find(index_of(wp.PHONETIC(stored=True, **options), [value]), asked) == [value]

    assert finds("Korbin", "Corbin", encoder="fuzzy-soundex", blur=False, code_shift=False)
    assert not finds("Dorbin", "Corbin", blur=False, max_edits=0)
    assert finds("Dorbin", "Corbin", blur=False, max_edits=1)
    assert finds("θάλασα", "θάλασσα", encoder=wp.SoundexGR(length=12), blur=False, max_edits=1)
    assert finds("runs", "running", blur=False, filters=[analysis.StemFilter()])
    assert finds("ง่าย", "ภาษาไทยง่าย", encoder="thai", break_thai=True)
    assert not finds("ง่าย", "ภาษาไทยง่าย", encoder="thai", break_thai=False)
    assert finds("ซาย", "ทราย", encoder="by-script")
    boosted = index_of(wp.PHONETIC(stored=True, field_boost=2.0), ["Corbin"])
    assert scores(boosted, "Corbin") == {"Corbin": pytest.approx(2, abs=0.01)}
    with index_of(wp.PHONETIC(stored=True, sortable=True), ["abel", "Zola"]).searcher() as searcher:
        assert [hit["f"] for hit in searcher.search(query.Every(), sortedby="f")] == [
            "Zola",
            "abel",
        ]


def test_the_phonetic_analyzer():
    analyzer = wp.PhoneticAnalyzer(filters=[analysis.StopFilter(), analysis.StemFilter()])
    for text in ["the photographs", "fotograf"]:
        assert tokens(analyzer, text, "query") == ["F3761"]
    analyzer = wp.PhoneticAnalyzer(
        encoder="soundex", blur=False, code_shift=False, break_thai=False
    )
    ix = index_of(fields.TEXT(analyzer=analyzer, stored=True), ["John Smith", "Smith John"])
    assert find(ix, '"Jon Smyth"') == ["John Smith"]


@pytest.mark.parametrize(
    ("field", "values", "typed", "meant"),
    [
        (wp.PHONETIC, AUTHORS, "Kisinjer", "Kissinger"),
        (wp.SCIENTIFIC_NAME, NAMES, "Koleus", "Coleus"),
        (wp.SCIENTIFIC_TEXT, NAMES, "Koleus", "Coleus"),
    ],
)
def test_did_you_mean(field, values, typed, meant):
    ix = index_of(field(stored=True), values)
    with ix.searcher() as searcher:
        correctors = {"f": wp.PhoneticCorrector(searcher.reader(), "f")}
        assert searcher.correct_query(parse(ix, typed), typed, correctors).string == meant


def test_adding_a_field_to_an_index():
    ix = index_of(fields.TEXT(stored=True), ["Corbin"])
    with ix.writer() as writer, ix.reader() as reader:
        writer.add_field("sound", wp.PHONETIC())
        writer.mergetype = writing.CLEAR
        for stored in reader.all_stored_fields():
            writer.add_document(**stored, sound=stored.get("f"))
    assert find(ix, "sound:Korbin") == ["Corbin"]
    assert ix.doc_count() == 1


HAYSTACK_APP = """
import json, sys
import django
from django.conf import settings

settings.configure(
    INSTALLED_APPS=["haystack", "shelf"],
    DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}},
    HAYSTACK_CONNECTIONS={"default": json.loads(sys.argv[1])},
)
django.setup()
from django.core.management import call_command
from haystack.query import SearchQuerySet
from shelf.models import Book

call_command("migrate", run_syncdb=True, verbosity=0)
Book.objects.create(title="Photographs of Philadelphia", author="Corbin", status="maps")
Book.objects.create(title="Water and weather", author="Smith", status="mops")
call_command("rebuild_index", interactive=False, verbosity=0)
books = SearchQuerySet()
authors = lambda results: [result.object.author for result in results]
assert authors(books.auto_query("filadelfia")) == ["Corbin"]
assert authors(books.auto_query("the photograph")) == ["Corbin"]
assert authors(books.filter(author="Korbin")) == ["Corbin"]
assert authors(books.filter(status="maps")) == ["Corbin"]
assert "Philadelphia</" in str(books.auto_query("filadelfia").highlight()[0].highlighted)
if "PhoneticEngine" in sys.argv[1]:
    assert "water" in books.spelling_suggestion("watter").lower()
assert authors(books.filter(author__exact="Korbin")) == []
assert authors(books.filter(author__in=["Korbin", "Smith"])) == ["Smith"]
assert authors(books.auto_query("filadelfia -photographs")) == []
assert authors(books.auto_query("filadelfia").exclude(author="Korbin")) == ["Corbin"]
"""
HAYSTACK_MODELS = """
from django.db import models

class Book(models.Model):
    title, author, status = models.TextField(), models.TextField(), models.TextField()
"""
HAYSTACK_INDEXES = """
from haystack import indexes
from shelf.models import Book

class BookIndex(indexes.SearchIndex, indexes.Indexable):
    text = indexes.CharField(document=True, model_attr="title")
    author = indexes.CharField(model_attr="author")
    status = indexes.CharField(model_attr="status")

    def get_model(self):
        return Book
"""


def run_haystack_app(engine, **options):
    if not find_spec("haystack"):
        pytest.skip("It needs django-haystack")
    os.mkdir("shelf")
    write("shelf/__init__.py", "")
    write("shelf/models.py", HAYSTACK_MODELS)
    write("shelf/search_indexes.py", HAYSTACK_INDEXES)
    engine = f"whoosh_phonetic.contrib.haystack.{engine}"
    connection = json.dumps(
        {"ENGINE": engine, "PATH": "index", "INCLUDE_SPELLING": True, **options}
    )
    return subprocess.call([sys.executable, write("app.py", HAYSTACK_APP), connection])


def test_the_phonetic_engine_of_haystack():
    options = {"PHONETIC": {"encoder": "double-metaphone"}, "DICE": {"rerank": True}}
    assert run_haystack_app("PhoneticEngine", PHONETIC_FIELDS=["author"], **options) == 0


# Thai

PLACES = ["บางปะอิน", "สวัสดี", "ทราย"]


def test_the_thai_corrector():
    corrector = ThaiCorrector(PLACES)
    assert [corrector.suggest(text)[0] for text in ["บางปะอินทร์", "l;ylfu", "ซาย"]] == PLACES
    assert corrector.suggest("ก" * 101) == []
    corrector.save("places.json")
    assert ThaiCorrector.load("places.json").suggest("ซาย")[0] == "ทราย"
    for fusion in ["distance", "rank", "letters", "sound"]:
        counted = ThaiCorrector(dict.fromkeys(PLACES, 3), fusion=fusion)
        assert counted.suggest("บางปะอินทร์")[0] == "บางปะอิน"
    ix = index_of(fields.KEYWORD(), PLACES)
    with ix.searcher() as searcher:
        correctors = {"f": ThaiCorrector.from_field(searcher.reader(), "f")}
        assert (
            searcher.correct_query(parse(ix, "ซาย"), "ซาย", correctors=correctors).string == "ทราย"
        )


def test_thai_pronunciation():
    spoken = pronounce("ผลไม้")
    assert isinstance(spoken, Pronunciation)
    assert str(spoken) == "pʰ o n . l a . m a j"
    assert spoken.syllables[0] == Syllable(onset=("pʰ",), vowel="o", coda="n", linking=False)


def test_thai_on_the_command_line(run):
    for encoding in ["utf-8", "tis-620"]:
        write("places.txt", "บางปะอิน\nบางปะกง\n", encoding)
        (hit,) = run("search", "places.txt", "บางปะอินทร์", "--limit", "1", "--json").hits()
        assert hit["name"] == "บางปะอิน"
    (row,) = run("match", "places.txt", write("typed.csv", "name\nบางปะอินทร์\n")).rows()
    assert row["best_name"] == "บางปะอิน"


# The speller that learns


def test_a_rule_model():
    RuleModel.train(PAIRS, WORDS).save("model.json")
    model = RuleModel.load("model.json")
    assert json.loads(Path("model.json").read_bytes())
    assert RuleCorrector(model, WORDS).suggest("foto", limit=1) == ["photo"]
    assert RuleCorrector(model, WORDS, exact=True).suggest("foto", limit=1) == ["photo"]
    assert RuleCorrector(model, WORDS).suggest("f" * 101) == []
    best, *others = RuleCorrector(model, WORDS).transformations("foto", 3)
    assert best.text == "photo"
    assert all(other.weight <= best.weight for other in others)
    free = RuleModel.train(PAIRS, words=None, mdl=False, sample=10, seed=1)
    assert "photo" in RuleCorrector(free, words=None).suggest("foto")
    ix = index_of(fields.TEXT(), ["photo", "physics"])
    with ix.searcher() as searcher:
        correctors = {"f": RuleCorrector.from_field(model, searcher.reader(), "f")}
        assert searcher.correct_query(parse(ix, "foto"), "foto", correctors).string == "photo"
    with pytest.raises(ModelFileError):
        RuleModel.load(write("damaged.json", Path("model.json").read_bytes()[:40]))


def test_rewriting_queries(run):
    write("pairs.tsv", "NYT crossword\tNew York Times crossword\n")
    run("train", "pairs.tsv", "--to", "model.json", "--unit", "word")
    trained = RuleModel.train([("NYT crossword", "New York Times crossword")], unit="word")
    for model in [trained, RuleModel.load("model.json")]:
        parser = qparser.QueryParser("title", None)
        parser.add_plugin(RewritePlugin(model))
        assert str(parser.parse("nyt index")) == (
            "((title:nyt OR (title:new AND title:york AND title:times)) AND title:index)"
        )


def test_training_on_the_command_line(run):
    pairs = [*PAIRS, ("rizome", "rhizome"), ("rizobium", "rhizobium"), ("mikro", "micro")]
    write("pairs.csv", "correct,wrong\n" + "".join(f"{right},{wrong}\n" for wrong, right in pairs))
    write("words.csv", "".join(f"{word},{count}\n" for word, count in WORDS.items()))
    run("train", "pairs.csv", "--to", "model.json", "--words", "words.csv", "--seed", "1")
    assert RuleCorrector(RuleModel.load("model.json"), WORDS).suggest("foto", limit=1) == ["photo"]
    assert ids(run, "catalogue.csv", "rizofora mukronata", "--model", "model.json")[0] == "s7"
    write("typed.csv", "name\nrizofora mukronata\n")
    (row,) = run("match", "catalogue.csv", "typed.csv", "--model", "model.json").rows()
    assert row["best_name"] == "Rhizophora mucronata"
    assert 0 <= float(row["score"]) <= 1


# Catalogues on the command line


def test_searching_a_catalogue(run):
    run("index", "catalogue.csv", "--to", "ix")
    for source in ["ix", "catalogue.csv"]:
        said = run("search", source, "koleus skotiolariaides", "--limit", "1").said
        for part in [f"Did you mean: {COLEUS}", "dice 0.60", "s1", f"of [{COLEUS}]"]:
            assert part in said
    (hit,) = run("search", "ix", "intercropping zia mais", "--json", "--limit", "1").hits()
    assert (hit["name"], hit["dice"]) == ("Zea mays", 1)
    assert (hit["record"]["id"], hit["record"]["shelf"]) == ("s2", "cellar")
    assert 0 < hit["score"] <= 1
    assert "K4200" in run("search", "ix", "koleus skotiolariaides", "--explain").out
    best = run("search", "ix", "koleus skotiolariaides", "--rank", "dice", "--json").hits()[0]
    assert best["score"] == pytest.approx(0.6, abs=0.002)
    assert ids(run, "ix", "Quercus robur", "--min-score", "0.999") == ["s4"]
    assert ids(run, "ix", "cellar") == []
    assert run("search", "ix", "a" * 1001, status=2).err


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("mangroves", "s7"),
        ("Korbin", "s1"),
        ("author:Korbin", "s1"),
        ("polution", "s5"),
        ("owls AND habitat", "s3"),
        ("owls OR bats", "s3 s4"),
        ("habitat NOT owls", "s4"),
        ('"soil survey"', "s2"),
        ("fisher*", "s5"),
        ("fishery polution", "s5"),
        ("habitat (owls OR bats)", "s3 s4"),
        ("habitat -owls", "s4"),
        ("title:timber", "s5"),
        ("title:(leaf anatomy)", "s1"),
        ("subject:forestry", "s4 s5"),
        ("abstract:paddies", "s6"),
        ("notes:paddies", "s6"),
        ('author:"Laura Medalie"', "s2"),
        ("name:zia mais", "s2 s3"),
        ("species:oriza", "s6"),
        ("id:s4", "s4"),
    ],
)
def test_the_syntax_of_a_search(run, asked, expected):
    assert sorted(ids(run, "catalogue.csv", asked)) == expected.split()


def test_adding_updating_and_replacing(run):
    write("new.csv", "id,title\ns7,Tides and mangroves\n")
    run("index", "catalogue.csv", "--to", "ix")
    run("index", "new.csv", "--to", "ix", "--update")
    assert ids(run, "ix", "mangroves") == ids(run, "ix", "tides") == ["s7"]
    run("index", "new.csv", "--to", "ix", "--add")
    assert ids(run, "ix", "tides") == ["s7", "s7"]
    run("index", "new.csv", "missing.csv", "--to", "ix", status=2)
    assert ids(run, "ix", "paddies") == ["s6"]
    run("index", "new.csv", write("more.csv", "id,title\ns8,Tides\n"), "--to", "ix")
    assert (ids(run, "ix", "paddies"), sorted(ids(run, "ix", "tides"))) == ([], ["s7", "s8"])


def test_a_folder_of_ones_own_is_never_written_to(run):
    os.mkdir("mine")
    write("mine/notes.txt", "Keep this")
    run("index", "catalogue.csv", "--to", "mine", status=2)
    assert os.listdir("mine") == ["notes.txt"]


def test_damaged_records_are_skipped(run):
    good = "".join(f'{{"id": "{number}", "title": "Tides"}}\n' for number in "123")
    run("index", write("some.jsonl", good + '{"id": "4", "tit\n'), "--to", "ix", status=1)
    assert sorted(ids(run, "ix", "tides")) == ["1", "2", "3"]


def test_flags_that_say_how_to_read_a_file(run):
    write("odd.csv", "a,b,c,d,e,f\nx1,Приливы,Corbin,Coasts,Mangroves,Zea mays\n", "koi8-r")
    flags = [
        "--id",
        "a",
        "--title",
        "b",
        "--author",
        "c",
        "--subject",
        "d",
        "--abstract",
        "e",
        "--name",
        "f",
        "--encoding",
        "koi8-r",
    ]
    run("index", "odd.csv", "--to", "ix", *flags)
    for asked in ["Приливы", "author:Korbin", "coasts", "mangroves", "zia mais"]:
        (hit,) = run("search", "ix", asked, "--json").hits()
        assert "x1" in hit["record"].values()
    write("tags.mrc", marc_record("m1", "Tides", ("993", "Mangroves")).as_marc())
    run("index", "tags.mrc", "--to", "ix", "--subject", "993")
    assert ids(run, "ix", "mangroves") == ["m1"]


def test_a_dictionary_limits_the_names_found_in_text(run):
    write("titles.csv", "id,title\n1,Zea mays and Quercus robur\n")
    run("index", "titles.csv", "--to", "ix", "--dictionary", write("names.txt", "Zea mays\n"))
    rows = run("match", "ix", write("typed.csv", "name\nZea mays\nQuercus robur\n")).rows()
    assert [row["status"] for row in rows] == ["exact", "none"]


def workbook():
    book, saved = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["id", "Title"])
    book.active.append(["r1", TITLE])
    book.save(saved)
    return saved.getvalue()


def zipped(files):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return saved.getvalue()


META = """<archive xmlns="http://rs.tdwg.org/dwc/text/">
<core rowType="http://rs.tdwg.org/dwc/terms/Taxon" fieldsTerminatedBy="," ignoreHeaderLines="0">
<files><location>taxa.txt</location></files><id index="0"/>
<field index="1" term="http://rs.tdwg.org/dwc/terms/scientificName"/></core></archive>"""
TITLE = "Pests of Zea mays"
TABLE = f"id,Title\nr1,{TITLE}\n"
FILES = {
    "MARC 21": marc_record("r1", TITLE).as_marc(),
    "MARCXML": pymarc.record_to_xml(marc_record("r1", TITLE), namespace=True),
    **{f"divided by {mark!r}": TABLE.replace(",", mark) for mark in ",;\t|"},
    "UTF-16": TABLE.replace("\n", "\r\n").encode("utf-16"),
    "a title above the header": f"\ufeffOur books\n\n{TABLE}",
    "genus and epithet": "id,genus,epithet\nr1,Zea,mays\n",
    "xlsx": workbook(),
    "JSON Lines": json.dumps({"id": "r1", "scientificName": ["Oryza sativa", "Zea mays"]}),
    "a JSON array": json.dumps([{"id": "r1", "title": TITLE}]),
    "RIS": f"TY  - JOUR\nID  - r1\nTI  - {TITLE}\nER  - \n",
    "a list": "Oryza sativa\nZea mays\n",
    "MARC-in-JSON": marc_record("r1", TITLE).as_json(),
    "mrk": str(marc_record("r1", TITLE)),
    "UNIMARC": f"=LDR  00000nam0 2200000   450 \n=001  r1\n=200  1\\$a{TITLE}\n",
    "Dublin Core": (
        '<oai_dc:dc xmlns:oai_dc="http://www.openarchives.org/OAI/2.0/oai_dc/"'
        f' xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>{TITLE}</dc:title></oai_dc:dc>'
    ),
    "MEDLINE": f"PMID- 1\nTI  - {TITLE}\n",
    "Web of Science": f"FN Web of Science\nVR 1.0\nPT J\nTI {TITLE}\nUT WOS:1\nER\n\nEF\n",
    "EndNote": f"%0 Journal Article\n%A Corbin, A.\n%T {TITLE}\n",
    "BibTeX": f"@article{{r1,\n  title = {{{TITLE}}}\n}}\n",
    "HTML": f"<table><tr><th>Title</th></tr><tr><td>{TITLE}</td></tr></table>",
    "gzip": gzip.compress(TABLE.encode()),
    "bzip2": bz2.compress(TABLE.encode()),
    "xz": lzma.compress(TABLE.encode()),
    "zip": zipped({"books.csv": TABLE}),
    "Darwin Core archive": zipped({"meta.xml": META, "taxa.txt": "t1,Zea mays\n"}),
}


@pytest.mark.parametrize("kind", FILES)
def test_a_format_is_told_from_the_content(run, kind):
    hits = run("search", write("export", FILES[kind]), "zia mais", "--json").hits()
    assert hits[0]["name"] == "Zea mays"


CHECKLIST = "plot,species\n1,Oryza sativa L.\n,\n=2,Rhizophora mukronata\n3,Welwitschia mirabilis\n"


def test_matching_a_list(run):
    write("list.csv", CHECKLIST)
    rows = run("match", "catalogue.csv", "list.csv").rows()
    columns = [
        "plot",
        "species",
        "best_name",
        "score",
        "dice",
        "runner_up",
        "runner_up_score",
        "status",
    ]
    assert list(rows[0])[:8] == columns
    assert [(row["plot"], row["best_name"], row["status"]) for row in rows] == [
        ("1", "Oryza sativa", "exact"),
        ("'=2", "Rhizophora mucronata", "close"),
        ("3", "", "none"),
    ]
    assert float(rows[0]["score"]) == float(rows[0]["dice"]) == 1
    run("match", "catalogue.csv", "list.csv", "--column", "species", "--output", "out.csv")
    written = Path("out.csv").read_text(encoding="utf-8")
    assert written[0] == "\ufeff"
    assert list(csv.DictReader(io.StringIO(written[1:]))) == rows
    write("bare.csv", "1,Zea mays\n2,Oryza sativa\n")
    assert run("match", "catalogue.csv", "bare.csv", "--column", "2").out.count("exact") == 2
    strict = run("match", "catalogue.csv", "list.csv", "--min-score", "0.999").rows()
    assert [row["status"] for row in strict] == ["exact", "none", "none"]
    by_dice = run("match", "catalogue.csv", "list.csv", "--rank", "dice").rows()[1]
    assert float(by_dice["score"]) == pytest.approx(float(by_dice["dice"]), abs=0.002)
    write("two.csv", "species\nZea mays; Oryza sativa\n")
    assert run("match", "catalogue.csv", "two.csv").rows()[0]["status"] == "ambiguous"


TAXA = """\
taxonID,scientificName,scientificNameAuthorship,taxonomicStatus,acceptedNameUsageID
t1,Oryza sativa,L.,accepted,
t3,Quercus robur,L.,accepted,
t4,Quercus rubra,L.,accepted,
t5,Coleus scutellarioides,(L.) Benth.,accepted,
t6,Coleus blumei,Benth.,synonym,t5
t7,Abies alba,Mill.,accepted,
t8,Abies alba,(Aiton) Michx.,synonym,t9
t9,Picea glauca,(Moench) Voss,accepted,
t10,Carex nigra var. juncea,,accepted,
"""
VERDICTS = {
    "Oryza sativa L.": ("exact", "same name"),
    "Coleus blumi": ("close", "spelling differs"),
    "Carex nigra subsp. juncea": ("close", "rank differs"),
    "Quercus suber": ("ambiguous", "species not in index"),
    "Oryza sativa var. indica": ("ambiguous", "lower rank not in index"),
    "Carex nigra": ("ambiguous", "only narrower names in index"),
    "Abies alba": ("ambiguous", "homonyms"),
    "Oryza sativa Thunb.": ("ambiguous", "author differs"),
    "Quercus robur x rubra": ("ambiguous", "hybrid formula"),
    "Quercus cf. robur": ("ambiguous", "uncertain identification"),
    "Quercus sp. 1": ("ambiguous", "informal name"),
    "sativa": ("ambiguous", "epithet alone"),
    "Oryza sativa; Picea glauca": ("ambiguous", "several names given"),
    "Welwitschia mirabilis": ("none", "nothing close"),
}


def test_verdicts(run):
    write("taxa.csv", TAXA)
    write("list.csv", "plot,species\n" + "".join(f"1,{name}\n" for name in VERDICTS))
    rows = run("match", "taxa.csv", "list.csv").rows()
    assert {row["species"]: (row["status"], row["reason"]) for row in rows} == VERDICTS
    columns = ["best_id", "best_full_name", "accepted_name", "accepted_id", "reason"]
    assert list(rows[1])[8:13] == columns
    synonym = ["t6", "Coleus blumei Benth.", f"{COLEUS} (L.) Benth.", "t5", "spelling differs"]
    assert [rows[1][column] for column in columns] == synonym
    run("match", "taxa.csv", "list.csv", "--min-confidence", "1", "-o", "out.csv")
    strict = list(csv.DictReader(io.StringIO(Path("out.csv").read_text(encoding="utf-8-sig"))))
    assert [row["status"] for row in strict[:2]] == ["exact", "ambiguous"]
    run("match", "taxa.csv", "list.csv", "-o", "list.csv", status=2)
    (row,) = run("match", "taxa.csv", write("a.csv", "name,score,reason\nAbies alba,7,x\n")).rows()
    assert (row["input score"], row["reason"], row["match reason"]) == ("7", "x", "homonyms")


def test_matching_against_an_index_of_ones_own(run):
    folder = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES).storage.folder
    assert run("match", folder, write("a.csv", "name\nZea mays\n")).rows()[0]["status"] == "exact"


def test_series_years_and_identifiers(run):
    write("odd.csv", "id,title,a,b,c\nr1,Tides,Monographs,1997,0-306-40615-2\nr2,Owls,,2005,\n")
    write("more.csv", "id,title,ISSN,DOI\nr3,Bats,0378-5955,10.1000/xyz123\n")
    flags = ["--series", "a", "--year", "b", "--identifier", "c"]
    run("index", "odd.csv", "--to", "ix", *flags)
    run("index", "more.csv", "--to", "ix", "--add")
    years = ["1997", "1990-1999", "[1990 TO 1999]", "<=1999"]
    for asked in ["series:monographs", "0306406152", "isbn:9780306406157"]:
        assert ids(run, "ix", asked) == ids(run, "odd.csv", asked, *flags) == ["r1"]
    assert [ids(run, "ix", f"year:{year}") for year in years] == [["r1"]] * 4
    assert ids(run, "ix", "year:2000-") == ids(run, "ix", "year:>1997") == ["r2"]
    assert ids(run, "ix", "issn:03785955") == ids(run, "ix", "doi:10.1000/xyz123") == ["r3"]


def test_paging_deleting_and_upgrading(run):
    run("index", "catalogue.csv", "--to", "ix")
    every = ids(run, "ix", "farming")
    assert sorted(every) == ["s2", "s3", "s6"]
    assert ids(run, "ix", "farming", "--limit", "2", "--page", "2") == every[2:]
    assert ids(run, "ix", "farming", "--offset", "1") == every[1:]
    run("delete", "ix", "s2", "s3")
    run("upgrade", "ix")
    assert ids(run, "ix", "farming") == ["s6"]


def test_an_update_removes_deleted_records_and_refuses_shared_ids(run):
    write("all.mrc", marc_record("m1", "Tides").as_marc() + marc_record("m2", "Tides").as_marc())
    write("gone.mrc", marc_record("m1", "Tides", status="d").as_marc())
    run("index", "all.mrc", "--to", "ix")
    run("index", "gone.mrc", "--to", "ix", "--update")
    assert ids(run, "ix", "tides") == ["m2"]
    write("shared.csv", "catalogNumber,title\n1,Owls\n1,Bats\n")
    run("index", "shared.csv", "--to", "ix", "--update", status=2)
    run("index", "shared.csv", "--to", "ix", "--update", "--id", "catalogNumber")
    assert [len(run("search", "ix", word, "--json").hits()) for word in ["owls", "bats"]] == [0, 1]


def test_marc_8(run):
    record = marc_record("m1", "P#erez").as_marc().replace(b"#", b"\xe2")
    write("old.mrc", record[:9] + b" " + record[10:])
    (hit,) = run("search", "old.mrc", "id:m1", "--encoding", "marc-8", "--json").hits()
    assert hit["record"]["title"] == "Pérez"


# Catalogues from Python


def test_a_catalogue():
    with Catalogue.build(["catalogue.csv"], "ix") as built:
        assert (built.summary.indexed, built.summary.replaced, built.summary.total) == (7, 0, 7)
    catalogue = Catalogue.open("ix")
    answer = catalogue.search("intercroping zia mais", limit=1, offset=0)
    assert isinstance(answer, Answer)
    assert (answer.did_you_mean, list(answer.left_out)) == ("intercropping Zea mays", [])
    (hit,) = answer.hits
    assert isinstance(hit, Hit)
    assert (hit.id, hit.title) == ("s2", "Intercropping Zea mays with beans")
    assert (hit.author, hit.record["shelf"]) == ("Medalie, Laura", "cellar")
    assert 0 < hit.score <= 1
    assert not hit.year
    answer = catalogue.search("farming", limit=1)
    assert (len(answer.hits), answer.total, answer.did_you_mean) == (1, 3, None)
    assert list(catalogue.search("farming mangroves paddies").left_out) == ["mangroves"]
    assert catalogue.search("zia mais", rank="dice", min_score=0.9, model=None).total == 2
    with ThreadPoolExecutor(2) as threads:
        assert [each.total for each in threads.map(catalogue.search, ["owls", "habitat"])] == [1, 2]
    with pytest.raises(InputError):
        catalogue.search("a" * 1001)
    assert (catalogue.get("s2")["subject"], catalogue.get("s99")) == ("Farming", None)
    assert (catalogue.delete(["s2", "s99"]), len(catalogue)) == (1, 6)
    assert (catalogue.is_outdated, catalogue.upgrade()) == (False, False)
    Catalogue.build("catalogue.csv", "ix", mode="replace").close()
    assert len(catalogue) == 7
    catalogue.close()
    with pytest.raises(InputError):
        Catalogue.open("missing")
    assert issubclass(StoreError, Exception)


def test_keywords_of_build():
    write("odd.csv", "id,heading,year\nr1,Приливы Zea mays Quercus robur,1997\n", "koi8-r")
    said = []
    report = Report(said.append)
    options = {"columns": {"title": "heading"}, "encoding": "koi8-r", "report": report}
    options["names"] = write("names.txt", "Zea mays\n")
    for mode, counts in [("replace", (0, 1)), ("update", (1, 1)), ("add", (0, 2))]:
        with Catalogue.build("odd.csv", "ix", mode=mode, **options) as built:
            assert (built.summary.replaced, built.summary.total) == counts
            assert str(built.search("Приливы").hits[0].year) == "1997"
            assert built.match("Quercus robur").status == "none"
    assert said
    assert not any([report.damaged, report.deleted, report.passed_over])


def test_matching_from_python():
    with Catalogue.build(write("taxa.csv", TAXA), "taxa") as taxa:
        verdict = taxa.match("Coleus blumi")
        unsure, settled = taxa.match_all(["Abies alba", ("Abies alba", {"authorship": "Miller"})])
        options = {"min_confidence": 1.0, "min_score": 0.5, "rank": "dice", "model": None}
        assert not taxa.match("Coleus blumi", **options).is_certain
        assert [each.is_certain for each in taxa.match_all(["Coleus blumi"], **options)] == [False]
    assert isinstance(verdict, Verdict)
    assert (verdict.status, verdict.is_certain, verdict.dice) == ("close", True, 1)
    assert (verdict.best_name, verdict.best_id) == ("Coleus blumei", "t6")
    assert verdict.best_full_name == "Coleus blumei Benth."
    assert (verdict.accepted_name, verdict.accepted_id) == (f"{COLEUS} (L.) Benth.", "t5")
    assert 0.5 <= verdict.confidence <= 1
    assert 0 < verdict.score < 1
    assert (unsure.reason, settled.reason, settled.best_id) == ("homonyms", "same name", "t7")
    assert (unsure.runner_up, unsure.runner_up_score) == ("Abies alba (Aiton) Michx.", 1)
    assert ("t8", unsure.runner_up) in [(each.id, each.full_name) for each in unsure.homonyms]


# Serving


def test_pages_and_json():
    with Catalogue.build("catalogue.csv", "ix") as catalogue:
        client = create_app(catalogue).test_client()
        assert "Intercropping" in client.get("/?q=zia+mais&page=1").text
        assert "cellar" in client.get("/record?id=s2").text
        assert client.get("/match").status_code == 200
        answer = client.get("/api/search?q=zea+mais&limit=1&offset=0").json
        assert (answer["total"], answer["did_you_mean"], answer["left_out"]) == (2, "Zea mays", [])
        assert [hit["name"] for hit in answer["hits"]] == ["Zea mays"]
        assert {"name", "score", "dice", "record"} <= set(answer["hits"][0])
        names = ["Zea mays", "Rhizophora mukronata"]
        for reply in [
            client.get("/api/match", query_string={"name": names}),
            client.post("/api/match", data={"name": names}),
            client.post("/api/match", json={"names": names}),
        ]:
            verdicts = [(each["name"], each["status"]) for each in reply.json["matches"]]
            assert verdicts == [(names[0], "exact"), (names[1], "close")]
        for reply, status in [
            (client.get("/api/search?q=" + "a" * 1001), 400),
            (client.get("/api/search?q=zea&limit=101"), 400),
            (client.post("/api/match", json={"names": ["Zea"] * 1001}), 413),
        ]:
            assert (reply.status_code, reply.json["status"]) == (status, "error")
            assert reply.json["message"]


def test_reconciliation():
    Catalogue.build(write("taxa.csv", TAXA), "taxa").close()
    options = {"min_confidence": 0.5, "rank": "blend", "min_score": 0.5, "model": None}
    client = create_app("taxa", site_name="Herbarium", **options).test_client()
    manifest = client.get("/reconcile").json
    assert "Herbarium" in manifest["name"]
    assert "0.2" in manifest["versions"]
    queries = {
        "q0": {"query": "Coleus blumi", "limit": 3},
        "q1": {"query": "Abies alba"},
        "q2": {"query": "Abies alba", "properties": [{"pid": "authorship", "v": "Miller"}]},
    }
    form = {"queries": json.dumps(queries)}
    reply = client.post("/reconcile", data=form).json
    assert reply == client.get("/reconcile", query_string=form).json
    best = [reply[key]["result"][0] for key in queries]
    assert [(each["id"], each["match"]) for each in best] == [
        ("t6", True),
        ("t7", False),
        ("t7", True),
    ]
    assert (best[0]["name"], best[0]["type"][0]["id"]) == ("Coleus blumei Benth.", "name")
    assert "spelling differs" in best[0]["description"]
    assert 0 < best[0]["score"] <= 1


def test_the_serve_command():
    RuleModel.train(PAIRS, WORDS).save("model.json")
    command = shutil.which("whoosh-phonetic", path=sysconfig.get_path("scripts"))
    flags = "--host 127.0.0.1 --port 0 --site-name Herbarium --min-confidence 0.5 --rank blend"
    flags += " --min-score 0.5 --model model.json"
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
    with subprocess.Popen([command, "serve", "catalogue.csv", *flags.split()], **pipes) as server:
        watchdog = threading.Timer(120, server.kill)
        watchdog.start()
        try:
            said = (re.search(r"http://127\.0\.0\.1:\d+", line) for line in server.stdout)
            address = next(filter(None, said))[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            with direct.open(f"{address}/?q=Zea+mays") as reply:
                page = reply.read().decode()
        finally:
            server.terminate()
            server.wait()
            watchdog.cancel()
    assert "Herbarium" in page
    assert "Intercropping" in page


# An index of ordinary text


@pytest.fixture
def books():
    title = fields.TEXT(analysis.StemmingAnalyzer(), stored=True)
    ix = index.create_in(os.getcwd(), fields.Schema(f=title, author=fields.TEXT(stored=True)))
    with ix.writer() as writer:
        writer.add_document(f=PHOTOGRAPHS, author="Corbin")
        writer.add_document(f=WEATHER, author="Korbin")
        writer.add_document(f=WATER, author="Smith")
    return ix


PHOTOGRAPHS, WEATHER = "Photographs of Philadelphia", "Water and weather"
WATER = "The water of Philadelphia"


def test_the_phonetic_plugin(books):
    plugin = wp.PhoneticPlugin()
    assert find(books, "fotografs filadelfia", plugin) == [PHOTOGRAPHS]
    assert find(books, "water NOT weather", plugin) == [WATER]
    for asked in ["water", "philadelphia OR weather", "author:Korbin", "phila*"]:
        assert scores(books, asked, plugin) == scores(books, asked) != {}
    for asked in [
        '"fotografs filadelfia"',
        "filadelf*",
        "filadelfia2",
        "water NOT wether",
        "xkcdq",
    ]:
        assert find(books, asked, plugin) == find(books, asked)
    always = wp.PhoneticPlugin(always=["author"], encoder="fuzzy-soundex")
    assert find(books, "author:Korbin", always) == [WEATHER, PHOTOGRAPHS]
    assert find(books, "filadelfia", wp.PhoneticPlugin(fields=["author"])) == []


def test_highlights_and_did_you_mean_with_the_plugin(books):
    text = "filadelfia NOT author:Corbin"
    asked = parse(books, text, wp.PhoneticPlugin())
    with books.searcher() as searcher:
        (hit,) = searcher.search(asked, terms=True)
        assert hit.highlights("f") == 'The water of <b class="match term0">Philadelphia</b>'
        assert ("f", b"philadelphia") in hit.matched_terms()
        meant = wp.PhoneticPlugin.did_you_mean(searcher, asked, text)
        assert meant == "philadelphia NOT author:Corbin"
        asked = parse(books, "water", wp.PhoneticPlugin())
        assert wp.PhoneticPlugin.did_you_mean(searcher, asked, "water") is None


def test_sounds_like(books):
    with books.searcher() as searcher:
        assert list(wp.SoundsLike("f", "filadelfia").alternatives(searcher)) == ["philadelphia"]
    plain = scores(books, wp.SoundsLike("f", "filadelfia"))
    assert set(plain) == {PHOTOGRAPHS, WATER}
    doubled = {title: 2 * score for title, score in plain.items()}
    assert scores(books, wp.SoundsLike("f", "filadelfia", boost=2.0)) == pytest.approx(doubled)
    parser = qparser.QueryParser("f", books.schema, termclass=wp.SoundsLike)
    assert set(find(books, parser.parse("filadelfia"))) == set(plain)


def test_the_sounds_like_engine_of_haystack():
    options = {"fields": ["text"], "always": ["author"], "encoder": "fuzzy-soundex"}
    assert run_haystack_app("SoundsLikeEngine", SOUNDS_LIKE=options) == 0


# More of the three fields


def test_one_spelling_and_leaving_a_name_out():
    ix, plugin = index_of(wp.SCIENTIFIC_NAME(stored=True), NAMES), wp.DicePlugin()
    assert find(ix, '"=Quercus robur"', plugin) == ["Quercus robur"]
    assert find(ix, wp.DiceQuery("f", "Quercus robur", exact=True)) == ["Quercus robur"]
    assert (find(ix, "=Oryza", plugin), find(ix, "=Oriza", plugin)) == (["Oryza sativa"], [])
    left = find(ix, 'quercus NOT "Quercus robur"', plugin)
    assert ("Quercus rubra" in left, "Quercus robur" in left) == (True, False)


def test_the_name_that_was_meant():
    ix = index_of(wp.SCIENTIFIC_TEXT(stored=True), ["Quamoclit pennata & Zea mays"])
    with ix.searcher() as searcher:
        slip, other = (
            wp.DiceQuery("f", text).meant(searcher) for text in ["zea mais", "Zea major"]
        )
        assert slip.name == other.name == "Zea mays"
        assert slip.confidence > 0.5 > other.confidence
        assert wp.DiceQuery("f", "xkcd qqqzzz").meant(searcher) is None
        (hit,) = searcher.search(wp.DiceQuery("f", "zea mais"), terms=True)
        assert any(label.startswith(b"=zea mays") for _, label in hit.matched_terms())


def test_names_as_texts_really_have_them():
    for text in ["Quercus a1ba", "Quercus al- ba", "Quercus alba¹", "QUERCUS ALBA"]:
        assert [(m.genus, m.epithet) for m in wp.find_names(text)] == [("Quercus", "alba")]
    assert [(m.genus, m.epithet) for m in wp.find_names("Arabidopsis DNA")] == [
        ("Arabidopsis", None)
    ]
    ix = index_of(wp.SCIENTIFIC_TEXT(stored=True), ["Escherichia coli", "Growth of E. coli"])
    assert find(ix, "Escherichia coli", wp.DicePlugin()) == [
        "Escherichia coli",
        "Growth of E. coli",
    ]


def test_queries_on_personal_names():
    people = ["Corbin Smith", "Korbin Smyth", "Müller", "Maryann", "Chaikovskii", "Чайковский"]
    ix = index_of(wp.PHONETIC(stored=True, vector=True, spelling=True), people)
    for asked in ["=Corbin", '"=Corbin Smith"', "corb*"]:
        assert find(ix, asked) == ["Corbin Smith"]
    assert find(ix, "smith NOT corbin") == ["Korbin Smyth"]
    assert find(ix, "Mull*") == find(ix, "m?ller") == ["Müller"]
    assert find(ix, "Mary Ann", wp.DicePlugin())[0] == "Maryann"
    assert set(find(ix, "Tchaikovsky", wp.DicePlugin(rerank=True))) == set(people[4:])
    with ix.searcher() as searcher:
        assert {word for word, _ in searcher.key_terms([0], "f")} == {"corbin", "smith"}
        assert "corbin" in searcher.suggest("f", "corbyn")
    with ix.writer() as writer:
        assert writer.delete_by_query(parse(ix, "Corbin")) == 2


@pytest.mark.parametrize(
    "option",
    [{"analyzer": analysis.StandardAnalyzer()}, {"lang": "en"}, {"chars": True}, {"phrase": False}],
)
def test_options_that_a_phonetic_field_refuses(option):
    with pytest.raises(TypeError):
        wp.PHONETIC(**option)


def test_codes_of_digits_are_not_taken_for_numbers():
    assert tokens(wp.PhoneticAnalyzer(encoder="cologne"), "Müller", "query") == ["G57"]


def test_thai_phonemes():
    assert " ".join(pronounce("ผลไม้").phonemes) == "pʰ o n l a m a j"


# OpenSearch


def test_what_needs_no_cluster():
    assert opensearch.mapping()["type"] == "nested"
    text = "Zea mays and Quercus robur"
    value = json.dumps(opensearch.field_value([COLEUS], text=text, dictionary=["Zea mays"])).lower()
    assert ("k4200" in value, "mays" in value, "robur" in value) == (True, True, False)
    assert "P5300" in json.dumps(opensearch.dice_query("f", "Kromotoli penata", min_score=0.5))


@pytest.fixture
def cluster():
    """The cluster at OPENSEARCH_URL, and an index name. Only indexes that begin so are deleted."""
    url = os.environ.get("OPENSEARCH_URL", "").rstrip("/")
    if not url:
        pytest.skip("It needs OPENSEARCH_URL")
    name = f"whoosh-phonetic-released-{secrets.token_hex(6)}"
    with pytest.importorskip("opensearchpy").OpenSearch(url, timeout=60) as client:
        yield client, url, name
        for made in client.indices.get(index=f"{name}*"):
            client.indices.delete(index=made)


def test_a_catalogue_on_a_cluster(cluster, run):
    _, url, name = cluster
    address = f"{url}/{name}"
    run("index", "catalogue.csv", "--to", address)
    assert ids(run, address, "koleus", "skotiolariaides")[0] == "s1"
    rows = run("match", address, write("list.csv", CHECKLIST)).rows()
    assert [row["status"] for row in rows] == ["exact", "close", "none"]
    run("delete", address, "s1")
    with Catalogue.open(address) as catalogue:
        assert (len(catalogue), catalogue.get("s1")) == (6, None)
    with Catalogue.build("catalogue.csv", address, mode="update") as catalogue:
        assert len(catalogue) == 7


def test_an_index_of_ones_own_on_a_cluster(cluster):
    client, _, name = cluster
    properties = {"species": opensearch.mapping(), "year": {"type": "integer"}}
    client.indices.create(index=name, body={"mappings": {"properties": properties}})
    species = opensearch.field_value(text=f"Leaves of {COLEUS}")
    client.index(index=name, body={"species": species, "year": 1997}, refresh=True)

    def scores_of(asked):
        hits = client.search(index=name, body={"query": asked})["hits"]["hits"]
        return [hit["_score"] for hit in hits]

    typed = "koleus skotiolariaides"
    assert scores_of(opensearch.dice_query("species", typed)) == [pytest.approx(0.6)]
    assert scores_of(opensearch.dice_query("species", typed, min_score=0.9)) == []
    where = (client, name, "species", typed)
    options = {"max_names": 5, "min_score": 0.5, "among": {"term": {"year": 1997}}}
    (best,) = opensearch.best_names(*where, **options)
    assert (best.name, best.dice) == (COLEUS, pytest.approx(0.6))
    assert scores_of(opensearch.blend_query(*where, **options)) == [
        pytest.approx(best.score, abs=1e-4)
    ]
    assert [each.name for each in opensearch.best_names(*where, rerank=False)] == [COLEUS]
    assert not opensearch.best_names(*where, among={"term": {"year": 2000}})
