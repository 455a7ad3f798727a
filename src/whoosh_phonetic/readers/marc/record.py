"""A MARC record, whatever form it came in."""

import re
from collections.abc import Collection
from typing import NamedTuple

from whoosh_phonetic.readers.rows import clean

#: Comes before each subfield's code.
DELIMITER = "\x1f"

_REFERENCE = re.compile(r"&#(?:[xX]([0-9A-Fa-f]{1,6})|([0-9]{2,7}));")
#: Among them are the marks around an article that sorting skips.
_CONTROLS = re.compile("[\0-\x08\x0e-\x1b\x7f-\x84\x86-\x9f]")


class Record(NamedTuple):
    leader: str
    #: Each tag with its content: plain text, or indicators and then subfields.
    fields: list[tuple[str, str]]


def is_unimarc(tags: Collection[str]) -> bool:
    """Each format requires its own title field, and leaves the other's undefined."""
    return "200" in tags and "245" not in tags


def subfields(content: str) -> list[tuple[str, str]]:
    return [(piece[0], piece[1:]) for piece in content.split(DELIMITER)[1:] if piece]


def plain(text: str) -> str:
    """On one line, and with references such as `&#x0E02;` turned into their characters."""
    if "&#" in text:
        text = _REFERENCE.sub(_character, text)
    if not text.isprintable():
        text = " ".join(_CONTROLS.sub("", text).split())
    return clean(text)


def _character(reference: re.Match[str]) -> str:
    point = int(reference[1], 16) if reference[1] else int(reference[2])
    return chr(point) if point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF else reference[0]
