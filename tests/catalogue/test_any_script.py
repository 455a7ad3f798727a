"""One analysis of text, for records and for queries."""

import csv
import random

import pytest
from helpers import AWKWARD_STRINGS

from whoosh_phonetic.catalogue import Catalogue
from whoosh_phonetic.planning import tokens

#: Each title, with the queries that must put it first.
TITLES = {
    "現代中國文學史": ["中国", "文學", "现代 文学", "史"],
    "中央の国語": ["中央", "の国"],
    "カタログの作り方": ["かたろぐ", "ｶﾀﾛｸﾞ", "作り"],
    "조선 시대의 미술": ["조선시대", "시대", "미 술"],
    "ປະຫວັດສາດລາວ": ["ສາດ", "ລາວ"],
    "ប្រវត្តិសាស្ត្រខ្មែរ": ["ខ្មែរ"],
    "မြန်မာ့သမိုင်း": ["သမိုင်း"],
    "الأدب العربي الحديث": ["ادب", "الادب", "عربی"],
    "کتاب شعر": ["كتاب", "الكتاب"],
    "השירה החדשה": ["שירה"],
    "قصه\u200cهای ایران": ["قصه", "قصه های", "قصههای", "قصه\u200cهای"],
    "תנ״ך לעם": ["תנך", 'תנ"ך'],
    'כתבי רמב"ם': ["רמבם", "רמב״ם"],
    "Ph.D. handbook": ["phd", "PhD handbook"],
    "BSc courses": ["B.Sc."],
    "B12 deficiency": ["b 12", "B-12"],
    "C++11 primer": ["c++ primer", "c++11"],
    "Database design": ['"data-base design"'],
    "Pisʹma o Qurʼān": ["pis'ma", "pisma", "Qur'an", "quran", '"pisma o"'],
    "We'll meet": ["well meet", "we’ll", "we´ll"],
    "E-mail manners": ["email", "e mail", "e-mail", '"email manners"'],
    "Online dating": ["on-line", "on-line dating"],
    "Wild flower walks": ["wildflower"],
    "Seafood cooking": ["sea food", "sea-food"],
    "Learning C++": ["c++", "learning c++"],
    "Learning C#": ["C#", "learning c♯"],
    "Learning C": ["learning c"],
    "Vitamin A in milk": ["vitamin a"],
    "Vitamin D": ["vitamin d"],
    "Cats & dogs": ["cats and dogs", '"cats and dogs"', '"cats & dogs"'],
    "The U.N.E.S.C.O. story": ["unesco", "u n e s c o story"],
    "NASA history": ["N.A.S.A.", '"N.A.S.A. history"'],
    "10,000 miles": ["10000", "10,000 miles"],
    "5000 years": ["5,000 years"],
    "Nature notes on nature": ["nature notes"],
    "Nature": ["nature", "natuer"],
    "Grüße aus Köln": ["gruesse", "koeln", "grusse"],
    "Площадка": ["плошадка", "ploshchadka"],
    "The colour of the theatre": ["color theater"],
    "War, 1939-1945": ["1939-1945", "war 1939-1945"],
}


@pytest.fixture(scope="module")
def catalogue(tmp_path_factory):
    path = tmp_path_factory.mktemp("scripts") / "records.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        rows = [("title", "author"), *((title, "") for title in TITLES)]
        rows += [("Maps", "Reed, T. S. E."), ("It", "Marsh, Ann"), ("Ponds", "Marsh, Ann")]
        csv.writer(file).writerows([*rows, ("Poems", "沈從文")])
    with Catalogue.build(path, path.parent / "index") as built:
        yield built


@pytest.mark.parametrize(("query", "title"), [(q, t) for t, each in TITLES.items() for q in each])
def test_the_title_comes_first_and_is_marked(catalogue, query, title):
    answer = catalogue.search(query)
    assert (answer.hits[0].title, answer.left_out) == (title, ())
    assert query in ("natuer", "плошадка", "color theater") or not answer.did_you_mean
    assert answer.hits[0].spans_in(title)


@pytest.mark.parametrize(
    ("query", "title"),
    [
        ("TSE Reed", "Maps"),
        ('author:"TSE Reed"', "Maps"),
        ("it marsh", "It"),
        ("Reed, T. S. E., 1888-1965", "Maps"),
        ('author:"Reed, T., 1888-1965"', "Maps"),
        ("author:从文", "Poems"),
    ],
)
def test_authors(catalogue, query, title):
    assert catalogue.search(query).hits[0].title == title


def test_neighbouring_characters_are_marked_as_one_and_lead(catalogue):
    first, second = catalogue.search("中国").hits
    assert (first.spans_in(first.title), second.title) == ([(2, 4)], "中央の国語")


def test_a_correction_is_offered_in_the_script_that_was_typed(catalogue):
    assert catalogue.search("плошадка").did_you_mean == "площадка"


def test_one_letter_finds_the_words_that_begin_so(catalogue):
    assert {hit.title for hit in catalogue.search("v* m*").hits} == {"Vitamin A in milk"}
    assert {hit.title for hit in catalogue.search("title:p*").hits} >= {"Ponds", "Poems"}


def test_the_quick_path_for_ascii_gives_the_same_terms():
    rng = random.Random(5)
    pieces = [*"abuC1&-.,'*+#  ", "++", "the", "000", "U.S.", ". ", "_", "`", "/"]
    texts = ["".join(rng.choices(pieces, k=rng.randint(1, 9))) for _ in range(4000)]
    for text in [*texts, *(each[:600] for each in AWKWARD_STRINGS)]:
        places, count = tokens.places_in(text)
        quick = sorted((term, at) for term, each in places.items() for at in each)
        assert quick == sorted((term, at) for (term, _, _), at in tokens.stacked(text)), text
        assert count == len(tokens.words(text))
        assert tokens.title_key(text) == " ".join(t for t, _, _ in tokens.words(text))[:250], text


@pytest.mark.parametrize(
    ("query", "ids"),
    [
        ("QH541.5.M3 V47 1997", "1"),
        ("qh 541.5 .m3v47", "1"),
        ("call:QH541", "12"),
        ("call:QH541.5.M3 V47 tides", "1"),
        ("(OCoLC)ocm00123456", "2"),
        ("123456", "2"),
        ("heron press", "1"),
        ("publisher:heron", "12"),
        ("journal:wetlands", "2"),
    ],
)
def test_what_a_reader_needs_to_get_the_item_is_searched(tmp_path, query, ids):
    (tmp_path / "records.csv").write_text(
        "id,title,call number,publisher,journal,oclc number\n"
        "1,Tides,QH541.5.M3 V47 1997,Heron Press,,\n"
        "2,Reeds,QH541.7 .R4,Heron Books,Wetlands,(OCoLC)ocm00123456\n"
    )
    with Catalogue.build(tmp_path / "records.csv", tmp_path / "index") as built:
        assert "".join(sorted(hit.id for hit in built.search(query).hits)) == ids
