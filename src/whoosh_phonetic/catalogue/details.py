"""The parts of a record that tell editions apart and lead to the item, and their columns."""

import re
from collections.abc import Mapping, Sequence

from whoosh_phonetic.readers.labels import format_labels, language_names
from whoosh_phonetic.readers.rows import SEPARATOR

#: The earlier is preferred.
_HEADERS = {
    "link": "link links url urls uri identifieruri identifierurl weblink permalink pdflink"
    " fulltexturl documenturl articleurl doilink",
    "call": "call callnumber callnumbers callno itemcallnumber shelfmark classmark lccallnumber"
    " lcc ddc dewey deweydecimal sudoc sudocnumber classification nomorpanggil nopanggil cote"
    " signatur signatura",
    "publisher": "publisher publishers publishercode publishername imprint penerbit verlag",
    "place": "place placeofpublication publicationplace publisherplace placepublished"
    " publishercity publisherlocation tempatterbit",
    "edition": "edition editionstatement edisi auflage",
    "extent": "extent formatextent physicaldescription collation numpages numberofpages pagecount"
    " pages",
    "format": "itemtype documenttype referencetype resourcetype materialtype contenttype"
    " publicationtype itype type format",
    "language": "language languages languageiso languageoforiginaldocument lang bahasa sprache"
    " langue idioma",
    "responsibility": "responsibility statementofresponsibility"
    " descriptionstatementofresponsibility",
    "journal": "journal journaltitle journalname sourcetitle publicationtitle containertitle"
    " hostitem journalbook secondarytitle relationjournal",
    "control": "control controlnumber lccn oclc oclcnumber oclcno pmid pubmedid pmcid eid ut"
    " reportnumber identifiergovdoc identifierother",
    "author_dates": "authordates",
    "nonfiling": "nonfiling",
}
#: Web of Science's and RIS's, as the headers of a table.
_TAGS = {
    "link": "ur",
    "call": "cn",
    "publisher": "pu pb",
    "place": "pi cy",
    "edition": "et",
    "extent": "pg",
    "format": "dt ty pt",
    "language": "la",
    "journal": "so jo jf t2",
    "control": "pm ut",
}
#: These serve other roles: the place is a part of "publisher", and the count gives `sort_title`.
AIDING_ROLES = ("place", "nonfiling")
DETAIL_ROLES = tuple(role for role in _HEADERS if role not in AIDING_ROLES)

#: Where several columns say one thing in several ways, the first that says anything serves.
_SAID_ONCE = {"format", "extent", "journal"}
_NO_LINK = re.compile(r"oai:|urn:", re.IGNORECASE)


def detail_columns(
    keys: Mapping[str, str], roles: Mapping[str, Sequence[str]]
) -> dict[str, list[str]]:
    """`keys` has each column's header key. Of the columns in `roles`, only an id serves again."""
    taken = {column for role, columns in roles.items() if role != "id" for column in columns}
    free: dict[str, list[str]] = {}
    for column, key in keys.items():
        if column not in taken:
            free.setdefault(key, []).append(column)

    def among(headers: str) -> list[str]:
        return [column for key in headers.split() for column in free.get(key, ())]

    tags = _TAGS if sum(len(key) == 2 for key in keys.values()) > 3 else {}
    found = {role: among(known) or among(tags.get(role, "")) for role, known in _HEADERS.items()}
    if not found["journal"]:  # Outside Dublin Core, a source may be anything.
        is_dublin_core = free.keys() >= {"relation", "rights"}
        found["journal"] = [c for c in among("source") if is_dublin_core or c.startswith("dc")]
    if not found["publisher"]:  # It may be where a specimen grew.
        del found["place"]
    return {role: columns for role, columns in found.items() if columns}


def detail_text(role: str, cells: Sequence[str]) -> str:
    """One text from the filled cells of a role."""
    if role == "format":
        cells = [label for label in map(format_labels, cells) if label]
    text = SEPARATOR.join(cells[:1] if role in _SAID_ONCE else dict.fromkeys(cells))
    if role == "language":
        return language_names(text)
    if role == "link":
        links = text.replace(" | ", SEPARATOR).split(SEPARATOR)  # Koha's separator
        text = SEPARATOR.join(link for link in links if not _NO_LINK.match(link))
    return text
