"""The terms of a record, by scope. A folder and a cluster index the same."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, lru_cache

from whoosh_phonetic._support.identifiers import id_term, identifier_keys, number_key
from whoosh_phonetic.catalogue.fields import Analysed
from whoosh_phonetic.catalogue.records import Record
from whoosh_phonetic.fields import PHONETIC
from whoosh_phonetic.phonetics.persons import PERSON_GAP
from whoosh_phonetic.phonetics.thai_script import has_thai, normalize_thai
from whoosh_phonetic.phonetics.words import has_greek_or_thai
from whoosh_phonetic.planning.tokens import places_in, title_key
from whoosh_phonetic.readers.rows import SEPARATOR

#: The parts of a record whose words are searched. "name" is the scientific names that it lists.
PARTS = ("title", "name", "subject", "series", "abstract", "year", "author", "publisher", "journal")
#: Words as they are spelled, in their own script: those of each author, and of Greek or Thai text.
SOUNDED = ("person", "sound")
#: Besides ids and numbers: the whole title, listed Thai names, and Cyrillic words as written.
KEYS = ("id", "identifier", "call", "control", "heading", "thai", "written")

_CYRILLIC = re.compile("[\u0400-\u0481\u048a-\u052f]{2,48}")
#: The (OCoLC) of a control number, and the ocm and zeros that pad it.
_PADDING = re.compile(r"^(?:\([^)]*\))?\s*(?:oc[mn]|on)?0*")


def terms_of(record: Record, parts: Mapping[str, str] | None = None) -> dict[str, Analysed]:
    texts = searched_texts(record, parts or record.parts())
    terms = {part: Analysed(*places_in(text)) for part, text in texts.items() if text}
    if authors := record["author"]:
        terms["person"] = _persons(authors)
    controls = [
        form for each in _values(record["control"]) for form in (each, _PADDING.sub("", each))
    ]
    keys: dict[str, Iterable[str]] = {
        "id": [id_term(record["id"])],
        "identifier": identifier_keys(listed) if (listed := record["identifier"]) else (),
        "call": map(number_key, _values(record["call"])),
        "control": map(number_key, controls),
        "heading": [title_key(texts["title"])],
    }
    if not (text := " . ".join(texts.values())).isascii():
        keys["written"] = _CYRILLIC.findall(text.lower())
        if has_greek_or_thai(text):
            terms["sound"] = _by_sound(text)
            keys["thai"] = _thai_names(texts["name"])
    terms |= {scope: Analysed(dict.fromkeys(filter(None, keys[scope]), (0,))) for scope in keys}
    return {scope: analysed for scope, analysed in terms.items() if analysed.places}


def searched_texts(record: Record, parts: Mapping[str, str]) -> dict[str, str]:
    author = filter(None, [parts["author"], record["author_dates"], record["responsibility"]])
    others = {"publisher": record["publisher"], "journal": record["journal"]}
    return {**parts, **others, "author": SEPARATOR.join(author)}


def _persons(authors: str) -> Analysed:
    places: dict[str, list[int]] = {}
    start = 0
    for each in authors.split(";"):
        found = _one_heading(each.strip()).places
        for term, positions in found.items():
            places.setdefault(term, []).extend(start + at for at in positions)
        start += PERSON_GAP * (1 + max(map(max, found.values()), default=0) // PERSON_GAP)
    return Analysed(places, len(places))


def _by_sound(text: str) -> Analysed:
    return Analysed(places := _sound_field().words_and_names(text)[0], len(places))


_one_heading = lru_cache(1 << 12)(_by_sound)
_sound_field = cache(PHONETIC)


def _thai_names(names: str) -> Iterator[str]:
    listed = filter(has_thai, re.split("[;|,]", names))
    return (id_term(normalize_thai(name)).strip() for name in listed)


def _values(text: str) -> list[str]:
    return text.split(SEPARATOR) if text else []
