"""A name typed in one script finds the record that has it in another."""

import csv
import random

import pytest
from whoosh import fields, qparser
from whoosh.filedb.filestore import RamStorage

from whoosh_phonetic import PHONETIC, DicePlugin, DiceQuery, PhoneticPlugin
from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.spelling import scripts
from whoosh_phonetic.spelling.scripts import OtherScripts

NAMES = [
    ("Naguib Mahfouz", "نجيب محفوظ"),
    ("Tawfiq al-Hakim", "توفيق الحكيم"),
    ("David Ben-Gurion", "דוד בן-גוריון"),
    ("Fyodor Dostoevsky", "Фёдор Достоевский"),
    ("Nikos Kazantzakis", "Νίκος Καζαντζάκης"),
    ("Murakami", "むらかみ"),
    ("Shen Congwen", "沈從文"),
    ("Mao Zedong", "毛澤東"),
    ("Park Chan-wook", "박찬욱"),
    ("George Orwell", "조지 오웰"),
    ("Chiang Mai", "เชียงใหม่"),
    ("Premchand", "प्रेमचंद"),
    ("Tumanyan", "Թումանյան"),
    ("Rustaveli", "რუსთაველი"),
]
OTHER_WAYS = [
    ("Mahfouz, Naguib", "نجيب محفوظ"),
    ("N. Mahfouz", "نجيب محفوظ"),
    ("Tawfiq Hakim", "توفيق الحكيم"),
    ("Congwen Shen", "沈從文"),
    ("Shěn Cóngwén", "沈從文"),
    ("shencongwen", "沈從文"),
    ("Shen Ts'ung-wen", "沈從文"),
    ("Mao Tse-tung", "毛澤東"),
    ("Chiangmai", "เชียงใหม่"),
]
#: Whoosh's own tokenizer cuts words at their vowel marks, so this one splits at spaces and hyphens.
AT_SPACES = fields.analysis.StandardAnalyzer(r"[^\s,.-]+")


def searching(kind, names, folder):
    """A function from a query to the names that it finds, each with its highlight."""
    if kind == "catalogue":
        with (path := folder / "records.csv").open("w", encoding="utf-8", newline="") as file:
            rows = ([at, "Collected works", name] for at, name in enumerate(names))
            csv.writer(file).writerows([["id", "title", "author"], *rows])
        catalogue = Catalogue.build(path, folder / "index")
        return lambda typed: [names[int(hit.id)] for hit in catalogue.search(typed).hits]
    field = PHONETIC(stored=True) if kind == "field" else fields.TEXT(AT_SPACES, stored=True)
    ix = RamStorage().create_index(fields.Schema(name=field))
    for some in (names[:5], names[5:]):
        with ix.writer() as writer:
            writer.merge = False
            for name in some:
                writer.add_document(name=name)
    parser, searcher = qparser.QueryParser("name", ix.schema), ix.searcher()
    parser.add_plugin(
        DicePlugin(rerank=True) if kind == "field" else PhoneticPlugin(always=["name"])
    )

    def find(typed):
        hits = searcher.search(parser.parse(typed), terms=True)
        assert all("<b " in hit.highlights("name") for hit in hits)
        return [hit["name"] for hit in hits]

    return find


@pytest.fixture(scope="module", params=["field", "plugin", "catalogue"])
def kind(request):
    return request.param


@pytest.fixture(scope="module")
def in_own_script(kind, tmp_path_factory):
    return searching(kind, [own for _, own in NAMES], tmp_path_factory.mktemp("own"))


@pytest.fixture(scope="module")
def in_latin(kind, tmp_path_factory):
    return searching(kind, [latin for latin, _ in NAMES], tmp_path_factory.mktemp("latin"))


@pytest.mark.parametrize(("latin", "own"), NAMES + OTHER_WAYS)
def test_latin_letters_find_the_script(in_own_script, latin, own):
    assert in_own_script(latin)[:1] == [own]


@pytest.mark.parametrize(("latin", "own"), [each for each in NAMES if each[0] != "Chiang Mai"])
def test_the_script_finds_latin_letters(kind, in_latin, latin, own, request):
    if (kind, own) == ("plugin", "박찬욱"):
        request.applymarker(pytest.mark.xfail(reason="A stock field has no Chanwook", strict=True))
    assert in_latin(own)[:1] == [latin]


def test_wade_giles_finds_pinyin(in_latin):
    assert in_latin("Mao Tse-tung") == ["Mao Zedong"]


@pytest.mark.parametrize("typed", ["Virginia Woolf", "Scott Fitzgerald", "Whitworth"])
def test_a_weak_likeness_is_no_hit(in_own_script, typed):
    assert in_own_script(typed) == []


