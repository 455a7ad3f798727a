"""One record of Dublin Core, simple or qualified."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from xml.etree.ElementTree import Element

from whoosh_phonetic._support.identifiers import year_of
from whoosh_phonetic.readers.rows import SEPARATOR, clean

#: The elements that hold a record, whatever prefix their children have.
CONTAINERS = ("dc", "qualifieddc", "simpledc")
ELEMENT = re.compile(r"<(?:dc|dcterms|dct):[a-z]")

_ELEMENTS = {
    "title": "title alternative",
    "author": "creator contributor",
    "subject": "subject",
    "abstract": "abstract description tableofcontents",
    "series": "ispartof",
}
_ONLY_STORED = ("publisher", "source", "type", "language", "coverage", "relation", "rights")
_DOI = re.compile(r"(?:^|doi[:/ ]\s*|doi\.org/)(10\.\d{4,9}/\S+)", re.IGNORECASE)
_ISBN_OR_ISSN = re.compile(r"(?:urn:)?(?:is[bs]n\W*)?\d[\d -]{6,15}[\dx](?: \(.*)?", re.IGNORECASE)
_EXTENT = re.compile(r"(?:[ivxl]+, )?\d")
_ADDRESS = re.compile(r"https?://|hdl:|oai:|urn:(?!is[bs]n)", re.IGNORECASE)


def cells_of(record: Element, key: str, wanted: Collection[str]) -> dict[str, str]:
    """`key` is the id that the record came under, if any. `wanted` may name elements."""
    values: defaultdict[str, list[str]] = defaultdict(list)
    nested = (each for child in record for each in child if ELEMENT.match(f"<{each.tag}"))
    for child in (*record, *nested):
        if text := clean(" ".join("".join(child.itertext()).split())):
            values[child.tag.rpartition(":")[2].lower()].append(text)
    identifiers = values["identifier"]
    addresses = list(filter(_ADDRESS.match, identifiers))
    cells = {"id": key or next(iter(addresses + identifiers), "")}
    for column, names in _ELEMENTS.items():
        cells[column] = _joined(value for name in names.split() for value in values[name])
    numbers = list(filter(_ISBN_OR_ISSN.fullmatch, identifiers))
    cells["isbn"] = _joined(number for number in numbers if sum(map(str.isdigit, number)) > 8)
    cells["issn"] = _joined(number for number in numbers if sum(map(str.isdigit, number)) <= 8)
    cells["doi"] = _joined(doi[1] for doi in map(_DOI.search, identifiers) if doi)
    # A repository lists the moment of deposit, with its time, before the date of issue.
    dates = values["issued"] + sorted(values["date"], key=lambda d: ":" in d) + values["created"]
    cells["year"] = next(filter(None, map(year_of, dates)), "")
    cells["url"] = _joined(addresses)
    cells["extent"] = _joined(values["extent"] or filter(_EXTENT.match, values["format"]))
    cells["edition"] = _joined(values["edition"])
    cells["control"] = _joined(
        each
        for each in identifiers
        if not (_ADDRESS.match(each) or _ISBN_OR_ISSN.fullmatch(each) or _DOI.search(each))
        and len(each.split()) < 4  # Longer, it is a citation.
    )
    known = {*_ONLY_STORED, "identifier", "date", "format", *" ".join(_ELEMENTS.values()).split()}
    for name in (*_ONLY_STORED, *sorted(known.intersection(wanted))):
        cells.setdefault(name, _joined(values[name]))
    return cells


def _joined(values: Iterable[str]) -> str:
    return SEPARATOR.join(dict.fromkeys(values))
