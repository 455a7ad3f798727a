"""The one analysis of a catalogue's text, for records and for queries.

A word takes one position. Other ways to write it are stacked on it, as Lucene's word delimiter and
bigram filters do. These terms are part of the format.
"""

import json
import re
import unicodedata
from collections.abc import Iterator
from functools import cache, lru_cache
from importlib.resources import files
from itertools import pairwise

from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.phonetics.words import LETTERS_WITH_MARKS, without_marks
from whoosh_phonetic.spelling.letters import letters_of, spellings_of
from whoosh_phonetic.taxa.markup import blank_markup

#: A term, and where it starts and ends in the text.
Token = tuple[str, int, int]

#: With Hebrew's geresh and gershayim, and the non-joiner that parts a Persian word from its ending.
_APOSTROPHES = "'’‘`´ʼʻʹʺʾʿ\u05f3\u05f4\u200c"
_PERSIAN_BREAK = re.compile("(?<=[\u0620-\u06d3])\u200c")
_TYPED_GERSHAYIM = re.compile('[\u05d0-\u05ea]"[\u05d0-\u05ea]')
_HYPHENS = "-\u2010\u2011"
#: Han, kana and Hangul, and then Lao, Burmese and Khmer: scripts that need no spaces.
_UNSPACED = (
    "\u3005-\u3007\u3041-\u3096\u30a1-\u30fa\u30fc\u3400-\u9fff\uac00-\ud7a3\uf900-\ufaff"
    "\uff66-\uff9d\U00020000-\U000323af\u0e81-\u0eb0\u0eb2\u0eb3\u0ebd-\u0ec6\u0edc-\u0edf"
    "\u1000-\u102a\u103f\u1780-\u17b3"
)
_THEIR_MARKS = "\u3099\u309a\uff9e\uff9f\u0eb1\u0eb4-\u0ebc\u0ec8-\u0ecd\u102b-\u103e\u17b4-\u17d3"
_JAMO = "[\u1100-\u115f][\u1160-\u11a7][\u11a8-\u11ff]?"
_LETTERS = LETTERS_WITH_MARKS.replace(r"[^\W_]", rf"[^\W_{_UNSPACED}{_APOSTROPHES}\u1100-\u11ff]")
_WITH_SYMBOL = r"[A-Za-z](?:\+\+(?![^\W\d])|[#♯♭](?!\w))"
_WORD = re.compile(rf"[{_UNSPACED}][{_THEIR_MARKS}]*|{_JAMO}|{_WITH_SYMBOL}|{_LETTERS}|[&＆]")
_IS_UNSPACED = re.compile(f"[{_UNSPACED}]").match
_ASCII_CHUNK = re.compile(
    r"(?:[a-z0-9]+|&)(?:(?:['`&*+#,.-]|(?<=\b[a-z]\.) (?=[a-z]\.))+[a-z0-9]*)*"
)
_MARKED_UP = re.compile(r"<|&\S+;|\bx[A-Z]|\w{255}")
_ARTICLE = re.compile("(?:[وفبك]?ال|لل)(?=..)|ו?ה(?=...)")
_ASCII_WORD, _SPECIAL = re.compile("[a-z0-9]+"), re.compile(r"[<&+#]|\bx[A-Z]")
_LONGEST_JOINED, _LONGEST_KEY = 40, 250


def words(text: str) -> list[Token]:
    """
    >>> [term for term, _, _ in words("C++ & Qurʼān, 臺灣")]
    ['c++', 'and', 'qur', 'an', '台', '湾']
    """
    plain = _PERSIAN_BREAK.sub(" ", blank_markup(text))
    found = ((term_of(word[0]), *word.span()) for word in _WORD.finditer(plain))
    return [token for token in found if token[0]]


@lru_cache(1 << 15)
def term_of(word: str) -> str:
    if word.isascii():
        return "and" if word == "&" else word[:255].lower()
    word = without_marks(unicodedata.normalize("NFKC", word)).replace("♯", "#")
    if _IS_UNSPACED(word):
        return unicodedata.normalize("NFC", letters_of(word)).translate(_simplified())
    plain = word if word.endswith("♭") else fold(word).replace(" ", "") or word
    if plain.isascii():
        return term_of(plain) if plain else ""
    digits = {ord(c): str(unicodedata.digit(c)) for c in plain if c.isdecimal()}
    return unicodedata.normalize("NFC", letters_of(plain)).translate(digits)


