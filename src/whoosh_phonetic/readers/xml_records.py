"""MARCXML and Dublin Core, alone or inside the replies of OAI-PMH and SRU."""

import re
from collections.abc import Collection, Iterable, Iterator
from functools import cached_property
from html import unescape
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from whoosh_phonetic._support.text_files import MAX_RECORD_LENGTH, InputError, open_text
from whoosh_phonetic.readers import dublin_core
from whoosh_phonetic.readers.marc import marcxml
from whoosh_phonetic.readers.marc.meaning import Interpreter
from whoosh_phonetic.readers.rows import Damage, Deletion, Item, Notice, PassedOver, Row
from whoosh_phonetic.readers.xml_stretches import Stretch, XmlError, parse, stretches

MARCXML, DUBLIN_CORE = "MARCXML", "Dublin Core"
#: The other things that a file may hold.
_DELETED, _FOREIGN, _COMPLAINT, _NO_MATCH = "deleted", "foreign", "complaint", "no match"
_CUT = "cut short"

_ENVELOPES = ("metadata", "recordData")
_COMPLAINTS = ("error", "diagnostic")
_ENDS_OF_DUBLIN_CORE = [f"/{name}" for name in dublin_core.CONTAINERS]
_AFTER_ABOUT = ("/about", "header")
_BOUNDARIES = ("record", "header", "about", *_ENVELOPES, *_COMPLAINTS, *dublin_core.CONTAINERS)
#: By the local name of the outermost element, in lower case.
_OTHER_FORMATS = {
    name: described
    for described, names in {
        "MODS": "mods modscollection",
        "MADS": "mads madscollection",
        "METS": "mets",
        "ONIX": "onixmessage",
        "EndNote XML": "xml",
        "HTML": "html head body table",
        "RDF/XML": "rdf",
        "EAD": "ead",
        "TEI": "tei",
        "LIDO": "lido lidowrap",
        "PubMed XML": "pubmedarticleset",
        "JATS": "article",
        "Crossref XML": "doi_batch doi_records crossref crossref_result",
        "DataCite XML": "resource oai_datacite",
        "DSpace's own XML": "dim dublin_core",
        "OAI MARC, the forerunner of MARCXML": "oai_marc",
        "an RSS or Atom feed": "rss feed",
        "an Excel 2003 XML workbook": "workbook",
        "Word's bibliography XML": "sources",
        "EML": "eml",
        "a Darwin Core archive's meta.xml": "archive",
        "Darwin Core XML": "simpledarwinrecordset darwinrecordset",
    }.items()
    for name in names.split()
}
_START_TAG = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]")
_ANY_TAG = re.compile("<[^<>]*>")
_IDENTIFIER = re.compile(r"<(?:[\w.-]+:)?identifier\b[^<>]*>([^<]*)")
_IS_DELETED = re.compile(r"""status\s*=\s*["']deleted""")
_ASKS_FOR_MARC = re.compile(r"""metadataPrefix\s*=\s*["'][^"'<>]{0,20}marc""", re.IGNORECASE)
_CHUNK = 1 << 18
#: How many records show how OAI identifiers are made.
_SAMPLE = 50


class _Part(NamedTuple):
    kind: str
    stretch: Stretch
    #: From the OAI header that it came under.
    identifier: str = ""
    is_deleted: bool = False