@pytest.mark.parametrize(("latin", "own"), NAMES[:3] + NAMES[5:9])
def test_the_name_as_typed_stays_first(kind, tmp_path, latin, own):
    find = searching(kind, [own, latin], tmp_path)
    assert (find(latin)[0], find(own)[0]) == (latin, own)


def test_an_author_field_of_a_catalogue(tmp_path):
    find = searching("catalogue", [own for _, own in NAMES], tmp_path)
    for latin, own in NAMES + OTHER_WAYS:
        assert find(f'author:"{latin}"')[:1] == [own], latin
    with Catalogue.open(tmp_path / "index") as catalogue:
        for latin, own in NAMES:
            hit = catalogue.search(latin).hits[0]
            marked = "".join(own[start:end] for start, end in hit.spans_in(hit.author))
            assert set(marked) >= set(own) - set(" -"), latin


def test_han_in_an_author_field_finds_pinyin(tmp_path):
    find = searching("catalogue", [latin for latin, _ in NAMES], tmp_path)
    assert find("author:沈從文") == find('author:"沈從文"') == ["Shen Congwen"]


def test_latin_letters_alone_load_no_table(kind, tmp_path, monkeypatch):
    find = searching(kind, [latin for latin, _ in NAMES], tmp_path)
    monkeypatch.delattr(scripts, "_Romanised")
    assert find("Nagib Mahfuz") == ["Naguib Mahfouz"]


def test_any_text_gets_scores_from_0_to_1():
    rng, letters = random.Random(0), "".join(a + b for a, b in NAMES) + "'ーـ\u200c\U00020000１ﬁ"
    words = [
        "".join(rng.choices(letters.replace(" ", ""), k=rng.randint(1, 6))) for _ in range(200)
    ]
    terms = OtherScripts(sorted({*words, "ー", "ـ", "ال", "่"}))
    for _ in range(150):
        typed = "".join(rng.choices(letters, k=rng.randint(0, 9)))
        assert all(0 <= score < 1 for score in terms.like(typed).values()), typed


@pytest.mark.parametrize(
    ("typed", "pinyin"),
    [
        ("Erh-tao-chiang", "Erdaojiang"),
        ("Pai-chü", "Baiju"),
        ("Hai-kow", "Haikou"),
        ("Čching-tao", "Qingdao"),
        ("Tchaj-jüan", "Taiyuan"),
    ],
)
def test_older_spellings_of_chinese_find_pinyin(tmp_path, typed, pinyin):
    names = ["Baizhu", "Baiju", "Erdaojiang", "Haikou", "Qingdao", "Chengtou", "Taiyuan", "Chayuan"]
    assert searching("field", names, tmp_path)(typed)[0] == pinyin


@pytest.mark.parametrize(
    ("typed", "author"),
    [
        ("J.K. Rowling", "Rowling, JK"),
        ("Rowling, J. K.", "Rowling, JK"),
        ("J.R.R. Tolkien", "Tolkien JRR"),
    ],
)
def test_initials_find_the_same_run_together(tmp_path, typed, author):
    find = searching("catalogue", ["Rowling, JK", "Rowling, AB", "Tolkien JRR"], tmp_path)
    assert find(f'author:"{typed}"') == [author]


@pytest.mark.parametrize("word", ["marine", "salmon", "tea", "china"])
def test_an_ordinary_word_finds_its_titles_before_any_author(tmp_path, word):
    titles = ["Marine life", "Salmon rivers", "Tea gardens", "China today"]
    authors = ["Марине", "סלמון", "Теа", "ちな"]
    rows = [f"a{at},Poems,{name}" for at, name in enumerate(authors)]
    rows += [f"t{at},{title},Jones" for at, title in enumerate(titles)]
    (path := tmp_path / "records.csv").write_text("\n".join(["id,title,author", *rows]), "utf-8")
    with Catalogue.build(path, tmp_path / "index") as catalogue:
        answer = catalogue.search(word)
        assert answer.hits[0].title.lower().startswith(word)
        assert answer.did_you_mean is None


def test_a_deleted_record_is_not_found():
    ix = RamStorage().create_index(fields.Schema(name=PHONETIC(stored=True)))
    with ix.writer() as writer:
        for _, own in NAMES:
            writer.add_document(name=own)
    for at, (latin, own) in enumerate(NAMES[:-1]):
        query = DiceQuery("name", latin, rerank=True)
        with ix.searcher() as searcher:
            assert own in [hit["name"] for hit in searcher.search(query)]
        writer = ix.writer()
        writer.delete_document(at)
        writer.commit(merge=False)
        with ix.searcher() as searcher:
            assert own not in [hit["name"] for hit in searcher.search(query)]
