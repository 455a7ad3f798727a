"""Which column plays which part in a record."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache

from whoosh_phonetic.catalogue.details import detail_columns
from whoosh_phonetic.phonetics.folding import fold
from whoosh_phonetic.readers.rows import column_name

#: Ids that a system gives to one record each.
_REAL_IDS = "id gbifid occurrenceid biblionumber eid ut recordid controlnumber bibid key pmid"
#: These join a role's main column, and do not stand for it.
_FURTHER_TITLES = "subtitle titlealternative alternativetitle othertitles unititle partname"
_FURTHER_AUTHORS = "editor editors contributor contributors contributoreditor recordedby"

#: Among ids and among years, the earlier is preferred.
_HEADERS = {
    "id": f"{_REAL_IDS} itemnumber identifieruri identifier accessionnumber catalognumber taxonid"
    " doi identifierdoi itemdoi articledoi",
    "title": "title titles articletitle booktitle documenttitle itemtitle judul titel titre titulo"
    f" {_FURTHER_TITLES}",
    "author": "author authors authorname creator creators pengarang penulis autor auteur"
    f" authorfullnames contributorauthor {_FURTHER_AUTHORS}",
    "subject": "subject subjects subjectheadings keyword keywords tags authorkeywords subjek"
    " manualtags automatictags indexkeywords indexedkeywords keywordsplus meshterms"
    " ieeeterms inspeccontrolledterms inspecnoncontrolledterms controlledterms indexterms"
    " uncontrolledterms subjectterms descriptors",
    "abstract": "abstract abstractnote summary description text notes abstrak resume resumen"
    " descriptionabstract descriptiontableofcontents",
    "name": "scientificname scientificnames species speciesname latinname botanicalname taxon taxa"
    " taxonname binomial canonicalname organism namailmiah namalatin spesies name names",
    "series": "series seriestitle relationispartofseries bookseriestitle collectiontitle",
    "year": "year publicationyear pubyear yearpublished copyrightdate dateissued issued date tahun"
    " publicationdate eventdate",
    "identifier": "isbn issn isbn13 isbn10 eissn identifierisbn identifierissn",
    "genus": "genericname genus",
    "epithet": "specificepithet epithet",
    "infraepithet": "infraspecificepithet infraspecies subspecies variety",
    "rank": "taxonrank verbatimtaxonrank infraspecificrank",
    # They are searched with the subjects, but never read as scientific names.
    "vernacular": "vernacularname vernacularnames vernacular commonname commonnames localname"
    " englishname namaumum namalokal namadaerah",
}
#: The parts that a user can assign.
ROLES = ("id", "title", "author", "subject", "abstract", "name", "series", "year", "identifier")

_ROLE_OF = {header: role for role, headers in _HEADERS.items() for header in headers.split()}
_PREFERENCE = {header: place for place, header in enumerate(_ROLE_OF)}
_FURTHER = {*_FURTHER_TITLES.split(), *_FURTHER_AUTHORS.split()}
#: Web of Science's tags as the headers of a table. Its ID is Keywords Plus.
_MEANING_OF_TAG = {
    "ti": "title",
    "au": "author",
    "af": "authorfullnames",
    "de": "authorkeywords",
    "id": "keywordsplus",
    "ab": "abstract",
    "py": "year",
    "se": "series",
    "sn": "issn",
    "bn": "isbn",
    "di": "doi",
    "ut": "ut",
}
#: Where RIS's tags differ from those.
_MEANING_OF_RIS_TAG = _MEANING_OF_TAG | {
    "id": "id",
    "an": "accessionnumber",
    "t1": "title",
    "a1": "author",
    "kw": "keywords",
    "n2": "abstract",
    "y1": "date",
    "t3": "series",
    "se": "section",
    "do": "doi",
}
#: A header with one of these in it joins the role's other columns: "Print ISBN".
_JOINING_WORDS = {
    "identifier": {"isbn", "isbns", "eisbn", "issn", "issns", "doi"},
    "subject": {"keywords"},
}
#: "Source title" is the record's own only where it has no other.
_CONTAINERS = {"publication", "source", "journal", "series", "conference", "proceedings", "host"}
#: A header with one of these in it serves if no header is wholly known.
_TELLING_WORDS = {
    "title": {"title"},
    "author": {"author", "authors"},
    "name": {"binomial", "scientific", "latin"},
}
#: Used only when no other column has their role: "name" may be a person's.
_LAST_RESORT = {"name", "names"}
#: As often a value in a row as a header above it.
_ALSO_VALUES = {"subspecies", "variety", "editor", "contributor", "ut"}
_DECORATION = re.compile(
    r"^https?://.*[/#]|^(?:dc|dcterms|dwc|gbif|biblio|biblioitems|items)[.:]|\(.*\)$|\[[\w*-]*\]$"
)
#: DSpace qualifies a subject by its vocabulary: dc.subject.lcsh.
_QUALIFIED_SUBJECT = re.compile(r"(?:dc|dcterms)\.subject\.")


class Columns:
    """Recognises columns by their headers. `chosen` overrides that: {"title": ["heading"]}."""

    def __init__(self, chosen: Mapping[str, Sequence[str]] | None = None) -> None:
        self.chosen = {role: list(map(_named, c)) for role, c in (chosen or {}).items() if c}
        self.wanted = {column for columns in self.chosen.values() for column in columns}

    def is_known(self, column: str) -> bool:
        key = header_key(column)
        return column in self.wanted or (key in _ROLE_OF and key not in _ALSO_VALUES)

    def assign(self, columns: Collection[str], blank: Collection[str] = ()) -> dict[str, list[str]]:
        """The columns of each role that has any. A `blank` one is the last choice for the id."""
        roles = _guess_roles([column for column in columns if column not in self.wanted], blank)
        roles |= {role: [c for c in chosen if c in columns] for role, chosen in self.chosen.items()}
        if not any(roles.get(role) for role in ("name", "epithet")):
            roles.pop("infraepithet", None)
        if "infraepithet" not in roles:
            roles.pop("rank", None)
        if vernacular := roles.get("vernacular"):
            roles["subject"] = [*roles.get("subject", ()), *vernacular]
        return {role: roles[role] for role in _HEADERS if roles.get(role)}


def with_details(
    columns: Collection[str], roles: Mapping[str, Sequence[str]]
) -> dict[str, Sequence[str]]:
    """Adds the link, the publisher and the like. Their headers are too common to tell a table."""
    details = detail_columns({column: header_key(column) for column in columns}, roles)
    return {**roles, **{role: found for role, found in details.items() if role not in roles}}


def is_real_id(column: str) -> bool:
    """And not, like a catalogue number or a DOI, something that two records may share."""
    return header_key(column) in _REAL_IDS.split()


def _guess_roles(columns: Sequence[str], blank: Collection[str]) -> dict[str, list[str]]:
    keys = {column: header_key(column) for column in columns}
    is_ris = {"ty", "t1", "kw", "do", "jo"} & {*keys.values()} and "ut" not in keys.values()
    tags = _MEANING_OF_RIS_TAG if is_ris else _MEANING_OF_TAG
    if "title" not in keys.values() and len({*tags, "ty"}.intersection(keys.values())) > 2:
        keys = {column: tags.get(key, key) for column, key in keys.items()}
        if "title" not in keys.values():
            keys = {column: "title" if key == "st" else key for column, key in keys.items()}
    roles: dict[str, list[str]] = {role: [] for role in _HEADERS}
    unknown = {c: set(re.split(r"[\W_]+", c)) for c, key in keys.items() if key not in _ROLE_OF}
    for column, key in keys.items():
        if key in _ROLE_OF:
            roles[_ROLE_OF[key]].append(column)
    for role, joining in _JOINING_WORDS.items():
        roles[role] += [column for column, words in unknown.items() if joining & words]
    for role, telling in _TELLING_WORDS.items():  # "Main title", "Author name"
        if all(keys[column] in _FURTHER for column in roles[role]):
            told = [column for column, words in unknown.items() if telling & words]
            roles[role] += [c for c in told if not _CONTAINERS & unknown[c]] or told
        roles[role].sort(key=lambda column: keys[column] in _FURTHER)
    roles["identifier"] += [column for column in roles["id"] if keys[column].endswith("doi")]
    for role in ("id", "year", "genus"):
        roles[role].sort(key=lambda column: _PREFERENCE[keys[column]])
    roles["id"] = sorted(roles["id"], key=blank.__contains__)[:1]
    roles["name"] = [c for c in roles["name"] if keys[c] not in _LAST_RESORT] or roles["name"]
    return {role: found for role, found in roles.items() if found}


def _named(column: str) -> str:
    """A file with no header has its columns chosen by number. MARC's tags have three digits."""
    return f"column {column}" if column.isdecimal() and len(column) < 3 else column_name(column)


@lru_cache(1024)
def header_key(column: str) -> str:
    """The same for "Scientific Name", "scientific_name", "dwc:scientificName" and "Author(s)"."""
    if _QUALIFIED_SUBJECT.match(column):
        return "subject"
    return re.sub("[^a-z0-9]", "", fold(_DECORATION.sub("", column)).lower())
