"""What a record says in codes: its format, its languages, and where its title starts to file."""

import re
from collections.abc import Mapping

from whoosh_phonetic.readers.labels import language_names
from whoosh_phonetic.readers.marc.record import DELIMITER, plain
from whoosh_phonetic.readers.rows import SEPARATOR

#: By leader/07, for text.
_LEVELS = {"a": "Article", "b": "Article", "s": "Journal"}
#: By leader/06.
_TYPES = {
    **dict.fromkeys("cd", "Score"),
    **dict.fromkeys("ef", "Map"),
    **dict.fromkeys("ij", "Sound recording"),
    "g": "Video",
    "k": "Image",
    "m": "Computer file",
    "o": "Kit",
    "p": "Mixed material",
    "r": "Object",
    "t": "Manuscript",
}
_UNIMARC_TYPES = _TYPES | {"b": "Manuscript", "l": "Computer file", "m": "Kit"}
#: By 008's form of item.
_CARRIERS = {"o": "Online", "f": "Braille", "d": "Large print"} | dict.fromkeys("abc", "Microform")
_CODES = re.compile(r"\b(?:[a-z]{3})+\b")
_MARKED_ARTICLE = re.compile("[\x88\x98](.{1,12}?)[\x89\x9c]|<<(.{1,12}?)>>")


def format_of(leader: str, fields: Mapping[str, str], is_unimarc: bool) -> str:
    kind = leader[6:7]
    if kind == "a":
        label = _LEVELS.get(leader[7:8], "Book")
    else:
        label = (_UNIMARC_TYPES if is_unimarc else _TYPES).get(kind, "")
    if is_unimarc:
        form = "o" if fields.get("135", "").partition(f"{DELIMITER}a")[2][1:2] == "r" else ""
    else:
        at = 29 if kind in ("e", "f", "g", "k", "o", "r") else 23
        form = fields.get("008", "")[at : at + 1]
        # A printed book may have the 007 of its online copy, so 008 is heard first.
        if form in ("s", "|", "") and fields.get("007", "").startswith("cr"):
            form = "o"
    return SEPARATOR.join(filter(None, (label, _CARRIERS.get(form))))


def languages_of(codes: str) -> str:
    """Older records run their codes together: "engfre"."""
    return language_names(";".join(re.findall("...", "".join(_CODES.findall(codes.lower())))))


def nonfiling_count(title_field: str) -> str:
    """In characters of the title as it is stored: MARC counts an accent as one of its own."""
    indicators, _, rest = title_field.partition(DELIMITER)
    title = f"{DELIMITER}{rest}".partition(f"{DELIMITER}a")[2]
    if marked := _MARKED_ARTICLE.match(title):
        return str(len(plain(marked[1] or marked[2])))
    count = indicators[1:2]
    return str(len(plain(title[: int(count)]))) if count.isdecimal() else ""
