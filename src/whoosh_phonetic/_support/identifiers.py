"""ISBNs, ISSNs, DOIs and years, however they are written."""

import re
from urllib.parse import unquote

#: Whoosh cannot hold a term much longer than this.
LONGEST_ID_TERM = 1000

_DASH = "[-\u2010-\u2015]"
_DOI = r"(?:https?://(?:dx\.)?doi\.org/)?(?P<doi>10\.\d{4,9}(?:/|%2[fF])[^\s\"]+)"
_ISBN_13 = rf"97[89](?:(?:{_DASH}| )?\d){{10}}"
_SHORTER = rf"\d(?:{_DASH}?\d){{8}}{_DASH}?[\dXx]|\d{{4}}{_DASH}?\d{{3}}[\dXx]"
IDENTIFIER = re.compile(rf"(?<![\w-])(?:{_DOI}|(?:{_ISBN_13}|{_SHORTER})(?![\w-]))")
_SPACED = re.compile(r"\d[\d ]{6,11}[\dXx]")
_YEAR = re.compile(r"(?<!\d)(?:1[0-9]|20)\d\d(?!\d)")


def identifier_keys(text: str) -> list[str]:
    """One spelling for each identifier in the text. An ISBN of 10 digits gets its 13.

    >>> identifier_keys("0-306-40615-2 (pbk.); https://doi.org/10.1000/A-1")
    ['9780306406157', '10.1000/a1']
    """
    if _SPACED.fullmatch(text := text.strip()):
        text = text.replace(" ", "")
    return [_key(found) for found in IDENTIFIER.finditer(text)]


def id_term(record_id: str) -> str:
    """Long ids may share a term, so whoever looks one up must compare the stored id too."""
    return record_id[:LONGEST_ID_TERM]


def number_key(text: str) -> str:
    """One spelling for a call number or a control number, however it is spaced.

    >>> number_key("QH541.5.M3 V47 1997"), number_key("qh 541.5 .m3v47")
    ('qh541.5m3v47.1997', 'qh541.5m3v47')
    """
    return re.sub(r"(?<!\d)\.|\.(?!\d)", "", re.sub(r"[\W_]+", ".", text[:200].lower()))


def year_of(text: str) -> str:
    found = _YEAR.search(text) or (re.fullmatch(r"\d{8}", text) and _YEAR.match(text[:4]))
    return found[0] if found else ""


def _key(found: re.Match[str]) -> str:
    if found["doi"]:
        return re.sub(_DASH, "", unquote(found["doi"]).lower().rstrip(".,;)"))[:200]
    digits = re.sub(r"[^\dx]", "", found[0].lower())
    if len(digits) != 10:
        return digits
    stem = f"978{digits[:9]}"
    return stem + str(-sum(int(d) * (3 if at % 2 else 1) for at, d in enumerate(stem)) % 10)
