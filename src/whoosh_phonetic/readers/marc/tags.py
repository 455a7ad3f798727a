"""Which tags and subfields fill which column."""

from collections.abc import Mapping
from string import ascii_lowercase
from typing import NamedTuple

from whoosh_phonetic.readers.marc.record import DELIMITER
from whoosh_phonetic.readers.rows import SEPARATOR


class Source(NamedTuple):
    column: str
    #: The subfields to take, each with what goes between it and the text before it.
    joints: Mapping[str, str]
    #: The delimiter and code of a subfield without which the field gives nothing.
    needs: str = ""


Sources = dict[str, list[Source]]

COLUMNS = (
    *("id", "title", "author", "subject", "abstract", "notes", "series"),
    *("isbn", "issn", "doi", "year"),
    *("link", "call", "publisher", "edition", "extent", "format", "language"),
    *("responsibility", "journal", "control", "author_dates", "nonfiling"),
)
#: The fields whose $x is a non-public note.
_WITH_PRIVATE_NOTE = "526 583 754 852 856 857 863 864 865 866 867 868 876 877 878 952"


def whole_field(tag: str) -> Source:
    """For a tag that the user has named."""
    is_private = tag in _WITH_PRIVATE_NOTE.split()
    return Source(tag, _after(" ", ascii_lowercase.replace("x", "" if is_private else "x")))


def _after(joint: str, codes: str) -> dict[str, str]:
    return dict.fromkeys(codes, joint)


def _block(first: int, last: int, but: str = "") -> str:
    return " ".join(str(tag) for tag in range(first, last + 1) if str(tag) not in but.split())


def _by_tag(*rules: tuple[str, str, Mapping[str, str]]) -> Sources:
    """A tag written "100$d" counts only where it has that subfield."""
    sources: Sources = {}
    for column, tags, joints in rules:
        for tag, _, code in (each.partition("$") for each in tags.split()):
            sources.setdefault(tag, []).append(Source(column, joints, code and DELIMITER + code))
    return sources


_TERMS = _after(SEPARATOR, "a")
_SUBDIVISIONS = _after(" -- ", "vxyz")

#: 754 is left to `taxonomy`, and an 880 counts as the field that it links to.
MARC_21 = _by_tag(
    ("title", "245", _after(" ", "abfgknps")),
    ("author", "100 110 700 710 720 790 791 796 797", _after(" ", "ab")),
    ("author", "111 711 792 798", _after(" ", "abeq")),
    ("subject", "600 610 630 647", _after(" ", "abcdgklmnpqrst") | _SUBDIVISIONS),
    ("subject", "611", _after(" ", "abcdegklnpqst") | _SUBDIVISIONS),
    ("subject", "654", _after(" -- ", "ab") | _SUBDIVISIONS),
    ("subject", "662", _after(" -- ", "abcdfgh")),
    (
        "subject",
        _block(601, 699, but="610 611 630 647 654 662"),
        _TERMS | _after(" -- ", "bcdgkt") | _SUBDIVISIONS,
    ),
    ("abstract", "520", _after(" ", "ab")),
    ("notes", "130 240 242 243 246 247 730 740 793 799", _after(" ", "abnpt")),
    ("notes", "500 505 880", _after(" ", "abt")),
    ("notes", "700 710 711", _after(" ", "tp")),
    ("notes", "751 752 753", _after(" -- ", "abcdfgh")),
    ("series", "440 490 830", _after(" ", "anpv")),
    ("series", "760 773 800 810 811", _after(" ", "tv")),
    ("isbn", "020", _after(SEPARATOR, "az")),
    ("issn", "022", _after(SEPARATOR, "al")),
    ("doi", "024", _TERMS),
    ("year", "260 264", _after(" ", "c")),
    ("link", "856 952", _after(SEPARATOR, "u")),
    ("call", "050 055 060 070 080 082 084 086 090 092 096", _TERMS | {"b": " "}),
    ("call", "099", _after(" ", "aef")),
    ("call", "852", _after(" ", "khijm")),
    ("call", "952", _after(" ", "o")),  # Koha's items
    ("publisher", "260 264", {"a": " ; ", "b": " : "}),
    ("edition", "250", _after(" ", "ab")),
    ("extent", "300", {"a": " ", "b": " : ", "c": " ; ", "e": " ", "f": " "}),
    ("language", "041", _after(" ", "ad")),
    ("responsibility", "245", _after(" ", "c")),
    ("journal", "773", {"a": " ", "t": " ", "g": ", "}),
    ("control", "010 024 027 035 074 088", _TERMS),
    ("author_dates", "100$d 700$d", {"a": " ", "b": " ", "c": ", ", "q": " ", "d": ", "}),
)

#: UNIMARC leaves punctuation to whoever displays the record.
_TITLE = {"a": " ; ", "c": ". ", "d": " = ", "e": " : ", "h": ". ", "i": ". "}
_HEADING = _TERMS | _after(", ", "bcdft") | _after(" -- ", "jxyz")
UNIMARC = _by_tag(
    ("title", "200", _TITLE),
    ("author", "700 701 702 703 720 721 722 730", {"a": " ", "b": ", "}),
    ("author", "710 711 712 713", {"a": " ", "b": ". "}),
    ("subject", _block(600, 619), _HEADING),
    ("abstract", "330", _TERMS),
    ("notes", "300 327", _after(SEPARATOR, "abcdefghi")),
    ("notes", _block(500, 545), _after(" ", "aehi")),
    ("series", "225", _TITLE | {"v": " ; "}),
    ("series", "410 461", {"t": " ", "v": " ; "}),
    ("isbn", "010", _after(SEPARATOR, "az")),
    ("issn", "011", _after(SEPARATOR, "af")),
    ("doi", "017", _TERMS),
    ("year", "210 214", _after(" ", "d")),
    ("link", "856", _after(SEPARATOR, "u")),
    ("call", "675 676 680 686", _TERMS | {"b": " "}),
    ("call", "852", _after(" ", "gjl")),
    ("call", "930", _TERMS),
    ("call", "995", _after(" ", "k")),
    ("publisher", "210 214", {"a": " ; ", "c": " : "}),
    ("edition", "205", {"a": " ", "b": ", "}),
    ("extent", "215", {"a": " ", "c": " : ", "d": " ; ", "e": " + "}),
    ("language", "101", _after(" ", "a")),
    ("responsibility", "200", _after(" ; ", "fg")),
    ("journal", "461 463", {"t": " ", "v": ", "}),
    ("control", "012 013 014 015 016 035", _TERMS),
    ("control", "020 021 022", _after(SEPARATOR, "b")),
    ("author_dates", "700$f 701$f 702$f", {"a": " ", "b": ", ", "f": ", "}),
)
