"""Cutting XML into the stretches between chosen tags, so that a fault costs only its own.

Only a stretch is ever parsed. The parser never sees a DOCTYPE, so it has no entity to expand.
"""

import re
from collections.abc import Collection, Iterable, Iterator
from html import escape
from typing import NamedTuple
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH

#: Markup makes a record many times as long as its text.
_LONGEST = 16 * MAX_RECORD_LENGTH
#: What starts a section in which tags are not tags, and what ends it.
_SECTIONS = {"<!--": re.compile("-->"), "<![C": re.compile(r"\]\]>"), "<!DO": re.compile(r"\]\s*>")}
_FORBIDDEN = re.compile(
    r"[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|&#(?:x0*1?[0-9A-Fa-f]|0*[12]?[0-9]|0*3[01]);"
)
_BARE_AMPERSAND = re.compile(r"&(?!#?\w+;)")


class XmlError(ValueError):
    pass


class Stretch(NamedTuple):
    line: int
    #: The local name of the tag before it, as "record" or "/record". Empty at the file's start.
    opener: str
    attributes: str
    #: Without comments, and with CDATA as escaped text.
    content: str
    #: Empty at the file's end.
    closer: str

    @property
    def is_element(self) -> bool:
        return self.closer == f"/{self.opener}"


def stretches(chunks: Iterable[str], names: Collection[str]) -> Iterator[Stretch]:
    token = re.compile(
        r"<(?:!--|!\[CDATA\[|!DOCTYPE[^<>\[]*\["
        rf"|(/?)(?:[\w.-]+:)?({'|'.join(names)})(\s[^<>]*|/)?>)"
    )
    line = start = 1
    opener = attributes = pending = ""
    pieces: list[str] = []
    for chunk in chunks:
        pending, done = pending + chunk, 0
        while found := token.search(pending, done):
            is_tag = found[2] is not None
            end = found if is_tag else _SECTIONS[found[0][:4]].search(pending, found.end())
            if not end:
                break
            pieces.append(pending[done : found.start()])
            line += pending.count("\n", done, end.end())
            done = end.end()
            if is_tag:
                yield Stretch(start, opener, attributes, "".join(pieces), found[1] + found[2])
                start, opener, attributes, pieces = line, found[1] + found[2], found[3] or "", []
                if attributes.endswith("/"):
                    yield Stretch(start, opener, attributes, "", f"/{opener}")
                    opener, attributes = f"/{opener}", ""
            elif found[0] == "<![CDATA[":
                pieces.append(escape(pending[found.end() : end.start()], quote=False))
        pending = pending[done:]
        if len(pending) + sum(map(len, pieces)) > _LONGEST:
            raise XmlError(f"line {start}: no record ends within {_LONGEST:,} characters")
    if token.search(pending):
        raise XmlError(f"line {line}: a comment, CDATA section or DOCTYPE after it never ends")
    yield Stretch(start, opener, attributes, "".join([*pieces, pending]), "")


def parse(content: str) -> tuple[Element, bool]:
    """An element with this content, and whether it had to be repaired. Prefixes stay in names."""
    try:
        return _parse(content), False
    except XmlError:
        return _parse(_BARE_AMPERSAND.sub("&amp;", _FORBIDDEN.sub(" ", content))), True


def _parse(content: str) -> Element:
    builder, parser = TreeBuilder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    try:
        parser.Parse(f"<_>{content}</_>".encode(errors="replace"), True)
    except expat.ExpatError as error:
        raise XmlError(expat.ErrorString(error.code)) from error
    return builder.close()