def other_spellings(written: str) -> set[str]:
    """Terms for the same word: Brueder for Brüder, and an Arabic or Hebrew one without its article.

    >>> other_spellings("Brüder"), other_spellings("الكتب")
    ({'brueder'}, {'كتب'})
    """
    if written.isascii():
        return set()
    term = term_of(written)
    if article := _ARTICLE.match(term):
        return {term[article.end() :]}
    return {each for each in spellings_of(written) if each.isascii() and each != term}


def compounds(text: str, tokens: list[Token]) -> Iterator[tuple[str, range]]:
    """Words that are also written as one, with their places among the tokens.

    >>> text = "al-Qur'an, U.S.S.R., 20,000"
    >>> [term for term, _ in compounds(text, words(text))]
    ['quran', 'alquran', 'ussr', '20000']
    """
    bonds = [_bond(text, *pair) for pair in pairwise(tokens)]
    for weakest in (2, 1):
        start = 0
        for at, bond in enumerate([*bonds, 0]):
            if bond < weakest:
                joined = "".join(term for term, _, _ in tokens[start : at + 1])
                if weakest in bonds[start:at] and len(joined) <= _LONGEST_JOINED:
                    yield joined, range(start, at + 1)
                start = at + 1


def title_key(title: str) -> str:
    """The same for titles that differ only in case, accents and punctuation."""
    if title.isascii() and not _SPECIAL.search(title):
        return " ".join(_ASCII_WORD.findall(title.lower()))[:_LONGEST_KEY]
    return " ".join(term for term, _, _ in words(title))[:_LONGEST_KEY]


def is_unspaced(term: str) -> bool:
    return bool(_IS_UNSPACED(term))


def stacked(text: str) -> Iterator[tuple[Token, int]]:
    """Every term of a record's text, each with its position."""
    tokens = words(text)
    for at, (term, start, end) in enumerate(tokens):
        yield (term, start, end), at
        yield from (((other, start, end), at) for other in other_spellings(text[start:end]))
    for at, (first, second) in enumerate(pairwise(tokens)):
        # Across spaces too, since Korean is spaced at will.
        if (
            is_unspaced(first[0])
            and is_unspaced(second[0])
            and not text[first[2] : second[1]].strip()
        ):
            yield (first[0] + second[0], first[1], second[2]), at
    for term, places in compounds(text, tokens):
        # At both its ends, so that it can begin a phrase or end one.
        token = term, tokens[places[0]][1], tokens[places[-1]][2]
        yield from ((token, places[0]), (token, places[-1]))


def places_in(text: str) -> tuple[dict[str, list[int]], int]:
    """The positions of each term, and the number of words."""
    places: dict[str, list[int]] = {}
    count = 0
    if not text.isascii() or _MARKED_UP.search(text):
        for (term, _, _), at in sorted(stacked(text), key=lambda each: each[1]):
            places.setdefault(term, []).append(at)
            count = at + 1
        return places, count
    # Most text is plain words, and what lies between two spaces comes up again and again.
    for chunk in _ASCII_CHUNK.findall(text.lower()):
        if chunk.isalnum():
            places.setdefault(chunk, []).append(count)
            count += 1
        else:
            terms = _stacked_in(chunk)
            for term, at in terms:
                places.setdefault(term, []).append(count + at)
            count += terms[-1][1] + 1
    return places, count


@lru_cache(1 << 14)
def _stacked_in(chunk: str) -> list[tuple[str, int]]:
    return sorted(((term, at) for (term, _, _), at in stacked(chunk)), key=lambda each: each[1])


def _bond(text: str, left: Token, right: Token) -> int:
    """2 within a word, 1 within a compound, an acronym or a number, and 0 between words."""
    between = text[left[2] : right[1]]
    if len(between) == 1 and between in _APOSTROPHES:
        return 2
    if between == '"':
        return 2 * bool(_TYPED_GERSHAYIM.match(text, left[2] - 1))
    if len(between) == 1 and between in _HYPHENS:
        return int(not (left[0].isdigit() and right[0].isdigit()) and not is_unspaced(left[0]))
    if len(left[0]) == len(right[0]) == 1 and left[0].isalpha() and right[0].isalpha():
        return int(between in (".", "*") or (between == ". " and text.startswith(".", right[2])))
    if between == "." and len(left[0]) + len(right[0]) == 3:  # Ph.D. and B.Sc.
        return int((left[0] + right[0]).isalpha())
    return int(between == "," and left[0].isdigit() and len(right[0]) == 3 and right[0].isdigit())


@cache
def _simplified() -> dict[int, int]:
    """ICU 77.1's, as scripts/build_folding_table.py recorded them."""
    table = json.loads((files("whoosh_phonetic.planning") / "data" / "han.json").read_text("utf-8"))
    return str.maketrans(table["traditional"], table["simplified"])