def kind_of(path: Path, encoding: str | None) -> str:
    with open_text(path, encoding) as file:
        head = file.read(MAX_RECORD_LENGTH)
    root = _first_element(re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", head))
    if root.lower() in _OTHER_FORMATS and not (root == "xml" and marcxml.FIELD.search(head)):
        raise _refusal(path, root)
    is_empty = root == "collection" and not _START_TAG.search(head.partition(root)[2])
    complaint = ""
    for part in _parts_of(path, encoding):
        if part.kind in (MARCXML, DUBLIN_CORE):
            return part.kind
        if part.kind == _COMPLAINT:
            complaint = complaint or f"a server's error, not records: {_words(part.stretch)}"
        elif part.kind == _FOREIGN:
            raise _refusal(path, _first_element(part.stretch.content))
        is_empty = is_empty or part.kind in (_DELETED, _NO_MATCH)
    if complaint:
        raise InputError(f"{path} holds {complaint}")
    if is_empty:
        return MARCXML if root == "collection" or _ASKS_FOR_MARC.search(head) else DUBLIN_CORE
    if root in ("OAI-PMH", "searchRetrieveResponse"):
        raise InputError(f"{path} is a reply of OAI-PMH or SRU that holds no records")
    raise _refusal(path, root)


def read_xml(path: Path, encoding: str | None, wanted: Collection[str]) -> Iterator[Item]:
    reader = _Reader(path, encoding, wanted)
    for number, part in enumerate(_parts_of(path, encoding), 1):
        yield from reader.items(f"record {number} (line {part.stretch.line})", part)


class _Reader:
    def __init__(self, path: Path, encoding: str | None, wanted: Collection[str]) -> None:
        self._path, self._encoding, self._wanted = path, encoding, wanted
        self._marc = Interpreter(wanted)

    def items(self, place: str, part: _Part) -> Iterator[Item]:
        if part.kind == _DELETED:
            yield from self._deletion(place, part.identifier)
        elif part.kind == _COMPLAINT:
            yield Damage(place, f"the server sent an error: {_words(part.stretch)}")
        elif part.kind == _NO_MATCH:
            yield Notice(place, "the server had no records to send")
        elif part.kind == _CUT:
            yield Notice(place, "the file ends before its closing tag, so it may be cut short")
        elif part.kind == _FOREIGN:
            yield Damage(place, f"it is {_format_of(_first_element(part.stretch.content))}")
        elif not part.stretch.is_element:
            yield Damage(place, "the record's opening or closing tag is missing")
        else:
            for item in self._record(place, part):
                if part.is_deleted and isinstance(item, Row):
                    item = Deletion(place, item.cells["id"])
                yield item

    def _record(self, place: str, part: _Part) -> Iterator[Item]:
        try:
            element, is_repaired = parse(part.stretch.content)
        except XmlError as error:
            yield Damage(place, f"not valid XML ({error})")
            return
        if is_repaired:
            yield Notice(place, "repaired: it has a bare & or a control character")
        if part.kind == DUBLIN_CORE:
            yield Row(place, dublin_core.cells_of(element, part.identifier, self._wanted))
            return
        for item in self._marc.items(place, marcxml.record_of(element)):
            if isinstance(item, Row) and not item.cells["id"]:
                item.cells["id"] = part.identifier
            yield item

    def _deletion(self, place: str, identifier: str) -> Iterator[Item]:
        """A header names a record by its OAI identifier, but a MARC record's id is its 001."""
        prefixes = self._prefixes
        fitting = [
            start for start in prefixes if start is not None and identifier.startswith(start)
        ]
        if not identifier:
            yield Damage(place, "a deletion with no identifier")
        elif not prefixes:
            key = identifier.rpartition(":")[2]
            yield Notice(place, f"the deleted {identifier} is taken to have {key!r} as its 001")
            yield Deletion(place, key)
        elif fitting and None not in prefixes:
            yield Deletion(place, identifier.removeprefix(max(fitting, key=len)))
        else:
            yield Notice(place, f"{identifier} is deleted, but its 001 cannot be told from that")
            yield PassedOver(place, "deleted")

    @cached_property
    def _prefixes(self) -> set[str | None]:
        """What this file's identifiers put before a record's id. None if one does not end in it."""
        if kind_of(self._path, self._encoding) == DUBLIN_CORE:
            return {""}
        parts = _parts_of(self._path, self._encoding)
        pairs = (
            (part.identifier, item.cells["id"])
            for part in parts
            if part.kind == MARCXML and part.identifier
            for item in self._record("", part)
            if isinstance(item, Row)
        )
        return {
            whole.removesuffix(key) if whole.endswith(key) else None
            for whole, key in islice(pairs, _SAMPLE)
        }


def _parts_of(path: Path, encoding: str | None) -> Iterator[_Part]:
    with open_text(path, encoding) as file:
        try:
            yield from _parts(
                _unpacked(stretches(iter(lambda: file.read(_CHUNK), ""), _BOUNDARIES))
            )
        except XmlError as error:
            raise InputError(f"{path}, {error}") from error


def _unpacked(outer: Iterable[Stretch]) -> Iterator[Stretch]:
    """SRU may send each record as a string of escaped XML."""
    for stretch in outer:
        if stretch.opener == "recordData" and stretch.content.lstrip().startswith("&"):
            for inner in stretches([unescape(stretch.content)], _BOUNDARIES):
                opener, closer = inner.opener or stretch.opener, inner.closer or stretch.closer
                yield Stretch(stretch.line, opener, inner.attributes, inner.content, closer)
        else:
            yield stretch


def _parts(found: Iterable[Stretch]) -> Iterator[_Part]:
    identifier, is_deleted, is_about, is_wrapped = "", False, False, False
    #: A deleted header, until it is known whether its record follows.
    header: _Part | None = None
    for stretch in found:
        # An OAI record's `about` may describe its rights in Dublin Core.
        is_about = stretch.opener == "about" or (is_about and stretch.opener not in _AFTER_ABOUT)
        kind = "" if is_about else _kind(stretch)
        if kind in (MARCXML, DUBLIN_CORE):
            header = None
        if stretch.opener in ("header", "/record") and header:
            yield header
            header, identifier, is_deleted = None, "", False
        if stretch.opener == "header":
            named = _IDENTIFIER.search(stretch.content)
            identifier = unescape(named[1]).strip() if named else ""
            is_deleted = bool(_IS_DELETED.search(stretch.attributes))
            header = _Part(_DELETED, stretch, identifier) if is_deleted else None
        if kind and not (header and kind == _FOREIGN):
            yield _Part(kind, stretch, identifier, is_deleted)
        if stretch.closer == "/metadata":
            identifier, is_deleted = "", False
        if not stretch.opener:
            is_wrapped = bool(_first_element(stretch.content))
        elif not stretch.closer and not kind:
            is_open = is_wrapped and "</" not in stretch.content
            if is_open or stretch.opener in ("record", *_ENVELOPES):
                yield _Part(_CUT, stretch)
    if header:
        yield header


def _kind(stretch: Stretch) -> str:
    """Empty for a stretch that is only wrapping."""
    if marcxml.FIELD.search(stretch.content):
        return MARCXML
    if stretch.opener in _COMPLAINTS:
        return _NO_MATCH if "noRecordsMatch" in stretch.attributes else _COMPLAINT
    first = _first_element(stretch.content)
    if not first and not (stretch.opener in dublin_core.CONTAINERS and "</" in stretch.content):
        return ""
    if stretch.opener in _ENVELOPES and first.lower() in _OTHER_FORMATS:
        return _FOREIGN
    if stretch.opener in dublin_core.CONTAINERS or stretch.closer in _ENDS_OF_DUBLIN_CORE:
        return DUBLIN_CORE
    if element := dublin_core.ELEMENT.search(stretch.content):
        is_child = element.start() == stretch.content.find("<") or stretch.opener == "record"
        if is_child and stretch.opener:
            return DUBLIN_CORE
    return _FOREIGN if stretch.opener in _ENVELOPES and stretch.is_element else ""


def _first_element(content: str) -> str:
    found = _START_TAG.search(content)
    return found[1] if found else ""


def _words(stretch: Stretch) -> str:
    return " ".join(unescape(_ANY_TAG.sub(" ", stretch.content)).split())[:200]


def _format_of(element: str) -> str:
    return _OTHER_FORMATS.get(element.lower(), f"XML of an unknown kind (<{element[:40]}>)")


def _refusal(path: Path, element: str) -> InputError:
    return InputError(
        f"{path} is {_format_of(element)}: export it as MARCXML, Dublin Core, RIS or CSV"
    )
